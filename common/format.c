/* Blanks mean nothing in a format, except within its text. */
#include "common/format.h"

#include "common/bcd.h"

#include <string.h>

static char character_at(const FormatScanner *scanner, size_t index)
{
    if (index >= scanner->length)
        return '\0';
    unsigned code = bcd_get(scanner->words, index);
    return (char)(code == FORMAT_DOUBLE_QUOTE ? '"' : bcd_to_char(code));
}

static char peek(FormatScanner *scanner)
{
    while (character_at(scanner, scanner->at) == ' ')
        scanner->at++;
    return character_at(scanner, scanner->at);
}

static bool accept(FormatScanner *scanner, char character)
{
    bool is_there = peek(scanner) == character;
    scanner->at += is_there;
    return is_there;
}

/* Leaves `number` alone if there is no digit. One that is too great comes out just over the limit.
 */
static bool scan_number(FormatScanner *scanner, int *number)
{
    bool is_there = false;
    for (char digit; (digit = peek(scanner)) >= '0' && digit <= '9'; scanner->at++) {
        int value = (is_there ? *number * 10 : 0) + digit - '0';
        *number = value > FORMAT_NUMBER_LIMIT ? FORMAT_NUMBER_LIMIT + 1 : value;
        is_there = true;
    }
    return is_there;
}

static void fail(FormatItem *item, const char *error)
{
    item->kind = FORMAT_ERROR;
    item->error = error;
}

static void fail_at_zero(const FormatScanner *scanner, FormatItem *item)
{
    item->start = scanner->at;
    fail(item, "this is the letter O, where a zero is needed");
}

/* An O that follows a number could start an octal field, but then it would have a width. */
static bool is_mistyped_zero(FormatScanner scanner)
{
    int width;
    return accept(&scanner, 'O') && !scan_number(&scanner, &width);
}

static void scan_field(FormatScanner *scanner, FormatItem *item)
{
    item->kind = FORMAT_FIELD;
    if (!scan_number(scanner, &item->width) || item->width == 0) {
        fail(item, "this field needs a width");
        return;
    }
    item->has_decimals = accept(scanner, '.');
    if (item->has_decimals)
        scan_number(scanner, &item->decimals);
    if (is_mistyped_zero(*scanner))
        fail_at_zero(scanner, item);
}

static void scan_text(FormatScanner *scanner, FormatItem *item)
{
    item->kind = FORMAT_TEXT;
    item->width = item->count;
    item->text = scanner->at;
    if (!item->has_count)
        fail(item, "an H field needs a count before it");
    else if ((size_t)item->width > scanner->length - scanner->at)
        fail(item, "this H field runs past the end of the format");
    else
        scanner->at += item->width;
}

static void scan_quoted(FormatScanner *scanner, FormatItem *item)
{
    item->kind = FORMAT_QUOTED;
    item->text = scanner->at;
    while (scanner->at < scanner->length) {
        if (character_at(scanner, scanner->at++) != item->letter)
            continue;
        if (character_at(scanner, scanner->at) != item->letter) {
            item->width = (int)(scanner->at - item->text) - 1;
            return;
        }
        scanner->at++;
    }
    fail(item, "this text has no closing quote");
}

static void scan_after_letter(FormatScanner *scanner, FormatItem *item)
{
    static const char simple_letters[] = "(),/PX";
    static const FormatKind simple_kinds[] = {FORMAT_OPEN,  FORMAT_CLOSE, FORMAT_COMMA,
                                              FORMAT_SLASH, FORMAT_SCALE, FORMAT_SKIP};
    const char *simple = strchr(simple_letters, item->letter);
    if (simple) {
        item->kind = simple_kinds[simple - simple_letters];
        item->width = item->count;
    } else if (strchr("IFEDGOAL", item->letter)) {
        scan_field(scanner, item);
    } else if (item->letter == 'H') {
        scan_text(scanner, item);
    } else if (strchr("'\"*", item->letter)) {
        scan_quoted(scanner, item);
    } else if (item->letter == 'T') {
        scan_field(scanner, item);
        item->kind = item->kind == FORMAT_FIELD ? FORMAT_TAB : item->kind;
    } else {
        item->start = scanner->at - 1;
        fail(item, "this character has no meaning in a format");
    }
}

static void check_count(FormatItem *item)
{
    if (item->count > FORMAT_NUMBER_LIMIT || item->width > FORMAT_NUMBER_LIMIT ||
        item->decimals > FORMAT_NUMBER_LIMIT)
        fail(item, "a number in a format cannot exceed 32767");
    else if (item->kind == FORMAT_SCALE && !item->has_count)
        fail(item, "P needs a scale factor before it");
    else if (item->kind != FORMAT_SCALE && item->has_sign)
        fail(item, "only a scale factor can have a sign");
    else if (item->has_count && strchr("),T'\"*", item->letter))
        fail(item, "this number is not followed by a field");
    else if (item->kind != FORMAT_SCALE && item->kind != FORMAT_SKIP && item->count == 0)
        fail(item, "a count cannot be zero");
}

FormatItem format_next(FormatScanner *scanner)
{
    peek(scanner);
    FormatItem item = {.start = scanner->at, .count = 1};
    bool is_negative = accept(scanner, '-');
    item.has_sign = is_negative || accept(scanner, '+');
    item.has_count = scan_number(scanner, &item.count);
    item.letter = peek(scanner);
    if (!item.letter) {
        fail(&item, "the format has no closing parenthesis");
        return item;
    }
    if (item.has_count && is_mistyped_zero(*scanner)) {
        fail_at_zero(scanner, &item);
        return item;
    }
    scanner->at++;
    scan_after_letter(scanner, &item);
    if (item.kind != FORMAT_ERROR)
        check_count(&item);
    item.count = is_negative ? -item.count : item.count;
    return item;
}

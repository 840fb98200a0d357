/* The FORMAT statement. It is checked here, and kept as text for the library to read at run time.
 * The text is written afresh in the forms that IBM's library knows: without idle blanks, with a
 * count for every X, with commas where they were left out, and with quoted text as H fields. */
#include "frontends/fortran/syntax.h"

#include "common/format.h"

#include <ctype.h>
#include <string.h>

enum { IBM_DEPTH_LIMIT = 3, IBM_SKIP_LIMIT = 132 };

typedef struct {
    Syntax *syntax;
    size_t first; /* the index of the opening parenthesis in the raw text */
    FormatScanner scanner;
    FormatItem previous;
    int depth;
    bool has_g_field;
    VECTOR(char) text;
} FormatChecker;

/* The index of the parenthesis after the word FORMAT, or 0 if the statement does not start so. */
static size_t find_parenthesis(const SourceText *raw)
{
    const char *expected = "FORMAT(";
    for (size_t i = 0; i < raw->characters.count; i++) {
        char character = raw->characters.items[i];
        if (character != ' ' && character != *expected++)
            return 0;
        if (!*expected)
            return i;
    }
    return 0;
}

/* FORMAT(I)=1 assigns to an array, but an equals sign that comes after text may be part of it. */
bool is_format(const Syntax *syntax)
{
    size_t start = find_parenthesis(&syntax->raw);
    char previous = '(';
    for (size_t i = start; start > 0 && i < syntax->raw.characters.count; i++) {
        char character = syntax->raw.characters.items[i];
        if (character == '\'' || character == '"' || (character == '*' && !isalnum(previous)) ||
            (character == 'H' && isdigit(previous)))
            break;
        if (character == '=')
            return false;
        previous = (char)(character == ' ' ? previous : character);
    }
    return start > 0;
}

static Position position_of(const FormatChecker *checker, size_t index)
{
    const SourceText *raw = &checker->syntax->raw;
    size_t at = MINIMUM(checker->first + index, raw->positions.count - 1);
    while (raw->characters.items[at] == ' ' && raw->characters.items[at - 1] == ' ')
        at--;
    return raw->positions.items[at];
}

static bool fail(const FormatChecker *checker, size_t index, const char *message)
{
    report_error(checker->syntax->compilation->diagnostics, position_of(checker, index), "%s",
                 message);
    return false;
}

static void PRINTF_LIKE(2) write(FormatChecker *checker, const char *format, ...)
{
    char text[32];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    for (const char *character = text; *character; character++)
        PUSH(checker->syntax->arena, checker->text, *character);
}

static void write_text(FormatChecker *checker, FormatItem item)
{
    const char *raw = checker->syntax->raw.characters.items + checker->first + item.text;
    char quote = (char)(item.kind == FORMAT_QUOTED ? raw[-1] : 0);
    int quotes = 0;
    for (int i = 0; i < item.width; i++)
        quotes += raw[i] == quote;
    if (item.width > 0)
        write(checker, "%dH", item.width - quotes / 2);
    for (int i = 0; i < item.width; i++) {
        write(checker, "%c", text_character(checker->syntax, checker->first + item.text + i));
        i += raw[i] == quote;
    }
}

static bool is_separator(FormatItem item)
{
    return item.kind == FORMAT_COMMA || item.kind == FORMAT_SLASH || item.kind == FORMAT_CLOSE;
}

static void write_item(FormatChecker *checker, FormatItem item)
{
    FormatKind previous = checker->previous.kind;
    if (!is_separator(item) && (previous == FORMAT_FIELD || previous == FORMAT_TAB))
        write(checker, ",");

    if (item.kind == FORMAT_TEXT || item.kind == FORMAT_QUOTED) {
        write_text(checker, item);
    } else if (item.kind == FORMAT_SLASH) {
        for (int i = 0; i < item.count; i++)
            write(checker, "/");
    } else {
        if (item.has_count || item.kind == FORMAT_SKIP)
            write(checker, "%d", item.count);
        write(checker, "%c", item.letter);
        if (item.kind == FORMAT_FIELD || item.kind == FORMAT_TAB)
            write(checker, item.has_decimals ? "%d.%d" : "%d", item.width, item.decimals);
    }
}

static const char *extension_in_field(FormatItem item)
{
    if (item.letter == 'G')
        return "the G field";
    if (item.has_decimals && !strchr("FED", item.letter))
        return "a point in this kind of field";
    return item.decimals > item.width ? "a field with more decimals than columns" : NULL;
}

static const char *extension_in(const FormatChecker *checker, FormatItem item)
{
    FormatKind previous = checker->previous.kind;
    if (item.kind == FORMAT_QUOTED)
        return "text in quotes";
    if (item.kind == FORMAT_TAB)
        return "the T field";
    if (item.kind == FORMAT_SLASH && item.has_count)
        return "a count before a slash";
    if (item.kind == FORMAT_SKIP && item.count > IBM_SKIP_LIMIT)
        return "skipping more than 132 columns";
    if (item.kind == FORMAT_SCALE && item.has_sign)
        return "a sign before a scale factor";
    if (item.kind == FORMAT_COMMA && previous == FORMAT_SCALE)
        return "a comma after a scale factor";
    if (item.kind == FORMAT_COMMA && (previous == FORMAT_COMMA || previous == FORMAT_OPEN))
        return "a comma that follows no field";
    if (previous == FORMAT_FIELD && !is_separator(item))
        return "leaving out the comma after a field";
    if (item.kind == FORMAT_OPEN && checker->depth > IBM_DEPTH_LIMIT)
        return "a third level of groups";
    return item.kind == FORMAT_FIELD ? extension_in_field(item) : NULL;
}

static void check_library(FormatChecker *checker, FormatItem item)
{
    const Compilation *compilation = checker->syntax->compilation;
    Position position = position_of(checker, item.start);
    if (item.kind == FORMAT_TAB)
        use_runtime(compilation, position, "the T field");
    if (item.kind == FORMAT_OPEN && checker->depth == IBM_DEPTH_LIMIT + 1)
        use_runtime(compilation, position, "a third level of groups");
    if (item.letter == 'G' && compilation->is_for_export)
        report_warning(compilation->diagnostics, position,
                       "IBM's library takes a G field for an E");
    checker->has_g_field |= item.letter == 'G';
}

static bool check_item(FormatChecker *checker, FormatItem item)
{
    checker->depth += (item.kind == FORMAT_OPEN) - (item.kind == FORMAT_CLOSE);
    if (item.kind == FORMAT_ERROR)
        return fail(checker, item.start, item.error);
    if (checker->depth > FORMAT_DEPTH_LIMIT)
        return fail(checker, item.start, "these groups are nested too deeply");
    if (item.kind == FORMAT_FIELD && strchr("FED", item.letter) && !item.has_decimals)
        return fail(checker, item.start, "this field needs a point and a number of decimals");
    const char *extension = extension_in(checker, item);
    if (extension)
        use_extension(checker->syntax->compilation, position_of(checker, item.start), extension);
    check_library(checker, item);
    return true;
}

static bool check_format(FormatChecker *checker)
{
    do {
        FormatItem item = format_next(&checker->scanner);
        if (!check_item(checker, item))
            return false;
        write_item(checker, item);
        checker->previous = item;
    } while (checker->depth > 0);
    const char *raw = checker->syntax->raw.characters.items + checker->first;
    for (size_t i = checker->scanner.at; i < checker->scanner.length && raw[i] != '!'; i++)
        if (raw[i] != ' ')
            return fail(checker, i, "this follows the format's closing parenthesis");
    return true;
}

/* A character that the machine lacks becomes one that no format has, so that it is not overlooked.
 */
static Word *pack_raw_text(Syntax *syntax, size_t first, size_t length)
{
    Word *words = NEW_ARRAY(syntax->arena, Word, words_for_characters(length));
    for (size_t i = 0; i < length; i++) {
        char character = syntax->raw.characters.items[first + i];
        Word *word = &words[i / CHARACTERS_PER_WORD];
        *word = bcd_replace(
            *word, i, character == '"' ? FORMAT_DOUBLE_QUOTE : bcd_from_char(character) & 077);
    }
    return words;
}

Statement *parse_format(Syntax *syntax)
{
    size_t first = find_parenthesis(&syntax->raw), length = syntax->raw.characters.count - first;
    FormatChecker checker = {syntax, first,
                             .scanner = {pack_raw_text(syntax, first, length), .length = length}};
    if (!check_format(&checker))
        return NULL;
    Expr *text = new_expr(syntax, EXPR_TEXT, position_of(&checker, 0));
    text->text = arena_string(syntax->arena, checker.text.items, checker.text.count);
    return NEW(syntax->arena, Statement, STATEMENT_FORMAT, .value = text,
               .is_typed = checker.has_g_field);
}

/* Blanks mean nothing in FORTRAN, and no word is reserved, so a statement cannot be cut into tokens
 * until it is known what kind it is. DO 1 I=1,2 is a loop, and DO 1 I=1.2 an assignment. */
#include "frontends/fortran/syntax.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

void append_character(Syntax *syntax, SourceText *text, char character, Position position)
{
    PUSH(syntax->arena, text->characters, character);
    PUSH(syntax->arena, text->positions, position);
}

char text_character(Syntax *syntax, size_t raw_index)
{
    char character = syntax->raw.characters.items[raw_index];
    if (bcd_from_char(character) == BCD_NONE)
        report_warning(syntax->compilation->diagnostics, syntax->raw.positions.items[raw_index],
                       "the 7090 has no such character; a blank takes its place");
    return bcd_to_char(bcd_from_char_or_blank(character));
}

/* How many digits end the squeezed text, if they stand where a constant can begin. */
static size_t count_digits_before_h(const SourceText *squeezed)
{
    const char *text = squeezed->characters.items;
    size_t end = squeezed->characters.count, start = end;
    while (start > 0 && isdigit(text[start - 1]))
        start--;
    if (start < 2)
        return 0;
    char before = text[start - 1], before_that = text[start - 2];
    bool begins_constant = strchr("(,/=+-&)", before) || (before == '*' && isdigit(before_that)) ||
                           (before == '.' && isalpha(before_that));
    return begins_constant ? end - start : 0;
}

static void add_text(Syntax *syntax, const char *text, Position position)
{
    Expr *constant = new_expr(syntax, EXPR_TEXT, position);
    constant->text = text;
    PUSH(syntax->arena, syntax->texts, constant);
    append_character(syntax, &syntax->squeezed, TEXT_MARK, position);
}

/* `at` is the H, and is moved to the last character of the text. */
static bool take_hollerith(Syntax *syntax, size_t digits, size_t *at)
{
    SourceText *squeezed = &syntax->squeezed;
    size_t start = squeezed->characters.count - digits;
    Position position = squeezed->positions.items[start];
    size_t length =
        strtoul(arena_string(syntax->arena, squeezed->characters.items + start, digits), NULL, 10);
    if (length == 0 || length >= syntax->raw.characters.count - *at) {
        report_error(syntax->compilation->diagnostics, position,
                     length ? "this Hollerith constant runs past the end of the statement"
                            : "a Hollerith constant cannot be empty");
        return false;
    }
    char *text = NEW_ARRAY(syntax->arena, char, length + 1);
    for (size_t i = 0; i < length; i++)
        text[i] = text_character(syntax, ++*at);
    squeezed->characters.count = squeezed->positions.count = start;
    add_text(syntax, text, position);
    return true;
}

/* In these statements IBM's compiler only warned of them. */
static bool overlooks_quotes(const SourceText *squeezed)
{
    static const char *const keywords[] = {"DATA", "STOP", "PAUSE"};
    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        if (squeezed->characters.count >= strlen(keywords[i]) &&
            strncmp(squeezed->characters.items, keywords[i], strlen(keywords[i])) == 0)
            return true;
    return false;
}

/* `at` is the opening quote, and is moved to the closing one. */
static bool take_quoted(Syntax *syntax, size_t *at)
{
    const char *raw = syntax->raw.characters.items;
    size_t end = syntax->raw.characters.count, length = 0;
    Position position = syntax->raw.positions.items[*at];
    char quote = raw[*at], *text = NEW_ARRAY(syntax->arena, char, end - *at + 1);
    while (++*at < end) {
        if (raw[*at] == quote && (*at + 1 == end || raw[*at + 1] != quote)) {
            if (!overlooks_quotes(&syntax->squeezed))
                use_extension(syntax->compilation, position, "text in quotes");
            add_text(syntax, length ? text : " ", position);
            return true;
        }
        *at += raw[*at] == quote;
        text[length++] = text_character(syntax, *at);
    }
    report_error(syntax->compilation->diagnostics, position, "this text has no closing quote");
    return false;
}

/* `at` is the !, and is moved to the end of its card. */
static void skip_comment(Syntax *syntax, size_t *at)
{
    const SourceText *raw = &syntax->raw;
    Position position = raw->positions.items[*at];
    use_extension(syntax->compilation, position, "a comment after !");
    while (*at + 1 < raw->positions.count && raw->positions.items[*at + 1].card == position.card)
        ++*at;
}

bool squeeze(Syntax *syntax)
{
    SourceText *squeezed = &syntax->squeezed;
    squeezed->characters.count = squeezed->positions.count = syntax->texts.count = 0;
    Position end = syntax->raw.positions.items[0];
    for (size_t at = 0; at < syntax->raw.characters.count; at++) {
        char character = syntax->raw.characters.items[at];
        if (character == '!')
            skip_comment(syntax, &at);
        if (character == ' ' || character == '!')
            continue;
        size_t digits = character == 'H' ? count_digits_before_h(squeezed) : 0;
        if (digits == 0 && character != '\'' && character != '"')
            append_character(syntax, squeezed, character, syntax->raw.positions.items[at]);
        else if (!(digits ? take_hollerith(syntax, digits, &at) : take_quoted(syntax, &at)))
            return false;
        end = syntax->raw.positions.items[at];
        end.column++;
    }
    append_character(syntax, squeezed, '\0', end);
    return true;
}

/* The next of these characters that no parenthesis encloses, or the NUL at the end. */
static const char *find_outside_parentheses(const char *text, const char *characters)
{
    for (int depth = 0; *text && (depth > 0 || !strchr(characters, *text)); text++)
        depth += (*text == '(') - (*text == ')');
    return text;
}

/* An assignment is a name, perhaps one list in parentheses, an equals sign, and no further comma.
 */
StatementClass classify(const char *squeezed)
{
    const char *at = squeezed;
    while (isalnum(*at) || *at == '_')
        at++;
    if (*at == '(') {
        at = find_outside_parentheses(at + 1, ")");
        at += *at == ')';
    }
    bool is_do = strncmp(squeezed, "DO", 2) == 0 && *find_outside_parentheses(at, ",") == ',';
    return *at == '=' && !is_do ? IS_ASSIGNMENT : STARTS_WITH_KEYWORD;
}

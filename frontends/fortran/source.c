/* The card reader: comments, labels and continuation.
 *
 *     1-5 label    6 continuation    7-72 statement    73-80 ignored
 *
 * FORTRAN II has a letter in column 1 of some cards. A tab before column 7 leads to the statement,
 * and a digit straight after that tab marks a continuation. */
#include "frontends/fortran/syntax.h"

#include "common/bcd.h"

#include <ctype.h>
#include <string.h>

enum {
    CONTINUATION_COLUMN = 6,
    LAST_COLUMN = 72,
    STATEMENT_WIDTH = LAST_COLUMN - CONTINUATION_COLUMN,
    IBM_CONTINUATION_LIMIT = 19,
    CONTINUATION_LIMIT = 99,
    IBM_LABEL_LIMIT = 32767,
};

static bool is_blank(const Card *card, int first_column, int last_column)
{
    for (int column = first_column; column <= last_column && column <= card->length; column++)
        if (card_column(card, column) != ' ')
            return false;
    return true;
}

static bool is_comment(const Card *card)
{
    return strchr("C*!", toupper(card_column(card, 1))) || is_blank(card, 1, LAST_COLUMN);
}

/* A statement that was typed from column 1 has none. */
static char mark_of(const Card *card)
{
    char first = (char)toupper(card_column(card, 1));
    return (char)(strchr("BDIF", first) && !isalpha(card_column(card, 2)) ? first : 0);
}

/* If it has a sequence number that ends in column 80, its tabs only stand for blanks. */
static bool is_tabbed(const Card *card)
{
    return card->first_tab > 0 && card->first_tab <= CONTINUATION_COLUMN &&
           card->length != CARD_COLUMNS;
}

static bool has_continuation_mark(const Card *card)
{
    char mark = card_column(card, is_tabbed(card) ? TAB_WIDTH + 1 : CONTINUATION_COLUMN);
    return mark != '0' && (is_tabbed(card) ? isdigit(mark) : mark != ' ');
}

static bool is_continuation(const Card *card)
{
    return has_continuation_mark(card) &&
           is_blank(card, mark_of(card) ? 2 : 1, CONTINUATION_COLUMN - 1);
}

static const Card *take_card(Syntax *syntax)
{
    syntax->cards.count--;
    return syntax->cards.items++;
}

bool has_next_statement(Syntax *syntax)
{
    while (syntax->cards.count > 0 && is_comment(syntax->cards.items)) {
        const Card *card = take_card(syntax);
        if (strchr("*!", card_column(card, 1)))
            use_extension(syntax->compilation, (Position){card, 1}, "a comment without a C");
    }
    return syntax->cards.count > 0;
}

static bool fail(Syntax *syntax, const Card *card, int column, const char *message)
{
    report_error(syntax->compilation->diagnostics, (Position){card, column}, "%s", message);
    return false;
}

static bool read_label(Syntax *syntax, const Card *card)
{
    int label = 0;
    Position start = NOWHERE;
    for (int column = syntax->mark ? 2 : 1; column < CONTINUATION_COLUMN; column++) {
        char digit = card_column(card, column);
        if (digit == ' ')
            continue;
        if (!isdigit(digit))
            return fail(syntax, card, column,
                        label && toupper(digit) == 'O'
                            ? "this is the letter O, where a zero is needed"
                            : "columns 1-5 are for a statement number; a statement starts in "
                              "column 7");
        start = start.card ? start : (Position){card, column};
        label = label * 10 + digit - '0';
    }
    if (start.card && label == 0)
        report_warning(syntax->compilation->diagnostics, start,
                       "a statement number of zero counts as none");
    if (label > IBM_LABEL_LIMIT)
        use_extension(syntax->compilation, start, "a statement number above 32767");
    syntax->label = label;
    syntax->label_position = start;
    return !has_continuation_mark(card) ||
           fail(syntax, card, CONTINUATION_COLUMN,
                label ? "column 6 marks a continuation, which cannot have a statement number"
                      : "this card continues no statement");
}

/* A sequence number fills its card, or is a word that stands apart, or is like its neighbour's. */
static bool has_overrun(const Syntax *syntax, const Card *card, int last_column)
{
    const int sequence_width = CARD_COLUMNS - LAST_COLUMN;
    int excess = card->length - last_column;
    if (excess <= 0 || excess > sequence_width)
        return excess > 0;
    Cards all = syntax->compilation->cards;
    if ((card > all.items && card[-1].length == card->length) ||
        (card + 1 < all.items + all.count && card[1].length == card->length))
        return false;
    const char *rest = card->text + last_column;
    bool is_apart = rest[-1] == ' ' || rest[0] == ' ';
    return strpbrk(rest, "()+*=,'") || (excess < sequence_width && !is_apart);
}

/* The commercial graphics become FORTRAN's, but for &, which has a use of its own. */
static char plain_character(char character)
{
    int code = bcd_from_char(character);
    return (char)(code == BCD_NONE || character == '&' ? character : bcd_to_char(code));
}

static void append_card(Syntax *syntax, const Card *card)
{
    int first =
        is_tabbed(card) ? TAB_WIDTH + 1 + has_continuation_mark(card) : CONTINUATION_COLUMN + 1;
    for (int column = first; column < first + STATEMENT_WIDTH; column++)
        append_character(syntax, &syntax->raw, plain_character(card_column(card, column)),
                         (Position){card, column});
    if (has_overrun(syntax, card, first + STATEMENT_WIDTH - 1))
        report_warning(syntax->compilation->diagnostics, (Position){card, first + STATEMENT_WIDTH},
                       "the text beyond column 72 is not part of the statement");
}

/* Where % has been typed for (, the lozenge has often come out as <, which later had its holes. */
static void restore_lozenges(SourceText *raw)
{
    bool has_percent = false;
    EACH (position, raw->positions)
        has_percent |= card_column(position->card, position->column) == '%';
    if (has_percent && !memchr(raw->characters.items, ')', raw->characters.count))
        EACH (character, raw->characters)
            *character = (char)(*character == '<' ? ')' : *character);
}

static void read_mark(Syntax *syntax, const Card *card)
{
    syntax->mark = mark_of(card);
    if (syntax->mark)
        use_extension(syntax->compilation, (Position){card, 1}, "FORTRAN II's letter in column 1");
    for (const char *keyword = "EXTERNAL"; syntax->mark == 'F' && *keyword; keyword++)
        append_character(syntax, &syntax->raw, *keyword, (Position){card, 1});
}

static bool read_cards(Syntax *syntax)
{
    const Card *card = take_card(syntax);
    syntax->raw.characters.count = syntax->raw.positions.count = 0;
    syntax->label = 0;
    read_mark(syntax, card);
    bool is_sound = read_label(syntax, card);
    append_card(syntax, card);
    for (int count = 1; has_next_statement(syntax) && is_continuation(syntax->cards.items);
         count++) {
        card = take_card(syntax);
        if (count == IBM_CONTINUATION_LIMIT + 1)
            use_extension(syntax->compilation, (Position){card, CONTINUATION_COLUMN},
                          "a 20th continuation card");
        if (count == CONTINUATION_LIMIT + 1)
            is_sound = fail(syntax, card, CONTINUATION_COLUMN,
                            "a statement can have at most 99 continuation cards");
        if (count <= CONTINUATION_LIMIT)
            append_card(syntax, card);
    }
    restore_lozenges(&syntax->raw);
    return is_sound;
}

static Position first_position(const SourceText *raw)
{
    for (size_t i = 0; i < raw->characters.count; i++)
        if (raw->characters.items[i] != ' ')
            return raw->positions.items[i];
    return raw->positions.items[0];
}

Statement *parse_next_statement(Syntax *syntax, bool starts_unit)
{
    if (!has_next_statement(syntax))
        return NULL;
    Statement *statement = NULL;
    syntax->starts_unit = starts_unit;
    if (read_cards(syntax)) {
        if (is_format(syntax))
            statement = parse_format(syntax);
        else if (squeeze(syntax))
            statement = parse_squeezed(syntax);
    }
    if (!statement || (syntax->mark == 'B' && !make_boolean(syntax, statement)))
        statement = NEW(syntax->arena, Statement, .kind = STATEMENT_FAULTY);
    statement->position = first_position(&syntax->raw);
    statement->mark = (char)(syntax->mark == 'F' ? 0 : syntax->mark);
    statement->label = syntax->label;
    statement->label_position = syntax->label_position;
    return statement;
}

/* The card reader: comments, labels and continuation.
 *
 *     1-5 label    6 continuation    7-72 statement    73-80 ignored */
#include "frontends/fortran/syntax.h"

#include <ctype.h>

enum {
    CONTINUATION_COLUMN = 6,
    LAST_COLUMN = 72,
    IBM_CONTINUATION_LIMIT = 19,
    CONTINUATION_LIMIT = 99,
    IBM_LABEL_LIMIT = 32767,
};

static bool is_blank_through(const Card *card, int last_column)
{
    for (int column = 1; column <= last_column && column <= card->length; column++)
        if (card_column(card, column) != ' ')
            return false;
    return true;
}

static bool is_comment(const Card *card)
{
    char first = card_column(card, 1);
    return toupper(first) == 'C' || first == '*' || is_blank_through(card, LAST_COLUMN);
}

static bool is_continuation(const Card *card)
{
    char mark = card_column(card, CONTINUATION_COLUMN);
    return mark != ' ' && mark != '0' && is_blank_through(card, CONTINUATION_COLUMN - 1);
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
        if (card_column(card, 1) == '*')
            use_extension(syntax->compilation, (Position){card, 1}, "a comment that starts with *");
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
    for (int column = 1; column < CONTINUATION_COLUMN; column++) {
        char digit = card_column(card, column);
        if (digit == ' ')
            continue;
        if (!isdigit(digit))
            return fail(syntax, card, column,
                        "columns 1-5 are for a statement number; a statement starts in column 7");
        start = start.card ? start : (Position){card, column};
        label = label * 10 + digit - '0';
    }
    if (start.card && label == 0)
        return fail(syntax, card, start.column, "a statement number cannot be zero");
    if (label > IBM_LABEL_LIMIT)
        use_extension(syntax->compilation, start, "a statement number above 32767");
    syntax->label = label;
    syntax->label_position = start;
    char mark = card_column(card, CONTINUATION_COLUMN);
    return mark == ' ' || mark == '0' ||
           fail(syntax, card, CONTINUATION_COLUMN,
                label ? "column 6 marks a continuation, which cannot have a statement number"
                      : "this card continues no statement");
}

static void append_card(Syntax *syntax, const Card *card)
{
    for (int column = CONTINUATION_COLUMN + 1; column <= LAST_COLUMN; column++)
        append_character(syntax, &syntax->raw, card_column(card, column), (Position){card, column});
}

static bool read_cards(Syntax *syntax)
{
    const Card *card = take_card(syntax);
    syntax->raw.characters.count = syntax->raw.positions.count = 0;
    syntax->label = 0;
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
    if (!statement)
        statement = NEW(syntax->arena, Statement, .kind = STATEMENT_FAULTY);
    statement->position = first_position(&syntax->raw);
    statement->label = syntax->label;
    statement->label_position = syntax->label_position;
    return statement;
}

/* From cards to one text. Columns 1-6 and 73-80 are dropped, and column 7 is obeyed. */
#include "frontends/cobol/syntax.h"

#include <ctype.h>
#include <string.h>

enum { INDICATOR_COLUMN = 7, FIRST_COLUMN = 8, LAST_COLUMN = 72 };

typedef struct {
    const Compilation *compilation;
    SourceText text;
    char quote;            /* that opened a literal which is still open, or 0 */
    bool is_in_commentary; /* IBM's compiler does not read the identification division */
} Reader;

static void append(Reader *reader, char character, Position position)
{
    Arena *arena = reader->compilation->arena;
    if (character == reader->quote)
        reader->quote = 0;
    else if (!reader->quote && (character == '\'' || character == '"'))
        reader->quote = character;
    PUSH(arena, reader->text.characters, (char)toupper((unsigned char)character));
    PUSH(arena, reader->text.positions, position);
}

static int first_mark(const Card *card)
{
    return card_skip_blanks(card, FIRST_COLUMN, LAST_COLUMN);
}

/* A literal that is open takes the blanks up to column 72. */
static void append_card(Reader *reader, const Card *card, int first)
{
    int last = LAST_COLUMN;
    while (last >= first && card_column(card, last) == ' ')
        last--;
    for (int column = first; column <= (reader->quote ? LAST_COLUMN : last); column++)
        append(reader, card_column(card, column), (Position){card, column});
}

static void continue_line(Reader *reader, const Card *card)
{
    int column = first_mark(card);
    if (reader->quote && card_column(card, column) == reader->quote)
        column++;
    else if (reader->quote && !reader->is_in_commentary)
        report_error(reader->compilation->diagnostics, (Position){card, column},
                     "a literal must go on after a quote");
    append_card(reader, card, column);
}

static void note_division(Reader *reader, const Card *card)
{
    int column = first_mark(card);
    if (column < card->length && strcasestr(card->text + column, " DIVISION")) {
        char initial = (char)toupper((unsigned char)card_column(card, column));
        if (strchr("IEDP", initial))
            reader->is_in_commentary = initial == 'I';
    }
}

static void read_card(Reader *reader, const Card *card)
{
    Position position = {card, INDICATOR_COLUMN};
    char indicator = card_column(card, INDICATOR_COLUMN);
    if (indicator == '*' || indicator == '/') {
        if (!reader->is_in_commentary)
            use_extension(reader->compilation, position, "a comment card");
        return;
    }
    if (indicator != ' ' && indicator != '-' && !reader->is_in_commentary) {
        report_error(reader->compilation->diagnostics, position,
                     "column 7 must be blank, - or *; text starts in column 8");
        return;
    }
    if (first_mark(card) > LAST_COLUMN)
        return;
    if (indicator == '-') {
        continue_line(reader, card);
        return;
    }
    note_division(reader, card);
    reader->quote = 0;
    append(reader, '\n', position);
    append_card(reader, card, FIRST_COLUMN);
}

SourceText text_of_cards(const Compilation *compilation, Cards cards)
{
    Reader reader = {.compilation = compilation};
    Position end = cards.count ? AT_CARD(&LAST(cards)) : NOWHERE;
    EACH (card, cards)
        read_card(&reader, card);
    if (reader.text.positions.count > 0)
        end = (Position){LAST(reader.text.positions).card, LAST(reader.text.positions).column + 1};
    append(&reader, '\n', end);
    PUSH(compilation->arena, reader.text.positions, end);
    return reader.text;
}

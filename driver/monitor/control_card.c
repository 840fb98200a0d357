/* Fields are found by the blanks between them, so a card need not keep to the columns exactly. A
 * field that starts before column 16 is the name, unless it is quoted or a comma follows it. */
#include "driver/monitor/control_card.h"

#include "common/bcd.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { OPERAND_COLUMN = 16, LAST_COLUMN = 72 };

static CardField take_field(Arena *arena, const Card *card, int *column)
{
    char text[LAST_COLUMN];
    int length = 0;
    Position position = {card, *column};
    for (bool is_within_quotes = false; *column <= LAST_COLUMN; ++*column) {
        char character = card_column(card, *column);
        if (!is_within_quotes && (character == ' ' || character == ','))
            break;
        if (character == '\'' && is_within_quotes)
            length = trimmed_length(text, length);
        if (character == '\'')
            is_within_quotes = !is_within_quotes;
        else
            text[length++] = (char)toupper(character);
    }
    return (CardField){arena_string(arena, text, length), position};
}

ControlCard parse_control_card(Arena *arena, const Card *card)
{
    enum { COMMENT_COLUMN = 30 };
    int column = 1;
    ControlCard control = {card, 1, take_field(arena, card, &column).text, .name.text = ""};
    int start = column = card_skip_blanks(card, column, LAST_COLUMN);
    if (start < OPERAND_COLUMN && card_column(card, start) != '\'') {
        CardField name = take_field(arena, card, &column);
        bool is_name = card_column(card, column) != ',';
        control.name = is_name ? name : control.name;
        column = is_name ? card_skip_blanks(card, column, LAST_COLUMN) : start;
    }
    for (bool has_more = column < COMMENT_COLUMN; has_more; column++) {
        PUSH(arena, control.operands, take_field(arena, card, &column));
        has_more = column <= LAST_COLUMN && card_column(card, column) == ',';
    }
    return control;
}

ControlCard take_control_card(Arena *arena, Cards *cards)
{
    ControlCard control = parse_control_card(arena, cards->items);
    for (; control.card_count < cards->count; control.card_count++) {
        ControlCard more = parse_control_card(arena, &cards->items[control.card_count]);
        if (!has_keyword(&more, "$ETC"))
            break;
        if (control.operands.count > 0 && !*LAST(control.operands).text)
            control.operands.count--;
        CardFields operands = operands_of(arena, &more);
        EACH (operand, operands)
            PUSH(arena, control.operands, *operand);
    }
    *cards = (Cards){cards->items + control.card_count, cards->count - control.card_count};
    return control;
}

bool has_keyword(const ControlCard *control, const char *keyword)
{
    return strcmp(control->keyword, keyword) == 0;
}

CardField first_operand(const ControlCard *control)
{
    if (control->operands.count > 0)
        return control->operands.items[0];
    return *control->name.text ? control->name : (CardField){"", AT_CARD(control->card)};
}

CardFields operands_of(Arena *arena, const ControlCard *control)
{
    CardFields operands = control->operands;
    if (operands.count == 0 && *control->name.text)
        PUSH(arena, operands, control->name);
    return operands;
}

bool is_quoted(CardField field)
{
    return field.position.column > 0 &&
           card_column(field.position.card, field.position.column) == '\'';
}

const char *value_for_key(CardField field, const char *key)
{
    size_t length = strlen(key);
    bool has_key = strncmp(field.text, key, length) == 0 && field.text[length] == '=';
    return has_key && !is_quoted(field) ? field.text + length + 1 : NULL;
}

bool take_number(Diagnostics *diagnostics, CardField field, const char *text, unsigned least,
                 unsigned most, unsigned *number)
{
    unsigned long long value = strtoull(text, NULL, 10);
    if (!*text || text[strspn(text, "0123456789")] || value < least || value > most) {
        report_error(diagnostics, field.position, "a number from %u to %u is needed here", least,
                     most);
        return false;
    }
    *number = (unsigned)value;
    return true;
}

bool take_name(Diagnostics *diagnostics, CardField field, const char *text, Word *name)
{
    bool fits = *text && strlen(text) < NAME_SIZE;
    if (!fits)
        report_error(diagnostics, field.position,
                     *text ? "a name has at most six characters" : "a name is needed here");
    *name = bcd_from_name(text);
    return fits;
}

/* The fewest characters to add, drop or change. Fields are shorter than a card. */
static size_t edit_distance(const char *a, const char *b)
{
    size_t row[CARD_COLUMNS + 1], length = MINIMUM(strlen(b), CARD_COLUMNS);
    for (size_t j = 0; j <= length; j++)
        row[j] = j;
    for (; *a; a++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= length; j++) {
            size_t changed = diagonal + (*a != b[j - 1]);
            diagonal = row[j];
            row[j] = MINIMUM(changed, MINIMUM(row[j], row[j - 1]) + 1);
        }
    }
    return row[length];
}

/* Of candidates that are equally far, the one with more of the word's letters is likelier, since
 * two letters have then changed places. */
void consider_spelling(Spelling *spelling, const char *candidate)
{
    size_t distance = edit_distance(spelling->word, candidate) * CARD_COLUMNS;
    for (const char *letter = spelling->word; *letter; letter++)
        distance += !strchr(candidate, *letter);
    if (!spelling->nearest || distance < spelling->distance)
        *spelling = (Spelling){spelling->word, candidate, distance};
}

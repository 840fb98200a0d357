/* Fields are found by the blanks between them, so a card need not keep to the columns exactly. A
 * field that starts before column 16 is the name, unless it is quoted or a comma follows it. */
#include "driver/control_card.h"

#include <ctype.h>
#include <string.h>

enum { OPERAND_COLUMN = 16, LAST_COLUMN = 72 };

static int skip_blanks(const Card *card, int column)
{
    while (column <= LAST_COLUMN && card_column(card, column) == ' ')
        column++;
    return column;
}

static CardField take_field(Arena *arena, const Card *card, int *column)
{
    char text[LAST_COLUMN];
    size_t length = 0;
    Position position = {card, *column};
    for (bool is_quoted = false; *column <= LAST_COLUMN; ++*column) {
        char character = card_column(card, *column);
        if (!is_quoted && (character == ' ' || character == ','))
            break;
        if (character == '\'')
            is_quoted = !is_quoted;
        else
            text[length++] = (char)toupper(character);
    }
    return (CardField){arena_string(arena, text, length), position};
}

ControlCard parse_control_card(Arena *arena, const Card *card)
{
    enum { COMMENT_COLUMN = 30 };
    int column = 1;
    ControlCard control = {card, take_field(arena, card, &column).text, .name.text = ""};
    int start = column = skip_blanks(card, column);
    if (start < OPERAND_COLUMN && card_column(card, start) != '\'') {
        CardField name = take_field(arena, card, &column);
        bool is_name = card_column(card, column) != ',';
        control.name = is_name ? name : control.name;
        column = is_name ? skip_blanks(card, column) : start;
    }
    for (bool has_more = column < COMMENT_COLUMN; has_more; column++) {
        PUSH(arena, control.operands, take_field(arena, card, &column));
        has_more = column <= LAST_COLUMN && card_column(card, column) == ',';
    }
    return control;
}

CardField first_operand(const ControlCard *control)
{
    return control->operands.count ? control->operands.items[0] : control->name;
}

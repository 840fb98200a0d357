/* The fields of a $ card: a keyword from column 1, a name from column 8, and operands from column
 * 16 that are separated by commas and end at a blank. */
#pragma once

#include "frontends/frontend.h"

typedef struct {
    const Card *card;
    const char *keyword; /* with its $ */
    CardField name;
    CardFields operands;
} ControlCard;

static inline bool is_control_card(const Card *card)
{
    return card->text[0] == '$';
}

ControlCard parse_control_card(Arena *arena, const Card *card);
/* The first operand; or the name, for a card that has no use for one and was punched carelessly. */
CardField first_operand(const ControlCard *control);

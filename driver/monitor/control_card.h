/* The fields of a $ card: a keyword from column 1, a name from column 8, and operands from column
 * 16 that are separated by commas and end at a blank. $ETC cards carry more operands. */
#pragma once

#include "frontends/frontend.h"

typedef struct {
    const Card *card;
    size_t card_count;   /* with its $ETC cards */
    const char *keyword; /* with its $ */
    CardField name;
    CardFields operands;
} ControlCard;

typedef VECTOR(ControlCard) ControlCards;

static inline bool is_control_card(const Card *card)
{
    return card->text[0] == '$';
}

ControlCard parse_control_card(Arena *arena, const Card *card);
/* Takes the first of the cards, and the $ETC cards that follow it. */
ControlCard take_control_card(Arena *arena, Cards *cards);
bool has_keyword(const ControlCard *control, const char *keyword);

/* For a card that has no use for a name, one that was punched carelessly is an operand. */
CardField first_operand(const ControlCard *control);
CardFields operands_of(Arena *arena, const ControlCard *control);

/* It begins with a quote, as the name of a file does. */
bool is_quoted(CardField field);
/* The text after `key=`, or NULL. */
const char *value_for_key(CardField field, const char *key);
/* These report what is wrong with the text, which is the field or a part of it. */
bool take_number(Diagnostics *diagnostics, CardField field, const char *text, unsigned least,
                 unsigned most, unsigned *number);
bool take_name(Diagnostics *diagnostics, CardField field, const char *text, Word *name);

/* Finds the likeliest of some words for one that has been misspelt. Set `word`, and zero the rest.
 */
typedef struct {
    const char *word, *nearest;
    size_t distance;
} Spelling;

void consider_spelling(Spelling *spelling, const char *candidate);

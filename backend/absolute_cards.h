/* Absolute column-binary cards, as FAP and ABSMOD punch them. */
#pragma once

#include "backend/deck.h"

/* It has the first word of an absolute card or of a transfer card. */
bool is_absolute_card(const Card *card);
/* The last of the cards must be the transfer card. NULL after an error. */
Deck *deck_from_absolute_cards(Arena *arena, Cards cards, Diagnostics *diagnostics);

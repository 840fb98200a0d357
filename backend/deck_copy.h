/* A deck that outlives its module. */
#pragma once

#include "backend/deck.h"

/* The copy still points to the cards of the source. */
Deck *deck_copy(Arena *arena, const Deck *deck);

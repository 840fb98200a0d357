/* A library of decks, searched for the names that a program leaves undefined. */
#pragma once

#include "backend/deck.h"
#include "common/table.h"

typedef VECTOR(const Deck *) DeckList;

/* A zeroed library is empty. Of two decks that define a name the first is found. */
typedef struct {
    Table by_name;
} DeckLibrary;

/* The deck is then found by its entry points and by its own name. */
void library_add(Arena *arena, DeckLibrary *library, const Deck *deck);
const Deck *library_find(const DeckLibrary *library, Word name);

/* The index of a library of decks. */
#include "backend/deck_library.h"

static void add_name(Arena *arena, DeckLibrary *library, Word name, const Deck *deck)
{
    void **slot = table_slot(arena, &library->by_name, &name, sizeof name);
    if (!*slot)
        *slot = (void *)deck;
}

void library_add(Arena *arena, DeckLibrary *library, const Deck *deck)
{
    for (size_t i = FIRST_ENTRY; i < deck->dictionary.count; i++)
        if (deck->dictionary.items[i].kind == ENTRY_REAL)
            add_name(arena, library, deck->dictionary.items[i].name, deck);
    add_name(arena, library, bcd_from_name(deck->name), deck);
}

const Deck *library_find(const DeckLibrary *library, Word name)
{
    return table_find(&library->by_name, &name, sizeof name);
}

/* Taking a deck out of the arena that it was made in, so that all else there can be freed. */
#include "backend/deck_copy.h"

#include <string.h>

#define RELOCATE(arena, vector)                                                                    \
    ((vector).items = arena_copy(arena, (vector).items, (vector).count * sizeof *(vector).items),  \
     (vector).capacity = (vector).count)

static const char *copy_string(Arena *arena, const char *text)
{
    return arena_string(arena, text, strlen(text));
}

Deck *deck_copy(Arena *arena, const Deck *deck)
{
    Deck *copy = arena_copy(arena, deck, sizeof *deck);
    RELOCATE(arena, copy->dictionary);
    RELOCATE(arena, copy->text);
    RELOCATE(arena, copy->file_dictionary);
    RELOCATE(arena, copy->file_cards);
    RELOCATE(arena, copy->source_marks);
    RELOCATE(arena, copy->arrays);
    EACH (card, copy->file_cards)
        card->text = copy_string(arena, card->text);
    EACH (array, copy->arrays)
        array->name = copy_string(arena, array->name);
    return copy;
}

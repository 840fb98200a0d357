/* The loader: from decks to an image of core, by IBLDR's rules. */
#pragma once

#include "backend/deck.h"

typedef struct {
    const Deck *const *decks;
    size_t deck_count;
    Address origin; /* of the first deck */

    /* Where to start: an entry point or a deck. Zero means the main program or the first deck. */
    Word start_name;
    Position start_position;

    /* Asked for each name that no deck defines. */
    bool (*find_in_library)(void *library, Word name, Address *address);
    void *library;
} LoadRequest;

typedef struct {
    Address address;
    bool is_defined;
    bool is_deleted; /* a real entry whose name an earlier deck has taken, or blank common */
    bool has_gap;    /* an EVEN that needed a word */
    bool is_used;    /* the text refers to it */
} Binding;

typedef struct {
    const Deck *deck;
    Address origin, end;
    Binding *bindings;  /* by dictionary entry */
    Address *addresses; /* by relative location, from 0 to the length inclusive */
    bool *is_dropped;   /* likewise: it lies in a deleted section */
} LoadedDeck;

typedef struct {
    Word *core;
    Address start;
    Address origin, end; /* of the decks */
    Address common_origin, common_length;
    VECTOR(LoadedDeck) decks;
} Image;

/* NULL after errors. */
Image *load(Arena *arena, const LoadRequest *request, Diagnostics *diagnostics);

/* Either may give NULL: a deck that was read from cards has no source. */
const LoadedDeck *image_deck_at(const Image *image, Address address);
const Card *image_source_at(const Image *image, Address address);

void image_print_map(const Image *image, FILE *out);

/* The loader's second pass, in loader_text.c. */
void load_text(Image *image, LoadedDeck *loaded, Diagnostics *diagnostics);

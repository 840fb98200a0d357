/* The loader: from decks to an image of core, by IBLDR's rules. */
#pragma once

#include "backend/deck.h"
#include "common/overlay.h"

/* A name on a loader card: `name`, or `deck(name)`. */
typedef struct {
    Word deck; /* 0 for every deck */
    Word name;
    Position position;
} QualifiedName;

typedef VECTOR(QualifiedName) QualifiedNames;

typedef struct {
    const Deck *deck;
    size_t link;
    VECTOR(Address) file_blocks; /* by entry of its file dictionary */
} DeckRequest;

typedef VECTOR(DeckRequest) DeckRequests;

/* An $ORIGIN card and its $INCLUDE cards. A link's parent comes before it. */
typedef struct {
    size_t parent;
    Address origin; /* 0 for the end of the parent */
    Position position;
    QualifiedNames included; /* decks and sections */
} LinkRequest;

typedef struct {
    Address origin; /* of the first deck */
    DeckRequests decks;
    VECTOR(LinkRequest) links; /* from link 1 */
    Address least_common_length;
    QualifiedNames used, omitted;
    Address zeroed_from; /* words that no text fills hold zero from here up, and STR below */
    bool allows_bad_flow;

    /* Where to start: an entry point or a deck. Zero means the main program or the first deck. */
    Word start_name;
    Position start_position;

    /* Asked for each name that no deck defines. */
    bool (*find_in_library)(void *library, Word name, Address *address);
    void *library;
} LoadRequest;

typedef struct Binding Binding;

struct Binding {
    Address address;
    size_t link;
    Binding *kept;       /* the copy that a virtual or deleted entry stands for, if a deck has it */
    Address vector_word; /* 1 + its place in the transfer vector, if calls must fetch its link */
    bool is_defined;
    bool is_deleted; /* a real entry of which another copy is kept, or blank common */
    bool has_gap;    /* an EVEN that needed a word */
    bool is_used;    /* the text refers to it */
};

typedef struct {
    const Deck *deck;
    const DeckRequest *request;
    size_t link;
    Address origin, end;
    Binding *bindings;  /* by dictionary entry */
    Address *addresses; /* by relative location, from 0 to the length inclusive */
    uint16_t *links;    /* likewise: the deck's own, unless $INCLUDE has moved the section */
    bool *is_dropped;   /* likewise: it lies in a deleted section */
} LoadedDeck;

typedef struct {
    Word *core; /* with link 0 only */
    Address start;
    Address origin, end; /* of the decks of all links */
    Address common_origin, common_length;
    VECTOR(LoadedDeck) decks;
    Overlays overlays;
} Image;

static inline bool is_omitted(const LoadRequest *request, Word deck, Word name)
{
    EACH (omitted, request->omitted)
        if (omitted->name == name && (!omitted->deck || omitted->deck == deck))
            return true;
    return false;
}

/* NULL after errors. */
Image *load(Arena *arena, const LoadRequest *request, Diagnostics *diagnostics);

Address loaded_start(const LoadedDeck *loaded);
/* The address of an entry point or a section. */
bool image_find(const Image *image, Word name, Address *address);
/* Of the links that are in core. Any may give NULL: a deck read from cards has no source. */
const LoadedDeck *image_deck_at(const Image *image, Address address);
const Card *image_source_at(const Image *image, Address address);
const Card *loaded_source_at(const LoadedDeck *loaded, Address address);

/* Parts of the storage map, to which the caller adds the files and the buffers. */
void image_print_map_heading(FILE *out);
void image_print_range(FILE *out, const char *name, Address origin, Address end);
void image_print_decks(const Image *image, FILE *out);
/* For each name that a deck defines, or the library if asked, the decks that refer to it. */
void image_print_logic(const Image *image, bool includes_library, FILE *out);

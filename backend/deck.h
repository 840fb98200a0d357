/* An IBJOB relocatable deck: a control dictionary, and text that refers to it. This is what the
 * cards hold, taken off the cards; docs/decks.md describes both. */
#pragma once

#include "backend/symbolic.h"
#include "common/diagnostics.h"

typedef enum { ENTRY_REAL, ENTRY_EVEN, ENTRY_VIRTUAL } EntryKind;

/* A real entry is a control section, or an entry point if it has no length. */
typedef struct {
    EntryKind kind;
    Word name;
    Address location, length;
    bool is_called;
} DictionaryEntry;

/* Entries are numbered from 0. In the text the first two numbers have meanings of their own; in
 * a 7040 deck the second is the deck itself. */
enum { ENTRY_OF_ORIGIN, ENTRY_OF_HERE, FIRST_ENTRY, FIRST_FILE_ENTRY = 04000 };

#define BLANK_COMMON_NAME ((Word)0616160606060) /* "//" */

/* The five-bit control groups. A stored word or a VFD field adds its Relocations to these. */
enum {
    GROUP_LOCATION = 001,
    GROUP_CALL = 002,
    GROUP_VFD = 010,
    GROUP_END = 017,
    GROUP_WORD = 020,
};

typedef enum {
    RELOCATION_CONSTANT,
    RELOCATION_RELATIVE,
    RELOCATION_ENTRY,
    RELOCATION_EXPRESSION, /* within a long expression: one of its cells */
} Relocation;

static inline uint8_t word_group(Relocation decrement, Relocation address)
{
    return GROUP_WORD | decrement << 2 | address;
}

/* The prefix of a GROUP_LOCATION word. */
enum { ABSOLUTE_ORIGIN, RELATIVE_ORIGIN, SKIP_WORDS, SKIP_TO_EVEN, EXPRESSION_ORIGIN };
/* A 7040 deck tells apart an expression that leads out of the deck, and one that may. */
enum { OUTSIDE_ORIGIN = 5, BLOCK_DATA_ORIGIN };

/* An operation word of a long expression has an Arithmetic for its prefix, and a cell for its tag.
 */
enum { RESULT_CELL = FORMULA_CELL_LIMIT };

/* A short expression is a sign, an entry's number and an addend. */
enum { SHORT_SIGN = 040000, SHORT_BITS = 14 };

typedef struct {
    uint8_t group;
    Word word;
} TextWord;

/* The words from `location` on were made from `card`. */
typedef struct {
    Address location;
    const Card *card;
} SourceMark;

typedef struct {
    char name[NAME_SIZE];
    const Card *card; /* the first of the deck, or of its source */
    bool is_for_7094, is_for_7040, is_absolute;
    Address length, start;
    unsigned entry_bits;                /* of a short expression; IBM's CMPLX */
    VECTOR(DictionaryEntry) dictionary; /* by number; the first two are unused */
    VECTOR(TextWord) text;
    VECTOR(Word) file_dictionary;
    CardList file_cards; /* its $FILE and $LABEL cards */

    /* For messages only. Cards do not carry these. */
    VECTOR(SourceMark) source_marks;
    Extents arrays;
} Deck;

/* NULL, with an error, if the module does not fit in core. */
Deck *deck_from_module(const Module *module, Diagnostics *diagnostics);

/* False, with an error, if cards cannot hold it. */
bool deck_suits_cards(const Deck *deck, Diagnostics *diagnostics);
/* Appends the cards from $IBLDR to $DKEND. */
void deck_punch(Arena *arena, const Deck *deck, CardList *cards);

/* `cards` start at a $IBLDR card, and are moved on past its $DKEND. NULL after an error. */
Deck *deck_read(Arena *arena, Cards *cards, Diagnostics *diagnostics);

/* Adds a note that names the largest. */
void report_largest_arrays(Diagnostics *diagnostics, Extents arrays);

/* The layout of a deck's binary cards, shared by their writer and their reader. */
#pragma once

#include "backend/deck.h"

typedef enum { PART_FILES = 1, PART_TEXT, PART_CONTROL, PART_DEBUGGING, PART_LIMIT } DeckPart;

static const char *const part_headers[PART_LIMIT] = {[PART_FILES] = "$FDICT",
                                                     [PART_TEXT] = "$TEXT",
                                                     [PART_CONTROL] = "$CDICT",
                                                     [PART_DEBUGGING] = "$DDICT"};

enum {
    CARD_HEAD_WORDS = 2, /* the description and the checksum */
    CARD_BODY_WORDS = CARD_WORDS - CARD_HEAD_WORDS,
    GROUP_WORDS = 3,
    GROUPS_PER_WORD = 7,
    TEXT_WORDS_PER_CARD = CARD_BODY_WORDS - GROUP_WORDS,
    FILE_WORDS_PER_CARD = 20,
    ABSOLUTE_PREFACE_PREFIX = 5,
    PREFACE_7094 = 4,
};

#define CARD_COUNT_FIELD ((Word)037 << DECREMENT_SHIFT)
#define CARD_UNCHECKED_BIT ((Word)1 << PREFIX_SHIFT)

/* What the two families of machines do differently with their cards. */
typedef struct {
    unsigned codes[PART_LIMIT]; /* in the first word of a card; 0 if there is no such part */
    unsigned ranks[PART_LIMIT]; /* the order of the parts */
} DeckForm;

static const DeckForm form_of_7090 = {{0, 1, 2, 3, 4}, {0, 1, 2, 3, 4}};
static const DeckForm form_of_7040 = {{[PART_TEXT] = 1, [PART_CONTROL] = 2, [PART_DEBUGGING] = 4},
                                      {[PART_CONTROL] = 1, [PART_DEBUGGING] = 2, [PART_TEXT] = 3}};

static inline const DeckForm *form_of(const Deck *deck)
{
    return deck->is_for_7040 ? &form_of_7040 : &form_of_7090;
}

/* deck_7040.c. The second gives NULL, or what is wrong; `count` is that of the entries. */
void make_7040_dictionary(const Deck *deck, Word *words);
const char *take_7040_dictionary(Arena *arena, Deck *deck, const Word *words, size_t count);

static inline Word card_description(unsigned code, size_t count, size_t sequence)
{
    return 0600500000000 | (Word)code << 28 | (Word)count << DECREMENT_SHIFT | sequence;
}

/* Where the nth data word's group lies in its word. */
static inline unsigned group_shift(size_t n)
{
    return 30 - 5 * (n % GROUPS_PER_WORD);
}

static inline Word card_checksum(Word description, const Word *body, size_t count)
{
    Word sum = description;
    for (size_t i = 0; i < count; i++)
        sum = word_add_logical(sum, body[i]);
    return sum;
}

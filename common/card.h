/* Punched cards, and the two kinds of host file that hold them: text, a line to a card, and column
 * binary, 160 bytes to a card. Everything that x7090 reads comes through here, so a card is also
 * the place that a diagnostic points to. */
#pragma once

#include "common/arena.h"
#include "common/word.h"

#include <stdio.h>

enum {
    CARD_COLUMNS = 80,
    CARD_WORDS = 24, /* in columns 1-72 of a binary card */
    CARD_IMAGE_SIZE = 2 * CARD_COLUMNS,
    CARD_LINE_LIMIT = 256, /* the rest of a longer line is dropped */
    TAB_WIDTH = 8,
    FOREIGN_CHARACTER = 26, /* stands for a control character or one outside ASCII */
};

typedef enum { CARD_TEXT, CARD_BINARY, CARD_END_OF_FILE } CardKind;

typedef struct {
    CardKind kind;
    const char *file;
    int number;              /* in its file, from 1 */
    int length;              /* without trailing blanks; a text line may exceed CARD_COLUMNS */
    const char *text;        /* a byte to a column, tabs expanded; empty unless CARD_TEXT */
    const uint16_t *punches; /* CARD_COLUMNS of them; always there for CARD_BINARY */
    int first_tab;           /* the column in which the line had one, or 0 */
} Card;

typedef VECTOR(Card) CardList;

/* A stretch of some list's cards. */
typedef struct {
    const Card *items;
    size_t count;
} Cards;

#define CARDS_OF(list) ((Cards){(list).items, (list).count})

/* Columns count from 1, and are blank beyond the end of the text. */
static inline char card_column(const Card *card, int column)
{
    return (char)(column <= card->length ? card->text[column - 1] : ' ');
}

/* The first column from `first` to `last` that is not blank, or else the one after them. */
int card_skip_blanks(const Card *card, int first, int last);
/* Compares in upper case. */
bool card_starts_with(const Card *card, const char *prefix);
Card card_from_text(const char *text);
/* `label` goes in columns 73-80. */
Card card_from_words(Arena *arena, const Word words[CARD_WORDS], const char *label);
Word card_word(const Card *card, int index);
void card_write_binary(const Card *card, FILE *out);

/* Reads text a line at a time, whatever its line ends and whether ASCII, Latin-1, UTF-8 or
 * UTF-16. Set `stream` and `card.file`, and zero the rest. */
typedef struct {
    FILE *stream;
    Card card;
    enum { ENCODING_UNKNOWN, ENCODING_BYTES, ENCODING_UTF16_LE, ENCODING_UTF16_BE } encoding;
    bool follows_return;
    char line[CARD_LINE_LIMIT + 1];
} CardReader;

/* NULL at the end of the stream. The card lasts until the next call. */
const Card *card_reader_next(CardReader *reader);

bool bytes_are_column_binary(const uint8_t *bytes, size_t size);
/* All the cards of a file of either kind. A last binary card that is cut short is left out. */
CardList cards_from_bytes(Arena *arena, const char *file, const uint8_t *bytes, size_t size);

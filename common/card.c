/* Cards as punches: column-binary files, and the words of a binary card. */
#include "common/card.h"

#include "common/bcd.h"

#include <string.h>
#include <strings.h>

enum {
    BINARY_PUNCHES = 05,      /* rows 7 and 9 of column 1 */
    END_OF_FILE_PUNCHES = 06, /* rows 7 and 8 */
    COLUMNS_PER_WORD = 3,
    RECORD_MARK = 0200,
};

int card_skip_blanks(const Card *card, int first, int last)
{
    while (first <= last && card_column(card, first) == ' ')
        first++;
    return first;
}

bool card_starts_with(const Card *card, const char *prefix)
{
    return strncasecmp(card->text, prefix, strlen(prefix)) == 0;
}

Card card_from_text(const char *text)
{
    return (Card){.kind = CARD_TEXT, .text = text, .length = (int)strlen(text)};
}

Card card_from_words(Arena *arena, const Word words[CARD_WORDS], const char *label)
{
    uint16_t *punches = NEW_ARRAY(arena, uint16_t, CARD_COLUMNS);
    int column = 0;
    for (int i = 0; i < CARD_WORDS; i++)
        for (int shift = 24; shift >= 0; shift -= 12)
            punches[column++] = (words[i] >> shift) & 07777;
    while (*label && column < CARD_COLUMNS)
        punches[column++] = bcd_to_punches(bcd_from_char_or_blank(*label++));
    return (Card){.kind = CARD_BINARY, .text = "", .punches = punches};
}

Word card_word(const Card *card, int index)
{
    const uint16_t *punches = &card->punches[(size_t)index * COLUMNS_PER_WORD];
    return (Word)punches[0] << 24 | (Word)punches[1] << 12 | punches[2];
}

static unsigned column_punches(const Card *card, int column)
{
    if (card->punches)
        return card->punches[column - 1];
    if (card->kind == CARD_END_OF_FILE)
        return column == 1 ? END_OF_FILE_PUNCHES : 0;
    return bcd_to_punches(bcd_from_char_or_blank(card_column(card, column)));
}

void card_write_binary(const Card *card, FILE *out)
{
    for (int column = 1; column <= CARD_COLUMNS; column++) {
        unsigned punches = column_punches(card, column);
        putc_unlocked((int)(punches >> 6), out);
        putc_unlocked((int)(punches & 077), out);
    }
}

/* Every other byte is zero, and no column is blank. */
static bool is_unmarked_utf16(const uint8_t *bytes, size_t size)
{
    size_t zero = bytes[0] != 0;
    for (size_t i = 0; i < size && i < CARD_IMAGE_SIZE; i++)
        if ((bytes[i] == 0) != (i % 2 == zero))
            return false;
    return true;
}

/* Blank columns are zero bytes, which text does not have. Emulators that add parity leave no zero,
 * but they mark the first byte of each card. */
bool bytes_are_column_binary(const uint8_t *bytes, size_t size)
{
    if (size < 2 || bytes[0] >= 0xfe || is_unmarked_utf16(bytes, size))
        return false;
    if (memchr(bytes, 0, MINIMUM(size, CARD_IMAGE_SIZE)))
        return true;
    for (size_t i = 0; i < size; i++)
        if ((bytes[i] >= RECORD_MARK) != (i % CARD_IMAGE_SIZE == 0))
            return false;
    return size >= CARD_IMAGE_SIZE;
}

static void interpret_punches(Arena *arena, Card *card)
{
    char text[CARD_COLUMNS];
    for (int i = 0; i < CARD_COLUMNS; i++) {
        int code = bcd_from_punches(card->punches[i]);
        text[i] = (char)(code == BCD_NONE ? FOREIGN_CHARACTER : bcd_to_char(code));
        if (code != BCD_BLANK)
            card->length = i + 1;
    }
    card->text = arena_string(arena, text, card->length);
}

static Card card_from_image(Arena *arena, const uint8_t *image)
{
    uint16_t *punches = NEW_ARRAY(arena, uint16_t, CARD_COLUMNS);
    for (size_t i = 0; i < CARD_COLUMNS; i++)
        punches[i] = (image[2 * i] & 077) << 6 | (image[2 * i + 1] & 077);
    Card card = {.kind = CARD_TEXT, .text = "", .punches = punches};
    if ((punches[0] & BINARY_PUNCHES) == BINARY_PUNCHES)
        card.kind = CARD_BINARY;
    else if (punches[0] == END_OF_FILE_PUNCHES)
        card.kind = CARD_END_OF_FILE;
    else
        interpret_punches(arena, &card);
    return card;
}

static CardList cards_from_images(Arena *arena, const char *file, const uint8_t *bytes, size_t size)
{
    CardList cards = {0};
    for (size_t at = 0; at + CARD_IMAGE_SIZE <= size; at += CARD_IMAGE_SIZE) {
        PUSH(arena, cards, card_from_image(arena, bytes + at));
        LAST(cards).file = file;
        LAST(cards).number = (int)cards.count;
    }
    return cards;
}

static CardList cards_from_lines(Arena *arena, const char *file, const uint8_t *bytes, size_t size)
{
    CardList cards = {0};
    CardReader reader = {.stream = size ? fmemopen((void *)bytes, size, "r") : NULL};
    if (!reader.stream)
        return cards;
    reader.card.file = file;
    for (const Card *card; (card = card_reader_next(&reader));) {
        PUSH(arena, cards, *card);
        LAST(cards).text = arena_string(arena, card->text, card->length);
    }
    fclose(reader.stream);
    return cards;
}

CardList cards_from_bytes(Arena *arena, const char *file, const uint8_t *bytes, size_t size)
{
    return bytes_are_column_binary(bytes, size) ? cards_from_images(arena, file, bytes, size)
                                                : cards_from_lines(arena, file, bytes, size);
}

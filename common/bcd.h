/* The six-bit character code, in the three forms that it takes: in core, on BCD tape, and as the
 * punches of a card column. "Code" alone means the code in core. */
#pragma once

#include "common/word.h"

enum {
    BCD_BLANK = 060,
    BCD_NONE = -1,
    CHARACTERS_PER_WORD = 6,
    NAME_SIZE = CHARACTERS_PER_WORD + 1, /* a one-word name as a C string */
};

#define BLANK_WORD ((Word)0606060606060)

/* BCD_NONE if the machine has no such character. Lower case counts as upper case, and the
 * commercial graphics % # & @ as the FORTRAN ones with the same holes, ( = + and '. */
int bcd_from_char(char character);
uint8_t bcd_from_char_or_blank(char character);
/* Codes that have no graphic give '~'. */
char bcd_to_char(unsigned code);

uint8_t bcd_to_tape(unsigned code);
uint8_t bcd_from_tape(unsigned tape_code);

/* A column has row 12 in bit 11 and row 9 in bit 0. */
uint16_t bcd_to_punches(unsigned code);
int bcd_from_punches(unsigned column);

static inline size_t words_for_characters(size_t count)
{
    return (count + CHARACTERS_PER_WORD - 1) / CHARACTERS_PER_WORD;
}

/* Characters are numbered from the left of the first word. */
static inline unsigned bcd_shift(size_t index)
{
    return 30 - 6 * (index % CHARACTERS_PER_WORD);
}

static inline uint8_t bcd_get(const Word *words, size_t index)
{
    return (words[index / CHARACTERS_PER_WORD] >> bcd_shift(index)) & 077;
}

static inline Word bcd_replace(Word word, size_t index, unsigned code)
{
    return (word & ~((Word)077 << bcd_shift(index))) | (Word)code << bcd_shift(index);
}

/* Up to six characters, left-justified and padded with blanks. */
Word bcd_pack(const char *text, size_t length);
Word bcd_from_name(const char *name);
/* A name of more than six characters becomes its first two, a point, and three that stand for the
 * whole of it. */
Word bcd_from_long_name(const char *name);
/* Writes the word's characters without trailing blanks, and returns `name`. */
char *bcd_to_name(Word word, char name[NAME_SIZE]);
/* For use as an argument: the text lasts to the end of the enclosing block. */
#define NAME_OF(word) bcd_to_name(word, (char[NAME_SIZE]){0})

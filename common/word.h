/* The 36-bit word and its fields. IBM numbers the bits S, 1..35 from the left; here S is bit 35 of
 * a host integer, and the bits above it are always zero. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef uint64_t Word;
typedef unsigned Address;
typedef unsigned __int128 Wide;

/* Two words at rising addresses: a double's high and low parts, or a complex number. */
typedef struct {
    Word high, low;
} WordPair;

#define WORD_MASK ((Word)0777777777777)
#define SIGN_BIT ((Word)0400000000000)
#define MAGNITUDE_MASK ((Word)0377777777777)

enum {
    CORE_SIZE = 0100000,
    ADDRESS_MASK = 077777,
    TAG_SHIFT = 15,
    DECREMENT_SHIFT = 18,
    PREFIX_SHIFT = 33,
};

static inline unsigned word_prefix(Word word)
{
    return (word >> PREFIX_SHIFT) & 7;
}

static inline Address word_decrement(Word word)
{
    return (word >> DECREMENT_SHIFT) & ADDRESS_MASK;
}

static inline unsigned word_tag(Word word)
{
    return (word >> TAG_SHIFT) & 7;
}

static inline Address word_address(Word word)
{
    return word & ADDRESS_MASK;
}

/* The fields stand in their order in the word. Negative ones are complemented, as MAP does. */
static inline Word word_make(unsigned prefix, int64_t decrement, unsigned tag, int64_t address)
{
    return (Word)prefix << PREFIX_SHIFT | ((Word)decrement & ADDRESS_MASK) << DECREMENT_SHIFT |
           (Word)tag << TAG_SHIFT | ((Word)address & ADDRESS_MASK);
}

static inline Word word_with_address(Word word, Address address)
{
    return (word & ~(Word)ADDRESS_MASK) | (address & ADDRESS_MASK);
}

static inline Word word_with_decrement(Word word, Address decrement)
{
    return (word & ~word_make(0, ADDRESS_MASK, 0, 0)) | word_make(0, decrement, 0, 0);
}

static inline bool word_is_negative(Word word)
{
    return (word & SIGN_BIT) != 0;
}

static inline Word word_magnitude(Word word)
{
    return word & MAGNITUDE_MASK;
}

static inline int64_t word_to_integer(Word word)
{
    return word_is_negative(word) ? -(int64_t)word_magnitude(word) : (int64_t)word;
}

static inline Word word_from_integer(int64_t value)
{
    return value < 0 ? SIGN_BIT | word_magnitude(-(Word)value) : word_magnitude((Word)value);
}

/* The sum with end-around carry that ACL forms and checksums use. */
static inline Word word_add_logical(Word a, Word b)
{
    Word sum = a + b;
    return sum > WORD_MASK ? (sum + 1) & WORD_MASK : sum;
}

static inline Address address_complement(Address address)
{
    return -address & ADDRESS_MASK;
}

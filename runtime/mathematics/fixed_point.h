/* Fixed point, in which IBM's library gains eight bits over a real's fraction. A number is a host
 * integer of at most 35 bits and a sign, with as many binary places as the formula at hand says.
 * Products and quotients are cut toward zero. */
#pragma once

#include "runtime/mathematics/arithmetic.h"

#include <stdlib.h>

enum { FIXED_BITS = 35, GUARD_BITS = FIXED_BITS - FRACTION_BITS };

/* A product's high word and the magnitude of its low one, or a quotient and its remainder. */
typedef struct {
    int64_t value;
    Word rest;
} FixedResult;

static inline int64_t negated_if(bool is_negative, Word magnitude)
{
    return is_negative ? -(int64_t)magnitude : (int64_t)magnitude;
}

static inline Wide wide_shift_right(Wide number, int count)
{
    return count < 128 ? number >> count : 0;
}

/* The product loses `places` binary places, and the next 35 are its rest. */
static inline FixedResult fixed_product(int64_t a, int64_t b, int places)
{
    Wide product = (Wide)(Word)llabs(a) * (Word)llabs(b);
    return (FixedResult){negated_if((a ^ b) < 0, (Word)wide_shift_right(product, places)),
                         word_magnitude((Word)wide_shift_right(product << FIXED_BITS, places))};
}

static inline int64_t fixed_multiply(int64_t a, int64_t b)
{
    return fixed_product(a, b, FIXED_BITS).value;
}

/* A dividend is two words long. The library never troubles to clear the low one, so `tail`, which
 * is whatever the step before left over, can raise the quotient's last bit. */
static inline FixedResult fixed_divide(int64_t a, Word tail, int64_t b)
{
    Wide dividend = (Wide)(Word)llabs(a) << FIXED_BITS | tail;
    Word divisor = llabs(b) | (b == 0), quotient = (Word)(dividend / divisor);
    return (FixedResult){negated_if((a ^ b) < 0, word_magnitude(quotient)),
                         (Word)dividend - quotient * divisor};
}

/* One level, a / (x + b + ...), of a continued fraction. */
typedef struct {
    int64_t a, b;
} FixedLevel;

/* The levels are listed from the innermost. */
static inline int64_t continued_fraction(const FixedLevel *levels, size_t count, FixedResult x)
{
    FixedResult inner = {0, x.rest};
    for (size_t i = 0; i < count; i++)
        inner = fixed_divide(levels[i].a, inner.rest, x.value + levels[i].b + inner.value);
    return inner.value;
}

/* The first 35 bits of a fraction, which may run on into a low word. */
static inline int64_t fixed_fraction(WordPair x)
{
    Unpacked parts = float_unpack(accumulator_from_word(x.high), x.low);
    return negated_if(parts.sign, parts.fraction >> (2 * FRACTION_BITS - FIXED_BITS));
}

/* The number must be small enough to have that many places. */
static inline FixedResult fixed_from_pair(WordPair x, int places)
{
    return fixed_product(fixed_fraction(x), 1, FIXED_BITS - places - real_exponent(x.high));
}

/* A number of at most 27 bits, left as it is and so perhaps not normal. */
static inline Word real_from_short_fixed(int64_t x, int places)
{
    return word_from_integer(x) | (Word)(CHARACTERISTIC_BIAS + FRACTION_BITS - places)
                                      << FRACTION_BITS;
}

/* A magnitude of at most 54 bits, exactly. */
static inline WordPair pair_from_fixed(Word x, int places)
{
    return float_result_pair(
        float_pack_normalized((Unpacked){0, CHARACTERISTIC_BIAS + 2 * FRACTION_BITS - places, x}));
}

static inline Word rounded_from_fixed(Runtime *runtime, int64_t x, int places)
{
    return real_round(runtime, pair_from_fixed(llabs(x), places));
}

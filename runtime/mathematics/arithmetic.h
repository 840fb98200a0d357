/* The machine's floating point for the library's own use, with spills mended as the trap mends
 * them. A function's last bit depends on where it cuts and where it rounds, so each operation comes
 * in three kinds: the whole result as a pair, its high word alone, and that word rounded. */
#pragma once

#include "runtime/state.h"

#define REAL_HALF ((Word)0200400000000)
#define REAL_ONE ((Word)0201400000000)
#define REAL_TWO ((Word)0202400000000)
#define REAL_GREATEST MAGNITUDE_MASK

static inline Word real_negate(Word x)
{
    return x ^ SIGN_BIT;
}

static inline Word real_with_sign(Word x, Word sign)
{
    return word_magnitude(x) | (sign & SIGN_BIT);
}

static inline bool real_is_zero(Word x)
{
    return word_magnitude(x) == 0;
}

/* Normal numbers stand in the same order as the integers that their words are. */
static inline bool real_exceeds(Word a, Word b)
{
    return word_to_integer(a) > word_to_integer(b);
}

/* The e for which the magnitude lies between 2^(e-1) and 2^e. */
static inline int real_exponent(Word x)
{
    return float_characteristic(x) - CHARACTERISTIC_BIAS;
}

/* A positive x times 2^n. A result that is too small comes out negative. */
static inline Word real_scale(Word x, int64_t n)
{
    return word_from_integer(word_to_integer(x) + n * (1 << FRACTION_BITS));
}

/* A term that underflows inside a function is only too small to matter, and draws no warning. */
ALWAYS_INLINE WordPair settle(Runtime *runtime, FloatResult result)
{
    if (UNLIKELY(result.exceptions)) {
        if (result.exceptions & (SPILL_OVERFLOW | DIVIDE_CHECK))
            return settle_result(runtime, result);
        result.ac.magnitude = result.exceptions & SPILL_AC ? 0 : result.ac.magnitude;
        result.mq &= result.exceptions & SPILL_MQ ? SIGN_BIT : WORD_MASK;
    }
    return float_result_pair(result);
}

ALWAYS_INLINE WordPair whole_sum(Runtime *runtime, Word a, Word b)
{
    return settle(runtime, float_add(accumulator_from_word(a), b, NORMALIZED));
}

ALWAYS_INLINE WordPair whole_product(Runtime *runtime, Word a, Word b)
{
    return settle(runtime, float_multiply(a, b, NORMALIZED));
}

/* The low word is the remainder. */
ALWAYS_INLINE WordPair whole_quotient(Runtime *runtime, Word a, Word b)
{
    WordPair registers = settle(runtime, float_divide(accumulator_from_word(a), b));
    return (WordPair){registers.low, registers.high};
}

static inline Word real_add(Runtime *runtime, Word a, Word b)
{
    return whole_sum(runtime, a, b).high;
}

static inline Word real_subtract(Runtime *runtime, Word a, Word b)
{
    return real_add(runtime, a, real_negate(b));
}

static inline Word real_multiply(Runtime *runtime, Word a, Word b)
{
    return whole_product(runtime, a, b).high;
}

static inline Word real_divide(Runtime *runtime, Word a, Word b)
{
    return whole_quotient(runtime, a, b).high;
}

static inline Word real_round(Runtime *runtime, WordPair x)
{
    return settle(runtime, float_round(accumulator_from_word(x.high), x.low)).high;
}

static inline Word rounded_sum(Runtime *runtime, Word a, Word b)
{
    return real_round(runtime, whole_sum(runtime, a, b));
}

static inline Word rounded_product(Runtime *runtime, Word a, Word b)
{
    return real_round(runtime, whole_product(runtime, a, b));
}

/* Rounded by the remainder's leading bit, which is not quite the quotient's next one. */
static inline Word rounded_quotient(Runtime *runtime, Word a, Word b)
{
    return real_round(runtime, whole_quotient(runtime, a, b));
}

static inline WordPair pair_with_sign(WordPair x, Word sign)
{
    return (WordPair){real_with_sign(x.high, sign), real_with_sign(x.low, sign)};
}

static inline WordPair pair_negate(WordPair x)
{
    return pair_with_sign(x, real_negate(x.high));
}

/* pairs.c: double precision, as a 7090 makes it of single-precision steps. The runtime is
 * needed only if a step can overflow or divide by zero. */
WordPair pair_add(Runtime *runtime, WordPair a, WordPair b);
WordPair pair_multiply(Runtime *runtime, WordPair a, WordPair b);
WordPair pair_divide(Runtime *runtime, WordPair a, WordPair b);

/* The machine's floating point, to the bit. The interpreter, the runtime and the compilers all
 * compute with these routines. The single-precision ones are in line, being the interpreter's
 * hottest code.
 *
 * A number is a sign, a characteristic in excess 128 and a 27-bit fraction. Nothing rounds: each
 * operation leaves the next 27 bits of its result in the MQ, with a characteristic 27 less. */
#pragma once

#include "common/support.h"
#include "common/word.h"

enum { FRACTION_BITS = 27, CHARACTERISTIC_BIAS = 128, CHARACTERISTIC_MASK = 0377 };

#define FRACTION_MASK ((Word)0777777777)
#define P_BIT ((Word)1 << 35)
#define Q_BIT ((Word)1 << 36)
#define ACCUMULATOR_MASK (Q_BIT | P_BIT | MAGNITUDE_MASK)

/* The AC has two overflow bits, Q and P, where a word has its sign. */
typedef struct {
    Word magnitude;
    Word sign; /* SIGN_BIT or 0 */
} Accumulator;

ALWAYS_INLINE Accumulator accumulator_from_word(Word word)
{
    return (Accumulator){word_magnitude(word), word & SIGN_BIT};
}

ALWAYS_INLINE Word accumulator_word(Accumulator ac)
{
    return ac.sign | word_magnitude(ac.magnitude);
}

/* All but the last are the bits that a floating-point trap puts in the decrement of location 0. */
enum {
    SPILL_MQ = 001,
    SPILL_AC = 002,
    SPILL_OVERFLOW = 004, /* else underflow */
    SPILL_IN_DIVISION = 010,
    SPILL_ODD_ADDRESS = 040,
    DIVIDE_CHECK = 0100,
};

typedef struct {
    Accumulator ac;
    Word mq;
    unsigned exceptions;
} FloatResult;

typedef enum { UNNORMALIZED, NORMALIZED } Normalization;

/* A number taken apart, its fraction widened to 54 bits. */
typedef struct {
    Word sign;
    int characteristic;
    Word fraction;
} Unpacked;

#define LEADING_FRACTION_BIT ((Word)1 << (2 * FRACTION_BITS - 1))

ALWAYS_INLINE int float_characteristic(Word word)
{
    return (int)(word >> FRACTION_BITS) & CHARACTERISTIC_MASK;
}

/* Q and P count as part of the AC's characteristic. */
ALWAYS_INLINE Unpacked float_unpack(Accumulator high, Word low)
{
    return (Unpacked){high.sign, (int)(high.magnitude >> FRACTION_BITS),
                      (high.magnitude & FRACTION_MASK) << FRACTION_BITS | (low & FRACTION_MASK)};
}

ALWAYS_INLINE unsigned float_spill(int characteristic, unsigned where)
{
    return characteristic < 0                     ? where
           : characteristic > CHARACTERISTIC_MASK ? where | SPILL_OVERFLOW
                                                  : 0;
}

/* A characteristic out of range runs into P and Q in the AC, and wraps round in the MQ. */
ALWAYS_INLINE FloatResult float_pack_apart(Unpacked x, Word mq_sign, int mq_characteristic)
{
    FloatResult result = {
        .ac = {(Word)(x.characteristic & 01777) << FRACTION_BITS | x.fraction >> FRACTION_BITS,
               x.sign},
        .mq = mq_sign | (Word)(mq_characteristic & CHARACTERISTIC_MASK) << FRACTION_BITS |
              (x.fraction & FRACTION_MASK),
    };
    if (UNLIKELY((x.characteristic | mq_characteristic) & ~CHARACTERISTIC_MASK))
        result.exceptions =
            float_spill(x.characteristic, SPILL_AC) | float_spill(mq_characteristic, SPILL_MQ);
    return result;
}

/* The MQ gets a characteristic 27 below the AC's even when its fraction is zero, so it can
 * underflow alone. */
ALWAYS_INLINE FloatResult float_pack(Unpacked x)
{
    return float_pack_apart(x, x.sign, x.characteristic - FRACTION_BITS);
}

ALWAYS_INLINE FloatResult float_zero(Word sign)
{
    return (FloatResult){.ac.sign = sign, .mq = sign};
}

ALWAYS_INLINE FloatResult float_pack_normalized(Unpacked x)
{
    if (x.fraction == 0)
        return float_zero(x.sign);
    int shift = __builtin_clzll(x.fraction) - __builtin_clzll(LEADING_FRACTION_BIT);
    return float_pack((Unpacked){x.sign, x.characteristic - shift, x.fraction << shift});
}

/* Bits shifted beyond the 54th are lost before the addition. A sum of zero takes the sign of the
 * operand with the lower characteristic, or the AC's if they are equal. */
ALWAYS_INLINE FloatResult float_add_unpacked(Unpacked ac, Unpacked operand, Normalization mode)
{
    Unpacked lesser = ac, sum = operand;
    if (ac.characteristic > operand.characteristic) {
        /* The AC moves to the storage register, where P falls on the sign and Q is lost. */
        lesser = operand;
        sum = (Unpacked){ac.sign | ((Word)ac.characteristic << FRACTION_BITS & P_BIT),
                         ac.characteristic & CHARACTERISTIC_MASK, ac.fraction};
    }
    unsigned shift = sum.characteristic - lesser.characteristic;
    Word aligned = lesser.fraction >> MINIMUM(shift, 63);
    if (lesser.sign == sum.sign) {
        sum.fraction += aligned;
        int carry = (int)(sum.fraction >> 2 * FRACTION_BITS);
        sum.fraction >>= carry;
        sum.characteristic += carry;
    } else if (aligned >= sum.fraction) {
        sum.fraction = aligned - sum.fraction;
        sum.sign = lesser.sign;
    } else {
        sum.fraction -= aligned;
    }
    return mode == NORMALIZED ? float_pack_normalized(sum) : float_pack(sum);
}

ALWAYS_INLINE FloatResult float_add(Accumulator ac, Word operand, Normalization mode)
{
    return float_add_unpacked(float_unpack(ac, 0), float_unpack(accumulator_from_word(operand), 0),
                              mode);
}

/* A product is normalized by one place at most, which is enough if its factors were normal. */
ALWAYS_INLINE FloatResult float_pack_product(Unpacked product, Normalization mode)
{
    if (mode == UNNORMALIZED)
        return float_pack(product);
    int shift = !(product.fraction & LEADING_FRACTION_BIT);
    product.fraction <<= shift;
    product.characteristic -= shift;
    if (product.fraction > FRACTION_MASK)
        return float_pack(product);
    return (FloatResult){.ac.sign = product.sign, .mq = product.sign | product.fraction};
}

ALWAYS_INLINE FloatResult float_multiply(Word mq, Word operand, Normalization mode)
{
    Word sign = (mq ^ operand) & SIGN_BIT;
    if (word_magnitude(operand) == 0)
        return float_zero(sign);
    int characteristic =
        float_characteristic(mq) + float_characteristic(operand) - CHARACTERISTIC_BIAS;
    Word fraction = (mq & FRACTION_MASK) * (operand & FRACTION_MASK);
    return float_pack_product((Unpacked){sign, characteristic, fraction}, mode);
}

/* The quotient is left in the MQ and the remainder in the AC. */
ALWAYS_INLINE FloatResult float_divide(Accumulator ac, Word operand)
{
    Word sign = (ac.sign ^ operand) & SIGN_BIT;
    Word dividend = ac.magnitude & FRACTION_MASK, divisor = operand & FRACTION_MASK;
    if (dividend >= 2 * divisor)
        return (FloatResult){ac, sign, DIVIDE_CHECK};
    if (dividend == 0)
        return (FloatResult){.mq = sign};
    int halved = dividend >= divisor;
    int characteristic = float_characteristic(ac.magnitude) + halved;
    dividend <<= FRACTION_BITS - halved;
    Unpacked both = {ac.sign, characteristic - FRACTION_BITS,
                     dividend % divisor << FRACTION_BITS | dividend / divisor};
    FloatResult result = float_pack_apart(
        both, sign, characteristic - float_characteristic(operand) + CHARACTERISTIC_BIAS);
    if (result.exceptions)
        result.exceptions |= SPILL_IN_DIVISION;
    return result;
}

FloatResult float_round(Accumulator ac, Word mq);

/* The 7094's double precision. It works through the sense indicators, and leaves a part of its
 * working in them. */
FloatResult double_add(Accumulator ac, Word mq, WordPair operand, Normalization mode,
                       Word *indicators);
FloatResult double_multiply(Accumulator ac, Word mq, WordPair operand, Normalization mode,
                            Word *indicators);
FloatResult double_divide(Accumulator ac, Word mq, WordPair operand, Word *indicators);

static inline WordPair float_result_pair(FloatResult result)
{
    return (WordPair){accumulator_word(result.ac), result.mq};
}

/* Exact: all 35 bits fit in a pair. The high word alone is the truncated single. */
WordPair float_from_integer(Word integer);

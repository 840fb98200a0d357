/* The floating-point operations that are too rare to be worth compiling in line. */
#include "common/floating.h"

#define LEADING_WORD_BIT (LEADING_FRACTION_BIT >> FRACTION_BITS)

static Word high_part(Word fraction)
{
    return fraction >> FRACTION_BITS;
}

static Word low_part(Word fraction)
{
    return fraction & FRACTION_MASK;
}

static Unpacked unpack_pair(WordPair pair)
{
    return float_unpack(accumulator_from_word(pair.high), pair.low);
}

static Word word_like(Unpacked x, Word fraction)
{
    return x.sign | (Word)(x.characteristic & CHARACTERISTIC_MASK) << FRACTION_BITS | fraction;
}

FloatResult float_round(Accumulator ac, Word mq)
{
    FloatResult result = {.ac = ac, .mq = mq};
    if (!(mq & LEADING_WORD_BIT))
        return result;
    result.ac.magnitude = (ac.magnitude + 1) & ACCUMULATOR_MASK;
    if (low_part(result.ac.magnitude) == 0) {
        /* The carry has raised the characteristic by itself. It is no overflow if P or Q was on. */
        result.ac.magnitude |= LEADING_WORD_BIT;
        if (ac.magnitude == MAGNITUDE_MASK)
            result.exceptions = SPILL_OVERFLOW | SPILL_AC;
    }
    return result;
}

/* The indicators get the greater operand's high word, unless the lesser is too small to matter. */
FloatResult double_add(Accumulator ac, Word mq, WordPair operand, Normalization mode,
                       Word *indicators)
{
    Unpacked a = float_unpack(ac, mq), b = unpack_pair(operand);
    int excess = a.characteristic - b.characteristic;
    if (excess <= 0) {
        bool is_negligible = -excess > 077 && b.fraction & LEADING_FRACTION_BIT;
        *indicators = word_like(b, is_negligible ? low_part(mq) : high_part(b.fraction));
    } else if (excess <= 0100 || !(a.fraction & LEADING_FRACTION_BIT)) {
        *indicators = accumulator_word(ac);
    }
    return float_add_unpacked(a, b, mode);
}

/* Of the four partial products the least is never formed, and the middle two are cut to 27 bits. */
FloatResult double_multiply(Accumulator ac, Word mq, WordPair operand, Normalization mode,
                            Word *indicators)
{
    Unpacked a = float_unpack(ac, mq), b = unpack_pair(operand);
    Word a_high = high_part(a.fraction), b_high = high_part(b.fraction);
    *indicators = operand.high;
    if ((!a.characteristic && !a.fraction) || (!b.characteristic && !b.fraction) ||
        (!a_high && !b_high))
        return float_zero(a.sign ^ b.sign);
    Word cross = high_part(low_part(a.fraction) * b_high);
    if (a.fraction)
        *indicators = cross;
    else if (mode == UNNORMALIZED)
        *indicators = word_like(b, 0);
    Unpacked product = {
        a.sign ^ b.sign,
        (a.characteristic & CHARACTERISTIC_MASK) + b.characteristic - CHARACTERISTIC_BIAS,
        a_high * b_high + high_part(a_high * low_part(b.fraction)) + cross,
    };
    return float_pack_product(product, mode);
}

/* (A + B) / (C + D) is taken as Q + (R - Q * D) / C, where Q and R are the quotient and remainder
 * of (A + B) / C. */
FloatResult double_divide(Accumulator ac, Word mq, WordPair operand, Word *indicators)
{
    Unpacked a = float_unpack(ac, mq), b = unpack_pair(operand);
    Word divisor = high_part(b.fraction);
    Unpacked quotient = {.sign = a.sign ^ b.sign};
    if (high_part(a.fraction) >= 2 * divisor) {
        *indicators = 0;
        return (FloatResult){ac, mq, DIVIDE_CHECK};
    }
    if (high_part(a.fraction) == 0) {
        *indicators = quotient.sign;
        return float_zero(quotient.sign);
    }
    int halved = high_part(a.fraction) >= divisor;
    Word first = (a.fraction >> halved) / divisor;
    quotient.characteristic =
        (a.characteristic & CHARACTERISTIC_MASK) + halved - b.characteristic + CHARACTERISTIC_BIAS;
    *indicators = word_like(quotient, first);

    Word remainder = (a.fraction >> halved) % divisor;
    Word excess = high_part(first * low_part(b.fraction));
    bool is_too_great = excess > remainder;
    Word error = is_too_great ? excess - remainder : remainder - excess;
    if (error << FRACTION_BITS >= 2 * b.fraction) {
        Word sign = is_too_great ? a.sign ^ SIGN_BIT : a.sign;
        return (FloatResult){{error, sign}, sign, DIVIDE_CHECK};
    }
    Word second = (error << FRACTION_BITS) / divisor;
    if (error << FRACTION_BITS >= b.fraction)
        second &= ~(Word)1;
    quotient.fraction = (first << FRACTION_BITS) + (is_too_great ? -second : second);
    quotient.fraction &= 2 * LEADING_FRACTION_BIT - 1;
    return float_pack_normalized(quotient);
}

WordPair float_from_integer(Word integer)
{
    Unpacked x = {integer & SIGN_BIT, CHARACTERISTIC_BIAS + 2 * FRACTION_BITS,
                  word_magnitude(integer)};
    return float_result_pair(float_pack_normalized(x));
}

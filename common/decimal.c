/* The conversion is exact: the digits are scaled as a long integer, and rounded once. */
#include "common/decimal.h"

#include "common/floating.h"

enum { EXPONENT_LIMIT = 100, LIMB_BITS = 32, LIMB_LIMIT = 20, DIGITS_PER_LIMB = 9 };

typedef struct {
    uint32_t limbs[LIMB_LIMIT]; /* the least first */
    int count;
} LongInteger;

void decimal_append(Decimal *number, unsigned digit, bool follows_point)
{
    if (number->digit_count == DECIMAL_DIGIT_LIMIT) {
        number->exponent += !follows_point;
        return;
    }
    number->digits = number->digits * 10 + digit;
    number->digit_count += number->digits != 0;
    number->exponent -= follows_point;
}

static void multiply(LongInteger *number, uint32_t factor)
{
    uint64_t carry = 0;
    for (int i = 0; i < number->count; i++, carry >>= LIMB_BITS) {
        carry += (uint64_t)number->limbs[i] * factor;
        number->limbs[i] = (uint32_t)carry;
    }
    if (carry)
        number->limbs[number->count++] = (uint32_t)carry;
}

static void divide(LongInteger *number, uint32_t divisor)
{
    uint64_t remainder = 0;
    for (int i = number->count - 1; i >= 0; i--) {
        uint64_t part = remainder << LIMB_BITS | number->limbs[i];
        number->limbs[i] = (uint32_t)(part / divisor);
        remainder = part % divisor;
    }
    number->count -= number->limbs[number->count - 1] == 0;
}

static void scale(LongInteger *number, int exponent)
{
    static const uint32_t powers[] = {1,      10,      100,      1000,      10000,
                                      100000, 1000000, 10000000, 100000000, 1000000000};
    for (int left = exponent; left > 0; left -= DIGITS_PER_LIMB)
        multiply(number, powers[MINIMUM(left, DIGITS_PER_LIMB)]);
    for (int left = -exponent; left > 0; left -= DIGITS_PER_LIMB)
        divide(number, powers[MINIMUM(left, DIGITS_PER_LIMB)]);
}

Binary decimal_to_binary(Decimal number, int bits)
{
    enum { KEPT_LIMBS = 3 };
    /* Each division eats up to a limb, so as many limbs go after the binary point. */
    int point = KEPT_LIMBS + (number.exponent < 0 ? -number.exponent / DIGITS_PER_LIMB + 1 : 0);
    LongInteger scaled = {.count = point};
    for (Wide rest = number.digits; rest; rest >>= LIMB_BITS)
        scaled.limbs[scaled.count++] = (uint32_t)rest;
    scale(&scaled, number.exponent);

    Wide top = 0;
    for (int i = 1; i <= KEPT_LIMBS; i++)
        top = top << LIMB_BITS | scaled.limbs[scaled.count - i];
    int excess = KEPT_LIMBS * LIMB_BITS - __builtin_clz(scaled.limbs[scaled.count - 1]) - bits;
    Word fraction = (Word)(((top >> (excess - 1)) + 1) >> 1);
    int carry = (int)(fraction >> bits);
    return (Binary){fraction >> carry,
                    (scaled.count - KEPT_LIMBS - point) * LIMB_BITS + excess + carry};
}

static Converted too_great(Precision precision)
{
    Unpacked greatest = {.characteristic = CHARACTERISTIC_MASK, 2 * LEADING_FRACTION_BIT - 1};
    WordPair value = float_result_pair(float_pack(greatest));
    return (Converted){{value.high, precision == DOUBLE_PRECISION ? value.low : 0}, TOO_GREAT};
}

Converted binary_to_float(Binary number, Precision precision)
{
    Unpacked x = {.characteristic = number.exponent + (int)precision + CHARACTERISTIC_BIAS,
                  .fraction = number.fraction << (DOUBLE_PRECISION - precision)};
    if (x.characteristic > CHARACTERISTIC_MASK)
        return too_great(precision);
    if (x.characteristic < 0)
        return (Converted){.range = TOO_SMALL};
    FloatResult result = float_pack(x);
    bool has_low_word = precision == DOUBLE_PRECISION && !result.exceptions;
    return (Converted){{accumulator_word(result.ac), has_low_word ? result.mq : 0}, IN_RANGE};
}

Converted decimal_to_float(Decimal number, Precision precision)
{
    if (number.digits == 0)
        return (Converted){.range = IN_RANGE};
    if (number.exponent > EXPONENT_LIMIT)
        return too_great(precision);
    if (number.exponent < -EXPONENT_LIMIT)
        return (Converted){.range = TOO_SMALL};
    return binary_to_float(decimal_to_binary(number, (int)precision), precision);
}

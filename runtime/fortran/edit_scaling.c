/* Bringing a number to the range whose digits are printed. IBM's library does this in the machine's
 * truncating arithmetic, with rounded powers of ten, and its errors show in the last digit; so the
 * same steps are taken here. Characteristics are carried apart, so that no step can spill. */
#include "runtime/fortran/edit.h"

#include "common/floating.h"

static Binary power_of_ten(PowersOfTen *powers, int e, Precision precision)
{
    e = MAXIMUM(MINIMUM(e, POWER_LIMIT), -POWER_LIMIT);
    Binary *power =
        (precision == SINGLE_PRECISION ? powers->single : powers->twofold) + POWER_LIMIT + e;
    if (power->fraction == 0)
        *power = decimal_to_binary((Decimal){.digits = 1, .exponent = e}, (int)precision);
    return *power;
}

/* The magnitude, with a fraction of just `precision` bits. */
static Binary normalize(WordPair value, Precision precision)
{
    Unpacked x = float_unpack(accumulator_from_word(value.high), value.low);
    int shift = __builtin_clzll(x.fraction) - __builtin_clzll(LEADING_FRACTION_BIT);
    return (Binary){x.fraction << shift >> (DOUBLE_PRECISION - precision),
                    x.characteristic - shift - CHARACTERISTIC_BIAS - (int)precision};
}

static bool is_less(Binary a, Binary b)
{
    return a.exponent != b.exponent ? a.exponent < b.exponent : a.fraction < b.fraction;
}

int decimal_exponent(WordPair value, Precision precision, PowersOfTen *powers)
{
    Binary x = normalize(value, precision);
    int e = (x.exponent + (int)precision) * 3 / 10 - 2;
    while (!is_less(x, power_of_ten(powers, e, precision)))
        e++;
    return e;
}

static Wide shifted(Wide number, int left)
{
    if (left <= -128 || left >= 128)
        return 0;
    return left < 0 ? number >> -left : number << left;
}

static Fixed fix(Binary x, int places)
{
    Wide fraction = shifted(x.fraction, x.exponent + places) & (((Wide)1 << places) - 1);
    return (Fixed){shifted(x.fraction, x.exponent), fraction << (FIXED_PLACES - places)};
}

static Binary cut(Binary x, int bits)
{
    int excess = 64 - __builtin_clzll(x.fraction) - bits;
    return excess > 0 ? (Binary){x.fraction >> excess, x.exponent + excess} : x;
}

static Binary product_of(Binary a, Binary b)
{
    return (Binary){a.fraction * b.fraction, a.exponent + b.exponent};
}

static Binary quotient_of(Binary a, Binary b, Word *remainder)
{
    int shift = a.fraction >= b.fraction ? FRACTION_BITS - 1 : FRACTION_BITS;
    *remainder = (a.fraction << shift) % b.fraction;
    return (Binary){(a.fraction << shift) / b.fraction, a.exponent - b.exponent - shift};
}

/* Below 1 the library takes the MQ for the rest of the fraction. After a multiplication that is
 * right, but after a division it is the remainder. */
Fixed scale_single(Word value, int e, PowersOfTen *powers)
{
    Binary x = normalize((WordPair){.high = value}, SINGLE_PRECISION);
    Binary power = power_of_ten(powers, e < 0 ? -e : e, SINGLE_PRECISION);
    Word remainder = 0;
    Binary y = e < 0 ? product_of(x, power) : quotient_of(x, power, &remainder);
    if (fix(y, 0).whole > 0)
        return fix(cut(y, FRACTION_BITS), FIXED_PLACES);
    Fixed fixed = fix(y, e < 0 ? FIXED_PLACES : FRACTION_BITS);
    fixed.fraction += (Wide)remainder << (FIXED_PLACES - 2 * FRACTION_BITS);
    return fixed;
}

Fixed scale_for_f(Word value, int e, int places, PowersOfTen *powers)
{
    Binary x = normalize((WordPair){.high = value}, SINGLE_PRECISION);
    Binary power = power_of_ten(powers, e < 0 ? -e : e, SINGLE_PRECISION);
    Word remainder;
    return fix(e < 0 ? quotient_of(x, power, &remainder) : cut(product_of(x, power), FRACTION_BITS),
               places);
}

static WordPair pair_near_one(Binary x)
{
    return float_result_pair(float_pack((Unpacked){0, CHARACTERISTIC_BIAS, x.fraction}));
}

static WordPair add(Word a, Word b)
{
    return float_result_pair(float_add(accumulator_from_word(a), b, NORMALIZED));
}

static WordPair multiply(Word a, Word b)
{
    return float_result_pair(float_multiply(a, b, NORMALIZED));
}

/* The remainder is the high word and the quotient the low one. */
static WordPair divide(Word a, Word b)
{
    return float_result_pair(float_divide(accumulator_from_word(a), b));
}

static WordPair multiply_pairs(WordPair x, WordPair p)
{
    WordPair highs = multiply(x.high, p.high);
    Word cross = add(multiply(p.low, x.high).high, multiply(x.low, p.high).high).high;
    return add(add(cross, highs.low).high, highs.high);
}

static WordPair divide_pairs(WordPair x, WordPair p)
{
    WordPair first = divide(x.high, p.high);
    Word excess = multiply(first.low, p.low).high;
    Word rest = add(add(first.high, x.low).high, excess ^ SIGN_BIT).high;
    return add(divide(rest, p.high).low, first.low);
}

Fixed scale_double(WordPair value, int e, PowersOfTen *powers)
{
    Binary x = normalize(value, DOUBLE_PRECISION);
    Binary power = power_of_ten(powers, e < 0 ? -e : e, DOUBLE_PRECISION);
    WordPair near_one =
        (e < 0 ? multiply_pairs : divide_pairs)(pair_near_one(x), pair_near_one(power));
    Binary y = normalize(near_one, DOUBLE_PRECISION);
    y.exponent +=
        e < 0 ? x.exponent + power.exponent + 2 * DOUBLE_PRECISION : x.exponent - power.exponent;
    return fix(y, DOUBLE_PRECISION);
}

/* Bringing a number to the range whose digits are printed. IBM's library does this in the machine's
 * truncating arithmetic, with rounded powers of ten, and its errors show in the last digit; so the
 * same steps are taken here. Characteristics are carried apart, so that no step can spill. */
#include "runtime/fortran/edit.h"

#include "runtime/mathematics/arithmetic.h"

#include <stdlib.h>

/* The library's tables end at 10^38, so a greater power is applied in two steps. Below 10^-30 a
 * double has no room for its low word. */
enum { GREATEST_POWER = 38, LEAST_DOUBLE_POWER = -30 };

static Binary power_of_ten(PowersOfTen *powers, int e, Precision precision)
{
    e = MAXIMUM(MINIMUM(e, POWER_LIMIT), -POWER_LIMIT);
    if (precision == DOUBLE_PRECISION && e < LEAST_DOUBLE_POWER) {
        Binary high = power_of_ten(powers, e, SINGLE_PRECISION);
        return (Binary){high.fraction << FRACTION_BITS, high.exponent - FRACTION_BITS};
    }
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

/* A number that the machine could not hold stands at the greatest that it could. */
static Fixed fix(Binary x, int places)
{
    if (x.exponent + 64 - __builtin_clzll(x.fraction | 1) >= CHARACTERISTIC_BIAS)
        x = normalize((WordPair){.high = REAL_GREATEST}, SINGLE_PRECISION);
    Wide fraction = shifted(x.fraction, x.exponent + places) & (((Wide)1 << places) - 1);
    return (Fixed){shifted(x.fraction, x.exponent), fraction << (FIXED_PLACES - places)};
}

/* A product with its low part, or a quotient with its remainder. */
typedef struct {
    Binary high, low;
} Scaled;

static Scaled divide_by_power(Binary x, int e, PowersOfTen *powers)
{
    Binary power = power_of_ten(powers, abs(e), SINGLE_PRECISION);
    if (e < 0) {
        Word product = x.fraction * power.fraction;
        int shift = product < LEADING_FRACTION_BIT, exponent = x.exponent + power.exponent - shift;
        product <<= shift;
        return (Scaled){{product >> FRACTION_BITS, exponent + FRACTION_BITS},
                        {product & FRACTION_MASK, exponent}};
    }
    int shift = x.fraction >= power.fraction ? FRACTION_BITS - 1 : FRACTION_BITS;
    Word dividend = x.fraction << shift;
    return (Scaled){{dividend / power.fraction, x.exponent - power.exponent - shift},
                    {dividend % power.fraction, x.exponent - shift}};
}

/* Places 28 to 35 of a number below 1. The library adds the MQ to what the AC has beyond place 27,
 * and takes the sum's leading bits whatever its characteristic. After a multiplication that is
 * right, but after a division the MQ holds the remainder. */
static Wide guard_bits(Scaled y)
{
    const int last_place = -DOUBLE_PRECISION;
    int exponent = MAXIMUM(y.low.exponent, last_place);
    Wide beyond = shifted(y.high.fraction, y.high.exponent - last_place) & FRACTION_MASK;
    Wide sum =
        shifted(beyond, last_place - exponent) + shifted(y.low.fraction, y.low.exponent - exponent);
    return sum >> (sum > FRACTION_MASK) >> (DOUBLE_PRECISION - SINGLE_PLACES);
}

Fixed scale_single(Word value, int e, PowersOfTen *powers)
{
    Binary x = normalize((WordPair){.high = value}, SINGLE_PRECISION);
    if (e == 0)
        return fix(x, FRACTION_BITS);
    if (abs(e) > GREATEST_POWER) {
        int step = e < 0 ? -GREATEST_POWER : GREATEST_POWER;
        x = divide_by_power(x, step, powers).high;
        e -= step;
    }
    Scaled y = divide_by_power(x, e, powers);
    Fixed fixed = fix(y.high, FRACTION_BITS);
    if (fixed.whole == 0)
        fixed.fraction |= guard_bits(y) << (FIXED_PLACES - SINGLE_PLACES);
    return fixed;
}

static WordPair pair_near_one(Binary x)
{
    return float_result_pair(float_pack((Unpacked){0, CHARACTERISTIC_BIAS, x.fraction}));
}

static Binary divide_pair_by_power(Binary x, int e, PowersOfTen *powers)
{
    Binary power = power_of_ten(powers, abs(e), DOUBLE_PRECISION);
    WordPair near_one =
        (e < 0 ? pair_multiply : pair_divide)(NULL, pair_near_one(x), pair_near_one(power));
    Binary y = normalize(near_one, DOUBLE_PRECISION);
    y.exponent +=
        e < 0 ? x.exponent + power.exponent + 2 * DOUBLE_PRECISION : x.exponent - power.exponent;
    return y;
}

Fixed scale_double(WordPair value, int e, int places, PowersOfTen *powers)
{
    Binary x = normalize(value, DOUBLE_PRECISION);
    if (abs(e) > GREATEST_POWER) {
        int step = e < 0 ? -GREATEST_POWER : GREATEST_POWER;
        x = divide_pair_by_power(x, step, powers);
        e -= step;
    }
    return fix(e == 0 ? x : divide_pair_by_power(x, e, powers), places);
}

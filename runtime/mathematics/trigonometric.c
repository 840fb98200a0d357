/* The circular functions and their inverses, in single precision. */
#include "runtime/mathematics/fixed_point.h"
#include "runtime/mathematics/functions.h"

#define PI ((Word)0202622077325)
#define HALF_PI ((Word)0201622077325)
#define QUARTER_PI ((Word)0311037552421) /* fixed, to 35 places */

typedef struct {
    unsigned octant;
    Word remainder; /* of the division by pi/4 */
    Word offset;    /* from the nearest multiple of pi/2 */
} Angle;

/* The magnitude must be below 2^25. `stray` is 36 more bits for its fraction. */
static Angle reduce_angle(Word x, Word stray)
{
    Wide fraction = (Wide)(x & FRACTION_MASK) << (FIXED_BITS + 1) | stray;
    Word angle = (Word)wide_shift_right(fraction, FRACTION_BITS + 1 - real_exponent(x));
    Word octant = angle / QUARTER_PI, remainder = angle % QUARTER_PI;
    return (Angle){octant % 8, remainder, octant % 2 ? QUARTER_PI - remainder : remainder};
}

/* Polynomials in the square of an angle up to pi/4, to 34 places, from the highest power. */
static const int64_t cosine_series[] = {0000001462217, -0000133004045LL, 0005252523632,
                                        -0077777777712LL, 0200000000000};
static const int64_t sine_series[] = {-0000014620331LL, 0001042030565, -0025252517757LL,
                                      0177777777713};

static Word even_polynomial(Runtime *runtime, const int64_t *coefficients, size_t count, int64_t x)
{
    int64_t square = fixed_multiply(x, x), sum = coefficients[0];
    for (size_t i = 1; i < count; i++)
        sum = fixed_multiply(sum, square) + coefficients[i];
    return rounded_from_fixed(runtime, sum, FIXED_BITS - 1);
}

/* The sine of x, moved away from zero by some octants. */
static Word shifted_sine(Runtime *runtime, Word x, unsigned octants)
{
    const Word stray = 03144000; /* the library's registers hold these bits of a coefficient */
    if (real_exponent(x) > 25)
        return instead(runtime, 0, "an angle is too great to have a sine");
    Angle angle = reduce_angle(x, stray);
    unsigned octant = (angle.octant + octants) % 8;
    Word sign = octant < 4 ? x : real_negate(x);
    int64_t offset = (int64_t)angle.offset;
    if (octant % 4 == 1 || octant % 4 == 2)
        return real_with_sign(
            even_polynomial(runtime, cosine_series, COUNT_OF(cosine_series), offset), sign);
    Word ratio = even_polynomial(runtime, sine_series, COUNT_OF(sine_series), offset);
    Word arc = real_exponent(x) <= 0 && octant == 0 ? x : pair_from_fixed(offset, FIXED_BITS).high;
    return real_with_sign(rounded_product(runtime, ratio, arc), sign);
}

Word real_sin(Runtime *runtime, Word x)
{
    return real_exponent(x) <= -13 ? x : shifted_sine(runtime, x, 0);
}

Word real_cos(Runtime *runtime, Word x)
{
    return shifted_sine(runtime, word_magnitude(x), 2);
}

/* x / tan(x) = 1 + (A x^2 - B) / (x^2 - C + D / x^2), up to pi/4. */
static Word arc_over_tangent(Runtime *runtime, Word x)
{
    static const Word a = 0204676213207, b = 0211471070244, /* 13.946, 313.11 */
        c = 0207641656051, d = 0212725524366;               /* 104.46, 939.33 */
    Word square = real_multiply(runtime, x, x);
    Word above = real_subtract(runtime, real_multiply(runtime, a, square), b);
    Word below =
        real_subtract(runtime, real_add(runtime, real_divide(runtime, d, square), square), c);
    return rounded_sum(runtime, real_divide(runtime, above, below), REAL_ONE);
}

/* An angle is too near a pole if its own last bit could change the result by a third. */
static Word tangent(Runtime *runtime, Word x, bool is_cotangent)
{
    enum { TAIL_BITS = 2 * FRACTION_BITS - FIXED_BITS };
    int exponent = real_exponent(x);
    if (exponent > 20)
        return instead(runtime, 0, "an angle is too great to have a tangent");
    Angle angle = reduce_angle(x, 0);
    unsigned octant = (angle.octant ^ is_cotangent) % 4;
    bool has_pole = octant == 1 || octant == 2;
    Word doubt = exponent < 0 ? 0 : (Word)1 << (exponent + GUARD_BITS + 1);
    if (has_pole && (exponent < 0 ? exponent <= -126 : angle.offset <= doubt))
        return instead(runtime, REAL_GREATEST, "an angle is too near a pole of its tangent");

    Word arc = x;
    if (exponent >= 0) {
        Word stray = (has_pole ? doubt : angle.remainder) >> (FIXED_BITS - TAIL_BITS);
        arc =
            real_with_sign(rounded_from_fixed(runtime, (int64_t)(angle.offset << TAIL_BITS | stray),
                                              2 * FRACTION_BITS),
                           octant < 2 ? x : real_negate(x));
    }
    Word ratio = exponent <= -14 ? REAL_ONE : arc_over_tangent(runtime, arc);
    return has_pole ? rounded_quotient(runtime, ratio, arc) : rounded_quotient(runtime, arc, ratio);
}

Word real_tan(Runtime *runtime, Word x)
{
    return tangent(runtime, x, false);
}

Word real_cotan(Runtime *runtime, Word x)
{
    return tangent(runtime, x, true);
}

/* atan(z) / z = A z^2 + B + a continued fraction in z^2, up to tan(pi/12). z has 34 places, and
 * the result 33. */
static int64_t arc_over_slope(int64_t z)
{
    static const int64_t a = -0004352472453LL, b = 0033326050225; /* -.01741496599, .4284081633 */
    static const FixedLevel levels[] = {
        {-0003701404617LL, 0130705255247}, /* -.242371744720, 1.38883479390 */
        {0022500447357, 0215407354215},    /* 1.16413294461, 2.21116520610 */
    };
    FixedResult square = fixed_product(z, z, FIXED_BITS);
    return fixed_multiply(square.value, a) + b +
           continued_fraction(levels, COUNT_OF(levels), square);
}

/* A slope t above 1 gives way to 1/t, and then one above tan(pi/12) to that of an angle pi/6 less,
 * which is root(3) - 4 / (t + root(3)). Slopes have 33 places, and angles 32. */
static Word reduced_arc_tangent(Runtime *runtime, Word x)
{
    static const int64_t one = 0100000000000, tan_15 = 0021114121365, root_3 = 0156663656413;
    static const int64_t bases[2][2] = {{0, 0020602510701}, {0062207732504, 0041405221603}};
    const int64_t stray = 3;
    int exponent = real_exponent(x);
    int64_t m = fixed_fraction((WordPair){.high = x}) | stray;
    bool is_steep = exponent > 0;
    int64_t t = is_steep ? fixed_divide(one, m, m).value >> exponent : m >> (2 - exponent);
    bool is_turned = t >= tan_15;
    int64_t z = 2 * t;
    if (is_turned) {
        FixedResult part = fixed_divide(one, tan_15, t + root_3);
        z = 2 * (root_3 - part.value);
        z += negated_if(z <= 0, part.rest >> (FIXED_BITS - 1));
    }
    int64_t ratio = arc_over_slope(z);
    if (!is_steep && !is_turned)
        return rounded_product(runtime, real_from_short_fixed(ratio >> 6, FRACTION_BITS), x);
    int64_t arc = fixed_multiply(ratio, z);
    return rounded_from_fixed(runtime, bases[is_steep][is_turned] + (is_steep ? -arc : arc), 32);
}

Word real_atan(Runtime *runtime, Word x)
{
    if (real_exponent(x) <= -14)
        return x;
    return real_with_sign(real_exponent(x) > FRACTION_BITS
                              ? HALF_PI
                              : reduced_arc_tangent(runtime, word_magnitude(x)),
                          x);
}

Word real_atan2(Runtime *runtime, Word y, Word x)
{
    const Word vertical = (Word)FRACTION_BITS << FRACTION_BITS; /* a slope of 2^27 */
    if (real_is_zero(x) && real_is_zero(y))
        return instead(runtime, 0, "the arc tangent of 0/0");
    if (real_is_zero(x) || word_magnitude(y) >= word_magnitude(x) + vertical)
        return real_with_sign(HALF_PI, y);
    Word arc = real_atan(runtime, real_divide(runtime, y, x));
    return word_is_negative(x) ? real_subtract(runtime, arc, real_with_sign(PI, arc)) : arc;
}

/* x + x P(x^2), up to 1/2. */
static Word small_arc_sine(Runtime *runtime, Word x)
{
    static const Word series[] = {0174533367164, 0173611074307, 0174564717277, 0175462767135,
                                  0176525253701};
    Word square = real_multiply(runtime, x, x), sum = 0;
    for (size_t i = 0; i < COUNT_OF(series); i++)
        sum = real_multiply(runtime, real_add(runtime, sum, series[i]), square);
    return real_add(runtime, real_multiply(runtime, sum, x), x);
}

/* 2 asin(root((1 - x) / 2)), from 1/2 to 1. */
static Word small_arc_cosine(Runtime *runtime, Word x)
{
    Word lack = real_add(runtime, real_negate(x), REAL_ONE);
    if (real_is_zero(lack))
        return lack;
    return real_scale(small_arc_sine(runtime, real_sqrt(runtime, real_scale(lack, -1))), 1);
}

static Word arc_of(Runtime *runtime, Word x, bool is_cosine)
{
    Word size = word_magnitude(x);
    if (size > REAL_ONE)
        return instead(runtime, 0, "a sine or cosine is beyond 1");
    bool has_cosine = size > REAL_HALF;
    Word arc = has_cosine ? small_arc_cosine(runtime, size) : small_arc_sine(runtime, size);
    if (has_cosine != is_cosine)
        arc = real_add(runtime, real_negate(arc), HALF_PI);
    if (!word_is_negative(x))
        return arc;
    return is_cosine ? real_add(runtime, real_negate(arc), PI) : real_negate(arc);
}

Word real_asin(Runtime *runtime, Word x)
{
    return arc_of(runtime, x, false);
}

Word real_acos(Runtime *runtime, Word x)
{
    return arc_of(runtime, x, true);
}

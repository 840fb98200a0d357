/* The square root, the exponential, logarithms and the remainder, in double precision. */
#include "runtime/mathematics/fixed_point.h"
#include "runtime/mathematics/functions.h"

static const WordPair greatest = {REAL_GREATEST, 0344777777777};

WordPair double_polynomial(Runtime *runtime, const WordPair *coefficients, size_t count, WordPair x)
{
    WordPair sum = coefficients[0];
    for (size_t i = 1; i < count; i++)
        sum = pair_add(runtime, pair_multiply(runtime, sum, x), coefficients[i]);
    return sum;
}

/* One more step of Newton's method doubles the bits of the single-precision root. */
WordPair double_sqrt(Runtime *runtime, WordPair x)
{
    if (real_is_zero(x.high))
        return x;
    expect_positive(runtime, x.high, "the square root");
    if (word_is_negative(x.high))
        x = pair_negate(x);
    Word root = approximate_root(runtime, x.high).high;
    WordPair first = whole_quotient(runtime, x.high, root);
    Word second = real_divide(runtime, real_add(runtime, first.low, x.low), root);
    WordPair sum = whole_sum(runtime, root, first.high);
    return whole_sum(runtime, real_scale(real_add(runtime, sum.low, second), -1),
                     real_scale(sum.high, -1));
}

/* A fraction of 54 places, as it stands and so perhaps not normal. */
static WordPair pair_from_fraction(Word sign, Word fraction)
{
    return float_result_pair(float_pack((Unpacked){sign, CHARACTERISTIC_BIAS, fraction}));
}

static Word fraction_of(WordPair x)
{
    return float_unpack(accumulator_from_word(x.high), x.low).fraction;
}

static Wide rounded_high_word(Wide product)
{
    return (product + ((Wide)1 << (FIXED_BITS - 1))) >> FIXED_BITS;
}

/* |x| log2(e) to 54 places, from factors of two 35-bit words each. */
static Word binary_exponent(WordPair x)
{
    const Wide log2_e_high = 0270524354512, log2_e_low = 0340577027357; /* to 69 places */
    Wide fraction = (Wide)fraction_of(x) << (2 * GUARD_BITS);
    Word high = (Word)(fraction >> FIXED_BITS), low = word_magnitude((Word)fraction);
    Wide product = high * log2_e_high + rounded_high_word(low * log2_e_high) +
                   rounded_high_word(high * log2_e_low);
    return (Word)wide_shift_right(product, 2 * GUARD_BITS - 1 - real_exponent(x.high));
}

/* e^x = 2^n 2^f, where f is between 0 and 1 and 2^f is a polynomial. */
WordPair double_exp(Runtime *runtime, WordPair x)
{
    static const WordPair series[] = {
        {0142532374743, 0107537467743}, {0145701221314, 0112343676276},
        {0151670457337, 0116044431210}, {0155542424727, 0122264337060},
        {0160777640427, 0125426625754}, {0164503021727, 0131237013176},
        {0167535417775, 0134747136776}, {0172473125333, 0137657134507},
        {0174706541065, 0141603405315}, {0176753767577, 0143701275247},
        {0200542710277, 0145575071765}, {0201400000000, 0146000000001},
    };
    const Word least = 0607545523741; /* -89.415986 */
    if (!real_exceeds(GREATEST_EXPONENT, x.high))
        return (WordPair){instead(runtime, greatest.high, "a function's value is too great"),
                          greatest.low};
    if (!real_exceeds(x.high, least))
        return (WordPair){0};
    Word power = binary_exponent(x);
    int64_t n = (int64_t)(power >> 2 * FRACTION_BITS);
    WordPair f = pair_from_fraction(x.high & SIGN_BIT, power % (2 * LEADING_FRACTION_BIT));
    if (word_is_negative(x.high)) {
        n = -n - 1;
        f.high = real_add(runtime, f.high, REAL_ONE);
    }
    WordPair y =
        double_polynomial(runtime, series, COUNT_OF(series), whole_sum(runtime, f.high, f.low));
    Word low = real_scale(y.low, n);
    return (WordPair){real_scale(y.high, n), word_is_negative(low) ? 0 : low};
}

/* For x = 2^n m, with m within root(2) of 1, log(x) = n log(2) + z P(z^2), where z is
 * (m - 1) / (m + 1). The constants lean a little, to make up for what is cut. */
WordPair double_log(Runtime *runtime, WordPair x)
{
    static const WordPair series[] = {
        {0176457233057, 0143452334563}, {0176471463374, 0143233335177},
        {0176564315145, 0143220456006}, {0176707070500, 0143002037553},
        {0177444444445, 0144050500411}, {0177631463146, 0144313656522},
        {0200525252525, 0145252525533}, {0202400000000, 0147000000002},
    };
    static const WordPair log_2 = {0200542710277, 0145575071737};
    const Word root_half = 0265011714640; /* to 35 places */
    if (real_is_zero(x.high))
        return pair_with_sign(greatest, real_log(runtime, x.high));
    expect_positive(runtime, x.high, "the logarithm");
    bool is_low =
        ((x.high & FRACTION_MASK) << GUARD_BITS | float_characteristic(x.low)) < root_half;
    WordPair n = float_from_integer(word_from_integer(real_exponent(x.high) - is_low));
    WordPair m = pair_from_fraction(0, fraction_of(x)), unit = pair_from_fixed(1, is_low);
    WordPair above = whole_sum(runtime, real_subtract(runtime, m.high, unit.high), m.low);
    WordPair z = pair_divide(runtime, above, pair_add(runtime, m, unit));
    WordPair ratio =
        double_polynomial(runtime, series, COUNT_OF(series), pair_multiply(runtime, z, z));
    return pair_add(runtime, pair_multiply(runtime, ratio, z), pair_multiply(runtime, n, log_2));
}

WordPair double_log10(Runtime *runtime, WordPair x)
{
    static const WordPair log10_e = {0177674557305, 0144223345037};
    WordPair natural = double_log(runtime, x);
    return real_is_zero(x.high) ? natural : pair_multiply(runtime, natural, log10_e);
}

static WordPair whole_part(WordPair x)
{
    int places = 2 * FRACTION_BITS - real_exponent(x.high);
    if (places <= 0)
        return x;
    return pair_with_sign(pair_from_fixed((Word)wide_shift_right(fraction_of(x), places), 0),
                          x.high);
}

/* a - b [a / b], with no care for the bits that cancel. Unlike pair_add, the subtraction takes the
 * low parts one at a time, as compiled code does. */
WordPair double_modulo(Runtime *runtime, WordPair a, WordPair b)
{
    if (real_is_zero(b.high))
        return a;
    WordPair taken = pair_negate(pair_multiply(runtime, whole_part(pair_divide(runtime, a, b)), b));
    WordPair highs = whole_sum(runtime, taken.high, a.high);
    Word lows = real_add(runtime, real_add(runtime, highs.low, taken.low), a.low);
    WordPair rest = whole_sum(runtime, lows, highs.high);
    return real_is_zero(rest.high) ? (WordPair){0} : rest;
}

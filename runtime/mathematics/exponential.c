/* The square root, the exponential, logarithms and hyperbolic functions, in single precision. */
#include "runtime/mathematics/fixed_point.h"
#include "runtime/mathematics/functions.h"

/* Halving the whole word halves the exponent, and gives a broken line that is near the root. Three
 * steps of Newton's method follow. */
WordPair approximate_root(Runtime *runtime, Word x)
{
    const Word odd_exponent = (Word)1 << FRACTION_BITS, half_bias = 0100400000000;
    WordPair root = {.high = (x + (x & odd_exponent) / 2) / 2 + half_bias};
    for (int step = 0; step < 3; step++) {
        root = whole_sum(runtime, real_divide(runtime, x, root.high), root.high);
        root.high = real_scale(root.high, -1);
    }
    return root;
}

Word real_sqrt(Runtime *runtime, Word x)
{
    if (real_is_zero(x))
        return x;
    expect_positive(runtime, x, "the square root");
    return real_round(runtime, approximate_root(runtime, word_magnitude(x)));
}

/* 2^f = 1 + 2f / (D - f + C f^2 - B / (f^2 + A)), where f has 31 places and is below 1. */
static Word power_of_two(Runtime *runtime, int64_t f)
{
    static const int64_t a = 0127325604305, /* 87.417497202, to 27 places */
        b = 0046477071524,                  /* 617.9722695, to 23 */
        c = 0010676467775,                  /* .03465735903, to 35 */
        d = 0237214030721;                  /* 9.9545957821, to 31 */
    enum { PLACES = 31, QUOTIENT_PLACES = FRACTION_BITS + 1 };
    FixedResult square = fixed_product(f, f, FIXED_BITS);
    int64_t divisor = d - f + fixed_product(square.value, c, PLACES).value -
                      fixed_divide(b, square.rest, square.value + a).value;
    int64_t quotient =
        fixed_divide(f, REAL_ONE, divisor).value / (1 << (FIXED_BITS - QUOTIENT_PLACES));
    return rounded_sum(runtime, real_from_short_fixed(quotient, FRACTION_BITS), REAL_ONE);
}

/* e^x = 2^n 2^f, where n and f are the whole and fractional parts of x log2(e). */
Word real_exp(Runtime *runtime, Word x)
{
    const Word least = 0607545523742;     /* -89.415987 */
    const int64_t log2_e = 0270524354513; /* to 34 places */
    if (real_exceeds(x, GREATEST_EXPONENT))
        return instead(runtime, REAL_GREATEST, "a function's value is too great");
    if (!real_exceeds(x, least))
        return 0;
    FixedResult power = fixed_product(fixed_fraction((WordPair){.high = x}), log2_e,
                                      2 * FIXED_BITS - 1 - real_exponent(x));
    return real_scale(power_of_two(runtime, negated_if(word_is_negative(x), power.rest >> 4)),
                      power.value);
}

/* log(1 + z) = z - z^2/2 + z^3/3, the half being raised a little for the terms left out. */
static Word log_near_one(Runtime *runtime, Word z)
{
    const Word third = 0177525252525, half = 0200400003000;
    Word sum = real_subtract(runtime, real_multiply(runtime, z, third), half);
    return real_multiply(runtime, real_add(runtime, real_multiply(runtime, sum, z), REAL_ONE), z);
}

/* For x = 2^n m, log2(x) = n - 1/2 + z (A + B z^2 + C / (D + z^2)), where z = (m - r) / (m + r) and
 * r is the root of 1/2. It is multiplied by log(2) in two parts, split at the 19th place. */
static Word log_by_parts(Runtime *runtime, Word x)
{
    static const int64_t a = 0160416433162, /* 1.75825662752, to 33 places */
        b = 0047602722370,                  /* .155295647459, to 35 */
        c = -0031150254334LL,               /* -1.57523642316, to 31 */
        d = -0131343172721LL,               /* -1.39755981619, to 33 */
        r = 0132404746320,                  /* to 34 */
        log_2 = 0261344137677;              /* to 35 */
    enum { HEAD_PLACES = 19, TAIL_PLACES = HEAD_PLACES + FRACTION_BITS - 1, SERIES_PLACES = 67 };
    int64_t whole = (2 * real_exponent(x) - 1) * ((int64_t)1 << (HEAD_PLACES - 1));
    int64_t m = fixed_fraction((WordPair){.high = x}) / 2;
    int64_t z = fixed_divide(m - r, llabs(whole) / 2, m + r).value / 2;
    FixedResult square = fixed_product(z, z, FIXED_BITS);
    int64_t factor =
        a + fixed_multiply(square.value, b) + fixed_divide(c, square.rest, square.value + d).value;
    FixedResult series = fixed_product(factor, z, SERIES_PLACES - HEAD_PLACES);

    FixedResult head = fixed_product(whole + series.value, log_2, FIXED_BITS);
    int64_t tail = negated_if(whole + series.value < 0, head.rest) +
                   fixed_multiply(negated_if(z < 0, series.rest), log_2);
    return rounded_sum(runtime, real_from_short_fixed(tail / (2 << GUARD_BITS), TAIL_PLACES),
                       real_from_short_fixed(head.value, HEAD_PLACES));
}

Word real_log(Runtime *runtime, Word x)
{
    const Word nearness = 0172400000000; /* 2^-7 */
    if (real_is_zero(x))
        return instead(runtime, real_negate(REAL_GREATEST), "the logarithm of zero");
    expect_positive(runtime, x, "the logarithm");
    Word z = real_subtract(runtime, word_magnitude(x), REAL_ONE);
    return word_magnitude(z) > nearness ? log_by_parts(runtime, word_magnitude(x))
                                        : log_near_one(runtime, z);
}

Word real_log10(Runtime *runtime, Word x)
{
    const Word log10_e = 0177674557306;
    Word natural = real_log(runtime, x);
    return real_is_zero(x) ? natural : rounded_product(runtime, natural, log10_e);
}

/* (e^|x| + one / e^|x|) / 2, where `one` is 1 or -1. */
static Word hyperbolic(Runtime *runtime, Word x, Word one)
{
    Word e = real_exp(runtime, word_magnitude(x));
    if (word_magnitude(x) > GREATEST_EXPONENT)
        return e;
    Word half = real_scale(rounded_sum(runtime, real_divide(runtime, one, e), e), -1);
    return real_with_sign(half, x & one);
}

Word real_cosh(Runtime *runtime, Word x)
{
    return hyperbolic(runtime, x, REAL_ONE);
}

/* Up to log(2)/2, where the exponentials would cancel, four terms of Taylor's series serve. */
Word real_sinh(Runtime *runtime, Word x)
{
    static const Word series[] = {0164640064502, 0172421042104, 0176525252525, REAL_ONE};
    const Word series_limit = 0177542710300;
    if (word_magnitude(x) > series_limit)
        return hyperbolic(runtime, x, real_negate(REAL_ONE));
    Word square = real_multiply(runtime, x, x), sum = series[0];
    for (size_t i = 1; i < COUNT_OF(series); i++)
        sum = rounded_sum(runtime, real_multiply(runtime, sum, square), series[i]);
    return rounded_product(runtime, sum, x);
}

/* 1 - 2 / (e^2x + 1); or, up to log(3)/2, Lambert's x / (1 + x^2 / (3 + x^2 / (5 + ...))). */
Word real_tanh(Runtime *runtime, Word x)
{
    static const Word levels[] = {0204440701331 /* 9.0274307 */, 0203700000000, 0203500000000,
                                  0202600000000, REAL_ONE};
    const Word fraction_limit = 0200431175237, saturation = 0204514631463; /* 10.4 */
    if (word_magnitude(x) > saturation)
        return real_with_sign(REAL_ONE, x);
    if (word_magnitude(x) > fraction_limit) {
        Word e = real_exp(runtime, real_scale(word_magnitude(x), 1));
        Word lack = real_divide(runtime, REAL_TWO, real_add(runtime, e, REAL_ONE));
        return real_with_sign(rounded_sum(runtime, real_negate(lack), REAL_ONE), x);
    }
    Word square = real_multiply(runtime, x, x), divisor = levels[0];
    for (size_t i = 1; i < COUNT_OF(levels); i++)
        divisor = real_add(runtime, real_divide(runtime, square, divisor), levels[i]);
    return real_divide(runtime, x, divisor);
}

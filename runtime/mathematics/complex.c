/* Complex products, quotients and functions. A pair's high word is the real part. */
#include "runtime/mathematics/functions.h"

#define GREATEST_ANGLE ((Word)0232000000000) /* 2^25 */

/* a * b + c * d */
static Word sum_of_products(Runtime *runtime, Word a, Word b, Word c, Word d)
{
    return real_add(runtime, real_multiply(runtime, a, b), real_multiply(runtime, c, d));
}

WordPair complex_multiply(Runtime *runtime, WordPair a, WordPair b)
{
    return (WordPair){sum_of_products(runtime, a.high, b.high, real_negate(a.low), b.low),
                      sum_of_products(runtime, a.low, b.high, a.high, b.low)};
}

static WordPair over_i(WordPair z)
{
    return (WordPair){z.low, real_negate(z.high)};
}

static WordPair one_plus_square(Runtime *runtime, Word x)
{
    return whole_sum(runtime, real_multiply(runtime, x, x), REAL_ONE);
}

/* Everything is first divided by the greater part of the divisor, so that no square can spill. */
WordPair complex_divide(Runtime *runtime, WordPair a, WordPair b)
{
    if (word_magnitude(b.high) < word_magnitude(b.low))
        return complex_divide(runtime, over_i(a), over_i(b));
    if (real_is_zero(b.high))
        return (WordPair){instead(runtime, 0, "a complex number is divided by zero"), b.low};
    Word real = real_divide(runtime, a.high, b.high),
         imaginary = real_divide(runtime, a.low, b.high);
    Word ratio = real_divide(runtime, b.low, b.high);
    Word norm = one_plus_square(runtime, ratio).high;
    Word high = real_add(runtime, real_multiply(runtime, imaginary, ratio), real);
    Word low = real_add(runtime, real_multiply(runtime, real_negate(real), ratio), imaginary);
    return (WordPair){real_divide(runtime, high, norm), real_divide(runtime, low, norm)};
}

/* 1 / (x + iy) = (r + i) s, where r = -x / y and s = -1 / (y (1 + r^2)); and likewise with the
 * parts exchanged if x is the greater. */
WordPair complex_reciprocal(Runtime *runtime, WordPair z)
{
    bool is_flat = word_magnitude(z.low) < word_magnitude(z.high);
    Word greater = is_flat ? real_negate(z.high) : z.low;
    Word r = real_divide(runtime, is_flat ? z.low : real_negate(z.high), greater);
    Word s = real_divide(runtime, real_negate(REAL_ONE),
                         real_multiply(runtime, one_plus_square(runtime, r).high, greater));
    Word lesser = real_multiply(runtime, s, r);
    return is_flat ? (WordPair){s, lesser} : (WordPair){lesser, s};
}

/* x root(1 + (y / x)^2), where x is the greater part. */
WordPair complex_abs(Runtime *runtime, WordPair z)
{
    z = pair_with_sign(z, 0);
    Word x = MAXIMUM(z.high, z.low), y = MINIMUM(z.high, z.low);
    if (x == 0)
        return z;
    Word norm = real_round(runtime, one_plus_square(runtime, real_divide(runtime, y, x)));
    return (WordPair){.high = rounded_product(runtime, real_sqrt(runtime, norm), x)};
}

/* The root's greater part is s = root((|x| + |z|) / 2), and the other is y / 2s. */
WordPair complex_sqrt(Runtime *runtime, WordPair z)
{
    Word mean =
        real_scale(rounded_sum(runtime, complex_abs(runtime, z).high, word_magnitude(z.high)), -1);
    if (word_is_negative(mean))
        return (WordPair){0};
    Word s = real_sqrt(runtime, mean), other = rounded_quotient(runtime, z.low, real_scale(s, 1));
    return word_is_negative(z.high) ? (WordPair){word_magnitude(other), real_with_sign(s, other)}
                                    : (WordPair){s, other};
}

WordPair complex_exp(Runtime *runtime, WordPair z)
{
    Word size = real_exp(runtime, z.high), sine = real_sin(runtime, z.low);
    if (word_magnitude(z.low) > GREATEST_ANGLE)
        return (WordPair){0};
    return (WordPair){rounded_product(runtime, real_cos(runtime, z.low), size),
                      rounded_product(runtime, sine, size)};
}

WordPair complex_log(Runtime *runtime, WordPair z)
{
    Word size = complex_abs(runtime, z).high;
    return (WordPair){real_log(runtime, size), size ? real_atan2(runtime, z.low, z.high) : 0};
}

/* a cosh(y) + i b sinh(y), where a and b are a sine and a cosine of x. */
static WordPair stretch(Runtime *runtime, Word a, Word b, WordPair z)
{
    if (word_magnitude(z.high) > GREATEST_ANGLE)
        return (WordPair){0};
    Word even = real_scale(REAL_GREATEST, -1), odd = real_with_sign(even, z.low);
    if (word_magnitude(z.low) > GREATEST_EXPONENT) {
        library_error(runtime, "a complex sine or cosine is too great",
                      "its magnitude is taken to be 8.5E37");
    } else {
        even = real_cosh(runtime, z.low);
        odd = real_sinh(runtime, z.low);
    }
    return (WordPair){rounded_product(runtime, a, even), rounded_product(runtime, odd, b)};
}

WordPair complex_sin(Runtime *runtime, WordPair z)
{
    return stretch(runtime, real_sin(runtime, z.high), real_cos(runtime, z.high), z);
}

WordPair complex_cos(Runtime *runtime, WordPair z)
{
    return stretch(runtime, real_cos(runtime, z.high), real_negate(real_sin(runtime, z.high)), z);
}

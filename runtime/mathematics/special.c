/* The error function and the gamma function. */
#include "runtime/mathematics/fixed_point.h"
#include "runtime/mathematics/functions.h"

enum { ERF_PLACES = 30, LEVELS = 5 };

/* erf(x) = x (2 / root(pi) + x^2 F(x^2)), up to 1.51. */
static Word small_erf(Runtime *runtime, Word x, FixedResult square)
{
    static const FixedLevel levels[LEVELS] = {
        {0020037203556, 0054500177563},    /* 64.244197, 5.5781859 */
        {0007635131455, -0016136305707LL}, /* 31.227929, -1.7730436 */
        {0062261376110, 0134436235275},    /* 201.38669, 11.569899 */
        {-0051626106115LL, 0116366667120}, /* -167.17295, 9.8102679 */
        {-0011217512462LL, 0121564517660}, /* -1.1600697, 10.215980 */
    };
    const int64_t two_over_root_pi = 0011015656501;
    FixedResult lack =
        fixed_product(-continued_fraction(levels, LEVELS, square), square.value, FIXED_BITS);
    int64_t ratio = two_over_root_pi - lack.value - (int64_t)(lack.rest >> (FIXED_BITS - 1));
    return rounded_product(runtime, rounded_from_fixed(runtime, ratio, ERF_PLACES), x);
}

/* erf(x) = 1 + x G(x^2) exp(-x^2), where G is Laplace's fraction with its last level adjusted. */
static Word large_erf(Runtime *runtime, Word x, FixedResult square)
{
    static const FixedLevel levels[LEVELS] = {
        {-0002546632144LL, 0042115730200}, /* -10.803134, 4.2690240 */
        {-0001700000000LL, 0064000000000}, /* -7.5, 6.5 */
        {-0000600000000LL, 0044000000000}, /* -3, 4.5 */
        {-0000100000000LL, 0024000000000}, /* -.5, 2.5 */
        {-0011015656501LL, 0004000000000}, /* -1 / root(pi), .5 */
    };
    Word g = real_from_short_fixed(continued_fraction(levels, LEVELS, square) / 128, 29);
    Word decay = real_exp(runtime, real_negate(real_multiply(runtime, x, x)));
    return rounded_sum(runtime, real_multiply(runtime, decay, real_multiply(runtime, g, x)),
                       REAL_ONE);
}

Word real_erf(Runtime *runtime, Word x)
{
    const Word saturation = 0203412702437;  /* 4.17 */
    const int64_t boundary = 0022173224200; /* the square of 1.51 */
    Word size = word_magnitude(x);
    if (size > saturation)
        return real_with_sign(REAL_ONE, x);
    FixedResult cut = fixed_from_pair(whole_product(runtime, size, size), ERF_PLACES);
    FixedResult square = {cut.value + (int64_t)(cut.rest >> (FIXED_BITS - 1)), boundary};
    return real_with_sign((square.value > boundary ? large_erf : small_erf)(runtime, size, square),
                          x);
}

/* gamma(1.5 + y) is a continued fraction in y, which is x - `origin` and lies within 1/2 of 0. */
static Word central_gamma(Runtime *runtime, Word x, Word origin)
{
    static const FixedLevel levels[LEVELS] = {
        {0006062361531, 0026400372246},       {-0003515345172LL, 0003200340365},
        {0073222266666, 0201677777722},       {0041640747057, -0115244746515LL},
        {-0012041435213LL, -0273744427306LL},
    };
    FixedResult y = fixed_from_pair(whole_sum(runtime, x, real_negate(origin)), 31);
    return rounded_from_fixed(runtime, continued_fraction(levels, LEVELS, y), FIXED_BITS - 1);
}

/* Below 4, gamma(x + 1) = x gamma(x) brings the argument between 1 and 2. */
static Word small_gamma(Runtime *runtime, Word x)
{
    const Word middle = 0201600000000; /* 1.5 */
    if (x < REAL_ONE)
        return rounded_quotient(runtime, central_gamma(runtime, x, REAL_HALF), x);
    if (x < REAL_TWO)
        return central_gamma(runtime, x, middle);
    Word factor = x = real_subtract(runtime, x, REAL_ONE);
    if (x > REAL_TWO) {
        x = real_subtract(runtime, x, REAL_ONE);
        factor = rounded_product(runtime, x, factor);
    }
    return rounded_product(runtime, central_gamma(runtime, x, middle), factor);
}

/* Stirling's x (log(x) - 1) - log(x) / 2 + log(2 pi) / 2 + P(1 / x^2) / x. */
static Word large_log_gamma(Runtime *runtime, Word x)
{
    static const Word series[] = {0566451710112, 0166640064007, 0570554055406, 0175525252525};
    const Word half_log_2_pi = 0200726376162;
    Word logarithm = real_log(runtime, x), correction = 0;
    if (real_exponent(x) <= 12) {
        Word square = real_multiply(runtime, x, x), sum = series[0];
        for (size_t i = 1; i < COUNT_OF(series); i++)
            sum = real_add(runtime, real_divide(runtime, sum, square), series[i]);
        correction = real_divide(runtime, sum, x);
    }
    Word lesser = rounded_sum(runtime, correction, real_negate(real_scale(logarithm, -1)));
    Word greater = rounded_product(runtime, real_subtract(runtime, logarithm, REAL_ONE), x);
    return rounded_sum(runtime, real_add(runtime, lesser, half_log_2_pi), greater);
}

#define LEAST_GAMMA_ARGUMENT ((Word)0002400000000) /* 2^-127 */
#define STIRLING_ARGUMENT ((Word)0203400000000)    /* 4 */

Word real_gamma(Runtime *runtime, Word x)
{
    const Word greatest = 0206426574733; /* 34.843 */
    if (real_exceeds(x, greatest) || !real_exceeds(x, LEAST_GAMMA_ARGUMENT))
        return instead(runtime, REAL_GREATEST, "the argument of GAMMA is not between 0 and 34.843");
    return x < STIRLING_ARGUMENT ? small_gamma(runtime, x)
                                 : real_exp(runtime, large_log_gamma(runtime, x));
}

Word real_log_gamma(Runtime *runtime, Word x)
{
    const Word greatest = 0371614470000;
    if (real_exceeds(x, greatest) || !real_exceeds(x, 0))
        return instead(runtime, REAL_GREATEST,
                       "the argument of ALGAMA is not between 0 and 2.0593E36");
    if (x <= LEAST_GAMMA_ARGUMENT)
        return real_negate(real_log(runtime, x));
    return x < STIRLING_ARGUMENT ? real_log(runtime, small_gamma(runtime, x))
                                 : large_log_gamma(runtime, x);
}

/* Functions that later libraries had and IBM's for the 7090 had not. With no digits of IBM's to
 * match, they are worked out by the host and rounded to nearest. */
#include "runtime/mathematics/functions.h"

#include <math.h>

typedef struct {
    long double (*function)(long double x);
    Precision precision;
} Later;

static long double word_to_host(Word word)
{
    long double magnitude =
        ldexpl((long double)(word & FRACTION_MASK), real_exponent(word) - FRACTION_BITS);
    return word_is_negative(word) ? -magnitude : magnitude;
}

static WordPair from_host(Runtime *runtime, long double y, Precision precision)
{
    Word sign = signbit(y) ? SIGN_BIT : 0;
    if (isnan(y))
        return (WordPair){.high = instead(runtime, 0, "the function has no value here")};
    int exponent = 0;
    Word fraction = isinf(y) ? 0 : (Word)roundl(ldexpl(frexpl(fabsl(y), &exponent), precision));
    int carry = (int)(fraction >> precision);
    Converted real = {.range = isinf(y) ? TOO_GREAT : IN_RANGE};
    if (fraction != 0)
        real = binary_to_float((Binary){fraction >> carry, exponent + carry - (int)precision},
                               precision);
    if (real.range == TOO_GREAT)
        real.value.high = instead(runtime, sign | REAL_GREATEST, "a function's value is too great");
    return pair_with_sign(real.value, sign);
}

static void call_host(Runtime *runtime, const void *data)
{
    const Later *later = data;
    WordPair x = argument_pair(runtime, 0);
    long double low = later->precision == DOUBLE_PRECISION ? word_to_host(x.low) : 0;
    set_result(runtime,
               from_host(runtime, later->function(word_to_host(x.high) + low), later->precision));
}

static long double cotangent(long double x)
{
    return 1 / tanl(x);
}

/* lgammal would set a global. */
static long double log_gamma(long double x)
{
    int sign;
    return lgammal_r(x, &sign);
}

static long double sine_of_degrees(long double x)
{
    return fmodl(x, 180) == 0 ? 0 : sinl(fmodl(x, 360) * M_PIl / 180);
}

static long double cosine_of_degrees(long double x)
{
    return sine_of_degrees(fmodl(x, 360) + 90);
}

static long double tangent_of_degrees(long double x)
{
    return sine_of_degrees(x) / cosine_of_degrees(x);
}

static void exclusive_or(Runtime *runtime, const void *unused)
{
    (void)unused;
    set_result(runtime, (WordPair){.high = argument(runtime, 0) ^ argument(runtime, 1)});
}

#define SINGLE(function) call_host, (&(const Later){function, SINGLE_PRECISION})
#define DOUBLE(function) call_host, (&(const Later){function, DOUBLE_PRECISION})

const LibraryEntry later_entries[] = {
    {"ERFC", SINGLE(erfcl)},
    {"ANINT", SINGLE(roundl)},
    {"SIND", SINGLE(sine_of_degrees)},
    {"COSD", SINGLE(cosine_of_degrees)},
    {"TAND", SINGLE(tangent_of_degrees)},
    {"DTAN", DOUBLE(tanl)},
    {"DCOTAN", DOUBLE(cotangent)},
    {"DARSIN", DOUBLE(asinl)},
    {"DARCOS", DOUBLE(acosl)},
    {"DSINH", DOUBLE(sinhl)},
    {"DCOSH", DOUBLE(coshl)},
    {"DTANH", DOUBLE(tanhl)},
    {"DERF", DOUBLE(erfl)},
    {"DERFC", DOUBLE(erfcl)},
    {"DGAMMA", DOUBLE(tgammal)},
    {"DLGAMA", DOUBLE(log_gamma)},
    {"DINT", DOUBLE(truncl)},
    {"DNINT", DOUBLE(roundl)},
    {"XOR", exclusive_or, NULL},
    {"IEOR", exclusive_or, NULL},
    {0},
};

/* Powers. A whole one is a product of repeated squares, and any other goes by way of the logarithm.
 */
#include "runtime/mathematics/functions.h"

static Word power_of_zero(Runtime *runtime, Word zero, Word exponent)
{
    if (word_to_integer(exponent) > 0)
        return zero;
    return instead(runtime, 0, "zero is raised to a power that is not positive");
}

Word real_power(Runtime *runtime, Word base, Word exponent)
{
    if (real_is_zero(base))
        return power_of_zero(runtime, base, exponent);
    if (real_is_zero(exponent))
        return REAL_ONE;
    expect_positive(runtime, base, "a fractional power");
    Word logarithm = real_log(runtime, word_magnitude(base));
    return real_exp(runtime, real_multiply(runtime, logarithm, exponent));
}

WordPair double_power(Runtime *runtime, WordPair base, WordPair exponent)
{
    if (real_is_zero(base.high))
        return (WordPair){.high = power_of_zero(runtime, 0, exponent.high)};
    if (real_is_zero(exponent.high))
        return float_from_integer(1);
    expect_positive(runtime, base.high, "a fractional power");
    WordPair logarithm = double_log(runtime, pair_with_sign(base, 0));
    return double_exp(runtime, pair_multiply(runtime, logarithm, exponent));
}

typedef struct {
    int words;
    Word one;
    PairOperator *multiply;
    PairFunction *invert;
} NumberType;

static WordPair multiply_integers(Runtime *runtime, WordPair a, WordPair b)
{
    (void)runtime;
    return (WordPair){.high = ((a.high ^ b.high) & SIGN_BIT) |
                              word_magnitude(word_magnitude(a.high) * word_magnitude(b.high))};
}

static WordPair multiply_reals(Runtime *runtime, WordPair a, WordPair b)
{
    return (WordPair){.high = real_multiply(runtime, a.high, b.high)};
}

static WordPair invert_real(Runtime *runtime, WordPair x)
{
    return (WordPair){.high = real_divide(runtime, REAL_ONE, x.high)};
}

static WordPair invert_double(Runtime *runtime, WordPair x)
{
    return pair_divide(runtime, (WordPair){.high = REAL_ONE}, x);
}

static WordPair raise_to(Runtime *runtime, const NumberType *type, WordPair base, Word exponent)
{
    if (real_is_zero(base.high | base.low))
        return (WordPair){.high =
                              power_of_zero(runtime, type->words == 1 ? base.high : 0, exponent)};
    if (!type->invert && word_to_integer(exponent) < 0 && word_magnitude(base.high) != 1)
        return (WordPair){0};
    WordPair result = {.high = type->one};
    for (Word count = word_magnitude(exponent); count > 0;) {
        if (count % 2)
            result = type->multiply(runtime, base, result);
        if ((count /= 2) > 0)
            base = type->multiply(runtime, base, base);
    }
    if (type->invert && real_is_zero(result.high | result.low))
        instead(runtime, 0, "floating-point underflow");
    return word_is_negative(exponent) && type->invert ? type->invert(runtime, result) : result;
}

static void whole_power(Runtime *runtime, const void *data)
{
    const NumberType *type = data;
    WordPair base =
        type->words == 2 ? argument_pair(runtime, 0) : (WordPair){.high = argument(runtime, 0)};
    set_result(runtime, raise_to(runtime, type, base, argument(runtime, 1)));
}

const LibraryEntry power_entries[] = {
    {".XP1.", whole_power, &(const NumberType){1, 1, multiply_integers, NULL}},
    {".XP2.", whole_power, &(const NumberType){1, REAL_ONE, multiply_reals, invert_real}},
    {".DXP1.", whole_power, &(const NumberType){2, REAL_ONE, pair_multiply, invert_double}},
    {".CXP1.", whole_power, &(const NumberType){2, REAL_ONE, complex_multiply, complex_reciprocal}},
    {0},
};

/* Whole powers, and complex products and quotients, all in the machine's arithmetic. */
#include "runtime/mathematics/arithmetic.h"

typedef WordPair Operator(Runtime *runtime, WordPair a, WordPair b);

typedef struct {
    int words;
    Word one;
    Operator *multiply, *divide;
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

static WordPair divide_reals(Runtime *runtime, WordPair a, WordPair b)
{
    return (WordPair){.high = real_divide(runtime, a.high, b.high)};
}

static WordPair multiply_doubles(Runtime *runtime, WordPair a, WordPair b)
{
    Word indicators;
    return settle_result(
        runtime, double_multiply(accumulator_from_word(a.high), a.low, b, NORMALIZED, &indicators));
}

static WordPair divide_doubles(Runtime *runtime, WordPair a, WordPair b)
{
    Word indicators;
    return settle_result(runtime,
                         double_divide(accumulator_from_word(a.high), a.low, b, &indicators));
}

/* a * b + c * d */
static Word sum_of_products(Runtime *runtime, Word a, Word b, Word c, Word d)
{
    return real_add(runtime, real_multiply(runtime, a, b), real_multiply(runtime, c, d));
}

static WordPair multiply_complex(Runtime *runtime, WordPair a, WordPair b)
{
    return (WordPair){sum_of_products(runtime, a.high, b.high, real_negate(a.low), b.low),
                      sum_of_products(runtime, a.low, b.high, a.high, b.low)};
}

/* Everything is first divided by the greater part of the divisor, so that no square can spill. */
static WordPair divide_complex(Runtime *runtime, WordPair a, WordPair b)
{
    if (word_magnitude(b.high) < word_magnitude(b.low))
        return divide_complex(runtime, (WordPair){a.low, real_negate(a.high)},
                              (WordPair){b.low, real_negate(b.high)});
    if (word_magnitude(b.high) == 0) {
        warn(runtime, NOWHERE,
             "a complex number is divided by zero; the result is taken to be zero");
        return (WordPair){0};
    }
    Word real = real_divide(runtime, a.high, b.high),
         imaginary = real_divide(runtime, a.low, b.high);
    Word ratio = real_divide(runtime, b.low, b.high);
    Word norm = real_add(runtime, real_multiply(runtime, ratio, ratio), REAL_ONE);
    Word high = real_add(runtime, real_multiply(runtime, imaginary, ratio), real);
    Word low = real_add(runtime, real_multiply(runtime, real_negate(real), ratio), imaginary);
    return (WordPair){real_divide(runtime, high, norm), real_divide(runtime, low, norm)};
}

static WordPair raise_to(Runtime *runtime, const NumberType *type, WordPair base, Word exponent)
{
    const WordPair one = {.high = type->one};
    Word count = word_magnitude(exponent);
    bool is_inverse = word_is_negative(exponent) && count > 0;
    if (word_magnitude(base.high | base.low) == 0) {
        if (is_inverse || count == 0)
            warn(runtime, NOWHERE,
                 "zero is raised to a power that is not positive; the result is taken to be zero");
        return is_inverse || count == 0 ? (WordPair){0} : base;
    }
    if (is_inverse && !type->divide && word_magnitude(base.high) != 1)
        return (WordPair){0};
    WordPair result = one;
    while (count > 0) {
        if (count % 2)
            result = type->multiply(runtime, result, base);
        if ((count /= 2) > 0)
            base = type->multiply(runtime, base, base);
    }
    return is_inverse && type->divide ? type->divide(runtime, one, result) : result;
}

static void whole_power(Runtime *runtime, const void *data)
{
    const NumberType *type = data;
    WordPair base =
        type->words == 2 ? argument_pair(runtime, 0) : (WordPair){.high = argument(runtime, 0)};
    set_result(runtime, raise_to(runtime, type, base, argument(runtime, 1)));
}

static void complex_product(Runtime *runtime, const void *unused)
{
    (void)unused;
    set_result(runtime,
               multiply_complex(runtime, argument_pair(runtime, 0), argument_pair(runtime, 1)));
}

static void complex_quotient(Runtime *runtime, const void *unused)
{
    (void)unused;
    set_result(runtime,
               divide_complex(runtime, argument_pair(runtime, 0), argument_pair(runtime, 1)));
}

const LibraryEntry power_entries[] = {
    {".XP1.", whole_power, &(const NumberType){1, 1, multiply_integers, NULL}},
    {".XP2.", whole_power, &(const NumberType){1, REAL_ONE, multiply_reals, divide_reals}},
    {".DXP1.", whole_power, &(const NumberType){2, REAL_ONE, multiply_doubles, divide_doubles}},
    {".CXP1.", whole_power, &(const NumberType){2, REAL_ONE, multiply_complex, divide_complex}},
    {".CFMP.", complex_product, NULL},
    {".CFDP.", complex_quotient, NULL},
    {0},
};

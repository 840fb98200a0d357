/* The mathematical functions. Each is computed by the host to more bits than the machine has, and
 * rounded. An argument out of range gets the result that IBM's library gave it. */
#include "runtime/mathematics/arithmetic.h"

#include <complex.h>
#include <math.h>

typedef long double Real;
typedef long double complex Complex;

#define GREATEST 0x1p127L

typedef struct {
    Precision precision;
    Real (*unary)(Runtime *runtime, Real x);
    Real (*binary)(Runtime *runtime, Real x, Real y);
    Real (*total)(Real x); /* a function that takes any argument */
} Function;

static Real to_host(WordPair value)
{
    Unpacked x = float_unpack(accumulator_from_word(value.high), value.low);
    Real magnitude =
        ldexpl((Real)x.fraction, x.characteristic - CHARACTERISTIC_BIAS - DOUBLE_PRECISION);
    return x.sign ? -magnitude : magnitude;
}

static WordPair from_host(Real value, Precision precision)
{
    Word sign = signbit(value) ? SIGN_BIT : 0;
    if (value == 0 || isnan(value))
        return (WordPair){sign, sign};
    int exponent;
    Real fraction = frexpl(fminl(fabsl(value), GREATEST), &exponent);
    Word bits = (Word)(ldexpl(fraction, (int)precision) + 0.5L);
    int carry = (int)(bits >> precision);
    WordPair pair =
        binary_to_float((Binary){bits >> carry, exponent + carry - (int)precision}, precision)
            .value;
    return (WordPair){sign | pair.high, sign | pair.low};
}

static Real instead(Runtime *runtime, Real result, const char *message)
{
    warn(runtime, NOWHERE, "%s; the result is taken to be %s", message,
         result == 0  ? "zero"
         : result < 0 ? "-1.7E38"
                      : "1.7E38");
    return result;
}

static Real magnitude_for(Runtime *runtime, Real x, const char *what)
{
    if (x < 0)
        warn(runtime, NOWHERE, "%s of a negative number; its magnitude is used", what);
    return fabsl(x);
}

static Real square_root(Runtime *runtime, Real x)
{
    return x == 0 ? x : sqrtl(magnitude_for(runtime, x, "the square root"));
}

static Real logarithm(Runtime *runtime, Real x)
{
    return x == 0 ? instead(runtime, -GREATEST, "the logarithm of zero")
                  : logl(magnitude_for(runtime, x, "the logarithm"));
}

static Real common_logarithm(Runtime *runtime, Real x)
{
    return x == 0 ? logarithm(runtime, x) : log10l(magnitude_for(runtime, x, "the logarithm"));
}

static Real in_range(Runtime *runtime, Real result)
{
    return fabsl(result) < GREATEST
               ? result
               : instead(runtime, copysignl(GREATEST, result), "a function's value is too great");
}

static Real angle(Runtime *runtime, Real (*function)(Real), Real x)
{
    return fabsl(x) < 0x1p25L ? function(x)
                              : instead(runtime, 0, "an angle is too great to have a sine");
}

static Real sine(Runtime *runtime, Real x)
{
    return angle(runtime, sinl, x);
}

static Real cosine(Runtime *runtime, Real x)
{
    return angle(runtime, cosl, x);
}

static Real cotangent(Real x)
{
    return 1 / tanl(x);
}

static Real arc(Runtime *runtime, Real (*function)(Real), Real x)
{
    return fabsl(x) <= 1 ? function(x) : instead(runtime, 0, "a sine or cosine is beyond 1");
}

static Real arc_sine(Runtime *runtime, Real x)
{
    return arc(runtime, asinl, x);
}

static Real arc_cosine(Runtime *runtime, Real x)
{
    return arc(runtime, acosl, x);
}

static Real arc_tangent_2(Runtime *runtime, Real y, Real x)
{
    return x != 0 || y != 0 ? atan2l(y, x) : instead(runtime, 0, "the arc tangent of 0/0");
}

static Real gamma_of_positive(Real x)
{
    return x > 0 ? tgammal(x) : GREATEST;
}

static Real log_gamma_of_positive(Real x)
{
    return x > 0 ? lgammal_r(x, &(int){0}) : GREATEST;
}

static Real modulo(Runtime *runtime, Real x, Real y)
{
    runtime->machine->divide_check |= y == 0;
    return y == 0 ? x : fmodl(x, y);
}

static Real power(Runtime *runtime, Real base, Real exponent)
{
    if (base == 0 && exponent <= 0)
        return instead(runtime, 0, "zero is raised to a power that is not positive");
    return powl(magnitude_for(runtime, base, "a fractional power"), exponent);
}

static Real take_real(const Runtime *runtime, int n, Precision precision)
{
    return to_host(precision == DOUBLE_PRECISION ? argument_pair(runtime, n)
                                                 : (WordPair){.high = argument(runtime, n)});
}

static void real_function(Runtime *runtime, const void *data)
{
    const Function *function = data;
    Real x = take_real(runtime, 0, function->precision);
    Real result = function->total ? function->total(x)
                  : function->unary
                      ? function->unary(runtime, x)
                      : function->binary(runtime, x, take_real(runtime, 1, function->precision));
    set_result(runtime, from_host(in_range(runtime, result), function->precision));
}

static Complex complex_magnitude(Complex z)
{
    return cabsl(z);
}

typedef struct {
    Complex (*function)(Complex z);
} ComplexFunction;

static void complex_function(Runtime *runtime, const void *data)
{
    WordPair parts = argument_pair(runtime, 0);
    Complex z =
        to_host((WordPair){.high = parts.high}) + to_host((WordPair){.high = parts.low}) * I;
    Complex result = ((const ComplexFunction *)data)->function(z);
    set_result(runtime,
               (WordPair){from_host(in_range(runtime, creall(result)), SINGLE_PRECISION).high,
                          from_host(in_range(runtime, cimagl(result)), SINGLE_PRECISION).high});
}

#define SINGLE(name, ...)                                                                          \
    {                                                                                              \
        name, real_function, &(const Function)                                                     \
        {                                                                                          \
            SINGLE_PRECISION, __VA_ARGS__                                                          \
        }                                                                                          \
    }
#define DOUBLE(name, ...)                                                                          \
    {                                                                                              \
        name, real_function, &(const Function)                                                     \
        {                                                                                          \
            DOUBLE_PRECISION, __VA_ARGS__                                                          \
        }                                                                                          \
    }
#define COMPLEX(name, function)                                                                    \
    {                                                                                              \
        name, complex_function, &(const ComplexFunction)                                           \
        {                                                                                          \
            function                                                                               \
        }                                                                                          \
    }

const LibraryEntry function_entries[] = {
    SINGLE("SQRT", .unary = square_root),
    SINGLE("EXP", .total = expl),
    SINGLE("ALOG", .unary = logarithm),
    SINGLE("ALOG10", .unary = common_logarithm),
    SINGLE("SIN", .unary = sine),
    SINGLE("COS", .unary = cosine),
    SINGLE("TAN", .total = tanl),
    SINGLE("COTAN", .total = cotangent),
    SINGLE("ATAN", .total = atanl),
    SINGLE("ATAN2", .binary = arc_tangent_2),
    SINGLE("ARSIN", .unary = arc_sine),
    SINGLE("ARCOS", .unary = arc_cosine),
    SINGLE("SINH", .total = sinhl),
    SINGLE("COSH", .total = coshl),
    SINGLE("TANH", .total = tanhl),
    SINGLE("ERF", .total = erfl),
    SINGLE("GAMMA", .total = gamma_of_positive),
    SINGLE("ALGAMA", .total = log_gamma_of_positive),
    SINGLE(".XP3.", .binary = power),
    DOUBLE("DSQRT", .unary = square_root),
    DOUBLE("DEXP", .total = expl),
    DOUBLE("DLOG", .unary = logarithm),
    DOUBLE("DLOG10", .unary = common_logarithm),
    DOUBLE("DSIN", .total = sinl),
    DOUBLE("DCOS", .total = cosl),
    DOUBLE("DATAN", .total = atanl),
    DOUBLE("DATAN2", .binary = arc_tangent_2),
    DOUBLE("DMOD", .binary = modulo),
    DOUBLE(".DXP2.", .binary = power),
    COMPLEX("CABS", complex_magnitude),
    COMPLEX("CSQRT", csqrtl),
    COMPLEX("CEXP", cexpl),
    COMPLEX("CLOG", clogl),
    COMPLEX("CSIN", csinl),
    COMPLEX("CCOS", ccosl),
    {0},
};

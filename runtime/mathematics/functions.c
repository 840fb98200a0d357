/* The names under which programs call the mathematical functions, and the functions' warnings. */
#include "runtime/mathematics/functions.h"

Word instead(Runtime *runtime, Word result, const char *message)
{
    library_error(runtime, message,
                  real_is_zero(result)       ? "the result is taken to be zero"
                  : word_is_negative(result) ? "the result is taken to be -1.7E38"
                                             : "the result is taken to be 1.7E38");
    return result;
}

void expect_positive(Runtime *runtime, Word x, const char *what)
{
    enum { MESSAGE_SIZE = 80 };
    if (!word_is_negative(x))
        return;
    char message[MESSAGE_SIZE];
    snprintf(message, sizeof message, "%s of a negative number", what);
    library_error(runtime, message, "its magnitude is used");
}

typedef union {
    RealFunction *of_real;
    RealOperator *of_reals;
    PairFunction *of_pair;
    PairOperator *of_pairs;
} Function;

static void call_of_real(Runtime *runtime, const void *data)
{
    const Function *function = data;
    set_result(runtime, (WordPair){.high = function->of_real(runtime, argument(runtime, 0))});
}

static void call_of_reals(Runtime *runtime, const void *data)
{
    const Function *function = data;
    Word result = function->of_reals(runtime, argument(runtime, 0), argument(runtime, 1));
    set_result(runtime, (WordPair){.high = result});
}

static void call_of_pair(Runtime *runtime, const void *data)
{
    const Function *function = data;
    set_result(runtime, function->of_pair(runtime, argument_pair(runtime, 0)));
}

static void call_of_pairs(Runtime *runtime, const void *data)
{
    const Function *function = data;
    set_result(runtime,
               function->of_pairs(runtime, argument_pair(runtime, 0), argument_pair(runtime, 1)));
}

#define FUNCTION(kind, function) call_##kind, (&(const Function){.kind = (function)})

const LibraryEntry function_entries[] = {
    {"SQRT", FUNCTION(of_real, real_sqrt)},
    {"EXP", FUNCTION(of_real, real_exp)},
    {"ALOG", FUNCTION(of_real, real_log)},
    {"ALOG10", FUNCTION(of_real, real_log10)},
    {"SIN", FUNCTION(of_real, real_sin)},
    {"COS", FUNCTION(of_real, real_cos)},
    {"TAN", FUNCTION(of_real, real_tan)},
    {"COTAN", FUNCTION(of_real, real_cotan)},
    {"ATAN", FUNCTION(of_real, real_atan)},
    {"ATAN2", FUNCTION(of_reals, real_atan2)},
    {"ARSIN", FUNCTION(of_real, real_asin)},
    {"ARCOS", FUNCTION(of_real, real_acos)},
    {"SINH", FUNCTION(of_real, real_sinh)},
    {"COSH", FUNCTION(of_real, real_cosh)},
    {"TANH", FUNCTION(of_real, real_tanh)},
    {"ERF", FUNCTION(of_real, real_erf)},
    {"GAMMA", FUNCTION(of_real, real_gamma)},
    {"ALGAMA", FUNCTION(of_real, real_log_gamma)},
    {".XP3.", FUNCTION(of_reals, real_power)},
    {"DSQRT", FUNCTION(of_pair, double_sqrt)},
    {"DEXP", FUNCTION(of_pair, double_exp)},
    {"DLOG", FUNCTION(of_pair, double_log)},
    {"DLOG10", FUNCTION(of_pair, double_log10)},
    {"DSIN", FUNCTION(of_pair, double_sin)},
    {"DCOS", FUNCTION(of_pair, double_cos)},
    {"DATAN", FUNCTION(of_pair, double_atan)},
    {"DATAN2", FUNCTION(of_pairs, double_atan2)},
    {"DMOD", FUNCTION(of_pairs, double_modulo)},
    {".DXP2.", FUNCTION(of_pairs, double_power)},
    {"CABS", FUNCTION(of_pair, complex_abs)},
    {"CSQRT", FUNCTION(of_pair, complex_sqrt)},
    {"CEXP", FUNCTION(of_pair, complex_exp)},
    {"CLOG", FUNCTION(of_pair, complex_log)},
    {"CSIN", FUNCTION(of_pair, complex_sin)},
    {"CCOS", FUNCTION(of_pair, complex_cos)},
    {".CFMP.", FUNCTION(of_pairs, complex_multiply)},
    {".CFDP.", FUNCTION(of_pairs, complex_divide)},
    {0},
};

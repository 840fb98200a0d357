/* The machine's arithmetic for the library's own use, with spills mended as the trap mends them. */
#pragma once

#include "runtime/state.h"

#define REAL_ONE ((Word)0201400000000)

static inline Word real_negate(Word x)
{
    return x ^ SIGN_BIT;
}

static inline Word real_add(Runtime *runtime, Word a, Word b)
{
    return settle_result(runtime, float_add(accumulator_from_word(a), b, NORMALIZED)).high;
}

static inline Word real_multiply(Runtime *runtime, Word a, Word b)
{
    return settle_result(runtime, float_multiply(a, b, NORMALIZED)).high;
}

static inline Word real_divide(Runtime *runtime, Word a, Word b)
{
    return settle_result(runtime, float_divide(accumulator_from_word(a), b)).low;
}

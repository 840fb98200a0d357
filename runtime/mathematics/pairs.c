/* Double-precision arithmetic for the library. It is not the 7094's: IBM's library had to run on a
 * 7090, so it combined the high and low parts in single precision, the small terms first. */
#include "runtime/mathematics/arithmetic.h"

WordPair pair_add(Runtime *runtime, WordPair a, WordPair b)
{
    WordPair highs = whole_sum(runtime, a.high, b.high);
    Word lows = real_add(runtime, a.low, b.low);
    return whole_sum(runtime, real_add(runtime, lows, highs.low), highs.high);
}

/* The product of the low parts is left out. */
WordPair pair_multiply(Runtime *runtime, WordPair a, WordPair b)
{
    WordPair highs = whole_product(runtime, a.high, b.high);
    Word cross = real_add(runtime, real_multiply(runtime, a.high, b.low),
                          real_multiply(runtime, a.low, b.high));
    return whole_sum(runtime, real_add(runtime, cross, highs.low), highs.high);
}

/* (A + B) / (C + D) is Q + (R - Q D + B) / C, where A / C is Q with the remainder R. */
WordPair pair_divide(Runtime *runtime, WordPair a, WordPair b)
{
    WordPair first = whole_quotient(runtime, a.high, b.high);
    Word excess = real_multiply(runtime, first.high, b.low);
    Word rest = real_add(runtime, real_add(runtime, real_negate(excess), first.low), a.low);
    return whole_sum(runtime, real_divide(runtime, rest, b.high), first.high);
}

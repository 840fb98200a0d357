/* Decimal numbers to floating point. IBM's compiler and library both give the nearest fraction. */
#pragma once

#include "common/word.h"

enum { DECIMAL_DIGIT_LIMIT = 38 };

/* The number digits * 10^exponent. A zeroed Decimal is zero. */
typedef struct {
    Wide digits;
    int digit_count; /* leading zeros are not counted */
    int exponent;
} Decimal;

/* Digits beyond the limit are dropped, but keep their place. */
void decimal_append(Decimal *number, unsigned digit, bool follows_point);

/* The number fraction * 2^exponent, with no limit on its range. */
typedef struct {
    Word fraction;
    int exponent;
} Binary;

/* Rounds a number that is not zero to a fraction of just `bits` bits, at most 62. The decimal
 * exponent must lie within 100 of zero. */
Binary decimal_to_binary(Decimal number, int bits);

typedef enum { SINGLE_PRECISION = 27, DOUBLE_PRECISION = 54 } Precision;

typedef struct {
    WordPair value; /* the greatest number if too great, and zero if too small */
    enum { IN_RANGE, TOO_GREAT, TOO_SMALL } range;
} Converted;

/* The fraction must have just `precision` bits. */
Converted binary_to_float(Binary number, Precision precision);
Converted decimal_to_float(Decimal number, Precision precision);

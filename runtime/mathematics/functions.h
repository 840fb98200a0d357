/* The mathematical functions. Each follows the method of IBM's library, with its coefficients and
 * its order of steps, and so gives the same bits. An argument out of range gets a warning and the
 * result that IBM's library gave it. */
#pragma once

#include "runtime/mathematics/arithmetic.h"

#define GREATEST_EXPONENT ((Word)0207540074636) /* 88.029692, the logarithm of 2^127 */

typedef Word RealFunction(Runtime *runtime, Word x);
typedef Word RealOperator(Runtime *runtime, Word a, Word b);
/* A pair is a double-precision number or a complex one. */
typedef WordPair PairFunction(Runtime *runtime, WordPair x);
typedef WordPair PairOperator(Runtime *runtime, WordPair a, WordPair b);

/* exponential.c */
RealFunction real_sqrt, real_exp, real_log, real_log10, real_sinh, real_cosh, real_tanh;
/* The root of a positive number, to a little over 27 bits. */
WordPair approximate_root(Runtime *runtime, Word x);

/* trigonometric.c */
RealFunction real_sin, real_cos, real_tan, real_cotan, real_atan, real_asin, real_acos;
RealOperator real_atan2;

/* special.c */
RealFunction real_erf, real_gamma, real_log_gamma;

/* double_exponential.c and double_trigonometric.c */
PairFunction double_sqrt, double_exp, double_log, double_log10, double_sin, double_cos, double_atan;
PairOperator double_atan2, double_modulo;
/* The coefficients are listed from the highest power's. */
WordPair double_polynomial(Runtime *runtime, const WordPair *coefficients, size_t count,
                           WordPair x);

/* complex.c */
PairFunction complex_abs, complex_sqrt, complex_exp, complex_log, complex_sin, complex_cos,
    complex_reciprocal;
PairOperator complex_multiply, complex_divide;

/* powers.c */
RealOperator real_power;
PairOperator double_power;

/* functions.c */
/* Warns that something has no value. The result, zero or of the greatest magnitude, is returned. */
Word instead(Runtime *runtime, Word result, const char *message);
/* Warns if x is negative, for `what` is then taken of its magnitude. */
void expect_positive(Runtime *runtime, Word x, const char *what);

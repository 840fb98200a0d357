/* Fixed-point arithmetic, for the files of this folder. Front ends use calculation.h. */
#pragma once

#include "frontends/commercial/number.h"

typedef VECTOR(Number) Numbers;

/* A product of one or more factors, over a divisor if its value is set, that has not yet been
 * worked out. */
typedef struct {
    Numbers factors;
    Number divisor;
} Ratio;

/* What becomes of a result that needs more than DIGIT_LIMIT digits. By default it loses them. */
typedef struct {
    IrBlock *exit;  /* it goes here */
    bool saturates; /* it is greater than any that fits */
} Overflow;

Wide power_of_ten(int power);
int digits_in(long double bound);
Wide magnitude_of(Number constant);

Ratio ratio_of(Builder *builder, Number number);
/* The scale that its digits have without any shifting, and how many may be before the point. */
int ratio_scale(const Ratio *ratio);
int ratio_whole_digits(const Ratio *ratio);
/* Exact, but for the digits beyond `scale`, which are dropped. The divisor must not be zero. */
Number ratio_evaluate(Builder *builder, const Ratio *ratio, int scale, Overflow overflow);

Number fixed_rescale(Builder *builder, Number number, int scale, Overflow overflow);
/* Of two numbers of one scale. A sum of zero is positive. */
Number fixed_add(Builder *builder, Number a, Number b);
Number number_negate(Builder *builder, Number number);
Number number_magnitude(Builder *builder, Number number);
IrExpression *as_long(Builder *builder, Number number);

/* floating.c */
IrExpression *to_floating(Builder *builder, Number number, IrType type);
/* Rounds. */
Number floating_to_fixed(Builder *builder, Number number, int scale, Overflow overflow);
Number scientific_load(Builder *builder, DataField field);
void scientific_store(Builder *builder, Number number, DataField target);
/* Deals with the overflow of a call that has just left a long and set C.LOST. */
Number wide_result(Builder *builder, IrCall call, Number expected, Overflow overflow);

/* edit.c: stores the last digits of a long in a decimal or edited field. */
void edit_into(Builder *builder, IrExpression *value, DataField target);

/* Arithmetic. A front end builds a calculation from numbers, and says what the result is for; only
 * then is it known how many decimals each step needs.
 *
 * Products are exact, to 80 digits, as far as the next sum or quotient. Any other intermediate
 * result has 20 digits, and gives up decimals to fit, but never those that the result needs. An
 * operation with a floating operand is floating, and so is any power but a square. */
#pragma once

#include "frontends/commercial/number.h"

typedef enum {
    CALCULATION_NUMBER,
    CALCULATION_NEGATE,
    CALCULATION_MAGNITUDE,
    CALCULATION_ADD,
    CALCULATION_SUBTRACT,
    CALCULATION_MULTIPLY,
    CALCULATION_DIVIDE,
    CALCULATION_POWER,
} CalculationKind;

typedef struct Calculation Calculation;

Calculation *calculation_number(Builder *builder, Number number);
/* Of the first two terms of a sum, the one of higher rank is taken first. A plain number has rank
 * 0, and a term that must be worked out outranks all. */
Calculation *calculation_ranked(Builder *builder, Number number, int rank);
/* A negation or a magnitude has no right operand. The front end keeps the depth of a calculation
 * within reason. */
Calculation *calculation_apply(Builder *builder, CalculationKind kind, Calculation *left,
                               Calculation *right);

typedef struct {
    /* A quotient that is a term or a divisor is not carried as far as it fits. It has the decimals
     * of its dividend less those of its divisor, or those of another term if that has more. */
    bool has_short_quotients;
    bool checks_size;
    /* For division by zero and a power that has no value; and, if it checks size, for overflow. */
    IrBlock *failure;
    /* A sum of zero that fits a word has the sign of what was added to, as on the machine. */
    bool sums_keep_minus_zero;
} ArithmeticRules;

typedef struct {
    DataField field;
    bool rounds;
} Receiver;

/* Carries it as far as these need, for number_store to put in each. */
Number calculation_evaluate(Builder *builder, const Calculation *node, ArithmeticRules rules,
                            const Receiver *receivers, size_t count);
/* Against zero, if `right` is NULL. */
void calculation_compare(Builder *builder, Calculation *left, Calculation *right,
                         ArithmeticRules rules, Outcomes to);

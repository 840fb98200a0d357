/* Fixed-point arithmetic. Multiplying, dividing and moving the point are one operation, a ratio.
 * It is done in line if the bounds show that two words hold every step, and else by C.PROD. */
#include "frontends/commercial/scaling.h"

#include <math.h>

enum { WORD_DIGITS = 10, LOW_BITS = 35 };

#define WORD_BOUND ((long double)MAGNITUDE_MASK)
#define WIDE_BOUND 1e20L /* of what C.PROD gives */
#define LONG_BOUND 3e20L /* leaves room for a sum, and for C.PROD's remainders */

Wide power_of_ten(int power)
{
    return power > 0 ? 10 * power_of_ten(power - 1) : 1;
}

int digits_in(long double bound)
{
    /* Above 19 digits a row of nines is rounded up to a power of ten. */
    int digits = 0;
    for (long double limit = 1; digits < DIGIT_LIMIT ? bound >= limit : bound > limit; limit *= 10)
        digits++;
    return digits;
}

Wide magnitude_of(Number constant)
{
    WordPair words = constant.value->constant;
    Wide high = word_magnitude(words.high);
    return constant.value->type == IR_LONG ? high << LOW_BITS | word_magnitude(words.low) : high;
}

Number number_constant(Builder *builder, Wide digits, int scale, bool is_negative)
{
    Word sign = is_negative ? SIGN_BIT : 0;
    Word high = sign | (Word)(digits >> LOW_BITS), low = sign | word_magnitude((Word)digits);
    IrExpression *value = digits > MAGNITUDE_MASK
                              ? ir_constant(builder->unit, IR_LONG, (WordPair){high, low})
                              : ir_constant(builder->unit, IR_INTEGER, (WordPair){.high = low});
    return (Number){value, scale, (long double)digits, is_negative};
}

Number number_from_integer(IrExpression *value, int digits)
{
    return (Number){value, 0, (long double)(power_of_ten(digits) - 1), .may_be_negative = true};
}

Number number_keep(Builder *builder, Number number)
{
    number.value = builder_keep(builder, number.value);
    return number;
}

Number number_negate(Builder *builder, Number number)
{
    number.may_be_negative = !(number_is_constant(number) && number.may_be_negative);
    number.value = ir_unary(builder->unit, IR_NEGATE, number.value->type, number.value);
    return number;
}

Number number_magnitude(Builder *builder, Number number)
{
    if (number.may_be_negative && number_is_constant(number))
        return number_negate(builder, number);
    if (number.may_be_negative)
        number.value = ir_unary(builder->unit, IR_ABSOLUTE, number.value->type, number.value);
    number.may_be_negative = false;
    return number;
}

IrExpression *as_long(Builder *builder, Number number)
{
    return ir_convert(builder->unit, IR_LONG, number.value);
}

static IrPlace long_in_core(Builder *builder, Number number)
{
    IrExpression *value = builder_keep(builder, as_long(builder, number));
    return value->op == IR_LOAD
               ? value->place
               : ir_place(ir_constant_object(builder->unit, IR_LONG, value->constant));
}

static IrType type_for(long double bound)
{
    return bound > WORD_BOUND ? IR_LONG : IR_INTEGER;
}

Ratio ratio_of(Builder *builder, Number number)
{
    Ratio ratio = {0};
    PUSH(builder->arena, ratio.factors, number);
    return ratio;
}

int ratio_scale(const Ratio *ratio)
{
    int scale = -ratio->divisor.scale;
    EACH (factor, ratio->factors)
        scale += factor->scale;
    return scale;
}

static long double bound_of(Numbers factors, Numbers divisors)
{
    long double bound = 1;
    EACH (factor, factors)
        bound *= factor->bound;
    EACH (divisor, divisors)
        if (divisor->value && number_is_constant(*divisor) && divisor->bound > 0)
            bound = floorl(bound / divisor->bound);
    return bound;
}

int ratio_whole_digits(const Ratio *ratio)
{
    Number divisor = ratio->divisor;
    return digits_in(bound_of(ratio->factors, (Numbers){&divisor, 1, 1})) - ratio_scale(ratio);
}

/* Each power of ten fits a word, and joins the constant before it if that does too. */
static void push_tens(Builder *builder, Numbers *list, int power)
{
    for (; power > 0; power -= WORD_DIGITS) {
        Wide tens = power_of_ten(MINIMUM(power, WORD_DIGITS));
        const Number *last = list->count ? &LAST(*list) : NULL;
        if (last && number_is_constant(*last) && last->bound * tens <= WORD_BOUND)
            LAST(*list) =
                number_constant(builder, magnitude_of(*last) * tens, 0, last->may_be_negative);
        else
            PUSH(builder->arena, *list, number_constant(builder, tens, 0, false));
    }
}

static bool fits_in_line(Numbers factors, Numbers divisors)
{
    int longs = 0;
    long double bound = 1;
    EACH (factor, factors) {
        longs += factor->value->type == IR_LONG;
        bound *= MAXIMUM(factor->bound, 1);
    }
    EACH (divisor, divisors)
        if (divisor->value->type == IR_LONG)
            return false;
    return longs <= 1 && (bound <= LONG_BOUND || factors.count == 1);
}

static IrExpression *evaluate_in_line(Builder *builder, Numbers factors, Numbers divisors)
{
    IrUnit *unit = builder->unit;
    const Number *first = factors.items;
    EACH (factor, factors)
        if (factor->value->type == IR_LONG)
            first = factor;
    IrExpression *value = first->value;
    long double bound = first->bound;
    EACH (factor, factors) {
        if (factor == first)
            continue;
        bound *= factor->bound;
        value = ir_binary(unit, IR_MULTIPLY, value->type == IR_LONG ? IR_LONG : type_for(bound),
                          value, factor->value);
    }
    EACH (divisor, divisors) {
        bound /= number_is_constant(*divisor) ? MAXIMUM(divisor->bound, 1) : 1;
        value = ir_binary(unit, IR_DIVIDE, value->type == IR_LONG ? type_for(bound) : IR_INTEGER,
                          value, divisor->value);
    }
    return value;
}

Number wide_result(Builder *builder, IrCall call, Number expected, Overflow overflow)
{
    IrUnit *unit = builder->unit;
    IrExpression *value = expected.value = support_result(builder, call, IR_LONG);
    IrExpression *lost = ir_load(unit, IR_INTEGER, ir_place(ir_external(unit, "C.LOST")));
    if (expected.bound < WIDE_BOUND) {
        expected.value = ir_convert(unit, type_for(expected.bound), value);
        return expected;
    }
    expected.bound = WIDE_BOUND;
    if (overflow.exit) {
        builder_branch(builder, lost, (Outcomes){overflow.exit, NULL, overflow.exit});
    } else if (overflow.saturates) {
        IrBlock *fits = ir_block(unit);
        builder_branch(builder, lost, (Outcomes){.equal = fits});
        ir_store(unit, value->place,
                 ir_binary(unit, IR_COPY_SIGN, IR_INTEGER, ir_integer(unit, (int64_t)1 << 33),
                           ir_load(unit, IR_INTEGER, value->place)));
        ir_begin(unit, fits);
    }
    return expected;
}

static IrCall wide_call(Builder *builder, Numbers factors, Numbers divisors)
{
    IrCall call = support_call(builder, "C.PROD", as_long(builder, *factors.items));
    for (size_t i = 1; i < factors.count; i++)
        support_pass(builder, &call, long_in_core(builder, factors.items[i]));
    EACH (divisor, divisors)
        ir_add_argument(builder->unit, &call, long_in_core(builder, *divisor), SIGN_BIT);
    support_pass_word(builder, &call, 0);
    return call;
}

/* One that loses high digits keeps a 1 in their place, so that it is still too large. */
static Number rescale_constant(Builder *builder, Number constant, int scale)
{
    const Wide limit = power_of_ten(DIGIT_LIMIT);
    Wide digits = magnitude_of(constant);
    for (int at = constant.scale; at < scale; at++)
        digits = 10 * digits < limit ? 10 * digits : limit + 10 * digits % limit;
    for (int at = constant.scale; at > scale; at--)
        digits /= 10;
    return number_constant(builder, digits, scale, constant.may_be_negative);
}

Number ratio_evaluate(Builder *builder, const Ratio *ratio, int scale, Overflow overflow)
{
    if (ratio->factors.count == 1 && !ratio->divisor.value &&
        number_is_constant(*ratio->factors.items))
        return rescale_constant(builder, *ratio->factors.items, scale);

    Numbers factors = {0}, divisors = {0};
    Number result = {.scale = scale, .may_be_negative = ratio->divisor.may_be_negative};
    do {
        PUSH(builder->arena, factors, ratio->factors.items[factors.count]);
        result.may_be_negative |= LAST(factors).may_be_negative;
    } while (factors.count < ratio->factors.count);
    if (ratio->divisor.value)
        PUSH(builder->arena, divisors, ratio->divisor);
    push_tens(builder, &factors, scale - ratio_scale(ratio));
    push_tens(builder, &divisors, ratio_scale(ratio) - scale);
    result.bound = bound_of(factors, divisors);
    if (!fits_in_line(factors, divisors))
        return wide_result(builder, wide_call(builder, factors, divisors), result, overflow);
    result.value = evaluate_in_line(builder, factors, divisors);
    return result;
}

Number fixed_rescale(Builder *builder, Number number, int scale, Overflow overflow)
{
    if (number.scale == scale)
        return number;
    Ratio ratio = ratio_of(builder, number);
    return ratio_evaluate(builder, &ratio, scale, overflow);
}

Number fixed_add(Builder *builder, Number a, Number b)
{
    IrUnit *unit = builder->unit;
    Number sum = {NULL, a.scale, a.bound + b.bound, a.may_be_negative || b.may_be_negative};
    if (sum.bound > WORD_BOUND || a.value->type == IR_LONG || b.value->type == IR_LONG) {
        IrCall call = support_call(builder, "C.ADD", as_long(builder, a));
        support_pass(builder, &call, long_in_core(builder, b));
        sum.value = support_result(builder, call, IR_LONG);
        return sum;
    }
    /* The machine leaves the sign of the first operand on a sum of zero. */
    IrExpression *first = a.value->op == IR_PLUS_ZERO ? a.value->left : a.value;
    sum.value = b.value->op == IR_NEGATE
                    ? ir_binary(unit, IR_SUBTRACT, IR_INTEGER, first, b.value->left)
                    : ir_binary(unit, IR_ADD, IR_INTEGER, first, b.value);
    if (a.may_be_negative)
        sum.value = ir_unary(unit, IR_PLUS_ZERO, IR_INTEGER, sum.value);
    return sum;
}

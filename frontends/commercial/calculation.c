/* Evaluating calculations. Factors are gathered into a ratio, which is worked out only when it is
 * known what it is wanted for. */
#include "frontends/commercial/calculation.h"

#include "frontends/commercial/scaling.h"

#include <limits.h>

enum { GUARD_DIGITS = 6, FACTOR_DIGITS = 40 };

struct Calculation {
    CalculationKind kind;
    Number number;
    const Calculation *left, *right;
    bool is_floating;
    int rank;
};

typedef struct {
    Builder *builder;
    ArithmeticRules rules;
    Overflow overflow;
    int decimals; /* that no intermediate result gives up */
} Evaluation;

typedef struct {
    Ratio ratio;
    int rank; /* -1 if it is subtracted */
} Term;

typedef VECTOR(Term) Terms;

static bool is_square(CalculationKind kind, const Calculation *exponent)
{
    return kind == CALCULATION_POWER && exponent->kind == CALCULATION_NUMBER &&
           !exponent->is_floating && number_is_constant(exponent->number) &&
           !exponent->number.may_be_negative && exponent->number.scale == 0 &&
           magnitude_of(exponent->number) == 2;
}

Calculation *calculation_ranked(Builder *builder, Number number, int rank)
{
    return NEW(builder->arena, Calculation, CALCULATION_NUMBER, number,
               .is_floating = number_is_floating(number), .rank = rank);
}

Calculation *calculation_number(Builder *builder, Number number)
{
    return calculation_ranked(builder, number, 0);
}

Calculation *calculation_apply(Builder *builder, CalculationKind kind, Calculation *left,
                               Calculation *right)
{
    bool is_floating = left->is_floating || (right && right->is_floating) ||
                       (kind == CALCULATION_POWER && right && !is_square(kind, right));
    return NEW(builder->arena, Calculation, kind, .left = left, .right = right,
               .is_floating = is_floating, .rank = INT_MAX);
}

static int fitted_scale(const Evaluation *evaluation, int scale, int whole_digits)
{
    return MINIMUM(scale, MAXIMUM(DIGIT_LIMIT - whole_digits, evaluation->decimals));
}

/* A quotient can be carried to any number of decimals. */
static int scale_of(const Evaluation *evaluation, const Ratio *ratio, bool may_be_short)
{
    if (!ratio->divisor.value)
        return ratio_scale(ratio);
    bool is_short = may_be_short && evaluation->rules.has_short_quotients;
    return is_short ? MAXIMUM(ratio_scale(ratio), 0) : DIGIT_LIMIT;
}

static Number work_out(const Evaluation *evaluation, Ratio ratio, bool may_be_short)
{
    if (ratio.factors.count == 1 && !ratio.divisor.value)
        return *ratio.factors.items;
    int scale = fitted_scale(evaluation, scale_of(evaluation, &ratio, may_be_short),
                             ratio_whole_digits(&ratio));
    return ratio_evaluate(evaluation->builder, &ratio, scale, evaluation->overflow);
}

static Ratio gather(const Evaluation *evaluation, const Calculation *node);

static void gather_terms(const Evaluation *evaluation, const Calculation *node, bool is_negated,
                         Terms *terms)
{
    if (node->kind == CALCULATION_ADD || node->kind == CALCULATION_SUBTRACT) {
        gather_terms(evaluation, node->left, is_negated, terms);
        gather_terms(evaluation, node->right, is_negated ^ (node->kind == CALCULATION_SUBTRACT),
                     terms);
        return;
    }
    Ratio term = gather(evaluation, node);
    if (is_negated)
        LAST(term.factors) = number_negate(evaluation->builder, LAST(term.factors));
    PUSH(evaluation->builder->arena, *terms, {term, is_negated ? -1 : node->rank});
}

/* IBM's compiler makes a plain zero of an item less itself. */
static bool cancels(const Calculation *node)
{
    return node->kind == CALCULATION_SUBTRACT && node->left->kind == CALCULATION_NUMBER &&
           node->left->rank == node->right->rank;
}

static Number sum_of(const Evaluation *evaluation, const Calculation *node)
{
    Terms terms = {0};
    gather_terms(evaluation, node, false, &terms);
    Term first = terms.items[0];
    if (terms.items[1].rank > first.rank) {
        terms.items[0] = terms.items[1];
        terms.items[1] = first;
    }
    int scale = -DIGIT_LIMIT, whole_digits = 0;
    EACH (term, terms) {
        scale = MAXIMUM(scale, scale_of(evaluation, &term->ratio, true));
        whole_digits = MAXIMUM(whole_digits, ratio_whole_digits(&term->ratio));
    }
    scale = fitted_scale(evaluation, scale, whole_digits);
    Number sum = {0};
    EACH (term, terms) {
        Number next =
            ratio_evaluate(evaluation->builder, &term->ratio, scale, evaluation->overflow);
        sum = sum.value ? fixed_add(evaluation->builder, sum, next) : next;
    }
    if (evaluation->rules.sums_keep_minus_zero && !cancels(node) && sum.value &&
        sum.value->op == IR_PLUS_ZERO)
        sum.value = sum.value->left;
    return sum;
}

static Ratio gather_factors(const Evaluation *evaluation, const Calculation *node)
{
    Ratio ratio = gather(evaluation, node);
    if (ratio.divisor.value || ratio_whole_digits(&ratio) + ratio_scale(&ratio) > FACTOR_DIGITS)
        return ratio_of(evaluation->builder, work_out(evaluation, ratio, false));
    return ratio;
}

static IrExpression *not_zero(const Evaluation *evaluation, IrExpression *divisor)
{
    Builder *builder = evaluation->builder;
    if (divisor->op == IR_CONSTANT && word_magnitude(divisor->constant.high) != 0)
        return divisor;
    if (divisor->op != IR_LOAD)
        divisor = builder_keep(builder, divisor);
    builder_branch(builder, divisor, (Outcomes){.equal = evaluation->rules.failure});
    return divisor;
}

static Ratio gather(const Evaluation *evaluation, const Calculation *node)
{
    Builder *builder = evaluation->builder;
    if (node->kind == CALCULATION_NUMBER)
        return ratio_of(builder, node->number);
    if (node->kind == CALCULATION_ADD || node->kind == CALCULATION_SUBTRACT)
        return ratio_of(builder, sum_of(evaluation, node));
    bool is_unary = node->kind == CALCULATION_NEGATE || node->kind == CALCULATION_MAGNITUDE;
    Ratio ratio = (is_unary ? gather : gather_factors)(evaluation, node->left);
    if (node->kind == CALCULATION_NEGATE) {
        LAST(ratio.factors) = number_negate(builder, LAST(ratio.factors));
    } else if (node->kind == CALCULATION_MAGNITUDE) {
        EACH (factor, ratio.factors)
            *factor = number_magnitude(builder, *factor);
        if (ratio.divisor.value)
            ratio.divisor = number_magnitude(builder, ratio.divisor);
    } else if (node->kind == CALCULATION_DIVIDE) {
        ratio.divisor = work_out(evaluation, gather(evaluation, node->right), true);
        ratio.divisor.value = not_zero(evaluation, ratio.divisor.value);
    } else if (node->kind == CALCULATION_POWER) {
        ratio = ratio_of(builder, number_keep(builder, work_out(evaluation, ratio, false)));
        PUSH(builder->arena, ratio.factors, *ratio.factors.items);
    } else {
        Ratio right = gather_factors(evaluation, node->right);
        EACH (factor, right.factors)
            PUSH(builder->arena, ratio.factors, *factor);
    }
    return ratio;
}

/* By multiplying, which is exact where logarithms are not. On IBSYS those can also underflow, and
 * say so in the program's output. */
static IrExpression *whole_power(const Evaluation *evaluation, IrExpression *base,
                                 IrExpression *exponent)
{
    Builder *builder = evaluation->builder;
    IrUnit *unit = builder->unit;
    IrPlace x = builder_temporary(builder, 2), n = builder_temporary(builder, 1);
    IrCall call = {ir_external(unit, ".DXP1."), .is_library = true,
                   .result = builder_temporary(builder, 2), .result_type = IR_DOUBLE};
    IrBlock *has_value = ir_block(unit), *failure = evaluation->rules.failure;
    x.object->holds_doubles = true;
    ir_store(unit, x, base);
    ir_store(unit, n, exponent);
    builder_branch(builder, ir_load(unit, IR_DOUBLE, x), (Outcomes){has_value, NULL, has_value});
    ir_branch(unit, ir_load(unit, IR_INTEGER, n), failure, failure, has_value);
    ir_begin(unit, has_value);
    ir_add_argument(unit, &call, x, 0);
    ir_add_argument(unit, &call, n, 0);
    ir_call(unit, call);
    return ir_load(unit, IR_DOUBLE, call.result);
}

/* Of doubles. A negative base needs a whole exponent, and gives its sign to an odd one. */
static IrExpression *floating_power(const Evaluation *evaluation, IrExpression *base,
                                    IrExpression *exponent)
{
    Builder *builder = evaluation->builder;
    IrUnit *unit = builder->unit;
    const IrType type = IR_DOUBLE;
    base = builder_keep(builder, base);
    exponent = builder_keep(builder, exponent);
    IrPlace x = builder_temporary(builder, 2), y = builder_temporary(builder, 2);
    IrPlace result = builder_temporary(builder, 2);
    x.object->holds_doubles = y.object->holds_doubles = true;
    IrBlock *not_nought = ir_block(unit), *done = ir_block(unit),
            *failure = evaluation->rules.failure;
    ir_store(unit, result, base);
    builder_branch(builder, base, (Outcomes){not_nought, NULL, not_nought});
    ir_branch(unit, exponent, failure, failure, done);

    ir_begin(unit, not_nought);
    ir_store(unit, x, ir_unary(unit, IR_ABSOLUTE, type, base));
    ir_store(unit, y, exponent);
    IrCall call = {ir_external(unit, ".DXP2."), .is_library = true, .result = result,
                   .result_type = type};
    ir_add_argument(unit, &call, x, 0);
    ir_add_argument(unit, &call, y, 0);
    ir_call(unit, call);
    builder_branch(builder, base, (Outcomes){NULL, done, done});

    IrExpression *whole = builder_keep(builder, ir_convert(unit, IR_INTEGER, exponent));
    builder_branch(builder,
                   ir_binary(unit, IR_SUBTRACT, type, ir_convert(unit, type, whole), exponent),
                   (Outcomes){failure, NULL, failure});
    builder_branch(builder, ir_binary(unit, IR_REMAINDER, IR_INTEGER, whole, ir_integer(unit, 2)),
                   (Outcomes){.equal = done});
    ir_store(unit, result, ir_unary(unit, IR_NEGATE, type, ir_load(unit, type, result)));
    ir_begin(unit, done);
    return ir_load(unit, type, result);
}

static Number evaluate_any(const Evaluation *evaluation, const Calculation *node)
{
    static const IrOperator operators[] = {[CALCULATION_ADD] = IR_ADD,
                                           [CALCULATION_SUBTRACT] = IR_SUBTRACT,
                                           [CALCULATION_MULTIPLY] = IR_MULTIPLY,
                                           [CALCULATION_DIVIDE] = IR_DIVIDE};
    Builder *builder = evaluation->builder;
    if (node->kind == CALCULATION_NUMBER)
        return node->number;
    if (!node->is_floating)
        return work_out(evaluation, gather(evaluation, node), false);
    Number left = evaluate_any(evaluation, node->left);
    if (!node->right)
        return (node->kind == CALCULATION_NEGATE ? number_negate : number_magnitude)(builder, left);

    Number right = evaluate_any(evaluation, node->right);
    bool is_power = node->kind == CALCULATION_POWER && !is_square(node->kind, node->right);
    bool is_double = is_power || left.value->type == IR_DOUBLE || right.value->type == IR_DOUBLE;
    IrType type = is_double ? IR_DOUBLE : IR_REAL;
    IrExpression *a = to_floating(builder, left, type);
    if (is_power && right.value->type == IR_INTEGER && right.scale == 0)
        return (Number){whole_power(evaluation, a, right.value), .may_be_negative = true};
    IrExpression *b = to_floating(builder, right, type);
    if (is_square(node->kind, node->right)) {
        a = builder_keep(builder, a);
        a = ir_binary(builder->unit, IR_MULTIPLY, type, a, a);
    } else if (node->kind == CALCULATION_POWER) {
        a = floating_power(evaluation, a, b);
    } else {
        a = ir_binary(builder->unit, operators[node->kind], type, a,
                      node->kind == CALCULATION_DIVIDE ? not_zero(evaluation, b) : b);
    }
    return (Number){a, .may_be_negative = true};
}

Number calculation_evaluate(Builder *builder, const Calculation *node, ArithmeticRules rules,
                            const Receiver *receivers, size_t count)
{
    int scale = -DIGIT_LIMIT, whole_digits = 0;
    bool is_fixed = !node->is_floating;
    for (size_t i = 0; i < count; i++) {
        const Picture *picture = &receivers[i].field.picture;
        is_fixed &= !picture_is_floating(picture) && picture->form != FORM_SCIENTIFIC;
        scale = MAXIMUM(scale, picture->scale + receivers[i].rounds);
        whole_digits = MAXIMUM(whole_digits, picture->digits - picture->scale);
    }
    int spare = MAXIMUM(DIGIT_LIMIT - 1 - whole_digits - scale, 0);
    Evaluation evaluation = {builder,
                             rules,
                             {.exit = rules.checks_size ? rules.failure : NULL},
                             scale + MINIMUM(spare, GUARD_DIGITS)};
    if (!is_fixed)
        return evaluate_any(&evaluation, node);
    Ratio ratio = gather(&evaluation, node);
    if (!ratio.divisor.value)
        scale = MINIMUM(scale, ratio_scale(&ratio));
    return ratio_evaluate(builder, &ratio, scale, evaluation.overflow);
}

static bool is_zero(const Calculation *node)
{
    return node->kind == CALCULATION_NUMBER && !node->is_floating &&
           number_is_constant(node->number) && magnitude_of(node->number) == 0;
}

/* Two plain numbers give up no decimal: if one of them overflows, it is the greater. */
void calculation_compare(Builder *builder, Calculation *left, Calculation *right,
                         ArithmeticRules rules, Outcomes to)
{
    bool is_plain = left->kind == CALCULATION_NUMBER && right && right->kind == CALCULATION_NUMBER;
    Evaluation evaluation = {
        builder, rules, {.saturates = true}, is_plain ? DIGIT_LIMIT : GUARD_DIGITS};
    const Calculation *difference =
        !right || is_zero(right) ? left
                                 : calculation_apply(builder, CALCULATION_SUBTRACT, left, right);
    IrExpression *value = evaluate_any(&evaluation, difference).value;
    builder_branch(builder, value->op == IR_PLUS_ZERO ? value->left : value, to);
}

/* Sums, products and powers.
 *
 * The machine truncates at every step, so the order of the steps shows in the last digits. IBM's
 * compiler chose its order to save loads and stores, and the same choices are made here. First come
 * the parentheses and functions, from left to right; then the products, from right to left; and
 * last the sum, starting from the term that was worked out last. */
#include "frontends/fortran/steps.h"

#include <assert.h>

typedef struct Operand Operand;
typedef VECTOR(Operand) Chain;

/* An operand of a chain of + and -, or of * and /. */
struct Operand {
    const Expr *expr;
    Position position; /* of the operator before it */
    bool is_inverse;   /* it is subtracted, or divides */
    bool is_negated;   /* by signs that have been taken off `expr` */
    Chain factors;     /* of a term of a sum */
    Term term;         /* the base, until a power has been worked out */
    Term exponent;
};

/* `direct` is the chain's + or *, and the next kind its inverse. */
static void gather(Scope *scope, Chain *chain, const Expr *expr, ExprKind direct)
{
    bool is_link = expr->kind == direct || expr->kind == direct + 1;
    if (is_link)
        gather(scope, chain, expr->left, direct);
    Operand operand = {is_link ? expr->right : expr, expr->position,
                       .is_inverse = is_link && expr->kind != direct};
    for (; operand.expr->kind == EXPR_NEGATE; operand.expr = operand.expr->left)
        operand.is_negated = !operand.is_negated;
    PUSH(scope->arena, *chain, operand);
}

static Term negated_if(bool condition, Term term)
{
    term.is_negated ^= condition;
    return term;
}

static void swap(Operand *a, Operand *b)
{
    Operand old_a = *a;
    *a = *b;
    *b = old_a;
}

static bool has_type(const Operand *operand, IrType type)
{
    return operand->term.value && operand->term.value->type == type;
}

/* Integers among other numbers must meet each other where they stand. */
static bool may_reorder(Chain chain)
{
    size_t integers = 0;
    EACH (operand, chain)
        integers += has_type(operand, IR_INTEGER);
    return integers == 0 || integers == chain.count;
}

/* Powers */

/* Powers from 2 to 7 are the square, then the base if the power is odd, then more squares. */
static Term multiply_out(Scope *scope, Position position, Term base, Word power)
{
    base = saved(scope, base);
    Term square = take_step(scope, IR_MULTIPLY, position, base, base);
    if (power > 3)
        square = saved(scope, square);
    Term result = power % 2 ? take_step(scope, IR_MULTIPLY, position, base, square) : square;
    for (; power > 3; power -= 2)
        result = take_step(scope, IR_MULTIPLY, position, result, square);
    return result;
}

static IrExpression *call_for_power(Scope *scope, Position position, IrExpression *base,
                                    IrExpression *exponent)
{
    static const char *const by_integer[] = {[IR_INTEGER] = ".XP1.",
                                             [IR_REAL] = ".XP2.",
                                             [IR_DOUBLE] = ".DXP1.",
                                             [IR_COMPLEX] = ".CXP1."};
    if (exponent->type == IR_INTEGER)
        return call_binary(scope, by_integer[base->type], base, exponent);
    if (base->type == IR_COMPLEX || exponent->type == IR_COMPLEX)
        return error_at(scope, position, "a complex number can only be raised to an integer power");
    unify(scope, position, &base, &exponent);
    return call_binary(scope, base->type == IR_REAL ? ".XP3." : ".DXP2.", base, exponent);
}

static Term raise_to(Scope *scope, Position position, Term base, Term exponent)
{
    IrExpression *power = value_of(scope, exponent);
    if (!base.value || !power)
        return (Term){0};
    if (base.value->type <= IR_REAL && power->op == IR_CONSTANT && power->type == IR_INTEGER &&
        power->constant.high >= 2 && power->constant.high <= 7)
        return multiply_out(scope, position, base, power->constant.high);
    return function_result(scope, call_for_power(scope, position, value_of(scope, base), power));
}

/* Products */

/* A product ends in the AC, where a dividend belongs, and a quotient in the MQ, where a multiplier
 * does. So multiplications and divisions take turns, among the real factors at the start. */
static void alternate(Chain factors)
{
    size_t count = 0;
    while (count < factors.count && has_type(factors.items + count, IR_REAL))
        count++;
    for (size_t i = 2; i < count; i++) {
        size_t other = i;
        while (other < count && factors.items[other].is_inverse == factors.items[i - 1].is_inverse)
            other++;
        if (other == count)
            return;
        swap(factors.items + i, factors.items + other);
    }
}

static Term multiply_factors(Scope *scope, Chain factors)
{
    assert(factors.count > 0);
    for (size_t i = factors.count; i-- > 0;) {
        Operand *factor = factors.items + i;
        if (factor->expr->kind == EXPR_POWER)
            factor->term = raise_to(scope, factor->expr->position, factor->term, factor->exponent);
        factor->term = negated_if(factor->is_negated, factor->term);
    }
    if (may_reorder(factors))
        alternate(factors);
    Term result = factors.items[0].term;
    for (const Operand *factor = factors.items + 1; factor <= &LAST(factors); factor++)
        result = take_step(scope, factor->is_inverse ? IR_DIVIDE : IR_MULTIPLY, factor->position,
                           result, factor->term);
    return result;
}

/* Sums */

/* The term that is in the registers changes places with the first. */
static void lead_with_latest(const Scope *scope, Operand *first, const Operand *last)
{
    for (Operand *other = first; other <= last; other++) {
        if (is_latest(scope, other->term)) {
            Term leader = negated_if(other->is_inverse, other->term);
            other->term = first->term;
            other->is_inverse = false;
            first->term = leader;
            return;
        }
    }
}

/* Each sum so far takes the place of its last term. */
static Term add_terms(Scope *scope, Chain terms)
{
    assert(terms.count > 0);
    bool is_free = may_reorder(terms);
    for (Operand *next = terms.items + 1; next <= &LAST(terms); next++) {
        if (is_free)
            lead_with_latest(scope, next - 1, &LAST(terms));
        next->term = take_step(scope, next->is_inverse ? IR_SUBTRACT : IR_ADD, next->position,
                               next[-1].term, next->term);
        next->is_inverse = false;
    }
    return LAST(terms).term;
}

static Term lower_terms(Scope *scope, const Expr *expr);

static Term lower_primary(Scope *scope, const Expr *expr)
{
    if (expr->kind == EXPR_GROUP && expr->items.count == 1 && !expr->loop)
        return lower_terms(scope, expr->items.items[0]);
    if (expr->kind >= EXPR_NEGATE && expr->kind <= EXPR_POWER && expr->kind != EXPR_NOT)
        return lower_terms(scope, expr);
    IrExpression *value = lower_number(scope, expr);
    if (expr->kind != EXPR_NAME && expr->kind != EXPR_APPLY)
        return (Term){.value = value};
    const Name *name = name_of(scope, expr);
    return expr->kind == EXPR_APPLY && name->rank == 0 ? function_result(scope, value)
                                                       : (Term){value, .name = name};
}

static Term lower_terms(Scope *scope, const Expr *expr)
{
    Chain terms = {0};
    gather(scope, &terms, expr, EXPR_ADD);
    EACH (term, terms) {
        gather(scope, &term->factors, term->expr, EXPR_MULTIPLY);
        EACH (factor, term->factors) {
            bool is_power = factor->expr->kind == EXPR_POWER;
            factor->term = lower_primary(scope, is_power ? factor->expr->left : factor->expr);
            if (is_power)
                factor->exponent = lower_primary(scope, factor->expr->right);
        }
    }
    for (size_t i = terms.count; i-- > 0;) {
        Operand *term = terms.items + i;
        term->term = negated_if(term->is_negated, multiply_factors(scope, term->factors));
    }
    return add_terms(scope, terms);
}

IrExpression *lower_arithmetic(Scope *scope, const Expr *expr)
{
    return value_of(scope, lower_terms(scope, expr));
}

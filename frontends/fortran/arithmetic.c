/* Sums, products and powers.
 *
 * The machine truncates at every step, so the order of the steps shows in the last digits. IBM's
 * compiler chose its order to save loads and stores, and the same choices are made here. */
#include "frontends/fortran/scope.h"

/* An operand of a chain of + and -, or of * and /. */
typedef struct {
    const Expr *expr;
    Position position; /* of the operator before it */
    bool is_inverse;   /* it is subtracted, or divides */
    IrExpression *value;
} Operand;

typedef VECTOR(Operand) Chain;

static bool is_arithmetic(const IrExpression *value)
{
    if (value->op == IR_NEGATE)
        return is_arithmetic(value->left);
    return value->op >= IR_ADD && value->op <= IR_DIVIDE;
}

/* Real arithmetic whose result is wanted in double precision is done in double precision. */
static IrExpression *widen(IrUnit *unit, IrExpression *value)
{
    if (!is_arithmetic(value))
        return ir_convert(unit, IR_DOUBLE, value);
    if (value->op == IR_NEGATE)
        return ir_unary(unit, IR_NEGATE, IR_DOUBLE, widen(unit, value->left));
    if (value->op != IR_DIVIDE && !is_arithmetic(value->left) && !is_arithmetic(value->right))
        return ir_binary(unit, value->op, IR_DOUBLE, value->left, value->right);
    return ir_binary(unit, value->op, IR_DOUBLE, widen(unit, value->left),
                     widen(unit, value->right));
}

IrExpression *promote(Scope *scope, IrExpression *value, IrType type)
{
    return value->type == IR_REAL && type == IR_DOUBLE ? widen(scope->unit, value)
                                                       : ir_convert(scope->unit, type, value);
}

bool unify(Scope *scope, Position position, IrExpression **left, IrExpression **right)
{
    if (!*left || !*right)
        return false;
    IrType lesser = MINIMUM((*left)->type, (*right)->type);
    IrType greater = MAXIMUM((*left)->type, (*right)->type);
    if (lesser != greater && lesser != IR_REAL)
        use_extension(
            scope->compilation, position,
            arena_printf(scope->arena, "mixing %s with %s", type_name(lesser), type_name(greater)));
    *left = promote(scope, *left, greater);
    *right = promote(scope, *right, greater);
    return true;
}

static IrExpression *combine(Scope *scope, IrOperator op, Position position, IrExpression *left,
                             IrExpression *right)
{
    if (!unify(scope, position, &left, &right))
        return NULL;
    if (left->type == IR_COMPLEX && (op == IR_MULTIPLY || op == IR_DIVIDE))
        return call_binary(scope, op == IR_MULTIPLY ? ".CFMP." : ".CFDP.", left, right);
    return ir_binary(scope->unit, op, left->type, left, right);
}

/* `direct` is the chain's + or *, and the next kind its inverse. */
static void gather(Scope *scope, Chain *chain, const Expr *expr, ExprKind direct)
{
    bool is_link = expr->kind == direct || expr->kind == direct + 1;
    if (is_link)
        gather(scope, chain, expr->left, direct);
    PUSH(scope->arena, *chain,
         {is_link ? expr->right : expr, expr->position,
          .is_inverse = is_link && expr->kind != direct});
}

/* False after an error. Tells whether the operands may change places, which they may not if only
 * some are integers: those must meet each other where they stand. */
static bool lower_operands(Scope *scope, Chain chain, bool *may_reorder)
{
    size_t sound = 0, integers = 0;
    EACH (operand, chain) {
        operand->value = lower_number(scope, operand->expr);
        sound += operand->value != NULL;
        integers += operand->value && operand->value->type == IR_INTEGER;
    }
    *may_reorder = integers == 0 || integers == chain.count;
    return sound == chain.count;
}

static void swap(Operand *a, Operand *b)
{
    Operand old_a = *a;
    *a = *b;
    *b = old_a;
}

static IrExpression *fold(Scope *scope, Chain chain, IrOperator direct, IrOperator inverse)
{
    IrExpression *result = chain.items[0].value;
    if (chain.items[0].is_inverse)
        result = ir_unary(scope->unit, IR_NEGATE, result->type, result);
    for (const Operand *operand = chain.items + 1; operand <= &LAST(chain); operand++)
        result = combine(scope, operand->is_inverse ? inverse : direct, operand->position, result,
                         operand->value);
    return result;
}

/* Signs, and parentheses round a lone operand, count for nothing in the order. */
static void absorb_sign(Operand *term)
{
    const Expr *expr = term->expr;
    bool is_inverse = term->is_inverse;
    for (;;) {
        if (expr->kind == EXPR_NEGATE) {
            is_inverse = !is_inverse;
            expr = expr->left;
            if (term->expr->kind == EXPR_NEGATE)
                break;
        } else if (expr->kind == EXPR_GROUP && expr->items.count == 1 && !expr->loop) {
            expr = expr->items.items[0];
        } else if (expr->kind == EXPR_NAME || expr->kind == EXPR_CONSTANT ||
                   expr->kind == EXPR_APPLY) {
            break;
        } else {
            return;
        }
    }
    term->expr = expr;
    term->is_inverse = is_inverse;
}

static bool is_computed(Scope *scope, const Operand *operand)
{
    const Expr *expr = operand->expr;
    if (expr->kind == EXPR_APPLY)
        return name_of(scope, expr)->rank == 0;
    return expr->kind != EXPR_NAME && operand->value->op != IR_CONSTANT;
}

/* The term that IBM's code has in the AC when it starts to add: the first product or power, or
 * else the last parenthesis or function. */
static Operand *leading_term(Scope *scope, Chain chain)
{
    Operand *leader = chain.items;
    EACH (term, chain) {
        ExprKind kind = term->expr->kind;
        if (kind == EXPR_MULTIPLY || kind == EXPR_DIVIDE || kind == EXPR_POWER)
            return term;
        if (is_computed(scope, term))
            leader = term;
    }
    return leader;
}

IrExpression *lower_sum(Scope *scope, const Expr *expr)
{
    Chain chain = {0};
    bool may_reorder;
    gather(scope, &chain, expr, EXPR_ADD);
    EACH (term, chain)
        absorb_sign(term);
    if (!lower_operands(scope, chain, &may_reorder))
        return NULL;
    if (may_reorder)
        swap(chain.items, leading_term(scope, chain));
    return fold(scope, chain, IR_ADD, IR_SUBTRACT);
}

/* A product ends in the AC, where a dividend belongs, and a quotient in the MQ, where a multiplier
 * does. So multiplications and divisions take turns, as long as both last. */
static void alternate(Chain chain)
{
    for (Operand *factor = chain.items + 2; factor <= &LAST(chain); factor++) {
        Operand *other = factor;
        while (other <= &LAST(chain) && other->is_inverse == factor[-1].is_inverse)
            other++;
        if (other > &LAST(chain))
            return;
        swap(factor, other);
    }
}

IrExpression *lower_product(Scope *scope, const Expr *expr)
{
    Chain chain = {0};
    bool may_reorder;
    gather(scope, &chain, expr, EXPR_MULTIPLY);
    if (!lower_operands(scope, chain, &may_reorder))
        return NULL;
    Operand *first = chain.items, *second = chain.items + 1;
    if (may_reorder && first->value->type != IR_INTEGER)
        alternate(chain);
    if (!second->is_inverse && is_computed(scope, second) && !is_computed(scope, first))
        swap(first, second);
    return fold(scope, chain, IR_MULTIPLY, IR_DIVIDE);
}

static IrExpression *multiply(Scope *scope, IrExpression *a, IrExpression *b)
{
    return ir_binary(scope->unit, IR_MULTIPLY, a->type, a, b);
}

/* Powers from 2 to 7 are the square, then the base if the power is odd, then more squares. */
static IrExpression *multiply_out(Scope *scope, IrExpression *base, int64_t power)
{
    if (!ir_is_leaf(base))
        base = into_temporary(scope, base);
    IrExpression *square = multiply(scope, base, base);
    if (power > 3)
        square = into_temporary(scope, square);
    IrExpression *result = power % 2 ? multiply(scope, square, base) : square;
    for (; power > 3; power -= 2)
        result = multiply(scope, result, square);
    return result;
}

IrExpression *lower_power(Scope *scope, const Expr *expr)
{
    static const char *const by_integer[] = {[IR_INTEGER] = ".XP1.",
                                             [IR_REAL] = ".XP2.",
                                             [IR_DOUBLE] = ".DXP1.",
                                             [IR_COMPLEX] = ".CXP1."};
    IrExpression *base = lower_number(scope, expr->left);
    IrExpression *exponent = lower_number(scope, expr->right);
    int64_t power;
    if (!base || !exponent)
        return NULL;
    if (base->type <= IR_REAL && constant_integer(expr->right, &power) && power >= 2 && power <= 7)
        return multiply_out(scope, base, power);
    if (exponent->type == IR_INTEGER)
        return call_binary(scope, by_integer[base->type], base, exponent);
    if (base->type == IR_COMPLEX || exponent->type == IR_COMPLEX)
        return error_at(scope, expr->position,
                        "a complex number can only be raised to an integer power");
    unify(scope, expr->position, &base, &exponent);
    return call_binary(scope, base->type == IR_REAL ? ".XP3." : ".DXP2.", base, exponent);
}

/* Logical expressions, as jumps. Evaluation stops as soon as the answer is known, as in IBM's code.
 * Any word that is not zero is true. */
#include "frontends/fortran/scope.h"

static void branch_on_signs(Scope *scope, IrExpression *value, unsigned signs, IrBlock *if_true,
                            IrBlock *if_false)
{
    ir_branch(scope->unit, value, signs & IF_NEGATIVE ? if_true : if_false,
              signs & IF_ZERO ? if_true : if_false, signs & IF_POSITIVE ? if_true : if_false);
}

static unsigned mirrored(unsigned signs)
{
    return (signs & IF_ZERO) | (signs & IF_NEGATIVE ? IF_POSITIVE : 0) |
           (signs & IF_POSITIVE ? IF_NEGATIVE : 0);
}

/* Text takes the type of whatever it is compared with. */
static bool lower_comparands(Scope *scope, const Expr *relation, IrExpression **left,
                             IrExpression **right)
{
    bool is_left_text = relation->left->kind == EXPR_TEXT;
    const Expr *first = is_left_text ? relation->right : relation->left;
    const Expr *second = is_left_text ? relation->left : relation->right;
    IrExpression *a = lower_number(scope, first);
    IrExpression *b = a && second->kind == EXPR_TEXT ? lower_as(scope, second, a->type)
                                                     : lower_number(scope, second);
    *left = is_left_text ? b : a;
    *right = is_left_text ? a : b;
    if (!a || !b || !unify(scope, relation->position, left, right))
        return false;
    return (*left)->type != IR_COMPLEX ||
           error_at(scope, relation->position, "complex numbers cannot be compared");
}

/* Normalized reals are in the order of their words, so they are compared as integers. That cannot
 * overflow, and it is exact for text too. */
static void lower_relation(Scope *scope, const Expr *relation, IrBlock *if_true, IrBlock *if_false)
{
    IrUnit *unit = scope->unit;
    IrExpression *left, *right;
    unsigned signs = relation->signs;
    if (!lower_comparands(scope, relation, &left, &right))
        return;
    IrType type = left->type == IR_DOUBLE ? IR_DOUBLE : IR_INTEGER;
    if (type == IR_INTEGER) {
        bool is_swapped = ir_is_leaf(left) && !ir_is_leaf(right);
        IrExpression *first = ir_reinterpret(unit, type, is_swapped ? right : left);
        right = ir_reinterpret(unit, type, is_swapped ? left : right);
        left = first;
        signs = is_swapped ? mirrored(signs) : signs;
    }
    bool is_with_zero = right->op == IR_CONSTANT && word_magnitude(right->constant.high) == 0;
    branch_on_signs(scope, is_with_zero ? left : ir_binary(unit, IR_SUBTRACT, type, left, right),
                    signs, if_true, if_false);
}

static void test_value(Scope *scope, const Expr *expr, IrBlock *if_true, IrBlock *if_false)
{
    IrExpression *value = lower_value(scope, expr);
    if (value && value->type != IR_LOGICAL)
        error_at(scope, expr->position, "a logical value is needed here, and this is %s",
                 type_name(value->type));
    else if (value)
        branch_on_signs(scope, value, IF_NEGATIVE | IF_POSITIVE, if_true, if_false);
}

void lower_condition(Scope *scope, const Expr *expr, IrBlock *if_true, IrBlock *if_false)
{
    if (expr->kind == EXPR_AND || expr->kind == EXPR_OR) {
        IrBlock *undecided = ir_block(scope->unit);
        lower_condition(scope, expr->left, expr->kind == EXPR_AND ? undecided : if_true,
                        expr->kind == EXPR_OR ? undecided : if_false);
        ir_begin(scope->unit, undecided);
        lower_condition(scope, expr->right, if_true, if_false);
    } else if (expr->kind == EXPR_NOT) {
        if (expr->left->kind == EXPR_RELATION)
            use_extension(scope->compilation, expr->position,
                          ".NOT. before a relation without parentheses");
        /* NOLINTNEXTLINE(readability-suspicious-call-argument): the exchange is the negation. */
        lower_condition(scope, expr->left, if_false, if_true);
    } else if (expr->kind == EXPR_RELATION) {
        lower_relation(scope, expr, if_true, if_false);
    } else if (expr->kind == EXPR_GROUP && expr->items.count == 1 && !expr->loop) {
        lower_condition(scope, expr->items.items[0], if_true, if_false);
    } else {
        test_value(scope, expr, if_true, if_false);
    }
}

IrExpression *lower_logical_value(Scope *scope, const Expr *expr)
{
    IrUnit *unit = scope->unit;
    IrPlace result = new_temporary(scope, IR_LOGICAL);
    IrBlock *if_true = ir_block(unit), *done = ir_block(unit);
    ir_store(unit, result, ir_constant(unit, IR_LOGICAL, (WordPair){.high = false}));
    lower_condition(scope, expr, if_true, done);
    ir_begin(unit, if_true);
    ir_store(unit, result, ir_constant(unit, IR_LOGICAL, (WordPair){.high = true}));
    ir_begin(unit, done);
    return ir_load(unit, IR_LOGICAL, result);
}

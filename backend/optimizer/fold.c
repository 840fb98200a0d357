/* Constant folding, in the machine's arithmetic, and cheaper forms of the same operation. What
 * would overflow, spill or set the divide check is left to do so at run time. So is double
 * precision, whose last bits depend on the model. */
#include "backend/optimizer/optimizer.h"

#include "common/floating.h"

static bool fold_integers(IrOperator op, Word a, Word b, Word *result)
{
    Word x = word_magnitude(a), y = word_magnitude(b), product_sign = (a ^ b) & SIGN_BIT;
    int64_t sum = word_to_integer(a) + word_to_integer(op == IR_ADD ? b : b ^ SIGN_BIT);
    switch (op) {
    case IR_ADD:
    case IR_SUBTRACT:
        *result = sum ? word_from_integer(sum) : a & SIGN_BIT;
        return word_to_integer(*result) == sum;
    case IR_MULTIPLY:
        *result = product_sign | word_magnitude(x * y);
        return true;
    case IR_DIVIDE:
    case IR_REMAINDER:
        if (y != 0)
            *result = op == IR_DIVIDE ? product_sign | x / y : (a & SIGN_BIT) | x % y;
        return y != 0;
    default:
        return false;
    }
}

static bool fold_reals(IrOperator op, Word a, Word b, WordPair *result)
{
    FloatResult folded;
    if (op == IR_ADD || op == IR_SUBTRACT)
        folded = float_add(accumulator_from_word(a), op == IR_ADD ? b : b ^ SIGN_BIT, NORMALIZED);
    else if (op == IR_MULTIPLY)
        folded = float_multiply(a, b, NORMALIZED);
    else if (op == IR_DIVIDE)
        folded = float_divide(accumulator_from_word(a), b);
    else
        return false;
    *result = op == IR_DIVIDE ? (WordPair){.high = folded.mq} : float_result_pair(folded);
    return folded.exceptions == 0;
}

static IrExpression *fold_operator(IrUnit *unit, IrExpression *node)
{
    const IrExpression *left = node->left, *right = node->right;
    WordPair value = {0};
    if (left->op != IR_CONSTANT)
        return node;
    if (node->op == IR_NEGATE)
        return ir_unary(unit, IR_NEGATE, node->type, node->left);
    if (node->op == IR_CONVERT && left->type == IR_INTEGER && node->type <= IR_DOUBLE)
        return ir_convert(unit, node->type, node->left);
    if (!right || right->op != IR_CONSTANT || right->type != left->type)
        return node;
    Word a = left->constant.high, b = right->constant.high;
    bool is_folded = left->type == IR_INTEGER
                         ? node->type == IR_INTEGER && fold_integers(node->op, a, b, &value.high)
                         : left->type == IR_REAL && fold_reals(node->op, a, b, &value);
    return is_folded ? ir_constant(unit, node->type, value) : node;
}

/* With a sign and a magnitude, division by a power of two is a shift whatever the sign. A sum could
 * bring its overflow down with it, so only a load is shifted. */
static IrExpression *reduce_strength(IrUnit *unit, IrExpression *node)
{
    if ((node->op != IR_MULTIPLY && node->op != IR_DIVIDE) || node->type != IR_INTEGER ||
        node->left->type != IR_INTEGER)
        return node;
    bool is_swapped = node->op == IR_MULTIPLY && node->left->op == IR_CONSTANT;
    IrExpression *operand = is_swapped ? node->right : node->left;
    const IrExpression *factor = is_swapped ? node->left : node->right;
    Word power = factor->op == IR_CONSTANT ? factor->constant.high : 0;
    if (operand->op != IR_LOAD || power == 0 || word_is_negative(power) || (power & (power - 1)))
        return node;
    int places = __builtin_ctzll(power);
    return places == 0 ? operand
                       : ir_shift(unit, operand, node->op == IR_DIVIDE ? -places : places);
}

static IrExpression *fold(IrUnit *unit, IrExpression *expression)
{
    if (!expression || ir_is_leaf(expression))
        return expression;
    IrExpression *left = fold(unit, expression->left), *right = fold(unit, expression->right);
    IrExpression *node =
        fold_operator(unit, ir_binary(unit, expression->op, expression->type, left, right));
    return reduce_strength(unit, node);
}

static void fold_roots(IrUnit *unit, Roots roots)
{
    for (size_t i = 0; i < roots.count; i++)
        *roots.items[i] = fold(unit, *roots.items[i]);
}

void fold_constants(IrUnit *unit)
{
    EACH (block, unit->blocks) {
        EACH (statement, (*block)->statements)
            fold_roots(unit, statement_roots(statement));
        fold_roots(unit, exit_roots(&(*block)->exit));
    }
}

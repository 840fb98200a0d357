/* FORTRAN II's B cards, on which * is and, + is or, - is the complement and constants are octal.
 * They are parsed as arithmetic, and their trees are changed here. Subscripts keep their meaning,
 * and so for want of telling the two apart does an argument that is an integer below 32768. */
#include "frontends/fortran/syntax.h"

#include <stdlib.h>
#include <string.h>

static bool fail(Syntax *syntax, const Expr *expr, const char *message)
{
    report_error(syntax->compilation->diagnostics, expr->position, "%s", message);
    return false;
}

static bool make_octal(Syntax *syntax, Expr *constant)
{
    enum { DIGIT_LIMIT = 12 };
    size_t digits = constant->type == IR_INTEGER ? strspn(constant->text, "01234567") : 0;
    if (digits == 0 || digits > DIGIT_LIMIT || constant->text[digits])
        return fail(syntax, constant, "a constant on a B card is up to twelve octal digits");
    constant->type = IR_REAL;
    constant->value.high = strtoull(constant->text, NULL, 8);
    return true;
}

/* A minus sign binds to the first factor alone. */
static void sink_complement(Syntax *syntax, Expr *negation)
{
    while (negation->left->kind == EXPR_MULTIPLY) {
        Expr product = *negation->left;
        product.left =
            NEW(syntax->arena, Expr, EXPR_NEGATE, negation->position, .left = negation->left->left);
        *negation = product;
        negation = product.left;
    }
}

static bool has_integers_only(const Expr *expr)
{
    if (expr->kind == EXPR_NAME)
        return expr->text[0] >= 'I' && expr->text[0] <= 'N';
    if (expr->kind == EXPR_CONSTANT)
        return expr->value.high < CORE_SIZE;
    return expr->right && has_integers_only(expr->left) && has_integers_only(expr->right);
}

static bool convert(Syntax *syntax, Expr *expr)
{
    if (expr->kind == EXPR_NEGATE)
        sink_complement(syntax, expr);
    EACH (item, expr->items)
        if ((expr->kind == EXPR_GROUP || !has_integers_only(*item)) && !convert(syntax, *item))
            return false;
    switch (expr->kind) {
    case EXPR_CONSTANT:
        return make_octal(syntax, expr);
    case EXPR_ADD:
    case EXPR_MULTIPLY:
    case EXPR_NEGATE:
        expr->op = expr->kind == EXPR_ADD ? IR_OR : expr->right ? IR_AND : IR_COMPLEMENT;
        expr->kind = EXPR_BITWISE;
        return convert(syntax, expr->left) && (!expr->right || convert(syntax, expr->right));
    default:
        return !expr->left ||
               fail(syntax, expr, "a B card has only *, + and a - before an operand");
    }
}

/* The logical AC has no sign, so an IF finds any bit positive. */
bool make_boolean(Syntax *syntax, Statement *statement)
{
    Expr *value = statement->value;
    if (statement->kind == STATEMENT_CALL)
        return convert(syntax, statement->target);
    if (statement->kind == STATEMENT_ARITHMETIC_IF)
        statement->value = NEW(syntax->arena, Expr, EXPR_BITWISE, value->position,
                               .op = IR_UNSIGNED, .left = value);
    else if (statement->kind != STATEMENT_ASSIGNMENT)
        return true;
    return convert(syntax, value);
}

/* Expressions as values, and the conversions that an assignment makes. */
#include "frontends/fortran/scope.h"

#include <string.h>

/* Statement functions that use each other can double in size at each step. */
enum { EXPANSION_LIMIT = 200000 };

static bool is_signed_constant(const Expr *expr)
{
    const Expr *magnitude = expr->kind == EXPR_NEGATE ? expr->left : expr;
    return magnitude->kind == EXPR_CONSTANT && magnitude->type != IR_LOGICAL;
}

/* NULL, without an error, if the group is something else. */
IrExpression *complex_constant(Scope *scope, const Expr *group)
{
    Word parts[2];
    if (group->loop || group->items.count != COUNT_OF(parts) ||
        !is_signed_constant(group->items.items[0]) || !is_signed_constant(group->items.items[1]))
        return NULL;
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        const Expr *part = group->items.items[i];
        IrExpression *value = lower_value(scope, part);
        if (!value)
            return NULL;
        if (value->type == IR_INTEGER)
            use_extension(scope->compilation, part->position, "an integer in a complex constant");
        if (value->type == IR_DOUBLE)
            use_extension(scope->compilation, part->position, "a double in a complex constant");
        parts[i] = ir_convert(scope->unit, IR_REAL, value)->constant.high;
    }
    return ir_constant(scope->unit, IR_COMPLEX, (WordPair){parts[0], parts[1]});
}

static IrExpression *lower_group(Scope *scope, const Expr *group)
{
    if (!group->loop && group->items.count == 1)
        return lower_value(scope, group->items.items[0]);
    IrExpression *constant = complex_constant(scope, group);
    return constant ? constant
                    : error_at(scope, group->position,
                               "this is neither an expression nor a complex constant");
}

static IrExpression *lower_text(Scope *scope, const Expr *text, IrType type)
{
    size_t length = strlen(text->text), rest = MINIMUM(length, CHARACTERS_PER_WORD);
    if ((int)words_for_characters(length) > ir_type_size(type))
        return error_at(scope, text->position, "this text does not fit in a %s value",
                        ir_type_size(type) == 1 ? "one-word" : "two-word");
    use_extension(scope->compilation, text->position, "a Hollerith constant in an expression");
    WordPair value = {bcd_pack(text->text, length), bcd_pack(text->text + rest, length - rest)};
    return ir_constant(scope->unit, type, value);
}

static IrExpression *lower_negation(Scope *scope, const Expr *expr)
{
    IrExpression *value = lower_number(scope, expr->left);
    return value ? ir_unary(scope->unit, IR_NEGATE, value->type, value) : NULL;
}

IrExpression *lower_value(Scope *scope, const Expr *expr)
{
    if (scope->bindings.count > 0 && ++scope->expanded_nodes >= EXPANSION_LIMIT)
        return scope->expanded_nodes > EXPANSION_LIMIT
                   ? NULL
                   : error_at(scope, expr->position,
                              "the statement functions expand to more code than core can hold");
    switch (expr->kind) {
    case EXPR_CONSTANT:
        return ir_constant(scope->unit, expr->type, expr->value);
    case EXPR_TEXT:
        return lower_text(scope, expr, IR_INTEGER);
    case EXPR_NAME:
        return lower_use(scope, expr);
    case EXPR_APPLY:
        return name_of(scope, expr)->rank ? lower_use(scope, expr) : lower_function(scope, expr);
    case EXPR_GROUP:
        return lower_group(scope, expr);
    case EXPR_NEGATE:
        return lower_negation(scope, expr);
    case EXPR_ADD:
    case EXPR_SUBTRACT:
    case EXPR_MULTIPLY:
    case EXPR_DIVIDE:
    case EXPR_POWER:
        return lower_arithmetic(scope, expr);
    case EXPR_NOT:
    case EXPR_AND:
    case EXPR_OR:
    case EXPR_RELATION:
        return lower_logical_value(scope, expr);
    case EXPR_BITWISE:
        return lower_bitwise(scope, expr);
    case EXPR_STAR:
        return error_at(scope, expr->position, "a * has no meaning here");
    default:
        return error_at(scope, expr->position, "only a CALL can pass a statement number");
    }
}

static IrExpression *expect_integer(Scope *scope, const Expr *expr, IrExpression *value,
                                    const char *what)
{
    if (value && value->type != IR_INTEGER)
        return error_at(scope, expr->position, "%s must be an integer, and this is %s", what,
                        type_name(value->type));
    return value;
}

IrExpression *lower_integer(Scope *scope, const Expr *expr, const char *what)
{
    return expect_integer(scope, expr, lower_value(scope, expr), what);
}

IrExpression *lower_counter(Scope *scope, const Expr *name, const char *what)
{
    IrExpression *variable = expect_integer(scope, name, lower_reference(scope, name), what);
    name_of(scope, name)->set_in_stretch = scope->stretch;
    return variable;
}

IrExpression *lower_number(Scope *scope, const Expr *expr)
{
    IrExpression *value = lower_value(scope, expr);
    if (value && value->type == IR_LOGICAL)
        return error_at(scope, expr->position, "a number is needed here, and this is logical");
    return value;
}

IrExpression *lower_as(Scope *scope, const Expr *expr, IrType type)
{
    if (expr->kind == EXPR_TEXT)
        return lower_text(scope, expr, type);
    IrExpression *value = lower_value(scope, expr);
    if (!value || value->type == type)
        return value;
    if (value->type == IR_LOGICAL || type == IR_LOGICAL)
        return error_at(scope, expr->position, "a value that is %s cannot be made %s",
                        type_name(value->type), type_name(type));
    if (value->type == IR_COMPLEX || (type == IR_COMPLEX && value->type != IR_REAL))
        use_extension(scope->compilation, expr->position, "this conversion of a complex value");
    return promote(scope, value, type);
}

IrExpression *lower_unchecked(Scope *scope, const Expr *expr, IrType type, const char *function)
{
    IrExpression *value = lower_value(scope, expr);
    if (!value || value->type == type)
        return value;
    bool is_whole = type == IR_INTEGER || type == IR_LOGICAL;
    if (!is_whole && value->type != IR_INTEGER && value->type != IR_LOGICAL)
        return promote(scope, value, type);
    if (function && expr->kind != EXPR_TEXT)
        report_warning(scope->compilation->diagnostics, expr->position,
                       "this argument is %s, and %s takes its bits for %s without conversion",
                       type_name(value->type), function, type_name(type));
    return ir_convert(scope->unit, type,
                      ir_reinterpret(scope->unit, is_whole ? type : IR_REAL, value));
}

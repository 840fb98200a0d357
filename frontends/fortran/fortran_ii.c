/* What FORTRAN II has that FORTRAN IV has not, and what it means otherwise. */
#include "frontends/fortran/scope.h"

#include <string.h>

bool is_fortran_ii_function(const Scope *scope, const Name *name)
{
    enum { SHORTEST = 4 };
    size_t length = strlen(name->text);
    return scope->compilation->dialect == DIALECT_FORTRAN_II && length >= SHORTEST &&
           name->text[length - 1] == 'F' && name->rank == 0 && !name->is_result;
}

/* A function's value is an integer if its name starts with X. One that is a dummy argument is
 * listed without its F. */
static Name *declare_function(Scope *scope, Expr *call, Name *name)
{
    Name *dummy = table_find(&scope->name_table, name->text, strlen(name->text) - 1);
    if (dummy && dummy->is_dummy && dummy->rank == 0 && !name->is_dummy) {
        call->text = dummy->text;
        name = dummy;
    }
    if (!name->is_typed && !name->is_marked)
        name->type = *name->text == 'X' ? IR_INTEGER : IR_REAL;
    return name;
}

/* A real name on a D card is double precision, and one on an I card is complex. */
static void declare_in(Scope *scope, Expr *expr, char mark)
{
    if (!expr)
        return;
    if (expr->kind == EXPR_NAME || expr->kind == EXPR_APPLY) {
        Name *name = name_of(scope, expr);
        if (expr->kind == EXPR_APPLY && is_fortran_ii_function(scope, name))
            name = declare_function(scope, expr, name);
        if ((mark == 'D' || mark == 'I') && name->type == IR_REAL) {
            name->type = mark == 'D' ? IR_DOUBLE : IR_COMPLEX;
            name->is_marked = true;
        }
    }
    declare_in(scope, expr->left, mark);
    declare_in(scope, expr->right, mark);
    EACH (item, expr->items)
        declare_in(scope, *item, mark);
}

void declare_fortran_ii_types(Scope *scope)
{
    EACH (each, scope->statements) {
        const Statement *statement = *each;
        if (!statement->mark && scope->compilation->dialect != DIALECT_FORTRAN_II)
            continue;
        declare_in(scope, statement->target, statement->mark);
        declare_in(scope, statement->value, statement->mark);
        EACH (item, statement->items)
            declare_in(scope, *item, statement->mark);
    }
}

/* On any other card the name stands for its first word. */
IrType type_on_card(const Scope *scope, const Name *name)
{
    return name->is_marked && scope->mark != 'D' && scope->mark != 'I' ? IR_REAL : name->type;
}

/* An integer lay in the decrement, so arithmetic kept 17 bits and a sign. */
IrExpression *wrap_integer(Scope *scope, IrExpression *value)
{
    IrUnit *unit = scope->unit;
    if (scope->compilation->dialect != DIALECT_FORTRAN_II || value->type != IR_INTEGER ||
        value->op < IR_ADD || value->op > IR_MULTIPLY)
        return value;
    IrExpression *mask = ir_constant(unit, IR_REAL, (WordPair){.high = SIGN_BIT | 0377777});
    return ir_reinterpret(
        unit, IR_INTEGER,
        ir_binary(unit, IR_AND, IR_REAL, ir_reinterpret(unit, IR_REAL, value), mask));
}

IrExpression *lower_bitwise(Scope *scope, const Expr *expr)
{
    IrExpression *left = lower_unchecked(scope, expr->left, IR_REAL, NULL);
    IrExpression *right = expr->right ? lower_unchecked(scope, expr->right, IR_REAL, NULL) : NULL;
    if (!left || (expr->right && !right))
        return NULL;
    return ir_binary(scope->unit, expr->op, IR_REAL, left, right);
}

static IrCall indicator_call(Scope *scope, const char *entry, const Expr *number)
{
    IrCall call = library_call(scope, entry);
    IrExpression *value = number ? lower_integer(scope, number, "the number") : NULL;
    if (value)
        pass_value(scope, &call, value);
    return call;
}

void lower_sense_light(Scope *scope, const Statement *statement)
{
    ir_call(scope->unit, indicator_call(scope, "SLITE", statement->value));
}

/* The library's tests give 1 for on. */
void lower_indicator_if(Scope *scope, const Statement *statement)
{
    IrUnit *unit = scope->unit;
    ExprList labels = statement->items;
    if (labels.count != 2) {
        error_at(scope, labels.items[0]->position, "this IF needs two statement numbers");
        return;
    }
    IrCall call = indicator_call(scope, statement->target->text, statement->value);
    PUSH(scope->arena, call.arguments, new_temporary(scope, IR_INTEGER));
    ir_call(unit, call);
    IrExpression *state = ir_load(unit, IR_INTEGER, LAST(call.arguments));
    IrBlock *if_on = jump_target(scope, labels.items[0]);
    IrBlock *if_off = jump_target(scope, labels.items[1]);
    ir_branch(unit, ir_binary(unit, IR_SUBTRACT, IR_INTEGER, state, ir_integer(unit, 1)), if_off,
              if_on, if_off);
}

/* The order of the passes, and what they share. */
#include "backend/optimizer/optimizer.h"

void optimize(IrUnit *unit)
{
    fold_constants(unit);
    thread_jumps(unit);
    IrFacts facts = ir_analyze(unit);
    hoist_invariants(unit, &facts);
    share_subexpressions(unit, &facts);
    unroll_loops(unit, &facts);
}

static Roots roots_of(IrExpression **value, IrCall *call)
{
    return call ? (Roots){{value, &call->operand}, 2} : (Roots){{value}, 1};
}

Roots statement_roots(IrStatement *statement)
{
    return roots_of(&statement->value, statement->call);
}

Roots exit_roots(IrExit *exit)
{
    return roots_of(&exit->value, exit->call);
}

bool is_worth_keeping(const IrExpression *expression)
{
    bool is_floating = expression->type == IR_REAL || expression->type == IR_DOUBLE ||
                       expression->type == IR_COMPLEX;
    switch (expression->op) {
    case IR_ADD:
    case IR_SUBTRACT:
    case IR_WHOLE_PART:
        return is_floating;
    case IR_CONVERT:
        return (is_floating && expression->left->type == IR_INTEGER) ||
               (expression->type == IR_INTEGER && expression->left->type != IR_LONG);
    case IR_MULTIPLY:
    case IR_DIVIDE:
    case IR_REMAINDER:
        return is_floating || expression->type == IR_INTEGER;
    default:
        return false;
    }
}

IrStatement keep_in_cell(IrUnit *unit, IrExpression *node, const Card *card)
{
    IrObject *cell = ir_object(unit, NULL, IR_LOCAL, ir_type_size(node->type));
    cell->holds_doubles = cell->size == 2;
    IrStatement store = {IR_STORE, card, ir_place(cell),
                         .value = arena_copy(unit->arena, node, sizeof *node)};
    *node = *ir_load(unit, node->type, store.target);
    return store;
}

static IrAccess access_of(const IrExpression *load)
{
    return (IrAccess){IR_READS, load->place, load->type};
}

bool is_changed_by_access(const IrExpression *expression, IrAccess access)
{
    if (ir_is_leaf(expression))
        return expression->op == IR_LOAD && ir_access_changes_load(access, access_of(expression));
    return is_changed_by_access(expression->left, access) ||
           (expression->right && is_changed_by_access(expression->right, access));
}

bool is_changed_by_call(const IrExpression *expression, const IrCall *call)
{
    if (ir_is_leaf(expression))
        return expression->op == IR_LOAD && ir_call_changes_load(call, access_of(expression));
    return is_changed_by_call(expression->left, call) ||
           (expression->right && is_changed_by_call(expression->right, call));
}

/* Which places a piece of IR touches, and which of them can be the same storage. */
#include "backend/ir.h"

static void visit_expression(const IrExpression *expression, IrVisitor *visit, void *context)
{
    if (!expression)
        return;
    if (expression->op == IR_LOAD) {
        visit(context, (IrAccess){IR_READS, expression->place, expression->type});
    } else if (!ir_is_leaf(expression)) {
        visit_expression(expression->left, visit, context);
        visit_expression(expression->right, visit, context);
    }
}

static void visit_call(const IrCall *call, IrVisitor *visit, void *context)
{
    if (!call)
        return;
    visit_expression(call->operand, visit, context);
    EACH (argument, call->arguments) {
        if (!argument->object)
            continue;
        visit(context, (IrAccess){IR_PASSES, *argument, IR_INTEGER});
        /* To pass a table of addresses is to pass all that it points to. */
        EACH (datum, argument->object->data)
            if (datum->base)
                visit(context, (IrAccess){IR_PASSES, ir_place(datum->base), IR_INTEGER});
    }
    if (call->result.object)
        visit(context, (IrAccess){IR_WRITES, call->result, call->result_type});
}

void ir_visit_statement(const IrStatement *statement, IrVisitor *visit, void *context)
{
    visit_expression(statement->value, visit, context);
    visit_call(statement->call, visit, context);
    if (statement->kind == IR_STORE)
        visit(context, (IrAccess){IR_WRITES, statement->target, statement->value->type});
}

void ir_visit_exit(const IrExit *exit, IrVisitor *visit, void *context)
{
    visit_expression(exit->value, visit, context);
    visit_call(exit->call, visit, context);
    if (exit->kind == IR_ENTER_LOOP) {
        visit_expression(exit->loop->first, visit, context);
        visit_expression(exit->loop->last, visit, context);
        visit_expression(exit->loop->step, visit, context);
    }
}

void ir_visit_block(const IrBlock *block, IrVisitor *visit, void *context)
{
    EACH (statement, block->statements)
        ir_visit_statement(statement, visit, context);
    ir_visit_exit(&block->exit, visit, context);
}

static bool object_is_shared(const IrObject *object)
{
    return object->storage != IR_LOCAL || object->is_exposed;
}

bool ir_cell_is_shared(IrCell cell)
{
    return cell.object && object_is_shared(cell.object);
}

/* An overlap that the unit itself shows is always respected. One that depends on a subscript or on
 * the caller is respected between integers, and from bits, which may be part of anything. */
bool ir_access_changes_cell(IrAccess access, IrCell cell)
{
    IrPlace place = access.place;
    if (access.kind == IR_READS || !cell.object)
        return false;
    bool may_be_integer =
        access.type == IR_INTEGER || access.type == IR_BITS || access.type == IR_LONG;
    if (place.object != cell.object)
        return may_be_integer && object_is_shared(place.object) && object_is_shared(cell.object) &&
               (place.object->storage == IR_PARAMETER || cell.object->storage == IR_PARAMETER);
    if (place.index.count > 0 || access.kind == IR_PASSES)
        return may_be_integer;
    return cell.offset >= place.offset && cell.offset < place.offset + ir_type_size(access.type);
}

/* DO loops: their nesting, their ends, and jumps into them. */
#include "frontends/fortran/scope.h"

static IrExpression *lower_bound(Scope *scope, const Expr *expr, bool is_step)
{
    IrExpression *value =
        expr ? lower_integer(scope, expr, "a parameter of a DO") : ir_integer(scope->unit, 1);
    if (!expr || !value)
        return value;
    if (value->op == IR_CONSTANT) {
        int64_t constant = word_to_integer(value->constant.high);
        if (constant < is_step || constant > COUNT_LIMIT)
            return error_at(scope, expr->position,
                            "a DO counts in an index register, so this must be from 1 to 32767");
        if (constant == 0)
            use_extension(scope->compilation, expr->position, "a DO parameter of zero");
        return value;
    }
    if (expr->kind == EXPR_NAME)
        return value;
    use_extension(scope->compilation, expr->position, "an expression as a parameter of a DO");
    return into_temporary(scope, value);
}

bool open_loop(Scope *scope, const LoopControl *control, IrOpenLoop *open)
{
    IrExpression *variable = lower_integer(scope, control->variable, "the variable of a DO");
    IrLoop loop = {.first = lower_bound(scope, control->first, false)};
    loop.last = lower_bound(scope, control->last, false);
    loop.step = lower_bound(scope, control->step, true);
    if (!variable || !loop.first || !loop.last || !loop.step)
        return false;
    loop.variable = ir_place_cell(variable->place);
    for (const IrLoop *outer = scope->unit->current_loop; outer; outer = outer->parent)
        if (ir_cells_equal(outer->variable, loop.variable))
            report_warning(scope->compilation->diagnostics, control->variable->position,
                           "%s is already the variable of an enclosing DO",
                           control->variable->text);
    *open = ir_open_loop(scope->unit, loop);
    return true;
}

static int terminal_of(const OpenDo *open)
{
    return (int)open->statement->value->value.high;
}

void lower_do(Scope *scope, const Statement *statement)
{
    enum { DEPTH_LIMIT = 100 };
    const Label *terminal = label_of(scope, statement->value);
    if (terminal && (!terminal->block || terminal->statement->kind == STATEMENT_END ||
                     terminal->statement->kind == STATEMENT_DO))
        terminal = error_at(scope, statement->value->position, "a DO cannot end on that statement");
    else if (terminal && terminal->statement->position.card < statement->position.card)
        terminal = error_at(scope, statement->value->position, "a DO must come before its end");
    else if (scope->open_dos.count == DEPTH_LIMIT)
        terminal = error_at(scope, statement->position, "DOs can be nested at most 100 deep");

    OpenDo open = {.statement = statement};
    if (!open_loop(scope, statement->loop, &open.ir))
        return;
    if (terminal)
        PUSH(scope->arena, scope->open_dos, open);
    else
        ir_close_loop(scope->unit, open.ir);
}

void close_dos(Scope *scope, const Statement *terminal)
{
    size_t outermost = 0;
    while (outermost < scope->open_dos.count &&
           terminal_of(&scope->open_dos.items[outermost]) != terminal->label)
        outermost++;
    for (; scope->open_dos.count > outermost; scope->open_dos.count--) {
        const OpenDo *open = &LAST(scope->open_dos);
        if (terminal_of(open) != terminal->label)
            error_at(scope, open->statement->value->position,
                     "this DO ends after statement %d, which ends the DO that encloses it",
                     terminal->label);
        if (open->repeat)
            ir_begin(scope->unit, open->repeat);
        ir_close_loop(scope->unit, open->ir);
    }
}

/* A CONTINUE that ends several loops belongs to the innermost. A jump to it from one of the others
 * can only mean the end of that loop's own trip. */
static OpenDo *loop_sharing_end(Scope *scope, const Label *label)
{
    OpenDo *innermost = NULL;
    int count = 0;
    EACH (open, scope->open_dos) {
        if (terminal_of(open) == label->statement->label) {
            innermost = open;
            count++;
        }
    }
    return count < label->loops_ended && label->statement->kind == STATEMENT_CONTINUE ? innermost
                                                                                      : NULL;
}

/* After an error it gives a block that leads nowhere. */
IrBlock *jump_target(Scope *scope, const Expr *expr)
{
    const Label *label = label_of(scope, expr);
    if (label && !label->block)
        error_at(scope, expr->position, "statement %d is not executable", label->statement->label);
    if (!label || !label->block)
        return ir_block(scope->unit);
    OpenDo *open = loop_sharing_end(scope, label);
    if (!open)
        return label->block;
    use_extension(scope->compilation, expr->position, "a jump to the end of an inner DO");
    if (!open->repeat)
        open->repeat = ir_block(scope->unit);
    return open->repeat;
}

static bool encloses(const IrLoop *outer, const IrLoop *loop)
{
    while (loop && loop != outer)
        loop = loop->parent;
    return loop == outer;
}

static bool *find_loops_with_jumps_out(Scope *scope)
{
    bool *is_left = NEW_ARRAY(scope->arena, bool, scope->unit->loop_count);
    EACH (block, scope->unit->blocks)
        EACH (target, (*block)->exit.targets)
            for (const IrLoop *loop = (*block)->loop;
                 (*block)->exit.kind != IR_REPEAT_LOOP && loop && !encloses(loop, (*target)->loop);
                 loop = loop->parent)
                is_left[loop->id] = true;
    return is_left;
}

/* A jump into a loop is a return from its extended range, which takes a jump out. */
void check_jumps_into_loops(Scope *scope)
{
    const bool *is_left = find_loops_with_jumps_out(scope);
    EACH (block, scope->unit->blocks) {
        const IrExit *exit = &(*block)->exit;
        if (exit->kind == IR_ENTER_LOOP || exit->kind == IR_JUMP_INDIRECT)
            continue;
        EACH (target, exit->targets) {
            const IrLoop *loop = (*target)->loop;
            if (loop && !encloses(loop, (*block)->loop) && !is_left[loop->id]) {
                error_at(scope, (Position){exit->card, 7}, "this jumps into the range of a DO");
                break;
            }
        }
    }
}

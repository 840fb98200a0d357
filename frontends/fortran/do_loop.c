/* DO loops: their nesting, their ends, and jumps into them. */
#include "frontends/fortran/scope.h"

#include "backend/ir_analysis.h"

#include <ctype.h>

/* An index register holds 15 bits and no sign. A variable is taken to fit, as IBM's compiler took
 * it; for what that compiler refused, the form must show that it does. */
static bool fits_index_register(const Expr *expr, bool is_limit)
{
    int64_t constant;
    if (!expr)
        return true;
    if (constant_integer(expr, &constant))
        return constant >= 0 && constant <= COUNT_LIMIT;
    if (expr->kind == EXPR_NEGATE || (expr->kind == EXPR_SUBTRACT && !is_limit))
        return false;
    return expr->kind == EXPR_APPLY ||
           (fits_index_register(expr->left, is_limit) &&
            fits_index_register(expr->right, is_limit) &&
            (expr->kind != EXPR_GROUP || fits_index_register(expr->items.items[0], is_limit)));
}

static IrExpression *lower_parameter(Scope *scope, const Expr *expr)
{
    IrExpression *value =
        expr ? lower_integer(scope, expr, "a parameter of a DO") : ir_integer(scope->unit, 1);
    if (!expr || !value)
        return value;
    if (expr->has_plus ||
        (expr->kind == EXPR_NAME ? name_of(scope, expr)->rank > 0 : expr->kind != EXPR_CONSTANT))
        use_extension(scope->compilation, expr->position, "an expression as a parameter of a DO");
    else if (expr->kind == EXPR_CONSTANT &&
             (expr->value.high < 1 || expr->value.high > COUNT_LIMIT))
        use_extension(scope->compilation, expr->position, "a DO parameter outside 1 to 32767");
    return value->op == IR_CONSTANT || expr->kind == EXPR_NAME ? value
                                                               : into_temporary(scope, value);
}

/* Temporaries last for only one statement. */
static IrExpression *keep(Scope *scope, IrExpression *value)
{
    if (value->op == IR_CONSTANT)
        return value;
    IrPlace cell = ir_place(ir_object(scope->unit, NULL, IR_LOCAL, 1));
    ir_store(scope->unit, cell, value);
    return ir_load(scope->unit, IR_INTEGER, cell);
}

static Loop open_plain_loop(Scope *scope, IrExpression *variable, IrLoop counted)
{
    Loop loop = {{.top = ir_block(scope->unit)}, variable, .last = keep(scope, counted.last)};
    loop.step = keep(scope, counted.step);
    ir_store(scope->unit, variable->place, counted.first);
    ir_begin(scope->unit, loop.ir.top);
    return loop;
}

void close_loop(Scope *scope, Loop loop)
{
    IrUnit *unit = scope->unit;
    if (loop.ir.loop) {
        ir_close_loop(unit, loop.ir);
        return;
    }
    ir_store(unit, loop.variable->place,
             ir_binary(unit, IR_ADD, IR_INTEGER, loop.variable, loop.step));
    IrExpression *room = ir_binary(unit, IR_SUBTRACT, IR_INTEGER, loop.last, loop.variable);
    IrBlock *done = ir_block(unit), *top = loop.ir.top;
    if (loop.step->op != IR_CONSTANT)
        room = ir_binary(unit, IR_MULTIPLY, IR_INTEGER, room,
                         ir_binary(unit, IR_COPY_SIGN, IR_INTEGER, ir_integer(unit, 1), loop.step));
    bool falls = loop.step->op == IR_CONSTANT && word_is_negative(loop.step->constant.high);
    ir_branch(unit, room, falls ? top : done, top, falls ? done : top);
    ir_begin(unit, done);
}

static void check_variable_is_free(Scope *scope, const Expr *variable, IrCell cell)
{
    for (const IrLoop *outer = scope->unit->current_loop; outer; outer = outer->parent) {
        if (!ir_cells_equal(outer->variable, cell))
            continue;
        use_extension(scope->compilation, variable->position, "one variable for two nested DOs");
        report_warning(scope->compilation->diagnostics, variable->position,
                       "%s is already the variable of an enclosing DO", variable->text);
    }
}

bool open_loop(Scope *scope, const LoopControl *control, Loop *loop)
{
    IrLoop counted = {.first = lower_parameter(scope, control->first)};
    counted.last = lower_parameter(scope, control->last);
    counted.step = lower_parameter(scope, control->step);
    IrExpression *variable = lower_counter(scope, control->variable, "the variable of a DO");
    if (!variable || !counted.first || !counted.last || !counted.step)
        return false;
    if (counted.step->op == IR_CONSTANT && word_magnitude(counted.step->constant.high) == 0)
        return error_at(scope, control->step->position, "the step of a DO cannot be zero");
    counted.variable = ir_place_cell(variable->place);
    check_variable_is_free(scope, control->variable, counted.variable);
    if (!fits_index_register(control->first, false) || !fits_index_register(control->last, true) ||
        !fits_index_register(control->step, false)) {
        *loop = open_plain_loop(scope, variable, counted);
        return true;
    }
    check_do_parameter(scope, counted.first);
    check_do_parameter(scope, counted.last);
    check_do_parameter(scope, counted.step);
    *loop = (Loop){.ir = ir_open_loop(scope->unit, counted)};
    return true;
}

static int terminal_of(const OpenDo *open)
{
    return (int)open->statement->value->value.high;
}

static bool always_jumps(StatementKind kind)
{
    return (kind >= STATEMENT_GO_TO && kind <= STATEMENT_ARITHMETIC_IF) ||
           kind == STATEMENT_RETURN || kind == STATEMENT_STOP;
}

/* DO 1O I= reads as a loop to statement 1 with the variable OI. */
static void explain_missing_end(Scope *scope, const Statement *statement)
{
    const Expr *variable = statement->loop->variable;
    if (*variable->text == 'O' && variable->position.card == statement->value->position.card &&
        isdigit(card_column(variable->position.card, variable->position.column - 1)))
        report_note(scope->compilation->diagnostics, variable->position,
                    "this is the letter O, and not a zero");
}

void lower_do(Scope *scope, const Statement *statement)
{
    enum { DEPTH_LIMIT = 100 };
    const Label *terminal = label_of(scope, statement->value);
    if (!find_label(scope, (int)statement->value->value.high))
        explain_missing_end(scope, statement);
    else if (terminal && (!terminal->block || terminal->statement->kind == STATEMENT_END ||
                          terminal->statement->kind == STATEMENT_DO))
        terminal = error_at(scope, statement->value->position, "a DO cannot end on that statement");
    else if (terminal && terminal->statement->position.card < statement->position.card)
        terminal = error_at(scope, statement->value->position, "a DO must come before its end");
    else if (scope->open_dos.count == DEPTH_LIMIT)
        terminal = error_at(scope, statement->position, "DOs can be nested at most 100 deep");
    else if (terminal && always_jumps(terminal->statement->kind))
        use_extension(scope->compilation, statement->value->position, "ending a DO on a jump");

    OpenDo open = {.statement = statement};
    if (!open_loop(scope, statement->loop, &open.loop))
        return;
    if (terminal)
        PUSH(scope->arena, scope->open_dos, open);
    else
        close_loop(scope, open.loop);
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
        close_loop(scope, open->loop);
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
    if (label->statement->kind == STATEMENT_END)
        use_extension(scope->compilation, expr->position, "a jump to END");
    OpenDo *open = loop_sharing_end(scope, label);
    if (!open)
        return label->block;
    use_extension(scope->compilation, expr->position, "a jump to the end of an inner DO");
    if (!open->repeat)
        open->repeat = ir_block(scope->unit);
    return open->repeat;
}

static bool *find_loops_with_jumps_out(Scope *scope)
{
    bool *is_left = NEW_ARRAY(scope->arena, bool, scope->unit->loop_count);
    EACH (block, scope->unit->blocks)
        EACH (target, (*block)->exit.targets)
            for (const IrLoop *loop = (*block)->loop;
                 (*block)->exit.kind != IR_REPEAT_LOOP && loop &&
                 !ir_loop_encloses(loop, (*target)->loop);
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
            if (loop && !ir_loop_encloses(loop, (*block)->loop) && !is_left[loop->id]) {
                error_at(scope, (Position){exit->card, 7}, "this jumps into the range of a DO");
                break;
            }
        }
    }
}

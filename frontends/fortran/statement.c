/* Executable statements. */
#include "frontends/fortran/scope.h"

#include <stdlib.h>
#include <string.h>

/* IBM's number for the error of a computed GO TO that is out of range. */
enum { COMPUTED_GO_TO_ERROR = 55 };

static void lower_assignment(Scope *scope, const Statement *statement)
{
    const Expr *target = statement->target;
    Name *name = name_of(scope, target);
    if (target->kind == EXPR_APPLY && name->rank == 0) {
        error_at(scope, target->position,
                 "%s is not an array, and it is too late for a statement function", name->text);
        return;
    }
    IrExpression *value = lower_as(scope, statement->value, type_on_card(scope, name));
    IrExpression *variable = lower_reference(scope, target);
    if (variable && value)
        ir_store(scope->unit, variable->place, wrap_integer(scope, value));
    name->set_in_stretch = scope->stretch;
}

static void lower_assign(Scope *scope, const Statement *statement)
{
    IrExpression *variable = lower_counter(scope, statement->target, "the variable of an ASSIGN");
    const Label *label = label_of(scope, statement->value);
    if (label && !label->block)
        error_at(scope, statement->value->position, "statement %d is not executable",
                 label->statement->label);
    else if (variable && label)
        ir_store(scope->unit, variable->place, ir_block_address(scope->unit, label->block));
}

static IrBlock *go_to_target(Scope *scope, const Statement *statement, const Expr *label)
{
    if (statement->label && label->value.high == (Word)statement->label)
        use_extension(scope->compilation, label->position, "a GO TO to itself");
    return jump_target(scope, label);
}

static void lower_go_to(Scope *scope, const Statement *statement)
{
    ir_jump(scope->unit, go_to_target(scope, statement, statement->value));
}

static void lower_computed_go_to(Scope *scope, const Statement *statement)
{
    IrUnit *unit = scope->unit;
    IrExit exit = {IR_SWITCH, .value = lower_integer(scope, statement->value,
                                                     "the index of a computed GO TO")};
    if (statement->value->kind != EXPR_NAME)
        use_extension(scope->compilation, statement->value->position,
                      "an expression in a computed GO TO");
    PUSH(scope->arena, exit.targets, ir_block(unit));
    EACH (label, statement->items)
        PUSH(scope->arena, exit.targets, jump_target(scope, *label));
    ir_exit(unit, exit);

    ir_begin(unit, exit.targets.items[0]);
    IrCall error = library_call(scope, ".FXEM.");
    pass_value(scope, &error, ir_integer(unit, COMPUTED_GO_TO_ERROR));
    ir_call_without_return(scope->unit, error);
}

/* Programs do go to labels that their lists leave out, so every label that is assigned counts. */
static void lower_assigned_go_to(Scope *scope, const Statement *statement)
{
    IrExit exit = {IR_JUMP_INDIRECT, .value = lower_integer(scope, statement->value,
                                                            "the variable of an assigned GO TO")};
    EACH (label, statement->items)
        jump_target(scope, *label);
    EACH (assigned, scope->assigned_labels) {
        const Label *label = find_label(scope, (int)(*assigned)->value.high);
        if (label && label->block)
            PUSH(scope->arena, exit.targets, label->block);
    }
    ir_exit(scope->unit, exit);
}

static void lower_arithmetic_if(Scope *scope, const Statement *statement)
{
    IrExpression *value = lower_number(scope, statement->value);
    if (value && value->type == IR_COMPLEX) {
        report_warning(scope->compilation->diagnostics, statement->value->position,
                       "only the real part of this complex number is tested");
        value = ir_convert(scope->unit, IR_REAL, value);
    }
    IrBlock *targets[3];
    if (statement->items.count != COUNT_OF(targets)) {
        error_at(scope, statement->items.items[0]->position,
                 "an arithmetic IF needs three statement numbers");
        return;
    }
    for (size_t i = 0; i < COUNT_OF(targets); i++)
        targets[i] = jump_target(scope, statement->items.items[i]);
    ir_branch(scope->unit, value, targets[0], targets[1], targets[2]);
}

static void lower_action(Scope *scope, const Statement *statement);

static void lower_logical_if(Scope *scope, const Statement *statement)
{
    const Statement *guarded = statement->guarded;
    bool is_jump = guarded->kind == STATEMENT_GO_TO;
    IrBlock *if_true =
        is_jump ? go_to_target(scope, statement, guarded->value) : ir_block(scope->unit);
    IrBlock *if_false = ir_block(scope->unit);
    lower_condition(scope, statement->value, if_true, if_false);
    if (!is_jump) {
        ir_begin(scope->unit, if_true);
        lower_action(scope, guarded);
    }
    ir_begin(scope->unit, if_false);
    scope->stretch++;
}

/* The entries of a function may differ in type; the widest of them carries them all. */
static IrExpression *function_value(Scope *scope)
{
    if (!scope->result)
        return NULL;
    IrPlace place = place_of(scope, scope->result);
    check_is_set(scope, scope->result, place, NULL);
    bool is_widened = ir_type_size(scope->result->type) == 1 && place.object->holds_doubles &&
                      place.object->size - place.offset >= 2;
    return ir_load(scope->unit, is_widened ? IR_COMPLEX : scope->result->type, place);
}

static void lower_return(Scope *scope, const Statement *statement)
{
    const Expr *number = statement->value;
    if (number && scope->kind != STATEMENT_SUBROUTINE)
        error_at(scope, number->position, "only a subroutine has alternate returns");
    ir_exit(scope->unit,
            (IrExit){number ? IR_RETURN_NTH : IR_RETURN,
                     .value = number ? lower_integer(scope, number, "the number of a RETURN")
                                     : function_value(scope)});
}

/* The number is octal, because the operator reads it from the lights of the AC. Text goes to the
 * operator's printer. */
static IrExpression *displayed_number(Scope *scope, const Expr *number)
{
    const char *text = number ? number->text : "0";
    bool is_octal = !number || (number->kind == EXPR_CONSTANT && !strpbrk(text, "89"));
    if (number && number->kind == EXPR_NAME)
        error_at(scope, number->position, "STOP and PAUSE take an octal number");
    else if (!is_octal && number->kind == EXPR_CONSTANT)
        use_extension(scope->compilation, number->position, "a number here that is not octal");
    else if (!is_octal)
        lower_message(scope, text);
    return ir_integer(scope->unit, is_octal ? strtol(text, NULL, 8) : 0);
}

static void lower_stop(Scope *scope, const Statement *statement)
{
    IrCall call = library_call(scope, ".EXIT.");
    call.operand = displayed_number(scope, statement->value);
    ir_call_without_return(scope->unit, call);
}

static void lower_pause(Scope *scope, const Statement *statement)
{
    ir_pause(scope->unit, displayed_number(scope, statement->value));
}

static void lower_end(Scope *scope, const Statement *statement)
{
    if (scope->unit->current)
        lower_return(scope, statement);
}

static void lower_action(Scope *scope, const Statement *statement)
{
    static void (*const actions[STATEMENT_KIND_COUNT])(Scope *, const Statement *) = {
        [STATEMENT_DEFINITION] = define_statement_function,
        [STATEMENT_ASSIGNMENT] = lower_assignment,
        [STATEMENT_ASSIGN] = lower_assign,
        [STATEMENT_GO_TO] = lower_go_to,
        [STATEMENT_COMPUTED_GO_TO] = lower_computed_go_to,
        [STATEMENT_ASSIGNED_GO_TO] = lower_assigned_go_to,
        [STATEMENT_ARITHMETIC_IF] = lower_arithmetic_if,
        [STATEMENT_LOGICAL_IF] = lower_logical_if,
        [STATEMENT_INDICATOR_IF] = lower_indicator_if,
        [STATEMENT_SENSE_LIGHT] = lower_sense_light,
        [STATEMENT_DO] = lower_do,
        [STATEMENT_CALL] = lower_call,
        [STATEMENT_RETURN] = lower_return,
        [STATEMENT_STOP] = lower_stop,
        [STATEMENT_PAUSE] = lower_pause,
        [STATEMENT_READ] = lower_transfer,
        [STATEMENT_WRITE] = lower_transfer,
        [STATEMENT_PRINT] = lower_transfer,
        [STATEMENT_PUNCH] = lower_transfer,
        [STATEMENT_REWIND] = lower_positioning,
        [STATEMENT_BACKSPACE] = lower_positioning,
        [STATEMENT_END_FILE] = lower_positioning,
        [STATEMENT_END] = lower_end,
    };
    Steps outer = begin_steps(scope);
    if (actions[statement->kind])
        actions[statement->kind](scope, statement);
    end_steps(scope, outer);
}

void lower_statement(Scope *scope, const Statement *statement)
{
    const Label *label = find_label(scope, statement->label);
    bool is_labelled = label && label->statement == statement && label->block;
    if (is_labelled)
        ir_begin(scope->unit, label->block);
    scope->unit->current_card = statement->position.card;
    scope->mark = statement->mark;
    scope->stretch += is_labelled || statement->kind < STATEMENT_ASSIGNMENT;
    scope->temporaries[0].in_use = scope->temporaries[1].in_use = 0;
    lower_action(scope, statement);
    if (is_labelled)
        close_dos(scope, statement);
}

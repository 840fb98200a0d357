/* Calls of subroutines, of functions and of the library; and statement functions, which are
 * expanded where they are used. */
#include "frontends/fortran/scope.h"

IrPlace address_of_value(Scope *scope, IrExpression *value)
{
    if (value->op == IR_CONSTANT)
        return ir_place(ir_constant_object(scope->unit, value->type, value->constant));
    return (value->op == IR_LOAD ? value : into_temporary(scope, value))->place;
}

IrCall library_call(Scope *scope, const char *entry)
{
    return (IrCall){ir_external(scope->unit, entry), .is_library = true};
}

void pass_value(Scope *scope, IrCall *call, IrExpression *value)
{
    PUSH(scope->arena, call->arguments, address_of_value(scope, value));
}

void call_with_returns(Scope *scope, IrCall call, IrExit exit)
{
    if (exit.targets.count <= 1) {
        ir_call(scope->unit, call);
        return;
    }
    exit.kind = IR_CALL_AND_JUMP;
    exit.call = arena_copy(scope->arena, &call, sizeof call);
    exit.targets.items[0] = ir_block(scope->unit);
    ir_exit(scope->unit, exit);
    ir_begin(scope->unit, exit.targets.items[0]);
}

IrExpression *call_for_value(Scope *scope, IrCall call, IrType type)
{
    call.result = new_temporary(scope, type);
    call.result_type = type;
    ir_call(scope->unit, call);
    return ir_load(scope->unit, type, call.result);
}

IrExpression *call_binary(Scope *scope, const char *entry, IrExpression *a, IrExpression *b)
{
    IrCall call = library_call(scope, entry);
    pass_value(scope, &call, a);
    pass_value(scope, &call, b);
    return call_for_value(scope, call, a->type);
}

/* A word of all ones follows the text, so that the callee can find its end. */
static IrPlace text_argument(Scope *scope, const Expr *text)
{
    IrObject *object = text_object(scope, text->text, 1);
    PUSH(scope->arena, object->data, {object->size - 1, .word = WORD_MASK});
    return ir_place(object);
}

/* A place without an object after an error. What is passed need not have a value yet. */
static IrPlace lower_argument(Scope *scope, const Expr *expr, char *letter)
{
    *letter = LETTER_TEXT;
    if (expr->kind == EXPR_TEXT)
        return text_argument(scope, expr);
    Name *name =
        expr->kind == EXPR_NAME && scope->bindings.count == 0 ? name_of(scope, expr) : NULL;
    if (name && (name->role == ROLE_PROCEDURE || (name->is_dummy && name->role == ROLE_NONE))) {
        *letter = name->role == ROLE_PROCEDURE ? LETTER_PROCEDURE : LETTER_ANY;
        return place_of(scope, name);
    }
    IrExpression *value = (is_reference(scope, expr) ? lower_reference : lower_value)(scope, expr);
    if (!value)
        return (IrPlace){0};
    if (value->op == IR_LOAD && expr->kind == EXPR_GROUP)
        value = into_temporary(scope, value);
    *letter = type_letter(value->type);
    announce_array(scope, expr);
    return address_of_value(scope, value);
}

/* Gives the initials of the arguments' types. `alternates` is NULL for a function. */
static const char *prepare_call(Scope *scope, const Expr *reference, IrCall *call,
                                IrExit *alternates)
{
    Name *name = name_in_role(scope, reference, ROLE_PROCEDURE);
    char *letters = NEW_ARRAY(scope->arena, char, reference->items.count + 1);
    bool is_sound = name != NULL;
    call->callee = name ? place_of(scope, name).object : NULL;
    EACH (argument, reference->items) {
        if (alternates && (*argument)->kind == EXPR_LABEL) {
            PUSH(scope->arena, alternates->targets, jump_target(scope, *argument));
            continue;
        }
        if (!alternates && (*argument)->kind == EXPR_TEXT)
            use_extension(scope->compilation, (*argument)->position,
                          "text as a function's argument");
        PUSH(scope->arena, call->arguments,
             lower_argument(scope, *argument, &letters[call->arguments.count]));
        is_sound &= LAST(call->arguments).object != NULL;
    }
    return is_sound ? letters : NULL;
}

void lower_call(Scope *scope, const Statement *statement)
{
    IrCall call = {0};
    IrExit exit = {0};
    PUSH(scope->arena, exit.targets, NULL);
    const char *letters = prepare_call(scope, statement->target, &call, &exit);
    if (!letters)
        return;
    announce_call(scope, name_of(scope, statement->target), LETTER_SUBROUTINE, letters);
    call_with_returns(scope, call, exit);
}

static IrExpression *lower_body(Scope *scope, const Statement *definition, Bindings bindings)
{
    Bindings outer = scope->bindings;
    char outer_mark = scope->mark;
    Steps outer_steps = begin_steps(scope);
    scope->bindings = bindings;
    scope->mark = definition->mark;
    IrExpression *value =
        lower_as(scope, definition->value, name_of(scope, definition->target)->type);
    scope->bindings = outer;
    scope->mark = outer_mark;
    end_steps(scope, outer_steps);
    return into_temporary(scope, value);
}

static IrExpression *expand(Scope *scope, const Name *function, const Expr *call)
{
    if (!function->definition)
        return NULL;
    ExprList dummies = function->definition->target->items;
    if (call->items.count != dummies.count)
        return error_at(scope, call->position, "%s takes %zu argument%s", function->text,
                        dummies.count, dummies.count == 1 ? "" : "s");
    Bindings bindings = {0};
    for (size_t i = 0; i < dummies.count; i++) {
        const Name *dummy = name_of(scope, dummies.items[i]);
        IrExpression *value = into_temporary(
            scope, lower_unchecked(scope, call->items.items[i], dummy->type, function->text));
        if (!value)
            return NULL;
        PUSH(scope->arena, bindings, {dummy->text, value});
    }
    return lower_body(scope, function->definition, bindings);
}

/* The body is lowered once here, for its errors, and the code is thrown away. */
static bool check_body(Scope *scope, const Statement *definition, Bindings bindings)
{
    IrUnit *unit = scope->unit;
    IrBlock *current = unit->current;
    size_t block_count = unit->blocks.count, errors = scope->compilation->diagnostics->error_count;
    unit->current = NULL;
    scope->is_defining = true;
    lower_body(scope, definition, bindings);
    scope->is_defining = false;
    scope->stretch++;
    unit->current = current;
    unit->blocks.count = block_count;
    return scope->compilation->diagnostics->error_count == errors;
}

void define_statement_function(Scope *scope, const Statement *statement)
{
    const Expr *heading = statement->target;
    Bindings bindings = {0};
    EACH (dummy, heading->items) {
        if ((*dummy)->kind != EXPR_NAME) {
            error_at(scope, heading->position, "%s is not an array", heading->text);
            return;
        }
        IrType type = name_of(scope, *dummy)->type;
        PUSH(scope->arena, bindings,
             {(*dummy)->text, ir_load(scope->unit, type, new_temporary(scope, type))});
    }
    bool is_sound = check_body(scope, statement, bindings);
    Name *name = name_in_role(scope, heading, ROLE_STATEMENT_FUNCTION);
    if (name && name->definition)
        error_at(scope, heading->position, "%s has been defined already", name->text);
    else if (name && is_sound)
        name->definition = statement;
}

IrExpression *lower_function(Scope *scope, const Expr *call)
{
    const Name *name = name_of(scope, call);
    const Intrinsic *intrinsic = find_intrinsic(scope, name);
    if (intrinsic)
        return lower_intrinsic(scope, intrinsic, call);
    if (name->role == ROLE_STATEMENT_FUNCTION)
        return expand(scope, name, call);
    if (name->role == ROLE_VARIABLE && !name->is_result)
        return error_at(scope, call->position, "%s is a variable, not an array or a function",
                        name->text);
    const LibraryFunction *library = find_library_function(scope, name);
    IrCall external = {.is_library = library != NULL};
    const char *letters = prepare_call(scope, call, &external, NULL);
    if (!letters)
        return NULL;
    IrType type = library && !name->is_typed ? library->type : type_on_card(scope, name);
    if (library && library->is_later)
        use_runtime(scope->compilation, call->position, name->text);
    if (library) {
        /* On a D or an I card the same name stands for another routine. */
        external.callee = ir_external(scope->unit, standard_name(scope, name));
        check_library_call(scope, library, call, &external, letters);
    } else {
        announce_call(scope, name, type_letter(type), letters);
    }
    return call_for_value(scope, external, type);
}

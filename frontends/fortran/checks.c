/* --check: calls of the runtime's checks, which end the run if they fail. They take up the
 * program's core, so none is made whose answer is known already. */
#include "frontends/fortran/scope.h"

#include <ctype.h>
#include <string.h>

static bool is_checking(const Scope *scope)
{
    return scope->compilation->adds_checks && !scope->is_defining;
}

/* A blank marks the end. Each text is laid down once. */
static void pass_text(Scope *scope, IrCall *call, const char *text)
{
    void **slot = table_name_slot(scope->arena, &scope->text_table, text);
    if (!*slot)
        *slot = text_object(scope, arena_printf(scope->arena, "%s ", text), 0);
    PUSH(scope->arena, call->arguments, ir_place(*slot));
}

static void pass_name(Scope *scope, IrCall *call, const Name *name)
{
    pass_text(scope, call, strchr(name->text, '_') ? short_name(scope, name->text) : name->text);
}

/* A dummy's last bound of 1 is the custom for "as long as the caller's". */
static IrExpression *limit_of(Scope *scope, const Name *array, int dimension)
{
    const Bound *last = &array->bounds[array->rank - 1];
    const Bound *bound = dimension == ALL_DIMENSIONS ? last : &array->bounds[dimension];
    if (array->is_dummy && bound == last && bound->size == 1 && !bound->variable)
        return ir_integer(scope->unit, COUNT_LIMIT);
    if (dimension == ALL_DIMENSIONS)
        return element_count(scope, array, 1);
    return bound->variable ? ir_load(scope->unit, IR_INTEGER, place_of(scope, bound->variable))
                           : ir_integer(scope->unit, bound->size);
}

bool needs_check(const Scope *scope, const Name *array, int dimension, const Expr *subscript)
{
    int64_t value;
    return is_checking(scope) && !(constant_integer(subscript, &value) && value >= 1 &&
                                   value <= array->bounds[MAXIMUM(dimension, 0)].size);
}

IrExpression *check_subscript(Scope *scope, Name *array, int dimension, IrExpression *subscript)
{
    if (!is_checking(scope) || !subscript)
        return subscript;
    IrUnit *unit = scope->unit;
    IrCall call = library_call(scope, ".CSUB.");
    pass_value(scope, &call, subscript);
    pass_value(scope, &call, limit_of(scope, array, dimension));
    pass_name(scope, &call, array);
    ir_call(unit, call);
    return ir_load(unit, IR_INTEGER, call.arguments.items[0]);
}

/* A dummy's bounds may promise more than the caller's array has. */
void check_element(Scope *scope, Name *array, IrPlace element)
{
    if (!is_checking(scope) || !array->is_dummy)
        return;
    IrCall call = library_call(scope, ".CELT.");
    PUSH(scope->arena, call.arguments, element);
    PUSH(scope->arena, call.arguments, place_of(scope, array));
    pass_name(scope, &call, array);
    ir_call(scope->unit, call);
}

void announce_array(Scope *scope, const Expr *argument)
{
    Name *array = is_reference(scope, argument) ? name_of(scope, argument) : NULL;
    if (!is_checking(scope) || !array || array->rank == 0 || array->is_dummy)
        return;
    IrCall call = library_call(scope, ".CARR.");
    PUSH(scope->arena, call.arguments, place_of(scope, array));
    pass_value(scope, &call, ir_integer(scope->unit, words_in(array)));
    ir_call(scope->unit, call);
}

void check_is_set(Scope *scope, Name *name, IrPlace place, IrExpression *elements)
{
    if (!is_checking(scope) || (name->rank == 0 && name->set_in_stretch == scope->stretch))
        return;
    name->set_in_stretch = scope->stretch;
    IrCall call = library_call(scope, ".CSET.");
    PUSH(scope->arena, call.arguments, place);
    pass_name(scope, &call, name);
    if (elements) {
        pass_value(scope, &call, elements);
        pass_value(scope, &call, ir_integer(scope->unit, ir_type_size(name->type)));
    }
    ir_call(scope->unit, call);
}

void check_do_parameter(Scope *scope, IrExpression *value)
{
    if (!is_checking(scope) || value->op == IR_CONSTANT)
        return;
    IrCall call = library_call(scope, ".CLIM.");
    pass_value(scope, &call, value);
    ir_call(scope->unit, call);
}

char type_letter(IrType type)
{
    return (char)toupper(*type_name(type));
}

static void give_signature(Scope *scope, const char *entry, const char *name, char result,
                           const char *letters)
{
    IrCall call = library_call(scope, entry);
    pass_text(scope, &call,
              arena_printf(scope->arena, "%s %c%s", short_name(scope, name), result, letters));
    ir_call(scope->unit, call);
}

void announce_call(Scope *scope, const Name *callee, char result, const char *letters)
{
    if (is_checking(scope))
        give_signature(scope, ".CALL.", callee->is_dummy ? "*" : callee->text, result, letters);
}

/* The library has no entries that check, so their part is played here. */
void check_library_call(Scope *scope, const LibraryFunction *function, const Expr *reference,
                        const IrCall *call, const char *letters)
{
    if (!is_checking(scope))
        return;
    if (strcmp(letters, function->arguments) != 0) {
        give_signature(scope, ".CALL.", reference->text, LETTER_ANY, letters);
        give_signature(scope, ".CENT.", reference->text, LETTER_ANY, function->arguments);
    }
    for (size_t i = 0; i < call->arguments.count; i++)
        if (is_reference(scope, reference->items.items[i]))
            check_is_set(scope, name_of(scope, reference->items.items[i]), call->arguments.items[i],
                         NULL);
}

void check_entry(Scope *scope, const Expr *heading)
{
    if (!is_checking(scope))
        return;
    char *letters = NEW_ARRAY(scope->arena, char, heading->items.count + 1), *letter = letters;
    EACH (item, heading->items) {
        const Name *dummy = (*item)->kind == EXPR_NAME ? name_of(scope, *item) : NULL;
        if (dummy)
            *letter++ = (char)(dummy->role == ROLE_VARIABLE    ? type_letter(dummy->type)
                               : dummy->role == ROLE_PROCEDURE ? LETTER_PROCEDURE
                                                               : LETTER_ANY);
    }
    const Name *entry = name_of(scope, heading);
    give_signature(scope, ".CENT.", entry->text,
                   (char)(entry->is_result ? type_letter(entry->type) : LETTER_SUBROUTINE),
                   letters);
}

/* A program unit's names, labels and temporaries. */
#include "frontends/fortran/scope.h"

#include <limits.h>
#include <string.h>

void *error_at(Scope *scope, Position position, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report_list(scope->compilation->diagnostics, SEVERITY_ERROR, position, format, arguments);
    va_end(arguments);
    return NULL;
}

const char *type_name(IrType type)
{
    static const char *const names[] = {"integer", "real", "double precision", "complex",
                                        "logical"};
    return names[type];
}

ValueType value_type(IrType type)
{
    static const ValueType types[] = {VALUE_INTEGER, VALUE_REAL, VALUE_DOUBLE, VALUE_COMPLEX,
                                      VALUE_LOGICAL};
    return types[type];
}

const char *short_name(Scope *scope, const char *text)
{
    return arena_printf(scope->arena, "%s", NAME_OF(bcd_from_long_name(text)));
}

Name *name_of(Scope *scope, const Expr *expr)
{
    void **slot = table_name_slot(scope->arena, &scope->name_table, expr->text);
    if (*slot)
        return *slot;
    Name *name = *slot = NEW(scope->arena, Name, expr->text, expr->position,
                             .type = scope->implicit_types[expr->text[0] - 'A']);
    PUSH(scope->arena, scope->names, name);
    return name;
}

Name *name_in_role(Scope *scope, const Expr *expr, Role role)
{
    static const char *const roles[] = {[ROLE_VARIABLE] = "a variable",
                                        [ROLE_PROCEDURE] = "a procedure",
                                        [ROLE_STATEMENT_FUNCTION] = "a statement function",
                                        [ROLE_NAMELIST] = "a NAMELIST",
                                        [ROLE_ENTRY] = "an entry of this subprogram"};
    Name *name = name_of(scope, expr);
    if (name->role != ROLE_NONE && name->role != role)
        return error_at(scope, expr->position, "%s is %s, so it cannot be %s", name->text,
                        name->is_result ? "the name of this function"
                        : name->rank    ? "an array"
                                        : roles[name->role],
                        roles[role]);
    if (name->is_dummy && role != ROLE_VARIABLE && role != ROLE_PROCEDURE)
        return error_at(scope, expr->position, "%s is a dummy argument, so it cannot be %s",
                        name->text, roles[role]);
    name->role = role;
    return name;
}

int words_in(const Name *name)
{
    int64_t words = ir_type_size(name->type);
    for (int i = 0; i < name->rank; i++)
        words = MINIMUM(words * name->bounds[i].size, INT_MAX / 8);
    return (int)words;
}

/* The loader will know a long name only in its short form, so that is shown if it may complain. */
static IrObject *external_of(Scope *scope, const Name *name)
{
    const char *text = standard_name(scope, name), *shortened = short_name(scope, text);
    if (strcmp(text, shortened) != 0 && is_free_name(scope, name))
        report_warning(scope->compilation->diagnostics, name->position,
                       "no deck here defines %s, whose name in decks is %s", text, shortened);
    return ir_external(scope->unit, shortened);
}

IrPlace place_of(Scope *scope, Name *name)
{
    if (name->place.object)
        return name->place;
    if (name->role == ROLE_PROCEDURE && !name->is_dummy) {
        name->place.object = external_of(scope, name);
    } else {
        name->place.object = ir_object(scope->unit, short_name(scope, name->text),
                                       name->is_dummy ? IR_PARAMETER : IR_LOCAL, words_in(name));
        name->place.object->holds_doubles = ir_type_size(name->type) == 2;
    }
    return name->place;
}

Label *find_label(const Scope *scope, int number)
{
    return table_find(&scope->label_table, &number, sizeof number);
}

Label *label_of(Scope *scope, const Expr *expr)
{
    Label *label = find_label(scope, (int)MINIMUM(expr->value.high, INT_MAX));
    if (!label)
        return error_at(scope, expr->position, "no statement has the number %llu",
                        (unsigned long long)expr->value.high);
    return label->statement->kind == STATEMENT_FAULTY ? NULL : label;
}

IrPlace new_temporary(Scope *scope, IrType type)
{
    int size = ir_type_size(type);
    Temporaries *pool = &scope->temporaries[size - 1];
    if (pool->in_use == pool->cells.count) {
        PUSH(scope->arena, pool->cells, ir_object(scope->unit, NULL, IR_LOCAL, size));
        LAST(pool->cells)->holds_doubles = size == 2;
    }
    return ir_place(pool->cells.items[pool->in_use++]);
}

IrExpression *into_temporary(Scope *scope, IrExpression *value)
{
    if (!value)
        return NULL;
    IrPlace temporary = new_temporary(scope, value->type);
    ir_store(scope->unit, temporary, value);
    return ir_load(scope->unit, value->type, temporary);
}

IrObject *text_object(Scope *scope, const char *text, int extra_words)
{
    size_t length = strlen(text);
    int words = (int)words_for_characters(length);
    IrObject *object = ir_object(scope->unit, NULL, IR_LOCAL, words + extra_words);
    for (size_t at = 0; at < length; at += CHARACTERS_PER_WORD)
        PUSH(scope->arena, object->data,
             {(int)(at / CHARACTERS_PER_WORD), bcd_pack(text + at, length - at), .is_text = true});
    return object;
}

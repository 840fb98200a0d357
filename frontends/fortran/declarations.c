/* The first pass over a unit: what its names and its statement numbers stand for. */
#include "frontends/fortran/scope.h"

static void declare_type(Scope *scope, const Expr *item, IrType type)
{
    Name *name = name_of(scope, item);
    if (name->is_typed && name->type != type)
        error_at(scope, item->position, "%s has been declared %s already", name->text,
                 type_name(name->type));
    name->is_typed = true;
    name->type = type;
    name->declaration = item->position.card;
}

static void declare_implicit(Scope *scope, const Statement *statement)
{
    scope->is_explicit |= statement->clauses.count == 0;
    EACH (clause, statement->clauses) {
        EACH (range, clause->items) {
            char first = *(*range)->left->text, last = *(*range)->right->text;
            if (first > last && last != '$')
                error_at(scope, (*range)->position, "these letters are out of order");
            /* System/360 has $ after Z. */
            for (int letter = 'A'; letter <= 'Z' && first != '$'; letter++)
                if (letter >= first && (letter <= last || last == '$'))
                    scope->implicit_types[letter - 'A'] = clause->type;
        }
    }
}

static void declare_dummies(Scope *scope, const Expr *heading)
{
    EACH (each, heading->items) {
        const Expr *dummy = *each;
        if (dummy->kind == EXPR_STAR) {
            if (scope->kind == STATEMENT_FUNCTION)
                error_at(scope, dummy->position, "a function cannot have alternate returns");
            continue;
        }
        Name *name = name_of(scope, dummy);
        for (Expr **other = heading->items.items; other < each; other++)
            if ((*other)->kind == EXPR_NAME && name_of(scope, *other) == name)
                error_at(scope, dummy->position, "%s is in this list already", name->text);
        if (name->is_result || name->role == ROLE_ENTRY)
            error_at(scope, dummy->position, "%s is the name of an entry", name->text);
        else
            name->is_dummy = true;
    }
}

static void declare_entry(Scope *scope, const Statement *statement)
{
    bool is_function = scope->kind == STATEMENT_FUNCTION;
    const Expr *heading = statement->target;
    Name *name = name_of(scope, heading);
    if (name->role != ROLE_NONE || name->is_dummy) {
        error_at(scope, heading->position, "%s is already the name of an entry or an argument",
                 name->text);
    } else {
        name->role = is_function ? ROLE_VARIABLE : ROLE_ENTRY;
        name->is_result = is_function;
    }
    if (statement->kind == STATEMENT_FUNCTION) {
        scope->result = name;
        if (statement->is_typed)
            declare_type(scope, heading, statement->type);
        if (heading->kind == EXPR_NAME)
            error_at(scope, heading->position, "a function needs at least one argument");
    }
    declare_dummies(scope, heading);
}

static void declare_heading(Scope *scope, Statement *statement)
{
    bool is_first = statement == scope->statements.items[0];
    bool is_subprogram = scope->kind == STATEMENT_SUBROUTINE || scope->kind == STATEMENT_FUNCTION;
    if (statement->kind == STATEMENT_ENTRY ? is_subprogram : is_first) {
        if (is_subprogram)
            declare_entry(scope, statement);
        return;
    }
    if (scope->statements.items[0]->kind != STATEMENT_FAULTY)
        error_at(scope, statement->position, "only a subroutine or a function can have an ENTRY");
    statement->kind = STATEMENT_FAULTY;
}

static Bound bound_of(Scope *scope, const Expr *expr)
{
    int64_t size = 1;
    if (expr->kind == EXPR_NAME)
        return (Bound){1, name_in_role(scope, expr, ROLE_VARIABLE)};
    if (expr->kind == EXPR_STAR) {
        use_extension(scope->compilation, expr->position, "a bound of *");
    } else if (!constant_integer(expr, &size) || size < 1 || size > COUNT_LIMIT) {
        error_at(scope, expr->position,
                 "a bound must be an integer from 1 to 32767, or a dummy argument");
        size = 1;
    }
    return (Bound){.size = (int)size};
}

static void declare_bounds(Scope *scope, const Expr *item)
{
    Name *name = name_in_role(scope, item, ROLE_VARIABLE);
    if (!name)
        return;
    if (name->rank > 0 || name->is_result) {
        error_at(scope, item->position,
                 name->is_result ? "%s is a function, so it cannot be an array"
                                 : "%s has its bounds already",
                 name->text);
        return;
    }
    if (item->items.count > RANK_LIMIT)
        error_at(scope, item->items.items[RANK_LIMIT]->position,
                 "an array can have at most seven dimensions");
    else if (item->items.count == 0)
        error_at(scope, item->position, "%s needs its bounds in parentheses", item->text);
    name->declaration = item->position.card;
    name->rank = (int)MINIMUM(item->items.count, RANK_LIMIT);
    for (int i = 0; i < name->rank; i++) {
        const Expr *bound = item->items.items[i];
        if (bound->kind == EXPR_STAR && (!name->is_dummy || i < name->rank - 1))
            error_at(scope, bound->position, "only the last bound of a dummy argument can be *");
        name->bounds[i] = bound_of(scope, bound);
    }
}

static void declare_items(Scope *scope, const Statement *statement, ExprList items)
{
    EACH (each, items) {
        const Expr *item = *each;
        if (statement->kind == STATEMENT_COMMON)
            name_of(scope, item)->is_shared = true;
        if (statement->kind == STATEMENT_EXTERNAL)
            name_in_role(scope, item, ROLE_PROCEDURE);
        if (item->kind == EXPR_APPLY)
            declare_bounds(scope, item);
        else if (statement->kind == STATEMENT_DIMENSION)
            error_at(scope, item->position, "%s needs its bounds in parentheses", item->text);
    }
}

static void declare_namelist(Scope *scope, const Clause *clause)
{
    Name *name = name_in_role(scope, clause->name, ROLE_NAMELIST);
    EACH (member, clause->items)
        if (name)
            PUSH(scope->arena, name->members, *member);
}

static void declare(Scope *scope, const Statement *statement)
{
    if (statement->kind == STATEMENT_DIMENSION || statement->kind == STATEMENT_EXTERNAL)
        declare_items(scope, statement, statement->items);
    EACH (clause, statement->clauses) {
        if (statement->kind == STATEMENT_TYPE)
            declare_type(scope, clause->items.items[0], clause->type);
        if (statement->kind == STATEMENT_TYPE || statement->kind == STATEMENT_COMMON)
            declare_items(scope, statement, clause->items);
        else if (statement->kind == STATEMENT_NAMELIST)
            declare_namelist(scope, clause);
    }
}

static void check_adjustable_bounds(Scope *scope, Name *array)
{
    for (Bound *bound = array->bounds; bound < array->bounds + array->rank; bound++) {
        const Name *variable = bound->variable;
        if (!variable)
            continue;
        if (variable->is_shared)
            use_extension(scope->compilation, variable->position, "a bound in COMMON");
        if (!array->is_dummy)
            error_at(scope, variable->position,
                     "%s is not a dummy argument, so its bound %s must be a constant", array->text,
                     variable->text);
        else if (variable->type != IR_INTEGER || variable->rank > 0 ||
                 !(variable->is_dummy || variable->is_shared))
            error_at(scope, variable->position,
                     "%s is a bound of %s, so it must be an integer dummy argument or in COMMON",
                     variable->text, array->text);
        else
            continue;
        bound->variable = NULL;
    }
}

/* An assignment to an element of what is not an array defines a statement function. */
static void find_definition(Scope *scope, Statement *statement)
{
    if (statement->kind == STATEMENT_ASSIGNMENT && statement->target->kind == EXPR_APPLY &&
        name_of(scope, statement->target)->rank == 0)
        statement->kind = STATEMENT_DEFINITION;
}

void declare_names(Scope *scope)
{
    for (int letter = 'A'; letter <= 'Z'; letter++)
        scope->implicit_types[letter - 'A'] = letter >= 'I' && letter <= 'N' ? IR_INTEGER : IR_REAL;
    EACH (statement, scope->statements)
        if ((*statement)->kind == STATEMENT_IMPLICIT)
            declare_implicit(scope, *statement);
    EACH (statement, scope->statements) {
        StatementKind kind = (*statement)->kind;
        if (kind == STATEMENT_ENTRY || kind == STATEMENT_SUBROUTINE || kind == STATEMENT_FUNCTION)
            declare_heading(scope, *statement);
    }
    EACH (statement, scope->statements)
        declare(scope, *statement);
    EACH (name, scope->names)
        check_adjustable_bounds(scope, *name);
    EACH (statement, scope->statements) {
        if ((*statement)->kind == STATEMENT_ASSIGNMENT)
            find_definition(scope, *statement);
        if ((*statement)->kind >= STATEMENT_ASSIGNMENT)
            break;
    }
    declare_fortran_ii_types(scope);
}

static void declare_label(Scope *scope, const Statement *statement)
{
    int number = statement->label;
    void **slot = table_slot(scope->arena, &scope->label_table, &number, sizeof number);
    if (*slot) {
        error_at(scope, statement->label_position, "another statement has the number %d", number);
        report_note(scope->compilation->diagnostics, ((Label *)*slot)->statement->label_position,
                    "this is the other");
        return;
    }
    Label *label = *slot = NEW(scope->arena, Label, .statement = statement);
    const char *name = arena_printf(scope->arena, "%dS", number);
    if (statement->kind == STATEMENT_FORMAT) {
        label->format = text_object(scope, statement->value->text, 0);
        label->format->name = name;
    } else if (statement->kind >= STATEMENT_ASSIGNMENT) {
        label->block = ir_block(scope->unit);
        label->block->name = name;
    }
}

void declare_labels(Scope *scope)
{
    EACH (each, scope->statements) {
        if ((*each)->label)
            declare_label(scope, *each);
        else if ((*each)->kind == STATEMENT_FORMAT)
            report_warning(scope->compilation->diagnostics, (*each)->position,
                           "this FORMAT has no statement number, so nothing can use it");
    }
    EACH (each, scope->statements) {
        const Statement *statement = (*each)->guarded ? (*each)->guarded : *each;
        Label *terminal = statement->kind == STATEMENT_DO
                              ? find_label(scope, (int)statement->value->value.high)
                              : NULL;
        if (terminal)
            terminal->loops_ended++;
        if (statement->kind == STATEMENT_ASSIGN)
            PUSH(scope->arena, scope->assigned_labels, statement->value);
    }
}

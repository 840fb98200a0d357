/* The first stage: making a statement of each line, and handing it to its operation's reader. */
#include "frontends/assembler/assembly.h"

#include <string.h>

enum { FAP_COMMON_ORIGIN = 077461 };

static Statement *new_statement(Assembly *assembly, const Line *line)
{
    Statement *statement = NEW(assembly->arena, Statement, .number = assembly->line_count,
                               .line = line, .scope = assembly->scope);
    PUSH(assembly->arena, assembly->statements, statement);
    return statement;
}

Statement *list_line(Assembly *assembly, const Line *line)
{
    assembly->line_count++;
    return new_statement(assembly, line);
}

Statement *add_statement(Assembly *assembly, const Statement *cause, const char *operation,
                         const char *field)
{
    Statement *statement =
        new_statement(assembly, NEW(assembly->arena, Line, "", operation, field, FIELD_COLUMN,
                                    .has_field = true, .is_altered = true, cause->line->card,
                                    cause->line->caller, cause->line->depth));
    statement->is_generated = true;
    return statement;
}

void place_statement(Assembly *assembly, Statement *statement, StatementKind kind, int size)
{
    statement->kind = kind;
    statement->size = size;
    PUSH(assembly->arena, assembly->counter->statements, statement);
    /* FAP knows each location at once, and lets its conditions see them. */
    if (assembly->language == FAP && assembly->counter != &assembly->transfer_vector)
        locate_statement(assembly, statement);
    if (*statement->line->name && kind != STATEMENT_ENTRY && kind != STATEMENT_CONTRL)
        statement->name = define_name(assembly, statement, statement->line->name,
                                      kind == STATEMENT_SET ? NAME_SET : NAME_DEFINED);
    if (assembly->language == FAP && kind >= STATEMENT_EQU && statement->name)
        value_of_name(assembly, statement->name);
}

Statement *add_marker(Assembly *assembly, Statement *statement)
{
    assembly->statements.count--;
    Statement *marker = add_statement(assembly, statement, NULL, "");
    PUSH(assembly->arena, assembly->statements, statement);
    place_statement(assembly, marker, STATEMENT_PLACE, 0);
    return marker;
}

void generate(Assembly *assembly, Statement *cause, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *rest = arena_vprintf(assembly->arena, format, arguments);
    va_end(arguments);
    while (rest && spend(assembly, cause, 1, 0) && !cause->has_failed) {
        char *field = strsep(&rest, ";");
        const char *operation = strsep(&field, " ");
        Statement *statement = add_statement(assembly, cause, operation, field ? field : "");
        size_t length = strcspn(operation, "*");
        statement->is_indirect = operation[length];
        statement->opcode = table_find(&assembly->built_in, operation, length);
        if (statement->opcode && statement->opcode->read == read_instruction)
            read_instruction(assembly, statement);
        else
            complain(assembly, statement, WHOLE_LINE, "a semicolon is out of place here");
        cause->has_failed = statement->has_failed;
    }
}

Counter *counter_named(Assembly *assembly, const char *name)
{
    if (strcmp(name, "//") == 0)
        return &assembly->blank_common;
    void **slot = table_name_slot(assembly->arena, &assembly->counters_by_name, name);
    if (!*slot) {
        *slot = NEW(assembly->arena, Counter, .name = name);
        PUSH(assembly->arena, assembly->counters, *slot);
    }
    return *slot;
}

Expr *read_operand(Assembly *assembly, Statement *statement, Grammar grammar)
{
    Exprs *subfields = &statement->subfields;
    parse_field(assembly, statement, grammar, tail_of(statement));
    if (subfields->count == 0)
        PUSH(assembly->arena, *subfields, NEW(assembly->arena, Expr, .kind = EXPR_MISSING));
    return subfields->items[0];
}

bool needs_name(Assembly *assembly, Statement *statement)
{
    if (!*statement->line->name)
        complain(assembly, statement, WHOLE_LINE, "%s needs a name in columns 1-6",
                 statement->line->operation);
    return *statement->line->name;
}

static const Opcode *opcode_of(Assembly *assembly, Statement *statement)
{
    const char *name = statement->line->operation;
    size_t length = strlen(name);
    const Opcode *opcode = find_opcode(assembly, name, length);
    if (opcode || length == 0 || name[length - 1] != '*')
        return opcode;
    statement->is_indirect = true;
    return find_opcode(assembly, name, length - 1);
}

void obey_line(Assembly *assembly, const Line *line)
{
    Statement *statement = list_line(assembly, line);
    if (!line->operation)
        return;
    statement->opcode = opcode_of(assembly, statement);
    if (statement->opcode) {
        statement->opcode->read(assembly, statement);
        return;
    }
    complain(assembly, statement, WHOLE_LINE, "%s is no operation of %s, and no macro",
             line->operation, assembly->language == MAP ? "MAP" : "FAP");
    place_statement(assembly, statement, STATEMENT_PLACE, 0);
}

/* Remote lines that are still held at the END are read after it. */
static void read_lines(Assembly *assembly)
{
    do {
        if (assembly->end)
            release_remote_lines(assembly, assembly->end);
        for (const Line *line; (line = take_line(assembly));)
            obey_line(assembly, line);
    } while (assembly->end && assembly->remote.count > 0);
    assembly->has_ended = true;
}

static void put_transfer_vector_first(Assembly *assembly)
{
    __typeof__(assembly->statements) all = assembly->statements;
    if (assembly->transfer_vector.statements.count == 0)
        return;
    assembly->statements.items = NEW_ARRAY(assembly->arena, Statement *, all.capacity);
    assembly->statements.count = 0;
    EACH (statement, assembly->transfer_vector.statements)
        PUSH(assembly->arena, assembly->statements, *statement);
    EACH (statement, all)
        if ((*statement)->kind != STATEMENT_TRANSFER && (*statement)->kind != STATEMENT_DIRECTOR)
            PUSH(assembly->arena, assembly->statements, *statement);
}

void read_statements(Assembly *assembly)
{
    assembly->scope = &assembly->program;
    assembly->creates_symbols = true;
    assembly->common_counter = FAP_COMMON_ORIGIN;
    assembly->pool = NEW(assembly->arena, Pool, .size = 0);
    PUSH(assembly->arena, assembly->counters, &assembly->transfer_vector);
    assembly->counter = assembly->previous_counter = counter_named(assembly, "");
    begin_locating(assembly);

    read_lines(assembly);
    if (!assembly->end) {
        complain(assembly, LAST(assembly->statements), WHOLE_LINE,
                 "the source ends here without an END card");
        assembly->is_abandoned = true;
    }
    if (assembly->is_abandoned)
        return;
    place_director(assembly);
    place_last_pool(assembly);
    put_transfer_vector_first(assembly);
    PUSH(assembly->arena, assembly->counters, &assembly->blank_common);
}

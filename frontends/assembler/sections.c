/* What other decks may know of this one: its entry points, its control sections and its start. */
#include "frontends/assembler/assembly.h"

#include "backend/ir.h"

#include <string.h>

bool is_main_entry(const char *name)
{
    return strcmp(name, IR_MAIN_ENTRY) == 0;
}

static Symbol *symbol_at(Assembly *assembly, Value value)
{
    Symbol *symbol = value.field.symbol;
    if (!symbol || value.field.offset != 0) {
        symbol = module_symbol(assembly->module, NULL);
        symbol->is_absolute = !value_is_relative(value);
        symbol->location = (int)value.number;
        symbol->is_referenced = true;
    }
    return symbol;
}

static bool is_in_deck(const Assembly *assembly, Value value)
{
    return value_is_relative(value) && value.number >= 0 &&
           value.number <= assembly->module->length;
}

static void add_section(Assembly *assembly, Statement *statement, const char *name, Value start,
                        Value end)
{
    if (strlen(name) >= NAME_SIZE || !*name)
        complain(assembly, statement, WHOLE_LINE, "this needs a name in columns 1-6");
    else if (start.field.symbol && start.field.symbol->is_external)
        complain(assembly, statement, 0, "%s is undefined", start.field.symbol->name);
    else if (!is_in_deck(assembly, start) || !is_in_deck(assembly, end))
        complain(assembly, statement, 0, "%s is not a place in this deck", name);
    else if (end.number < start.number)
        complain(assembly, statement, 0, "%s ends before it starts", name);
    else
        PUSH(assembly->arena, assembly->module->sections,
             {name, symbol_at(assembly, start),
              end.number > start.number ? symbol_at(assembly, end) : NULL});
}

bool is_secondary_entry(const Assembly *assembly, const Statement *statement)
{
    return assembly->language == FAP && *tail_of(statement) == '-';
}

void read_section(Assembly *assembly, Statement *statement)
{
    if (statement->opcode->variant == STATEMENT_ENTRY || strchr(field_of(assembly, statement), ','))
        read_operand(assembly, statement, GRAMMAR_EXPRESSIONS);
    if (is_secondary_entry(assembly, statement) &&
        statement->subfields.items[0]->kind == EXPR_ARITHMETIC)
        statement->subfields.items[0] = statement->subfields.items[0]->right;
    place_statement(assembly, statement, statement->opcode->variant, 0);
}

static const char *outer_name(Assembly *assembly, const Statement *statement)
{
    const char *field = field_of(assembly, statement), *dollar = strrchr(field, '$');
    if (*statement->line->name && assembly->language == MAP)
        return statement->line->name;
    field = dollar ? dollar + 1 : field + is_secondary_entry(assembly, statement);
    return arena_string(assembly->arena, field, strcspn(field, ","));
}

static void add_whole_section(Assembly *assembly, Statement *statement)
{
    const char *field = field_of(assembly, statement), *name = outer_name(assembly, statement);
    const Scope *scope = table_find_name(&assembly->sections, field);
    const Counter *counter = strcmp(field, "//") == 0
                                 ? &assembly->blank_common
                                 : table_find_name(&assembly->counters_by_name, field);
    if (counter)
        add_section(assembly, statement, name, counter->start, counter->end);
    else if (scope)
        add_section(assembly, statement, name, location_of(assembly, scope->first),
                    location_of(assembly, scope->last ? scope->last : assembly->end));
    else
        complain(assembly, statement, 0, "%s is neither a location counter nor a QUAL section",
                 field);
}

static Value first_instruction(Assembly *assembly)
{
    return assembly->transfer_vector.end;
}

/* FAP's ENTRY 0 marks the start of a main program. */
static void add_named_section(Assembly *assembly, Statement *statement)
{
    Exprs subfields = statement->subfields;
    const char *name = outer_name(assembly, statement);
    Value start = evaluate(assembly, statement, subfields.items[0]), end = start;
    if (statement->kind == STATEMENT_CONTRL && subfields.count > 1)
        end = evaluate(assembly, statement, subfields.items[1]);
    if (assembly->language == FAP && strcmp(name, "0") == 0) {
        name = IR_MAIN_ENTRY;
        start = end = first_instruction(assembly);
    }
    add_section(assembly, statement, name, start, end);
}

/* FAP's common has fixed addresses at the top of core, where the loader puts blank common. A
 * section that reaches down as far keeps programs and buffers out of it. */
static void reserve_fap_common(Assembly *assembly)
{
    Module *module = assembly->module;
    Symbol *start = module_symbol(module, NULL), *end = module_symbol(module, NULL);
    int size = ADDRESS_MASK - assembly->common_counter;
    start->location = module->length;
    end->location = module->length += size;
    start->is_referenced = end->is_referenced = true;
    PUSH(assembly->arena, module->sections, {"//", start, end});
}

static void find_start(Assembly *assembly)
{
    Statement *end = assembly->end;
    Module *module = assembly->module;
    Value start = evaluate(assembly, end, end->subfields.items[0]);
    if (end->subfields.items[0]->kind == EXPR_MISSING ||
        (start.number == 0 && value_is_absolute(start))) {
        if (module->is_absolute && assembly->words.count > 0)
            start = value_of_number(assembly->words.items[0].location);
        else if (assembly->language == FAP)
            start = first_instruction(assembly);
        else
            return;
    }
    if (module->is_absolute ? value_is_absolute(start) : is_in_deck(assembly, start))
        module->start = symbol_at(
            assembly, module->is_absolute ? value_of_number(start.number & ADDRESS_MASK) : start);
    else if (start.field.symbol && start.field.symbol->is_external)
        complain(assembly, end, 0, "%s is undefined", start.field.symbol->name);
    else
        complain(assembly, end, 0, "the program must start at a place in this deck");
}

void make_sections(Assembly *assembly)
{
    Module *module = assembly->module;
    find_start(assembly);
    if (assembly->director)
        module->director = symbol_at(assembly, location_of(assembly, assembly->director));
    if (module->is_absolute)
        return;
    EACH (each, assembly->statements) {
        Statement *statement = *each;
        if (statement->kind == STATEMENT_CONTRL && statement->subfields.count == 0)
            add_whole_section(assembly, statement);
        else if (statement->kind == STATEMENT_CONTRL || statement->kind == STATEMENT_ENTRY)
            add_named_section(assembly, statement);
    }
    if (assembly->language == FAP && module->sections.count == 0 && module->start)
        PUSH(assembly->arena, module->sections, {IR_MAIN_ENTRY, module->start, NULL});
    if (assembly->has_common)
        reserve_fap_common(assembly);
}

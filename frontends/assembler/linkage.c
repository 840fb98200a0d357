/* Calls and returns: MAP's CALL, SAVE, RETURN and linkage director, and FAP's transfer vector. */
#include "frontends/assembler/assembly.h"

#include <string.h>

void read_map_call(Assembly *assembly, Statement *statement)
{
    Syntax syntax =
        parse_field(assembly, statement, GRAMMAR_CALL, continued_field(assembly, statement, false));
    if (syntax.subfields.count == 0 || syntax.subfields.items[CALL_CALLEE]->kind == EXPR_MISSING) {
        complain(assembly, statement, 0, "CALL needs the name of a subroutine");
        place_statement(assembly, statement, STATEMENT_PLACE, 0);
        return;
    }
    assembly->needs_director = true;
    statement->argument_count = syntax.argument_count;
    place_statement(assembly, statement, STATEMENT_CALL,
                    CALL_FIRST_ARGUMENT + (int)syntax.subfields.count - CALL_ARGUMENTS);
}

void read_ldir(Assembly *assembly, Statement *statement)
{
    if (assembly->director) {
        complain(assembly, statement, WHOLE_LINE, "the linkage director has its place already");
        return;
    }
    assembly->director = statement;
    place_statement(assembly, statement, STATEMENT_DIRECTOR, DIRECTOR_SIZE);
    *table_name_slot(assembly->arena, &assembly->program.names, DIRECTOR_NAME) =
        NEW(assembly->arena, Name, NAME_DEFINED, DIRECTOR_NAME, .statement = statement);
}

/* FAP's director follows the transfer vector, and holds the name of the first entry. */
void place_director(Assembly *assembly)
{
    if (!assembly->needs_director || assembly->director ||
        (assembly->language == FAP && assembly->module->is_absolute))
        return;
    Counter *counter = assembly->counter;
    if (assembly->language == FAP)
        assembly->counter = &assembly->transfer_vector;
    read_ldir(assembly, add_statement(assembly, assembly->end, "*LDIR", ""));
    assembly->counter = counter;
}

static Saving read_saving(Assembly *assembly, Statement *statement)
{
    Saving saving = {0};
    const char *field = field_of(assembly, statement);
    for (const char *at = field; *at; at++) {
        if (*at >= '1' && *at <= '7')
            saving.registers |= *at == '4' ? 0 : 1U << (*at - '0');
        else if (!strchr("0IDE(),", *at))
            complain(assembly, statement, (int)(at - field),
                     "SAVE takes index registers, I, D and E");
        saving.saves_indicators |= *at == 'I';
        saving.disables_traps |= *at == 'D';
        saving.has_error_returns |= *at == 'E';
    }
    return saving;
}

enum { ERROR_RETURN_WORDS = 8 };

/* The words of a SAVE, counting from its first. The registers are restored just before `last_axt`.
 */
typedef struct {
    int last_axt, exit, entry;
} SaveLayout;

static void generate_exit(Assembly *assembly, Statement *statement, Saving saving, SaveLayout at)
{
    generate(assembly, statement, "TXI *+%d,,0", at.entry);
    /* The first word's decrement holds the number of the error return, or zero. */
    if (saving.has_error_returns)
        generate(
            assembly, statement,
            "LDC *-1,4;SXD *+5,4;LAC *+%d,4;TXI *+1,4,1;SXA *+1,4;LXA **,4;TXI *+1,4,**;SXA *+%d,4",
            at.last_axt - 3, at.exit - ERROR_RETURN_WORDS);
    for (int tag = 7; tag > 0; tag--)
        if (saving.registers >> tag & 1)
            generate(assembly, statement, "AXT **,%d", tag);
    generate(assembly, statement, "AXT **,4");
    if (saving.saves_indicators)
        generate(assembly, statement, "LDI *+%d", at.exit - at.last_axt);
    if (saving.disables_traps)
        generate(assembly, statement, "NZT .TRPSW;ENB* .TRAPX");
    generate(assembly, statement, saving.has_error_returns ? "TRA **" : "TRA 1,4");
    if (saving.saves_indicators)
        generate(assembly, statement, "PZE");
}

static void generate_entry(Assembly *assembly, Statement *statement, Saving saving, SaveLayout at)
{
    int here = at.entry + saving.disables_traps;
    if (saving.disables_traps)
        generate(assembly, statement, "XEC SYSDSB");
    if (saving.saves_indicators)
        generate(assembly, statement, "STI *-%d", here++ - (at.exit + 1));
    if (saving.has_error_returns)
        generate(assembly, statement, "SXD *-%d,0", here++);
    generate(assembly, statement, "SXA SYSLOC,4");
    here++;
    if (statement->opcode->variant) {
        assembly->needs_director = true;
        generate(assembly, statement, "SXA " DIRECTOR_NAME ",4");
        here++;
    }
    generate(assembly, statement, "SXA *-%d,4", here++ - at.last_axt);
    for (int tag = 1, axt = at.last_axt - 1; tag <= 7; tag++)
        if (saving.registers >> tag & 1)
            generate(assembly, statement, "SXA *-%d,%d", here++ - axt--, tag);
}

void read_save(Assembly *assembly, Statement *statement)
{
    Saving saving = read_saving(assembly, statement);
    SaveLayout at = {.last_axt = 1 + saving.has_error_returns * ERROR_RETURN_WORDS +
                                 __builtin_popcount(saving.registers)};
    at.exit = at.last_axt + 1 + saving.saves_indicators + 2 * saving.disables_traps;
    at.entry = at.exit + 1 + saving.saves_indicators;
    place_statement(assembly, statement, STATEMENT_PLACE, 0);
    if (statement->opcode->variant && *statement->line->name) {
        Statement *entry = add_statement(assembly, statement, "ENTRY", statement->line->name);
        read_operand(assembly, entry, GRAMMAR_EXPRESSIONS);
        place_statement(assembly, entry, STATEMENT_ENTRY, 0);
    }
    if (model_is_7040(assembly->module->model)) {
        generate_7040_save(assembly, statement, saving);
        return;
    }
    generate_exit(assembly, statement, saving, at);
    generate_entry(assembly, statement, saving, at);
}

void read_return(Assembly *assembly, Statement *statement)
{
    enum { HIDDEN_LINES = 9 }; /* IBM's RETURN is a macro, whose lines count in a CALL's number */
    const char *error, *name = split_address(assembly, statement, &error);
    place_statement(assembly, statement, STATEMENT_PLACE, 0);
    assembly->line_count += HIDDEN_LINES;
    if (!*name)
        complain(assembly, statement, 0, "RETURN needs the name of a SAVE");
    bool has_link_word = model_is_7040(assembly->module->model);
    if (*error)
        generate(assembly, statement, "AXT %s,4;SXD %s%s,4", error, name,
                 has_link_word ? "+1" : "");
    generate(assembly, statement, "TRA %s+%d", name, 1 + has_link_word);
}

void need_transfer(Assembly *assembly, const Statement *cause, const char *name)
{
    const Name *known = find_name(assembly, &assembly->program, name);
    if (known && known->statement && known->statement->kind == STATEMENT_TRANSFER)
        return;
    Statement *statement = add_statement(assembly, cause, "", "");
    Counter *counter = assembly->counter;
    Line *line = arena_copy(assembly->arena, statement->line, sizeof *line);
    line->name = statement->text = name;
    statement->line = line;
    statement->scope = &assembly->program;
    assembly->counter = &assembly->transfer_vector;
    place_statement(assembly, statement, STATEMENT_TRANSFER, 1);
    assembly->counter = counter;
}

void read_extern(Assembly *assembly, Statement *statement)
{
    Texts names = {0};
    for (char *rest = arena_printf(assembly->arena, "%s", field_of(assembly, statement)); rest;)
        PUSH(assembly->arena, names, strsep(&rest, ","));
    if (assembly->module->is_absolute)
        complain(assembly, statement, WHOLE_LINE, "an absolute program has no external names");
    else
        EACH (name, names)
            if (**name)
                need_transfer(assembly, statement, *name);
}

void read_fap_call(Assembly *assembly, Statement *statement)
{
    char *rest = arena_printf(assembly->arena, "%s", continued_field(assembly, statement, false));
    const char *callee = strsep(&rest, ",");
    place_statement(assembly, statement, STATEMENT_PLACE, 0);
    if (!*callee)
        complain(assembly, statement, 0, "CALL needs the name of a subroutine");
    generate(assembly, statement, "TSX %s%s,4",
             assembly->module->is_absolute || strchr(callee, '$') ? "" : "$", callee);
    while (rest) {
        size_t literal = strncmp(rest, "=H", 2) == 0 ? strnlen(rest, 2 + CHARACTERS_PER_WORD) : 0;
        char *argument = rest;
        rest += literal;
        strsep(&rest, ",");
        generate(assembly, statement, "TSX %s,0", argument);
    }
}

void read_link(Assembly *assembly, Statement *statement)
{
    assembly->needs_director =
        statement->opcode->variant && strcmp(field_of(assembly, statement), "OFF") != 0;
}

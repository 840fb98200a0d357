/* An assembly from end to end, its options, and its messages. */
#include "frontends/assembler/assembly.h"

#include <string.h>

enum { COMPLAINT_LIMIT = 100, CALLS_SHOWN = 5 };

static Position position_in(const Line *line, int offset)
{
    bool is_on_card =
        offset != WHOLE_LINE && !line->is_altered && offset <= (int)strlen(line->tail);
    return (Position){line->card, is_on_card ? line->column + offset : 0};
}

/* Of a long chain of calls, the innermost few and the outermost are shown. */
static void note_callers(Assembly *assembly, const Line *line)
{
    if (line->is_altered && line->caller && line->operation)
        report_note(assembly->diagnostics, NOWHERE, "the line as generated is: %s%s%s %.*s",
                    line->name, *line->name ? " " : "", line->operation, LAST_COLUMN, line->tail);
    int count = 0;
    for (const Line *call = line->caller; call; call = call->caller) {
        if (++count > CALLS_SHOWN + 1 && !call->caller)
            report_note(assembly->diagnostics, NOWHERE, "and %d more calls",
                        count - CALLS_SHOWN - 1);
        if (count <= CALLS_SHOWN || !call->caller)
            report_note(assembly->diagnostics, AT_CARD(call->card), "in this call of %s",
                        call->operation);
    }
}

static void report(Assembly *assembly, Statement *statement, Severity severity, int offset,
                   const char *format, va_list arguments)
{
    int *count = &assembly->message_counts[severity];
    if (assembly->is_quiet || statement->has_failed)
        return;
    statement->has_failed = severity == SEVERITY_ERROR;
    if (assembly->is_abandoned || *count == COMPLAINT_LIMIT)
        return;
    report_list(assembly->diagnostics, severity, position_in(statement->line, offset), format,
                arguments);
    note_callers(assembly, statement->line);
    if (++*count == COMPLAINT_LIMIT) {
        report_note(assembly->diagnostics, NOWHERE, "that is %d of these, and no more are shown",
                    *count);
        assembly->is_abandoned = severity == SEVERITY_ERROR;
    }
}

void complain(Assembly *assembly, Statement *statement, int offset, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(assembly, statement, SEVERITY_ERROR, offset, format, arguments);
    va_end(arguments);
}

void caution(Assembly *assembly, Statement *statement, int offset, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(assembly, statement, SEVERITY_WARNING, offset, format, arguments);
    va_end(arguments);
}

void note_statement(Assembly *assembly, const Statement *statement, const char *message)
{
    if (!assembly->is_abandoned)
        report_note(assembly->diagnostics, AT_CARD(statement->line->card), "%s", message);
}

/* A number among the options is a guess at the count of cards. */
static void take_map_options(Assembly *assembly, const Compilation *compilation)
{
    Compilation rest = *compilation;
    rest.options = (CardFields){0};
    EACH (option, compilation->options)
        if (option->text[strspn(option->text, "0123456789")])
            PUSH(assembly->arena, rest.options, *option);
    assembly->module->model =
        target_of(&rest, "RELMOD SYSMOD ABSMOD MONSYM JOBSYM NOSYM ()OK NO() LNREF ADDREL ").model;
    assembly->has_absolute_cards = has_option(compilation, "ABSMOD");
    assembly->module->is_absolute =
        assembly->has_absolute_cards || has_option(compilation, "SYSMOD");
    assembly->has_lettered_brackets = has_option(compilation, "()OK");
    assembly->omits_references = has_option(compilation, "NOREF");
    bool has_ibjob_names = has_option(compilation, "JOBSYM");
    if (has_ibjob_names || has_option(compilation, "MONSYM"))
        define_system_names(
            assembly, NAMES_OF_MONSYM |
                          (has_ibjob_names && assembly->module->is_absolute ? NAMES_OF_JOBSYM : 0));
}

/* A deck that has no $ card is called after its first entry point. */
static const char *name_for_deck(Assembly *assembly)
{
    EACH (statement, assembly->statements) {
        const Exprs *subfields = &(*statement)->subfields;
        if ((*statement)->kind == STATEMENT_ENTRY && subfields->items[0]->kind == EXPR_NAME &&
            strlen(subfields->items[0]->text) < NAME_SIZE)
            return subfields->items[0]->text;
    }
    return "MAIN";
}

/* Takes cards up to an END. NULL after errors. */
static Module *assemble_one(const Compilation *compilation, Languages language, Cards *cards,
                            const char *name)
{
    Arena *arena = compilation->arena;
    Diagnostics *diagnostics = compilation->diagnostics;
    size_t first_diagnostic = diagnostics->list.count;
    Module *module = NEW(arena, Module, arena, name, cards->items, .model = MODEL_7090);
    Assembly *assembly =
        NEW(arena, Assembly, arena, diagnostics, language, module,
            .has_lettered_brackets = language == FAP,
            .is_strict = compilation->dialect == DIALECT_IBM, .scanner = scanner_new());
    module->assembly = assembly;
    if (language == MAP)
        take_map_options(assembly, compilation);
    define_machine_opcodes(assembly);
    define_directives(assembly);
    if (model_is_7040(module->model))
        define_7040_operations(assembly);
    assembly->cards = *cards;
    open_source(assembly);

    read_statements(assembly);
    scanner_free(assembly->scanner);
    size_t used = assembly->is_abandoned ? cards->count : assembly->cards_read;
    *cards = (Cards){cards->items + used, cards->count - used};
    module->name = name ? name : name_for_deck(assembly);
    if (!assembly->is_abandoned)
        locate_all(assembly);
    if (!assembly->is_abandoned)
        emit_module(assembly);
    diagnostics_sort(diagnostics, first_diagnostic);
    return assembly->message_counts[SEVERITY_ERROR] == 0 ? module : NULL;
}

/* After an END, another program follows if some card further on is an END too. */
static bool has_program(Cards cards)
{
    EACH (card, cards)
        if (card_is_end(card))
            return true;
    return false;
}

static Cards data_among(Cards cards)
{
    while (cards.count > 0 && card_column(cards.items, 1) == '*')
        cards = (Cards){cards.items + 1, cards.count - 1};
    return cards;
}

static Compiled assemble(const Compilation *compilation, Languages language)
{
    Compiled compiled = {0};
    Cards cards = compilation->cards;
    do {
        const char *name = compiled.modules.count == 0 ? compilation->deck_name : NULL;
        PUSH(compilation->arena, compiled.modules,
             assemble_one(compilation, language, &cards, name));
    } while (has_program(cards));
    compiled.data = data_among(cards);
    return compiled;
}

Compiled map_assemble(const Compilation *compilation)
{
    return assemble(compilation, MAP);
}

Compiled fap_assemble(const Compilation *compilation)
{
    if (!compilation->model || !model_is_7040(*compilation->model))
        return assemble(compilation, FAP);
    report_error(compilation->diagnostics,
                 AT_CARD(compilation->cards.count ? compilation->cards.items : NULL),
                 "FAP is an assembler for the 709 and 7090; the %s has only MAP",
                 model_name(*compilation->model));
    return (Compiled){0};
}

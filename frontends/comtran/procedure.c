/* Sentences and sections: their names, and their order in the code. A procedure that a DO names
 * ends in a junction, which the DO aims at itself. */
#include "frontends/comtran/program.h"

#include <string.h>

enum { NESTING_LIMIT = 100 };

static const char start_name[] = "PROGRAM.START";

static void name_procedure(Program *program, Procedure *procedure)
{
    Named *named = &procedure->named, *other;
    if (!named->text)
        return;
    QualifiedName name = {0};
    for (const Named *outer = named; outer; outer = outer->within)
        if (outer->text)
            PUSH(program->arena, name, {.text = outer->text});
    bool is_start = strcmp(named->text, start_name) == 0;
    name.count = is_start ? 1 : name.count;
    if (names_match(&program->names, name, NAMES_PROCEDURE, &other) > 0 &&
        (is_start || other->within == named->within)) {
        ct_error(program, named->position, is_start ? 141 : 166, "there is a %s already",
                 named->text);
        report_note(program->diagnostics, other->position, "it is here");
        return;
    }
    names_add(&program->names, named);
}

Procedure *ct_new_procedure(Program *program, Token name, const Sentence *sentence)
{
    Procedure *section = program->here;
    Procedure *procedure =
        NEW(program->arena, Procedure,
            {name.text, name.position, NAMES_PROCEDURE, section ? &section->named : NULL}, sentence,
            section, .block = ir_block(program->unit));
    procedure->block->name = name.text;
    name_procedure(program, procedure);
    return procedure;
}

static void begin_section(Program *program, Procedure *section)
{
    int depth = 0;
    for (const Procedure *outer = section; outer; outer = outer->section)
        depth++;
    if (!section->named.text)
        ct_error(program, section->sentence->position, 196,
                 "a section needs a name, which starts in columns 7-12");
    if (depth > NESTING_LIMIT)
        ct_error(program, section->sentence->position, 149, "sections are nested too deeply");
    else
        program->here = section;
}

static void end_section(Program *program, Procedure *end)
{
    Procedure *section = program->here;
    const Exprs *names = &end->sentence->names;
    if (!section) {
        ct_error(program, end->sentence->position, 64, "no section is open");
        return;
    }
    if (names->count > 0 && section->named.text &&
        !ct_token_is(names->items[0]->name.items, section->named.text))
        ct_error(program, names->items[0]->position, 65, "the section to be ended is %s",
                 section->named.text);
    end->ended = section;
    program->here = section->section;
}

void ct_declare_procedures(Program *program)
{
    EACH (sentence, program->text.sentences) {
        Procedure *procedure = ct_new_procedure(program, sentence->name, sentence);
        PUSH(program->arena, program->procedures, procedure);
        if (sentence->kind == SENTENCE_BEGIN)
            begin_section(program, procedure);
        else if (sentence->kind == SENTENCE_END)
            end_section(program, procedure);
        else if (sentence->kind == SENTENCE_CRYPT)
            ct_declare_crypt(program, sentence);
    }
    for (; program->here; program->here = program->here->section)
        ct_error(program, program->here->sentence->position, 66, "this section has no END");
}

static void close_procedure(Program *program, const Expr *reference)
{
    Procedure *procedure =
        reference->kind == EXPR_FUNCTION
            ? ct_section_giving(program, ct_match(program, reference->left->name, NAMES_DATA))
            : (Procedure *)ct_match(program, reference->name, NAMES_PROCEDURE);
    if (procedure && procedure->sentence && !procedure->end)
        procedure->end = junction_new(&program->builder);
}

/* The loader is given the program whole, so an overlapped procedure is always in core. */
static void overlap(Program *program, const Sentence *sentence)
{
    EACH (name, sentence->names) {
        Procedure *procedure = ct_find_procedure(program, (*name)->name, 191);
        if (procedure && procedure->is_overlapped)
            ct_error(program, (*name)->position, 191, "%s is overlapped already",
                     procedure->named.text);
        else if (procedure)
            procedure->is_overlapped = true;
    }
}

static void survey(Program *program)
{
    EACH (each, program->procedures) {
        const Sentence *sentence = (program->here = *each)->sentence;
        EACH (reference, sentence->performed)
            close_procedure(program, *reference);
        if (sentence->kind == SENTENCE_OVERLAP)
            overlap(program, sentence);
    }
    program->here = NULL;
}

Collation ct_collation(const Program *program)
{
    bool is_commercial = program->is_commercial;
    for (const Procedure *procedure = program->here; procedure; procedure = procedure->section)
        is_commercial |= procedure->is_commercial;
    return is_commercial ? COLLATE_COMMERCIAL : COLLATE_BINARY;
}

IrBlock *ct_fault(Program *program, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *message = arena_vprintf(program->arena, format, arguments);
    va_end(arguments);
    PUSH(program->arena, program->faults,
         {ir_block(program->unit), program->unit->current_card,
          arena_printf(program->arena, "in statement %d, %s", program->here->sentence->number,
                       message)});
    return LAST(program->faults).block;
}

void ct_lower_clauses(Program *program, Clauses clauses)
{
    static Verb *const verbs[CLAUSE_KIND_COUNT] = {
        [CLAUSE_MOVE] = ct_lower_move,
        [CLAUSE_SET] = ct_lower_set,
        [CLAUSE_SET_CONDITION] = ct_lower_set_condition,
        [CLAUSE_ADD] = ct_lower_add,
        [CLAUSE_IF] = ct_lower_if,
        [CLAUSE_GO_TO] = ct_lower_go_to,
        [CLAUSE_GO_TO_WHEN] = ct_lower_go_to_when,
        [CLAUSE_GO_TO_ON] = ct_lower_go_to_on,
        [CLAUSE_DO] = ct_lower_do,
        [CLAUSE_STOP] = ct_lower_stop,
        [CLAUSE_STOP_RUN] = ct_lower_stop_run,
        [CLAUSE_DISPLAY] = ct_lower_display,
        [CLAUSE_LOAD] = ct_lower_load,
        [CLAUSE_OPEN] = ct_lower_open,
        [CLAUSE_CLOSE] = ct_lower_close,
        [CLAUSE_GET] = ct_lower_get,
        [CLAUSE_GET_FROM] = ct_lower_get_from,
        [CLAUSE_FILE] = ct_lower_file,
    };
    EACH (clause, clauses) {
        builder_start(&program->builder, (*clause)->position.card);
        verbs[(*clause)->kind](program, *clause);
    }
}

/* A function's section runs in the middle of an expression, and must not share its temporaries. */
static void lower_sentence(Program *program, const Sentence *sentence)
{
    Builder *builder = &program->builder;
    bool has_function = false;
    EACH (reference, sentence->performed)
        has_function |= (*reference)->kind == EXPR_FUNCTION;
    __typeof__(builder->temporaries) shared = builder->temporaries;
    if (has_function)
        memset(&builder->temporaries, 0, sizeof shared);
    ct_lower_clauses(program, sentence->clauses);
    if (has_function)
        builder->temporaries = shared;
    builder_start(builder, sentence->position.card);
}

static bool go_on(Clauses clauses)
{
    const Clause *last = clauses.count > 0 ? LAST(clauses) : NULL;
    if (last && last->kind == CLAUSE_IF)
        return go_on(last->then) || go_on(last->otherwise);
    return !last || (last->kind != CLAUSE_GO_TO && last->kind != CLAUSE_STOP_RUN &&
                     last->kind != CLAUSE_GO_TO_WHEN && last->kind != CLAUSE_GO_TO_ON);
}

static void end_procedure(Program *program, const Procedure *procedure)
{
    if (procedure->end) {
        IrBlock *next = ir_block(program->unit);
        junction_place(&program->builder, procedure->end, next);
        ir_begin(program->unit, next);
    }
    ct_leave_control_area(program, procedure);
}

static bool is_closed(const Procedure *procedure)
{
    return procedure && (procedure->end || procedure->control_area);
}

/* Says whether control is likely to pass from it to the next sentence. */
static bool lower_procedure(Program *program, Procedure *procedure, bool is_flowed_into)
{
    const Sentence *sentence = procedure->sentence;
    program->here = procedure;
    builder_start(&program->builder, sentence->position.card);
    if (is_flowed_into && procedure->end)
        ct_warning(program, procedure->named.position, 99,
                   "the program flows into %s, which a DO names", procedure->named.text);
    ir_begin(program->unit, procedure->block);
    ct_enter_control_area(program, procedure);
    if (sentence->kind == SENTENCE_BEGIN) {
        EACH (name, sentence->names)
            ct_target(program, *name);
        EACH (name, sentence->results)
            ct_target(program, *name);
        return is_flowed_into && !is_closed(procedure);
    }
    if (sentence->kind == SENTENCE_CRYPT)
        ct_lower_crypt(program, sentence);
    lower_sentence(program, sentence);
    end_procedure(program, procedure);
    if (procedure->ended)
        end_procedure(program, procedure->ended);
    if (is_closed(procedure) || is_closed(procedure->ended) || sentence->kind == SENTENCE_CRYPT ||
        sentence->kind == SENTENCE_FAULTY)
        return false;
    return sentence->clauses.count > 0 ? go_on(sentence->clauses) : is_flowed_into;
}

static Procedure *first_procedure(Program *program)
{
    Token name = {TOKEN_WORD, .text = start_name};
    Named *named = ct_match(program, ct_simple_name(&name), ~0U);
    if (named && named->kind != NAMES_PROCEDURE)
        ct_error(program, named->position, 142, "%s must name a sentence or a section", start_name);
    else if (named && ((Procedure *)named)->end)
        ct_error(program, named->position, 143, "%s must not be named by a DO", start_name);
    else if (named)
        return ct_find_procedure(program, ct_simple_name(&name), 0);
    return *program->procedures.items;
}

static void lower_endings(Program *program)
{
    ir_jump(program->unit, ct_fault(program, "the program runs on past its last sentence"));
    ct_finish_crypt(program);
    ct_finish_scientific(program);
    if (program->stop) {
        ir_begin(program->unit, program->stop);
        ct_close_files(program);
        builder_stop(&program->builder);
    }
    EACH (fault, program->faults) {
        builder_start(&program->builder, fault->card);
        ir_begin(program->unit, fault->block);
        builder_fail(&program->builder, fault->message);
    }
}

/* A program that has CONTRL cards may be only a part of a whole, and so need not start or stop. */
void ct_lower_procedures(Program *program)
{
    bool is_whole = program->control_names.count == 0, flows = false, has_faulty = false;
    survey(program);
    if (program->procedures.count > 0) {
        Procedure *first = first_procedure(program);
        PUSH(program->arena, program->unit->entries,
             {IR_MAIN_ENTRY, program->unit->card, .block = first->block});
        EACH (procedure, program->procedures) {
            flows =
                lower_procedure(program, *procedure, flows || (*procedure == first && is_whole));
            has_faulty |= (*procedure)->sentence->kind == SENTENCE_FAULTY;
        }
        if (flows && program->stop && is_whole)
            ct_warning(program, program->here->sentence->position, 169,
                       "the program flows on past this last sentence");
        lower_endings(program);
    }
    if (!program->stop && is_whole && !has_faulty)
        ct_error(program, AT_CARD(program->last_card), 175, "the program has no STOP RUN");
    if (!ct_has_errors(program))
        ct_check_files_used(program);
}

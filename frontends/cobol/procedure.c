/* The procedure division: sections, paragraphs and sentences, and the verbs that transfer control.
 *
 * Each procedure ends in a junction, which a PERFORM aims at the place to come back to. */
#include "frontends/cobol/program.h"

enum { AFTER_LIMIT = 2 };

/* A name that is not qualified means a paragraph of the present section, if there is one such. */
Procedure *find_procedure(Program *program, const Expr *name)
{
    if (name->name.count == 1 && program->section) {
        QualifiedName within = unqualified(program, *name->name.items);
        PUSH(program->arena, within, {.text = program->section->named.text});
        Named *found;
        if (names_match(&program->names, within, NAMES_PROCEDURE, &found) == 1)
            return (Procedure *)found;
    }
    return (Procedure *)names_find(&program->names, name->name, NAMES_PROCEDURE,
                                   "a paragraph or section");
}

static IrBlock *start_of(Program *program, const Expr *name)
{
    Procedure *procedure = find_procedure(program, name);
    return procedure ? procedure->start : ir_block(program->unit);
}

static void compile_statements(Program *program, const Sentence *first);

void compile_branch(Program *program, const Sentence *first)
{
    uint64_t checked = program->files_checked;
    compile_statements(program, first);
    program->files_checked = program->unit->current ? program->files_checked & checked : checked;
}

static void compile_if(Program *program, const Sentence *statement)
{
    IrUnit *unit = program->unit;
    IrBlock *then = ir_block(unit), *next = ir_block(unit);
    IrBlock *otherwise = statement->otherwise ? ir_block(unit) : next;
    branch_on(program, statement->value, then, otherwise);
    ir_begin(unit, then);
    compile_branch(program, statement->then);
    if (statement->otherwise) {
        if (unit->current)
            ir_jump(unit, next);
        ir_begin(unit, otherwise);
        compile_branch(program, statement->otherwise);
    }
    ir_begin(unit, next);
}

static void compile_next_sentence(Program *program, const Sentence *statement)
{
    (void)statement;
    if (!program->next_sentence)
        program->next_sentence = ir_block(program->unit);
    ir_jump(program->unit, program->next_sentence);
}

static void compile_go_to(Program *program, const Sentence *statement)
{
    Builder *builder = program->builder;
    Exprs names = statement->targets;
    IrBlock **targets = NEW_ARRAY(program->arena, IrBlock *, names.count + 1);
    for (size_t i = 0; i < names.count; i++)
        targets[i] = start_of(program, names.items[i]);
    if (statement->value) {
        if (names.count == 1)
            extension_at(program, statement->position, "DEPENDING ON with one procedure");
        builder_select(builder, integer_operand(program, statement->value), targets, names.count);
        return;
    }
    Procedure *paragraph = program->paragraph;
    bool is_alterable = paragraph && paragraph->go_to_statement == statement;
    if (names.count > 1)
        complain_at(program, names.items[1]->position,
                    "GO TO several procedures needs DEPENDING ON");
    else if (names.count == 0 && !is_alterable)
        complain_at(program, statement->position, "GO TO without a name must start its paragraph");
    IrBlock *target = names.count ? *targets : ir_block(program->unit);
    if (is_alterable)
        junction_place(builder, paragraph->go_to, target);
    else
        ir_jump(program->unit, target);
    if (names.count == 0) {
        ir_begin(program->unit, target);
        builder_fail(builder, "this 'GO TO' has not been altered to lead anywhere");
    }
}

static void compile_alter(Program *program, const Sentence *statement)
{
    for (size_t i = 0; i < statement->targets.count; i += 2) {
        const Expr *name = statement->targets.items[i];
        Procedure *paragraph = find_procedure(program, name);
        IrBlock *target = start_of(program, statement->targets.items[i + 1]);
        if (paragraph && paragraph->go_to)
            junction_aim(program->builder, paragraph->go_to, target);
        else if (paragraph)
            complain_at(program, name->position, "%s is not a GO TO, so it cannot be altered",
                        paragraph->named.text);
    }
}

void perform_range(Program *program, Procedure *first, Procedure *last)
{
    if (first && last)
        builder_perform(program->builder, first->start, last->end);
    program->files_checked = 0;
}

typedef struct {
    const Sentence *statement;
    Procedure *first, *last;
} Performance;

static void start_variable(Program *program, const Varying *loop)
{
    if (!loop->variable)
        return;
    Operand from = operand_of(program, loop->from);
    move_operand(program, from, operand_of(program, loop->variable));
}

/* When a variable has been stepped, the one within it starts again. */
static void perform_until(Program *program, const Performance *performance, size_t depth)
{
    IrUnit *unit = program->unit;
    Varyings loops = performance->statement->loops;
    if (depth == loops.count) {
        perform_range(program, performance->first, performance->last);
        return;
    }
    const Varying *loop = &loops.items[depth];
    IrBlock *test = ir_block(unit), *body = ir_block(unit), *done = ir_block(unit);
    ir_begin(unit, test);
    program->files_checked = 0;
    branch_on(program, loop->until, done, body);
    ir_begin(unit, body);
    perform_until(program, performance, depth + 1);
    if (loop->variable && program->compilation->diagnostics->error_count == 0)
        add_to_item(program, loop->by, loop->variable);
    else if (loop->variable)
        calculation_of(program, loop->by);
    if (depth + 1 < loops.count && program->compilation->diagnostics->error_count == 0)
        start_variable(program, loop + 1);
    ir_jump(unit, test);
    ir_begin(unit, done);
    program->files_checked = 0;
}

static void perform_times(Program *program, const Performance *performance)
{
    IrUnit *unit = program->unit;
    IrPlace left = builder_cell(program->builder);
    IrExpression *count = ir_load(unit, IR_INTEGER, left);
    IrBlock *test = ir_block(unit), *done = ir_block(unit);
    ir_store(unit, left, integer_operand(program, performance->statement->value));
    ir_begin(unit, test);
    builder_branch(program->builder, count, (Outcomes){done, done, NULL});
    ir_store(unit, left, builder_subtract(program->builder, count, ir_integer(unit, 1)));
    perform_range(program, performance->first, performance->last);
    ir_jump(unit, test);
    ir_begin(unit, done);
}

static void compile_perform(Program *program, const Sentence *statement)
{
    Expr *const *names = statement->targets.items;
    Performance performance = {statement, .first = find_procedure(program, names[0])};
    performance.last = names[1] == names[0] ? performance.first : find_procedure(program, names[1]);
    if (statement->loops.count > AFTER_LIMIT + 1) {
        complain_at(program, statement->position, "PERFORM can vary at most three items");
    } else if (statement->value) {
        perform_times(program, &performance);
    } else {
        EACH (loop, statement->loops)
            start_variable(program, loop);
        perform_until(program, &performance, 0);
    }
}

static void compile_statements(Program *program, const Sentence *first)
{
    static VerbCompiler *const compilers[] = {
        [DO_MOVE] = compile_move,
        [DO_ADD] = compile_arithmetic,
        [DO_SUBTRACT] = compile_arithmetic,
        [DO_MULTIPLY] = compile_arithmetic,
        [DO_DIVIDE] = compile_arithmetic,
        [DO_COMPUTE] = compile_arithmetic,
        [DO_EXAMINE] = compile_examine,
        [DO_IF] = compile_if,
        [DO_NEXT_SENTENCE] = compile_next_sentence,
        [DO_GO_TO] = compile_go_to,
        [DO_ALTER] = compile_alter,
        [DO_PERFORM] = compile_perform,
        [DO_STOP] = compile_stop,
        [DO_OPEN] = compile_open,
        [DO_CLOSE] = compile_close,
        [DO_READ] = compile_read,
        [DO_WRITE] = compile_write,
        [DO_ACCEPT] = compile_accept,
        [DO_DISPLAY] = compile_display,
        [DO_CALL] = compile_linkage_call,
        [DO_ENTRY] = compile_entry_point,
        [DO_RETURN] = compile_return_via,
    };
    for (const Sentence *statement = first; statement; statement = statement->next) {
        builder_start(program->builder, statement->position.card);
        if (compilers[statement->verb])
            compilers[statement->verb](program, statement);
    }
}

static void compile_sentence(Program *program, const Sentence *sentence)
{
    program->next_sentence = NULL;
    compile_statements(program, sentence);
    if (program->next_sentence) {
        ir_begin(program->unit, program->next_sentence);
        program->files_checked = 0;
    }
}

/* Gives the procedure of each part that is a heading. */
static Procedure **declare_procedures(Program *program)
{
    const Ast *ast = program->ast;
    Procedure **procedures = NEW_ARRAY(program->arena, Procedure *, ast->parts.count + 1);
    Procedure *section = NULL;
    for (size_t i = 0; i < ast->parts.count; i++) {
        const Part *part = &ast->parts.items[i];
        const Sentence *sentence = part->sentence;
        if (part->kind == PART_SECTION || part->kind == PART_PARAGRAPH) {
            Named named = {part->name.text, part->name.position, NAMES_PROCEDURE,
                           section && part->kind == PART_PARAGRAPH ? &section->named : NULL};
            procedures[i] = NEW(program->arena, Procedure, named, ir_block(program->unit),
                                .end = junction_new(program->builder));
            define_cobol_name(program, &procedures[i]->named, NAMES_PROCEDURE);
            section = part->kind == PART_SECTION ? procedures[i] : section;
        } else if (part->kind == PART_USE) {
            declare_use(program, part->use,
                        i > 0 && part[-1].kind == PART_SECTION ? section : NULL);
        } else if (part->kind == PART_END_DECLARATIVES) {
            section = NULL;
        } else if (sentence->verb == DO_GO_TO && !sentence->value && i > 0 &&
                   part[-1].kind == PART_PARAGRAPH) {
            procedures[i - 1]->go_to = junction_new(program->builder);
            procedures[i - 1]->go_to_statement = sentence;
        }
    }
    return procedures;
}

static void end_procedure(Program *program, Procedure **procedure)
{
    if (!*procedure)
        return;
    IrBlock *next = ir_block(program->unit);
    junction_place(program->builder, (*procedure)->end, next);
    ir_begin(program->unit, next);
    *procedure = NULL;
}

void compile_procedures(Program *program)
{
    IrUnit *unit = program->unit;
    Procedure **procedures = declare_procedures(program);
    declare_entry_points(program);
    IrBlock *start = ir_block(unit);
    ir_begin(unit, start);
    EACH (part, program->ast->parts) {
        Procedure *procedure = procedures[part - program->ast->parts.items];
        if (part->kind == PART_SENTENCE)
            compile_sentence(program, part->sentence);
        if (part->kind == PART_SENTENCE || part->kind == PART_USE)
            continue;
        end_procedure(program, &program->paragraph);
        if (part->kind != PART_PARAGRAPH)
            end_procedure(program, &program->section);
        if (procedure)
            *(part->kind == PART_SECTION ? &program->section : &program->paragraph) = procedure;
        else
            start = ir_block(unit);
        ir_begin(unit, procedure ? procedure->start : start);
        program->files_checked = 0;
    }
    end_procedure(program, &program->paragraph);
    end_procedure(program, &program->section);
    builder_stop(program->builder);
    compile_entrances(program, start);
}

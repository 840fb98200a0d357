/* IF, GO TO, DO and functions, and the verbs that address the operator or the loader. */
#include "frontends/comtran/program.h"

#include <string.h>

enum { STOP_DIGITS = 6 };

void ct_lower_if(Program *program, const Clause *clause)
{
    IrUnit *unit = program->unit;
    IrBlock *then = ir_block(unit), *done = ir_block(unit);
    IrBlock *otherwise = clause->otherwise.count > 0 ? ir_block(unit) : done;
    ct_branch(program, clause->subject, (Exits){then, otherwise});
    ir_begin(unit, then);
    ct_lower_clauses(program, clause->then);
    if (otherwise != done) {
        if (unit->current)
            ir_jump(unit, done);
        ir_begin(unit, otherwise);
        ct_lower_clauses(program, clause->otherwise);
    }
    ir_begin(unit, done);
}

static bool is_within(const Procedure *inner, const Procedure *outer)
{
    while (inner && inner != outer)
        inner = inner->section;
    return inner;
}

static IrBlock *destination(Program *program, const Expr *name)
{
    const Procedure *procedure = ct_find_procedure(program, name->name, 127);
    if (procedure && procedure->end && !is_within(program->here, procedure))
        ct_error(program, name->position, 128, "a DO names %s, so only a DO can enter it",
                 procedure->named.text);
    return procedure ? procedure->block : ir_block(program->unit);
}

void ct_lower_go_to(Program *program, const Clause *clause)
{
    ir_jump(program->unit, destination(program, clause->subject));
}

void ct_lower_go_to_when(Program *program, const Clause *clause)
{
    for (size_t i = 0; i < clause->targets.count; i++) {
        IrBlock *next = ir_block(program->unit);
        ct_branch(program, clause->conditions.items[i],
                  (Exits){destination(program, clause->targets.items[i]), next});
        ir_begin(program->unit, next);
    }
}

void ct_lower_go_to_on(Program *program, const Clause *clause)
{
    VECTOR(IrBlock *) targets = {0};
    EACH (name, clause->targets)
        PUSH(program->arena, targets, destination(program, *name));
    Operand index = ct_operand(program, clause->subject);
    if (!ct_is_numeric(index)) {
        if (index.kind != OPERAND_FAULTY)
            ct_error(program, index.position, 129, "%s is not numeric", index.name);
        return;
    }
    if (!ct_is_integer(index))
        ct_warning(program, index.position, 130, "only the whole part of %s counts", index.name);
    builder_select(&program->builder,
                   number_to_integer(&program->builder, ct_value(program, index)), targets.items,
                   targets.count);
}

/* What BEGIN SECTION lists has been checked there. */
static Operand listed_field(Program *program, const Expr *listed, Position position)
{
    const Data *data =
        listed->kind == EXPR_NAME ? (Data *)ct_match(program, listed->name, NAMES_DATA) : NULL;
    Operand field = ct_data_operand(program, data, listed);
    field.position = position;
    return field;
}

static Exprs parameters_of(const Procedure *procedure)
{
    return procedure->sentence->kind == SENTENCE_BEGIN ? procedure->sentence->names : (Exprs){0};
}

static Exprs functions_of(const Procedure *procedure)
{
    return procedure->sentence->kind == SENTENCE_BEGIN ? procedure->sentence->results : (Exprs){0};
}

/* USING and GIVING are moves, which are made each time round. */
static void perform_once(Program *program, const Clause *clause, Procedure *procedure)
{
    Exprs parameters = parameters_of(procedure), functions = functions_of(procedure);
    for (size_t i = 0; i < clause->using.count && i < parameters.count; i++) {
        Operand source = ct_operand(program, clause->using.items[i]);
        ct_move(program, source, listed_field(program, parameters.items[i], source.position));
    }
    ct_perform(program, procedure);
    for (size_t i = 0; i < clause->targets.count && i < functions.count; i++) {
        Operand target = ct_target(program, clause->targets.items[i]);
        ct_move(program, listed_field(program, functions.items[i], target.position), target);
    }
}

static bool is_whole(Program *program, const Expr *expr, int number)
{
    Operand operand = ct_operand(program, expr);
    if (operand.kind != OPERAND_FAULTY && !ct_is_integer(operand))
        ct_error(program, expr->position, number == 77 && expr->kind == EXPR_NUMBER ? 78 : number,
                 "%s is not a whole number", operand.name);
    return ct_is_integer(operand);
}

static Calculation *value_of(Program *program, const Expr *operand)
{
    return ct_calculation(program, operand, &(ArithmeticRules){0});
}

/* The index is stepped first, and the loop ends when it is beyond the limit. The sum is what is
 * tested, since the index may be too short to hold it. */
static void step_loop(Program *program, const Loop *loop, IrBlock *top)
{
    Builder *builder = &program->builder;
    IrBlock *done = ir_block(program->unit);
    Receiver index = {.field = ct_target(program, loop->index).field};
    Calculation *first = value_of(program, loop->index);
    Calculation *sum =
        calculation_apply(builder, CALCULATION_ADD, first, value_of(program, loop->step));
    Number next =
        number_keep(builder, calculation_evaluate(builder, sum, (ArithmeticRules){0}, &index, 1));
    number_store(builder, next, index.field,
                 (Storing){.may_overfill = index.field.picture.fills_words});
    Calculation *stepped = calculation_number(builder, next), *last = value_of(program, loop->last);
    Outcomes rising = {top, top, done}, falling = {done, top, top};
    if (loop->step->kind == EXPR_NAME) {
        IrBlock *falls = ir_block(program->unit);
        calculation_compare(builder, value_of(program, loop->step), NULL, (ArithmeticRules){0},
                            (Outcomes){.less = falls});
        calculation_compare(builder, stepped, last, (ArithmeticRules){0}, rising);
        ir_begin(program->unit, falls);
    }
    calculation_compare(builder, stepped, last, (ArithmeticRules){0},
                        loop->step->kind == EXPR_NAME || loop->step->is_negative ? falling
                                                                                 : rising);
    ir_begin(program->unit, done);
}

static void perform_loops(Program *program, const Clause *clause, Procedure *procedure,
                          size_t depth)
{
    if (depth == clause->loops.count) {
        perform_once(program, clause, procedure);
        return;
    }
    const Loop *loop = &clause->loops.items[depth];
    int wrong = !is_whole(program, loop->index, 76);
    wrong += !is_whole(program, loop->first, 77);
    wrong += !is_whole(program, loop->step, 77);
    wrong += !is_whole(program, loop->last, 77);
    if (wrong)
        return;
    IrBlock *top = ir_block(program->unit);
    ct_assign(program, loop->first, ct_target(program, loop->index));
    ir_begin(program->unit, top);
    perform_loops(program, clause, procedure, depth + 1);
    step_loop(program, loop, top);
}

/* A procedure is done at least once, whatever the count (J 90.01.02). */
static void perform_times(Program *program, const Clause *clause, Procedure *procedure)
{
    Builder *builder = &program->builder;
    IrUnit *unit = program->unit;
    Operand times = ct_operand(program, clause->times);
    if (!ct_is_integer(times)) {
        if (times.kind != OPERAND_FAULTY)
            ct_error(program, times.position, 83, "%s is not a whole number", times.name);
        return;
    }
    IrPlace left = builder_cell(builder);
    IrBlock *top = ir_block(unit);
    ir_store(unit, left, number_to_integer(builder, ct_value(program, times)));
    ir_begin(unit, top);
    perform_once(program, clause, procedure);
    ir_store(unit, left,
             builder_subtract(builder, ir_load(unit, IR_INTEGER, left), ir_integer(unit, 1)));
    builder_branch(builder, ir_load(unit, IR_INTEGER, left), (Outcomes){.greater = top});
}

/* Either list may be left off whole (F 33). */
static bool agree(Program *program, Exprs given, Exprs listed, const char *word, int too_many)
{
    if (given.count == 0 || given.count == listed.count)
        return true;
    ct_error(program, LAST(given)->position, too_many + (given.count < listed.count),
             "the procedure has %zu after %s, not %zu", listed.count, word, given.count);
    return false;
}

void ct_lower_do(Program *program, const Clause *clause)
{
    Procedure *procedure = ct_find_procedure(program, clause->subject->name, 188);
    if (procedure && !procedure->sentence)
        ct_error(program, clause->subject->position, 188,
                 "a label in CRYPT has no end to return from");
    else if (procedure && is_within(program->here, procedure))
        ct_error(program, clause->subject->position, 83, "a procedure cannot DO itself");
    else if (procedure && agree(program, clause->using, parameters_of(procedure), "USING", 72) &&
             agree(program, clause->targets, functions_of(procedure), "GIVING", 74))
        clause->times ? perform_times(program, clause, procedure)
                      : perform_loops(program, clause, procedure, 0);
}

Procedure *ct_section_giving(Program *program, const Named *function)
{
    EACH (procedure, program->procedures) {
        Exprs functions = functions_of(*procedure);
        EACH (name, functions)
            if (function && ct_match(program, (*name)->name, NAMES_DATA) == function)
                return *procedure;
    }
    return NULL;
}

static Operand copy_of(Program *program, Operand field)
{
    Operand copy = field;
    if (field.kind == OPERAND_FIELD)
        copy.field = field_temporary(&program->builder, field.field.picture);
    return copy;
}

/* The parameters and the result go by way of copies, since one expression may use the section
 * more than once. */
Operand ct_call_function(Program *program, const Expr *expr)
{
    Data *function = ct_find_data(program, expr->left->name, 25);
    Procedure *section = function ? ct_section_giving(program, &function->item.named) : NULL;
    Exprs parameters = section ? parameters_of(section) : (Exprs){0};
    size_t count = expr->arguments.count;
    if (!section || count != parameters.count) {
        if (section)
            ct_error(program, expr->position, count < parameters.count ? 30 : 68,
                     "%s has %zu after USING, not %zu", section->named.text, parameters.count,
                     count);
        else if (function)
            ct_error(program, expr->position, 191, "no section is GIVING %s",
                     function->item.named.text);
        return (Operand){.kind = OPERAND_FAULTY};
    }
    Operand *fields = NEW_ARRAY(program->arena, Operand, 2 * count), *copies = fields + count;
    for (size_t i = 0; i < count; i++) {
        fields[i] = listed_field(program, parameters.items[i], expr->arguments.items[i]->position);
        ct_assign(program, expr->arguments.items[i], copies[i] = copy_of(program, fields[i]));
    }
    for (size_t i = 0; i < count; i++)
        ct_move(program, copies[i], fields[i]);
    ct_perform(program, section);
    Operand value = ct_data_operand(program, function, expr->left),
            result = copy_of(program, value);
    ct_move(program, value, result);
    return result;
}

/* J 05.06.04 */
void ct_lower_stop(Program *program, const Clause *clause)
{
    const char *number = clause->subject->text;
    if (strchr(number, '.') || strlen(number) > STOP_DIGITS) {
        ct_error(program, clause->subject->position, 52,
                 "STOP takes a whole number of at most %d digits", STOP_DIGITS);
        return;
    }
    const char *message =
        arena_printf(program->arena, "AT %d,00 STOP %s", program->here->sentence->number, number);
    print_on_line(&program->builder, field_string(program->arena, message));
    ir_pause(program->unit, ir_integer(program->unit, 0));
}

void ct_lower_stop_run(Program *program, const Clause *clause)
{
    (void)clause;
    if (!program->stop)
        program->stop = ir_block(program->unit);
    ir_jump(program->unit, program->stop);
}

void ct_lower_display(Program *program, const Clause *clause)
{
    VECTOR(DataField) parts = {0};
    EACH (each, clause->targets) {
        Operand operand = ct_operand(program, *each);
        if (operand.kind != OPERAND_FAULTY) {
            DataField text = ct_as_text(program, operand);
            text.is_repeated = false;
            PUSH(program->arena, parts, text);
        }
    }
    if (parts.count > 0)
        print_on_line(&program->builder, field_join(&program->builder, parts.items, parts.count));
}

void ct_lower_load(Program *program, const Clause *clause)
{
    const Procedure *procedure = ct_find_procedure(program, clause->subject->name, 191);
    if (procedure && !procedure->is_overlapped)
        ct_error(program, clause->subject->position, 191, "no OVERLAP names %s",
                 procedure->named.text);
}

/* Unrolling. In the shortest loops, stepping and testing the index registers is a fifth of the time
 * or more. Core is scarce, so only an inner loop of a few words is unrolled, and only if its trips
 * are known. The copies differ in nothing but their offsets. */
#include "backend/optimizer/optimizer.h"

enum { FACTOR_LIMIT = 5, ACCESS_LIMIT = 20, FEWEST_TRIPS = 4 };

typedef struct {
    IrCell variable;
    int accesses;
    bool is_unfit;
} Survey;

/* The variable may appear only in subscripts, and there only by a constant stride. */
static void note_access(void *context, IrAccess access)
{
    Survey *survey = context;
    survey->accesses += ir_type_size(access.type) == 2 ? ACCESS_LIMIT / 4 : 1;
    survey->is_unfit |= access.place.object == survey->variable.object;
    EACH (term, access.place.index)
        survey->is_unfit |=
            ir_cells_equal(term->stride, survey->variable) ||
            (ir_cells_equal(term->variable, survey->variable) && term->stride.object);
}

/* 0 unless the loop is one straight run of stores. */
static int count_accesses(const IrUnit *unit, const IrLoopFacts *loop)
{
    Survey survey = {.variable = loop->loop->variable};
    for (size_t i = loop->first; i < loop->end; i++) {
        const IrBlock *block = unit->blocks.items[i];
        bool runs_on = block->exit.kind == IR_JUMP &&
                       block->exit.targets.items[0] == unit->blocks.items[i + 1];
        survey.is_unfit |= i + 1 < loop->end && !runs_on;
        EACH (statement, block->statements)
            survey.is_unfit |= statement->kind != IR_STORE;
        ir_visit_block(block, note_access, &survey);
    }
    return survey.is_unfit ? 0 : survey.accesses;
}

/* The variable gives way to `distance` alone, or to itself plus that. */
typedef struct {
    IrUnit *unit;
    IrCell variable;
    int distance;
    bool keeps_variable;
} Shift;

static IrPlace shift_place(const Shift *shift, IrPlace place)
{
    IrIndex index = {.may_be_negative = place.index.may_be_negative};
    EACH (term, place.index) {
        bool is_variable = ir_cells_equal(term->variable, shift->variable);
        if (is_variable)
            place.offset += term->scale * shift->distance % CORE_SIZE;
        if (!is_variable || shift->keeps_variable)
            ir_add_term(shift->unit, &index, *term);
        else
            index.may_be_negative |= term->scale < 0;
    }
    place.index = index;
    return place;
}

static IrExpression *shift_expression(const Shift *shift, IrExpression *expression)
{
    if (expression && expression->op == IR_LOAD)
        return ir_load(shift->unit, expression->type, shift_place(shift, expression->place));
    if (!expression || ir_is_leaf(expression))
        return expression;
    return ir_binary(shift->unit, expression->op, expression->type,
                     shift_expression(shift, expression->left),
                     shift_expression(shift, expression->right));
}

static void append_copy(const Shift *shift, const IrBlock *body, IrBlock *block)
{
    EACH (statement, body->statements)
        PUSH(shift->unit->arena, block->statements,
             {IR_STORE, statement->card, shift_place(shift, statement->target),
              .value = shift_expression(shift, statement->value)});
}

/* One that divides the trips, if there is one; else trips that are left over go before the loop. */
static int choose_factor(int trips, int accesses)
{
    int most = MINIMUM(MINIMUM(ACCESS_LIMIT / accesses, FACTOR_LIMIT), trips / 2);
    for (int factor = most; factor > 1; factor--)
        if (trips % factor == 0)
            return factor;
    return trips > ACCESS_LIMIT ? MINIMUM(most, 3) : 1;
}

static void unroll(IrUnit *unit, const IrLoopFacts *facts, int factor)
{
    IrLoop *loop = facts->entry->exit.loop;
    IrBlock body = {0}, *last = unit->blocks.items[facts->end - 1];
    for (size_t i = facts->first; i < facts->end; i++)
        EACH (statement, unit->blocks.items[i]->statements)
            PUSH(unit->arena, body.statements, *statement);
    int trips = ir_trip_count(loop);
    int first = (int)word_address(loop->first->constant.high),
        step = (int)word_address(loop->step->constant.high);
    for (; trips % factor != 0; trips--, first += step)
        append_copy(&(Shift){unit, loop->variable, first, false}, &body, facts->entry);
    for (int copy = 1; copy < factor; copy++)
        append_copy(&(Shift){unit, loop->variable, copy * step, true}, &body, last);
    loop->first = ir_integer(unit, first);
    loop->last = ir_integer(unit, first + (trips - factor) * step);
    loop->step = ir_integer(unit, step * factor);
}

void unroll_loops(IrUnit *unit, const IrFacts *facts)
{
    for (const IrLoopFacts *loop = facts->loops; loop < facts->loops + unit->loop_count; loop++) {
        int trips = ir_trip_count(loop->loop);
        if (!loop->loop->parent || loop->has_inner_loop || loop->has_side_entry ||
            loop->is_variable_live || trips < FEWEST_TRIPS)
            continue;
        int accesses = count_accesses(unit, loop);
        int factor = accesses ? choose_factor(trips, accesses) : 1;
        if (factor > 1)
            unroll(unit, loop, factor);
    }
}

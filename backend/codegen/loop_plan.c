/* Deciding what each counted loop keeps in index registers.
 *
 * An innermost loop with one way in keeps its count in register 1. Each subscript in it that
 * depends only on the loop's variable and on things that the loop leaves alone is stepped along
 * with the count: the busiest in the remaining registers, the rest in cells. The variable itself is
 * stored only if something looks at it. Every other loop keeps its count in core. */
#include "backend/codegen/generator.h"

#include <stdlib.h>

/* Stepping an index in a cell costs five cycles a trip whether or not the trip uses it. */
enum { INDUCTION_LIMIT = 12 };

typedef struct {
    Generator *gen;
    const IrBlock *block;
    bool *is_read_outside; /* by object: somewhere that no loop on it encloses */
    LoopPlan *plan;
} Survey;

static void note_read(Survey *survey, const IrObject *object)
{
    const IrLoop *loop = survey->block->loop;
    while (loop && loop->variable.object != object)
        loop = loop->parent;
    if (object && !loop)
        survey->is_read_outside[object->id] = true;
}

static void note_reads(void *context, IrAccess access)
{
    if (access.kind != IR_WRITES)
        note_read(context, access.place.object);
    EACH (term, access.place.index) {
        note_read(context, term->variable.object);
        note_read(context, term->stride.object);
    }
}

static void note_edges(Generator *gen, const IrBlock *block)
{
    if (block->loop)
        PUSH(gen->arena, gen->plans[block->loop->id].blocks, block);
    if (block->exit.kind == IR_ENTER_LOOP) {
        LoopPlan *plan = &gen->plans[block->exit.loop->id];
        plan->loop = block->exit.loop;
        plan->top = block->exit.targets.items[0];
        if (block->loop)
            gen->plans[block->loop->id].is_in_core = true;
        return;
    }
    EACH (target, block->exit.targets)
        if ((*target)->loop && (*target)->loop != block->loop)
            gen->plans[(*target)->loop->id].is_in_core = true;
}

static bool index_uses(IrIndex index, IrCell cell)
{
    EACH (term, index)
        if (ir_cells_equal(term->variable, cell) || ir_cells_equal(term->stride, cell))
            return true;
    return false;
}

const Induction *find_induction(const LoopPlan *plan, IrIndex index)
{
    if (plan)
        EACH (induction, plan->inductions)
            if (!induction->is_spoilt && indexes_equal(induction->index, index))
                return induction;
    return NULL;
}

static void note_candidate(void *context, IrAccess access)
{
    Survey *survey = context;
    IrIndex index = access.place.index;
    Induction *known = (Induction *)find_induction(survey->plan, index);
    if (known) {
        known->uses++;
        known->index.may_be_negative |= index.may_be_negative && known->tag != COUNTER_REGISTER;
    } else if (index.count > 0 && survey->plan->inductions.count < INDUCTION_LIMIT) {
        PUSH(survey->gen->arena, survey->plan->inductions, {.index = index, .uses = 1});
    }
}

/* A routine that the loop calls is not allowed to change the loop's own variable. */
static bool changes(const LoopPlan *plan, IrAccess access, IrCell cell)
{
    bool is_variable = ir_cells_equal(cell, plan->loop->variable);
    return ir_access_changes_cell(access, cell) && !(is_variable && access.kind == IR_PASSES);
}

static void spoil_changed(void *context, IrAccess access)
{
    LoopPlan *plan = ((Survey *)context)->plan;
    EACH (induction, plan->inductions)
        EACH (term, induction->index)
            induction->is_spoilt |= changes(plan, access, term->variable) ||
                                    changes(plan, access, term->stride) ||
                                    ir_cells_equal(term->stride, plan->loop->variable);
}

static void spoil_shared(LoopPlan *plan, const IrCall *call)
{
    if (!call || call->is_library)
        return;
    EACH (induction, plan->inductions)
        EACH (term, induction->index)
            induction->is_spoilt |= (ir_cell_is_shared(term->variable) &&
                                     !ir_cells_equal(term->variable, plan->loop->variable)) ||
                                    ir_cell_is_shared(term->stride);
}

static int compare_uses(const void *left, const void *right)
{
    const Induction *a = left, *b = right;
    return a->uses != b->uses ? (int)b->uses - (int)a->uses : (int)a->tag - (int)b->tag;
}

/* A lone variable that finds no register is as cheaply loaded from its own word as from a cell. */
static void assign_homes(Generator *gen, LoopPlan *plan)
{
    Induction *candidates = plan->inductions.items + 1;
    size_t count = plan->inductions.count - 1;
    for (size_t i = 0; i < count; i++)
        candidates[i].tag = i; /* to keep the sort stable */
    qsort(candidates, count, sizeof *candidates, compare_uses);
    plan->inductions.count = 1;
    unsigned tag = COUNTER_REGISTER;
    for (size_t i = 0; i < count; i++) {
        Induction induction = candidates[i];
        if (induction.is_spoilt)
            continue;
        do
            tag++;
        while (tag < REGISTER_LIMIT && (!register_exists(gen, tag) || tag == LINK_REGISTER));
        induction.tag = tag < REGISTER_LIMIT ? tag : 0;
        if (!induction.tag && index_is_simple(induction.index))
            continue;
        if (!induction.tag)
            induction.cell = ir_object(gen->unit, NULL, IR_LOCAL, 1);
        induction.step = module_symbol(gen->module, NULL);
        plan->inductions.items[plan->inductions.count++] = induction;
    }
}

static void note_use_of_variable(void *context, IrAccess access)
{
    LoopPlan *plan = ((Survey *)context)->plan;
    IrCell variable = plan->loop->variable;
    IrIndex index = access.place.index;
    plan->stores_variable |= access.place.object == variable.object ||
                             (index_uses(index, variable) && !find_induction(plan, index));
}

static void visit_loop(Survey *survey, IrVisitor *visit)
{
    EACH (block, survey->plan->blocks)
        ir_visit_block(*block, visit, survey);
}

static void plan_loop(Survey *survey, LoopPlan *plan)
{
    Generator *gen = survey->gen;
    IrCell variable = plan->loop->variable;
    Induction count = {.tag = COUNTER_REGISTER, .step = module_symbol(gen->module, NULL)};
    ir_add_term(gen->unit, &count.index, (IrTerm){.scale = 1, .variable = variable});
    PUSH(gen->arena, plan->inductions, count);
    plan->saved_count = module_symbol(gen->module, NULL);
    plan->test = module_symbol(gen->module, NULL);
    plan->stores_variable = plan->is_in_core || ir_cell_is_shared(variable) ||
                            variable.object->size > 1 ||
                            survey->is_read_outside[variable.object->id];
    if (plan->is_in_core)
        return;

    survey->plan = plan;
    visit_loop(survey, note_candidate);
    visit_loop(survey, spoil_changed);
    EACH (block, plan->blocks) {
        EACH (statement, (*block)->statements)
            spoil_shared(plan, statement->call);
        spoil_shared(plan, (*block)->exit.call);
    }
    assign_homes(gen, plan);
    visit_loop(survey, note_use_of_variable);
}

void plan_loops(Generator *gen)
{
    const IrUnit *unit = gen->unit;
    Survey survey = {gen, .is_read_outside = NEW_ARRAY(gen->arena, bool, unit->objects.count)};
    gen->plans = NEW_ARRAY(gen->arena, LoopPlan, unit->loop_count);
    EACH (entry, unit->entries)
        if (entry->block->loop)
            gen->plans[entry->block->loop->id].is_in_core = true;
    EACH (block, unit->blocks) {
        survey.block = *block;
        note_edges(gen, *block);
        ir_visit_block(*block, note_reads, &survey);
    }
    for (size_t i = 0; i < unit->loop_count; i++)
        plan_loop(&survey, &gen->plans[i]);
}

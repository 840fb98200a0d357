/* Deciding what each counted loop keeps in index registers.
 *
 * Inner loops choose first, and an outer loop may have only the registers that they leave. The
 * count gets the first. A subscript that depends only on the loop's variable and on things that the
 * loop leaves alone is then dealt with in one of three ways, the busiest subscripts first:
 *
 *   - its constant part is planted in the instructions on entry, if a register has the rest;
 *   - it is stepped along with the count, in a register of its own;
 *   - it is stepped in a cell.
 *
 * The variable itself is stored only if, and where, something looks at it. A loop that can be
 * entered from the side keeps nothing but its count, and that in a cell. */
#include "backend/codegen/generator.h"

#include <stdlib.h>

enum {
    CANDIDATE_LIMIT = 16,
    PLANTING_CYCLES = 4, /* for each instruction; a step costs 1 on each trip */
    GUESSED_TRIPS = 8,
};

typedef struct {
    IrIndex index;
    int uses; /* about how many instructions */
    size_t order;
    bool is_spoilt; /* something else in the loop changes it */
} Candidate;

typedef struct {
    Generator *gen;
    LoopPlan *plan;
    VECTOR(Candidate) candidates; /* the first is the variable alone */
    const IrBlock *block;
} Planner;

static IrCell variable_of(const LoopPlan *plan)
{
    return plan->facts->loop->variable;
}

const Induction *find_induction(const LoopPlan *plan, IrIndex index)
{
    if (plan)
        EACH (induction, plan->inductions)
            if (induction->serves_subscripts && ir_indexes_equal(induction->index, index))
                return induction;
    return NULL;
}

PlantedIndex *find_planted(const LoopPlan *plan, IrIndex index)
{
    if (plan)
        EACH (planted, plan->planted)
            if (ir_indexes_equal(planted->index, index))
                return planted;
    return NULL;
}

static void visit_blocks(Planner *planner, IrVisitor *visit, bool with_inner_loops)
{
    const IrLoopFacts *facts = planner->plan->facts;
    for (size_t i = facts->first; i < facts->end; i++) {
        planner->block = planner->gen->unit->blocks.items[i];
        if (with_inner_loops || planner->block->loop == facts->loop)
            ir_visit_block(planner->block, visit, planner);
    }
}

static void note_candidate(void *context, IrAccess access)
{
    Planner *planner = context;
    IrIndex index = access.place.index;
    int uses = ir_type_size(access.type) == 2 ? 3 : 1;
    EACH (known, planner->candidates) {
        if (ir_indexes_equal(known->index, index)) {
            known->uses += uses;
            known->index.may_be_negative |= index.may_be_negative && known->order > 0;
            return;
        }
    }
    if (index.count > 0 && planner->candidates.count < CANDIDATE_LIMIT)
        PUSH(planner->gen->arena, planner->candidates,
             {index, uses, .order = planner->candidates.count});
}

/* A routine that the loop calls is not allowed to change the loop's own variable. */
static void spoil_changed(void *context, IrAccess access)
{
    Planner *planner = context;
    IrCell variable = variable_of(planner->plan);
    EACH (candidate, planner->candidates)
        EACH (term, candidate->index)
            candidate->is_spoilt |=
                (ir_access_changes_cell(access, term->variable) &&
                 !(access.kind == IR_PASSES && ir_cells_equal(term->variable, variable))) ||
                ir_access_changes_cell(access, term->stride) ||
                ir_cells_equal(term->stride, variable);
}

static void spoil_shared(Planner *planner, const IrCall *call)
{
    if (!call || call->is_library)
        return;
    EACH (candidate, planner->candidates)
        EACH (term, candidate->index)
            candidate->is_spoilt |= (ir_cell_is_shared(term->variable) &&
                                     !ir_cells_equal(term->variable, variable_of(planner->plan))) ||
                                    ir_cell_is_shared(term->stride);
}

static void find_candidates(Planner *planner)
{
    const IrLoopFacts *facts = planner->plan->facts;
    visit_blocks(planner, note_candidate, false);
    visit_blocks(planner, spoil_changed, true);
    for (size_t i = facts->first; i < facts->end; i++) {
        const IrBlock *block = planner->gen->unit->blocks.items[i];
        EACH (statement, block->statements)
            spoil_shared(planner, statement->call);
        spoil_shared(planner, block->exit.call);
        if (block->exit.kind == IR_ENTER_LOOP)
            spoil_changed(planner, (IrAccess){IR_WRITES, ir_cell_place(block->exit.loop->variable),
                                              IR_INTEGER});
    }
}

/* 0 if there is none left. */
static unsigned free_register(const Planner *planner)
{
    for (unsigned tag = 1; tag < REGISTER_LIMIT && !planner->plan->facts->has_side_entry; tag++)
        if (tag != LINK_REGISTER && register_exists(planner->gen, tag) &&
            !(planner->plan->registers >> tag & 1))
            return tag;
    return 0;
}

static void add_induction(Planner *planner, const Candidate *candidate)
{
    Generator *gen = planner->gen;
    unsigned tag = free_register(planner);
    planner->plan->registers |= tag ? 1U << tag : 0;
    PUSH(gen->arena, planner->plan->inductions,
         {candidate->index, .serves_subscripts = !candidate->is_spoilt, tag,
          tag ? NULL : ir_object(gen->unit, NULL, IR_LOCAL, 1), module_symbol(gen->module, NULL)});
}

static PlantedIndex split(Planner *planner, IrIndex index)
{
    PlantedIndex parts = {index, .fixed.may_be_negative = index.may_be_negative};
    EACH (term, index) {
        bool varies = ir_cells_equal(term->variable, variable_of(planner->plan));
        ir_add_term(planner->gen->unit, varies ? &parts.varying : &parts.fixed, *term);
    }
    return parts;
}

static void find_home(Planner *planner, const Candidate *candidate)
{
    LoopPlan *plan = planner->plan;
    PlantedIndex parts = split(planner, candidate->index);
    int trips = ir_trip_count(plan->facts->loop);
    bool repays_planting = (trips ? trips : GUESSED_TRIPS) >= PLANTING_CYCLES * candidate->uses;
    const Induction *base = find_induction(plan, parts.varying);
    bool has_base = base && base->tag, has_register = free_register(planner) != 0;
    if (parts.fixed.count > 0 &&
        (has_base ? repays_planting || !has_register : parts.varying.count == 0 && repays_planting))
        PUSH(planner->gen->arena, plan->planted, parts);
    else if (has_register || !index_is_simple(candidate->index))
        add_induction(planner, candidate);
}

static int compare_uses(const void *left, const void *right)
{
    const Candidate *a = left, *b = right;
    return a->uses != b->uses ? b->uses - a->uses : (int)a->order - (int)b->order;
}

/* If one block alone needs the variable, the trips that pass it by are spared the store. */
static void note_use_of_variable(void *context, IrAccess access)
{
    Planner *planner = context;
    LoopPlan *plan = planner->plan;
    IrIndex index = access.place.index;
    bool is_own_block = planner->block->loop == plan->facts->loop;
    bool is_served = is_own_block && (find_induction(plan, index) || find_planted(plan, index));
    bool is_variable = access.place.object == variable_of(plan).object;
    if (!is_variable && (is_served || !ir_index_uses(index, variable_of(plan))))
        return;
    bool is_alone = is_own_block && (!plan->storing_block || plan->storing_block == planner->block);
    plan->storing_block =
        is_alone && !(is_variable && access.kind != IR_READS) ? planner->block : plan->top;
}

static void plan_loop(Generator *gen, LoopPlan *plan)
{
    const IrLoopFacts *facts = plan->facts;
    Planner planner = {gen, .plan = plan};
    Candidate count = {.is_spoilt = facts->has_side_entry || gen->target.is_unoptimized};
    ir_add_term(gen->unit, &count.index, (IrTerm){.scale = 1, .variable = variable_of(plan)});
    PUSH(gen->arena, planner.candidates, count);
    if (!count.is_spoilt)
        find_candidates(&planner);
    qsort(planner.candidates.items + 1, planner.candidates.count - 1, sizeof count, compare_uses);
    add_induction(&planner, planner.candidates.items);
    for (const Candidate *other = planner.candidates.items + 1; other <= &LAST(planner.candidates);
         other++)
        if (!other->is_spoilt)
            find_home(&planner, other);

    plan->top = gen->unit->blocks.items[facts->first];
    plan->test = module_symbol(gen->module, NULL);
    if (count.is_spoilt || facts->is_variable_live)
        plan->storing_block = plan->top;
    else
        visit_blocks(&planner, note_use_of_variable, true);
}

void plan_loops(Generator *gen)
{
    gen->plans = NEW_ARRAY(gen->arena, LoopPlan, gen->unit->loop_count);
    for (size_t id = gen->unit->loop_count; id-- > 0;) {
        LoopPlan *plan = &gen->plans[id];
        plan->facts = &gen->facts.loops[id];
        plan_loop(gen, plan);
        if (plan->facts->loop->parent)
            gen->plans[plan->facts->loop->parent->id].registers |= plan->registers;
    }
}

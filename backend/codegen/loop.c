/* The code of a counted loop. The count is the negative of the variable, as in IBM's code, so that
 * it can serve as a subscript:
 *
 *             AXC  first,1
 *     top     ...
 *             TXI  *+1,1,-step
 *             TXH  top,1,-last-1
 *
 * A bound that is a variable is stored into its decrement on entry. A count or an index that has no
 * register is brought from its cell into register 4 to be stepped. */
#include "backend/codegen/generator.h"

#include <string.h>

/* An index plus a constant. */
typedef struct {
    IrIndex index;
    int constant;
} Linear;

static int constant_of(const IrExpression *bound)
{
    return (int)word_address(bound->constant.high);
}

/* Adds a term with a bound in the place of its variable. */
static void add_with_bound(Generator *gen, Linear *sum, IrTerm term, const IrExpression *bound)
{
    if (bound->op != IR_CONSTANT) {
        term.variable = ir_place_cell(bound->place);
        ir_add_term(gen->unit, &sum->index, term);
    } else if (term.stride.object) {
        ir_add_term(gen->unit, &sum->index,
                    (IrTerm){term.scale * constant_of(bound), .variable = term.stride});
    } else {
        sum->constant = (sum->constant + term.scale * constant_of(bound)) % CORE_SIZE;
    }
}

/* The part of an index that depends on the loop's variable, when that has the value of a bound. */
static Linear varying_part(Generator *gen, const IrLoop *loop, IrIndex index,
                           const IrExpression *bound)
{
    Linear part = {0};
    EACH (term, index)
        if (ir_cells_equal(term->variable, loop->variable))
            add_with_bound(gen, &part, *term, bound);
    return part;
}

static Linear first_value(Generator *gen, const IrLoop *loop, IrIndex index)
{
    Linear value = varying_part(gen, loop, index, loop->first);
    EACH (term, index)
        if (!ir_cells_equal(term->variable, loop->variable))
            ir_add_term(gen->unit, &value.index, *term);
    value.index.may_be_negative = index.may_be_negative;
    return value;
}

static Linear step_of(Generator *gen, const LoopPlan *plan, const Induction *induction)
{
    return varying_part(gen, plan->facts->loop, induction->index, plan->facts->loop->step);
}

static Linear beyond_last(Generator *gen, const LoopPlan *plan)
{
    Linear limit = varying_part(gen, plan->facts->loop, plan->inductions.items->index,
                                plan->facts->loop->last);
    limit.constant++;
    return limit;
}

static void plant_decrement(Generator *gen, Linear value, Symbol *site)
{
    if (value.index.count == 0)
        return;
    compute_index(gen, value.index, value.constant, LINK_REGISTER);
    emit(gen, OP_SXD, field_symbol(site, 0), LINK_REGISTER);
}

static void emit_with_decrement(Generator *gen, Symbol *site, Operation operation, Field address,
                                unsigned tag, Linear value)
{
    emit_label(gen, site);
    emit_full(gen, operation, address, tag, field_number(value.index.count ? 0 : -value.constant));
}

static unsigned working_register(const Induction *induction)
{
    return induction->tag ? induction->tag : LINK_REGISTER;
}

/* The count comes last, here and at the end of a trip, so it reaches the top in its register. */
void emit_loop_entry(Generator *gen, LoopPlan *plan)
{
    forget_contents(gen);
    plan->first_item = gen->module->items.count;
    plant_decrement(gen, beyond_last(gen, plan), plan->test);
    for (size_t i = plan->inductions.count; i-- > 0;) {
        const Induction *induction = &plan->inductions.items[i];
        Linear first = first_value(gen, plan->facts->loop, induction->index);
        plant_decrement(gen, step_of(gen, plan, induction), induction->step);
        compute_index(gen, first.index, first.constant, working_register(induction));
        if (induction->cell)
            emit_tagged(gen, OP_SXA, ir_place(induction->cell), LINK_REGISTER);
    }
}

static void store_variable(Generator *gen, const LoopPlan *plan, unsigned tag)
{
    IrPlace variable = ir_cell_place(plan->facts->loop->variable);
    if (target_has(gen, OP_PCA)) {
        emit(gen, OP_PCA, field_number(0), tag);
    } else {
        release_register(gen, LINK_REGISTER);
        emit(gen, OP_PXA, field_number(0), tag);
        emit(gen, OP_PAC, field_number(0), LINK_REGISTER);
        emit(gen, OP_PXA, field_number(0), LINK_REGISTER);
    }
    emit_tagged(gen, OP_STO, variable, 0);
    note_copy(gen, IN_AC, variable, false);
}

void emit_loop_variable(Generator *gen, const LoopPlan *plan, const IrBlock *block)
{
    const Induction *count = plan->inductions.items;
    if (block == plan->top && count->cell && count->serves_subscripts)
        note_register(gen, LINK_REGISTER, count->index);
    if (block != plan->storing_block)
        return;
    gen->needed.count = 0;
    store_variable(gen, plan,
                   block == plan->top ? working_register(count)
                                      : index_register(gen, count->index));
}

static void emit_step(Generator *gen, const LoopPlan *plan, const Induction *induction)
{
    Linear step = step_of(gen, plan, induction);
    unsigned tag = working_register(induction);
    if (step.index.count == 0 && step.constant == 0 && induction != plan->inductions.items)
        return;
    if (induction->cell)
        emit_tagged(gen, OP_LXA, ir_place(induction->cell), tag);
    emit_with_decrement(gen, induction->step, OP_TXI, field_here(1), tag, step);
    if (induction->cell)
        emit_tagged(gen, OP_SXA, ir_place(induction->cell), tag);
}

/* The AC holds minus an address, as for an argument, so subtracting from it moves on. */
static void plant_addresses(Generator *gen, const PlantedIndex *planted)
{
    if (planted->sites.count > 0)
        compute_index(gen, planted->fixed, 0, LINK_REGISTER);
    EACH (site, planted->sites) {
        if (site == planted->sites.items || site->place.object != site[-1].place.object) {
            emit_tagged(gen, OP_PXA, site->place, LINK_REGISTER);
            emit(gen, either_of(gen, OP_SBM, OP_SUB), field_here(-1), 0);
        } else if (site->place.offset != site[-1].place.offset) {
            emit_with_integer(gen, OP_SUB,
                              (site->place.offset - site[-1].place.offset) & ADDRESS_MASK);
        }
        emit(gen, OP_STA, field_symbol(site->instruction, 0), 0);
    }
}

/* The sites are known only now, so their code is written here and moved up to the loop's entry. */
static void emit_planting(Generator *gen, const LoopPlan *plan)
{
    size_t end = gen->module->items.count;
    gen->card = plan->facts->entry->exit.card;
    forget_contents(gen);
    EACH (planted, plan->planted)
        plant_addresses(gen, planted);
    Item *items = gen->module->items.items;
    size_t count = gen->module->items.count - end;
    if (count == 0)
        return;
    const Item *planting = arena_copy(gen->arena, items + end, count * sizeof *items);
    memmove(items + plan->first_item + count, items + plan->first_item,
            (end - plan->first_item) * sizeof *items);
    memcpy(items + plan->first_item, planting, count * sizeof *items);
}

void emit_loop_repeat(Generator *gen, const LoopPlan *plan)
{
    for (size_t i = plan->inductions.count; i-- > 0;)
        emit_step(gen, plan, &plan->inductions.items[i]);
    emit_with_decrement(gen, plan->test, OP_TXH, block_field(gen, plan->top),
                        working_register(plan->inductions.items), beyond_last(gen, plan));
    emit_planting(gen, plan);
}

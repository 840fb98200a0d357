/* The code of a counted loop. The count is the negative of the variable, as in IBM's code, so that
 * it can serve as a subscript:
 *
 *             AXC  first,1
 *     top     ...
 *             TXI  *+1,1,-step
 *             TXH  top,1,-last-1
 *
 * A bound that is a variable is stored into its decrement on entry. A loop that keeps no register
 * saves the count at its top, in the address of an AXT before the TXI. */
#include "backend/codegen/generator.h"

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
    return varying_part(gen, plan->loop, induction->index, plan->loop->step);
}

static Linear beyond_last(Generator *gen, const LoopPlan *plan)
{
    Linear limit = varying_part(gen, plan->loop, plan->inductions.items->index, plan->loop->last);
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

static unsigned working_register(const LoopPlan *plan, const Induction *induction)
{
    return plan->is_in_core || !induction->tag ? LINK_REGISTER : induction->tag;
}

void emit_loop_entry(Generator *gen, const LoopPlan *plan)
{
    plant_decrement(gen, beyond_last(gen, plan), plan->test);
    EACH (induction, plan->inductions) {
        Linear first = first_value(gen, plan->loop, induction->index);
        plant_decrement(gen, step_of(gen, plan, induction), induction->step);
        compute_index(gen, first.index, first.constant, working_register(plan, induction));
        if (induction->cell)
            emit_tagged(gen, OP_SXA, ir_place(induction->cell), LINK_REGISTER);
    }
}

void emit_loop_top(Generator *gen, const LoopPlan *plan)
{
    const Induction *count = plan->inductions.items;
    unsigned tag = working_register(plan, count);
    if (plan->is_in_core)
        emit(gen, OP_SXA, field_symbol(plan->saved_count, 0), tag);
    if (!plan->stores_variable)
        return;
    if (operation_is_on_model(OP_PCA, gen->target.model)) {
        emit(gen, OP_PCA, field_number(0), tag);
    } else {
        emit(gen, OP_PXA, field_number(0), tag);
        emit(gen, OP_PAC, field_number(0), LINK_REGISTER);
        emit(gen, OP_PXA, field_number(0), LINK_REGISTER);
    }
    emit_tagged(gen, OP_STO, ir_cell_place(plan->loop->variable), 0);
}

static void emit_step(Generator *gen, const LoopPlan *plan, const Induction *induction)
{
    Linear step = step_of(gen, plan, induction);
    unsigned tag = working_register(plan, induction);
    if (step.index.count == 0 && step.constant == 0)
        return;
    if (induction->cell)
        emit_tagged(gen, OP_LXA, ir_place(induction->cell), tag);
    emit_with_decrement(gen, induction->step, OP_TXI, field_here(1), tag, step);
    if (induction->cell)
        emit_tagged(gen, OP_SXA, ir_place(induction->cell), tag);
}

void emit_loop_repeat(Generator *gen, const LoopPlan *plan)
{
    if (plan->is_in_core) {
        emit_label(gen, plan->saved_count);
        emit(gen, OP_AXT, field_number(0), LINK_REGISTER);
    }
    EACH (induction, plan->inductions)
        emit_step(gen, plan, induction);
    emit_with_decrement(gen, plan->test, OP_TXH, block_field(gen, plan->top),
                        working_register(plan, plan->inductions.items), beyond_last(gen, plan));
}

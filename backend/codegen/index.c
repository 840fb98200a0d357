/* Subscripts in index registers.
 *
 * The registers that a loop has not pinned are a cache, which lasts as long as control has only one
 * way to come. A lone variable can be loaded at any moment. Any other index needs the AC, so it is
 * computed before the statement starts; if its register is wanted before its turn comes, it waits
 * in a cell. */
#include "backend/codegen/generator.h"

#include <assert.h>

static bool indexes_identical(IrIndex a, IrIndex b)
{
    return a.may_be_negative == b.may_be_negative && ir_indexes_equal(a, b);
}

static bool term_is_lone_variable(IrTerm term)
{
    return term.scale == 1 && !term.stride.object;
}

bool index_is_simple(IrIndex index)
{
    return index.count == 1 && term_is_lone_variable(index.items[0]) && !index.may_be_negative;
}

bool register_exists(const Generator *gen, unsigned tag)
{
    return tag == 1 || tag == 2 || tag == 4 || (tag != 0 && gen->target.has_seven_registers);
}

/* Leaves the term in the AC. */
static void load_term(Generator *gen, IrTerm term)
{
    bool is_shift = !term.stride.object && term.scale > 0 && (term.scale & (term.scale - 1)) == 0;
    emit_tagged(gen, is_shift ? OP_CLA : OP_LDQ, ir_cell_place(term.variable), 0);
    if (is_shift) {
        if (term.scale > 1)
            emit(gen, OP_ALS, field_number(__builtin_ctz(term.scale)), 0);
        return;
    }
    if (term.stride.object)
        emit_tagged(gen, OP_MPY, ir_cell_place(term.stride), 0);
    if (term.scale != 1)
        emit_with_integer(gen, OP_MPY, term.scale);
    emit_move(gen, IN_MQ, IN_AC);
}

static bool term_can_be_added(IrTerm term)
{
    return (term.scale == 1 || term.scale == -1) && !term.stride.object;
}

static void sum_terms(Generator *gen, IrIndex index)
{
    bool has_sum = false;
    EACH (term, index) {
        if (term_can_be_added(*term))
            continue;
        IrPlace sum = ir_place(has_sum ? nth_cell(gen, &gen->temporaries, 0, 2) : NULL);
        if (has_sum)
            emit_tagged(gen, OP_STO, sum, 0);
        load_term(gen, *term);
        if (has_sum)
            emit_tagged(gen, OP_ADD, sum, 0);
        has_sum = true;
    }
    EACH (term, index) {
        if (!term_can_be_added(*term))
            continue;
        Operation plus = has_sum ? OP_ADD : OP_CLA, minus = has_sum ? OP_SUB : OP_CLS;
        emit_tagged(gen, term->scale > 0 ? plus : minus, ir_cell_place(term->variable), 0);
        has_sum = true;
    }
}

void compute_index(Generator *gen, IrIndex index, int constant, unsigned tag)
{
    /* A multiple of the size of core, which makes a sum positive and leaves its address alone. */
    const int64_t bias = (int64_t)1 << 33;
    bool may_be_negative = index.may_be_negative;
    EACH (term, index)
        may_be_negative |= term->scale < 0;

    if (index.count == 0) {
        Operation load = either_of(gen, OP_AXC, OP_AXT);
        emit(gen, load, field_number(load == OP_AXC ? constant : -constant), tag);
        return;
    }
    if (index_is_simple(index)) {
        IrPlace variable = ir_cell_place(index.items[0].variable);
        if (find_copy(gen, IR_INTEGER, variable, IN_CORE) == IN_AC)
            emit(gen, OP_PAC, field_number(0), tag);
        else
            emit_tagged(gen, OP_LAC, variable, tag);
    } else {
        sum_terms(gen, index);
        if (may_be_negative)
            emit_with_integer(gen, OP_ADD, bias);
        emit(gen, OP_PAC, field_number(0), tag);
    }
    if (constant != 0)
        emit_full(gen, OP_TXI, field_here(1), tag, field_number(-constant));
}

static NeededIndex *find_needed(Generator *gen, IrIndex index)
{
    EACH (needed, gen->needed)
        if (indexes_identical(needed->index, index))
            return needed;
    return NULL;
}

static unsigned find_register(Generator *gen, IrIndex index)
{
    for (unsigned tag = 1; tag < REGISTER_LIMIT; tag++) {
        IndexRegister *reg = &gen->registers[tag];
        if (reg->is_known && indexes_identical(reg->index, index)) {
            reg->last_use = ++gen->clock;
            return tag;
        }
    }
    return 0;
}

void release_register(Generator *gen, unsigned tag)
{
    IndexRegister *reg = &gen->registers[tag];
    NeededIndex *needed = reg->is_known ? find_needed(gen, reg->index) : NULL;
    if (needed && !needed->cell) {
        needed->cell = nth_cell(gen, &gen->index_cells, needed - gen->needed.items, 1);
        emit_tagged(gen, OP_SXA, ir_place(needed->cell), tag);
    }
    reg->is_known = false;
}

void note_register(Generator *gen, unsigned tag, IrIndex index)
{
    gen->registers[tag] = (IndexRegister){.is_known = true, index, ++gen->clock};
}

/* Takes an empty register, or else the one that has been idle longest. Register 4 comes first,
 * because the others must be saved at every entry once they are used. */
static unsigned claim_register(Generator *gen, IrIndex index)
{
    static const unsigned order[] = {4, 2, 1, 3, 5, 6, 7};
    unsigned best = LINK_REGISTER;
    for (size_t i = 0; i < COUNT_OF(order) && gen->registers[best].is_known; i++) {
        const IndexRegister *reg = &gen->registers[order[i]];
        if (register_exists(gen, order[i]) && !reg->is_pinned &&
            (!reg->is_known || reg->last_use < gen->registers[best].last_use))
            best = order[i];
    }
    release_register(gen, best);
    note_register(gen, best, index);
    return best;
}

void need_index(void *context, IrAccess access)
{
    Generator *gen = context;
    IrIndex index = access.place.index;
    if (index.count > 0 && !index_is_simple(index) && !find_induction(gen->plan, index) &&
        !find_planted(gen->plan, index) && !find_needed(gen, index))
        PUSH(gen->arena, gen->needed, {.index = index});
}

void prepare_indexes(Generator *gen)
{
    EACH (needed, gen->needed)
        if (!needed->cell && !find_register(gen, needed->index))
            compute_index(gen, needed->index, 0, claim_register(gen, needed->index));
}

unsigned index_register(Generator *gen, IrIndex index)
{
    const PlantedIndex *planted = find_planted(gen->plan, index);
    if (planted)
        index = planted->varying;
    if (index.count == 0)
        return 0;
    const Induction *induction = find_induction(gen->plan, index);
    unsigned tag = induction && induction->tag ? induction->tag : find_register(gen, index);
    if (tag)
        return tag;
    tag = claim_register(gen, index);
    const NeededIndex *needed = find_needed(gen, index);
    IrObject *cell = induction ? induction->cell : needed ? needed->cell : NULL;
    assert(cell || index_is_simple(index));
    if (cell)
        emit_tagged(gen, OP_LXA, ir_place(cell), tag);
    else
        compute_index(gen, index, 0, tag);
    return tag;
}

void forget_changed_indexes(void *context, IrAccess access)
{
    Generator *gen = context;
    for (IndexRegister *reg = gen->registers; reg < gen->registers + REGISTER_LIMIT; reg++)
        EACH (term, reg->index)
            if (ir_access_changes_cell(access, term->variable) ||
                ir_access_changes_cell(access, term->stride))
                reg->is_known = false;
}

void forget_shared_indexes(Generator *gen)
{
    for (IndexRegister *reg = gen->registers; reg < gen->registers + REGISTER_LIMIT; reg++)
        EACH (term, reg->index)
            if (ir_cell_is_shared(term->variable) || ir_cell_is_shared(term->stride))
                reg->is_known = false;
}

void forget_all_indexes(Generator *gen)
{
    for (unsigned tag = 0; tag < REGISTER_LIMIT; tag++)
        gen->registers[tag].is_known = false;
}

/* The registers of the loops around this one stay pinned, but only its own serve its subscripts. */
void enter_plan(Generator *gen, const LoopPlan *plan)
{
    if (plan == gen->plan)
        return;
    gen->plan = plan;
    for (unsigned tag = 0; tag < REGISTER_LIMIT; tag++)
        gen->registers[tag] = (IndexRegister){0};
    for (const IrLoop *loop = plan ? plan->facts->loop : NULL; loop; loop = loop->parent)
        EACH (induction, gen->plans[loop->id].inductions)
            gen->registers[induction->tag].is_pinned = true;
}

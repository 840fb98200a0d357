/* What the AC and MQ are known to hold, so that a value just stored or loaded is not fetched again.
 * The knowledge lasts until an instruction changes the register, a store may have changed the word,
 * or control can come from elsewhere. */
#include "backend/codegen/generator.h"

static bool keeps_registers(Operation operation)
{
    switch (operation) {
    case OP_STO:
    case OP_STQ:
    case OP_SLW:
    case OP_STZ:
    case OP_DST:
    case OP_AXT:
    case OP_AXC:
    case OP_LXA:
    case OP_LAC:
    case OP_PAC:
    case OP_SXA:
    case OP_SXD:
    case OP_TXI:
    case OP_TZE:
    case OP_TNZ:
    case OP_TPL:
    case OP_TMI:
        return true;
    default:
        return false;
    }
}

void forget_contents(Generator *gen)
{
    gen->ac.count = gen->mq.count = 0;
}

void note_instruction(Generator *gen, Operation operation)
{
    if (!keeps_registers(operation))
        forget_contents(gen);
}

static void forget_changed(Contents *contents, IrAccess access)
{
    for (size_t i = contents->count; i-- > 0;)
        if (ir_access_changes_load(access, (IrAccess){IR_READS, contents->items[i], IR_INTEGER}))
            contents->items[i] = contents->items[--contents->count];
}

static void remember(Generator *gen, Contents *contents, IrPlace place)
{
    IrAccess write = {IR_WRITES, place, IR_INTEGER};
    EACH (term, place.index)
        if (ir_access_changes_cell(write, term->variable) ||
            ir_access_changes_cell(write, term->stride))
            return;
    if (!gen->target.is_unoptimized && contents->count < COUNT_OF(contents->items))
        contents->items[contents->count++] = place;
}

void note_copy(Generator *gen, Where where, IrPlace place, bool may_overflow)
{
    if (where == IN_AC || where == IN_PAIR) {
        gen->ac_may_overflow = may_overflow;
        remember(gen, &gen->ac, place);
    }
    if (where == IN_MQ || where == IN_PAIR)
        remember(gen, &gen->mq, ir_place_after(place, where == IN_PAIR));
}

void note_store(Generator *gen, IrType type, IrPlace place)
{
    forget_changed(&gen->ac, (IrAccess){IR_WRITES, place, type});
    forget_changed(&gen->mq, (IrAccess){IR_WRITES, place, type});
}

static bool holds(const Contents *contents, IrPlace place)
{
    for (size_t i = 0; i < contents->count; i++)
        if (ir_places_equal(contents->items[i], place))
            return true;
    return false;
}

/* The overflow of an integer sum stays in the AC when it is stored, but does not reach the MQ. */
Where find_copy(const Generator *gen, IrType type, IrPlace place, Where wanted)
{
    bool is_in_ac =
        holds(&gen->ac, place) && (!gen->ac_may_overflow || wanted == IN_MQ || wanted == IN_CORE);
    if (ir_type_size(type) == 2)
        return is_in_ac && holds(&gen->mq, ir_place_after(place, 1)) ? IN_PAIR : IN_CORE;
    if (holds(&gen->mq, place) && (wanted == IN_MQ || !is_in_ac))
        return IN_MQ;
    return is_in_ac && wanted != IN_LOGICAL_AC ? IN_AC : IN_CORE;
}

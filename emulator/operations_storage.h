/* Loads, stores and the index registers. */
#pragma once

#include "emulator/processor.h"

/* clang-format off */
OPERATION(CLA) { cpu->ac = accumulator_from_word(fetch(cpu, y)); }
OPERATION(CLS) { cpu->ac = accumulator_from_word(fetch(cpu, y) ^ SIGN_BIT); }
OPERATION(CAL) { load_logical_ac(cpu, fetch(cpu, y)); }
OPERATION(LDQ) { cpu->mq = fetch(cpu, y); }
OPERATION(ENK) { cpu->mq = cpu->machine->keys; }

OPERATION(STO) { store(cpu, y, accumulator_word(cpu->ac)); }
OPERATION(SLW) { store(cpu, y, logical_ac(cpu)); }
OPERATION(STQ) { store(cpu, y, cpu->mq); }
OPERATION(STZ) { store(cpu, y, 0); }
OPERATION(SLQ) { store_under_mask(cpu, y, cpu->mq, word_make(7, ADDRESS_MASK, 0, 0)); }
OPERATION(STP) { store_under_mask(cpu, y, logical_ac(cpu), word_make(7, 0, 0, 0)); }
OPERATION(STT) { store_under_mask(cpu, y, logical_ac(cpu), word_make(0, 0, 7, 0)); }
OPERATION(STD) { store_decrement(cpu, y, word_decrement(cpu->ac.magnitude)); }
OPERATION(STA) { store_address(cpu, y, word_address(cpu->ac.magnitude)); }
OPERATION(STL) { store_address(cpu, y, instruction_counter(cpu)); }
/* clang-format on */

OPERATION(DST)
{
    store(cpu, y, accumulator_word(cpu->ac));
    store(cpu, (y + 1) & cpu->machine->address_mask, cpu->mq);
}

OPERATION(XCA)
{
    Word old_mq = cpu->mq;
    cpu->mq = accumulator_word(cpu->ac);
    cpu->ac = accumulator_from_word(old_mq);
}

OPERATION(XCL)
{
    Word old_mq = cpu->mq;
    cpu->mq = logical_ac(cpu);
    load_logical_ac(cpu, old_mq);
}

ALWAYS_INLINE Address index_value(const Processor *cpu)
{
    return cpu->machine->index[cpu->current->tag];
}

ALWAYS_INLINE void set_index(Processor *cpu, Address value)
{
    machine_set_index(cpu->machine, cpu->current->tag, value);
}

/* Any use of several registers at once, but for indexing, leaves their OR in each of them. */
ALWAYS_INLINE Address take_index(Processor *cpu)
{
    Address value = index_value(cpu);
    unsigned tag = cpu->current->tag;
    if (UNLIKELY(cpu->machine->multiple_tag_mode) && (tag & (tag - 1)))
        set_index(cpu, value);
    return value;
}

/* clang-format off */
OPERATION(AXT) { set_index(cpu, y); }
OPERATION(AXC) { set_index(cpu, -y); }
OPERATION(LXA) { set_index(cpu, word_address(fetch(cpu, y))); }
OPERATION(LXD) { set_index(cpu, word_decrement(fetch(cpu, y))); }
OPERATION(LAC) { set_index(cpu, -word_address(fetch(cpu, y))); }
OPERATION(LDC) { set_index(cpu, -word_decrement(fetch(cpu, y))); }
OPERATION(PAX) { set_index(cpu, word_address(cpu->ac.magnitude)); }
OPERATION(PDX) { set_index(cpu, word_decrement(cpu->ac.magnitude)); }
OPERATION(PAC) { set_index(cpu, -word_address(cpu->ac.magnitude)); }
OPERATION(PDC) { set_index(cpu, -word_decrement(cpu->ac.magnitude)); }

OPERATION(SXA) { store_address(cpu, y, take_index(cpu)); }
OPERATION(SXD) { store_decrement(cpu, y, take_index(cpu)); }
OPERATION(SCA) { store_address(cpu, y, address_complement(take_index(cpu))); }
OPERATION(SCD) { store_decrement(cpu, y, address_complement(take_index(cpu))); }
OPERATION(PXA) { load_logical_ac(cpu, take_index(cpu)); }
OPERATION(PXD) { load_logical_ac(cpu, (Word)take_index(cpu) << DECREMENT_SHIFT); }
OPERATION(PCA) { load_logical_ac(cpu, address_complement(take_index(cpu))); }
OPERATION(PCD) { load_logical_ac(cpu, word_make(0, address_complement(take_index(cpu)), 0, 0)); }

OPERATION(EMTM) { machine_set_multiple_tag_mode(cpu->machine, true); }
OPERATION(LMTM) { machine_set_multiple_tag_mode(cpu->machine, false); }

OPERATION(TXH) { transfer_if(cpu, take_index(cpu) > cpu->current->decrement, y); }
OPERATION(TXL) { transfer_if(cpu, take_index(cpu) <= cpu->current->decrement, y); }
/* clang-format on */

OPERATION(TSX)
{
    set_index(cpu, -own_location(cpu));
    transfer_if(cpu, true, y);
}

OPERATION(TXI)
{
    set_index(cpu, index_value(cpu) + cpu->current->decrement);
    transfer_if(cpu, true, y);
}

ALWAYS_INLINE bool count_down(Processor *cpu)
{
    bool has_room = take_index(cpu) > cpu->current->decrement;
    if (has_room)
        set_index(cpu, index_value(cpu) - cpu->current->decrement);
    return has_room;
}

/* clang-format off */
OPERATION(TIX) { transfer_if(cpu, count_down(cpu), y); }
OPERATION(TNX) { transfer_if(cpu, !count_down(cpu), y); }
/* clang-format on */

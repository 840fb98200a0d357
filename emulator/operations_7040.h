/* The instructions that only the 7040 and 7044 have. No manual of theirs was at hand: docs/7040.md
 * says what rests on recollection. */
#pragma once

#include "common/bcd.h"
#include "emulator/operations_control.h"

OPERATION(TSL)
{
    store_address(cpu, y, instruction_counter(cpu));
    transfer_if(cpu, true, (y + 1) & ADDRESS_MASK);
}

/* The AC has the source in its decrement and the target in its address, and both move on. */
OPERATION(TMT)
{
    Word places = logical_ac(cpu);
    Address count = y & 0377, from = word_decrement(places), to = word_address(places);
    for (Address i = 0; i < count; i++)
        store(cpu, (to + i) & ADDRESS_MASK, fetch(cpu, (from + i) & ADDRESS_MASK));
    load_logical_ac(cpu, word_make(0, from + count, 0, to + count));
    cpu->cycles += 2 * (uint64_t)count;
}

ALWAYS_INLINE unsigned character_position(const Processor *cpu)
{
    return cpu->current->decrement & 7;
}

ALWAYS_INLINE Word fetch_character(const Processor *cpu, Address y)
{
    return fetch(cpu, y) >> bcd_shift(character_position(cpu)) & 077;
}

OPERATION(PCS)
{
    if (character_position(cpu) < CHARACTERS_PER_WORD)
        cpu->ac.magnitude = (cpu->ac.magnitude & ~(Word)077) | fetch_character(cpu, y);
}

/* With a sign for its position, this is MSM or MSP. */
OPERATION(SAC)
{
    unsigned position = character_position(cpu), shift = bcd_shift(position);
    if (position < CHARACTERS_PER_WORD)
        store_under_mask(cpu, y, cpu->ac.magnitude << shift, (Word)077 << shift);
    else
        store_under_mask(cpu, y, position == POSITION_MINUS ? SIGN_BIT : 0, SIGN_BIT);
}

/* With a sign for its position, this is MIT or PLT. */
OPERATION(CCS)
{
    unsigned position = character_position(cpu);
    if (position < CHARACTERS_PER_WORD)
        skip_by_order(cpu, (int64_t)(cpu->ac.magnitude & 077), (int64_t)fetch_character(cpu, y));
    else
        skip_if(cpu, word_is_negative(fetch(cpu, y)) == (position == POSITION_MINUS));
}

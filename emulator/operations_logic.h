/* Bitwise operations, shifts, table look-up and the sense indicators. */
#pragma once

#include "emulator/operations_arithmetic.h"

/* clang-format off */
OPERATION(ANA) { load_logical_ac(cpu, logical_ac(cpu) & fetch(cpu, y)); }
OPERATION(ERA) { load_logical_ac(cpu, logical_ac(cpu) ^ fetch(cpu, y)); }
OPERATION(ORA) { cpu->ac.magnitude |= fetch(cpu, y); }
OPERATION(ANS) { store(cpu, y, fetch(cpu, y) & logical_ac(cpu)); }
OPERATION(ORS) { store(cpu, y, fetch(cpu, y) | logical_ac(cpu)); }
OPERATION(COM) { cpu->ac.magnitude ^= ACCUMULATOR_MASK; }
/* clang-format on */

enum { WORD_BITS = 36 };

/* Shifts go by the last eight bits of the address. Nothing survives one of 73 places or more. */
ALWAYS_INLINE unsigned shift_count(Address y)
{
    return MINIMUM(y & 0377, 127);
}

/* Shifts a number whose last `width` bits lie to the right of P. A one that passes into P turns the
 * overflow indicator on. */
ALWAYS_INLINE Wide shift_left(Processor *cpu, Wide number, unsigned width, Address y)
{
    unsigned count = shift_count(y);
    Wide below_p = number & (((Wide)1 << width) - 1);
    if (below_p >> (count < width ? width - count : 0))
        cpu->machine->ac_overflow |= count > 0;
    return number << count;
}

ALWAYS_INLINE Wide long_logical(const Processor *cpu)
{
    return (Wide)cpu->ac.magnitude << WORD_BITS | cpu->mq;
}

ALWAYS_INLINE void set_long_logical(Processor *cpu, Wide number)
{
    cpu->ac.magnitude = (Word)(number >> WORD_BITS) & ACCUMULATOR_MASK;
    cpu->mq = (Word)number & WORD_MASK;
}

ALWAYS_INLINE void rotate_mq(Processor *cpu, unsigned count)
{
    cpu->mq = (cpu->mq << count | cpu->mq >> (WORD_BITS - count)) & WORD_MASK;
}

OPERATION(ALS)
{
    cpu->ac.magnitude =
        (Word)shift_left(cpu, cpu->ac.magnitude, MAGNITUDE_BITS, y) & ACCUMULATOR_MASK;
}

OPERATION(LLS)
{
    set_long(cpu, shift_left(cpu, long_magnitude(cpu), 2 * MAGNITUDE_BITS, y), cpu->mq & SIGN_BIT);
}

OPERATION(LGL)
{
    set_long_logical(cpu, shift_left(cpu, long_logical(cpu), MAGNITUDE_BITS + WORD_BITS, y));
}

/* clang-format off */
OPERATION(ARS) { cpu->ac.magnitude >>= MINIMUM(shift_count(y), 63); }
OPERATION(LRS) { set_long(cpu, long_magnitude(cpu) >> shift_count(y), cpu->ac.sign); }
OPERATION(LGR) { set_long_logical(cpu, long_logical(cpu) >> shift_count(y)); }
OPERATION(RQL) { rotate_mq(cpu, (y & 0377) % WORD_BITS); }
/* clang-format on */

/* The convert instructions look each character up in a table. The word found gives a result, and in
 * its address the table for the next character. */
enum { FIRST_CHARACTER_SHIFT = 30 };

ALWAYS_INLINE unsigned convert_count(const Processor *cpu)
{
    return cpu->current->decrement & 0377;
}

ALWAYS_INLINE Word look_up(const Processor *cpu, Address *table, Word character)
{
    Word entry = fetch(cpu, (*table + character) & cpu->machine->address_mask);
    *table = word_address(entry);
    return entry;
}

ALWAYS_INLINE void finish_convert(Processor *cpu, unsigned tag, Address table)
{
    if (tag & 1)
        machine_set_index(cpu->machine, 1, table);
}

OPERATION(CVR)
{
    for (unsigned count = convert_count(cpu); count > 0; count--) {
        Word entry = look_up(cpu, &y, cpu->ac.magnitude & 077);
        cpu->ac.magnitude = cpu->ac.magnitude >> 6 | (entry & (Word)077 << FIRST_CHARACTER_SHIFT);
    }
    finish_convert(cpu, cpu->current->tag, y);
}

OPERATION(CRQ)
{
    for (unsigned count = convert_count(cpu); count > 0; count--) {
        Word entry = look_up(cpu, &y, cpu->mq >> FIRST_CHARACTER_SHIFT);
        cpu->mq = (cpu->mq << 6 & WORD_MASK) | entry >> FIRST_CHARACTER_SHIFT;
    }
    finish_convert(cpu, cpu->current->tag, y);
}

OPERATION(CAQ)
{
    for (unsigned count = convert_count(cpu); count > 0; count--) {
        Word entry = look_up(cpu, &y, cpu->mq >> FIRST_CHARACTER_SHIFT);
        cpu->ac.magnitude = (cpu->ac.magnitude + entry) & ACCUMULATOR_MASK;
        rotate_mq(cpu, 6);
    }
    finish_convert(cpu, cpu->current->tag, y);
}

ALWAYS_INLINE Word right_mask(const Processor *cpu)
{
    return (Word)cpu->current->tag << TAG_SHIFT | cpu->current->address;
}

ALWAYS_INLINE Word left_mask(const Processor *cpu)
{
    return right_mask(cpu) << DECREMENT_SHIFT;
}

ALWAYS_INLINE bool are_on(const Processor *cpu, Word mask)
{
    return (cpu->machine->indicators & mask) == mask;
}

ALWAYS_INLINE bool are_off(const Processor *cpu, Word mask)
{
    return (cpu->machine->indicators & mask) == 0;
}

/* clang-format off */
OPERATION(LDI) { cpu->machine->indicators = fetch(cpu, y); }
OPERATION(PAI) { cpu->machine->indicators = logical_ac(cpu); }
OPERATION(STI) { store(cpu, y, cpu->machine->indicators); }
OPERATION(PIA) { load_logical_ac(cpu, cpu->machine->indicators); }

OPERATION(OSI) { cpu->machine->indicators |= fetch(cpu, y); }
OPERATION(OAI) { cpu->machine->indicators |= logical_ac(cpu); }
OPERATION(SIR) { cpu->machine->indicators |= right_mask(cpu); }
OPERATION(SIL) { cpu->machine->indicators |= left_mask(cpu); }

OPERATION(RIS) { cpu->machine->indicators &= ~fetch(cpu, y); }
OPERATION(RIA) { cpu->machine->indicators &= ~logical_ac(cpu); }
OPERATION(RIR) { cpu->machine->indicators &= ~right_mask(cpu); }
OPERATION(RIL) { cpu->machine->indicators &= ~left_mask(cpu); }

OPERATION(IIS) { cpu->machine->indicators ^= fetch(cpu, y); }
OPERATION(IIA) { cpu->machine->indicators ^= logical_ac(cpu); }
OPERATION(IIR) { cpu->machine->indicators ^= right_mask(cpu); }
OPERATION(IIL) { cpu->machine->indicators ^= left_mask(cpu); }

OPERATION(ONT) { skip_if(cpu, are_on(cpu, fetch(cpu, y))); }
OPERATION(RNT) { skip_if(cpu, are_on(cpu, right_mask(cpu))); }
OPERATION(LNT) { skip_if(cpu, are_on(cpu, left_mask(cpu))); }
OPERATION(TIO) { transfer_if(cpu, are_on(cpu, logical_ac(cpu)), y); }

OPERATION(OFT) { skip_if(cpu, are_off(cpu, fetch(cpu, y))); }
OPERATION(RFT) { skip_if(cpu, are_off(cpu, right_mask(cpu))); }
OPERATION(LFT) { skip_if(cpu, are_off(cpu, left_mask(cpu))); }
OPERATION(TIF) { transfer_if(cpu, are_off(cpu, logical_ac(cpu)), y); }
/* clang-format on */

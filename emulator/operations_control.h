/* Transfers, skips, halts, the trapping modes and the console. */
#pragma once

#include "emulator/processor.h"

/* Puts numbers in their algebraic order, with minus zero below plus zero. */
ALWAYS_INLINE int64_t rank(Accumulator number)
{
    return number.sign ? ~(int64_t)number.magnitude : (int64_t)number.magnitude;
}

ALWAYS_INLINE void skip_by_order(Processor *cpu, int64_t ac, int64_t operand)
{
    skip_if(cpu, ac <= operand);
    skip_if(cpu, ac < operand);
}

/* clang-format off */
OPERATION(NOP) {}
OPERATION(HTR) { stop(cpu, STOP_HALT, y); }
OPERATION(HPR) { stop(cpu, STOP_HALT, instruction_counter(cpu)); }

OPERATION(TRA) { transfer_if(cpu, true, y); }
OPERATION(TTR) { jump_in_time(cpu, y); }
OPERATION(TZE) { transfer_if(cpu, cpu->ac.magnitude == 0, y); }
OPERATION(TNZ) { transfer_if(cpu, cpu->ac.magnitude != 0, y); }
OPERATION(TPL) { transfer_if(cpu, cpu->ac.sign == 0, y); }
OPERATION(TMI) { transfer_if(cpu, cpu->ac.sign != 0, y); }
OPERATION(TQP) { transfer_if(cpu, !word_is_negative(cpu->mq), y); }
OPERATION(TLQ) { transfer_if(cpu, rank(accumulator_from_word(cpu->mq)) < rank(cpu->ac), y); }
OPERATION(TOV) { transfer_if(cpu, test_and_reset(&cpu->machine->ac_overflow), y); }
OPERATION(TNO) { transfer_if(cpu, !test_and_reset(&cpu->machine->ac_overflow), y); }

OPERATION(CAS) { skip_by_order(cpu, rank(cpu->ac), rank(accumulator_from_word(fetch(cpu, y)))); }
OPERATION(LAS) { skip_by_order(cpu, (int64_t)cpu->ac.magnitude, (int64_t)fetch(cpu, y)); }
OPERATION(ZET) { skip_if(cpu, word_magnitude(fetch(cpu, y)) == 0); }
OPERATION(NZT) { skip_if(cpu, word_magnitude(fetch(cpu, y)) != 0); }
OPERATION(LBT) { skip_if(cpu, cpu->ac.magnitude & 1); }
OPERATION(PBT) { skip_if(cpu, cpu->ac.magnitude & P_BIT); }
OPERATION(DCT) { skip_if(cpu, !test_and_reset(&cpu->machine->divide_check)); }

OPERATION(SLN) { cpu->machine->sense_lights[y & 7] = true; }
OPERATION(SLT) { skip_if(cpu, test_and_reset(&cpu->machine->sense_lights[y & 7])); }
OPERATION(SWT) { skip_if(cpu, cpu->machine->sense_switches[y & 7]); }
/* clang-format on */

OPERATION(SLF)
{
    for (int light = 1; light <= SENSE_LIGHTS; light++)
        cpu->machine->sense_lights[light] = false;
}

/* In the floating trap mode TQO does nothing at all. */
OPERATION(TQO)
{
    if (!cpu->machine->floating_trap_mode)
        transfer_if(cpu, test_and_reset(&cpu->machine->mq_overflow), y);
}

OPERATION(STR)
{
    store_address(cpu, 0, instruction_counter(cpu));
    jump_in_time(cpu, STR_TRAP_LOCATION);
}

OPERATION(ETM)
{
    cpu->machine->transfer_trap_mode = true;
    renew_attention(cpu->machine);
}

OPERATION(LTM)
{
    cpu->machine->transfer_trap_mode = false;
    renew_attention(cpu->machine);
}

/* clang-format off */
OPERATION(ESTM) { cpu->machine->select_trap_mode = true; }
OPERATION(ECTM) { cpu->machine->copy_trap_mode = true; }
OPERATION(LSNM) { machine_set_nullification(cpu->machine, false); }
/* clang-format on */

OPERATION(ESNT)
{
    machine_set_nullification(cpu->machine, true);
    transfer_if(cpu, true, y & cpu->machine->address_mask);
}

/* The interpreter goes on with `current`, and leaves the instruction counter as it is. */
OPERATION(XEC)
{
    cpu->current = &cpu->machine->decoded[y];
    if (UNLIKELY(cpu->cycles >= cpu->machine->deadline)) {
        stop(cpu, STOP_DEADLINE, own_location(cpu));
        cpu->current = cpu->next;
    }
}

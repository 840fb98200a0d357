/* Fixed-point and floating-point arithmetic. The floating-point rules are in common/floating.h. */
#pragma once

#include "emulator/operations_storage.h"

enum { MAGNITUDE_BITS = 35 };

/* A carry into P turns the overflow indicator on. */
ALWAYS_INLINE void add_to_magnitude(Processor *cpu, Word magnitude)
{
    Word sum = cpu->ac.magnitude + magnitude;
    if (UNLIKELY((sum ^ cpu->ac.magnitude) & P_BIT))
        cpu->machine->ac_overflow = true;
    cpu->ac.magnitude = sum & ACCUMULATOR_MASK;
}

/* A result of zero keeps the sign of the AC. */
ALWAYS_INLINE void add(Processor *cpu, Word operand)
{
    Word magnitude = word_magnitude(operand);
    if ((operand & SIGN_BIT) == cpu->ac.sign) {
        add_to_magnitude(cpu, magnitude);
        return;
    }
    int64_t difference = (int64_t)(cpu->ac.magnitude - magnitude);
    cpu->ac.sign ^= difference < 0 ? SIGN_BIT : 0;
    cpu->ac.magnitude = (Word)__builtin_llabs(difference);
}

/* clang-format off */
OPERATION(ADD) { add(cpu, fetch(cpu, y)); }
OPERATION(SUB) { add(cpu, fetch(cpu, y) ^ SIGN_BIT); }
OPERATION(ADM) { add(cpu, word_magnitude(fetch(cpu, y))); }
OPERATION(SBM) { add(cpu, fetch(cpu, y) | SIGN_BIT); }
OPERATION(RND) { add_to_magnitude(cpu, cpu->mq >> (MAGNITUDE_BITS - 1) & 1); }
OPERATION(CLM) { cpu->ac.magnitude = 0; }
OPERATION(CHS) { cpu->ac.sign ^= SIGN_BIT; }
OPERATION(SSP) { cpu->ac.sign = 0; }
OPERATION(SSM) { cpu->ac.sign = SIGN_BIT; }
/* clang-format on */

OPERATION(ACL)
{
    cpu->ac.magnitude =
        (cpu->ac.magnitude & Q_BIT) | word_add_logical(logical_ac(cpu), fetch(cpu, y));
}

/* The AC and MQ 1-35 as one number, as multiplication, division and the long shifts see them. */
ALWAYS_INLINE Wide long_magnitude(const Processor *cpu)
{
    return (Wide)cpu->ac.magnitude << MAGNITUDE_BITS | word_magnitude(cpu->mq);
}

ALWAYS_INLINE void set_long(Processor *cpu, Wide magnitude, Word sign)
{
    cpu->ac = (Accumulator){(Word)(magnitude >> MAGNITUDE_BITS) & ACCUMULATOR_MASK, sign};
    cpu->mq = sign | word_magnitude((Word)magnitude);
}

OPERATION(MPY)
{
    Word operand = fetch(cpu, y);
    set_long(cpu, (Wide)word_magnitude(cpu->mq) * word_magnitude(operand),
             (cpu->mq ^ operand) & SIGN_BIT);
}

OPERATION(MPR)
{
    execute_MPY(cpu, y);
    execute_RND(cpu, y);
}

ALWAYS_INLINE unsigned step_count(const Processor *cpu)
{
    return cpu->current->decrement & 077;
}

/* Each step adds the multiplicand if the MQ ends in a one, and shifts right. */
OPERATION(VLM)
{
    Word operand = fetch(cpu, y);
    if (step_count(cpu) == 0)
        return;
    Wide product = word_magnitude(operand) ? word_magnitude(cpu->mq) : 0;
    for (unsigned steps = step_count(cpu); steps > 0; steps--)
        product =
            (product + (product & 1) * ((Wide)word_magnitude(operand) << MAGNITUDE_BITS)) >> 1;
    set_long(cpu, product, (cpu->mq ^ operand) & SIGN_BIT);
}

typedef enum { PROCEED, HALT } OnDivideCheck;

ALWAYS_INLINE void signal_divide_check(Processor *cpu, OnDivideCheck action)
{
    cpu->machine->divide_check = true;
    if (action == HALT)
        stop(cpu, STOP_DIVIDE_CHECK, instruction_counter(cpu));
}

/* Each step shifts left and, if it can, subtracts the divisor and sets the MQ's last bit. */
ALWAYS_INLINE void divide(Processor *cpu, Word operand, unsigned steps, OnDivideCheck action)
{
    Word divisor = word_magnitude(operand);
    Word remainder = cpu->ac.magnitude, quotient = word_magnitude(cpu->mq);
    if (steps == 0)
        return;
    if (remainder >= divisor) {
        signal_divide_check(cpu, action);
        return;
    }
    if (steps == MAGNITUDE_BITS && remainder == 0) {
        remainder = quotient % divisor;
        quotient /= divisor;
    } else {
        for (; steps > 0; steps--) {
            remainder = remainder << 1 | quotient >> (MAGNITUDE_BITS - 1);
            bool fits = remainder >= divisor;
            remainder -= fits ? divisor : 0;
            quotient = word_magnitude(quotient << 1 | fits);
        }
    }
    cpu->ac.magnitude = remainder;
    cpu->mq = ((cpu->ac.sign ^ operand) & SIGN_BIT) | quotient;
}

/* clang-format off */
OPERATION(DVH) { divide(cpu, fetch(cpu, y), MAGNITUDE_BITS, HALT); }
OPERATION(DVP) { divide(cpu, fetch(cpu, y), MAGNITUDE_BITS, PROCEED); }
OPERATION(VDH) { divide(cpu, fetch(cpu, y), step_count(cpu), HALT); }
OPERATION(VDP) { divide(cpu, fetch(cpu, y), step_count(cpu), PROCEED); }
/* clang-format on */

/* Outside the floating trap mode a spill only turns on the overflow indicators, as on the 704. */
ALWAYS_INLINE void signal_spill(Processor *cpu, unsigned spill)
{
    Machine *machine = cpu->machine;
    if (machine->floating_trap_mode) {
        store_address(cpu, 0, instruction_counter(cpu));
        store_decrement(cpu, 0, spill);
        jump_in_time(cpu, FLOATING_TRAP_LOCATION);
    } else {
        machine->ac_overflow |= (spill & SPILL_AC) != 0;
        machine->mq_overflow |= (spill & SPILL_MQ) != 0;
    }
}

ALWAYS_INLINE void deliver_quotient(Processor *cpu, FloatResult result, OnDivideCheck action)
{
    cpu->ac = result.ac;
    cpu->mq = result.mq;
    if (UNLIKELY(result.exceptions == DIVIDE_CHECK))
        signal_divide_check(cpu, action);
    else if (UNLIKELY(result.exceptions))
        signal_spill(cpu, result.exceptions);
}

ALWAYS_INLINE void deliver(Processor *cpu, FloatResult result)
{
    deliver_quotient(cpu, result, PROCEED);
}

/* clang-format off */
OPERATION(FAD) { deliver(cpu, float_add(cpu->ac, fetch(cpu, y), NORMALIZED)); }
OPERATION(FSB) { deliver(cpu, float_add(cpu->ac, fetch(cpu, y) ^ SIGN_BIT, NORMALIZED)); }
OPERATION(FAM) { deliver(cpu, float_add(cpu->ac, word_magnitude(fetch(cpu, y)), NORMALIZED)); }
OPERATION(FSM) { deliver(cpu, float_add(cpu->ac, fetch(cpu, y) | SIGN_BIT, NORMALIZED)); }
OPERATION(UFA) { deliver(cpu, float_add(cpu->ac, fetch(cpu, y), UNNORMALIZED)); }
OPERATION(UFS) { deliver(cpu, float_add(cpu->ac, fetch(cpu, y) ^ SIGN_BIT, UNNORMALIZED)); }
OPERATION(UAM) { deliver(cpu, float_add(cpu->ac, word_magnitude(fetch(cpu, y)), UNNORMALIZED)); }
OPERATION(USM) { deliver(cpu, float_add(cpu->ac, fetch(cpu, y) | SIGN_BIT, UNNORMALIZED)); }
OPERATION(FMP) { deliver(cpu, float_multiply(cpu->mq, fetch(cpu, y), NORMALIZED)); }
OPERATION(UFM) { deliver(cpu, float_multiply(cpu->mq, fetch(cpu, y), UNNORMALIZED)); }
OPERATION(FDH) { deliver_quotient(cpu, float_divide(cpu->ac, fetch(cpu, y)), HALT); }
OPERATION(FDP) { deliver_quotient(cpu, float_divide(cpu->ac, fetch(cpu, y)), PROCEED); }
OPERATION(FRN) { deliver(cpu, float_round(cpu->ac, cpu->mq)); }
OPERATION(LFTM) { cpu->machine->floating_trap_mode = false; }
/* clang-format on */

OPERATION(EFTM)
{
    cpu->machine->floating_trap_mode = true;
    cpu->machine->mq_overflow = false;
}

/* The 7094 reads an even word and the odd one after it in one cycle. An odd address traps. */
ALWAYS_INLINE bool traps_on_odd_address(Processor *cpu, Address y)
{
    bool traps = y % 2 != 0 && cpu->machine->floating_trap_mode;
    if (UNLIKELY(traps))
        signal_spill(cpu, SPILL_ODD_ADDRESS);
    return traps;
}

ALWAYS_INLINE WordPair fetch_pair(const Processor *cpu, Address y)
{
    return (WordPair){fetch(cpu, y), fetch(cpu, y | 1)};
}

OPERATION(DLD)
{
    execute_CLA(cpu, y);
    execute_LDQ(cpu, y | 1);
    traps_on_odd_address(cpu, y);
}

ALWAYS_INLINE void add_double(Processor *cpu, Address y, Word high, Normalization mode)
{
    WordPair operand = {high, fetch_pair(cpu, y).low};
    if (!traps_on_odd_address(cpu, y))
        deliver(cpu, double_add(cpu->ac, cpu->mq, operand, mode, &cpu->machine->indicators));
}

ALWAYS_INLINE void multiply_double(Processor *cpu, Address y, Normalization mode)
{
    if (!traps_on_odd_address(cpu, y))
        deliver(cpu, double_multiply(cpu->ac, cpu->mq, fetch_pair(cpu, y), mode,
                                     &cpu->machine->indicators));
}

ALWAYS_INLINE void divide_double(Processor *cpu, Address y, OnDivideCheck action)
{
    if (!traps_on_odd_address(cpu, y))
        deliver_quotient(
            cpu, double_divide(cpu->ac, cpu->mq, fetch_pair(cpu, y), &cpu->machine->indicators),
            action);
}

/* clang-format off */
OPERATION(DFAD) { add_double(cpu, y, fetch(cpu, y), NORMALIZED); }
OPERATION(DFSB) { add_double(cpu, y, fetch(cpu, y) ^ SIGN_BIT, NORMALIZED); }
OPERATION(DFAM) { add_double(cpu, y, word_magnitude(fetch(cpu, y)), NORMALIZED); }
OPERATION(DFSM) { add_double(cpu, y, fetch(cpu, y) | SIGN_BIT, NORMALIZED); }
OPERATION(DUFA) { add_double(cpu, y, fetch(cpu, y), UNNORMALIZED); }
OPERATION(DUFS) { add_double(cpu, y, fetch(cpu, y) ^ SIGN_BIT, UNNORMALIZED); }
OPERATION(DUAM) { add_double(cpu, y, word_magnitude(fetch(cpu, y)), UNNORMALIZED); }
OPERATION(DUSM) { add_double(cpu, y, fetch(cpu, y) | SIGN_BIT, UNNORMALIZED); }
OPERATION(DFMP) { multiply_double(cpu, y, NORMALIZED); }
OPERATION(DUFM) { multiply_double(cpu, y, UNNORMALIZED); }
OPERATION(DFDH) { divide_double(cpu, y, HALT); }
OPERATION(DFDP) { divide_double(cpu, y, PROCEED); }
/* clang-format on */

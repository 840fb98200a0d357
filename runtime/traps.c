/* The floating-point trap. As under IBM's library the program goes on, with the greatest number in
 * a register that overflowed and zero in one that underflowed. The 7040's library allows only
 * so many of each. */
#include "runtime/state.h"

enum { TRAP_LIMIT = 10 };

static void count_trap(Runtime *runtime, bool is_overflow)
{
    unsigned *count = is_overflow ? &runtime->overflow_count : &runtime->underflow_count;
    runtime->has_overflowed = is_overflow;
    runtime->has_underflowed = !is_overflow;
    if (++*count > TRAP_LIMIT)
        fault(runtime,
              "there have been more than %d floating-point %s, which the %s does not allow",
              TRAP_LIMIT, is_overflow ? "overflows" : "underflows",
              model_name(runtime->machine->model));
}

static void mend(Runtime *runtime, FloatResult *result)
{
    unsigned spill = result->exceptions;
    bool is_overflow = spill & SPILL_OVERFLOW;
    if (spill & SPILL_AC)
        result->ac.magnitude = is_overflow ? MAGNITUDE_MASK : 0;
    if (spill & SPILL_MQ)
        result->mq = (result->mq & SIGN_BIT) | (is_overflow ? MAGNITUDE_MASK : 0);
    runtime->has_overflowed |= is_overflow;

    /* The other register holds only a remainder or a low part, whose loss is not worth a word. */
    if (spill & (spill & SPILL_IN_DIVISION ? SPILL_MQ : SPILL_AC))
        warn(runtime, NOWHERE, "floating-point %s",
             is_overflow ? "overflow; the result is taken to be 1.7E38"
                         : "underflow; the result is taken to be zero");
    if (model_is_7040(runtime->machine->model))
        count_trap(runtime, is_overflow);
}

void serve_floating_trap(Runtime *runtime)
{
    Machine *machine = runtime->machine;
    FloatResult result = {machine->ac, machine->mq, word_decrement(machine->core[0])};
    if (result.exceptions & SPILL_ODD_ADDRESS) {
        fault(runtime,
              "a double-precision value lies at an odd address, which code for the %s "
              "cannot use",
              model_name(machine->model));
        return;
    }
    mend(runtime, &result);
    machine->ac = result.ac;
    machine->mq = result.mq;
    machine->instruction_counter = word_address(machine->core[0]);
}

WordPair settle_result(Runtime *runtime, FloatResult result)
{
    if (result.exceptions == DIVIDE_CHECK)
        runtime->machine->divide_check = true;
    else if (result.exceptions)
        mend(runtime, &result);
    return float_result_pair(result);
}

/* What the operations share. Each operation is a small function, defined with OPERATION in one of
 * the operations_*.h files, and all are compiled in line into the interpreter's loop. A Processor
 * is a local variable of that loop, so its members live in host registers: never let its address
 * reach a function that is not ALWAYS_INLINE. */
#pragma once

#include "emulator/machine.h"

typedef struct {
    Machine *machine;
    const Decoded *current;
    const Decoded *next; /* the instruction counter */
    Accumulator ac;
    Word mq;
    uint64_t instructions, cycles;
} Processor;

/* An operation's number is also that of its handler, and OP_NONE's decodes the word. These are the
 * others. */
enum {
    HANDLER_STEP = OPERATION_COUNT, /* TXI *+1 */
    HANDLER_RESOLVE,                /* any address that is more than an address less an index */
    HANDLER_INPUT_OUTPUT,
    HANDLER_CHANNEL_TEST, /* has its operation in place of a decrement */
    HANDLER_ILLEGAL,
    HANDLER_WRAP,
    HANDLER_STOP,
    FIRST_INDEXED_HANDLER, /* plus the operation: the same, with a tag */
    HANDLER_COUNT = FIRST_INDEXED_HANDLER + OPERATION_COUNT
};

/* `y` is the address, indexed if the instruction's form says so. */
#define OPERATION(mnemonic)                                                                        \
    ALWAYS_INLINE void execute_##mnemonic(Processor *cpu __attribute__((unused)),                  \
                                          Address y __attribute__((unused)))

ALWAYS_INLINE Word fetch(const Processor *cpu, Address y)
{
    return cpu->machine->core[y];
}

ALWAYS_INLINE void store(Processor *cpu, Address y, Word word)
{
    machine_announce_store(cpu->machine, y, FIXED_MARKS);
    cpu->machine->core[y] = word;
    cpu->machine->decoded[y].handler = OP_NONE;
}

ALWAYS_INLINE void store_under_mask(Processor *cpu, Address y, Word word, Word mask)
{
    store(cpu, y, (fetch(cpu, y) & ~mask) | (word & mask));
}

/* Programs change the addresses and decrements of their own instructions all the time. These two
 * keep the decoded form in step, so that it need not be decoded again. */
ALWAYS_INLINE void store_address(Processor *cpu, Address y, Address address)
{
    Decoded *decoded = &cpu->machine->decoded[y];
    machine_announce_store(cpu->machine, y, FIXED_ADDRESS);
    cpu->machine->core[y] = word_with_address(fetch(cpu, y), address);
    decoded->address = address;
    if (UNLIKELY(decoded->depends_on_address))
        decoded->handler = OP_NONE;
}

ALWAYS_INLINE void store_decrement(Processor *cpu, Address y, Address decrement)
{
    Decoded *decoded = &cpu->machine->decoded[y];
    machine_announce_store(cpu->machine, y, FIXED_DECREMENT);
    cpu->machine->core[y] = word_with_decrement(fetch(cpu, y), decrement);
    decoded->decrement = decrement;
    bool is_patched = operation_has_decrement(decoded->handler) || decoded->handler == HANDLER_STEP;
    if (!is_patched || UNLIKELY(cpu->machine->address_mask != ADDRESS_MASK))
        decoded->handler = OP_NONE;
}

/* Bits P and 1-35 of the AC, which the logical instructions take for a word. */
ALWAYS_INLINE Word logical_ac(const Processor *cpu)
{
    return cpu->ac.magnitude & WORD_MASK;
}

ALWAYS_INLINE void load_logical_ac(Processor *cpu, Word word)
{
    cpu->ac = (Accumulator){.magnitude = word};
}

ALWAYS_INLINE Address instruction_counter(const Processor *cpu)
{
    return (Address)(cpu->next - cpu->machine->decoded) & ADDRESS_MASK;
}

/* For an instruction under XEC this is the XEC's location, as on the machine. */
ALWAYS_INLINE Address own_location(const Processor *cpu)
{
    return (instruction_counter(cpu) - 1) & ADDRESS_MASK;
}

ALWAYS_INLINE void jump(Processor *cpu, Address target)
{
    cpu->next = &cpu->machine->decoded[target];
}

ALWAYS_INLINE void skip_if(Processor *cpu, bool condition)
{
    if (condition)
        cpu->next++;
}

ALWAYS_INLINE void stop_at(Processor *cpu, StopReason reason, Address location, Address restart)
{
    cpu->machine->stop = (Stop){reason, location, fetch(cpu, location)};
    cpu->machine->instruction_counter = restart;
    jump(cpu, STOP_SLOT);
}

ALWAYS_INLINE void stop(Processor *cpu, StopReason reason, Address restart)
{
    stop_at(cpu, reason, own_location(cpu), restart);
}

ALWAYS_INLINE void remember_jump(Machine *machine, Jump jump)
{
    if (machine->last_jump.from != jump.from || machine->last_jump.to != jump.to)
        machine->history[machine->history_count++ % HISTORY_SIZE] = machine->last_jump = jump;
}

/* Every loop passes through here, so this is the only place that has to watch the time. */
ALWAYS_INLINE void jump_in_time(Processor *cpu, Address target)
{
    Machine *machine = cpu->machine;
    if (machine->keeps_history)
        remember_jump(machine, (Jump){own_location(cpu), target});
    bool is_hot = machine->hot_threshold && machine_warm(machine, target, machine->hot_threshold);
    if (UNLIKELY(cpu->cycles >= machine->pause || is_hot))
        stop(cpu, STOP_DEADLINE, target);
    else
        jump(cpu, target);
}

/* In the transfer trapping mode every transfer instruction notes its location in word 0, and one
 * that is taken goes to location 1. */
ALWAYS_INLINE void transfer_if(Processor *cpu, bool condition, Address target)
{
    if (UNLIKELY(cpu->cycles >= cpu->machine->attention)) {
        bool is_trapped = cpu->machine->transfer_trap_mode;
        if (is_trapped)
            store_address(cpu, 0, own_location(cpu));
        if (condition)
            jump_in_time(cpu, is_trapped ? TRANSFER_TRAP_LOCATION : target);
    } else if (condition) {
        jump(cpu, target);
    }
}

ALWAYS_INLINE void renew_attention(Machine *machine)
{
    bool sees_all = machine->transfer_trap_mode || machine->keeps_history || machine->hot_threshold;
    machine->attention = sees_all ? 0 : machine->pause;
}

/* The scheduler shares simulated time between the processor and the channels. It lets the
 * interpreter run as far as the next event, brings the channels up to that moment, and takes any
 * trap that they have asked for. Where the processor would only wait, the clock is moved on
 * instead.
 *
 * The interpreter pauses only at a transfer or at an instruction for a channel, so that is where a
 * trap comes, unless it was waiting for the program to allow it. */
#include "emulator/device.h"
#include "emulator/translator/translator.h"

enum {
    TIMER_CELL = 5,
    TIMER_TRAP_CELL = 6,
    CHANNEL_A_TRAP_CELL = 012, /* and two more for each channel after it */
    TICK_TIME = 1000000 / 60,
    FIRST_SLICE = 64, /* cycles before the first look for an idle loop */
    LONGEST_IDLE_LOOP = 12,
};

/* A trap puts these in the decrement of its cell. */
enum { CAUSE_COMMAND = 1, CAUSE_REDUNDANCY = 2, CAUSE_END_OF_FILE = 4 };

#define EACH_BUSY_CHANNEL(machine, channel)                                                        \
    for (unsigned left = (machine)->io.busy_channels;                                              \
         left && (channel = &(machine)->io.channels[__builtin_ctz(left)]); left &= left - 1)

/* Events */

void machine_install_timer(Machine *machine)
{
    machine->io.timer_due = cycles_from_now(machine, TICK_TIME);
}

static void catch_up(Machine *machine)
{
    InputOutput *io = &machine->io;
    Channel *channel;
    EACH_BUSY_CHANNEL(machine, channel)
    channel_catch_up(machine, channel);
    while (io->timer_due && io->timer_due <= machine->cycles) {
        Word count = word_magnitude(machine->core[TIMER_CELL] + 1);
        machine_store(machine, TIMER_CELL, count);
        io->wants_timer_trap |= count == 0;
        io->timer_due += cycles_from_now(machine, TICK_TIME) - machine->cycles;
    }
}

static uint64_t next_event(Machine *machine)
{
    uint64_t next = machine->io.timer_due ? machine->io.timer_due : NEVER;
    const Channel *channel;
    EACH_BUSY_CHANNEL(machine, channel)
    {
        uint64_t event = channel_next_event(machine, channel);
        next = MINIMUM(next, event);
    }
    return next;
}

static void wait_until(Machine *machine, uint64_t cycle)
{
    uint64_t end = MINIMUM(cycle, machine->deadline);
    machine->cycles = MAXIMUM(machine->cycles, end);
}

/* Traps */

typedef struct {
    Address cell; /* 0 if there is no trap to take */
    unsigned causes;
    Channel *channel;
} Trap;

static Trap waiting_trap(Machine *machine)
{
    InputOutput *io = &machine->io;
    if (!io->enabled_traps || io->traps_are_inhibited)
        return (Trap){0};
    for (unsigned number = 0; number < CHANNEL_COUNT; number++) {
        Channel *channel = &io->channels[number];
        unsigned causes = 0;
        if (io->enabled_traps & COMMAND_TRAP_BIT(number))
            causes = channel->wants_command_trap * CAUSE_COMMAND |
                     channel->end_of_file * CAUSE_END_OF_FILE;
        if (io->enabled_traps & REDUNDANCY_TRAP_BIT(number))
            causes |= channel->redundancy * CAUSE_REDUNDANCY;
        if (causes && channel->phase == PHASE_IDLE)
            return (Trap){CHANNEL_A_TRAP_CELL + 2 * number, causes, channel};
    }
    return (Trap){
        .cell = io->wants_timer_trap && io->enabled_traps & TIMER_TRAP_BIT ? TIMER_TRAP_CELL : 0};
}

/* The word after the cell is executed where it stands. If it is no transfer, the program goes on.
 */
static Stop take_trap(Machine *machine, Trap trap)
{
    if (trap.channel) {
        trap.channel->wants_command_trap &= !(trap.causes & CAUSE_COMMAND);
        trap.channel->redundancy &= !(trap.causes & CAUSE_REDUNDANCY);
        trap.channel->end_of_file &= !(trap.causes & CAUSE_END_OF_FILE);
    } else {
        machine->io.wants_timer_trap = false;
    }
    machine->io.traps_are_inhibited = true;
    machine_store(machine, trap.cell, word_make(0, trap.causes, 0, machine->instruction_counter));
    machine_set_nullification(machine, false);
    return interpret_one(machine, trap.cell + 1);
}

/* Running */

static Stop step(Machine *machine)
{
    Address location = machine->instruction_counter & ADDRESS_MASK;
    machine->instruction_counter = (location + 1) & ADDRESS_MASK;
    return interpret_one(machine, location);
}

/* Whether an instruction changes nothing but the AC and the instruction counter. */
static bool only_looks(Word word)
{
    static const bool looks[OPERATION_COUNT] = {
        [OP_CLA] = true, [OP_CAL] = true, [OP_ZET] = true, [OP_NZT] = true, [OP_CAS] = true,
        [OP_LAS] = true, [OP_TRA] = true, [OP_TTR] = true, [OP_TZE] = true, [OP_TNZ] = true,
        [OP_TPL] = true, [OP_TMI] = true, [OP_TXH] = true, [OP_TXL] = true, [OP_NOP] = true,
        [OP_SWT] = true, [OP_ANA] = true, [OP_SUB] = true,
    };
    Operation operation = instruction_decode(word);
    return looks[operation] || (operation >= OP_TCOA && operation <= OP_TCNH);
}

/* Follows the program for a few instructions. If it comes back to the same state without changing
 * anything, it will go round until the next event, and those turns are only counted. */
static void skip_idle_turns(Machine *machine, uint64_t until)
{
    Address start = machine->instruction_counter;
    Accumulator ac = machine->ac;
    uint64_t cycles = machine->cycles;
    for (unsigned length = 1; length <= LONGEST_IDLE_LOOP; length++) {
        if (!only_looks(machine_fetch(machine, machine->instruction_counter)) ||
            machine->transfer_trap_mode || machine->cycles >= until)
            return;
        step(machine);
        if (machine->io.held.operation != OP_NONE)
            try_held_instruction(machine);
        machine->io.held.operation = OP_NONE;
        if (machine->instruction_counter == start && machine->ac.sign == ac.sign &&
            machine->ac.magnitude == ac.magnitude) {
            uint64_t period = machine->cycles - cycles;
            uint64_t turns =
                until > machine->cycles ? (until - machine->cycles - 1) / period + 1 : 0;
            machine->instructions += turns * length;
            machine->cycles += turns * period;
            return;
        }
    }
}

/* Runs in slices that grow, so that a wait is soon noticed and work is seldom disturbed. */
static Stop run_until_event(Machine *machine)
{
    uint64_t event = next_event(machine);
    uint64_t end = MINIMUM(event, machine->deadline);
    for (uint64_t slice = FIRST_SLICE;; slice *= 4) {
        if (event != NEVER)
            skip_idle_turns(machine, end);
        if (machine->cycles >= end)
            return (Stop){.reason = STOP_DEADLINE};
        machine->pause = event == NEVER ? end : MINIMUM(machine->cycles + slice, end);
        Stop stop = machine->translator ? translator_run(machine) : interpret(machine);
        if (stop.reason != STOP_DEADLINE || machine->io.held.operation != OP_NONE)
            return stop;
    }
}

/* After a fault the instruction stays held, so that START tries it again. */
static void serve_held_instruction(Machine *machine)
{
    uint64_t retry = try_held_instruction(machine);
    if (retry)
        wait_until(machine, retry);
    else if (!machine->io.has_fault)
        machine->io.held.operation = OP_NONE;
}

/* The channels go on when the processor has stopped, and a trap ends a halt. False if the stop is
 * not final: then the trap, or the deadline, comes before the instruction that caused it. */
static bool finish_transfers(Machine *machine, Stop stop)
{
    for (catch_up(machine); !machine->io.has_fault; catch_up(machine)) {
        bool is_trapped = stop.reason == STOP_HALT && waiting_trap(machine).cell;
        if (!is_trapped && !machine->io.busy_channels) {
            printer_pass_on_line(machine);
            return !machine->io.has_fault;
        }
        if (is_trapped || machine->cycles >= machine->deadline) {
            bool goes_on = is_trapped && instruction_decode(stop.word) == OP_HPR;
            machine->instruction_counter = (stop.location + goes_on) & ADDRESS_MASK;
            break;
        }
        wait_until(machine, next_event(machine));
    }
    return false;
}

static Stop run_to_next_decision(Machine *machine)
{
    Trap trap = waiting_trap(machine);
    if (!trap.cell)
        return run_until_event(machine);
    return machine->instructions < machine->io.trap_delay ? step(machine)
                                                          : take_trap(machine, trap);
}

static Stop stop_here(Machine *machine, StopReason reason)
{
    const HeldInstruction *held = &machine->io.held;
    Address location = held->operation != OP_NONE ? held->location : machine->instruction_counter;
    if (reason == STOP_DEVICE)
        printer_pass_on_line(machine);
    machine->io.has_fault = false;
    return machine->stop = (Stop){reason, location, machine_fetch(machine, location)};
}

Stop machine_run(Machine *machine)
{
    InputOutput *io = &machine->io;
    for (;;) {
        catch_up(machine);
        if (io->has_fault)
            return stop_here(machine, STOP_DEVICE);
        if (machine->cycles >= machine->deadline)
            return stop_here(machine, STOP_DEADLINE);
        if (io->held.operation != OP_NONE) {
            serve_held_instruction(machine);
            continue;
        }
        Stop stop = run_to_next_decision(machine);
        if (stop.reason != STOP_DEADLINE && finish_transfers(machine, stop))
            return stop;
    }
}

Stop machine_step(Machine *machine)
{
    Stop stop = step(machine);
    for (; machine->io.held.operation != OP_NONE && !machine->io.has_fault; catch_up(machine))
        serve_held_instruction(machine);
    return machine->io.has_fault ? stop_here(machine, STOP_DEVICE) : stop;
}

/* Making and resetting a machine, and the rules of multiple tag mode.
 *
 * In that mode, which is the 709's and 7090's only one, a tag selects any of registers 1, 2 and 4:
 * reading gives their OR, and writing sets them all. The OR for each tag is kept ready, so that
 * indexing costs the same in both modes. */
#include "emulator/machine.h"

#include <string.h>

static const unsigned multiple_tags[] = {3, 5, 6, 7};

static const struct {
    unsigned cycle_nanoseconds, least_cycles;
} speeds[] = {[MODEL_709] = {12000, 2},
              [MODEL_7090] = {2180, 2},
              [MODEL_7094] = {2000, 1},
              [MODEL_7040] = {8000, 1},
              [MODEL_7044] = {2500, 1}};

Machine *machine_create(Arena *arena, Model model)
{
    Machine *machine = NEW_ARRAY(arena, Machine, 1);
    machine->arena = arena;
    machine->model = model;
    machine->multiple_tag_mode = machine->floating_trap_mode = true;
    machine->address_mask = ADDRESS_MASK;
    machine->deadline = NEVER;
    machine->cycle_nanoseconds = speeds[MODEL_7094].cycle_nanoseconds;
    machine->least_cycles = speeds[MODEL_7094].least_cycles;
    return machine;
}

void machine_use_own_speed(Machine *machine)
{
    machine->cycle_nanoseconds = speeds[machine->model].cycle_nanoseconds;
    machine->least_cycles = speeds[machine->model].least_cycles;
}

void machine_press_reset(Machine *machine)
{
    machine->ac = (Accumulator){0};
    machine->mq = machine->instruction_counter = 0;
    machine->ac_overflow = machine->mq_overflow = machine->divide_check = false;
    machine->transfer_trap_mode = machine->select_trap_mode = machine->copy_trap_mode = false;
    machine->floating_trap_mode = true;
    machine_set_nullification(machine, false);
    machine_set_multiple_tag_mode(machine, true);
    memset(machine->index, 0, sizeof machine->index);
    memset(machine->hidden_index, 0, sizeof machine->hidden_index);
    memset(machine->sense_lights, 0, sizeof machine->sense_lights);

    InputOutput *io = &machine->io;
    for (Channel *channel = io->channels; channel < io->channels + CHANNEL_COUNT; channel++)
        *channel = (Channel){.written = channel->written};
    io->busy_channels = io->enabled_traps = 0;
    io->held.operation = OP_NONE;
    io->check = io->traps_are_inhibited = io->wants_timer_trap = false;
}

static void combine_registers(Address index[TAG_COUNT])
{
    index[3] = index[1] | index[2];
    index[5] = index[1] | index[4];
    index[6] = index[2] | index[4];
    index[7] = index[3] | index[4];
}

void machine_set_multiple_index(Machine *machine, unsigned tag, Address value)
{
    if (tag == 0)
        return;
    if (!machine->multiple_tag_mode) {
        machine->index[tag] = value;
        return;
    }
    for (unsigned bit = 1; bit < TAG_COUNT; bit <<= 1)
        if (tag & bit)
            machine->index[bit] = value;
    combine_registers(machine->index);
}

static void find_plain_tags(Machine *machine)
{
    for (unsigned tag = 1; tag < TAG_COUNT; tag++)
        machine->is_plain_tag[tag] =
            !machine->multiple_tag_mode && machine->address_mask == ADDRESS_MASK;
}

void machine_set_nullification(Machine *machine, bool is_on)
{
    Address mask = ADDRESS_MASK >> is_on;
    if (mask == machine->address_mask)
        return;
    machine->address_mask = mask;
    for (unsigned tag = 1; tag < TAG_COUNT; tag++)
        machine->index[tag] &= machine->address_mask;
    memset(machine->decoded, 0, CORE_SIZE * sizeof *machine->decoded);
    find_plain_tags(machine);
}

void machine_set_multiple_tag_mode(Machine *machine, bool is_on)
{
    if (is_on == machine->multiple_tag_mode)
        return;
    machine->multiple_tag_mode = is_on;
    find_plain_tags(machine);
    for (size_t i = 0; i < COUNT_OF(multiple_tags); i++) {
        unsigned tag = multiple_tags[i];
        if (is_on)
            machine->hidden_index[tag] = machine->index[tag];
        else
            machine->index[tag] = machine->hidden_index[tag];
    }
    if (is_on)
        combine_registers(machine->index);
}

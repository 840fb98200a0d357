/* Making a machine, and the rules of multiple tag mode.
 *
 * In that mode, which is the 709's and 7090's only one, a tag selects any of registers 1, 2 and 4:
 * reading gives their OR, and writing sets them all. The OR for each tag is kept ready, so that
 * indexing costs the same in both modes. */
#include "emulator/machine.h"

#include <string.h>

static const unsigned multiple_tags[] = {3, 5, 6, 7};

Machine *machine_create(Arena *arena, Model model)
{
    Machine *machine = NEW_ARRAY(arena, Machine, 1);
    machine->model = model;
    machine->multiple_tag_mode = machine->floating_trap_mode = true;
    machine->address_mask = ADDRESS_MASK;
    machine->deadline = UINT64_MAX;
    return machine;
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
    machine->address_mask = ADDRESS_MASK >> is_on;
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

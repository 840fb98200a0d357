/* Fetching a link when a routine in it is called. A link always comes in as it was first loaded,
 * and is left alone if it is in core already. The links of a chain are fetched by CHAIN instead,
 * afresh each time. */
#include "runtime/state.h"

void install_transfer_vector(Runtime *runtime)
{
    Overlays *overlays = runtime->environment->overlays;
    for (size_t i = 0; i < overlays->entries.count; i++)
        machine_store(runtime->machine, overlays->vector + i, STUB_WORD);
}

static void copy_links_into_core(Machine *machine, Link *links, size_t number)
{
    for (Link *link = &links[number]; !link->is_in_core; link = &links[link->parent]) {
        for (Address address = link->origin; address < link->end; address++)
            machine_store(machine, address, link->words[address - link->origin]);
        link->is_in_core = true;
    }
}

bool serve_transfer_vector(Runtime *runtime, Address location)
{
    Overlays *overlays = runtime->environment->overlays;
    if (location - overlays->vector >= overlays->entries.count)
        return false;
    LinkEntry entry = overlays->entries.items[location - overlays->vector];
    Link *links = overlays->links.items;
    if (!links[entry.link].is_in_core) {
        for (size_t i = 0; i < overlays->links.count; i++)
            links[i].is_in_core &= link_leads_to(overlays, i, entry.link);
        copy_links_into_core(runtime->machine, links, entry.link);
    }
    runtime->machine->instruction_counter = entry.address;
    return true;
}

static void enter_link(Runtime *runtime, const void *unused)
{
    (void)unused;
    Machine *machine = runtime->machine;
    Overlays *overlays = runtime->environment->overlays;
    int64_t number = word_to_integer(argument(runtime, 0));
    if (runtime->chain.way_back) {
        fault(runtime, "only the main link can call CHAIN; CHNXIT goes back to it");
        return;
    }
    if (argument_count(runtime) != 1 || number < 1 || number >= (int64_t)overlays->links.count) {
        fault(runtime, "CHAIN takes the number of a dependent link, and there are %zu",
              MAXIMUM(overlays->links.count, 1) - 1);
        return;
    }
    runtime->chain = (ChainCall){machine->instruction_counter, .indicators = machine->indicators};
    for (unsigned tag = 1; tag < TAG_COUNT; tag++)
        runtime->chain.index[tag] = machine->index[tag];
    for (size_t i = 1; i < overlays->links.count; i++)
        overlays->links.items[i].is_in_core = false;
    copy_links_into_core(machine, overlays->links.items, (size_t)number);
    install_call(machine, overlays->links.items[number].start);
    machine->instruction_counter = PROGRAM_CALL;
}

static void leave_link(Runtime *runtime, const void *unused)
{
    (void)unused;
    Machine *machine = runtime->machine;
    if (!runtime->chain.way_back) {
        fault(runtime, "CHNXIT has been called, and no dependent link is in control");
        return;
    }
    for (unsigned tag = 1; tag < TAG_COUNT; tag += machine->multiple_tag_mode ? tag : 1)
        machine_set_index(machine, tag, runtime->chain.index[tag]);
    machine->indicators = runtime->chain.indicators;
    machine->instruction_counter = runtime->chain.way_back;
    runtime->chain.way_back = 0;
}

const LibraryEntry chain_entries[] = {
    {"CHAIN", enter_link, NULL}, {"CHNXIT", leave_link, NULL}, {0}};

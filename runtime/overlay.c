/* Fetching a link when a routine in it is called. A link always comes in as it was first loaded,
 * and is left alone if it is in core already. */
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

/* Overlays: which link each deck and section belongs to, and which calls must fetch a link. */
#include "backend/loader_state.h"

static void include(Loader *loader, const QualifiedName *name, size_t link)
{
    KeptSection *section = find_name(&loader->sections, name->name);
    LoadedDeck *loaded = find_name(&loader->decks, name->name);
    bool is_section = section && section->entry->length > 0 && !section->loaded->deck->is_absolute;
    if (is_section && section->including_link) {
        report_error(loader->diagnostics, name->position, "%s is included in two links",
                     NAME_OF(name->name));
    } else if (is_section) {
        section->including_link = link;
        PUSH(loader->arena, loader->moved, section);
    } else if (loaded) {
        loaded->link = link;
    } else {
        report_error(loader->diagnostics, name->position,
                     "%s is neither a deck nor a section that has a length", NAME_OF(name->name));
    }
}

static void set_links(LoadedDeck *loaded, Address location, Address length, size_t link)
{
    for (Address at = location; at < location + length; at++)
        loaded->links[at] = (uint16_t)link;
}

void obey_includes(Loader *loader)
{
    for (size_t i = 0; i < loader->request->links.count; i++)
        EACH (name, loader->request->links.items[i].included)
            include(loader, name, i + 1);
    EACH (loaded, loader->image->decks)
        set_links(loaded, 0, loaded->deck->length + 1, loaded->link);
    EACH (section, loader->moved)
        set_links((*section)->loaded, (*section)->entry->location, (*section)->entry->length,
                  (*section)->including_link);
    EACH (loaded, loader->image->decks) {
        const Deck *deck = loaded->deck;
        loaded->bindings[ENTRY_OF_ORIGIN].link = loaded->link;
        for (size_t i = FIRST_ENTRY; i < deck->dictionary.count && !deck->is_absolute; i++)
            if (deck->dictionary.items[i].kind != ENTRY_VIRTUAL && !loaded->bindings[i].is_deleted)
                loaded->bindings[i].link = loaded->links[deck->dictionary.items[i].location];
    }
}

/* Two links of which neither leads to the other are never in core together. */
static void report_bad_flow(Loader *loader, const LoadedDeck *loaded, DictionaryEntry entry,
                            size_t link)
{
    (loader->request->allows_bad_flow ? report_warning : report_error)(
        loader->diagnostics, AT_CARD(loaded->deck->card),
        entry.is_called ? "improper call: deck %s of link %zu calls %s, whose link %zu overlays it"
                        : "deck %s of link %zu refers to %s, whose link %zu is not then in core",
        loaded->deck->name, loaded->link, NAME_OF(entry.name), link);
}

void plan_transfer_vector(Loader *loader)
{
    Overlays *overlays = &loader->image->overlays;
    EACH (loaded, loader->image->decks) {
        for (size_t i = FIRST_ENTRY; i < loaded->deck->dictionary.count; i++) {
            DictionaryEntry entry = loaded->deck->dictionary.items[i];
            Binding *kept = loaded->bindings[i].kept;
            if (!kept || link_leads_to(overlays, kept->link, loaded->link))
                continue;
            if (!link_leads_to(overlays, loaded->link, kept->link) &&
                (entry.kind == ENTRY_VIRTUAL || entry.length > 0))
                report_bad_flow(loader, loaded, entry, kept->link);
            if (entry.is_called && !kept->vector_word) {
                PUSH(loader->arena, overlays->entries, {0});
                kept->vector_word = overlays->entries.count;
            }
        }
    }
}

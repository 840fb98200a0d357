/* The loader's plan, and the laying out of core.
 *
 * The decks of a link lie end to end, and a link starts where its parent ends. Link 0 ends with the
 * transfer vector. Blank common is at the top of core. */
#include "backend/loader_state.h"

#include "backend/ir.h"

static bool check_dictionary(Loader *loader, const Deck *deck)
{
    for (size_t i = FIRST_ENTRY; i < deck->dictionary.count; i++) {
        DictionaryEntry entry = deck->dictionary.items[i];
        if (entry.kind != ENTRY_VIRTUAL && !deck->is_absolute &&
            entry.location + entry.length > deck->length) {
            report_error(loader->diagnostics, AT_CARD(deck->card),
                         "deck %s: its section %s lies beyond its end", deck->name,
                         NAME_OF(entry.name));
            return false;
        }
    }
    return true;
}

static void take_decks(Loader *loader)
{
    Arena *arena = loader->arena;
    EACH (request, loader->request->decks) {
        const Deck *deck = request->deck;
        if (check_dictionary(loader, deck))
            PUSH(arena, loader->image->decks,
                 {deck, request, request->link,
                  .bindings = NEW_ARRAY(arena, Binding, deck->dictionary.count),
                  .addresses = NEW_ARRAY(arena, Address, deck->length + 1),
                  .links = NEW_ARRAY(arena, uint16_t, deck->length + 1),
                  .is_dropped = NEW_ARRAY(arena, bool, deck->length + 1)});
    }
    EACH (loaded, loader->image->decks)
        define_name(loader, &loader->decks, bcd_from_name(loaded->deck->name), loaded);
    PUSH(arena, loader->image->overlays.links, {.is_in_core = true});
    EACH (link, loader->request->links)
        PUSH(arena, loader->image->overlays.links, {.parent = link->parent});
}

/* The three functions that follow return the next free address. That may be past the end of core,
 * which is checked afterwards. */
static Address place_deck(Loader *loader, LoadedDeck *loaded, Address address)
{
    const Deck *deck = loaded->deck;
    Binding **even_at = NEW_ARRAY(loader->arena, Binding *, deck->length + 1);
    for (size_t i = deck->dictionary.count; i-- > FIRST_ENTRY;)
        if (deck->dictionary.items[i].kind == ENTRY_EVEN && !deck->is_absolute)
            even_at[deck->dictionary.items[i].location] = &loaded->bindings[i];
    loaded->origin = address;
    for (Address location = 0; location <= deck->length; location++) {
        if (loaded->links[location] != loaded->link)
            continue;
        if (even_at[location] && !loaded->is_dropped[location] && address % 2 != 0) {
            even_at[location]->has_gap = true;
            address++;
        }
        loaded->end = loaded->addresses[location] = address;
        address += !loaded->is_dropped[location];
    }
    return loaded->end;
}

static Address place_moved_section(const KeptSection *section, Address address)
{
    address += address % 2;
    for (Address at = 0; at < section->entry->length; at++)
        section->loaded->addresses[section->entry->location + at] = address++;
    return address;
}

static Address place_link(Loader *loader, size_t link, Address address)
{
    EACH (section, loader->moved)
        if ((*section)->including_link == link && (*section)->loaded->link != link)
            address = place_moved_section(*section, address);
    EACH (loaded, loader->image->decks)
        if (loaded->link == link)
            address = place_deck(loader, loaded, address);
    return address;
}

static void place_links(Loader *loader)
{
    Image *image = loader->image;
    Overlays *overlays = &image->overlays;
    Link *links = overlays->links.items;
    links[0].origin = image->origin;
    overlays->vector = place_link(loader, 0, image->origin);
    image->end = links[0].end = overlays->vector + overlays->entries.count;
    for (size_t i = 1; i < overlays->links.count; i++) {
        const LinkRequest *request = &loader->request->links.items[i - 1];
        Address least = links[request->parent].end;
        if (request->origin && request->origin < least)
            report_error(loader->diagnostics, request->position,
                         "this origin lies within the link above, which ends at octal %05o",
                         least - 1);
        links[i].origin = MAXIMUM(request->origin, least);
        links[i].end = place_link(loader, i, links[i].origin);
        image->end = MAXIMUM(image->end, links[i].end);
    }
}

static void define_real_entries(LoadedDeck *loaded)
{
    const Deck *deck = loaded->deck;
    loaded->bindings[ENTRY_OF_ORIGIN].address = loaded->origin;
    loaded->bindings[ENTRY_OF_ORIGIN].is_defined = true;
    for (size_t i = FIRST_ENTRY; i < deck->dictionary.count; i++) {
        DictionaryEntry entry = deck->dictionary.items[i];
        if (entry.kind != ENTRY_VIRTUAL) {
            loaded->bindings[i].address =
                deck->is_absolute ? entry.location : loaded->addresses[entry.location];
            loaded->bindings[i].is_defined = true;
        }
    }
}

/* Cards do not tell of arrays, so a deck without source is listed by its common blocks. */
static Extents gather_arrays(Loader *loader)
{
    Arena *arena = loader->arena;
    Extents arrays = {0};
    EACH (loaded, loader->image->decks) {
        const Deck *deck = loaded->deck;
        EACH (array, deck->arrays)
            PUSH(arena, arrays, *array);
        if (deck->source_marks.count > 0)
            continue;
        PUSH(arena, arrays,
             {arena_printf(arena, "deck %s", deck->name), (int)(loaded->end - loaded->origin)});
        EACH (entry, deck->dictionary)
            if (entry->length > 0)
                PUSH(arena, arrays,
                     {arena_printf(arena, "section %s", NAME_OF(entry->name)), (int)entry->length});
    }
    return arrays;
}

static bool place_blank_common(Loader *loader)
{
    Image *image = loader->image;
    image->common_origin = (CORE_SIZE - image->common_length) & ~1U;
    if (image->end <= image->common_origin)
        return true;
    report_error(loader->diagnostics, NOWHERE,
                 "the program is too big for core: it needs %u words, and %u are free",
                 image->end - image->origin + image->common_length, CORE_SIZE - image->origin);
    report_largest_arrays(loader->diagnostics, gather_arrays(loader));
    return false;
}

/* IBLDR leaves STR in every word that no text fills, so that a wild jump is caught. */
static void clear_storage(Loader *loader)
{
    Image *image = loader->image;
    Address limit = loader->request->zeroed_from;
    for (Address address = image->origin; address < limit; address++)
        image->core[address] = instructions[OP_STR].bits;
    for (size_t i = 1; i < image->overlays.links.count; i++) {
        Link *link = &image->overlays.links.items[i];
        link->words = arena_copy(loader->arena, &image->core[link->origin],
                                 (link->end - link->origin) * sizeof(Word));
    }
}

Address loaded_start(const LoadedDeck *loaded)
{
    const Deck *deck = loaded->deck;
    return deck->is_absolute ? deck->start : loaded->addresses[MINIMUM(deck->start, deck->length)];
}

static void start_at(Loader *loader, Address address, size_t link)
{
    loader->image->start = address;
    if (link > 0)
        report_error(loader->diagnostics, loader->request->links.items[link - 1].position,
                     "the program starts in this link, but only the main link is then in core");
}

static void find_start(Loader *loader)
{
    Word name = loader->request->start_name;
    const KeptSection *entry =
        find_name(&loader->sections, name ? name : bcd_from_name(IR_MAIN_ENTRY));
    if (entry) {
        start_at(loader, entry->binding->address, entry->binding->link);
        return;
    }
    EACH (loaded, loader->image->decks) {
        if (!name || bcd_from_name(loaded->deck->name) == name) {
            start_at(loader, loaded_start(loaded), loaded->link);
            return;
        }
    }
    if (name)
        report_error(loader->diagnostics, loader->request->start_position,
                     "%s is neither an entry point nor a deck", NAME_OF(name));
    else
        report_error(loader->diagnostics, NOWHERE, "there is no program to load");
}

Image *load(Arena *arena, const LoadRequest *request, Diagnostics *diagnostics)
{
    size_t old_errors = diagnostics->error_count;
    Image *image = NEW(arena, Image, .core = NEW_ARRAY(arena, Word, CORE_SIZE),
                       .origin = request->origin, .common_length = request->least_common_length);
    Loader loader = {arena, request, diagnostics, .image = image};
    take_decks(&loader);
    choose_sections(&loader);
    obey_includes(&loader);
    plan_transfer_vector(&loader);
    place_links(&loader);
    if (diagnostics->error_count > old_errors || !place_blank_common(&loader))
        return NULL;

    clear_storage(&loader);
    EACH (loaded, image->decks)
        define_real_entries(loaded);
    bind_names(&loader);
    EACH (loaded, image->decks)
        load_text(image, loaded, diagnostics);
    find_start(&loader);
    return diagnostics->error_count > old_errors ? NULL : image;
}

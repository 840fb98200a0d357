/* The loader's first pass: laying the decks out and binding their names.
 *
 * Decks lie end to end. Of the control sections of one name the first is kept, and each later one
 * is deleted, so that the rest of its deck closes up. Blank common is deleted everywhere and put at
 * the top of core. */
#include "backend/loader.h"

#include "backend/ir.h"
#include "common/table.h"

typedef struct {
    Arena *arena;
    const LoadRequest *request;
    Diagnostics *diagnostics;
    Image *image;
    Table sections; /* by name: the Binding of the copy that is kept */
    Table decks;    /* by name: a Binding for its origin */
} Loader;

static Binding *find_name(const Table *table, Word name)
{
    return table_find(table, &name, sizeof name);
}

/* True if the name was new. */
static bool define_name(Loader *loader, Table *table, Word name, Binding *binding)
{
    void **slot = table_slot(loader->arena, table, &name, sizeof name);
    if (!*slot)
        *slot = binding;
    return *slot == binding;
}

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

static void delete_duplicates(Loader *loader, LoadedDeck *loaded)
{
    const Deck *deck = loaded->deck;
    for (size_t i = FIRST_ENTRY; i < deck->dictionary.count; i++) {
        DictionaryEntry entry = deck->dictionary.items[i];
        Binding *binding = &loaded->bindings[i];
        if (entry.kind != ENTRY_REAL)
            continue;
        if (entry.name == BLANK_COMMON_NAME)
            loader->image->common_length = MAXIMUM(loader->image->common_length, entry.length);
        binding->is_deleted = entry.name == BLANK_COMMON_NAME ||
                              !define_name(loader, &loader->sections, entry.name, binding);
        for (Address at = 0; binding->is_deleted && !deck->is_absolute && at < entry.length; at++)
            loaded->is_dropped[entry.location + at] = true;
    }
}

/* Addresses may run past the end of core here; the caller checks. */
static void assign_addresses(Loader *loader, LoadedDeck *loaded)
{
    const Deck *deck = loaded->deck;
    Binding **even_at = NEW_ARRAY(loader->arena, Binding *, deck->length + 1);
    for (size_t i = deck->dictionary.count; i-- > FIRST_ENTRY;)
        if (deck->dictionary.items[i].kind == ENTRY_EVEN && !deck->is_absolute)
            even_at[deck->dictionary.items[i].location] = &loaded->bindings[i];
    Address address = loaded->origin;
    for (Address location = 0; location <= deck->length; location++) {
        if (even_at[location] && !loaded->is_dropped[location] && address % 2 != 0) {
            even_at[location]->has_gap = true;
            address++;
        }
        loaded->end = loaded->addresses[location] = address;
        address += !loaded->is_dropped[location];
    }
    for (size_t i = FIRST_ENTRY; i < deck->dictionary.count; i++) {
        DictionaryEntry entry = deck->dictionary.items[i];
        if (entry.kind != ENTRY_VIRTUAL) {
            loaded->bindings[i].address =
                deck->is_absolute ? entry.location : loaded->addresses[entry.location];
            loaded->bindings[i].is_defined = true;
        }
    }
}

static void place_deck(Loader *loader, const Deck *deck)
{
    Arena *arena = loader->arena;
    LoadedDeck loaded = {.deck = deck,
                         .origin = loader->image->end,
                         .bindings = NEW_ARRAY(arena, Binding, deck->dictionary.count),
                         .addresses = NEW_ARRAY(arena, Address, deck->length + 1),
                         .is_dropped = NEW_ARRAY(arena, bool, deck->length + 1)};
    Binding *origin = &loaded.bindings[ENTRY_OF_ORIGIN];
    *origin = (Binding){.address = loaded.origin, .is_defined = true};
    define_name(loader, &loader->decks, bcd_from_name(deck->name), origin);
    delete_duplicates(loader, &loaded);
    assign_addresses(loader, &loaded);
    loader->image->end = loaded.end;
    PUSH(arena, loader->image->decks, loaded);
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

static bool find_address(Loader *loader, Word name, Address *address)
{
    if (name == BLANK_COMMON_NAME) {
        *address = loader->image->common_origin;
        return true;
    }
    const Binding *binding = find_name(&loader->sections, name);
    if (!binding)
        binding = find_name(&loader->decks, name);
    if (binding)
        *address = binding->address;
    return binding || loader->request->find_in_library(loader->request->library, name, address);
}

static void bind_names(Loader *loader, LoadedDeck *loaded)
{
    for (size_t i = FIRST_ENTRY; i < loaded->deck->dictionary.count; i++) {
        DictionaryEntry entry = loaded->deck->dictionary.items[i];
        Binding *binding = &loaded->bindings[i];
        if (entry.kind == ENTRY_VIRTUAL || binding->is_deleted)
            binding->is_defined = find_address(loader, entry.name, &binding->address);
    }
}

static Address start_of_deck(const LoadedDeck *loaded)
{
    const Deck *deck = loaded->deck;
    return deck->is_absolute ? deck->start : loaded->addresses[MINIMUM(deck->start, deck->length)];
}

static void find_start(Loader *loader)
{
    Image *image = loader->image;
    Word name = loader->request->start_name;
    const Binding *entry = find_name(&loader->sections, name ? name : bcd_from_name(IR_MAIN_ENTRY));
    if (entry) {
        image->start = entry->address;
        return;
    }
    EACH (loaded, image->decks) {
        if (!name || bcd_from_name(loaded->deck->name) == name) {
            image->start = start_of_deck(loaded);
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
                       .origin = request->origin, .end = request->origin);
    Loader loader = {arena, request, diagnostics, .image = image};
    for (size_t i = 0; i < request->deck_count; i++)
        if (check_dictionary(&loader, request->decks[i]))
            place_deck(&loader, request->decks[i]);
    if (diagnostics->error_count > old_errors || !place_blank_common(&loader))
        return NULL;

    /* IBLDR leaves STR in every word that no text fills, so that a wild jump is caught. */
    for (Address address = image->origin; address < CORE_SIZE; address++)
        image->core[address] = instructions[OP_STR].bits;
    EACH (loaded, image->decks)
        bind_names(&loader, loaded);
    EACH (loaded, image->decks)
        load_text(image, loaded, diagnostics);
    find_start(&loader);
    return diagnostics->error_count > old_errors ? NULL : image;
}

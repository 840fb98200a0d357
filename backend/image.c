/* Questions about a loaded program: what lies where, for messages and for the listings. */
#include "backend/loader.h"

bool image_find(const Image *image, Word name, Address *address)
{
    EACH (loaded, image->decks) {
        for (size_t i = FIRST_ENTRY; i < loaded->deck->dictionary.count; i++) {
            DictionaryEntry entry = loaded->deck->dictionary.items[i];
            if (entry.kind == ENTRY_REAL && entry.name == name && !loaded->bindings[i].is_deleted) {
                *address = loaded->bindings[i].address;
                return true;
            }
        }
    }
    return false;
}

const LoadedDeck *image_deck_at(const Image *image, Address address)
{
    EACH (loaded, image->decks)
        if (address >= loaded->origin && address < loaded->end &&
            image->overlays.links.items[loaded->link].is_in_core)
            return loaded;
    return NULL;
}

const Card *loaded_source_at(const LoadedDeck *loaded, Address address)
{
    const SourceMark *best = NULL;
    EACH (mark, loaded->deck->source_marks)
        if (loaded->addresses[mark->location] <= address &&
            (!best || mark->location >= best->location))
            best = mark;
    return best ? best->card : NULL;
}

const Card *image_source_at(const Image *image, Address address)
{
    const LoadedDeck *loaded = image_deck_at(image, address);
    return loaded ? loaded_source_at(loaded, address) : NULL;
}

void image_print_map_heading(FILE *out)
{
    fprintf(out, "%-14s %-11s %6s\n", "name", "octal", "words");
}

void image_print_range(FILE *out, const char *name, Address origin, Address end)
{
    if (origin < end)
        fprintf(out, "%-14s %05o-%05o %6u\n", name, origin, end - 1, end - origin);
}

static void print_entry(FILE *out, DictionaryEntry entry, Binding binding)
{
    const char *kind = entry.kind == ENTRY_VIRTUAL ? "external"
                       : entry.length == 0         ? "entry"
                                                   : "section";
    if (entry.kind == ENTRY_EVEN || !binding.is_defined)
        return;
    fprintf(out, "  %-12s %05o", NAME_OF(entry.name), binding.address);
    if (entry.length > 0)
        fprintf(out, "%13u", entry.length);
    else
        fprintf(out, "%13s", "");
    fprintf(out, "  %s%s\n", kind, binding.is_deleted ? ", kept elsewhere" : "");
}

static void print_deck(const LoadedDeck *loaded, FILE *out)
{
    char title[sizeof "deck " + NAME_SIZE];
    snprintf(title, sizeof title, "deck %s", loaded->deck->name);
    image_print_range(out, title, loaded->origin, loaded->end);
    for (size_t i = FIRST_ENTRY; i < loaded->deck->dictionary.count; i++)
        print_entry(out, loaded->deck->dictionary.items[i], loaded->bindings[i]);
}

void image_print_decks(const Image *image, FILE *out)
{
    const Overlays *overlays = &image->overlays;
    for (size_t i = 0; i < overlays->links.count; i++) {
        const Link *link = &overlays->links.items[i];
        char title[sizeof "link 4294967295 under 4294967295"];
        snprintf(title, sizeof title, "link %u under %u", (unsigned)i, (unsigned)link->parent);
        if (i > 0)
            image_print_range(out, title, link->origin, link->end);
        EACH (loaded, image->decks)
            if (loaded->link == i)
                print_deck(loaded, out);
        if (i == 0)
            image_print_range(out, "link vector", overlays->vector, link->end);
    }
}

/* The binding by which a deck refers to a name that it does not hold itself, or NULL. */
static const Binding *reference_to(const LoadedDeck *loaded, Word name)
{
    for (size_t i = FIRST_ENTRY; i < loaded->deck->dictionary.count; i++) {
        DictionaryEntry entry = loaded->deck->dictionary.items[i];
        if (entry.name == name && (entry.kind == ENTRY_VIRTUAL || loaded->bindings[i].is_deleted))
            return &loaded->bindings[i];
    }
    return NULL;
}

static void print_references(const Image *image, Word name, Address address, const char *home,
                             FILE *out)
{
    fprintf(out, "%-6s %05o  %-7s", NAME_OF(name), address, home);
    EACH (loaded, image->decks)
        if (reference_to(loaded, name))
            fprintf(out, " %s", loaded->deck->name);
    fputc('\n', out);
}

static bool is_first_reference(const Image *image, const LoadedDeck *loaded, Word name)
{
    const LoadedDeck *first = image->decks.items;
    while (!reference_to(first, name))
        first++;
    return first == loaded;
}

void image_print_logic(const Image *image, bool includes_library, FILE *out)
{
    fprintf(out, "%-6s %-6s %-7s %s\n", "name", "octal", "deck", "used by");
    EACH (loaded, image->decks) {
        for (size_t i = FIRST_ENTRY; i < loaded->deck->dictionary.count; i++) {
            DictionaryEntry entry = loaded->deck->dictionary.items[i];
            const Binding *binding = &loaded->bindings[i];
            if (entry.kind == ENTRY_REAL && !binding->is_deleted)
                print_references(image, entry.name, binding->address, loaded->deck->name, out);
            else if (includes_library && entry.kind == ENTRY_VIRTUAL && binding->is_defined &&
                     !binding->kept && is_first_reference(image, loaded, entry.name))
                print_references(image, entry.name, binding->address, "library", out);
        }
    }
}

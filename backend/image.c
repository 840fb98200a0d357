/* Questions about a loaded program: what lies where, for messages and for the storage map. */
#include "backend/loader.h"

const LoadedDeck *image_deck_at(const Image *image, Address address)
{
    EACH (loaded, image->decks)
        if (address >= loaded->origin && address < loaded->end)
            return loaded;
    return NULL;
}

const Card *image_source_at(const Image *image, Address address)
{
    const LoadedDeck *loaded = image_deck_at(image, address);
    const SourceMark *best = NULL;
    if (!loaded)
        return NULL;
    EACH (mark, loaded->deck->source_marks)
        if (loaded->addresses[mark->location] <= address &&
            (!best || mark->location >= best->location))
            best = mark;
    return best ? best->card : NULL;
}

static void print_range(FILE *out, const char *name, Address origin, Address end)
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

void image_print_map(const Image *image, FILE *out)
{
    fprintf(out, "%-14s %-11s %6s\n", "name", "octal", "words");
    print_range(out, "system", 0, image->origin);
    EACH (loaded, image->decks) {
        char title[sizeof "deck " + NAME_SIZE];
        snprintf(title, sizeof title, "deck %s", loaded->deck->name);
        print_range(out, title, loaded->origin, loaded->end);
        for (size_t i = FIRST_ENTRY; i < loaded->deck->dictionary.count; i++)
            print_entry(out, loaded->deck->dictionary.items[i], loaded->bindings[i]);
    }
    print_range(out, "unused", image->end, image->common_origin);
    print_range(out, "blank common", image->common_origin,
                image->common_origin + image->common_length);
    fprintf(out, "%-14s %05o\n", "start", image->start);
}

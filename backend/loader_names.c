/* Which copy of each control section is kept, and what each name then stands for.
 *
 * The first copy is kept unless $USE or $OMIT says otherwise. The others are deleted, so that the
 * rest of their decks close up. Blank common is deleted everywhere. */
#include "backend/loader_state.h"

static KeptSection *section_in(Loader *loader, LoadedDeck *loaded, size_t number)
{
    return NEW(loader->arena, KeptSection, loaded, &loaded->deck->dictionary.items[number],
               .binding = &loaded->bindings[number]);
}

/* NULL, with an error, if the deck has no such section. */
static KeptSection *find_copy(Loader *loader, const QualifiedName *name)
{
    LoadedDeck *loaded = find_name(&loader->decks, name->deck);
    for (size_t i = FIRST_ENTRY; loaded && i < loaded->deck->dictionary.count; i++) {
        DictionaryEntry entry = loaded->deck->dictionary.items[i];
        if (entry.kind == ENTRY_REAL && entry.name == name->name)
            return section_in(loader, loaded, i);
    }
    if (loaded)
        report_error(loader->diagnostics, name->position, "deck %s does not define %s",
                     NAME_OF(name->deck), NAME_OF(name->name));
    else
        report_error(loader->diagnostics, name->position, "there is no deck %s",
                     NAME_OF(name->deck));
    return NULL;
}

static void keep_first_copies(Loader *loader, LoadedDeck *loaded)
{
    Word deck = bcd_from_name(loaded->deck->name);
    for (size_t i = FIRST_ENTRY; i < loaded->deck->dictionary.count; i++) {
        DictionaryEntry entry = loaded->deck->dictionary.items[i];
        if (entry.kind != ENTRY_REAL)
            continue;
        if (entry.name == BLANK_COMMON_NAME)
            loader->image->common_length = MAXIMUM(loader->image->common_length, entry.length);
        else if (!is_omitted(loader->request, deck, entry.name))
            define_name(loader, &loader->sections, entry.name, section_in(loader, loaded, i));
    }
}

static void warn_of_overrun(Loader *loader, const Deck *deck, DictionaryEntry entry,
                            const KeptSection *kept)
{
    report_warning(loader->diagnostics, AT_CARD(deck->card),
                   "%s has %u words in deck %s but only %u in deck %s, whose copy is kept; the "
                   "rest overruns what follows it",
                   NAME_OF(entry.name), entry.length, deck->name, kept->entry->length,
                   kept->loaded->deck->name);
    report_note(loader->diagnostics, NOWHERE, "the card '$USE           %s(%s)' keeps the longer",
                deck->name, NAME_OF(entry.name));
}

static void delete_other_copies(Loader *loader, LoadedDeck *loaded)
{
    const Deck *deck = loaded->deck;
    for (size_t i = FIRST_ENTRY; i < deck->dictionary.count; i++) {
        DictionaryEntry entry = deck->dictionary.items[i];
        Binding *binding = &loaded->bindings[i];
        const KeptSection *kept = find_name(&loader->sections, entry.name);
        LoadedDeck *namesake = find_name(&loader->decks, entry.name);
        if (entry.kind == ENTRY_EVEN || (kept && kept->binding == binding))
            continue;
        if (kept)
            binding->kept = kept->binding;
        else if (namesake && entry.kind == ENTRY_VIRTUAL)
            binding->kept = &namesake->bindings[ENTRY_OF_ORIGIN];
        binding->is_deleted = entry.kind == ENTRY_REAL;
        for (Address at = 0; binding->is_deleted && !deck->is_absolute && at < entry.length; at++)
            loaded->is_dropped[entry.location + at] = true;
        if (binding->is_deleted && kept && entry.length > kept->entry->length)
            warn_of_overrun(loader, deck, entry, kept);
    }
}

void choose_sections(Loader *loader)
{
    EACH (name, loader->request->used) {
        KeptSection *section = find_copy(loader, name);
        if (section && name->name != BLANK_COMMON_NAME)
            define_name(loader, &loader->sections, name->name, section);
    }
    EACH (name, loader->request->omitted)
        if (name->deck)
            find_copy(loader, name);
    EACH (loaded, loader->image->decks)
        keep_first_copies(loader, loaded);
    EACH (loaded, loader->image->decks)
        delete_other_copies(loader, loaded);
}

static void bind_name(Loader *loader, const LoadedDeck *loaded, DictionaryEntry entry,
                      Binding *binding)
{
    Overlays *overlays = &loader->image->overlays;
    const Binding *kept = binding->kept;
    binding->is_defined = true;
    if (entry.name == BLANK_COMMON_NAME) {
        binding->address = loader->image->common_origin;
    } else if (!kept) {
        binding->is_defined = !is_omitted(loader->request, 0, entry.name) &&
                              loader->request->find_in_library(loader->request->library, entry.name,
                                                               &binding->address);
    } else if (entry.is_called && !link_leads_to(overlays, kept->link, loaded->link)) {
        binding->address = overlays->vector + kept->vector_word - 1;
        overlays->entries.items[kept->vector_word - 1] = (LinkEntry){kept->link, kept->address};
    } else {
        binding->address = kept->address;
        binding->link = kept->link;
    }
}

void bind_names(Loader *loader)
{
    EACH (loaded, loader->image->decks) {
        for (size_t i = FIRST_ENTRY; i < loaded->deck->dictionary.count; i++) {
            DictionaryEntry entry = loaded->deck->dictionary.items[i];
            if (entry.kind == ENTRY_VIRTUAL || loaded->bindings[i].is_deleted)
                bind_name(loader, loaded, entry, &loaded->bindings[i]);
        }
    }
}

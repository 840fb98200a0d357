/* What the loader's passes share. */
#pragma once

#include "backend/loader.h"
#include "common/table.h"

/* The copy of a control section or an entry point that is kept. */
typedef struct {
    LoadedDeck *loaded;
    const DictionaryEntry *entry;
    Binding *binding;
    size_t including_link; /* 0 unless $INCLUDE has moved it */
} KeptSection;

typedef struct {
    Arena *arena;
    const LoadRequest *request;
    Diagnostics *diagnostics;
    Image *image;
    Table sections; /* of KeptSection, by name */
    Table decks;    /* of LoadedDeck, by name */
    VECTOR(KeptSection *) moved;
} Loader;

static inline void *find_name(const Table *table, Word name)
{
    return table_find(table, &name, sizeof name);
}

/* The first value for a name stands. */
static inline void define_name(Loader *loader, Table *table, Word name, void *value)
{
    void **slot = table_slot(loader->arena, table, &name, sizeof name);
    if (!*slot)
        *slot = value;
}

/* loader_names.c, before and after the decks have their addresses. */
void choose_sections(Loader *loader);
void bind_names(Loader *loader);

/* loader_overlay.c */
void obey_includes(Loader *loader);
void plan_transfer_vector(Loader *loader);

/* loader_text.c */
void load_text(Image *image, LoadedDeck *loaded, Diagnostics *diagnostics);

/* Open addressing with linear probing and the FNV-1a hash, kept at most half full. */
#include "common/table.h"

#include <stdint.h>
#include <string.h>

struct TableEntry {
    const void *key;
    uint32_t size, hash; /* with the hash at hand, a search seldom has to fetch a key */
    void *value;
};

static uint32_t hash_of(const unsigned char *key, size_t size)
{
    uint64_t sum = 0xcbf29ce484222325;
    for (size_t i = 0; i < size; i++)
        sum = (sum ^ key[i]) * 0x100000001b3;
    return (uint32_t)(sum ^ sum >> 32);
}

static TableEntry *probe(const Table *table, const void *key, size_t size, uint32_t hash)
{
    for (size_t i = hash;; i++) {
        TableEntry *entry = &table->entries[i & (table->capacity - 1)];
        if (!entry->key ||
            (entry->hash == hash && entry->size == size && memcmp(entry->key, key, size) == 0))
            return entry;
    }
}

static void grow(Arena *arena, Table *table)
{
    Table old = *table;
    table->capacity = old.capacity ? old.capacity * 2 : 16;
    table->entries = NEW_ARRAY(arena, TableEntry, table->capacity);
    for (size_t i = 0; i < old.capacity; i++)
        if (old.entries[i].key)
            *probe(table, old.entries[i].key, old.entries[i].size, old.entries[i].hash) =
                old.entries[i];
}

void **table_slot(Arena *arena, Table *table, const void *key, size_t size)
{
    if (table->count * 2 >= table->capacity)
        grow(arena, table);
    uint32_t hash = hash_of(key, size);
    TableEntry *entry = probe(table, key, size, hash);
    if (!entry->key) {
        *entry = (TableEntry){.key = arena_copy(arena, key, size), .size = size, .hash = hash};
        table->count++;
    }
    return &entry->value;
}

void *table_find(const Table *table, const void *key, size_t size)
{
    return table->count ? probe(table, key, size, hash_of(key, size))->value : NULL;
}

void **table_name_slot(Arena *arena, Table *table, const char *name)
{
    return table_slot(arena, table, name, strlen(name));
}

void *table_find_name(const Table *table, const char *name)
{
    return table_find(table, name, strlen(name));
}

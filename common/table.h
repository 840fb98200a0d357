/* A hash table from byte strings to pointers, living in an arena. */
#pragma once

#include "common/arena.h"

typedef struct TableEntry TableEntry;

/* A zeroed Table is empty. */
typedef struct {
    TableEntry *entries;
    size_t count, capacity;
} Table;

/* The place of the key's value, which holds NULL if the key is new. The key is copied. The place is
 * valid until the next key is added. */
void **table_slot(Arena *arena, Table *table, const void *key, size_t size);
void *table_find(const Table *table, const void *key, size_t size);

/* The same, for keys that are C strings. */
void **table_name_slot(Arena *arena, Table *table, const char *name);
void *table_find_name(const Table *table, const char *name);

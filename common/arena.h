/* An arena hands out zeroed memory and frees all of it at once, so nothing that lives in one has an
 * owner to track. Vectors are growable arrays that live in an arena. */
#pragma once

#include "common/support.h"

#include <stdarg.h>
#include <stddef.h>

typedef struct ArenaChunk ArenaChunk;

/* A zeroed Arena is empty and ready for use. */
typedef struct {
    ArenaChunk *chunks;
    char *free;
    size_t room;
} Arena;

/* Never fails: a host that has no memory left aborts the process. */
void *arena_allocate(Arena *arena, size_t size) __attribute__((returns_nonnull));
void *arena_copy(Arena *arena, const void *bytes, size_t size) __attribute__((returns_nonnull));
char *arena_string(Arena *arena, const char *text, size_t length);
char *arena_printf(Arena *arena, const char *format, ...) PRINTF_LIKE(2);
char *arena_vprintf(Arena *arena, const char *format, va_list arguments) __attribute__((nonnull));
void arena_free(Arena *arena);

#define NEW_ARRAY(arena, Type, count) ((Type *)arena_allocate(arena, sizeof(Type) * (count)))
#define NEW(arena, Type, ...) ((Type *)arena_copy(arena, &(Type){__VA_ARGS__}, sizeof(Type)))

/* A zeroed vector is empty. Pushing may move its items. */
#define VECTOR(Type)                                                                               \
    struct {                                                                                       \
        Type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

void *vector_grow(Arena *arena, const void *items, size_t *capacity, size_t item_size)
    __attribute__((returns_nonnull));

#define PUSH(arena, vector, ...)                                                                   \
    do {                                                                                           \
        __typeof__(*(vector).items) pushed = __VA_ARGS__;                                          \
        __typeof__(vector) *onto = &(vector);                                                      \
        if (!onto->items || onto->count == onto->capacity)                                         \
            onto->items = vector_grow(arena, onto->items, &onto->capacity, sizeof pushed);         \
        onto->items[onto->count++] = pushed;                                                       \
    } while (0)

#define LAST(vector) ((vector).items[(vector).count - 1])

/* `item` points to each item in turn. The loop must not push to the same vector. */
#define EACH(item, vector)                                                                         \
    for (__typeof__(*(vector).items) *item = (vector).items;                                       \
         item && item < (vector).items + (vector).count; item++)

#define SORT(vector, compare)                                                                      \
    ((vector).count ? qsort((vector).items, (vector).count, sizeof *(vector).items, compare)       \
                    : (void)0)

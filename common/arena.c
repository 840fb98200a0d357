/* Arenas are lists of chunks from calloc. A large request gets a chunk of its own. */
#include "common/arena.h"

#include <stdalign.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct ArenaChunk {
    ArenaChunk *next;
    alignas(max_align_t) char bytes[];
};

/* Under AddressSanitizer every request gets its own chunk, so that overruns are seen. */
#ifdef X7090_SANITIZED
enum { CHUNK_SIZE = 0 };
#else
enum { CHUNK_SIZE = 64 * 1024 };
#endif

static char *add_chunk(Arena *arena, size_t size)
{
    ArenaChunk *chunk = calloc(1, sizeof *chunk + size);
    if (!chunk) {
        fputs("x7090: out of memory\n", stderr);
        abort();
    }
    chunk->next = arena->chunks;
    arena->chunks = chunk;
    return chunk->bytes;
}

void *arena_allocate(Arena *arena, size_t size)
{
    if (size == 0 || size > CHUNK_SIZE / 4)
        return add_chunk(arena, size);
    size = (size + alignof(max_align_t) - 1) & -alignof(max_align_t);
    if (size > arena->room) {
        arena->free = add_chunk(arena, CHUNK_SIZE);
        arena->room = CHUNK_SIZE;
    }
    char *bytes = arena->free;
    arena->free += size;
    arena->room -= size;
    return bytes;
}

void *arena_copy(Arena *arena, const void *bytes, size_t size)
{
    void *copy = arena_allocate(arena, size);
    return size ? memcpy(copy, bytes, size) : copy;
}

char *arena_string(Arena *arena, const char *text, size_t length)
{
    char *copy = arena_allocate(arena, length + 1);
    return length ? memcpy(copy, text, length) : copy;
}

char *arena_vprintf(Arena *arena, const char *format, va_list arguments)
{
    va_list measured;
    va_copy(measured, arguments);
    size_t size = (size_t)vsnprintf(NULL, 0, format, measured) + 1;
    va_end(measured);
    char *text = arena_allocate(arena, size);
    vsnprintf(text, size, format, arguments);
    return text;
}

char *arena_printf(Arena *arena, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = arena_vprintf(arena, format, arguments);
    va_end(arguments);
    return text;
}

void arena_free(Arena *arena)
{
    for (ArenaChunk *chunk = arena->chunks, *next; chunk; chunk = next) {
        next = chunk->next;
        free(chunk);
    }
    *arena = (Arena){0};
}

void *vector_grow(Arena *arena, const void *items, size_t *capacity, size_t item_size)
{
    size_t old_size = *capacity * item_size;
    *capacity = *capacity ? *capacity * 2 : 2;
    void *grown = arena_allocate(arena, *capacity * item_size);
    return old_size ? memcpy(grown, items, old_size) : grown;
}

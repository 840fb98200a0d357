/* One mapping, filled from its start. Its pages cost nothing until they are written. */
#include "emulator/translator/code_space.h"

#include <sys/mman.h>
#include <unistd.h>

enum { CACHE_LINE = 64 };

bool code_space_open(CodeSpace *space, size_t size)
{
    void *start = mmap(NULL, size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED)
        return false;
    *space = (CodeSpace){start, size, .used = 0};
    return true;
}

void code_space_close(CodeSpace *space)
{
    if (space->start)
        munmap(space->start, space->size);
    *space = (CodeSpace){0};
}

static size_t room_for(const Assembler *code)
{
    return (x86_size(code) + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
}

bool code_space_has_room(const CodeSpace *space, const Assembler *code)
{
    return room_for(code) <= space->size - space->used;
}

const uint8_t *code_space_add(CodeSpace *space, const Assembler *code)
{
    uint8_t *origin = space->start + space->used;
    size_t lead = space->used % sysconf(_SC_PAGESIZE), length = lead + x86_size(code);
    if (!code_space_has_room(space, code) ||
        mprotect(origin - lead, length, PROT_READ | PROT_WRITE) != 0)
        return NULL;
    x86_link(code, origin);
    space->used += room_for(code);
    return mprotect(origin - lead, length, PROT_READ | PROT_EXEC) == 0 ? origin : NULL;
}

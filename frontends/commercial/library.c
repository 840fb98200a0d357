/* Finding a member of the library. */
#include "frontends/commercial/library.h"

#include "common/file.h"

#include <ctype.h>
#include <string.h>

bool library_member(Arena *arena, const Card *source, const char *name,
                    const char *const *extensions, Cards *cards)
{
    const char *slash = strrchr(source->file, '/');
    int folder_length = slash ? (int)(slash + 1 - source->file) : 0;
    char *lower = arena_printf(arena, "%s", name);
    for (char *c = lower; *c; c++)
        *c = (char)tolower((unsigned char)*c);
    for (size_t i = 0; extensions[i / 2] && !strchr(name, '/'); i++) {
        const char *path = arena_printf(arena, "%.*s%s%s", folder_length, source->file,
                                        i % 2 ? name : lower, extensions[i / 2]);
        Bytes bytes;
        if (strcmp(path, "-") != 0 && file_read(arena, path, &bytes)) {
            CardList list = cards_from_bytes(arena, path, bytes.items, bytes.count);
            *cards = CARDS_OF(list);
            return true;
        }
    }
    return false;
}

/* Library names on the two families of machines. */
#include "common/names_7040.h"

/* A # stands for a digit, and is in the same place in both. */
static const struct {
    const char *on_7090, *on_7040;
} pairs[] = {
    {".UN##.", "FIL##."}, {"SYSLOC", "S.SLOC"}, {".FXEM.", "ERROU."}, {"SYSDMP", "S.SDMP"},
    {".LXRTN", "S.SRET"}, {"IBEXIT", "S.SRUP"}, {".PAUSE", "S.XPSE"},
};

static bool rename_if_like(char name[NAME_SIZE], const char *from, const char *to)
{
    enum { LENGTH = NAME_SIZE - 1 };
    for (int i = 0; i < LENGTH; i++)
        if (from[i] == '#' ? name[i] < '0' || name[i] > '9' : name[i] != from[i])
            return false;
    for (int i = 0; i < LENGTH; i++)
        if (to[i] != '#')
            name[i] = to[i];
    return true;
}

const char *name_on_7040(Arena *arena, const char *name)
{
    char *text = arena_printf(arena, "%s", name);
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        if (rename_if_like(text, pairs[i].on_7090, pairs[i].on_7040))
            return text;
    return name;
}

Word name_on_7090(Word name)
{
    char *text = NAME_OF(name);
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        if (rename_if_like(text, pairs[i].on_7040, pairs[i].on_7090))
            return bcd_from_name(text);
    return name;
}

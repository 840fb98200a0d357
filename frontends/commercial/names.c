/* Looking up qualified names, and saying what may have been meant. */
#include "frontends/commercial/names.h"

#include <string.h>

/* Each search for a misspelling reads every name, so only so many are made. */
enum { CANDIDATE_LIMIT = 6, SUGGESTION_LIMIT = 100, SPELLING_LIMIT = 32 };

typedef VECTOR(Named *) Namesakes;

void names_add(Names *names, Named *named)
{
    Arena *arena = names->diagnostics->arena;
    if (!named->text)
        return;
    void **slot = table_name_slot(arena, &names->by_text, named->text);
    if (!*slot)
        *slot = NEW_ARRAY(arena, Namesakes, 1);
    PUSH(arena, *(Namesakes *)*slot, named);
    PUSH(arena, names->all, named);
}

static Namesakes namesakes_of(const Names *names, QualifiedName name)
{
    const Namesakes *namesakes = table_find_name(&names->by_text, name.items->text);
    return namesakes ? *namesakes : (Namesakes){0};
}

static bool is_match(const Named *named, QualifiedName name, unsigned kinds)
{
    size_t matched = 1;
    for (const Named *outer = named->within; outer && matched < name.count; outer = outer->within)
        matched += outer->text && strcmp(outer->text, name.items[matched].text) == 0;
    return matched == name.count && (named->kind & kinds);
}

size_t names_match(const Names *names, QualifiedName name, unsigned kinds, Named **found)
{
    Namesakes namesakes = namesakes_of(names, name);
    size_t count = 0;
    EACH (named, namesakes)
        if (is_match(*named, name, kinds) && count++ == 0 && found)
            *found = *named;
    return count;
}

static const char *qualified(const Names *names, const char *inner, const char *outer)
{
    Arena *arena = names->diagnostics->arena;
    if (!inner || !outer)
        return inner ? inner : outer;
    return names->connective ? arena_printf(arena, "%s%s%s", inner, names->connective, outer)
                             : arena_printf(arena, "%s %s", outer, inner);
}

const char *names_spell(const Names *names, const Named *named)
{
    const char *text = NULL;
    for (; named; named = named->within)
        text = qualified(names, text, named->text);
    return text;
}

/* Whether so many insertions, deletions and changes make one into the other. */
static bool is_within(const char *a, const char *b, int edits)
{
    for (; *a && *a == *b; b++)
        a++;
    if (!*a || !*b)
        return strlen(a) + strlen(b) <= (size_t)edits;
    return edits > 0 && (is_within(a + 1, b + 1, edits - 1) || is_within(a + 1, b, edits - 1) ||
                         is_within(a, b + 1, edits - 1));
}

static void note_candidate(Names *names, const Named *named, const char *lead, size_t *count)
{
    if ((*count)++ < CANDIDATE_LIMIT)
        report_note(names->diagnostics, named->position, "%s %s", lead, names_spell(names, named));
}

static void suggest(Names *names, QualifiedName name, unsigned kinds)
{
    const char *text = name.items->text;
    Namesakes namesakes = namesakes_of(names, name);
    size_t count = 0, length = strlen(text);
    EACH (named, namesakes)
        note_candidate(names, *named, "there is", &count);
    if (count > 0 || length > SPELLING_LIMIT || names->suggestions++ >= SUGGESTION_LIMIT)
        return;
    EACH (named, names->all)
        if (((*named)->kind & kinds) &&
            is_within(text, (*named)->text, length > 4 ? 2 : length > 2))
            note_candidate(names, *named, "did you mean", &count);
}

Named *names_find(Names *names, QualifiedName name, unsigned kinds, const char *what)
{
    Named *found = NULL;
    size_t matches = names_match(names, name, kinds, &found), count = 0;
    if (matches == 1)
        return found;
    const char *text = NULL;
    EACH (qualifier, name)
        text = qualified(names, text, qualifier->text);
    Position position = name.items->position;
    if (matches == 0) {
        if (names_match(names, name, ~0U, NULL) > 0)
            report_error(names->diagnostics, position, "%s is not %s", text, what);
        else
            report_error(names->diagnostics, position, "%s is not defined", text);
        suggest(names, name, kinds);
        return NULL;
    }
    report_error(names->diagnostics, position, "%s is ambiguous", text);
    Namesakes namesakes = namesakes_of(names, name);
    EACH (named, namesakes)
        if (is_match(*named, name, kinds))
            note_candidate(names, *named, "it could be", &count);
    return NULL;
}

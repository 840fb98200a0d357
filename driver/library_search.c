/* Adding to a program the library decks that it wants, and those that they want in turn. The user's
 * libraries come before the runtime, so a deck there replaces a routine of IBM's. */
#include "driver/program.h"

typedef struct {
    Program *program;
    Table defined; /* by name, for the names that need no more search */
} Search;

/* True if the name was new. */
static bool settle(Search *search, Word name)
{
    void **slot = table_slot(search->program->job->arena, &search->defined, &name, sizeof name);
    bool is_new = !*slot;
    *slot = search;
    return is_new;
}

static void settle_names_of(Search *search, const Deck *deck)
{
    Word deck_name = bcd_from_name(deck->name);
    settle(search, deck_name);
    for (size_t i = FIRST_ENTRY; i < deck->dictionary.count; i++) {
        DictionaryEntry entry = deck->dictionary.items[i];
        if (entry.kind == ENTRY_REAL &&
            !is_omitted(&search->program->request, deck_name, entry.name))
            settle(search, entry.name);
    }
}

static void want(Search *search, Word name)
{
    Program *program = search->program;
    if (!settle(search, name) || is_omitted(&program->request, 0, name))
        return;
    const Deck *deck = library_find(&program->job->library, name);
    EACH (taken, program->request.decks)
        if (taken->deck == deck)
            return;
    if (!deck)
        return;
    PUSH(program->job->arena, program->request.decks, {.deck = deck});
    PUSH(program->job->arena, program->library_decks, deck);
    settle_names_of(search, deck);
}

void search_libraries(Program *program)
{
    Search search = {.program = program};
    settle(&search, BLANK_COMMON_NAME);
    EACH (request, program->request.decks)
        settle_names_of(&search, request->deck);
    if (program->step->entry_card && *program->step->entry.text)
        want(&search, bcd_from_name(program->step->entry.text));
    EACH (link, program->request.links)
        EACH (included, link->included)
            want(&search, included->name);
    for (size_t n = 0; n < program->request.decks.count; n++) {
        const Deck *deck = program->request.decks.items[n].deck;
        for (size_t i = FIRST_ENTRY; i < deck->dictionary.count; i++)
            if (deck->dictionary.items[i].kind != ENTRY_EVEN)
                want(&search, deck->dictionary.items[i].name);
    }
}

/* Adding to a program the library decks that it wants, and those that they want in turn. The user's
 * libraries come before the runtime, so a deck there replaces a routine of IBM's. */
#include "driver/program/program.h"

#include "frontends/commercial/support.h"

#include <string.h>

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

static void assemble_support(Job *job)
{
    for (const SupportSource *source = support_sources; source->name; source++) {
        CardList cards = cards_from_bytes(job->arena, source->name, (const uint8_t *)source->text,
                                          strlen(source->text));
        DeckList decks = build_decks(job, source->name, CARDS_OF(cards));
        EACH (deck, decks)
            library_add(job->arena, &job->support, *deck);
    }
}

/* A support deck is not wanted for a name that the runtime has, unless the job is for IBM's system.
 */
static const Deck *find_deck(Job *job, Word name)
{
    const Deck *deck = library_find(&job->library, name);
    if (deck || strncmp(NAME_OF(name), "C.", 2) != 0 ||
        (job->options->command != COMMAND_EXPORT && runtime_find(NULL, name, &(Address){0})))
        return deck;
    if (job->support.by_name.count == 0)
        assemble_support(job);
    return library_find(&job->support, name);
}

static void want(Search *search, Word name)
{
    Program *program = search->program;
    if (!settle(search, name) || is_omitted(&program->request, 0, name))
        return;
    const Deck *deck = find_deck(program->job, name);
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

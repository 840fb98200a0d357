/* A chain program: $CHAIN, the main link's decks, a $LINK card before those of each dependent link,
 * and $ENDCH. The dependent links are overlays that all start where the main link ends.
 *
 * Each is a program of its own that sees only the main link's names, so two may both have a main
 * program, or a routine of one name. To the loader, a name that belongs to a dependent link has the
 * link's number above its six characters. */
#include "driver/program/program.h"

#include "backend/ir.h"

enum { SCOPE_SHIFT = 36 };

static Word in_scope(Word name, size_t link)
{
    return name | (Word)link << SCOPE_SHIFT;
}

static void collect_names(Program *program, size_t link, Table *names)
{
    EACH (request, program->request.decks)
        EACH (entry, request->deck->dictionary)
            if (request->link == link && entry->kind == ENTRY_REAL)
                *table_slot(program->job->arena, names, &entry->name, sizeof(Word)) = program;
}

static void scope_names(Program *program, size_t link, const Table *shared)
{
    Arena *arena = program->job->arena;
    Table own = {0};
    collect_names(program, link, &own);
    EACH (request, program->request.decks) {
        if (request->link != link)
            continue;
        Deck *copy = deck_with_own_dictionary(arena, request->deck);
        EACH (entry, copy->dictionary) {
            Word name = entry->name;
            bool is_shared =
                table_find(shared, &name, sizeof name) && name != bcd_from_name(IR_MAIN_ENTRY);
            if (name != BLANK_COMMON_NAME && !is_shared && table_find(&own, &name, sizeof name))
                entry->name = in_scope(name, link);
        }
        request->deck = copy;
    }
}

static void begin_link(Program *program, const LoaderCard *card)
{
    LoadRequest *request = &program->request;
    Position position = AT_CARD(card->control.card);
    PUSH(program->job->arena, request->links, {.position = position});
    PUSH(program->job->arena, program->link_entries, {"", position});
    for (size_t n = decks_before(program->step, card); n < request->decks.count; n++)
        request->decks.items[n].link = request->links.count;
}

/* NULL, or what is wrong with the card's place. */
static const char *read_chain_card(Program *program, const LoaderCard *card, bool *is_open)
{
    const ControlCard *control = &card->control;
    if (has_keyword(control, "$CHAIN")) {
        if (program->is_chain || card->input_count > 0)
            return "$CHAIN comes once, before the decks";
        program->is_chain = *is_open = true;
        return program->request.links.count > 0 ? "a chain cannot also have $ORIGIN cards" : NULL;
    }
    if (has_keyword(control, "$ENTRY") && program->link_entries.count > 0)
        LAST(program->link_entries) = first_operand(control);
    if (!has_keyword(control, "$LINK") && !has_keyword(control, "$ENDCH"))
        return NULL;
    if (!*is_open)
        return "this card belongs between $CHAIN and $ENDCH";
    *is_open = has_keyword(control, "$LINK");
    if (!*is_open)
        return card->input_count < program->step->inputs.count ? "decks follow $ENDCH" : NULL;
    if (program->request.links.count == LINK_LIMIT)
        return "there are too many links";
    begin_link(program, card);
    return NULL;
}

void read_chain_cards(Program *program)
{
    Diagnostics *diagnostics = program->job->diagnostics;
    bool is_open = false;
    EACH (card, program->step->loader_cards) {
        const char *fault = read_chain_card(program, card, &is_open);
        if (fault) {
            report_error(diagnostics, AT_CARD(card->control.card), "%s", fault);
            return;
        }
    }
    if (is_open)
        report_error(diagnostics, AT_CARD(LAST(program->step->loader_cards).control.card),
                     "no $ENDCH card ends this chain");
    Table shared = {0};
    if (program->is_chain)
        collect_names(program, 0, &shared);
    for (size_t link = 1; link <= program->link_entries.count; link++)
        scope_names(program, link, &shared);
}

static bool find_link_start(const Image *image, size_t link, const char *text, Address *start)
{
    Word name = bcd_from_name(*text ? text : IR_MAIN_ENTRY);
    if (image_find(image, in_scope(name, link), start))
        return true;
    EACH (loaded, image->decks) {
        *start = loaded_start(loaded);
        if (loaded->link == link && (!*text || bcd_from_name(loaded->deck->name) == name))
            return true;
    }
    return false;
}

void find_link_starts(Program *program)
{
    Link *links = program->image->overlays.links.items;
    for (size_t link = 1; link <= program->link_entries.count; link++) {
        CardField entry = program->link_entries.items[link - 1];
        if (!find_link_start(program->image, link, entry.text, &links[link].start))
            report_error(program->job->diagnostics, entry.position, "link %zu has no %s%s", link,
                         *entry.text ? "entry point or deck " : "decks", entry.text);
    }
}

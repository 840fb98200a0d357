/* Object decks, through the deck reader and the loader. The checksums are cleared first, which
 * makes them pass, so that changed words reach the loader. Seeds: decks */
#include "driver/program/program.h"
#include "testsuite/fuzz/fuzz.h"

#include <string.h>

static void clear_checksum(Arena *arena, Card *card)
{
    enum { COLUMNS_PER_WORD = 3 };
    uint16_t *punches = arena_copy(arena, card->punches, CARD_COLUMNS * sizeof *punches);
    memset(punches + COLUMNS_PER_WORD, 0, COLUMNS_PER_WORD * sizeof *punches);
    card->punches = punches;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    Arena arena = {0};
    Diagnostics diagnostics = {.arena = &arena};
    Options options = {.model = MODEL_7044};
    Job job = {&arena, &diagnostics, .options = &options};
    Step step = {.logic = FULL_LOGIC, .lists_files = true};
    FILE *nowhere = fopen("/dev/null", "w");
    CardList list = cards_from_bytes(&arena, "fuzz", bytes, size);
    EACH (card, list)
        if (card->kind == CARD_BINARY)
            clear_checksum(&arena, card);
    for (Cards cards = CARDS_OF(list); cards.count > 0;) {
        const Deck *deck = deck_read(&arena, &cards, &diagnostics);
        if (deck)
            PUSH(&arena, step.decks, deck);
    }
    options.has_model = step.decks.count > 0 && step.decks.items[0]->is_for_7040;
    unit_table_reset(&job.units);
    const Program *program = load_step(&job, &step);
    if (program)
        print_listings(program, nowhere);
    diagnostics_flush(&diagnostics, nowhere);
    fclose(nowhere);
    arena_free(&arena);
    return 0;
}

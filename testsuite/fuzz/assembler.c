/* MAP and FAP source, through to a deck, cards, a listing and MAP again.
 * Seeds: map/val/[a-z]*.job map/err/[a-z]*.map fap/words/[a-z]*.fap fap/err/[a-z]*.fap */
#include "frontends/assembler/assembler.h"
#include "backend/deck.h"
#include "testsuite/fuzz/fuzz.h"

static void use_module(const Module *module, Diagnostics *diagnostics, FILE *out)
{
    CardList cards = {0};
    const Deck *deck = deck_from_module(module, diagnostics);
    if (!deck)
        return;
    deck_punch(module->arena, deck, &cards);
    if (assembly_has_own_cards(module->assembly))
        assembly_punch(module->assembly, &cards);
    assembly_list(module->assembly, out);
    module_print_map(module, out);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static const char *const options[] = {"M90", "M94", "ABSMOD", "SYSMOD", "()OK"};
    Arena arena = {0};
    Diagnostics diagnostics = {.arena = &arena};
    CardList source = {0}, cards = cards_from_bytes(&arena, "fuzz", bytes, size);
    EACH (card, cards)
        if (card->text[0] != '$')
            PUSH(&arena, source, *card);
    Compilation compilation = {&arena, &diagnostics, .cards = CARDS_OF(source)};
    PUSH(&arena, compilation.options, {.text = options[size % COUNT_OF(options)]});
    FILE *nowhere = fopen("/dev/null", "w");
    for (int is_fap = 0; is_fap <= 1 && source.count > 0; is_fap++) {
        Compiled compiled = (is_fap ? fap_assemble : map_assemble)(&compilation);
        EACH (module, compiled.modules)
            if (*module)
                use_module(*module, &diagnostics, nowhere);
    }
    diagnostics_flush(&diagnostics, nowhere);
    fclose(nowhere);
    arena_free(&arena);
    return 0;
}

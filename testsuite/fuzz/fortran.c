/* FORTRAN source, through to a deck and to MAP.
 * Seeds: fortran/val/[a-z]*.job fortran/val/[a-z]*.f fortran/err/[a-z]*.f */
#include "backend/deck.h"
#include "frontends/frontend.h"
#include "testsuite/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    Arena arena = {0};
    Diagnostics diagnostics = {.arena = &arena};
    CardList source = {0}, cards = cards_from_bytes(&arena, "fuzz", bytes, size);
    EACH (card, cards)
        if (card->text[0] != '$')
            PUSH(&arena, source, *card);
    Model model = size % 7 == 0 ? MODEL_7044 : size % 2 ? MODEL_7094 : MODEL_7090;
    Compiled compiled =
        fortran_compile(&(Compilation){&arena, &diagnostics, CARDS_OF(source), .model = &model,
                                       .dialect = size % 3, .adds_checks = size % 5 < 2});
    FILE *nowhere = fopen("/dev/null", "w");
    EACH (module, compiled.modules)
        if (*module && deck_from_module(*module, &diagnostics))
            module_print_map(*module, nowhere);
    diagnostics_flush(&diagnostics, nowhere);
    fclose(nowhere);
    arena_free(&arena);
    return 0;
}

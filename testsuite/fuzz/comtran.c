/* Commercial Translator source, through to a deck and to MAP.
 * Seeds: comtran/val/[a-z]*.job comtran/val/[a-z]*.ct comtran/err/[a-z]*.ct */
#include "frontends/comtran/comtran.h"

#include "backend/deck.h"
#include "testsuite/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    Arena arena = {0};
    Diagnostics diagnostics = {.arena = &arena};
    CardList list = cards_from_bytes(&arena, "no-library/fuzz", bytes, size);
    Cards cards = CARDS_OF(list);
    while (cards.count > 0 && cards.items->text[0] == '$')
        cards = (Cards){cards.items + 1, cards.count - 1};
    Compiled compiled = comtran_compile(&(Compilation){&arena, &diagnostics, .cards = cards});
    FILE *nowhere = fopen("/dev/null", "w");
    EACH (module, compiled.modules)
        if (deck_from_module(*module, &diagnostics))
            module_print_map(*module, nowhere);
    fclose(nowhere);
    arena_free(&arena);
    return 0;
}

/* COBOL source, through to a deck.
 * Seeds: cobol/val/[a-z]*.job cobol/val/[a-z]*.cob cobol/err/[a-z]*.cob */
#include "frontends/cobol/cobol.h"

#include "backend/deck.h"
#include "testsuite/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    Arena arena = {0};
    Diagnostics diagnostics = {.arena = &arena};
    CardList source = {0}, cards = cards_from_bytes(&arena, "no-library/fuzz", bytes, size);
    for (size_t i = 0; i < cards.count && !(source.count && cards.items[i].text[0] == '$'); i++)
        if (cards.items[i].text[0] != '$')
            PUSH(&arena, source, cards.items[i]);
    Compiled compiled =
        cobol_compile(&(Compilation){&arena, &diagnostics, CARDS_OF(source),
                                     .dialect = size % 8 ? DIALECT_EXTENDED : DIALECT_IBM});
    EACH (module, compiled.modules)
        deck_from_module(*module, &diagnostics);
    arena_free(&arena);
    return 0;
}

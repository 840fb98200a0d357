/* The text of the support decks, which the host's assembler copies into the program. */
#include "frontends/commercial/support.h"

/* clang-format off */
#define DECKS(X) \
    X(add) X(binary) X(compare) X(decimal) X(edit) X(examine) X(fail) X(files) X(move) X(print) \
    X(system) X(wide)

#define PATH(name) "frontends/commercial/support/" #name ".map"
#define EMBED(name) \
    extern const char support_##name[] __attribute__((visibility("hidden"))); \
    __asm__(".pushsection .rodata\n" \
            "support_" #name ": .incbin \"" PATH(name) "\"\n" \
            ".byte 0\n" \
            ".popsection");
#define ROW(name) {PATH(name), support_##name},

DECKS(EMBED)

const SupportSource support_sources[] = {DECKS(ROW) {0}};
/* clang-format on */

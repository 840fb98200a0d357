/* Data for a FORTRAN program: a run-time format, fields to read by it, and free input.
 * Seeds: fortran/val/[a-z]*.in */
#include "backend/loader.h"
#include "frontends/frontend.h"
#include "runtime/runtime.h"
#include "testsuite/fuzz/fuzz.h"

#include <string.h>

/* A card that starts with a parenthesis is a format, and any other leads to free input. */
static const char program[] = "      DIMENSION F(14), A(2,3), K(9)\n"
                              "      LOGICAL L(3)\n"
                              "      DOUBLE PRECISION D\n"
                              "      COMPLEX C(3)\n"
                              "      NAMELIST /ALL/ N, A, K, L, D, C\n"
                              "    1 READ (5,2) MARK, F\n"
                              "    2 FORMAT (A1, T1, 14A6)\n"
                              "      IF (MARK .EQ. '(') GO TO 3\n"
                              "      READ (5,ALL)\n"
                              "      WRITE (6,ALL)\n"
                              "      READ (5,*,END=1,ERR=1) N, A, L, D, C\n"
                              "      WRITE (6,*) N, A, L, D, C\n"
                              "      GO TO 1\n"
                              "    3 READ (5,F) N, A, L, D, C\n"
                              "      WRITE (6,F) N, A, L, D, C\n"
                              "      READ (5,F,ERR=1) N, A, L, D, C\n"
                              "      WRITE (6,F,ERR=1) N, A, L, D, C\n"
                              "      GO TO 1\n"
                              "      END\n";

static const Image *load_program(Arena *arena)
{
    Diagnostics diagnostics = {.arena = arena};
    CardList cards = cards_from_bytes(arena, "fuzz", (const uint8_t *)program, strlen(program));
    Compiled compiled =
        fortran_compile(&(Compilation){arena, &diagnostics, .cards = CARDS_OF(cards)});
    const Deck *deck = deck_from_module(compiled.modules.items[0], &diagnostics);
    return load(arena,
                &(LoadRequest){.decks = {&(DeckRequest){.deck = deck}, 1},
                               .origin = PROGRAM_ORIGIN,
                               .find_in_library = runtime_find},
                &diagnostics);
}

static void ignore(void *context, const Diagnostic *diagnostic, Address location)
{
    (void)context;
    (void)diagnostic;
    (void)location;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    static Arena lasting;
    static const Image *image;
    image = image ? image : load_program(&lasting);

    Arena arena = {0};
    CardList data = cards_from_bytes(&arena, "fuzz", bytes, size);
    Printer printer = {.stream = fopen("/dev/null", "w")};
    Environment environment = {.output = &printer,
                               .online = &printer,
                               .input.cards = CARDS_OF(data),
                               .cycle_limit = 100000,
                               .report = ignore};
    assign_default_drives(&environment);
    Machine *machine = machine_create(&arena, MODEL_7094);
    memcpy(machine->core, image->core, sizeof machine->core);
    runtime_run(machine, image->start, &environment);
    fclose(printer.stream);
    arena_free(&arena);
    return 0;
}

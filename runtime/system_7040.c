/* What the 7040's library has that the 7090's has not, and the way that TSL reaches a routine. */
#include "runtime/state.h"

static void reset_traps(Runtime *runtime, const void *unused)
{
    (void)unused;
    runtime->overflow_count = runtime->underflow_count = 0;
}

static void pause_with_number(Runtime *runtime, const void *unused)
{
    (void)unused;
    warn(runtime, NOWHERE, "PAUSE %o; the program goes on",
         word_address(runtime->machine->ac.magnitude));
}

static void illegal_go_to(Runtime *runtime, const void *unused)
{
    (void)unused;
    fault(runtime, "the index of a computed GO TO is out of range");
}

static void error_exit(Runtime *runtime, const void *unused)
{
    (void)unused;
    fault(runtime, "the program has called FEXEM., the library's error exit");
}

const LibraryEntry entries_of_7040[] = {
    {"SETFP.", reset_traps, NULL},
    {"PAUSE.", pause_with_number, NULL},
    {"ERROU.", illegal_go_to, NULL},
    {"FEXEM.", error_exit, NULL},
    {0},
};

/* TSL leaves its way back in a routine's word, and so the processor refuses the word after. */
Address take_stub_link(Machine *machine, Address refused)
{
    Address stub = refused - 1, link = word_address(machine_fetch(machine, stub));
    if (!model_is_7040(machine->model) || stub - FIRST_STUB >= STUB_LIMIT ||
        machine_fetch(machine, stub) != (STUB_WORD | link))
        return 0;
    machine_store(machine, stub, STUB_WORD);
    return link;
}

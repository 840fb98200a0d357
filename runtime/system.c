/* The ways out of a program and of a subroutine. */
#include "runtime/state.h"

enum { COMPUTED_GO_TO_ERROR = 55 };

static void exit_program(Runtime *runtime, const void *unused)
{
    (void)unused;
    runtime->status = ENDED;
}

static void execution_error(Runtime *runtime, const void *unused)
{
    (void)unused;
    Address code = word_address(argument(runtime, 0));
    if (code == COMPUTED_GO_TO_ERROR)
        fault(runtime, "the index of a computed GO TO is out of range");
    else
        fault(runtime, "the program has called .FXEM. with error %u", code);
}

/* RETURN i is this, and i goes into the decrement of the word before the epilogue:
 *
 *     TSX  .FRET.,4
 *     AXT  i,4               or LXA I,4
 *     TXI  epilogue,,director */
static void alternate_return(Runtime *runtime, const void *unused)
{
    (void)unused;
    Machine *machine = runtime->machine;
    Word load = call_word(runtime, 1), exit = call_word(runtime, 2);
    Address number = word_address(
        instruction_decode(load) == OP_AXT ? load : machine_fetch(machine, word_address(load)));

    Address call = address_complement(word_address(machine_fetch(machine, word_decrement(exit))));
    Word skip = machine_fetch(machine, call + 1);
    int returns = (int)word_address(skip) - (int)(call + 3 + word_decrement(skip));
    if ((int)number > returns) {
        warn(runtime, NOWHERE, "the CALL gives no alternate return %u; the normal one is taken",
             number);
        number = 0;
    }
    Address entry = word_address(exit) - 1;
    machine_store(machine, entry, word_with_decrement(machine_fetch(machine, entry), number));
    machine->instruction_counter = runtime->location + 2;
}

const LibraryEntry system_entries[] = {
    {"EXIT", exit_program, NULL},
    {".EXIT.", exit_program, NULL},
    {".FXEM.", execution_error, NULL},
    {".FRET.", alternate_return, NULL},
    {0},
};

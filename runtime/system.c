/* The ways out of a program and of a subroutine, and its ways to address the operator. */
#include "runtime/state.h"

#include <ctype.h>

enum { COMPUTED_GO_TO_ERROR = 55, MESSAGE_COLUMNS = 72, FAILURE_LENGTH = 300 };

static uint8_t character_at(const Machine *machine, Address first, size_t index)
{
    return machine_fetch(machine, first + index / CHARACTERS_PER_WORD) >> bcd_shift(index) & 077;
}

static void exit_program(Runtime *runtime, const void *unused)
{
    (void)unused;
    runtime->status = ENDED;
}

static void abandon_program(Runtime *runtime, const void *routine)
{
    fault(runtime, "the program has given up by going to %s, after this call",
          (const char *)routine);
}

/* COBOL's support routines end a run with TSX C.FAIL,4 and PZE text,,words. What is between
 * apostrophes is the user's, and stays in capitals. */
static void fail_with_text(Runtime *runtime, const void *unused)
{
    (void)unused;
    Word place = call_word(runtime, 1);
    char text[FAILURE_LENGTH];
    int length = 0;
    bool is_quoted = false;
    for (size_t i = 0; i < word_decrement(place) * CHARACTERS_PER_WORD && i < sizeof text; i++) {
        char character = bcd_to_char(character_at(runtime->machine, word_address(place), i));
        is_quoted ^= character == '\'';
        text[i] = (char)(is_quoted ? character : tolower(character));
        length = character == ' ' ? length : (int)i + 1;
    }
    fault(runtime, "%.*s", length, text);
}

static void pause_for_operator(Runtime *runtime, const void *unused)
{
    (void)unused;
    warn(runtime, NOWHERE, "the program pauses for the operator, and goes on");
}

/* The call is a count, and that many words `PZE first,tag,words+512*hub`. MZE for PZE leaves the
 * line unfinished. Hub 1 ejects the page after the line, and hub 4 spaces once more. Full IOCS
 * takes MZE before the count to mean off line as well, and MON off line only. */
static void write_message(Runtime *runtime, const void *unused)
{
    (void)unused;
    enum { HUB_SHIFT = 9, EJECT = 1, DOUBLE_SPACE = 4, BOTH_WAYS = 4, OFF_LINE = 5 };
    const Environment *environment = runtime->environment;
    Machine *machine = runtime->machine;
    Word head = call_word(runtime, 1);
    unsigned where = environment->files->is_full_iocs ? word_prefix(head) : 0;
    uint8_t line[1 + MESSAGE_COLUMNS] = {runtime->message_control};
    Record record = {line, .length = 1};
    for (Address n = 0; n < word_address(head) && runtime->status == RUNNING; n++) {
        Word part = call_word(runtime, 2 + n);
        Address first = machine_effective_address(machine, part);
        unsigned hub = word_decrement(part) >> HUB_SHIFT;
        size_t count = word_decrement(part) % (1 << HUB_SHIFT) * CHARACTERS_PER_WORD;
        for (size_t i = 0; i < count && record.length < sizeof line; i++)
            line[record.length++] = character_at(machine, first, i);
        if (word_is_negative(part) && n + 1 < word_address(head))
            continue;
        if (where != OFF_LINE && (where != BOTH_WAYS || environment->online != environment->output))
            device_write(runtime, &(Unit){UNIT_PRINTER, .name = "the on-line printer"}, record);
        if (where == OFF_LINE || where == BOTH_WAYS)
            device_write(runtime, &(Unit){UNIT_ON_DRIVE, SYSOU1, .name = "SYSOU1"}, record);
        line[0] = runtime->message_control = hub == EJECT ? 1 : hub == DOUBLE_SPACE ? 0 : BCD_BLANK;
        record.length = 1;
    }
    machine->instruction_counter = (runtime->location + 2 + word_address(head)) & ADDRESS_MASK;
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
    {".LXRTN", exit_program, NULL},
    {".LXCAL", exit_program, NULL},
    {"IBEXIT", exit_program, NULL},
    {"SYSDMP", abandon_program, "SYSDMP"},
    {".LXERR", abandon_program, ".LXERR"},
    {".LXSTP", abandon_program, ".LXSTP"},
    {".STOP", abandon_program, ".STOP"},
    {".PAUSE", pause_for_operator, NULL},
    {"C.FAIL", fail_with_text, NULL},
    {".MWR", write_message, NULL},
    {".FXEM.", execution_error, NULL},
    {".FRET.", alternate_return, NULL},
    {0},
};

/* Tape images. Each is read forwards and backwards, printed as IBSYS's output would be, and then
 * booted, so that whatever program it holds tries the processor, the channels and the devices. */
#include "testsuite/fuzz/fuzz.h"

#include "driver/operator/ibsys.h"
#include "emulator/machine.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

enum { CYCLE_LIMIT = 300000 };

/* What could be read must lie on the way back. */
static void go_there_and_back(Tape *tape)
{
    TapeRecord record;
    long count = 0;
    while (tape_read(tape, &record) <= TAPE_MARK)
        count++;
    if (count != tape_record_count(tape))
        abort();
    while (tape_backspace(tape) <= TAPE_MARK)
        count--;
    if (count != 0 && tape_is_at_load_point(tape))
        abort();
}

static void complain(void *context, const char *message)
{
    (void)context;
    (void)message;
}

static const Card *read_card(void *context)
{
    return context;
}

static bool punch_card(void *context, const uint16_t punches[CARD_COLUMNS])
{
    return context && punches;
}

static bool print_line(void *context, const uint8_t *codes, size_t length)
{
    return context && codes[length - 1] <= 077;
}

static void boot(Machine *machine)
{
    Card card = card_from_text("ANY CARD");
    Attendant attendant = {&card, complain, read_card, punch_card, .print_line = print_line};
    machine->io.attendant = &attendant;
    machine->drives.drive[DRIVE('A', 1)].is_read_only = true;
    drives_mount(&machine->drives, DRIVE('A', 2), NULL, TAPE_FORMAT_SIMH);
    machine_press_load(machine, DRIVE('A', 1));
    machine->deadline = CYCLE_LIMIT;
    for (int starts = 0; starts < 20; starts++)
        machine_run(machine);
    machine->io.attendant = NULL;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    Arena arena = {0};
    Machine *machine = machine_create(&arena, MODEL_7094);
    int file = memfd_create("tape", 0);
    if (write(file, bytes, size) != (ssize_t)size ||
        !drives_mount(&machine->drives, DRIVE('A', 1), arena_printf(&arena, "/dev/fd/%d", file),
                      TAPE_FORMAT_UNKNOWN))
        abort();
    Tape *tape = machine->drives.drive[DRIVE('A', 1)].tape;
    go_there_and_back(tape);
    ibsys_report_complaints(ibsys_read_listing(&arena, tape), &(Diagnostics){.arena = &arena});
    ibsys_read_punched_cards(&arena, tape, &(CardList){0});
    tape_rewind(tape);
    boot(machine);
    drives_unmount_all(&machine->drives, &(Diagnostics){.arena = &arena});
    close(file);
    arena_free(&arena);
    return 0;
}

/* x7090 run --ibsys: the job runs on IBM's own system, on the bare machine, and x7090 is its
 * operator. He mounts the tapes, finds a scratch reel for any drive that wants one, and presses
 * START whenever the machine pauses. */
#include "driver/command_boot.h"

#include "common/bcd.h"
#include "driver/operator/ibsys.h"
#include "driver/operator/machine_room.h"
#include "runtime/system_units.h"

#include <string.h>

enum { LINE_LIMIT = 1024, START_LIMIT = 10000 };

typedef struct {
    MachineRoom room; /* first, since it is the attendant's context */
    bool (*print_on_line)(void *context, const uint8_t *codes, size_t length);
    bool is_executing, has_executed, has_ended;
} Ibsys;

static Supply find_scratch_reel(void *context, DriveNumber drive)
{
    MachineRoom *room = context;
    Drive *unloaded = &room->machine->drives.drive[drive];
    unloaded->is_unloaded = false;
    return unloaded->tape || room_mount(room, drive, NULL, false) ? SUPPLY_REEL : SUPPLY_NOTHING;
}

/* The system tells its operator, on the printer, when a program starts and when all is over. Only
 * what the program prints there is for the user, unless he has asked for it all. */
static bool watch_printer(void *context, const uint8_t *codes, size_t length)
{
    Ibsys *ibsys = context;
    char text[TYPE_WHEELS + 1] = "";
    for (size_t i = 1; i < length; i++)
        text[i - 1] = bcd_to_char(codes[i]);
    ibsys->is_executing &= !strstr(text, " LINES OUTPUT") && text[0] != '$';
    bool is_shown = ibsys->is_executing || ibsys->room.options->online;
    if (!ibsys->is_executing) {
        ibsys->is_executing = strncmp(text + strspn(text, " "), "EXECUTION  ", 11) == 0;
        ibsys->has_executed |= ibsys->is_executing;
        ibsys->has_ended |= strstr(text, "END OF JOBS") != NULL;
    }
    return !is_shown || ibsys->print_on_line(context, codes, length);
}

static bool mount_system_tape(MachineRoom *room, DriveNumber drive, const char *name)
{
    const char *path = arena_printf(room->job->arena, "%s/%s", room->options->ibsys, name);
    return room->machine->drives.drive[drive].tape || room_mount(room, drive, path, true);
}

static bool mount_tapes(MachineRoom *room, Cards deck)
{
    const Drive *drives = room->machine->drives.drive;
    if (drives[SYSIN1].tape) {
        report_error(room->job->diagnostics, NOWHERE, "under IBSYS the job itself is on SYSIN1");
        return false;
    }
    return mount_system_tape(room, DRIVE('A', 1), "ASYS1.BIN") &&
           mount_system_tape(room, DRIVE('A', 2), "ASYS8.BIN") &&
           room_mount_cards(room, SYSIN1, deck) &&
           (drives[SYSOU1].tape || room_mount(room, SYSOU1, NULL, false));
}

/* A halt that goes on at the next word is a pause, unless that word leads straight back to it,
 * which is how FORTRAN II stops. */
static bool operate(Ibsys *ibsys)
{
    MachineRoom *room = &ibsys->room;
    Machine *machine = room->machine;
    machine_press_load(machine, DRIVE('A', 1));
    for (int starts = 0; room_run(room) == STOP_HALT && starts < START_LIMIT; starts++) {
        Word next = machine_fetch(machine, machine->instruction_counter);
        bool is_stop = next == (instructions[OP_TRA].bits | room->stop.location);
        if (ibsys->has_ended || is_stop)
            return true;
        if (machine->instruction_counter == room->stop.location || room->stop.word == 0)
            break;
    }
    report_error(room->job->diagnostics, NOWHERE, "IBSYS has not come to the end of the job");
    room_report_stop(room);
    return false;
}

static void print_lines(Printer *printer, Listing listing, bool wants_all)
{
    uint8_t codes[LINE_LIMIT];
    EACH (line, listing) {
        size_t length = MINIMUM(strlen(line->text), sizeof codes);
        for (size_t i = 0; i < length; i++)
            codes[i] = line->text[i] == '~' ? 077 : bcd_from_char_or_blank(line->text[i]);
        if (wants_all || line->is_programs)
            printer_print(printer, codes, length);
    }
    printer_flush(printer);
}

static bool write_listing(MachineRoom *room, Listing listing, const char *path, bool wants_all)
{
    OutputFile output;
    if (!open_output(room->job, &output, path))
        return false;
    print_lines(&(Printer){output.stream, .is_raw = room->options->carriage == CARRIAGE_RAW},
                listing, wants_all);
    return commit_output(room->job, &output, path);
}

static bool has_line(Listing listing, const char *words)
{
    EACH (line, listing)
        if (strstr(line->text, words))
            return true;
    return false;
}

static ExitStatus deliver(Ibsys *ibsys, bool has_finished)
{
    MachineRoom *room = &ibsys->room;
    const Drive *drives = room->machine->drives.drive;
    const char *path = room->options->listing;
    Listing listing = ibsys_read_listing(room->job->arena, drives[SYSOU1].tape);
    bool has_run = ibsys->has_executed || has_line(listing, "0       EXECUTION");
    bool shows_program = has_run && !drives[SYSOU1].path && !(path && strcmp(path, "-") == 0);
    printer_flush(&room->printer);
    if (room->options->punch && drives[SYSPP1].tape)
        ibsys_read_punched_cards(room->job->arena, drives[SYSPP1].tape, &room->stacker);
    if ((path && !write_listing(room, listing, path, true)) ||
        (shows_program && !write_listing(room, listing, "-", false)) || !has_finished)
        return EXIT_RUN_FAULT;
    if (has_run)
        return has_line(listing, "EXECUTION TERMINATED") ? EXIT_RUN_FAULT : EXIT_NORMAL;
    if (has_line(listing, "NOGO") && !has_line(listing, "SUPPRESSED"))
        return EXIT_NORMAL;
    report_error(room->job->diagnostics, NOWHERE, "IBSYS has not run the program%s",
                 path ? "" : "; --listing=FILE would keep all that it printed");
    ibsys_report_complaints(listing, room->job->diagnostics);
    return EXIT_BAD_INPUT;
}

ExitStatus command_run_on_ibsys(Job *job, const Options *options)
{
    /* The operator's own deck, which the system reads if it goes back to the card reader. */
    const Card last_cards[] = {card_from_text("$IBSYS"), card_from_text("$STOP")};
    CardList deck;
    if (!ibsys_make_deck(job, options, &deck))
        return EXIT_BAD_INPUT;
    Ibsys ibsys = {0};
    MachineRoom *room = &ibsys.room;
    ExitStatus status = room_open(room, job, options);
    ibsys.print_on_line = room->attendant.print_line;
    room->attendant.print_line = watch_printer;
    room->attendant.supply = find_scratch_reel;
    room->hopper = (Cards){last_cards, COUNT_OF(last_cards)};
    if (status == EXIT_NORMAL)
        status =
            mount_tapes(room, CARDS_OF(deck)) ? deliver(&ibsys, operate(&ibsys)) : EXIT_BAD_INPUT;
    return room_close(room, status);
}

/* The attendant of a bare machine: reader, punch, printer and tapes, and the account of a stop. */
#include "driver/operator/machine_room.h"

#include "common/bcd.h"
#include "driver/input_tape.h"
#include "driver/interruption.h"
#include "emulator/translator/translator.h"
#include "runtime/runtime.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

enum {
    SLICE_CYCLES = 1 << 22,
    STACKER_LIMIT = 1000000, /* a looping program must not fill the host */
};

static void complain(void *context, const char *message)
{
    MachineRoom *room = context;
    room->complaint = arena_string(room->job->arena, message, strlen(message));
    room->is_out_of_cards = room->empty_feed_cycle == room->machine->cycles;
}

static const Card *read_card(void *context)
{
    MachineRoom *room = context;
    if (room->hopper.count == 0) {
        room->empty_feed_cycle = room->machine->cycles;
        return NULL;
    }
    room->hopper.count--;
    return room->hopper.items++;
}

static bool punch_card(void *context, const uint16_t punches[CARD_COLUMNS])
{
    MachineRoom *room = context;
    Arena *arena = room->job->arena;
    if (room->stacker.count == STACKER_LIMIT) {
        complain(room, arena_printf(arena, "the punch is full at %d cards", STACKER_LIMIT));
        return false;
    }
    PUSH(arena, room->stacker,
         {CARD_BINARY, .text = "",
          .punches = arena_copy(arena, punches, CARD_COLUMNS * sizeof *punches)});
    return true;
}

static bool print_line(void *context, const uint8_t *codes, size_t length)
{
    MachineRoom *room = context;
    if (printer_print(&room->printer, codes, length))
        return true;
    complain(room,
             arena_printf(room->job->arena, "cannot write the print-out: %s", strerror(errno)));
    return false;
}

/* Opening and closing */

bool room_mount(MachineRoom *room, DriveNumber drive, const char *path, bool is_read_only)
{
    Drives *drives = &room->machine->drives;
    drives_unmount(drives, drive, room->job->diagnostics);
    if ((is_read_only && access(path, R_OK) != 0) ||
        !drives_mount(drives, drive, path, room->options->tape_format)) {
        report_error(room->job->diagnostics, NOWHERE, "cannot mount '%s': %s",
                     path ? path : "a scratch tape", strerror(errno));
        return false;
    }
    drives->drive[drive].is_read_only = is_read_only;
    return true;
}

bool room_load_hopper(MachineRoom *room, const char *path)
{
    return read_cards(room->job->arena, room->job->diagnostics, path, &room->hopper);
}

bool room_mount_cards(MachineRoom *room, DriveNumber drive, Cards cards)
{
    if (!room_mount(room, drive, NULL, false))
        return false;
    Tape *tape = room->machine->drives.drive[drive].tape;
    if (!write_cards_to_tape(tape, cards) || !tape_write_mark(tape)) {
        report_error(room->job->diagnostics, NOWHERE, "cannot make a tape of cards: %s",
                     tape_error(tape));
        return false;
    }
    tape_rewind(tape);
    room->machine->drives.drive[drive].is_read_only = true;
    return true;
}

static bool mount_text(MachineRoom *room, DriveNumber drive, const char *path)
{
    Cards cards;
    return read_cards(room->job->arena, room->job->diagnostics, path, &cards) &&
           room_mount_cards(room, drive, cards);
}

/* Under IBSYS a tape may also be named by its FORTRAN unit. The job puts unit 8 on SYSCK2. */
static DriveNumber drive_of_mount(const Options *options, const char *unit)
{
    Environment environment = {0};
    assign_default_drives(&environment);
    environment.unit_drives[8] = drive_of_unit_name("CK2");
    if (options->ibsys && *unit >= '1' && *unit <= '8' && !unit[1])
        return environment.unit_drives[*unit - '0'];
    return drive_of_unit_name(unit);
}

static ExitStatus mount_tapes(MachineRoom *room)
{
    EACH (mount, room->options->mounts) {
        DriveNumber drive = drive_of_mount(room->options, mount->unit);
        if (drive == NO_DRIVE)
            return complain_of_call("there is no tape unit '%s'", mount->unit);
        if (room->machine->drives.drive[drive].tape)
            return complain_of_call("two tapes are given for unit '%s'", mount->unit);
        if (mount->kind == MOUNT_TEXT ? !mount_text(room, drive, mount->path)
                                      : !room_mount(room, drive, mount->path, mount->is_read_only))
            return EXIT_BAD_INPUT;
    }
    return EXIT_NORMAL;
}

ExitStatus room_open(MachineRoom *room, Job *job, const Options *options)
{
    Machine *machine = machine_create(job->arena, options->has_model ? options->model : MODEL_7094);
    *room = (MachineRoom){
        job, options, machine,
        .attendant = {room, complain, read_card, punch_card, .print_line = print_line}};
    room->empty_feed_cycle = NEVER;
    machine->io.attendant = &room->attendant;
    machine->keeps_history = true;
    machine_use_own_speed(machine);
    if (options->engine != ENGINE_INTERPRETER)
        translator_attach(machine, USUAL_TRANSLATOR);
    if (options->has_timer)
        machine_install_timer(machine);
    ExitStatus status = mount_tapes(room);
    if (status == EXIT_NORMAL &&
        !open_output(job, &room->online_file, options->online ? options->online : "-"))
        status = EXIT_BAD_INPUT;
    room->printer =
        (Printer){room->online_file.stream, .is_raw = options->carriage == CARRIAGE_RAW};
    return status;
}

/* False if some column is no character. */
static bool text_of_card(const Card *card, char text[CARD_COLUMNS + 1])
{
    int length = 0;
    for (int i = 0; i < CARD_COLUMNS; i++) {
        int code = card->punches ? bcd_from_punches(card->punches[i])
                                 : bcd_from_char_or_blank(card_column(card, i + 1));
        if (code == BCD_NONE || (text[i] = bcd_to_char(code)) == '~')
            return false;
        length = code == BCD_BLANK ? length : i + 1;
    }
    text[length] = '\0';
    return true;
}

/* The file is text if it can be, and its name does not ask for column binary. */
static void save_punched_cards(MachineRoom *room, const char *path)
{
    char text[CARD_COLUMNS + 1];
    OutputFile output;
    bool is_text = !has_extension(path, ".cbn");
    EACH (card, room->stacker)
        is_text &= text_of_card(card, text);
    if (!is_text) {
        write_binary_cards(room->job, CARDS_OF(room->stacker), path);
    } else if (open_output(room->job, &output, path)) {
        EACH (card, room->stacker)
            if (text_of_card(card, text))
                fprintf(output.stream, "%s\n", text);
        commit_output(room->job, &output, path);
    }
}

ExitStatus room_close(MachineRoom *room, ExitStatus status)
{
    const Options *options = room->options;
    Diagnostics *diagnostics = room->job->diagnostics;
    size_t earlier_errors = diagnostics->error_count;
    bool has_run = room->interruption != NULL;
    if (has_run) {
        printer_flush(&room->printer);
        commit_output(room->job, &room->online_file,
                      options->online ? options->online : "standard output");
    }
    if (has_run && options->punch)
        save_punched_cards(room, options->punch);
    else if (room->stacker.count > 0)
        report_warning(diagnostics, NOWHERE, "%zu cards were punched; --punch=FILE would keep them",
                       room->stacker.count);
    output_abandon(&room->online_file);
    translator_detach(room->machine);
    drives_unmount_all(&room->machine->drives, diagnostics);
    diagnostics_flush(diagnostics, stderr);
    if (has_run && options->shows_statistics)
        fprintf(stderr, "instructions: %llu\ncycles: %llu\n",
                (unsigned long long)room->machine->instructions,
                (unsigned long long)room->machine->cycles);
    return diagnostics->error_count > earlier_errors ? EXIT_RUN_FAULT : status;
}

/* Running */

StopReason room_run(MachineRoom *room)
{
    Machine *machine = room->machine;
    uint64_t limit = room->options->cycle_limit ? room->options->cycle_limit : NEVER;
    if (!room->interruption || *room->interruption)
        room->interruption = catch_interruptions();
    do {
        machine->deadline = MINIMUM(machine->cycles + SLICE_CYCLES, limit);
        room->stop = machine_run(machine);
        fflush(room->printer.stream);
    } while (room->stop.reason == STOP_DEADLINE && machine->cycles < limit && !*room->interruption);
    return room->stop.reason;
}

static const char *describe_stop(const MachineRoom *room)
{
    Arena *arena = room->job->arena;
    Stop stop = room->stop;
    const char *instruction = instruction_disassemble(stop.word, (char[DISASSEMBLY_SIZE]){0});
    const char *place = arena_printf(arena, "at %05o, on %s", stop.location, instruction);
    Operation operation = instruction_decode(stop.word);
    switch (stop.reason) {
    case STOP_HALT:
        return arena_printf(arena, "the machine has halted %s", place);
    case STOP_DIVIDE_CHECK:
        return arena_printf(arena, "the machine has halted for a divide check %s", place);
    case STOP_DEVICE:
        return arena_printf(arena, "%s; the machine is %s", room->complaint, place);
    case STOP_DEADLINE:
        return *room->interruption
                   ? arena_printf(arena, "the machine has been interrupted %s", place)
                   : arena_printf(arena, "the machine is still running after %llu cycles, %s",
                                  (unsigned long long)room->options->cycle_limit, place);
    default:
        return operation == OP_NONE
                   ? arena_printf(arena, "the word %012llo at %05o is no instruction",
                                  (unsigned long long)stop.word, stop.location)
                   : arena_printf(arena, "the %s has no such instruction: it has stopped %s",
                                  model_name(room->machine->model), place);
    }
}

static void report_history(const MachineRoom *room)
{
    const Machine *machine = room->machine;
    const char *text = "";
    for (unsigned age = MINIMUM(machine->history_count, HISTORY_SIZE); age > 0; age--) {
        Jump jump = machine->history[(machine->history_count - age) % HISTORY_SIZE];
        text = arena_printf(room->job->arena, "%s %05o>%05o", text, jump.from, jump.to);
    }
    if (*text)
        report_note(room->job->diagnostics, NOWHERE, "its last transfers were%s", text);
}

bool room_report_stop(MachineRoom *room)
{
    StopReason reason = room->stop.reason;
    bool is_normal = reason == STOP_HALT || (reason == STOP_DEVICE && room->is_out_of_cards);
    printer_flush(&room->printer);
    (is_normal ? report_note : report_error)(room->job->diagnostics, NOWHERE, "%s",
                                             describe_stop(room));
    report_history(room);
    diagnostics_flush(room->job->diagnostics, stderr);
    return is_normal;
}

/* Reading, writing and positioning each kind of device. */
#include "runtime/state.h"

#include <errno.h>
#include <string.h>

enum { RECORD_MARK = 072 };

void devices_open(Runtime *runtime)
{
    Devices *devices = &runtime->devices;
    devices->codes = NEW_ARRAY(&runtime->arena, uint8_t, RECORD_SIZE_LIMIT);
    for (unsigned code = 0; code < COUNT_OF(devices->to_tape); code++) {
        devices->to_tape[code] = bcd_to_tape(code);
        devices->from_tape[code] = bcd_from_tape(code);
    }
    open_feed(&devices->input, runtime->environment->input);
    if (runtime->environment->reader)
        open_feed(&devices->reader, *runtime->environment->reader);
}

/* The failure is reported here, while its cause is known, and not again when the stream is closed.
 */
static bool fault_on_printer(Runtime *runtime, Printer *printer)
{
    fault(runtime, "cannot write the print-out: %s", strerror(errno));
    clearerr(printer->stream);
    return false;
}

static void flush_printers(Runtime *runtime)
{
    Printer *printers[] = {runtime->environment->output, runtime->environment->online};
    for (size_t i = 0; i < COUNT_OF(printers); i++) {
        printer_flush(printers[i]);
        if (runtime->status != FAULTED && ferror(printers[i]->stream))
            fault_on_printer(runtime, printers[i]);
    }
}

void devices_close(Runtime *runtime)
{
    runtime->location = 0;
    flush_printers(runtime);
    if (runtime->devices.unsaved_cards > 0)
        warn_at_end(runtime, "%zu cards were punched; --punch=FILE would keep them",
                    runtime->devices.unsaved_cards);
}

Unit unit_on(DriveNumber device)
{
    return (Unit){device < DRIVE_COUNT ? UNIT_ON_DRIVE : UNIT_READER + (device - ONLINE_READER),
                  .drive = device};
}

UnitKind device_kind(const Runtime *runtime, const Unit *unit)
{
    if (unit->kind != UNIT_ON_DRIVE || unit->drive >= DRIVE_COUNT)
        return unit->kind != UNIT_ON_DRIVE ? unit->kind : unit_on(unit->drive).kind;
    if (runtime->machine->drives.drive[unit->drive].tape)
        return UNIT_ON_DRIVE;
    if (unit->drive == SYSPP1)
        return runtime->environment->punch ? UNIT_PUNCH : UNIT_ON_DRIVE;
    return unit->drive == SYSIN1   ? UNIT_READER
           : unit->drive == SYSOU1 ? UNIT_PRINTER
                                   : UNIT_ON_DRIVE;
}

Unit named_unit_on(DriveNumber device)
{
    static const char *const card_equipment[] = {"the card reader", "the on-line printer",
                                                 "the card punch"};
    Unit unit = unit_on(device);
    if (device >= DRIVE_COUNT)
        strcpy(unit.name, card_equipment[device - DRIVE_COUNT]);
    else
        drive_name(device, stpcpy(unit.name, "drive "));
    return unit;
}

const char *unit_flag_name(const Unit *unit)
{
    const char *blank = strchr(unit->name, ' ');
    return blank ? blank + 1 : unit->name;
}

static bool is_online(const Unit *unit)
{
    return unit->kind != UNIT_ON_DRIVE || unit->drive >= DRIVE_COUNT;
}

static CardFeed *feed_of(Runtime *runtime, const Unit *unit)
{
    bool has_own_cards = is_online(unit) && runtime->environment->reader;
    return has_own_cards ? &runtime->devices.reader : &runtime->devices.input;
}

Tape *device_tape(Runtime *runtime, const Unit *unit)
{
    Drives *drives = &runtime->machine->drives;
    if (!drives->drive[unit->drive].tape &&
        !drives_mount(drives, unit->drive, NULL, TAPE_FORMAT_P7B))
        fault(runtime, "cannot make a scratch tape for %s: %s", unit->name, strerror(errno));
    return drives->drive[unit->drive].tape;
}

bool device_is_scratch(const Runtime *runtime, const Unit *unit)
{
    return device_kind(runtime, unit) == UNIT_ON_DRIVE &&
           !runtime->machine->drives.drive[unit->drive].path;
}

static bool fault_on_tape(Runtime *runtime, const Unit *unit)
{
    const Drive *drive = &runtime->machine->drives.drive[unit->drive];
    return fault(runtime, "%s (%s): %s", unit->name, drive->path ? drive->path : "a scratch tape",
                 tape_error(drive->tape));
}

bool device_has_no_data(Runtime *runtime, const Unit *unit)
{
    const Tape *tape = device_is_scratch(runtime, unit) ? device_tape(runtime, unit) : NULL;
    return tape && !tape_has_been_written(tape);
}

bool fault_on_blank_tape(Runtime *runtime, const Unit *unit)
{
    if (device_has_no_data(runtime, unit))
        return fault(runtime,
                     "end of file on %s: the tape is blank; --tape=%s=FILE or --text=%s=FILE "
                     "would give it data",
                     unit->name, unit_flag_name(unit), unit_flag_name(unit));
    return fault(runtime, "end of file on %s: the tape is blank from here on", unit->name);
}

static TapeStatus checked(Runtime *runtime, const Unit *unit, TapeStatus status)
{
    if (status == TAPE_FAILED)
        fault_on_tape(runtime, unit);
    return status;
}

static void translate(uint8_t *to, const uint8_t *from, size_t length, const uint8_t table[64])
{
    for (size_t i = 0; i < length; i++)
        to[i] = table[from[i]];
}

static TapeStatus read_tape(Runtime *runtime, const Unit *unit, Record *record)
{
    Devices *devices = &runtime->devices;
    Tape *tape = device_tape(runtime, unit);
    TapeRecord read;
    TapeStatus status = tape ? checked(runtime, unit, tape_read(tape, &read)) : TAPE_FAILED;
    if (status != TAPE_RECORD)
        return status;
    *record = (Record){devices->codes, MINIMUM(read.length, RECORD_SIZE_LIMIT),
                       .is_binary = read.is_binary, .has_bad_parity = tape_had_bad_parity(tape)};
    if (read.is_binary)
        memcpy(devices->codes, read.characters, record->length);
    else
        translate(devices->codes, read.characters, record->length, devices->from_tape);
    return status;
}

TapeStatus device_read(Runtime *runtime, const Unit *unit, Record *record)
{
    UnitKind kind = device_kind(runtime, unit);
    if (kind == UNIT_ON_DRIVE)
        return read_tape(runtime, unit, record);
    if (kind == UNIT_READER)
        return read_card(runtime, feed_of(runtime, unit), record);
    fault(runtime, "%s is for output, and cannot be read", unit->name);
    return TAPE_FAILED;
}

TapeStatus device_backspace(Runtime *runtime, const Unit *unit)
{
    UnitKind kind = device_kind(runtime, unit);
    if (kind == UNIT_READER)
        return backspace_cards(runtime, feed_of(runtime, unit), unit);
    if (kind != UNIT_ON_DRIVE) {
        fault(runtime, "%s is for output, and cannot be backspaced", unit->name);
        return TAPE_FAILED;
    }
    Tape *tape = device_tape(runtime, unit);
    return tape ? checked(runtime, unit, tape_backspace(tape)) : TAPE_FAILED;
}

static bool write_tape(Runtime *runtime, const Unit *unit, Record record)
{
    Devices *devices = &runtime->devices;
    Tape *tape = device_tape(runtime, unit);
    if (!tape)
        return false;
    devices->unsaved_cards += unit->drive == SYSPP1 && device_is_scratch(runtime, unit);
    if (!record.is_binary)
        translate(devices->codes, record.codes, record.length, devices->to_tape);
    TapeRecord written = {record.is_binary ? record.codes : devices->codes, record.length,
                          record.is_binary};
    return tape_write(tape, written) || fault_on_tape(runtime, unit);
}

static bool is_blank(const uint8_t *codes, size_t length)
{
    while (length > 0 && codes[length - 1] == BCD_BLANK)
        length--;
    return length == 0;
}

/* A blocked record has a record mark after each line. Blanks that only fill the last word are no
 * line. */
static bool print_record(Runtime *runtime, const Unit *unit, Record record)
{
    Printer *printer =
        is_online(unit) ? runtime->environment->online : runtime->environment->output;
    const uint8_t *line = record.codes, *end = line + record.length;
    do {
        const uint8_t *mark = memchr(line, RECORD_MARK, end - line);
        if (!printer_print(printer, line, (mark ? mark : end) - line))
            return fault_on_printer(runtime, printer);
        line = mark ? mark + 1 : end;
    } while (end - line >= CHARACTERS_PER_WORD || !is_blank(line, end - line));
    return true;
}

bool device_write(Runtime *runtime, const Unit *unit, Record record)
{
    switch (device_kind(runtime, unit)) {
    case UNIT_ON_DRIVE:
        return write_tape(runtime, unit, record);
    case UNIT_PUNCH:
        return punch_card(runtime, record);
    case UNIT_PRINTER:
        return record.is_binary
                   ? fault(runtime, "%s is printed, and cannot take a binary record", unit->name)
                   : print_record(runtime, unit, record);
    default:
        return fault(runtime, "%s is for input, and cannot be written", unit->name);
    }
}

bool device_write_mark(Runtime *runtime, const Unit *unit)
{
    if (device_kind(runtime, unit) != UNIT_ON_DRIVE)
        return true;
    Tape *tape = device_tape(runtime, unit);
    return tape && (tape_write_mark(tape) || fault_on_tape(runtime, unit));
}

void device_rewind(Runtime *runtime, const Unit *unit)
{
    if (!is_online(unit) && runtime->machine->drives.drive[unit->drive].tape)
        tape_rewind(device_tape(runtime, unit));
}

Word word_in_record(Record record, size_t index)
{
    size_t first = index * CHARACTERS_PER_WORD;
    const uint8_t *codes = record.codes + first;
    if (first + CHARACTERS_PER_WORD <= record.length)
        return (Word)codes[0] << 30 | (Word)codes[1] << 24 | codes[2] << 18 | codes[3] << 12 |
               codes[4] << 6 | codes[5];
    Word word = record.is_binary ? 0 : BLANK_WORD;
    for (size_t i = first; i < record.length; i++)
        word = bcd_replace(word, i, record.codes[i]);
    return word;
}

Record record_of_words(Runtime *runtime, const Word *words, size_t count, bool is_binary)
{
    uint8_t *codes = runtime->devices.codes;
    for (const Word *word = words; word < words + count; word++)
        for (int shift = 30; shift >= 0; shift -= 6)
            *codes++ = *word >> shift & 077;
    return (Record){runtime->devices.codes, count * CHARACTERS_PER_WORD, .is_binary = is_binary};
}

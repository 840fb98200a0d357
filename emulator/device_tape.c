/* The 729 tape unit. On the 709 it is a model I; on the later machines, a model IV. */
#include "emulator/device.h"

#include "common/bcd.h"

enum {
    LOW_DENSITY = 200, /* characters to the inch */
    HIGH_DENSITY = 556,
    REEL_INCHES = 2400 * 12, /* as far as the reflective spot */
    REWIND_INCHES_PER_SECOND = 500,
    LONGEST_RECORD = 4 * CORE_SIZE, /* in words */
    RELAY_TIME = 50,                /* for which an order that moves nothing holds the channel */
    SECOND = 1000000,
};

static Drive *drive_of(Machine *machine, const Channel *channel)
{
    return &machine->drives.drive[channel->drive];
}

static unsigned density(const Machine *machine, const Channel *channel)
{
    bool is_low = machine->drives.drive[channel->drive].is_low_density;
    return is_low || machine->model == MODEL_709 ? LOW_DENSITY : HIGH_DENSITY;
}

static Microseconds inch_time(const Machine *machine)
{
    return machine->model == MODEL_709 ? SECOND / 75 : 2 * SECOND / 225;
}

static bool fault_on_drive(Machine *machine, DriveNumber number, const char *what)
{
    const char *path = machine->drives.drive[number].path;
    return device_fault(machine, "tape %s%s%s%s: %s",
                        drive_name(number, (char[DRIVE_NAME_SIZE]){0}), path ? " (" : "",
                        path ? path : "", path ? ")" : "", what);
}

/* The attendant has explained the failure of a stream himself. */
static bool fault_on_reel(Machine *machine, const Channel *channel)
{
    const Tape *tape = drive_of(machine, channel)->tape;
    machine->io.has_fault |= !tape;
    return tape && fault_on_drive(machine, channel->drive, tape_error(tape));
}

bool tape_drive_is_ready(Machine *machine, DriveNumber number, bool is_writing)
{
    const Attendant *attendant = machine->io.attendant;
    const Drive *drive = &machine->drives.drive[number];
    bool is_empty = !drive->tape || drive->is_unloaded;
    if (is_empty &&
        (!attendant->supply || attendant->supply(attendant->context, number) == SUPPLY_NOTHING))
        return fault_on_drive(machine, number,
                              drive->tape ? "it is selected, but the program has unloaded it"
                                          : "it is selected, but no reel is mounted");
    return !is_writing || !drive->is_read_only ||
           fault_on_drive(machine, number, "it is selected for writing, but is read-only");
}

/* Data */

/* The first record lies some way beyond the load point. */
static Microseconds gap_time(Machine *machine, const Channel *channel)
{
    const Tape *tape = drive_of(machine, channel)->tape;
    bool is_first = tape && tape_is_at_load_point(tape);
    return inch_time(machine) * (is_first ? 15 : 3) / 4;
}

static Microseconds word_time(const Machine *machine, const Channel *channel)
{
    return CHARACTERS_PER_WORD * inch_time(machine) / density(machine, channel);
}

static bool begin_record(Machine *machine, Channel *channel)
{
    const Attendant *attendant = machine->io.attendant;
    Tape *tape = drive_of(machine, channel)->tape;
    channel->written.count = 0;
    channel->length = SIZE_MAX;
    if (channel->is_writing)
        return true;
    TapeStatus status =
        tape ? tape_read(tape, &channel->record)
             : attendant->read_record(attendant->context, channel->drive, &channel->record);
    if (status == TAPE_FAILED)
        return fault_on_reel(machine, channel);
    if (status == TAPE_END && channel->need != AWAITS_RESET_AND_LOAD)
        return fault_on_drive(machine, channel->drive, "it is read, but is blank from here on");
    if (status == TAPE_END) /* A real reel would have had something on it to pass over. */
        channel->record = (TapeRecord){(const uint8_t *)"", 1, .is_binary = channel->is_binary};
    channel->length = words_for_characters(channel->record.length);
    return status != TAPE_MARK;
}

static bool gives_word(const Channel *channel)
{
    return !channel->is_writing;
}

/* In BCD, a record that starts with the character of a tape mark is taken for one at first. That
 * costs it two characters, and a redundancy check. */
static bool is_false_mark(const Channel *channel)
{
    return !channel->is_binary && channel->record.characters[0] == 017;
}

/* A last word that is short is filled out with zeros. */
static Word give(const Channel *channel)
{
    const TapeRecord *record = &channel->record;
    size_t first = channel->position * CHARACTERS_PER_WORD;
    size_t count = MINIMUM(record->length - first, CHARACTERS_PER_WORD);
    Word word = 0;
    for (size_t i = 0; i < count; i++) {
        unsigned character = record->characters[first + i];
        word = word << 6 | (channel->is_binary ? character : bcd_from_tape(character));
    }
    word <<= 6 * (CHARACTERS_PER_WORD - count);
    return first == 0 && is_false_mark(channel) ? word & WORD_MASK >> 12 : word;
}

static void take(Machine *machine, Channel *channel, Word word)
{
    if (channel->position >= LONGEST_RECORD) {
        fault_on_drive(machine, channel->drive, "the record that is being written has no end");
        channel->command = IOCD;
        channel->count = 0;
        return;
    }
    for (size_t i = 0; i < CHARACTERS_PER_WORD; i++) {
        uint8_t code = bcd_get(&word, i);
        PUSH(machine->arena, channel->written, channel->is_binary ? code : bcd_to_tape(code));
    }
}

static void look_for_end_of_tape(Machine *machine, Channel *channel)
{
    const Tape *tape = drive_of(machine, channel)->tape;
    channel->end_of_tape |= tape && tape_inches(tape, density(machine, channel)) > REEL_INCHES;
}

static void end_record(Machine *machine, Channel *channel)
{
    const Attendant *attendant = machine->io.attendant;
    Tape *tape = drive_of(machine, channel)->tape;
    TapeRecord record = {channel->written.items, channel->written.count,
                         .is_binary = channel->is_binary};
    if (!channel->is_writing) {
        channel->redundancy |= (tape && tape_had_bad_parity(tape)) ||
                               channel->record.is_binary != channel->is_binary ||
                               is_false_mark(channel);
    } else if (record.length > 0) {
        if (!(tape ? tape_write(tape, record)
                   : attendant->write_record(attendant->context, channel->drive, record)))
            fault_on_reel(machine, channel);
        look_for_end_of_tape(machine, channel);
    }
}

const Device tape_device = {gap_time, begin_record, word_time,  gives_word,
                            give,     take,         end_record, .is_tape = true};

/* Movements without data. Each gives the time for which it holds the channel. */

static Microseconds backspace(Machine *machine, Channel *channel, bool passes_file)
{
    Tape *tape = drive_of(machine, channel)->tape;
    long start = tape_inches(tape, density(machine, channel));
    TapeStatus status;
    do
        status = tape_backspace(tape);
    while (passes_file && status == TAPE_RECORD);
    if (status == TAPE_FAILED)
        fault_on_reel(machine, channel);
    channel->beginning_of_tape |= status == TAPE_END;
    if (start == 0 && status == TAPE_END)
        return RELAY_TIME;
    long inches = MINIMUM(start - tape_inches(tape, density(machine, channel)), REEL_INCHES);
    return (inches + 1) * inch_time(machine);
}

static Microseconds write_mark(Machine *machine, Channel *channel)
{
    enum { FILE_GAP_INCHES = 4 };
    if (!tape_write_mark(drive_of(machine, channel)->tape))
        fault_on_reel(machine, channel);
    look_for_end_of_tape(machine, channel);
    return FILE_GAP_INCHES * inch_time(machine);
}

/* The drive goes on by itself. */
static Microseconds rewind_reel(Machine *machine, Channel *channel, bool unloads)
{
    Drive *drive = drive_of(machine, channel);
    long inches = MINIMUM(tape_inches(drive->tape, density(machine, channel)), REEL_INCHES);
    drive->ready = cycles_from_now(machine, inches * (SECOND / REWIND_INCHES_PER_SECOND));
    drive->is_unloaded = unloads;
    tape_rewind(drive->tape);
    return RELAY_TIME;
}

void tape_drive_move(Machine *machine, Channel *channel, Operation operation)
{
    Drive *drive = drive_of(machine, channel);
    bool goes_back = operation == OP_BSR || operation == OP_BSF;
    if (operation == OP_SDN)
        drive->is_low_density = !channel->is_binary;
    else if (!drive->tape && goes_back)
        fault_on_drive(machine, channel->drive, "it stands for a stream, which cannot go back");
    else if (drive->tape)
        channel_occupy(machine, channel,
                       goes_back             ? backspace(machine, channel, operation == OP_BSF)
                       : operation == OP_WEF ? write_mark(machine, channel)
                                             : rewind_reel(machine, channel, operation == OP_RUN));
}

/* FORTRAN writes a tape mark whenever it stops writing, never writes a record that could be taken
 * for noise, and keeps to one mode within a file. */
#include "runtime/state.h"

#include <string.h>

void assign_default_drives(Environment *environment)
{
    UnitTable table;
    unit_table_reset(&table);
    for (int unit = 1; unit <= FORTRAN_UNIT_COUNT; unit++)
        environment->unit_drives[unit] = drive_of_fortran_unit(&table, unit);
}

bool fortran_unit(Runtime *runtime, Word word, Unit *unit)
{
    const Environment *environment = runtime->environment;
    int number = unit_of_word(word);
    if (number == 0)
        return iocs_unit_of_file(runtime, word_address(word), unit);
    DriveNumber drive = environment->unit_drives[number];
    if (drive == NO_DRIVE)
        return fault(runtime, "a $FILE card has left unit %d with no tape", number);
    *unit = unit_on(drive == DRIVE_UNCHOSEN ? drive_of_fortran_unit(environment->unit_table, number)
                                            : drive);
    char *end = stpcpy(unit->name, "unit ");
    if (number >= 10)
        *end++ = (char)('0' + number / 10);
    *end = (char)('0' + number % 10);
    return unit->drive != NO_DRIVE || fault(runtime, "there is no drive left for %s", unit->name);
}

/* NULL for a stream. */
static DriveUse *use_of(Runtime *runtime, const Unit *unit)
{
    if (device_kind(runtime, unit) != UNIT_ON_DRIVE)
        return NULL;
    runtime->drive_uses[unit->drive].unit = *unit;
    return &runtime->drive_uses[unit->drive];
}

bool unit_end_file(Runtime *runtime, const Unit *unit)
{
    DriveUse *use = use_of(runtime, unit);
    if (!use && model_is_7040(runtime->machine->model))
        return fault(runtime, "%s belongs to the system, and cannot be given a file mark",
                     unit->name);
    if (use) {
        use->written_count = 0;
        use->mode = MODE_UNSET;
    }
    return device_write_mark(runtime, unit);
}

/* Not so if IOCS or a channel program has moved the tape since. */
static bool is_being_written(Runtime *runtime, const DriveUse *use)
{
    return use->written_count > 0 &&
           use->written_count == tape_record_count(device_tape(runtime, &use->unit));
}

void units_close(Runtime *runtime)
{
    for (DriveUse *use = runtime->drive_uses; use < runtime->drive_uses + DRIVE_COUNT; use++) {
        Unit unit = use->unit;
        if (is_being_written(runtime, use))
            unit_end_file(runtime, &unit);
        if (!*unit.name || is_system_stream(unit.drive))
            continue;
        if (use->has_unread_lines && runtime->environment->is_last_step &&
            runtime->status == ENDED && device_is_scratch(runtime, &unit) &&
            !tape_is_at_load_point(device_tape(runtime, &unit)))
            warn_at_end(runtime, "the lines written on %s are lost; --text=%s=FILE would keep them",
                        unit.name, unit_flag_name(&unit));
        device_rewind(runtime, &unit);
    }
}

static bool meet_end_of_file(Runtime *runtime, const Unit *unit, TapeStatus status)
{
    if (runtime->read_may_end)
        return false;
    if (device_kind(runtime, unit) == UNIT_READER || (status == TAPE_MARK && unit->drive == SYSIN1))
        runtime->status = ENDED;
    else if (status == TAPE_MARK)
        fault(runtime, "end of file on %s", unit->name);
    else
        fault_on_blank_tape(runtime, unit);
    return false;
}

bool unit_read(Runtime *runtime, const Unit *unit, bool is_binary, Record *record)
{
    use_of(runtime, unit);
    TapeStatus status = device_read(runtime, unit, record);
    if (status != TAPE_RECORD)
        return status != TAPE_FAILED && meet_end_of_file(runtime, unit, status);
    if (record->is_binary == is_binary && (!record->card || !is_binary))
        return true;
    return fault(runtime,
                 is_binary ? "the record on %s must be read with a format"
                           : "the record on %s is binary, and cannot be read with a format",
                 unit->name);
}

static Record padded(Runtime *runtime, Record record)
{
    uint8_t *codes = runtime->devices.codes;
    size_t length =
        MAXIMUM(words_for_characters(record.length) * CHARACTERS_PER_WORD, SHORTEST_RECORD);
    memmove(codes, record.codes, record.length);
    memset(codes + record.length, record.is_binary ? 0 : BCD_BLANK, length - record.length);
    return (Record){codes, length, .is_binary = record.is_binary};
}

bool unit_write(Runtime *runtime, const Unit *unit, Record record)
{
    DriveUse *use = use_of(runtime, unit);
    if (!use && record.is_binary && device_kind(runtime, unit) != UNIT_READER)
        return fault(runtime, "%s must be written with a format", unit->name);
    if (!use)
        return device_write(runtime, unit, record);
    if (use->mode == (record.is_binary ? MODE_BCD : MODE_BINARY))
        return fault(runtime,
                     "%s is written both with and without a format, and not rewound between",
                     unit->name);
    if (!device_write(runtime, unit, padded(runtime, record)))
        return false;
    use->mode = record.is_binary ? MODE_BINARY : MODE_BCD;
    use->has_unread_lines |= !record.is_binary;
    use->written_count = tape_record_count(device_tape(runtime, unit));
    return true;
}

bool unit_rewind(Runtime *runtime, const Unit *unit)
{
    DriveUse *use = use_of(runtime, unit);
    if (!use && model_is_7040(runtime->machine->model))
        return fault(runtime, "%s belongs to the system, and cannot be rewound", unit->name);
    if (!use) {
        warn(runtime, NOWHERE, "%s belongs to the system, and is not rewound", unit->name);
        return true;
    }
    if (is_being_written(runtime, use) && !unit_end_file(runtime, unit))
        return false;
    if (unit->drive == SYSPP1)
        runtime->devices.unsaved_cards = 0;
    *use = (DriveUse){.unit = *unit};
    device_rewind(runtime, unit);
    return true;
}

bool unit_backspace(Runtime *runtime, const Unit *unit, bool *passed_binary)
{
    DriveUse *use = use_of(runtime, unit);
    Record record;
    *passed_binary = false;
    if (!use)
        return device_backspace(runtime, unit) != TAPE_FAILED;
    use->has_unread_lines = false;
    if (is_being_written(runtime, use) &&
        !(unit_end_file(runtime, unit) && device_backspace(runtime, unit) == TAPE_MARK))
        return false;
    TapeStatus status = device_backspace(runtime, unit);
    if (status == TAPE_RECORD && (status = device_read(runtime, unit, &record)) == TAPE_RECORD) {
        *passed_binary = record.is_binary;
        status = device_backspace(runtime, unit);
    }
    return status != TAPE_FAILED;
}

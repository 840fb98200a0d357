/* Going from reel to reel. A file that has two units uses them in turn; whichever unit it comes to
 * gets its next reel from the shelf if the one that is on it has been used. */
#include "runtime/iocs/control_words.h"

enum { REEL_DIGITS = 4, REEL_NUMBER_LIMIT = 10000, SCRATCH_REEL_LIMIT = 200 };

static unsigned number_in_block(const Runtime *runtime, Address file)
{
    Word word = machine_fetch(runtime->machine, file + FILE_REEL);
    unsigned number = 0;
    for (size_t i = 1; i <= REEL_DIGITS; i++)
        number = 10 * number + (bcd_get(&word, i) <= 9 ? bcd_get(&word, i) : 0);
    return number;
}

unsigned reel_number(const Runtime *runtime, Address file)
{
    unsigned number = number_in_block(runtime, file);
    if (number > get(runtime, file, FILE_REELS_PASSED))
        return number;
    return is_output(runtime, file) ? number + 1 : 0;
}

static void set_reels_passed(Runtime *runtime, Address file, unsigned count)
{
    unsigned passed = get(runtime, file, FILE_REELS_PASSED);
    Address unit = get(runtime, file, FILE_UNIT), other = get(runtime, file, FILE_OTHER_UNIT);
    store_characters(runtime->machine, file + FILE_REEL, 1, " %04u",
                     (number_in_block(runtime, file) + count - passed) % REEL_NUMBER_LIMIT);
    set(runtime, file, FILE_REELS_PASSED, count);
    if (other && (count - passed) % 2 != 0) {
        set(runtime, file, FILE_UNIT, other);
        set(runtime, file, FILE_OTHER_UNIT, unit);
    }
}

/* NO_DRIVE if the unit has no reels to change. */
static DriveNumber drive_in(const Runtime *runtime, Address file, Field unit)
{
    DriveNumber drive = device_of_unit_block(get(runtime, file, unit));
    return drive < DRIVE_COUNT ? drive : NO_DRIVE;
}

void go_to_first_reel(Runtime *runtime, Address file)
{
    const Field units[] = {FILE_UNIT, FILE_OTHER_UNIT};
    if (get(runtime, file, FILE_REELS_PASSED) > 0)
        set_reels_passed(runtime, file, 0);
    for (size_t i = 0; i < COUNT_OF(units); i++)
        if (drive_in(runtime, file, units[i]) != NO_DRIVE)
            change_reel(runtime->environment->shelf, &runtime->machine->drives,
                        drive_in(runtime, file, units[i]), 0);
}

/* An output file goes on to a scratch reel only from a scratch reel, so that none of it is lost. */
static bool make_ready(Runtime *runtime, Address file, DriveNumber drive, const Unit *left)
{
    Shelf *shelf = runtime->environment->shelf;
    const Reels *reels = &shelf->of_drive[drive];
    const Drive *mounted = &runtime->machine->drives.drive[drive];
    bool may_be_scratch = is_output(runtime, file) && device_is_scratch(runtime, left);
    if (!reels->is_spent)
        return mounted->path || may_be_scratch || (mounted->tape && !is_output(runtime, file));
    if (reels->current + 1 == reel_count(shelf, drive)) {
        if (!may_be_scratch || reels->current >= SCRATCH_REEL_LIMIT)
            return false;
        shelve_reel(shelf, drive, (Reel){0});
    }
    change_reel(shelf, &runtime->machine->drives, drive, reels->current + 1);
    return true;
}

static bool ask_for_reel(Runtime *runtime, Address file, DriveNumber drive)
{
    return fault_on_file(
        runtime, file, is_output(runtime, file) ? "MOUNT BLANK REEL" : "MOUNT REEL",
        "it goes on after its reel %u; --reel=%s=FILE would give it another",
        get(runtime, file, FILE_REELS_PASSED) + 1, drive_name(drive, (char[DRIVE_NAME_SIZE]){0}));
}

bool switch_reels(Runtime *runtime, Address file)
{
    Unit unit;
    if (!iocs_unit_of_file(runtime, file, &unit) || !is_true_tape(runtime, &unit))
        return false;
    DriveNumber other = drive_in(runtime, file, FILE_OTHER_UNIT);
    DriveNumber next = other == NO_DRIVE ? unit.drive : other;
    if (is_output(runtime, file))
        write_trailer(runtime, file, &unit, false);
    runtime->environment->shelf->of_drive[unit.drive].is_spent = true;
    if (!make_ready(runtime, file, next, &unit)) {
        if (!is_output(runtime, file) && !get(runtime, file, FILE_IS_LABELLED))
            return false;
        set(runtime, file, FILE_IS_OPEN, false);
        return ask_for_reel(runtime, file, next);
    }
    set_reels_passed(runtime, file, get(runtime, file, FILE_REELS_PASSED) + 1);
    set(runtime, file, FILE_BLOCK_COUNT, 0);
    set(runtime, file, FILE_IS_AT_END, false);
    set(runtime, file, FILE_HAS_TAPE_LEFT, true);
    set(runtime, file, FILE_OWES_CHECKPOINT,
        get(runtime, file, FILE_CHECKPOINTS) == CHECKPOINTS_APART);
    process_header(runtime, file, false);
    if (runtime->status != RUNNING)
        set(runtime, file, FILE_IS_OPEN, false);
    return runtime->status == RUNNING;
}

void attend_to_reel(Runtime *runtime, Address file)
{
    if (runtime->status != RUNNING || !is_active(runtime, file))
        return;
    if (is_output(runtime, file) && !get(runtime, file, FILE_HAS_TAPE_LEFT) &&
        !get(runtime, file, FILE_IS_INTERNAL))
        switch_reels(runtime, file);
    if (get(runtime, file, FILE_OWES_CHECKPOINT)) {
        set(runtime, file, FILE_OWES_CHECKPOINT, false);
        write_checkpoint(runtime, word_address(region_word(runtime, REGION_CHECKPOINT_FILE)));
    }
}

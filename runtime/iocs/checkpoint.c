/* Checkpoints and restarts. A checkpoint is two binary blocks and a mark: first what tells it and
 * the state of the machine and its units, and then all of core. */
#include "runtime/iocs/control_words.h"

#define CHECKPOINT_SIGN ((Word)0234247636060) /* "CKPT" */

enum {
    SIGN,
    NUMBER,
    COUNTER,
    AC_WORD,
    AC_HIGH_BITS,
    MQ,
    INDICATORS,
    FLAGS,
    CARDS_READ,
    DEEPEST_LINK,
    INDEXES,
    REELS = INDEXES + TAG_COUNT,
    POSITIONS = REELS + DRIVE_COUNT,
    STATE_WORDS = POSITIONS + DRIVE_COUNT,
    CHECKPOINT_RECORDS = 3,
};

/* Moves the machine's one-bit states into the word or out of it. */
static void exchange_flags(Machine *machine, Word *word, bool is_saving)
{
    bool *flags[4 + SENSE_LIGHTS + SENSE_SWITCHES] = {&machine->ac_overflow, &machine->mq_overflow,
                                                      &machine->divide_check,
                                                      &machine->floating_trap_mode};
    size_t count = 4;
    for (int i = 1; i <= SENSE_LIGHTS; i++)
        flags[count++] = &machine->sense_lights[i];
    for (int i = 1; i <= SENSE_SWITCHES; i++)
        flags[count++] = &machine->sense_switches[i];
    for (size_t i = 0; i < count; i++) {
        if (is_saving)
            *word |= (Word)*flags[i] << i;
        else
            *flags[i] = *word >> i & 1;
    }
}

static void save_state(Runtime *runtime, Word state[STATE_WORDS])
{
    Machine *machine = runtime->machine;
    const Overlays *overlays = runtime->environment->overlays;
    state[SIGN] = CHECKPOINT_SIGN;
    state[COUNTER] = machine->instruction_counter;
    state[AC_WORD] = accumulator_word(machine->ac);
    state[AC_HIGH_BITS] = machine->ac.magnitude / SIGN_BIT;
    state[MQ] = machine->mq;
    state[INDICATORS] = machine->indicators;
    state[FLAGS] = machine->multiple_tag_mode ? SIGN_BIT : 0;
    exchange_flags(machine, &state[FLAGS], true);
    state[CARDS_READ] = runtime->devices.input.position;
    for (size_t i = 0; i < overlays->links.count; i++)
        if (overlays->links.items[i].is_in_core)
            state[DEEPEST_LINK] = i;
    for (unsigned tag = 1; tag < TAG_COUNT; tag++)
        state[INDEXES + tag] = machine->index[tag];
    for (DriveNumber drive = 0; drive < DRIVE_COUNT; drive++) {
        const Tape *tape = machine->drives.drive[drive].tape;
        state[REELS + drive] = runtime->environment->shelf->of_drive[drive].current;
        state[POSITIONS + drive] = tape ? tape_record_count(tape) : 0;
    }
}

void write_checkpoint(Runtime *runtime, Address file)
{
    Unit unit;
    Word state[STATE_WORDS] = {0};
    if (!file || !iocs_unit_of_file(runtime, file, &unit) || !is_true_tape(runtime, &unit))
        return;
    state[NUMBER] = region_word(runtime, REGION_CHECKPOINT_NUMBER);
    set_region_word(runtime, REGION_CHECKPOINT_NUMBER, (state[NUMBER] + 1) & MAGNITUDE_MASK);
    save_state(runtime, state);
    state[POSITIONS + unit.drive] += CHECKPOINT_RECORDS;
    if (device_write(runtime, &unit, record_of_words(runtime, state, STATE_WORDS, true)) &&
        device_write(runtime, &unit,
                     record_of_words(runtime, runtime->machine->core, CORE_SIZE, true)))
        device_write_mark(runtime, &unit);
}

void iocs_checkpoint(Runtime *runtime)
{
    write_checkpoint(runtime, word_address(region_word(runtime, REGION_CHECKPOINT_FILE)));
}

static bool is_block_of(Record record, size_t word_count)
{
    return record.is_binary && record.length == word_count * CHARACTERS_PER_WORD;
}

/* Each checkpoint that suits is loaded in its turn, so the last one stays. */
static bool load_checkpoint(Runtime *runtime, const Unit *unit, unsigned number, Word *state)
{
    bool is_found = false;
    Record record;
    for (TapeStatus status; (status = device_read(runtime, unit, &record)) <= TAPE_MARK;) {
        if (status == TAPE_MARK || !is_block_of(record, STATE_WORDS) ||
            word_in_record(record, SIGN) != CHECKPOINT_SIGN ||
            (number != 0 && word_in_record(record, NUMBER) != number))
            continue;
        for (size_t i = 0; i < STATE_WORDS; i++)
            state[i] = word_in_record(record, i);
        if (device_read(runtime, unit, &record) != TAPE_RECORD || !is_block_of(record, CORE_SIZE))
            return fault(runtime, "checkpoint %llu on %s is not whole",
                         (unsigned long long)state[NUMBER], unit->name);
        for (Address address = 0; address < CORE_SIZE; address++)
            machine_store(runtime->machine, address, word_in_record(record, address));
        is_found = true;
    }
    return is_found;
}

/* The reel that holds the checkpoint may have been given alone, as the drive's first. */
static bool position_drive(Runtime *runtime, DriveNumber drive, Word reel, Word position)
{
    Shelf *shelf = runtime->environment->shelf;
    Unit unit = named_unit_on(drive);
    if (is_system_stream(drive) && !runtime->machine->drives.drive[drive].path)
        return true;
    change_reel(shelf, &runtime->machine->drives, drive,
                reel < reel_count(shelf, drive) ? reel : 0);
    for (Word passed = 0; passed < position; passed++)
        if (device_read(runtime, &unit, &(Record){0}) > TAPE_MARK)
            return fault(runtime,
                         "POSITIONING FAILED: %s was %llu records along its reel, and now has %llu",
                         unit.name, (unsigned long long)position, (unsigned long long)passed);
    return true;
}

static void restore_machine(Runtime *runtime, Word state[STATE_WORDS])
{
    Machine *machine = runtime->machine;
    Overlays *overlays = runtime->environment->overlays;
    return_to(runtime, word_address(state[COUNTER]));
    machine->ac = accumulator_from_word(state[AC_WORD]);
    machine->ac.magnitude |= (state[AC_HIGH_BITS] & 3) * SIGN_BIT;
    machine->mq = state[MQ];
    machine->indicators = state[INDICATORS];
    exchange_flags(machine, &state[FLAGS], false);
    if (machine->model == MODEL_7094)
        machine_set_multiple_tag_mode(machine, word_is_negative(state[FLAGS]));
    for (unsigned tag = 1; tag < TAG_COUNT; tag++)
        if (!machine->multiple_tag_mode || __builtin_popcount(tag) == 1)
            machine_set_index(machine, tag, word_address(state[INDEXES + tag]));
    for (size_t i = 0; i < overlays->links.count && state[DEEPEST_LINK] < overlays->links.count;
         i++)
        overlays->links.items[i].is_in_core = link_leads_to(overlays, i, state[DEEPEST_LINK]);
}

void restart_program(Runtime *runtime, const Restart *restart)
{
    Word state[STATE_WORDS] = {0};
    Unit unit = named_unit_on(restart->drive);
    Shelf *shelf = runtime->environment->shelf;
    size_t reel = reel_count(shelf, restart->drive);
    bool is_found = false;
    while (!is_found && reel-- > 0 && runtime->status == RUNNING) {
        change_reel(shelf, &runtime->machine->drives, restart->drive, reel);
        is_found = load_checkpoint(runtime, &unit, restart->number, state);
    }
    if (!is_found) {
        fault(runtime, "INCORRECT CHECKPOINT TAPE: %s has no %scheckpoint", unit.name,
              restart->number ? "such " : "");
        return;
    }
    for (DriveNumber drive = 0; drive < DRIVE_COUNT; drive++) {
        if (!position_drive(runtime, drive, state[REELS + drive], state[POSITIONS + drive])) {
            set_region_word(runtime, REGION_FILE_BLOCKS, 0); /* so that no file is closed */
            return;
        }
    }
    CardFeed *input = &runtime->devices.input;
    for (size_t tried = 0; tried == input->position && tried < state[CARDS_READ]; tried++)
        read_card(runtime, input, &(Record){0});
    restore_machine(runtime, state);
}

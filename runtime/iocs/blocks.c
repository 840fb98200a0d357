/* Blocks: between a buffer and a device, with the check word, the look-ahead word of a mixed file,
 * and what happens at the end of a reel. */
#include "runtime/iocs/control_words.h"

enum { HALF_WORD_BITS = 18, HALF_WORD_MASK = 0777777, NOISE_WORDS = 2 };

/* The logical sum of the words, and of that sum's halves. */
static Word folded_sum(const Word *words, size_t count)
{
    Word sum = 0;
    for (size_t i = 0; i < count; i++)
        sum = word_add_logical(sum, words[i]);
    sum = (sum >> HALF_WORD_BITS) + (sum & HALF_WORD_MASK);
    return (sum + (sum >> HALF_WORD_BITS)) & HALF_WORD_MASK;
}

static bool is_binary_next(const Runtime *runtime, Address file)
{
    return get(runtime, file, FILE_IS_BINARY) != get(runtime, file, FILE_MODE_IS_TURNED);
}

/* Bits 21-23 of a block's last word are 1 if the next block is of the other mode. */
static void obey_look_ahead(Runtime *runtime, Address file, Word last)
{
    if (get(runtime, file, FILE_IS_MIXED) && word_address(last) >> 12 == 1)
        set(runtime, file, FILE_MODE_IS_TURNED, !get(runtime, file, FILE_MODE_IS_TURNED));
}

static Address next_block_number(const Runtime *runtime, Address file)
{
    return (get(runtime, file, FILE_BLOCK_COUNT) + 1) & ADDRESS_MASK;
}

/* NULL, after a fault, if the control words put them beyond the end of core. */
static const Word *words_of(Runtime *runtime, Address file, Address buffer, size_t count)
{
    if (buffer + BUFFER_HEAD_WORDS + count <= CORE_SIZE)
        return &runtime->machine->core[buffer + BUFFER_HEAD_WORDS];
    fault_on_file(runtime, file, "POOL ERROR", "a buffer's control words have been overwritten");
    return NULL;
}

/* A wrong number hides a wrong sum, and the number that is expected then stays as it was. */
static Outcome check_block(Runtime *runtime, Address file, const Word *words, size_t length)
{
    if (word_address(words[length]) != next_block_number(runtime, file))
        return SEQUENCE_ERROR;
    return get(runtime, file, FILE_HAS_CHECKSUM) &&
                   words[length] >> HALF_WORD_BITS != folded_sum(words, length)
               ? CHECKSUM_ERROR
               : GOT_BUFFER;
}

static Outcome take_record(Runtime *runtime, Address file, Address buffer, Record record)
{
    Address size = get(runtime, get(runtime, file, FILE_POOL), POOL_BUFFER_SIZE);
    size_t length = MINIMUM(words_for_characters(record.length), size);
    const Word *words = words_of(runtime, file, buffer, MAXIMUM(length, 1));
    if (!words)
        return RUN_HAS_ENDED;
    for (size_t i = 0; i < length; i++)
        machine_store(runtime->machine, buffer + BUFFER_HEAD_WORDS + i, word_in_record(record, i));

    Outcome outcome = GOT_BUFFER;
    if (get(runtime, file, FILE_HAS_SEQUENCE) && length > 0)
        outcome = check_block(runtime, file, words, --length);
    if (outcome != SEQUENCE_ERROR)
        set(runtime, file, FILE_BLOCK_COUNT, next_block_number(runtime, file));
    if (record.has_bad_parity || record.is_binary != is_binary_next(runtime, file))
        outcome |= PARITY_ERROR;
    if (length > 0)
        obey_look_ahead(runtime, file, words[length - 1]);
    set(runtime, buffer, BUFFER_LENGTH, length);
    return outcome;
}

/* GOT_BUFFER means that there may be more to read. An unlabelled file of many reels ends at each
 * mark, and goes on from the next reel if it is read again. */
static Outcome meet_mark(Runtime *runtime, Address file, const Unit *unit)
{
    if (has_labels(runtime, file, unit))
        return read_trailer(runtime, file, unit);
    if (get(runtime, file, FILE_HAS_MANY_REELS) && is_true_tape(runtime, unit))
        set(runtime, file, FILE_IS_AT_END, true);
    return END_OF_FILE;
}

/* A file for which no reel was given is empty. */
static Outcome meet_blank_tape(Runtime *runtime, Address file, const Unit *unit)
{
    if (!device_has_no_data(runtime, unit)) {
        fault_on_blank_tape(runtime, unit);
        return RUN_HAS_ENDED;
    }
    if (!get(runtime, file, FILE_IS_DEFERRED))
        warn(runtime, NOWHERE, "%s is empty; --tape=%s=FILE or --text=%s=FILE would give it data",
             unit->name, unit_flag_name(unit), unit_flag_name(unit));
    return END_OF_FILE;
}

Outcome read_block(Runtime *runtime, Address file, Address buffer)
{
    if (get(runtime, file, FILE_IS_AT_END) &&
        (get(runtime, file, FILE_IS_LABELLED) || !switch_reels(runtime, file)))
        return END_OF_FILE;
    for (Unit unit; runtime->status == RUNNING && iocs_unit_of_file(runtime, file, &unit);) {
        Record record;
        TapeStatus status = device_read(runtime, &unit, &record);
        if (status == TAPE_RECORD && words_for_characters(record.length) > NOISE_WORDS)
            return take_record(runtime, file, buffer, record);
        Outcome outcome = status == TAPE_MARK  ? meet_mark(runtime, file, &unit)
                          : status == TAPE_END ? meet_blank_tape(runtime, file, &unit)
                                               : GOT_BUFFER;
        if (outcome != GOT_BUFFER)
            return outcome;
    }
    return RUN_HAS_ENDED;
}

bool is_past_end_of_tape(Runtime *runtime, const Unit *unit)
{
    uint64_t size = runtime->environment->shelf->reel_size;
    const Tape *tape = size && is_true_tape(runtime, unit) ? device_tape(runtime, unit) : NULL;
    return tape && (uint64_t)tape_record_count(tape) >= size;
}

bool is_true_tape(const Runtime *runtime, const Unit *unit)
{
    return !is_system_stream(unit->drive) &&
           !runtime->environment->shelf->of_drive[unit->drive].is_text;
}

/* The on-line printer has no carriage control, so a blank is put before the line. */
static Record line_for_printer(Runtime *runtime, Record record)
{
    uint8_t *codes = runtime->devices.codes;
    for (size_t i = record.length++; i > 0; i--)
        codes[i] = codes[i - 1];
    codes[0] = BCD_BLANK;
    return record;
}

void write_block(Runtime *runtime, Address file, Address buffer, Address length)
{
    Unit unit;
    const Word *words = words_of(runtime, file, buffer, length);
    if (!words || !iocs_unit_of_file(runtime, file, &unit))
        return;
    Record record = record_of_words(runtime, words, length, is_binary_next(runtime, file));
    set(runtime, file, FILE_BLOCK_COUNT, next_block_number(runtime, file));
    if (get(runtime, file, FILE_HAS_SEQUENCE)) {
        Word sum = get(runtime, file, FILE_HAS_CHECKSUM) ? folded_sum(words, length) : 0;
        Word check = sum << HALF_WORD_BITS | get(runtime, file, FILE_BLOCK_COUNT);
        for (size_t i = 0; i < CHARACTERS_PER_WORD; i++)
            runtime->devices.codes[record.length++] = bcd_get(&check, i);
    }
    if (record.length < SHORTEST_RECORD && is_true_tape(runtime, &unit))
        warn(runtime, NOWHERE, "%s: a block of fewer than three words is noise, and cannot be read",
             unit.name);
    obey_look_ahead(runtime, file, words[length - 1]);
    if (device_write(runtime, &unit,
                     unit.kind == UNIT_PRINTER ? line_for_printer(runtime, record) : record) &&
        is_past_end_of_tape(runtime, &unit))
        set(runtime, file, FILE_HAS_TAPE_LEFT, false);
}

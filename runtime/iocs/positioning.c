/* .BSR, .BSF, .WEF and .REW. Each is ignored for a file that is not open, or that is internal. */
#include "runtime/iocs/control_words.h"

/* The call's file, unbuffered; or 0 if there is nothing to be done. */
static Address take_file(Runtime *runtime, Unit *unit, bool needs_output, bool allows_labels)
{
    Address file = file_at(runtime, word_address(call_word(runtime, 1)));
    return_to(runtime, runtime->location + 2);
    if (!file || !is_active(runtime, file) || get(runtime, file, FILE_IS_INTERNAL) ||
        (needs_output && !is_output(runtime, file)) || !iocs_unit_of_file(runtime, file, unit) ||
        (!allows_labels && has_labels(runtime, file, unit)))
        return 0;
    unbuffer(runtime, file);
    set(runtime, file, FILE_IS_AT_END, false);
    return file;
}

void iocs_backspace_record(Runtime *runtime)
{
    Unit unit;
    Address exit = word_decrement(call_word(runtime, 1));
    Address file = take_file(runtime, &unit, false, true);
    TapeStatus status = file ? device_backspace(runtime, &unit) : TAPE_FAILED;
    if (status == TAPE_RECORD)
        set(runtime, file, FILE_BLOCK_COUNT, get(runtime, file, FILE_BLOCK_COUNT) - 1);
    else if (status != TAPE_FAILED && exit)
        return_to(runtime, exit);
}

/* It goes back over so many marks, and forward over the last of them. */
void iocs_backspace_file(Runtime *runtime)
{
    Unit unit;
    Address count = word_decrement(call_word(runtime, 1));
    Address file = take_file(runtime, &unit, false, true);
    if (!file || count == 0)
        return;
    TapeStatus status = TAPE_RECORD;
    while (count > 0 && (status == TAPE_RECORD || status == TAPE_MARK)) {
        status = device_backspace(runtime, &unit);
        count -= status == TAPE_MARK;
    }
    if (status == TAPE_MARK)
        device_read(runtime, &unit, &(Record){0});
    set(runtime, file, FILE_BLOCK_COUNT, 0);
    set(runtime, file, FILE_MODE_IS_TURNED, false);
}

/* A program that takes the end-of-tape exit sees to the reel itself. */
void iocs_write_mark(Runtime *runtime)
{
    Unit unit;
    Address exit = word_decrement(call_word(runtime, 1));
    Address file = take_file(runtime, &unit, true, false);
    if (!file || !device_write_mark(runtime, &unit))
        return;
    set(runtime, file, FILE_BLOCK_COUNT, 0);
    if (exit && is_past_end_of_tape(runtime, &unit))
        return_to(runtime, exit);
}

void iocs_rewind(Runtime *runtime)
{
    Unit unit;
    Address file = take_file(runtime, &unit, false, false);
    if (!file)
        return;
    device_rewind(runtime, &unit);
    set(runtime, file, FILE_BLOCK_COUNT, 0);
    set(runtime, file, FILE_MODE_IS_TURNED, false);
    set(runtime, file, FILE_HAS_TAPE_LEFT, true);
}

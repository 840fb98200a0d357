/* A buffer's way through a file: it becomes current, is ended, may be held until the next call
 * because words in it have been located, and is released.
 *
 * Nothing is read ahead or written behind, so the tape is always just past the last buffer. */
#include "runtime/iocs/control_words.h"

static void add_to_internal_file(Runtime *runtime, Address file, Field chain, Address buffer)
{
    set(runtime, buffer, BUFFER_POSITION, 0);
    set(runtime, buffer, BUFFER_IS_LOCATED, false);
    append_buffer(runtime, file, chain, buffer);
}

bool deliver_buffer(Runtime *runtime, Address file, Address buffer, Address owner)
{
    Address length = get(runtime, buffer, BUFFER_POSITION);
    if (length == 0 || !get(runtime, file, FILE_IS_INTERNAL)) {
        if (length > 0)
            write_block(runtime, file, buffer, length);
        free_buffer(runtime, owner, buffer);
        return true;
    }
    if (owner != file && !hand_over_buffer(runtime, owner, file, buffer))
        return false;
    set(runtime, buffer, BUFFER_LENGTH, length);
    add_to_internal_file(runtime, file, FILE_CONTENTS, buffer);
    return true;
}

static void release_buffer(Runtime *runtime, Address file, Address buffer)
{
    if (is_output(runtime, file))
        deliver_buffer(runtime, file, buffer, file);
    else if (get(runtime, file, FILE_IS_REGENERATIVE))
        add_to_internal_file(runtime, file, FILE_KEPT, buffer);
    else
        free_buffer(runtime, file, buffer);
}

void release_held_buffers(Runtime *runtime, Address file)
{
    for (size_t n = 0; n < CORE_SIZE && get(runtime, file, FILE_HELD); n++) {
        Address buffer = remove_first_buffer(runtime, file, FILE_HELD);
        if (buffer)
            release_buffer(runtime, file, buffer);
    }
    if (get(runtime, file, FILE_CURRENT))
        set(runtime, get(runtime, file, FILE_CURRENT), BUFFER_IS_LOCATED, false);
}

/* Where the order of the buffers matters, one that is not itself held waits behind any that is. */
void end_current_buffer(Runtime *runtime, Address file)
{
    Address buffer = get(runtime, file, FILE_CURRENT);
    if (!buffer)
        return;
    bool keeps_order = is_output(runtime, file) || get(runtime, file, FILE_IS_REGENERATIVE);
    set(runtime, file, FILE_CURRENT, 0);
    if (get(runtime, buffer, BUFFER_IS_LOCATED) || (keeps_order && get(runtime, file, FILE_HELD)))
        append_buffer(runtime, file, FILE_HELD, buffer);
    else
        release_buffer(runtime, file, buffer);
}

void unbuffer(Runtime *runtime, Address file)
{
    release_held_buffers(runtime, file);
    end_current_buffer(runtime, file);
}

static Outcome fill_buffer(Runtime *runtime, Address file, Address buffer)
{
    if (!is_output(runtime, file))
        return read_block(runtime, file, buffer);
    Address size = get(runtime, get(runtime, file, FILE_POOL), POOL_BUFFER_SIZE);
    Address kept_back =
        get(runtime, file, FILE_HAS_SEQUENCE) && !get(runtime, file, FILE_IS_INTERNAL);
    if (size <= kept_back) {
        fault_on_file(runtime, file, "ILLEGAL FILE USE", "its buffers have no room for data");
        return RUN_HAS_ENDED;
    }
    set(runtime, buffer, BUFFER_LENGTH, size - kept_back);
    return GOT_BUFFER;
}

Outcome begin_next_buffer(Runtime *runtime, Address file)
{
    end_current_buffer(runtime, file);
    if (get(runtime, file, FILE_IS_INTERNAL) && !is_output(runtime, file)) {
        set(runtime, file, FILE_CURRENT, remove_first_buffer(runtime, file, FILE_CONTENTS));
        return get(runtime, file, FILE_CURRENT) ? GOT_BUFFER : END_OF_FILE;
    }
    Address buffer = take_buffer(runtime, file);
    if (!buffer)
        return OUT_OF_BUFFERS;

    set(runtime, file, FILE_CURRENT, buffer);
    Outcome outcome = fill_buffer(runtime, file, buffer);
    if (get(runtime, buffer, BUFFER_LENGTH) == 0)
        end_current_buffer(runtime, file);
    return outcome;
}

/* .COPY and .STASH: passing buffers from one file to another of the same pool, with no moving of
 * words. A buffer goes from its first word to the last that was located or moved. */
#include "runtime/iocs/control_words.h"

typedef struct {
    Address from, to;
} FilePair;

/* False if there is nothing to be done. */
static bool take_files(Runtime *runtime, FilePair *files)
{
    Address from = file_at(runtime, word_address(call_word(runtime, 1)));
    Address to = file_at(runtime, word_decrement(call_word(runtime, 1)));
    *files = (FilePair){from, to};
    if (!from || !to || from == to || !is_active(runtime, from) || !is_active(runtime, to) ||
        !is_output(runtime, to))
        return false;
    return get(runtime, from, FILE_POOL) == get(runtime, to, FILE_POOL) ||
           fault_on_file(runtime, from, "ILLEGAL FILE USE",
                         "its buffers cannot go to file %s, which is in another pool",
                         file_name(runtime, to).text);
}

/* Passes the first buffer of the chain. False if an internal file has no room for it. */
static bool pass_first_buffer(Runtime *runtime, FilePair files, Field chain)
{
    unbuffer(runtime, files.to);
    Address buffer = remove_first_buffer(runtime, files.from, chain);
    if (!buffer || deliver_buffer(runtime, files.to, buffer, files.from))
        return true;
    set(runtime, buffer, BUFFER_NEXT, get(runtime, files.from, chain));
    set(runtime, files.from, chain, buffer);
    return false;
}

static bool pass_located_buffers(Runtime *runtime, FilePair files)
{
    Address current = get(runtime, files.from, FILE_CURRENT);
    if (current && get(runtime, current, BUFFER_IS_LOCATED))
        end_current_buffer(runtime, files.from);
    for (size_t n = 0; n < CORE_SIZE && get(runtime, files.from, FILE_HELD); n++)
        if (!pass_first_buffer(runtime, files, FILE_HELD))
            return false;
    return true;
}

/* The oldest buffer of a file that is being written may be the current one. */
static bool pass_oldest_buffer(Runtime *runtime, FilePair files)
{
    release_held_buffers(runtime, files.from);
    if (!get(runtime, files.from, FILE_CONTENTS))
        end_current_buffer(runtime, files.from);
    Address buffer = get(runtime, files.from, FILE_CONTENTS);
    if (!buffer)
        return false;
    set(runtime, buffer, BUFFER_POSITION, get(runtime, buffer, BUFFER_LENGTH));
    if (pass_first_buffer(runtime, files, FILE_CONTENTS))
        return true;
    set(runtime, buffer, BUFFER_POSITION, 0);
    return false;
}

void iocs_copy(Runtime *runtime)
{
    FilePair files;
    return_to(runtime, runtime->location + 2);
    if (!take_files(runtime, &files) || is_output(runtime, files.from))
        return;
    if (!pass_located_buffers(runtime, files))
        fault_on_file(runtime, files.to, "ILLEGAL FILE USE", "it has run out of buffers");
    attend_to_reel(runtime, files.to);
}

void iocs_stash(Runtime *runtime)
{
    FilePair files;
    Address exit = word_address(call_word(runtime, 2));
    return_to(runtime, runtime->location + 3);
    if (!take_files(runtime, &files))
        return;
    if (!is_output(runtime, files.from)) {
        if (!pass_located_buffers(runtime, files))
            take_exit(runtime, files.to, exit, "no place to stash");
    } else if (get(runtime, files.from, FILE_IS_INTERNAL) && !pass_oldest_buffer(runtime, files)) {
        take_exit(runtime, files.from, exit, "nothing to stash");
    }
    attend_to_reel(runtime, files.to);
}

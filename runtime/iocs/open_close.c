/* Opening and closing files. The call's prefix says how: for a tape, whether it is rewound and
 * whether it gets its labels and its mark; for an internal file, which way it goes and whether its
 * contents are kept. */
#include "runtime/iocs/control_words.h"

/* The bits of the prefix. Those that only Hypertape has, for protecting a file, are ignored. */
enum { PREFIX_STAYS = 4, PREFIX_READS = 1 };

static void open_internal_file(Runtime *runtime, Address file, unsigned prefix)
{
    bool is_read = prefix & PREFIX_READS;
    set(runtime, file, FILE_USAGE, is_read ? USAGE_INPUT : USAGE_OUTPUT);
    set(runtime, file, FILE_IS_REGENERATIVE, is_read && prefix & PREFIX_STAYS);
    if (!is_read && !(prefix & PREFIX_STAYS))
        free_chain(runtime, file, FILE_CONTENTS);
}

static void open_external_file(Runtime *runtime, Address file, unsigned prefix)
{
    if (!(prefix & PREFIX_STAYS))
        go_to_first_reel(runtime, file);
    set(runtime, file, FILE_MODE_IS_TURNED, false);
    set(runtime, file, FILE_BLOCK_COUNT, 0);
    set(runtime, file, FILE_IS_AT_END, false);
    if (get(runtime, file, FILE_USAGE) == USAGE_CHECKPOINT)
        set_region_word(runtime, REGION_CHECKPOINT_FILE, file);
    else if (!(prefix & PREFIX_STAYS && prefix & PREFIX_READS))
        process_header(runtime, file, get(runtime, file, FILE_HAS_MANY_REELS));
}

static bool can_open(Runtime *runtime, Address file)
{
    static const char unavailable[] = "NOT AVAILABLE FOR INITIALIZATION";
    const FileSetup *setup = runtime->environment->files;
    bool is_internal = get(runtime, file, FILE_IS_INTERNAL);
    Address group = get(runtime, file, FILE_GROUP);
    if (get(runtime, file, FILE_IS_UNLOADED))
        return fault_on_file(runtime, file, unavailable, "it has been closed for good");
    if (!get(runtime, file, FILE_POOL) && get(runtime, file, FILE_USAGE) != USAGE_CHECKPOINT)
        return fault_on_file(runtime, file, unavailable, "it is attached to no pool");
    if (setup->is_full_iocs && is_internal && setup->level < LEVEL_BASIC)
        return fault_on_file(runtime, file, "BASIC IOCS NECESSARY", "it is internal");
    if (setup->is_full_iocs && get(runtime, file, FILE_IS_LABELLED) && setup->level < LEVEL_LABELS)
        return fault_on_file(runtime, file, "LABEL IOCS NECESSARY", "it is labelled");
    if (group && get(runtime, group, GROUP_OPENINGS) == 0)
        return fault_on_file(runtime, file, "OPEN COUNT EXCEEDED-OPEN NOT POSSIBLE",
                             "its group has as many files open as it may");
    return is_internal || iocs_unit_of_file(runtime, file, &(Unit){0});
}

static void set_open(Runtime *runtime, Address file, bool is_open)
{
    Address group = get(runtime, file, FILE_GROUP);
    set(runtime, file, FILE_IS_OPEN, is_open);
    if (group)
        set(runtime, group, GROUP_OPENINGS,
            get(runtime, group, GROUP_OPENINGS) + (is_open ? -1 : 1));
}

/* A file whose label has been refused must not be closed as if it had been written. */
void open_file(Runtime *runtime, Address file, unsigned prefix)
{
    if (get(runtime, file, FILE_IS_OPEN) || !can_open(runtime, file))
        return;
    set(runtime, file, FILE_HAS_TAPE_LEFT, true);
    if (get(runtime, file, FILE_IS_INTERNAL))
        open_internal_file(runtime, file, prefix);
    else
        open_external_file(runtime, file, prefix);
    if (runtime->status == RUNNING)
        set_open(runtime, file, true);
}

/* What has been read and kept goes back in front of what has not been read. */
static void close_internal_file(Runtime *runtime, Address file, unsigned prefix)
{
    for (size_t n = 0;
         n < CORE_SIZE && get(runtime, file, FILE_KEPT) && get(runtime, file, FILE_CONTENTS); n++)
        append_buffer(runtime, file, FILE_KEPT, remove_first_buffer(runtime, file, FILE_CONTENTS));
    if (get(runtime, file, FILE_KEPT))
        set(runtime, file, FILE_CONTENTS, get(runtime, file, FILE_KEPT));
    set(runtime, file, FILE_KEPT, 0);
    if (prefix == CLOSE_UNLOADING)
        free_chain(runtime, file, FILE_CONTENTS);
}

static void close_external_file(Runtime *runtime, Address file, unsigned prefix)
{
    Unit unit;
    if (!iocs_unit_of_file(runtime, file, &unit))
        return;
    if (get(runtime, file, FILE_USAGE) == USAGE_CHECKPOINT) {
        if (region_word(runtime, REGION_CHECKPOINT_FILE) == file)
            set_region_word(runtime, REGION_CHECKPOINT_FILE, 0);
    } else if (is_output(runtime, file) && prefix != UNMARKED) {
        write_trailer(runtime, file, &unit, true);
    }
    if (!(prefix & PREFIX_STAYS))
        device_rewind(runtime, &unit);
}

void close_file(Runtime *runtime, Address file, unsigned prefix)
{
    static const bool unloads[] = {true, true, false, false, false, false, true, true};
    if (!get(runtime, file, FILE_IS_OPEN))
        return;
    unbuffer(runtime, file);
    set_open(runtime, file, false);
    if (get(runtime, file, FILE_IS_INTERNAL))
        close_internal_file(runtime, file, prefix);
    else
        close_external_file(runtime, file, prefix);
    bool is_immediate = get(runtime, file, FILE_POOL) && !get(runtime, file, FILE_IS_RESERVE);
    if (is_immediate || unloads[prefix])
        set(runtime, file, FILE_IS_UNLOADED, true);
}

void iocs_open(Runtime *runtime)
{
    Word word = call_word(runtime, 1);
    return_to(runtime, runtime->location + 2);
    if (file_at(runtime, word_address(word)))
        open_file(runtime, word_address(word), word_prefix(word));
}

/* A group that is closed with its word gives its buffers back to the pool. */
static void dissolve_group(Runtime *runtime, Address group, Address end)
{
    Address pool = 0;
    for (Address at = group + 1; at < end; at++) {
        Address file = word_address(machine_fetch(runtime->machine, at));
        if (get(runtime, file, FILE_GROUP) != group)
            continue;
        free_chain(runtime, file, FILE_CONTENTS);
        pool = get(runtime, file, FILE_POOL);
        set(runtime, file, FILE_POOL, 0);
        set(runtime, file, FILE_GROUP, 0);
    }
    if (pool)
        set(runtime, pool, POOL_SPARE,
            get(runtime, pool, POOL_SPARE) + get(runtime, group, GROUP_BUFFERS));
}

static void close_list(Runtime *runtime, Address at, Address count, unsigned prefix)
{
    Address group = 0;
    for (; count > 0 && at < CORE_SIZE && runtime->status == RUNNING; at++) {
        Word entry = machine_fetch(runtime->machine, at);
        if (word_prefix(entry) >= INTERNAL_GROUP_PREFIX) {
            if (group)
                dissolve_group(runtime, group, at);
            group = at;
        } else if (file_at(runtime, word_address(entry))) {
            close_file(runtime, word_address(entry), prefix);
            count--;
        }
    }
    if (group && runtime->status == RUNNING)
        dissolve_group(runtime, group, at);
}

void iocs_close(Runtime *runtime)
{
    Word word = call_word(runtime, 1);
    return_to(runtime, runtime->location + 2);
    if (word_decrement(word) > 0)
        close_list(runtime, word_address(word), word_decrement(word), word_prefix(word));
    else if (file_at(runtime, word_address(word)))
        close_file(runtime, word_address(word), word_prefix(word));
}

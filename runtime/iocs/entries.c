/* The ways into IOCS, and its beginning and its end.
 *
 * Library IOCS is reached by name, and Full IOCS by a transfer vector at a fixed place. The
 * routines are the same. */
#include "runtime/iocs/control_words.h"

#include <string.h>

typedef struct {
    void (*perform)(Runtime *runtime);
    Address place; /* in Full IOCS's vector */
    IocsLevel level;
} Routine;

enum { MESSAGE_PLACE = 38, FIRST_RANDOM_PLACE = 76 };

_Static_assert(FULL_IOCS_ORIGIN + REGION_SIZE == FULL_IOCS_END, "the loader must know its size");

static void enter(Runtime *runtime, const void *data)
{
    static const char *const level_names[] = {
        [LEVEL_MINIMUM] = "IOBS", [LEVEL_BASIC] = "BASIC IOCS"};
    const Routine *routine = data;
    const FileSetup *setup = runtime->environment->files;
    if (setup->is_full_iocs && routine->level > setup->level)
        fault(runtime, "%s NECESSARY: the *JOB card asks for too little of IOCS",
              level_names[routine->level]);
    else if (setup->is_full_iocs && routine->place >= FIRST_RANDOM_PLACE && !setup->has_random)
        fault(runtime, "NEED RANDOM: the *JOB card has no RAND in columns 63-66");
    else
        routine->perform(runtime);
}

#define ROUTINE(name, ...)                                                                         \
    {                                                                                              \
        name, enter, &(const Routine)                                                              \
        {                                                                                          \
            __VA_ARGS__                                                                            \
        }                                                                                          \
    }

const LibraryEntry iocs_entries[] = {
    ROUTINE(".DEFIN", iocs_define, 4, LEVEL_MINIMUM),
    ROUTINE(".JOIN", iocs_join, 6, LEVEL_BASIC),
    ROUTINE(".ATTAC", iocs_attach, 8, LEVEL_MINIMUM),
    ROUTINE(".CLOSE", iocs_close, 10, LEVEL_MINIMUM),
    ROUTINE(".OPEN", iocs_open, 12, LEVEL_MINIMUM),
    ROUTINE(".READ", iocs_read, 14, LEVEL_MINIMUM),
    ROUTINE(".WRITE", iocs_write, 16, LEVEL_MINIMUM),
    ROUTINE(".COPY", iocs_copy, 18, LEVEL_BASIC),
    ROUTINE(".REW", iocs_rewind, 20, LEVEL_BASIC),
    ROUTINE(".WEF", iocs_write_mark, 22, LEVEL_BASIC),
    ROUTINE(".BSR", iocs_backspace_record, 24, LEVEL_MINIMUM),
    ROUTINE(".BSF", iocs_backspace_file, 26, LEVEL_BASIC),
    ROUTINE(".CKPT", iocs_checkpoint, 28, LEVEL_BASIC),
    ROUTINE(".STASH", iocs_stash, 30, LEVEL_BASIC),
    ROUTINE(".READR", iocs_read_and_retain, 32, LEVEL_MINIMUM),
    ROUTINE(".RELES", iocs_release, 34, LEVEL_MINIMUM),
    ROUTINE(".RANDE", iocs_random_define, 76, LEVEL_EXECUTOR),
    ROUTINE(".RANRE", iocs_random_request, 77, LEVEL_EXECUTOR),
    ROUTINE(".RANCL", iocs_random_close, 78, LEVEL_EXECUTOR),
    ROUTINE(".RANRP", iocs_random_replace, 79, LEVEL_EXECUTOR),
    {0},
};

bool iocs_find(const char *name, Address *address)
{
    static const struct {
        const char *name;
        Address offset;
    } words[] = {{".LAREA", REGION_LABEL},
                 {".LFBLK", REGION_FILE_BLOCKS},
                 {".AREA1", REGION_LABEL_EXTENSION},
                 {".RANFL", REGION_RANDOM_READY},
                 {".RANCA", REGION_RANDOM_FULL}};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (strcmp(words[i].name, name) == 0) {
            *address = LIBRARY_IOCS_ORIGIN + words[i].offset;
            return true;
        }
    }
    return false;
}

static void install_vector(Machine *machine, Address origin)
{
    machine_store(machine, origin, transfer_to_entry("EXIT"));
    machine_store(machine, origin + MESSAGE_PLACE, transfer_to_entry(".MWR"));
    for (const LibraryEntry *entry = iocs_entries; entry->name; entry++)
        machine_store(machine, origin + ((const Routine *)entry->data)->place,
                      transfer_to_entry(entry->name));
}

static void install_region(Runtime *runtime, const FileSetup *setup)
{
    Address origin = runtime->iocs.origin;
    Date date = runtime->environment->date;
    for (Address offset = 0; offset < REGION_SIZE; offset++)
        set_region_word(runtime, offset, 0);
    install_vector(runtime->machine, origin);
    store_characters(runtime->machine, origin + REGION_DATE, 1, "%02d %03d", date.year,
                     day_of_year(date));
    store_characters(runtime->machine, origin + REGION_JOB_NAME, FILE_NAME_WORDS, "%s",
                     setup->job_name ? setup->job_name : "");
    set_region_word(runtime, REGION_FILE_BLOCKS,
                    SIGN_BIT |
                        word_make(0, setup->block_count * FILE_BLOCK_SIZE, 0, setup->origin));
    set_region_word(runtime, REGION_CHECKPOINT_NUMBER, 1);
    set_region_word(runtime, REGION_RANDOM_READY, origin + REGION_ZERO);
    set_region_word(runtime, REGION_RANDOM_FULL, origin + REGION_ZERO);
}

/* This is the work of the calls of .DEFIN and .ATTAC that IBLDR puts before the program. */
static void install_pool(Runtime *runtime, const PoolDescription *pool)
{
    define_pool(runtime, pool->address, pool->buffer_count, pool->buffer_size);
    EACH (group, pool->groups) {
        machine_store(runtime->machine, group->control_word,
                      word_make(RESERVE_GROUP_PREFIX, group->buffer_count, 0, group->open_count));
        reserve_buffers(runtime, pool->address, group->control_word);
        EACH (file, group->file_blocks)
            attach_file(runtime, *file, pool->address, group->control_word);
    }
}

void iocs_start(Runtime *runtime)
{
    const FileSetup *setup = runtime->environment->files;
    runtime->iocs.origin = setup->is_full_iocs ? FULL_IOCS_ORIGIN : LIBRARY_IOCS_ORIGIN;
    install_region(runtime, setup);
    for (Address offset = 0; offset < setup->block_count * FILE_BLOCK_SIZE; offset++)
        machine_store(runtime->machine, setup->origin + offset, 0);
    EACH (description, setup->files)
        make_file_block(runtime, description);
    EACH (pool, setup->pools)
        install_pool(runtime, pool);
    EACH (description, setup->files)
        if (description->starts_open)
            open_file(runtime, description->block, UNMARKED);
    if (runtime->environment->restart)
        restart_program(runtime, runtime->environment->restart);
}

static void for_each_file(Runtime *runtime, void (*visit)(Runtime *runtime, Address file))
{
    Word extent = region_word(runtime, REGION_FILE_BLOCKS);
    Address end = MINIMUM(word_address(extent) + word_decrement(extent), CORE_SIZE);
    for (Address file = word_address(extent); file + FILE_BLOCK_SIZE <= end;
         file += FILE_BLOCK_SIZE)
        visit(runtime, file);
    EACH (description, runtime->environment->files->files)
        if (description->starts_open && end > 0)
            visit(runtime, description->block);
}

static void close_in_place(Runtime *runtime, Address file)
{
    close_file(runtime, file, IN_PLACE);
}

/* After a fault, too, what is in the buffers is written. After a normal end a label routine of the
 * program's may still have to run. */
void iocs_close_files(Runtime *runtime)
{
    if (runtime->status == ENDED)
        runtime->status = RUNNING;
    for_each_file(runtime, close_in_place);
    save_disks(runtime);
    if (runtime->status == RUNNING)
        runtime->status = ENDED;
}

static void rewind_own_reels(Runtime *runtime, Address file)
{
    if (!get(runtime, file, FILE_IS_ON_SYSTEM_UNIT))
        go_to_first_reel(runtime, file);
}

void iocs_rewind_files(Runtime *runtime)
{
    for_each_file(runtime, rewind_own_reels);
}

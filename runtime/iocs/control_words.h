/* IOCS's control words in core, and the routines that its parts share.
 *
 * A file, a pool, a group and a buffer are each known by the address of their first control word,
 * and 0 is none. Every field that the manual lets a program use is where the manual says. A program
 * can overwrite any of them, so nothing here trusts a chain to end or a count to be small. */
#pragma once

#include "runtime/state.h"

typedef struct {
    Address word;
    Word mask;
} Field;

#define BITS(first, last) ((((Word)2 << ((last) - (first))) - 1) << (35 - (last)))
#define BIT(number) BITS(number, number)
#define DECREMENT BITS(3, 17)
#define ADDRESS BITS(21, 35)

static const Field FILE_UNIT = {0, ADDRESS}, FILE_OTHER_UNIT = {0, DECREMENT};
static const Field FILE_IS_MIXED = {1, BIT(0)}, FILE_CHECKPOINTS = {1, BITS(1, 2)};
static const Field FILE_IS_OPEN = {1, BIT(3)}, FILE_IS_RESERVE = {1, BIT(4)};
static const Field FILE_IS_BINARY = {1, BIT(6)}, FILE_USAGE = {1, BITS(7, 8)};
static const Field FILE_IS_LABELLED = {1, BIT(9)};
static const Field FILE_HAS_SEQUENCE = {1, BIT(10)}, FILE_HAS_CHECKSUM = {1, BIT(11)};
static const Field FILE_HAS_MANY_REELS = {1, BIT(12)};
static const Field FILE_HAS_TAPE_LEFT = {1, BIT(15)}, FILE_IS_UNLOADED = {1, BIT(16)};
static const Field FILE_IS_HIGH_DENSITY = {1, BIT(20)};
/* Buffers that are finished with, but in which words have been located. */
static const Field FILE_HELD = {1, ADDRESS};
static const Field FILE_IS_ON_SYSTEM_UNIT = {2, BIT(1)}, FILE_IS_SYSTEM_INPUT = {2, BIT(2)};
static const Field FILE_IS_REGENERATIVE = {2, BIT(0)}, FILE_LABEL_ROUTINE = {2, DECREMENT};
static const Field FILE_CURRENT = {2, ADDRESS};
static const Field FILE_IS_INTERNAL = {3, BIT(0)}, FILE_BLOCK_COUNT = {3, DECREMENT};
static const Field FILE_GROUP = {3, ADDRESS}, FILE_POOL = {4, DECREMENT};
/* An internal file's buffers: those yet to be read, and those read but kept. */
static const Field FILE_CONTENTS = {4, ADDRESS}, FILE_KEPT = {5, DECREMENT};
static const Field FILE_MODE_IS_TURNED = {5, BIT(2)}; /* by look-ahead words */
static const Field FILE_OWES_CHECKPOINT = {5, BIT(19)}, FILE_IS_DEFERRED = {5, BIT(20)};
static const Field FILE_IS_AT_END = {5, BIT(18)}, FILE_REELS_PASSED = {5, ADDRESS};
enum { FILE_SERIAL = 6, FILE_REEL, FILE_RETENTION, FILE_NAME };

/* The spare buffers are those that are free and that no group has a claim to. */
static const Field POOL_FIRST_FREE = {0, ADDRESS}, POOL_SPARE = {0, DECREMENT};
static const Field POOL_IS_IN_USE = {1, BIT(0)}, POOL_IS_JOINED = {1, BIT(1)};
static const Field POOL_BUFFER_SIZE = {1, DECREMENT}, POOL_ITSELF = {1, ADDRESS};

/* Both counts are of what is left. */
static const Field GROUP_OPENINGS = {0, ADDRESS}, GROUP_BUFFERS = {0, DECREMENT};
enum { INTERNAL_GROUP_PREFIX = 6, RESERVE_GROUP_PREFIX = 7 };

static const Field BUFFER_IS_LOCATED = {0, BIT(0)}, BUFFER_WAS_SPARE = {0, BIT(1)};
static const Field BUFFER_POSITION = {0, DECREMENT}, BUFFER_NEXT = {0, ADDRESS};
static const Field BUFFER_LENGTH = {1, DECREMENT};

/* The communication region, from the origin of IOCS. */
enum {
    REGION_ZERO = 35,
    REGION_HOLDING_AREA,
    REGION_HOLDING_SIZES,
    REGION_DATE = 39,
    REGION_JOB_NAME,
    REGION_LABEL = 43,
    REGION_FILE_BLOCKS = 57,
    REGION_CHECKPOINT_FILE,
    REGION_CHECKPOINT_NUMBER,
    REGION_CALL,
    REGION_BUFFER_EXIT,
    REGION_END_EXIT,
    REGION_ERROR_EXIT,
    REGION_HISTORY,
    REGION_FIRST_WORD,
    REGION_WORD_COUNT,
    REGION_INDEXES,
    REGION_INDICATORS,
    REGION_FILE,
    REGION_LABEL_EXTENSION,
    REGION_RANDOM_READY = 80,
    REGION_RANDOM_FULL,
    REGION_SIZE,
};

static inline Address get(const Runtime *runtime, Address owner, Field field)
{
    return (machine_fetch(runtime->machine, owner + field.word) & field.mask) >>
           __builtin_ctzll(field.mask);
}

static inline void set(Runtime *runtime, Address owner, Field field, Word value)
{
    Word others = machine_fetch(runtime->machine, owner + field.word) & ~field.mask;
    machine_store(runtime->machine, owner + field.word,
                  others | (value << __builtin_ctzll(field.mask) & field.mask));
}

static inline Word region_word(const Runtime *runtime, Address offset)
{
    return machine_fetch(runtime->machine, runtime->iocs.origin + offset);
}

static inline void set_region_word(Runtime *runtime, Address offset, Word word)
{
    machine_store(runtime->machine, runtime->iocs.origin + offset, word);
}

/* Nothing may be read into core below this. */
static inline Address system_end(const Runtime *runtime)
{
    return MAXIMUM(runtime->iocs.origin + REGION_SIZE, PROGRAM_ORIGIN);
}

static inline bool is_output(const Runtime *runtime, Address file)
{
    return get(runtime, file, FILE_USAGE) != USAGE_INPUT;
}

/* Open, and such as has buffers. */
static inline bool is_active(const Runtime *runtime, Address file)
{
    return get(runtime, file, FILE_IS_OPEN) && get(runtime, file, FILE_USAGE) != USAGE_CHECKPOINT;
}

static inline void return_to(Runtime *runtime, Address address)
{
    runtime->machine->instruction_counter = address & ADDRESS_MASK;
}

/* How an attempt to get the next buffer ends. The errors are bits, as the MQ shows them. */
typedef enum {
    GOT_BUFFER = 0,
    SEQUENCE_ERROR = 1,
    CHECKSUM_ERROR = 2,
    PARITY_ERROR = 4,
    END_OF_FILE = 8,
    END_OF_BUFFER,
    OUT_OF_BUFFERS,
    RUN_HAS_ENDED,
} Outcome;

/* file_block.c */
typedef struct {
    char text[FILE_NAME_LENGTH + 1];
} FileName;
FileName file_name(const Runtime *runtime, Address file);
/* The file that a word of the call names. 0, after a fault, if there is no file block there. */
Address file_at(Runtime *runtime, Address block);
/* Ends the run with one of IBM's messages and the reason for it. Returns false. */
bool fault_on_file(Runtime *runtime, Address file, const char *message, const char *format, ...)
    PRINTF_LIKE(4);
/* Takes an exit of the calling sequence, or ends the run if the program has given none. */
void take_exit(Runtime *runtime, Address file, Address exit, const char *event);
void make_file_block(Runtime *runtime, const FileDescription *description);

/* pools.c */
bool define_pool(Runtime *runtime, Address pool, unsigned buffer_count, unsigned buffer_size);
bool reserve_buffers(Runtime *runtime, Address pool, Address group);
void attach_file(Runtime *runtime, Address file, Address pool, Address group);
/* 0 if the file may have no more. */
Address take_buffer(Runtime *runtime, Address file);
void free_buffer(Runtime *runtime, Address file, Address buffer);
void free_chain(Runtime *runtime, Address file, Field chain);
/* False, with nothing changed, if the second file may have no more. */
bool hand_over_buffer(Runtime *runtime, Address from, Address to, Address buffer);
void append_buffer(Runtime *runtime, Address file, Field chain, Address buffer);
/* 0 if the chain is empty. */
Address remove_first_buffer(Runtime *runtime, Address file, Field chain);
void iocs_define(Runtime *runtime);
void iocs_join(Runtime *runtime);
void iocs_attach(Runtime *runtime);

/* buffers.c */
/* Lets go of what the last call on the file has located. */
void release_held_buffers(Runtime *runtime, Address file);
void end_current_buffer(Runtime *runtime, Address file);
/* Both of these, so that the tape is where the program takes it to be. */
void unbuffer(Runtime *runtime, Address file);
/* After an error, too, the file has a current buffer. */
Outcome begin_next_buffer(Runtime *runtime, Address file);
/* Writes the words before the buffer's position, or adds them to an internal file. `owner` has
 * had the buffer until now, and keeps it if an internal file has no room, which gives false. */
bool deliver_buffer(Runtime *runtime, Address file, Address buffer, Address owner);

/* blocks.c */
Outcome read_block(Runtime *runtime, Address file, Address buffer);
void write_block(Runtime *runtime, Address file, Address buffer, Address length);
/* Neither a stream nor a text file, which have no labels, no noise and no end of reel. */
bool is_true_tape(const Runtime *runtime, const Unit *unit);
bool is_past_end_of_tape(Runtime *runtime, const Unit *unit);

/* commands.c */
void iocs_read(Runtime *runtime);
void iocs_write(Runtime *runtime);
void iocs_read_and_retain(Runtime *runtime);
void iocs_release(Runtime *runtime);

/* copy.c */
void iocs_copy(Runtime *runtime);
void iocs_stash(Runtime *runtime);

/* open_close.c. The prefixes are those of the calls. */
enum { OPEN_REWINDING = 0, CLOSE_UNLOADING = 0, CLOSE_REWINDING = 2, IN_PLACE = 4, UNMARKED = 5 };
void open_file(Runtime *runtime, Address file, unsigned prefix);
void close_file(Runtime *runtime, Address file, unsigned prefix);
void iocs_open(Runtime *runtime);
void iocs_close(Runtime *runtime);

/* reel_switching.c */
/* Called last in a routine, when the program could be restarted from where it stands: changes a
 * reel that is full, and takes the checkpoint that a new reel calls for. */
void attend_to_reel(Runtime *runtime, Address file);
/* False if an input file has no more reels, or after a fault. */
bool switch_reels(Runtime *runtime, Address file);
void go_to_first_reel(Runtime *runtime, Address file);
/* From 1, or 0 for an input file whose cards give none. */
unsigned reel_number(const Runtime *runtime, Address file);

/* positioning.c */
void iocs_backspace_record(Runtime *runtime);
void iocs_backspace_file(Runtime *runtime);
void iocs_write_mark(Runtime *runtime);
void iocs_rewind(Runtime *runtime);

/* labels.c */
bool has_labels(const Runtime *runtime, Address file, const Unit *unit);
void process_header(Runtime *runtime, Address file, bool may_search);
/* Gives END_OF_FILE, GOT_BUFFER if the file goes on from the next reel, or an error. */
Outcome read_trailer(Runtime *runtime, Address file, const Unit *unit);
void write_trailer(Runtime *runtime, Address file, const Unit *unit, bool ends_file);

/* checkpoint.c */
void write_checkpoint(Runtime *runtime, Address file);
void iocs_checkpoint(Runtime *runtime);
void restart_program(Runtime *runtime, const Restart *restart);

/* random.c */
void iocs_random_define(Runtime *runtime);
void iocs_random_request(Runtime *runtime);
void iocs_random_replace(Runtime *runtime);
void iocs_random_close(Runtime *runtime);

/* disk.c */
typedef struct {
    Word track, address;
} DiskPlace;
/* Both are false if the run has ended; a read is false too if there is no such record. */
bool disk_read(Runtime *runtime, DriveNumber drive, DiskPlace place, Address buffer, size_t length);
bool disk_write(Runtime *runtime, DriveNumber drive, DiskPlace place, Address buffer,
                size_t length);
void save_disks(Runtime *runtime);

/* What the loader's cards tell IOCS about a program's files and buffers. */
#pragma once

#include "common/bcd.h"
#include "runtime/system_units.h"

enum {
    FILE_BLOCK_SIZE = 12,
    FILE_NAME_WORDS = 3,
    FILE_NAME_LENGTH = FILE_NAME_WORDS * CHARACTERS_PER_WORD,
    POOL_HEAD_WORDS = 2,
    BUFFER_HEAD_WORDS = 2,
    FULL_IOCS_ORIGIN = 03720,              /* SYSORG */
    FULL_IOCS_END = FULL_IOCS_ORIGIN + 82, /* of its transfer vector and its words */
};

/* These two are numbered as in a file block. */
typedef enum { USAGE_INPUT, USAGE_OUTPUT, USAGE_TOTAL_BLOCK, USAGE_CHECKPOINT } FileUsage;
typedef enum { NO_CHECKPOINTS, CHECKPOINTS_APART, CHECKPOINTS_AFTER_LABEL } ReelCheckpoints;

typedef enum { LEVEL_EXECUTOR, LEVEL_MINIMUM, LEVEL_BASIC, LEVEL_LABELS } IocsLevel;

typedef struct {
    const char *serial, *identification; /* empty if not given */
    unsigned reel, days;
} LabelDescription;

typedef struct {
    const char *name;
    Address block;
    DriveNumber primary, secondary; /* NO_DRIVE for an internal file, and for unit NONE */
    FileUsage usage;
    bool is_internal, is_binary, is_mixed, is_low_density;
    bool starts_open; /* it is FORTRAN's, and its block lies apart from the others */
    bool is_deferred; /* so it may never be mounted */
    bool has_sequence, has_checksum;
    bool has_many_reels; /* for a labelled file: its label is searched for */
    ReelCheckpoints checkpoints;
    const LabelDescription *label; /* NULL if it is unlabelled */
    Address label_routine;         /* 0 for standard labels */
} FileDescription;

typedef struct {
    Address control_word;
    unsigned open_count, buffer_count;
    VECTOR(Address) file_blocks;
} GroupDescription;

typedef struct {
    Address address;
    unsigned buffer_size, buffer_count;
    VECTOR(GroupDescription) groups;
} PoolDescription;

typedef struct {
    Address origin; /* of the file blocks, which lie together */
    unsigned block_count;
    VECTOR(FileDescription) files;
    VECTOR(PoolDescription) pools;

    /* Library IOCS grows to whatever the program calls. Full IOCS is as its *JOB card says. */
    bool is_full_iocs, has_random;
    IocsLevel level;
    const char *job_name;
} FileSetup;

typedef struct {
    DriveNumber drive;
    unsigned number; /* 0 for the last checkpoint on the tape */
} Restart;

static inline unsigned pool_length(unsigned buffer_size, unsigned buffer_count)
{
    return POOL_HEAD_WORDS + buffer_count * (BUFFER_HEAD_WORDS + buffer_size);
}

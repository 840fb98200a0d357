/* The command line, taken apart. */
#pragma once

#include "common/tape.h"
#include "frontends/frontend.h"

typedef enum { EXIT_NORMAL, EXIT_BAD_INPUT, EXIT_BAD_CALL, EXIT_RUN_FAULT } ExitStatus;

typedef enum {
    COMMAND_RUN,
    COMMAND_COMPILE,
    COMMAND_EXPORT,
    COMMAND_BOOT,
    COMMAND_COUNT
} CommandKind;

typedef enum { MOUNT_TAPE, MOUNT_TEXT, MOUNT_FURTHER_REEL, MOUNT_READ_ONLY_TAPE } MountKind;

typedef struct {
    const char *unit, *path;
    MountKind kind;
    bool is_read_only;
} Mount;

typedef VECTOR(Mount) Mounts;
typedef VECTOR(const char *) Texts;

typedef struct {
    CommandKind command;
    bool wants_help;
    Texts files, libraries;
    const char *output, *listing;
    enum { EMIT_DECK, EMIT_MAP, EMIT_WORDS, EMIT_CARDS } emit;

    bool has_model;
    Model model;
    Dialect dialect;
    bool adds_checks, zeroes_core;
    int optimization;
    enum { ENGINE_FASTEST, ENGINE_INTERPRETER } engine;
    const char *ibsys; /* the folder of IBM's tapes, if the job is to run on them */

    enum { CARRIAGE_OBEYED, CARRIAGE_RAW } carriage;
    bool shows_statistics;
    const char *online, *reader, *punch;
    bool shows_storage_map;
    const char *storage_map; /* NULL for standard error */
    Mounts mounts;
    TapeFormat tape_format;
    uint64_t reel_size; /* in records; 0 for no limit */
    const char *restart;
    uint64_t cycle_limit;

    /* The operator's part, for boot. */
    const char *keys, *switches, *console;
    uint64_t start_count;
    bool has_timer;
} Options;

/* False if there is nothing more to do: help has been given, or a mistake reported. */
bool parse_options(Arena *arena, int count, char **arguments, Options *options, ExitStatus *status);
ExitStatus complain_of_call(const char *format, ...) PRINTF_LIKE(1);

/* Whether a path ends in this extension, in either case. */
bool has_extension(const char *path, const char *extension);

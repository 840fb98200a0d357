/* The command line, taken apart. */
#pragma once

#include "common/tape.h"
#include "frontends/frontend.h"

typedef enum { EXIT_NORMAL, EXIT_BAD_INPUT, EXIT_BAD_CALL, EXIT_RUN_FAULT } ExitStatus;

typedef enum { COMMAND_RUN, COMMAND_COMPILE, COMMAND_EXPORT, COMMAND_COUNT } CommandKind;

typedef struct {
    const char *unit, *path;
} Mount;

typedef struct {
    CommandKind command;
    VECTOR(const char *) files;
    const char *output;
    enum { EMIT_DECK, EMIT_MAP } emit;

    bool has_model;
    Model model;
    Dialect dialect;

    bool has_raw_carriage, shows_statistics;
    const char *online, *reader, *punch;
    bool shows_storage_map;
    const char *storage_map; /* NULL for standard error */
    VECTOR(Mount) mounts;
    TapeFormat tape_format;
    uint64_t cycle_limit;
} Options;

/* False if there is nothing more to do: help has been given, or a mistake reported. */
bool parse_options(Arena *arena, int count, char **arguments, Options *options, ExitStatus *status);
ExitStatus complain_of_call(const char *format, ...) PRINTF_LIKE(1);

/* Whether a path ends in this extension, in either case. */
bool has_extension(const char *path, const char *extension);

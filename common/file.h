/* Host files: reading one whole, and writing one so that a failure leaves the old one as it was.
 * Functions that return false leave the cause in errno. */
#pragma once

#include "common/arena.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

typedef struct {
    const uint8_t *items;
    size_t count;
} Bytes;

/* The path "-" is standard input. */
bool file_read(Arena *arena, const char *path, Bytes *bytes);

/* If it is, then reading it to its end cannot keep anyone waiting, as a pipe or a terminal can. */
bool standard_input_is_file(void);

/* A regular file is written under another name beside it and renamed when it is complete. Anything
 * else, such as a pipe or the null device, is written in place. The path "-" is standard output. */
typedef struct {
    FILE *stream;
    char *path;      /* with symbolic links followed; NULL if written in place */
    char *temporary; /* likewise */
} OutputFile;

bool output_open(OutputFile *output, const char *path);
/* Closes the file, and fails if any write to it failed. */
bool output_commit(OutputFile *output);
void output_abandon(OutputFile *output);

/* Reading and replacing host files. */
#include "common/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Far beyond any deck, and there so that reading an endless device ends. */
enum { INPUT_SIZE_LIMIT = 256 << 20 };

static bool read_stream(Arena *arena, FILE *stream, Bytes *bytes)
{
    uint8_t *items = NULL;
    size_t count = 0, capacity = 0;
    while (count == capacity) {
        if (count >= INPUT_SIZE_LIMIT) {
            errno = EFBIG;
            return false;
        }
        items = vector_grow(arena, items, &capacity, 1);
        count += fread(items + count, 1, capacity - count, stream);
    }
    *bytes = (Bytes){items, count};
    return !ferror(stream);
}

bool file_read(Arena *arena, const char *path, Bytes *bytes)
{
    if (strcmp(path, "-") == 0)
        return read_stream(arena, stdin, bytes);
    FILE *stream = fopen(path, "rb");
    if (!stream)
        return false;
    bool is_read = read_stream(arena, stream, bytes);
    int cause = errno;
    fclose(stream);
    errno = cause;
    return is_read;
}

bool standard_input_is_file(void)
{
    struct stat input;
    return fstat(STDIN_FILENO, &input) == 0 && S_ISREG(input.st_mode);
}

/* Unlike realpath, this follows a link to a file that does not exist yet. */
static char *follow_links(const char *path)
{
    enum { LINK_LIMIT = 40 };
    char *current = strdup(path);
    for (int i = 0; current && i < LINK_LIMIT; i++) {
        char target[PATH_MAX] = "";
        if (readlink(current, target, sizeof target - 1) < 0)
            break;
        const char *slash = strrchr(current, '/');
        int folder_length = slash && target[0] != '/' ? (int)(slash - current) + 1 : 0;
        char *next;
        if (asprintf(&next, "%.*s%s", folder_length, current, target) < 0)
            next = NULL;
        free(current);
        current = next;
    }
    return current;
}

static bool open_temporary(OutputFile *output, const struct stat *old)
{
    int descriptor = -1;
    for (unsigned attempt = 0; descriptor < 0; attempt++) {
        char *name;
        if (asprintf(&name, "%s.%d-%u.part", output->path, (int)getpid(), attempt) < 0)
            return false;
        descriptor = open(name, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor >= 0)
            output->temporary = name;
        else
            free(name);
        if (descriptor < 0 && errno != EEXIST)
            return false;
    }
    if (old)
        fchmod(descriptor, old->st_mode & 0777);
    output->stream = fdopen(descriptor, "w+b");
    if (!output->stream)
        close(descriptor);
    return output->stream != NULL;
}

static bool is_standard_output(const struct stat *file)
{
    struct stat standard;
    return fstat(STDOUT_FILENO, &standard) == 0 && standard.st_dev == file->st_dev &&
           standard.st_ino == file->st_ino;
}

bool output_open(OutputFile *output, const char *path)
{
    *output = (OutputFile){0};
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if (strcmp(path, "-") == 0 || (exists && is_standard_output(&old))) {
        output->stream = stdout;
    } else if (exists && !S_ISREG(old.st_mode)) {
        output->stream = fopen(path, "wb");
    } else if (!exists || access(path, W_OK) == 0) {
        output->path = follow_links(path);
        if (!output->path || !open_temporary(output, exists ? &old : NULL))
            output_abandon(output);
    }
    return output->stream != NULL;
}

bool output_commit(OutputFile *output)
{
    errno = 0;
    bool is_written = fflush(output->stream) == 0 && !ferror(output->stream);
    if (output->stream != stdout)
        is_written &= fclose(output->stream) == 0;
    output->stream = NULL;
    if (is_written && output->temporary)
        is_written = rename(output->temporary, output->path) == 0;
    if (!is_written && errno == 0)
        errno = EIO;
    output_abandon(output);
    return is_written;
}

void output_abandon(OutputFile *output)
{
    int cause = errno;
    if (output->stream && output->stream != stdout)
        fclose(output->stream);
    if (output->temporary)
        unlink(output->temporary);
    free(output->temporary);
    free(output->path);
    *output = (OutputFile){0};
    errno = cause;
}

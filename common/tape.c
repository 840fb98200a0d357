/* The two image formats, both a byte to a character with its parity in bit 6.
 *
 * P7B sets bit 7 in the first byte of each record; a tape mark is the one-byte record 217.
 * SIMH puts a 32-bit length before and after each record, which it pads to an even length; a tape
 * mark is a length of zero. The top bit of a length flags a record that was read with an error, and
 * other emulators leave markers for erased tape. */
#include "common/tape.h"

#include "common/file.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

enum {
    PARITY_BIT = 0100,
    P7B_RECORD_START = 0200,
    P7B_MARK = 0217,
    SIMH_LENGTH_SIZE = 4,
    RECORD_LIMIT = 1 << 20,  /* several times what core holds */
    REEL_LIMIT = 1024 << 20, /* forty real reels; a looping program must not fill the disk */
};

#define SIMH_END_OF_MEDIUM 0xffffffffU
#define SIMH_GAP 0xfffffffeU
#define SIMH_ERROR_FLAG 0x80000000U

struct Tape {
    char *path;
    TapeFormat format;
    FILE *stream;    /* NULL while the reel is blank */
    OutputFile copy; /* of an image that has been written */
    bool is_writable, is_written, is_spoilt, had_bad_parity;
    enum { STREAM_ELSEWHERE, STREAM_READING, STREAM_WRITING } stream_state;
    long position, size;
    long record_number; /* of records and marks before the position */
    uint8_t *buffer;
    char error[200];
};

static TapeStatus fail_on_host(Tape *tape)
{
    snprintf(tape->error, sizeof tape->error, "%s", strerror(errno));
    return TAPE_FAILED;
}

static TapeStatus fail_as_damaged(Tape *tape, const char *damage)
{
    snprintf(tape->error, sizeof tape->error, "the image is damaged at record %ld, byte %ld: %s",
             tape->record_number + 1, tape->position, damage);
    return TAPE_FAILED;
}

static void seek(Tape *tape, long position)
{
    fseek(tape->stream, position, SEEK_SET);
    tape->stream_state = STREAM_ELSEWHERE;
}

static bool read_length(Tape *tape, uint32_t *length)
{
    uint8_t bytes[SIMH_LENGTH_SIZE];
    if (fread(bytes, 1, sizeof bytes, tape->stream) != sizeof bytes)
        return false;
    *length = bytes[0] | bytes[1] << 8 | bytes[2] << 16 | (uint32_t)bytes[3] << 24;
    return true;
}

static long simh_record_size(uint32_t length)
{
    length &= ~SIMH_ERROR_FLAG;
    return length ? 2L * SIMH_LENGTH_SIZE + length + length % 2 : SIMH_LENGTH_SIZE;
}

/* A SIMH image starts with a length whose twin follows the record. */
static TapeFormat format_of_content(Tape *tape)
{
    uint32_t length, twin;
    bool has_length = read_length(tape, &length);
    if (has_length && length >= SIMH_GAP)
        return TAPE_FORMAT_SIMH;
    if (has_length && (length & ~SIMH_ERROR_FLAG) < RECORD_LIMIT) {
        seek(tape, simh_record_size(length) - SIMH_LENGTH_SIZE);
        if (read_length(tape, &twin) && twin == length)
            return TAPE_FORMAT_SIMH;
    }
    seek(tape, 0);
    return getc(tape->stream) & P7B_RECORD_START ? TAPE_FORMAT_P7B : TAPE_FORMAT_SIMH;
}

static TapeFormat format_of_name(const char *path)
{
    const char *extension = path ? strrchr(path, '.') : NULL;
    return extension && strcasecmp(extension, ".tap") == 0 ? TAPE_FORMAT_SIMH : TAPE_FORMAT_P7B;
}

static bool open_image(Tape *tape)
{
    tape->stream = fopen(tape->path, "rb");
    if (!tape->stream)
        return errno == ENOENT;
    if (getc(tape->stream) == EOF)
        return !ferror(tape->stream);
    if (fseek(tape->stream, 0, SEEK_END) != 0)
        return false;
    tape->size = ftell(tape->stream);
    seek(tape, 0);
    tape->format = format_of_content(tape);
    return true;
}

static Tape *discard(Tape *tape)
{
    int cause = errno;
    tape_close(tape);
    errno = cause;
    return NULL;
}

Tape *tape_create(const char *path, TapeFormat format)
{
    Tape *tape = calloc(1, sizeof *tape);
    if (!tape)
        return NULL;
    tape->format = format == TAPE_FORMAT_UNKNOWN ? format_of_name(path) : format;
    tape->buffer = malloc(RECORD_LIMIT + 1);
    tape->path = path ? strdup(path) : NULL;
    return tape->buffer && (tape->path || !path) ? tape : discard(tape);
}

Tape *tape_open(const char *path, TapeFormat format)
{
    Tape *tape = tape_create(path, format);
    return !tape || !path || open_image(tape) ? tape : discard(tape);
}

static bool save_copy(Tape *tape)
{
    if (tape->is_spoilt)
        errno = EIO;
    else if (fflush(tape->stream) == 0 &&
             (!tape->copy.temporary || ftruncate(fileno(tape->stream), tape->size) == 0))
        return output_commit(&tape->copy);
    output_abandon(&tape->copy);
    return false;
}

bool tape_close(Tape *tape)
{
    bool is_saved = true;
    if (tape->copy.stream)
        is_saved = save_copy(tape);
    else if (tape->stream)
        fclose(tape->stream);
    free(tape->buffer);
    free(tape->path);
    free(tape);
    return is_saved;
}

static TapeStatus read_p7b(Tape *tape, size_t *length)
{
    size_t limit = MINIMUM(tape->size - tape->position, RECORD_LIMIT);
    for (*length = 0; *length < limit; ++*length) {
        int byte = getc_unlocked(tape->stream);
        if (byte == EOF)
            return fail_as_damaged(tape, "it ends too soon");
        if (*length > 0 && byte & P7B_RECORD_START) {
            ungetc(byte, tape->stream);
            break;
        }
        tape->buffer[*length] = (uint8_t)byte;
    }
    if (*length == RECORD_LIMIT)
        return fail_as_damaged(tape, "the record has no end");
    tape->position += (long)*length;
    return *length == 1 && tape->buffer[0] == P7B_MARK ? TAPE_MARK : TAPE_RECORD;
}

static TapeStatus read_simh(Tape *tape, size_t *length)
{
    uint32_t leading, trailing;
    for (;; tape->position += SIMH_LENGTH_SIZE) {
        if (tape->position == tape->size)
            return TAPE_END;
        if (!read_length(tape, &leading))
            return fail_as_damaged(tape, "it ends within a record's length");
        if (leading != SIMH_GAP)
            break;
    }
    if (leading == SIMH_END_OF_MEDIUM)
        return TAPE_END;
    *length = leading & ~SIMH_ERROR_FLAG;
    if (*length >= RECORD_LIMIT || leading == SIMH_ERROR_FLAG ||
        simh_record_size(leading) > tape->size - tape->position)
        return fail_as_damaged(tape, "the record's length is impossible");
    if (leading > 0 && (fread(tape->buffer, *length + *length % 2, 1, tape->stream) != 1 ||
                        !read_length(tape, &trailing) || trailing != leading))
        return fail_as_damaged(tape, "the lengths before and after the record differ");
    tape->position += simh_record_size(leading);
    tape->had_bad_parity = leading & SIMH_ERROR_FLAG;
    return leading ? TAPE_RECORD : TAPE_MARK;
}

TapeStatus tape_read(Tape *tape, TapeRecord *record)
{
    if (tape->position >= tape->size)
        return TAPE_END;
    if (tape->stream_state != STREAM_READING)
        seek(tape, tape->position);
    size_t length = 0;
    tape->had_bad_parity = false;
    TapeStatus status =
        tape->format == TAPE_FORMAT_P7B ? read_p7b(tape, &length) : read_simh(tape, &length);
    bool has_moved = status == TAPE_RECORD || status == TAPE_MARK;
    tape->stream_state = has_moved ? STREAM_READING : STREAM_ELSEWHERE;
    tape->record_number += has_moved;
    if (status != TAPE_RECORD)
        return status;
    uint8_t *characters = tape->buffer;
    *record = (TapeRecord){characters, length, __builtin_parity(characters[0] & 0177)};
    size_t odd_count = 0;
    for (size_t i = 0; i < length; i++) {
        odd_count += __builtin_parity(characters[i] & 0177);
        characters[i] &= 077;
    }
    tape->had_bad_parity |= odd_count != 0 && odd_count != length;
    return status;
}

bool tape_had_bad_parity(const Tape *tape)
{
    return tape->had_bad_parity;
}

static TapeStatus backspace_p7b(Tape *tape)
{
    enum { STRIDE = 1024 };
    for (long end = tape->position; end > 0; end -= STRIDE) {
        long start = MAXIMUM(end - STRIDE, 0);
        seek(tape, start);
        if (fread(tape->buffer, end - start, 1, tape->stream) != 1)
            return fail_on_host(tape);
        for (long at = end - 1; at >= start; at--) {
            uint8_t byte = tape->buffer[at - start];
            if (byte & P7B_RECORD_START) {
                bool is_mark = byte == P7B_MARK && at == tape->position - 1;
                tape->position = at;
                return is_mark ? TAPE_MARK : TAPE_RECORD;
            }
        }
    }
    return fail_as_damaged(tape, "the record has no start");
}

/* The tape came here over whole records, so the length before the position is sound. */
static TapeStatus backspace_simh(Tape *tape)
{
    uint32_t length;
    for (;; tape->position -= SIMH_LENGTH_SIZE) {
        seek(tape, tape->position - SIMH_LENGTH_SIZE);
        if (!read_length(tape, &length))
            return fail_on_host(tape);
        if (length != SIMH_GAP)
            break;
    }
    tape->position -= simh_record_size(length);
    return length ? TAPE_RECORD : TAPE_MARK;
}

TapeStatus tape_backspace(Tape *tape)
{
    if (tape_is_at_load_point(tape))
        return TAPE_END;
    tape->record_number--;
    return tape->format == TAPE_FORMAT_P7B ? backspace_p7b(tape) : backspace_simh(tape);
}

void tape_rewind(Tape *tape)
{
    tape->position = tape->record_number = 0;
    tape->stream_state = STREAM_ELSEWHERE;
}

bool tape_is_at_load_point(const Tape *tape)
{
    return tape->record_number == 0;
}

long tape_record_count(const Tape *tape)
{
    return tape->record_number;
}

bool tape_has_been_written(const Tape *tape)
{
    return tape->is_written;
}

void tape_forget_writing(Tape *tape)
{
    tape->is_written = false;
}

long tape_inches(const Tape *tape, unsigned density)
{
    long gaps = tape->record_number * 3 / 4;
    return tape->position / density + gaps;
}

static bool copy_up_to_position(Tape *tape)
{
    if (tape->position > 0)
        seek(tape, 0);
    for (long left = tape->position; left > 0; left -= RECORD_LIMIT) {
        size_t size = MINIMUM(left, RECORD_LIMIT);
        if (fread(tape->buffer, size, 1, tape->stream) != 1 ||
            fwrite(tape->buffer, size, 1, tape->copy.stream) != 1)
            return false;
    }
    return true;
}

static bool make_writable(Tape *tape)
{
    if (!tape->path) {
        tape->stream = tmpfile();
        return tape->stream != NULL;
    }
    if (!output_open(&tape->copy, tape->path))
        return false;
    if (!copy_up_to_position(tape)) {
        output_abandon(&tape->copy);
        return false;
    }
    if (tape->stream)
        fclose(tape->stream);
    tape->stream = tape->copy.stream;
    tape->stream_state = STREAM_WRITING;
    return true;
}

static bool begin_writing(Tape *tape)
{
    if (tape->position > REEL_LIMIT) {
        snprintf(tape->error, sizeof tape->error, "the reel is full at %d MiB", REEL_LIMIT >> 20);
        return false;
    }
    if (!tape->is_writable && !make_writable(tape)) {
        fail_on_host(tape);
        return false;
    }
    tape->is_writable = tape->is_written = true;
    if (tape->stream_state != STREAM_WRITING)
        seek(tape, tape->position);
    tape->stream_state = STREAM_WRITING;
    return true;
}

static bool end_writing(Tape *tape, long size)
{
    tape->size = tape->position += size;
    tape->record_number++;
    tape->is_spoilt = ferror(tape->stream);
    if (tape->is_spoilt)
        fail_on_host(tape);
    return !tape->is_spoilt;
}

static void write_length(Tape *tape, uint32_t length)
{
    for (int i = 0; i < SIMH_LENGTH_SIZE; i++)
        putc_unlocked((int)(length >> 8 * i & 0xff), tape->stream);
}

static void write_characters(Tape *tape, TapeRecord record, int first_flag)
{
    for (size_t i = 0; i < record.length; i++) {
        int character = record.characters[i];
        int parity = __builtin_parity(character) == record.is_binary ? 0 : PARITY_BIT;
        putc_unlocked(character | parity | (i == 0 ? first_flag : 0), tape->stream);
    }
}

bool tape_write(Tape *tape, TapeRecord record)
{
    if (record.length == 0)
        return true;
    if (!begin_writing(tape))
        return false;
    if (tape->format == TAPE_FORMAT_P7B) {
        write_characters(tape, record, P7B_RECORD_START);
        return end_writing(tape, (long)record.length);
    }
    write_length(tape, record.length);
    write_characters(tape, record, 0);
    if (record.length % 2)
        putc_unlocked(0, tape->stream);
    write_length(tape, record.length);
    return end_writing(tape, simh_record_size(record.length));
}

bool tape_write_mark(Tape *tape)
{
    if (tape->format == TAPE_FORMAT_P7B)
        return tape_write(tape, (TapeRecord){.characters = &(uint8_t){017}, .length = 1});
    if (!begin_writing(tape))
        return false;
    write_length(tape, 0);
    return end_writing(tape, SIMH_LENGTH_SIZE);
}

const char *tape_error(const Tape *tape)
{
    return tape->error;
}

/* A reel of seven-track tape, kept as an image in a host file. A record is a run of six-bit
 * characters with even parity (BCD) or odd (binary). Memory use does not grow with the image.
 *
 * An image is not touched while it is in use: the first write copies it, and tape_close puts the
 * copy in its place. */
#pragma once

#include "common/word.h"

typedef enum { TAPE_FORMAT_UNKNOWN, TAPE_FORMAT_P7B, TAPE_FORMAT_SIMH } TapeFormat;

typedef enum {
    TAPE_RECORD,
    TAPE_MARK,
    TAPE_END,    /* blank tape ahead, or the load point behind */
    TAPE_FAILED, /* see tape_error */
} TapeStatus;

/* Characters are as on the tape: BCD ones still need bcd_from_tape. */
typedef struct {
    const uint8_t *characters;
    size_t length;
    bool is_binary;
} TapeRecord;

typedef struct Tape Tape;

/* No path gives a scratch reel, and a missing file a blank one. An image's content tells its
 * format; failing that `format` does, and failing that its extension. NULL, with errno, on failure.
 */
Tape *tape_open(const char *path, TapeFormat format);
/* A blank reel, whatever is in the file that it will replace. */
Tape *tape_create(const char *path, TapeFormat format);
/* False, with errno, if what was written could not be saved. */
bool tape_close(Tape *tape);

/* The record lasts until the next call on this tape. */
TapeStatus tape_read(Tape *tape, TapeRecord *record);
/* Whether the record last read has characters of both parities, or is flagged as bad. */
bool tape_had_bad_parity(const Tape *tape);
TapeStatus tape_backspace(Tape *tape);
void tape_rewind(Tape *tape);
bool tape_is_at_load_point(const Tape *tape);
/* How many records and marks lie before the position. */
long tape_record_count(const Tape *tape);
bool tape_has_been_written(const Tape *tape);
/* What is on the tape now is taken to have been there from the start. */
void tape_forget_writing(Tape *tape);
/* How far the tape is from its load point, at this many characters to the inch. */
long tape_inches(const Tape *tape, unsigned density);

/* Writing erases all that follows. */
bool tape_write(Tape *tape, TapeRecord record);
bool tape_write_mark(Tape *tape);

/* Why the last call failed. A damaged image is reported with its record and byte offset. */
const char *tape_error(const Tape *tape);

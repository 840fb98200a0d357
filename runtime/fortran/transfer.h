/* The state of a FORTRAN READ or WRITE, which lasts over several calls of the library: one to
 * begin, one for each item of the list, and one to end. Functions that return false have ended the
 * run. */
#pragma once

#include "common/format.h"
#include "runtime/fortran/edit.h"
#include "runtime/units.h"

enum { LINE_LIMIT = 132, BLOCK_DATA_WORDS = 255 };

typedef struct {
    size_t start; /* just after its opening parenthesis */
    int repeats_left;
} OpenGroup;

typedef struct {
    FormatScanner scanner;
    Address address;
    OpenGroup groups[FORMAT_DEPTH_LIMIT];
    int depth;
    size_t reversion;   /* where to go on when the format runs out */
    bool has_met_field; /* since it last did */
    FormatItem field;   /* the one in hand; its count is how often it is still to be used */
    int scale;
    uint8_t line[LINE_LIMIT];
    size_t column, length;
    const Card *card;
    PowersOfTen powers;
} FormattedTransfer;

typedef struct {
    Word words[1 + BLOCK_DATA_WORDS]; /* the control word first */
    size_t next, count;               /* of data words */
    unsigned block_count;
} BinaryTransfer;

typedef struct {
    enum { NO_TRANSFER, FORMATTED, BINARY } kind;
    bool is_input;
    Unit unit;
    FormattedTransfer formatted;
    BinaryTransfer binary;
} Transfer;

bool formatted_begin(Runtime *runtime, Address format);
bool formatted_item(Runtime *runtime, WordPair *value);
bool formatted_end(Runtime *runtime);

bool binary_begin(Runtime *runtime);
bool binary_word(Runtime *runtime, Word *word);
bool binary_end(Runtime *runtime);
bool backspace_logical_record(Runtime *runtime, const Unit *unit);

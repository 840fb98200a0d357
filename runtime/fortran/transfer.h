/* The state of a FORTRAN READ or WRITE, which lasts over several calls of the library: one to
 * begin, one for each item of the list, and one to end. Functions that return false have ended the
 * run, or have met a mishap that the statement catches. */
#pragma once

#include "common/format.h"
#include "common/fortran_calls.h"
#include "runtime/fortran/edit.h"
#include "runtime/units.h"

enum { LINE_LIMIT = 132, BLOCK_DATA_WORDS = 255 };

/* The record in hand, unless it is binary. */
typedef struct {
    uint8_t codes[LINE_LIMIT];
    size_t column, length;
    const Card *card; /* that it was read from, if any */
} Line;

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
} FormattedTransfer;

/* A constant in free input, which cannot be converted until it is known what it is for. */
typedef struct {
    enum { CONSTANT_NULL, CONSTANT_PLAIN, CONSTANT_COMPLEX, CONSTANT_TEXT } kind;
    uint8_t codes[LINE_LIMIT];
    int length;
    int real_length; /* of the first part of a complex one */
    int repeats_left;
    size_t column;
} FreeConstant;

typedef struct {
    FreeConstant constant;
    bool follows_constant; /* so that the next comma only separates */
    bool has_met_slash;
} FreeInput;

typedef struct {
    Word words[1 + BLOCK_DATA_WORDS]; /* the control word first */
    size_t next, count;               /* of data words */
    unsigned block_count;
} BinaryTransfer;

typedef enum { NO_TRANSFER, FORMATTED, LISTED, BINARY } TransferKind;

typedef struct {
    TransferKind kind;
    bool is_input;
    Unit unit;
    unsigned caught; /* the mishaps, as bits */
    Mishap mishap;
    Line line;
    PowersOfTen powers;
    FormattedTransfer formatted;
    FreeInput free;
    BinaryTransfer binary;
} Transfer;

/* entries.c */
WordPair fetch_item(const Runtime *runtime, Address address, int words);
void store_item(Runtime *runtime, Address address, int words, WordPair value);
bool transfer_item(Runtime *runtime, WordPair *value, int words);
/* As unit_read, for the transfer's unit. */
bool read_record(Runtime *runtime, bool is_binary, Record *record);

/* typed_items.c */
bool transfer_typed(Runtime *runtime, Address address, int count, ValueType type);

/* line.c */
bool begin_lines(Runtime *runtime);
/* Reads a line, or writes the one in hand. */
bool next_line(Runtime *runtime);
/* The next `width` characters of the line. */
uint8_t *take_columns(Runtime *runtime, int width);
bool put_text(Runtime *runtime, const char *text);
bool put_field(Runtime *runtime, Edit edit, WordPair value);
bool put_value(Runtime *runtime, Edit edit, ValueType type, Address address);
bool transfer_field(Runtime *runtime, Edit edit, WordPair *value);
/* True if the statement has an ERR=, which will now be taken. */
bool catches_error(Runtime *runtime);

/* formatted.c */
bool formatted_begin(Runtime *runtime, Address format);
bool formatted_next_field(Runtime *runtime, Edit *edit);
bool formatted_end(Runtime *runtime);

/* free_input.c */
char line_character(const Line *line, size_t column);
/* Moves to the next character that is not blank, and gives it; 0 on failure. */
char free_peek(Runtime *runtime);
/* Moves past the comma, if any, that ends the constant before; then as free_peek. */
char free_peek_item(Runtime *runtime);
bool free_take_constant(Runtime *runtime);
/* Stores the constant in hand, and gives the number of elements that it fills; 0 on failure. */
int free_store(Runtime *runtime, Address address, ValueType type, int room);
bool fail_in_data(Runtime *runtime, size_t column, const char *problem);

/* namelist.c */
bool namelist_read(Runtime *runtime, Address table);
bool namelist_write(Runtime *runtime, Address table);

/* binary.c */
bool binary_begin(Runtime *runtime);
bool binary_word(Runtime *runtime, Word *word);
bool binary_end(Runtime *runtime);
bool backspace_logical_record(Runtime *runtime, const Unit *unit);

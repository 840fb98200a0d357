/* Files of records, on IBM's IOCS, and the lines that go to the printers without a file.
 *
 * A record is moved between its buffer and an area of the program's own, so items in records have
 * fixed addresses like any other. On tape a record is whole words. */
#pragma once

#include "frontends/commercial/number.h"

/* The area's first word is kept for a control word, so records are laid out from this character. */
enum { RECORD_START = CHARACTERS_PER_WORD };

typedef enum { FOR_INPUT, FOR_OUTPUT } Direction;

typedef struct {
    const char *name;
    const char *units;   /* as on a $FILE card: "UT1" or "UT1,UT2" */
    const char *options; /* more for that card, each after a comma, or "" */
    const char *label;   /* "serial,reel,days,identification", or NULL if it has no labels */
    bool is_binary;
    bool has_control_words; /* before each record, giving its length */
    bool has_check_word;    /* after each block */
    int block_words;        /* control words included; 0 for one record to a block */
    int buffer_words;       /* of a block on tape, if that is not what the others imply; or 0 */
    IrObject *area;         /* from item_storage; a shorter record is padded with blanks */
    bool goes[2];           /* by Direction: whether the program opens it so */

    /* From records_declare. */
    IrObject *tables[2];
    IrPlace state;      /* minus if open for input, plus for output, and zero if closed */
    IrPlace has_record; /* not zero while the area may be touched */
} RecordFile;

/* A file that goes both ways is two files to IOCS, and the input's name ends in -IN. */
void records_declare(Builder *builder, RecordFile *file);
/* Gives IOCS a file on this unit to write checkpoints on, unless it has one. */
void records_declare_checkpoints(Builder *builder, const char *unit);

/* The system's own units are never rewound. */
typedef enum { REEL_STAYS, REEL_REWINDS, REEL_UNLOADS } ReelMotion;

void records_open(Builder *builder, RecordFile *file, Direction direction, ReelMotion motion);
/* Does nothing to a closed file. */
void records_close(Builder *builder, RecordFile *file, ReelMotion motion);
/* Goes on to the next reel. */
void records_close_reel(Builder *builder, RecordFile *file);
/* A word that changes when the reel does. */
IrExpression *records_reel(Builder *builder, RecordFile *file, Direction direction);

/* These two are faults unless the file is open that way. After an error on the tape, the next read
 * takes the block as it is; the error is a fault if `on_error` is NULL. */
void records_read(Builder *builder, RecordFile *file, IrBlock *at_end, IrBlock *on_error);
/* The record lies at RECORD_START in the area, or in other storage that has room for 3 words. */
void records_write(Builder *builder, RecordFile *file, DataField record);
/* A fault if the file has no record. */
void records_require_record(Builder *builder, RecordFile *file);

/* For a language that frames its records itself. The file must be open that way, and have no
 * control words. */

/* Goes on if the file is open that way, and otherwise to `other`. */
void records_if_open(Builder *builder, const RecordFile *file, Direction direction, IrBlock *other);
/* Like records_read, into `room` words from word `first` of some storage. Gives how many it got,
 * which is fewer if the block ends first. */
IrExpression *records_read_words(Builder *builder, RecordFile *file, IrObject *storage,
                                 IrExpression *first, IrExpression *room, IrBlock *at_end,
                                 IrBlock *on_error);
void records_write_words(Builder *builder, RecordFile *file, IrPlace first, IrExpression *count);
/* What is next read or written starts a block. */
void records_end_block(Builder *builder, RecordFile *file, Direction direction);

/* A line that is too long goes on in further lines. */
void print_on_line(Builder *builder, DataField text);
/* On SYSOU1, after a margin of five, with a new page every 57 lines. */
void print_off_line(Builder *builder, DataField text);
/* The console's entry keys, as bits. */
IrExpression *console_keys(Builder *builder);

/* Units: where records come from and go to. The system's input, output and punch are host streams,
 * unless the user has mounted a tape in their place. Any other unit is a tape, and gets a scratch
 * reel when it is first used. Every function here that returns false has ended the run. */
#pragma once

#include "runtime/runtime.h"

typedef struct Runtime Runtime;

enum {
    INPUT_RECORD_SIZE = 84, /* a card on tape is 14 words */
    REMEMBERED_CARDS = 16,  /* how far the input can be backspaced */
};

typedef struct {
    CardSource source;
    CardReader reader;
    struct {
        Card card;
        char text[CARD_LINE_LIMIT + 1];
    } recent[REMEMBERED_CARDS];
    size_t read_count, position;
} CardFeed;

typedef enum { UNIT_ON_DRIVE, UNIT_READER, UNIT_PRINTER, UNIT_PUNCH } UnitKind;

typedef struct {
    UnitKind kind;
    DriveNumber drive;
    char name[sizeof "the on-line printer"]; /* for messages */
} Unit;

typedef struct {
    CardFeed input, reader;
    bool is_being_written[DRIVE_COUNT];
    enum { MODE_UNSET, MODE_BCD, MODE_BINARY } mode[DRIVE_COUNT];
    size_t unsaved_cards; /* punched with nowhere to go */
    uint8_t codes[1024 * 6];
} Units;

/* Characters are core codes. */
typedef struct {
    const uint8_t *codes;
    size_t length;
    bool is_binary;
    const Card *card; /* that it was read from, if any */
} Record;

void units_open(Runtime *runtime);
void units_close(Runtime *runtime);

/* The end of the system's input ends the run as normal, and any other end of file is a fault. The
 * record lasts until the next is read. */
bool unit_read(Runtime *runtime, const Unit *unit, bool is_binary, Record *record);
bool unit_write(Runtime *runtime, const Unit *unit, Record record);
bool unit_rewind(Runtime *runtime, const Unit *unit);
bool unit_end_file(Runtime *runtime, const Unit *unit);
/* Tells whether what it passed was a binary record. */
bool unit_backspace(Runtime *runtime, const Unit *unit, bool *passed_binary);

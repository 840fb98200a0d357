/* Devices: where records come from and go to, for FORTRAN and IOCS alike. The system's input,
 * output and punch are host streams, unless the user has mounted a tape in their place. Any other
 * drive gets a scratch reel when it is first used. A function here that returns false or
 * TAPE_FAILED has ended the run. */
#pragma once

#include "runtime/runtime.h"

typedef struct Runtime Runtime;

enum {
    INPUT_RECORD_SIZE = 84, /* a card on tape is 14 words */
    REMEMBERED_CARDS = 16,  /* how far the input can be backspaced */
    RECORD_SIZE_LIMIT = (CORE_SIZE + 64) * CHARACTERS_PER_WORD,
    SHORTEST_RECORD = 3 * CHARACTERS_PER_WORD, /* anything shorter is taken for noise */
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

typedef struct {
    CardFeed input, reader;
    size_t unsaved_cards; /* punched with nowhere to go */
    uint8_t *codes;       /* RECORD_SIZE_LIMIT of them */
    uint8_t to_tape[64], from_tape[64];
} Devices;

typedef enum { UNIT_ON_DRIVE, UNIT_READER, UNIT_PRINTER, UNIT_PUNCH } UnitKind;

typedef struct {
    UnitKind kind;
    DriveNumber drive;
    char name[sizeof "file " + FILE_NAME_LENGTH]; /* for messages */
} Unit;

/* Characters are core codes. */
typedef struct {
    const uint8_t *codes;
    size_t length;
    bool is_binary;
    const Card *card; /* that it was read from, if any */
    bool has_bad_parity;
} Record;

void devices_open(Runtime *runtime);
void devices_close(Runtime *runtime);

/* The unit on a drive or a piece of card equipment: without a name, and with the device's. */
Unit unit_on(DriveNumber device);
Unit named_unit_on(DriveNumber device);
/* How the command line would name it. */
const char *unit_flag_name(const Unit *unit);
/* What the unit is in truth: a drive may stand for a stream. */
UnitKind device_kind(const Runtime *runtime, const Unit *unit);
/* For a unit that is in truth on a drive. NULL after a fault. */
Tape *device_tape(Runtime *runtime, const Unit *unit);
bool device_is_scratch(const Runtime *runtime, const Unit *unit);
/* It is a scratch reel that nothing has written. */
bool device_has_no_data(Runtime *runtime, const Unit *unit);
bool fault_on_blank_tape(Runtime *runtime, const Unit *unit);

/* The end of the cards is a mark. The record lasts until the next is read or written. */
TapeStatus device_read(Runtime *runtime, const Unit *unit, Record *record);
TapeStatus device_backspace(Runtime *runtime, const Unit *unit);
bool device_write(Runtime *runtime, const Unit *unit, Record record);
/* These two do nothing to a stream. */
bool device_write_mark(Runtime *runtime, const Unit *unit);
void device_rewind(Runtime *runtime, const Unit *unit);

/* A last word that the record does not fill is padded. */
Word word_in_record(Record record, size_t index);
/* The record lasts as one that is read does. */
Record record_of_words(Runtime *runtime, const Word *words, size_t count, bool is_binary);

/* cards.c */
void open_feed(CardFeed *feed, CardSource source);
TapeStatus read_card(Runtime *runtime, CardFeed *feed, Record *record);
TapeStatus backspace_cards(Runtime *runtime, CardFeed *feed, const Unit *unit);
bool punch_card(Runtime *runtime, Record record);

/* The state of input and output: eight 7607 data channels, and the devices on them. A channel moves
 * words between core and one device at a time, under a program of commands in core. */
#pragma once

#include "common/instruction.h"
#include "emulator/attendant.h"

#define NEVER UINT64_MAX

/* What a channel will do when its time is due. */
typedef enum {
    PHASE_IDLE,
    PHASE_GAP,        /* begin a record */
    PHASE_DATA,       /* move a word */
    PHASE_RECORD_END, /* signal the end of the record */
    PHASE_BETWEEN,    /* go on to another record, or disconnect */
    PHASE_COASTING,   /* come to the end of a movement of tape that has no data */
} Phase;

/* What the command in its registers is waiting for. */
typedef enum {
    AWAITS_RESET_AND_LOAD,
    AWAITS_WORD,
    AWAITS_RECORD_END,
    AWAITS_LOAD,
    AWAITS_NOTHING, /* it has disconnected */
} Need;

enum { CARD_ROWS = 12, ROW_IMAGE_WORDS = 2 * CARD_ROWS, TYPE_WHEELS = 120 };

typedef struct Device Device;

typedef struct {
    ChannelCommand command;
    bool skips_storing;
    Address count, address, location;
    Word data;
    bool has_data; /* in writing, the channel fetches a word before the device asks for it */

    Phase phase;
    Need need;
    uint64_t due;

    const Device *device;
    DriveNumber drive;
    bool is_writing, is_binary;
    size_t position, length; /* of the record, in words */
    TapeRecord record;       /* being read */
    VECTOR(uint8_t) written;
    Word rows[ROW_IMAGE_WORDS]; /* a card or a line: 9 left, 9 right, and so on to 12 right */

    bool end_of_file, redundancy, beginning_of_tape, end_of_tape;
    bool wants_command_trap;
} Channel;

typedef struct {
    unsigned hubs;    /* a bit for each that has been pulsed for the coming line */
    unsigned line;    /* of the form, from 0 */
    unsigned advance; /* how far the paper has moved since the last line was passed on */
    bool has_ejected; /* and whether it has come to a new form */
    bool owes_space, has_overflowed;
    uint8_t text[1 + TYPE_WHEELS]; /* held back, since its right side may follow */
    bool has_text;
} LinePrinter;

/* An instruction that the processor has handed over. It is held here until it can be carried out.
 */
typedef struct {
    Operation operation;
    Address address, location;
} HeldInstruction;

typedef struct {
    const Attendant *attendant; /* without one, the machine has no input or output */
    Channel channels[CHANNEL_COUNT];
    unsigned busy_channels; /* a bit for each that is not idle */
    HeldInstruction held;
    bool check;     /* the I/O check indicator */
    bool has_fault; /* the attendant knows what it is */

    Word enabled_traps;
    bool traps_are_inhibited;
    uint64_t trap_delay; /* no trap is taken until the count of instructions has reached this */
    uint64_t timer_due;  /* 0 if there is no interval timer */
    bool wants_timer_trap;

    LinePrinter printer;
    bool reader_has_run_out;
    uint64_t reader_ready, punch_ready, printer_ready; /* when each can start on another card */
} InputOutput;

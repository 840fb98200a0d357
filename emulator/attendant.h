/* The machine's view of the world outside it. Whoever owns a machine attends its devices: he feeds
 * the reader, takes cards and print-out away, and finds reels for empty drives. A function that
 * fails has said why, and the machine stops with STOP_DEVICE. */
#pragma once

#include "emulator/drives.h"

typedef enum {
    SUPPLY_NOTHING,
    SUPPLY_REEL,   /* he has mounted one */
    SUPPLY_STREAM, /* he will give or take each record himself */
} Supply;

typedef struct {
    void *context;
    void (*complain)(void *context, const char *message);

    /* NULL if the hopper is empty. The card lasts until the next call. */
    const Card *(*read_card)(void *context);
    bool (*punch_card)(void *context, const uint16_t punches[CARD_COLUMNS]);
    /* Character codes, of which the first is carriage control. */
    bool (*print_line)(void *context, const uint8_t *codes, size_t length);

    /* Asked whenever a drive without a reel is selected. These three may be NULL. */
    Supply (*supply)(void *context, DriveNumber drive);
    TapeStatus (*read_record)(void *context, DriveNumber drive, TapeRecord *record);
    bool (*write_record)(void *context, DriveNumber drive, TapeRecord record);
} Attendant;

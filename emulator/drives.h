/* The machine's tape drives, ten on each of eight channels, and the reels that are on them. */
#pragma once

#include "common/diagnostics.h"
#include "common/tape.h"

enum { CHANNEL_COUNT = 8, DRIVES_PER_CHANNEL = 10, DRIVE_NAME_SIZE = 4 };

/* Drive A1 is 0, A10 is 9, B1 is 10, and so on. */
typedef int DriveNumber;
enum { NO_DRIVE = -1, DRIVE_COUNT = CHANNEL_COUNT * DRIVES_PER_CHANNEL };
#define DRIVE(channel, unit) (((channel) - 'A') * DRIVES_PER_CHANNEL + (unit)-1)

typedef struct {
    Tape *tape;        /* NULL if nothing is mounted */
    const char *path;  /* NULL for a scratch reel */
    bool is_read_only; /* the reel has no file protect ring */
    bool is_unloaded;  /* by RUN, and not ready until it is mounted again */
    bool is_low_density;
    uint64_t ready; /* the cycle at which its rewind ends */
} Drive;

typedef struct {
    Drive drive[DRIVE_COUNT];
} Drives;

/* Takes a name such as "a5", in either case. */
DriveNumber drive_from_name(const char *name);
char *drive_name(DriveNumber number, char name[DRIVE_NAME_SIZE]);

/* The arguments are those of tape_open. False, with errno, on failure. */
bool drives_mount(Drives *drives, DriveNumber number, const char *path, TapeFormat format);
/* These save what was written, and report each image that could not be saved. */
void drives_unmount(Drives *drives, DriveNumber number, Diagnostics *diagnostics);
void drives_unmount_all(Drives *drives, Diagnostics *diagnostics);

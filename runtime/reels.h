/* The operator's shelf: for each drive, the reels that are to go on it one after another. */
#pragma once

#include "emulator/drives.h"

typedef struct {
    Tape *tape;
    const char *path; /* NULL for a scratch reel */
} Reel;

/* A zeroed Reels stands for just the reel that is on the drive. */
typedef struct {
    VECTOR(Reel) list; /* the place of the one on the drive is empty */
    size_t current;
    bool is_spent; /* the one on the drive is finished with */
    bool is_text;  /* it stands for a text file */
} Reels;

typedef struct {
    Arena *arena;
    Reels of_drive[DRIVE_COUNT];
    uint64_t reel_size; /* the records before the end-of-tape marker; 0 for no marker */
} Shelf;

void shelve_reel(Shelf *shelf, DriveNumber drive, Reel reel);
size_t reel_count(const Shelf *shelf, DriveNumber drive);
/* Rewinds the reel that is on the drive, and puts the one of this number, from 0, in its place. */
void change_reel(Shelf *shelf, Drives *drives, DriveNumber drive, size_t number);
/* Saves the reels that are not on a drive, and reports each that could not be saved. */
void clear_shelf(Shelf *shelf, Diagnostics *diagnostics);

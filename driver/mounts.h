/* The reels and text files that the command line puts on drives. */
#pragma once

#include "driver/program/program.h"

typedef struct {
    Drives drives;
    Shelf shelf;
} TapeRoom;

/* Keeps the drives that the command line names from being given to files that will take any. */
void reserve_named_drives(Job *job);
ExitStatus mount_all(Job *job, const Program *first, TapeRoom *room);
void obey_tape_orders(Job *job, TapeRoom *room, TapeOrders orders);
/* Saves what has been written. */
void unmount_all(Job *job, TapeRoom *room);

/* text_tape.c: a text file stands for a tape with a BCD record for each line and a mark for each
 * line `~`. These report their failures. */
bool copy_text_to_tape(Diagnostics *diagnostics, const char *path, Tape *tape);
void copy_tape_to_text(Diagnostics *diagnostics, Tape *tape, const char *path);

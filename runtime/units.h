/* FORTRAN's units: devices, with the rules that its library adds. Every function here that returns
 * false has ended the run, but for a read at an end of file that `read_may_end` allows. */
#pragma once

#include "runtime/devices.h"

/* What FORTRAN has done with a drive. */
typedef struct {
    Unit unit; /* as it was last named; with no name if it has not been used */
    enum { MODE_UNSET, MODE_BCD, MODE_BINARY } mode;
    long written_count; /* the tape's count of records after the last write; 0 if it has a mark */
    bool has_unread_lines;
} DriveUse;

/* The unit of a word such as .UN05., which holds the address of a file block. */
bool fortran_unit(Runtime *runtime, Word word, Unit *unit);
/* Ends and rewinds each tape, as the end of a step does. */
void units_close(Runtime *runtime);

/* The end of the system's input ends the run as normal, and any other end of file is a fault. The
 * record lasts until the next is read. */
bool unit_read(Runtime *runtime, const Unit *unit, bool is_binary, Record *record);
bool unit_write(Runtime *runtime, const Unit *unit, Record record);
bool unit_rewind(Runtime *runtime, const Unit *unit);
bool unit_end_file(Runtime *runtime, const Unit *unit);
/* Tells whether what it passed was a binary record. */
bool unit_backspace(Runtime *runtime, const Unit *unit, bool *passed_binary);

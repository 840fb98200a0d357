/* Which drive each unit has: IBSYS's unit functions, and the drives that are given out to files and
 * to FORTRAN's units as they are needed. */
#pragma once

#include "emulator/drives.h"

/* The drives whose tapes x7090 replaces with host streams. */
enum { SYSIN1 = DRIVE('A', 3), SYSOU1 = DRIVE('A', 4), SYSPP1 = DRIVE('A', 8) };

/* The card equipment is numbered after the drives. */
enum { ONLINE_READER = DRIVE_COUNT, ONLINE_PRINTER, ONLINE_PUNCH, DEVICE_COUNT };

enum {
    UNIT_FUNCTION_COUNT = 24,
    NO_FUNCTION = -1,
    FORTRAN_UNIT_LIMIT = 99,
    FORTRAN_UNIT_COUNT = 8, /* that IBM's library has */
    DRIVE_UNCHOSEN = -2,    /* to be claimed at its first use */
    OWNER_SIZE = 24,
};

#define SYSTEM_OWNER "the system"

/* In the order of the nucleus's table, each without its SYS. */
extern const char unit_function_names[UNIT_FUNCTION_COUNT][sizeof "UT1"];

typedef struct {
    DriveNumber drive[UNIT_FUNCTION_COUNT];
} UnitFunctions;

typedef struct {
    UnitFunctions functions;
    char owner[DRIVE_COUNT][OWNER_SIZE]; /* empty if the drive is free */
    bool is_spoken_for[DRIVE_COUNT];     /* by name, so it is given only to who asks for it */
} UnitTable;

void unit_table_reset(UnitTable *table);
void unit_functions_reset(UnitFunctions *functions);

/* Takes SYSUT1 or UT1, in either case. */
int unit_function_named(const char *name);
/* Takes a drive such as A5 or a unit function, as the standard machine has it. */
DriveNumber drive_of_unit_name(const char *name);
/* These three give NO_DRIVE if there is none to be had. The same owner gets the same drive. */
DriveNumber claim_drive(UnitTable *table, const char *owner, DriveNumber preferred);
DriveNumber drive_of_function(UnitTable *table, int function);
DriveNumber drive_of_fortran_unit(UnitTable *table, int unit);

static inline bool is_system_stream(DriveNumber drive)
{
    return drive == SYSIN1 || drive == SYSOU1 || drive == SYSPP1 || drive >= DRIVE_COUNT;
}

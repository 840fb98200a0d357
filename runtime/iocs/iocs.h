/* IOCS, as the rest of the runtime sees it. */
#pragma once

#include "common/table.h"
#include "runtime/devices.h"

typedef struct Disk Disk;
typedef struct RandomRequest RandomRequest;

/* Sequential IOCS keeps all else that it knows in core, so a checkpoint of core is complete. */
typedef struct {
    Address origin; /* of the communication region */
    Disk *disks[DRIVE_COUNT];
    RandomRequest *request; /* that a routine of the program is working on */
} Iocs;

/* Makes the file blocks and the pools, and then restarts the program if that is wanted. */
void iocs_start(Runtime *runtime);
/* At the end of a step. Files share tapes, so none is rewound until all have been ended. */
void iocs_close_files(Runtime *runtime);
void iocs_rewind_files(Runtime *runtime);

/* The address of one of Library IOCS's words. */
bool iocs_find(const char *name, Address *address);
/* False, after a fault, if there is no file block there, or if it has no unit. */
bool iocs_unit_of_file(Runtime *runtime, Address block, Unit *unit);

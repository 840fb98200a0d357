/* Naming drives, and mounting and unmounting reels. */
#include "emulator/drives.h"

#include <errno.h>
#include <string.h>
#include <strings.h>

char *drive_name(DriveNumber number, char name[DRIVE_NAME_SIZE])
{
    unsigned unit = (unsigned)number % DRIVES_PER_CHANNEL + 1;
    snprintf(name, DRIVE_NAME_SIZE, "%c%u", 'A' + number / DRIVES_PER_CHANNEL, unit);
    return name;
}

DriveNumber drive_from_name(const char *name)
{
    for (DriveNumber number = 0; number < DRIVE_COUNT; number++)
        if (strcasecmp(name, drive_name(number, (char[DRIVE_NAME_SIZE]){0})) == 0)
            return number;
    return NO_DRIVE;
}

bool drives_mount(Drives *drives, DriveNumber number, const char *path, TapeFormat format)
{
    drives->drive[number] = (Drive){tape_open(path, format), .path = path};
    return drives->drive[number].tape != NULL;
}

void drives_unmount(Drives *drives, DriveNumber number, Diagnostics *diagnostics)
{
    Drive *drive = &drives->drive[number];
    if (drive->tape && !tape_close(drive->tape))
        report_error(diagnostics, NOWHERE, "cannot write '%s': %s", drive->path, strerror(errno));
    *drive = (Drive){0};
}

void drives_unmount_all(Drives *drives, Diagnostics *diagnostics)
{
    for (DriveNumber number = 0; number < DRIVE_COUNT; number++)
        drives_unmount(drives, number, diagnostics);
}

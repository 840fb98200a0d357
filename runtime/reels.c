/* Changing reels. */
#include "runtime/reels.h"

#include <errno.h>
#include <string.h>

void shelve_reel(Shelf *shelf, DriveNumber drive, Reel reel)
{
    Reels *reels = &shelf->of_drive[drive];
    if (reels->list.count == 0)
        PUSH(shelf->arena, reels->list, {0});
    PUSH(shelf->arena, reels->list, reel);
}

size_t reel_count(const Shelf *shelf, DriveNumber drive)
{
    return MAXIMUM(shelf->of_drive[drive].list.count, 1);
}

void change_reel(Shelf *shelf, Drives *drives, DriveNumber drive, size_t number)
{
    Reels *reels = &shelf->of_drive[drive];
    Drive *mounted = &drives->drive[drive];
    reels->is_spent = false;
    if (mounted->tape)
        tape_rewind(mounted->tape);
    if (number == reels->current)
        return;
    reels->list.items[reels->current] = (Reel){mounted->tape, mounted->path};
    mounted->tape = reels->list.items[number].tape;
    mounted->path = reels->list.items[number].path;
    reels->list.items[number] = (Reel){0};
    reels->current = number;
}

void clear_shelf(Shelf *shelf, Diagnostics *diagnostics)
{
    for (Reels *reels = shelf->of_drive; reels < shelf->of_drive + DRIVE_COUNT; reels++) {
        EACH (reel, reels->list)
            if (reel->tape && !tape_close(reel->tape))
                report_error(diagnostics, NOWHERE, "cannot write '%s': %s", reel->path,
                             strerror(errno));
        *reels = (Reels){0};
    }
}

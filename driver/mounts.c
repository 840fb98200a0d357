/* Mounting and unmounting. A text file is copied to a scratch reel, and back if that was written,
 * so nothing else needs to know of it. */
#include "driver/mounts.h"

#include <errno.h>
#include <string.h>

void reserve_named_drives(Job *job)
{
    EACH (mount, job->options->mounts)
        if (drive_from_name(mount->unit) != NO_DRIVE)
            drive_named(job, mount->unit);
}

static bool mount_on(Job *job, TapeRoom *room, DriveNumber drive, const Mount *mount)
{
    Drive *mounted = &room->drives.drive[drive];
    TapeFormat format = job->options->tape_format;
    Tape *tape = tape_open(mount->kind == MOUNT_TEXT ? NULL : mount->path, format);
    if (!tape) {
        report_error(job->diagnostics, NOWHERE, "cannot mount '%s': %s", mount->path,
                     strerror(errno));
        return false;
    }
    if (mounted->tape) {
        shelve_reel(&room->shelf, drive, (Reel){tape, mount->path});
        return true;
    }
    if (mount->kind == MOUNT_TEXT && !copy_text_to_tape(job->diagnostics, mount->path, tape)) {
        tape_close(tape);
        return false;
    }
    *mounted = (Drive){.tape = tape, .path = mount->path};
    room->shelf.of_drive[drive].is_text = mount->kind == MOUNT_TEXT;
    return true;
}

ExitStatus mount_all(Job *job, const Program *first, TapeRoom *room)
{
    room->shelf.arena = job->arena;
    room->shelf.reel_size = job->options->reel_size;
    EACH (mount, job->options->mounts) {
        DriveNumber drive = drive_of_mount_name(job, first, mount->unit);
        if (drive == NO_DRIVE || drive >= DRIVE_COUNT)
            return complain_of_call("there is no tape unit or file '%s'", mount->unit);
        if (room->drives.drive[drive].tape &&
            (mount->kind != MOUNT_FURTHER_REEL || room->shelf.of_drive[drive].is_text))
            return complain_of_call("two tapes are given for unit '%s'", mount->unit);
        if (!mount_on(job, room, drive, mount))
            return EXIT_BAD_INPUT;
    }
    return EXIT_NORMAL;
}

void obey_tape_orders(Job *job, TapeRoom *room, TapeOrders orders)
{
    EACH (order, orders) {
        Drive *drive = &room->drives.drive[order->drive];
        if (!order->writes_mark && drive->tape)
            tape_rewind(drive->tape);
        else if (order->writes_mark && !drive->tape &&
                 !drives_mount(&room->drives, order->drive, NULL, TAPE_FORMAT_P7B))
            report_error(job->diagnostics, AT_CARD(order->card), "cannot make a scratch tape: %s",
                         strerror(errno));
        else if (order->writes_mark && !tape_write_mark(drive->tape))
            report_error(job->diagnostics, AT_CARD(order->card), "cannot write the mark: %s",
                         tape_error(drive->tape));
    }
}

void unmount_all(Job *job, TapeRoom *room)
{
    for (DriveNumber drive = 0; drive < DRIVE_COUNT; drive++) {
        const Drive *mounted = &room->drives.drive[drive];
        if (room->shelf.of_drive[drive].is_text && tape_has_been_written(mounted->tape))
            copy_tape_to_text(job->diagnostics, mounted->tape, mounted->path);
    }
    drives_unmount_all(&room->drives, job->diagnostics);
    clear_shelf(&room->shelf, job->diagnostics);
}

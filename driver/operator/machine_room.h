/* A bare machine with its devices joined to the user's files, for boot and for run --ibsys. */
#pragma once

#include "driver/commands.h"
#include "emulator/machine.h"
#include "runtime/printer.h"

#include <signal.h>

typedef struct {
    Job *job;
    const Options *options;
    Machine *machine;
    Attendant attendant; /* whose context is the room */

    Cards hopper;
    CardList stacker;
    Printer printer;
    OutputFile online_file;

    Stop stop;
    const char *complaint;     /* of a device, about the last stop */
    bool is_out_of_cards;      /* that is what it was */
    uint64_t empty_feed_cycle; /* when the reader last found no card */
    const volatile sig_atomic_t *interruption;
} MachineRoom;

/* Obeys the options about the machine and its files. The room must be closed even if this fails. */
ExitStatus room_open(MachineRoom *room, Job *job, const Options *options);
/* Saves the files, if the machine has run, and gives the command's status. */
ExitStatus room_close(MachineRoom *room, ExitStatus status);

/* These report their failures. No path gives a scratch reel. */
bool room_mount(MachineRoom *room, DriveNumber drive, const char *path, bool is_read_only);
bool room_mount_cards(MachineRoom *room, DriveNumber drive, Cards cards);
bool room_load_hopper(MachineRoom *room, const char *path);

/* Presses START, and waits for the machine to stop. STOP_DEADLINE means that the user has stopped
 * it, by a signal or by a limit. */
StopReason room_run(MachineRoom *room);
/* Says in words why it stopped, and where it had been. False if the stop is a fault. */
bool room_report_stop(MachineRoom *room);

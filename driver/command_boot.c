/* x7090 boot: pressing LOAD on the bare machine, and playing the operator each time that it stops.
 */
#include "driver/command_boot.h"

#include "driver/operator/console.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    MachineRoom room;
    uint64_t starts_left;
    CardReader commands; /* has no stream if there is no operator */
    bool is_interactive;
} Boot;

/* A person is forgiven a mistake; a script is not. */
static ConsoleOutcome ask_operator(Boot *boot)
{
    ConsoleOutcome outcome = boot->commands.stream ? CONSOLE_WAITS : CONSOLE_QUITS;
    while (outcome == CONSOLE_WAITS || (outcome == CONSOLE_FAILS && boot->is_interactive)) {
        if (boot->is_interactive) {
            fputs("x7090> ", stderr);
            fflush(stderr);
        }
        const Card *line = card_reader_next(&boot->commands);
        outcome = line ? console_obey(&boot->room, line) : CONSOLE_QUITS;
        diagnostics_flush(boot->room.job->diagnostics, stderr);
    }
    return outcome;
}

static ExitStatus operate(Boot *boot)
{
    for (;;) {
        StopReason reason = room_run(&boot->room);
        ExitStatus status = room_report_stop(&boot->room) ? EXIT_NORMAL : EXIT_RUN_FAULT;
        if (reason == STOP_HALT && boot->starts_left > 0) {
            boot->starts_left--;
            continue;
        }
        bool is_ended_by_user = reason == STOP_DEADLINE &&
                                !(boot->is_interactive && *boot->room.interruption == SIGINT);
        ConsoleOutcome outcome = is_ended_by_user ? CONSOLE_QUITS : ask_operator(boot);
        if (outcome != CONSOLE_STARTS)
            return outcome == CONSOLE_FAILS ? EXIT_BAD_INPUT : status;
    }
}

static bool open_console(Boot *boot, const char *path)
{
    bool is_at_terminal = isatty(STDIN_FILENO) && isatty(STDERR_FILENO);
    bool is_standard = path ? strcmp(path, "-") == 0 : is_at_terminal;
    boot->is_interactive = is_standard && is_at_terminal;
    boot->commands = (CardReader){.stream = is_standard ? stdin
                                            : path      ? fopen(path, "r")
                                                        : NULL,
                                  .card.file = is_standard ? "<stdin>" : path};
    if (path && !boot->commands.stream)
        report_error(boot->room.job->diagnostics, NOWHERE, "cannot read '%s': %s", path,
                     strerror(errno));
    return boot->commands.stream || !path;
}

static ExitStatus prepare(Boot *boot, const Options *options)
{
    MachineRoom *room = &boot->room;
    const char *unit = options->files.items[0];
    if (options->files.count > 1)
        return complain_of_call("'boot' takes one unit; mount files with --tape or --reader");
    if (options->keys && !console_set_keys(room, options->keys))
        return complain_of_call("--keys takes up to 12 octal digits, not '%s'", options->keys);
    if (options->switches && !console_set_switches(room, options->switches))
        return complain_of_call("--switches takes numbers from 1 to 6, not '%s'",
                                options->switches);
    if (!console_load(room, unit))
        return complain_of_call("'boot' takes a tape unit, such as a1, or reader, not '%s'", unit);
    DriveNumber drive = drive_from_name(unit);
    if (drive == NO_DRIVE ? !options->reader : !room->machine->drives.drive[drive].tape)
        return complain_of_call("there is nothing to load on '%s'", unit);
    bool is_ready = (!options->reader || room_load_hopper(room, options->reader)) &&
                    open_console(boot, options->console);
    return is_ready ? EXIT_NORMAL : EXIT_BAD_INPUT;
}

ExitStatus command_boot(Job *job, const Options *options)
{
    Boot boot = {.starts_left = options->start_count};
    ExitStatus status = room_open(&boot.room, job, options);
    if (status == EXIT_NORMAL)
        status = prepare(&boot, options);
    if (status == EXIT_NORMAL)
        status = operate(&boot);
    if (boot.commands.stream && boot.commands.stream != stdin)
        fclose(boot.commands.stream);
    return room_close(&boot.room, status);
}

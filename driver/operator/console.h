/* The operator's console: commands, a line to each, that work the keys of a stopped machine. */
#pragma once

#include "driver/operator/machine_room.h"

typedef enum { CONSOLE_WAITS, CONSOLE_STARTS, CONSOLE_QUITS, CONSOLE_FAILS } ConsoleOutcome;

/* A mistake is reported, and pinned on the card. */
ConsoleOutcome console_obey(MachineRoom *room, const Card *line);

/* These take operands as the commands of the same names do, and are false if they are wrong. */
bool console_load(MachineRoom *room, const char *unit);
bool console_set_keys(MachineRoom *room, const char *octal);
bool console_set_switches(MachineRoom *room, const char *list);

/* Puts down those whose numbers are in the list, and the rest up. */
bool read_switches(const char *list, bool switches[SENSE_SWITCHES + 1]);

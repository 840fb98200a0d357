/* The runtime: what IBSYS and IBM's subroutine library were to a running program.
 *
 * Each library routine is one word below the program that the processor refuses to execute. The
 * runtime sees the refusal, does the routine's work in C, and lets the machine go on. */
#pragma once

#include "emulator/machine.h"
#include "runtime/printer.h"

#include <signal.h>

enum { PROGRAM_ORIGIN = 03000, FORTRAN_UNIT_COUNT = 8 };

/* Cards from a list or, if there is a stream, from that. */
typedef struct {
    Cards cards;
    FILE *stream;
    const char *stream_name;
} CardSource;

typedef struct {
    Printer *output, *online;
    CardSource input;
    const CardSource *reader; /* NULL if the on-line reader is to share the input's cards */
    bool is_interactive;      /* a person types the input, and must first see the output */
    FILE *punch;              /* may be NULL */
    bool punches_binary;
    DriveNumber unit_drives[FORTRAN_UNIT_COUNT + 1]; /* from 1; NO_DRIVE for none */

    uint64_t cycle_limit;                      /* 0 for none */
    const volatile sig_atomic_t *interruption; /* may be NULL */

    /* Told of each fault and warning, with the address of the instruction that caused it. The
     * position is that of a data card, if one is to blame. */
    void (*report)(void *context, const Diagnostic *diagnostic, Address location);
    void *context;
} Environment;

/* The drives that IBM's library gives FORTRAN's units. */
void assign_default_drives(Environment *environment);
/* Takes a drive such as A5 or a system unit such as SYSUT1 or UT1. */
DriveNumber drive_of_unit_name(const char *name);

/* The address of a library name, as the loader asks for it. */
bool runtime_find(void *unused, Word name, Address *address);

/* Runs a loaded program to its end. False if that was a fault. */
bool runtime_run(Machine *machine, Address start, const Environment *environment);

/* The runtime: what IBSYS and IBM's subroutine library were to a running program.
 *
 * Each library routine is one word below the program that the processor refuses to execute. The
 * runtime sees the refusal, does the routine's work in C, and lets the machine go on. */
#pragma once

#include "common/date.h"
#include "common/overlay.h"
#include "emulator/machine.h"
#include "runtime/iocs/setup.h"
#include "runtime/printer.h"
#include "runtime/reels.h"

#include <signal.h>

enum { PROGRAM_ORIGIN = 03000 };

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

    /* A program that is run alone, and has no files or links, needs none of these pointers. */
    UnitTable *unit_table;
    UnitFunctions functions;                         /* as they stand for this step */
    DriveNumber unit_drives[FORTRAN_UNIT_LIMIT + 1]; /* FORTRAN's, from 1; NO_DRIVE for none */
    Shelf *shelf;
    bool is_last_step; /* so what is left on a scratch tape is lost */

    Date date;
    const FileSetup *files;
    Overlays *overlays;
    const Restart *restart; /* NULL to start afresh */

    uint64_t cycle_limit;                      /* 0 for none */
    const volatile sig_atomic_t *interruption; /* may be NULL */

    /* Told of each fault and warning, with the address of the instruction that caused it. The
     * position is that of a data card, if one is to blame. */
    void (*report)(void *context, const Diagnostic *diagnostic, Address location);
    void *context;
} Environment;

/* The drives that IBM's library gives FORTRAN's units. */
void assign_default_drives(Environment *environment);

/* What the word .UNnn. holds. */
Address fortran_file_block(int unit);

/* The address of a library name, as the loader asks for it. */
bool runtime_find(void *unused, Word name, Address *address);
bool runtime_find_on_7040(void *unused, Word name, Address *address);
/* Whether IBM's library has a deck of this name whose work the runtime does. */
bool runtime_replaces_deck(Word name);

/* Runs a loaded program to its end. False if that was a fault. */
bool runtime_run(Machine *machine, Address start, const Environment *environment);

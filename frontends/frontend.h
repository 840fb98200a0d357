/* What the driver gives a front end, and what it gets back. */
#pragma once

#include "backend/codegen/codegen.h"
#include "common/diagnostics.h"

typedef enum { DIALECT_EXTENDED, DIALECT_IBM, DIALECT_FORTRAN_II } Dialect;

/* A field of a $ card. */
typedef struct {
    const char *text; /* in upper case, without its quotes if it had them */
    Position position;
} CardField;

typedef VECTOR(CardField) CardFields;

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    Cards cards;
    const char *deck_name; /* for the first module; NULL if the source has no $ card */
    CardFields options;    /* from that card */
    const Model *model;    /* if the command line names one, which overrides the card */
    Dialect dialect;
    bool is_unoptimized;
    bool adds_checks;   /* of subscripts, unset variables and arguments */
    bool is_for_export; /* so it will meet IBM's library, and not the runtime */

    /* Whether some deck of the step defines the name. May be NULL, which means that none does. */
    bool (*step_defines)(void *step, const char *name);
    /* If this is set, a front end may hand it a module in place of giving that back, and then free
     * the module's arena. A long source then needs no more memory than its decks do. */
    void (*consume)(void *step, const Module *module);
    void *step;
} Compilation;

typedef struct {
    VECTOR(Module *) modules; /* of no use if there were errors */
    Cards data;               /* cards that follow the source and are no part of it */
    bool is_data_announced;   /* by a card of its own, so that there is no guess to warn of */
} Compiled;

typedef Compiled FrontEnd(const Compilation *compilation);

/* Reads the options that all of IBM's compilers take. `others` are the front end's own, each
 * followed by a blank; any option beyond these draws a warning. */
Target target_of(const Compilation *compilation, const char *others);
bool has_option(const Compilation *compilation, const char *name);

/* Accepts something that IBM's compiler did not, or refuses it under --dialect=ibm. */
void use_extension(const Compilation *compilation, Position position, const char *what);
/* Warns, if the program is being exported, of something that only the runtime can do. */
void use_runtime(const Compilation *compilation, Position position, const char *what);

FrontEnd fortran_compile;

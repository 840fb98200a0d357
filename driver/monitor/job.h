/* A job: the user's files, sorted into steps. A step is a program's decks, the cards that tell the
 * loader about them, and its data. A plain source is a step with one deck and no $ cards. */
#pragma once

#include "backend/deck_library.h"
#include "common/date.h"
#include "driver/monitor/control_card.h"
#include "driver/options.h"
#include "runtime/system_units.h"

typedef struct {
    FrontEnd *front_end; /* NULL for an object deck */
    const char *name;    /* from its $ card, or NULL */
    CardFields options;  /* likewise */
    Cards cards;
    Deck *deck;           /* if it is an object deck */
    bool is_from_library; /* only its name is known */
    bool yields_files;    /* even to $FILE cards that come after it */
    const Card *card;     /* its $ card, or NULL */
    size_t deck_count;    /* how many of the step's decks it has given, once built */
} JobDeck;

typedef struct {
    ControlCard control;
    size_t input_count; /* of the inputs that come before it */
} LoaderCard;

typedef enum { STEP_LOADED, STEP_FULL_IOCS, STEP_RESTART } StepKind;

typedef struct {
    StepKind kind;
    size_t job_number;         /* a deck may hold several $JOB cards */
    const Card *heading;       /* the card that made it a step of its own; may be NULL */
    const Card *ibjob_card;    /* may be NULL */
    ControlCards system_cards; /* since the last step */
    Date date;
    bool is_not_run, allows_bad_flow, lists_files;
    enum { NO_LOGIC, DECK_LOGIC, FULL_LOGIC } logic;

    VECTOR(JobDeck) inputs;
    VECTOR(LoaderCard) loader_cards;
    Cards iocs_cards; /* Full IOCS's, from *JOB to *LOAD */
    const Card *entry_card;
    CardField entry;
    CardFields restart; /* the unit and the checkpoint's number, if they are given */
    bool has_data;
    Cards data;

    /* Filled in by build_step. */
    VECTOR(const Module *) modules;
    DeckList decks;
    bool has_errors;
} Step;

/* A mount that names a file, and the drive that the file has been given for it. */
typedef struct {
    const Mount *mount;
    DriveNumber drive;
} FileBinding;

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    const Options *options;
    VECTOR(Step) steps;
    ControlCards system_cards; /* that no step has followed yet */
    size_t job_number;
    Date date;

    DeckLibrary library; /* the user's */
    DeckLibrary support; /* COBOL's routines, which are assembled when one is first wanted */
    UnitTable units;
    VECTOR(FileBinding) bindings;
} Job;

/* These report what is wrong, and go on. */
void job_add_cards(Job *job, const char *path, Cards cards);
bool read_cards(Arena *arena, Diagnostics *diagnostics, const char *path, Cards *cards);
void build_step(Job *job, Step *step);
/* The decks of a file that is no part of the job, such as a library. */
DeckList build_decks(const Job *job, const char *path, Cards cards);

/* Reads and builds all the files. False if errors have left nothing to do: when a deck of several
 * jobs is run, those that are sound are run. */
bool job_prepare(Job *job, const Options *options);

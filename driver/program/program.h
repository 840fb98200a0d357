/* A program: a step with its loader's cards obeyed, its libraries searched, its files given units
 * and buffers, and its decks loaded. */
#pragma once

#include "backend/loader.h"
#include "driver/monitor/job.h"
#include "runtime/runtime.h"

/* A file, with what only the loader needs to know of it. */
typedef struct {
    FileDescription description;
    Position position; /* of its $FILE card */
    unsigned block_size;
    bool has_own_pool; /* NOPOOL: the program attaches it */
    Word label_routine;
} ProgramFile;

/* $NAME's `old=new` for a file. */
typedef struct {
    Word deck; /* 0 for every deck */
    const char *old_name, *new_name;
    Position position;
    bool is_used;
} FileRenaming;

/* $REWIND or $ENDFILE. */
typedef struct {
    DriveNumber drive;
    bool writes_mark;
    const Card *card;
} TapeOrder;

typedef VECTOR(TapeOrder) TapeOrders;

typedef struct {
    Job *job;
    const Step *step;
    TapeOrders tape_orders; /* to be obeyed first */
    UnitFunctions functions;
    DriveNumber unit_drives[FORTRAN_UNIT_LIMIT + 1];

    LoadRequest request;
    DeckList library_decks; /* the last of the request's */
    VECTOR(FileRenaming) file_renamings;
    VECTOR(ProgramFile) files;
    VECTOR(const LoaderCard *) ignored_cards;

    bool is_chain;
    VECTOR(CardField) link_entries; /* of a chain's dependent links: what each $ENTRY card names */

    FileSetup setup;
    Date date;
    Restart *restart; /* may be NULL */
    Image *image;     /* NULL if the step is neither run nor listed */
} Program;

/* Steps must be taken in their order, since units are given out as they go. NULL after errors. */
Program *load_step(Job *job, const Step *step);
/* What the program's own cards say of its run. The caller adds the streams. */
Environment environment_of(const Program *program, Shelf *shelf);
/* The storage map, and the other listings that the step's $IBJOB card asks for. */
void print_listings(const Program *program, FILE *out);

bool deck_has_entry(const Deck *deck, EntryKind kind, const char *name);
bool program_has_entry(const Program *program, EntryKind kind, const char *name);

/* The stages of load_step, in order. */
TapeOrders obey_system_cards(Job *job, ControlCards cards);
void read_loader_cards(Program *program);
void read_chain_cards(Program *program);
void search_libraries(Program *program);
void read_file_cards(Program *program);
void read_full_iocs_cards(Program *program);
void apply_file_bindings(Program *program);
void assign_fortran_units(Program *program);
void find_link_starts(Program *program);
void plan_pools(Program *program);

enum { LINK_LIMIT = 999 };

/* loader_cards.c. A copy whose entries may be renamed. */
Deck *deck_with_own_dictionary(Arena *arena, const Deck *deck);
/* How many of the step's decks come before the card. */
size_t decks_before(const Step *step, const LoaderCard *card);

/* file_cards.c. NULL if there is none. */
ProgramFile *find_file(const Program *program, const char *name);

/* unit_names.c */
/* Takes a drive such as A5 or a unit function such as SYSUT1 or UT1. */
DriveNumber drive_named(Job *job, const char *name);
bool is_unit_designation(const char *text);
/* A designation that leaves the choice open gives each file a drive of its own. A part of a disk is
 * a drive too, known by its first cylinder. NO_DRIVE if there is none to be had. */
DriveNumber drive_of_designation(Job *job, const char *text, const char *file, unsigned cylinder);
/* What the command line means by a name: a file, or a unit as the first program has it. */
DriveNumber drive_of_mount_name(Job *job, const Program *first, const char *name);
/* 0 if the text is not the prefix and the number of a FORTRAN unit. */
int fortran_unit_in(const char *text, const char *prefix);

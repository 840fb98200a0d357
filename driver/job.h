/* A job: the user's files, sorted into steps. A step is a program's decks, the cards that tell the
 * loader about them, and its data. A plain source is a step with one deck and no $ cards. */
#pragma once

#include "backend/deck.h"
#include "driver/control_card.h"
#include "driver/options.h"

typedef struct {
    FrontEnd *front_end; /* NULL for an object deck */
    const char *name;    /* from its $ card, or NULL */
    CardFields options;  /* likewise */
    Cards cards;
    Deck *deck; /* if it is an object deck */
} JobDeck;

typedef struct {
    const Card *ibjob_card; /* may be NULL */
    bool is_not_run;
    VECTOR(JobDeck) inputs;
    VECTOR(ControlCard) file_cards;
    const Card *entry_card;
    CardField entry;
    bool has_data;
    Cards data;

    /* Filled in by build_step. */
    VECTOR(const Module *) modules;
    VECTOR(const Deck *) decks;
} Step;

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    VECTOR(Step) steps;
} Job;

/* These report what is wrong, and go on. */
void job_add_cards(Job *job, const char *path, Cards cards);
bool read_cards(Arena *arena, Diagnostics *diagnostics, const char *path, Cards *cards);
void build_step(Job *job, Step *step, const Options *options);

/* Reads and builds all the files. False if there were errors. */
bool job_prepare(Job *job, const Options *options);

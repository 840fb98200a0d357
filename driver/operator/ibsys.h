/* The two ends of a job on IBM's own system: its input deck, and its listing. */
#pragma once

#include "driver/monitor/job.h"

/* The user's files with the control cards that they lack. False after errors. */
bool ibsys_make_deck(Job *job, const Options *options, CardList *deck);

/* Lines of print, each with its carriage control. */
typedef struct {
    const char *text;
    bool is_programs; /* and not the system's or a compiler's */
} PrintLine;

typedef VECTOR(PrintLine) Listing;

/* Reads the system's output tape from its load point. */
Listing ibsys_read_listing(Arena *arena, Tape *tape);
/* Passes on what the compilers and the loader have found wrong. */
void ibsys_report_complaints(Listing listing, Diagnostics *diagnostics);
/* Adds the cards that are on the system's punch tape, but for the system's own. */
void ibsys_read_punched_cards(Arena *arena, Tape *tape, CardList *cards);

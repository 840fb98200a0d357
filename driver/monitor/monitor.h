/* What the parts of the job monitor share. */
#pragma once

#include "driver/monitor/job.h"
#include "driver/monitor/languages.h"

/* What the last $IEDIT card has asked for. */
typedef struct {
    bool uses_other_unit, searches, alters;
    const Mount *mount; /* of the other unit that was last named */
    Cards cards, rest;  /* that unit's: all, and those not yet read */
} InputEditing;

typedef struct {
    Job *job;
    Cards cards;       /* that are left; the first is the card in hand */
    bool is_step_open; /* it has had its $IBJOB card, and neither $DATA nor an end of file */
    bool is_in_full_iocs;
    InputEditing editing;
} Monitor;

/* monitor.c */
Step *current_step(Monitor *monitor);
/* The step in hand if no card has headed it yet, and otherwise a new one. */
Step *begin_step(Monitor *monitor, const Card *heading);
void add_input(Monitor *monitor, JobDeck input);
Cards take_cards(Cards *cards, size_t count);
Cards take_until(Cards *cards, bool (*is_end)(const Card *card));
bool ends_source(const Card *card);
bool ends_stray_cards(const Card *card);
/* It is neither blank nor an end of file. */
bool has_content(const Card *card);
void read_absolute_deck(Monitor *monitor);
void take_data(Monitor *monitor, const Card *card);

/* monitor_cards.c */
void read_control_card(Monitor *monitor);
void read_source(Monitor *monitor, const ControlCard *control, const Language *language);

/* comtran_cards.c */
void read_cmple(Monitor *monitor, const ControlCard *control);
void read_load(Monitor *monitor, const ControlCard *control);

/* input_editing.c */
void read_iedit(Monitor *monitor, const ControlCard *control);
void read_oedit(Monitor *monitor, const ControlCard *control);
/* The source that a compiler's card stands for, from whichever unit, with its alterations made. */
Cards take_source(Monitor *monitor, const ControlCard *control);
/* The cards that an $IBLDR card's deck is to be read from, starting at its own $IBLDR; or NULL. */
Cards *find_object_deck(Monitor *monitor, const ControlCard *control);

/* full_iocs.c */
bool begins_full_iocs_step(const Card *card);
void read_full_iocs_step(Monitor *monitor);

/* What the job monitor does with each $ card. Those for the loader and about units are only kept,
 * to be read when their step is loaded. */
#include "driver/monitor/monitor.h"

#include <string.h>

/* Cards of IBSYS */

static void ignore_card(Monitor *monitor, const ControlCard *control)
{
    (void)monitor;
    (void)control;
}

static void keep_system_card(Monitor *monitor, const ControlCard *control)
{
    PUSH(monitor->job->arena, monitor->job->system_cards, *control);
}

static void read_job(Monitor *monitor, const ControlCard *control)
{
    if (monitor->is_step_open) {
        report_warning(
            monitor->job->diagnostics, AT_CARD(control->card),
            "the step before this card is not run, since no end-of-file card (~) ends it");
        current_step(monitor)->is_not_run = true;
    }
    monitor->is_step_open = false;
    monitor->job->job_number += current_step(monitor)->heading != NULL;
    keep_system_card(monitor, control);
}

static void read_date(Monitor *monitor, const ControlCard *control)
{
    CardField field = first_operand(control);
    if (!date_from_text(field.text, &monitor->job->date))
        report_error(monitor->job->diagnostics, field.position,
                     "a date is six digits: the month, the day and the year");
    if (monitor->is_step_open)
        current_step(monitor)->date = monitor->job->date;
    keep_system_card(monitor, control);
}

static void read_pause(Monitor *monitor, const ControlCard *control)
{
    if (monitor->job->options->command == COMMAND_RUN)
        report_warning(monitor->job->diagnostics, AT_CARD(control->card),
                       "there is no operator to pause for; the job goes on");
    keep_system_card(monitor, control);
}

static void read_stop(Monitor *monitor, const ControlCard *control)
{
    Cards rest = take_cards(&monitor->cards, monitor->cards.count);
    take_until(&rest, has_content);
    if (rest.count > 0)
        report_warning(monitor->job->diagnostics, AT_CARD(control->card),
                       "the cards after this one are not read");
}

static void read_restart(Monitor *monitor, const ControlCard *control)
{
    Step *step = begin_step(monitor, control->card);
    step->kind = STEP_RESTART;
    if (control->operands.count > 1)
        step->restart = (CardFields){control->operands.items + 1, control->operands.count - 1, 0};
}

/* Cards of IBJOB */

void read_source(Monitor *monitor, const ControlCard *control, const Language *language)
{
    JobDeck input = {language->front_end,
                     *control->name.text ? control->name.text : NULL,
                     control->operands,
                     .cards = take_source(monitor, control),
                     .yields_files = language->keyword && strcmp(language->keyword, "$IBMAP") != 0,
                     .card = control->card};
    if (language->keyword && strcmp(language->keyword, "$IBCBC") == 0 && control->card &&
        monitor->job->options->dialect == DIALECT_IBM && !monitor->editing.uses_other_unit &&
        !(monitor->cards.count > 0 && card_starts_with(monitor->cards.items, "$CBEND")))
        report_error(monitor->job->diagnostics, AT_CARD(control->card),
                     "this source has no $CBEND card after it, which IBM's compiler needed");
    if (strlen(control->name.text) >= NAME_SIZE)
        report_error(monitor->job->diagnostics, control->name.position,
                     "a deck's name has at most six characters");
    else if (input.cards.count > 0)
        add_input(monitor, input);
}

/* A system that has no card of its own to head a source takes the cards that follow. */
static void read_execute(Monitor *monitor, const ControlCard *control)
{
    const char *system = first_operand(control).text;
    const Language *language = language_of_system(system);
    monitor->is_step_open = false;
    monitor->is_in_full_iocs = strcmp(system, "IOCS") == 0;
    if (monitor->is_in_full_iocs)
        return;
    if (strcmp(system, "RESTART") == 0) {
        read_restart(monitor, control);
    } else if (!language) {
        begin_step(monitor, control->card);
        report_error(monitor->job->diagnostics, AT_CARD(control->card), "x7090 has no such system");
        take_until(&monitor->cards, ends_stray_cards);
    } else if (strcmp(system, "IBJOB") != 0) {
        begin_step(monitor, control->card);
        if (!language->keyword)
            read_source(monitor, &(ControlCard){control->card, .name.text = ""}, language);
    }
}

static void read_ibjob_option(Monitor *monitor, Step *step, CardField option)
{
    static const char *const without_effect[] = {
        "GO",      "MAP",   "NOMAP",  "NOLOGIC", "NOFILES",  "FLOW",  "IOEX",   "FIOCS",
        "MINIMUM", "BASIC", "LABELS", "SOURCE",  "NOSOURCE", "ALTIO", "NODECK", ""};
    enum { NOGO, NOFLOW, FILES, DLOGIC, LOGIC };
    static const char *const effective[] = {"NOGO", "NOFLOW", "FILES", "DLOGIC", "LOGIC"};
    Spelling spelling = {.word = option.text};
    for (size_t i = 0; i < COUNT_OF(effective); i++)
        consider_spelling(&spelling, effective[i]);
    for (size_t i = 0; i < COUNT_OF(without_effect); i++)
        consider_spelling(&spelling, without_effect[i]);
    if (spelling.distance > 0) {
        report_warning(monitor->job->diagnostics, option.position,
                       "this option is unknown, and is ignored; the nearest is %s",
                       *spelling.nearest ? spelling.nearest : "GO");
        return;
    }
    step->is_not_run |= spelling.nearest == effective[NOGO];
    step->allows_bad_flow |= spelling.nearest == effective[NOFLOW];
    step->lists_files |= spelling.nearest == effective[FILES];
    if (spelling.nearest == effective[DLOGIC] || spelling.nearest == effective[LOGIC])
        step->logic = spelling.nearest == effective[LOGIC] ? FULL_LOGIC : DECK_LOGIC;
}

static void read_ibjob(Monitor *monitor, const ControlCard *control)
{
    Step *step = begin_step(monitor, control->card);
    step->ibjob_card = control->card;
    step->is_not_run = strcmp(control->name.text, "NOGO") == 0;
    monitor->is_step_open = true;
    EACH (option, control->operands)
        read_ibjob_option(monitor, step, *option);
}

static void keep_loader_card(Monitor *monitor, const ControlCard *control)
{
    Step *step = current_step(monitor);
    PUSH(monitor->job->arena, step->loader_cards, {*control, step->inputs.count});
}

static void read_chain(Monitor *monitor, const ControlCard *control)
{
    const Options *options = monitor->job->options;
    if (options->command == COMMAND_EXPORT || options->ibsys)
        report_error(monitor->job->diagnostics, AT_CARD(control->card),
                     "the 7090's IBJOB has no chains; its overlays are made by $ORIGIN");
    keep_loader_card(monitor, control);
}

/* After a $LINK card it is about that link. */
static void read_entry(Monitor *monitor, const ControlCard *control)
{
    Step *step = current_step(monitor);
    EACH (card, step->loader_cards) {
        if (has_keyword(&card->control, "$LINK")) {
            keep_loader_card(monitor, control);
            return;
        }
    }
    step->entry_card = control->card;
    step->entry = first_operand(control);
    if (*step->entry.text)
        take_name(monitor->job->diagnostics, step->entry, step->entry.text, &(Word){0});
}

static void read_data(Monitor *monitor, const ControlCard *control)
{
    take_data(monitor, control->card);
}

static void read_stray_etc(Monitor *monitor, const ControlCard *control)
{
    report_error(monitor->job->diagnostics, AT_CARD(control->card),
                 "card out of order: there is no card before this one for it to continue");
}

static void read_object_deck(Monitor *monitor, const ControlCard *control)
{
    Job *job = monitor->job;
    EACH (option, control->operands) {
        if (strcmp(option->text, "LIBE") == 0) {
            add_input(monitor, (JobDeck){.name = control->name.text,
                                         .is_from_library = true,
                                         .card = control->card});
            return;
        }
    }
    Cards *cards = find_object_deck(monitor, control);
    const Card *first = cards ? cards->items : NULL;
    Deck *deck = cards ? deck_read(job->arena, cards, job->diagnostics) : NULL;
    if (deck)
        add_input(
            monitor,
            (JobDeck){.cards = {first, cards->items - first}, .deck = deck, .card = control->card});
}

static const struct {
    const char *keyword;
    void (*read)(Monitor *monitor, const ControlCard *control);
} control_cards[] = {
    {"$JOB", read_job},
    {"$ID", ignore_card},
    {"$DATE", read_date},
    {"$PAUSE", read_pause},
    {"$IBSYS", ignore_card},
    {"$STOP", read_stop},
    {"$EXECUTE", read_execute},
    {"$LIST", ignore_card},
    {"$UNLIST", ignore_card},
    {"$UNITS", ignore_card},
    {"$ATTACH", keep_system_card},
    {"$AS", keep_system_card},
    {"$SWITCH", keep_system_card},
    {"$RELEASE", keep_system_card},
    {"$RESTORE", keep_system_card},
    {"$REWIND", keep_system_card},
    {"$REMOVE", keep_system_card},
    {"$ENDFILE", keep_system_card},
    {"$IBJOB", read_ibjob},
    {"$IBLDR", read_object_deck},
    {"$IBREL", ignore_card},
    {"$IEDIT", read_iedit},
    {"$OEDIT", read_oedit},
    {"$ENTRY", read_entry},
    {"$DATA", read_data},
    {"$CBEND", ignore_card},
    {"$FILE", keep_loader_card},
    {"$LABEL", keep_loader_card},
    {"$POOL", keep_loader_card},
    {"$GROUP", keep_loader_card},
    {"$NAME", keep_loader_card},
    {"$USE", keep_loader_card},
    {"$OMIT", keep_loader_card},
    {"$SIZE", keep_loader_card},
    {"$ORIGIN", keep_loader_card},
    {"$INCLUDE", keep_loader_card},
    {"$CMPLE", read_cmple},
    {"$LOAD", read_load},
    {"$CHAIN", read_chain},
    {"$LINK", keep_loader_card},
    {"$ENDCH", keep_loader_card},
    {"$ETC", read_stray_etc},
};

static void report_unknown_card(Monitor *monitor, const ControlCard *control)
{
    static const char *const source_cards[] = {"$IBFTC", "$IBMAP", "$IBCBC"};
    Spelling spelling = {.word = control->keyword};
    for (size_t i = 0; i < COUNT_OF(source_cards); i++)
        if (language_of_keyword(source_cards[i]))
            consider_spelling(&spelling, source_cards[i]);
    for (size_t i = 0; i < COUNT_OF(control_cards); i++)
        consider_spelling(&spelling, control_cards[i].keyword);
    report_error(monitor->job->diagnostics, (Position){control->card, 1},
                 "x7090 has no %s card here; the nearest is %s", control->keyword,
                 spelling.nearest);
    take_until(&monitor->cards, ends_stray_cards);
}

void read_control_card(Monitor *monitor)
{
    if (card_starts_with(monitor->cards.items, "$*")) {
        take_cards(&monitor->cards, 1);
        return;
    }
    ControlCard control = take_control_card(monitor->job->arena, &monitor->cards);
    for (size_t i = 0; i < COUNT_OF(control_cards); i++) {
        if (has_keyword(&control, control_cards[i].keyword)) {
            control_cards[i].read(monitor, &control);
            return;
        }
    }
    const Language *language = language_of_keyword(control.keyword);
    if (language)
        read_source(monitor, &control, language);
    else
        report_unknown_card(monitor, &control);
}

/* The job monitor: sorting cards into steps.
 *
 * The files on a command line are read as if they were one deck, but that the end of a file ends a
 * source or its data. So a deck that comes without an $IBJOB card joins the step in hand. */
#include "driver/monitor/monitor.h"

#include "backend/absolute_cards.h"

Step *current_step(Monitor *monitor)
{
    Job *job = monitor->job;
    if (job->steps.count == 0)
        PUSH(job->arena, job->steps, {.date = job->date});
    return &LAST(job->steps);
}

static void take_system_cards(Job *job, Step *step)
{
    EACH (card, job->system_cards)
        PUSH(job->arena, step->system_cards, *card);
    job->system_cards.count = 0;
    step->job_number = job->job_number;
    step->date = job->date;
}

Step *begin_step(Monitor *monitor, const Card *heading)
{
    if (current_step(monitor)->heading)
        PUSH(monitor->job->arena, monitor->job->steps, {0});
    Step *step = current_step(monitor);
    step->heading = heading;
    take_system_cards(monitor->job, step);
    monitor->editing.uses_other_unit = monitor->editing.alters = false;
    return step;
}

void add_input(Monitor *monitor, JobDeck input)
{
    Step *step = current_step(monitor);
    if (!step->heading)
        take_system_cards(monitor->job, step);
    PUSH(monitor->job->arena, step->inputs, input);
}

Cards take_cards(Cards *cards, size_t count)
{
    Cards taken = {cards->items, count};
    if (count > 0)
        *cards = (Cards){taken.items + count, cards->count - count};
    return taken;
}

Cards take_until(Cards *cards, bool (*is_end)(const Card *card))
{
    size_t count = 0;
    while (count < cards->count && !is_end(&cards->items[count]))
        count++;
    return take_cards(cards, count);
}

static bool is_end_of_file(const Card *card)
{
    return card->kind == CARD_END_OF_FILE;
}

bool ends_source(const Card *card)
{
    return card->kind != CARD_TEXT || is_control_card(card);
}

bool ends_stray_cards(const Card *card)
{
    return is_end_of_file(card) || is_control_card(card);
}

static bool is_not_blank(const Card *card)
{
    return card->kind != CARD_TEXT || card->length > 0;
}

bool has_content(const Card *card)
{
    return !is_end_of_file(card) && is_not_blank(card);
}

static bool is_preprocessor_card(const Monitor *monitor, const Card *card)
{
    return monitor->is_in_full_iocs && begins_full_iocs_step(card);
}

static bool is_data_next(const Monitor *monitor)
{
    Cards cards = monitor->cards;
    take_until(&cards, has_content);
    return cards.count > 0 && !is_control_card(cards.items) &&
           !is_preprocessor_card(monitor, cards.items);
}

/* The data may be several files, so it goes on to an end of file that a $ card follows. */
void take_data(Monitor *monitor, const Card *card)
{
    Step *step = current_step(monitor);
    if (step->has_data)
        report_error(monitor->job->diagnostics, AT_CARD(card), "this step has its data already");
    step->has_data = true;
    step->data = take_until(&monitor->cards, is_end_of_file);
    while (is_data_next(monitor)) {
        step->data.count += take_until(&monitor->cards, has_content).count;
        step->data.count += take_until(&monitor->cards, is_end_of_file).count;
    }
    monitor->is_step_open = false;
}

static bool is_not_binary(const Card *card)
{
    return card->kind != CARD_BINARY;
}

void read_absolute_deck(Monitor *monitor)
{
    Cards cards = take_until(&monitor->cards, is_not_binary);
    Deck *deck = deck_from_absolute_cards(monitor->job->arena, cards, monitor->job->diagnostics);
    if (deck)
        add_input(monitor, (JobDeck){.cards = cards, .deck = deck});
}

/* Cards that follow an end of file are data, as if a $DATA card had come between. */
static void read_end_of_file(Monitor *monitor)
{
    const Card *card = take_cards(&monitor->cards, 1).items;
    monitor->is_step_open = false;
    if (is_data_next(monitor) && !current_step(monitor)->has_data)
        take_data(monitor, card);
}

static void skip_stray_cards(Monitor *monitor)
{
    Cards stray = take_until(&monitor->cards, ends_stray_cards);
    take_until(&stray, is_not_blank);
    if (stray.count > 0)
        report_error(monitor->job->diagnostics, AT_CARD(stray.items),
                     "card out of order: this one belongs to no deck, and no $DATA is before it");
}

/* An error between two jobs is laid to the later. */
static void blame_job(Monitor *monitor)
{
    Step *step = current_step(monitor);
    if (step->job_number != monitor->job->job_number)
        step = begin_step(monitor, NULL);
    step->has_errors = true;
}

void job_add_cards(Job *job, const char *path, Cards cards)
{
    Monitor monitor = {job, .cards = cards};
    take_until(&monitor.cards, is_not_blank);
    if (monitor.cards.count == 0) {
        report_error(job->diagnostics, NOWHERE, "'%s' is empty", path);
        blame_job(&monitor);
    } else if (!ends_source(monitor.cards.items)) {
        read_source(&monitor, &(ControlCard){.name.text = ""}, language_of_path(path));
    }
    while (monitor.cards.count > 0) {
        size_t old_errors = job->diagnostics->error_count;
        if (is_control_card(monitor.cards.items))
            read_control_card(&monitor);
        else if (is_end_of_file(monitor.cards.items))
            read_end_of_file(&monitor);
        else if (is_preprocessor_card(&monitor, monitor.cards.items))
            read_full_iocs_step(&monitor);
        else if (is_absolute_card(monitor.cards.items))
            read_absolute_deck(&monitor);
        else
            skip_stray_cards(&monitor);
        if (job->diagnostics->error_count > old_errors)
            blame_job(&monitor);
    }
}

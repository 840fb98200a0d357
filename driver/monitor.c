/* The job monitor: reading $ cards, and sorting the cards between them into steps.
 *
 * The files on a command line are read as if they were one deck, but that the end of a file ends a
 * source or its data. So a deck that comes without an $IBJOB card joins the step in hand. */
#include "driver/job.h"

#include "driver/languages.h"

#include <string.h>

typedef struct {
    Job *job;
    Cards cards; /* that are left; the first is the card in hand */
} Monitor;

static Step *current_step(Monitor *monitor)
{
    Job *job = monitor->job;
    if (job->steps.count == 0)
        PUSH(job->arena, job->steps, {0});
    return &LAST(job->steps);
}

static Cards take_cards(Monitor *monitor, size_t count)
{
    Cards taken = {monitor->cards.items, count};
    monitor->cards = (Cards){taken.items + count, monitor->cards.count - count};
    return taken;
}

static Cards take_until(Monitor *monitor, bool (*is_end)(const Card *card))
{
    size_t count = 0;
    while (count < monitor->cards.count && !is_end(&monitor->cards.items[count]))
        count++;
    return take_cards(monitor, count);
}

static bool is_end_of_file(const Card *card)
{
    return card->kind == CARD_END_OF_FILE;
}

static bool ends_source(const Card *card)
{
    return card->kind != CARD_TEXT || is_control_card(card);
}

static bool ends_stray_cards(const Card *card)
{
    return is_end_of_file(card) || is_control_card(card);
}

static void ignore_card(Monitor *monitor, const ControlCard *control)
{
    (void)monitor;
    (void)control;
}

static void read_execute(Monitor *monitor, const ControlCard *control)
{
    if (!language_of_system(first_operand(control).text))
        report_error(monitor->job->diagnostics, AT_CARD(control->card), "x7090 has no such system");
}

static void read_ibjob(Monitor *monitor, const ControlCard *control)
{
    if (current_step(monitor)->ibjob_card)
        PUSH(monitor->job->arena, monitor->job->steps, {0});
    Step *step = current_step(monitor);
    step->ibjob_card = control->card;
    step->is_not_run = strcmp(control->name.text, "NOGO") == 0;
    EACH (option, control->operands)
        step->is_not_run |= strcmp(option->text, "NOGO") == 0;
}

static void read_file_card(Monitor *monitor, const ControlCard *control)
{
    PUSH(monitor->job->arena, current_step(monitor)->file_cards, *control);
}

static void read_entry(Monitor *monitor, const ControlCard *control)
{
    Step *step = current_step(monitor);
    step->entry_card = control->card;
    step->entry = first_operand(control);
    if (strlen(step->entry.text) >= NAME_SIZE)
        report_error(monitor->job->diagnostics, step->entry.position,
                     "a name has at most six characters");
}

static void read_data(Monitor *monitor, const ControlCard *control)
{
    Step *step = current_step(monitor);
    if (step->has_data)
        report_error(monitor->job->diagnostics, AT_CARD(control->card),
                     "this step has its data already");
    step->has_data = true;
    step->data = take_until(monitor, is_end_of_file);
}

static void read_source(Monitor *monitor, const ControlCard *control, const Language *language)
{
    JobDeck input = {language->front_end, *control->name.text ? control->name.text : NULL,
                     control->operands, .cards = take_until(monitor, ends_source)};
    if (strlen(control->name.text) >= NAME_SIZE)
        report_error(monitor->job->diagnostics, control->name.position,
                     "a deck's name has at most six characters");
    else if (input.cards.count == 0)
        report_error(monitor->job->diagnostics, AT_CARD(control->card),
                     "no source follows this card");
    else
        PUSH(monitor->job->arena, current_step(monitor)->inputs, input);
}

static void read_object_deck(Monitor *monitor, const ControlCard *control)
{
    Job *job = monitor->job;
    monitor->cards = (Cards){control->card, monitor->cards.count + 1};
    Deck *deck = deck_read(job->arena, &monitor->cards, job->diagnostics);
    if (deck)
        PUSH(job->arena, current_step(monitor)->inputs,
             {.cards = {control->card, monitor->cards.items - control->card}, .deck = deck});
}

static const struct {
    const char *keyword;
    void (*read)(Monitor *monitor, const ControlCard *control);
} control_cards[] = {
    {"$JOB", ignore_card},   {"$ID", ignore_card},      {"$DATE", ignore_card},
    {"$IBSYS", ignore_card}, {"$STOP", ignore_card},    {"$EXECUTE", read_execute},
    {"$IBJOB", read_ibjob},  {"$FILE", read_file_card}, {"$IBLDR", read_object_deck},
    {"$ENTRY", read_entry},  {"$DATA", read_data},
};

static void read_control_card(Monitor *monitor)
{
    ControlCard control = parse_control_card(monitor->job->arena, take_cards(monitor, 1).items);
    if (card_starts_with(control.card, "$*"))
        return;
    for (size_t i = 0; i < COUNT_OF(control_cards); i++) {
        if (strcmp(control.keyword, control_cards[i].keyword) == 0) {
            control_cards[i].read(monitor, &control);
            return;
        }
    }
    const Language *language = language_of_keyword(control.keyword);
    if (language) {
        read_source(monitor, &control, language);
        return;
    }
    report_error(monitor->job->diagnostics, (Position){control.card, 1},
                 "x7090 has no %s card here", control.keyword);
    take_until(monitor, ends_stray_cards);
}

/* Cards that follow an end of file are data, as if a $DATA card had come between. */
static void read_end_of_file(Monitor *monitor)
{
    ControlCard control = {.card = take_cards(monitor, 1).items};
    const Card *next = monitor->cards.items;
    if (monitor->cards.count > 0 && !ends_source(next) && next->length > 0 &&
        !current_step(monitor)->has_data)
        read_data(monitor, &control);
}

static void skip_stray_cards(Monitor *monitor)
{
    Cards stray = take_until(monitor, ends_stray_cards);
    EACH (card, stray) {
        if (card->length > 0 || card->kind == CARD_BINARY) {
            report_error(
                monitor->job->diagnostics, AT_CARD(card),
                "card out of order: this one belongs to no deck, and no $DATA is before it");
            return;
        }
    }
}

static bool is_not_blank(const Card *card)
{
    return card->kind != CARD_TEXT || card->length > 0;
}

void job_add_cards(Job *job, const char *path, Cards cards)
{
    Monitor monitor = {job, cards};
    if (cards.count > 0)
        take_until(&monitor, is_not_blank);
    if (monitor.cards.count == 0) {
        report_error(job->diagnostics, NOWHERE, "'%s' is empty", path);
        return;
    }
    if (!ends_source(monitor.cards.items))
        read_source(&monitor, &(ControlCard){.name.text = ""}, language_of_path(path));
    while (monitor.cards.count > 0) {
        if (is_control_card(monitor.cards.items))
            read_control_card(&monitor);
        else if (is_end_of_file(monitor.cards.items))
            read_end_of_file(&monitor);
        else
            skip_stray_cards(&monitor);
    }
}

/* From the files on the command line to steps whose decks are ready. */
#include "driver/monitor/job.h"

#include "backend/deck_copy.h"
#include "common/file.h"

#include <errno.h>
#include <string.h>

bool read_cards(Arena *arena, Diagnostics *diagnostics, const char *path, Cards *cards)
{
    Bytes bytes;
    if (!file_read(arena, path, &bytes)) {
        report_error(diagnostics, NOWHERE, "cannot read '%s': %s", path, strerror(errno));
        return false;
    }
    if (bytes_are_column_binary(bytes.items, bytes.count) && bytes.count % CARD_IMAGE_SIZE != 0) {
        report_error(diagnostics, NOWHERE,
                     "'%s' is neither text nor column binary: it ends %zu bytes into card %zu",
                     path, bytes.count % CARD_IMAGE_SIZE, bytes.count / CARD_IMAGE_SIZE + 1);
        return false;
    }
    CardList list = cards_from_bytes(arena, strcmp(path, "-") == 0 ? "<stdin>" : path, bytes.items,
                                     bytes.count);
    *cards = CARDS_OF(list);
    return true;
}

static void take_trailing_data(Job *job, Step *step, const Compiled *compiled)
{
    const Card *first = NULL;
    EACH (card, compiled->data)
        if (!first && card->length > 0)
            first = card;
    if (!first)
        return;
    if (step->has_data) {
        report_error(job->diagnostics, AT_CARD(first),
                     "this card follows the last END, and is no statement");
        return;
    }
    if (!compiled->is_data_announced)
        report_warning(job->diagnostics, AT_CARD(first),
                       "the cards after the last END are taken for the program's data");
    step->has_data = true;
    step->data = compiled->data;
}

static Compilation compilation_of(const Job *job, const JobDeck *input)
{
    const Options *options = job->options;
    return (Compilation){.arena = job->arena,
                         .diagnostics = job->diagnostics,
                         .cards = input->cards,
                         .deck_name = input->name,
                         .options = input->options,
                         .model = options->has_model ? &options->model : NULL,
                         .dialect = options->dialect,
                         .adds_checks = options->adds_checks,
                         .is_unoptimized = options->optimization == 0,
                         .is_for_export = options->command == COMMAND_EXPORT};
}

/* The names that a step's decks define. A front end seldom asks, so they are found only then, by a
 * trial build whose diagnostics are thrown away. */
typedef struct {
    const Job *job;
    Step *step;
    bool is_known;
    DeckLibrary decks;
} Definitions;

static bool defines_everything(void *unused, const char *name)
{
    (void)unused;
    (void)name;
    return true;
}

static void add_trial_decks(Definitions *definitions, const JobDeck *input)
{
    Arena *arena = definitions->job->arena;
    Compilation trial = compilation_of(definitions->job, input);
    trial.diagnostics = NEW(arena, Diagnostics, .arena = arena);
    trial.step_defines = defines_everything;
    Compiled compiled = input->front_end(&trial);
    EACH (module, compiled.modules) {
        const Deck *deck = *module ? deck_from_module(*module, trial.diagnostics) : NULL;
        if (deck)
            library_add(arena, &definitions->decks, deck);
    }
}

static bool step_defines(void *context, const char *name)
{
    Definitions *definitions = context;
    for (size_t i = 0; !definitions->is_known && i < definitions->step->inputs.count; i++) {
        const JobDeck *input = &definitions->step->inputs.items[i];
        if (input->deck)
            library_add(definitions->job->arena, &definitions->decks, input->deck);
        else if (input->front_end)
            add_trial_decks(definitions, input);
    }
    definitions->is_known = true;
    return library_find(&definitions->decks, bcd_from_name(name)) ||
           library_find(&definitions->job->library, bcd_from_name(name));
}

static void keep_only_deck(void *context, const Module *module)
{
    Definitions *definitions = context;
    const Job *job = definitions->job;
    const Deck *deck = deck_from_module(module, job->diagnostics);
    if (deck)
        PUSH(job->arena, definitions->step->decks, deck_copy(job->arena, deck));
}

static void compile_source(Job *job, Step *step, const JobDeck *input, Definitions *definitions)
{
    Compilation compilation = compilation_of(job, input);
    compilation.step_defines = step_defines;
    compilation.step = definitions;
    if (job->options->emit == EMIT_DECK && !job->options->listing)
        compilation.consume = keep_only_deck;
    Compiled compiled = input->front_end(&compilation);
    take_trailing_data(job, step, &compiled);
    EACH (module, compiled.modules) {
        const Deck *deck = *module ? deck_from_module(*module, job->diagnostics) : NULL;
        if (deck) {
            PUSH(job->arena, step->modules, *module);
            PUSH(job->arena, step->decks, deck);
        }
    }
}

static void take_from_library(Job *job, Step *step, const JobDeck *input)
{
    const Deck *deck = library_find(&job->library, bcd_from_name(input->name));
    if (deck)
        PUSH(job->arena, step->decks, deck);
    else
        report_error(job->diagnostics, AT_CARD(input->card),
                     "no library has a deck %s; --library=FILE gives one", input->name);
}

void build_step(Job *job, Step *step)
{
    /* A front end makes no modules once there are errors, and another job's are no reason. */
    size_t old_errors = job->diagnostics->error_count;
    job->diagnostics->error_count = 0;
    Definitions definitions = {job, .step = step};
    EACH (input, step->inputs) {
        size_t old_count = step->decks.count;
        if (input->deck)
            PUSH(job->arena, step->decks, input->deck);
        else if (input->is_from_library)
            take_from_library(job, step, input);
        else
            compile_source(job, step, input, &definitions);
        input->deck_count = step->decks.count - old_count;
    }
    step->has_errors |= job->diagnostics->error_count > 0;
    job->diagnostics->error_count += old_errors;
}

DeckList build_decks(const Job *job, const char *path, Cards cards)
{
    Job other = {job->arena, job->diagnostics, .options = job->options};
    DeckList decks = {0};
    job_add_cards(&other, path, cards);
    EACH (step, other.steps) {
        build_step(&other, step);
        EACH (deck, step->decks)
            PUSH(job->arena, decks, *deck);
    }
    return decks;
}

static void read_libraries(Job *job)
{
    EACH (path, job->options->libraries) {
        Cards cards;
        if (!read_cards(job->arena, job->diagnostics, *path, &cards))
            continue;
        DeckList decks = build_decks(job, *path, cards);
        EACH (deck, decks)
            library_add(job->arena, &job->library, *deck);
    }
}

bool job_prepare(Job *job, const Options *options)
{
    job->options = options;
    job->date = date_today();
    unit_table_reset(&job->units);
    read_libraries(job);
    bool are_read = job->diagnostics->error_count == 0, has_program = false;
    EACH (path, options->files) {
        Cards cards;
        if (read_cards(job->arena, job->diagnostics, *path, &cards))
            job_add_cards(job, *path, cards);
        else
            are_read = false;
    }
    EACH (step, job->steps) {
        build_step(job, step);
        has_program |= step->decks.count > 0 || step->kind == STEP_RESTART;
    }
    if (!has_program && job->diagnostics->error_count == 0)
        report_error(job->diagnostics, NOWHERE, "there is no program in '%s'",
                     options->files.items[0]);
    return job->diagnostics->error_count == 0 ||
           (are_read && options->command == COMMAND_RUN && job->job_number > 0);
}

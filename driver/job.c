/* From the files on the command line to steps whose decks are ready. */
#include "driver/job.h"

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

static void take_trailing_data(Job *job, Step *step, Cards data)
{
    const Card *first = NULL;
    EACH (card, data)
        if (!first && card->length > 0)
            first = card;
    if (!first)
        return;
    if (step->has_data) {
        report_error(job->diagnostics, AT_CARD(first),
                     "this card follows the last END, and is no statement");
        return;
    }
    report_warning(job->diagnostics, AT_CARD(first),
                   "the cards after the last END are taken for the program's data");
    step->has_data = true;
    step->data = data;
}

static void compile_source(Job *job, Step *step, const JobDeck *input, const Options *options)
{
    Compilation compilation = {job->arena,
                               job->diagnostics,
                               input->cards,
                               input->name,
                               input->options,
                               options->has_model ? &options->model : NULL,
                               .dialect = options->dialect};
    Compiled compiled = input->front_end(&compilation);
    take_trailing_data(job, step, compiled.data);
    EACH (module, compiled.modules) {
        const Deck *deck = *module ? deck_from_module(*module, job->diagnostics) : NULL;
        if (deck) {
            PUSH(job->arena, step->modules, *module);
            PUSH(job->arena, step->decks, deck);
        }
    }
}

void build_step(Job *job, Step *step, const Options *options)
{
    EACH (input, step->inputs) {
        if (input->deck)
            PUSH(job->arena, step->decks, input->deck);
        else
            compile_source(job, step, input, options);
    }
}

bool job_prepare(Job *job, const Options *options)
{
    EACH (path, options->files) {
        Cards cards;
        if (read_cards(job->arena, job->diagnostics, *path, &cards))
            job_add_cards(job, *path, cards);
    }
    size_t deck_count = 0;
    EACH (step, job->steps) {
        build_step(job, step, options);
        deck_count += step->decks.count;
    }
    if (deck_count == 0 && job->diagnostics->error_count == 0)
        report_error(job->diagnostics, NOWHERE, "there is no program in '%s'",
                     options->files.items[0]);
    return job->diagnostics->error_count == 0;
}

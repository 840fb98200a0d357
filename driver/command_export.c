/* x7090 export: the job as a real IBSYS wants it, with object decks in place of the sources. */
#include "driver/commands.h"

#include "driver/input_tape.h"

#include <errno.h>
#include <string.h>

static void add_text(Job *job, CardList *cards, const char *text)
{
    PUSH(job->arena, *cards, card_from_text(text));
}

static void add_cards(Job *job, CardList *cards, Cards more)
{
    EACH (card, more)
        PUSH(job->arena, *cards, *card);
}

static void add_control_card(Job *job, CardList *cards, const ControlCard *control)
{
    add_cards(job, cards, (Cards){control->card, control->card_count});
}

static bool is_link_card(const LoaderCard *card)
{
    return has_keyword(&card->control, "$ORIGIN") || has_keyword(&card->control, "$INCLUDE");
}

static bool is_ignored(const Program *program, const LoaderCard *card)
{
    EACH (ignored, program->ignored_cards)
        if (*ignored == card)
            return true;
    return false;
}

/* A variable unit number brings in all eight files, and IBSYS has no drive to spare for the last.
 */
static void add_loader_cards(const Program *program, CardList *cards)
{
    EACH (card, program->step->loader_cards)
        if (!is_link_card(card) && !is_ignored(program, card))
            add_control_card(program->job, cards, &card->control);
    if (program_has_entry(program, ENTRY_VIRTUAL, ".FVIO.") &&
        !program_has_entry(program, ENTRY_VIRTUAL, ".UN08.") && !find_file(program, "UNIT08"))
        add_text(program->job, cards, "$FILE          'UNIT08',NONE");
}

/* IBLDR refuses two decks of one name, which sources without $ cards can easily give. It also takes
 * a deck's name for a section, and would delete another deck's entry of that name. */
static void add_deck(const Program *program, const Deck *original, Table *names, CardList *cards)
{
    Deck deck = *original;
    for (size_t number = names->count;
         table_find_name(names, deck.name) || (program_has_entry(program, ENTRY_REAL, deck.name) &&
                                               !deck_has_entry(&deck, ENTRY_REAL, deck.name));)
        snprintf(deck.name, sizeof deck.name, "D.%u", (unsigned)(++number % 10000));
    *table_name_slot(program->job->arena, names, deck.name) = cards;
    deck_punch(program->job->arena, &deck, cards);
}

/* The library's decks go at the end of the main link. */
static void add_decks(const Program *program, CardList *cards)
{
    const Step *step = program->step;
    DeckList library = program->library_decks;
    Table names = {0};
    size_t done = 0;
    for (size_t i = 0; i <= step->loader_cards.count; i++) {
        const LoaderCard *card = i < step->loader_cards.count ? &step->loader_cards.items[i] : NULL;
        if (card && !is_link_card(card))
            continue;
        for (; done < (card ? decks_before(step, card) : step->decks.count); done++)
            add_deck(program, step->decks.items[done], &names, cards);
        EACH (deck, library)
            add_deck(program, *deck, &names, cards);
        library.count = 0;
        if (card)
            add_control_card(program->job, cards, &card->control);
    }
}

static void add_system_cards(Job *job, ControlCards system_cards, CardList *cards)
{
    const ControlCard *first = system_cards.count > 0 ? system_cards.items : NULL;
    if (cards->count == 0 && !(first && has_keyword(first, "$JOB")))
        add_text(job, cards, "$JOB");
    else if (cards->count > 0 && first && !has_keyword(first, "$JOB"))
        add_text(job, cards, "$IBSYS");
    EACH (control, system_cards)
        add_control_card(job, cards, control);
}

static void add_step(const Program *program, const Cards *input, CardList *cards)
{
    Job *job = program->job;
    const Step *step = program->step;
    add_text(job, cards, "$EXECUTE       IBJOB");
    PUSH(job->arena, *cards,
         step->ibjob_card ? *step->ibjob_card : card_from_text("$IBJOB         GO"));
    add_loader_cards(program, cards);
    add_decks(program, cards);
    if (step->entry_card)
        add_text(job, cards, arena_printf(job->arena, "$ENTRY         %s", step->entry.text));
    if (step->has_data || input) {
        add_text(job, cards, "$DATA");
        add_cards(job, cards, step->has_data ? step->data : *input);
    }
    PUSH(job->arena, *cards, {CARD_END_OF_FILE, .text = ""});
}

static bool write_input_tape(Job *job, CardList cards, const Options *options)
{
    add_text(job, &cards, "$IBSYS");
    add_text(job, &cards, "$STOP");
    PUSH(job->arena, cards, {CARD_END_OF_FILE, .text = ""});
    Tape *tape = tape_create(options->output, options->tape_format);
    bool is_written = tape && write_cards_to_tape(tape, CARDS_OF(cards));
    int cause = errno;
    if (tape && !tape_close(tape) && is_written) {
        is_written = false;
        cause = errno;
    }
    if (!is_written)
        report_error(job->diagnostics, NOWHERE, "cannot write '%s': %s", options->output,
                     strerror(cause));
    return is_written;
}

/* Standard input is taken unasked only if it is a file: a pipe might never end. */
static const char *input_path(const Options *options)
{
    return options->reader ? options->reader : standard_input_is_file() ? "-" : NULL;
}

ExitStatus command_export(Job *job, const Options *options)
{
    Cards input = {0};
    const char *path = input_path(options);
    if (path && !read_cards(job->arena, job->diagnostics, path, &input))
        return EXIT_BAD_INPUT;
    CardList cards = {0};
    EACH (step, job->steps) {
        if (step->kind != STEP_LOADED)
            report_error(job->diagnostics, AT_CARD(step->heading),
                         "only a step that IBJOB can load is exported");
        const Program *program = step->kind == STEP_LOADED ? load_step(job, step) : NULL;
        if (!program)
            return EXIT_BAD_INPUT;
        add_system_cards(job, step->system_cards, &cards);
        add_step(program, input.count ? &input : NULL, &cards);
    }
    add_system_cards(job, job->system_cards, &cards);
    bool is_tape = has_extension(options->output, ".p7b") ||
                   has_extension(options->output, ".tap") ||
                   options->tape_format != TAPE_FORMAT_UNKNOWN;
    bool is_written = is_tape ? write_input_tape(job, cards, options)
                              : write_binary_cards(job, CARDS_OF(cards), options->output);
    return is_written ? EXIT_NORMAL : EXIT_BAD_INPUT;
}

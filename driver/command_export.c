/* x7090 export: the job as a real IBSYS wants it, with object decks in place of the sources. */
#include "driver/commands.h"

#include "driver/input_tape.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static void add_text(Job *job, CardList *cards, const char *text)
{
    PUSH(job->arena, *cards, card_from_text(text));
}

static void add_cards(Job *job, CardList *cards, Cards more)
{
    EACH (card, more)
        PUSH(job->arena, *cards, *card);
}

static bool names_external(const Step *step, const char *name)
{
    EACH (deck, step->decks)
        EACH (entry, (*deck)->dictionary)
            if (entry->kind == ENTRY_VIRTUAL && entry->name == bcd_from_name(name))
                return true;
    return false;
}

/* A variable unit number brings in all eight files, and IBSYS has no drive to spare for the last.
 */
static void add_file_cards(Job *job, const Step *step, CardList *cards)
{
    bool has_unit_8 = names_external(step, ".UN08.");
    EACH (file, step->file_cards) {
        PUSH(job->arena, *cards, *file->card);
        has_unit_8 |= strcmp(first_operand(file).text, "UNIT08") == 0;
    }
    if (!has_unit_8 && names_external(step, ".FVIO."))
        add_text(job, cards, "$FILE          'UNIT08',NONE");
}

/* IBLDR refuses two decks of one name, which sources without $ cards can easily give. */
static void add_decks(Job *job, const Step *step, CardList *cards)
{
    Table names = {0};
    unsigned renamed = 0;
    EACH (each, step->decks) {
        Deck deck = **each;
        while (table_find_name(&names, deck.name))
            snprintf(deck.name, sizeof deck.name, "D.%u", ++renamed % 10000);
        *table_name_slot(job->arena, &names, deck.name) = job;
        deck_punch(job->arena, &deck, cards);
    }
}

static void add_step(Job *job, const Step *step, const Cards *input, CardList *cards)
{
    add_text(job, cards, "$EXECUTE       IBJOB");
    PUSH(job->arena, *cards,
         step->ibjob_card ? *step->ibjob_card : card_from_text("$IBJOB         GO"));
    add_file_cards(job, step, cards);
    add_decks(job, step, cards);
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
    struct stat input;
    bool is_file = fstat(STDIN_FILENO, &input) == 0 && S_ISREG(input.st_mode);
    return options->reader ? options->reader : is_file ? "-" : NULL;
}

ExitStatus command_export(Job *job, const Options *options)
{
    Cards input = {0};
    const char *path = input_path(options);
    if (path && !read_cards(job->arena, job->diagnostics, path, &input))
        return EXIT_BAD_INPUT;
    CardList cards = {0};
    add_text(job, &cards, "$JOB");
    EACH (step, job->steps) {
        if (!step->is_not_run && !load_step(job, step))
            return EXIT_BAD_INPUT;
        add_step(job, step, input.count ? &input : NULL, &cards);
    }
    bool is_tape = has_extension(options->output, ".p7b") ||
                   has_extension(options->output, ".tap") ||
                   options->tape_format != TAPE_FORMAT_UNKNOWN;
    bool is_written = is_tape ? write_input_tape(job, cards, options)
                              : write_binary_cards(job, CARDS_OF(cards), options->output);
    return is_written ? EXIT_NORMAL : EXIT_BAD_INPUT;
}

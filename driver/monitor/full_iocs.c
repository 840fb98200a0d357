/* The cards of Full IOCS's preprocessor, which have their fields in fixed columns.
 *
 * A step is *JOB, *FILE and *DATE cards, *LOAD, and an absolute program. The loading card that
 * IBM's preprocessor needed may come before the program, and is passed over. */
#include "driver/monitor/monitor.h"

#include "backend/absolute_cards.h"
#include "driver/program/program.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { KEYWORD_COLUMN = 7, DEFAULT_BLOCK_COUNT = 50 };

/* Without the blanks around it, and in capitals. */
static CardField columns(Arena *arena, const Card *card, int first, int last)
{
    first = card_skip_blanks(card, first, last - 1);
    while (last >= first && card_column(card, last) == ' ')
        last--;
    char *text = NEW_ARRAY(arena, char, last - first + 2);
    for (int column = first; column <= last; column++)
        text[column - first] = (char)toupper(card_column(card, column));
    return (CardField){text, {card, first}};
}

static bool is_card(const Card *card, const char *keyword)
{
    return strspn(card->text, " ") == KEYWORD_COLUMN - 1 &&
           strncasecmp(card->text + KEYWORD_COLUMN - 1, keyword, strlen(keyword)) == 0;
}

/* Sorting the cards into steps */

bool begins_full_iocs_step(const Card *card)
{
    return is_card(card, "*JOB") || is_card(card, "*RESTART") || is_card(card, "*IBSYS");
}

static bool ends_preprocessor_cards(const Card *card)
{
    return ends_source(card) || is_card(card, "*LOAD");
}

static bool ends_program_text(const Card *card)
{
    return ends_source(card) || begins_full_iocs_step(card);
}

/* With no program after *LOAD, it is the one that the step before has assembled; or the next
 * file's.
 */
static void take_program(Monitor *monitor, Step *step)
{
    Job *job = monitor->job;
    const Language *fap = language_of_system("IBSFAP");
    Cards *cards = &monitor->cards;
    if (cards->count > 1 && cards->items[0].punches && cards->items[1].kind == CARD_BINARY &&
        !is_absolute_card(cards->items) && !is_control_card(cards->items))
        take_cards(cards, 1);
    if (cards->count > 0 && cards->items->kind == CARD_BINARY) {
        read_absolute_deck(monitor);
    } else if (fap && step > job->steps.items && step[-1].inputs.count > 0 &&
               step[-1].inputs.items->front_end == fap->front_end && step[-1].kind == STEP_LOADED) {
        EACH (input, step[-1].inputs)
            add_input(monitor, *input);
        step[-1].inputs.count = 0;
        step[-1].is_not_run = true;
    } else if (fap && cards->count > 0 && !ends_program_text(cards->items)) {
        add_input(monitor,
                  (JobDeck){fap->front_end, .cards = take_until(cards, ends_program_text)});
    }
    if (cards->count > 0 && !ends_program_text(cards->items) && cards->items->length > 0)
        take_data(monitor, cards->items);
}

void read_full_iocs_step(Monitor *monitor)
{
    const Card *first = monitor->cards.items;
    if (is_card(first, "*IBSYS") || is_card(first, "*RESTART")) {
        take_cards(&monitor->cards, 1);
        monitor->is_in_full_iocs = is_card(first, "*RESTART");
        if (monitor->is_in_full_iocs)
            begin_step(monitor, first)->kind = STEP_RESTART;
        return;
    }
    Step *step = begin_step(monitor, first);
    step->kind = STEP_FULL_IOCS;
    step->iocs_cards = take_until(&monitor->cards, ends_preprocessor_cards);
    if (monitor->cards.count == 0 || !is_card(monitor->cards.items, "*LOAD")) {
        report_error(monitor->job->diagnostics, AT_CARD(first),
                     "CONTROL CARD EOF: no *LOAD card ends this job's cards");
        return;
    }
    take_cards(&monitor->cards, 1);
    take_program(monitor, step);
}

/* Reading them for the loader */

typedef struct {
    Program *program;
    Arena *arena;
    Diagnostics *diagnostics;
    const Card *card;
} Reader;

static CardField field(const Reader *reader, int first, int last)
{
    return columns(reader->arena, reader->card, first, last);
}

/* The place of the column's character among the letters, the first of which is for a blank. */
static int choice_in(Reader *reader, int column, const char *letters)
{
    const char *found = strchr(letters, toupper(card_column(reader->card, column)));
    if (!found)
        report_error(reader->diagnostics, (Position){reader->card, column},
                     "this column takes a blank or one of %s", letters + 1);
    return found ? (int)(found - letters) : 0;
}

static unsigned number_in(Reader *reader, int first, int last, unsigned least, unsigned most,
                          unsigned usual)
{
    CardField number = field(reader, first, last);
    if (*number.text)
        take_number(reader->diagnostics, number, number.text, least, most, &usual);
    return usual;
}

static void read_job_card(Reader *reader)
{
    static const char *const levels[] = {"EXECUTOR", "MINIMUM", "BASIC", "LABELS", ""};
    FileSetup *setup = &reader->program->setup;
    CardField origin = field(reader, 44, 48), level = field(reader, 55, 62);
    setup->job_name = field(reader, 13, 30).text;
    setup->block_count = number_in(reader, 33, 35, 0, 999, DEFAULT_BLOCK_COUNT);
    setup->origin = *origin.text ? strtoul(origin.text, NULL, 8) : FULL_IOCS_END;
    setup->has_random = strcmp(field(reader, 63, 66).text, "RAND") == 0;
    if (origin.text[strspn(origin.text, "01234567")])
        report_error(reader->diagnostics, origin.position, "FILE BLOCK ORIGIN NOT OCTAL");
    else if (setup->origin < FULL_IOCS_END)
        report_error(reader->diagnostics, origin.position, "FCB OVERLAPS IOCS, which ends at %05o",
                     FULL_IOCS_END - 1);
    else if (setup->origin + setup->block_count * FILE_BLOCK_SIZE > CORE_SIZE)
        report_error(reader->diagnostics, origin.position, "FILE BLOCK WILL NOT FIT in core");
    size_t found = 0;
    while (found < COUNT_OF(levels) && strcmp(level.text, levels[found]) != 0 &&
           !(found == 0 && strcmp(level.text, "EXECUTO") == 0))
        found++;
    setup->level = MINIMUM(found, LEVEL_LABELS);
    if (found == COUNT_OF(levels))
        report_error(reader->diagnostics, level.position,
                     "EXECUTOR, MINIMUM, BASIC or LABELS is needed here");
}

/* A place on a channel has no brackets here. */
static DriveNumber unit_in(Reader *reader, CardField unit, const char *file, const char *complaint)
{
    const char *text = unit.text;
    if (isupper(text[0]) && isdigit(text[1]))
        text = arena_printf(reader->arena, "%c(%c)%s", text[0], text[1], text + 2);
    bool is_unit = *text && *text != '*' && is_unit_designation(text);
    DriveNumber drive =
        is_unit ? drive_of_designation(reader->program->job, text, file, 0) : NO_DRIVE;
    if (drive == NO_DRIVE)
        report_error(reader->diagnostics, unit.position, "%s", complaint);
    return drive;
}

static void read_units(Reader *reader, FileDescription *file)
{
    CardField first = field(reader, 18, 21), second = field(reader, 22, 25);
    bool has_second = isupper(*second.text); /* and not a count of cylinders */
    file->is_internal = strcmp(first.text, "INT") == 0;
    file->primary =
        file->is_internal ? NO_DRIVE : unit_in(reader, first, file->name, "UNIT 1 ILLEGAL");
    file->secondary =
        has_second ? unit_in(reader, second, file->name, "UNIT 2 ILLEGAL") : file->primary;
}

static void read_file_card(Reader *reader)
{
    enum { BINARY = 2, MIXED = 3 };
    Program *program = reader->program;
    CardField number = field(reader, 13, 15);
    unsigned place = (unsigned)strtoul(number.text, NULL, 10);
    if (number.text[strspn(number.text, "0123456789")] || place < 1 ||
        place > program->setup.block_count) {
        report_error(reader->diagnostics, number.position,
                     "FILE CONTROL BLOCK NUMBER ERROR: the *JOB card gives %u blocks",
                     program->setup.block_count);
        return;
    }
    const char *name = field(reader, 55, 72).text;
    int mode = choice_in(reader, 31, " DBMN"), usage = choice_in(reader, 28, " IPTC");
    FileDescription file = {.name = *name ? name : number.text,
                            .block = program->setup.origin + (place - 1) * FILE_BLOCK_SIZE,
                            .usage = MAXIMUM(usage, 1) - 1,
                            .is_binary = mode == BINARY || mode > MIXED,
                            .is_mixed = mode >= MIXED,
                            .is_low_density = choice_in(reader, 30, " LH123") == 1,
                            .has_many_reels = choice_in(reader, 29, " ML") > 0,
                            .has_sequence = choice_in(reader, 33, " SN") == 1,
                            .checkpoints = choice_in(reader, 35, " CF")};
    file.has_checksum = choice_in(reader, 34, " C") && file.has_sequence;
    if (choice_in(reader, 32, " HLS1"))
        file.label =
            NEW(reader->arena, LabelDescription, field(reader, 44, 48).text, name,
                number_in(reader, 38, 41, 0, 9999, 1), number_in(reader, 50, 53, 0, 9999, 0));
    read_units(reader, &file);
    PUSH(reader->arena, program->files, {file, AT_CARD(reader->card), .has_own_pool = true});
}

static void report_illegal_operation(Reader *reader)
{
    static const char *const keywords[] = {"*FILE", "*DATE", "*LOAD", "*JOB", "*RESTART", "*IBSYS"};
    CardField keyword = field(reader, 1, 12);
    Spelling spelling = {.word = keyword.text};
    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        consider_spelling(&spelling, keywords[i]);
    if (begins_full_iocs_step(reader->card))
        report_error(reader->diagnostics, keyword.position,
                     "JOB CARD OUT OF PLACE: it must follow a *LOAD");
    else
        report_error(reader->diagnostics, keyword.position,
                     "ILLEGAL OPERATION; the nearest is %s, in column 7", spelling.nearest);
}

void read_full_iocs_cards(Program *program)
{
    Cards cards = program->step->iocs_cards;
    Reader reader = {program, program->job->arena, program->job->diagnostics, cards.items};
    program->setup.is_full_iocs = true;
    read_job_card(&reader);
    for (reader.card++; reader.card < cards.items + cards.count; reader.card++) {
        if (is_card(reader.card, "*FILE"))
            read_file_card(&reader);
        else if (is_card(reader.card, "*DATE") &&
                 !date_from_text(field(&reader, 13, 18).text, &program->date))
            report_error(reader.diagnostics, (Position){reader.card, 13},
                         "DATE ERROR: a date is six digits: the month, the day and the year");
        else if (!is_card(reader.card, "*DATE") && reader.card->length > 0)
            report_illegal_operation(&reader);
    }
}

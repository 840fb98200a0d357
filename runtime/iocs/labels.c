/* Labels. Each reel of a labelled file is a header, a mark, perhaps a checkpoint and a mark, the
 * blocks, a mark, a trailer and a mark. A label is 14 words of BCD, and passes through .LAREA,
 * where the program's own routines can check or make it in place of IOCS.
 *
 * Where IBM's IOCS would ask the operator, sense switch 3 answers for him, as it did then: with it
 * down the reel is accepted. Otherwise the run ends. */
#include "runtime/iocs/control_words.h"

#include <string.h>

enum { LABEL_WORDS = 14, LABEL_LENGTH = LABEL_WORDS * CHARACTERS_PER_WORD, LABEL_SWITCH = 3 };

/* The program's routines, in the order of its five transfers. */
enum { CHECK_HEADER, CHECK_TRAILER, CHECK_OUTPUT_REEL, MAKE_HEADER, MAKE_TRAILER };

typedef struct {
    char text[LABEL_LENGTH + 1];
} Label;

/* Columns count from 1. */
typedef struct {
    int column, width;
} LabelField;

static const LabelField REEL_SERIAL = {8, 5}, SERIAL = {14, 5}, REEL = {20, 4}, YEAR = {25, 2},
                        DAY = {28, 3}, RETENTION = {33, 4}, MODE = {39, 1}, CHECKSUM = {40, 1},
                        SEQUENCE = {41, 1}, IDENTIFICATION = {43, 18}, BLOCK_COUNT = {8, 5};

enum { MODE_IS_BINARY = 1, MODE_IS_MIXED };
static const Field LABEL_HAS_CHECKPOINT = {6, BIT(35)};

#define FIELD_OF(label, field) (field).width, (label).text + (field).column - 1

static Address label_area(const Runtime *runtime)
{
    return runtime->iocs.origin + REGION_LABEL;
}

static Label text_at(const Runtime *runtime, Address address, size_t word_count)
{
    Label label = {""};
    for (size_t i = 0; i < word_count * CHARACTERS_PER_WORD; i++)
        label.text[i] = bcd_to_char(bcd_get(&runtime->machine->core[address], i));
    return label;
}

static Label current_label(const Runtime *runtime)
{
    return text_at(runtime, label_area(runtime), LABEL_WORDS);
}

static bool is_kind(const Label *label, const char *identifier)
{
    return strncmp(label->text, identifier, strlen(identifier)) == 0;
}

static int number_in(const Label *label, LabelField field)
{
    int number = 0;
    for (const char *at = label->text + field.column - 1; field.width-- > 0; at++)
        number = 10 * number + (*at >= '0' && *at <= '9' ? *at - '0' : 0);
    return number;
}

/* A wanted text that is blank matches anything. */
static bool matches(const Label *label, LabelField field, const char *wanted)
{
    return (int)strspn(wanted, " ") >= field.width ||
           strncmp(label->text + field.column - 1, wanted, field.width) == 0;
}

bool has_labels(const Runtime *runtime, Address file, const Unit *unit)
{
    return get(runtime, file, FILE_IS_LABELLED) && is_true_tape(runtime, unit);
}

/* Gives the return that the routine took, or 0 if the file has none. */
static int call_label_routine(Runtime *runtime, Address file, Address transfer)
{
    Address routines = get(runtime, file, FILE_LABEL_ROUTINE);
    return routines ? call_program(runtime, (Callback){routines + transfer, .tag = 1,
                                                       .index_2 = address_complement(file)})
                    : 0;
}

/* Anything but a label leaves .LAREA blank. */
static TapeStatus read_label(Runtime *runtime, const Unit *unit, bool *is_label)
{
    Record record;
    TapeStatus status = device_read(runtime, unit, &record);
    *is_label = status == TAPE_RECORD && !record.is_binary &&
                words_for_characters(record.length) == LABEL_WORDS;
    for (size_t i = 0; i < LABEL_WORDS; i++)
        set_region_word(runtime, REGION_LABEL + i,
                        *is_label ? word_in_record(record, i) : BLANK_WORD);
    return status;
}

static bool write_label(Runtime *runtime, const Unit *unit)
{
    const Word *words = &runtime->machine->core[label_area(runtime)];
    return device_write(runtime, unit, record_of_words(runtime, words, LABEL_WORDS, false)) &&
           device_write_mark(runtime, unit);
}

static TapeStatus skip_file(Runtime *runtime, const Unit *unit)
{
    TapeStatus status;
    while ((status = device_read(runtime, unit, &(Record){0})) == TAPE_RECORD)
        continue;
    return status;
}

/* True if the reel is to be used nevertheless. */
static bool refuse_reel(Runtime *runtime, Address file, const char *message, const char *reason)
{
    Label label = current_label(runtime);
    int length = trimmed_length(label.text, IDENTIFICATION.column + IDENTIFICATION.width - 1);
    return runtime->machine->sense_switches[LABEL_SWITCH] ||
           fault_on_file(runtime, file, message, "%s%s%.*s%s", reason,
                         length ? "; its label is '" : "", length, label.text, length ? "'" : "");
}

/* Input */

/* NULL if it is the file's. */
static const char *header_mismatch(Runtime *runtime, Address file)
{
    Label label = current_label(runtime);
    unsigned reel = reel_number(runtime, file);
    if (get(runtime, file, FILE_LABEL_ROUTINE))
        return call_label_routine(runtime, file, CHECK_HEADER) == 1
                   ? NULL
                   : "the program's label routine refuses the reel";
    if (!is_kind(&label, "1HDR "))
        return "the reel has no header";
    if (!matches(&label, SERIAL, text_at(runtime, file + FILE_SERIAL, 1).text + 1))
        return "the reel has another file serial number";
    if (reel != 0 && number_in(&label, REEL) != (int)reel)
        return "the reel is not the next in sequence";
    if (!matches(&label, IDENTIFICATION, text_at(runtime, file + FILE_NAME, FILE_NAME_WORDS).text))
        return "the reel has another file identification";
    return NULL;
}

static void accept_header(Runtime *runtime, Address file, const Unit *unit)
{
    Label label = current_label(runtime);
    if (!get(runtime, file, FILE_LABEL_ROUTINE) && is_kind(&label, "1HDR ")) {
        set(runtime, file, FILE_IS_MIXED, number_in(&label, MODE) == MODE_IS_MIXED);
        if (number_in(&label, MODE) != MODE_IS_MIXED)
            set(runtime, file, FILE_IS_BINARY, number_in(&label, MODE) == MODE_IS_BINARY);
        set(runtime, file, FILE_HAS_CHECKSUM, number_in(&label, CHECKSUM));
        set(runtime, file, FILE_HAS_SEQUENCE, number_in(&label, SEQUENCE));
    }
    skip_file(runtime, unit);
    if (get(runtime, label_area(runtime), LABEL_HAS_CHECKPOINT))
        skip_file(runtime, unit);
}

/* A header can only be the first record of a reel, or the first after a mark. */
static void search_for_header(Runtime *runtime, Address file, const Unit *unit)
{
    Shelf *shelf = runtime->environment->shelf;
    const Reels *reels = &shelf->of_drive[unit->drive];
    while (runtime->status == RUNNING) {
        bool is_label;
        TapeStatus status = read_label(runtime, unit, &is_label);
        if (is_label && !header_mismatch(runtime, file)) {
            accept_header(runtime, file, unit);
            return;
        }
        if (status == TAPE_RECORD)
            skip_file(runtime, unit);
        else if (status == TAPE_END && reels->current + 1 < reel_count(shelf, unit->drive))
            change_reel(shelf, &runtime->machine->drives, unit->drive, reels->current + 1);
        else if (status == TAPE_END)
            fault_on_file(runtime, file, "LABEL ERROR, INPUT REEL INVALID",
                          "the search has found no header that matches");
    }
}

static void read_header(Runtime *runtime, Address file, const Unit *unit)
{
    bool is_label;
    if (read_label(runtime, unit, &is_label) == TAPE_FAILED)
        return;
    const char *mismatch = is_label ? header_mismatch(runtime, file) : NULL;
    if (!is_label && refuse_reel(runtime, file, "INPUT REEL, NO LABEL", "the reel has no header"))
        device_backspace(runtime, unit);
    else if (is_label &&
             (!mismatch || refuse_reel(runtime, file, "LABEL ERROR, INPUT REEL INVALID", mismatch)))
        accept_header(runtime, file, unit);
}

/* A count that is wrong is told once, and then the trailer has its effect. */
Outcome read_trailer(Runtime *runtime, Address file, const Unit *unit)
{
    bool is_label, ends_reel;
    if (read_label(runtime, unit, &is_label) == TAPE_RECORD)
        skip_file(runtime, unit);
    Label label = current_label(runtime);
    bool is_miscounted = false;
    if (!is_label) {
        warn(runtime, NOWHERE, "%s: NO TRAILER: the file is taken to end here", unit->name);
        ends_reel = false;
    } else if (call_label_routine(runtime, file, CHECK_TRAILER)) {
        ends_reel = !word_is_negative(runtime->machine->mq);
    } else {
        ends_reel = is_kind(&label, "1EOR ");
        is_miscounted = (ends_reel || is_kind(&label, "1EOF ")) &&
                        (number_in(&label, BLOCK_COUNT) & ADDRESS_MASK) !=
                            (int)get(runtime, file, FILE_BLOCK_COUNT);
    }
    set(runtime, file, FILE_IS_AT_END, !ends_reel);
    if (ends_reel && !switch_reels(runtime, file))
        return RUN_HAS_ENDED;
    return is_miscounted ? SEQUENCE_ERROR : ends_reel ? GOT_BUFFER : END_OF_FILE;
}

/* Output */

static bool is_retained(const Runtime *runtime, const Label *label)
{
    Date today = runtime->environment->date;
    int created = day_number(number_in(label, YEAR), number_in(label, DAY));
    return is_kind(label, "1HDR ") && number_in(label, RETENTION) > 0 &&
           created + number_in(label, RETENTION) > day_number(today.year, day_of_year(today));
}

/* Blank tape needs no label, and nor does a scratch reel. */
static bool may_write_over(Runtime *runtime, Address file, const Unit *unit)
{
    enum { USABLE = 1, RETAINED, UNUSABLE };
    bool is_label;
    TapeStatus status = read_label(runtime, unit, &is_label);
    Label label = current_label(runtime);
    if (status == TAPE_FAILED || status == TAPE_END)
        return status == TAPE_END;
    device_backspace(runtime, unit);
    int verdict = is_label ? call_label_routine(runtime, file, CHECK_OUTPUT_REEL) : UNUSABLE;
    if (verdict == 0)
        verdict = is_retained(runtime, &label)                            ? RETAINED
                  : is_kind(&label, "1HDR ") || is_kind(&label, "1BLANK") ? USABLE
                                                                          : UNUSABLE;
    if (verdict == RETAINED)
        return refuse_reel(runtime, file, "LABEL ERROR, RETENTION NOT EXPIRED",
                           "the reel's file is still to be kept");
    if (verdict == USABLE)
        return true;
    if (device_is_scratch(runtime, unit)) {
        store_characters(runtime->machine, label_area(runtime), LABEL_WORDS, "%s", "");
        return true;
    }
    bool is_accepted = refuse_reel(
        runtime, file, is_label ? "LABEL ERROR, OUTPUT REEL INVALID" : "LABEL ERROR, NO LABEL",
        "the reel holds something that has no header, and is not written over");
    store_characters(runtime->machine, label_area(runtime), LABEL_WORDS, "1BLANK *****");
    return is_accepted;
}

/* The file's serial number is the card's, or failing that its first reel's. */
static void make_header(Runtime *runtime, Address file, bool has_checkpoint)
{
    Machine *machine = runtime->machine;
    Label old = current_label(runtime);
    Date today = runtime->environment->date;
    if (machine_fetch(machine, file + FILE_SERIAL) == BLANK_WORD)
        store_characters(machine, file + FILE_SERIAL, 1, " %.*s", FIELD_OF(old, REEL_SERIAL));
    Label serial = text_at(runtime, file + FILE_SERIAL, 1);
    if (*old.text == ' ')
        memcpy(old.text + REEL_SERIAL.column - 1, serial.text + 1, REEL_SERIAL.width);
    store_characters(
        machine, label_area(runtime), LABEL_WORDS, "1HDR   %.*s%s %04u %02d %03d%s %u%u%u%u%u%s",
        FIELD_OF(old, REEL_SERIAL), serial.text, reel_number(runtime, file), today.year,
        day_of_year(today), text_at(runtime, file + FILE_RETENTION, 1).text,
        get(runtime, file, FILE_IS_HIGH_DENSITY),
        get(runtime, file, FILE_IS_MIXED) ? MODE_IS_MIXED : get(runtime, file, FILE_IS_BINARY),
        get(runtime, file, FILE_HAS_CHECKSUM), get(runtime, file, FILE_HAS_SEQUENCE),
        has_checkpoint, text_at(runtime, file + FILE_NAME, FILE_NAME_WORDS).text);
}

static void write_header(Runtime *runtime, Address file, const Unit *unit)
{
    bool has_checkpoint = get(runtime, file, FILE_CHECKPOINTS) == CHECKPOINTS_AFTER_LABEL &&
                          get(runtime, file, FILE_REELS_PASSED) > 0;
    if (!may_write_over(runtime, file, unit))
        return;
    make_header(runtime, file, has_checkpoint);
    call_label_routine(runtime, file, MAKE_HEADER);
    if (runtime->status == RUNNING && write_label(runtime, unit) && has_checkpoint)
        write_checkpoint(runtime, file);
}

/* An unlabelled file gets only its mark. */
void write_trailer(Runtime *runtime, Address file, const Unit *unit, bool ends_file)
{
    if (!device_write_mark(runtime, unit) || !has_labels(runtime, file, unit))
        return;
    store_characters(runtime->machine, label_area(runtime), LABEL_WORDS, "%s   %05u %05o",
                     ends_file ? "1EOF" : "1EOR", get(runtime, file, FILE_BLOCK_COUNT),
                     get(runtime, file, FILE_UNIT));
    call_label_routine(runtime, file, MAKE_TRAILER);
    write_label(runtime, unit);
}

/* A drive that was given no reel holds an empty file. */
void process_header(Runtime *runtime, Address file, bool may_search)
{
    Unit unit;
    if (!iocs_unit_of_file(runtime, file, &unit) || !has_labels(runtime, file, &unit))
        return;
    if (is_output(runtime, file))
        write_header(runtime, file, &unit);
    else if (!device_has_no_data(runtime, &unit))
        (may_search ? search_for_header : read_header)(runtime, file, &unit);
}

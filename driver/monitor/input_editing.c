/* $IEDIT and $OEDIT: decks that come from another unit than the system's input, and alter decks.
 *
 * The other unit is read before anything runs, from the file that the command line mounts on it. */
#include "driver/monitor/monitor.h"

#include "common/bcd.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { LABEL_COLUMN = 73, LABEL_WIDTH = 8, ALTER_COLUMN = 8 };

static Card card_of_record(Arena *arena, TapeRecord record)
{
    char text[CARD_COLUMNS];
    size_t length = 0;
    if (record.is_binary) {
        uint16_t *punches = NEW_ARRAY(arena, uint16_t, CARD_COLUMNS);
        for (size_t i = 0; i < record.length && i < CARD_IMAGE_SIZE; i++)
            punches[i / 2] |= record.characters[i] << (i % 2 ? 0 : 6);
        return (Card){CARD_BINARY, .text = "", .punches = punches};
    }
    for (size_t i = 0; i < record.length && i < CARD_COLUMNS; i++)
        if ((text[i] = bcd_to_char(bcd_from_tape(record.characters[i]))) != ' ')
            length = i + 1;
    return card_from_text(arena_string(arena, text, length));
}

static Cards read_card_tape(Job *job, const char *path)
{
    CardList cards = {0};
    Tape *tape = tape_open(path, job->options->tape_format);
    TapeRecord record;
    TapeStatus status = TAPE_FAILED;
    while (tape && (status = tape_read(tape, &record)) <= TAPE_MARK) {
        Card card = status == TAPE_MARK ? (Card){CARD_END_OF_FILE, .text = ""}
                                        : card_of_record(job->arena, record);
        card.file = path;
        card.number = (int)cards.count + 1;
        PUSH(job->arena, cards, card);
    }
    if (status == TAPE_FAILED)
        report_error(job->diagnostics, NOWHERE, "cannot read '%s': %s", path,
                     tape ? tape_error(tape) : strerror(errno));
    if (tape)
        tape_close(tape);
    return CARDS_OF(cards);
}

/* The unit keeps its position if it is named again. */
static void choose_unit(Monitor *monitor, CardField field)
{
    Job *job = monitor->job;
    InputEditing *editing = &monitor->editing;
    int function = unit_function_named(field.text);
    const Mount *found = NULL;
    EACH (mount, job->options->mounts)
        if (!found && unit_function_named(mount->unit) == function)
            found = mount;
    editing->uses_other_unit = found != NULL;
    if (!found) {
        report_error(job->diagnostics, field.position,
                     "this unit has no decks; --text=%s=FILE or --tape=%s=FILE would give it some",
                     field.text, field.text);
    } else if (found != editing->mount) {
        editing->mount = found;
        editing->cards = found->kind == MOUNT_TEXT ? (Cards){0} : read_card_tape(job, found->path);
        if (found->kind == MOUNT_TEXT)
            read_cards(job->arena, job->diagnostics, found->path, &editing->cards);
        editing->rest = editing->cards;
    }
}

/* The index of the option, or -1 for a unit and after an error. */
static int option_among(Monitor *monitor, CardField field, const char *const *options)
{
    Spelling spelling = {.word = field.text};
    for (int i = 0; options[i]; i++) {
        consider_spelling(&spelling, options[i]);
        if (spelling.distance == 0)
            return i;
    }
    if (unit_function_named(field.text) == NO_FUNCTION)
        report_error(monitor->job->diagnostics, field.position,
                     "this is neither a unit nor an option of the card; the nearest option is %s",
                     spelling.nearest);
    return -1;
}

void read_iedit(Monitor *monitor, const ControlCard *control)
{
    enum { SRCH, ALTER };
    static const char *const options[] = {"SRCH", "ALTER", "NOSRCH", "NOALTER", NULL};
    InputEditing *editing = &monitor->editing;
    CardFields fields = operands_of(monitor->job->arena, control);
    editing->uses_other_unit = editing->searches = editing->alters = false;
    EACH (field, fields) {
        int option = option_among(monitor, *field, options),
            function = unit_function_named(field->text);
        editing->searches |= option == SRCH;
        editing->alters |= option == ALTER;
        if (function != NO_FUNCTION && function != unit_function_named("SYSIN1"))
            choose_unit(monitor, *field);
    }
}

/* A job makes no listings here, so there are none to send to another unit. */
void read_oedit(Monitor *monitor, const ControlCard *control)
{
    enum { PREST, CPREST };
    static const char *const options[] = {"PREST", "CPREST", "NOPREST", "NOCPR", NULL};
    CardFields fields = operands_of(monitor->job->arena, control);
    EACH (field, fields) {
        int option = option_among(monitor, *field, options);
        if (option == PREST || option == CPREST)
            report_warning(monitor->job->diagnostics, field->position,
                           "x7090 punches no Prest decks");
    }
}

/* Leaves the other unit at the card that matches. A search goes round to where it began. */
static bool find_on_other_unit(Monitor *monitor, const ControlCard *control)
{
    InputEditing *editing = &monitor->editing;
    for (size_t tried = 0; tried < editing->cards.count; tried++, take_cards(&editing->rest, 1)) {
        if (editing->rest.count == 0 && !editing->searches)
            break;
        if (editing->rest.count == 0)
            editing->rest = editing->cards;
        if (!card_starts_with(editing->rest.items, "$IB") ||
            card_starts_with(editing->rest.items, "$IBJOB"))
            continue;
        ControlCard other = parse_control_card(monitor->job->arena, editing->rest.items);
        if (has_keyword(&other, control->keyword) &&
            strcmp(other.name.text, control->name.text) == 0)
            return true;
        if (!editing->searches)
            break;
    }
    report_error(monitor->job->diagnostics, AT_CARD(control->card),
                 editing->searches ? "'%s' has no such deck"
                                   : "this is not the next deck in '%s'; SRCH would search for it",
                 editing->mount->path);
    return false;
}

Cards *find_object_deck(Monitor *monitor, const ControlCard *control)
{
    if (monitor->editing.uses_other_unit)
        return find_on_other_unit(monitor, control) ? &monitor->editing.rest : NULL;
    monitor->cards = (Cards){control->card, monitor->cards.count + control->card_count};
    return &monitor->cards;
}

/* Alter decks */

static bool has_operation(const Card *card, const char *operation)
{
    return card->length >= ALTER_COLUMN &&
           strncasecmp(card->text + ALTER_COLUMN - 1, operation, strlen(operation)) == 0;
}

static bool ends_alter_deck(const Card *card)
{
    return ends_source(card) || has_operation(card, "*ENDAL");
}

static bool is_alter_card(const Card *card)
{
    return has_operation(card, "*ALTER");
}

/* The card's label is the prefix and the number. A card that has no label is known by its place. */
static bool is_named(const Card *card, size_t place, const char *prefix, const char *number)
{
    if (card->length < LABEL_COLUMN)
        return !*prefix && strtoul(number, NULL, 10) == place;
    char label[LABEL_WIDTH + 1];
    snprintf(label, sizeof label, "%.8s", card->text + LABEL_COLUMN - 1);
    const char *start = label + strspn(label, " ");
    return strncasecmp(start, prefix, strlen(prefix)) == 0 &&
           strcasecmp(start + strlen(prefix), number) == 0;
}

/* Looks from the index `*at` on. */
static bool find_line(Monitor *monitor, Cards source, size_t *at, const char *prefix,
                      CardField number)
{
    for (; *at < source.count; ++*at)
        if (is_named(&source.items[*at], *at + 1, prefix, number.text))
            return true;
    report_error(monitor->job->diagnostics, number.position,
                 "no card of the source has the label %s%s, after the last that was altered",
                 prefix, number.text);
    return false;
}

static void add_cards(Monitor *monitor, CardList *list, const Card *cards, size_t count)
{
    for (size_t i = 0; i < count; i++)
        PUSH(monitor->job->arena, *list, cards[i]);
}

/* `m *ALTER n` puts cards before the one labelled mn, and `m *ALTER n,k` in place of mn to mk. */
static Cards alter(Monitor *monitor, Cards source, Cards alterations)
{
    Arena *arena = monitor->job->arena;
    CardList altered = {0};
    size_t done = 0;
    while (alterations.count > 0) {
        ControlCard card = take_control_card(arena, &alterations);
        size_t first = done, last;
        if (!is_alter_card(card.card) || card.operands.count == 0) {
            report_error(monitor->job->diagnostics, AT_CARD(card.card),
                         "*ALTER in column 8, and a label in column 16, are needed here");
            return (Cards){0};
        }
        if (!find_line(monitor, source, &first, card.keyword, card.operands.items[0]))
            return (Cards){0};
        last = first;
        if (card.operands.count > 1 &&
            !find_line(monitor, source, &last, card.keyword, card.operands.items[1]))
            return (Cards){0};
        Cards inserted = take_until(&alterations, is_alter_card);
        add_cards(monitor, &altered, source.items + done, first - done);
        add_cards(monitor, &altered, inserted.items, inserted.count);
        done = card.operands.count > 1 ? last + 1 : first;
    }
    add_cards(monitor, &altered, source.items + done, source.count - done);
    return CARDS_OF(altered);
}

Cards take_source(Monitor *monitor, const ControlCard *control)
{
    InputEditing *editing = &monitor->editing;
    Cards alterations = {0};
    if (editing->alters) {
        alterations = take_until(&monitor->cards, ends_alter_deck);
        if (monitor->cards.count == 0 || ends_source(monitor->cards.items)) {
            report_error(monitor->job->diagnostics, AT_CARD(control->card),
                         "$IEDIT has promised an alter deck, and no *ENDAL card ends one");
            return (Cards){0};
        }
        take_cards(&monitor->cards, 1);
    }
    if (editing->uses_other_unit && !find_on_other_unit(monitor, control))
        return (Cards){0};
    if (editing->uses_other_unit)
        take_cards(&editing->rest, 1);
    Cards source =
        take_until(editing->uses_other_unit ? &editing->rest : &monitor->cards, ends_source);
    if (source.count == 0)
        report_error(monitor->job->diagnostics, AT_CARD(control->card),
                     "no source follows this card");
    return source.count > 0 && alterations.count > 0 ? alter(monitor, source, alterations) : source;
}

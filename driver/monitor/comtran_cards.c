/* The cards of Commercial Translator's monitor, $CMPLE and $LOAD, and those of its loader, which
 * have a deck's name in columns 1-6 and a star in 7. Each of those is turned into the card that
 * says the same to IBJOB's loader, so a job can be exported like any other. */
#include "driver/monitor/monitor.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum {
    KEYWORD = 7,
    FILE_NUMBER = 14,
    OPERANDS = 16,
    FILE_LIST = 27,
    FILE_NAME = 55,
    LAST_COLUMN = 72
};

typedef VECTOR(const char *) Operands;

typedef struct {
    Monitor *monitor;
    Arena *arena;
    Diagnostics *diagnostics;
    VECTOR(const Card *) cards; /* that have a star */
} Loading;

/* An end of file ends a program; decks that have none between them are loaded together. */
static void begin_program(Monitor *monitor, const ControlCard *control, bool is_loaded)
{
    if (monitor->is_step_open)
        return;
    Step *step = current_step(monitor);
    if (step->heading && step->inputs.count > 0)
        step = begin_step(monitor, control->card);
    step->heading = step->heading ? step->heading : control->card;
    monitor->is_step_open = true;
    EACH (option, control->operands) {
        bool has_logic = strcmp(option->text, "LOGIC") == 0;
        is_loaded |= has_logic || strcmp(option->text, "LOAD") == 0;
        step->logic = has_logic ? FULL_LOGIC : step->logic;
        step->lists_files |= strcmp(option->text, "FILES") == 0;
        step->is_not_run |= strcmp(option->text, "NOGO") == 0;
    }
    if (!is_loaded && !step->is_not_run && monitor->job->options->command != COMMAND_COMPILE)
        report_warning(monitor->job->diagnostics, AT_CARD(control->card),
                       "the program is not run, since this card lacks the option LOAD");
    step->is_not_run |= !is_loaded;
    if (step->is_not_run) {
        Card card = card_from_text("$IBJOB         NOGO");
        step->ibjob_card = arena_copy(monitor->job->arena, &card, sizeof card);
    }
}

void read_cmple(Monitor *monitor, const ControlCard *control)
{
    begin_program(monitor, control, false);
    read_source(monitor, control, language_of_keyword("$CMPLE"));
}

/* In upper case, and without blanks. */
static const char *columns(const Loading *loading, const Card *card, int first, int last)
{
    char *text = arena_allocate(loading->arena, CARD_COLUMNS + 1), *end = text;
    for (int column = first; column <= last; column++)
        if (card_column(card, column) != ' ')
            *end++ = (char)toupper((unsigned char)card_column(card, column));
    return text;
}

static const char *deck_on(const Loading *loading, const Card *card)
{
    return columns(loading, card, 1, KEYWORD - 1);
}

static long number_in(const Loading *loading, const Card *card, int first, int last)
{
    char *end;
    long number = strtol(columns(loading, card, first, last), &end, 10);
    if (*end || number < 0)
        report_error(loading->diagnostics, (Position){card, first},
                     "columns %d-%d are for a number", first, last);
    return *end || number < 0 ? 0 : number;
}

static bool is_a(const Card *card, const char *keyword)
{
    size_t length = strlen(keyword);
    return card->length >= KEYWORD && strncasecmp(card->text + KEYWORD - 1, keyword, length) == 0 &&
           !isalpha((unsigned char)card_column(card, KEYWORD + (int)length));
}

/* The first of that kind for the deck that has the number in columns 14-15. */
static const Card *card_for(const Loading *loading, const char *keyword, const char *deck,
                            long number)
{
    EACH (card, loading->cards)
        if (is_a(*card, keyword) && strcmp(deck_on(loading, *card), deck) == 0 &&
            strtol(columns(loading, *card, FILE_NUMBER, FILE_NUMBER + 1), NULL, 10) == number)
            return *card;
    return NULL;
}

/* An operand to a card, so that none can be too long. */
static void add_loader_card(Loading *loading, const Card *original, const char *keyword,
                            Operands operands)
{
    CardList list = {0};
    for (size_t i = 0; i < operands.count; i++) {
        Card card =
            card_from_text(arena_printf(loading->arena, "%-15s%s%s", i ? "$ETC" : keyword,
                                        operands.items[i], i + 1 < operands.count ? "," : ""));
        card.file = original->file;
        card.number = original->number;
        PUSH(loading->arena, list, card);
    }
    if (list.count > 0)
        PUSH(loading->arena, current_step(loading->monitor)->loader_cards,
             {.control = take_control_card(loading->arena, &CARDS_OF(list))});
}

/* In quotes; or NULL, with an error. An object deck numbers its files from 1, in their order. */
static const char *file_numbered(Loading *loading, const Card *card, const char *deck, long number)
{
    enum { NAME_WORD = 2 };
    EACH (input, current_step(loading->monitor)->inputs) {
        if (!input->deck || strcmp(input->deck->name, deck) != 0 || number < 1 ||
            (size_t)number > input->deck->file_dictionary.count / FILE_ENTRY_WORDS)
            continue;
        const Word *name =
            input->deck->file_dictionary.items + (number - 1) * FILE_ENTRY_WORDS + NAME_WORD;
        return arena_printf(loading->arena, "'%s%s%s'", NAME_OF(name[0]), NAME_OF(name[1]),
                            NAME_OF(name[2]));
    }
    const Card *description = card_for(loading, "*FILE", deck, number);
    const char *name = description ? columns(loading, description, FILE_NAME, LAST_COLUMN) : "";
    if (*name)
        return arena_printf(loading->arena, "'%s'", name);
    report_error(loading->diagnostics, AT_CARD(card), "no deck '%s' here has a file %ld", deck,
                 number);
    return NULL;
}

static Operands list_from(const Loading *loading, const Card *card, int first)
{
    Operands list = {0};
    for (const char *text = columns(loading, card, first, LAST_COLUMN); *text;
         text += *text == ',') {
        size_t length = strcspn(text, ",");
        PUSH(loading->arena, list, arena_string(loading->arena, text, length));
        text += length;
    }
    return list;
}

static void add_count(Loading *loading, Operands *operands, const char *key, const Card *card,
                      int first, int last)
{
    long count = number_in(loading, card, first, last);
    if (count > 0)
        PUSH(loading->arena, *operands, arena_printf(loading->arena, "%s=%ld", key, count));
}

/* What a letter in one of the columns 28-35 stands for. A star is any letter. */
static const char *file_controls(Loading *loading, const Card *card)
{
    static const struct {
        int column;
        char letter;
        const char *option;
    } controls[] = {
        {28, 'I', ",INPUT"},
        {28, 'T', ",OUTPUT"},
        {28, 'P', ",OUTPUT"},
        {28, 'C', ",CKPT"},
        {29, 'L', ",SEARCH"},
        {29, 'M', ",REELS"},
        {30, 'H', ",HIGH"},
        {30, 'L', ",LOW"},
        {31, 'D', ",BCD"},
        {31, 'B', ",BIN"},
        {32, 'H', ""},
        {32, 'L', ""},
        {32, 'S', ""},
        {33, '*', ",SEQ"},
        {34, '*', ",CKSUM"},
        {35, 'C', ",CKPTS"},
        {35, 'F', ",AFTERLABEL"},
    };
    const char *options = "";
    for (int column = controls->column; column <= controls[COUNT_OF(controls) - 1].column;
         column++) {
        char letter = *columns(loading, card, column, column);
        size_t i = 0;
        while (i < COUNT_OF(controls) &&
               (controls[i].column != column ||
                (controls[i].letter != letter && controls[i].letter != '*')))
            i++;
        if (letter && i == COUNT_OF(controls))
            report_error(loading->diagnostics, (Position){card, column},
                         "this means nothing in column %d", column);
        else if (letter)
            options = arena_printf(loading->arena, "%s%s", options, controls[i].option);
    }
    return options;
}

static void read_file(Loading *loading, const Card *card)
{
    Arena *arena = loading->arena;
    long number = number_in(loading, card, FILE_NUMBER, FILE_NUMBER + 1);
    const char *name = file_numbered(loading, card, deck_on(loading, card), number);
    if (!name)
        return;
    Operands file = {0}, label = {0};
    PUSH(arena, file,
         arena_printf(arena, "%s,%s,%s", name, columns(loading, card, 18, 21),
                      columns(loading, card, 22, 25)));
    PUSH(arena, file,
         arena_printf(arena, "%s%s", card_column(card, 17) == ' ' ? "DEFER" : "MOUNT",
                      file_controls(loading, card)));
    const Card *spec = card_for(loading, "*SPEC", deck_on(loading, card), number);
    if (spec)
        add_count(loading, &file, "BLK", spec, 17, 20);
    add_loader_card(loading, card, "$FILE", file);
    if (card_column(card, 32) != ' ')
        PUSH(arena, label,
             arena_printf(arena, "%s,%s,%s,%s,%s", name, columns(loading, card, 44, 48),
                          columns(loading, card, 38, 41), columns(loading, card, 51, 53),
                          *columns(loading, card, 28, 28) == 'I'
                              ? ""
                              : columns(loading, card, FILE_NAME, LAST_COLUMN)));
    add_loader_card(loading, card, "$LABEL", label);
}

static void read_spec(Loading *loading, const Card *card)
{
    if (!card_for(loading, "*FILE", deck_on(loading, card),
                  number_in(loading, card, FILE_NUMBER, FILE_NUMBER + 1)))
        report_warning(loading->diagnostics, AT_CARD(card),
                       "this file has no *FILE card, so this one is ignored");
    else if (*columns(loading, card, 25, 27))
        report_warning(
            loading->diagnostics, (Position){card, 25},
            "the file is opened and closed as its SPECIF card said, and not as this one says");
}

/* Each is a number, or deck(number). */
static void add_files(Loading *loading, Operands *operands, const Card *card)
{
    Operands list = list_from(loading, card, FILE_LIST);
    EACH (each, list) {
        const char *open = strchr(*each, '(');
        const char *name = file_numbered(loading, card,
                                         open ? arena_string(loading->arena, *each, open - *each)
                                              : deck_on(loading, card),
                                         strtol(open ? open + 1 : *each, NULL, 10));
        if (name)
            PUSH(loading->arena, *operands, name);
    }
}

/* Cards of one number are one pool or one group, and a group's files are in its pool unasked. */
static void read_buffer_cards(Loading *loading, const Card *first)
{
    bool is_pool = is_a(first, "*POOL");
    const char *deck = deck_on(loading, first);
    long number = number_in(loading, first, FILE_NUMBER, FILE_NUMBER + 1);
    if (card_for(loading, is_pool ? "*POOL" : "*GROUP", deck, number) != first)
        return;
    Operands operands = {0};
    add_count(loading, &operands, is_pool ? "BLK" : "OPNCT", first, is_pool ? 17 : 20,
              is_pool ? 20 : 21);
    add_count(loading, &operands, "BUFCT", first, 23, 25);
    EACH (card, loading->cards) {
        int column = is_pool && is_a(*card, "*GROUP") ? 17 : FILE_NUMBER;
        if ((is_a(*card, "*GROUP") || (is_pool && is_a(*card, "*POOL"))) &&
            strcmp(deck_on(loading, *card), deck) == 0 &&
            strtol(columns(loading, *card, column, column + 1), NULL, 10) == number)
            add_files(loading, &operands, *card);
    }
    add_loader_card(loading, first, is_pool ? "$POOL" : "$GROUP", operands);
}

static void read_areas(Loading *loading, const Card *card)
{
    const char *deck = deck_on(loading, card);
    Operands areas = list_from(loading, card, OPERANDS);
    EACH (area, areas)
        *area = *deck ? arena_printf(loading->arena, "%s(%s)", deck, *area) : *area;
    add_loader_card(loading, card, is_a(card, "*RETAINS") ? "$USE" : "$OMIT", areas);
}

static void read_start(Loading *loading, const Card *card)
{
    Step *step = current_step(loading->monitor);
    step->entry_card = card;
    step->entry = (CardField){columns(loading, card, OPERANDS, LAST_COLUMN), {card, OPERANDS}};
    take_name(loading->diagnostics, step->entry, step->entry.text, &(Word){0});
}

static void read_star_card(Loading *loading, const Card *card)
{
    if (is_a(card, "*FILE"))
        read_file(loading, card);
    else if (is_a(card, "*SPEC"))
        read_spec(loading, card);
    else if (is_a(card, "*POOL") || is_a(card, "*GROUP"))
        read_buffer_cards(loading, card);
    else if (is_a(card, "*RETAINS") || is_a(card, "*DELETES"))
        read_areas(loading, card);
    else if (is_a(card, "*START"))
        read_start(loading, card);
    else if (is_a(card, "*FILEQU"))
        report_error(loading->diagnostics, (Position){card, KEYWORD},
                     "x7090 has no *FILEQU; files that have one name are one file");
    else if (!is_a(card, "*CTEXT") && !is_a(card, "*CTEND"))
        report_error(loading->diagnostics, (Position){card, KEYWORD},
                     "the loader has no such card");
}

void read_load(Monitor *monitor, const ControlCard *control)
{
    Loading loading = {monitor, monitor->job->arena, .diagnostics = monitor->job->diagnostics};
    monitor->is_step_open = false;
    begin_program(monitor, control, true);
    while (monitor->cards.count > 0) {
        const Card *card = monitor->cards.items;
        if (card_starts_with(card, "$IBLDR"))
            read_control_card(monitor);
        else if (card->kind == CARD_TEXT && !is_control_card(card) &&
                 card_column(card, KEYWORD) == '*')
            PUSH(loading.arena, loading.cards, take_cards(&monitor->cards, 1).items);
        else
            break;
    }
    EACH (card, loading.cards)
        read_star_card(&loading, *card);
}

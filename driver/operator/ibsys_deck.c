/* The input deck for IBSYS. A file that starts with a $ card goes in as it is, since IBM's monitor
 * knows more of them than ours. A plain source gets its $ cards here. */
#include "driver/operator/ibsys.h"

#include "common/file.h"
#include "driver/monitor/languages.h"

#include <ctype.h>
#include <string.h>
#include <unistd.h>

/* The library leaves this unit to a spare drive, which the system does not have. Any variable unit
 * number brings it in, and the loader would then refuse the program. */
#define UNIT_8_CARD "$FILE          'UNIT08',CK2,READY,INOUT,BIN,BLK=256,NOLIST"

typedef struct {
    Job *job;
    CardList cards;
    unsigned source_count;
    bool has_job, has_system, has_processor, has_data;
    bool wants_unit_8, has_unit_8;
    bool may_read; /* the program may want cards */
    Cards trailing_data;
} InputDeck;

static void add_text(InputDeck *deck, const char *text)
{
    PUSH(deck->job->arena, deck->cards, card_from_text(text));
}

static void add_end_of_file(InputDeck *deck)
{
    PUSH(deck->job->arena, deck->cards, {CARD_END_OF_FILE, .text = ""});
}

/* The program's print-out is found by the loader's map, which comes just before it. */
static const char *with_map(Arena *arena, const char *text)
{
    const char *option = strcasestr(text, "NOMAP");
    return option ? arena_printf(arena, "%.*s%s", (int)(option - text), text, option + strlen("NO"))
                  : text;
}

/* Puts in front of a $ card those that must come before it, if they have not. */
static void add_control_card(InputDeck *deck, const Card *card)
{
    const char *keyword = parse_control_card(deck->job->arena, card).keyword;
    bool is_ibjob = strcmp(keyword, "$IBJOB") == 0;
    bool is_under_ibjob = language_of_keyword(keyword) || strcmp(keyword, "$IBLDR") == 0 ||
                          strcmp(keyword, "$IBMAP") == 0 || strcmp(keyword, "$IBCBC") == 0 ||
                          strcmp(keyword, "$FILE") == 0;
    if (!deck->has_job && strcmp(keyword, "$JOB") != 0 && strcmp(keyword, "$DATE") != 0)
        add_text(deck, "$JOB");
    if (!deck->has_system && (is_ibjob || is_under_ibjob))
        add_text(deck, "$EXECUTE       IBJOB");
    if (!deck->has_processor && is_under_ibjob)
        add_text(deck, "$IBJOB         GO,MAP");
    bool gives_unit_8 = strcmp(keyword, "$IBFTC") == 0 && deck->wants_unit_8 && !deck->has_unit_8;
    if (gives_unit_8)
        add_text(deck, UNIT_8_CARD);
    deck->has_unit_8 =
        !is_ibjob && (deck->has_unit_8 || gives_unit_8 || strcasestr(card->text, "UNIT08"));
    deck->has_job |= strcmp(keyword, "$DATE") != 0;
    deck->has_system |= is_ibjob || is_under_ibjob || strcmp(keyword, "$EXECUTE") == 0;
    deck->has_processor |= is_ibjob || is_under_ibjob;
    deck->has_data |= strcmp(keyword, "$DATA") == 0;
    PUSH(deck->job->arena, deck->cards,
         is_ibjob ? card_from_text(with_map(deck->job->arena, card->text)) : *card);
}

static void add_card(InputDeck *deck, const Card *card)
{
    deck->may_read |= card->kind == CARD_BINARY || strcasestr(card->text, "READ") ||
                      strcasestr(card->text, "ACCEPT");
    deck->has_data |= card->kind == CARD_END_OF_FILE;
    if (is_control_card(card))
        add_control_card(deck, card);
    else
        PUSH(deck->job->arena, deck->cards, *card);
}

static void add_source(InputDeck *deck, const char *keyword, Cards cards)
{
    Card heading = card_from_text(
        arena_printf(deck->job->arena, "%-7sD.%-6uNODECK", keyword, ++deck->source_count));
    add_control_card(deck, &heading);
    EACH (card, cards)
        add_card(deck, card);
}

/* A FORTRAN card in upper case, without its blanks or its sequence field. */
static char *squeeze(const Card *card, char text[CARD_COLUMNS])
{
    char *end = text;
    for (int column = 1; column <= 72; column++)
        if (card_column(card, column) != ' ')
            *end++ = (char)toupper(card_column(card, column));
    *end = '\0';
    return text;
}

static bool is_fortran_end(const Card *card)
{
    return strcmp(squeeze(card, (char[CARD_COLUMNS]){0}), "END") == 0;
}

static bool may_use_unit_8(const Card *card)
{
    static const char *const verbs[] = {"READ(", "WRITE(", "REWIND", "BACKSPACE", "ENDFILE"};
    const char *text = squeeze(card, (char[CARD_COLUMNS]){0});
    for (size_t i = 0; i < COUNT_OF(verbs) && !card_starts_with(card, "C"); i++) {
        const char *verb = strstr(text, verbs[i]);
        if (verb && (isalpha(verb[strlen(verbs[i])]) || verb[strlen(verbs[i])] == '8'))
            return true;
    }
    return false;
}

/* IBFTC takes one program unit to a deck. What follows the last END is data. */
static void add_fortran(InputDeck *deck, const char *keyword, Cards cards)
{
    Cards rest = cards;
    bool rest_is_blank = true;
    EACH (card, cards) {
        rest_is_blank &= card->length == 0 || card_starts_with(card, "C");
        if (is_fortran_end(card)) {
            size_t count = card + 1 - rest.items;
            add_source(deck, keyword, (Cards){rest.items, count});
            rest = (Cards){card + 1, rest.count - count};
            rest_is_blank = true;
        }
    }
    if (rest.count == cards.count)
        add_source(deck, keyword, cards);
    else if (!rest_is_blank)
        deck->trailing_data = rest;
}

static void add_file(InputDeck *deck, const char *path, Cards cards)
{
    const char *keyword = language_of_path(path)->keyword;
    while (cards.count > 0 && cards.items->kind == CARD_TEXT && cards.items->length == 0)
        cards = (Cards){cards.items + 1, cards.count - 1};
    EACH (card, cards)
        deck->wants_unit_8 |= may_use_unit_8(card);
    if (cards.count == 0) {
        report_error(deck->job->diagnostics, NOWHERE, "'%s' is empty", path);
    } else if (is_control_card(cards.items)) {
        EACH (card, cards)
            add_card(deck, card);
    } else if (!keyword || strcmp(language_of_path(path)->system, "IBJOB") != 0) {
        report_error(deck->job->diagnostics, NOWHERE,
                     "IBJOB has no compiler for '%s'; give IBSYS a job with its own $ cards", path);
    } else if (strcmp(keyword, "$IBFTC") == 0) {
        add_fortran(deck, keyword, cards);
    } else {
        add_source(deck, keyword, cards);
        if (strcmp(keyword, "$IBCBC") == 0 && !card_starts_with(&LAST(cards), "$CBEND"))
            add_text(deck, "$CBEND");
    }
}

/* IBSYS needs all the cards before it starts, so a pipe, which might never end, is read only for a
 * program that shows some sign of wanting it. */
static const char *data_path(const InputDeck *deck, const Options *options)
{
    if (options->reader)
        return options->reader;
    return standard_input_is_file() || (deck->may_read && !isatty(STDIN_FILENO)) ? "-" : NULL;
}

static void add_data(InputDeck *deck, const Options *options)
{
    Cards data = deck->trailing_data;
    const char *path = data_path(deck, options);
    if (data.count == 0 && path)
        read_cards(deck->job->arena, deck->job->diagnostics, path, &data);
    if (data.count > 0 && deck->has_processor)
        add_text(deck, "$DATA");
    EACH (card, data)
        PUSH(deck->job->arena, deck->cards, *card);
}

bool ibsys_make_deck(Job *job, const Options *options, CardList *cards)
{
    InputDeck deck = {.job = job};
    add_text(&deck, "$DATE          010165");
    EACH (path, options->files) {
        Cards file;
        if (read_cards(job->arena, job->diagnostics, *path, &file))
            add_file(&deck, *path, file);
    }
    if (!deck.has_data && job->diagnostics->error_count == 0)
        add_data(&deck, options);
    add_end_of_file(&deck);
    add_text(&deck, "$IBSYS");
    add_text(&deck, "$STOP");
    *cards = deck.cards;
    return job->diagnostics->error_count == 0;
}

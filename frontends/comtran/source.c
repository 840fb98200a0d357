/* From cards to statements. A header in column 7 says which description the cards after it belong
 * to. An entry or a specification goes on while column 72 is punched, and a sentence up to its
 * period. Each of them gets the next statement number. */
#include "frontends/comtran/program.h"

#include <ctype.h>
#include <string.h>

enum { MARGIN = 7, TEXT = 13, NAME_END = 22, TYPE = 25, OPTIONS = 31, LAST_COLUMN = 72 };
enum { NAME_LIMIT = 30, TOKEN_LIMIT = 1000 };

typedef enum {
    DIVISION_DATA,
    DIVISION_ENVIRONMENT,
    DIVISION_PROCEDURE,
    DIVISION_LIBRARY,
    DIVISION_FINISH,
    NO_DIVISION
} Division;

typedef struct {
    Program *program;
    Cards cards; /* that are still to be read */
    Text *text;
} Reader;

bool ct_token_is(const Token *token, const char *text)
{
    return token && token->kind != TOKEN_LITERAL && token->text && strcmp(token->text, text) == 0;
}

Token ct_squeeze(Program *program, const Card *card, int first, int last)
{
    char text[CARD_COLUMNS];
    size_t length = 0;
    Position position = {card, first};
    for (int column = last; column >= first; column--) {
        if (card_column(card, column) != ' ') {
            text[sizeof text - ++length] = (char)toupper((unsigned char)card_column(card, column));
            position.column = column;
        }
    }
    return (Token){TOKEN_WORD, arena_string(program->arena, text + sizeof text - length, length),
                   position};
}

Token ct_entry_name(Program *program, Cards cards)
{
    Token name = ct_squeeze(program, cards.items, MARGIN, NAME_END);
    for (size_t i = 1; i < cards.count && strlen(name.text) <= NAME_LIMIT; i++)
        name.text = arena_printf(program->arena, "%s%s", name.text,
                                 ct_squeeze(program, &cards.items[i], MARGIN, NAME_END).text);
    size_t length = strlen(name.text);
    if (length == 0)
        name.text = NULL;
    else if (length > NAME_LIMIT)
        ct_error(program, name.position, 0, "a name has at most %d characters", NAME_LIMIT);
    else if (!isupper((unsigned char)*name.text) || name.text[length - 1] == '.' ||
             strspn(name.text, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.") < length)
        ct_error(program, name.position, 0,
                 "a name, in columns 7-22, is a letter and then letters, digits and inner periods");
    else if (ct_is_key_word(name.text))
        ct_error(program, name.position, 178, "%s is a key word, and cannot be a name", name.text);
    return name;
}

static Token body_of(const Reader *reader, const Card *card)
{
    return ct_squeeze(reader->program, card, MARGIN, LAST_COLUMN);
}

/* A header that is in the wrong columns is still known for what it is. */
static Division header_on(const Reader *reader, const Card *card)
{
    static const char *const headers[] = {"*DATA", "*ENVIRONMENT", "*PROCEDURE", "*LIBRARY",
                                          "*FINISH"};
    const char *star = strchr(card->text, '*');
    if (!star)
        return NO_DIVISION;
    int first = (int)(star - card->text) + 1;
    const char *text = ct_squeeze(reader->program, card, MINIMUM(first, MARGIN), LAST_COLUMN).text;
    for (Division division = 0; division < NO_DIVISION; division++)
        if (first == MARGIN ? strncmp(text, headers[division], strlen(headers[division])) == 0
                            : strcmp(text, headers[division]) == 0)
            return division;
    return NO_DIVISION;
}

static bool has_card(const Reader *reader)
{
    return reader->cards.count > 0 && header_on(reader, reader->cards.items) == NO_DIVISION;
}

static const Card *take_card(Reader *reader, bool starts_statement)
{
    const Card *card = reader->cards.items++;
    reader->cards.count--;
    PUSH(reader->program->arena, reader->program->listed,
         {card, .number = starts_statement ? ++reader->program->statement_count : 0});
    return card;
}

static Cards take_continued_cards(Reader *reader)
{
    Cards cards = {take_card(reader, true), 1};
    for (; card_column(&LAST(cards), LAST_COLUMN) != ' '; cards.count++) {
        if (!has_card(reader)) {
            ct_error(reader->program, (Position){&LAST(cards), LAST_COLUMN}, 186,
                     "column 72 is punched, but no card follows to continue this one");
            break;
        }
        take_card(reader, false);
    }
    return cards;
}

static void read_entry(Reader *reader)
{
    Program *program = reader->program;
    size_t first = program->listed.count;
    DataEntry entry = ct_read_entry(program, take_continued_cards(reader));
    program->listed.items[first].is_unnamed = !entry.name.text && entry.type != TYPE_REDEF;
    PUSH(program->arena, reader->text->entries, entry);
}

static void read_specification(Reader *reader)
{
    Program *program = reader->program;
    Cards cards = take_continued_cards(reader);
    Specification specification = {ct_entry_name(program, cards),
                                   .type = ct_squeeze(program, cards.items, TYPE, OPTIONS - 1)};
    Token stray = ct_squeeze(program, cards.items, NAME_END + 1, TYPE - 1);
    if (*stray.text) {
        ct_error(program, stray.position, 144,
                 "wrong columns: the name belongs in 7-22, and the type in 25-30");
        return;
    }
    Scan scan = {0};
    EACH (card, cards) {
        stray = ct_squeeze(program, card, NAME_END + 1, OPTIONS - 1);
        if (card != cards.items && *stray.text)
            ct_error(program, stray.position, 186,
                     "wrong columns: this card continues the last, so its options belong in 31-71");
        ct_scan(program, &scan, card, OPTIONS, LAST_COLUMN - 1);
    }
    if (scan.period.card)
        ct_error(program, scan.period, 0, "a period must not end an environment card");
    specification.options = scan.tokens;
    if (reader->text == &program->library)
        ct_error(program, specification.type.position, 0, "a library has no environment");
    else if (!scan.is_faulty)
        PUSH(program->arena, program->specifications, specification);
}

static bool is_blank(const Reader *reader, const Card *card)
{
    return !*body_of(reader, card).text;
}

/* Gives the column at which the card's text starts. */
static int read_sentence_name(Reader *reader, const Card *card, Token *name)
{
    Program *program = reader->program;
    int first = body_of(reader, card).position.column, end = first;
    if (first >= TEXT)
        return TEXT;
    while (end <= LAST_COLUMN &&
           (isalnum((unsigned char)card_column(card, end)) || card_column(card, end) == '.'))
        end++;
    bool has_period = card_column(card, end - 1) == '.';
    Token word = ct_squeeze(program, card, first, end - 1 - has_period);
    if (isupper((unsigned char)*word.text) && !ct_is_key_word(word.text)) {
        *name = word;
        return end;
    }
    if (has_period && ct_is_key_word(word.text)) {
        ct_error(program, word.position, 61, "%s is a key word, and cannot be a name", word.text);
        return end;
    }
    if (!ct_token_is(&word, "END"))
        ct_warning(program, word.position, 61,
                   "wrong columns: 7-12 are for names, and text belongs in 13-72");
    return first;
}

static bool is_leaving_crypt(const Reader *reader, const Card *card)
{
    return strncmp(body_of(reader, card).text, "ENTERCOMMERCIAL", strlen("ENTERCOMMERCIAL")) == 0;
}

static Cards take_crypt(Reader *reader, Position position)
{
    Cards cards = {reader->cards.items, 0};
    for (; has_card(reader) && !is_leaving_crypt(reader, reader->cards.items); cards.count++)
        take_card(reader, false);
    if (has_card(reader))
        take_card(reader, false);
    else
        ct_error(reader->program, position, 0, "no ENTER COMMERCIAL TRANSLATOR ends this CRYPT");
    return cards;
}

static void scan_sentence(Reader *reader, Scan *scan, const Card *card, int first)
{
    Program *program = reader->program;
    ct_scan(program, scan, card, first, LAST_COLUMN);
    while (!scan->period.card && has_card(reader)) {
        Token next = body_of(reader, reader->cards.items);
        if (*next.text && next.position.column < TEXT)
            break;
        card = take_card(reader, false);
        ct_scan(program, scan, card, TEXT, LAST_COLUMN);
    }
    if (!scan->period.card && (scan->tokens.count > 0 || scan->is_in_note))
        ct_warning(program, (Position){card, MINIMUM(card->length, LAST_COLUMN) + 1}, 62,
                   card->length > LAST_COLUMN ? "no period ends this sentence by column 72"
                                              : "no period ends this sentence");
}

static void read_sentence(Reader *reader)
{
    Program *program = reader->program;
    const Card *card = take_card(reader, true);
    Sentence sentence = {.position = body_of(reader, card).position,
                         .number = program->statement_count};
    Scan scan = {.is_procedure = true};
    scan_sentence(reader, &scan, card, read_sentence_name(reader, card, &sentence.name));
    if (scan.tokens.count > TOKEN_LIMIT)
        ct_error(program, sentence.position, 177, "a sentence has at most %d words and symbols",
                 TOKEN_LIMIT);
    else if (!scan.is_faulty)
        sentence.kind = SENTENCE_CLAUSES;
    sentence.tokens = sentence.kind == SENTENCE_CLAUSES ? scan.tokens : (Tokens){0};
    if (sentence.tokens.count == 2 && ct_token_is(&scan.tokens.items[0], "ENTER") &&
        ct_token_is(&scan.tokens.items[1], "CRYPT")) {
        sentence.kind = SENTENCE_CRYPT;
        sentence.crypt = take_crypt(reader, sentence.position);
    }
    PUSH(program->arena, reader->text->sentences, sentence);
}

static void skip_stray_cards(Reader *reader)
{
    ct_error(reader->program, body_of(reader, reader->cards.items).position, 0,
             "*DATA, *ENVIRONMENT or *PROCEDURE must come first, in column 7");
    while (has_card(reader))
        take_card(reader, false);
}

static void read_division(Reader *reader, void (*read)(Reader *reader))
{
    while (has_card(reader)) {
        const Card *card = reader->cards.items;
        if (is_blank(reader, card))
            take_card(reader, false);
        else if (card_column(card, MARGIN) == '*')
            ct_error(reader->program, (Position){take_card(reader, false), MARGIN}, 0,
                     "this is none of *DATA, *ENVIRONMENT, *PROCEDURE, *LIBRARY and *FINISH");
        else
            read(reader);
    }
}

/* Says whether a *FINISH card has ended them. */
static bool read_divisions(Reader *reader)
{
    Program *program = reader->program;
    read_division(reader, skip_stray_cards);
    while (reader->cards.count > 0) {
        const Card *card = take_card(reader, false);
        Division division = header_on(reader, card);
        if (card_column(card, MARGIN) != '*')
            ct_error(program, (Position){card, (int)strcspn(card->text, "*") + 1}, 0,
                     "wrong columns: a header starts in column 7");
        if (division == DIVISION_FINISH)
            return true;
        if (division == DIVISION_LIBRARY)
            reader->text = &program->library;
        read_division(reader, division == DIVISION_DATA          ? read_entry
                              : division == DIVISION_ENVIRONMENT ? read_specification
                              : division == DIVISION_PROCEDURE   ? read_sentence
                                                                 : skip_stray_cards);
    }
    return false;
}

Cards ct_read_source(Program *program)
{
    Reader reader = {program, program->compilation->cards, .text = &program->text};
    bool is_finished = read_divisions(&reader);
    program->last_card = program->listed.count ? LAST(program->listed).card : NULL;
    if (!is_finished)
        ct_error(program, AT_CARD(program->last_card), 132,
                 "the program ends without a *FINISH card");
    return reader.cards;
}

void ct_read_library(Program *program, Cards cards)
{
    read_divisions(&(Reader){program, cards, .text = &program->library});
}

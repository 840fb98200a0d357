/* The fields of a data entry (F 65). The name and the description may go on over several cards;
 * the rest is on the first. */
#include "frontends/comtran/program.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { LEVEL = 23, TYPE = 25, QUANTITY = 31, MODE = 36, JUSTIFICATION = 37, DESCRIPTION = 38 };
enum { DESCRIPTION_WIDTH = 34, LEVEL_LIMIT = 99, QUANTITY_LIMIT = 32767 };

/* The description fields of an entry's cards, end to end. */
typedef struct {
    Program *program;
    Cards cards;
    size_t next;
} Description;

static Position position_in(const Description *description)
{
    size_t at = MINIMUM(description->next, description->cards.count * DESCRIPTION_WIDTH - 1);
    return (Position){&description->cards.items[at / DESCRIPTION_WIDTH],
                      DESCRIPTION + (int)(at % DESCRIPTION_WIDTH)};
}

/* 0 at the end. */
static char peek(const Description *description)
{
    if (description->next >= description->cards.count * DESCRIPTION_WIDTH)
        return 0;
    Position position = position_in(description);
    return (char)toupper((unsigned char)card_column(position.card, position.column));
}

static bool is_quote(char character)
{
    return character && bcd_from_char(character) == bcd_from_char('\'');
}

/* A word ends with its card, but a constant need not (J 02.03.01). */
static Token next_token(Description *description)
{
    Program *program = description->program;
    while (peek(description) == ' ')
        description->next++;
    if (!peek(description))
        return (Token){0};
    Token token = {is_quote(peek(description)) ? TOKEN_LITERAL : TOKEN_WORD,
                   .position = position_in(description)};
    description->next += token.kind == TOKEN_LITERAL;
    VECTOR(char) text = {0};
    for (char c;
         (c = peek(description)) && !is_quote(c) && (c != ' ' || token.kind != TOKEN_WORD);) {
        if (bcd_from_char(c) == BCD_NONE)
            ct_error(program, position_in(description), 134, "the 7090 has no such character");
        PUSH(program->arena, text, bcd_to_char(bcd_from_char_or_blank(c)));
        if (++description->next % DESCRIPTION_WIDTH == 0 && token.kind == TOKEN_WORD)
            break;
    }
    bool is_open = token.kind == TOKEN_LITERAL && !peek(description);
    while (is_open && text.count > 0 && LAST(text) == ' ')
        text.count--;
    if (is_open)
        ct_error(program, token.position, 167,
                 "this constant needs a second quote mark by column 71");
    description->next += token.kind == TOKEN_LITERAL;
    PUSH(program->arena, text, '\0');
    token.text = text.items;
    return token;
}

static bool next_is(Description *description, const char *word)
{
    Token token = next_token(description);
    return ct_token_is(&token, word);
}

static void read_description(Program *program, Cards cards, DataEntry *entry)
{
    Description description = {program, .cards = cards};
    for (Token token; (token = next_token(&description)).kind;) {
        if (token.kind == TOKEN_LITERAL && entry->constant.text) {
            entry->constant.text =
                arena_printf(program->arena, "%s%s", entry->constant.text, token.text);
        } else if (token.kind == TOKEN_LITERAL) {
            entry->constant = token;
        } else if (ct_token_is(&token, "QUANTITY")) {
            if (!next_is(&description, "IN") ||
                (entry->count = next_token(&description)).kind != TOKEN_WORD)
                ct_error(program, token.position, 41, "IN and a name must follow QUANTITY");
        } else if (ct_token_is(&token, "BLANK")) {
            entry->is_blank_when_zero = true;
            if (!next_is(&description, "WHEN") || !next_is(&description, "ZERO"))
                ct_error(program, token.position, 185, "WHEN ZERO must follow BLANK");
        } else if (entry->type == TYPE_COPY && ct_token_is(&token, "LIBRARY")) {
            entry->is_from_library = true;
        } else if (entry->type == TYPE_COPY || entry->type == TYPE_REDEF) {
            PUSH(program->arena, entry->subject, token);
        } else if (!entry->pictorial.text) {
            entry->pictorial = token;
        } else if (!ct_token_is(&token, ",")) {
            ct_error(program, token.position, 185, "this entry has its pictorial already");
            return;
        }
    }
}

/* 0 if the field is blank, and -1 if it is anything but a number from 1 to `most`. */
static int number_in(Token field, int most)
{
    long number = strtol(field.text, NULL, 10);
    bool is_right = !field.text[strspn(field.text, "0123456789")] && number >= 1 && number <= most;
    return !*field.text ? 0 : is_right ? (int)number : -1;
}

static EntryType type_named(const char *text)
{
    static const char *const names[TYPE_COUNT] = {"",     "RECORD", "COND",  "REDEF",
                                                  "COPY", "LABEL",  "RCDMRK"};
    EntryType type = 0;
    while (type < TYPE_COUNT && strcmp(names[type], text) != 0)
        type++;
    return type;
}

/* Only the first that is wrong is reported, since the rest have mostly slipped with it. */
static bool read_fixed_fields(Program *program, const Card *card, DataEntry *entry)
{
    Token level = ct_squeeze(program, card, LEVEL, TYPE - 1);
    Token type = ct_squeeze(program, card, TYPE, QUANTITY - 1);
    Token quantity = ct_squeeze(program, card, QUANTITY, MODE - 1);
    entry->level = number_in(level, LEVEL_LIMIT);
    entry->type = type_named(type.text);
    entry->quantity = number_in(quantity, QUANTITY_LIMIT);
    entry->mode = (char)toupper((unsigned char)card_column(card, MODE));
    entry->justification = (char)toupper((unsigned char)card_column(card, JUSTIFICATION));
    if (entry->level < 0 ||
        (entry->level == 0 && entry->type != TYPE_REDEF && entry->type != TYPE_COPY))
        ct_error(program, level.position, 194, "a level from 01 to 99 belongs in columns 23-24");
    else if (ct_token_is(&type, "PARAM") || ct_token_is(&type, "FUNCT"))
        ct_error(program, type.position, 0, "%s is no longer in the language; leave it out",
                 type.text);
    else if (entry->type == TYPE_COUNT)
        ct_error(program, type.position, 0,
                 "columns 25-30 are for the type: RECORD, COND, REDEF, COPY, LABEL or RCDMRK");
    else if (entry->quantity < 0)
        ct_error(program, quantity.position, 0,
                 "columns 31-35 are for the quantity, from 1 to %d; a description starts in 38",
                 QUANTITY_LIMIT);
    else if (!strchr(" IE", entry->mode))
        ct_error(program, (Position){card, MODE}, 189,
                 "column 36 is for the mode, I or E; a description starts in 38");
    else if (!strchr(" LR", entry->justification))
        ct_error(program, (Position){card, JUSTIFICATION}, 190,
                 "column 37 is for the justification, L or R; the mode is in 36, and a "
                 "description starts in 38");
    else
        return true;
    return false;
}

DataEntry ct_read_entry(Program *program, Cards cards)
{
    DataEntry entry = {.name = ct_entry_name(program, cards)};
    if (!read_fixed_fields(program, cards.items, &entry))
        return (DataEntry){entry.name, MAXIMUM(entry.level, 0), .is_faulty = true};
    for (size_t i = 1; i < cards.count; i++) {
        Token stray = ct_squeeze(program, &cards.items[i], LEVEL, JUSTIFICATION);
        if (*stray.text)
            ct_error(program, stray.position, 186,
                     "columns 23-37 must be blank, since column 72 of the last card is punched");
    }
    read_description(program, cards, &entry);
    return entry;
}

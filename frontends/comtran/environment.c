/* The environment description (J 02.06): how its options are read, and every type of card but FILE
 * and SPECIF. */
#include "frontends/comtran/program.h"

#include <stdlib.h>
#include <string.h>

enum { KEY_DIGITS = 12, COUNT_LIMIT = 999, BLOCK_LIMIT = 9999 };

static const Token *token_at(const OptionReader *reader, size_t index)
{
    Tokens options = reader->card->options;
    return index < options.count && !reader->has_failed ? &options.items[index] : NULL;
}

static Position position_of_next(const OptionReader *reader)
{
    Tokens options = reader->card->options;
    return !options.items ? reader->card->type.position
                          : options.items[MINIMUM(reader->next, options.count - 1)].position;
}

bool ct_has_option(OptionReader *reader)
{
    while (ct_token_is(token_at(reader, reader->next), ","))
        reader->next++;
    return token_at(reader, reader->next);
}

bool ct_accept(OptionReader *reader, const char *words)
{
    ct_has_option(reader);
    size_t next = reader->next;
    for (size_t length; *words; words += length + (words[length] == ' ')) {
        const Token *token = token_at(reader, next++);
        length = strcspn(words, " ");
        if (!token || token->kind != TOKEN_WORD || strlen(token->text) != length ||
            strncmp(token->text, words, length) != 0)
            return false;
    }
    reader->next = next;
    return true;
}

static void fail(OptionReader *reader, int number, const char *message)
{
    if (!reader->has_failed)
        ct_error(reader->program, position_of_next(reader), number, "%s", message);
    reader->has_failed = true;
}

void ct_reject_option(OptionReader *reader, int number)
{
    fail(reader, number,
         arena_printf(reader->program->arena, "this is out of place in %s",
                      reader->card->type.text));
}

const Token *ct_expect(OptionReader *reader, TokenKind kind, int number, const char *what)
{
    const Token *token = token_at(reader, reader->next);
    if (token && token->kind == kind) {
        reader->next++;
        return token;
    }
    fail(reader, number,
         arena_printf(reader->program->arena, "%s %s", what,
                      token ? "is needed here" : "must follow"));
    return NULL;
}

int ct_expect_integer(OptionReader *reader, int number, int most)
{
    const char *what = arena_printf(reader->program->arena, "a whole number up to %d", most);
    const Token *token = ct_expect(reader, TOKEN_NUMBER, number, what);
    if (!token)
        return 0;
    char *end;
    long value = strtol(token->text, &end, 10);
    if (!*end && value <= most)
        return (int)value;
    reader->next--;
    ct_expect(reader, TOKEN_NONE, number, what);
    return 0;
}

File *ct_expect_file(OptionReader *reader, int number)
{
    const Token *name = ct_expect(reader, TOKEN_WORD, number, "the name of a file");
    return name ? (File *)ct_find(reader->program, ct_simple_name(name), NAMES_FILE, 21) : NULL;
}

/* The loader gives out the buffers, so POOL and GROUP cards are only checked. */
static void read_buffer_card(OptionReader *reader, bool is_pool)
{
    Program *program = reader->program;
    int files = 0, buffers = -1, open = -1, size = BLOCK_LIMIT, largest = 0;
    while (ct_has_option(reader)) {
        Position position = position_of_next(reader);
        File *file;
        if (ct_accept(reader, "BUFFERCOUNT")) {
            buffers = ct_expect_integer(reader, 163, COUNT_LIMIT);
        } else if (is_pool && ct_accept(reader, "BLOCKSIZE")) {
            size = ct_expect_integer(reader, 162, BLOCK_LIMIT);
        } else if (!is_pool && ct_accept(reader, "OPENCOUNT")) {
            open = ct_expect_integer(reader, 165, COUNT_LIMIT);
        } else if ((file = ct_expect_file(reader, reader->format_error))) {
            bool *is_member = is_pool ? &file->is_pooled : &file->is_grouped;
            if (*is_member)
                ct_warning(program, position, reader->format_error, "%s is in a %s already",
                           file->named.text, is_pool ? "pool" : "group");
            *is_member = true;
            largest = MAXIMUM(largest, file->block_size);
            files++;
        }
    }
    if (files == 0)
        fail(reader, reader->format_error, "this card names no file");
    else if (buffers >= 0 && buffers < (open < 0 ? files : open))
        fail(reader, reader->format_error, "there must be a buffer for each file that can be open");
    else if (size < largest)
        fail(reader, 209, "this BLOCKSIZE is less than that of one of the files");
}

static void read_pool_card(OptionReader *reader)
{
    Token name = reader->card->name;
    names_add(&reader->program->names,
              NEW(reader->program->arena, Named, name.text, name.position, .kind = NAMES_POOL));
    read_buffer_card(reader, true);
}

static void read_group_card(OptionReader *reader)
{
    const Token *first = token_at(reader, 0);
    if (first && ct_match(reader->program, ct_simple_name(first), NAMES_POOL))
        reader->next++;
    read_buffer_card(reader, false);
}

static Procedure *expect_procedure(OptionReader *reader)
{
    const Token *name = ct_expect(reader, TOKEN_WORD, reader->format_error, "a procedure's name");
    return name ? ct_find_procedure(reader->program, ct_simple_name(name), reader->format_error)
                : NULL;
}

static void read_contrl_card(OptionReader *reader)
{
    Program *program = reader->program;
    Token name = reader->card->name;
    if (!name.text || strlen(name.text) >= NAME_SIZE ||
        table_find_name(&program->control_names, name.text)) {
        ct_error(program, name.position, 207,
                 "a CONTRL card needs a name of its own, of at most six characters");
        return;
    }
    *table_name_slot(program->arena, &program->control_names, name.text) = program;
    const Token *first = token_at(reader, 0);
    Data *data = first ? (Data *)ct_match(program, ct_simple_name(first), NAMES_DATA) : NULL;
    if (data && (data->item.parent || ct_area_of(data)->control_name)) {
        fail(reader, 176, "this is part of other data, or has a CONTRL card already");
    } else if (data) {
        ct_area_of(data)->control_name = name.text;
        reader->next++;
    } else {
        Procedure *procedure = expect_procedure(reader);
        if (procedure && (procedure->control_area || !procedure->sentence))
            fail(reader, 176, "this is a label in CRYPT, or has a CONTRL card already");
        else if (procedure)
            procedure->control_area = ct_control_area(program, name.text);
        if (ct_accept(reader, "TO"))
            expect_procedure(reader);
    }
    if (ct_has_option(reader))
        ct_reject_option(reader, 176);
}

/* There is one way to compile each sentence, so CONSERVE has no effect. */
static void read_option_card(OptionReader *reader)
{
    do {
        bool collates = ct_accept(reader, "COLLATE COM");
        if (!collates && !ct_accept(reader, "CONSERVE SPACE") &&
            !ct_accept(reader, "CONSERVE TIME"))
            fail(reader, 3, "COLLATE COM, CONSERVE SPACE or CONSERVE TIME is needed here");
        if (ct_accept(reader, "IN")) {
            Procedure *section = expect_procedure(reader);
            if (section)
                section->is_commercial |= collates;
        } else {
            reader->program->is_commercial |= collates;
        }
    } while (ct_has_option(reader));
}

static void read_cond_card(OptionReader *reader)
{
    Program *program = reader->program;
    Token name = reader->card->name;
    Condition *condition = NEW(program->arena, Condition,
                               .named = {name.text, name.position, .kind = NAMES_CONDITION});
    names_add(&program->names, &condition->named);
    if (!name.text)
        ct_error(program, name.position, 88, "a COND card needs a name, in columns 7-22");
    if (!ct_accept(reader, "KEYS"))
        fail(reader, 4, "KEYS is needed here");
    const Token *keys = ct_expect(reader, TOKEN_LITERAL, 4, "an octal number in quotes");
    if (!keys)
        return;
    size_t length = strlen(keys->text);
    if (strspn(keys->text, "01234567") < length)
        ct_error(program, keys->position, 7, "the setting of the keys must be octal");
    else if (length > KEY_DIGITS)
        ct_warning(program, keys->position, 6, "only the last %d digits count", KEY_DIGITS);
    condition->keys = strtoull(keys->text + length - MINIMUM(length, KEY_DIGITS), NULL, 8);
    if (ct_has_option(reader))
        ct_reject_option(reader, 4);
}

/* Cards may come in any order, and are read by type, since the later types name the earlier. */
static const struct {
    const char *name;
    void (*read)(OptionReader *reader);
    int format_error;
} types[] = {
    {"FILE", ct_read_file_card, 89},   {"SPECIF", ct_read_specif_card, 153},
    {"POOL", read_pool_card, 161},     {"GROUP", read_group_card, 164},
    {"CONTRL", read_contrl_card, 176}, {"OPTION", read_option_card, 3},
    {"COND", read_cond_card, 4},
};

static size_t type_of(const Specification *card)
{
    size_t type = 0;
    while (type < COUNT_OF(types) && !ct_token_is(&card->type, types[type].name))
        type++;
    return type;
}

/* GET RECORD FROM makes all the records of the file available at once (J 02.07.05). */
static void overlay_records(Program *program)
{
    EACH (name, program->files_read_whole) {
        const File *file = (File *)ct_match(program, (*name)->name, NAMES_FILE);
        for (size_t i = 1; file && i < file->filings.count; i++)
            ct_share_area(file->filings.items[0].record, file->filings.items[i].record);
    }
}

void ct_read_environment(Program *program)
{
    for (size_t type = 0; type <= COUNT_OF(types); type++) {
        EACH (card, program->specifications) {
            if (type_of(card) != type)
                continue;
            if (type < COUNT_OF(types))
                types[type].read(
                    &(OptionReader){program, card, .format_error = types[type].format_error});
            else
                ct_error(
                    program, card->type.position, 144,
                    "columns 25-30 are for the type: FILE, SPECIF, POOL, GROUP, CONTRL, OPTION "
                    "or COND");
        }
    }
    overlay_records(program);
}

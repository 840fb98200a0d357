/* The FILE card, which says what a file holds, and the SPECIF card, most of which goes on to the
 * loader's $FILE and $LABEL cards. */
#include "frontends/comtran/program.h"

#include <string.h>

enum { FILE_LIMIT = 63, BLOCK_LIMIT = 9999, IDENTIFICATION_LIMIT = 18 };

static const Data *expect_length(OptionReader *reader, int missing, int improper)
{
    Program *program = reader->program;
    const Token *name = ct_expect(reader, TOKEN_WORD, missing, "the name of a field");
    const Data *data = name ? ct_find_data(program, ct_simple_name(name), missing) : NULL;
    if (data && (!picture_is_numeric(&data->item.picture) || data->item.picture.scale != 0 ||
                 item_tables(program->arena, &data->item).count > 0)) {
        ct_error(program, name->position, improper, "%s is not one whole number", name->text);
        return NULL;
    }
    return data;
}

static bool read_record_option(OptionReader *reader, const File *file, Filing *filing)
{
    bool is_input = file->direction == FOR_INPUT;
    if (ct_accept(reader, "FIND LENGTH IN"))
        filing->length_source = expect_length(reader, 95, 111);
    else if (ct_accept(reader, "PLACE LENGTH IN"))
        filing->length_target = expect_length(reader, 94, 112);
    else if (is_input && ct_accept(reader, "BLOCK CONTROL"))
        filing->is_whole_block = true;
    else if (!is_input && ct_accept(reader, "PRIMARY"))
        filing->is_primary = true;
    else if (!is_input && ct_accept(reader, "NO CONTROL WORD"))
        filing->lacks_control_word = true;
    else
        return false;
    return true;
}

static void read_record(OptionReader *reader, File *file)
{
    Program *program = reader->program;
    const Token *name = ct_expect(reader, TOKEN_WORD, 96, "an option or a record");
    Data *record = name ? (Data *)ct_match(program, ct_simple_name(name), NAMES_DATA) : NULL;
    if (record && record->entry->type == TYPE_RECORD) {
        PUSH(program->arena, file->filings, {record, .position = name->position});
    } else if (name) {
        if (!record || !record->is_faulty)
            ct_error(program, name->position, record ? 16 : 96,
                     record ? "%s is not of the type RECORD"
                            : "%s is neither a record nor an option that can stand here",
                     name->text);
        reader->has_failed = true;
    }
}

static void read_file_option(OptionReader *reader, File *file)
{
    if (ct_accept(reader, "BCD") || ct_accept(reader, "TAPE"))
        return;
    if (ct_accept(reader, "BINARY")) {
        file->records.is_binary = true;
    } else if (ct_accept(reader, "CARD")) {
        file->is_on_cards = file->begins = file->spans = true;
    } else if (ct_accept(reader, "BLOCKSIZE")) {
        file->block_size = ct_expect_integer(reader, 91, BLOCK_LIMIT);
    } else if (ct_accept(reader, "HOLD") || ct_accept(reader, "SPANS")) {
        file->spans = true;
    } else if (ct_accept(reader, "BEGIN")) {
        file->begins = true;
    } else if (ct_accept(reader, "ON ERROR")) {
        const Token *name = ct_expect(reader, TOKEN_WORD, 92, "a procedure's name");
        file->on_error = name ? ct_find_procedure(reader->program, ct_simple_name(name), 92) : NULL;
    } else if (ct_accept(reader, "FOR LABEL")) {
        const Token *name = ct_expect(reader, TOKEN_WORD, 93, "a procedure's name");
        file->for_label =
            name ? ct_find_procedure(reader->program, ct_simple_name(name), 93) : NULL;
        if (file->for_label && !file->for_label->end)
            file->for_label->end = junction_new(&reader->program->builder);
    } else if (file->filings.count == 0 ||
               !read_record_option(reader, file, &LAST(file->filings))) {
        read_record(reader, file);
    }
}

static bool read_usage(OptionReader *reader, File *file)
{
    if (ct_accept(reader, "CHECKPOINT"))
        file->is_checkpoint = true;
    else if (ct_accept(reader, "OUTPUT"))
        file->direction = FOR_OUTPUT;
    else
        return ct_accept(reader, "INPUT");
    return true;
}

void ct_read_file_card(OptionReader *reader)
{
    Program *program = reader->program;
    Token name = reader->card->name;
    if (!name.text) {
        ct_error(program, name.position, 1, "a FILE card needs a name, in columns 7-22");
        return;
    }
    if (ct_match(program, ct_simple_name(&name), NAMES_FILE)) {
        ct_error(program, name.position, 166, "there is a file %s already", name.text);
        return;
    }
    if (program->files.count == FILE_LIMIT)
        ct_error(program, name.position, 193, "a program has at most %d files", FILE_LIMIT);
    File *file =
        NEW(program->arena, File, {name.text, name.position, .kind = NAMES_FILE},
            {name.text, "", .options = ""}, .opening = REEL_REWINDS, .closing = REEL_UNLOADS);
    names_add(&program->names, &file->named);
    PUSH(program->arena, program->files, file);

    /* The options may come in any order (J 02.06.04), and some depend on the usage. */
    OptionReader ahead = *reader;
    while (ct_has_option(&ahead) && !read_usage(&ahead, file))
        ahead.next++;
    int usages = 0;
    while (ct_has_option(reader)) {
        if (read_usage(reader, file))
            usages++;
        else
            read_file_option(reader, file);
    }
    Position position = reader->card->type.position;
    if (reader->has_failed)
        file->is_faulty = true;
    else if (usages != 1)
        ct_error(program, position, 89, "a file is for one of INPUT, OUTPUT and CHECKPOINT");
    else if (!file->is_checkpoint && file->filings.count == 0)
        ct_error(program, position, 13, "this card names no record");
    else if (!file->is_checkpoint && file->block_size == 0)
        ct_error(program, position, 91, "this card needs a BLOCKSIZE");
}

/* What a SPECIF card says that is not yet in the loader's terms. */
typedef struct {
    const char *units[2], *serial, *reel;
    int days;
    bool is_labelled, has_checksums;
} Specifics;

static const char *expect_literal(OptionReader *reader, int number, size_t most,
                                  const char *allowed)
{
    const Token *token = ct_expect(reader, TOKEN_LITERAL, number, "a literal in quotes");
    if (!token)
        return "";
    const char *text = token->text + strspn(token->text, " ");
    text = arena_string(reader->program->arena, text, strcspn(text, " "));
    if (strlen(token->text) > most)
        ct_error(reader->program, token->position, 160, "this has at most %zu characters", most);
    else if (text[strspn(text, allowed)])
        ct_error(reader->program, token->position, number, "%c is out of place in this",
                 text[strspn(text, allowed)]);
    return text;
}

static bool read_loader_option(OptionReader *reader, File *file, bool follows_labels)
{
    static const struct {
        const char *name, *option, *label_option;
    } options[] = {
        {"LOW", ",LOW", ",LOLABEL"},    {"HIGH", ",HIGH", ",HILABEL"},
        {"OPENF", .option = ",SEARCH"}, {"MULTI", .option = ",REELS"},
        {"CHECKC", .option = ",CKPTS"}, {"CHECKF", .option = ",AFTERLABEL"},
    };
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        if (ct_accept(reader, options[i].name)) {
            const char *option = follows_labels && options[i].label_option ? options[i].label_option
                                                                           : options[i].option;
            if (!strstr(file->records.options, option))
                file->records.options =
                    arena_printf(reader->program->arena, "%s%s", file->records.options, option);
            return true;
        }
    }
    return false;
}

static void read_specif_option(OptionReader *reader, File *file, Specifics *specifics)
{
    static const char unit[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789()*";
    if (ct_accept(reader, "UNIT1"))
        specifics->units[0] = expect_literal(reader, 155, 6, unit);
    else if (ct_accept(reader, "UNIT2"))
        specifics->units[1] = expect_literal(reader, 155, 6, unit);
    else if (ct_accept(reader, "SERIAL"))
        specifics->serial = expect_literal(reader, 156, 5, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789");
    else if (ct_accept(reader, "REEL"))
        specifics->reel = expect_literal(reader, 157, 4, "0123456789");
    else if (ct_accept(reader, "RETAIN"))
        specifics->days = ct_expect_integer(reader, 158, 999);
    else if (ct_accept(reader, "ACTIVITY"))
        ct_expect_integer(reader, 159, 99);
    else if (ct_accept(reader, "DEFER"))
        file->is_deferred = true;
    else if (ct_accept(reader, "OPENW"))
        file->opening = REEL_STAYS;
    else if (ct_accept(reader, "CLOSEW"))
        file->closing = REEL_STAYS;
    else if (ct_accept(reader, "CLOSER"))
        file->closing = REEL_REWINDS;
    else if (ct_accept(reader, "SEQ"))
        file->records.has_check_word = true;
    else if (ct_accept(reader, "CKSUMS"))
        file->records.has_check_word = specifics->has_checksums = true;
    else if (ct_accept(reader, "LABELS"))
        specifics->is_labelled = true;
    else if (ct_accept(reader, "LABELN"))
        file->has_own_labels = true;
    else if (!read_loader_option(reader, file, specifics->is_labelled || file->has_own_labels))
        ct_reject_option(reader, 153);
}

/* An output's label bears its name. An input's may bear any, since no name can serve for both. */
void ct_read_specif_card(OptionReader *reader)
{
    Arena *arena = reader->program->arena;
    File *file = ct_expect_file(reader, 154);
    if (!file)
        return;
    if (file->is_specified)
        ct_error(reader->program, reader->card->type.position, 153, "%s has a SPECIF card already",
                 file->named.text);
    file->is_specified = true;
    Specifics specifics = {{"", ""}, "", .reel = ""};
    while (ct_has_option(reader))
        read_specif_option(reader, file, &specifics);
    RecordFile *records = &file->records;
    records->units = arena_printf(arena, "%s%s%s", specifics.units[0],
                                  *specifics.units[1] ? "," : "", specifics.units[1]);
    records->options =
        arena_printf(arena, "%s%s%s", records->options, records->has_check_word ? ",SEQ" : "",
                     specifics.has_checksums ? ",CKSUM" : "");
    if (specifics.is_labelled)
        records->label = arena_printf(arena, "%s,%s,%d,%.*s", specifics.serial, specifics.reel,
                                      specifics.days, IDENTIFICATION_LIMIT,
                                      file->direction == FOR_OUTPUT ? file->named.text : "");
}

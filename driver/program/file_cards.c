/* $FILE and $LABEL cards, the step's own and those in its decks. Files of one name are one file,
 * and the first card for it counts. What that card leaves out of the mode, the usage and the block
 * size comes from the deck's file dictionary. */
#include "driver/program/program.h"

#include <string.h>

enum { DICTIONARY_ENTRY_WORDS = 5, BLOCK_SIZE_LIMIT = 9999, FILE_LIMIT = 1000 };
enum { BCD_BLOCK_SIZE = 14, BINARY_BLOCK_SIZE = 256 };

/* An entry of a deck's file dictionary. */
typedef struct {
    const char *name;
    const Deck *deck;
    bool is_mixed, is_binary, has_own_pool, is_size_exact;
    FileUsage usage;
    unsigned block_size;
    Word label_routine;
} Declaration;

typedef struct {
    Program *program;
    Arena *arena;
    Diagnostics *diagnostics;
    Table declarations; /* the first for each name */
} Reader;

typedef enum {
    NO_EFFECT,
    USAGE,
    MODE,
    LOW_DENSITY,
    SEQUENCE,
    CHECKSUM,
    MANY_REELS,
    CHECKPOINTS,
    OWN_POOL,
    DEFERRED,
    BLOCK_SIZE,
    CYLINDER,
    SETTING_COUNT
} Setting;

enum { MODE_BINARY = 1, MODE_MIXED = 2, NUMBERED = -1 };

/* clang-format off */
static const struct {
    const char *name;
    Setting setting;
    int value;
} file_options[] = {
    {"INPUT", USAGE, USAGE_INPUT}, {"INOUT", USAGE, USAGE_INPUT}, {"OUTPUT", USAGE, USAGE_OUTPUT},
    {"CHECKPOINT", USAGE, USAGE_CHECKPOINT}, {"CKPT", USAGE, USAGE_CHECKPOINT},
    {"BCD", MODE, 0}, {"BIN", MODE, MODE_BINARY},
    {"MXBCD", MODE, MODE_MIXED}, {"MXBIN", MODE, MODE_MIXED | MODE_BINARY},
    {"BLOCK", BLOCK_SIZE, NUMBERED}, {"BLK", BLOCK_SIZE, NUMBERED},
    {"HIGH", LOW_DENSITY, 0}, {"556", LOW_DENSITY, 0}, {"800", LOW_DENSITY, 0},
    {"LOW", LOW_DENSITY, 1}, {"200", LOW_DENSITY, 1},
    {"NOSEQ", SEQUENCE, 0}, {"SEQ", SEQUENCE, 1}, {"SEQUENCE", SEQUENCE, 1},
    {"NOCKSUM", CHECKSUM, 0}, {"CKSUM", CHECKSUM, 1},
    {"ONEREEL", MANY_REELS, 0}, {"MULTIREEL", MANY_REELS, 1}, {"REELS", MANY_REELS, 1},
    {"NOSEARCH", MANY_REELS, 0}, {"SEARCH", MANY_REELS, 1},
    {"NOCKPTS", CHECKPOINTS, NO_CHECKPOINTS}, {"CKPTS", CHECKPOINTS, CHECKPOINTS_APART},
    {"AFTERLABEL", CHECKPOINTS, CHECKPOINTS_AFTER_LABEL},
    {"DEFER", DEFERRED, 1}, {"DEFER1", DEFERRED, 1},
    {"NOPOOL", OWN_POOL, 1}, {"POOL", OWN_POOL, 0},
    {"CYLINDER", CYLINDER, NUMBERED}, {"CYL", CYLINDER, NUMBERED},
    /* These are for the operator, or for equipment that makes no difference here. */
    {"ACT", NO_EFFECT, NUMBERED}, {"CYLCOUNT", NO_EFFECT, NUMBERED}, {"CYLCT", NO_EFFECT, NUMBERED},
    {"MIN", NO_EFFECT, NUMBERED}, {"MULTI", NO_EFFECT, NUMBERED},
    {.name = "MOUNT"}, {.name = "MOUNT1"}, {.name = "MOUNT2"},
    {.name = "READY"}, {.name = "READY1"}, {.name = "READY2"},
    {.name = "DEFER2"}, {.name = "LIST"}, {.name = "NOLIST"},
    {.name = "SLABEL"}, {.name = "HILABEL"}, {.name = "LOLABEL"}, {.name = "FLABEL"},
    {.name = "SCRATCH"}, {.name = "SCRTCH"}, {.name = "PRINT"}, {.name = "PUNCH"}, {.name = "HOLD"},
    {.name = "WRITECK"}, {.name = "HYPER"}, {.name = "NOHCVN"}, {.name = "OPTHCV"}, {.name = "REQHCV"},
    {.name = "HRFP"}, {.name = "HRNFP"}, {.name = "HNRFP"}, {.name = "HNRNFP"},
};
/* clang-format on */

/* What a $FILE card says. */
typedef struct {
    unsigned value[SETTING_COUNT];
    bool is_given[SETTING_COUNT];
    const char *units[2];
    size_t unit_count;
} FileCard;

ProgramFile *find_file(const Program *program, const char *name)
{
    EACH (file, program->files)
        if (strcmp(file->description.name, name) == 0)
            return file;
    return NULL;
}

/* The step's own cards belong to no deck. */
static const char *new_name_of(Reader *reader, const Deck *deck, const char *name)
{
    EACH (renaming, reader->program->file_renamings) {
        if (strcmp(renaming->old_name, name) == 0 &&
            (!renaming->deck || (deck && renaming->deck == bcd_from_name(deck->name)))) {
            renaming->is_used = true;
            return renaming->new_name;
        }
    }
    return name;
}

static size_t declaration_count(const Deck *deck)
{
    return deck->file_dictionary.count / DICTIONARY_ENTRY_WORDS;
}

static Declaration declaration_in(Reader *reader, const Deck *deck, size_t number)
{
    static const FileUsage usages[] = {USAGE_INPUT, USAGE_OUTPUT, USAGE_INPUT, USAGE_CHECKPOINT};
    const Word *words = &deck->file_dictionary.items[number * DICTIONARY_ENTRY_WORDS];
    char name[FILE_NAME_LENGTH];
    size_t length = 0;
    for (size_t i = 0; i < FILE_NAME_LENGTH; i++)
        if ((name[i] = bcd_to_char(bcd_get(words + 2, i))) != ' ')
            length = i + 1;
    return (Declaration){new_name_of(reader, deck, arena_string(reader->arena, name, length)),
                         deck,
                         .is_mixed = word_is_negative(words[0]),
                         .is_binary = words[0] >> 29 & 1,
                         .has_own_pool = word_prefix(words[0]) & 1,
                         .is_size_exact = word_tag(words[0]) == 0,
                         .usage = usages[words[0] >> 27 & 3],
                         .block_size = word_address(words[0]),
                         .label_routine = words[1] == BLANK_WORD ? 0 : words[1]};
}

static void read_option(Reader *reader, CardField field, FileCard *card)
{
    Spelling spelling = {.word = arena_string(reader->arena, field.text, strcspn(field.text, "="))};
    for (size_t i = 0; i < COUNT_OF(file_options); i++) {
        consider_spelling(&spelling, file_options[i].name);
        if (spelling.distance > 0)
            continue;
        Setting setting = file_options[i].setting;
        const char *number = value_for_key(field, spelling.word);
        if (file_options[i].value == NUMBERED)
            take_number(reader->diagnostics, field, number ? number : "", 0, BLOCK_SIZE_LIMIT,
                        &card->value[setting]);
        else if (setting != CHECKPOINTS || card->value[setting] != CHECKPOINTS_AFTER_LABEL)
            card->value[setting] = file_options[i].value;
        card->is_given[setting] = true;
        return;
    }
    if (card->unit_count < COUNT_OF(card->units) && is_unit_designation(field.text))
        card->units[card->unit_count++] = field.text;
    else if (*field.text && !value_for_key(field, "NSLBL"))
        report_error(reader->diagnostics, field.position,
                     "this is neither a unit nor an option of a file; the nearest option is %s",
                     spelling.nearest);
}

/* FORTRAN's units keep their drives if the card names none. */
static void assign_units(Reader *reader, const FileCard *card, ProgramFile *file)
{
    Job *job = reader->program->job;
    FileDescription *description = &file->description;
    const char *first = card->unit_count > 0 ? card->units[0] : "";
    const char *second = card->unit_count > 1 ? card->units[1] : "";
    int fortran_unit = fortran_unit_in(description->name, "UNIT");
    description->is_internal = strcmp(first, "INT") == 0;
    description->primary = description->secondary = NO_DRIVE;
    if (description->is_internal || strcmp(first, "NONE") == 0)
        return;
    description->primary =
        fortran_unit && !*first
            ? drive_of_fortran_unit(&job->units, fortran_unit)
            : drive_of_designation(job, first, description->name, card->value[CYLINDER]);
    description->secondary = *second && strcmp(second, "*") != 0
                                 ? drive_of_designation(job, second, description->name, 0)
                                 : description->primary;
    if (description->primary == NO_DRIVE)
        report_error(reader->diagnostics, file->position, "there is no drive left for this file");
}

static void check_against_deck(Reader *reader, const ProgramFile *file, const Declaration *declared)
{
    const FileDescription *description = &file->description;
    bool differs_in_size = declared->is_size_exact && declared->block_size != 0 &&
                           declared->block_size != file->block_size;
    if (differs_in_size || declared->is_binary != description->is_binary ||
        declared->is_mixed != description->is_mixed)
        report_warning(reader->diagnostics, file->position,
                       "deck %s gives file %s another %s; this card's is taken",
                       declared->deck->name, description->name,
                       differs_in_size ? "block size" : "mode");
}

static ProgramFile describe_file(const FileCard *card, const Declaration *declared)
{
    const unsigned *value = card->value;
    ProgramFile file = {
        .description = {.usage = card->is_given[USAGE] ? value[USAGE] : declared->usage,
                        .is_binary =
                            card->is_given[MODE] ? value[MODE] & MODE_BINARY : declared->is_binary,
                        .is_mixed =
                            card->is_given[MODE] ? value[MODE] & MODE_MIXED : declared->is_mixed,
                        .is_low_density = value[LOW_DENSITY],
                        .is_deferred = value[DEFERRED],
                        .has_sequence = value[SEQUENCE],
                        .has_checksum = value[SEQUENCE] && value[CHECKSUM],
                        .has_many_reels = value[MANY_REELS],
                        .checkpoints = value[CHECKPOINTS]},
        .block_size = value[BLOCK_SIZE] ? value[BLOCK_SIZE] : declared->block_size,
        .has_own_pool = value[OWN_POOL] || declared->has_own_pool,
        .label_routine = declared->label_routine};
    if (file.block_size == 0)
        file.block_size = file.description.is_binary ? BINARY_BLOCK_SIZE : BCD_BLOCK_SIZE;
    return file;
}

/* NULL after an error. */
static const char *name_on(Reader *reader, const Deck *deck, const ControlCard *control)
{
    CardField field = first_operand(control);
    if (*field.text && strlen(field.text) <= FILE_NAME_LENGTH)
        return new_name_of(reader, deck, field.text);
    report_error(reader->diagnostics, field.position,
                 "a file's name of at most %d characters, in quotes, is needed here",
                 FILE_NAME_LENGTH);
    return NULL;
}

/* A card for one of FORTRAN's units needs no deck to declare it, and then gets no file block. */
static void read_file_card(Reader *reader, const char *name, const ControlCard *control)
{
    Program *program = reader->program;
    const Declaration *declared = table_find_name(&reader->declarations, name);
    FileCard card = {0};
    for (size_t i = 1; i < control->operands.count; i++)
        read_option(reader, control->operands.items[i], &card);
    if (!declared && !fortran_unit_in(name, "UNIT")) {
        report_warning(reader->diagnostics, first_operand(control).position,
                       "the program has no such file");
        return;
    }
    if (program->files.count == FILE_LIMIT) {
        report_error(reader->diagnostics, AT_CARD(control->card), "there are more than %d files",
                     FILE_LIMIT);
        return;
    }
    ProgramFile file = describe_file(&card, declared ? declared : &(Declaration){0});
    file.description.name = name;
    file.position = AT_CARD(control->card);
    if (declared) {
        file.description.block = PROGRAM_ORIGIN + program->setup.block_count++ * FILE_BLOCK_SIZE;
        check_against_deck(reader, &file, declared);
    }
    assign_units(reader, &card, &file);
    PUSH(reader->arena, program->files, file);
}

/* It is the rest of the card, and may hold blanks. */
static const char *identification_at(Reader *reader, Position position)
{
    enum { LAST_COLUMN = 72 };
    char text[FILE_NAME_LENGTH];
    size_t length = 0;
    for (int column = position.column; column <= LAST_COLUMN && length < sizeof text; column++)
        text[length++] = card_column(position.card, column);
    return arena_string(reader->arena, text, length);
}

/* The retention may be a date, year/day, which is not checked. */
static void read_label_card(Reader *reader, ProgramFile *file, const ControlCard *control)
{
    enum { SERIAL = 1, REEL, RETENTION, IDENTIFICATION, SERIAL_LENGTH = 5, LARGEST = 9999 };
    const CardField *fields = control->operands.items;
    size_t count = control->operands.count;
    LabelDescription *label = NEW(reader->arena, LabelDescription, "", "",
                                  .reel = file->description.usage == USAGE_OUTPUT);
    if (count > SERIAL && strlen(fields[SERIAL].text) > SERIAL_LENGTH)
        report_error(reader->diagnostics, fields[SERIAL].position,
                     "a serial number has at most five characters");
    else if (count > SERIAL)
        label->serial = fields[SERIAL].text;
    if (count > REEL && *fields[REEL].text)
        take_number(reader->diagnostics, fields[REEL], fields[REEL].text, 0, LARGEST, &label->reel);
    if (count > RETENTION && *fields[RETENTION].text && !strchr(fields[RETENTION].text, '/'))
        take_number(reader->diagnostics, fields[RETENTION], fields[RETENTION].text, 0, LARGEST,
                    &label->days);
    if (count > IDENTIFICATION)
        label->identification = identification_at(reader, fields[IDENTIFICATION].position);
    file->description.label = label;
}

/* False if an earlier card for the file has made this one idle. */
static bool read_card(Reader *reader, const Deck *deck, const ControlCard *control)
{
    const char *name = name_on(reader, deck, control);
    ProgramFile *file = name ? find_file(reader->program, name) : NULL;
    if (has_keyword(control, "$FILE")) {
        if (name && !file)
            read_file_card(reader, name, control);
        return !file;
    }
    bool is_idle = file && file->description.label;
    if (name && !file)
        report_warning(reader->diagnostics, first_operand(control).position,
                       "the program has no such file");
    else if (file && !is_idle)
        read_label_card(reader, file, control);
    return !is_idle;
}

static void read_deck_cards(Reader *reader, const Deck *deck, const char *keyword)
{
    for (Cards cards = CARDS_OF(deck->file_cards); cards.count > 0;) {
        ControlCard control = take_control_card(reader->arena, &cards);
        if (has_keyword(&control, keyword))
            read_card(reader, deck, &control);
    }
}

/* The cards of a compiler that must still assemble its output reach the loader last. */
static void read_cards_in_order(Reader *reader, const char *keyword)
{
    Program *program = reader->program;
    const Step *step = program->step;
    const DeckRequest *decks = program->request.decks.items;
    size_t input = 0, deck = 0;
    EACH (card, step->loader_cards) {
        for (; input < card->input_count; deck += step->inputs.items[input++].deck_count)
            for (size_t n = 0; n < step->inputs.items[input].deck_count &&
                               !step->inputs.items[input].yields_files;
                 n++)
                read_deck_cards(reader, decks[deck + n].deck, keyword);
        if (has_keyword(&card->control, keyword) && !read_card(reader, NULL, &card->control)) {
            report_warning(
                reader->diagnostics, AT_CARD(card->control.card),
                "this card is ignored, since an earlier card or deck describes the file");
            PUSH(reader->arena, program->ignored_cards, card);
        }
    }
    EACH (request, program->request.decks)
        read_deck_cards(reader, request->deck, keyword);
}

static void bind_file_blocks(Reader *reader, DeckRequest *request)
{
    for (size_t i = 0; i < declaration_count(request->deck); i++) {
        Declaration declared = declaration_in(reader, request->deck, i);
        const ProgramFile *file = find_file(reader->program, declared.name);
        if (!file)
            report_error(reader->diagnostics, AT_CARD(request->deck->card),
                         "deck %s: no $FILE card describes its file %s", request->deck->name,
                         declared.name);
        PUSH(reader->arena, request->file_blocks, file ? file->description.block : 0);
    }
}

void read_file_cards(Program *program)
{
    Reader reader = {program, program->job->arena, .diagnostics = program->job->diagnostics};
    program->setup.origin = PROGRAM_ORIGIN;
    EACH (request, program->request.decks) {
        for (size_t i = 0; i < declaration_count(request->deck); i++) {
            Declaration declared = declaration_in(&reader, request->deck, i);
            void **slot = table_name_slot(reader.arena, &reader.declarations, declared.name);
            if (!*slot)
                *slot = arena_copy(reader.arena, &declared, sizeof declared);
        }
    }
    read_cards_in_order(&reader, "$FILE");
    read_cards_in_order(&reader, "$LABEL");
    EACH (request, program->request.decks)
        bind_file_blocks(&reader, request);
    EACH (renaming, program->file_renamings)
        if (!renaming->is_used)
            report_error(reader.diagnostics, renaming->position, "the program has no such file");
}

/* The environment division, and what an FD says of its file. */
#include "frontends/cobol/program.h"

#include <ctype.h>
#include <string.h>

enum { KEY_COUNT = 36, IDENTIFICATION_SIZE = 18 };

static void declare_key_status(Program *program, Lexeme name, const Named *within, Word key,
                               bool is_on)
{
    if (name.text)
        names_add(&program->names,
                  &NEW(program->arena, ConditionName,
                       {name.text, name.position, NAMES_CONDITION, within}, .key = key, is_on)
                       ->named);
}

void declare_special_names(Program *program)
{
    EACH (clause, program->ast->keys) {
        int number = integer_of(clause->key);
        if (strcmp(clause->key.text, "S") != 0 && (number < 1 || number >= KEY_COUNT))
            complain_at(program, clause->key.position, "a key is S, or from 1 to 35");
        const Named *key = NEW(program->arena, Named, .text = clause->name.text);
        declare_key_status(program, clause->on, key, SIGN_BIT >> number % KEY_COUNT, true);
        declare_key_status(program, clause->off, key, SIGN_BIT >> number % KEY_COUNT, false);
    }
    EACH (mnemonic, program->ast->mnemonics) {
        Named named = {mnemonic->name.text, mnemonic->name.position, .kind = NAMES_MNEMONIC};
        define_cobol_name(program,
                          &NEW(program->arena, MnemonicName, named, mnemonic->device.text)->named,
                          NAMES_MNEMONIC);
    }
}

CobolFile *file_named(Program *program, Lexeme name)
{
    return (CobolFile *)names_find(&program->names, unqualified(program, name), NAMES_FILE,
                                   "a file");
}

/* A unit as a $FILE card has it. The on-line card machines and printer give and take rows of holes,
 * so their files go to the system's units, which stand for them. */
static const char *loader_unit(Program *program, Lexeme unit)
{
    static const char *const synonyms[][2] = {
        {"CARD-READER", "IN1"}, {"SYSCRD", "IN1"}, {"PRINTER", "OU1"}, {"SYSPRT", "OU1"},
        {"CARD-PUNCH", "PP1"},  {"SYSPCH", "PP1"}, {"NONE", "NONE"},   {"", ""},
    };
    static const char system_units[] =
        " IN1 OU1 PP1 CK1 CK2 LB2 LB3 LB4 UT1 UT2 UT3 UT4 UT5 UT6 UT7 UT8 UT9 ";
    const char *text = unit.text;
    for (size_t i = 0; i < COUNT_OF(synonyms); i++)
        if (strcmp(text, synonyms[i][0]) == 0)
            return synonyms[i][1];
    if (strncmp(text, "SYS", 3) == 0 &&
        strstr(system_units, arena_printf(program->arena, " %s ", text + 3)))
        return text + 3;
    if (isalpha((unsigned char)*text) && (!text[1] || text[1] == '(') && strlen(text) <= 5)
        return text;
    complain_at(program, unit.position,
                "%s is no unit for a file; there are SYSIN1, SYSOU1, SYSPP1, SYSUT1 to SYSUT9, "
                "and others",
                text);
    return "";
}

static void add_option(Program *program, CobolFile *file, const char *option)
{
    if (!strstr(file->io.options, option))
        file->io.options = arena_printf(program->arena, "%s,%s", file->io.options, option);
}

static void declare_file(Program *program, const Select *select)
{
    if (program->files.count == FILE_LIMIT) {
        complain_at(program, select->name.position, "a program has at most %d files", FILE_LIMIT);
        return;
    }
    CobolFile *file =
        NEW(program->arena, CobolFile,
            {select->name.text, select->name.position, .kind = NAMES_FILE}, select,
            .io = {select->name.text, .options = ""}, .bit = (uint64_t)1 << program->files.count);
    file->io.units = loader_unit(program, select->units.items[0]);
    if (select->units.count > 1)
        file->io.units = arena_printf(program->arena, "%s,%s", file->io.units,
                                      loader_unit(program, select->units.items[1]));
    if (select->units.count > 2)
        complain_at(program, select->units.items[2].position, "a file has at most two units");
    add_option(program, file, select->is_optional ? "DEFER" : "READY");
    define_cobol_name(program, &file->named, NAMES_FILE);
    PUSH(program->arena, program->files, file);
}

/* Which way a file goes must be known before its first statement is met. */
static void note_openings(Program *program, const Sentence *statement)
{
    EACH (action, statement->files) {
        Named *file;
        if (!names_match(&program->names, unqualified(program, action->file), NAMES_FILE, &file))
            continue;
        bool *goes = ((CobolFile *)file)->io.goes;
        if (goes[!action->direction] && !goes[action->direction])
            extension_at(program, action->file.position, "a file that is both input and output");
        goes[action->direction] = true;
    }
}

void declare_files(Program *program)
{
    EACH (select, program->ast->selects)
        declare_file(program, select);
    EACH (statement, program->ast->statements)
        if ((*statement)->verb == DO_OPEN)
            note_openings(program, *statement);
}

static bool chooses(const CobolFile *file, ClauseKind kind)
{
    const DataClause *clause = file->description->clauses[kind];
    return clause && clause->choice;
}

static void apply_control(Program *program, const FileControl *control, Lexeme name)
{
    CobolFile *file = file_named(program, name);
    if (!file || !file->description)
        return;
    bool is_labelled = chooses(file, CLAUSE_LABELS);
    if (control->kind == RERUN_ON_FILE || control->kind == RERUN_ON_UNIT) {
        bool is_on_file =
            control->kind == RERUN_ON_FILE && is_labelled && file->io.goes[FOR_OUTPUT];
        add_option(program, file, is_on_file ? "CKPTS,AFTERLABEL" : "CKPTS");
        if (!is_on_file)
            records_declare_checkpoints(program->builder, "CK2");
    } else if (!chooses(file, CLAUSE_MODE)) {
        complain_at(program, name.position, "only a file in BINARY mode can be checked");
    } else {
        file->io.has_check_word = true;
        add_option(program, file, "SEQ");
        if (control->kind == APPLY_CHECK_SUM)
            add_option(program, file, "CKSUM");
    }
}

static const char *label_of(Program *program, const Entry *description)
{
    static const size_t sizes[] = {5, 4, 4, IDENTIFICATION_SIZE};
    const char *label = NULL;
    for (ClauseKind kind = CLAUSE_SERIAL; kind <= CLAUSE_IDENTIFICATION; kind++) {
        const DataClause *clause = description->clauses[kind];
        const char *text = clause ? clause->word.text : "";
        size_t size = sizes[kind - CLAUSE_SERIAL];
        const char *allowed =
            kind == CLAUSE_SERIAL ? "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ" : "0123456789";
        if (clause && strlen(text) > size)
            complain_at(program, clause->word.position,
                        "the label has room for %zu characters here", size);
        else if (clause && kind != CLAUSE_IDENTIFICATION && text[strspn(text, allowed)])
            complain_at(program, clause->word.position, "this field of a label takes a number");
        label = label ? arena_printf(program->arena, "%s,%s", label, text) : text;
    }
    return label;
}

/* A block that has no room for two records holds one, and whatever follows that is passed over. */
static void choose_blocking(Program *program, CobolFile *file)
{
    RecordFile *io = &file->io;
    int longest = io->area->size - 1, shortest = longest;
    bool varies = false;
    EACH (record, file->records) {
        shortest = MINIMUM(shortest, (int)words_for_characters((*record)->picture.size));
        varies |= (*record)->varies;
    }
    io->has_control_words =
        (varies || shortest < longest) && !file->description->clauses[CLAUSE_NO_COUNTS];
    if (strncmp(io->units, "IN", 2) == 0)
        io->has_control_words = false;
    const DataClause *block = file->description->clauses[CLAUSE_BLOCK];
    if (!block)
        return;
    int64_t count = integer_of(block->word), record = longest + io->has_control_words;
    int64_t words = block->choice ? count * record : (int64_t)words_for_characters(count);
    if (words >= CORE_SIZE)
        complain_at(program, block->word.position, "this block is too big for core");
    else if (words < longest)
        complain_at(program, block->word.position, "the longest record does not fit in this block");
    else if (block->choice ? count > 1 : varies || words >= 2 * (shortest + io->has_control_words))
        io->block_words = (int)MAXIMUM(words, record);
}

static void check_description(Program *program, const CobolFile *file)
{
    const Entry *description = file->description;
    const DataClause *records = description->clauses[CLAUSE_DATA_RECORDS];
    if (!description->is_faulty && (!records || !description->clauses[CLAUSE_LABELS]))
        extension_at(program, description->position, "an FD without LABEL or DATA RECORDS");
    if (!records || file->select->renamed.text)
        return;
    EACH (name, records->records) {
        bool is_found = false;
        EACH (record, file->records)
            is_found |= (*record)->named.text && strcmp((*record)->named.text, name->text) == 0;
        if (!is_found)
            complain_at(program, name->position, "no record %s follows this FD", name->text);
    }
}

static CobolFile *file_written_by(Program *program, const Sentence *statement)
{
    Named *record;
    bool is_known =
        statement->verb == DO_WRITE &&
        names_match(&program->names, statement->targets.items[0]->name, NAMES_DATA, &record) == 1;
    return is_known ? ((Data *)record)->file : NULL;
}

static void complete_file(Program *program, CobolFile *file)
{
    RecordFile *io = &file->io;
    check_description(program, file);
    io->is_binary = chooses(file, CLAUSE_MODE);
    if (chooses(file, CLAUSE_DENSITY))
        add_option(program, file, "LOW");
    /* The system's units have their own labels or none. On a labelled file REELS asks for a search.
     */
    bool is_system_unit = strncmp(io->units, "IN", 2) == 0 || strncmp(io->units, "OU", 2) == 0 ||
                          strncmp(io->units, "PP", 2) == 0;
    if (is_system_unit)
        add_option(program, file, "NOLIST");
    else if (chooses(file, CLAUSE_LABELS))
        io->label = label_of(program, file->description);
    else if (file->select->has_many_reels)
        add_option(program, file, "REELS");
    if (file->advances) {
        /* Each line is a block, and has a carriage control before its record. */
        int size = io->area->size * CHARACTERS_PER_WORD + 1;
        io->area->size = (int)words_for_characters(size);
        file->line = item_storage(program->builder, NULL, MAXIMUM(size, 4 * CHARACTERS_PER_WORD));
        file->lines_owed = builder_cell(program->builder);
    } else {
        choose_blocking(program, file);
    }
    records_declare(program->builder, io);
}

void complete_files(Program *program)
{
    EACH (statement, program->ast->statements) {
        CobolFile *file = file_written_by(program, *statement);
        if (file) {
            file->advances |= (*statement)->which != 0;
            file->advances_after |= (*statement)->which > 0;
        }
    }
    EACH (control, program->ast->file_controls)
        EACH (name, control->files)
            apply_control(program, control, *name);
    EACH (each, program->files) {
        CobolFile *file = *each;
        if (file->records.count > 0)
            complete_file(program, file);
        else if (file->description)
            complain_at(program, file->description->position, "no record follows this FD");
        else
            complain_at(program, file->named.position, "%s has no FD", file->named.text);
    }
}

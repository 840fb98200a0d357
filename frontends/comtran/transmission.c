/* OPEN, CLOSE, GET and FILE (J 02.07). A record is always moved between its buffer and its area,
 * which a program cannot tell from its being located there. Lengths are in words. */
#include "frontends/comtran/program.h"

#include <limits.h>
#include <string.h>

enum { RECORD_WORD = RECORD_START / CHARACTERS_PER_WORD, SHORTEST_BLOCK = 3, BCD_CARD_WORDS = 12 };

static int greatest_length(const Filing *filing)
{
    return (int)words_for_characters(filing->record->item.picture.size);
}

static bool has_control_word(const File *file, const Filing *filing)
{
    bool is_otherwise_known = file->direction == FOR_INPUT
                                  ? filing->is_whole_block || filing->length_source
                                  : filing->lacks_control_word;
    return filing->record->item.varies && !is_otherwise_known;
}

static bool holds_binary(const DataItem *item)
{
    EACH (member, item->members)
        if (holds_binary(*member))
            return true;
    return item->picture.form == FORM_BINARY || picture_is_floating(&item->picture);
}

/* Gives the words of its longest record on tape. */
static int check_records(Program *program, const File *file)
{
    int longest = 0;
    EACH (filing, file->filings) {
        const char *name = filing->record->item.named.text;
        int words = greatest_length(filing) + has_control_word(file, filing);
        longest = MAXIMUM(longest, words);
        if (words > file->block_size && !file->spans && file->block_size > 0 &&
            !filing->is_whole_block && !filing->length_source)
            ct_error(program, filing->position, 5,
                     "%s has %d words, so the file needs that BLOCKSIZE, or SPANS", name, words);
        if (file->direction == FOR_OUTPUT && !file->records.is_binary &&
            holds_binary(&filing->record->item))
            ct_warning(program, filing->position, 20, "%s has internal fields, but the file is BCD",
                       name);
    }
    return longest;
}

static void check_labels(Program *program, const File *file)
{
    Position position = file->named.position;
    if (file->for_label && !file->has_own_labels)
        ct_error(program, position, 93,
                 "x7090 takes FOR LABEL only with LABELN on the SPECIF card");
    else if (file->for_label && (!program->label || !file->for_label->sentence))
        ct_error(program, position, 93,
                 "FOR LABEL needs a sentence or a section, and data of the type LABEL");
    else if (file->has_own_labels && (!file->for_label || file->records.label))
        ct_error(program, position, 153,
                 "LABELN needs FOR LABEL on the FILE card, and excludes LABELS");
    else if (file->has_own_labels && file->block_size < LABEL_WORDS)
        ct_error(program, position, 209, "the label needs a BLOCKSIZE of %d", LABEL_WORDS);
}

static void declare_file(Program *program, File *file)
{
    RecordFile *records = &file->records;
    bool is_input = file->direction == FOR_INPUT;
    int longest = check_records(program, file);
    check_labels(program, file);
    if (file->is_on_cards && !*records->units)
        records->units = is_input ? "RDA" : "PUA";
    if (file->is_on_cards)
        file->block_size = records->is_binary ? CARD_WORDS
                           : is_input         ? BCD_CARD_WORDS
                                              : file->block_size;
    /* A utility unit has its tape, and IOCS would halt for the operator to mount another. */
    if (strncmp(records->units, "UT", 2) == 0)
        file->is_deferred = false;
    records->options = arena_printf(program->arena, "%s,%s", records->options,
                                    file->is_deferred ? "DEFER" : "READY");
    file->spans &= !file->begins || longest > file->block_size;
    records->buffer_words = file->block_size;
    records->block_words = is_input       ? MAXIMUM(file->block_size, 1)
                           : file->spans  ? INT_MAX
                           : file->begins ? 0
                                          : file->block_size;
    records->area = file->filings.items->record->item.object;
    records->goes[file->direction] = true;
    records_declare(&program->builder, records);
    ct_share_file(program, file);
}

void ct_declare_files(Program *program)
{
    EACH (each, program->files) {
        File *file = *each;
        file->is_faulty |= !file->is_checkpoint && file->filings.count == 0;
        if (file->is_checkpoint)
            records_declare_checkpoints(&program->builder, file->records.units);
        else if (!file->is_faulty)
            declare_file(program, file);
    }
}

static bool holds_records(const File *file)
{
    return file && !file->is_faulty && !file->is_checkpoint;
}

void ct_check_files_used(Program *program)
{
    EACH (file, program->files)
        if (holds_records(*file) && !(*file)->is_used && program->control_names.count == 0)
            ct_warning(program, (*file)->named.position, 198, "no record of %s is got or filed",
                       (*file)->named.text);
}

/* IBM's description of this linkage is lost. Here the label is the file's first block. */
static void pass_own_label(Program *program, File *file)
{
    Builder *builder = &program->builder;
    const DataItem *label = &program->label->item;
    int first = label->start / CHARACTERS_PER_WORD;
    IrExpression *words = ir_integer(program->unit, LABEL_WORDS);
    if (file->direction == FOR_OUTPUT) {
        ct_perform(program, file->for_label);
        records_write_words(builder, &file->records, ir_place_after(ir_place(label->object), first),
                            words);
        records_end_block(builder, &file->records, FOR_OUTPUT);
        return;
    }
    records_read_words(builder, &file->records, label->object, ir_integer(program->unit, first),
                       words, ct_fault(program, "the file '%s' has no label", file->named.text),
                       NULL);
    records_end_block(builder, &file->records, FOR_INPUT);
    ct_perform(program, file->for_label);
}

/* IOCS does nothing to a file that is open already. */
static void open_file(Program *program, File *file)
{
    IrBlock *closed = ir_block(program->unit), *done = ir_block(program->unit);
    records_if_open(&program->builder, &file->records, file->direction, closed);
    ir_jump(program->unit, done);
    ir_begin(program->unit, closed);
    records_open(&program->builder, &file->records, file->direction, file->opening);
    if (file->for_label && program->label)
        pass_own_label(program, file);
    ir_begin(program->unit, done);
}

static void close_file(Program *program, File *file)
{
    records_close(&program->builder, &file->records, file->closing);
}

static void for_files(Program *program, Exprs names, void (*act)(Program *program, File *file))
{
    EACH (name, names) {
        File *file = (File *)ct_find(program, (*name)->name, NAMES_FILE, 21);
        if (holds_records(file))
            act(program, file);
    }
    EACH (file, program->files)
        if (names.count == 0 && holds_records(*file))
            act(program, *file);
}

void ct_lower_open(Program *program, const Clause *clause)
{
    for_files(program, clause->targets, open_file);
}

void ct_lower_close(Program *program, const Clause *clause)
{
    for_files(program, clause->targets, close_file);
}

void ct_close_files(Program *program)
{
    for_files(program, (Exprs){0}, close_file);
}

/* One record on its way. */
typedef struct {
    Program *program;
    File *file;
    const Filing *filing;
    int least, most; /* words that it may have */
    IrBlock *wrong_length;
} Transfer;

static IrBlock *wrong_length(Transfer *transfer)
{
    if (!transfer->wrong_length)
        transfer->wrong_length =
            ct_fault(transfer->program, "a record of the file '%s' has the wrong length",
                     transfer->file->named.text);
    return transfer->wrong_length;
}

static IrExpression *checked_length(Transfer *transfer, Number length)
{
    Builder *builder = &transfer->program->builder;
    IrBlock *wrong = wrong_length(transfer);
    IrExpression *words = builder_keep(builder, number_to_integer(builder, length));
    builder_branch(builder, words, (Outcomes){wrong, wrong, NULL});
    builder_branch(builder,
                   builder_subtract(builder, words, ir_integer(builder->unit, transfer->most)),
                   (Outcomes){.greater = wrong});
    return words;
}

static IrExpression *found_length(Transfer *transfer)
{
    Builder *builder = &transfer->program->builder;
    return checked_length(
        transfer,
        number_load(builder, item_field(builder, &transfer->filing->length_source->item, NULL)));
}

static void place_length(Transfer *transfer, IrExpression *words)
{
    Builder *builder = &transfer->program->builder;
    if (transfer->filing->length_target)
        number_store(builder, (Number){words, .bound = CORE_SIZE},
                     item_field(builder, &transfer->filing->length_target->item, NULL),
                     (Storing){0});
}

/* In BCD it is six digits, and in binary a channel command (J 02.07.03). */
static DataField control_word(const Transfer *transfer)
{
    return (DataField){picture_decimal(CHARACTERS_PER_WORD, 0, OVERPUNCH_NEVER),
                       .object = transfer->filing->record->item.object};
}

static IrExpression *read_words(Transfer *transfer, IrExpression *first, IrExpression *room,
                                IrBlock *at_end)
{
    File *file = transfer->file;
    return records_read_words(&transfer->program->builder, &file->records,
                              transfer->filing->record->item.object, first, room, at_end,
                              file->on_error ? file->on_error->block : NULL);
}

static IrExpression *read_control_word(Transfer *transfer, IrBlock *at_end)
{
    Builder *builder = &transfer->program->builder;
    IrUnit *unit = builder->unit;
    read_words(transfer, ir_integer(unit, 0), ir_integer(unit, 1), at_end);
    if (!transfer->file->records.is_binary)
        return checked_length(transfer, number_load(builder, control_word(transfer)));
    IrExpression *decrement = ir_binary(unit, IR_AND, IR_BITS,
                                        ir_load(unit, IR_BITS, field_place(control_word(transfer))),
                                        ir_bits(unit, word_make(0, ADDRESS_MASK, 0, 0)));
    decrement = ir_reinterpret(unit, IR_INTEGER, ir_shift(unit, decrement, -DECREMENT_SHIFT));
    return checked_length(transfer, (Number){decrement, .bound = CORE_SIZE});
}

static void read_across_blocks(Transfer *transfer, IrExpression *words, IrBlock *at_end)
{
    Builder *builder = &transfer->program->builder;
    IrUnit *unit = builder->unit;
    IrPlace count = builder_temporary(builder, 1);
    IrExpression *got = ir_load(unit, IR_INTEGER, count),
                 *left = builder_subtract(builder, words, got);
    IrBlock *more = ir_block(unit), *ended = ir_block(unit), *done = ir_block(unit);
    ir_store(unit, count, ir_integer(unit, 0));
    ir_begin(unit, more);
    IrExpression *taken =
        read_words(transfer, builder_add(builder, got, ir_integer(unit, RECORD_WORD)), left, ended);
    ir_store(unit, count, builder_add(builder, got, taken));
    ir_branch(unit, left, done, done, more);
    ir_begin(unit, ended);
    ir_branch(unit, got, at_end, at_end, wrong_length(transfer));
    ir_begin(unit, done);
}

/* Gives the record's length. */
static IrExpression *read_record(Transfer *transfer, IrBlock *at_end)
{
    Builder *builder = &transfer->program->builder;
    IrUnit *unit = builder->unit;
    File *file = transfer->file;
    const Filing *filing = transfer->filing;
    IrExpression *first = ir_integer(unit, RECORD_WORD), *words = ir_integer(unit, transfer->most);
    IrExpression *least = ir_integer(unit, transfer->least);
    if (file->begins || filing->is_whole_block)
        records_end_block(builder, &file->records, FOR_INPUT);
    if (filing->is_whole_block) {
        words = read_words(transfer, first, words, at_end);
        records_end_block(builder, &file->records, FOR_INPUT);
        return words;
    }
    if (filing->length_source) {
        least = words = found_length(transfer);
    } else if (has_control_word(file, filing)) {
        least = words = read_control_word(transfer, at_end);
        at_end = wrong_length(transfer);
    }
    if (file->spans) {
        read_across_blocks(transfer, words, at_end);
        return words;
    }
    words = read_words(transfer, first, words, at_end);
    builder_branch(builder, builder_subtract(builder, words, least),
                   (Outcomes){.less = wrong_length(transfer)});
    return words;
}

/* A file that is not open is at its end (J 02.07.04). */
static void get(const Clause *clause, Transfer transfer)
{
    Program *program = transfer.program;
    File *file = transfer.file;
    IrBlock *done = ir_block(program->unit);
    IrBlock *at_end =
        clause->then.count > 0
            ? ir_block(program->unit)
            : ct_fault(program, "the file '%s' has ended or is not open, and there is no 'AT END'",
                       file->named.text);
    file->is_used = true;
    records_if_open(&program->builder, &file->records, FOR_INPUT, at_end);
    place_length(&transfer, read_record(&transfer, at_end));
    if (clause->then.count > 0) {
        ir_jump(program->unit, done);
        ir_begin(program->unit, at_end);
        ct_lower_clauses(program, clause->then);
        ir_begin(program->unit, done);
    }
}

typedef VECTOR(Transfer) Transfers;

/* One for each file that has the record and goes that way. There are none after an error. */
static Transfers transfers_of(Program *program, const Expr *name, Direction direction)
{
    Transfers transfers = {0};
    Data *record = ct_find_data(program, name->name, 16);
    bool is_elsewhere = false, is_in_doubt = false;
    EACH (file, program->files) {
        is_in_doubt |= (*file)->is_faulty;
        EACH (filing, (*file)->filings) {
            int words = greatest_length(filing);
            is_elsewhere |= filing->record == record;
            if (filing->record == record && (*file)->direction == direction && holds_records(*file))
                PUSH(program->arena, transfers, {program, *file, filing, words, .most = words});
        }
    }
    if (record && record->entry->type != TYPE_RECORD)
        ct_error(program, name->position, 16, "%s is not of the type RECORD",
                 record->item.named.text);
    else if (record && transfers.count == 0 && !is_in_doubt)
        ct_error(program, name->position,
                 !is_elsewhere            ? 9
                 : direction == FOR_INPUT ? 10
                                          : 19,
                 "%s is on no FILE card for %s", record->item.named.text,
                 direction == FOR_INPUT ? "INPUT" : "OUTPUT");
    return transfers;
}

void ct_lower_get(Program *program, const Clause *clause)
{
    Transfers transfers = transfers_of(program, clause->subject, FOR_INPUT);
    if (transfers.count > 1)
        ct_error(program, clause->subject->position, 11,
                 "this record is on more than one input file");
    if (transfers.count == 1)
        get(clause, *transfers.items);
    else
        ct_lower_clauses(program, clause->then);
}

/* The number of the message for two records that cannot be told apart unread, or 0. */
static int disagreement(const File *file, const Filing *a, const Filing *b)
{
    if (a->is_whole_block != b->is_whole_block)
        return 121;
    if (a->length_source != b->length_source)
        return 117;
    if (a->length_target != b->length_target)
        return 118;
    bool is_known = a->is_whole_block || a->length_source || has_control_word(file, a) ||
                    (file->begins && !file->spans) || greatest_length(a) == greatest_length(b);
    return is_known && has_control_word(file, a) == has_control_word(file, b) ? 0 : 12;
}

void ct_lower_get_from(Program *program, const Clause *clause)
{
    Position position = clause->subject->position;
    File *file = (File *)ct_find(program, clause->subject->name, NAMES_FILE, 21);
    if (file && (file->is_checkpoint || file->direction != FOR_INPUT))
        ct_error(program, position, 14, "%s is not an input file", file->named.text);
    if (!holds_records(file) || file->direction != FOR_INPUT) {
        ct_lower_clauses(program, clause->then);
        return;
    }
    Transfer transfer = {program, file, file->filings.items, .least = INT_MAX};
    EACH (filing, file->filings) {
        int number = disagreement(file, transfer.filing, filing);
        if (number)
            ct_error(program, position, number, "%s and %s %s",
                     transfer.filing->record->item.named.text, filing->record->item.named.text,
                     number == 12 ? "differ in length, and nothing tells which comes next"
                                  : "must have the same options on the FILE card");
        transfer.least = MINIMUM(transfer.least, greatest_length(filing));
        transfer.most = MAXIMUM(transfer.most, greatest_length(filing));
    }
    get(clause, transfer);
}

static IrExpression *present_length(Transfer *transfer)
{
    Builder *builder = &transfer->program->builder;
    IrUnit *unit = builder->unit;
    if (transfer->filing->length_source)
        return found_length(transfer);
    IrExpression *characters = item_field(builder, &transfer->filing->record->item, NULL).length;
    if (!characters)
        return ir_integer(unit, transfer->most);
    characters = builder_add(builder, characters, ir_integer(unit, CHARACTERS_PER_WORD - 1));
    IrExpression *words =
        ir_binary(unit, IR_DIVIDE, IR_INTEGER, characters, ir_integer(unit, CHARACTERS_PER_WORD));
    return builder_keep(builder,
                        ir_binary(unit, IR_MAXIMUM, IR_INTEGER, words, ir_integer(unit, 1)));
}

static void write_control_word(Transfer *transfer, IrExpression *words)
{
    Builder *builder = &transfer->program->builder;
    IrUnit *unit = builder->unit;
    if (!transfer->file->records.is_binary) {
        number_store(builder, (Number){words, .bound = CORE_SIZE}, control_word(transfer),
                     (Storing){0});
        return;
    }
    IrExpression *count = ir_shift(unit, ir_reinterpret(unit, IR_BITS, words), DECREMENT_SHIFT);
    ir_store(unit, field_place(control_word(transfer)),
             ir_binary(unit, IR_OR, IR_BITS, count,
                       ir_bits(unit, word_make(IOCT, 0, COMMAND_NO_STORE_TAG, 0))));
}

/* Nothing is done to a file that is not open (J 02.07.08). */
static void write_record(Transfer *transfer)
{
    Builder *builder = &transfer->program->builder;
    IrUnit *unit = builder->unit;
    File *file = transfer->file;
    IrBlock *done = ir_block(unit);
    IrPlace first = ir_place_after(ir_place(transfer->filing->record->item.object), RECORD_WORD);
    file->is_used = true;
    records_if_open(builder, &file->records, FOR_OUTPUT, done);
    IrExpression *words = present_length(transfer);
    place_length(transfer, words);
    if (has_control_word(file, transfer->filing)) {
        write_control_word(transfer, words);
        words = builder_add(builder, words, ir_integer(unit, 1));
        first = ir_place_after(first, -1);
    }
    if (file->begins && (words->op != IR_CONSTANT || transfer->most < SHORTEST_BLOCK))
        words = ir_binary(unit, IR_MAXIMUM, IR_INTEGER, words, ir_integer(unit, SHORTEST_BLOCK));
    if (file->begins && file->spans)
        records_end_block(builder, &file->records, FOR_OUTPUT);
    records_write_words(builder, &file->records, first, words);
    ir_begin(unit, done);
}

void ct_lower_file(Program *program, const Clause *clause)
{
    Transfers transfers = transfers_of(program, clause->subject, FOR_OUTPUT);
    const Expr *name = clause->targets.count > 0 ? *clause->targets.items : NULL;
    const File *only = name ? (File *)ct_find(program, name->name, NAMES_FILE, 21) : NULL;
    bool has_primary = false, is_filed = false;
    EACH (transfer, transfers)
        has_primary |= transfer->filing->is_primary;
    EACH (transfer, transfers) {
        if (name ? transfer->file == only : transfer->filing->is_primary == has_primary) {
            write_record(transfer);
            is_filed = true;
        }
    }
    if (only && !only->is_faulty && only->direction != FOR_OUTPUT)
        ct_error(program, name->position, 22, "%s is not an output file", only->named.text);
    else if (only && !only->is_faulty && transfers.count > 0 && !is_filed)
        ct_error(program, name->position, 195, "the FILE card of %s lacks this record",
                 only->named.text);
}

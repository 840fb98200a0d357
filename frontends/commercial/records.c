/* Files, by the tables and routines of support/files.map. */
#include "frontends/commercial/records.h"

#include <string.h>

enum { BLOCK, AREA, RECORD, ROOM, COUNTS, LEFT, NEXT, TAKEN, TABLE_SIZE };

/* IOCS takes a shorter block for noise. */
enum { SHORTEST_BLOCK = 3, NAME_LIMIT = 18, COUNT_DIGITS = 5 };

enum { READ_DONE, READ_END, READ_ERROR, READ_WRONG_LENGTH, READ_OUTCOMES };

/* Names that differ only beyond what IOCS keeps get a number. */
static const char *unique_name(Builder *builder, const char *name, const char *suffix)
{
    for (int n = 1;; n++) {
        const char *ending = n > 1 ? arena_printf(builder->arena, "%s%d", suffix, n) : suffix;
        const char *unique =
            arena_printf(builder->arena, "%.*s%s", NAME_LIMIT - (int)strlen(ending), name, ending);
        void **slot = table_name_slot(builder->arena, &builder->file_names, unique);
        if (!*slot)
            return *slot = (void *)unique;
    }
}

static IrObject *table_for(Builder *builder, const RecordFile *file, Direction direction)
{
    int record = file->area->size - 1;
    int block = file->block_words ? file->block_words : record + file->has_control_words;
    block = file->buffer_words ? file->buffer_words : block;
    bool is_twin = direction == FOR_INPUT && file->goes[FOR_OUTPUT];
    IrObject *control_block =
        ir_file(builder->unit,
                (IrFile){unique_name(builder, file->name, is_twin ? "-IN" : ""),
                         arena_printf(builder->arena, "%s%s", file->units, file->options),
                         file->label, direction == FOR_OUTPUT ? IR_OUTPUT_FILE : IR_INPUT_FILE,
                         file->is_binary, MAXIMUM(block, SHORTEST_BLOCK) + file->has_check_word});
    const IrDatum data[TABLE_SIZE] = {
        {BLOCK, .base = control_block},
        {AREA, RECORD_START / CHARACTERS_PER_WORD, .base = file->area},
        {RECORD, .word = record},
        {ROOM, .word = file->block_words},
        {COUNTS, .word = word_from_integer(!file->has_control_words ? 0
                                           : file->is_binary        ? -1
                                                                    : 1)},
        {.offset = LEFT},
        {.offset = NEXT},
        {.offset = TAKEN},
    };
    IrObject *table = ir_object(builder->unit, NULL, IR_LOCAL, TABLE_SIZE);
    for (int i = 0; i < TABLE_SIZE; i++)
        PUSH(builder->arena, table->data, data[i]);
    return table;
}

void records_declare(Builder *builder, RecordFile *file)
{
    file->state = builder_cell(builder);
    file->has_record = builder_cell(builder);
    for (Direction direction = FOR_INPUT; direction <= FOR_OUTPUT; direction++)
        if (file->goes[direction])
            file->tables[direction] = table_for(builder, file, direction);
    for (IrObject *area = file->area; area->size <= SHORTEST_BLOCK; area->size++)
        PUSH(builder->arena, area->data, {area->size, BLANK_WORD, .is_text = true});
}

void records_declare_checkpoints(Builder *builder, const char *unit)
{
    if (!table_find_name(&builder->file_names, "CHECKPOINTS"))
        ir_file(builder->unit, (IrFile){unique_name(builder, "CHECKPOINTS", ""), unit,
                                        .use = IR_CHECKPOINT_FILE, .is_binary = true});
}

static IrCall call_on(Builder *builder, const char *routine, const RecordFile *file,
                      Direction direction, IrExpression *operand)
{
    IrCall call = support_call(builder, routine, operand);
    support_pass(builder, &call, ir_place(file->tables[direction]));
    return call;
}

static void set(Builder *builder, IrPlace cell, int value)
{
    ir_store(builder->unit, cell, ir_integer(builder->unit, value));
}

static void fail_on(Builder *builder, const char *format, const RecordFile *file)
{
    const char *name = strstr(format, "NAME");
    builder_fail(builder, arena_printf(builder->arena, "%.*s'%s'%s", (int)(name - format), format,
                                       file->name, name + strlen("NAME")));
}

void records_if_open(Builder *builder, const RecordFile *file, Direction direction, IrBlock *other)
{
    builder_branch(builder, ir_load(builder->unit, IR_INTEGER, file->state),
                   direction == FOR_INPUT ? (Outcomes){NULL, other, other}
                                          : (Outcomes){other, other, NULL});
}

/* `is_right` is for minus, zero and plus. The file stands in the message where NAME does. */
static void require(Builder *builder, IrPlace cell, const bool is_right[3], const char *format,
                    const RecordFile *file)
{
    IrBlock *next = ir_block(builder->unit);
    builder_branch(builder, ir_load(builder->unit, IR_INTEGER, cell),
                   (Outcomes){is_right[0] ? next : NULL, is_right[1] ? next : NULL,
                              is_right[2] ? next : NULL});
    fail_on(builder, format, file);
    ir_begin(builder->unit, next);
}

void records_require_record(Builder *builder, RecordFile *file)
{
    require(builder, file->has_record, (bool[]){true, false, true},
            "the file NAME has no record to refer to", file);
}

void records_open(Builder *builder, RecordFile *file, Direction direction, ReelMotion motion)
{
    require(builder, file->state, (bool[]){false, true, false}, "the file NAME is already open",
            file);
    IrCall call = call_on(builder, "C.OPEN", file, direction, NULL);
    support_pass_word(builder, &call, motion == REEL_STAYS ? SIGN_BIT : 0);
    ir_call(builder->unit, call);
    set(builder, file->state, direction == FOR_INPUT ? -1 : 1);
    set(builder, file->has_record, direction == FOR_OUTPUT);
}

/* The routine is given by Direction. */
static void call_if_open(Builder *builder, RecordFile *file, const char *const routines[2],
                         const Word *option)
{
    for (Direction direction = FOR_INPUT; direction <= FOR_OUTPUT; direction++) {
        if (!file->goes[direction])
            continue;
        IrBlock *other = ir_block(builder->unit);
        records_if_open(builder, file, direction, other);
        IrCall call = call_on(builder, routines[direction], file, direction, NULL);
        if (option)
            support_pass_word(builder, &call, *option);
        ir_call(builder->unit, call);
        ir_begin(builder->unit, other);
    }
}

void records_close(Builder *builder, RecordFile *file, ReelMotion motion)
{
    static const unsigned prefixes[] = {[REEL_STAYS] = 4, [REEL_REWINDS] = 2, [REEL_UNLOADS] = 0};
    Word option = word_make(prefixes[motion], 0, 0, 0);
    call_if_open(builder, file, (const char *[]){"C.SHUT", "C.SHUT"}, &option);
    set(builder, file->state, 0);
    set(builder, file->has_record, 0);
}

void records_close_reel(Builder *builder, RecordFile *file)
{
    call_if_open(builder, file, (const char *[]){"C.SKIP", "C.SWAP"}, NULL);
}

IrExpression *records_reel(Builder *builder, RecordFile *file, Direction direction)
{
    return support_result(builder, call_on(builder, "C.REEL", file, direction, NULL), IR_INTEGER);
}

static void read_by_table(Builder *builder, RecordFile *file, IrBlock *at_end, IrBlock *on_error)
{
    IrUnit *unit = builder->unit;
    IrExit exit = {IR_SWITCH,
                   .value = support_result(
                       builder, call_on(builder, "C.READ", file, FOR_INPUT, NULL), IR_INTEGER)};
    IrBlock *targets[READ_OUTCOMES] = {ir_block(unit), at_end, on_error ? on_error : ir_block(unit),
                                       file->has_control_words ? ir_block(unit) : NULL};
    for (int i = 0; i < READ_OUTCOMES && targets[i]; i++)
        PUSH(builder->arena, exit.targets, targets[i]);
    ir_exit(unit, exit);
    if (!on_error) {
        ir_begin(unit, targets[READ_ERROR]);
        fail_on(builder, "a block of NAME has a wrong parity, check sum or sequence number", file);
    }
    if (targets[READ_WRONG_LENGTH]) {
        ir_begin(unit, targets[READ_WRONG_LENGTH]);
        fail_on(builder, "a record of NAME has a wrong length in its control word", file);
    }
    ir_begin(unit, targets[READ_DONE]);
}

void records_read(Builder *builder, RecordFile *file, IrBlock *at_end, IrBlock *on_error)
{
    require(builder, file->state, (bool[]){true, false, false},
            "the file NAME is not open for input", file);
    read_by_table(builder, file, at_end, on_error);
    set(builder, file->has_record, 1);
}

IrExpression *records_read_words(Builder *builder, RecordFile *file, IrObject *storage,
                                 IrExpression *first, IrExpression *room, IrBlock *at_end,
                                 IrBlock *on_error)
{
    IrUnit *unit = builder->unit;
    IrPlace table = ir_place(file->tables[FOR_INPUT]), address = builder_cell(builder);
    address.object->data.items->base = storage;
    storage->is_exposed = true;
    ir_store(unit, ir_place_after(table, AREA),
             builder_add(builder, ir_load(unit, IR_INTEGER, address), first));
    ir_store(unit, ir_place_after(table, RECORD), room);
    read_by_table(builder, file, at_end, on_error);
    return ir_load(unit, IR_INTEGER, ir_place_after(table, TAKEN));
}

void records_write_words(Builder *builder, RecordFile *file, IrPlace first, IrExpression *count)
{
    IrCall call = call_on(builder, "C.WRIT", file, FOR_OUTPUT, count);
    support_pass(builder, &call, first);
    ir_call(builder->unit, call);
}

/* The count is minus at the end of an input file, and must stay so. */
void records_end_block(Builder *builder, RecordFile *file, Direction direction)
{
    IrUnit *unit = builder->unit;
    IrPlace left = ir_place_after(ir_place(file->tables[direction]), LEFT);
    IrBlock *done = ir_block(unit);
    builder_branch(builder, ir_load(unit, IR_INTEGER, left), (Outcomes){done, done, NULL});
    set(builder, left, 0);
    ir_begin(unit, done);
}

/* In binary it is a channel command for the record's words. In BCD it counts characters, its own
 * among them, and its last one tells a card from a line to be printed. */
static void store_control_word(Builder *builder, const RecordFile *file, IrObject *storage,
                               IrExpression *words)
{
    IrUnit *unit = builder->unit;
    DataField control = {picture_decimal(COUNT_DIGITS, 0, OVERPUNCH_NEVER), .object = storage};
    if (file->is_binary) {
        IrExpression *count = ir_shift(unit, ir_reinterpret(unit, IR_BITS, words), DECREMENT_SHIFT);
        ir_store(unit, ir_place(storage),
                 ir_binary(unit, IR_OR, IR_BITS, count, ir_bits(unit, word_make(5, 0, 2, 044))));
        return;
    }
    IrExpression *characters = builder_times(
        builder, builder_add(builder, words, ir_integer(unit, 1)), CHARACTERS_PER_WORD);
    Number count = number_from_integer(characters, COUNT_DIGITS);
    count.may_be_negative = false;
    number_store(builder, count, control, (Storing){0});
    field_move(builder, field_string(builder->arena, strncmp(file->units, "OU", 2) ? "K" : "2"),
               field_part(control, COUNT_DIGITS, 1));
}

/* Blanks what is written beyond the record, and gives the words that the record has. */
static IrExpression *pad_to_words(Builder *builder, DataField record, int least)
{
    IrUnit *unit = builder->unit;
    IrExpression *length = builder_keep(builder, field_length(builder, record)), *words;
    DataField padding = field_part(record, 0, 0);
    if (record.length) {
        words = ir_binary(unit, IR_DIVIDE, IR_INTEGER,
                          builder_add(builder, length, ir_integer(unit, CHARACTERS_PER_WORD - 1)),
                          ir_integer(unit, CHARACTERS_PER_WORD));
        words = builder_keep(
            builder, ir_binary(unit, IR_MAXIMUM, IR_INTEGER, words, ir_integer(unit, least)));
        padding.shift = length;
        padding.length =
            builder_subtract(builder, builder_times(builder, words, CHARACTERS_PER_WORD), length);
    } else {
        int size = record.picture.size, count = MAXIMUM((int)words_for_characters(size), least);
        words = ir_integer(unit, count);
        padding = field_part(record, size, count * CHARACTERS_PER_WORD - size);
    }
    field_move(builder, field_repeated(builder->arena, BCD_BLANK), padding);
    return words;
}

void records_write(Builder *builder, RecordFile *file, DataField record)
{
    require(builder, file->state, (bool[]){false, false, true},
            "the file NAME is not open for output", file);
    bool is_counted = file->has_control_words;
    IrExpression *words =
        pad_to_words(builder, record, file->block_words ? 1 : SHORTEST_BLOCK - is_counted);
    if (is_counted)
        store_control_word(builder, file, record.object, words);
    records_write_words(builder, file, ir_place_after(ir_place(record.object), !is_counted),
                        builder_add(builder, words, ir_integer(builder->unit, is_counted)));
}

static void print_by(Builder *builder, const char *routine, DataField text)
{
    IrCall call = support_call(builder, routine, NULL);
    field_pass(builder, &call, text);
    ir_call(builder->unit, call);
}

void print_on_line(Builder *builder, DataField text)
{
    print_by(builder, "C.TYPE", text);
}

void print_off_line(Builder *builder, DataField text)
{
    print_by(builder, "C.PRNT", text);
}

IrExpression *console_keys(Builder *builder)
{
    return support_result(builder, support_call(builder, "C.KEYS", NULL), IR_BITS);
}

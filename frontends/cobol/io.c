/* OPEN, CLOSE, READ and WRITE, with their USE procedures; and ACCEPT, DISPLAY and STOP. */
#include "frontends/cobol/program.h"

#include <string.h>

enum { CARD_CHARACTERS = 80, IBM_ACCEPT_LIMIT = 72, NEW_PAGE = 1 << 20 };

void declare_use(Program *program, const Use *use, Procedure *section)
{
    if (!section) {
        complain_at(program, use->position,
                    "USE must come straight after the heading of a section");
        return;
    }
    EACH (name, use->files) {
        CobolFile *file = file_named(program, *name);
        if (file)
            PUSH(program->arena, file->declaratives, {use, section});
    }
    if (use->files.count == 0)
        EACH (file, program->files)
            PUSH(program->arena, (*file)->declaratives, {use, section});
}

typedef enum { BEFORE_IOCS = 1, AFTER_IOCS = 2, BOTH_TIMES = 3 } Timing;

static bool applies(const CobolFile *file, const Use *use, Direction direction, unsigned occasion)
{
    return (use->occasions & occasion) == occasion &&
           (use->files.count > 0 || use->direction == direction) &&
           (occasion == USE_ON_ERROR || file->io.label);
}

static bool has_use(const CobolFile *file, Direction direction, unsigned occasion)
{
    EACH (declarative, file->declaratives)
        if (applies(file, declarative->use, direction, occasion))
            return true;
    return false;
}

static void perform_uses(Program *program, const CobolFile *file, Direction direction,
                         unsigned occasion, Timing timings)
{
    for (Timing timing = BEFORE_IOCS; timing <= AFTER_IOCS; timing++)
        EACH (declarative, file->declaratives)
            if ((timing & timings) && declarative->use->is_after == (timing == AFTER_IOCS) &&
                applies(file, declarative->use, direction, occasion))
                perform_range(program, declarative->section, declarative->section);
}

/* IOCS changes reels by itself, so the procedures for that run when it is seen to have done so. */
static IrPlace watch_reel(Program *program, CobolFile *file, Direction direction)
{
    if (!has_use(file, direction, USE_REEL))
        return (IrPlace){0};
    IrPlace reel = builder_cell(program->builder);
    ir_store(program->unit, reel, records_reel(program->builder, &file->io, direction));
    return reel;
}

static void notice_reel(Program *program, CobolFile *file, Direction direction, IrPlace reel)
{
    Builder *builder = program->builder;
    if (!reel.object)
        return;
    IrBlock *same = ir_block(program->unit);
    builder_branch(builder,
                   builder_subtract(builder, records_reel(builder, &file->io, direction),
                                    ir_load(program->unit, IR_INTEGER, reel)),
                   (Outcomes){.equal = same});
    perform_uses(program, file, direction, USE_ENDING | USE_REEL, BOTH_TIMES);
    perform_uses(program, file, direction, USE_BEGINNING | USE_REEL, BOTH_TIMES);
    ir_begin(program->unit, same);
}

/* NULL, after an error, if it has no records. */
static CobolFile *usable_file(Program *program, Lexeme name)
{
    CobolFile *file = file_named(program, name);
    return file && file->io.state.object ? file : NULL;
}

static bool goes(Program *program, const CobolFile *file, Direction direction, Position position)
{
    if (!file->io.goes[direction])
        complain_at(program, position, "%s is nowhere opened for %s", file->named.text,
                    direction == FOR_INPUT ? "input" : "output");
    return file->io.goes[direction];
}

void compile_open(Program *program, const Sentence *statement)
{
    EACH (action, statement->files) {
        CobolFile *file = usable_file(program, action->file);
        if (action->motion == REEL_UNLOADS)
            complain_at(program, action->file.position, "LOCK is for CLOSE");
        if (!file)
            continue;
        perform_uses(program, file, action->direction, USE_BEGINNING | USE_FILE, BEFORE_IOCS);
        records_open(program->builder, &file->io, action->direction, action->motion);
        if (file->advances)
            ir_store(program->unit, file->lines_owed,
                     ir_integer(program->unit, !file->advances_after));
        perform_uses(program, file, action->direction, USE_BEGINNING | USE_FILE, AFTER_IOCS);
    }
}

static void close_reel(Program *program, CobolFile *file)
{
    Direction direction = file->io.goes[FOR_OUTPUT] ? FOR_OUTPUT : FOR_INPUT;
    perform_uses(program, file, direction, USE_ENDING | USE_REEL, BEFORE_IOCS);
    records_close_reel(program->builder, &file->io);
    perform_uses(program, file, direction, USE_ENDING | USE_REEL, AFTER_IOCS);
    perform_uses(program, file, direction, USE_BEGINNING | USE_REEL, BOTH_TIMES);
}

/* An input file's trailer label is met by READ, and not here. */
static void close_file(Program *program, CobolFile *file, ReelMotion motion)
{
    IrUnit *unit = program->unit;
    IrBlock *other = ir_block(unit), *done = ir_block(unit);
    if (file->io.goes[FOR_OUTPUT] && has_use(file, FOR_OUTPUT, USE_ENDING | USE_FILE)) {
        builder_branch(program->builder, ir_load(unit, IR_INTEGER, file->io.state),
                       (Outcomes){other, other, NULL});
        perform_uses(program, file, FOR_OUTPUT, USE_ENDING | USE_FILE, BEFORE_IOCS);
        records_close(program->builder, &file->io, motion);
        perform_uses(program, file, FOR_OUTPUT, USE_ENDING | USE_FILE, AFTER_IOCS);
        ir_jump(unit, done);
    }
    ir_begin(unit, other);
    records_close(program->builder, &file->io, motion);
    ir_begin(unit, done);
}

void compile_close(Program *program, const Sentence *statement)
{
    EACH (action, statement->files) {
        CobolFile *file = usable_file(program, action->file);
        if (file && action->is_reel)
            close_reel(program, file);
        else if (file)
            close_file(program, file, action->motion);
    }
    program->files_checked = 0;
}

/* The area as its longest record sees it. */
static Operand whole_record(Program *program, const CobolFile *file, const Expr *reference)
{
    const DataItem *longest = file->records.items[0];
    EACH (record, file->records)
        if ((*record)->picture.size > longest->picture.size)
            longest = *record;
    return (Operand){IS_GROUP, reference, (const Data *)longest,
                     item_field(program->builder, longest, NULL)};
}

void compile_read(Program *program, const Sentence *statement)
{
    IrUnit *unit = program->unit;
    CobolFile *file = usable_file(program, statement->word);
    IrBlock *attempt = ir_block(unit), *at_end = ir_block(unit), *next = ir_block(unit);
    if (!file || !goes(program, file, FOR_INPUT, statement->word.position)) {
        compile_branch(program, statement->then);
        return;
    }
    IrBlock *on_error = has_use(file, FOR_INPUT, USE_ON_ERROR) ? ir_block(unit) : NULL;
    IrPlace reel = watch_reel(program, file, FOR_INPUT);
    ir_begin(unit, attempt);
    records_read(program->builder, &file->io, at_end, on_error);
    notice_reel(program, file, FOR_INPUT, reel);
    uint64_t checked = program->files_checked = on_error ? 0 : program->files_checked;
    if (statement->value) {
        Operand record = whole_record(program, file, statement->value);
        Operand target = operand_of(program, statement->value);
        if (target.category != IS_FAULTY)
            field_move(program->builder, record.field, target.field);
    }
    ir_jump(unit, next);
    if (on_error) {
        ir_begin(unit, on_error);
        perform_uses(program, file, FOR_INPUT, USE_ON_ERROR, AFTER_IOCS);
        ir_jump(unit, attempt);
    }
    ir_begin(unit, at_end);
    program->files_checked = checked;
    perform_uses(program, file, FOR_INPUT, USE_ENDING | USE_FILE, BOTH_TIMES);
    compile_branch(program, statement->then);
    ir_begin(unit, next);
}

static IrExpression *lines_of(Program *program, const Expr *count)
{
    if (!count)
        return ir_integer(program->unit, 1);
    Names *names = &program->names;
    bool is_page = count->kind == EXPR_NAME && !names_match(names, count->name, NAMES_DATA, NULL) &&
                   (names_match(names, count->name, NAMES_MNEMONIC, NULL) ||
                    strcmp(count->name.items->text, "PAGE") == 0);
    return is_page ? ir_integer(program->unit, NEW_PAGE) : integer_operand(program, count);
}

/* Turns the lines that are owed into a carriage control, after blank lines if they are over two. */
static void choose_control(Program *program, CobolFile *file, DataField control)
{
    enum { OVERPRINT, SINGLE, DOUBLE, PAGE, CONTROLS };
    static const char *const characters[CONTROLS] = {"+", " ", "0", "1"};
    Builder *builder = program->builder;
    IrUnit *unit = program->unit;
    IrExpression *owed = ir_load(unit, IR_INTEGER, file->lines_owed);
    IrBlock *again = ir_block(unit), *chosen = ir_block(unit), *ways[CONTROLS];
    for (int i = 0; i < CONTROLS; i++)
        ways[i] = ir_block(unit);
    builder_branch(builder, owed, (Outcomes){ways[OVERPRINT], ways[OVERPRINT], NULL});
    builder_branch(builder, builder_subtract(builder, owed, ir_integer(unit, NEW_PAGE)),
                   (Outcomes){NULL, ways[PAGE], ways[PAGE]});
    ir_begin(unit, again);
    builder_branch(builder, builder_subtract(builder, owed, ir_integer(unit, 2)),
                   (Outcomes){ways[SINGLE], ways[DOUBLE], NULL});
    field_move(builder, field_string(program->arena, " "), control);
    records_write(builder, &file->io, control);
    ir_store(unit, file->lines_owed, builder_subtract(builder, owed, ir_integer(unit, 1)));
    ir_jump(unit, again);
    for (int i = 0; i < CONTROLS; i++) {
        ir_begin(unit, ways[i]);
        field_move(builder, field_string(program->arena, characters[i]), control);
        ir_jump(unit, chosen);
    }
    ir_begin(unit, chosen);
}

/* The code that prints a line is laid out once for each file, at its first WRITE, and performed. */
static void print_line(Program *program, CobolFile *file, DataField line)
{
    Builder *builder = program->builder;
    IrUnit *unit = program->unit;
    if (!file->spacing) {
        IrBlock *beyond = ir_block(unit);
        file->spacing = ir_block(unit);
        file->spaced = junction_new(builder);
        ir_jump(unit, beyond);
        ir_begin(unit, file->spacing);
        choose_control(program, file, field_part(line, 0, 1));
        junction_place(builder, file->spaced, beyond);
        ir_begin(unit, beyond);
    }
    builder_perform(builder, file->spacing, file->spaced);
}

/* A WRITE that does not say is like the file's others, by one line. */
static void write_advancing(Program *program, const Sentence *statement, CobolFile *file,
                            DataField record)
{
    Builder *builder = program->builder;
    IrUnit *unit = program->unit;
    bool is_after = statement->which ? statement->which > 0 : file->advances_after;
    IrExpression *lines = lines_of(program, statement->value);
    DataField line = {picture_text(1 + record.picture.size), file->line, .offset = RECORD_START};
    if (is_after)
        ir_store(unit, file->lines_owed,
                 builder_add(builder, ir_load(unit, IR_INTEGER, file->lines_owed), lines));
    print_line(program, file, line);
    field_move(builder, record, field_part(line, 1, record.picture.size));
    records_write(builder, &file->io, line);
    ir_store(unit, file->lines_owed, is_after ? ir_integer(unit, 0) : lines);
}

void compile_write(Program *program, const Sentence *statement)
{
    const Expr *name = statement->targets.items[0];
    Operand record = operand_of(program, name);
    Operand source = statement->sources.count ? operand_of(program, *statement->sources.items)
                                              : (Operand){.category = IS_FAULTY};
    if (record.category == IS_FAULTY)
        return;
    CobolFile *file = record.data->file;
    if (!file || record.data->entry->level != 1 || record.data->item.occurs) {
        complain_at(program, name->position, "%s is not a record of a file",
                    name->name.items->text);
        return;
    }
    if (!file->io.state.object || !goes(program, file, FOR_OUTPUT, name->position))
        return;
    if (source.category != IS_FAULTY) {
        /* The move may change the count that the record's length depends on. */
        field_move(program->builder, source.field,
                   field_part(record.field, 0, record.field.picture.size));
        record = operand_of(program, name);
    }
    IrPlace reel = watch_reel(program, file, FOR_OUTPUT);
    if (file->advances)
        write_advancing(program, statement, file, record.field);
    else
        records_write(program->builder, &file->io, record.field);
    notice_reel(program, file, FOR_OUTPUT, reel);
}

/* Whether a device, or the one that a mnemonic stands for, is among some, each within blanks. */
static bool is_device(Program *program, Lexeme name, const char *devices)
{
    Named *mnemonic;
    if (names_match(&program->names, unqualified(program, name), NAMES_MNEMONIC, &mnemonic))
        name.text = ((MnemonicName *)mnemonic)->device;
    return strstr(devices, arena_printf(program->arena, " %s ", name.text)) != NULL;
}

#define CONSOLES " CONSOLE TYPEWRITER "

static RecordFile *card_file(Program *program)
{
    if (!program->cards) {
        program->cards =
            NEW(program->arena, RecordFile, "ACCEPT", "IN1", ",READY,NOLIST",
                .area = item_storage(program->builder, NULL, RECORD_START + CARD_CHARACTERS),
                .goes[FOR_INPUT] = true);
        records_declare(program->builder, program->cards);
    }
    return program->cards;
}

void compile_accept(Program *program, const Sentence *statement)
{
    Builder *builder = program->builder;
    IrUnit *unit = program->unit;
    Operand target = operand_of(program, statement->targets.items[0]);
    const Picture *picture = &target.field.picture;
    Lexeme device = statement->word;
    if (device.text && !is_device(program, device, " SYSIN1 SYSIN CARD-READER" CONSOLES))
        complain_at(program, device.position, "ACCEPT can only be FROM SYSIN1");
    if (target.category == IS_FAULTY)
        return;
    if (picture->form == FORM_BINARY || picture_is_floating(picture))
        complain_at(program, target.expr->position, "ACCEPT takes characters, so not this item");
    if (picture->size > IBM_ACCEPT_LIMIT)
        extension_at(program, target.expr->position, "accepting more than 72 characters");

    RecordFile *cards = card_file(program);
    IrBlock *is_open = ir_block(unit), *at_end = ir_block(unit), *next = ir_block(unit);
    builder_branch(builder, ir_load(unit, IR_INTEGER, cards->state),
                   (Outcomes){is_open, NULL, is_open});
    records_open(builder, cards, FOR_INPUT, REEL_STAYS);
    ir_begin(unit, is_open);
    records_read(builder, cards, at_end, NULL);
    field_move(builder,
               (DataField){picture_text(CARD_CHARACTERS), cards->area, .offset = RECORD_START},
               target.field);
    ir_jump(unit, next);
    ir_begin(unit, at_end);
    builder_fail(builder, "there is no card left for this 'ACCEPT'");
    ir_begin(unit, next);
}

/* A number that has no characters of its own shows its sign only if it is negative. */
static DataField displayed(Program *program, const Expr *expr)
{
    Builder *builder = program->builder;
    Operand operand = operand_of(program, expr);
    if (operand.category == IS_FAULTY)
        return field_string(program->arena, " ");
    if (expr->kind == EXPR_NUMBER) {
        Number number = number_of(program, operand);
        Picture picture =
            picture_decimal(operand.field.picture.size, number.scale, OVERPUNCH_MINUS);
        return field_literal(number_encode(builder, number, &picture), picture.size);
    }
    operand.field.is_repeated = false;
    return number_as_text(builder, operand.field, OVERPUNCH_MINUS);
}

static DataField joined(Program *program, Exprs operands)
{
    DataField *fields = NEW_ARRAY(program->arena, DataField, operands.count);
    for (size_t i = 0; i < operands.count; i++)
        fields[i] = displayed(program, operands.items[i]);
    return field_join(program->builder, fields, operands.count);
}

void compile_display(Program *program, const Sentence *statement)
{
    Lexeme device = statement->word;
    DataField text = joined(program, statement->sources);
    if (!device.text || is_device(program, device, CONSOLES))
        print_on_line(program->builder, text);
    else if (is_device(program, device, " SYSOU1 SYSOUT SYSLST PRINTER "))
        print_off_line(program->builder, text);
    else
        complain_at(program, device.position, "DISPLAY can only be UPON SYSOU1, or the CONSOLE");
}

void compile_stop(Program *program, const Sentence *statement)
{
    if (statement->sources.count > 0) {
        print_on_line(program->builder, joined(program, statement->sources));
        ir_pause(program->unit, ir_integer(program->unit, 0));
    } else {
        print_on_line(program->builder, field_string(program->arena, "STOP RUN"));
        builder_stop(program->builder);
    }
}

/* Reading scientific decimal fields, whose data may stand anywhere in them (J 02.04.04). The
 * exponent starts at the first sign or blank after a digit, and a point overrides the pictorial's
 * scale. One closed routine puts the text into a fixed form, which number.h can load. */
#include "frontends/comtran/program.h"

enum { FRACTION_DIGITS = 16, EXPONENT_SIZE = 3, TEXT_SIZE = 24, DIGIT_COUNT = 10 };

struct ScientificReader {
    IrBlock *start;
    Junction *end;
    DataField text, fixed;
    IrPlace scale; /* of the pictorial */
};

static DataField new_field(Program *program, const char *pictorial)
{
    DataField field = {0};
    picture_parse(program->arena, pictorial, &field.picture);
    field.object = item_storage(&program->builder, NULL, field.picture.size);
    return field;
}

Number ct_load_scientific(Program *program, DataField field)
{
    Builder *builder = &program->builder;
    if (!program->scientific)
        program->scientific =
            NEW(program->arena, ScientificReader, ir_block(program->unit), junction_new(builder),
                new_field(program, arena_printf(program->arena, "X(%d)", TEXT_SIZE)),
                new_field(program, arena_printf(program->arena, "+9(%d)E+99", FRACTION_DIGITS)),
                builder_cell(builder));
    const ScientificReader *reader = program->scientific;
    field_move(builder, field, reader->text);
    ir_store(program->unit, reader->scale, ir_integer(program->unit, field.picture.scale));
    builder_perform(builder, reader->start, reader->end);
    return number_load(builder, reader->fixed);
}

/* The variables of the routine. */
typedef struct {
    Builder *builder;
    const ScientificReader *reader;
    IrPlace position, code, has_digit, has_point, exponent, exponent_sign;
} Reading;

static IrExpression *get(const Reading *reading, IrPlace cell)
{
    return ir_load(reading->builder->unit, IR_INTEGER, cell);
}

static void set(const Reading *reading, IrPlace cell, IrExpression *base, int step)
{
    IrUnit *unit = reading->builder->unit;
    ir_store(unit, cell, builder_add(reading->builder, base, ir_integer(unit, step)));
}

static void compare(const Reading *reading, IrPlace cell, int value, Outcomes to)
{
    Builder *builder = reading->builder;
    builder_branch(builder,
                   builder_subtract(builder, get(reading, cell), ir_integer(builder->unit, value)),
                   to);
}

/* It is the last character of the code's word. */
static DataField character_of(const Reading *reading)
{
    return (DataField){picture_text(1), reading->code.object, .offset = CHARACTERS_PER_WORD - 1};
}

/* Goes on if the next character is a digit. */
static void fetch(const Reading *reading, IrBlock *other, IrBlock *at_end)
{
    DataField next = field_part(reading->reader->text, 0, 1);
    next.shift = get(reading, reading->position);
    compare(reading, reading->position, TEXT_SIZE, (Outcomes){NULL, at_end, at_end});
    field_move(reading->builder, next, character_of(reading));
    set(reading, reading->position, next.shift, 1);
    compare(reading, reading->code, DIGIT_COUNT, (Outcomes){NULL, other, other});
}

static void read_fraction(const Reading *reading, IrBlock *exponent_mark, IrBlock *at_end)
{
    Builder *builder = reading->builder;
    IrUnit *unit = builder->unit;
    DataField fixed = reading->reader->fixed, rest = field_part(fixed, 2, FRACTION_DIGITS - 1);
    DataField copy = {rest.picture, .object = item_storage(builder, NULL, FRACTION_DIGITS)};
    IrPlace scale = reading->reader->scale;
    IrBlock *next = ir_block(unit), *other = ir_block(unit), *point = ir_block(unit);
    ir_begin(unit, next);
    fetch(reading, other, at_end);
    field_move(builder, rest, copy);
    field_move(builder, copy, field_part(fixed, 1, FRACTION_DIGITS - 1));
    field_move(builder, character_of(reading), field_part(fixed, FRACTION_DIGITS, 1));
    set(reading, reading->has_digit, NULL, 1);
    set(reading, scale, builder_add(builder, get(reading, scale), get(reading, reading->has_point)),
        0);
    ir_jump(unit, next);

    ir_begin(unit, other);
    compare(reading, reading->code, bcd_from_char('.'), (Outcomes){.equal = point});
    compare(reading, reading->has_digit, 1, (Outcomes){.equal = exponent_mark});
    compare(reading, reading->code, bcd_from_char('-'), (Outcomes){next, NULL, next});
    field_move(builder, character_of(reading), field_part(fixed, 0, 1));
    ir_jump(unit, next);

    ir_begin(unit, point);
    set(reading, reading->has_point, NULL, 1);
    set(reading, scale, NULL, 0);
    ir_jump(unit, next);
}

static void read_exponent(const Reading *reading, IrBlock *mark, IrBlock *at_end)
{
    IrUnit *unit = reading->builder->unit;
    IrBlock *next = ir_block(unit);
    ir_begin(unit, mark);
    compare(reading, reading->code, bcd_from_char('-'), (Outcomes){next, NULL, next});
    set(reading, reading->exponent_sign, NULL, -1);
    ir_begin(unit, next);
    fetch(reading, mark, at_end);
    IrExpression *tens =
        builder_times(reading->builder, get(reading, reading->exponent), DIGIT_COUNT);
    set(reading, reading->exponent,
        builder_add(reading->builder, tens, get(reading, reading->code)), 0);
    ir_jump(unit, next);
}

/* It runs in the middle of a statement, so it has temporaries of its own. */
void ct_finish_scientific(Program *program)
{
    Builder *builder = &program->builder;
    IrUnit *unit = program->unit;
    const ScientificReader *reader = program->scientific;
    if (!reader)
        return;
    builder->temporaries.count = 0;
    builder_start(builder, NULL);
    Reading reading = {builder,
                       reader,
                       builder_cell(builder),
                       builder_cell(builder),
                       builder_cell(builder),
                       builder_cell(builder),
                       builder_cell(builder),
                       builder_cell(builder)};
    IrBlock *mark = ir_block(unit), *at_end = ir_block(unit);
    ir_begin(unit, reader->start);
    field_move(builder, field_repeated(program->arena, 0), reader->fixed);
    field_move(builder, field_string(program->arena, "+"), field_part(reader->fixed, 0, 1));
    const IrPlace counts[] = {reading.position, reading.has_digit, reading.has_point,
                              reading.exponent};
    for (size_t i = 0; i < COUNT_OF(counts); i++)
        set(&reading, counts[i], NULL, 0);
    set(&reading, reading.exponent_sign, NULL, 1);
    read_fraction(&reading, mark, at_end);
    read_exponent(&reading, mark, at_end);

    ir_begin(unit, at_end);
    DataField exponent = field_part(reader->fixed, 1 + FRACTION_DIGITS, EXPONENT_SIZE);
    picture_parse(program->arena, "+99", &exponent.picture);
    IrExpression *power = ir_binary(unit, IR_COPY_SIGN, IR_INTEGER, get(&reading, reading.exponent),
                                    get(&reading, reading.exponent_sign));
    power = builder_subtract(builder, power, get(&reading, reader->scale));
    number_store(builder, number_from_integer(power, EXPONENT_SIZE), exponent, (Storing){0});
    junction_place(builder, reader->end, reader->start);
}

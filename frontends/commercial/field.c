/* Finding and moving characters. A short move whose positions are known is masks and shifts in
 * line; any other goes to a support routine, by descriptors. */
#include "frontends/commercial/field.h"

#include <string.h>

/* The most words of a target that are moved to in line, if they need no shifting and if they do. */
enum { ALIGNED_WORDS = 6, SHIFTED_WORDS = 1 };

#define EACH_POSITION ((Word)0010101010101)

DataField field_literal(const uint8_t *codes, int size)
{
    return (DataField){picture_text(size), .codes = codes};
}

DataField field_string(Arena *arena, const char *text)
{
    size_t size = strlen(text);
    uint8_t *codes = arena_allocate(arena, size + 1);
    for (size_t i = 0; i < size; i++)
        codes[i] = bcd_from_char_or_blank(text[i]);
    return field_literal(codes, (int)size);
}

DataField field_repeated(Arena *arena, unsigned code)
{
    return (DataField){picture_text(1), .codes = NEW(arena, uint8_t, code), .is_repeated = true};
}

DataField field_temporary(Builder *builder, Picture picture)
{
    int words = (int)words_for_characters(picture.size);
    return (DataField){picture, .object = builder_temporary(builder, words).object};
}

DataField field_part(DataField field, int first, int size)
{
    field.picture = picture_text(size);
    field.length = NULL;
    field.offset += first;
    return field;
}

IrExpression *field_length(Builder *builder, DataField field)
{
    return field.length ? field.length : ir_integer(builder->unit, field.picture.size);
}

unsigned field_code(DataField constant, int n)
{
    int size = constant.picture.size;
    if (constant.is_repeated)
        return constant.codes[n % size];
    return n < size ? constant.codes[constant.offset + n] : BCD_BLANK;
}

DataField field_spell_out(Arena *arena, DataField constant, int size)
{
    uint8_t *codes = arena_allocate(arena, size);
    for (int i = 0; i < size; i++)
        codes[i] = field_code(constant, i);
    return field_literal(codes, size);
}

IrExpression *field_padding(Builder *builder, unsigned code)
{
    return ir_bits(builder->unit, code * EACH_POSITION);
}

IrPlace field_place(DataField field)
{
    return (IrPlace){field.object, field.offset / CHARACTERS_PER_WORD, field.index};
}

static int position_of(DataField field)
{
    return field.offset % CHARACTERS_PER_WORD;
}

static DataField put_in_core(Builder *builder, DataField constant)
{
    size_t count = MAXIMUM(words_for_characters(constant.picture.size), 1);
    Word *words = NEW_ARRAY(builder->arena, Word, count);
    for (size_t i = 0; i < count * CHARACTERS_PER_WORD; i++)
        words[i / CHARACTERS_PER_WORD] |= (Word)field_code(constant, (int)i) << bcd_shift(i);
    return (DataField){constant.picture, .object = builder_constant(builder, words, count, true)};
}

static IrPlace fixed_descriptor(Builder *builder, DataField field)
{
    const size_t key[] = {field.object->id, field.offset, field.picture.size};
    void **slot = table_slot(builder->arena, &builder->descriptors, key, sizeof key);
    if (!*slot) {
        IrObject *object = *slot = ir_object(builder->unit, NULL, IR_LOCAL, 2);
        Word pointer = word_make(0, position_of(field), 0, field_place(field).offset);
        PUSH(builder->arena, object->data, {0, pointer, .base = field.object});
        PUSH(builder->arena, object->data, {1, .word = field.picture.size});
    }
    return ir_place(*slot);
}

static IrPlace computed_descriptor(Builder *builder, DataField field)
{
    IrUnit *unit = builder->unit;
    IrExpression *number = field.shift;
    EACH (term, field.index)
        number = builder_add(builder, number,
                             builder_times(builder,
                                           ir_load(unit, IR_INTEGER, ir_cell_place(term->variable)),
                                           term->scale * CHARACTERS_PER_WORD));
    number = builder_add(builder, number, ir_integer(unit, field.offset));
    IrCall call = support_call(builder, "C.AT", number);
    support_pass(builder, &call, ir_place(field.object));
    field.object->is_exposed = true;
    call.result = builder_temporary(builder, 2);
    ir_call(unit, call);
    ir_store(unit, ir_place_after(call.result, 1), field_length(builder, field));
    return call.result;
}

void field_pass(Builder *builder, IrCall *call, DataField field)
{
    if (!field.object)
        field = put_in_core(builder, field);
    bool is_fixed = field_has_fixed_position(field) && field.index.count == 0;
    support_pass(builder, call,
                 (is_fixed ? fixed_descriptor : computed_descriptor)(builder, field));
}

static Word mask_of(int position, int size)
{
    return (((Word)1 << 6 * size) - 1) << 6 * (CHARACTERS_PER_WORD - position - size);
}

static IrExpression *join_bits(IrUnit *unit, IrExpression *a, IrExpression *b)
{
    if (!a || (b && a->op == IR_CONSTANT && a->constant.high == 0))
        return b;
    if (!b || (b->op == IR_CONSTANT && b->constant.high == 0))
        return a;
    if (a->op == IR_CONSTANT && b->op == IR_CONSTANT)
        return ir_bits(unit, a->constant.high | b->constant.high);
    return a->op == IR_CONSTANT ? ir_binary(unit, IR_OR, IR_BITS, b, a)
                                : ir_binary(unit, IR_OR, IR_BITS, a, b);
}

/* `size` characters of a word, taken from one position to another. */
static IrExpression *cut_bits(IrUnit *unit, IrExpression *bits, int from, int size, int to)
{
    bool is_cut_by_shift = from == 0 && to + size == CHARACTERS_PER_WORD;
    if (!is_cut_by_shift)
        bits = ir_binary(unit, IR_AND, IR_BITS, bits, ir_bits(unit, mask_of(from, size)));
    return ir_shift(unit, bits, 6 * (from - to));
}

static IrExpression *constant_bits(IrUnit *unit, DataField constant, int first, int size, int at)
{
    Word bits = 0;
    for (int i = 0; i < size; i++)
        bits = bcd_replace(bits, at + i, field_code(constant, first + i));
    return ir_bits(unit, bits);
}

/* How many of its characters from number `done` on lie in one word. */
static int run_at(DataField field, int done)
{
    return MINIMUM(field.picture.size - done,
                   CHARACTERS_PER_WORD - (field.offset + done) % CHARACTERS_PER_WORD);
}

IrExpression *field_fetch(Builder *builder, DataField field, int at)
{
    IrUnit *unit = builder->unit;
    if (field.codes)
        return constant_bits(unit, field, 0, field.picture.size, at);
    IrExpression *bits = NULL;
    for (int done = 0, size; done < field.picture.size; done += size) {
        size = run_at(field, done);
        DataField part = field_part(field, done, size);
        IrExpression *word = ir_load(unit, IR_BITS, field_place(part));
        bits = join_bits(unit, bits, cut_bits(unit, word, position_of(part), size, at + done));
    }
    return bits;
}

/* The part lies in one word, and the bits are in their place and zero around it. */
static void merge(IrUnit *unit, DataField part, IrExpression *bits)
{
    Word others = WORD_MASK ^ mask_of(position_of(part), part.picture.size);
    IrPlace place = field_place(part);
    if (others) {
        IrExpression *old = ir_load(unit, IR_BITS, place);
        bits = join_bits(unit, bits, ir_binary(unit, IR_AND, IR_BITS, old, ir_bits(unit, others)));
    }
    ir_store(unit, place, bits);
}

void field_deposit(Builder *builder, DataField field, IrExpression *bits, int at)
{
    if (run_at(field, 0) < field.picture.size)
        bits = builder_keep(builder, bits);
    for (int done = 0, size; done < field.picture.size; done += size) {
        size = run_at(field, done);
        DataField part = field_part(field, done, size);
        merge(builder->unit, part,
              cut_bits(builder->unit, bits, at + done, size, position_of(part)));
    }
}

static void move_in_line(Builder *builder, DataField source, DataField target)
{
    IrUnit *unit = builder->unit;
    const DataField blanks = field_literal((const uint8_t *)"", 0);
    for (int done = 0, size; done < target.picture.size; done += size) {
        size = run_at(target, done);
        DataField part = field_part(target, done, size);
        int at = position_of(part), moved = MAXIMUM(MINIMUM(source.picture.size - done, size), 0);
        IrExpression *bits =
            source.codes
                ? constant_bits(unit, source, done, size, at)
                : join_bits(unit, field_fetch(builder, field_part(source, done, moved), at),
                            constant_bits(unit, blanks, 0, size - moved, at + moved));
        merge(unit, part, bits);
    }
}

static bool is_short_move(DataField source, DataField target)
{
    bool is_aligned = source.codes || position_of(source) == position_of(target);
    return field_has_fixed_position(source) && field_has_fixed_position(target) &&
           words_for_characters(position_of(target) + target.picture.size) <=
               (is_aligned ? ALIGNED_WORDS : SHIFTED_WORDS);
}

static void move_to_the_right(Builder *builder, DataField source, DataField target)
{
    int size = MINIMUM(source.picture.size, target.picture.size);
    int margin = target.picture.size - size;
    field_move(builder, field_part(source, source.picture.size - size, size),
               field_part(target, margin, size));
    field_move(builder, field_repeated(builder->arena, BCD_BLANK), field_part(target, 0, margin));
}

void field_move(Builder *builder, DataField source, DataField target)
{
    if (target.picture.is_right_justified && !source.is_repeated && !source.length) {
        move_to_the_right(builder, source, target);
        return;
    }
    if (is_short_move(source, target)) {
        move_in_line(builder, source, target);
        return;
    }
    IrCall call;
    if (source.is_repeated && source.picture.size == 1) {
        call = support_call(builder, "C.FILL", field_padding(builder, *source.codes));
    } else {
        call = support_call(builder, "C.MOVE", NULL);
        field_pass(builder, &call,
                   source.is_repeated ? field_spell_out(builder->arena, source, target.picture.size)
                                      : source);
    }
    field_pass(builder, &call, target);
    ir_call(builder->unit, call);
}

DataField field_join(Builder *builder, const DataField *fields, size_t count)
{
    if (count == 1)
        return *fields;
    int size = 0;
    for (size_t i = 0; i < count; i++)
        size = MINIMUM(size + fields[i].picture.size, 2 * SIZE_LIMIT);
    DataField whole = field_temporary(builder, picture_text(size)), next = whole;
    for (size_t i = 0; i < count; i++) {
        next.picture.size = fields[i].picture.size;
        next.length = fields[i].length;
        field_move(builder, fields[i], next);
        if (next.length)
            next.shift = builder_keep(builder, builder_add(builder, next.shift, next.length));
        else
            next.offset = MINIMUM(next.offset + next.picture.size, size);
    }
    if (next.shift)
        whole.length = builder_add(builder, next.shift, ir_integer(builder->unit, next.offset));
    return whole;
}

Argument argument_new(Builder *builder)
{
    return (Argument){ir_place(ir_object(builder->unit, NULL, IR_LOCAL, 2))};
}

void argument_take(Builder *builder, Argument argument, int number, int size)
{
    IrCall call = support_call(builder, "C.ARG", NULL);
    support_pass_word(builder, &call, number);
    call.result = argument.descriptor;
    ir_call(builder->unit, call);
    ir_store(builder->unit, ir_place_after(call.result, 1), ir_integer(builder->unit, size));
}

void argument_read(Builder *builder, Argument argument, DataField target)
{
    IrCall call = support_call(builder, "C.MOVE", NULL);
    support_pass(builder, &call, argument.descriptor);
    field_pass(builder, &call, target);
    ir_call(builder->unit, call);
}

void argument_write(Builder *builder, Argument argument, DataField source)
{
    IrCall call = support_call(builder, "C.MOVE", NULL);
    field_pass(builder, &call, source);
    support_pass(builder, &call, argument.descriptor);
    ir_call(builder->unit, call);
}

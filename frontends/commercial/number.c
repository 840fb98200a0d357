/* Loading and storing numbers, by the form of the field. */
#include "frontends/commercial/scaling.h"

#include <ctype.h>
#include <stdlib.h>

enum { WORD_DIGITS = 10, PLUS_ZONE = 020, MINUS_ZONE = 040, SIGNED_ZERO = 012 };

Decimal number_spelt(const char *text)
{
    enum { EXPONENT_LIMIT = 70 };
    Decimal decimal = {0};
    for (bool follows_point = false; *text && !isalpha((unsigned char)*text); text++) {
        follows_point |= *text == '.';
        if (isdigit((unsigned char)*text))
            decimal_append(&decimal, *text - '0', follows_point);
    }
    while (isalpha((unsigned char)*text))
        text++;
    long exponent = strtol(text, NULL, 10);
    decimal.exponent += (int)MAXIMUM(MINIMUM(exponent, EXPONENT_LIMIT), -EXPONENT_LIMIT);
    return decimal;
}

static bool is_short(DataField field)
{
    return field.picture.size <= CHARACTERS_PER_WORD && field_has_fixed_position(field);
}

static bool starts_word(DataField field)
{
    return field_has_fixed_position(field) && field.offset % CHARACTERS_PER_WORD == 0;
}

/* Of a picture that fills words. */
static IrType word_type(const Picture *picture)
{
    if (picture_is_floating(picture))
        return picture->form == FORM_DOUBLE ? IR_DOUBLE : IR_REAL;
    return picture->size > CHARACTERS_PER_WORD ? IR_LONG : IR_INTEGER;
}

static int spare_bits(const Picture *picture)
{
    return 6 * (CHARACTERS_PER_WORD - picture->size);
}

static IrExpression *load_by_call(Builder *builder, const char *routine, DataField field)
{
    IrCall call = support_call(builder, routine, NULL);
    field_pass(builder, &call, field);
    return ir_convert(builder->unit, field.picture.digits > WORD_DIGITS ? IR_LONG : IR_INTEGER,
                      support_result(builder, call, IR_LONG));
}

/* An item that follows a table of varying length need not be on a word's boundary. */
static IrExpression *load_words(Builder *builder, DataField field)
{
    if (!starts_word(field)) {
        DataField copy = field_temporary(builder, field.picture);
        field_move(builder, field, copy);
        field = copy;
    }
    return ir_load(builder->unit, word_type(&field.picture), field_place(field));
}

static void store_words(Builder *builder, IrExpression *value, DataField target)
{
    DataField home = starts_word(target) ? target : field_temporary(builder, target.picture);
    ir_store(builder->unit, field_place(home), value);
    if (!starts_word(target))
        field_move(builder, home, target);
}

static IrExpression *load_binary(Builder *builder, DataField field)
{
    IrUnit *unit = builder->unit;
    if (field.picture.fills_words)
        return load_words(builder, field);
    if (!is_short(field))
        return load_by_call(builder, "C.GETB", field);
    IrExpression *word = starts_word(field) ? ir_load(unit, IR_BITS, field_place(field))
                                            : field_fetch(builder, field, 0);
    return ir_shift(unit, ir_reinterpret(unit, IR_INTEGER, word), -spare_bits(&field.picture));
}

static void store_binary(Builder *builder, Number number, DataField target)
{
    IrUnit *unit = builder->unit;
    const Picture *picture = &target.picture;
    if (picture->fills_words) {
        store_words(builder, ir_convert(unit, word_type(picture), number.value), target);
    } else if (is_short(target)) {
        IrExpression *word =
            ir_shift(unit, ir_convert(unit, IR_INTEGER, number.value), spare_bits(picture));
        field_deposit(builder, target, ir_reinterpret(unit, IR_BITS, word), 0);
    } else {
        IrCall call = support_call(builder, "C.PUTB", as_long(builder, number));
        field_pass(builder, &call, target);
        ir_call(unit, call);
    }
}

static IrExpression *load_decimal(Builder *builder, DataField field)
{
    if (!is_short(field))
        return load_by_call(builder, "C.GET", field);
    IrExpression *digits = field_fetch(builder, field, CHARACTERS_PER_WORD - field.picture.size);
    return support_result(builder, support_call(builder, "C.SIX", digits), IR_INTEGER);
}

Number number_load(Builder *builder, DataField field)
{
    const Picture *picture = &field.picture;
    if (picture->form == FORM_SCIENTIFIC)
        return scientific_load(builder, field);
    if (picture_is_floating(picture))
        return (Number){load_words(builder, field), .may_be_negative = true};
    IrExpression *value = picture->form == FORM_BINARY    ? load_binary(builder, field)
                          : picture->form == FORM_DECIMAL ? load_decimal(builder, field)
                                                          : load_by_call(builder, "C.SCAN", field);
    Number number = number_from_integer(value, picture->digits);
    number.scale = picture->scale;
    bool is_unsigned = picture->form == FORM_DECIMAL && picture->overpunch == OVERPUNCH_NEVER;
    return is_unsigned ? number_magnitude(builder, number) : number;
}

static Number rounded(Builder *builder, Number number, int scale)
{
    IrUnit *unit = builder->unit;
    number = fixed_rescale(builder, number, scale + 1, (Overflow){0});
    Number half = number_constant(builder, 5, scale + 1, false);
    if (number.may_be_negative) {
        number = number_keep(builder, number);
        half.value = ir_binary(unit, IR_COPY_SIGN, IR_INTEGER, half.value,
                               ir_convert(unit, IR_INTEGER, number.value));
    }
    return fixed_rescale(builder, fixed_add(builder, number, half), scale, (Overflow){0});
}

static Number at_scale(Builder *builder, Number number, int scale, Storing how)
{
    Overflow overflow = {.exit = how.too_large};
    if (number_is_floating(number))
        return floating_to_fixed(builder, number, scale, overflow);
    if (how.rounds && number.scale > scale)
        return rounded(builder, number, scale);
    return fixed_rescale(builder, number, scale, overflow);
}

IrExpression *number_to_integer(Builder *builder, Number number)
{
    return ir_convert(builder->unit, IR_INTEGER, at_scale(builder, number, 0, (Storing){0}).value);
}

static Number checked(Builder *builder, Number number, int digits, IrBlock *too_large)
{
    number = number_keep(builder, number);
    Number limit = number_constant(builder, power_of_ten(digits), number.scale, true);
    builder_branch(builder, fixed_add(builder, number_magnitude(builder, number), limit).value,
                   (Outcomes){NULL, too_large, too_large});
    return number;
}

/* More digits than a word holds are cut by pushing the others over the limit, and coming back. */
static Number last_digits(Builder *builder, Number number, int digits)
{
    IrUnit *unit = builder->unit;
    int scale = number.scale;
    if (digits_in(number.bound) <= digits)
        return number;
    if (digits <= WORD_DIGITS) {
        number.value = ir_binary(unit, IR_REMAINDER, IR_INTEGER, number.value,
                                 ir_integer(unit, (int64_t)power_of_ten(digits)));
        return number;
    }
    number.bound = (long double)power_of_ten(DIGIT_LIMIT + 1);
    number = fixed_rescale(builder, number, scale + DIGIT_LIMIT - digits, (Overflow){0});
    return fixed_rescale(builder, number, scale, (Overflow){0});
}

static void encode_decimal(Wide digits, bool is_negative, const Picture *picture, uint8_t *codes)
{
    for (int i = picture->size; i-- > 0; digits /= 10)
        codes[i] = digits % 10;
    uint8_t *last = &codes[picture->size - 1];
    if (picture->overpunch == OVERPUNCH_ALWAYS ||
        (picture->overpunch == OVERPUNCH_MINUS && is_negative))
        *last = (*last ? *last : SIGNED_ZERO) | (is_negative ? MINUS_ZONE : PLUS_ZONE);
}

static void encode_bits(Wide bits, int size, uint8_t *codes)
{
    for (int i = size; i-- > 0; bits >>= 6)
        codes[i] = bits & 077;
}

static void encode_words(const IrExpression *constant, int size, uint8_t *codes)
{
    const Word words[] = {constant->constant.high, constant->constant.low};
    for (int i = 0; i < size; i++)
        codes[i] = bcd_get(words, i);
}

const uint8_t *number_encode(Builder *builder, Number constant, const Picture *picture)
{
    uint8_t *codes = arena_allocate(builder->arena, picture->size);
    if (picture_is_floating(picture)) {
        encode_words(to_floating(builder, constant, word_type(picture)), picture->size, codes);
        return codes;
    }
    if (number_is_floating(constant) ||
        (picture->form != FORM_DECIMAL && picture->form != FORM_BINARY))
        return NULL;
    Number scaled = fixed_rescale(builder, constant, picture->scale, (Overflow){0});
    Wide digits = magnitude_of(scaled) % power_of_ten(picture->digits);
    bool is_negative = constant.may_be_negative;
    if (picture->form == FORM_DECIMAL) {
        encode_decimal(digits, is_negative, picture, codes);
    } else if (picture->fills_words) {
        IrExpression *value = number_constant(builder, digits, 0, is_negative).value;
        encode_words(ir_convert(builder->unit, word_type(picture), value), picture->size, codes);
    } else {
        encode_bits(digits | (Wide)is_negative << (6 * picture->size - 1), picture->size, codes);
    }
    return codes;
}

bool number_fits(Builder *builder, Number constant, const Picture *picture)
{
    if (number_is_floating(constant))
        return true;
    Number scaled = fixed_rescale(builder, constant, picture->scale, (Overflow){0});
    return magnitude_of(scaled) < power_of_ten(picture->digits) &&
           magnitude_of(fixed_rescale(builder, scaled, constant.scale, (Overflow){0})) ==
               magnitude_of(constant);
}

void number_store(Builder *builder, Number number, DataField target, Storing how)
{
    const Picture *picture = &target.picture;
    bool is_plain = !how.rounds && !how.too_large && !how.may_overfill;
    const uint8_t *codes =
        is_plain && number_is_constant(number) ? number_encode(builder, number, picture) : NULL;
    if (codes) {
        field_move(builder, field_literal(codes, picture->size), target);
    } else if (picture_is_floating(picture)) {
        store_words(builder, to_floating(builder, number, word_type(picture)), target);
    } else if (picture->form == FORM_SCIENTIFIC) {
        scientific_store(builder, number, target);
    } else {
        number = at_scale(builder, number, picture->scale, how);
        if (how.too_large)
            number = checked(builder, number, picture->digits, how.too_large);
        if (picture->form != FORM_BINARY)
            edit_into(builder, as_long(builder, number), target);
        else if (how.too_large || how.may_overfill)
            store_binary(builder, number, target);
        else
            store_binary(builder, last_digits(builder, number, picture->digits), target);
    }
}

static DataField converted(Builder *builder, DataField field, Picture picture)
{
    DataField text = field_temporary(builder, picture);
    number_store(builder, number_load(builder, field), text, (Storing){0});
    return text;
}

/* In scientific form, with as many of its digits as there is room for. */
static DataField floating_as_text(Builder *builder, DataField field, int room)
{
    enum { SIGNS_AND_EXPONENT = 5 };
    int digits = MINIMUM(field.picture.form == FORM_DOUBLE ? 16 : 8, room - SIGNS_AND_EXPONENT);
    Picture picture;
    picture_parse(builder->arena, arena_printf(builder->arena, "+.9(%d)E+99", MAXIMUM(digits, 1)),
                  &picture);
    return converted(builder, field, picture);
}

DataField number_as_text(Builder *builder, DataField field, Overpunch overpunch)
{
    const Picture *picture = &field.picture;
    if (picture_is_floating(picture))
        return floating_as_text(builder, field, SIZE_LIMIT);
    if (picture->form != FORM_BINARY)
        return field;
    return converted(builder, field, picture_decimal(picture->digits, picture->scale, overpunch));
}

/* Whether a move by value would leave the same characters. */
static bool are_alike(const Picture *a, const Picture *b)
{
    return a->form == b->form && a->size == b->size && a->digits == b->digits &&
           a->scale == b->scale && a->fills_words == b->fills_words &&
           (a->form == FORM_BINARY || (a->form == FORM_DECIMAL && !a->overpunch && !b->overpunch));
}

void move_by_pictures(Builder *builder, DataField source, DataField target)
{
    if (!picture_is_numeric(&source.picture) || are_alike(&source.picture, &target.picture))
        field_move(builder, source, target);
    else if (picture_is_numeric(&target.picture))
        number_store(builder, number_load(builder, source), target, (Storing){0});
    else if (picture_is_floating(&source.picture))
        field_move(builder, floating_as_text(builder, source, target.picture.size), target);
    else
        field_move(builder, number_as_text(builder, source, OVERPUNCH_NEVER), target);
}

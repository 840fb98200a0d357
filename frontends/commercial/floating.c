/* Between floating point and decimal: fixed-point numbers, and scientific fields. */
#include "frontends/commercial/scaling.h"

#include <math.h>
#include <string.h>

enum { EXPONENT_SIZE = 3, FRACTION_BITS = 27 };

Number number_floating_constant(Builder *builder, Decimal magnitude, bool is_negative,
                                bool is_double)
{
    Converted real = decimal_to_float(magnitude, is_double ? DOUBLE_PRECISION : SINGLE_PRECISION);
    if (real.range == TOO_GREAT)
        return (Number){0};
    Number number = {.value =
                         ir_constant(builder->unit, is_double ? IR_DOUBLE : IR_REAL, real.value)};
    return is_negative ? number_negate(builder, number) : number;
}

/* Beyond the machine's range, which no item of 20 digits is, it is the greatest number. */
static IrExpression *floating(Builder *builder, Wide digits, int exponent, IrType type)
{
    Decimal decimal = {digits, digits_in((long double)digits), exponent};
    Precision precision = type == IR_DOUBLE ? DOUBLE_PRECISION : SINGLE_PRECISION;
    return ir_constant(builder->unit, type, decimal_to_float(decimal, precision).value);
}

static IrExpression *long_to_double(Builder *builder, IrExpression *value)
{
    IrUnit *unit = builder->unit;
    IrPlace place = builder_keep(builder, value)->place;
    IrExpression *high = ir_convert(unit, IR_DOUBLE, ir_load(unit, IR_INTEGER, place));
    IrExpression *low = ir_load(unit, IR_INTEGER, ir_place_after(place, 1));
    high = ir_binary(unit, IR_MULTIPLY, IR_DOUBLE, high, floating(builder, SIGN_BIT, 0, IR_DOUBLE));
    return ir_binary(unit, IR_ADD, IR_DOUBLE, high, ir_convert(unit, IR_DOUBLE, low));
}

IrExpression *to_floating(Builder *builder, Number number, IrType type)
{
    IrUnit *unit = builder->unit;
    IrExpression *value = number.value;
    if (number_is_floating(number))
        return ir_convert(unit, type, value);
    if (number_is_constant(number)) {
        value = floating(builder, magnitude_of(number), -number.scale, type);
        return number.may_be_negative ? ir_unary(unit, IR_NEGATE, type, value) : value;
    }
    value = ir_convert(unit, type, value->type == IR_LONG ? long_to_double(builder, value) : value);
    if (number.scale == 0)
        return value;
    return ir_binary(unit, number.scale > 0 ? IR_DIVIDE : IR_MULTIPLY, type, value,
                     floating(builder, 1, number.scale > 0 ? number.scale : -number.scale, type));
}

/* The value times 10 to the power that a word holds, rounded. */
static Number times_tens(Builder *builder, Number number, IrPlace power, Overflow overflow)
{
    IrCall call = number_is_floating(number)
                      ? support_call(builder, "C.FIX", to_floating(builder, number, IR_DOUBLE))
                      : support_call(builder, "C.SCAL", as_long(builder, number));
    support_pass(builder, &call, power);
    return wide_result(builder, call, (Number){.bound = INFINITY, .may_be_negative = true},
                       overflow);
}

Number floating_to_fixed(Builder *builder, Number number, int scale, Overflow overflow)
{
    WordPair power = {.high = word_from_integer(scale)};
    Number fixed = times_tens(
        builder, number, ir_place(ir_constant_object(builder->unit, IR_INTEGER, power)), overflow);
    fixed.scale = scale;
    return fixed;
}

/* A scientific field is two edited ones. */
static DataField scientific_part(Builder *builder, DataField field, bool is_exponent)
{
    const char *symbols = field.picture.symbols, *exponent = strchr(symbols, 'E');
    int mantissa_size = field.picture.size - EXPONENT_SIZE;
    DataField part = field_part(field, is_exponent ? mantissa_size : 0, 0);
    picture_parse(builder->arena,
                  is_exponent ? exponent + 1
                              : arena_string(builder->arena, symbols, exponent - symbols),
                  &part.picture);
    return part;
}

static void add_to(Builder *builder, IrPlace cell, int step)
{
    IrUnit *unit = builder->unit;
    ir_store(unit, cell,
             builder_add(builder, ir_load(unit, IR_INTEGER, cell), ir_integer(unit, step)));
}

/* The mantissa is multiplied or divided by 10 until the exponent is used up. */
Number scientific_load(Builder *builder, DataField field)
{
    IrUnit *unit = builder->unit;
    Number mantissa = number_load(builder, scientific_part(builder, field, false));
    Number exponent = number_load(builder, scientific_part(builder, field, true));
    IrPlace power = builder_temporary(builder, 1), result = builder_temporary(builder, 2);
    ir_store(unit, power, builder_add(builder, exponent.value, ir_integer(unit, -mantissa.scale)));
    mantissa.scale = 0;
    ir_store(unit, result, to_floating(builder, mantissa, IR_DOUBLE));

    IrExpression *value = ir_load(unit, IR_DOUBLE, result),
                 *ten = floating(builder, 10, 0, IR_DOUBLE);
    IrBlock *test = ir_block(unit), *done = ir_block(unit);
    IrBlock *steps[] = {ir_block(unit), ir_block(unit)};
    ir_begin(unit, test);
    ir_branch(unit, ir_load(unit, IR_INTEGER, power), steps[0], done, steps[1]);
    for (int is_up = 0; is_up < 2; is_up++) {
        ir_begin(unit, steps[is_up]);
        ir_store(unit, result,
                 ir_binary(unit, is_up ? IR_MULTIPLY : IR_DIVIDE, IR_DOUBLE, value, ten));
        add_to(builder, power, is_up ? -1 : 1);
        ir_jump(unit, test);
    }
    ir_begin(unit, done);
    return (Number){value, .may_be_negative = true};
}

/* A power of ten that gives a value at least `digits` digits. A bit is 0.301 of a digit. */
static IrExpression *first_power(Builder *builder, Number number, int digits)
{
    IrUnit *unit = builder->unit;
    if (!number_is_floating(number))
        return ir_integer(unit, digits - 1);
    IrExpression *word = ir_reinterpret(unit, IR_INTEGER, number.value);
    IrExpression *characteristic =
        ir_shift(unit, ir_unary(unit, IR_ABSOLUTE, IR_INTEGER, word), -FRACTION_BITS);
    IrExpression *tens =
        ir_binary(unit, IR_DIVIDE, IR_INTEGER, builder_times(builder, characteristic, 301),
                  ir_integer(unit, 1000));
    return builder_subtract(builder, ir_integer(unit, digits + 38), tens);
}

/* The power comes down until the rounded mantissa fits. */
void scientific_store(Builder *builder, Number number, DataField target)
{
    IrUnit *unit = builder->unit;
    const Picture *picture = &target.picture;
    number = number_keep(builder, number);
    IrPlace power = builder_temporary(builder, 1);
    IrBlock *again = ir_block(unit), *attempt = ir_block(unit), *done = ir_block(unit);
    IrExpression *zero_power = ir_integer(unit, picture->scale - number.scale);
    ir_store(unit, power, zero_power);
    builder_branch(builder, number.value, (Outcomes){.equal = attempt});
    ir_store(unit, power, first_power(builder, number, picture->digits));

    ir_begin(unit, attempt);
    Number mantissa = times_tens(builder, number, power, (Overflow){.exit = again});
    mantissa.scale = picture->scale;
    number_store(builder, mantissa, scientific_part(builder, target, false),
                 (Storing){.too_large = again});
    ir_jump(unit, done);
    ir_begin(unit, again);
    add_to(builder, power, -1);
    ir_jump(unit, attempt);

    ir_begin(unit, done);
    IrExpression *exponent =
        builder_subtract(builder, zero_power, ir_load(unit, IR_INTEGER, power));
    exponent = ir_unary(unit, IR_PLUS_ZERO, IR_INTEGER, exponent);
    number_store(builder, number_from_integer(exponent, 2), scientific_part(builder, target, true),
                 (Storing){0});
}

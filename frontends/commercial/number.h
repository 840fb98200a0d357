/* Numbers, between the fields that hold them. A fixed-point number is a binary integer of one or
 * two words, whose scale and greatest magnitude are known as the program is compiled. */
#pragma once

#include "common/decimal.h"
#include "frontends/commercial/field.h"

typedef struct {
    IrExpression *value; /* an integer or a long; or a real or a double, with no scale or bound */
    int scale;           /* the number is the value over 10 to this power */
    long double bound;   /* of the value's magnitude */
    bool may_be_negative;
} Number;

static inline bool number_is_floating(Number number)
{
    return number.value->type == IR_REAL || number.value->type == IR_DOUBLE;
}

static inline bool number_is_constant(Number number)
{
    return number.value->op == IR_CONSTANT;
}

/* The magnitude that a literal spells: digits, perhaps a point, and perhaps letters and an
 * exponent. */
Decimal number_spelt(const char *text);
/* At most DIGIT_LIMIT digits. */
Number number_constant(Builder *builder, Wide digits, int scale, bool is_negative);
/* Its value is NULL if it is beyond the machine's range. */
Number number_floating_constant(Builder *builder, Decimal magnitude, bool is_negative,
                                bool is_double);
Number number_from_integer(IrExpression *value, int digits);
/* The whole part, as an IR_INTEGER. */
IrExpression *number_to_integer(Builder *builder, Number number);
/* The number as it is now, though the fields that it came from may change. */
Number number_keep(Builder *builder, Number number);

/* From a field of any numeric form. The field may be read only when the number is used. */
Number number_load(Builder *builder, DataField field);

/* Low digits are dropped, unless it rounds or the number is floating. High digits are lost. */
typedef struct {
    bool rounds;        /* a half goes away from zero */
    bool may_overfill;  /* a binary field keeps what fits its bits, not just its digits */
    IrBlock *too_large; /* if set, goes here in place of losing high digits, and stores nothing */
} Storing;

void number_store(Builder *builder, Number number, DataField target, Storing how);
/* The characters that storing a constant would leave. NULL if only the running program can tell. */
const uint8_t *number_encode(Builder *builder, Number constant, const Picture *picture);

/* Whether a fixed-point picture holds all the digits of a constant. */
bool number_fits(Builder *builder, Number constant, const Picture *picture);

/* The characters that stand for a numeric field in text: a binary one's decimal digits, with its
 * sign as `overpunch` says, and a floating one in scientific form. Any other is itself. */
DataField number_as_text(Builder *builder, DataField field, Overpunch overpunch);
/* Moves by value if both pictures are numeric, and otherwise as text. */
void move_by_pictures(Builder *builder, DataField source, DataField target);

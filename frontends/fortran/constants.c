/* The values of names and constants, from their text. */
#include "frontends/fortran/syntax.h"

#include "common/decimal.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* A constant with more digits than this, and no exponent letter, is double precision. */
enum { SINGLE_DIGIT_LIMIT = 9, EXPONENT_LIMIT = 9999 };

Expr *new_expr(Syntax *syntax, ExprKind kind, Position position)
{
    return NEW(syntax->arena, Expr, .kind = kind, .position = position);
}

static Expr *new_constant(Syntax *syntax, IrType type, WordPair value, Position position)
{
    return NEW(syntax->arena, Expr, EXPR_CONSTANT, position, type, .value = value);
}

Expr *name_token(Syntax *syntax, const char *text, Position position)
{
    Expr *name = new_expr(syntax, EXPR_NAME, position);
    name->text = arena_string(syntax->arena, text, strlen(text));
    bool may_be_octal = *text == 'O' && !text[1 + strspn(text + 1, "01234567")];
    if (strlen(text) >= NAME_SIZE && !may_be_octal)
        use_extension(syntax->compilation, position, "a name of more than six characters");
    else if (strchr(text, '_'))
        use_extension(syntax->compilation, position, "a name with _ in it");
    return name;
}

static void report_range(Syntax *syntax, Position position, const char *problem, const char *value)
{
    if (syntax->compilation->dialect == DIALECT_IBM)
        use_extension(syntax->compilation, position, "a constant out of range");
    else
        report_warning(syntax->compilation->diagnostics, position,
                       "this constant is too %s for the 7090, and is taken for %s", problem, value);
}

/* The text is kept, since on a B card it may turn out to be octal. */
Expr *integer_token(Syntax *syntax, const char *text, Position position)
{
    Word value = strtoull(text, NULL, 10);
    if (value > MAGNITUDE_MASK && syntax->mark != 'B')
        report_range(syntax, position, "great", "34359738367");
    Expr *integer = new_constant(syntax, IR_INTEGER,
                                 (WordPair){.high = MINIMUM(value, MAGNITUDE_MASK)}, position);
    integer->text = arena_string(syntax->arena, text, strlen(text));
    return integer;
}

Expr *real_token(Syntax *syntax, const char *text, Position position)
{
    Decimal number = {0};
    bool has_point = false;
    for (; isdigit(*text) || *text == '.'; text++) {
        if (*text == '.')
            has_point = true;
        else
            decimal_append(&number, *text - '0', has_point);
    }
    if (!has_point)
        use_extension(syntax->compilation, position, "an exponent without a decimal point");
    long exponent = *text ? strtol(text + 1, NULL, 10) : 0;
    number.exponent += (int)MAXIMUM(MINIMUM(exponent, EXPONENT_LIMIT), -EXPONENT_LIMIT);

    bool is_double =
        *text == 'D' || syntax->mark == 'D' || (!*text && number.digit_count > SINGLE_DIGIT_LIMIT);
    Converted real = decimal_to_float(number, is_double ? DOUBLE_PRECISION : SINGLE_PRECISION);
    if (real.range == TOO_GREAT)
        report_range(syntax, position, "great", "1.7E38");
    else if (real.range == TOO_SMALL)
        report_range(syntax, position, "small", "zero");
    return new_constant(syntax, is_double ? IR_DOUBLE : IR_REAL, real.value, position);
}

Expr *logical_token(Syntax *syntax, bool value, Position position)
{
    return new_constant(syntax, IR_LOGICAL, (WordPair){.high = value}, position);
}

/* The sizes are in the bytes of System/360. Nothing is smaller than a word here. */
bool apply_size(Syntax *syntax, IrType *type, const Expr *size)
{
    static const struct {
        IrType written;
        Word size;
        IrType meant;
    } sizes[] = {
        {IR_INTEGER, 1, IR_INTEGER}, {IR_INTEGER, 2, IR_INTEGER}, {IR_INTEGER, 4, IR_INTEGER},
        {IR_LOGICAL, 1, IR_LOGICAL}, {IR_LOGICAL, 2, IR_LOGICAL}, {IR_LOGICAL, 4, IR_LOGICAL},
        {IR_REAL, 4, IR_REAL},       {IR_REAL, 8, IR_DOUBLE},     {IR_DOUBLE, 4, IR_REAL},
        {IR_DOUBLE, 8, IR_DOUBLE},   {IR_COMPLEX, 8, IR_COMPLEX},
    };
    if (!size)
        return true;
    use_extension(syntax->compilation, size->position, "a size in bytes");
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        if (sizes[i].written == *type && sizes[i].size == size->value.high) {
            *type = sizes[i].meant;
            syntax->has_sizes = true;
            return true;
        }
    }
    report_error(syntax->compilation->diagnostics, size->position,
                 "the 7090 has no such type of %s bytes", size->text);
    return false;
}

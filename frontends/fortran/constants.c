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
    return name;
}

Expr *integer_token(Syntax *syntax, const char *text, Position position)
{
    Word value = strtoull(text, NULL, 10);
    if (value <= MAGNITUDE_MASK)
        return new_constant(syntax, IR_INTEGER, (WordPair){.high = value}, position);
    report_error(syntax->compilation->diagnostics, position,
                 "this integer is too great; the greatest is 34359738367");
    return NULL;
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

    bool is_double = *text == 'D' || (!*text && number.digit_count > SINGLE_DIGIT_LIMIT);
    Converted real = decimal_to_float(number, is_double ? DOUBLE_PRECISION : SINGLE_PRECISION);
    if (real.range == IN_RANGE)
        return new_constant(syntax, is_double ? IR_DOUBLE : IR_REAL, real.value, position);
    report_error(syntax->compilation->diagnostics, position,
                 "this constant is out of range; the 7090 has 1.5E-39 to 1.7E38");
    return NULL;
}

Expr *logical_token(Syntax *syntax, bool value, Position position)
{
    return new_constant(syntax, IR_LOGICAL, (WordPair){.high = value}, position);
}

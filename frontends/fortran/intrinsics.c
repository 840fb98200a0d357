/* The functions that are compiled in line. */
#include "frontends/fortran/scope.h"

#include <string.h>

enum { TWO_OR_MORE = -1 };

/* The operator is applied to the arguments, and its result converted. IR_CONVERT adds nothing to
 * that, and IR_POSITIVE_PART is applied to their difference. */
struct Intrinsic {
    const char *name;
    IrOperator op;
    int arity;
    IrType argument_type, result_type;
};

/* clang-format off */
static const Intrinsic intrinsics[] = {
    {"ABS",   IR_ABSOLUTE,       1,           IR_REAL,    IR_REAL},
    {"IABS",  IR_ABSOLUTE,       1,           IR_INTEGER, IR_INTEGER},
    {"DABS",  IR_ABSOLUTE,       1,           IR_DOUBLE,  IR_DOUBLE},
    {"AINT",  IR_WHOLE_PART,     1,           IR_REAL,    IR_REAL},
    {"INT",   IR_CONVERT,        1,           IR_REAL,    IR_INTEGER},
    {"IFIX",  IR_CONVERT,        1,           IR_REAL,    IR_INTEGER},
    {"IDINT", IR_CONVERT,        1,           IR_DOUBLE,  IR_INTEGER},
    {"FLOAT", IR_CONVERT,        1,           IR_INTEGER, IR_REAL},
    {"SNGL",  IR_CONVERT,        1,           IR_DOUBLE,  IR_REAL},
    {"DBLE",  IR_CONVERT,        1,           IR_REAL,    IR_DOUBLE},
    {"REAL",  IR_CONVERT,        1,           IR_COMPLEX, IR_REAL},
    {"AIMAG", IR_IMAGINARY_PART, 1,           IR_COMPLEX, IR_REAL},
    {"CMPLX", IR_MAKE_COMPLEX,   2,           IR_REAL,    IR_COMPLEX},
    {"CONJG", IR_CONJUGATE,      1,           IR_COMPLEX, IR_COMPLEX},
    {"AMOD",  IR_REMAINDER,      2,           IR_REAL,    IR_REAL},
    {"MOD",   IR_REMAINDER,      2,           IR_INTEGER, IR_INTEGER},
    {"AMAX0", IR_MAXIMUM,        TWO_OR_MORE, IR_INTEGER, IR_REAL},
    {"AMAX1", IR_MAXIMUM,        TWO_OR_MORE, IR_REAL,    IR_REAL},
    {"MAX0",  IR_MAXIMUM,        TWO_OR_MORE, IR_INTEGER, IR_INTEGER},
    {"MAX1",  IR_MAXIMUM,        TWO_OR_MORE, IR_REAL,    IR_INTEGER},
    {"DMAX1", IR_MAXIMUM,        TWO_OR_MORE, IR_DOUBLE,  IR_DOUBLE},
    {"AMIN0", IR_MINIMUM,        TWO_OR_MORE, IR_INTEGER, IR_REAL},
    {"AMIN1", IR_MINIMUM,        TWO_OR_MORE, IR_REAL,    IR_REAL},
    {"MIN0",  IR_MINIMUM,        TWO_OR_MORE, IR_INTEGER, IR_INTEGER},
    {"MIN1",  IR_MINIMUM,        TWO_OR_MORE, IR_REAL,    IR_INTEGER},
    {"DMIN1", IR_MINIMUM,        TWO_OR_MORE, IR_DOUBLE,  IR_DOUBLE},
    {"SIGN",  IR_COPY_SIGN,      2,           IR_REAL,    IR_REAL},
    {"ISIGN", IR_COPY_SIGN,      2,           IR_INTEGER, IR_INTEGER},
    {"DSIGN", IR_COPY_SIGN,      2,           IR_DOUBLE,  IR_DOUBLE},
    {"DIM",   IR_POSITIVE_PART,  2,           IR_REAL,    IR_REAL},
    {"IDIM",  IR_POSITIVE_PART,  2,           IR_INTEGER, IR_INTEGER},
    {"AND",   IR_AND,            2,           IR_REAL,    IR_REAL},
    {"OR",    IR_OR,             2,           IR_REAL,    IR_REAL},
    {"COMPL", IR_COMPLEMENT,     1,           IR_REAL,    IR_REAL},
    {"BOOL",  IR_UNSIGNED,       1,           IR_REAL,    IR_REAL},
};

/* With one argument, IR_COPY_SIGN stands for rounding. */
static const Intrinsic later_intrinsics[] = {
    {"DFLOAT", IR_CONVERT,       1,           IR_INTEGER, IR_DOUBLE},
    {"DDIM",   IR_POSITIVE_PART, 2,           IR_DOUBLE,  IR_DOUBLE},
    {"NINT",   IR_COPY_SIGN,     1,           IR_REAL,    IR_INTEGER},
    {"IDNINT", IR_COPY_SIGN,     1,           IR_DOUBLE,  IR_INTEGER},
    {"IAND",   IR_AND,           2,           IR_REAL,    IR_INTEGER},
    {"IOR",    IR_OR,            2,           IR_REAL,    IR_INTEGER},
};
/* clang-format on */

static const Intrinsic *find_among(const Intrinsic *table, size_t count, const char *name)
{
    for (const Intrinsic *each = table; each < table + count; each++)
        if (strcmp(each->name, name) == 0)
            return each;
    return NULL;
}

/* A program takes one of these names for its own by any declaration that says otherwise. */
const Intrinsic *find_intrinsic(Scope *scope, const Name *name)
{
    if (name->is_dummy || name->role == ROLE_PROCEDURE || name->role == ROLE_STATEMENT_FUNCTION ||
        name->is_result)
        return NULL;
    const Intrinsic *later = find_among(later_intrinsics, COUNT_OF(later_intrinsics), name->text);
    const Intrinsic *found =
        later && is_free_name(scope, name)
            ? later
            : find_among(intrinsics, COUNT_OF(intrinsics), standard_name(scope, name));
    return found && (!name->is_typed || name->type == found->result_type) ? found : NULL;
}

static bool works_on_bits(IrOperator op)
{
    return op == IR_AND || op == IR_OR || op == IR_COMPLEMENT || op == IR_UNSIGNED;
}

static IrExpression *lower_argument(Scope *scope, const Intrinsic *intrinsic, const Expr *expr)
{
    return lower_unchecked(scope, expr, intrinsic->argument_type,
                           works_on_bits(intrinsic->op) ? NULL : intrinsic->name);
}

static IrExpression *apply(IrUnit *unit, const Intrinsic *intrinsic, IrExpression *left,
                           IrExpression *right)
{
    IrOperator op = intrinsic->op;
    bool changes_type = op == IR_CONVERT || op == IR_IMAGINARY_PART || op == IR_MAKE_COMPLEX;
    IrType type = changes_type ? intrinsic->result_type : intrinsic->argument_type;
    if (op == IR_CONVERT)
        return ir_convert(unit, type, left);
    if (op == IR_POSITIVE_PART)
        return ir_unary(unit, op, type, ir_binary(unit, IR_SUBTRACT, type, left, right));
    bool commutes = op == IR_MAXIMUM || op == IR_MINIMUM || op == IR_AND || op == IR_OR;
    bool is_swapped = commutes && right && ir_is_leaf(left) && !ir_is_leaf(right);
    return ir_binary(unit, op, type, is_swapped ? right : left, is_swapped ? left : right);
}

static IrExpression *add_half(Scope *scope, IrExpression *value)
{
    IrUnit *unit = scope->unit;
    IrExpression *half = ir_constant(unit, IR_REAL, (WordPair){.high = 0200400000000});
    value = into_temporary(scope, value);
    half = ir_binary(unit, IR_COPY_SIGN, value->type, ir_convert(unit, value->type, half), value);
    return ir_binary(unit, IR_ADD, value->type, half, value);
}

IrExpression *lower_intrinsic(Scope *scope, const Intrinsic *intrinsic, const Expr *call)
{
    int count = (int)call->items.count;
    if (intrinsic->arity == TWO_OR_MORE ? count < 2 : count != intrinsic->arity)
        return error_at(scope, call->position, "%s takes %s", intrinsic->name,
                        intrinsic->arity == 1   ? "one argument"
                        : intrinsic->arity == 2 ? "two arguments"
                                                : "two or more arguments");
    IrExpression *result = lower_argument(scope, intrinsic, call->items.items[0]);
    if (result && count == 1)
        result = intrinsic->op == IR_COPY_SIGN ? add_half(scope, result)
                                               : apply(scope->unit, intrinsic, result, NULL);
    for (int i = 1; i < count; i++) {
        IrExpression *next = lower_argument(scope, intrinsic, call->items.items[i]);
        result = result && next ? apply(scope->unit, intrinsic, result, next) : NULL;
    }
    if (result && works_on_bits(intrinsic->op) && intrinsic->result_type == IR_INTEGER)
        return ir_reinterpret(scope->unit, IR_INTEGER, result);
    return result ? ir_convert(scope->unit, intrinsic->result_type, result) : NULL;
}

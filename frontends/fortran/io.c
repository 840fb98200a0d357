/* Input and output, as calls of IBM's library: one to begin, one for each item, and one to end. */
#include "frontends/fortran/scope.h"

enum { UNIT_LIMIT = 8 };

typedef struct {
    bool is_input;
    const char *begin, *word, *pair, *array, *double_array, *end;
} Entries;

/* Binary arrays of doubles go as words, because IBM's .FBDI. and .FBDO. lose some of them. */
/* clang-format off */
static const Entries
    formatted_input  = {true,  ".FRDD.", ".FCNV.", ".FCNV.", ".FSLI.", ".FSDI.", ".FRTN."},
    formatted_output = {false, ".FWRD.", ".FCNV.", ".FCNV.", ".FSLO.", ".FSDO.", ".FFIL."},
    binary_input     = {true,  ".FRDB.", ".FBLT.", ".FBDT.", ".FBLI.", NULL,     ".FRLR."},
    binary_output    = {false, ".FWRB.", ".FBLT.", ".FBDT.", ".FBLO.", NULL,     ".FWLR."};
/* clang-format on */

static IrCall bare_call(Scope *scope, const char *entry)
{
    IrCall call = library_call(scope, entry);
    call.is_bare = true;
    return call;
}

static IrPlace lower_unit(Scope *scope, const Expr *expr)
{
    IrExpression *number = lower_integer(scope, expr, "a unit number");
    if (!number)
        return (IrPlace){0};
    if (number->op == IR_CONSTANT) {
        int64_t unit = word_to_integer(number->constant.high);
        if (unit < 1 || unit > UNIT_LIMIT)
            error_at(scope, expr->position, "a unit number must be from 1 to 8");
        return ir_place(
            ir_external(scope->unit, arena_printf(scope->arena, ".UN%02d.", (int)unit)));
    }
    if (expr->kind != EXPR_NAME)
        use_extension(scope->compilation, expr->position, "an expression as a unit number");
    IrCall call = library_call(scope, ".FVIO.");
    PUSH(scope->arena, call.arguments, address_of_value(scope, number));
    PUSH(scope->arena, call.arguments, new_temporary(scope, IR_INTEGER));
    ir_call(scope->unit, call);
    return LAST(call.arguments);
}

static IrPlace lower_format(Scope *scope, const Expr *expr)
{
    if (expr->kind == EXPR_NAME) {
        Name *name = name_in_role(scope, expr, ROLE_VARIABLE);
        if (name && name->rank == 0 && !name->is_dummy && !name->place.object)
            error_at(scope, expr->position, "%s holds no format: it is not an array", name->text);
        return name ? place_of(scope, name) : (IrPlace){0};
    }
    const Label *label = label_of(scope, expr);
    if (label && !label->format)
        error_at(scope, expr->position, "statement %d is not a FORMAT", label->statement->label);
    return ir_place(label ? label->format : NULL);
}

static void transfer_array(Scope *scope, const Entries *entries, Name *array)
{
    bool by_doubles = array->type == IR_DOUBLE && entries->double_array;
    IrCall call = library_call(scope, by_doubles ? entries->double_array : entries->array);
    IrExpression *count = element_count(scope, array, by_doubles ? 1 : ir_type_size(array->type));
    PUSH(scope->arena, call.arguments, place_of(scope, array));
    PUSH(scope->arena, call.arguments, address_of_value(scope, count));
    ir_call(scope->unit, call);
}

static void transfer_value(Scope *scope, const Entries *entries, IrExpression *value)
{
    if (value->type == IR_COMPLEX) {
        IrPlace place = address_of_value(scope, value);
        transfer_value(scope, entries, ir_load(scope->unit, IR_REAL, place));
        transfer_value(scope, entries, ir_load(scope->unit, IR_REAL, ir_place_after(place, 1)));
        return;
    }
    IrCall call = bare_call(scope, value->type == IR_DOUBLE ? entries->pair : entries->word);
    if (entries->is_input) {
        call.result = value->place;
        call.result_type = value->type;
    } else {
        call.operand = value;
    }
    ir_call(scope->unit, call);
}

static void transfer_list(Scope *scope, const Entries *entries, ExprList items);

static bool is_reference(Scope *scope, const Expr *item)
{
    return item->kind == EXPR_NAME || (item->kind == EXPR_APPLY && name_of(scope, item)->rank > 0);
}

static void transfer_item(Scope *scope, const Entries *entries, const Expr *item)
{
    IrOpenLoop loop;
    if (item->kind == EXPR_GROUP && !complex_constant(scope, item)) {
        bool is_loop = item->loop && open_loop(scope, item->loop, &loop);
        transfer_list(scope, entries, item->items);
        if (is_loop)
            ir_close_loop(scope->unit, loop);
    } else if (item->kind == EXPR_NAME && name_of(scope, item)->rank > 0) {
        transfer_array(scope, entries, name_of(scope, item));
    } else if (entries->is_input && !is_reference(scope, item)) {
        error_at(scope, item->position, "only a variable or an array can be read into");
    } else {
        if (!is_reference(scope, item))
            use_extension(scope->compilation, item->position, "an expression in an output list");
        IrExpression *value = lower_value(scope, item);
        if (value)
            transfer_value(scope, entries, value);
    }
}

static void transfer_list(Scope *scope, const Entries *entries, ExprList items)
{
    EACH (item, items)
        transfer_item(scope, entries, *item);
}

static void lower_namelist_transfer(Scope *scope, const Statement *statement, Name *namelist)
{
    if (!statement->unit || statement->items.count > 0) {
        error_at(scope, statement->format->position, "a NAMELIST takes a unit, and no list");
        return;
    }
    IrCall call = library_call(scope, statement->kind == STATEMENT_READ ? ".FRDU." : ".FWRU.");
    PUSH(scope->arena, call.arguments, lower_unit(scope, statement->unit));
    PUSH(scope->arena, call.arguments, ir_place(namelist_table(scope, namelist)));
    ir_call(scope->unit, call);
}

void lower_transfer(Scope *scope, const Statement *statement)
{
    static const char *const without_unit[] = {
        [STATEMENT_READ] = ".FRCD.", [STATEMENT_PRINT] = ".FPRN.", [STATEMENT_PUNCH] = ".FPUN."};
    const Expr *format = statement->format;
    if (format && format->kind == EXPR_NAME && name_of(scope, format)->role == ROLE_NAMELIST) {
        lower_namelist_transfer(scope, statement, name_of(scope, format));
        return;
    }
    const Entries *entries = statement->kind == STATEMENT_READ
                                 ? format ? &formatted_input : &binary_input
                             : format ? &formatted_output
                                      : &binary_output;
    IrCall begin =
        library_call(scope, statement->unit ? entries->begin : without_unit[statement->kind]);
    if (statement->unit)
        PUSH(scope->arena, begin.arguments, lower_unit(scope, statement->unit));
    if (format)
        PUSH(scope->arena, begin.arguments, lower_format(scope, format));
    ir_call(scope->unit, begin);
    transfer_list(scope, entries, statement->items);
    ir_call(scope->unit, bare_call(scope, entries->end));
}

void lower_positioning(Scope *scope, const Statement *statement)
{
    static const char *const entries[] = {[STATEMENT_REWIND] = ".FRWT.",
                                          [STATEMENT_BACKSPACE] = ".FBST.",
                                          [STATEMENT_END_FILE] = ".FEFT."};
    IrCall call = library_call(scope, entries[statement->kind]);
    PUSH(scope->arena, call.arguments, lower_unit(scope, statement->unit));
    ir_call(scope->unit, call);
}

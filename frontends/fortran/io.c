/* Input and output, as calls of IBM's library: one to begin, one for each item, and one to end.
 *
 * IBM's calls neither tell an item's type nor have a way back but the normal one. A statement that
 * needs either uses the runtime's own .FITM. and .FEND., whose alternate returns are END= and ERR=.
 */
#include "frontends/fortran/scope.h"

#include <string.h>

enum { IBM_UNIT_LIMIT = 8, UNIT_LIMIT = 99, SYSTEM_INPUT = 5, SYSTEM_OUTPUT = 6 };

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

typedef struct {
    Scope *scope;
    const Statement *statement;
    const Entries *entries;
    bool is_listed, has_exits, tells_types;
    IrBlock *exits[2]; /* for END= and ERR= */
} Transfer;

static IrCall bare_call(Scope *scope, const char *entry)
{
    IrCall call = library_call(scope, entry);
    call.is_bare = true;
    return call;
}

static IrPlace unit_word(Scope *scope, int unit)
{
    return ir_place(ir_external(scope->unit, arena_printf(scope->arena, ".UN%02d.", unit)));
}

static IrPlace lower_unit(Scope *scope, const Statement *statement)
{
    const Expr *expr = statement->unit;
    if (expr && expr->kind == EXPR_STAR)
        use_extension(scope->compilation, expr->position, "a * for a unit");
    if (!expr || expr->kind == EXPR_STAR)
        return unit_word(scope, statement->kind == STATEMENT_READ ? SYSTEM_INPUT : SYSTEM_OUTPUT);
    IrExpression *number = lower_integer(scope, expr, "a unit number");
    if (!number)
        return (IrPlace){0};
    if (expr->kind != EXPR_NAME && expr->kind != EXPR_CONSTANT)
        use_extension(scope->compilation, expr->position, "an expression as a unit number");
    if (number->op == IR_CONSTANT) {
        int64_t unit = word_to_integer(number->constant.high);
        if (unit < 1 || unit > UNIT_LIMIT)
            error_at(scope, expr->position, "a unit number must be from 1 to 99");
        if (unit <= IBM_UNIT_LIMIT)
            return unit_word(scope, (int)unit);
        use_runtime(scope->compilation, expr->position, "a unit above 8");
    }
    IrCall call = library_call(scope, ".FVIO.");
    pass_value(scope, &call, number);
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

static void call_with_exits(const Transfer *transfer, IrCall call)
{
    Scope *scope = transfer->scope;
    const Expr *on_end = transfer->statement->on_end, *on_error = transfer->statement->on_error;
    IrExit exit = {0};
    if (transfer->has_exits) {
        PUSH(scope->arena, exit.targets, NULL);
        PUSH(scope->arena, exit.targets, transfer->exits[on_end ? 0 : 1]);
        if (on_error)
            PUSH(scope->arena, exit.targets, transfer->exits[1]);
    }
    call_with_returns(scope, call, exit);
}

static void transfer_typed(const Transfer *transfer, IrPlace place, IrExpression *count,
                           ValueType type)
{
    Scope *scope = transfer->scope;
    IrCall call = library_call(scope, ".FITM.");
    PUSH(scope->arena, call.arguments, place);
    pass_value(scope, &call, count);
    pass_value(scope, &call, ir_integer(scope->unit, type));
    call_with_exits(transfer, call);
}

/* A program with REAL*8 counts on all of a double in an F, E or A field. */
static bool tells_type(const Transfer *transfer, IrType type)
{
    const Scope *scope = transfer->scope;
    return transfer->tells_types ||
           (type == IR_DOUBLE && scope->has_sizes && transfer->statement->format &&
            !scope->compilation->is_for_export);
}

static void transfer_array(const Transfer *transfer, Name *array)
{
    Scope *scope = transfer->scope;
    const Entries *entries = transfer->entries;
    IrPlace place = place_of(scope, array);
    int size = ir_type_size(array->type);
    if (!entries->is_input && transfer->statement->format)
        check_is_set(scope, array, place, element_count(scope, array, 1));
    if (tells_type(transfer, array->type)) {
        transfer_typed(transfer, place, element_count(scope, array, 1), value_type(array->type));
        return;
    }
    bool by_doubles = array->type == IR_DOUBLE && entries->double_array;
    IrCall call = library_call(scope, by_doubles ? entries->double_array : entries->array);
    PUSH(scope->arena, call.arguments, place);
    pass_value(scope, &call, element_count(scope, array, by_doubles ? 1 : size));
    ir_call(scope->unit, call);
}

static void transfer_value(const Transfer *transfer, IrExpression *value)
{
    Scope *scope = transfer->scope;
    const Entries *entries = transfer->entries;
    if (tells_type(transfer, value->type)) {
        transfer_typed(transfer, address_of_value(scope, value), ir_integer(scope->unit, 1),
                       value_type(value->type));
        return;
    }
    if (value->type == IR_COMPLEX) {
        IrPlace place = address_of_value(scope, value);
        transfer_value(transfer, ir_load(scope->unit, IR_REAL, place));
        transfer_value(transfer, ir_load(scope->unit, IR_REAL, ir_place_after(place, 1)));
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

/* A binary record may well hold words that have not been set. */
static void transfer_single(const Transfer *transfer, const Expr *item)
{
    Scope *scope = transfer->scope;
    bool is_input = transfer->entries->is_input;
    IrExpression *value = NULL;
    if (is_reference(scope, item)) {
        value =
            (is_input || !transfer->statement->format ? lower_reference : lower_use)(scope, item);
    } else if (is_input) {
        error_at(scope, item->position, "only a variable or an array can be read into");
    } else if (item->kind == EXPR_TEXT && transfer->is_listed) {
        transfer_typed(transfer, ir_place(text_object(scope, item->text, 0)),
                       ir_integer(scope->unit, (int64_t)strlen(item->text)), VALUE_TEXT);
    } else {
        use_extension(scope->compilation, item->position, "an expression in an output list");
        value = lower_value(scope, item);
    }
    if (value)
        transfer_value(transfer, value);
}

static void transfer_list(const Transfer *transfer, ExprList items)
{
    Scope *scope = transfer->scope;
    EACH (each, items) {
        const Expr *item = *each;
        if (item->kind == EXPR_GROUP && !complex_constant(scope, item)) {
            Loop loop;
            bool is_loop = item->loop && open_loop(scope, item->loop, &loop);
            transfer_list(transfer, item->items);
            if (is_loop)
                close_loop(scope, loop);
        } else if (item->kind == EXPR_NAME && name_of(scope, item)->rank > 0) {
            transfer_array(transfer, name_of(scope, item));
        } else {
            transfer_single(transfer, item);
        }
    }
}

static void catch_mishaps(Transfer *transfer)
{
    Scope *scope = transfer->scope;
    const Expr *on_end = transfer->statement->on_end, *on_error = transfer->statement->on_error;
    if (on_end && !transfer->entries->is_input)
        error_at(scope, on_end->position, "only a READ can have an END=");
    use_runtime(scope->compilation, (on_end ? on_end : on_error)->position, "END= or ERR=");
    transfer->exits[0] = on_end ? jump_target(scope, on_end) : NULL;
    transfer->exits[1] = on_error ? jump_target(scope, on_error) : NULL;
    IrCall call = library_call(scope, ".FCAT.");
    pass_value(scope, &call,
               ir_integer(scope->unit, (on_end ? MISHAP_END : 0) | (on_error ? MISHAP_ERROR : 0)));
    ir_call(scope->unit, call);
}

/* The members follow the table as further arguments, to show that the call uses them. */
static void transfer_namelist(const Transfer *transfer, Name *namelist)
{
    Scope *scope = transfer->scope;
    const Statement *statement = transfer->statement;
    if (statement->items.count > 0)
        error_at(scope, statement->items.items[0]->position, "a NAMELIST takes no list");
    use_runtime(scope->compilation, statement->format->position, "NAMELIST");
    IrCall call = library_call(scope, transfer->entries->is_input ? ".FRDU." : ".FWRU.");
    PUSH(scope->arena, call.arguments, lower_unit(scope, statement));
    PUSH(scope->arena, call.arguments, ir_place(namelist_table(scope, namelist)));
    EACH (member, namelist->members)
        PUSH(scope->arena, call.arguments, place_of(scope, name_of(scope, *member)));
    ir_call(scope->unit, call);
}

static void begin_listed(const Transfer *transfer)
{
    Scope *scope = transfer->scope;
    const Statement *statement = transfer->statement;
    if (statement->kind == STATEMENT_PUNCH)
        error_at(scope, statement->format->position, "PUNCH needs a format");
    use_extension(scope->compilation, statement->format->position, "a * for a format");
    use_runtime(scope->compilation, statement->format->position, "a * for a format");
    IrCall call = library_call(scope, transfer->entries->is_input ? ".FRDL." : ".FWRL.");
    PUSH(scope->arena, call.arguments, lower_unit(scope, statement));
    ir_call(scope->unit, call);
}

static void begin(const Transfer *transfer)
{
    static const char *const on_line[] = {
        [STATEMENT_READ] = ".FRCD.", [STATEMENT_PRINT] = ".FPRN.", [STATEMENT_PUNCH] = ".FPUN."};
    Scope *scope = transfer->scope;
    const Statement *statement = transfer->statement;
    IrCall call =
        library_call(scope, statement->unit ? transfer->entries->begin : on_line[statement->kind]);
    if (statement->unit)
        PUSH(scope->arena, call.arguments, lower_unit(scope, statement));
    else if (statement->kind != STATEMENT_PRINT)
        use_runtime(scope->compilation, statement->position,
                    statement->kind == STATEMENT_READ ? "a READ without a unit" : "PUNCH");
    if (statement->format)
        PUSH(scope->arena, call.arguments, lower_format(scope, statement->format));
    ir_call(scope->unit, call);
}

static bool format_needs_types(const Scope *scope, const Expr *format)
{
    const Label *label =
        format && format->kind == EXPR_LABEL ? find_label(scope, (int)format->value.high) : NULL;
    return label && label->format && label->statement->is_typed &&
           !scope->compilation->is_for_export;
}

void lower_transfer(Scope *scope, const Statement *statement)
{
    const Expr *format = statement->format;
    const Entries *entries = statement->kind == STATEMENT_READ
                                 ? format ? &formatted_input : &binary_input
                             : format ? &formatted_output
                                      : &binary_output;
    Transfer transfer = {scope, statement, entries, format && format->kind == EXPR_STAR,
                         .has_exits = statement->on_end || statement->on_error};
    transfer.tells_types =
        transfer.is_listed || transfer.has_exits || format_needs_types(scope, format);
    Name *group = format && format->kind == EXPR_NAME ? name_of(scope, format) : NULL;
    bool is_namelist = group && group->role == ROLE_NAMELIST;
    if (transfer.has_exits)
        catch_mishaps(&transfer);
    if (is_namelist) {
        transfer_namelist(&transfer, group);
    } else {
        (transfer.is_listed ? begin_listed : begin)(&transfer);
        transfer_list(&transfer, statement->items);
    }
    if (transfer.has_exits)
        call_with_exits(&transfer, library_call(scope, ".FEND."));
    else if (!is_namelist)
        ir_call(scope->unit, bare_call(scope, entries->end));
}

void lower_message(Scope *scope, const char *text)
{
    const char *format = arena_printf(scope->arena, "(1X,%zuH%s)", strlen(text), text);
    IrCall call = library_call(scope, ".FPRN.");
    PUSH(scope->arena, call.arguments, ir_place(text_object(scope, format, 0)));
    ir_call(scope->unit, call);
    ir_call(scope->unit, bare_call(scope, formatted_output.end));
}

void lower_positioning(Scope *scope, const Statement *statement)
{
    static const char *const entries[] = {[STATEMENT_REWIND] = ".FRWT.",
                                          [STATEMENT_BACKSPACE] = ".FBST.",
                                          [STATEMENT_END_FILE] = ".FEFT."};
    IrCall call = library_call(scope, entries[statement->kind]);
    PUSH(scope->arena, call.arguments, lower_unit(scope, statement));
    ir_call(scope->unit, call);
}

/* Operands, and which moves between them the language allows (J 02.04.02, 02.04.03). */
#include "frontends/comtran/program.h"

#include <string.h>

static Operand faulty(Position position)
{
    return (Operand){OPERAND_FAULTY, .position = position};
}

static IrExpression *subscript_for(Program *program, const Expr *expr, const DataItem *table)
{
    Data *variable =
        expr->kind == EXPR_NAME ? (Data *)ct_match(program, expr->name, NAMES_DATA) : NULL;
    if (variable && !variable->is_faulty) {
        const Picture *picture = &variable->item.picture;
        if (!picture_is_numeric(picture) || picture->scale > 0) {
            ct_error(program, expr->position, picture_is_numeric(picture) ? 31 : 79,
                     "%s is not a whole number, so it cannot be a subscript",
                     ct_spell(program, &variable->item.named));
            return NULL;
        }
    }
    IrExpression *value = ct_integer(program, expr);
    int64_t constant =
        value && value->op == IR_CONSTANT ? word_to_integer(value->constant.high) : 1;
    if (constant < 1 || constant > table->occurs ||
        (expr->kind == EXPR_NUMBER && strchr(expr->text, '.'))) {
        ct_error(program, expr->position, 71, "this subscript must be a whole number from 1 to %d",
                 table->occurs);
        return NULL;
    }
    return value;
}

Operand ct_data_operand(Program *program, const Data *data, const Expr *reference)
{
    if (!data || data->is_faulty)
        return faulty(reference->position);
    const char *name = ct_spell(program, &data->item.named);
    DataItems tables = item_tables(program->arena, &data->item);
    size_t count = reference->arguments.count;
    bool is_single = true;
    EACH (table, tables)
        is_single &= (*table)->occurs == 1;
    if (count != tables.count && !(count == 0 && is_single)) {
        ct_error(program, reference->position, tables.count ? 70 : 98,
                 "%s takes %zu subscript%s, not %zu", name, tables.count,
                 tables.count == 1 ? "" : "s", count);
        return faulty(reference->position);
    }
    IrExpression **subscripts = count ? NEW_ARRAY(program->arena, IrExpression *, count) : NULL;
    for (size_t i = 0; i < count; i++) {
        subscripts[i] = subscript_for(program, reference->arguments.items[i], tables.items[i]);
        if (!subscripts[i])
            return faulty(reference->position);
    }
    return (Operand){OPERAND_FIELD, item_field(&program->builder, &data->item, subscripts),
                     .name = name, .position = reference->position};
}

/* As characters, a number is the digits that were written. */
static Operand number_operand(Program *program, const Expr *expr)
{
    Operand operand = {OPERAND_NUMBER, .name = expr->text, .position = expr->position};
    if (!ct_number_of(program, expr->text, expr->is_negative, expr->position, &operand.number))
        return faulty(expr->position);
    int digits = (int)strlen(expr->text) - (strchr(expr->text, '.') != NULL);
    operand.field.picture =
        number_is_floating(operand.number)
            ? picture_floating(operand.number.value->type == IR_DOUBLE)
            : picture_decimal(MINIMUM(digits, DIGIT_LIMIT), operand.number.scale, OVERPUNCH_MINUS);
    return operand;
}

static Operand figurative(Program *program, const Expr *expr, const char *name, unsigned code)
{
    return (Operand){OPERAND_FIGURATIVE,
                     field_repeated(program->arena, code),
                     number_constant(&program->builder, 0, 0, false),
                     expr->kind,
                     name,
                     expr->position};
}

Operand ct_operand(Program *program, const Expr *expr)
{
    switch (expr->kind) {
    case EXPR_NAME:
        return ct_data_operand(program, ct_find_data(program, expr->name, 25), expr);
    case EXPR_FUNCTION:
        return ct_call_function(program, expr);
    case EXPR_NUMBER:
        return number_operand(program, expr);
    case EXPR_LITERAL:
        return (Operand){OPERAND_FIELD, field_string(program->arena, expr->text),
                         .name = arena_printf(program->arena, "'%s'", expr->text),
                         .position = expr->position};
    case EXPR_ZERO:
        return figurative(program, expr, "ZERO", 0);
    case EXPR_BLANK:
        return figurative(program, expr, "BLANK", BCD_BLANK);
    case EXPR_LOW_VALUE:
        return figurative(program, expr, "LOW.VALUE", collation_lowest(ct_collation(program)));
    default:
        return figurative(program, expr, "HIGH.VALUE", collation_highest(ct_collation(program)));
    }
}

Operand ct_target(Program *program, const Expr *expr)
{
    if (expr->kind == EXPR_NAME)
        return ct_operand(program, expr);
    ct_error(program, expr->position, 182, "the name of a field is needed here");
    return faulty(expr->position);
}

bool ct_is_numeric(Operand operand)
{
    return operand.kind == OPERAND_FIGURATIVE ? operand.figurative == EXPR_ZERO
                                              : picture_is_numeric(&operand.field.picture);
}

bool ct_is_integer(Operand operand)
{
    const Picture *picture = &operand.field.picture;
    return ct_is_numeric(operand) && picture->scale <= 0 && !picture_is_floating(picture) &&
           picture->form != FORM_SCIENTIFIC;
}

Number ct_value(Program *program, Operand operand)
{
    if (operand.kind != OPERAND_FIELD)
        return operand.number;
    return operand.field.picture.form == FORM_SCIENTIFIC
               ? ct_load_scientific(program, operand.field)
               : number_load(&program->builder, operand.field);
}

DataField ct_as_text(Program *program, Operand operand)
{
    Builder *builder = &program->builder;
    if (operand.kind == OPERAND_NUMBER) {
        operand.field = field_temporary(builder, operand.field.picture);
        number_store(builder, operand.number, operand.field, (Storing){0});
    }
    return number_as_text(builder, operand.field, OVERPUNCH_MINUS);
}

/* IBM's own sample blanks edited fields, and drew no message for it. */
static void move_figurative_to_number(Program *program, Operand source, Operand target)
{
    const Picture *picture = &target.field.picture;
    bool is_internal = picture->form == FORM_BINARY || picture_is_floating(picture);
    bool is_blank = source.figurative == EXPR_BLANK;
    if (is_internal && !is_blank)
        ct_error(program, target.position, 82, "%s is internal, and cannot hold %s", target.name,
                 source.name);
    else if (!is_blank || picture->form != FORM_EDITED)
        ct_warning(program, target.position, 82, "%s is numeric, and %s is no number", target.name,
                   source.name);
    field_move(&program->builder, is_internal ? field_repeated(program->arena, 0) : source.field,
               target.field);
}

void ct_move(Program *program, Operand source, Operand target)
{
    Builder *builder = &program->builder;
    if (source.kind == OPERAND_FAULTY || target.kind == OPERAND_FAULTY)
        return;
    if (!ct_is_numeric(target))
        field_move(builder, ct_as_text(program, source), target.field);
    else if (source.kind == OPERAND_FIELD && ct_is_numeric(source) &&
             source.field.picture.form != FORM_SCIENTIFIC)
        move_by_pictures(builder, source.field, target.field);
    else if (ct_is_numeric(source))
        number_store(builder, ct_value(program, source), target.field, (Storing){0});
    else if (source.kind == OPERAND_FIGURATIVE)
        move_figurative_to_number(program, source, target);
    else
        ct_error(program, target.position, 84, "%s is alphameric, and cannot be moved to %s",
                 source.name, target.name);
}

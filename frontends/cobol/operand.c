/* Operands, and the two verbs that only shift characters about: MOVE and EXAMINE. */
#include "frontends/cobol/program.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

const Data *find_data(Program *program, const Expr *name)
{
    return (const Data *)names_find(&program->names, name->name, NAMES_DATA, "a data item");
}

static Category category_of(const Data *data)
{
    const Picture *picture = &data->item.picture;
    if (data->item.members.count > 0)
        return IS_GROUP;
    if (picture->form == FORM_TEXT)
        return picture->is_alphabetic ? IS_ALPHABETIC : IS_ALPHANUMERIC;
    return picture->form == FORM_EDITED ? IS_EDITED : IS_NUMERIC;
}

static IrExpression *subscript_of(Program *program, const Expr *expr, const DataItem *table)
{
    IrExpression *n = integer_operand(program, expr);
    int64_t constant = n->op == IR_CONSTANT ? word_to_integer(n->constant.high) : 1;
    if (expr->kind == EXPR_NUMBER && (constant < 1 || constant > table->occurs))
        complain_at(program, expr->position, "this subscript is not from 1 to %d", table->occurs);
    if (!program->compilation->adds_checks || expr->kind != EXPR_NAME)
        return n;
    Builder *builder = program->builder;
    IrBlock *wrong = ir_block(program->unit), *right = ir_block(program->unit);
    n = builder_keep(builder, n);
    builder_branch(builder, n, (Outcomes){wrong, wrong, NULL});
    builder_branch(builder, builder_subtract(builder, n, ir_integer(program->unit, table->occurs)),
                   (Outcomes){right, right, wrong});
    ir_begin(program->unit, wrong);
    builder_fail(builder, arena_printf(program->arena, "the subscript '%s' is not from 1 to %d",
                                       expr->name.items->text, table->occurs));
    ir_begin(program->unit, right);
    return n;
}

static void require_record(Program *program, CobolFile *file)
{
    if (file && file->io.has_record.object && !(program->files_checked & file->bit)) {
        records_require_record(program->builder, &file->io);
        program->files_checked |= file->bit;
    }
}

Operand operand_for(Program *program, const Data *data, const Expr *reference)
{
    Operand faulty = {IS_FAULTY, .expr = reference};
    if (!data || data->is_faulty || !data->item.object)
        return faulty;
    DataItems tables = item_tables(program->arena, &data->item);
    if (tables.count != reference->subscripts.count) {
        const char *name = reference->name.items->text;
        if (tables.count == 0)
            complain_at(program, reference->position, "%s is in no table, so it takes no subscript",
                        name);
        else
            complain_at(program, reference->position, "%s needs %zu subscript%s", name,
                        tables.count, tables.count > 1 ? "s" : "");
        return faulty;
    }
    require_record(program, data->file);
    IrExpression **subscripts = NEW_ARRAY(program->arena, IrExpression *, tables.count + 1);
    for (size_t i = 0; i < tables.count; i++)
        subscripts[i] = subscript_of(program, reference->subscripts.items[i], tables.items[i]);
    return (Operand){category_of(data), reference, data,
                     item_field(program->builder, &data->item, subscripts)};
}

/* The digits of a numeric literal, as far as any exponent. */
static const char *digits_of(Arena *arena, const char *text)
{
    char *digits = arena_allocate(arena, strlen(text) + 1), *end = digits;
    for (; *text && *text != 'E'; text++)
        if (isdigit((unsigned char)*text))
            *end++ = *text;
    return digits;
}

Number floating_literal(Program *program, const Expr *expr, bool is_double)
{
    Number number = number_floating_constant(program->builder, number_spelt(expr->text),
                                             *expr->text == '-', is_double);
    if (number.value)
        return number;
    complain_at(program, expr->position, "this number is too great for the machine");
    return number_constant(program->builder, 0, 0, false);
}

static Operand repeated_operand(Program *program, Category category, const Expr *expr, int code)
{
    return (Operand){category, expr, .field = field_repeated(program->arena, code)};
}

Operand operand_of(Program *program, const Expr *expr)
{
    Arena *arena = program->arena;
    Operand literal = {IS_ALPHANUMERIC, .expr = expr};
    switch (expr->kind) {
    case EXPR_NAME:
        return operand_for(program, find_data(program, expr), expr);
    case EXPR_NUMBER:
    case EXPR_FLOATING:
        literal =
            (Operand){IS_NUMERIC, expr, .field = field_string(arena, digits_of(arena, expr->text))};
        if (literal.field.picture.size <= COBOL_DIGIT_LIMIT)
            return literal;
        complain_at(program, expr->position, "a number has at most %d digits", COBOL_DIGIT_LIMIT);
        break;
    case EXPR_TEXT:
    case EXPR_ALL:
        literal.field = field_string(arena, expr->text);
        literal.field.is_repeated = expr->kind == EXPR_ALL;
        if (expr->kind == EXPR_ALL && expr->text[1])
            extension_at(program, expr->position, "ALL with more than one character");
        return literal;
    case EXPR_ZERO:
        return repeated_operand(program, IS_ZERO, expr, 0);
    case EXPR_SPACE:
        return repeated_operand(program, IS_SPACE, expr, BCD_BLANK);
    case EXPR_QUOTE:
        return repeated_operand(program, IS_FIGURATIVE, expr, bcd_from_char('\''));
    case EXPR_HIGH_VALUE:
        return repeated_operand(program, IS_FIGURATIVE, expr,
                                collation_highest(program->collation));
    case EXPR_LOW_VALUE:
        return repeated_operand(program, IS_FIGURATIVE, expr, collation_lowest(program->collation));
    default:
        complain_at(program, expr->position, "an item or a literal must come here");
    }
    return (Operand){IS_FAULTY, .expr = expr};
}

Operand item_operand(Program *program, const Expr *expr)
{
    if (expr->kind == EXPR_NAME)
        return operand_of(program, expr);
    complain_at(program, expr->position, "a data item must come here");
    return (Operand){IS_FAULTY, .expr = expr};
}

const char *describe_operand(Program *program, Operand operand)
{
    static const char *const kinds[] = {[IS_ALPHABETIC] = "alphabetic item",
                                        [IS_ALPHANUMERIC] = "alphanumeric item",
                                        [IS_GROUP] = "group",
                                        [IS_EDITED] = "edited item",
                                        [IS_NUMERIC] = "numeric item"};
    if (operand.data)
        return arena_printf(program->arena, "the %s %s", kinds[operand.category],
                            operand.data->item.named.text ? operand.data->item.named.text
                                                          : "FILLER");
    if (operand.category == IS_NUMERIC)
        return "a number";
    return operand.category == IS_ALPHANUMERIC ? "a quoted literal" : operand.expr->text;
}

Number number_of(Program *program, Operand operand)
{
    Builder *builder = program->builder;
    const Expr *expr = operand.expr;
    if (operand.category == IS_NUMERIC && operand.data)
        return number_load(builder, operand.field);
    if (operand.category == IS_NUMERIC && expr->kind == EXPR_FLOATING)
        return floating_literal(program, expr, true);
    if (operand.category == IS_NUMERIC) {
        Decimal decimal = number_spelt(expr->text);
        return number_constant(builder, decimal.digits, -decimal.exponent, *expr->text == '-');
    }
    if (operand.category != IS_ZERO && operand.category != IS_FAULTY)
        complain_at(program, expr->position, "a number must come here, not %s",
                    describe_operand(program, operand));
    return number_constant(builder, 0, 0, false);
}

IrExpression *integer_operand(Program *program, const Expr *expr)
{
    Number number = number_of(program, operand_of(program, expr));
    if (number_is_floating(number) || number.scale > 0)
        complain_at(program, expr->position, "this must be an integer");
    return number_to_integer(program->builder, number);
}

/* IBM's compiler took no more than this. Other moves are of characters, or of digits in text. */
static bool is_usual_move(Operand source, Operand target)
{
    Category from = source.category;
    bool is_all = source.expr->kind == EXPR_ALL;
    switch (target.category) {
    case IS_ALPHABETIC:
        return from == IS_ALPHABETIC || from == IS_ALPHANUMERIC || from == IS_GROUP ||
               from == IS_SPACE;
    case IS_NUMERIC:
        return from == IS_NUMERIC || from == IS_ZERO || (is_all && *source.field.codes < 10);
    case IS_EDITED:
        return from == IS_NUMERIC || from == IS_ZERO || from == IS_SPACE || from == IS_EDITED;
    default:
        return true;
    }
}

static bool is_digits(DataField constant)
{
    for (int i = 0; i < constant.picture.size; i++)
        if (field_code(constant, i) >= 10)
            return false;
    return true;
}

/* Text that is moved to a number is taken for an integer, by its last 18 characters. ALL of a
 * digit gives that digit in every place. */
static bool take_as_integer(Arena *arena, Operand *source, const Picture *target)
{
    DataField field = source->field;
    int scale = field.is_repeated ? target->scale : 0;
    if (field.is_repeated)
        field = field_spell_out(arena, field, target->digits);
    if (source->category != IS_ALPHANUMERIC || field.picture.size == 0 ||
        (field.codes && !is_digits(field)))
        return false;
    int size = MINIMUM(field.picture.size, COBOL_DIGIT_LIMIT);
    source->field = field_part(field, field.picture.size - size, size);
    source->field.picture = picture_decimal(size, scale, OVERPUNCH_NEVER);
    return true;
}

void move_operand(Program *program, Operand source, Operand target)
{
    Builder *builder = program->builder;
    const Picture *picture = &target.field.picture;
    if (source.category == IS_FAULTY || target.category == IS_FAULTY)
        return;
    const char *move =
        arena_printf(program->arena, "moving %s to %s", describe_operand(program, source),
                     describe_operand(program, target));
    if (!is_usual_move(source, target))
        extension_at(program, source.expr->position, move);
    bool is_number = source.category == IS_NUMERIC || source.category == IS_ZERO;
    if (is_number && !source.data && picture_is_numeric(picture))
        number_store(builder, number_of(program, source), target.field, (Storing){0});
    else if (is_number ||
             (picture_is_numeric(picture) && take_as_integer(program->arena, &source, picture)))
        move_by_pictures(builder, source.field, target.field);
    else if (source.category != IS_GROUP &&
             (picture->form == FORM_BINARY || picture_is_floating(picture)))
        complain_at(program, source.expr->position, "%s has no meaning", move);
    else
        field_move(builder, source.field, target.field);
}

static const Data *group_operand(Program *program, const Expr *expr)
{
    Operand operand = item_operand(program, expr);
    if (operand.category != IS_GROUP && operand.category != IS_FAULTY)
        complain_at(program, expr->position, "CORRESPONDING needs a group, not %s",
                    describe_operand(program, operand));
    return operand.category == IS_GROUP ? operand.data : NULL;
}

void each_corresponding(Program *program, const Sentence *statement, PairVisitor *visit,
                        void *context)
{
    const Expr *source = statement->sources.items[0];
    const Data *from = group_operand(program, source);
    EACH (target, statement->targets) {
        const Data *to = group_operand(program, *target);
        if (!from || !to)
            continue;
        ItemPairs pairs = items_corresponding(program->arena, &from->item, &to->item, false);
        if (pairs.count == 0)
            report_warning(program->compilation->diagnostics, (*target)->position,
                           "no item of this group corresponds");
        EACH (pair, pairs) {
            builder_start(program->builder, statement->position.card);
            Operand operand = operand_for(program, (const Data *)pair->from, source);
            visit(program, operand, operand_for(program, (const Data *)pair->to, *target), context);
        }
    }
}

static void move_pair(Program *program, Operand source, Operand target, void *context)
{
    (void)context;
    move_operand(program, source, target);
}

void compile_move(Program *program, const Sentence *statement)
{
    if (statement->corresponds) {
        each_corresponding(program, statement, move_pair, NULL);
        return;
    }
    Operand source = operand_of(program, statement->sources.items[0]);
    EACH (target, statement->targets)
        move_operand(program, source, item_operand(program, *target));
}

static unsigned character_of(Program *program, const Expr *expr)
{
    Operand operand = operand_of(program, expr);
    if (operand.category == IS_FAULTY)
        return 0;
    if (operand.field.picture.size != 1)
        complain_at(program, expr->position, "EXAMINE takes one character here");
    return field_code(operand.field, 0);
}

void compile_examine(Program *program, const Sentence *statement)
{
    Operand operand = operand_of(program, statement->targets.items[0]);
    const Picture *picture = &operand.field.picture;
    Examination examination = {statement->which, character_of(program, statement->sources.items[0]),
                               statement->value ? character_of(program, statement->value) : 0,
                               statement->value != NULL};
    if (operand.category == IS_FAULTY)
        return;
    if (picture->form == FORM_BINARY || picture_is_floating(picture))
        complain_at(program, operand.expr->position,
                    "a computational item has no characters to examine");
    if (statement->tallies && statement->which == SEEK_FIRST)
        complain_at(program, statement->position, "TALLYING takes ALL, LEADING or UNTIL FIRST");
    IrExpression *count = field_examine(program->builder, operand.field, examination);
    if (statement->tallies)
        ir_store(program->unit, ir_place(program->tally->item.object), count);
}

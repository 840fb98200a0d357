/* Conditions, as jumps. After AND or OR a relation may leave out its subject, or its subject and
 * its operator, and then has those of the relation before it. */
#include "frontends/cobol/program.h"

typedef struct {
    Program *program;
    const Expr *subject;
    int relation;
} Context;

static bool is_number(Operand operand)
{
    return operand.category == IS_NUMERIC || operand.category == IS_ZERO;
}

/* A relation whose arithmetic has no value does not hold. */
static void compare_numbers(Program *program, Calculation *left, Calculation *right, int relation,
                            Exits exits)
{
    ArithmeticRules rules = {.has_short_quotients = true, .failure = exits.if_false};
    calculation_compare(program->builder, left, right, rules, outcomes_of(relation, exits));
}

static DataField text_of(Program *program, Operand operand, Operand other)
{
    bool is_displayed = operand.data && operand.field.picture.form == FORM_DECIMAL;
    if (operand.category == IS_NUMERIC && (!is_displayed || other.category == IS_SPACE))
        extension_at(program, operand.expr->position,
                     arena_printf(program->arena, "comparing %s with %s",
                                  describe_operand(program, operand),
                                  describe_operand(program, other)));
    return number_as_text(program->builder, operand.field, OVERPUNCH_NEVER);
}

static void compare(Program *program, Operand left, Operand right, int relation, Exits exits)
{
    Builder *builder = program->builder;
    if (left.category == IS_FAULTY || right.category == IS_FAULTY)
        return;
    if (is_number(left) && is_number(right)) {
        Calculation *first = calculation_number(builder, number_of(program, left));
        compare_numbers(program, first, calculation_number(builder, number_of(program, right)),
                        relation, exits);
        return;
    }
    DataField first = text_of(program, left, right);
    field_compare(builder, first, text_of(program, right, left), program->collation,
                  outcomes_of(relation, exits));
}

/* A sign test has no object, and ZERO may also be asked of text. */
static void relate(Context *context, const Expr *object, Position position, Exits exits)
{
    Program *program = context->program;
    const Expr *subject = context->subject;
    if (!subject) {
        complain_at(program, position,
                    "this is no condition, and has no relation before it to complete");
        return;
    }
    bool tests_sign =
        !object && !(context->relation & IS_LESS) != !(context->relation & IS_GREATER);
    if (!object)
        object = NEW(program->arena, Expr, EXPR_ZERO, position, .text = "ZERO");
    if (tests_sign || subject->kind == EXPR_ARITHMETIC || object->kind == EXPR_ARITHMETIC) {
        Calculation *left = calculation_of(program, subject);
        compare_numbers(program, left, calculation_of(program, object), context->relation, exits);
    } else {
        Operand left = operand_of(program, subject);
        compare(program, left, operand_of(program, object), context->relation, exits);
    }
}

static void test_values(Program *program, const ConditionName *condition, const Expr *reference,
                        Exits exits)
{
    Operand variable = operand_for(program, condition->variable, reference);
    EACH (range, condition->values) {
        IrBlock *other =
            range == &LAST(condition->values) ? exits.if_false : ir_block(program->unit);
        IrBlock *within = range->last ? ir_block(program->unit) : exits.if_true;
        compare(program, variable, operand_of(program, range->first),
                range->last ? IS_EQUAL | IS_GREATER : IS_EQUAL, (Exits){within, other});
        if (range->last) {
            ir_begin(program->unit, within);
            compare(program, variable, operand_of(program, range->last), IS_LESS | IS_EQUAL,
                    (Exits){exits.if_true, other});
        }
        if (other != exits.if_false)
            ir_begin(program->unit, other);
    }
}

static void test_name(Program *program, const Expr *reference, Exits exits)
{
    const ConditionName *condition = (const ConditionName *)names_find(
        &program->names, reference->name, NAMES_CONDITION, "a condition");
    if (condition && condition->variable) {
        test_values(program, condition, reference, exits);
    } else if (condition) {
        IrExpression *key =
            ir_binary(program->unit, IR_AND, IR_BITS, console_keys(program->builder),
                      ir_bits(program->unit, condition->key));
        builder_branch(program->builder, key,
                       outcomes_of(condition->is_on ? IS_LESS | IS_GREATER : IS_EQUAL, exits));
    }
}

static void test_class(Program *program, const Expr *test, Exits exits)
{
    Operand operand = item_operand(program, test->left);
    const Picture *picture = &operand.field.picture;
    if (picture->form == FORM_BINARY || picture_is_floating(picture))
        complain_at(program, operand.expr->position, "a computational item has no class to test");
    else if (operand.category != IS_FAULTY)
        field_test_class(program->builder, operand.field, test->variety, exits.if_true,
                         exits.if_false);
}

static void branch(Context *context, const Expr *expr, Exits exits)
{
    Program *program = context->program;
    if (expr->kind == EXPR_AND || expr->kind == EXPR_OR) {
        IrBlock *second = ir_block(program->unit);
        branch(context, expr->left,
               expr->kind == EXPR_AND ? (Exits){second, exits.if_false}
                                      : (Exits){exits.if_true, second});
        ir_begin(program->unit, second);
        uint64_t checked = program->files_checked;
        branch(context, expr->right, exits);
        program->files_checked = checked;
    } else if (expr->kind == EXPR_NOT) {
        branch(context, expr->left, (Exits){exits.if_false, exits.if_true});
    } else if (expr->kind == EXPR_CLASS) {
        test_class(program, expr, exits);
    } else if (expr->kind == EXPR_RELATION) {
        context->subject = expr->left ? expr->left : context->subject;
        context->relation = expr->variety;
        relate(context, expr->right, expr->position, exits);
    } else if (expr->kind == EXPR_NAME &&
               (!context->subject ||
                names_match(&program->names, expr->name, NAMES_CONDITION, NULL))) {
        test_name(program, expr, exits);
    } else {
        relate(context, expr, expr->position, exits);
    }
}

void branch_on(Program *program, const Expr *condition, IrBlock *if_true, IrBlock *if_false)
{
    branch(&(Context){.program = program}, condition, (Exits){if_true, if_false});
}

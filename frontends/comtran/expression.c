/* Arithmetic expressions and conditions. */
#include "frontends/comtran/program.h"

enum { INTEGER_DIGITS = 10 };

static Calculation *calculation_of_operand(Program *program, Operand operand)
{
    if (operand.kind == OPERAND_FAULTY)
        return NULL;
    if (ct_is_numeric(operand))
        return calculation_number(&program->builder, ct_value(program, operand));
    ct_error(program, operand.position, operand.kind == OPERAND_FIGURATIVE ? 82 : 25,
             "%s is alphameric, and a number is needed here", operand.name);
    return NULL;
}

static Calculation *truth_of(Program *program, const Expr *condition)
{
    IrUnit *unit = program->unit;
    IrPlace truth = builder_temporary(&program->builder, 1);
    IrBlock *holds = ir_block(unit), *done = ir_block(unit);
    ir_store(unit, truth, ir_integer(unit, 0));
    ct_branch(program, condition, (Exits){holds, done});
    ir_begin(unit, holds);
    ir_store(unit, truth, ir_integer(unit, 1));
    ir_begin(unit, done);
    Number number = {ir_load(unit, IR_INTEGER, truth), .bound = 1};
    return calculation_number(&program->builder, number);
}

static bool is_zero(const Expr *expr)
{
    const char *digit = expr->kind == EXPR_NUMBER ? expr->text : NULL;
    while (digit && (*digit == '0' || *digit == '.'))
        digit++;
    return expr->kind == EXPR_ZERO || (digit && (!*digit || *digit == 'F'));
}

Calculation *ct_calculation(Program *program, const Expr *expr, ArithmeticRules *rules)
{
    if (ct_is_operand(expr))
        return calculation_of_operand(program, ct_operand(program, expr));
    if (expr->kind == EXPR_TRUTH)
        return truth_of(program, expr->left);
    if (expr->kind != EXPR_ARITHMETIC) {
        ct_error(program, expr->position, 107, "a condition has a value only within TR ( )");
        return NULL;
    }
    Calculation *left = ct_calculation(program, expr->left, rules);
    Calculation *right = expr->right ? ct_calculation(program, expr->right, rules) : NULL;
    if (!left || (expr->right && !right))
        return NULL;
    if (expr->right && expr->operation == CALCULATION_DIVIDE && is_zero(expr->right))
        ct_error(program, expr->right->position, 28, "this divides by zero");
    if (expr->operation >= CALCULATION_DIVIDE && !rules->failure)
        rules->failure = ct_fault(program, "a divisor is zero, or a power has no value");
    return calculation_apply(&program->builder, expr->operation, left, right);
}

IrExpression *ct_integer(Program *program, const Expr *expr)
{
    Builder *builder = &program->builder;
    ArithmeticRules rules = {0};
    Calculation *calculation = ct_calculation(program, expr, &rules);
    Receiver whole = {.field.picture = picture_decimal(INTEGER_DIGITS, 0, OVERPUNCH_MINUS)};
    return calculation ? number_to_integer(
                             builder, calculation_evaluate(builder, calculation, rules, &whole, 1))
                       : NULL;
}

Operand ct_condition_value(Program *program, const Condition *condition, Position position)
{
    const Picture *picture = &condition->variable->item.picture;
    if (picture_is_numeric(picture))
        return (Operand){OPERAND_NUMBER, .field = {.picture = *picture}, condition->value,
                         .name = condition->named.text, position};
    DataField text = field_string(program->arena, condition->entry->constant.text);
    return (Operand){OPERAND_FIELD, field_spell_out(program->arena, text, picture->size),
                     .name = condition->named.text, position};
}

/* Fields of unequal length are never equal, and are put in order as if the longer were cut
 * (J 02.04.07). */
static void compare_text(Program *program, Operand left, Operand right, Outcomes to)
{
    DataField a = left.field, b = right.field;
    if (a.length || b.length) {
        const Operand *varying = a.length ? &left : &right;
        ct_error(program, varying->position, 123, "%s varies in length, and cannot be compared",
                 varying->name);
        return;
    }
    if (!a.is_repeated && !b.is_repeated && a.picture.size != b.picture.size) {
        if (to.less == to.greater) {
            if (a.codes || b.codes)
                ct_warning(program, right.position, 107,
                           "%s and %s differ in length, so are never equal", left.name, right.name);
            ir_jump(program->unit, to.less);
            return;
        }
        int size = MINIMUM(a.picture.size, b.picture.size);
        a = field_part(a, 0, size);
        b = field_part(b, 0, size);
    }
    field_compare(&program->builder, a, b, ct_collation(program), to);
}

static void compare(Program *program, Operand left, Operand right, Outcomes to)
{
    if (left.kind == OPERAND_FAULTY || right.kind == OPERAND_FAULTY)
        return;
    bool has_figurative = left.kind == OPERAND_FIGURATIVE || right.kind == OPERAND_FIGURATIVE;
    if (ct_is_numeric(left) && ct_is_numeric(right)) {
        Calculation *first = calculation_of_operand(program, left);
        calculation_compare(&program->builder, first, calculation_of_operand(program, right),
                            (ArithmeticRules){0}, to);
    } else if (picture_is_numeric(&left.field.picture) ||
               picture_is_numeric(&right.field.picture)) {
        ct_error(program, right.position, has_figurative ? 82 : 107,
                 "%s is numeric, and cannot be compared with %s, which is not",
                 ct_is_numeric(left) ? left.name : right.name,
                 ct_is_numeric(left) ? right.name : left.name);
    } else {
        compare_text(program, left, right, to);
    }
}

static void branch_on_relation(Program *program, const Expr *relation, Outcomes to)
{
    if (ct_is_operand(relation->left) && ct_is_operand(relation->right)) {
        Operand left = ct_operand(program, relation->left);
        compare(program, left, ct_operand(program, relation->right), to);
        return;
    }
    ArithmeticRules rules = {0};
    Calculation *left = ct_calculation(program, relation->left, &rules);
    Calculation *right = ct_calculation(program, relation->right, &rules);
    if (left && right)
        calculation_compare(&program->builder, left, right, rules, to);
}

static void branch_on_name(Program *program, const Expr *name, Outcomes to)
{
    IrUnit *unit = program->unit;
    const Condition *condition = (Condition *)ct_find(program, name->name, NAMES_CONDITION, 107);
    if (condition && condition->variable) {
        Operand variable = ct_data_operand(program, condition->variable, name);
        compare(program, variable, ct_condition_value(program, condition, name->position), to);
    } else if (condition) {
        IrExpression *keys = ir_bits(unit, condition->keys);
        IrExpression *down =
            ir_binary(unit, IR_AND, IR_BITS, console_keys(&program->builder), keys);
        builder_branch(&program->builder, ir_binary(unit, IR_EXCLUSIVE_OR, IR_BITS, down, keys),
                       to);
    }
}

void ct_branch(Program *program, const Expr *condition, Exits exits)
{
    if (condition->kind == EXPR_NOT) {
        ct_branch(program, condition->left, (Exits){exits.if_false, exits.if_true});
    } else if (condition->kind == EXPR_AND || condition->kind == EXPR_OR) {
        IrBlock *undecided = ir_block(program->unit);
        ct_branch(program, condition->left,
                  condition->kind == EXPR_OR ? (Exits){exits.if_true, undecided}
                                             : (Exits){undecided, exits.if_false});
        ir_begin(program->unit, undecided);
        ct_branch(program, condition->right, exits);
    } else if (condition->kind == EXPR_RELATION) {
        branch_on_relation(program, condition, outcomes_of(condition->relation, exits));
    } else if (condition->kind == EXPR_NAME) {
        branch_on_name(program, condition, outcomes_of(IS_EQUAL, exits));
    } else {
        ct_error(program, condition->position, 107,
                 "a relation or a condition's name is needed here");
    }
}

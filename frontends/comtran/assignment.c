/* MOVE, SET and ADD. SET and ADD round, for each target apart, unless they say TRUNCATED; MOVE
 * never does. */
#include "frontends/comtran/program.h"

/* What one CORRESPONDING pair is given to. */
typedef void PairAction(Program *program, const Clause *clause, Operand source, Operand target);

static Data *group_named(Program *program, const Expr *expr)
{
    Data *data = expr->kind == EXPR_NAME ? ct_find_data(program, expr->name, 97) : NULL;
    if (expr->kind != EXPR_NAME || (data && data->item.members.count == 0)) {
        ct_error(program, expr->position, 97, "CORRESPONDING needs data that has parts");
        return NULL;
    }
    return ct_data_operand(program, data, expr).kind == OPERAND_FAULTY ? NULL : data;
}

static void for_corresponding(Program *program, const Clause *clause, PairAction *act)
{
    const Data *from = group_named(program, clause->subject);
    EACH (target, clause->targets) {
        const Data *to = group_named(program, *target);
        if (!from || !to)
            continue;
        ItemPairs pairs = items_corresponding(program->arena, &from->item, &to->item, true);
        if (pairs.count == 0)
            ct_warning(program, (*target)->position, 97, "no part of %s corresponds",
                       ct_spell(program, &to->item.named));
        EACH (pair, pairs) {
            builder_start(&program->builder, clause->position.card);
            Operand source = ct_data_operand(program, (const Data *)pair->from, clause->subject);
            act(program, clause, source, ct_data_operand(program, (const Data *)pair->to, *target));
        }
    }
}

static void move_pair(Program *program, const Clause *clause, Operand source, Operand target)
{
    (void)clause;
    ct_move(program, source, target);
}

static void move_to_all(Program *program, Operand source, Exprs targets)
{
    EACH (target, targets)
        ct_move(program, source, ct_target(program, *target));
}

void ct_lower_move(Program *program, const Clause *clause)
{
    if (clause->is_corresponding)
        for_corresponding(program, clause, move_pair);
    else
        move_to_all(program, ct_operand(program, clause->subject), clause->targets);
}

void ct_lower_set_condition(Program *program, const Clause *clause)
{
    EACH (each, clause->targets) {
        const Expr *name = *each;
        if (ct_match(program, name->name, NAMES_DATA)) {
            ct_error(program, name->position, 122,
                     "this is no condition, so = and a value must follow");
            return;
        }
        const Condition *condition = (Condition *)ct_find(program, name->name, NAMES_CONDITION, 25);
        if (condition && !condition->entry)
            ct_error(program, name->position, 25, "only the operator can set the keys");
        else if (condition && condition->variable)
            ct_move(program, ct_condition_value(program, condition, name->position),
                    ct_data_operand(program, condition->variable, name));
    }
}

static ArithmeticRules rules_for(Program *program, const Clause *clause)
{
    if (clause->then.count == 0)
        return (ArithmeticRules){0};
    if (clause->targets.count > 1 || clause->is_corresponding)
        ct_error(program, clause->then.items[0]->position, 196,
                 "ON OVERFLOW needs a single result");
    return (ArithmeticRules){.checks_size = true, .failure = ir_block(program->unit)};
}

static void lower_overflow(Program *program, const Clause *clause, ArithmeticRules rules)
{
    if (!rules.checks_size)
        return;
    IrBlock *done = ir_block(program->unit);
    ir_jump(program->unit, done);
    ir_begin(program->unit, rules.failure);
    ct_lower_clauses(program, clause->then);
    ir_begin(program->unit, done);
}

/* An alphameric result is given a whole number of as many digits as it has characters. */
static Receiver receiver_for(Program *program, Operand target, bool rounds)
{
    if (ct_is_numeric(target))
        return (Receiver){target.field, rounds};
    int digits = MINIMUM(target.field.picture.size, DIGIT_LIMIT);
    return (Receiver){
        field_temporary(&program->builder, picture_decimal(digits, 0, OVERPUNCH_MINUS)), rounds};
}

static void store(Program *program, const Calculation *calculation, ArithmeticRules rules,
                  const Operand *targets, size_t count, bool rounds)
{
    Builder *builder = &program->builder;
    Receiver *receivers = NEW_ARRAY(program->arena, Receiver, count);
    for (size_t i = 0; i < count; i++) {
        if (targets[i].kind == OPERAND_FAULTY)
            return;
        receivers[i] = receiver_for(program, targets[i], rounds);
    }
    Number result = calculation_evaluate(builder, calculation, rules, receivers, count);
    result = count > 1 ? number_keep(builder, result) : result;
    for (size_t i = 0; i < count; i++) {
        number_store(builder, result, receivers[i].field,
                     (Storing){rounds, .too_large = rules.checks_size ? rules.failure : NULL});
        if (!ct_is_numeric(targets[i]))
            field_move(builder, receivers[i].field, targets[i].field);
    }
}

void ct_assign(Program *program, const Expr *value, Operand target)
{
    ArithmeticRules rules = {0};
    Calculation *calculation = ct_is_operand(value) ? NULL : ct_calculation(program, value, &rules);
    if (calculation)
        store(program, calculation, rules, &target, 1, true);
    else if (ct_is_operand(value))
        ct_move(program, ct_operand(program, value), target);
}

/* What is not arithmetic is a move (J 02.04.05). */
void ct_lower_set(Program *program, const Clause *clause)
{
    ArithmeticRules rules = rules_for(program, clause);
    Operand source = {0};
    Calculation *calculation = NULL;
    if (ct_is_operand(clause->subject))
        source = ct_operand(program, clause->subject);
    else
        calculation = ct_calculation(program, clause->subject, &rules);
    VECTOR(Operand) results = {0};
    EACH (each, clause->targets) {
        Operand target = ct_target(program, *each);
        if (calculation || (ct_is_numeric(source) && ct_is_numeric(target)))
            PUSH(program->arena, results, target);
        else
            ct_move(program, source, target);
    }
    if (results.count > 0)
        store(program,
              calculation ? calculation
                          : calculation_number(&program->builder, ct_value(program, source)),
              rules, results.items, results.count, !clause->is_truncated);
    lower_overflow(program, clause, rules);
}

static void add(Program *program, const Clause *clause, Number addend, Operand target,
                ArithmeticRules rules)
{
    Builder *builder = &program->builder;
    Calculation *sum = calculation_apply(builder, CALCULATION_ADD,
                                         calculation_number(builder, ct_value(program, target)),
                                         calculation_number(builder, addend));
    store(program, sum, rules, &target, 1, !clause->is_truncated);
}

static void add_pair(Program *program, const Clause *clause, Operand source, Operand target)
{
    if (ct_is_numeric(source) && ct_is_numeric(target))
        add(program, clause, ct_value(program, source), target, (ArithmeticRules){0});
    else if (source.kind != OPERAND_FAULTY && target.kind != OPERAND_FAULTY)
        ct_warning(program, target.position, 120, "%s is alphameric, and is left out",
                   ct_is_numeric(source) ? target.name : source.name);
}

static bool can_be_added(Program *program, Operand operand)
{
    if (operand.kind != OPERAND_FAULTY && !ct_is_numeric(operand))
        ct_error(program, operand.position, 120, "%s is alphameric, and ADD needs a number",
                 operand.name);
    return ct_is_numeric(operand);
}

void ct_lower_add(Program *program, const Clause *clause)
{
    ArithmeticRules rules = rules_for(program, clause);
    if (clause->is_corresponding) {
        for_corresponding(program, clause, add_pair);
        return;
    }
    Operand source = ct_operand(program, clause->subject);
    Number addend = can_be_added(program, source) ? ct_value(program, source) : (Number){0};
    if (addend.value && clause->targets.count > 1)
        addend = number_keep(&program->builder, addend);
    EACH (each, clause->targets) {
        Operand target = ct_target(program, *each);
        if (can_be_added(program, target) && addend.value)
            add(program, clause, addend, target, rules);
    }
    lower_overflow(program, clause, rules);
}

/* Code for expressions, on a machine with one accumulator. A right operand that is not in core is
 * computed first and put there. Then the left one is computed, and the cheapest rule is applied. */
#include "backend/codegen/targets.h"

#include <assert.h>
#include <limits.h>

typedef struct {
    Where where;
    IrType type;
    IrPlace place;     /* if in core */
    bool may_overflow; /* the AC may hold more than a word would */
} Value;

static Value evaluate(Generator *gen, const IrExpression *expression);

/* A parameter is taken on trust, as IBM's compiler takes it. */
static bool can_access_as_double(const Generator *gen, IrType type, IrPlace place)
{
    if (gen->target.model != MODEL_7094 || type != IR_DOUBLE || !place.object ||
        place.offset % 2 != 0)
        return false;
    return place.object->holds_doubles || place.object->storage == IR_PARAMETER;
}

static void emit_step(Generator *gen, Step step, IrPlace left, IrPlace operand)
{
    switch (step.operand) {
    case WITH_NUMBER:
        emit(gen, step.operation, field_number((int)step.value), 0);
        break;
    case WITH_SKIP:
        emit(gen, step.operation, field_here((int)step.value), 0);
        break;
    case WITH_OPERAND:
        emit_at(gen, step.operation, ir_place_after(operand, (int)step.value));
        break;
    case WITH_LEFT:
        emit_at(gen, step.operation, ir_place_after(left, (int)step.value));
        break;
    case WITH_PLACES:
        emit(gen, step.operation, field_number(operand.offset), 0);
        break;
    case WITH_SCRATCH:
        if (!gen->scratch)
            gen->scratch = ir_object(gen->unit, "E.", IR_LOCAL, SCRATCH_WORDS);
        emit_at(gen, step.operation, ir_place_after(ir_place(gen->scratch), (int)step.value));
        break;
    case WITH_SPARE:
        if (!gen->spare)
            gen->spare = ir_object(gen->unit, "X.", IR_LOCAL, SPARE_WORDS);
        emit_at(gen, step.operation, ir_place_after(ir_place(gen->spare), (int)step.value));
        break;
    case WITH_CONSTANT:
        emit_with_integer(gen, step.operation, step.value);
        break;
    }
}

static const Step *substitute_for(const Generator *gen, Operation operation)
{
    for (const Substitute *each = gen->family->substitutes; each->operation; each++)
        if (each->operation == operation)
            return each->steps;
    return NULL;
}

static int words_of(const Generator *gen, Step step)
{
    const Step *substitute = substitute_for(gen, step.operation);
    int words = 1;
    while (substitute && substitute[words].operation != OP_NONE)
        words++;
    return words;
}

/* A rule counts its skips in steps, and a step may take several words. */
static Step with_skip_in_words(const Generator *gen, const Step *step)
{
    if (step->operand != WITH_SKIP)
        return *step;
    int64_t words = 0;
    for (int64_t i = MINIMUM(step->value, 0); i < MAXIMUM(step->value, 0); i++)
        words += words_of(gen, step[i]);
    return (Step){step->operation, WITH_SKIP, step->value < 0 ? -words : words};
}

static void emit_step_or_substitute(Generator *gen, Step step, IrPlace left, IrPlace operand)
{
    const Step *substitute = substitute_for(gen, step.operation);
    if (!substitute)
        emit_step(gen, step, left, operand);
    for (int i = 0; substitute && substitute[i].operation != OP_NONE; i++) {
        Step part = substitute[i];
        if (part.operand == WITH_OPERAND)
            part = (Step){part.operation, step.operand,
                          step.value - (step.operand == WITH_SKIP ? i : 0)};
        emit_step(gen, part, left, operand);
    }
}

static void emit_steps(Generator *gen, const Step steps[STEP_LIMIT], IrPlace left, IrPlace operand)
{
    /* An index register must not be loaded between a skip and its target. */
    index_register(gen, operand.index);
    for (int i = 0; i < STEP_LIMIT && steps[i].operation != OP_NONE; i++)
        emit_step_or_substitute(gen, with_skip_in_words(gen, &steps[i]), left, operand);
}

void emit_move(Generator *gen, Where from, Where to)
{
    emit_steps(gen, gen->family->moves[from][to], (IrPlace){0}, (IrPlace){0});
}

/* A value in core may have a copy that is nearer to where it is wanted. */
static Value nearest(const Generator *gen, Value value, Where wanted)
{
    if (value.where == IN_CORE) {
        value.where = find_copy(gen, value.type, value.place, wanted);
        value.may_overflow = value.where == IN_AC && gen->ac_may_overflow;
    }
    return value;
}

static void move(Generator *gen, Value value, Where to)
{
    bool is_loaded = value.where == IN_CORE;
    if (to == IN_CORE)
        return;
    value = nearest(gen, value, to);
    if (value.where == to)
        return;
    if (value.where == IN_CORE && can_access_as_double(gen, value.type, value.place))
        emit_at(gen, OP_DLD, value.place);
    else
        emit_steps(gen, gen->family->moves[value.where][to], value.place, value.place);
    if (is_loaded)
        note_copy(gen, to, value.place, false);
}

static void store(Generator *gen, Value value, IrPlace target)
{
    if (can_access_as_double(gen, value.type, target))
        emit_at(gen, OP_DST, target);
    else
        emit_steps(gen, gen->family->moves[value.where][IN_CORE], target, target);
    note_store(gen, value.type, target);
    note_copy(gen, value.where, target, value.may_overflow);
}

void store_result(Generator *gen, IrType type, IrPlace target)
{
    bool is_floating = type == IR_REAL || type == IR_DOUBLE;
    store(gen, (Value){natural_place(type), type, .may_overflow = !is_floating}, target);
}

static void copy_to(Generator *gen, Value value, IrPlace target)
{
    value = nearest(gen, value, IN_CORE);
    if (value.where == IN_CORE) {
        move(gen, value, natural_place(value.type));
        value.where = natural_place(value.type);
    }
    store(gen, value, target);
}

static unsigned cost_of(const Generator *gen, const Step steps[STEP_LIMIT])
{
    enum { IMPOSSIBLE = 1000 };
    unsigned cost = 0;
    for (int i = 0; i < STEP_LIMIT && steps[i].operation != OP_NONE; i++) {
        const Step *substitute = substitute_for(gen, steps[i].operation);
        cost += target_has(gen, steps[i].operation) ? instructions[steps[i].operation].cycles
                : substitute                        ? cost_of(gen, substitute)
                                                    : IMPOSSIBLE;
    }
    return cost;
}

static const Rule *select_rule(const Generator *gen, const IrExpression *expression, Value left)
{
    const Rule *best = NULL;
    unsigned best_cost = UINT_MAX;
    EACH (rule, rules) {
        if (rule->op != expression->op || rule->operand_type != expression->left->type ||
            rule->result_type != expression->type ||
            (rule->from == IN_CORE && left.where != IN_CORE))
            continue;
        Where from = rule->from == IN_CORE ? IN_CORE : nearest(gen, left, rule->from).where;
        unsigned cost =
            cost_of(gen, gen->family->moves[from][rule->from]) + cost_of(gen, rule->steps);
        if (cost < best_cost) {
            best = rule;
            best_cost = cost;
        }
    }
    assert(best && "the front end made an operation that has no rule");
    return best;
}

static IrPlace evaluate_to_core(Generator *gen, const IrExpression *expression)
{
    Value value = evaluate(gen, expression);
    bool is_misaligned = gen->target.model == MODEL_7094 && value.type == IR_DOUBLE &&
                         value.where == IN_CORE &&
                         !can_access_as_double(gen, value.type, value.place);
    if (value.where == IN_CORE && !is_misaligned)
        return value.place;
    IrPlace temporary = ir_place(nth_cell(gen, &gen->temporaries, gen->temporaries_in_use++, 2));
    copy_to(gen, value, temporary);
    return temporary;
}

/* The count of a shift stands in the instruction, and is given as a place in no object. */
static IrPlace right_operand(Generator *gen, const IrExpression *expression)
{
    if (expression->op == IR_SHIFT_LEFT || expression->op == IR_SHIFT_RIGHT)
        return (IrPlace){.offset = (int)expression->right->constant.high};
    return expression->right ? evaluate_to_core(gen, expression->right) : (IrPlace){0};
}

/* A floating-point instruction leaves P and Q clear, or traps. */
static bool may_overflow(const IrExpression *expression, Value left)
{
    bool is_floating = expression->type == IR_REAL || expression->type == IR_DOUBLE;
    if (expression->op == IR_REMAINDER || expression->op == IR_CONVERT)
        return false;
    if (is_floating && expression->op >= IR_ADD && expression->op <= IR_DIVIDE)
        return false;
    return !is_floating || expression->op == IR_UNSIGNED || left.may_overflow;
}

static Value evaluate_operator(Generator *gen, const IrExpression *expression)
{
    size_t temporaries_in_use = gen->temporaries_in_use;
    IrPlace right = right_operand(gen, expression);
    Value left = evaluate(gen, expression->left);
    const Rule *rule = select_rule(gen, expression, left);
    move(gen, left, rule->from);
    emit_steps(gen, rule->steps, left.place, right);
    forget_contents(gen);
    gen->temporaries_in_use = temporaries_in_use;
    return (Value){rule->to, expression->type, .may_overflow = may_overflow(expression, left)};
}

static Value evaluate(Generator *gen, const IrExpression *expression)
{
    IrType type = expression->type;
    switch (expression->op) {
    case IR_CONSTANT:
        return (Value){IN_CORE, type,
                       .place =
                           ir_place(ir_constant_object(gen->unit, type, expression->constant))};
    case IR_LOAD:
        return (Value){IN_CORE, type, .place = expression->place};
    case IR_BLOCK_ADDRESS:
        release_register(gen, LINK_REGISTER);
        emit(gen, OP_AXT, block_field(gen, expression->block), LINK_REGISTER);
        emit(gen, OP_PXA, field_number(0), LINK_REGISTER);
        return (Value){IN_AC, .type = type};
    case IR_REINTERPRET:
        return evaluate(gen, expression->left);
    default:
        return evaluate_operator(gen, expression);
    }
}

void evaluate_into(Generator *gen, const IrExpression *expression, Where where)
{
    move(gen, evaluate(gen, expression), where);
}

void emit_assignment(Generator *gen, IrPlace target, const IrExpression *value)
{
    if (value->op == IR_CONSTANT && value->constant.high == 0 && value->constant.low == 0) {
        for (int i = 0; i < ir_type_size(value->type); i++)
            emit_at(gen, OP_STZ, ir_place_after(target, i));
        note_store(gen, value->type, target);
    } else {
        copy_to(gen, evaluate(gen, value), target);
    }
}

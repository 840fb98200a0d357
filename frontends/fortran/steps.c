/* The steps of a statement's arithmetic: the order of each one's operands, steps that repeat
 * earlier ones, and the widening of real steps to double precision. */
#include "frontends/fortran/steps.h"

#include <string.h>

struct ArithmeticStep {
    IrOperator op; /* IR_LOAD if it only takes `left` from a temporary */
    Term left, right, result;
    IrExpression *stored; /* what was put in that temporary */
    IrExpression *wide;   /* a real result in double precision, once that has been wanted */
};

IrExpression *value_of(Scope *scope, Term term)
{
    return term.value && term.is_negated
               ? ir_unary(scope->unit, IR_NEGATE, term.value->type, term.value)
               : term.value;
}

bool is_latest(const Scope *scope, Term term)
{
    return term.number > 0 && term.number == scope->steps.latest;
}

Term function_result(Scope *scope, IrExpression *value)
{
    return (Term){value, .number = ++scope->steps.latest};
}

/* Widening */

static ArithmeticStep *real_step_for(const Scope *scope, const IrExpression *value)
{
    EACH (step, scope->steps.list)
        if (step->result.value == value && value->type == IR_REAL)
            return step;
    return NULL;
}

static IrExpression *widen(Scope *scope, IrExpression *value);

static IrExpression *operate(Scope *scope, const ArithmeticStep *step, IrType type,
                             IrExpression *left, IrExpression *right)
{
    IrOperator op = step->op;
    if (step->right.is_negated)
        op = op == IR_ADD ? IR_SUBTRACT : IR_ADD;
    if (type == IR_COMPLEX && (op == IR_MULTIPLY || op == IR_DIVIDE))
        return call_binary(scope, op == IR_MULTIPLY ? ".CFMP." : ".CFDP.", left, right);
    return ir_binary(scope->unit, op, type, left, right);
}

/* The sum or product of two reals is a double already, with its low word in the MQ. */
static IrExpression *widen_step(Scope *scope, const ArithmeticStep *step)
{
    if (step->op == IR_LOAD)
        return ir_load(scope->unit, IR_DOUBLE, step->result.value->place);
    IrExpression *left = value_of(scope, step->left), *right = step->right.value;
    if (step->op == IR_DIVIDE || real_step_for(scope, step->left.value) ||
        real_step_for(scope, right))
        return operate(scope, step, IR_DOUBLE, widen(scope, left), widen(scope, right));
    return operate(scope, step, IR_DOUBLE, ir_convert(scope->unit, IR_REAL, left),
                   ir_convert(scope->unit, IR_REAL, right));
}

static IrExpression *widen(Scope *scope, IrExpression *value)
{
    ArithmeticStep *step = real_step_for(scope, value);
    if (step)
        return step->wide ? step->wide : (step->wide = widen_step(scope, step));
    const IrExpression *magnitude = value;
    while (magnitude->op == IR_NEGATE)
        magnitude = magnitude->left;
    if (real_step_for(scope, magnitude))
        return ir_unary(scope->unit, IR_NEGATE, IR_DOUBLE, widen(scope, value->left));
    return ir_convert(scope->unit, IR_DOUBLE, value);
}

IrExpression *promote(Scope *scope, IrExpression *value, IrType type)
{
    if (value->type != IR_REAL || type != IR_DOUBLE)
        return ir_convert(scope->unit, type, value);
    scope->steps.is_widened = true;
    return widen(scope, value);
}

bool unify(Scope *scope, Position position, IrExpression **left, IrExpression **right)
{
    if (!*left || !*right)
        return false;
    IrType lesser = MINIMUM((*left)->type, (*right)->type);
    IrType greater = MAXIMUM((*left)->type, (*right)->type);
    if (lesser != greater && lesser != IR_REAL)
        use_extension(
            scope->compilation, position,
            arena_printf(scope->arena, "mixing %s with %s", type_name(lesser), type_name(greater)));
    *left = promote(scope, *left, greater);
    *right = promote(scope, *right, greater);
    return true;
}

Steps begin_steps(Scope *scope)
{
    Steps outer = scope->steps;
    scope->steps = (Steps){0};
    return outer;
}

/* If one real meets a double, every real step of the statement is done in double precision, even in
 * a function's argument. That may be found out after those steps have been built into calls, so
 * their trees are rewritten where they stand. */
void end_steps(Scope *scope, Steps outer)
{
    EACH (step, scope->steps.list) {
        IrExpression *value = step->result.value;
        if (!scope->steps.is_widened || value->type != IR_REAL)
            continue;
        if (step->stored)
            *step->stored = *widen(scope, step->left.value);
        else
            *value = *ir_convert(scope->unit, IR_REAL, widen(scope, value));
    }
    scope->steps = outer;
}

/* Repeated steps */

static bool is_same_place(IrPlace a, IrPlace b)
{
    if (a.object != b.object || a.offset != b.offset || a.index.count != b.index.count)
        return false;
    for (size_t i = 0; i < a.index.count; i++) {
        IrTerm x = a.index.items[i], y = b.index.items[i];
        if (x.scale != y.scale || !ir_cells_equal(x.variable, y.variable) ||
            !ir_cells_equal(x.stride, y.stride))
            return false;
    }
    return true;
}

static bool is_same_term(Term a, Term b)
{
    if (a.number != b.number || a.is_negated != b.is_negated || a.name != b.name)
        return false;
    if (a.number > 0)
        return true;
    if (a.value->op != b.value->op || a.value->type != b.value->type)
        return false;
    if (a.value->op == IR_CONSTANT)
        return memcmp(&a.value->constant, &b.value->constant, sizeof(WordPair)) == 0;
    return a.value->op == IR_LOAD && is_same_place(a.value->place, b.value->place);
}

/* IBM's code does not work out a step twice, so a repeated one does not become the latest. Calls of
 * functions never count as repeated. */
static int number_of(Scope *scope, const ArithmeticStep *step)
{
    EACH (earlier, scope->steps.list)
        if (earlier->op == step->op && is_same_term(earlier->left, step->left) &&
            is_same_term(earlier->right, step->right))
            return earlier->result.number;
    return ++scope->steps.latest;
}

/* The order of operands */

/* Where IBM's compiler kept each kind of operand in its own tables, from the top of core. */
typedef enum { RANK_DUMMY, RANK_STEP, RANK_FIXED_ELEMENT, RANK_VARIABLE, RANK_CONSTANT } Rank;

static Rank rank_of(Term term)
{
    if (term.number > 0)
        return RANK_STEP;
    if (!term.name)
        return RANK_CONSTANT;
    if (term.value->op != IR_LOAD || term.value->place.object != term.name->place.object)
        return RANK_DUMMY;
    return term.name->rank > 0 && term.value->place.index.count == 0 ? RANK_FIXED_ELEMENT
                                                                     : RANK_VARIABLE;
}

/* The table of names grew by pages, each above the last and each filled downward. */
static int depth_of(const Scope *scope, const Name *name)
{
    enum { NAMES_PER_PAGE = 15 };
    int index = 0;
    while (scope->names.items[index] != name)
        index++;
    return index % NAMES_PER_PAGE - index / NAMES_PER_PAGE * NAMES_PER_PAGE;
}

static bool lies_above(const Scope *scope, Term a, Term b)
{
    if (rank_of(a) != rank_of(b))
        return rank_of(a) < rank_of(b);
    return a.name && b.name ? depth_of(scope, a.name) < depth_of(scope, b.name)
                            : a.number < b.number;
}

/* Which operand of + or * is in the AC gives its sign to a sum of zero, and decides the last bit of
 * a sum of doubles. */
static bool goes_second(const Scope *scope, Term left, Term right)
{
    if (is_latest(scope, left))
        return false;
    if (is_latest(scope, right) || (left.value->type > IR_REAL && right.value->type == IR_REAL))
        return true;
    return lies_above(scope, right, left);
}

Term take_step(Scope *scope, IrOperator op, Position position, Term left, Term right)
{
    if (!left.value || !right.value)
        return (Term){0};
    bool is_negated = false;
    if (op == IR_MULTIPLY || op == IR_DIVIDE) {
        is_negated = left.is_negated != right.is_negated;
        left.is_negated = right.is_negated = false;
    }
    bool is_exchanged = (op == IR_ADD || op == IR_MULTIPLY) && goes_second(scope, left, right);
    ArithmeticStep step = {op, .left = is_exchanged ? right : left,
                           .right = is_exchanged ? left : right};
    IrExpression *first = value_of(scope, step.left), *second = step.right.value;
    unify(scope, position, &first, &second);
    step.result = (Term){operate(scope, &step, first->type, first, second), is_negated,
                         .number = number_of(scope, &step)};
    PUSH(scope->arena, scope->steps.list, step);
    return step.result;
}

/* A real step gets a temporary of two words, in case it is widened. */
Term saved(Scope *scope, Term term)
{
    if (!real_step_for(scope, term.value)) {
        term.value = ir_is_leaf(term.value) ? term.value : into_temporary(scope, term.value);
        return term;
    }
    IrPlace temporary = new_temporary(scope, IR_DOUBLE);
    ArithmeticStep step = {IR_LOAD, .left = term, .result = term,
                           .stored = arena_copy(scope->arena, term.value, sizeof *term.value)};
    ir_store(scope->unit, temporary, step.stored);
    step.result.value = ir_load(scope->unit, IR_REAL, temporary);
    PUSH(scope->arena, scope->steps.list, step);
    return step.result;
}

/* ADD, SUBTRACT, MULTIPLY, DIVIDE and COMPUTE.
 *
 * A result that has a size error is not stored, and the statement's other results are. Without ON
 * SIZE ERROR a result loses its high digits, and one that has no value is not stored.
 *
 * The order of a sum's terms decides the sign of a zero, so it is IBM's: a list from its end, and
 * of two operands first a literal, or else the one that was declared later. */
#include "frontends/cobol/program.h"

typedef struct {
    Program *program;
    CalculationKind operation;
    IrPlace has_failed; /* has no object without ON SIZE ERROR */
} Computation;

typedef VECTOR(Receiver) Receivers;

static Calculation *leaf_of(Program *program, Operand operand, bool must_last)
{
    Number number = number_of(program, operand);
    return calculation_ranked(program->builder,
                              must_last ? number_keep(program->builder, number) : number,
                              operand.data ? operand.data->serial : program->data_count + 1);
}

Calculation *calculation_of(Program *program, const Expr *expr)
{
    if (expr->kind == EXPR_FLOATING)
        extension_at(program, expr->position, "a floating literal outside a VALUE clause");
    if (expr->kind != EXPR_ARITHMETIC)
        return leaf_of(program, operand_of(program, expr), false);
    Calculation *operands[] = {calculation_of(program, expr->left), NULL};
    if (expr->right)
        operands[1] = calculation_of(program, expr->right);
    /* What must be worked out is added to. */
    bool is_turned = expr->right && expr->variety == CALCULATION_ADD &&
                     expr->left->kind != EXPR_ARITHMETIC && expr->right->kind == EXPR_ARITHMETIC;
    return calculation_apply(program->builder, expr->variety, operands[is_turned],
                             operands[!is_turned]);
}

/* Goes on after the result, by way of noting the failure. */
static void end_result(const Computation *computation, IrBlock *failure)
{
    IrUnit *unit = computation->program->unit;
    if (!computation->has_failed.object) {
        ir_begin(unit, failure);
        return;
    }
    IrBlock *next = ir_block(unit);
    ir_jump(unit, next);
    ir_begin(unit, failure);
    ir_store(unit, computation->has_failed, ir_integer(unit, 1));
    ir_begin(unit, next);
}

static void assign(const Computation *computation, const Calculation *calculation,
                   Receivers receivers)
{
    Builder *builder = computation->program->builder;
    ArithmeticRules rules = {.has_short_quotients = true,
                             computation->has_failed.object != NULL,
                             ir_block(builder->unit),
                             .sums_keep_minus_zero = true};
    Number result =
        calculation_evaluate(builder, calculation, rules, receivers.items, receivers.count);
    if (receivers.count > 1)
        result = number_keep(builder, result);
    EACH (receiver, receivers) {
        bool is_last = receiver == &LAST(receivers);
        IrBlock *too_large = is_last ? rules.failure : ir_block(builder->unit);
        number_store(builder, result, receiver->field,
                     (Storing){receiver->rounds, true, rules.checks_size ? too_large : NULL});
        end_result(computation, too_large);
    }
}

static void add_receiver(Program *program, Receivers *receivers, Operand operand)
{
    if (operand.category == IS_NUMERIC || operand.category == IS_EDITED)
        PUSH(program->arena, *receivers, {operand.field, operand.expr->rounds});
    else if (operand.category != IS_FAULTY)
        complain_at(program, operand.expr->position, "a result cannot go to %s",
                    describe_operand(program, operand));
}

static void update(const Computation *computation, Calculation *operand, Operand target)
{
    Program *program = computation->program;
    Calculation *old = leaf_of(program, target, false);
    if (target.category == IS_NUMERIC)
        assign(computation,
               calculation_apply(program->builder, computation->operation, old, operand),
               (Receivers){&(Receiver){target.field, target.expr->rounds}, 1, 1});
}

static void update_pair(Program *program, Operand source, Operand target, void *context)
{
    update(context, leaf_of(program, source, false), target);
}

void add_to_item(Program *program, const Expr *step, const Expr *variable)
{
    Calculation *operand = calculation_of(program, step);
    update(&(Computation){program, .operation = CALCULATION_ADD}, operand,
           item_operand(program, variable));
}

/* The tree is balanced, so that a long list is not a deep one. */
static Calculation *sum_of(Program *program, Expr *const *operands, size_t count, bool must_last)
{
    if (count > 1) {
        size_t half = count / 2;
        Calculation *earlier = sum_of(program, operands, half, must_last);
        Calculation *later = sum_of(program, operands + half, count - half, must_last);
        return calculation_apply(program->builder, CALCULATION_ADD, later, earlier);
    }
    if ((*operands)->rounds)
        complain_at(program, (*operands)->position, "only a result can be ROUNDED");
    return must_last ? leaf_of(program, operand_of(program, *operands), true)
                     : calculation_of(program, *operands);
}

/* The remainder is what the quotient leaves when it is cut to the first receiver's decimals. */
static void assign_remainder(const Computation *computation, Calculation *dividend,
                             Calculation *divisor, Receiver quotient, const Expr *remainder)
{
    Program *program = computation->program;
    Builder *builder = program->builder;
    Receivers receivers = {0};
    add_receiver(program, &receivers, operand_of(program, remainder));
    if (receivers.count == 0)
        return;
    quotient.rounds = false;
    ArithmeticRules rules = {.failure = ir_block(builder->unit)};
    Number cut = calculation_evaluate(
        builder, calculation_apply(builder, CALCULATION_DIVIDE, dividend, divisor), rules,
        &quotient, 1);
    Calculation *product =
        calculation_apply(builder, CALCULATION_MULTIPLY, calculation_number(builder, cut), divisor);
    assign(computation, calculation_apply(builder, CALCULATION_SUBTRACT, dividend, product),
           receivers);
    ir_begin(builder->unit, rules.failure);
}

static void compile_giving(const Computation *computation, const Sentence *statement)
{
    Program *program = computation->program;
    Exprs sources = statement->sources, targets = statement->targets;
    bool has_remainder = statement->value != NULL;
    Calculation *operand = sum_of(program, sources.items, sources.count, has_remainder);
    Calculation *first = targets.count ? sum_of(program, targets.items, 1, has_remainder) : NULL;
    if (targets.count > 1)
        complain_at(program, targets.items[1]->position, "GIVING must come after one operand");
    if (first && statement->verb == DO_ADD)
        extension_at(program, statement->position, "ADD with both TO and GIVING");
    Receivers receivers = {0};
    EACH (result, statement->giving)
        add_receiver(program, &receivers, item_operand(program, *result));
    if (receivers.count == 0)
        return;
    assign(computation,
           first ? calculation_apply(program->builder, computation->operation, first, operand)
                 : operand,
           receivers);
    if (has_remainder && first)
        assign_remainder(computation, first, operand, *receivers.items, statement->value);
}

/* Without TO or GIVING, the last operand of ADD gets the sum. */
static void compile_in_place(const Computation *computation, const Sentence *statement)
{
    Program *program = computation->program;
    Exprs sources = statement->sources, targets = statement->targets;
    if (targets.count == 0)
        targets = (Exprs){&sources.items[--sources.count], 1, 1};
    if (sources.count == 0 || statement->value) {
        complain_at(program, statement->position,
                    statement->value ? "REMAINDER needs GIVING" : "ADD needs two operands");
        return;
    }
    Calculation *operand = sum_of(program, sources.items, sources.count, targets.count > 1);
    EACH (target, targets)
        update(computation, operand, item_operand(program, *target));
}

void compile_arithmetic(Program *program, const Sentence *statement)
{
    static const CalculationKind operations[] = {[DO_ADD] = CALCULATION_ADD,
                                                 [DO_SUBTRACT] = CALCULATION_SUBTRACT,
                                                 [DO_MULTIPLY] = CALCULATION_MULTIPLY,
                                                 [DO_DIVIDE] = CALCULATION_DIVIDE,
                                                 [DO_COMPUTE] = CALCULATION_NUMBER};
    IrUnit *unit = program->unit;
    Computation computation = {program, .operation = operations[statement->verb]};
    if (statement->then) {
        computation.has_failed = builder_cell(program->builder);
        ir_store(unit, computation.has_failed, ir_integer(unit, 0));
    }
    Exprs results = statement->giving.count ? statement->giving : statement->targets;
    if (results.count > 1)
        extension_at(program, results.items[1]->position, "more than one result");
    if (statement->corresponds &&
        (statement->sources.count > 1 || statement->giving.count || !statement->targets.count))
        complain_at(program, statement->position, "CORRESPONDING takes two groups, and no GIVING");
    else if (statement->corresponds)
        each_corresponding(program, statement, update_pair, &computation);
    else if (statement->giving.count > 0)
        compile_giving(&computation, statement);
    else
        compile_in_place(&computation, statement);
    if (!statement->then)
        return;
    IrBlock *next = ir_block(unit);
    builder_branch(program->builder, ir_load(unit, IR_INTEGER, computation.has_failed),
                   (Outcomes){.equal = next});
    compile_branch(program, statement->then);
    ir_begin(unit, next);
}

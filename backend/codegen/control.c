/* The code generator's main line: blocks in their given order, each statement by itself. */
#include "backend/codegen/targets.h"

#include "backend/optimizer/optimizer.h"

static void jump_unless_next(Generator *gen, const IrBlock *target, const IrBlock *next)
{
    if (target != next)
        emit(gen, OP_TRA, block_field(gen, target), 0);
}

/* A difference of zero has the sign of its operands, so x - c is never minus zero if c is positive,
 * and x > c can be asked as x - (c + 1) >= 0. One test of the sign then does. */
static bool emit_sign_test(Generator *gen, const IrExit *exit, const IrBlock *next)
{
    const IrBlock *negative = exit->targets.items[0], *zero = exit->targets.items[1];
    const IrBlock *positive = exit->targets.items[2];
    const IrExpression *value = exit->value;
    if (value->op != IR_SUBTRACT || value->type != IR_INTEGER || value->right->op != IR_CONSTANT ||
        (zero != negative && zero != positive))
        return false;
    int64_t bound = word_to_integer(value->right->constant.high) + (zero == negative);
    if (bound <= 0 || bound > (int64_t)MAGNITUDE_MASK)
        return false;
    evaluate_into(gen, value->left, IN_AC);
    emit_with_integer(gen, OP_SUB, bound);
    emit(gen, negative == next ? OP_TPL : OP_TMI,
         block_field(gen, negative == next ? positive : negative), 0);
    if (negative != next)
        jump_unless_next(gen, positive, next);
    return true;
}

/* Zero is tested first, because it comes with either sign. */
static void emit_branch(Generator *gen, const IrExit *exit, const IrBlock *next)
{
    const IrBlock *negative = exit->targets.items[0], *zero = exit->targets.items[1];
    const IrBlock *positive = exit->targets.items[2];
    evaluate_into(gen, exit->value, natural_place(exit->value->type));
    if (exit->value->type == IR_LONG) {
        emit(gen, OP_TNZ, field_here(2), 0);
        /* The AC is zero, so a long shift would do as well as an exchange. */
        Operation fetch = either_of(gen, OP_XCA, OP_LLS);
        emit(gen, fetch, field_number(fetch == OP_LLS ? 35 : 0), 0);
    }
    if (negative == positive && zero == next) {
        emit(gen, OP_TNZ, block_field(gen, negative), 0);
        return;
    }
    emit(gen, OP_TZE, block_field(gen, zero), 0);
    if (negative == positive) {
        jump_unless_next(gen, positive, next);
    } else if (negative == next) {
        emit(gen, OP_TPL, block_field(gen, positive), 0);
    } else {
        emit(gen, OP_TMI, block_field(gen, negative), 0);
        jump_unless_next(gen, positive, next);
    }
}

static void emit_switch(Generator *gen, const IrExit *exit)
{
    const IrExpression *value = exit->value;
    if (value->op == IR_LOAD && value->place.index.count == 0) {
        emit_tagged(gen, OP_LAC, value->place, LINK_REGISTER);
    } else {
        evaluate_into(gen, value, IN_AC);
        emit(gen, OP_PAC, field_number(0), LINK_REGISTER);
    }
    emit_full(gen, OP_TXL, block_field(gen, exit->targets.items[0]), LINK_REGISTER,
              field_number(-(int)exit->targets.count));
    emit(gen, OP_TRA, field_here(0), LINK_REGISTER);
    for (size_t i = 1; i < exit->targets.count; i++)
        emit(gen, OP_TRA, block_field(gen, exit->targets.items[i]), 0);
}

static void emit_exit(Generator *gen, const IrExit *exit, const IrBlock *next)
{
    IrBlock *const *targets = exit->targets.items;
    switch (exit->kind) {
    case IR_UNREACHABLE:
        break;
    case IR_JUMP:
        jump_unless_next(gen, targets[0], next);
        break;
    case IR_BRANCH:
        if (!emit_sign_test(gen, exit, next))
            emit_branch(gen, exit, next);
        break;
    case IR_SWITCH:
        emit_switch(gen, exit);
        break;
    case IR_JUMP_INDIRECT:
        emit_at(gen, OP_TRA, exit->value->place);
        LAST(gen->module->items).bits |= INDIRECT_FLAG;
        break;
    case IR_CALL_AND_JUMP:
        emit_call(gen, exit->call, targets + 1, exit->targets.count - 1);
        jump_unless_next(gen, targets[0], next);
        break;
    case IR_ENTER_LOOP:
        emit_loop_entry(gen, &gen->plans[exit->loop->id]);
        jump_unless_next(gen, targets[0], next);
        break;
    case IR_REPEAT_LOOP:
        emit_loop_repeat(gen, &gen->plans[exit->loop->id]);
        jump_unless_next(gen, targets[1], next);
        break;
    case IR_RETURN:
    case IR_RETURN_NTH:
        emit_return(gen, exit);
        break;
    }
}

static void emit_statement(Generator *gen, const IrStatement *statement)
{
    switch (statement->kind) {
    case IR_STORE:
        emit_assignment(gen, statement->target, statement->value);
        break;
    case IR_CALL:
        emit_call(gen, statement->call, NULL, 0);
        break;
    case IR_PAUSE:
        evaluate_into(gen, statement->value, IN_AC);
        emit_pause(gen);
        break;
    }
}

static void emit_block(Generator *gen, const IrBlock *block, const IrBlock *next)
{
    const LoopPlan *plan = block->loop ? &gen->plans[block->loop->id] : NULL;
    enter_plan(gen, plan);
    emit_label(gen, gen->block_symbols[block->id]);
    if (plan)
        emit_loop_variable(gen, plan, block);
    EACH (statement, block->statements) {
        gen->card = statement->card;
        gen->needed.count = 0;
        ir_visit_statement(statement, need_index, gen);
        prepare_indexes(gen);
        emit_statement(gen, statement);
        ir_visit_statement(statement, forget_changed_indexes, gen);
    }
    gen->card = block->exit.card;
    gen->needed.count = 0;
    ir_visit_exit(&block->exit, need_index, gen);
    prepare_indexes(gen);
    emit_exit(gen, &block->exit, next);
}

static void emit_code(Generator *gen)
{
    const IrUnit *unit = gen->unit;
    gen->module->director = module_symbol(gen->module, "LK.DR");
    gen->epilogue = module_symbol(gen->module, "OUT.");
    gen->block_symbols = NEW_ARRAY(gen->arena, Symbol *, unit->block_count);
    EACH (block, unit->blocks)
        gen->block_symbols[(*block)->id] = module_symbol(gen->module, (*block)->name);
    gen->facts = ir_analyze(unit);
    plan_loops(gen);

    emit_deck_entry(gen);
    EACH (block, unit->blocks) {
        if (!gen->facts.continues[(*block)->id]) {
            forget_all_indexes(gen);
            forget_contents(gen);
        }
        emit_block(gen, *block, block == &LAST(unit->blocks) ? NULL : block[1]);
    }
    emit_entries(gen);
}

Module *generate_code(IrUnit *unit, Target target)
{
    Module *module =
        NEW(unit->arena, Module, unit->arena, unit->name, unit->card, .model = target.model);
    Generator gen = {unit->arena, unit, target, family_of(target.model), .module = module};
    if (!target.is_unoptimized)
        optimize(unit);
    if (unit->entries.count > 0)
        emit_code(&gen);
    emit_storage(&gen);
    module_locate(module);
    return module;
}

/* Temporaries, constants, calls on support routines, and control flow. */
#include "frontends/commercial/builder.h"

#include "common/bcd.h"

#include <string.h>

void builder_start(Builder *builder, const Card *card)
{
    builder->unit->current_card = card;
    builder->temporaries_in_use = 0;
}

IrPlace builder_temporary(Builder *builder, int words)
{
    if (builder->temporaries_in_use == builder->temporaries.count)
        PUSH(builder->arena, builder->temporaries, ir_object(builder->unit, NULL, IR_LOCAL, 0));
    IrObject *object = builder->temporaries.items[builder->temporaries_in_use++];
    object->size = MAXIMUM(object->size, words);
    return ir_place(object);
}

static bool is_temporary(const Builder *builder, const IrExpression *value)
{
    if (value->op == IR_LOAD)
        for (size_t i = builder->temporaries_in_use; i-- > 0;)
            if (builder->temporaries.items[i] == value->place.object)
                return true;
    return false;
}

IrExpression *builder_keep(Builder *builder, IrExpression *value)
{
    if (value->op == IR_CONSTANT || is_temporary(builder, value))
        return value;
    IrPlace place = builder_temporary(builder, ir_type_size(value->type));
    ir_store(builder->unit, place, value);
    return ir_load(builder->unit, value->type, place);
}

IrPlace builder_cell(Builder *builder)
{
    IrObject *object = ir_object(builder->unit, NULL, IR_LOCAL, 1);
    PUSH(builder->arena, object->data, {0});
    return ir_place(object);
}

IrObject *builder_constant(Builder *builder, const Word *words, size_t count, bool is_text)
{
    void **slot = table_slot(builder->arena, &builder->constants, words, count * sizeof *words);
    if (!*slot) {
        IrObject *object = *slot = ir_object(builder->unit, NULL, IR_LOCAL, (int)count);
        for (size_t i = 0; i < count; i++)
            PUSH(builder->arena, object->data, {(int)i, words[i], .is_text = is_text});
    }
    return *slot;
}

static int64_t constant_of(const IrExpression *constant)
{
    return word_to_integer(constant->constant.high);
}

IrExpression *builder_add(Builder *builder, IrExpression *a, IrExpression *b)
{
    if (!a || !b)
        return a ? a : b;
    if (a->op == IR_CONSTANT && b->op == IR_CONSTANT)
        return ir_integer(builder->unit, constant_of(a) + constant_of(b));
    if (b->op == IR_CONSTANT && constant_of(b) == 0)
        return a;
    return ir_binary(builder->unit, IR_ADD, IR_INTEGER, a, b);
}

IrExpression *builder_subtract(Builder *builder, IrExpression *a, IrExpression *b)
{
    if (a && b && b->op != IR_CONSTANT)
        return ir_binary(builder->unit, IR_SUBTRACT, IR_INTEGER, a, b);
    return builder_add(builder, a, b ? ir_unary(builder->unit, IR_NEGATE, IR_INTEGER, b) : NULL);
}

IrExpression *builder_times(Builder *builder, IrExpression *a, int factor)
{
    IrUnit *unit = builder->unit;
    if (!a || factor == 1)
        return a;
    if (a->op == IR_CONSTANT)
        return ir_integer(unit, constant_of(a) * factor);
    return ir_binary(unit, IR_MULTIPLY, IR_INTEGER, a, ir_integer(unit, factor));
}

IrCall support_call(Builder *builder, const char *name, IrExpression *operand)
{
    return (IrCall){ir_external(builder->unit, name), .is_bare = true, .operand = operand};
}

void support_pass(Builder *builder, IrCall *call, IrPlace place)
{
    ir_add_argument(builder->unit, call, place, 0);
}

void support_pass_word(Builder *builder, IrCall *call, Word word)
{
    ir_add_argument(builder->unit, call, (IrPlace){.offset = (int)word_address(word)},
                    word_with_address(word, 0));
}

IrExpression *support_result(Builder *builder, IrCall call, IrType type)
{
    call.result = builder_temporary(builder, ir_type_size(type));
    call.result_type = type;
    ir_call(builder->unit, call);
    return ir_load(builder->unit, type, call.result);
}

void builder_branch(Builder *builder, IrExpression *value, Outcomes to)
{
    IrUnit *unit = builder->unit;
    IrBlock *next = to.less && to.equal && to.greater ? NULL : ir_block(unit);
    ir_branch(unit, value, to.less ? to.less : next, to.equal ? to.equal : next,
              to.greater ? to.greater : next);
    if (next)
        ir_begin(unit, next);
}

/* A switch looks only at the last 15 bits of its value. */
void builder_select(Builder *builder, IrExpression *n, IrBlock *const *targets, size_t count)
{
    IrUnit *unit = builder->unit;
    IrBlock *next = ir_block(unit);
    n = builder_keep(builder, n);
    builder_branch(builder, n, (Outcomes){.less = next, .equal = next});
    builder_branch(builder, builder_subtract(builder, n, ir_integer(unit, (int64_t)count)),
                   (Outcomes){.greater = next});
    IrExit exit = {IR_SWITCH, .value = n};
    PUSH(builder->arena, exit.targets, next);
    for (size_t i = 0; i < count; i++)
        PUSH(builder->arena, exit.targets, targets[i]);
    ir_exit(unit, exit);
    ir_begin(unit, next);
}

void builder_fail(Builder *builder, const char *message)
{
    Words text = {0};
    for (size_t i = 0, length = strlen(message); i < length; i += CHARACTERS_PER_WORD)
        PUSH(builder->arena, text, bcd_pack(message + i, MINIMUM(length - i, CHARACTERS_PER_WORD)));
    IrCall call = support_call(builder, "C.FAIL", NULL);
    ir_add_argument(builder->unit, &call,
                    ir_place(builder_constant(builder, text.items, text.count, true)),
                    word_make(0, (int64_t)text.count, 0, 0));
    ir_call_without_return(builder->unit, call);
}

void builder_stop(Builder *builder)
{
    ir_call_without_return(builder->unit, support_call(builder, ".LXRTN", NULL));
}

Junction *junction_new(Builder *builder)
{
    IrBlock *block = ir_block(builder->unit);
    block->exit.kind = IR_JUMP;
    PUSH(builder->arena, block->exit.targets, NULL);
    return NEW(builder->arena, Junction, .block = block);
}

void junction_place(Builder *builder, Junction *junction, IrBlock *otherwise)
{
    IrExit exit = junction->block->exit;
    exit.targets.items[0] = otherwise;
    ir_begin(builder->unit, junction->block);
    ir_exit(builder->unit, exit);
}

void junction_aim(Builder *builder, Junction *junction, IrBlock *target)
{
    IrUnit *unit = builder->unit;
    IrExit *exit = &junction->block->exit;
    if (exit->kind != IR_SWITCH) {
        junction->cell = builder_cell(builder);
        exit->kind = IR_SWITCH;
        exit->value = ir_load(unit, IR_INTEGER, junction->cell);
    }
    ir_store(unit, junction->cell, ir_integer(unit, target ? (int64_t)exit->targets.count : 0));
    if (target)
        PUSH(builder->arena, exit->targets, target);
}

void builder_perform(Builder *builder, IrBlock *first, Junction *end)
{
    IrBlock *back = ir_block(builder->unit);
    junction_aim(builder, end, back);
    ir_jump(builder->unit, first);
    ir_begin(builder->unit, back);
    junction_aim(builder, end, NULL);
}

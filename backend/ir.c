/* The builder of IR. */
#include "backend/ir.h"

#include "common/floating.h"

IrObject *ir_object(IrUnit *unit, const char *name, IrStorage storage, int size)
{
    IrObject *object = NEW(unit->arena, IrObject, .id = unit->objects.count, .name = name,
                           .storage = storage, .size = size);
    PUSH(unit->arena, unit->objects, object);
    return object;
}

IrObject *ir_file(IrUnit *unit, IrFile file)
{
    IrObject *object = ir_object(unit, NULL, IR_FILE, 0);
    object->file = arena_copy(unit->arena, &file, sizeof file);
    return object;
}

IrObject *ir_external(IrUnit *unit, const char *name)
{
    void **slot = table_name_slot(unit->arena, &unit->externals, name);
    if (!*slot)
        *slot = ir_object(unit, name, IR_EXTERNAL, 0);
    return *slot;
}

IrObject *ir_constant_object(IrUnit *unit, IrType type, WordPair value)
{
    const Word words[] = {value.high, value.low};
    int size = ir_type_size(type);
    void **slot = table_slot(unit->arena, &unit->constants, words, size * sizeof(Word));
    if (!*slot) {
        IrObject *object = *slot = ir_object(unit, NULL, IR_LOCAL, size);
        object->holds_doubles = size == 2;
        for (int i = 0; i < size; i++)
            PUSH(unit->arena, object->data, {.offset = i, .word = words[i]});
    }
    return *slot;
}

void ir_add_term(IrUnit *unit, IrIndex *index, IrTerm term)
{
    EACH (old, *index) {
        if (ir_cells_equal(old->variable, term.variable) &&
            ir_cells_equal(old->stride, term.stride)) {
            old->scale = (old->scale + term.scale) % CORE_SIZE;
            if (old->scale == 0)
                *old = index->items[--index->count];
            return;
        }
    }
    term.scale %= CORE_SIZE;
    if (term.scale != 0)
        PUSH(unit->arena, *index, term);
}

IrExpression *ir_constant(IrUnit *unit, IrType type, WordPair value)
{
    if (ir_type_size(type) == 1)
        value.low = 0;
    return NEW(unit->arena, IrExpression, IR_CONSTANT, type, .constant = value);
}

IrExpression *ir_integer(IrUnit *unit, int64_t value)
{
    return ir_constant(unit, IR_INTEGER, (WordPair){.high = word_from_integer(value)});
}

IrExpression *ir_bits(IrUnit *unit, Word value)
{
    return ir_constant(unit, IR_BITS, (WordPair){.high = value});
}

IrExpression *ir_load(IrUnit *unit, IrType type, IrPlace place)
{
    return NEW(unit->arena, IrExpression, IR_LOAD, type, .place = place);
}

IrExpression *ir_block_address(IrUnit *unit, IrBlock *block)
{
    return NEW(unit->arena, IrExpression, IR_BLOCK_ADDRESS, IR_INTEGER, .block = block);
}

IrExpression *ir_unary(IrUnit *unit, IrOperator op, IrType type, IrExpression *operand)
{
    if (op == IR_NEGATE && operand->op == IR_CONSTANT) {
        WordPair value = operand->constant;
        return ir_constant(unit, type, (WordPair){value.high ^ SIGN_BIT, value.low ^ SIGN_BIT});
    }
    return ir_binary(unit, op, type, operand, NULL);
}

IrExpression *ir_binary(IrUnit *unit, IrOperator op, IrType type, IrExpression *left,
                        IrExpression *right)
{
    return NEW(unit->arena, IrExpression, op, type, .left = left, .right = right);
}

static IrExpression *retype_leaf(IrUnit *unit, IrType type, const IrExpression *leaf)
{
    return leaf->op == IR_CONSTANT ? ir_constant(unit, type, leaf->constant)
                                   : ir_load(unit, type, leaf->place);
}

static bool holds_value(const IrExpression *expression)
{
    return expression->op == IR_CONSTANT || expression->op == IR_LOAD;
}

IrExpression *ir_convert(IrUnit *unit, IrType type, IrExpression *operand)
{
    IrType from = operand->type;
    if (from == type)
        return operand;
    if (type == IR_LONG && operand->op == IR_CONSTANT) {
        Word word = operand->constant.high;
        return ir_constant(unit, type, (WordPair){word & SIGN_BIT, word});
    }
    if (from == IR_LONG && operand->op == IR_LOAD)
        return ir_load(unit, type, ir_place_after(operand->place, 1));
    if (from == IR_LONG || type == IR_LONG)
        return ir_unary(unit, IR_CONVERT, type, operand);
    if (from != IR_REAL && type != IR_REAL && (from == IR_COMPLEX || type == IR_COMPLEX))
        return ir_convert(unit, type, ir_convert(unit, IR_REAL, operand));
    if (operand->op == IR_CONSTANT && from == IR_INTEGER)
        return ir_constant(unit, type, float_from_integer(operand->constant.high));
    bool takes_first_word = type == IR_REAL && from != IR_INTEGER;
    if (holds_value(operand) &&
        (takes_first_word || (operand->op == IR_CONSTANT && type != IR_INTEGER)))
        return retype_leaf(unit, type, operand);
    return ir_unary(unit, IR_CONVERT, type, operand);
}

IrExpression *ir_shift(IrUnit *unit, IrExpression *operand, int places)
{
    if (places == 0)
        return operand;
    return ir_binary(unit, places > 0 ? IR_SHIFT_LEFT : IR_SHIFT_RIGHT, operand->type, operand,
                     ir_integer(unit, places > 0 ? places : -places));
}

IrExpression *ir_reinterpret(IrUnit *unit, IrType type, IrExpression *operand)
{
    if (ir_type_size(operand->type) == 2)
        operand = ir_convert(unit, IR_REAL, operand);
    if (operand->type == type)
        return operand;
    return holds_value(operand) ? retype_leaf(unit, type, operand)
                                : ir_unary(unit, IR_REINTERPRET, type, operand);
}

void ir_add_argument(IrUnit *unit, IrCall *call, IrPlace place, Word bits)
{
    PUSH(unit->arena, call->arguments, place);
    PUSH(unit->arena, call->argument_bits, bits);
}

IrBlock *ir_block(IrUnit *unit)
{
    return NEW(unit->arena, IrBlock, .id = unit->block_count++);
}

void ir_begin(IrUnit *unit, IrBlock *block)
{
    if (unit->current)
        ir_jump(unit, block);
    block->loop = unit->current_loop;
    PUSH(unit->arena, unit->blocks, block);
    unit->current = block;
}

/* Code that follows an exit gets a block that nothing leads to. */
static IrBlock *current_block(IrUnit *unit)
{
    if (!unit->current)
        ir_begin(unit, ir_block(unit));
    return unit->current;
}

static void append(IrUnit *unit, IrStatement statement)
{
    IrBlock *block = current_block(unit);
    statement.card = unit->current_card;
    PUSH(unit->arena, block->statements, statement);
}

void ir_store(IrUnit *unit, IrPlace target, IrExpression *value)
{
    append(unit, (IrStatement){IR_STORE, .target = target, .value = value});
}

void ir_call(IrUnit *unit, IrCall call)
{
    append(unit, (IrStatement){IR_CALL, .call = arena_copy(unit->arena, &call, sizeof call)});
}

void ir_call_without_return(IrUnit *unit, IrCall call)
{
    ir_call(unit, call);
    ir_exit(unit, (IrExit){.kind = IR_UNREACHABLE});
}

void ir_pause(IrUnit *unit, IrExpression *value)
{
    append(unit, (IrStatement){IR_PAUSE, .value = value});
}

void ir_exit(IrUnit *unit, IrExit exit)
{
    exit.card = unit->current_card;
    current_block(unit)->exit = exit;
    unit->current = NULL;
}

static void exit_to(IrUnit *unit, IrExit exit, IrBlock *const targets[], size_t count)
{
    for (size_t i = 0; i < count; i++)
        PUSH(unit->arena, exit.targets, targets[i]);
    ir_exit(unit, exit);
}

void ir_jump(IrUnit *unit, IrBlock *target)
{
    exit_to(unit, (IrExit){.kind = IR_JUMP}, &target, 1);
}

void ir_branch(IrUnit *unit, IrExpression *value, IrBlock *negative, IrBlock *zero,
               IrBlock *positive)
{
    IrBlock *targets[] = {negative, zero, positive};
    exit_to(unit, (IrExit){IR_BRANCH, .value = value}, targets, COUNT_OF(targets));
}

IrOpenLoop ir_open_loop(IrUnit *unit, IrLoop loop)
{
    loop.id = unit->loop_count++;
    loop.parent = unit->current_loop;
    IrOpenLoop open = {arena_copy(unit->arena, &loop, sizeof loop), ir_block(unit)};
    exit_to(unit, (IrExit){IR_ENTER_LOOP, .loop = open.loop}, &open.top, 1);
    unit->current_loop = open.loop;
    ir_begin(unit, open.top);
    return open;
}

void ir_close_loop(IrUnit *unit, IrOpenLoop open)
{
    IrBlock *targets[] = {open.top, ir_block(unit)};
    exit_to(unit, (IrExit){IR_REPEAT_LOOP, .loop = open.loop}, targets, COUNT_OF(targets));
    unit->current_loop = open.loop->parent;
    ir_begin(unit, targets[1]);
}

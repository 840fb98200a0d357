/* Common subexpressions, over each run of blocks that control can enter only at the top. When a
 * value is met again with its operands unchanged, its first computation is moved into a statement
 * of its own, just before the one that it was part of, and both become loads. */
#include "backend/optimizer/optimizer.h"

#include <stdlib.h>

enum { AVAILABLE_LIMIT = 24 };

/* A statement, or the exit if `statement` is their count. */
typedef struct {
    size_t block, statement;
    size_t order; /* operands come before the operations that use them */
    const Card *card;
} Site;

typedef struct {
    IrExpression *node;        /* its first appearance */
    const IrExpression *value; /* the same, until that becomes a load */
    Site site;
} Available;

typedef struct {
    Site site;
    IrStatement statement;
} Insertion;

typedef struct {
    IrUnit *unit;
    Site site;
    Available available[AVAILABLE_LIMIT];
    size_t count;
    VECTOR(Insertion) insertions;
} Sharer;

static bool are_equal(const IrExpression *a, const IrExpression *b)
{
    if (!a || !b)
        return a == b;
    if (a->op != b->op || a->type != b->type || a->op == IR_BLOCK_ADDRESS)
        return false;
    if (a->op == IR_CONSTANT)
        return a->constant.high == b->constant.high && a->constant.low == b->constant.low;
    if (a->op == IR_LOAD)
        return ir_places_equal(a->place, b->place);
    return are_equal(a->left, b->left) && are_equal(a->right, b->right);
}

static bool reuse(Sharer *sharer, IrExpression *node)
{
    for (Available *old = sharer->available; old < sharer->available + sharer->count; old++) {
        if (!are_equal(old->value, node))
            continue;
        if (old->value == old->node) {
            IrStatement store = keep_in_cell(sharer->unit, old->node, old->site.card);
            PUSH(sharer->unit->arena, sharer->insertions, {old->site, store});
            old->value = store.value;
        }
        *node = *old->node;
        return true;
    }
    return false;
}

static void share(Sharer *sharer, IrExpression *node)
{
    if (!node || ir_is_leaf(node))
        return;
    bool is_candidate = is_worth_keeping(node);
    if (is_candidate && reuse(sharer, node))
        return;
    share(sharer, node->left);
    share(sharer, node->right);
    if (!is_candidate || reuse(sharer, node))
        return;
    size_t order = sharer->site.order++;
    size_t slot = sharer->count < AVAILABLE_LIMIT ? sharer->count++ : order % AVAILABLE_LIMIT;
    sharer->available[slot] = (Available){node, node, sharer->site};
}

static void share_roots(Sharer *sharer, Roots roots, const Card *card)
{
    sharer->site.card = card;
    for (size_t i = 0; i < roots.count; i++)
        share(sharer, *roots.items[i]);
    sharer->site.statement++;
}

static void forget_changed(void *context, IrAccess access)
{
    Sharer *sharer = context;
    for (size_t i = sharer->count; access.kind != IR_READS && i-- > 0;)
        if (is_changed_by_access(sharer->available[i].value, access))
            sharer->available[i] = sharer->available[--sharer->count];
}

/* A routine of the user's may reset an indicator that the next computation would set again. */
static void forget_after_call(Sharer *sharer, const IrCall *call)
{
    for (size_t i = sharer->count; call && i-- > 0;)
        if (!call->is_library || is_changed_by_call(sharer->available[i].value, call))
            sharer->available[i] = sharer->available[--sharer->count];
}

static int compare_insertions(const void *left, const void *right)
{
    size_t a = ((const Insertion *)left)->site.order, b = ((const Insertion *)right)->site.order;
    return (a > b) - (a < b);
}

/* Gives the first insertion that is for a later block. */
static const Insertion *insert_into_block(IrUnit *unit, const Insertion *next, const Insertion *end)
{
    size_t position = next->site.block;
    IrBlock *block = unit->blocks.items[position];
    IrBlock old = *block;
    block->statements = (IrBlock){0}.statements;
    for (size_t i = 0; i <= old.statements.count; i++) {
        for (; next < end && next->site.block == position && next->site.statement == i; next++)
            PUSH(unit->arena, block->statements, next->statement);
        if (i < old.statements.count)
            PUSH(unit->arena, block->statements, old.statements.items[i]);
    }
    return next;
}

void share_subexpressions(IrUnit *unit, const IrFacts *facts)
{
    Sharer sharer = {.unit = unit};
    for (; sharer.site.block < unit->blocks.count; sharer.site.block++) {
        IrBlock *block = unit->blocks.items[sharer.site.block];
        sharer.site.statement = 0;
        if (!facts->continues[block->id])
            sharer.count = 0;
        EACH (statement, block->statements) {
            share_roots(&sharer, statement_roots(statement), statement->card);
            ir_visit_statement(statement, forget_changed, &sharer);
            forget_after_call(&sharer, statement->call);
        }
        share_roots(&sharer, exit_roots(&block->exit), block->exit.card);
    }
    if (sharer.insertions.count == 0)
        return;
    SORT(sharer.insertions, compare_insertions);
    const Insertion *end = sharer.insertions.items + sharer.insertions.count;
    for (const Insertion *next = sharer.insertions.items; next < end;)
        next = insert_into_block(unit, next, end);
}

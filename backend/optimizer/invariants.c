/* Loop-invariant motion. A loop always makes its first trip, so whatever each trip computes before
 * it can leave may be computed on entry instead, spills and divide checks and all. Inner loops go
 * first, and what they give up may then leave the next loop too. */
#include "backend/optimizer/optimizer.h"

/* A loop that writes more than this is left alone, to keep compilation linear. */
enum { EFFECT_LIMIT = 100 };

typedef struct {
    IrUnit *unit;
    const IrLoopFacts *loop;
    VECTOR(IrAccess) writes;
    VECTOR(const IrCall *) calls;
    const Card *card;
} Hoister;

static void note_write(void *context, IrAccess access)
{
    Hoister *hoister = context;
    if (access.kind != IR_READS && hoister->writes.count <= EFFECT_LIMIT)
        PUSH(hoister->unit->arena, hoister->writes, access);
}

/* A routine of the user's might test the indicator that a hoisted operation would have set. */
static bool note_call(Hoister *hoister, const IrCall *call)
{
    if (call && hoister->calls.count == 0)
        PUSH(hoister->unit->arena, hoister->calls, call);
    return !call || call->is_library;
}

static bool survey_effects(Hoister *hoister)
{
    hoister->writes.count = hoister->calls.count = 0;
    for (size_t i = hoister->loop->first; i < hoister->loop->end; i++) {
        const IrBlock *block = hoister->unit->blocks.items[i];
        ir_visit_block(block, note_write, hoister);
        if (block->exit.kind == IR_REPEAT_LOOP)
            note_write(hoister, (IrAccess){IR_WRITES, ir_cell_place(block->exit.loop->variable),
                                           IR_INTEGER});
        EACH (statement, block->statements)
            if (!note_call(hoister, statement->call))
                return false;
        if (!note_call(hoister, block->exit.call) || hoister->writes.count > EFFECT_LIMIT)
            return false;
    }
    return true;
}

static bool is_invariant_leaf(const Hoister *hoister, const IrExpression *leaf)
{
    EACH (write, hoister->writes)
        if (is_changed_by_access(leaf, *write))
            return false;
    EACH (call, hoister->calls)
        if (is_changed_by_call(leaf, *call))
            return false;
    return true;
}

static void hoist(Hoister *hoister, IrExpression *node)
{
    if (!node || ir_is_leaf(node))
        return;
    if (is_worth_keeping(node)) {
        PUSH(hoister->unit->arena, hoister->loop->entry->statements,
             keep_in_cell(hoister->unit, node, hoister->card));
    } else {
        hoist(hoister, node->left);
        hoist(hoister, node->right);
    }
}

/* Tells whether the node is invariant. If it is not, its invariant parts have been hoisted. */
static bool hoist_parts(Hoister *hoister, IrExpression *node)
{
    if (!node || ir_is_leaf(node))
        return !node || is_invariant_leaf(hoister, node);
    bool is_left = hoist_parts(hoister, node->left), is_right = hoist_parts(hoister, node->right);
    if (is_left != is_right)
        hoist(hoister, is_left ? node->left : node->right);
    return is_left && is_right;
}

static void hoist_roots(Hoister *hoister, Roots roots, const Card *card)
{
    hoister->card = card;
    for (size_t i = 0; i < roots.count; i++)
        if (hoist_parts(hoister, *roots.items[i]))
            hoist(hoister, *roots.items[i]);
}

/* A block is on every trip if no block before it jumps past it or out of the loop. */
static void hoist_from_loop(Hoister *hoister, const IrFacts *facts)
{
    const IrLoopFacts *loop = hoister->loop;
    size_t furthest = loop->first;
    for (size_t i = loop->first; i < loop->end && furthest < loop->end; i++) {
        IrBlock *block = hoister->unit->blocks.items[i];
        if (furthest == i && block->loop == loop->loop) {
            EACH (statement, block->statements)
                hoist_roots(hoister, statement_roots(statement), statement->card);
            hoist_roots(hoister, exit_roots(&block->exit), block->exit.card);
        }
        if (block->exit.targets.count == 0)
            return;
        EACH (target, block->exit.targets) {
            size_t position = facts->positions[(*target)->id];
            furthest = MAXIMUM(furthest, position < loop->first ? loop->end : position);
        }
    }
}

void hoist_invariants(IrUnit *unit, const IrFacts *facts)
{
    Hoister hoister = {.unit = unit};
    for (size_t id = unit->loop_count; id-- > 0;) {
        hoister.loop = &facts->loops[id];
        if (!hoister.loop->has_side_entry && survey_effects(&hoister))
            hoist_from_loop(&hoister, facts);
    }
}

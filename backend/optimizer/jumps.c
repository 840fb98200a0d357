/* A jump to a jump goes straight to the end of the chain. */
#include "backend/optimizer/optimizer.h"

enum { CHAIN_LIMIT = 8 };

/* The first block of a loop is never passed over: the loop's own code is there. */
static IrBlock *end_of_chain(IrBlock *block, const bool *is_top)
{
    for (int links = 0; links < CHAIN_LIMIT; links++) {
        if (block->statements.count > 0 || block->exit.kind != IR_JUMP || is_top[block->id] ||
            block->exit.targets.items[0]->loop != block->loop)
            break;
        block = block->exit.targets.items[0];
    }
    return block;
}

void thread_jumps(IrUnit *unit)
{
    bool *is_top = NEW_ARRAY(unit->arena, bool, unit->block_count);
    EACH (block, unit->blocks)
        if ((*block)->exit.kind == IR_ENTER_LOOP)
            is_top[(*block)->exit.targets.items[0]->id] = true;
    EACH (block, unit->blocks) {
        IrExit *exit = &(*block)->exit;
        if (exit->kind != IR_JUMP && exit->kind != IR_BRANCH && exit->kind != IR_SWITCH)
            continue;
        /* To run on into the next block costs nothing as it is. */
        EACH (target, exit->targets)
            if (block == &LAST(unit->blocks) || *target != block[1])
                *target = end_of_chain(*target, is_top);
    }
}

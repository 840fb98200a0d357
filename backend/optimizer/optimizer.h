/* The optimiser: passes from IR to better IR. None of them changes a bit of any result, so none
 * reorders or regroups an operation. What needs the machine's registers is the code generator's. */
#pragma once

#include "backend/ir_analysis.h"

void optimize(IrUnit *unit);

/* The passes, in their order. Folding leaves each tree with nodes of its own, so that the later
 * passes can change a node in place. */
void fold_constants(IrUnit *unit);
void thread_jumps(IrUnit *unit);
void hoist_invariants(IrUnit *unit, const IrFacts *facts);
void share_subexpressions(IrUnit *unit, const IrFacts *facts);
void unroll_loops(IrUnit *unit, const IrFacts *facts);

/* The places in a statement or an exit that hold an expression. Some may hold NULL. */
enum { ROOT_LIMIT = 2 };
typedef struct {
    IrExpression **items[ROOT_LIMIT];
    size_t count;
} Roots;

Roots statement_roots(IrStatement *statement);
Roots exit_roots(IrExit *exit);

/* Whether a value costs more to compute than to keep, and is the same after it has been stored.
 * An integer sum is not: the AC has room for its overflow, and a word has none. */
bool is_worth_keeping(const IrExpression *expression);
/* Gives the statement that computes a value into a new cell, and makes the node a load of that. */
IrStatement keep_in_cell(IrUnit *unit, IrExpression *node, const Card *card);

bool is_changed_by_access(const IrExpression *expression, IrAccess access);
bool is_changed_by_call(const IrExpression *expression, const IrCall *call);

/* Questions about a unit of IR that both the optimiser and the code generator ask. */
#pragma once

#include "backend/ir.h"

/* Whether two accesses can touch the same word. Unlike ir_access_changes_cell it trusts no types.
 */
bool ir_accesses_overlap(IrAccess a, IrAccess b);
/* Whether a write, or the passing of an argument, can change what a load gives. */
bool ir_access_changes_load(IrAccess access, IrAccess load);
/* Whether a call can change what a load gives, apart from doing so through its arguments. */
bool ir_call_changes_load(const IrCall *call, IrAccess load);

bool ir_indexes_equal(IrIndex a, IrIndex b);
bool ir_places_equal(IrPlace a, IrPlace b);
bool ir_index_uses(IrIndex index, IrCell cell);

typedef struct {
    const IrLoop *loop;
    IrBlock *entry;    /* whose exit starts the loop */
    size_t first, end; /* its blocks and those of its inner loops, as positions in the unit */
    bool has_inner_loop;
    bool has_side_entry;   /* something jumps into it */
    bool is_variable_live; /* something may read the variable after control has left the loop */
} IrLoopFacts;

typedef struct {
    size_t *positions;  /* by block: where it lies in the unit's list */
    bool *continues;    /* by block: it is reached only from the one before, by a jump or branch */
    IrLoopFacts *loops; /* by loop; an inner loop's id is greater than its parent's */
} IrFacts;

IrFacts ir_analyze(const IrUnit *unit);
bool ir_loop_encloses(const IrLoop *outer, const IrLoop *inner);
/* How often a loop runs, or 0 if that is not known until it does. */
int ir_trip_count(const IrLoop *loop);

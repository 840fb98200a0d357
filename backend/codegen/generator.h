/* What the parts of the code generator share.
 *
 *   control.c      blocks, statements and jumps
 *   expression.c   values, by the rules of rules.c
 *   index.c        subscripts in index registers
 *   loop_plan.c    what each counted loop keeps in registers; loop.c writes that code
 *   linkage.c      calls, entries and returns
 *   emit.c         items, and the addresses of places
 *   storage.c      the unit's objects */
#pragma once

#include "backend/codegen/codegen.h"

enum { COUNTER_REGISTER = 1, LINK_REGISTER = 4, REGISTER_LIMIT = 8 };

/* Where a value is. */
typedef enum {
    IN_CORE,
    IN_AC,
    IN_MQ,
    IN_LOGICAL_AC, /* bits P and 1-35 */
    IN_PAIR,       /* the AC and MQ */
} Where;

/* Indexing subtracts, so a register holds the negative of its index. */
typedef struct {
    bool is_pinned; /* by the present loop */
    bool is_known;
    IrIndex index;
    unsigned last_use;
} IndexRegister;

/* An index that the present statement needs, and the cell that took it from a register, if any. */
typedef struct {
    IrIndex index;
    IrObject *cell;
} NeededIndex;

/* An index that changes by the same amount on each trip of a loop, and so is stepped, not computed.
 * It lives in a register or, if `tag` is 0, in a cell. */
typedef struct {
    IrIndex index;
    unsigned uses;
    bool is_spoilt; /* something else in the loop changes it */
    unsigned tag;
    IrObject *cell;
    Symbol *step; /* the TXI that steps it */
} Induction;

typedef struct {
    const IrLoop *loop;
    VECTOR(const IrBlock *) blocks;
    const IrBlock *top;
    bool is_in_core;      /* it has an inner loop or a second way in, so it keeps no register */
    bool stores_variable; /* on each trip */
    VECTOR(Induction) inductions; /* the first is the count */
    Symbol *saved_count, *test;
} LoopPlan;

/* An instruction whose address each entry must set to `offset` words into a parameter. */
typedef struct {
    const IrObject *parameter;
    int offset;
    Field site;
} Plug;

typedef VECTOR(IrObject *) Cells;

typedef struct {
    Arena *arena;
    IrUnit *unit;
    Target target;
    Module *module;
    const Card *card;

    VECTOR(Symbol *) object_symbols; /* by object, made on demand */
    Symbol **block_symbols;
    VECTOR(Plug) plugs;
    Symbol *prologue, *epilogue;
    bool has_alternate_returns;

    Cells temporaries, index_cells;
    size_t temporaries_in_use;
    IrObject *scratch;

    IndexRegister registers[REGISTER_LIMIT];
    bool is_register_used[REGISTER_LIMIT];
    unsigned clock;
    VECTOR(NeededIndex) needed;
    LoopPlan *plans;
    const LoopPlan *plan; /* of the present block's loop, if that keeps registers */
} Generator;

/* emit.c */
void emit_item(Generator *gen, Item item);
void emit_label(Generator *gen, Symbol *symbol);
void emit_full(Generator *gen, Operation operation, Field address, unsigned tag, Field decrement);
void emit(Generator *gen, Operation operation, Field address, unsigned tag);
void emit_bare(Generator *gen, Operation operation);
/* Loads an index register first if the place needs one. */
void emit_at(Generator *gen, Operation operation, IrPlace place);
/* For an instruction whose tag does not index. The place's own index is ignored. */
void emit_tagged(Generator *gen, Operation operation, IrPlace place, unsigned tag);
void emit_with_integer(Generator *gen, Operation operation, int64_t value);
/* The address of a place, less its index, for the word that will lie at `site`. */
Field address_for_site(Generator *gen, IrPlace place, Field site);
Symbol *object_symbol(Generator *gen, const IrObject *object);
Field block_field(Generator *gen, const IrBlock *block);
IrObject *nth_cell(Generator *gen, Cells *cells, size_t n, int size);

/* storage.c */
void emit_storage(Generator *gen);

/* expression.c */
void evaluate_into(Generator *gen, const IrExpression *expression, Where where);
void store_value(Generator *gen, Where where, IrType type, IrPlace target);
void emit_assignment(Generator *gen, IrPlace target, const IrExpression *value);

static inline Where natural_place(IrType type)
{
    return ir_type_size(type) == 2 ? IN_PAIR : type == IR_BITS ? IN_LOGICAL_AC : IN_AC;
}

/* index.c */
bool indexes_equal(IrIndex a, IrIndex b);
bool index_is_simple(IrIndex index);
bool register_exists(const Generator *gen, unsigned tag);
/* An IrVisitor that notes a statement's indexes; prepare_indexes then computes them. */
void need_index(void *context, IrAccess access);
void prepare_indexes(Generator *gen);
/* The register that holds an index, or 0 for an empty one. Leaves the AC and MQ alone. */
unsigned index_register(Generator *gen, IrIndex index);
/* Puts the negative of index + constant in a register. May use the AC and MQ. */
void compute_index(Generator *gen, IrIndex index, int constant, unsigned tag);
void release_register(Generator *gen, unsigned tag);
/* An IrVisitor that forgets the indexes that an access may change. */
void forget_changed_indexes(void *context, IrAccess access);
void forget_shared_indexes(Generator *gen);
void forget_all_indexes(Generator *gen);
void enter_plan(Generator *gen, const LoopPlan *plan);

/* loop_plan.c and loop.c */
void plan_loops(Generator *gen);
const Induction *find_induction(const LoopPlan *plan, IrIndex index);
void emit_loop_entry(Generator *gen, const LoopPlan *plan);
void emit_loop_top(Generator *gen, const LoopPlan *plan);
void emit_loop_repeat(Generator *gen, const LoopPlan *plan);

/* linkage.c */
void emit_call(Generator *gen, const IrCall *call, IrBlock *const *alternates, size_t count);
void emit_return(Generator *gen, const IrExit *exit);
void emit_entries(Generator *gen);

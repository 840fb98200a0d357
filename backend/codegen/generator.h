/* What the parts of the code generator share.
 *
 *   control.c      blocks, statements and jumps
 *   expression.c   values, by the rules of rules.c
 *   targets.c      how the 7040 differs from the 7090
 *   contents.c     what the AC and MQ hold
 *   index.c        subscripts in index registers
 *   loop_plan.c    what each counted loop keeps in registers; loop.c writes that code
 *   linkage.c      calls, entries and returns
 *   bases.c        spare index registers as pointers to arguments
 *   emit.c         items, and the addresses of places
 *   storage.c      the unit's objects */
#pragma once

#include "backend/codegen/codegen.h"
#include "backend/ir_analysis.h"

enum { LINK_REGISTER = 4, REGISTER_LIMIT = 8 };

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
    bool serves_subscripts; /* the count does not, if the loop changes its variable */
    unsigned tag;
    IrObject *cell;
    Symbol *step; /* the TXI that steps it */
} Induction;

typedef struct {
    IrPlace place; /* without its index */
    Symbol *instruction;
} PlantingSite;

/* An index whose fixed part is added to the addresses of its instructions when the loop starts. */
typedef struct {
    IrIndex index, varying, fixed;
    VECTOR(PlantingSite) sites;
} PlantedIndex;

typedef struct {
    const IrLoopFacts *facts;
    const IrBlock *top;
    const IrBlock *storing_block; /* which stores the variable; NULL if none need */
    unsigned registers;           /* a bit for each that it or an inner loop has pinned */
    VECTOR(Induction) inductions; /* the first is the count */
    VECTOR(PlantedIndex) planted;
    size_t first_item; /* of its entry code, before which the planting goes */
    Symbol *test;
} LoopPlan;

/* Words of core that a register is a copy of. */
typedef struct {
    IrPlace items[3];
    size_t count;
} Contents;

/* An instruction whose address each entry must set to `offset` words into a parameter. */
typedef struct {
    const IrObject *parameter;
    int offset;
    Field site;
} Plug;

typedef VECTOR(IrObject *) Cells;

typedef struct Family Family;

typedef struct {
    Arena *arena;
    IrUnit *unit;
    Target target;
    const Family *family;
    Module *module;
    const Card *card;
    IrFacts facts;

    VECTOR(Symbol *) object_symbols; /* by object, made on demand */
    Symbol **block_symbols;
    VECTOR(Plug) plugs;
    Symbol *prologue, *epilogue;
    Symbol *link; /* where TSL has left the way back; NULL if index register 4 has it */
    bool has_alternate_returns, makes_calls;
    bool changes_indicators; /* it calls something, or uses the 7094's double precision */

    Cells temporaries, index_cells;
    size_t temporaries_in_use;
    IrObject *scratch, *spare;
    Contents ac, mq;
    bool ac_may_overflow; /* it may hold more than its copies do */

    IndexRegister registers[REGISTER_LIMIT];
    bool is_register_used[REGISTER_LIMIT], is_register_saved[REGISTER_LIMIT];
    const IrObject *based[REGISTER_LIMIT]; /* the parameter that a register points to throughout */
    unsigned clock;
    VECTOR(NeededIndex) needed;
    LoopPlan *plans;
    const LoopPlan *plan; /* of the present block's loop */
} Generator;

/* emit.c */
bool target_has(const Generator *gen, Operation operation);
/* For where the two come to the same. */
Operation either_of(const Generator *gen, Operation preferred, Operation other);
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
void emit_move(Generator *gen, Where from, Where to);
/* Stores what a call has left in the AC and MQ. */
void store_result(Generator *gen, IrType type, IrPlace target);
void emit_assignment(Generator *gen, IrPlace target, const IrExpression *value);

static inline Where natural_place(IrType type)
{
    return ir_type_size(type) == 2 ? IN_PAIR : type == IR_BITS ? IN_LOGICAL_AC : IN_AC;
}

/* contents.c */
void forget_contents(Generator *gen);
void note_instruction(Generator *gen, Operation operation);
void note_store(Generator *gen, IrType type, IrPlace place);
void note_copy(Generator *gen, Where where, IrPlace place, bool may_overflow);
/* The best place to take a value from on its way to `wanted`; IN_CORE there means a store. */
Where find_copy(const Generator *gen, IrType type, IrPlace place, Where wanted);

/* index.c */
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
void note_register(Generator *gen, unsigned tag, IrIndex index);
/* An IrVisitor that forgets the indexes that an access may change. */
void forget_changed_indexes(void *context, IrAccess access);
void forget_shared_indexes(Generator *gen);
void forget_all_indexes(Generator *gen);
void enter_plan(Generator *gen, const LoopPlan *plan);

/* loop_plan.c and loop.c */
void plan_loops(Generator *gen);
const Induction *find_induction(const LoopPlan *plan, IrIndex index);
PlantedIndex *find_planted(const LoopPlan *plan, IrIndex index);
void emit_loop_entry(Generator *gen, LoopPlan *plan);
/* At the start of each of the loop's own blocks. */
void emit_loop_variable(Generator *gen, const LoopPlan *plan, const IrBlock *block);
void emit_loop_repeat(Generator *gen, const LoopPlan *plan);

/* bases.c */
void assign_base_registers(Generator *gen);

/* linkage.c */
void emit_call(Generator *gen, const IrCall *call, IrBlock *const *alternates, size_t count);
void emit_return(Generator *gen, const IrExit *exit);
void emit_pause(Generator *gen);
void emit_deck_entry(Generator *gen);
void emit_entries(Generator *gen);

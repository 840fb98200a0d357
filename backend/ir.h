/* The interface between a compiler's front end and the back end.
 *
 * A unit becomes one deck. It owns objects, which are static pieces of storage, and a list of basic
 * blocks. A block is a run of statements and one exit. Expressions are typed trees without side
 * effects, and are evaluated in just the order that they show: a front end that cares about the
 * last bit decides that order itself. Calls are statements.
 *
 * Two things are kept at a higher level than is usual, because index registers are made for them:
 * a subscript is a sum of terms and not an expression, and a counted loop is declared as one. */
#pragma once

#include "common/card.h"
#include "common/table.h"

typedef enum {
    IR_INTEGER,
    IR_REAL,
    IR_DOUBLE,
    IR_COMPLEX,
    IR_LOGICAL,
    IR_BITS, /* 36 of them, and no sign */
    IR_LONG, /* an integer, high * 2^35 + low, with its sign in both words */
} IrType;

static inline int ir_type_size(IrType type)
{
    const unsigned pairs = 1 << IR_DOUBLE | 1 << IR_COMPLEX | 1 << IR_LONG;
    return pairs >> type & 1 ? 2 : 1;
}

/* Storage */

typedef enum {
    IR_LOCAL,
    IR_COMMON,    /* a control section, shared by name */
    IR_PARAMETER, /* lies wherever the latest call that listed it said */
    IR_EXTERNAL,  /* is defined by another deck */
    IR_FILE,      /* the control block that the loader makes for a file of IOCS */
} IrStorage;

typedef struct {
    const char *name;    /* outside the deck: up to 18 characters */
    const char *options; /* for its $FILE card: the units, and what is not said below */
    const char *label;   /* for its $LABEL card, or NULL */
    enum { IR_INPUT_FILE, IR_OUTPUT_FILE, IR_CHECKPOINT_FILE } use;
    bool is_binary;
    int block_size;
} IrFile;

typedef struct IrObject IrObject;

/* A word's initial value. If `base` is set, that object's address is added to the word's. */
typedef struct {
    int offset;
    Word word;
    IrObject *base;
    bool is_text;
} IrDatum;

struct IrObject {
    size_t id;        /* its index in the unit */
    const char *name; /* NULL if the compiler made it up */
    IrStorage storage;
    int size;
    bool holds_doubles;
    bool is_exposed;      /* its address is kept somewhere, so a call may touch it unasked */
    VECTOR(IrDatum) data; /* in any order; of two for one word the later counts */
    const IrFile *file;
};

/* An integer variable. */
typedef struct {
    IrObject *object;
    int offset;
} IrCell;

/* scale * variable * stride, where a stride without an object counts as 1. */
typedef struct {
    int scale;
    IrCell variable, stride;
} IrTerm;

/* A sum of terms. The machine is quickest at taking its magnitude, so say if it can be negative. */
typedef struct {
    IrTerm *items;
    size_t count, capacity;
    bool may_be_negative;
} IrIndex;

/* The word `offset` + `index` words into an object, modulo the size of core. */
typedef struct {
    IrObject *object;
    int offset;
    IrIndex index;
} IrPlace;

/* Expressions. Unless it says otherwise, an operator's operands have the type of its result.
 *
 * A long can be converted to and from an integer, and have its sign changed. It is the product of
 * two integers if asked for. It can be multiplied or divided by an integer, giving a long or, if
 * the quotient is known to fit, an integer; the remainder is an integer. */

typedef enum {
    IR_CONSTANT,
    IR_LOAD,
    IR_BLOCK_ADDRESS, /* an integer for IR_JUMP_INDIRECT */

    IR_CONVERT,     /* from any arithmetic type; truncates */
    IR_REINTERPRET, /* from another one-word type, keeping the bits */
    IR_NEGATE,
    IR_ABSOLUTE,
    IR_POSITIVE_PART, /* zero in place of a negative number */
    IR_PLUS_ZERO,     /* plus zero in place of minus zero */
    IR_WHOLE_PART,
    IR_CONJUGATE,
    IR_IMAGINARY_PART, /* from complex */
    IR_COMPLEMENT,     /* of all 36 bits */
    IR_UNSIGNED,       /* the sign is seen as one more bit of magnitude, until it is stored */

    IR_ADD, /* these three give a double, with nothing lost, if asked to of two reals */
    IR_SUBTRACT,
    IR_MULTIPLY,
    IR_DIVIDE,
    IR_REMAINDER,
    IR_MAXIMUM,
    IR_MINIMUM,
    IR_COPY_SIGN,
    IR_AND, /* of all 36 bits */
    IR_OR,
    IR_EXCLUSIVE_OR,
    IR_SHIFT_LEFT, /* bits, or a magnitude, by an integer constant; no 1 may leave bits this way */
    IR_SHIFT_RIGHT,
    IR_MAKE_COMPLEX, /* from two reals */
} IrOperator;

typedef struct IrBlock IrBlock;
typedef struct IrExpression IrExpression;

struct IrExpression {
    IrOperator op;
    IrType type;
    union {
        WordPair constant;
        IrPlace place;
        IrBlock *block;
        struct {
            IrExpression *left, *right; /* no right one if unary */
        };
    };
};

static inline bool ir_is_leaf(const IrExpression *expression)
{
    return expression->op <= IR_BLOCK_ADDRESS;
}

/* Statements and control */

typedef struct {
    IrObject *callee;           /* external, or a parameter */
    bool is_bare;               /* only a TSX and the arguments, not IBJOB's calling sequence */
    bool is_library;            /* it touches none of the program's storage but its arguments */
    VECTOR(IrPlace) arguments;  /* by address; one without an object is just its offset */
    VECTOR(Word) argument_bits; /* empty, or by argument: the prefix and decrement of its word */
    IrExpression *operand;      /* if set, passed in the AC and MQ */
    IrPlace result;             /* if it has an object, receives the AC and MQ */
    IrType result_type;
} IrCall;

typedef struct {
    enum {
        IR_STORE, /* target = value */
        IR_CALL,
        IR_PAUSE, /* halt with the value in the AC, and go on at START */
    } kind;
    const Card *card;
    IrPlace target;
    IrExpression *value;
    IrCall *call;
} IrStatement;

/* The variable runs from `first` by `step` as long as it does not pass `last`, but at least once.
 * The count is kept apart from the variable, in 15 bits. The three bounds are integer constants or
 * loads without an index, and are read once. */
typedef struct IrLoop IrLoop;
struct IrLoop {
    size_t id;
    IrLoop *parent;
    IrCell variable;
    IrExpression *first, *last, *step;
};

typedef enum {
    IR_UNREACHABLE,
    IR_JUMP,          /* to the one target */
    IR_BRANCH,        /* by the value: to the targets for negative, zero and positive */
    IR_SWITCH,        /* to target number `value`, or to target 0 if there is none such */
    IR_JUMP_INDIRECT, /* to the block whose address the value, a load, holds: one of the targets */
    IR_CALL_AND_JUMP, /* to target 0, or to target n if the callee takes its nth alternate return */
    IR_ENTER_LOOP,    /* start the loop, at its first block, the one target */
    IR_REPEAT_LOOP,   /* step it: to target 0, its first block, or if it is done to target 1 */
    IR_RETURN,        /* with the value, if there is one */
    IR_RETURN_NTH,    /* by alternate return number `value`, a leaf without an index */
} IrExitKind;

typedef struct {
    IrExitKind kind;
    const Card *card;
    IrExpression *value;
    VECTOR(IrBlock *) targets;
    IrCall *call;
    IrLoop *loop;
} IrExit;

struct IrBlock {
    size_t id;
    const char *name; /* may be NULL */
    IrLoop *loop;     /* the innermost that it stands in; jumps may still enter and leave that */
    VECTOR(IrStatement) statements;
    IrExit exit;
};

typedef struct {
    const char *name; /* the first may have none, and is then known only as the deck's start */
    const Card *card;
    VECTOR(IrObject *) parameters;
    IrBlock *block;
} IrEntry;

#define IR_MAIN_ENTRY "......"
#define IR_BLANK_COMMON "//"

typedef struct {
    Arena *arena;
    const char *name;
    const Card *card;
    VECTOR(IrObject *) objects;
    VECTOR(IrEntry) entries;
    VECTOR(IrBlock *) blocks; /* in the order in which they will lie in core */
    size_t block_count, loop_count;
    Table constants, externals;

    /* Where the builder is. */
    IrBlock *current;
    IrLoop *current_loop;
    const Card *current_card;
} IrUnit;

/* Building objects */

IrObject *ir_object(IrUnit *unit, const char *name, IrStorage storage, int size);
IrObject *ir_file(IrUnit *unit, IrFile file);
/* These two give the same object when asked again. */
IrObject *ir_external(IrUnit *unit, const char *name);
IrObject *ir_constant_object(IrUnit *unit, IrType type, WordPair value);
void ir_add_term(IrUnit *unit, IrIndex *index, IrTerm term);

static inline IrPlace ir_place(IrObject *object)
{
    return (IrPlace){.object = object};
}

static inline IrPlace ir_place_after(IrPlace place, int words)
{
    place.offset += words;
    return place;
}

static inline IrPlace ir_cell_place(IrCell cell)
{
    return (IrPlace){.object = cell.object, .offset = cell.offset};
}

static inline IrCell ir_place_cell(IrPlace place)
{
    return (IrCell){place.object, place.offset};
}

static inline bool ir_cells_equal(IrCell a, IrCell b)
{
    return a.object == b.object && a.offset == b.offset;
}

/* Building expressions. Signs and conversions of constants are folded. */

IrExpression *ir_constant(IrUnit *unit, IrType type, WordPair value);
IrExpression *ir_integer(IrUnit *unit, int64_t value);
IrExpression *ir_bits(IrUnit *unit, Word value);
IrExpression *ir_load(IrUnit *unit, IrType type, IrPlace place);
IrExpression *ir_block_address(IrUnit *unit, IrBlock *block);
IrExpression *ir_unary(IrUnit *unit, IrOperator op, IrType type, IrExpression *operand);
IrExpression *ir_binary(IrUnit *unit, IrOperator op, IrType type, IrExpression *left,
                        IrExpression *right);
IrExpression *ir_convert(IrUnit *unit, IrType type, IrExpression *operand);
/* To the right if `places` is negative. */
IrExpression *ir_shift(IrUnit *unit, IrExpression *operand, int places);
/* Of a two-word operand, this takes the first word. */
IrExpression *ir_reinterpret(IrUnit *unit, IrType type, IrExpression *operand);

/* Building calls */

void ir_add_argument(IrUnit *unit, IrCall *call, IrPlace place, Word bits);

/* Building blocks. Statements go into the current block, and an exit ends it. */

IrBlock *ir_block(IrUnit *unit);
/* Lays the block out next and makes it current. A block that is still open runs on into it. */
void ir_begin(IrUnit *unit, IrBlock *block);
void ir_store(IrUnit *unit, IrPlace target, IrExpression *value);
void ir_call(IrUnit *unit, IrCall call);
/* Ends the block. */
void ir_call_without_return(IrUnit *unit, IrCall call);
void ir_pause(IrUnit *unit, IrExpression *value);
void ir_exit(IrUnit *unit, IrExit exit);
void ir_jump(IrUnit *unit, IrBlock *target);
void ir_branch(IrUnit *unit, IrExpression *value, IrBlock *negative, IrBlock *zero,
               IrBlock *positive);

typedef struct {
    IrLoop *loop;
    IrBlock *top;
} IrOpenLoop;

/* What is built between these two is the loop's range. */
IrOpenLoop ir_open_loop(IrUnit *unit, IrLoop loop);
void ir_close_loop(IrUnit *unit, IrOpenLoop open);

/* Walking over the places that code names */

typedef struct {
    enum { IR_READS, IR_WRITES, IR_PASSES } kind;
    IrPlace place;
    IrType type; /* what a place that is passed holds is not known, and is given as integer */
} IrAccess;

typedef void IrVisitor(void *context, IrAccess access);

void ir_visit_statement(const IrStatement *statement, IrVisitor *visit, void *context);
void ir_visit_exit(const IrExit *exit, IrVisitor *visit, void *context);
void ir_visit_block(const IrBlock *block, IrVisitor *visit, void *context);

/* Whether writing to or passing a place can change what an index stands for. */
bool ir_access_changes_cell(IrAccess access, IrCell cell);
bool ir_cell_is_shared(IrCell cell);

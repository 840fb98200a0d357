/* From a program unit's syntax trees to IR. Declarations may follow the statements that need them,
 * so the unit is gone through several times, in this order:
 *
 *   declarations.c   names and labels
 *   storage.c        COMMON and EQUIVALENCE
 *   data.c           DATA and NAMELIST
 *   statement.c      what is executable, with the help of
 *                    do_loop.c, io.c, call.c, intrinsics.c, condition.c, expression.c,
 *                    arithmetic.c and subscript.c
 *   unit.c           the entries
 *
 * A function that gives a pointer gives NULL after an error, and one that takes an IrExpression
 * passes a NULL on in silence. So each mistake is reported once. */
#pragma once

#include "frontends/fortran/ast.h"

enum { RANK_LIMIT = 7, COUNT_LIMIT = 32767 };

typedef enum {
    ROLE_NONE, /* nothing has said yet */
    ROLE_VARIABLE,
    ROLE_PROCEDURE,
    ROLE_STATEMENT_FUNCTION,
    ROLE_NAMELIST,
    ROLE_ENTRY, /* of this subroutine; a function's entries are variables */
} Role;

typedef struct Name Name;

typedef struct {
    int size;       /* 1 if it is a variable */
    Name *variable; /* of an adjustable bound */
} Bound;

struct Name {
    const char *text;
    Position position; /* of its first mention */
    Role role;
    IrType type;
    bool is_typed, is_dummy, is_in_common, is_result;
    int rank;
    Bound bounds[RANK_LIMIT];
    IrPlace place; /* use place_of */

    /* Names that share storage form a tree. This one lies `offset` words after its leader. */
    Name *leader;
    int offset;

    const Statement *definition; /* of a statement function; NULL if that has an error */
    ExprList members;            /* of a NAMELIST */
};

typedef struct {
    const Statement *statement;
    IrBlock *block;
    IrObject *format;
    int loops_ended; /* how many DOs name it */
} Label;

/* A product of adjustable bounds, which each entry works out. */
typedef struct {
    VECTOR(Name *) factors;
    IrObject *cell;
} Stride;

typedef struct {
    IrOpenLoop ir;
    const Statement *statement;
    IrBlock *repeat; /* made if a jump needs it */
} OpenDo;

typedef struct {
    const char *name;
    IrExpression *value;
} Binding;

typedef VECTOR(Binding) Bindings;

typedef struct {
    VECTOR(IrObject *) cells;
    size_t in_use;
} Temporaries;

typedef struct {
    const Compilation *compilation;
    Arena *arena;
    IrUnit *unit;
    StatementList statements;
    StatementKind kind; /* of its first statement, or STATEMENT_PROGRAM */

    Table name_table, label_table, block_table;
    VECTOR(Name *) names;
    VECTOR(Name *) blocks; /* each common block is the root of a tree of names */
    Name *result;
    VECTOR(Stride) strides;
    VECTOR(const Expr *) assigned_labels;

    VECTOR(OpenDo) open_dos;
    Temporaries temporaries[2]; /* of one word and of two; they last for one statement */
    Bindings bindings;          /* of the statement function that is being expanded */
    size_t expanded_nodes;
} Scope;

/* scope.c */
void *error_at(Scope *scope, Position position, const char *format, ...) PRINTF_LIKE(3);
const char *type_name(IrType type);
Name *name_of(Scope *scope, const Expr *expr);
/* Fails if the name has another role already. */
Name *name_in_role(Scope *scope, const Expr *expr, Role role);
IrPlace place_of(Scope *scope, Name *name);
/* Up to the limit of an int, with adjustable bounds counted as 1. */
int words_in(const Name *name);
Label *find_label(const Scope *scope, int number);
Label *label_of(Scope *scope, const Expr *expr);
IrPlace new_temporary(Scope *scope, IrType type);
IrExpression *into_temporary(Scope *scope, IrExpression *value);
IrObject *text_object(Scope *scope, const char *text, int extra_words);

/* declarations.c, storage.c, data.c */
void declare_names(Scope *scope);
void declare_labels(Scope *scope);
void allocate_storage(Scope *scope);
void initialize_data(Scope *scope, const Statement *statement);
IrObject *namelist_table(Scope *scope, Name *namelist);

/* subscript.c */
bool constant_integer(const Expr *expr, int64_t *value);
bool has_rank_for(Scope *scope, const Name *array, const Expr *element);
/* A variable or an element, as a load. */
IrExpression *lower_reference(Scope *scope, const Expr *expr);
IrExpression *element_count(Scope *scope, const Name *array, int words_each);
void compute_strides(Scope *scope, const IrEntry *entry);

/* expression.c */
IrExpression *lower_value(Scope *scope, const Expr *expr);
IrExpression *lower_integer(Scope *scope, const Expr *expr, const char *what);
IrExpression *lower_number(Scope *scope, const Expr *expr);
/* As an assignment to that type would have it. */
IrExpression *lower_as(Scope *scope, const Expr *expr, IrType type);
/* As IBM's compiler takes the argument of an in-line or statement function: an integer for a real,
 * or the other way round, is not converted. That draws a warning if the function is named. */
IrExpression *lower_unchecked(Scope *scope, const Expr *expr, IrType type, const char *function);
IrExpression *complex_constant(Scope *scope, const Expr *group);

/* arithmetic.c */
IrExpression *lower_sum(Scope *scope, const Expr *expr);
IrExpression *lower_product(Scope *scope, const Expr *expr);
IrExpression *lower_power(Scope *scope, const Expr *expr);
/* Brings two operands to one type. */
bool unify(Scope *scope, Position position, IrExpression **left, IrExpression **right);
IrExpression *promote(Scope *scope, IrExpression *value, IrType type);

/* condition.c */
void lower_condition(Scope *scope, const Expr *expr, IrBlock *if_true, IrBlock *if_false);
IrExpression *lower_logical_value(Scope *scope, const Expr *expr);

/* intrinsics.c */
typedef struct Intrinsic Intrinsic;
const Intrinsic *find_intrinsic(const Name *name);
IrExpression *lower_intrinsic(Scope *scope, const Intrinsic *intrinsic, const Expr *call);
bool find_library_function(const char *name, IrType *type);

/* call.c */
IrExpression *lower_function(Scope *scope, const Expr *call);
void lower_call(Scope *scope, const Statement *statement);
void define_statement_function(Scope *scope, const Statement *statement);
IrPlace address_of_value(Scope *scope, IrExpression *value);
IrCall library_call(Scope *scope, const char *entry);
IrExpression *call_for_value(Scope *scope, IrCall call, IrType type);
IrExpression *call_binary(Scope *scope, const char *entry, IrExpression *a, IrExpression *b);

/* do_loop.c */
bool open_loop(Scope *scope, const LoopControl *control, IrOpenLoop *open);
void lower_do(Scope *scope, const Statement *statement);
void close_dos(Scope *scope, const Statement *terminal);
IrBlock *jump_target(Scope *scope, const Expr *expr);
void check_jumps_into_loops(Scope *scope);

/* io.c and statement.c */
void lower_transfer(Scope *scope, const Statement *statement);
void lower_positioning(Scope *scope, const Statement *statement);
void lower_statement(Scope *scope, const Statement *statement);

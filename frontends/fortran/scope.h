/* From a program unit's syntax trees to IR. Declarations may follow the statements that need them,
 * so the unit is gone through several times, in this order:
 *
 *   declarations.c   names and labels
 *   storage.c        COMMON and EQUIVALENCE
 *   data.c           DATA and NAMELIST
 *   statement.c      what is executable, with the help of
 *                    do_loop.c, io.c, call.c, intrinsics.c, condition.c, expression.c,
 *                    arithmetic.c, steps.c and subscript.c; library.c for the names of functions,
 *                    fortran_ii.c for what FORTRAN II meant, and checks.c for --check
 *   unit.c           the entries
 *
 * A function that gives a pointer gives NULL after an error, and one that takes an IrExpression
 * passes a NULL on in silence. So each mistake is reported once. */
#pragma once

#include "common/fortran_calls.h"
#include "frontends/fortran/ast.h"

enum { RANK_LIMIT = 7, COUNT_LIMIT = 32767 };

/* The dimension of a lone subscript, which counts elements whatever the rank. */
enum { ALL_DIMENSIONS = -1 };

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
    int size;       /* 1 if it is a variable or a star */
    Name *variable; /* of an adjustable bound */
} Bound;

struct Name {
    const char *text;
    Position position; /* of its first mention */
    Role role;
    IrType type;
    bool is_typed, is_dummy, is_in_common, is_result;
    bool is_shared;          /* COMMON lists it, though it may not have been put there yet */
    bool is_marked;          /* it has its type only on FORTRAN II's D or I cards */
    const Card *declaration; /* the last to give it a type or bounds */
    size_t set_in_stretch;   /* where it is known to have a value */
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

/* A loop that an index register cannot count is made of plain branches, and has no `ir.loop`. */
typedef struct {
    IrOpenLoop ir;
    IrExpression *variable, *last, *step;
} Loop;

typedef struct {
    Loop loop;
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

typedef struct ArithmeticStep ArithmeticStep;

typedef struct {
    VECTOR(ArithmeticStep) list;
    int latest;      /* the number of the last value that was worked out */
    bool is_widened; /* a real has met a double */
} Steps;

typedef struct {
    const Compilation *compilation;
    Arena *arena;
    IrUnit *unit;
    StatementList statements;
    StatementKind kind; /* of its first statement, or STATEMENT_PROGRAM */
    bool has_sizes;     /* the source has REAL*8 or the like */
    IrType implicit_types['Z' - 'A' + 1];
    bool is_explicit; /* IMPLICIT NONE */

    Table name_table, label_table, block_table, text_table;
    VECTOR(Name *) names;
    VECTOR(Name *) blocks; /* each common block is the root of a tree of names */
    Name *result;
    VECTOR(Stride) strides;
    VECTOR(const Expr *) assigned_labels;

    char mark;      /* of the statement in hand */
    size_t stretch; /* counts the runs of statements that control can only enter at the top */
    VECTOR(OpenDo) open_dos;
    Temporaries temporaries[2]; /* of one word and of two; they last for one statement */
    Bindings bindings;          /* of the statement function that is being expanded */
    bool is_defining;           /* it is being expanded only to find its errors */
    size_t expanded_nodes;
    Steps steps;
} Scope;

/* scope.c */
void *error_at(Scope *scope, Position position, const char *format, ...) PRINTF_LIKE(3);
const char *type_name(IrType type);
ValueType value_type(IrType type);
/* As a deck can hold it. */
const char *short_name(Scope *scope, const char *text);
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
/* The same, but that one subscript will do for any array. */
bool has_subscripts_for(Scope *scope, const Name *array, const Expr *element);
bool is_reference(Scope *scope, const Expr *expr);
/* A variable or an element, as a load. */
IrExpression *lower_reference(Scope *scope, const Expr *expr);
/* The same, when it is the value that is wanted. */
IrExpression *lower_use(Scope *scope, const Expr *expr);
IrExpression *element_count(Scope *scope, const Name *array, int words_each);
void compute_strides(Scope *scope, const IrEntry *entry);

/* expression.c */
IrExpression *lower_value(Scope *scope, const Expr *expr);
IrExpression *lower_integer(Scope *scope, const Expr *expr, const char *what);
/* An integer variable that is about to be set. */
IrExpression *lower_counter(Scope *scope, const Expr *name, const char *what);
IrExpression *lower_number(Scope *scope, const Expr *expr);
/* As an assignment to that type would have it. */
IrExpression *lower_as(Scope *scope, const Expr *expr, IrType type);
/* As IBM's compiler takes the argument of an in-line or statement function: an integer for a real,
 * or the other way round, is not converted. That draws a warning if the function is named. */
IrExpression *lower_unchecked(Scope *scope, const Expr *expr, IrType type, const char *function);
IrExpression *complex_constant(Scope *scope, const Expr *group);

/* arithmetic.c */
IrExpression *lower_arithmetic(Scope *scope, const Expr *expr);

/* steps.c */
/* Each statement, and each use of a statement function, is lowered between these two. */
Steps begin_steps(Scope *scope);
void end_steps(Scope *scope, Steps outer);
/* Brings two operands to one type. */
bool unify(Scope *scope, Position position, IrExpression **left, IrExpression **right);
IrExpression *promote(Scope *scope, IrExpression *value, IrType type);

/* condition.c */
void lower_condition(Scope *scope, const Expr *expr, IrBlock *if_true, IrBlock *if_false);
IrExpression *lower_logical_value(Scope *scope, const Expr *expr);

/* intrinsics.c */
typedef struct Intrinsic Intrinsic;
const Intrinsic *find_intrinsic(Scope *scope, const Name *name);
IrExpression *lower_intrinsic(Scope *scope, const Intrinsic *intrinsic, const Expr *call);

/* library.c */
typedef struct {
    const char *names;
    IrType type;
    const char *arguments; /* the initials of their types */
    bool is_later;         /* than IBM's library */
} LibraryFunction;

/* Whether a name that IBM's system did not know may be given a meaning. */
bool is_free_name(Scope *scope, const Name *name);
/* FORTRAN IV's name for a function that has an older or a later one. */
const char *standard_name(Scope *scope, const Name *name);
const LibraryFunction *find_library_function(Scope *scope, const Name *name);

/* fortran_ii.c */
void declare_fortran_ii_types(Scope *scope);
IrType type_on_card(const Scope *scope, const Name *name);
bool is_fortran_ii_function(const Scope *scope, const Name *name);
IrExpression *wrap_integer(Scope *scope, IrExpression *value);
IrExpression *lower_bitwise(Scope *scope, const Expr *expr);
void lower_sense_light(Scope *scope, const Statement *statement);
void lower_indicator_if(Scope *scope, const Statement *statement);

/* checks.c; these do nothing without --check. */
bool needs_check(const Scope *scope, const Name *array, int dimension, const Expr *subscript);
IrExpression *check_subscript(Scope *scope, Name *array, int dimension, IrExpression *subscript);
void check_element(Scope *scope, Name *array, IrPlace element);
void check_is_set(Scope *scope, Name *name, IrPlace place, IrExpression *elements);
void check_do_parameter(Scope *scope, IrExpression *value);
char type_letter(IrType type);
void announce_array(Scope *scope, const Expr *argument);
void announce_call(Scope *scope, const Name *callee, char result, const char *letters);
void check_library_call(Scope *scope, const LibraryFunction *function, const Expr *reference,
                        const IrCall *call, const char *letters);
void check_entry(Scope *scope, const Expr *heading);

/* call.c */
IrExpression *lower_function(Scope *scope, const Expr *call);
void lower_call(Scope *scope, const Statement *statement);
void define_statement_function(Scope *scope, const Statement *statement);
IrPlace address_of_value(Scope *scope, IrExpression *value);
IrCall library_call(Scope *scope, const char *entry);
void pass_value(Scope *scope, IrCall *call, IrExpression *value);
/* `exit` lists the alternate returns after a place for the normal one. */
void call_with_returns(Scope *scope, IrCall call, IrExit exit);
IrExpression *call_for_value(Scope *scope, IrCall call, IrType type);
IrExpression *call_binary(Scope *scope, const char *entry, IrExpression *a, IrExpression *b);

/* do_loop.c */
bool open_loop(Scope *scope, const LoopControl *control, Loop *loop);
void close_loop(Scope *scope, Loop loop);
void lower_do(Scope *scope, const Statement *statement);
void close_dos(Scope *scope, const Statement *terminal);
IrBlock *jump_target(Scope *scope, const Expr *expr);
void check_jumps_into_loops(Scope *scope);

/* io.c and statement.c */
void lower_transfer(Scope *scope, const Statement *statement);
void lower_message(Scope *scope, const char *text);
void lower_positioning(Scope *scope, const Statement *statement);
void lower_statement(Scope *scope, const Statement *statement);

/* The syntax tree of a FORTRAN statement. The parser knows nothing of declarations, so it cannot
 * tell an element from a function's call, or an assignment from a statement function. */
#pragma once

#include "frontends/frontend.h"

typedef enum {
    EXPR_CONSTANT, /* type, value */
    EXPR_TEXT,     /* text: a Hollerith or quoted constant */
    EXPR_NAME,     /* text */
    EXPR_APPLY,    /* text ( items ) */
    EXPR_GROUP,    /* ( items ), with a loop if it is an implied DO */
    EXPR_LABEL,    /* value: a statement's number; also an argument $10 */
    EXPR_STAR,     /* a dummy for an alternate return; a bound, unit or format left unsaid */
    EXPR_REPEAT,   /* left * right, in DATA */
    EXPR_NEGATE,   /* left */
    EXPR_NOT,
    EXPR_ADD, /* left, right */
    EXPR_SUBTRACT,
    EXPR_MULTIPLY,
    EXPR_DIVIDE,
    EXPR_POWER,
    EXPR_AND,
    EXPR_OR,
    EXPR_RELATION, /* left, right, signs */
    EXPR_BITWISE,  /* op, left and perhaps right, from a B card */
} ExprKind;

/* A relation holds for certain signs of the difference of its operands. */
enum { IF_NEGATIVE = 1, IF_ZERO = 2, IF_POSITIVE = 4 };

typedef struct Expr Expr;
typedef VECTOR(Expr *) ExprList;

typedef struct {
    Expr *variable, *first, *last, *step; /* the step may be NULL */
} LoopControl;

struct Expr {
    ExprKind kind;
    Position position;
    IrType type;
    unsigned signs;
    IrOperator op;
    bool has_plus; /* before it, where IBM's compiler may take none */
    WordPair value;
    const char *text;
    Expr *left, *right;
    ExprList items;
    LoopControl *loop;
};

/* /name/ items in COMMON and NAMELIST; items /values/ in DATA; ( items ) in EQUIVALENCE;
 * type ( items ) in IMPLICIT, where A-H is a subtraction; type item /values/ in a type statement.
 */
typedef struct {
    Expr *name;
    IrType type;
    ExprList items, values;
} Clause;

typedef VECTOR(Clause) ClauseList;

typedef enum {
    STATEMENT_FAULTY, /* its error has been reported */

    STATEMENT_PROGRAM,    /* target */
    STATEMENT_SUBROUTINE, /* target: a name, or one applied to dummies */
    STATEMENT_FUNCTION,   /* likewise, and type if is_typed */
    STATEMENT_BLOCK_DATA,

    STATEMENT_HINT,        /* FREQUENCY or SAVE, of which no heed need be taken */
    STATEMENT_IMPLICIT,    /* clauses, of which IMPLICIT NONE has none */
    STATEMENT_TYPE,        /* clauses */
    STATEMENT_DIMENSION,   /* items */
    STATEMENT_EXTERNAL,    /* items */
    STATEMENT_COMMON,      /* clauses */
    STATEMENT_EQUIVALENCE, /* clauses */
    STATEMENT_NAMELIST,    /* clauses */
    STATEMENT_DATA,        /* clauses */
    STATEMENT_FORMAT,      /* value, its text; is_typed if a field must know its item's type */
    STATEMENT_DEFINITION,  /* an assignment that has turned out to define a statement function */
    STATEMENT_ENTRY,       /* target */

    STATEMENT_ASSIGNMENT,     /* target = value; the first that is executable */
    STATEMENT_ASSIGN,         /* value, a label, TO target */
    STATEMENT_GO_TO,          /* value, a label */
    STATEMENT_COMPUTED_GO_TO, /* ( items ), value */
    STATEMENT_ASSIGNED_GO_TO, /* value, ( items ) */
    STATEMENT_ARITHMETIC_IF,  /* ( value ) items */
    STATEMENT_LOGICAL_IF,     /* ( value ) guarded */
    STATEMENT_INDICATOR_IF,   /* target, the library's test, with value if it takes one; items */
    STATEMENT_SENSE_LIGHT,    /* value */
    STATEMENT_DO,             /* value, a label, and loop */
    STATEMENT_CONTINUE,
    STATEMENT_CALL,   /* target */
    STATEMENT_RETURN, /* value, if any */
    STATEMENT_STOP,   /* likewise */
    STATEMENT_PAUSE,  /* likewise */
    STATEMENT_READ,   /* ( unit, format, on_end, on_error ) items; without a unit, from cards */
    STATEMENT_WRITE,  /* likewise */
    STATEMENT_PRINT,  /* format, items */
    STATEMENT_PUNCH,
    STATEMENT_REWIND, /* unit */
    STATEMENT_BACKSPACE,
    STATEMENT_END_FILE,
    STATEMENT_END,
    STATEMENT_KIND_COUNT
} StatementKind;

typedef struct Statement Statement;
struct Statement {
    StatementKind kind;
    Position position;
    int label; /* 0 if it has none */
    Position label_position;
    char mark; /* FORTRAN II's B, D or I in column 1, or 0 */
    bool is_typed;
    IrType type;
    Expr *target, *value, *unit, *format, *on_end, *on_error;
    ExprList items;
    ClauseList clauses;
    LoopControl *loop;
    Statement *guarded;
};

typedef VECTOR(Statement *) StatementList;

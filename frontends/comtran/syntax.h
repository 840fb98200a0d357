/* A Commercial Translator program as it is written: tokens, data entries, and sentences. */
#pragma once

#include "frontends/commercial/calculation.h"
#include "frontends/commercial/names.h"

typedef enum { TOKEN_NONE, TOKEN_WORD, TOKEN_NUMBER, TOKEN_LITERAL, TOKEN_SYMBOL } TokenKind;

typedef struct {
    TokenKind kind;
    const char *text; /* in upper case; a literal's is without its quotes */
    Position position;
} Token;

typedef VECTOR(Token) Tokens;

/* The data description */

typedef enum {
    TYPE_PLAIN,
    TYPE_RECORD,
    TYPE_COND,
    TYPE_REDEF,
    TYPE_COPY,
    TYPE_LABEL,
    TYPE_RCDMRK,
    TYPE_COUNT
} EntryType;

/* A part that is not there has no text. */
typedef struct {
    Token name;
    int level, quantity; /* 0 if blank */
    EntryType type;
    char mode, justification;
    Token pictorial, constant;
    Token count;    /* after QUANTITY IN */
    Tokens subject; /* what REDEF or COPY names, outermost first */
    bool is_blank_when_zero, is_from_library;
    bool is_faulty; /* so only its name is known, and perhaps its level */
} DataEntry;

typedef VECTOR(DataEntry) DataEntries;

/* The environment description */

typedef struct {
    Token name, type;
    Tokens options;
} Specification;

/* The procedure description */

typedef enum {
    EXPR_NAME,
    EXPR_FUNCTION,
    EXPR_NUMBER,
    EXPR_LITERAL,
    EXPR_ZERO,
    EXPR_BLANK,
    EXPR_LOW_VALUE,
    EXPR_HIGH_VALUE,
    EXPR_ARITHMETIC,
    EXPR_TRUTH,
    EXPR_RELATION,
    EXPR_NOT,
    EXPR_AND,
    EXPR_OR,
} ExprKind;

typedef struct Expr Expr;
typedef VECTOR(Expr *) Exprs;

struct Expr {
    ExprKind kind;
    Position position;
    const char *text; /* of a number or a literal */
    bool is_negative; /* a number that has a sign of its own */
    Tokens name;      /* outermost first */
    Exprs arguments;  /* a name's subscripts, or a function's parameters */
    CalculationKind operation;
    int relation;
    Expr *left, *right;
};

typedef enum {
    CLAUSE_MOVE,
    CLAUSE_SET,
    CLAUSE_SET_CONDITION,
    CLAUSE_ADD,
    CLAUSE_IF,
    CLAUSE_GO_TO,
    CLAUSE_GO_TO_WHEN,
    CLAUSE_GO_TO_ON,
    CLAUSE_DO,
    CLAUSE_STOP,
    CLAUSE_STOP_RUN,
    CLAUSE_DISPLAY,
    CLAUSE_LOAD,
    CLAUSE_OPEN,
    CLAUSE_CLOSE,
    CLAUSE_GET,
    CLAUSE_GET_FROM,
    CLAUSE_FILE,
    CLAUSE_KIND_COUNT
} ClauseKind;

typedef struct {
    Expr *index, *first, *step, *last;
} Loop;

typedef struct Clause Clause;
typedef VECTOR(Clause *) Clauses;
typedef VECTOR(Loop) Loops;

struct Clause {
    ClauseKind kind;
    Position position;
    Expr *subject;    /* what is moved, added, tested, done, read or filed */
    Exprs targets;    /* fields, procedures or files; none for ALL FILES */
    Exprs conditions; /* of GO TO ... WHEN, one for each target */
    Clauses then;     /* also AT END and ON OVERFLOW */
    Clauses otherwise;
    bool is_corresponding, is_truncated;
    Expr *times;
    Loops loops;
    Exprs using; /* and the targets are what DO is GIVING */
};

typedef enum {
    SENTENCE_FAULTY,
    SENTENCE_CLAUSES, /* a NOTE has none */
    SENTENCE_BEGIN,
    SENTENCE_END,
    SENTENCE_CALL,
    SENTENCE_OVERLAP,
    SENTENCE_CRYPT,
} SentenceKind;

typedef struct {
    Token name;
    Position position;
    int number;
    Tokens tokens;
    Cards crypt; /* the cards that ENTER CRYPT leads to */

    SentenceKind kind; /* one that is yet to be parsed is taken for clauses */

    /* From the parser. */
    Clauses clauses;
    Exprs names;     /* BEGIN's parameters; END's section; CALL's old names; OVERLAP's procedures */
    Exprs results;   /* BEGIN's functions; CALL's new names */
    Exprs performed; /* what it names in DO, and the functions that it refers to */
} Sentence;

typedef VECTOR(Sentence) Sentences;

/* The library holds what INCLUDE and COPY may ask for, and is otherwise no part of the program. */
typedef struct {
    DataEntries entries;
    Sentences sentences;
} Text;

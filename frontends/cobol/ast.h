/* A COBOL program as it was written. Nothing in it has been looked up or checked. */
#pragma once

#include "frontends/commercial/calculation.h"
#include "frontends/commercial/item.h"
#include "frontends/commercial/records.h"

/* A word or literal. Its text is NULL where an optional one was left out. */
typedef Qualifier Lexeme;
typedef VECTOR(Lexeme) Lexemes;

/* Operands, arithmetic and conditions are one kind of tree, since a parenthesis may open any. */
typedef enum {
    EXPR_NAME,
    EXPR_NUMBER,
    EXPR_FLOATING,
    EXPR_TEXT,
    EXPR_ALL, /* of its text */
    EXPR_ZERO,
    EXPR_SPACE,
    EXPR_QUOTE,
    EXPR_HIGH_VALUE,
    EXPR_LOW_VALUE,
    EXPR_ARITHMETIC,
    EXPR_RELATION, /* with no left operand if its subject is implied, and no right if a sign test */
    EXPR_CLASS,
    EXPR_NOT,
    EXPR_AND,
    EXPR_OR,
} ExprKind;

typedef struct Expr Expr;
typedef VECTOR(Expr *) Exprs;

struct Expr {
    ExprKind kind;
    Position position;
    const char *text;
    QualifiedName name;
    Exprs subscripts;
    bool rounds;
    int variety; /* a CalculationKind, a CharacterClass, or the outcomes that satisfy a relation */
    Expr *left, *right;
    int depth;
};

/* The environment */

typedef struct {
    Lexeme key, name, on, off;
} KeyClause;

typedef struct {
    Lexeme device, name;
} Mnemonic;

typedef struct {
    Lexeme name, renamed;
    Lexemes units;
    bool is_optional, has_many_reels;
} Select;

typedef struct {
    enum { APPLY_SEQUENCE_CHECK, APPLY_CHECK_SUM, RERUN_ON_FILE, RERUN_ON_UNIT } kind;
    Lexemes files;
} FileControl;

/* Data */

typedef enum {
    CLAUSE_REDEFINES,
    CLAUSE_RENAMES,
    CLAUSE_PICTURE,
    CLAUSE_VALUE,
    CLAUSE_SYNCHRONIZED,
    CLAUSE_JUSTIFIED,
    CLAUSE_BLANK_WHEN_ZERO,
    CLAUSE_OCCURS,
    CLAUSE_USAGE,
    CLAUSE_CLASS,
    CLAUSE_SIGNED,
    CLAUSE_SIZE,
    CLAUSE_POINT,
    CLAUSE_EDITING,

    CLAUSE_MODE,
    CLAUSE_DENSITY,
    CLAUSE_NO_COUNTS,
    CLAUSE_BLOCK,
    CLAUSE_RECORD,
    CLAUSE_LABELS,
    CLAUSE_SERIAL, /* these four are in the order of a $LABEL card */
    CLAUSE_REEL,
    CLAUSE_RETENTION,
    CLAUSE_IDENTIFICATION,
    CLAUSE_DATA_RECORDS,
    CLAUSE_KINDS,
} ClauseKind;

typedef enum { USAGE_DISPLAY, USAGE_BINARY, USAGE_SINGLE, USAGE_DOUBLE } Usage;
typedef enum { DECLARED_ALPHANUMERIC, DECLARED_ALPHABETIC, DECLARED_NUMERIC } DeclaredClass;

typedef struct {
    Expr *first, *last; /* one value has no last */
} Range;

typedef VECTOR(Range) Ranges;

typedef struct {
    ClauseKind kind;
    Position position;
    /* Which of its forms: a Usage, DeclaredClass or Alignment, an editing symbol, the sign of a
     * scale; or true for BINARY, LOW, RECORDS, STANDARD and RIGHT. */
    int choice;
    Lexeme word; /* its picture, number or literal */
    Ranges values;
    Range items; /* that it names */
    Lexemes records;
} DataClause;

typedef enum { IN_FILE_SECTION, IN_WORKING_STORAGE, IN_CONSTANT_SECTION } DataSection;

enum { LEVEL_FD = -1, LEVEL_RENAMES = 66, LEVEL_ALONE = 77, LEVEL_CONDITION = 88 };

typedef struct {
    int level;
    Position position;
    Lexeme name;
    DataSection section;
    const DataClause *clauses[CLAUSE_KINDS];
    bool is_faulty; /* its clauses could not be parsed */
} Entry;

/* Procedures */

typedef enum {
    DO_NOTHING,
    DO_MOVE,
    DO_ADD,
    DO_SUBTRACT,
    DO_MULTIPLY,
    DO_DIVIDE,
    DO_COMPUTE,
    DO_EXAMINE,
    DO_IF,
    DO_NEXT_SENTENCE,
    DO_GO_TO,
    DO_ALTER,
    DO_PERFORM,
    DO_STOP,
    DO_OPEN,
    DO_CLOSE,
    DO_READ,
    DO_WRITE,
    DO_ACCEPT,
    DO_DISPLAY,
    DO_CALL,
    DO_ENTRY,
    DO_RETURN,
} Verb;

typedef struct {
    Expr *variable, *from, *by, *until;
} Varying;

typedef VECTOR(Varying) Varyings;

typedef struct {
    Lexeme file;
    Direction direction;
    ReelMotion motion;
    bool is_reel;
} FileAction;

typedef VECTOR(FileAction) FileActions;

typedef struct Sentence Sentence;

/* One statement, and by `next` the rest of its sentence or branch. */
struct Sentence {
    Verb verb;
    Position position;
    Sentence *next;
    Exprs sources, targets, giving;
    Expr *value; /* the one operand that is none of those: a condition, count, or remainder */
    Lexeme word; /* a file, device or entry */
    Sentence *then, *otherwise; /* `then` is also for SIZE ERROR and AT END */
    Varyings loops;             /* UNTIL alone is a loop without a variable */
    FileActions files;
    int which; /* of EXAMINE, what it seeks; of WRITE, -1 BEFORE and 1 AFTER ADVANCING */
    bool corresponds, tallies;
};

enum { USE_ON_ERROR = 1, USE_BEGINNING = 2, USE_ENDING = 4, USE_FILE = 8, USE_REEL = 16 };

typedef struct {
    Position position;
    unsigned occasions;
    bool is_after;
    Lexemes files; /* none, for all that go in one direction */
    Direction direction;
} Use;

/* The procedure division is a flat list of these. */
typedef struct {
    enum { PART_SECTION, PART_PARAGRAPH, PART_SENTENCE, PART_USE, PART_END_DECLARATIVES } kind;
    Lexeme name;
    Sentence *sentence;
    Use *use;
} Part;

typedef struct {
    const char *name; /* from PROGRAM-ID, or NULL */
    VECTOR(KeyClause) keys;
    VECTOR(Mnemonic) mnemonics;
    VECTOR(Select) selects;
    VECTOR(FileControl) file_controls;
    VECTOR(Entry *) entries;
    VECTOR(Part) parts;
    VECTOR(const Sentence *) statements; /* all of them, however deep */
} Ast;

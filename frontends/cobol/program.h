/* What a program means, and the parts that work that out and make its IR.
 *
 *   environment.c   special names, and files
 *   picture.c       an entry's clauses, as one picture
 *   data.c          records, conditions and initial values
 *   operand.c       from a name or literal to a field; MOVE and EXAMINE
 *   arithmetic.c    the five arithmetic verbs
 *   condition.c     conditions
 *   procedure.c     paragraphs, sentences, and the verbs that transfer control
 *   io.c            the verbs of input and output
 *   linkage.c       calls, entry points and returns
 *
 * After an error the IR is not whole, and is not used. */
#pragma once

#include "frontends/cobol/syntax.h"

enum {
    NAMES_DATA = 1,
    NAMES_CONDITION = 2,
    NAMES_FILE = 4,
    NAMES_PROCEDURE = 8,
    NAMES_MNEMONIC = 16,
};

enum { COBOL_DIGIT_LIMIT = 18, FILE_LIMIT = 63 };

typedef struct CobolFile CobolFile;

typedef struct {
    DataItem item;
    const Entry *entry;
    CobolFile *file; /* in whose record it is */
    bool is_faulty;  /* there has been an error about it, and there need be no more */
    int serial;      /* from 1, in the order of declaration */
} Data;

/* Of an item, or else of a console key. */
typedef struct {
    Named named;
    const Data *variable;
    Ranges values;
    Word key;
    bool is_on;
} ConditionName;

typedef struct {
    Named named;
    const char *device;
} MnemonicName;

typedef struct {
    Named named;
    IrBlock *start;
    Junction *end;
    Junction *go_to; /* if it starts with a GO TO, which can be altered */
    const Sentence *go_to_statement;
} Procedure;

typedef struct {
    const Use *use;
    Procedure *section;
} Declarative;

struct CobolFile {
    Named named;
    const Select *select;
    const Entry *description;
    DataItems records;
    RecordFile io;
    uint64_t bit;
    VECTOR(Declarative) declaratives;

    /* If any WRITE on it says ADVANCING. */
    bool advances, advances_after;
    IrObject *line;
    IrPlace lines_owed;
    IrBlock *spacing; /* the code that pays them */
    Junction *spaced;
};

typedef struct {
    const Sentence *statement;
    IrBlock *start;
    Argument *arguments;
} EntryPoint;

typedef struct {
    const Data *data;
    const Expr *value;
} LateValue;

typedef struct {
    const Compilation *compilation;
    Arena *arena;
    IrUnit *unit;
    Builder *builder;
    const Ast *ast;
    Names names;
    Collation collation;
    VECTOR(CobolFile *) files;
    VECTOR(EntryPoint) entry_points;
    Extents records;
    int data_count;
    const Data *tally;
    RecordFile *cards;             /* for ACCEPT */
    VECTOR(LateValue) late_values; /* that only the running program can edit */
    IrBlock *setting_up;
    Junction *set_up;

    /* Where the compiler is. */
    Procedure *section, *paragraph;
    IrBlock *next_sentence;
    uint64_t files_checked; /* on every way here, to have a record */
} Program;

typedef enum {
    IS_FAULTY,
    IS_ALPHABETIC,
    IS_ALPHANUMERIC,
    IS_GROUP,
    IS_EDITED,
    IS_NUMERIC,
    IS_ZERO,
    IS_SPACE,
    IS_FIGURATIVE,
} Category;

/* A numeric literal's field is its digits. */
typedef struct {
    Category category;
    const Expr *expr;
    const Data *data; /* NULL for a literal */
    DataField field;
} Operand;

/* compile.c */
void complain_at(Program *program, Position position, const char *format, ...) PRINTF_LIKE(3);
void extension_at(Program *program, Position position, const char *what);
QualifiedName unqualified(Program *program, Lexeme name);
/* An error if the name is already that of one of the `rivals`, in the same place. */
void define_cobol_name(Program *program, Named *named, unsigned rivals);

/* environment.c */
void declare_special_names(Program *program);
void declare_files(Program *program);
void complete_files(Program *program);
CobolFile *file_named(Program *program, Lexeme name);

/* picture.c: false after an error. */
bool describe_item(Program *program, Data *data);

/* data.c */
void declare_data(Program *program);

/* operand.c */
const Data *find_data(Program *program, const Expr *name);
Operand operand_of(Program *program, const Expr *expr);
/* The item, with the subscripts of `reference`. */
Operand operand_for(Program *program, const Data *data, const Expr *reference);
/* An error unless it is an item. */
Operand item_operand(Program *program, const Expr *expr);
const char *describe_operand(Program *program, Operand operand);
/* After an error these give zero. */
Number number_of(Program *program, Operand operand);
Number floating_literal(Program *program, const Expr *expr, bool is_double);
IrExpression *integer_operand(Program *program, const Expr *expr);
void move_operand(Program *program, Operand source, Operand target);
/* Calls `visit` with each pair of items, for a statement with CORRESPONDING. */
typedef void PairVisitor(Program *program, Operand source, Operand target, void *context);
void each_corresponding(Program *program, const Sentence *statement, PairVisitor *visit,
                        void *context);

typedef void VerbCompiler(Program *program, const Sentence *statement);

VerbCompiler compile_move, compile_examine;

/* arithmetic.c */
VerbCompiler compile_arithmetic;
Calculation *calculation_of(Program *program, const Expr *expr);
void add_to_item(Program *program, const Expr *step, const Expr *variable);

/* condition.c */
void branch_on(Program *program, const Expr *condition, IrBlock *if_true, IrBlock *if_false);

/* procedure.c */
void compile_procedures(Program *program);
/* For the statements of a branch, which need not be reached. */
void compile_branch(Program *program, const Sentence *first);
Procedure *find_procedure(Program *program, const Expr *name);
void perform_range(Program *program, Procedure *first, Procedure *last);

/* io.c */
VerbCompiler compile_open, compile_close, compile_read, compile_write, compile_accept,
    compile_display, compile_stop;
void declare_use(Program *program, const Use *use, Procedure *section);

/* linkage.c */
VerbCompiler compile_linkage_call, compile_entry_point, compile_return_via;
void declare_entry_points(Program *program);
/* `start` is the first paragraph. */
void compile_entrances(Program *program, IrBlock *start);

/* The compiler's state, and what its files do for each other, in the order in which they run.
 * What data looks like and what is done to it is left to frontends/commercial/.
 *
 * "F" and a page cite the General Information Manual, F28-8043. "J" and a section cite the
 * Processor manual, J28-6169-1, which prevails. */
#pragma once

#include "frontends/commercial/item.h"
#include "frontends/commercial/records.h"
#include "frontends/comtran/syntax.h"
#include "frontends/frontend.h"

/* The kinds of Named. */
enum { NAMES_DATA = 1, NAMES_CONDITION = 2, NAMES_PROCEDURE = 4, NAMES_FILE = 8, NAMES_POOL = 16 };

enum { LABEL_WORDS = 14 };

typedef struct Data Data;
struct Data {
    DataItem item;
    const DataEntry *entry;
    bool is_faulty;   /* and has been reported */
    bool is_overlaid; /* it is a redefinition, or part of one */

    /* These are for what is part of nothing else. The items that share an area form a tree. */
    Data *shares;
    const char *control_name; /* of the root, from a CONTRL card */
    int area_start, area_end; /* likewise */
};

/* Of a variable, or else of the console's keys. */
typedef struct {
    Named named;
    const Data *variable;
    const DataEntry *entry;
    Number value; /* if the variable is numeric */
    Word keys;
} Condition;

/* A sentence, a section, or a label in CRYPT. */
typedef struct Procedure Procedure;
struct Procedure {
    Named named;
    const Sentence *sentence; /* the first; NULL for a label */
    Procedure *section;       /* the innermost that it is in */
    Procedure *ended;         /* by this END sentence */
    IrBlock *block;
    Junction *end; /* set if a DO names it */
    bool is_commercial;
    bool is_overlapped;
    bool is_referenced;
    IrObject *control_area; /* from a CONTRL card */
};

/* A record, as one FILE card has it. */
typedef struct {
    Data *record;
    Position position;
    const Data *length_source, *length_target; /* FIND LENGTH IN, and PLACE LENGTH IN */
    bool is_whole_block, is_primary, lacks_control_word;
} Filing;

typedef struct {
    Named named;
    RecordFile records;
    Direction direction;
    bool is_checkpoint, is_on_cards, spans, begins, is_used;
    bool is_faulty, is_specified, is_pooled, is_grouped, is_deferred, has_own_labels;
    int block_size;
    ReelMotion opening, closing;
    Procedure *on_error, *for_label;
    VECTOR(Filing) filings;
} File;

typedef struct {
    const Card *card;
    int number; /* of the statement that it starts, or 0 */
    bool is_unnamed;
} ListedCard;

/* A block that ends the run with a message, and is laid out after the program. */
typedef struct {
    IrBlock *block;
    const Card *card;
    const char *message;
} Fault;

typedef struct Crypt Crypt;
typedef struct ScientificReader ScientificReader;

typedef struct {
    const Compilation *compilation;
    Arena *arena;
    Diagnostics *diagnostics;
    void *scanner;
    size_t old_error_count;

    Text text, library;
    VECTOR(Specification) specifications;
    VECTOR(ListedCard) listed;
    const Card *last_card;
    int statement_count;
    Table members_sought;   /* of the library */
    Exprs files_read_whole; /* by GET RECORD FROM */

    Names names;
    Table synonyms;
    VECTOR(Data *) data;
    Data *label;                    /* the first entry of the type LABEL */
    VECTOR(Procedure *) procedures; /* one for each sentence */
    VECTOR(File *) files;
    Table control_names;
    bool is_commercial;

    IrUnit *unit;
    Builder builder;
    Procedure *here;
    IrBlock *stop; /* where STOP RUN goes, if there is one */
    VECTOR(Fault) faults;
    VECTOR(IrObject *) private_entries; /* externals that stand for entries of this very deck */
    Crypt *crypt;
    ScientificReader *scientific;
} Program;

/* messages.c. `number` is the message's in J 90.04, or 0 if IBM had none for the case. */
void ct_error(Program *program, Position position, int number, const char *format, ...)
    PRINTF_LIKE(4);
void ct_warning(Program *program, Position position, int number, const char *format, ...)
    PRINTF_LIKE(4);
/* For a diagnostic that something else has reported. */
void ct_number_message(Program *program, size_t index, int number);

static inline bool ct_has_errors(const Program *program)
{
    return program->diagnostics->error_count > program->old_error_count;
}

/* scanner.l */
typedef struct {
    Tokens tokens;
    bool is_procedure, is_in_note, is_faulty;
    Position period; /* that ended it */
} Scan;

void *ct_scanner_new(void);
void ct_scanner_free(void *scanner);
/* Adds the tokens in those columns, up to a period that ends a sentence. */
void ct_scan(Program *program, Scan *scan, const Card *card, int first, int last);

/* source.c: gives the cards after *FINISH. */
Cards ct_read_source(Program *program);
void ct_read_library(Program *program, Cards cards);
/* In upper case. It stands where its first character that is not blank does. */
Token ct_squeeze(Program *program, const Card *card, int first, int last);
/* From columns 7-22 of the cards of one entry. */
Token ct_entry_name(Program *program, Cards cards);
bool ct_token_is(const Token *token, const char *text);

/* entry.c */
DataEntry ct_read_entry(Program *program, Cards cards);

/* library.c */
void ct_expand_copies(Program *program);
void ct_expand_inclusions(Program *program);

/* parser.y */
void ct_parse(Program *program, Sentence *sentence);
bool ct_is_key_word(const char *word);

/* lookup.c. ct_find reports a failure; `number` is for a name of another kind. */
void ct_define_synonyms(Program *program);
void ct_check_synonyms(Program *program);
Named *ct_match(Program *program, Tokens name, unsigned kinds);
Named *ct_find(Program *program, Tokens name, unsigned kind, int number);
/* NULL too for data whose description was in error. */
Data *ct_find_data(Program *program, Tokens name, int number);
Procedure *ct_find_procedure(Program *program, Tokens name, int number);
const char *ct_spell(Program *program, const Named *named);

static inline Tokens ct_simple_name(const Token *token)
{
    return (Tokens){(Token *)token, 1, 1};
}

/* pictorial.c. These give false after an error. */
bool ct_picture_of(Program *program, const DataEntry *entry, Picture *picture);
bool ct_number_of(Program *program, const char *text, bool is_negative, Position position,
                  Number *number);
bool ct_constant_of(Program *program, Token constant, const Picture *picture, Number *number);

/* data.c */
void ct_declare_data(Program *program);
void ct_resolve_counts(Program *program);

/* storage.c */
void ct_share_area(Data *a, Data *b);
Data *ct_area_of(Data *data);
/* False if it does not fit in core. */
bool ct_allot_storage(Program *program);

/* procedure.c */
void ct_declare_procedures(Program *program);
Procedure *ct_new_procedure(Program *program, Token name, const Sentence *sentence);
void ct_lower_procedures(Program *program);
void ct_lower_clauses(Program *program, Clauses clauses);
Collation ct_collation(const Program *program);
/* Capitals in the message need apostrophes. The statement's number is added to it. */
IrBlock *ct_fault(Program *program, const char *format, ...) PRINTF_LIKE(2);

/* environment.c and file_card.c */
typedef struct {
    Program *program;
    const Specification *card;
    size_t next;
    int format_error; /* the number of the message for this type of card */
    bool has_failed;
} OptionReader;

void ct_read_environment(Program *program);
void ct_read_file_card(OptionReader *reader);
void ct_read_specif_card(OptionReader *reader);
/* Passes over commas. */
bool ct_has_option(OptionReader *reader);
/* Takes the words, which have one blank between them, if they come next. */
bool ct_accept(OptionReader *reader, const char *words);
/* NULL, with an error that ends the card, unless the next token is of that kind. */
const Token *ct_expect(OptionReader *reader, TokenKind kind, int number, const char *what);
int ct_expect_integer(OptionReader *reader, int number, int most);
File *ct_expect_file(OptionReader *reader, int number);
void ct_reject_option(OptionReader *reader, int number);

/* operand.c */
typedef struct {
    enum { OPERAND_FAULTY, OPERAND_FIELD, OPERAND_NUMBER, OPERAND_FIGURATIVE } kind;
    DataField field; /* for the last two, their characters */
    Number number;   /* of a number, and of ZERO */
    ExprKind figurative;
    const char *name; /* for messages */
    Position position;
} Operand;

static inline bool ct_is_operand(const Expr *expr)
{
    return expr->kind < EXPR_ARITHMETIC;
}

Operand ct_operand(Program *program, const Expr *expr);
/* The subscripts are those of `reference`, which may name a group that it is in. */
Operand ct_data_operand(Program *program, const Data *data, const Expr *reference);
/* A field that may be stored in. */
Operand ct_target(Program *program, const Expr *expr);
bool ct_is_numeric(Operand operand);
bool ct_is_integer(Operand operand);
Number ct_value(Program *program, Operand operand);
void ct_move(Program *program, Operand source, Operand target);
DataField ct_as_text(Program *program, Operand operand);

/* scientific.c */
Number ct_load_scientific(Program *program, DataField field);
void ct_finish_scientific(Program *program);

/* expression.c. `rules` gets a place to go on failure, if the expression can fail and it has none.
 * NULL after an error. */
Calculation *ct_calculation(Program *program, const Expr *expr, ArithmeticRules *rules);
/* The whole part, as an IR_INTEGER. NULL after an error. */
IrExpression *ct_integer(Program *program, const Expr *expr);
void ct_branch(Program *program, const Expr *condition, Exits exits);
Operand ct_condition_value(Program *program, const Condition *condition, Position position);

/* The verbs, in assignment.c, control.c and transmission.c */
typedef void Verb(Program *program, const Clause *clause);

Verb ct_lower_move, ct_lower_set, ct_lower_set_condition, ct_lower_add;
Verb ct_lower_if, ct_lower_go_to, ct_lower_go_to_when, ct_lower_go_to_on, ct_lower_do;
Verb ct_lower_stop, ct_lower_stop_run, ct_lower_display, ct_lower_load;
Verb ct_lower_open, ct_lower_close, ct_lower_get, ct_lower_get_from, ct_lower_file;

/* A move of an operand, or else the rounded value of an expression. */
void ct_assign(Program *program, const Expr *value, Operand target);
/* The section that gives it, or NULL. */
Procedure *ct_section_giving(Program *program, const Named *function);
Operand ct_call_function(Program *program, const Expr *expr);
void ct_declare_files(Program *program);
void ct_close_files(Program *program);
void ct_check_files_used(Program *program);

/* linkage.c */
IrObject *ct_control_area(Program *program, const char *name);
void ct_enter_control_area(Program *program, const Procedure *procedure);
void ct_leave_control_area(Program *program, const Procedure *procedure);
void ct_perform(Program *program, Procedure *procedure);
void ct_share_file(Program *program, File *file);
Symbol *ct_symbol_of(const Module *module, const IrObject *object);
/* Has `new` stand for `old`, once the table is given to ct_rebind. */
void ct_bind(Program *program, Table *bindings, Symbol *old, Field new);
void ct_rebind(Module *module, const Table *bindings);
void ct_link_control_areas(Program *program, Module *module);

/* crypt.c */
void ct_declare_crypt(Program *program, const Sentence *sentence);
void ct_lower_crypt(Program *program, const Sentence *sentence);
void ct_finish_crypt(Program *program);
void ct_link_crypt(Program *program, Module *module);

/* listing.c. It shows the diagnostics from index `first` on. */
const char *ct_listing(Program *program, size_t first);

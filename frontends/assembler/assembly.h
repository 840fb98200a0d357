/* The state of one assembly, and what its stages offer each other. There are three:
 *
 * Reading takes lines from the source, from macros and from DUP, obeys those that steer the
 * reading, and makes a statement of each. Locating gives every statement its location. Emitting
 * works out the fields, and makes the module's items. */
#pragma once

#include "common/table.h"
#include "frontends/assembler/assembler.h"
#include "frontends/assembler/syntax.h"

typedef enum { MAP = 1, FAP = 2, BOTH = MAP | FAP } Languages;

/* Lines */

/* A card or a generated line, split into its fields and in upper case. */
typedef struct Line {
    const char *name;
    const char *operation; /* NULL for a comment */
    const char *tail;      /* the variable field and the remark */
    int column;            /* of the tail */
    bool has_field;        /* the tail starts soon enough to be more than a remark */
    bool is_altered;       /* by a macro's arguments, so that its columns are not the card's */
    const Card *card;
    const struct Line *caller; /* of the macro that generated it, or NULL */
    int depth;                 /* the length of that chain */
} Line;

typedef VECTOR(const Line *) Lines;
typedef VECTOR(const char *) Texts;

/* Lines that are being read in place of the source: an expansion, the range of a DUP or remote
 * lines. */
typedef struct {
    Lines lines;
    size_t next;
    int repeats; /* how many more times */
} Frame;

/* Values */

/* The assembler needs a number for every value, to lay the program out. The loader may move
 * things, so it is given the field. */
typedef struct {
    int64_t number; /* if the deck and all externals were at zero */
    int moves;      /* how far the number goes when the deck goes one word */
    int commons;    /* likewise for FAP's common */
    bool is_opaque; /* those two do not tell: it has an external, say, or a product of addresses */
    enum { SIDE_RIGHT, SIDE_LEFT } side; /* of the indicators, for a Boolean value */
    Field field;
} Value;

enum { BOOLEAN_MASK = 0777777 };

static inline Value value_of_number(int64_t number)
{
    return (Value){number, .field = field_number((int)(number % CORE_SIZE))};
}

static inline bool value_is_absolute(Value value)
{
    return !value.is_opaque && value.moves == 0 && value.commons == 0;
}

static inline bool value_is_relative(Value value)
{
    return !value.is_opaque && value.moves == 1 && value.commons == 0;
}

/* Names */

typedef enum {
    NAME_DEFINED, /* by its statement */
    NAME_SET,     /* likewise, until the next SET makes a new Name */
    NAME_SYSTEM,  /* predefined, unless the program defines it */
    NAME_FILE,
    NAME_EXTERNAL,
} NameKind;

struct Name {
    NameKind kind;
    const char *text;
    Statement *statement; /* NULL if the value is fixed */
    Value value;
    unsigned pass; /* in which the value was found */
    bool is_being_evaluated;
    VECTOR(Address) references;
    const struct Scope *scope;
    Name *namesake;     /* the next of that spelling in any of MAP's QUAL sections */
    bool is_superseded; /* by a later SET */
};

/* MAP's QUAL section, or the whole program. Under FAP's HEAD each is that program with headings. */
typedef struct Scope {
    const char *name;
    struct Scope *outer;
    int depth;
    Table names, inner;
    Statement *first, *last; /* its QUAL and ENDQ */
    const char *headings;
} Scope;

/* Locations */

/* A location counter. */
typedef struct {
    const char *name;
    VECTOR(Statement *) statements;
    Statement *begin; /* its BEGIN, or NULL */
    Value start, end;
} Counter;

/* Where a run of statements starts: the place of its words, and what its names are told. */
typedef struct {
    Value place, named;
    bool is_displaced; /* by LOC, so that the two differ */
} Origin;

/* Literals */

typedef struct {
    VECTOR(Literal *) literals;
    Table by_value;
    int size;
    bool has_pairs;
    Statement *statement; /* that places it */
    Statement *alignment; /* becomes an EVEN if the pool holds a pair */
} Pool;

struct Literal {
    Datum datum;
    Pool *pool;
    int offset;
};

/* Operations */

typedef enum { REQUIRED, OPTIONAL, UNEXPECTED, FORBIDDEN } Need; /* as OPD numbers them */

typedef enum {
    LAYOUT_PLAIN,     /* address, tag and decrement */
    LAYOUT_CONDITION, /* those, and a fourth subfield in bits 3-5 */
    LAYOUT_MASK,      /* a Boolean in the right half */
    LAYOUT_SIDED,     /* likewise, and the Boolean chooses the left or the right instruction */
    LAYOUT_DISK,      /* two words of digits: the order, access and module, track and record */
    LAYOUT_HYPERTAPE, /* a word of digits */
} Layout;

typedef struct {
    Layout layout;
    Need address, tag, decrement;
    Address decrement_mask;
    Word indirect; /* the bits that a star sets */
} Shape;

typedef struct Macro Macro;
typedef void Reader(Assembly *assembly, Statement *statement);

typedef struct {
    Reader *read;
    int variant; /* tells apart the pseudo-operations that share a reader */
    Word bits;
    Shape shape;
    Operation operation; /* OP_NONE if the machine's table has no such name */
    const Macro *macro;
} Opcode;

/* Statements */

typedef enum {
    STATEMENT_NOTHING,
    STATEMENT_PLACE, /* nothing but a location */
    STATEMENT_INSTRUCTION,
    STATEMENT_DATA,
    STATEMENT_TEXT,
    STATEMENT_PACKED,
    STATEMENT_CALL,
    STATEMENT_DIRECTOR,
    STATEMENT_POOL,
    STATEMENT_TRANSFER, /* a word of FAP's transfer vector */
    STATEMENT_BSS,
    STATEMENT_BES,
    STATEMENT_EVEN,
    STATEMENT_ORG,
    STATEMENT_LOC,
    STATEMENT_BEGIN,
    STATEMENT_TCD,
    STATEMENT_END,
    STATEMENT_EQU, /* from here on, a name does not stand for the statement's location */
    STATEMENT_SET,
    STATEMENT_BOOL,
    STATEMENT_LBOOL,
    STATEMENT_MAX,
    STATEMENT_MIN,
    STATEMENT_COMMON, /* FAP's */
    STATEMENT_ENTRY,
    STATEMENT_CONTRL,
    STATEMENT_CARD_FORMAT,
    STATEMENT_LISTING,
    STATEMENT_KIND_COUNT
} StatementKind;

/* The variants of STATEMENT_CARD_FORMAT and of STATEMENT_LISTING. */
enum { CARDS_ABSOLUTE, CARDS_FULL, CARDS_PREFIXED, CARDS_SUSPENDED, CARDS_RESUMED, CARDS_LABELLED };

enum {
    LISTING_SUSPEND,
    LISTING_RESUME,
    LISTING_BRIEF,
    LISTING_DETAIL,
    LISTING_EJECT,
    LISTING_SPACE,
    LISTING_TITLE,
    LISTING_MACROS,
    LISTING_CONTROLS,
    LISTING_GROUPS,
    LISTING_NO_REFERENCES,
};

struct Statement {
    StatementKind kind;
    int number; /* as IBM's listing counts cards */
    const Line *line;
    const Opcode *opcode;
    bool is_generated; /* by the assembler, and not by a macro */
    bool is_indirect, has_failed;
    Scope *scope;
    Name *name; /* that it defines, or NULL */
    Exprs subfields;
    union {
        unsigned argument_count; /* of a CALL */
        Pool *pool;
        Statement *marker; /* of the location before an ORG or a LOC, which is its star */
        const char *text;  /* a transfer's name, or the record of a disk order */
        int setting;       /* 9LP's prefix, FAP's common counter, or where TCD or END transfers */
    };

    /* Filled in by locating, but for the size of what makes words. */
    int size;
    const Origin *origin;
    int offset;    /* from the origin */
    unsigned pass; /* in which it was located */
    Symbol *symbol;

    size_t first_word; /* in Assembly.words */
    int word_count;
};

/* A word as the listing and the assembler's own cards have it. */
typedef enum { MOVES_NOT, MOVES_WITH_DECK, MOVES_WITH_NAME, MOVES_BY_FORMULA } Movement;

typedef struct {
    Word word;
    Address location;
    uint8_t decrement, address; /* each a Movement; FAP's common is MOVES_WITH_NAME */
} AssembledWord;

struct Assembly {
    Arena *arena;
    Diagnostics *diagnostics;
    Languages language;
    Module *module;
    bool has_absolute_cards;    /* ABSMOD, or FAP's ABS */
    bool has_lettered_brackets; /* parentheses are letters of names */
    void *scanner;
    bool is_strict;        /* takes only what IBM's assembler took */
    bool omits_references; /* from the listing */
    int message_counts[SEVERITY_ERROR + 1];

    /* Reading */
    Cards cards;
    size_t cards_read;
    const Line *next_card; /* if it has been looked at, and not taken */
    VECTOR(Frame) frames;
    size_t spare_lines, spare_characters; /* that may yet be generated */
    int line_count;
    bool has_ended, is_abandoned;
    Table built_in; /* the operations that were defined before any line was read */
    Table opcodes;  /* the program's own, which come first */
    bool creates_symbols;
    int created_count;
    Join join; /* of the last condition, which is `truth` so far */
    bool truth;
    Lines remote;
    VECTOR(Statement *) statements;
    Statement *end, *director;
    bool needs_director;

    Scope program, *scope;
    Table sections;  /* the QUAL sections by name */
    Table spellings; /* the first Name of each in any QUAL section */
    Table set_names; /* a small table, to spare most names a search while they are read */
    Table externals;
    VECTOR(Name *) names;

    VECTOR(Counter *) counters; /* in their order in core */
    Table counters_by_name;
    Counter *counter, *previous_counter;
    Counter transfer_vector, blank_common;
    int common_counter; /* FAP's */
    bool has_common;
    Pool *pool;

    /* Locating and emitting */
    unsigned pass;
    bool is_quiet; /* errors are left for a later pass to find */
    bool has_looked_ahead;
    bool is_final;      /* locations are settled, so references are noted */
    Symbol *first_word; /* of a relocatable program */
    Statement *moved;   /* the first whose location this pass changed */
    const Origin *origin;
    int offset, highest;
    int depth; /* of evaluation */
    VECTOR(AssembledWord) words;
};

/* assembler.c. A statement gets one error at most. The offset is into its variable field. */
enum { WHOLE_LINE = -1 };
void complain(Assembly *assembly, Statement *statement, int offset, const char *format, ...)
    PRINTF_LIKE(4);
void caution(Assembly *assembly, Statement *statement, int offset, const char *format, ...)
    PRINTF_LIKE(4);
void note_statement(Assembly *assembly, const Statement *statement, const char *message);

/* source.c */
enum { LAST_COLUMN = 72, FIELD_COLUMN = 16 };
bool card_is_end(const Card *card);
void open_source(Assembly *assembly);
/* These two give NULL at the end of the source. */
const Line *peek_line(Assembly *assembly);
const Line *take_line(Assembly *assembly);
bool is_frame_done(const Assembly *assembly);
/* The lines are read next, `count` times over. */
void push_lines(Assembly *assembly, Statement *statement, Lines lines, int count);
/* Counts generated text against the limit. False, with the assembly abandoned, beyond it. */
bool spend(Assembly *assembly, Statement *statement, size_t lines, size_t characters);
const char *tail_of(const Statement *statement);
const char *field_of(Assembly *assembly, const Statement *statement);
/* Gives the address, and in `rest` the tag or whatever else follows its comma. */
const char *split_address(Assembly *assembly, const Statement *statement, const char **rest);
/* The variable field, joined to those of the ETC cards after it. */
const char *continued_field(Assembly *assembly, Statement *statement, bool has_brackets);
/* An argument is what stands between commas, or within parentheses, which need no commas. */
Texts split_arguments(Arena *arena, const char *field);

/* statements.c */
void read_statements(Assembly *assembly);
void obey_line(Assembly *assembly, const Line *line);
/* Adds a statement that takes no effect, for the listing. */
Statement *list_line(Assembly *assembly, const Line *line);
/* Adds a statement of the assembler's own making, which errors will blame on `cause`. */
Statement *add_statement(Assembly *assembly, const Statement *cause, const char *operation,
                         const char *field);
/* Adds a statement that only marks the location, just before the one that is being read. */
Statement *add_marker(Assembly *assembly, Statement *statement);
/* Gives a statement its kind and size, puts it under the counter and defines its name. */
void place_statement(Assembly *assembly, Statement *statement, StatementKind kind, int size);
/* Assembles instructions that semicolons part, each an operation, a blank and a variable field.
 * They mean what the machine's table says, whatever the program has done with their names. */
void generate(Assembly *assembly, Statement *cause, const char *format, ...) PRINTF_LIKE(3);
Counter *counter_named(Assembly *assembly, const char *name);
/* Parses a list of expressions, and gives the first. There is one even after an error. */
Expr *read_operand(Assembly *assembly, Statement *statement, Grammar grammar);
bool needs_name(Assembly *assembly, Statement *statement);

/* opcodes.c, directives.c */
Opcode storage_opcode(const Assembly *assembly, Word bits);
void define_machine_opcodes(Assembly *assembly);
void define_directives(Assembly *assembly);
/* Blanks part the names, if there are several. */
void define_opcode(Assembly *assembly, const char *names, Opcode opcode);
const Opcode *find_opcode(const Assembly *assembly, const char *name, size_t length);
bool line_is(const Assembly *assembly, const Line *line, Reader *reader);
Reader read_instruction, read_opd, read_opsyn, read_purge, read_tapeno;
Reader read_end, read_etc;

/* macros.c, conditions.c */
Reader read_macro, read_macro_call, read_mac, read_endm, read_irp, read_create, read_creation;
Reader read_dup, read_map_condition, read_fap_condition, read_goto, read_remote;
void release_remote_lines(Assembly *assembly, Statement *statement);

/* data.c */
Reader read_data, read_bci, read_bcd, read_vfd, read_lit, read_pool_origin;
Literal *pool_literal(Assembly *assembly, Datum datum, bool is_shared);
void place_last_pool(Assembly *assembly);
/* The first six characters of the text, or all of it and blanks. */
Word pack_characters(Assembly *assembly, Statement *statement, const char *text);

/* linkage.c, macros_7090.c, files.c */
#define DIRECTOR_NAME "..LDIR"
Reader read_map_call, read_save, read_return, read_7094_macro, read_ldir, read_section;
Reader read_fap_call, read_extern, read_link, read_file, read_label;
void place_director(Assembly *assembly);
void need_transfer(Assembly *assembly, const Statement *cause, const char *name);

/* names.c, system_names.c */
Name *define_name(Assembly *assembly, Statement *statement, const char *text, NameKind kind);
Name *find_name(Assembly *assembly, const Scope *scope, const char *text);
/* For a name that MAP's rules do not find: one of that spelling in some other QUAL section. */
Name *find_stray_name(Assembly *assembly, Statement *statement, const Expr *reference);
Name *external_name(Assembly *assembly, const char *text);
Expr *name_expression(Assembly *assembly, Statement *statement, int offset, const char *text);
void define_system_name(Assembly *assembly, const char *text, Address address);
typedef enum {
    NAMES_OF_MONSYM = 1,
    NAMES_OF_JOBSYM = 2,
    NAMES_OF_SST = 4,
    NAMES_OF_FORTRAN = 8
} SystemNames;
void define_system_names(Assembly *assembly, SystemNames sets);
Reader read_qual, read_endq, read_head;

/* value.c */
Value evaluate(Assembly *assembly, Statement *statement, Expr *expr);
/* For a field of a word, the statement's `index`th, where a star is that word. */
Value evaluate_in_word(Assembly *assembly, Statement *statement, Expr *expr, int index);
Value evaluate_boolean(Assembly *assembly, Statement *statement, Expr *expr, Word ones);
int64_t evaluate_absolute(Assembly *assembly, Statement *statement, Expr *expr);
/* What SET, DUP and the conditions see while the cards are being read. */
int evaluate_now(Assembly *assembly, Statement *statement, Expr *expr);
Value value_of_name(Assembly *assembly, Name *name);
Value value_of_definition(Assembly *assembly, Statement *statement);
Value value_plus(Assembly *assembly, Value value, int64_t addend);

/* locate.c */
void begin_locating(Assembly *assembly);
void locate_statement(Assembly *assembly, Statement *statement);
void locate_all(Assembly *assembly);
/* What a name on the statement stands for, and where its first word goes. */
Value location_of(Assembly *assembly, Statement *statement);
int load_location(const Statement *statement);

/* emit.c, words.c, packing.c, sections.c */
void emit_module(Assembly *assembly);
void add_item(Assembly *assembly, const Statement *statement, Item item);
void record_word(Assembly *assembly, const Statement *statement, Word bits, Value decrement,
                 Value address);
void emit_word(Assembly *assembly, const Statement *statement, Operation operation, Word bits,
               Value decrement, Value address);
Reader emit_instruction, emit_packed, emit_call_sequence;
/* The last `count` decimal digits of a number, as a tape has them: a zero is 12. */
Word tape_digits(Word number, int count);
/* The bits of an OPVFD. */
Word first_packed_word(Assembly *assembly, Statement *statement);
void emit_constant(Assembly *assembly, const Statement *statement, ItemKind kind, Word word);
void make_sections(Assembly *assembly);
bool is_main_entry(const char *name);
/* FAP's ENTRY -NAME, which is no reason by itself to load the deck from a library. */
bool is_secondary_entry(const Assembly *assembly, const Statement *statement);

/* linkage_7040.c */
typedef struct {
    unsigned registers; /* a bit for each but 4 */
    bool saves_indicators, disables_traps, has_error_returns;
} Saving;

void generate_7040_save(Assembly *assembly, Statement *statement, Saving saving);
void define_7040_operations(Assembly *assembly);

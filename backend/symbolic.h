/* Symbolic code: what the code generator and the assembler end in. A module is one deck's worth of
 * items that name each other by symbols. It can be made into a deck, or printed as MAP. */
#pragma once

#include "common/bcd.h"
#include "common/card.h"
#include "common/instruction.h"

typedef struct {
    const char *name; /* an external's own; for any other a hint to the printer, or NULL */
    bool is_external;
    bool is_referenced;
    size_t id;        /* its index in the module */
    int location;     /* relative to the deck */
    bool is_absolute; /* `location` is an address */
    unsigned file;    /* if it names a file block, the file's number in the module, from 1 */
} Symbol;

typedef struct Formula Formula;

/* A 15-bit field: the offset, plus a symbol or the word's own location. Or else a formula alone. */
typedef struct {
    Symbol *symbol;
    int offset;
    bool is_here;
    const Formula *formula;
} Field;

typedef enum {
    EXPRESSION_ADD,
    EXPRESSION_SUBTRACT,
    EXPRESSION_MULTIPLY,
    EXPRESSION_DIVIDE
} Arithmetic;

/* Arithmetic that is left to the loader. */
struct Formula {
    Arithmetic operation;
    Field left, right;
    int size;  /* at most how many operations the loader does for it */
    int cells; /* and how many results it holds at once */
};

enum { FORMULA_CELL_LIMIT = 7 };

static inline bool field_is_constant(Field field)
{
    return !field.symbol && !field.is_here && !field.formula;
}

static inline Field field_number(int number)
{
    return (Field){.offset = number};
}

static inline Field field_here(int offset)
{
    return (Field){.offset = offset, .is_here = true};
}

static inline Field field_symbol(Symbol *symbol, int offset)
{
    symbol->is_referenced = true;
    return (Field){.symbol = symbol, .offset = offset};
}

Field field_formula(Arena *arena, Arithmetic operation, Field left, Field right);

/* MAP's CALL. Argument n, counting from 0, is word CALL_FIRST_ARGUMENT + n of it. */
typedef struct {
    Field callee;
    VECTOR(Field) arguments;
    VECTOR(Field) error_returns;
    int identifier;
} CallSequence;

enum { CALL_FIRST_ARGUMENT = 3, DIRECTOR_SIZE = 2 };

/* One field of a VFD. A constant one is in `bits`, and `value` is then zero. */
typedef struct {
    unsigned width;
    Word bits;
    Field value;
} PackedField;

enum { PACKED_WIDTH_LIMIT = 30 };

typedef VECTOR(PackedField) PackedFields;

typedef enum {
    ITEM_LABEL,       /* `address.symbol` is defined here */
    ITEM_INSTRUCTION, /* `operation`, `bits`, `address` and `decrement`; OP_NONE is a prefix alone
                       */
    ITEM_OCTAL,       /* `bits` */
    ITEM_TEXT,        /* `bits`, which are characters */
    ITEM_PACKED,      /* `packed`, from the left; the last word is filled with zeros */
    ITEM_CALL,        /* `call` */
    ITEM_DIRECTOR,    /* the linkage director, which each CALL points to */
    ITEM_RESERVE,     /* `address.offset` words */
    ITEM_ORIGIN, /* go on at `address`, whose symbol is already defined; a constant is absolute */
    ITEM_RESUME, /* go on at the relative location `address.offset` */
    ITEM_EVEN,
} ItemKind;

typedef struct {
    ItemKind kind;
    Operation operation;
    Word bits; /* all but the address and decrement, for an instruction */
    Field address, decrement;
    union {
        const CallSequence *call;
        const PackedFields *packed;
    };
    const Card *card; /* of the source, or NULL */
    int location;
    bool is_outside; /* an origin has led out of the deck, so `location` is not relative */
} Item;

/* A control section runs from `start` up to `end`. An entry point has no end. */
typedef struct {
    const char *name;
    Symbol *start, *end;
} Section;

/* An array and its words, for the message about a program that is too big. */
typedef struct {
    const char *name;
    int size;
} Extent;

typedef VECTOR(Extent) Extents;

enum { FILE_ENTRY_WORDS = 5 };

/* A file of IOCS: what the file dictionary and the loader's cards say of it. */
typedef struct {
    Symbol *symbol;
    Word entry[FILE_ENTRY_WORDS]; /* but for the mark of the last entry */
    const char *name;             /* outside the deck */
    const char *options;          /* of its $FILE card, after the name */
    const char *label;            /* likewise of its $LABEL card, or NULL */
    const char *declaration;      /* the variable field of MAP's FILE */
} ModuleFile;

typedef struct {
    Arena *arena;
    const char *name;
    const Card *card;
    Model model;
    VECTOR(Symbol *) symbols;
    VECTOR(Item) items;
    VECTOR(Section) sections;
    Symbol *director, *start; /* either may be NULL */
    int length;

    /* Filled in by the front end. */
    Extents arrays;
    const char *source_listing; /* pages that come before those of its code, or NULL */
    VECTOR(ModuleFile) files;

    /* Only an assembler sets these. */
    bool is_absolute;
    const struct Assembly *assembly; /* for its listing and its own kind of cards */
} Module;

Symbol *module_symbol(Module *module, const char *name);
/* Gives each item and label its location, and the module its length. An assembler has no need of
 * it, since it must know every location before it can make the items. */
void module_locate(Module *module);
int item_size(const Item *item);

/* Prints a $IBMAP card and source that IBM's assembler takes. */
void module_print_map(const Module *module, FILE *out);

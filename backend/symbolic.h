/* Symbolic code: what the code generator ends in. A module is one deck's worth of items that name
 * each other by symbols. It can be made into a deck, or printed as MAP. */
#pragma once

#include "common/bcd.h"
#include "common/card.h"
#include "common/instruction.h"

typedef struct {
    const char *name; /* an external's own; for any other a hint to the printer, or NULL */
    bool is_external;
    bool is_referenced;
    size_t id;    /* its index in the module */
    int location; /* relative to the deck */
} Symbol;

/* A 15-bit field: the offset, plus a symbol or the word's own location. */
typedef struct {
    Symbol *symbol;
    int offset;
    bool is_here;
} Field;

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

/* MAP's CALL. Argument n, counting from 0, is word CALL_FIRST_ARGUMENT + n of it. */
typedef struct {
    Field callee;
    VECTOR(Field) arguments;
    VECTOR(Field) error_returns;
    int identifier;
} CallSequence;

enum { CALL_FIRST_ARGUMENT = 3, DIRECTOR_SIZE = 2 };

typedef enum {
    ITEM_LABEL,       /* `address.symbol` is defined here */
    ITEM_INSTRUCTION, /* `operation`, `bits`, `address` and `decrement`; OP_NONE is a prefix alone
                       */
    ITEM_OCTAL,       /* `bits` */
    ITEM_TEXT,        /* `bits`, which are characters */
    ITEM_CALL,        /* `call` */
    ITEM_DIRECTOR,    /* the linkage director, which each CALL points to */
    ITEM_RESERVE,     /* `address.offset` words */
    ITEM_ORIGIN,      /* go on at `address`, whose symbol is already defined */
    ITEM_EVEN,
} ItemKind;

typedef struct {
    ItemKind kind;
    Operation operation;
    Word bits; /* all but the address and decrement, for an instruction */
    Field address, decrement;
    const CallSequence *call;
    const Card *card; /* of the source, or NULL */
    int location;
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
    Extents arrays; /* filled in by the front end */
} Module;

Symbol *module_symbol(Module *module, const char *name);
/* Gives each item and label its location, and the module its length. */
void module_locate(Module *module);
int item_size(const Item *item);

/* Prints a $IBMAP card and source that IBM's assembler takes. */
void module_print_map(const Module *module, FILE *out);

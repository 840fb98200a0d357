/* A statement's variable field, taken apart. */
#pragma once

#include "backend/symbolic.h"

typedef struct Assembly Assembly;
typedef struct Statement Statement;
typedef struct Name Name;
typedef struct Literal Literal;

typedef enum {
    EXPR_MISSING, /* an operand or a subfield that is left out, which counts as zero */
    EXPR_NUMBER,
    EXPR_NAME,
    EXPR_HERE,
    EXPR_LITERAL,
    EXPR_ARITHMETIC,
    EXPR_DATA,   /* a subfield of DEC, OCT or LIT, or a string in a condition */
    EXPR_PACKED, /* a subfield of VFD */
} ExprKind;

typedef struct {
    WordPair words;
    int size; /* one word or two */
} Datum;

static inline Datum datum_of_word(Word word)
{
    return (Datum){{word, 0}, 1};
}

typedef struct Expr Expr;

struct Expr {
    ExprKind kind;
    int offset; /* in the variable field */
    union {
        int64_t number;
        struct {
            const char *text; /* with its qualifiers or heading */
            Name *name;       /* if it is a SET name */
            bool is_noted;    /* among the name's references */
        };
        const Literal *literal;
        struct {
            Arithmetic operation;
            Expr *left, *right;
        };
        Datum datum;
        struct {
            unsigned width;
            bool is_boolean;
            Expr *value; /* NULL for characters */
            const char *characters;
        };
    };
};

typedef struct {
    Expr **items;
    unsigned count;
    size_t capacity;
} Exprs;

typedef enum {
    GRAMMAR_EXPRESSIONS,
    GRAMMAR_BOOLEANS,
    GRAMMAR_DECIMAL_DATA,
    GRAMMAR_OCTAL_DATA,
    GRAMMAR_LITERALS,
    GRAMMAR_PACKED,
    GRAMMAR_CALL,
    GRAMMAR_CONDITION,
} Grammar;

typedef enum { JOIN_NONE, JOIN_AND, JOIN_OR } Join;

/* What the scanner and the parser share. */
typedef struct {
    Assembly *assembly;
    Statement *statement;
    const char *text;
    int read, scanned; /* how much of the text flex has taken, and has matched */
    Grammar grammar;
    bool has_begun, is_octal, follows_operand, has_arguments;

    /* The result. A call is its callee, identifier, arguments and error returns; a condition is
     * its two sides. */
    Exprs subfields;
    unsigned argument_count;
    int relation; /* the sign that the left side less the right must have */
    Join join;
} Syntax;

enum { CALL_CALLEE, CALL_IDENTIFIER, CALL_ARGUMENTS };

void *scanner_new(void);
void scanner_free(void *scanner);
/* Reads `text` as far as its first blank, and makes the subfields the statement's. After an error
 * it has none. */
Syntax parse_field(Assembly *assembly, Statement *statement, Grammar grammar, const char *text);

/* For the scanner. These report what is wrong with their text, and then give zero. */
int64_t number_from_text(Syntax *syntax, int offset, const char *text);
Datum datum_from_decimal(Syntax *syntax, int offset, const char *text);
Datum datum_from_octal(Syntax *syntax, int offset, const char *text);
Datum datum_from_literal(Syntax *syntax, int offset, const char *text);

/* From cards to syntax trees, a statement at a time.
 *
 *   source.c     joins a statement's cards
 *   squeeze.c    takes out its blanks and its Hollerith text, and tells what kind it is
 *   scanner.l    makes tokens of the rest, and constants.c their values
 *   parser.y     makes the tree
 *   format.c     checks a FORMAT, which has a syntax of its own
 *   monitor_cards.c   finds the * cards of a FORTRAN II job
 *   boolean.c    gives the operators of a B card their meaning */
#pragma once

#include "frontends/fortran/ast.h"

enum { LABEL_LIMIT = 99999 };

/* Characters, each with the place that it came from. */
typedef struct {
    VECTOR(char) characters;
    VECTOR(Position) positions;
} SourceText;

/* Stands in squeezed text for a Hollerith or quoted constant. */
enum { TEXT_MARK = 1 };

typedef struct {
    const Compilation *compilation;
    Arena *arena;
    Cards cards;    /* that are still to be read */
    bool has_sizes; /* such as REAL*8, which show that the source was not written for the 7090 */

    /* The statement in hand. */
    char mark; /* in column 1 */
    int label;
    Position label_position;
    SourceText raw;      /* columns 7-72 of each card */
    SourceText squeezed; /* in upper case; ends in a NUL, which has a position too */
    ExprList texts;      /* one for each TEXT_MARK */

    /* The scanner's. */
    size_t scanned, texts_scanned;
    int depth;     /* of parentheses */
    bool is_in_if; /* the parenthesis that brings the depth back to 0 ends a condition */
    bool starts_unit;
    Statement *statement;
} Syntax;

/* NULL when no card is left. */
Statement *parse_next_statement(Syntax *syntax, bool starts_unit);
/* Moves past comments, and tells whether a card is left. */
bool has_next_statement(Syntax *syntax);

/* squeeze.c */
void append_character(Syntax *syntax, SourceText *text, char character, Position position);
bool squeeze(Syntax *syntax);
typedef enum { STARTS_WITH_KEYWORD, IS_ASSIGNMENT } StatementClass;
StatementClass classify(const char *squeezed);
/* Warns of a character of text that the machine lacks, and gives the one that will stand for it. */
char text_character(Syntax *syntax, size_t raw_index);

/* monitor_cards.c */
/* Takes the data off the end of the source, if a * DATA card says where it starts. Tells whether
 * the cards are a job for FORTRAN II's monitor. */
bool read_monitor_cards(Syntax *syntax, Compiled *compiled);

/* boolean.c */
bool make_boolean(Syntax *syntax, Statement *statement);

/* format.c */
bool is_format(const Syntax *syntax);
Statement *parse_format(Syntax *syntax);

/* scanner.l */
Statement *parse_squeezed(Syntax *syntax);

/* constants.c */
Expr *new_expr(Syntax *syntax, ExprKind kind, Position position);
Expr *name_token(Syntax *syntax, const char *text, Position position);
Expr *integer_token(Syntax *syntax, const char *text, Position position);
Expr *real_token(Syntax *syntax, const char *text, Position position);
Expr *logical_token(Syntax *syntax, bool value, Position position);
/* The type that REAL*8 and its kin stand for. */
bool apply_size(Syntax *syntax, IrType *type, const Expr *size);

/* From cards to a tree, in four steps:
 *
 *   source.c    cards to text, without sequence numbers, comment cards and continuations
 *   scanner.l   text to tokens, without notes
 *   copy.c      puts library text in the place of COPY
 *   words.c     tells keywords from names, and drops the words that mean nothing
 *
 * parser.y then reads the tokens. */
#pragma once

#include "frontends/cobol/ast.h"
#include "frontends/frontend.h"

/* Each line is a newline and columns 8-72. */
typedef struct {
    VECTOR(char) characters;
    VECTOR(Position) positions; /* one more than there are characters */
} SourceText;

/* Every word is a NAME until words.c has seen it. */
typedef struct {
    int kind;
    Lexeme lexeme;
} Token;

typedef VECTOR(Token) Tokens;

typedef struct {
    const Compilation *compilation;
    Arena *arena;
    Ast *ast;
    Tokens tokens;
    size_t next; /* for the parser */
    DataSection section;
    Entry *entry; /* in hand */
} CobolSyntax;

SourceText text_of_cards(const Compilation *compilation, Cards cards);
Tokens scan_cobol(CobolSyntax *syntax, Cards cards);
Tokens expand_copies(CobolSyntax *syntax, Tokens tokens);
Tokens classify_words(CobolSyntax *syntax, Tokens tokens);
Ast *parse_cobol(const Compilation *compilation);

/* These take any index, even one that has wrapped around below zero. */
bool token_is(Tokens tokens, size_t index, int kind);
bool token_is_word(Tokens tokens, size_t index, const char *word);
/* Whether the token is a level number, or FD. */
bool token_starts_entry(Tokens tokens, size_t index);
bool is_reserved_word(const char *word);

/* Its value, or INT_MAX / 2 if that is less. */
int integer_of(Lexeme lexeme);

/* The grammars of variable fields. An operand may be left out anywhere, and is then zero: that is
 * all there is to a leading minus, to the empty subfields of `PZE ,,5`, and to `**`. */
%require "3.6"
%define api.pure full
%define api.prefix {assembler_}
%define api.location.type {int}
%locations
%expect 0
%param {void *scanner}
%parse-param {Syntax *syntax}

%code requires {
#include "frontends/assembler/assembly.h"
}

%code {
#include <string.h>

int assembler_lex(ASSEMBLER_STYPE *value, int *offset, void *scanner);

#define YYLLOC_DEFAULT(result, parts, count) ((result) = YYRHSLOC(parts, (count) ? 1 : 0))
#define ARENA (syntax->assembly->arena)
#define ARITHMETIC(what, a, at, b)                                                                 \
    NEW(ARENA, Expr, EXPR_ARITHMETIC, at, .operation = EXPRESSION_##what, .left = (a), .right = (b))
#define MISSING(at) NEW(ARENA, Expr, EXPR_MISSING, at, .number = 0)
#define SUBFIELD(expr) PUSH(ARENA, syntax->subfields, expr)

static void assembler_error(int *offset, void *scanner, Syntax *syntax, const char *message)
{
    (void)scanner;
    char found = syntax->text[*offset];
    if (strcmp(message, "syntax error") != 0)
        message = "this variable field is nested too deeply";
    else if (found == ' ' || found == '\0')
        message = "the variable field ends too soon";
    else if (syntax->grammar == GRAMMAR_PACKED && (*offset == 0 || syntax->text[*offset - 1] == ','))
        message = "a subfield must start with its width, as in 15/, O18/ or H36/";
    else
        message = arena_printf(ARENA, "'%c' is out of place here", found);
    complain(syntax->assembly, syntax->statement, *offset, "%s", message);
}

static Join join_named(Syntax *syntax, const Expr *word)
{
    if (word->kind == EXPR_NAME && strcmp(word->text, "AND") == 0)
        return JOIN_AND;
    if (word->kind != EXPR_NAME || strcmp(word->text, "OR") != 0)
        complain(syntax->assembly, syntax->statement, word->offset, "AND or OR must stand here");
    return JOIN_OR;
}
}

%union {
    Expr *expr;
}

%token AS_EXPRESSIONS AS_DATA AS_PACKED AS_CALL AS_CONDITION
%token ARGUMENTS /* the parenthesis that opens those of a CALL */
%token <expr> OPERAND DATUM WIDTH CHARACTERS
%type <expr> expression term operand side

%%

field
    : AS_EXPRESSIONS expressions
    | AS_DATA data
    | AS_PACKED packed_fields
    | AS_CALL callee call_lists identifier
    | AS_CONDITION comparison join
    ;

expressions
    : expression                    { SUBFIELD($1); }
    | expressions ',' expression    { SUBFIELD($3); }
    ;

expression
    : term
    | expression '+' term           { $$ = ARITHMETIC(ADD, $1, @2, $3); }
    | expression '-' term           { $$ = ARITHMETIC(SUBTRACT, $1, @2, $3); }
    ;

term
    : operand
    | term '*' operand              { $$ = ARITHMETIC(MULTIPLY, $1, @2, $3); }
    | term '/' operand              { $$ = ARITHMETIC(DIVIDE, $1, @2, $3); }
    ;

operand
    : %empty                        { $$ = MISSING(@$); }
    | OPERAND
    | '(' expression ')'            { $$ = $2; }
    ;

data
    : datum
    | data ',' datum
    ;

datum
    : %empty                        { SUBFIELD(NEW(ARENA, Expr, EXPR_DATA, @$, .datum.size = 1)); }
    | DATUM                         { SUBFIELD($1); }
    ;

packed_fields
    : packed_field
    | packed_fields ',' packed_field
    ;

packed_field
    : %empty
    | WIDTH expression              { $1->value = $2; SUBFIELD($1); }
    | CHARACTERS                    { SUBFIELD($1); }
    ;

callee
    : expression                    { SUBFIELD($1); SUBFIELD(MISSING(@1)); }
    ;

call_lists
    : %empty
    | ',' expressions
    | arguments expressions         { syntax->subfields.count -= LAST(syntax->subfields)->kind == EXPR_MISSING; }
    ;

arguments
    : ARGUMENTS expressions ')'     { syntax->argument_count = syntax->subfields.count - CALL_ARGUMENTS; }
    ;

identifier
    : %empty
    | '\'' expression '\''          { syntax->subfields.items[CALL_IDENTIFIER] = $2; }
    ;

comparison
    : side                          { SUBFIELD($1); SUBFIELD(MISSING(@1)); }
    | side '=' side                 { SUBFIELD($1); SUBFIELD($3); }
    ;

side
    : expression
    | DATUM
    ;

join
    : %empty
    | ',' OPERAND                   { syntax->join = join_named(syntax, $2); }
    ;

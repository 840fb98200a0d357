/* The grammar of one statement. A syntax error loses that statement and no other.
 *
 * A parenthesis in an expression or an input/output list may open an expression, a complex constant
 * or an implied DO, and one token does not tell which. All three are parsed as a group, and told
 * apart when their meaning is worked out. */
%require "3.6"
%define api.pure full
%define api.prefix {fortran_}
%define api.location.type {Position}
%define parse.error detailed
%define parse.lac full
%locations
%expect 0
%param {void *scanner}
%parse-param {Syntax *syntax}

%code requires {
#include "frontends/fortran/syntax.h"
}

%code {
#include <string.h>

int fortran_lex(FORTRAN_STYPE *value, Position *position, void *scanner);

#define YYLLOC_DEFAULT(result, parts, count) ((result) = YYRHSLOC(parts, (count) ? 1 : 0))
#define STATEMENT(what, ...) NEW(syntax->arena, Statement, .kind = STATEMENT_##what, __VA_ARGS__)
#define EXPR(what, at, ...) NEW(syntax->arena, Expr, EXPR_##what, at, __VA_ARGS__)
#define BINARY(what, a, at, b) EXPR(what, at, .left = (a), .right = (b))
#define APPEND(result, list, ...) do { result = list; PUSH(syntax->arena, result, __VA_ARGS__); } while (0)
#define NO_ITEMS ((ExprList){0})
#define NO_CLAUSES ((ClauseList){0})
#define EXTENSION(at, what) use_extension(syntax->compilation, at, what)
#define SIZED(type, size) do { if (!apply_size(syntax, &(type), size)) YYERROR; } while (0)
#define EXIT(transfer, keyword, label) do { if (!add_exit(syntax, transfer, keyword, label)) YYERROR; } while (0)

static void fortran_error(Position *position, void *scanner, Syntax *syntax, const char *message)
{
    (void)scanner;
    report_error(syntax->compilation->diagnostics, *position, "%s", message);
}

static Expr *applied(Expr *name, ExprList items)
{
    name->kind = EXPR_APPLY;
    name->items = items;
    return name;
}

/* END=10 or ERR=20. */
static bool add_exit(Syntax *syntax, Statement *transfer, const Expr *keyword, Expr *label)
{
    Expr **exit = strcmp(keyword->text, "END") == 0   ? &transfer->on_end
                  : strcmp(keyword->text, "ERR") == 0 ? &transfer->on_error
                                                      : NULL;
    if (!exit || *exit) {
        report_error(syntax->compilation->diagnostics, keyword->position,
                     "only one END= and one ERR= can stand here");
        return false;
    }
    EXTENSION(keyword->position, exit == &transfer->on_end ? "END=" : "ERR=");
    *exit = label;
    return true;
}

/* A type statement's items have its type unless they give a size of their own. */
static bool give_types(Syntax *syntax, ClauseList clauses, IrType type)
{
    EACH (clause, clauses) {
        clause->type = type;
        if (!apply_size(syntax, &clause->type, clause->name))
            return false;
    }
    return true;
}
}

%union {
    Expr *expr;
    ExprList list;
    Clause clause;
    ClauseList clauses;
    LoopControl *loop;
    Statement *statement;
    IrType type;
    unsigned signs;
}

%token FORTRAN_EOF 0 "end of statement"
%token <expr> NAME "name" INTEGER "integer" REAL "real constant" LOGICAL "logical constant"
%token <expr> TEXT "Hollerith constant" SIZE "size" IF_SENSE IF_INDICATOR
%token <type> TYPE "type"
%token <signs> RELATION "relational operator"
%token POWER "**" NOT ".NOT." AND ".AND." OR ".OR."
%token ASSIGN BACKSPACE BLOCK_DATA "BLOCK DATA" CALL COMMON CONTINUE DATA DIMENSION DO END
%token END_FILE "END FILE" ENTRY EQUIVALENCE EXTERNAL FUNCTION GO_TO "GO TO" IF NAMELIST PAUSE PRINT
%token PROGRAM PUNCH READ RETURN REWIND STOP SUBROUTINE TO WRITE
%token HINT IMPLICIT NONE READ_INPUT_TAPE READ_TAPE SENSE_LIGHT WRITE_OUTPUT_TAPE WRITE_TAPE

%type <statement> statement declaration action transfer control_list longer_control_list fortran_ii
%type <type> type
%type <expr> expression conjunction negation relation sum term factor second_term second_factor primary reference argument
%type <expr> label heading dummy format optional_value operand message block_name unit star item_size letter_range
%type <expr> data_item data_value data_constant signed_number number
%type <list> expressions arguments references names labels dummies data_items data_values
%type <list> io_list short_io_list common_items letter_ranges initial_values
%type <clause> data_clause typed_item implicit_clause
%type <clauses> common_clauses namelist_clauses equivalence_clauses data_clauses
%type <clauses> typed_items implicit_clauses
%type <loop> loop_control

%%

start: statement { syntax->statement = $1; };

statement
    : declaration
    | action
    | IF '(' expression ')' action
        { $5->position = @5; $$ = STATEMENT(LOGICAL_IF, .value = $3, .guarded = $5); }
    | DO label loop_control         { $$ = STATEMENT(DO, .value = $2, .loop = $3); }
    | DO label ',' loop_control
        { EXTENSION(@3, "a comma after DO's number"); $$ = STATEMENT(DO, .value = $2, .loop = $4); }
    | END                           { $$ = STATEMENT(END, .label = 0); }
    ;

/* Declarations */

declaration
    : PROGRAM NAME program_files    { $$ = STATEMENT(PROGRAM, .target = $2); }
    | SUBROUTINE heading            { $$ = STATEMENT(SUBROUTINE, .target = $2); }
    | FUNCTION heading              { $$ = STATEMENT(FUNCTION, .target = $2); }
    | type FUNCTION heading         { $$ = STATEMENT(FUNCTION, .target = $3, .is_typed = true, .type = $1); }
    | type FUNCTION NAME '*' INTEGER '(' dummies ')'
        { SIZED($1, $5); $$ = STATEMENT(FUNCTION, .target = applied($3, $7), .is_typed = true, .type = $1); }
    | ENTRY heading                 { $$ = STATEMENT(ENTRY, .target = $2); }
    | BLOCK_DATA optional_value     { $$ = STATEMENT(BLOCK_DATA, .label = 0); }
    | HINT                          { $$ = STATEMENT(HINT, .label = 0); }
    | IMPLICIT NONE                 { $$ = STATEMENT(IMPLICIT, .label = 0); }
    | IMPLICIT implicit_clauses     { $$ = STATEMENT(IMPLICIT, .clauses = $2); }
    | type typed_items
        { if (!give_types(syntax, $2, $1)) YYERROR; $$ = STATEMENT(TYPE, .clauses = $2); }
    | DIMENSION references          { $$ = STATEMENT(DIMENSION, .items = $2); }
    | EXTERNAL names                { $$ = STATEMENT(EXTERNAL, .items = $2); }
    | COMMON common_clauses         { $$ = STATEMENT(COMMON, .clauses = $2); }
    | NAMELIST namelist_clauses     { $$ = STATEMENT(NAMELIST, .clauses = $2); }
    | EQUIVALENCE equivalence_clauses { $$ = STATEMENT(EQUIVALENCE, .clauses = $2); }
    | DATA data_clauses             { $$ = STATEMENT(DATA, .clauses = $2); }
    ;

/* CDC's list of files, such as (INPUT,TAPE5=INPUT), says nothing that matters here. */
program_files: %empty | '(' files ')';
files: NAME | files ',' NAME | files '=' NAME | files '=' INTEGER;

heading: NAME | NAME '(' dummies ')' { $$ = applied($1, $3); } | NAME no_arguments { $$ = applied($1, NO_ITEMS); };
no_arguments: '(' ')' { EXTENSION(@1, "an empty list of arguments"); };
dummies: dummy { APPEND($$, NO_ITEMS, $1); } | dummies ',' dummy { APPEND($$, $1, $3); };
dummy: NAME | star;
star: '*' { $$ = EXPR(STAR, @1, .text = NULL); };
names: NAME { APPEND($$, NO_ITEMS, $1); } | names ',' NAME { APPEND($$, $1, $3); };

references
    : reference                     { APPEND($$, NO_ITEMS, $1); }
    | references ',' reference      { APPEND($$, $1, $3); }
    ;

type: TYPE | TYPE SIZE { $$ = $1; SIZED($$, $2); };

typed_items
    : typed_item                    { APPEND($$, NO_CLAUSES, $1); }
    | typed_items ',' typed_item    { APPEND($$, $1, $3); }
    ;

/* The size stays in the clause's name until the statement's type is known. */
typed_item
    : NAME item_size initial_values
        { $$ = (Clause){$2, .values = $3}; APPEND($$.items, NO_ITEMS, $1); }
    | NAME item_size '(' arguments ')' initial_values
        { $$ = (Clause){$2, .values = $6}; APPEND($$.items, NO_ITEMS, applied($1, $4)); }
    ;

item_size: %empty { $$ = NULL; } | '*' INTEGER { $$ = $2; };

initial_values
    : %empty                        { $$ = NO_ITEMS; }
    | '/' data_values '/'           { EXTENSION(@1, "a value in a type statement"); $$ = $2; }
    ;

implicit_clauses
    : implicit_clause                           { APPEND($$, NO_CLAUSES, $1); }
    | implicit_clauses ',' implicit_clause      { APPEND($$, $1, $3); }
    ;

implicit_clause: type '(' letter_ranges ')'     { $$ = (Clause){.type = $1, .items = $3}; };

letter_ranges
    : letter_range                              { APPEND($$, NO_ITEMS, $1); }
    | letter_ranges ',' letter_range            { APPEND($$, $1, $3); }
    ;

letter_range
    : NAME                                      { $$ = BINARY(SUBTRACT, $1, @1, $1); }
    | NAME '-' NAME                             { $$ = BINARY(SUBTRACT, $1, @1, $3); }
    ;

common_clauses
    : common_items                              { APPEND($$, NO_CLAUSES, {.items = $1}); }
    | block_name common_items                   { APPEND($$, NO_CLAUSES, {$1, .items = $2}); }
    | common_clauses block_name common_items    { APPEND($$, $1, {$2, .items = $3}); }
    ;

common_items: references | references ',';
block_name: '/' NAME '/' { $$ = $2; } | '/' '/' { $$ = NULL; };

namelist_clauses
    : '/' NAME '/' names                        { APPEND($$, NO_CLAUSES, {$2, .items = $4}); }
    | namelist_clauses '/' NAME '/' names       { APPEND($$, $1, {$3, .items = $5}); }
    ;

equivalence_clauses
    : '(' references ')'                        { APPEND($$, NO_CLAUSES, {.items = $2}); }
    | equivalence_clauses ',' '(' references ')' { APPEND($$, $1, {.items = $4}); }
    ;

data_clauses
    : data_clause                               { APPEND($$, NO_CLAUSES, $1); }
    | data_clauses optional_comma data_clause   { APPEND($$, $1, $3); }
    ;

data_clause: data_items '/' data_values '/'     { $$ = (Clause){.items = $1, .values = $3}; };

data_items
    : data_item                                 { APPEND($$, NO_ITEMS, $1); }
    | data_items ',' data_item                  { APPEND($$, $1, $3); }
    ;

data_item
    : reference
    | '(' data_items ',' loop_control ')'       { $$ = EXPR(GROUP, @1, .items = $2, .loop = $4); }
    ;

data_values
    : data_value                                { APPEND($$, NO_ITEMS, $1); }
    | data_values ',' data_value                { APPEND($$, $1, $3); }
    ;

data_value: data_constant | INTEGER '*' data_constant { $$ = BINARY(REPEAT, $1, @1, $3); };

/* A name here is T, F or an octal constant, such as O17 or O-17. */
data_constant
    : signed_number | LOGICAL | TEXT | NAME
    | NAME '-' INTEGER              { $$ = BINARY(SUBTRACT, $1, @1, $3); }
    | '(' signed_number ',' signed_number ')'
        { $$ = EXPR(GROUP, @1, .text = NULL); APPEND($$->items, NO_ITEMS, $2); APPEND($$->items, $$->items, $4); }
    ;

signed_number: number | '+' number { $$ = $2; } | '-' number { $$ = EXPR(NEGATE, @1, .left = $2); };
number: INTEGER | REAL;

/* Statements that a logical IF may govern */

action
    : reference '=' expression      { $$ = STATEMENT(ASSIGNMENT, .target = $1, .value = $3); }
    | ASSIGN label TO NAME          { $$ = STATEMENT(ASSIGN, .value = $2, .target = $4); }
    | GO_TO label                   { $$ = STATEMENT(GO_TO, .value = $2); }
    | GO_TO '(' labels ')' optional_comma expression
        { $$ = STATEMENT(COMPUTED_GO_TO, .items = $3, .value = $6); }
    | GO_TO NAME ',' '(' labels ')' { $$ = STATEMENT(ASSIGNED_GO_TO, .value = $2, .items = $5); }
    | GO_TO NAME '(' labels ')'
        { EXTENSION(@3, "leaving out this comma"); $$ = STATEMENT(ASSIGNED_GO_TO, .value = $2, .items = $4); }
    | GO_TO NAME
        { EXTENSION(@2, "an assigned GO TO without a list"); $$ = STATEMENT(ASSIGNED_GO_TO, .value = $2); }
    | IF '(' expression ')' labels  { $$ = STATEMENT(ARITHMETIC_IF, .value = $3, .items = $5); }
    | CONTINUE                      { $$ = STATEMENT(CONTINUE, .label = 0); }
    | CALL reference                { $$ = STATEMENT(CALL, .target = $2); }
    | RETURN optional_value         { $$ = STATEMENT(RETURN, .value = $2); }
    | STOP message                  { $$ = STATEMENT(STOP, .value = $2); }
    | PAUSE message                 { $$ = STATEMENT(PAUSE, .value = $2); }
    | READ transfer                 { $$ = $2; $$->kind = STATEMENT_READ; }
    | WRITE transfer                { $$ = $2; $$->kind = STATEMENT_WRITE; }
    | READ format short_io_list     { $$ = STATEMENT(READ, .format = $2, .items = $3); }
    | PRINT format short_io_list    { $$ = STATEMENT(PRINT, .format = $2, .items = $3); }
    | PUNCH format short_io_list    { $$ = STATEMENT(PUNCH, .format = $2, .items = $3); }
    | REWIND expression             { $$ = STATEMENT(REWIND, .unit = $2); }
    | BACKSPACE expression          { $$ = STATEMENT(BACKSPACE, .unit = $2); }
    | END_FILE expression           { $$ = STATEMENT(END_FILE, .unit = $2); }
    | fortran_ii
    ;

fortran_ii
    : READ_INPUT_TAPE operand ',' format short_io_list
        { $$ = STATEMENT(READ, .unit = $2, .format = $4, .items = $5); }
    | WRITE_OUTPUT_TAPE operand ',' format short_io_list
        { $$ = STATEMENT(WRITE, .unit = $2, .format = $4, .items = $5); }
    | READ_TAPE operand short_io_list   { $$ = STATEMENT(READ, .unit = $2, .items = $3); }
    | WRITE_TAPE operand short_io_list  { $$ = STATEMENT(WRITE, .unit = $2, .items = $3); }
    | SENSE_LIGHT operand               { $$ = STATEMENT(SENSE_LIGHT, .value = $2); }
    | IF_SENSE operand ')' labels       { $$ = STATEMENT(INDICATOR_IF, .target = $1, .value = $2, .items = $4); }
    | IF_INDICATOR labels               { $$ = STATEMENT(INDICATOR_IF, .target = $1, .items = $2); }
    ;

transfer: '(' control_list ')' io_list  { $$ = $2; $$->items = $4; };

control_list: unit { $$ = STATEMENT(READ, .unit = $1); } | longer_control_list;

longer_control_list
    : unit ',' format                           { $$ = STATEMENT(READ, .unit = $1, .format = $3); }
    | unit ',' NAME '=' label                   { $$ = STATEMENT(READ, .unit = $1); EXIT($$, $3, $5); }
    | longer_control_list ',' NAME '=' label    { $$ = $1; EXIT($$, $3, $5); }
    ;

unit: expression | star;
format: label | NAME | star;
io_list: expressions | short_io_list;
short_io_list: %empty { $$ = NO_ITEMS; } | ',' expressions { $$ = $2; };

label: INTEGER { $$ = $1; $$->kind = EXPR_LABEL; };
labels: label { APPEND($$, NO_ITEMS, $1); } | labels ',' label { APPEND($$, $1, $3); };
operand: INTEGER | NAME;
optional_value: %empty { $$ = NULL; } | operand;
message: optional_value | TEXT;
optional_comma: %empty | ',';

loop_control
    : NAME '=' expression ',' expression
        { $$ = NEW(syntax->arena, LoopControl, $1, $3, $5, NULL); }
    | NAME '=' expression ',' expression ',' expression
        { $$ = NEW(syntax->arena, LoopControl, $1, $3, $5, $7); }
    ;

/* Expressions */

expression: conjunction | expression OR conjunction     { $$ = BINARY(OR, $1, @2, $3); };
conjunction: negation | conjunction AND negation        { $$ = BINARY(AND, $1, @2, $3); };
negation: relation | NOT negation                       { $$ = EXPR(NOT, @1, .left = $2); };
relation: sum | sum RELATION sum    { $$ = BINARY(RELATION, $1, @2, $3); $$->signs = $2; };

sum
    : term
    | '+' term                      { $$ = $2; $$->has_plus = true; }
    | '-' term                      { $$ = EXPR(NEGATE, @1, .left = $2); }
    | sum '+' second_term           { $$ = BINARY(ADD, $1, @2, $3); }
    | sum '-' second_term           { $$ = BINARY(SUBTRACT, $1, @2, $3); }
    ;

term
    : factor
    | term '*' second_factor        { $$ = BINARY(MULTIPLY, $1, @2, $3); }
    | term '/' second_factor        { $$ = BINARY(DIVIDE, $1, @2, $3); }
    ;

factor
    : primary
    | primary POWER second_factor
        {
            if ($3->kind == EXPR_POWER)
                EXTENSION($3->position, "a power of a power without parentheses");
            $$ = BINARY(POWER, $1, @2, $3);
        }
    ;

second_term: term | second_sign term { $$ = EXPR(NEGATE, @1, .left = $2); };
second_factor: factor | second_sign factor { $$ = EXPR(NEGATE, @1, .left = $2); };
second_sign: '-' { EXTENSION(@1, "a sign straight after an operator"); };

primary
    : INTEGER | REAL | LOGICAL | TEXT | reference
    | '(' expressions ')'                   { $$ = EXPR(GROUP, @1, .items = $2); }
    | '(' expressions ',' loop_control ')'  { $$ = EXPR(GROUP, @1, .items = $2, .loop = $4); }
    ;

expressions
    : expression                    { APPEND($$, NO_ITEMS, $1); }
    | expressions ',' expression    { APPEND($$, $1, $3); }
    ;

reference
    : NAME
    | NAME '(' arguments ')'        { $$ = applied($1, $3); }
    | NAME no_arguments             { $$ = applied($1, NO_ITEMS); }
    ;

arguments: argument { APPEND($$, NO_ITEMS, $1); } | arguments ',' argument { APPEND($$, $1, $3); };

argument
    : expression
    | star
    | '$' label                     { $$ = $2; }
    | '*' label                     { EXTENSION(@1, "a * before a statement number"); $$ = $2; }
    ;

/* The grammar. Words that mean nothing, such as IS, AT and THEN, have been dropped, and synonyms
 * are one token. An error costs the sentence or entry that it is in. */
%require "3.6"
%define api.pure full
%define api.prefix {cobol_}
%define api.location.type {Position}
%define parse.error custom
%define parse.lac full
%locations
%expect 0
%param {CobolSyntax *syntax}

%code requires {
#include "frontends/cobol/syntax.h"
}

%code {
#include <string.h>

enum { DEPTH_LIMIT = 400, EXPECTATION_LIMIT = 5 };

#define YYMAXDEPTH 4000
#define YYLLOC_DEFAULT(result, parts, count) ((result) = YYRHSLOC(parts, (count) ? 1 : 0))
#define ADD_TO(list, ...) PUSH(syntax->arena, syntax->ast->list, __VA_ARGS__)
#define APPEND(result, list, ...) do { result = list; PUSH(syntax->arena, result, __VA_ARGS__); } while (0)
#define START(result, ...) APPEND(result, (__typeof__(result)){0}, __VA_ARGS__)
#define EXPR(what, at, ...) NEW(syntax->arena, Expr, EXPR_##what, .position = at, __VA_ARGS__)
#define NODE(what, variety, a, at, b) node(syntax, EXPR_##what, variety, a, at, b)
#define OPERATION(what, a, at, b) NODE(ARITHMETIC, CALCULATION_##what, a, at, b)
#define DO(what, ...) NEW(syntax->arena, Sentence, .verb = DO_##what, __VA_ARGS__)
#define CLAUSE(what, at, ...) add_clause(syntax, (DataClause){CLAUSE_##what, .position = at, __VA_ARGS__})
#define ONE(expr) one(syntax, expr)
#define NOTHING ((Lexeme){0})
#define EXTENSION(at, what) use_extension(syntax->compilation, at, what)
#define COMPLAIN(at, ...) report_error(syntax->compilation->diagnostics, at, __VA_ARGS__)

static int cobol_lex(COBOL_STYPE *value, Position *position, CobolSyntax *syntax)
{
    if (syntax->next == syntax->tokens.count)
        return COBOL_EOF;
    const Token *token = &syntax->tokens.items[syntax->next++];
    value->lexeme = token->lexeme;
    *position = token->lexeme.position;
    return token->kind;
}

static void cobol_error(const Position *position, CobolSyntax *syntax, const char *message)
{
    (void)message;
    COMPLAIN(*position, "this sentence is too long, or is nested too deeply");
}

static Exprs one(CobolSyntax *syntax, Expr *expr)
{
    Exprs list;
    START(list, expr);
    return list;
}

/* A tree that would be too deep to walk stops growing. */
static Expr *node(CobolSyntax *syntax, ExprKind kind, int variety, Expr *left, Position position, Expr *right)
{
    int depth = 1 + MAXIMUM(left ? left->depth : 0, right ? right->depth : 0);
    if (depth == DEPTH_LIMIT)
        COMPLAIN(position, "this expression is too long");
    if (depth > DEPTH_LIMIT)
        return left ? left : right;
    return NEW(syntax->arena, Expr, kind, position, .variety = variety, left, right, depth);
}

/* In A = 1 OR NOT LESS 5 OR 3, the NOT is part of the relation that the 3 takes over. */
static Expr *negated(CobolSyntax *syntax, Position position, Expr *condition)
{
    if (condition->kind != EXPR_RELATION || condition->left)
        return NODE(NOT, 0, condition, position, NULL);
    condition->variety ^= IS_ANYTHING;
    return condition;
}

static void start_entry(CobolSyntax *syntax, int level, Position position, Lexeme name)
{
    syntax->entry = NEW(syntax->arena, Entry, level, position, name, .section = syntax->section);
    ADD_TO(entries, syntax->entry);
}

static void add_clause(CobolSyntax *syntax, DataClause clause)
{
    if (syntax->entry->clauses[clause.kind])
        COMPLAIN(clause.position, "the entry already has a clause of this kind");
    syntax->entry->clauses[clause.kind] = arena_copy(syntax->arena, &clause, sizeof clause);
}

static Sentence *noted(CobolSyntax *syntax, Sentence *statement, Position position)
{
    statement->position = position;
    ADD_TO(statements, statement);
    return statement;
}

static FileActions joined(CobolSyntax *syntax, FileActions all, FileActions more, Direction direction)
{
    EACH (action, more) {
        action->direction = direction;
        PUSH(syntax->arena, all, *action);
    }
    return all;
}
}

%union {
    int number;
    Lexeme lexeme;
    Lexemes lexemes;
    QualifiedName name;
    Expr *expr;
    Exprs exprs;
    Range range;
    Ranges ranges;
    Sentence *sentence;
    Varying loop;
    Varyings loops;
    FileAction action;
    FileActions actions;
    KeyClause key;
    Use *use;
}

%token COBOL_EOF 0 "the end of the program"
%token <lexeme> NAME "a name" INTEGER "an integer" NUMBER "a number" FLOATING "a floating number"
%token <lexeme> TEXT "a quoted literal" SYMBOLS "a picture" RESERVED_NAME "a reserved word"
%token POWER "**"
%token ACCEPT ADD AFTER ALL ALPHABETIC ALPHANUMERIC ALTER AND APPLY ASSIGN BCD BEFORE BEGINNING
%token BINARY_WORD "BINARY" BLANK BLOCK_WORD "BLOCK" BY CALL CHARACTERS CHECK CHECK_SUM "CHECK-SUM"
%token CHECKPOINT_UNIT "CHECKPOINT-UNIT" CLOSE COBOL COMPUTATIONAL
%token COMPUTATIONAL_1 "COMPUTATIONAL-1" COMPUTATIONAL_2 "COMPUTATIONAL-2" COMPUTE CONFIGURATION
%token CONSTANT CONTROL CORRESPONDING COUNT DATA DECLARATIVES DEPENDING DISPLAY DIVIDE DIVISION
%token DOLLAR ELSE END ENDING ENTER ENTRY ENVIRONMENT EQUAL EQUALS ERROR EVERY EXAMINE EXCEEDS EXIT
%token FD FILE_WORD "FILE" FILE_CONTROL "FILE-CONTROL" FILE_IDENTIFICATION "FILE-IDENTIFICATION"
%token FILE_SERIAL_NUMBER "FILE-SERIAL-NUMBER" FILLER FIRST FLOAT FOR FROM GIVING GO GREATER HIGH
%token HIGH_VALUE "HIGH-VALUE" I_O_CONTROL "I-O-CONTROL" IF INPUT INPUT_OUTPUT "INPUT-OUTPUT" INTO
%token KEY LABEL LEADING LEAVING LEFT LESS LINKAGE_MODE "LINKAGE-MODE" LOCK LOW
%token LOW_VALUE "LOW-VALUE" MOVE MULTIPLE MULTIPLY NEGATIVE NEXT NO NOT NOTE NUMERIC OCCURS OF OFF
%token OMITTED ON OPEN OPTIONAL OR OUTPUT PERFORM PICTURE POINT POSITIVE PROCEDURE PROCEED PROTECT
%token PROVIDE QUOTE READ RECEIVE RECORD RECORDING RECORDS REDEFINES REEL
%token REEL_SEQUENCE_NUMBER "REEL-SEQUENCE-NUMBER" RENAMING REPLACING RERUN
%token RETENTION_PERIOD "RETENTION-PERIOD" RETURN RETURNING REWIND RIGHT ROUNDED RUN SECTION SELECT
%token SENTENCE SEQUENCE_CHECK "SEQUENCE-CHECK" SIGN SIGNED SIZE SPACE
%token SPECIAL_NAMES "SPECIAL-NAMES" STANDARD STOP SUBTRACT SUPPRESS SYNCHRONIZED TALLYING
%token TAPE_UNITS "TAPE-UNITS" THRU TIMES TO UNEQUAL UNTIL UPON USE USING VALUE VARYING VIA WITHOUT
%token WORKING_STORAGE "WORKING-STORAGE" WRITE ZERO ADVANCING JUSTIFIED RENAMES REMAINDER RESERVE
%token SAME

%type <number> relation sign_test class usage declared_class side editing seeking direction
%type <number> label_ends label_kinds motion ordering optional many_reels corresponding
%type <lexeme> optional_name renaming unit entry_name leaving label_value word greatest device source
%type <lexemes> names units
%type <name> qualified procedure_name
%type <expr> identifier constant figurative literal operand receiver procedure subscript
%type <expr> condition conjunction negation test sum term power factor
%type <expr> depending into from through remainder replacement
%type <exprs> operands receivers subscripts procedures giving alterations using returning
%type <exprs> receive provide
%type <range> range
%type <ranges> ranges
%type <sentence> statements imperative conditional arithmetic transfer input_output linkage
%type <sentence> branch perform write
%type <loop> varying
%type <loops> varyings
%type <action> closing
%type <actions> openings opened closings
%type <key> key
%type <use> use occasion

/* ELSE belongs to the nearest IF. */
%precedence WITHOUT_ELSE
%precedence ELSE

%%

program: environment data PROCEDURE DIVISION '.' parts ;

/* The environment division */

environment: %empty | ENVIRONMENT DIVISION '.' settings ;
settings: %empty | settings setting '.' | settings error '.' { yyerrok; } ;

setting:
    CONFIGURATION SECTION | SPECIAL_NAMES | INPUT_OUTPUT SECTION | FILE_CONTROL | I_O_CONTROL
  | keys
  | mnemonics
  | SELECT optional NAME renaming ASSIGN to units many_reels reserve
        { ADD_TO(selects, {$3, $4, $7, $2, $8}); }
  | file_controls
  ;

keys: key { ADD_TO(keys, $1); } | keys key { ADD_TO(keys, $2); } ;
key:
    KEY word optional_name  { $$ = (KeyClause){$2, .name = $3}; }
  | key ON NAME             { $$ = $1; $$.on = $3; }
  | key OFF NAME            { $$ = $1; $$.off = $3; }
  ;

mnemonics: mnemonic | mnemonics mnemonic ;
mnemonic: label_value NAME { EXTENSION(@1, "a mnemonic name"); ADD_TO(mnemonics, {$1, $2}); } ;

optional: %empty { $$ = false; } | OPTIONAL { $$ = true; } ;
renaming: %empty { $$ = NOTHING; } | RENAMING NAME { $$ = $2; } ;
many_reels: %empty { $$ = false; } | for MULTIPLE REEL { $$ = true; } ;
reserve: %empty | RESERVE NO | RESERVE INTEGER ;
units: unit { START($$, $1); } | units unit { APPEND($$, $1, $2); } ;
unit:
    NAME
  | NAME '(' INTEGER ')'  { $$ = (Lexeme){arena_printf(syntax->arena, "%s(%s)", $1.text, $3.text), @1}; }
  | INTEGER TAPE_UNITS    { $$ = (Lexeme){"", @1}; }
  ;

file_controls: file_control | file_controls file_control ;
file_control:
    APPLY SEQUENCE_CHECK on names  { ADD_TO(file_controls, {APPLY_SEQUENCE_CHECK, $4}); }
  | APPLY CHECK_SUM on names       { ADD_TO(file_controls, {APPLY_CHECK_SUM, $4}); }
  | RERUN every_reel names         { ADD_TO(file_controls, {RERUN_ON_FILE, $3}); }
  | RERUN on CHECKPOINT_UNIT every_reel names  { ADD_TO(file_controls, {RERUN_ON_UNIT, $5}); }
  | SAME for names                 {}
  ;
every_reel: EVERY BEGINNING OF REEL OF ;

/* The data division */

data: %empty | DATA DIVISION '.' { syntax->section = IN_WORKING_STORAGE; } entries ;
entries: %empty | entries entry '.' | entries error '.' { yyerrok; } ;

entry:
    FILE_WORD SECTION         { syntax->section = IN_FILE_SECTION; }
  | WORKING_STORAGE SECTION   { syntax->section = IN_WORKING_STORAGE; }
  | CONSTANT SECTION          { syntax->section = IN_CONSTANT_SECTION; }
  | file_heading file_clauses
  | file_heading file_clauses error  { syntax->entry->is_faulty = true; }
  | heading clauses
  | heading clauses error            { syntax->entry->is_faulty = true; }
  ;

file_heading: FD entry_name { start_entry(syntax, LEVEL_FD, @1, $2); } ;
heading: INTEGER entry_name { start_entry(syntax, integer_of($1), @1, $2); } ;
entry_name:
    NAME
  | FILLER         { $$ = (Lexeme){NULL, @1}; }
  | RESERVED_NAME  { $$ = $1; COMPLAIN(@1, "a name must come here, and %s is a reserved word", $1.text); }
  ;

file_clauses: %empty | file_clauses file_clause ;
file_clause:
    RECORDING                    {}
  | RECORDING NAME               { EXTENSION(@2, "this recording mode"); }
  | BCD                          { CLAUSE(MODE, @1, false); }
  | BINARY_WORD                  { CLAUSE(MODE, @1, true); }
  | HIGH                         { CLAUSE(DENSITY, @1, false); }
  | LOW                          { CLAUSE(DENSITY, @1, true); }
  | WITHOUT COUNT CONTROL        { CLAUSE(NO_COUNTS, @1, 0); }
  | BLOCK_WORD greatest RECORDS     { CLAUSE(BLOCK, @1, true, $2); }
  | BLOCK_WORD greatest characters  { CLAUSE(BLOCK, @1, false, $2); }
  | RECORD greatest characters      { CLAUSE(RECORD, @1, .word = $2); }
  | LABEL records OMITTED        { CLAUSE(LABELS, @1, false); }
  | LABEL records STANDARD       { CLAUSE(LABELS, @1, true); }
  | VALUE OF label_items
  | DATA records names           { CLAUSE(DATA_RECORDS, @1, .records = $3); }
  ;

label_items: label_item | label_items label_item ;
label_item:
    FILE_IDENTIFICATION label_value   { CLAUSE(IDENTIFICATION, @1, .word = $2); }
  | FILE_SERIAL_NUMBER label_value    { CLAUSE(SERIAL, @1, .word = $2); }
  | REEL_SEQUENCE_NUMBER label_value  { CLAUSE(REEL, @1, .word = $2); }
  | RETENTION_PERIOD label_value      { CLAUSE(RETENTION, @1, .word = $2); }
  | NAME TEXT  { EXTENSION(@1, "this field of a label"); CLAUSE(IDENTIFICATION, @1, .word = $2); }
  ;
label_value: TEXT | word ;

clauses: %empty | clauses clause ;
clause:
    REDEFINES identifier          { CLAUSE(REDEFINES, @1, .items.first = $2); }
  | RENAMES identifier            { CLAUSE(RENAMES, @1, .items.first = $2); }
  | RENAMES identifier THRU identifier  { CLAUSE(RENAMES, @1, .items = {$2, $4}); }
  | PICTURE SYMBOLS               { CLAUSE(PICTURE, @1, .word = $2); }
  | VALUE ranges                  { CLAUSE(VALUE, @1, .values = $2); }
  | SYNCHRONIZED side             { CLAUSE(SYNCHRONIZED, @1, $2); }
  | JUSTIFIED side                { CLAUSE(JUSTIFIED, @1, $2 != ALIGN_LEFT); }
  | BLANK ZERO                    { CLAUSE(BLANK_WHEN_ZERO, @1, 0); }
  | OCCURS greatest times depending  { CLAUSE(OCCURS, @1, .word = $2, .items.first = $4); }
  | usage                         { CLAUSE(USAGE, @1, $1); }
  | declared_class                { CLAUSE(CLASS, @1, $1); }
  | SIGNED                        { CLAUSE(SIGNED, @1, 0); }
  | SIZE INTEGER                  { CLAUSE(SIZE, @1, .word = $2); }
  | CHARACTERS                    {}
  | POINT LEFT INTEGER            { CLAUSE(POINT, @1, 1, $3); }
  | POINT RIGHT INTEGER           { CLAUSE(POINT, @1, -1, $3); }
  | editing leaving               { CLAUSE(EDITING, @1, $1, $2); }
  ;

ranges: range { START($$, $1); } | ranges range { APPEND($$, $1, $2); } ;
range: literal { $$ = (Range){$1, NULL}; } | literal THRU literal { $$ = (Range){$1, $3}; } ;
side: %empty { $$ = ALIGN_PACKED; } | LEFT { $$ = ALIGN_LEFT; } | RIGHT { $$ = ALIGN_RIGHT; } ;
editing: SUPPRESS { $$ = 'Z'; } | CHECK PROTECT { $$ = '*'; } | FLOAT DOLLAR SIGN { $$ = '$'; } ;
leaving: %empty { $$ = NOTHING; } | LEAVING INTEGER { $$ = $2; } ;
usage:
    DISPLAY          { $$ = USAGE_DISPLAY; }
  | COMPUTATIONAL    { $$ = USAGE_BINARY; }
  | COMPUTATIONAL_1  { $$ = USAGE_SINGLE; }
  | COMPUTATIONAL_2  { $$ = USAGE_DOUBLE; }
  ;
declared_class:
    ALPHANUMERIC  { $$ = DECLARED_ALPHANUMERIC; }
  | ALPHABETIC    { $$ = DECLARED_ALPHABETIC; }
  | NUMERIC       { $$ = DECLARED_NUMERIC; }
  ;

/* The procedure division */

parts: %empty | parts part '.' | parts error '.' { yyerrok; } ;
part:
    word               { ADD_TO(parts, {PART_PARAGRAPH, .name = $1}); }
  | word SECTION       { ADD_TO(parts, {PART_SECTION, .name = $1}); }
  | word SECTION INTEGER
        { EXTENSION(@3, "a priority number"); ADD_TO(parts, {PART_SECTION, .name = $1}); }
  | DECLARATIVES       {}
  | END DECLARATIVES   { ADD_TO(parts, {PART_END_DECLARATIVES, .name.position = @1}); }
  | USE use            { $2->position = @1; ADD_TO(parts, {PART_USE, .use = $2}); }
  | statements         { ADD_TO(parts, {PART_SENTENCE, .sentence = $1}); }
  ;

use:
    occasion PROCEDURE on names      { $$ = $1; $$->files = $4; }
  | occasion PROCEDURE on direction  { $$ = $1; $$->direction = $4; }
  ;
occasion:
    ordering standard ERROR  { $$ = NEW(syntax->arena, Use, .occasions = USE_ON_ERROR, true); }
  | ordering standard label_ends label_kinds LABEL
        { $$ = NEW(syntax->arena, Use, .occasions = $3 | $4, $1 > 0); }
  ;
ordering: BEFORE { $$ = -1; } | AFTER { $$ = 1; } ;
label_ends: %empty { $$ = USE_BEGINNING | USE_ENDING; } | BEGINNING { $$ = USE_BEGINNING; } | ENDING { $$ = USE_ENDING; } ;
label_kinds: %empty { $$ = USE_FILE | USE_REEL; } | FILE_WORD { $$ = USE_FILE; } | REEL { $$ = USE_REEL; } ;
direction: INPUT { $$ = FOR_INPUT; } | OUTPUT { $$ = FOR_OUTPUT; } ;

/* A conditional statement takes the rest of its sentence or branch. */
statements:
    imperative             { $$ = noted(syntax, $1, @1); }
  | imperative statements  { $$ = noted(syntax, $1, @1); $$->next = $2; }
  | conditional            { $$ = noted(syntax, $1, @1); }
  ;

conditional:
    IF condition branch %prec WITHOUT_ELSE  { $$ = DO(IF, .value = $2, .then = $3); }
  | IF condition branch ELSE branch         { $$ = DO(IF, .value = $2, .then = $3, $5); }
  | arithmetic on SIZE ERROR branch         { $$ = $1; $$->then = $5; }
  | READ NAME record into END branch        { $$ = DO(READ, .value = $4, $2, $6); }
  ;
branch: statements | NEXT SENTENCE { $$ = noted(syntax, DO(NEXT_SENTENCE, .next = NULL), @1); } ;

imperative:
    MOVE corresponding operand TO operands
        { $$ = DO(MOVE, .sources = ONE($3), $5, .corresponds = $2); }
  | EXAMINE identifier TALLYING seeking constant replacement
        { $$ = DO(EXAMINE, .sources = ONE($5), ONE($2), .value = $6, .which = $4, .tallies = true); }
  | EXAMINE identifier REPLACING seeking constant BY constant
        { $$ = DO(EXAMINE, .sources = ONE($5), ONE($2), .value = $7, .which = $4); }
  | EXIT  { $$ = DO(NOTHING, .next = NULL); }
  | NOTE  { $$ = DO(NOTHING, .next = NULL); }
  | arithmetic | transfer | input_output | linkage
  ;

corresponding: %empty { $$ = false; } | CORRESPONDING { $$ = true; } ;
replacement: %empty { $$ = NULL; } | REPLACING BY constant { $$ = $3; } ;
seeking:
    ALL          { $$ = SEEK_ALL; }
  | LEADING      { $$ = SEEK_LEADING; }
  | FIRST        { $$ = SEEK_FIRST; }
  | UNTIL FIRST  { $$ = SEEK_UNTIL_FIRST; }
  ;

/* DIVIDE A BY B is kept as DIVIDE B INTO A. */
arithmetic:
    ADD corresponding receivers giving  { $$ = DO(ADD, .sources = $3, .giving = $4, .corresponds = $2); }
  | ADD corresponding receivers TO receivers giving
        { $$ = DO(ADD, .sources = $3, $5, $6, .corresponds = $2); }
  | SUBTRACT corresponding operands FROM receivers giving
        { $$ = DO(SUBTRACT, .sources = $3, $5, $6, .corresponds = $2); }
  | MULTIPLY operand BY receivers giving            { $$ = DO(MULTIPLY, .sources = ONE($2), $4, $5); }
  | DIVIDE operand INTO receivers giving remainder  { $$ = DO(DIVIDE, .sources = ONE($2), $4, $5, $6); }
  | DIVIDE operand BY operand GIVING receivers remainder
        { EXTENSION(@3, "DIVIDE ... BY"); $$ = DO(DIVIDE, .sources = ONE($4), ONE($2), $6, $7); }
  | COMPUTE receivers becomes sum                   { $$ = DO(COMPUTE, .sources = ONE($4), .giving = $2); }
  ;
becomes: '=' | FROM | EQUALS ;
giving: %empty { $$ = (Exprs){0}; } | GIVING receivers { $$ = $2; } ;
remainder: %empty { $$ = NULL; } | REMAINDER identifier { $$ = $2; } ;

transfer:
    GO go_to                       { $$ = DO(GO_TO, .next = NULL); }
  | GO go_to procedures depending  { $$ = DO(GO_TO, .targets = $3, .value = $4); }
  | ALTER alterations              { $$ = DO(ALTER, .targets = $2); }
  | perform
  | perform operand TIMES          { $$ = $1; $$->value = $2; }
  | perform UNTIL condition        { $$ = $1; START($$->loops, {.until = $3}); }
  | perform VARYING varyings       { $$ = $1; $$->loops = $3; }
  | STOP RUN                       { $$ = DO(STOP, .next = NULL); }
  | STOP literal                   { $$ = DO(STOP, .sources = ONE($2)); }
  ;
go_to: TO | %empty { EXTENSION(@$, "GO without TO"); } ;
alterations:
    procedure TO proceed procedure              { APPEND($$, ONE($1), $4); }
  | alterations procedure TO proceed procedure  { APPEND($$, $1, $2); APPEND($$, $$, $5); }
  ;
proceed: %empty | PROCEED TO ;
perform: PERFORM procedure through { $$ = DO(PERFORM, .targets = ONE($2)); APPEND($$->targets, $$->targets, $3 ? $3 : $2); } ;
through: %empty { $$ = NULL; } | THRU procedure { $$ = $2; } ;
varyings: varying { START($$, $1); } | varyings AFTER varying { APPEND($$, $1, $3); } ;
varying: identifier FROM operand BY operand UNTIL condition { $$ = (Varying){$1, $3, $5, $7}; } ;

input_output:
    OPEN openings               { $$ = DO(OPEN, .files = $2); }
  | CLOSE closings              { $$ = DO(CLOSE, .files = $2); }
  | write
  | write ordering advancing operand  { $$ = $1; $$->which = $2; $$->value = $4; }
  | ACCEPT identifier source    { $$ = DO(ACCEPT, .targets = ONE($2), .word = $3); }
  | DISPLAY operands device     { $$ = DO(DISPLAY, .sources = $2, .word = $3); }
  ;
write: WRITE identifier from { $$ = DO(WRITE, .targets = ONE($2)); if ($3) $$->sources = ONE($3); } ;
advancing: ADVANCING | %empty { EXTENSION(@$, "ADVANCING"); } ;
openings:
    direction opened           { $$ = joined(syntax, (FileActions){0}, $2, $1); }
  | openings direction opened  { $$ = joined(syntax, $1, $3, $2); }
  ;
opened:
    NAME motion         { START($$, {$1, .motion = $2}); }
  | opened NAME motion  { APPEND($$, $1, {$2, .motion = $3}); }
  ;
closings: closing { START($$, $1); } | closings closing { APPEND($$, $1, $2); } ;
closing:
    NAME motion       { $$ = (FileAction){$1, .motion = $2}; }
  | NAME REEL motion  { $$ = (FileAction){$1, .motion = $3, .is_reel = true}; }
  ;
motion: %empty { $$ = REEL_REWINDS; } | NO REWIND { $$ = REEL_STAYS; } | LOCK { $$ = REEL_UNLOADS; } ;
into: %empty { $$ = NULL; } | INTO identifier { $$ = $2; } ;
from: %empty { $$ = NULL; } | FROM operand { $$ = $2; } ;
source: %empty { $$ = NOTHING; } | FROM NAME { $$ = $2; } ;
device: %empty { $$ = NOTHING; } | UPON NAME { $$ = $2; } ;

linkage:
    ENTER LINKAGE_MODE                 { $$ = DO(NOTHING, .next = NULL); }
  | ENTER COBOL                        { $$ = DO(NOTHING, .next = NULL); }
  | CALL TEXT using returning          { $$ = DO(CALL, .sources = $3, $4, .word = $2); }
  | ENTRY point TEXT receive provide   { $$ = DO(ENTRY, .sources = $5, $4, .word = $3); }
  | RETURN VIA TEXT depending          { $$ = DO(RETURN, .value = $4, $3); }
  ;
using: %empty { $$ = (Exprs){0}; } | USING operands { $$ = $2; } ;
returning: %empty { $$ = (Exprs){0}; } | RETURNING procedures { $$ = $2; } ;
receive: %empty { $$ = (Exprs){0}; } | RECEIVE operands { $$ = $2; } ;
provide: %empty { $$ = (Exprs){0}; } | PROVIDE operands { $$ = $2; } ;
depending: %empty { $$ = NULL; } | DEPENDING on identifier { $$ = $3; } ;

/* Conditions and arithmetic */

condition: conjunction | condition OR conjunction { $$ = NODE(OR, 0, $1, @2, $3); } ;
conjunction: negation | conjunction AND negation { $$ = NODE(AND, 0, $1, @2, $3); } ;
negation: test | NOT negation { $$ = negated(syntax, @1, $2); } ;
test:
    sum
  | sum relation sum      { $$ = NODE(RELATION, $2, $1, @2, $3); }
  | sum NOT relation sum  { $$ = NODE(RELATION, $3 ^ IS_ANYTHING, $1, @2, $4); }
  | relation sum          { $$ = NODE(RELATION, $1, NULL, @1, $2); }
  | sum sign_test         { $$ = NODE(RELATION, $2, $1, @2, NULL); }
  | sum NOT sign_test     { $$ = NODE(RELATION, $3 ^ IS_ANYTHING, $1, @2, NULL); }
  | POSITIVE              { $$ = NODE(RELATION, IS_GREATER, NULL, @1, NULL); }
  | NEGATIVE              { $$ = NODE(RELATION, IS_LESS, NULL, @1, NULL); }
  | sum class             { $$ = NODE(CLASS, $2, $1, @2, NULL); }
  | sum NOT class         { $$ = negated(syntax, @2, NODE(CLASS, $3, $1, @3, NULL)); }
  ;
relation:
    GREATER     { $$ = IS_GREATER; }
  | EXCEEDS     { $$ = IS_GREATER; }
  | LESS        { $$ = IS_LESS; }
  | EQUAL to    { $$ = IS_EQUAL; }
  | EQUALS      { $$ = IS_EQUAL; }
  | '=' to      { $$ = IS_EQUAL; }
  | UNEQUAL to  { $$ = IS_LESS | IS_GREATER; }
  ;
sign_test: POSITIVE { $$ = IS_GREATER; } | NEGATIVE { $$ = IS_LESS; } | ZERO { $$ = IS_EQUAL; } ;
class: NUMERIC { $$ = CLASS_NUMERIC; } | ALPHABETIC { $$ = CLASS_ALPHABETIC; } ;

sum:
    term
  | sum '+' term  { $$ = OPERATION(ADD, $1, @2, $3); }
  | sum '-' term  { $$ = OPERATION(SUBTRACT, $1, @2, $3); }
  ;
term:
    power
  | term '*' power  { $$ = OPERATION(MULTIPLY, $1, @2, $3); }
  | term '/' power  { $$ = OPERATION(DIVIDE, $1, @2, $3); }
  ;
power: factor | power POWER factor { $$ = OPERATION(POWER, $1, @2, $3); } ;
factor:
    operand
  | '-' factor         { $$ = OPERATION(NEGATE, $2, @1, NULL); }
  | '+' factor         { $$ = $2; }
  | '(' condition ')'  { $$ = $2; }
  ;

/* Operands */

operands: operand { START($$, $1); } | operands and operand { APPEND($$, $1, $3); } ;
receivers: receiver { START($$, $1); } | receivers and receiver { APPEND($$, $1, $3); } ;
receiver: operand | operand ROUNDED { $$ = $1; $$->rounds = true; } ;
operand: identifier | literal ;

identifier:
    qualified                     { $$ = EXPR(NAME, @1, .name = $1); }
  | qualified '(' subscripts ')'  { $$ = EXPR(NAME, @1, .name = $1, $3); }
  ;
qualified: NAME { START($$, $1); } | qualified OF NAME { APPEND($$, $1, $3); } ;
subscripts: subscript { START($$, $1); } | subscripts subscript { APPEND($$, $1, $2); } ;
subscript:
    qualified  { $$ = EXPR(NAME, @1, .name = $1); }
  | INTEGER    { $$ = EXPR(NUMBER, @1, $1.text); }
  | NUMBER     { $$ = EXPR(NUMBER, @1, $1.text); }
  ;

literal: constant | ALL TEXT { $$ = EXPR(ALL, @1, $2.text); } | ALL figurative { $$ = $2; } ;
constant:
    INTEGER   { $$ = EXPR(NUMBER, @1, $1.text); }
  | NUMBER    { $$ = EXPR(NUMBER, @1, $1.text); }
  | FLOATING  { $$ = EXPR(FLOATING, @1, $1.text); }
  | TEXT      { $$ = EXPR(TEXT, @1, $1.text); }
  | figurative
  ;
figurative:
    ZERO        { $$ = EXPR(ZERO, @1, "ZERO"); }
  | SPACE       { $$ = EXPR(SPACE, @1, "SPACE"); }
  | QUOTE       { $$ = EXPR(QUOTE, @1, "QUOTE"); }
  | HIGH_VALUE  { $$ = EXPR(HIGH_VALUE, @1, "HIGH-VALUE"); }
  | LOW_VALUE   { $$ = EXPR(LOW_VALUE, @1, "LOW-VALUE"); }
  ;

procedures: procedure { START($$, $1); } | procedures procedure { APPEND($$, $1, $2); } ;
procedure: procedure_name { $$ = EXPR(NAME, @1, .name = $1); } ;
procedure_name: word { START($$, $1); } | procedure_name OF word { APPEND($$, $1, $3); } ;
names: NAME { START($$, $1); } | names NAME { APPEND($$, $1, $2); } ;
optional_name: %empty { $$ = NOTHING; } | NAME ;
word: NAME | INTEGER ;
greatest: INTEGER | INTEGER TO INTEGER { $$ = $3; } ;

/* Words that may be left out */

and: %empty | AND ;
characters: %empty | CHARACTERS ;
for: %empty | FOR ;
on: %empty | ON ;
point: %empty | POINT ;
record: %empty | RECORD ;
records: RECORD | RECORDS ;
standard: %empty | STANDARD ;
times: %empty | TIMES ;
to: %empty | TO ;

%%

static int yyreport_syntax_error(const yypcontext_t *context, CobolSyntax *syntax)
{
    yysymbol_kind_t expected[EXPECTATION_LIMIT], kind = yypcontext_token(context);
    const char *found = kind == YYSYMBOL_YYEOF ? "end of the program"
                        : kind == YYSYMBOL_TEXT ? "quoted literal"
                        : syntax->tokens.items[syntax->next - 1].kind == '.' ? "period"
                        : syntax->tokens.items[syntax->next - 1].lexeme.text;
    const char *message = arena_printf(syntax->arena, "unexpected %s", found);
    int count = yypcontext_expected_tokens(context, expected, EXPECTATION_LIMIT);
    for (int i = 0; i < count; i++)
        message = arena_printf(syntax->arena, "%s%s%s", message,
                               i == 0 ? "; expected " : i + 1 < count ? ", " : " or ",
                               yysymbol_name(expected[i]));
    COMPLAIN(*yypcontext_location(context), "%s", message);
    if (kind == YYSYMBOL_YYEOF && syntax->ast->parts.count == 0)
        report_note(syntax->compilation->diagnostics, NOWHERE, "a program needs a PROCEDURE DIVISION");
    return 0;
}

Ast *parse_cobol(const Compilation *compilation)
{
    CobolSyntax syntax = {compilation, compilation->arena, .ast = NEW_ARRAY(compilation->arena, Ast, 1)};
    Tokens tokens = expand_copies(&syntax, scan_cobol(&syntax, compilation->cards));
    syntax.tokens = classify_words(&syntax, tokens);
    if (tokens.count == 0)
        report_error(compilation->diagnostics, AT_CARD(compilation->cards.items), "a program needs a PROCEDURE DIVISION");
    else
        cobol_parse(&syntax);
    return syntax.ast;
}

/* The grammar of one sentence. Its tokens have been scanned already, so that INCLUDE could change
 * them, and an error costs that sentence and no other.
 *
 * Conditions and arithmetic are one grammar, since a parenthesis may open either. A comma before a
 * verb or a phrase means nothing, and never reaches the parser. */
%require "3.6"
%define api.pure full
%define api.prefix {comtran_}
%define api.token.prefix {T_}
%define api.value.type union
%define api.location.type {Position}
%define parse.error custom
%define parse.lac full
%locations
%expect 0
%param {Feed *feed}

%code requires {
#include "frontends/comtran/program.h"

typedef struct {
    Program *program;
    Sentence *sentence;
    size_t next;
    int last_kind;
} Feed;
}

%code {
#include <string.h>

static int comtran_lex(COMTRAN_STYPE *value, Position *position, Feed *feed);

#define YYLLOC_DEFAULT(result, parts, count) ((result) = YYRHSLOC(parts, (count) ? 1 : 0))
#define ARENA (feed->program->arena)
#define SENTENCE (feed->sentence)
#define EXPR(what, ...) NEW(ARENA, Expr, EXPR_##what, .position = __VA_ARGS__)
#define APPLY(what, at, a, b)                                                                      \
    EXPR(ARITHMETIC, at, .operation = CALCULATION_##what, .left = (a), .right = (b))
#define CLAUSE(what, ...) NEW(ARENA, Clause, CLAUSE_##what, .position = __VA_ARGS__)
#define START(list, item) do { memset(&(list), 0, sizeof(list)); PUSH(ARENA, list, item); } while (0)

static void comtran_error(Position *position, Feed *feed, const char *message)
{
    (void)message;
    ct_error(feed->program, *position, 177, "this sentence is nested too deeply");
}
}

%token <Token> NAME "a name" NUMBER "a number" LITERAL "a literal"
%token POWER "**" ARGUMENTS "((" RESERVED
%token ABS ADD ALL AND AT BEGIN BLANK CALL CLOSE CORRESPONDING DISPLAY DO END EQUAL EQUALS EXACTLY
%token FILE FILES FOR FROM GET GIVING GO GREATER GT HIGH_VALUE IF IN IS LESS LOAD LOW_VALUE LT MOVE
%token NOT ON OPEN OR OTHERWISE OVERFLOW OVERLAP RECORD RUN SECTION SET STOP THAN THEN TIMES TO TR
%token TRUNCATED USING WHEN ZERO

%type <Expr *> condition conjunction negation sum term factor primary operand source bound
%type <Expr *> reference name word
%type <Exprs> references names sources sums using giving files displayed
%type <Clause *> clause command go_to_when repetition
%type <Clauses> clauses commands at_end on_overflow
%type <Loop> loop
%type <int> relation comparison
%type <bool> corresponding truncated

/* An OTHERWISE belongs to the nearest IF, and names that stand together qualify each other. */
%precedence SHORTER
%precedence OTHERWISE NAME

%%

sentence:
  %empty                                { SENTENCE->kind = SENTENCE_CLAUSES; }
| clauses                               { SENTENCE->kind = SENTENCE_CLAUSES; SENTENCE->clauses = $1; }
| BEGIN SECTION using giving
    { SENTENCE->kind = SENTENCE_BEGIN; SENTENCE->names = $3; SENTENCE->results = $4; }
| END                                   { SENTENCE->kind = SENTENCE_END; }
| END word                              { SENTENCE->kind = SENTENCE_END; START(SENTENCE->names, $2); }
| CALL synonyms                         { SENTENCE->kind = SENTENCE_CALL; }
| OVERLAP names                         { SENTENCE->kind = SENTENCE_OVERLAP; SENTENCE->names = $2; }
;

synonyms: synonym | synonyms ',' synonym ;

synonym: '(' name ')' word              { PUSH(ARENA, SENTENCE->names, $2); PUSH(ARENA, SENTENCE->results, $4); } ;

/* An IF runs to the end of the sentence, or to an OTHERWISE that is not its own. */
clauses:
  commands
| clause                                { START($$, $1); }
| commands clause                       { $$ = $1; PUSH(ARENA, $$, $2); }
;

clause:
  IF condition THEN clauses %prec SHORTER { $$ = CLAUSE(IF, @1, .subject = $2, .then = $4); }
| IF condition THEN clauses OTHERWISE clauses
    { $$ = CLAUSE(IF, @1, .subject = $2, .then = $4, .otherwise = $6); }
;

commands:
  command                               { START($$, $1); }
| commands command                      { $$ = $1; PUSH(ARENA, $$, $2); }
;

command:
  MOVE corresponding source TO references
    { $$ = CLAUSE(MOVE, @1, .is_corresponding = $2, .subject = $3, .targets = $5); }
| ADD corresponding source TO references truncated on_overflow
    { $$ = CLAUSE(ADD, @1, .is_corresponding = $2, .subject = $3, .targets = $5,
                  .is_truncated = $6, .then = $7); }
| SET references '=' sum truncated on_overflow
    { $$ = CLAUSE(SET, @1, .targets = $2, .subject = $4, .is_truncated = $5, .then = $6); }
| SET references                        { $$ = CLAUSE(SET_CONDITION, @1, .targets = $2); }
| GO TO name                            { $$ = CLAUSE(GO_TO, @1, .subject = $3); }
| go_to_when
| GO TO '(' names ')' ON reference      { $$ = CLAUSE(GO_TO_ON, @1, .targets = $4, .subject = $7); }
| DO name repetition using giving
    {
        $$ = $3;
        $$->position = @1;
        $$->subject = $2;
        $$->using = $4;
        $$->targets = $5;
        PUSH(ARENA, SENTENCE->performed, $2);
    }
| STOP NUMBER                           { $$ = CLAUSE(STOP, @1, .subject = EXPR(NUMBER, @2, .text = $2.text)); }
| STOP RUN                              { $$ = CLAUSE(STOP_RUN, @1); }
| DISPLAY displayed                     { $$ = CLAUSE(DISPLAY, @1, .targets = $2); }
| LOAD name                             { $$ = CLAUSE(LOAD, @1, .subject = $2); }
| OPEN files                            { $$ = CLAUSE(OPEN, @1, .targets = $2); }
| CLOSE files                           { $$ = CLAUSE(CLOSE, @1, .targets = $2); }
| GET name at_end                       { $$ = CLAUSE(GET, @1, .subject = $2, .then = $3); }
| GET RECORD FROM name at_end
    {
        $$ = CLAUSE(GET_FROM, @1, .subject = $4, .then = $5);
        PUSH(ARENA, feed->program->files_read_whole, $4);
    }
| FILE name                             { $$ = CLAUSE(FILE, @1, .subject = $2); }
| FILE name IN name                     { $$ = CLAUSE(FILE, @1, .subject = $2); START($$->targets, $4); }
;

go_to_when:
  GO TO name WHEN condition
    { $$ = CLAUSE(GO_TO_WHEN, @1); START($$->targets, $3); START($$->conditions, $5); }
| go_to_when ',' name WHEN condition
    { $$ = $1; PUSH(ARENA, $$->targets, $3); PUSH(ARENA, $$->conditions, $5); }
;

repetition:
  %empty                                { $$ = CLAUSE(DO, @$); }
| EXACTLY source TIMES                  { $$ = CLAUSE(DO, @1, .times = $2); }
| FOR loop                              { $$ = CLAUSE(DO, @1); START($$->loops, $2); }
| FOR loop ',' loop                     { $$ = CLAUSE(DO, @1); START($$->loops, $2); PUSH(ARENA, $$->loops, $4); }
| FOR loop ',' loop ',' loop
    { $$ = CLAUSE(DO, @1); START($$->loops, $2); PUSH(ARENA, $$->loops, $4); PUSH(ARENA, $$->loops, $6); }
;

loop: name '=' bound '(' bound ')' bound { $$ = (Loop){$1, $3, $5, $7}; } ;

bound:
  name
| NUMBER                                { $$ = EXPR(NUMBER, @1, .text = $1.text); }
| '+' NUMBER                            { $$ = EXPR(NUMBER, @1, .text = $2.text); }
| '-' NUMBER                            { $$ = EXPR(NUMBER, @1, .text = $2.text, .is_negative = true); }
;

displayed:
  operand                               { START($$, $1); }
| displayed operand                     { $$ = $1; PUSH(ARENA, $$, $2); }
| displayed ',' operand                 { $$ = $1; PUSH(ARENA, $$, $3); }
;

corresponding: %empty { $$ = false; }       | CORRESPONDING         { $$ = true; } ;
truncated:     %empty { $$ = false; }       | TRUNCATED             { $$ = true; } ;
on_overflow:   %empty { $$ = (Clauses){0}; } | ON OVERFLOW command  { START($$, $3); } ;
at_end:        %empty { $$ = (Clauses){0}; } | AT END command       { START($$, $3); } ;
using:         %empty { $$ = (Exprs){0}; }  | USING sources         { $$ = $2; } ;
giving:        %empty { $$ = (Exprs){0}; }  | GIVING references     { $$ = $2; } ;
files:         names                        | ALL FILES             { $$ = (Exprs){0}; } ;

names:      name      { START($$, $1); } | names ',' name           { $$ = $1; PUSH(ARENA, $$, $3); } ;
references: reference { START($$, $1); } | references ',' reference { $$ = $1; PUSH(ARENA, $$, $3); } ;
sources:    source    { START($$, $1); } | sources ',' source       { $$ = $1; PUSH(ARENA, $$, $3); } ;
sums:       sum       { START($$, $1); } | sums ',' sum             { $$ = $1; PUSH(ARENA, $$, $3); } ;

condition:
  conjunction
| condition OR conjunction              { $$ = EXPR(OR, @2, .left = $1, .right = $3); }
;

conjunction:
  negation
| conjunction AND negation              { $$ = EXPR(AND, @2, .left = $1, .right = $3); }
;

negation:
  sum
| sum relation sum                      { $$ = EXPR(RELATION, @2, .relation = $2, .left = $1, .right = $3); }
| NOT negation                          { $$ = EXPR(NOT, @1, .left = $2); }
;

relation:
  comparison
| IS comparison                         { $$ = $2; }
| NOT comparison                        { $$ = IS_ANYTHING ^ $2; }
| IS NOT comparison                     { $$ = IS_ANYTHING ^ $3; }
;

comparison:
  '='          { $$ = IS_EQUAL; }   | EQUAL TO { $$ = IS_EQUAL; } | EQUALS { $$ = IS_EQUAL; }
| GREATER THAN { $$ = IS_GREATER; } | GT       { $$ = IS_GREATER; }
| LESS THAN    { $$ = IS_LESS; }    | LT       { $$ = IS_LESS; }
;

sum:
  term
| sum '+' term                          { $$ = APPLY(ADD, @2, $1, $3); }
| sum '-' term                          { $$ = APPLY(SUBTRACT, @2, $1, $3); }
;

term:
  factor
| term '*' factor                       { $$ = APPLY(MULTIPLY, @2, $1, $3); }
| term '/' factor                       { $$ = APPLY(DIVIDE, @2, $1, $3); }
;

/* Negation binds before ** (J 02.04.05.01), and a power of a power needs parentheses (F 107). */
factor:
  primary
| primary "**" primary                  { $$ = APPLY(POWER, @2, $1, $3); }
;

primary:
  operand
| '(' condition ')'                     { $$ = $2; }
| '+' primary                           { $$ = $2; }
| '-' primary                           { $$ = APPLY(NEGATE, @1, $2, NULL); }
| ABS primary                           { $$ = APPLY(MAGNITUDE, @1, $2, NULL); }
| TR '(' condition ')'                  { $$ = EXPR(TRUTH, @1, .left = $3); }
;

source:
  operand
| '+' NUMBER                            { $$ = EXPR(NUMBER, @1, .text = $2.text); }
| '-' NUMBER                            { $$ = EXPR(NUMBER, @1, .text = $2.text, .is_negative = true); }
;

operand:
  reference %prec SHORTER
| reference "((" sums ')' ')'
    {
        $$ = EXPR(FUNCTION, @1, .left = $1, .arguments = $3);
        PUSH(ARENA, SENTENCE->performed, $$);
    }
| NUMBER                                { $$ = EXPR(NUMBER, @1, .text = $1.text); }
| LITERAL                               { $$ = EXPR(LITERAL, @1, .text = $1.text); }
| ZERO                                  { $$ = EXPR(ZERO, @1); }
| BLANK                                 { $$ = EXPR(BLANK, @1); }
| LOW_VALUE                             { $$ = EXPR(LOW_VALUE, @1); }
| HIGH_VALUE                            { $$ = EXPR(HIGH_VALUE, @1); }
;

/* A subscript may follow any of the qualifiers. */
reference:
  word
| reference NAME                        { $$ = $1; PUSH(ARENA, $$->name, $2); }
| reference '(' sums ')'                { $$ = $1; EACH (each, $3) PUSH(ARENA, $$->arguments, *each); }
;

name:
  word
| name NAME                             { $$ = $1; PUSH(ARENA, $$->name, $2); }
;

word: NAME                              { $$ = EXPR(NAME, @1); START($$->name, $1); } ;

%%

typedef struct {
    const char *text;
    int kind;
    bool is_verb, starts_phrase;
    int fault; /* the number of the message for a verb whose clause is wrongly formed */
} KeyWord;

#define WORD(name) {#name, .kind = T_##name}
#define PHRASE(name) {#name, T_##name, .starts_phrase = true}
#define VERB(name, number) {#name, T_##name, true, true, number}

/* J 02.03.02 */
static const KeyWord key_words[] = {
    VERB(ADD, 122), VERB(BEGIN, 196), VERB(CALL, 196), VERB(CLOSE, 138), VERB(DISPLAY, 131),
    VERB(DO, 83), VERB(END, 179), VERB(FILE, 122), VERB(GET, 122), VERB(GO, 122), VERB(IF, 107),
    VERB(LOAD, 122), VERB(MOVE, 119), VERB(OPEN, 139), VERB(OVERLAP, 196), VERB(SET, 122),
    VERB(STOP, 122),
    PHRASE(AT), PHRASE(EXACTLY), PHRASE(FOR), PHRASE(GIVING), PHRASE(ON), PHRASE(OTHERWISE),
    PHRASE(THEN), PHRASE(TRUNCATED), PHRASE(USING),
    WORD(ABS), WORD(ALL), WORD(AND), WORD(BLANK), WORD(CORRESPONDING), WORD(EQUAL), WORD(EQUALS),
    WORD(FILES), WORD(FROM), WORD(GREATER), WORD(GT), WORD(IN), WORD(IS), WORD(LESS), WORD(LT),
    WORD(NOT), WORD(OR), WORD(OVERFLOW), WORD(RECORD), WORD(RUN), WORD(SECTION), WORD(THAN),
    WORD(TIMES), WORD(TO), WORD(TR), WORD(WHEN), WORD(ZERO),
    {"BLANKS", .kind = T_BLANK}, {"ZEROS", .kind = T_ZERO},
    {"HIGH.VALUE", .kind = T_HIGH_VALUE}, {"HIGH.VALUES", .kind = T_HIGH_VALUE},
    {"LOW.VALUE", .kind = T_LOW_VALUE}, {"LOW.VALUES", .kind = T_LOW_VALUE},
    {"COMMERCIAL", .kind = T_RESERVED}, {"CRYPT", .kind = T_RESERVED},
    {"ENTER", .kind = T_RESERVED}, {"HERE", .kind = T_RESERVED}, {"INCLUDE", .kind = T_RESERVED},
    {"LIBRARY", .kind = T_RESERVED}, {"NOTE", .kind = T_RESERVED}, {"QUANTITY", .kind = T_RESERVED},
    {"TRANSLATOR", .kind = T_RESERVED}, {"WITH", .kind = T_RESERVED},
};

static const KeyWord *key_word_named(const char *word)
{
    for (size_t i = 0; i < COUNT_OF(key_words); i++)
        if (*key_words[i].text == *word && strcmp(key_words[i].text, word) == 0)
            return &key_words[i];
    return NULL;
}

bool ct_is_key_word(const char *word)
{
    return key_word_named(word);
}

/* NULL beyond the last. */
static const Token *token_at(const Feed *feed, size_t index)
{
    return index < feed->sentence->tokens.count ? &feed->sentence->tokens.items[index] : NULL;
}

static const KeyWord *key_word_of(const Token *token)
{
    return token && token->kind == TOKEN_WORD ? key_word_named(token->text) : NULL;
}

static int kind_of_next(Feed *feed)
{
    const Token *token = token_at(feed, feed->next++);
    const KeyWord *key_word = key_word_of(token);
    if (token->kind == TOKEN_WORD)
        return key_word ? key_word->kind : T_NAME;
    if (token->kind != TOKEN_SYMBOL)
        return token->kind == TOKEN_NUMBER ? T_NUMBER : T_LITERAL;
    if (feed->last_kind == T_NAME && *token->text == '(' &&
        ct_token_is(token_at(feed, feed->next), "(")) {
        feed->next++;
        return T_ARGUMENTS;
    }
    return token->text[1] ? T_POWER : *token->text;
}

static int comtran_lex(COMTRAN_STYPE *value, Position *position, Feed *feed)
{
    const KeyWord *following = key_word_of(token_at(feed, feed->next + 1));
    if (ct_token_is(token_at(feed, feed->next), ",") && following && following->starts_phrase)
        feed->next++;
    const Token *token = token_at(feed, feed->next);
    if (!token) {
        feed->next++;
        return T_YYEOF;
    }
    value->T_NAME = *token;
    *position = token->position;
    return feed->last_kind = kind_of_next(feed);
}

/* The number of IBM's message for a fault at this token, or at the end if that is NULL. */
static int number_for(const Feed *feed, const Token *found, yysymbol_kind_t kind)
{
    int number = 125, depth = 0;
    for (const Token *token = feed->sentence->tokens.items;
         token < feed->sentence->tokens.items + MINIMUM(feed->next - 1, SENTENCE->tokens.count);
         token++) {
        const KeyWord *key_word = key_word_of(token);
        if (key_word && key_word->is_verb)
            number = key_word->kind == T_END && token != SENTENCE->tokens.items ? 106 : key_word->fault;
        depth += ct_token_is(token, "(") - ct_token_is(token, ")");
    }
    if (found == SENTENCE->tokens.items)
        return kind == YYSYMBOL_OTHERWISE ? 208 : 125;
    if (ct_token_is(found, ")") && depth == 0)
        return 113;
    if (found && found->kind == TOKEN_SYMBOL && !strchr("(,=", *found->text) && number == 122)
        return 116;
    const KeyWord *key_word = key_word_of(found);
    if (depth > 0 && (!found || (key_word && key_word->starts_phrase)))
        return 114;
    switch (kind) {
    case YYSYMBOL_RUN:           return 2;
    case YYSYMBOL_CORRESPONDING: return 63;
    case YYSYMBOL_END:           return 179;
    case YYSYMBOL_RESERVED:      return 192;
    default:                     return number;
    }
}

static int yyreport_syntax_error(const yypcontext_t *context, Feed *feed)
{
    enum { MOST = 4 };
    yysymbol_kind_t expected[MOST];
    int count = yypcontext_expected_tokens(context, expected, MOST);
    const Token *found = token_at(feed, feed->next - 1);
    if (count > 1 && *expected == YYSYMBOL_NAME && expected[1] == YYSYMBOL_ARGUMENTS)
        count = 0; /* a name may always go on, which is no help to know */
    const char *message =
        found ? arena_printf(ARENA, "%s is out of place here",
                             found->kind == TOKEN_LITERAL ? "a literal" : found->text)
              : "the sentence ends too soon after this";
    if (found == SENTENCE->tokens.items)
        message = found->kind == TOKEN_WORD && SENTENCE->tokens.count == 1
                      ? "this is no verb, and the name of a sentence must start in columns 7-12"
                      : "a sentence must start with a verb";
    for (int i = 0; i < count; i++)
        message = arena_printf(ARENA, "%s%s%s", message, i ? " or " : "; expected ",
                               expected[i] == YYSYMBOL_YYEOF ? "a period" : yysymbol_name(expected[i]));
    if (count == 1 && *expected == YYSYMBOL_NAME && key_word_of(found))
        message = arena_printf(ARENA, "%s, and a key word cannot be one", message);
    ct_error(feed->program, found ? found->position : LAST(SENTENCE->tokens).position,
             number_for(feed, found, yypcontext_token(context)), "%s", message);
    return 0;
}

void ct_parse(Program *program, Sentence *sentence)
{
    if (comtran_parse(&(Feed){program, .sentence = sentence}) != 0) {
        bool is_section = ct_token_is(sentence->tokens.items, "BEGIN");
        *sentence = (Sentence){sentence->name, sentence->position, sentence->number,
                               .kind = is_section ? SENTENCE_BEGIN : SENTENCE_FAULTY};
    }
}

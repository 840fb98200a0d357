/* The scanner. It sees one statement, without its blanks and its Hollerith text.
 *
 * Keywords are looked for only where a statement starts, and only if it is not an assignment. A
 * statement number is scanned by itself, or DO 10 E1=... would hold the constant 10E1. */
%option reentrant bison-bridge bison-locations prefix="fortran_" extra-type="Syntax *"
%option noyywrap nounput noinput nodefault never-interactive batch 8bit warn

%top{
#include "frontends/fortran/parser.h"

#include <string.h>

#define YYSTYPE FORTRAN_STYPE
#define YYLTYPE FORTRAN_LTYPE
}

%{
#define YY_USER_ACTION                                                                             \
    *yylloc = yyextra->squeezed.positions.items[yyextra->scanned];                                 \
    yyextra->scanned += yyleng;

#define PUT_BACK_ALL_BUT(count)                                                                    \
    do {                                                                                           \
        yyextra->scanned -= yyleng - (count);                                                      \
        yyless(count);                                                                             \
    } while (0)

#define THEN(state, token) do { BEGIN(state); return token; } while (0)
#define TYPE_KEYWORD(which)                                                                        \
    do { yylval->type = which; THEN(YY_START == IMPLYING ? IMPLYING : TYPED, TYPE); } while (0)
#define LATER(what, state, token)                                                                  \
    do { use_extension(yyextra->compilation, *yylloc, what); THEN(state, token); } while (0)
#define OLDER(what, token) LATER("FORTRAN II's " what, INITIAL, token)
#define TEST(entry, token)                                                                         \
    do { yylval->expr = name_token(yyextra, entry, *yylloc); OLDER("test of an indicator", token); } while (0)
#define FAIL(...)                                                                                  \
    do { report_error(yyextra->compilation->diagnostics, *yylloc, __VA_ARGS__); return FORTRAN_error; } while (0)
#define RELATION_FOR(which) do { yylval->signs = which; return RELATION; } while (0)
#define VALUE(token, made) do { yylval->expr = (made); return token; } while (0)

/* & is a commercial punch's plus, but at the start of an argument it marks a statement number. */
static bool is_among_arguments(const Syntax *syntax)
{
    const char *text = syntax->squeezed.characters.items;
    return syntax->depth == 1 && strstr(text, "CALL") && strchr("(,", text[syntax->scanned - 2]);
}
%}

%x STATEMENT KEYWORD TYPED IMPLYING NUMBERED ASSIGNING ASSIGNED IGNORING

name      [A-Z][A-Z0-9_]*
digits    [0-9]+
exponent  [ED][-+]?{digits}
operator  (EQ|NE|LT|LE|GT|GE|AND|OR|NOT)\.

%%

<STATEMENT>{
  [0-9]     { PUT_BACK_ALL_BUT(0); BEGIN(yyextra->scanned ? INITIAL : KEYWORD); }
  .|\n      {
                PUT_BACK_ALL_BUT(0);
                /* Flex has put a NUL in its own copy of the text, but not in this one. */
                const char *rest = yyextra->squeezed.characters.items + yyextra->scanned;
                BEGIN(classify(rest) == IS_ASSIGNMENT ? INITIAL : KEYWORD);
            }
}

<KEYWORD>{
  ASSIGN            THEN(ASSIGNING, ASSIGN);
  BACKSPACE         THEN(INITIAL, BACKSPACE);
  BLOCKDATA         THEN(INITIAL, BLOCK_DATA);
  CALL              THEN(INITIAL, CALL);
  COMMON            THEN(INITIAL, COMMON);
  CONTINUE          THEN(INITIAL, CONTINUE);
  DATA              THEN(INITIAL, DATA);
  DIMENSION         THEN(INITIAL, DIMENSION);
  DO/[0-9]          THEN(NUMBERED, DO);
  END               THEN(INITIAL, END);
  ENDFILE           THEN(INITIAL, END_FILE);
  ENTRY             THEN(INITIAL, ENTRY);
  EQUIVALENCE       THEN(INITIAL, EQUIVALENCE);
  EXTERNAL          THEN(INITIAL, EXTERNAL);
  FUNCTION          THEN(INITIAL, FUNCTION);
  GOTO              THEN(INITIAL, GO_TO);
  IF/\(             { yyextra->is_in_if = true; THEN(INITIAL, IF); }
  NAMELIST          THEN(INITIAL, NAMELIST);
  PAUSE             THEN(INITIAL, PAUSE);
  PRINT             THEN(INITIAL, PRINT);
  PUNCH             THEN(INITIAL, PUNCH);
  READ              THEN(INITIAL, READ);
  RETURN            THEN(INITIAL, RETURN);
  REWIND            THEN(INITIAL, REWIND);
  STOP              THEN(INITIAL, STOP);
  SUBROUTINE        THEN(INITIAL, SUBROUTINE);
  WRITE             THEN(INITIAL, WRITE);

  IMPLICIT          LATER("IMPLICIT", IMPLYING, IMPLICIT);
  PROGRAM           LATER("PROGRAM", INITIAL, PROGRAM);
  SAVE              LATER("SAVE", IGNORING, HINT);

  FREQUENCY/[0-9]                   LATER("FORTRAN II's FREQUENCY", IGNORING, HINT);
  END/\([0-9]                       LATER("FORTRAN II's list after END", IGNORING, END);
  READINPUTTAPE                     OLDER("READ INPUT TAPE", READ_INPUT_TAPE);
  WRITEOUTPUTTAPE                   OLDER("WRITE OUTPUT TAPE", WRITE_OUTPUT_TAPE);
  READTAPE                          OLDER("READ TAPE", READ_TAPE);
  WRITETAPE                         OLDER("WRITE TAPE", WRITE_TAPE);
  SENSELIGHT                        OLDER("SENSE LIGHT", SENSE_LIGHT);
  IF\(SENSELIGHT                    TEST("SLITET", IF_SENSE);
  IF\(SENSESWITCH                   TEST("SSWTCH", IF_SENSE);
  IF(ACCUMULATOR|QUOTIENT)OVERFLOW  TEST("OVERFL", IF_INDICATOR);
  IFDIVIDECHECK                     TEST("DVCHK", IF_INDICATOR);

  (READ|WRITE)DRUM                  FAIL("the 7090 has no drum");
  CHARACTER|ELSE|ENDIF|ENDDO|PARAMETER|OPEN|CLOSE|INQUIRE|INTRINSIC {
                                        FAIL("%s came after FORTRAN IV, and x7090 lacks it", yytext);
                                    }
  .|\n                              FAIL("this is no statement of FORTRAN IV");
}

<KEYWORD,IMPLYING>{
  INTEGER           TYPE_KEYWORD(IR_INTEGER);
  REAL              TYPE_KEYWORD(IR_REAL);
  DOUBLEPRECISION   TYPE_KEYWORD(IR_DOUBLE);
  COMPLEX           TYPE_KEYWORD(IR_COMPLEX);
  LOGICAL           TYPE_KEYWORD(IR_LOGICAL);
}

<IMPLYING>{
  NONE              return NONE;
  CHARACTER         FAIL("CHARACTER came after FORTRAN IV, and x7090 lacks it");
  [A-Z$]            VALUE(NAME, name_token(yyextra, yytext, *yylloc));
  [-(),]            return *yytext;
  .|\n              FAIL("this character has no meaning here");
}

<IGNORING>.|\n
<TYPED,IMPLYING>\*{digits}  VALUE(SIZE, integer_token(yyextra, yytext + 1, *yylloc));
<TYPED>FUNCTION/{name}(\*{digits})?\([A-Z)] {
                                if (yyextra->starts_unit)
                                    THEN(INITIAL, FUNCTION);
                                PUT_BACK_ALL_BUT(0);
                                BEGIN(INITIAL);
                            }
<NUMBERED>{digits}          { BEGIN(INITIAL); VALUE(INTEGER, integer_token(yyextra, yytext, *yylloc)); }
<ASSIGNING>{digits}         { BEGIN(ASSIGNED); VALUE(INTEGER, integer_token(yyextra, yytext, *yylloc)); }
<ASSIGNED>TO                THEN(INITIAL, TO);
<TYPED,NUMBERED,ASSIGNING,ASSIGNED>.|\n     { PUT_BACK_ALL_BUT(0); BEGIN(INITIAL); }

{name}                      VALUE(NAME, name_token(yyextra, yytext, *yylloc));
{digits}/\.{operator}       |
{digits}                    VALUE(INTEGER, integer_token(yyextra, yytext, *yylloc));
{digits}{exponent}          |
{digits}\.[0-9]*{exponent}? |
\.{digits}{exponent}?       VALUE(REAL, real_token(yyextra, yytext, *yylloc));
([0-9]+\.?|\.[0-9])[0-9]*O {
                                yylloc->column += yyleng - 1;
                                FAIL("this is the letter O, where a zero is needed");
                            }
O\.[0-9]                    FAIL("this is the letter O, where a zero is needed");
\.TRUE\.                    VALUE(LOGICAL, logical_token(yyextra, true, *yylloc));
\.FALSE\.                   VALUE(LOGICAL, logical_token(yyextra, false, *yylloc));
\x01                        VALUE(TEXT, yyextra->texts.items[yyextra->texts_scanned++]);

\.LT\.      RELATION_FOR(IF_NEGATIVE);
\.LE\.      RELATION_FOR(IF_NEGATIVE | IF_ZERO);
\.EQ\.      RELATION_FOR(IF_ZERO);
\.NE\.      RELATION_FOR(IF_NEGATIVE | IF_POSITIVE);
\.GE\.      RELATION_FOR(IF_ZERO | IF_POSITIVE);
\.GT\.      RELATION_FOR(IF_POSITIVE);
\.NOT\.     return NOT;
\.AND\.     return AND;
\.OR\.      return OR;
\*\*        return POWER;
&/{digits}[,)] { return is_among_arguments(yyextra) ? '$' : '+'; }
&           return '+';
[-+*/=,$]   return *yytext;
\(          { yyextra->depth++; return '('; }
\)          {
                if (--yyextra->depth == 0 && yyextra->is_in_if) {
                    yyextra->is_in_if = false;
                    BEGIN(STATEMENT);
                }
                return ')';
            }

\.[A-Z]+\.  FAIL("FORTRAN IV has no operator %s", yytext);
[][<>:;\\{}`\x1a] FAIL("the 7090 has no such character");
.|\n        FAIL("this character has no meaning here");

<*><<EOF>>  { *yylloc = LAST(yyextra->squeezed.positions); return FORTRAN_EOF; }

%%

Statement *parse_squeezed(Syntax *syntax)
{
    yyscan_t yyscanner;
    if (yylex_init_extra(syntax, &yyscanner) != 0)
        return NULL;
    struct yyguts_t *yyg = yyscanner;
    syntax->scanned = syntax->texts_scanned = syntax->depth = 0;
    syntax->is_in_if = false;
    yy_scan_string(syntax->squeezed.characters.items, yyscanner);
    BEGIN(STATEMENT);
    bool is_parsed = fortran_parse(yyscanner, syntax) == 0;
    yylex_destroy(yyscanner);
    return is_parsed ? syntax->statement : NULL;
}

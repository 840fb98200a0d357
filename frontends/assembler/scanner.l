/* The scanner of variable fields. A blank ends one.
 *
 * A star is the present location where an operand is due, and otherwise multiplies. Its first
 * token names the grammar that the operation calls for. */
%option reentrant bison-bridge bison-locations prefix="assembler_" extra-type="Syntax *"
%option noyywrap nounput noinput nodefault never-interactive batch 8bit warn

%top{
#include "frontends/assembler/assembly.h"
#include "frontends/assembler/parser.h"

#include <string.h>

#define YYSTYPE ASSEMBLER_STYPE
#define YYLTYPE ASSEMBLER_LTYPE
}

%{
#define YY_INPUT(buffer, result, size)                                                             \
    do {                                                                                           \
        result = (int)strnlen(yyextra->text + yyextra->read, size);                                \
        memcpy(buffer, yyextra->text + yyextra->read, result);                                     \
        yyextra->read += result;                                                                   \
    } while (0)

#define YY_USER_ACTION                                                                             \
    *yylloc = yyextra->scanned;                                                                    \
    yyextra->scanned += yyleng;

#define ARENA (yyextra->assembly->arena)
#define EXPR(what, ...) NEW(ARENA, Expr, EXPR_##what, *yylloc, __VA_ARGS__)
#define OPERATOR(token) do { yyextra->follows_operand = false; return token; } while (0)
#define YIELD(token, made)                                                                         \
    do { yylval->expr = (made); yyextra->follows_operand = true; return token; } while (0)
#define DATUM_BY(convert) YIELD(DATUM, EXPR(DATA, .datum = convert(yyextra, *yylloc, yytext)))
#define BEGIN_EXPRESSION() BEGIN(yyextra->assembly->has_lettered_brackets ? LETTERED : PLAIN)
%}

%x PLAIN LETTERED DECIMAL_DATA OCTAL_DATA LITERAL_DATA PACKED_HEAD SIDE

letter    [A-Z0-9.]
lettered  [A-Z0-9.()]
decimal   [-+]?[0-9.]+((EE?|BB?)[-+]?[0-9]*)*
literal   H.{0,6}|O[-+]?[0-9]+|{decimal}

%%

%{
    if (!yyextra->has_begun) {
        static const struct {
            int token, state;
        } starts[] = {
            [GRAMMAR_EXPRESSIONS] = {AS_EXPRESSIONS, LETTERED},
            [GRAMMAR_BOOLEANS] = {AS_EXPRESSIONS, LETTERED},
            [GRAMMAR_DECIMAL_DATA] = {AS_DATA, DECIMAL_DATA},
            [GRAMMAR_OCTAL_DATA] = {AS_DATA, OCTAL_DATA},
            [GRAMMAR_LITERALS] = {AS_DATA, LITERAL_DATA},
            [GRAMMAR_PACKED] = {AS_PACKED, PACKED_HEAD},
            [GRAMMAR_CALL] = {AS_CALL, PLAIN},
            [GRAMMAR_CONDITION] = {AS_CONDITION, SIDE},
        };
        BEGIN(starts[yyextra->grammar].state);
        if (YY_START == LETTERED)
            BEGIN_EXPRESSION();
        yyextra->has_begun = true;
        *yylloc = 0;
        return starts[yyextra->grammar].token;
    }
%}

<SIDE>{
  "/"[^/]*"/"       {
                        BEGIN_EXPRESSION();
                        YIELD(DATUM, EXPR(DATA, .datum = datum_of_word(bcd_pack(yytext + 1, yyleng - 2))));
                    }
  .|\n              { yyextra->scanned--; yyless(0); BEGIN_EXPRESSION(); }
}

<PLAIN,LETTERED>{
  [0-9]+            YIELD(OPERAND, EXPR(NUMBER, .number = number_from_text(yyextra, *yylloc, yytext)));
  "*"               {
                        if (yyextra->follows_operand)
                            OPERATOR('*');
                        YIELD(OPERAND, EXPR(HERE, .number = 0));
                    }
  [-+/']            OPERATOR(*yytext);
  ","               {
                        if (yyextra->grammar == GRAMMAR_PACKED)
                            BEGIN(PACKED_HEAD);
                        OPERATOR(',');
                    }
  "="({literal}|[-+])? {
                        if (yyextra->grammar == GRAMMAR_CONDITION) {
                            int sign = yytext[1] == '+' ? 1 : yytext[1] == '-' ? -1 : 0;
                            yyextra->relation = sign;
                            yyextra->scanned = *yylloc + 1 + (sign != 0);
                            yyless(1 + (sign != 0));
                            BEGIN(SIDE);
                            OPERATOR('=');
                        }
                        Datum datum = datum_from_literal(yyextra, *yylloc, yytext + 1);
                        YIELD(OPERAND, EXPR(LITERAL, .literal = pool_literal(yyextra->assembly, datum, true)));
                    }
}

<PLAIN>({letter}|\$)*{letter}           |
<LETTERED>({lettered}|\$)*{lettered}    {
    YIELD(OPERAND, name_expression(yyextra->assembly, yyextra->statement, *yylloc, yytext));
}

<PLAIN>{
  "("               {
                        bool opens_arguments = yyextra->grammar == GRAMMAR_CALL && !yyextra->has_arguments;
                        yyextra->has_arguments = true;
                        OPERATOR(opens_arguments ? ARGUMENTS : '(');
                    }
  ")"               { yyextra->follows_operand = true; return ')'; }
}

<DECIMAL_DATA>[^, ]+        DATUM_BY(datum_from_decimal);
<OCTAL_DATA>[^, ]+          DATUM_BY(datum_from_octal);
<LITERAL_DATA>{literal}     DATUM_BY(datum_from_literal);

<PACKED_HEAD>{
  O?[0-9]{1,4}"/"   {
                        yyextra->is_octal = *yytext == 'O';
                        yylval->expr = EXPR(PACKED, .width = strtol(yytext + yyextra->is_octal, NULL, 10),
                                            .is_boolean = yyextra->is_octal);
                        BEGIN_EXPRESSION();
                        OPERATOR(WIDTH);
                    }
  H[0-9]{1,4}"/"[^, ]* {
                        char *slash;
                        long width = strtol(yytext + 1, &slash, 10);
                        YIELD(CHARACTERS, EXPR(PACKED, .width = width,
                                               .characters = arena_printf(ARENA, "%s", slash + 1)));
                    }
}

<DECIMAL_DATA,OCTAL_DATA,LITERAL_DATA,PACKED_HEAD>"," OPERATOR(',');

<*>" "              return ASSEMBLER_EOF;
<*><<EOF>>          { *yylloc = yyextra->scanned; return ASSEMBLER_EOF; }
<*>.|\n             return ASSEMBLER_UNDEF;

%%

void *scanner_new(void)
{
    yyscan_t scanner;
    if (yylex_init(&scanner) != 0)
        abort();
    return scanner;
}

void scanner_free(void *scanner)
{
    yylex_destroy(scanner);
}

Syntax parse_field(Assembly *assembly, Statement *statement, Grammar grammar, const char *text)
{
    Syntax syntax = {assembly, statement, text, .grammar = grammar,
                     .is_octal = grammar == GRAMMAR_BOOLEANS};
    yyset_extra(&syntax, assembly->scanner);
    yyrestart(stdin, assembly->scanner); /* YY_INPUT never touches the stream */
    if (assembler_parse(assembly->scanner, &syntax) != 0)
        syntax.subfields = (Exprs){0};
    statement->subfields = syntax.subfields;
    return syntax;
}

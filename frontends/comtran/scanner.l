/* The scanner of procedure text and of the environment's options. It takes a card at a time, since
 * no token goes on to the next, and always finds a blank after the last column.
 *
 * A period inside a word or before a digit belongs to it. One before a blank ends the sentence, and
 * what follows on that card is commentary. */
%option reentrant prefix="comtran_" extra-type="struct Cursor *"
%option noyywrap nounput noinput nodefault never-interactive batch 8bit warn

%top{
#include "frontends/comtran/program.h"

#include <ctype.h>

enum { NAME_LIMIT = 30, LITERAL_LIMIT = 50 };

typedef struct Cursor {
    Program *program;
    Scan *scan;
    Position token;
    int next_column;
} Cursor;
}

%{
#define YY_USER_ACTION                                                                             \
    yyextra->token.column = yyextra->next_column;                                                  \
    yyextra->next_column += yyleng;

#define REFUSE(...)                                                                                \
    (ct_error(yyextra->program, yyextra->token, __VA_ARGS__), yyextra->scan->is_faulty = true)

static void add(Cursor *cursor, TokenKind kind, const char *text, int length)
{
    Arena *arena = cursor->program->arena;
    PUSH(arena, cursor->scan->tokens, {kind, arena_string(arena, text, length), cursor->token});
}
%}

%x NOTE

word     [A-Z]([A-Z0-9.]*[A-Z0-9])?
pointed  [0-9]*"."[0-9]+
floating ({pointed}|[0-9]+".")FF?[-+]?[0-9]+

%%
    BEGIN(yyextra->scan->is_in_note ? NOTE : INITIAL);

NOTE                {
                        if (!yyextra->scan->is_procedure)
                            add(yyextra, TOKEN_WORD, yytext, yyleng);
                        yyextra->scan->is_in_note = yyextra->scan->is_procedure;
                        BEGIN(yyextra->scan->is_in_note ? NOTE : INITIAL);
                    }
{word}              {
                        if (yyleng > NAME_LIMIT)
                            REFUSE(0, "a name has at most %d characters", NAME_LIMIT);
                        add(yyextra, TOKEN_WORD, yytext, yyleng);
                    }
[0-9]+|{pointed}|{floating} add(yyextra, TOKEN_NUMBER, yytext, yyleng);
[0-9]+"."/[-+*/),]  add(yyextra, TOKEN_NUMBER, yytext, yyleng);
{pointed}"."[0-9]   REFUSE(53, "this number has more than one point");
'[^']*'             {
                        if (yyleng - 2 > LITERAL_LIMIT)
                            REFUSE(150, "a literal has at most %d characters", LITERAL_LIMIT);
                        if (yyleng == 2)
                            REFUSE(54, "a literal needs at least one character");
                        for (int i = 0; i < yyleng && !yyextra->scan->is_faulty; i++)
                            if (bcd_from_char(yytext[i]) == BCD_NONE) {
                                yyextra->token.column += i;
                                REFUSE(134, "the 7090 has no such character");
                            }
                        add(yyextra, TOKEN_LITERAL, yytext + 1, yyleng - 2);
                    }
'                   REFUSE(167, "this literal needs a second quote mark on the same card");
"**"|[-+*/=(),]     add(yyextra, TOKEN_SYMBOL, yytext, yyleng);
" "+                ;
<*>". "             { yyextra->scan->period = yyextra->token; return 0; }
<NOTE>.|\n          ;
"."                 REFUSE(53, "a period that ends a sentence needs a blank after it");
.|\n                REFUSE(134, "this character is no part of the language");

%%

void *ct_scanner_new(void)
{
    yyscan_t scanner;
    if (yylex_init(&scanner) != 0)
        abort();
    return scanner;
}

void ct_scanner_free(void *scanner)
{
    yylex_destroy(scanner);
}

/* A commercial keypunch has other graphics for the holes of ( = + and '. */
static char canonical(char character)
{
    int code = bcd_from_char(character);
    return code != BCD_NONE && !isalnum((unsigned char)character)
               ? bcd_to_char(code)
               : (char)toupper((unsigned char)character);
}

void ct_scan(Program *program, Scan *scan, const Card *card, int first, int last)
{
    char text[CARD_COLUMNS + 1];
    int length = 0;
    for (int column = first; column <= last; column++)
        text[length++] = canonical(card_column(card, column));
    text[length++] = ' ';
    Cursor cursor = {program, scan, {card, first}, first};
    yyset_extra(&cursor, program->scanner);
    YY_BUFFER_STATE buffer = yy_scan_bytes(text, length, program->scanner);
    yylex(program->scanner);
    yy_delete_buffer(buffer, program->scanner);
}

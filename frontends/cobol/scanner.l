/* The scanner. It makes a list of all the tokens of a source, and passes over what is only for
 * people: the identification division, the names of the computers, and notes. */
%option reentrant prefix="cobol_scan_" extra-type="struct Scan *"
%option noyywrap nounput noinput nodefault never-interactive batch 8bit warn

%top{
#include "frontends/cobol/parser.h"

#include <string.h>

typedef struct Scan {
    CobolSyntax *syntax;
    SourceText text;
    size_t start, end; /* of the match in hand */
    Tokens tokens;
} Scan;
}

%{
enum { WORD_LIMIT = 30, LITERAL_LIMIT = 120 };

#define YY_USER_ACTION yyextra->start = yyextra->end, yyextra->end += yyleng;
#define PUT_BACK_ALL_BUT(count) do { yyextra->end = yyextra->start + (count); yyless(count); } while (0)
#define ADD(kind) add(yyextra, kind, arena_string(yyextra->syntax->arena, yytext, yyleng))
#define COMPLAIN(...) report_error(yyextra->syntax->compilation->diagnostics, here(yyextra), __VA_ARGS__)
#define EXTENSION(what) use_extension(yyextra->syntax->compilation, here(yyextra), what)

static Position here(const Scan *scan)
{
    return scan->text.positions.items[scan->start];
}

static void add(Scan *scan, int kind, const char *text)
{
    PUSH(scan->syntax->arena, scan->tokens, {kind, {text, here(scan)}});
}

/* Two quotes within a literal stand for one. */
static void add_literal(Scan *scan, const char *text, size_t length)
{
    const Compilation *compilation = scan->syntax->compilation;
    char *literal = arena_allocate(compilation->arena, length + 1), *end = literal;
    if (*text == '"')
        use_extension(compilation, here(scan), "a literal in double quotes");
    for (size_t i = 1; i < length; i += 1 + (text[i] == *text)) {
        if (bcd_from_char(text[i]) == BCD_NONE && text[i] != '"')
            report_warning(compilation->diagnostics, scan->text.positions.items[scan->start + i],
                           "the machine has no such character, so this is a blank");
        *end++ = text[i] == '"' ? '\'' : text[i];
    }
    if (end == literal)
        report_error(compilation->diagnostics, here(scan), "a literal cannot be empty");
    else if (end - literal > LITERAL_LIMIT)
        use_extension(compilation, here(scan), "a literal of more than 120 characters");
    add(scan, TEXT, *literal ? literal : " ");
}

/* A sign that touches the operand before it is an operator. */
static bool follows_operand(const Scan *scan)
{
    return scan->start > 0 && !strchr(" \n(=,;<>*/", scan->text.characters.items[scan->start - 1]);
}

/* Elsewhere PIC may be a name. */
static bool is_within_entry(Tokens tokens)
{
    size_t i = tokens.count;
    while (i > 0 && tokens.items[i - 1].kind != '.' && tokens.count - i < 64)
        i--;
    return token_starts_entry(tokens, i) && i + 1 < tokens.count;
}

static bool follows_paragraph_name(Tokens tokens)
{
    size_t name = tokens.count - 2;
    return token_is(tokens, name + 1, '.') && token_is(tokens, name - 1, '.') &&
           !is_reserved_word(tokens.items[name].lexeme.text);
}
%}

%x IDENTIFYING NAMING CONFIGURING PICTURING IN_NOTE IN_NOTE_PARAGRAPH

gap       [ \n]+
word      [A-Z0-9]+(-+[A-Z0-9]+)*
fraction  [0-9]*\.[0-9]+
number    [0-9]+|{fraction}
division  (ENVIRONMENT|DATA|PROCEDURE){gap}DIVISION

%%

ID(ENTIFICATION)?{gap}DIVISION  BEGIN(IDENTIFYING);
(SOURCE|OBJECT)-COMPUTER        BEGIN(CONFIGURING);
<IDENTIFYING,NAMING>\n" "*/{division}" "*"."  BEGIN(INITIAL);
<IDENTIFYING>\n" "*PROGRAM-ID   BEGIN(NAMING);
<NAMING>{word}                  {
                                  CobolSyntax *syntax = yyextra->syntax;
                                  syntax->ast->name = arena_string(syntax->arena, yytext, yyleng);
                                  BEGIN(IDENTIFYING);
                                }
<CONFIGURING>SPECIAL-NAMES|INPUT-OUTPUT|FILE-CONTROL|{division}  { PUT_BACK_ALL_BUT(0); BEGIN(INITIAL); }
<IDENTIFYING,NAMING,CONFIGURING,IN_NOTE,IN_NOTE_PARAGRAPH>.|\n  ;

NOTE                            {
                                  BEGIN(follows_paragraph_name(yyextra->tokens) ? IN_NOTE_PARAGRAPH : IN_NOTE);
                                  ADD(NAME);
                                }
<IN_NOTE>"."[ \n]               { PUT_BACK_ALL_BUT(0); BEGIN(INITIAL); }
<IN_NOTE_PARAGRAPH>\n/" "{0,3}[^ \n]  { ADD('.'); BEGIN(INITIAL); }
<IN_NOTE_PARAGRAPH><<EOF>>      { add(yyextra, '.', "."); yyterminate(); }

PIC(TURE)?                      {
                                  bool is_clause = is_within_entry(yyextra->tokens);
                                  if (is_clause && yyleng == 3)
                                      EXTENSION("PIC");
                                  ADD(is_clause ? PICTURE : NAME);
                                  BEGIN(is_clause ? PICTURING : INITIAL);
                                }
<PICTURING>{gap}|IS{gap}        ;
<PICTURING>[^ \n]+              {
                                  if (strchr(".,;", yytext[yyleng - 1]))
                                      PUT_BACK_ALL_BUT(yyleng - 1);
                                  if (yyleng > 0)
                                      ADD(SYMBOLS);
                                  BEGIN(INITIAL);
                                }

[0-9]+                          ADD(INTEGER);
{fraction}                      ADD(NUMBER);
{fraction}E[-+]?[0-9]+          ADD(FLOATING);
[-+]({number}|{fraction}E[-+]?[0-9]+)  {
                                  if (follows_operand(yyextra))
                                      PUT_BACK_ALL_BUT(1);
                                  ADD(yyleng == 1 ? *yytext : strchr(yytext, 'E') ? FLOATING : NUMBER);
                                }
{word}                          {
                                  if (yyleng > WORD_LIMIT)
                                      COMPLAIN("a word has at most %d characters", WORD_LIMIT);
                                  ADD(NAME);
                                }
'([^'\n]|'')*'|\"([^"\n]|\"\")*\"  add_literal(yyextra, yytext, yyleng - 1);
'[^'\n]*|\"[^"\n]*              {
                                  COMPLAIN("this literal is not closed by column 72");
                                  add(yyextra, TEXT, " ");
                                  add(yyextra, '.', ".");
                                }

"**"                            ADD(POWER);
[-+*/=().]                      ADD(*yytext);
[<>]                            { EXTENSION("< or >"); ADD(*yytext == '<' ? LESS : GREATER); }
[ \n,;]+                        ;
.                               COMPLAIN("this character can stand only in a literal or a picture");

%%

Tokens scan_cobol(CobolSyntax *syntax, Cards cards)
{
    Scan scan = {syntax, .text = text_of_cards(syntax->compilation, cards)};
    yyscan_t scanner;
    cobol_scan_lex_init_extra(&scan, &scanner);
    cobol_scan__scan_bytes(scan.text.characters.items, (int)scan.text.characters.count, scanner);
    cobol_scan_lex(scanner);
    cobol_scan_lex_destroy(scanner);
    return scan.tokens;
}

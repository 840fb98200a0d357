/* Telling keywords from names.
 *
 * A word that IBM did not reserve is a keyword only in a program that does not define it. Outside
 * IBM's dialect the same goes for reserved words that the grammar can do without. */
#include "frontends/cobol/parser.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { NOISE = -1 };

typedef struct {
    const char *word;
    int kind;
    bool is_extension;
} Keyword;

#define W(word, kind)                                                                              \
    {                                                                                              \
        word, kind, false                                                                          \
    }
#define X(word, kind)                                                                              \
    {                                                                                              \
        word, kind, true                                                                           \
    }

/* In the order of strcmp. */
/* clang-format off */
static const Keyword keywords[] = {
    W("ACCEPT", ACCEPT), W("ADD", ADD), X("ADVANCING", ADVANCING), W("AFTER", AFTER),
    W("ALL", ALL), W("ALPHABETIC", ALPHABETIC), W("ALPHANUMERIC", ALPHANUMERIC), W("ALTER", ALTER),
    X("ALTERNATE", NOISE), W("AN", ALPHANUMERIC), W("AND", AND), W("APPLY", APPLY),
    W("ARE", NOISE), X("AREA", NOISE), X("AREAS", NOISE), W("ASSIGN", ASSIGN), W("AT", NOISE),
    W("AUTHOR", NAME), W("BCD", BCD), W("BEFORE", BEFORE), W("BEGINNING", BEGINNING),
    W("BINARY", BINARY_WORD), W("BLANK", BLANK), W("BLOCK", BLOCK_WORD), W("BY", BY),
    W("CALL", CALL), W("CARD-PUNCH", NAME), W("CARD-READER", NAME), W("CHARACTER", CHARACTERS),
    W("CHARACTERS", CHARACTERS), W("CHECK", CHECK), W("CHECK-SUM", CHECK_SUM),
    W("CHECKPOINT-UNIT", CHECKPOINT_UNIT), W("CLASS", NOISE), W("CLOSE", CLOSE), W("COBOL", COBOL),
    W("COLLATE-COMMERCIAL", NAME), X("COMP", COMPUTATIONAL), X("COMP-1", COMPUTATIONAL_1),
    X("COMP-2", COMPUTATIONAL_2), W("COMPUTATIONAL", COMPUTATIONAL),
    W("COMPUTATIONAL-1", COMPUTATIONAL_1), W("COMPUTATIONAL-2", COMPUTATIONAL_2),
    W("COMPUTE", COMPUTE), W("CONFIGURATION", CONFIGURATION), W("CONSTANT", CONSTANT),
    W("CONTAINS", NOISE), W("CONTROL", CONTROL), W("COPY", NAME), X("CORR", CORRESPONDING),
    W("CORRESPONDING", CORRESPONDING), W("COUNT", COUNT), W("DATA", DATA),
    W("DATE-COMPILED", NAME), W("DATE-WRITTEN", NAME), W("DECLARATIVES", DECLARATIVES),
    W("DENSITY", NOISE), W("DEPENDING", DEPENDING), W("DIGIT", CHARACTERS),
    W("DIGITS", CHARACTERS), W("DISPLAY", DISPLAY), W("DIVIDE", DIVIDE), W("DIVISION", DIVISION),
    W("DOLLAR", DOLLAR), W("ELSE", ELSE), W("END", END), W("ENDING", ENDING), W("ENTER", ENTER),
    W("ENTRY", ENTRY), W("ENVIRONMENT", ENVIRONMENT), W("EQUAL", EQUAL), W("EQUALS", EQUALS),
    W("ERROR", ERROR), W("EVERY", EVERY), W("EXAMINE", EXAMINE), W("EXCEEDS", EXCEEDS),
    W("EXIT", EXIT), W("EXPONENTIATED", NAME), W("FD", FD), W("FILE", FILE_WORD),
    W("FILE-CONTROL", FILE_CONTROL), W("FILE-IDENTIFICATION", FILE_IDENTIFICATION),
    W("FILE-SERIAL-NUMBER", FILE_SERIAL_NUMBER), W("FILES", NAME), W("FILLER", FILLER),
    W("FIRST", FIRST), W("FLOAT", FLOAT), W("FOR", FOR), W("FROM", FROM), W("GIVING", GIVING),
    W("GO", GO), W("GREATER", GREATER), W("HIGH", HIGH), W("HIGH-VALUE", HIGH_VALUE),
    W("HIGH-VALUES", HIGH_VALUE), W("HYPERTAPE", NAME), W("I-O-CONTROL", I_O_CONTROL),
    W("ID", NAME), W("IDENTIFICATION", NAME), W("IF", IF), W("IN", OF), W("INPUT", INPUT),
    W("INPUT-OUTPUT", INPUT_OUTPUT), W("INSTALLATION", NAME), W("INTO", INTO), W("IS", NOISE),
    X("JUST", JUSTIFIED), X("JUSTIFIED", JUSTIFIED), W("KEY", KEY), W("LABEL", LABEL),
    W("LEADING", LEADING), W("LEAVING", LEAVING), W("LEFT", LEFT), W("LESS", LESS),
    X("LINE", NOISE), X("LINES", NOISE), W("LINKAGE-MODE", LINKAGE_MODE), W("LOCATION", NOISE),
    W("LOCK", LOCK), W("LOW", LOW), W("LOW-VALUE", LOW_VALUE), W("LOW-VALUES", LOW_VALUE),
    W("MINUS", NAME), W("MODE", NOISE), W("MOVE", MOVE), W("MULTIPLE", MULTIPLE),
    W("MULTIPLY", MULTIPLY), W("NEGATIVE", NEGATIVE), W("NEXT", NEXT), W("NO", NO),
    W("NONE", NAME), W("NOT", NOT), W("NOTE", NOTE), W("NUMERIC", NUMERIC), W("OCCURS", OCCURS),
    W("OF", OF), W("OFF", OFF), W("OMITTED", OMITTED), W("ON", ON), W("OPEN", OPEN),
    W("OPTIONAL", OPTIONAL), W("OR", OR), W("OTHERWISE", ELSE), W("OUTPUT", OUTPUT),
    W("PERFORM", PERFORM), W("PICTURE", PICTURE), W("PLACE", NOISE), W("PLACES", NOISE),
    W("PLUS", NAME), W("POINT", POINT), W("POSITIVE", POSITIVE), W("PRINTER", NAME),
    W("PROCEDURE", PROCEDURE), W("PROCEED", PROCEED), W("PROGRAM-ID", NAME), W("PROTECT", PROTECT),
    W("PROVIDE", PROVIDE), W("QUOTE", QUOTE), W("QUOTES", QUOTE), W("READ", READ),
    W("RECEIVE", RECEIVE), W("RECORD", RECORD), W("RECORDING", RECORDING), W("RECORDS", RECORDS),
    W("REDEFINES", REDEFINES), W("REEL", REEL), W("REEL-SEQUENCE-NUMBER", REEL_SEQUENCE_NUMBER),
    X("REMAINDER", REMAINDER), W("REMARKS", NAME), X("RENAMES", RENAMES), W("RENAMING", RENAMING),
    W("REPLACING", REPLACING), W("RERUN", RERUN), X("RESERVE", RESERVE),
    W("RETENTION-PERIOD", RETENTION_PERIOD), W("RETURN", RETURN), W("RETURNING", RETURNING),
    W("REWIND", REWIND), W("RIGHT", RIGHT), W("ROUNDED", ROUNDED), W("RUN", RUN), X("SAME", SAME),
    W("SECTION", SECTION), W("SECURITY", NAME), W("SELECT", SELECT), W("SENTENCE", SENTENCE),
    W("SEQUENCE-CHECK", SEQUENCE_CHECK), W("SIGN", SIGN), W("SIGNED", SIGNED), W("SIZE", SIZE),
    W("SPACE", SPACE), W("SPACES", SPACE), W("SPECIAL-NAMES", SPECIAL_NAMES),
    W("STANDARD", STANDARD), W("STATUS", NOISE), W("STOP", STOP), W("SUBTRACT", SUBTRACT),
    W("SUPPRESS", SUPPRESS), X("SYNC", SYNCHRONIZED), W("SYNCHRONIZED", SYNCHRONIZED),
    W("TALLY", NAME), W("TALLYING", TALLYING), W("TAPE-UNIT", TAPE_UNITS),
    W("TAPE-UNITS", TAPE_UNITS), W("THAN", NOISE), W("THEN", NOISE), W("THROUGH", THRU),
    W("THRU", THRU), W("TIME", TIMES), W("TIMES", TIMES), W("TO", TO), W("UNEQUAL", UNEQUAL),
    W("UNTIL", UNTIL), W("UPON", UPON), W("UPPER-BOUND", NAME), W("UPPER-BOUNDS", NAME),
    W("USAGE", NOISE), W("USE", USE), W("USING", USING), W("VALUE", VALUE), X("VALUES", VALUE),
    W("VARYING", VARYING), W("VIA", VIA), W("WHEN", NOISE), W("WITH", NOISE),
    W("WITHOUT", WITHOUT), W("WORKING-STORAGE", WORKING_STORAGE), W("WRITE", WRITE),
    W("ZERO", ZERO), W("ZEROES", ZERO), W("ZEROS", ZERO),
};
/* clang-format on */

static int compare_keyword(const void *word, const void *keyword)
{
    return strcmp(word, ((const Keyword *)keyword)->word);
}

static const Keyword *find_keyword(const char *word)
{
    return bsearch(word, keywords, COUNT_OF(keywords), sizeof *keywords, compare_keyword);
}

bool is_reserved_word(const char *word)
{
    const Keyword *keyword = find_keyword(word);
    return keyword && !keyword->is_extension;
}

bool token_is(Tokens tokens, size_t index, int kind)
{
    return index < tokens.count && tokens.items[index].kind == kind;
}

bool token_is_word(Tokens tokens, size_t index, const char *word)
{
    return token_is(tokens, index, NAME) && strcmp(tokens.items[index].lexeme.text, word) == 0;
}

bool token_starts_entry(Tokens tokens, size_t index)
{
    return (index == 0 || token_is(tokens, index - 1, '.')) &&
           (token_is(tokens, index, INTEGER) || token_is_word(tokens, index, "FD"));
}

int integer_of(Lexeme lexeme)
{
    unsigned long value = strtoul(lexeme.text, NULL, 10);
    return (int)MINIMUM(value, INT_MAX / 2);
}

static bool is_being_defined(Tokens tokens, size_t i)
{
    bool is_heading = token_is(tokens, i - 1, '.') &&
                      (token_is(tokens, i + 1, '.') || token_is_word(tokens, i + 1, "SECTION"));
    return is_heading || token_starts_entry(tokens, i - 1);
}

/* A reserved word that names an item is an error, and is then taken for a name where it is defined
 * so that the entry is not lost. */
static Table find_defined_keywords(CobolSyntax *syntax, Tokens tokens)
{
    Table defined = {0};
    for (size_t i = 0; i < tokens.count; i++) {
        Token *token = &tokens.items[i];
        const Keyword *keyword = token->kind == NAME ? find_keyword(token->lexeme.text) : NULL;
        if (!keyword || !is_being_defined(tokens, i))
            continue;
        bool is_dispensable = keyword->kind == NOISE || keyword->kind == NAME;
        if (is_dispensable && !keyword->is_extension)
            use_extension(syntax->compilation, token->lexeme.position, "a reserved word as a name");
        if (is_dispensable || keyword->is_extension)
            *table_name_slot(syntax->arena, &defined, keyword->word) = token;
        else if (token_starts_entry(tokens, i - 1) && keyword->kind != FILLER &&
                 keyword->kind != SECTION)
            token->kind = RESERVED_NAME;
    }
    return defined;
}

static bool is_verb(int kind)
{
    static const int verbs[] = {ACCEPT,  ADD,     ALTER, CLOSE,    COMPUTE,  DISPLAY,
                                DIVIDE,  EXAMINE, GO,    MOVE,     MULTIPLY, OPEN,
                                PERFORM, READ,    STOP,  SUBTRACT, WRITE,    IF};
    for (size_t i = 0; i < COUNT_OF(verbs); i++)
        if (verbs[i] == kind)
            return true;
    return false;
}

/* These are the places where the grammar would need to see two tokens ahead. */
static void look_ahead(Tokens tokens, size_t i)
{
    Token *token = &tokens.items[i];
    int next = i + 1 < tokens.count ? token[1].kind : 0;
    if ((token->kind == AND && is_verb(next)) || (token->kind == ZERO && next == SUPPRESS))
        token->kind = NOISE;
    else if (token->kind == RECORD && token_is(tokens, i - 1, INTEGER) && next != INTEGER)
        token->kind = RECORDS;
}

static Tokens without_noise(Tokens tokens)
{
    size_t count = 0;
    EACH (token, tokens)
        if (token->kind != NOISE)
            tokens.items[count++] = *token;
    tokens.count = count;
    return tokens;
}

Tokens classify_words(CobolSyntax *syntax, Tokens tokens)
{
    Table defined = find_defined_keywords(syntax, tokens);
    EACH (token, tokens) {
        const char *word = token->lexeme.text;
        const Keyword *keyword =
            token->kind == NAME && !table_find_name(&defined, word) ? find_keyword(word) : NULL;
        if (!keyword)
            continue;
        token->kind = keyword->kind;
        if (keyword->is_extension && keyword->kind != NOISE)
            use_extension(syntax->compilation, token->lexeme.position, word);
    }
    tokens = without_noise(tokens);
    for (size_t i = 0; i < tokens.count; i++)
        look_ahead(tokens, i);
    return without_noise(tokens);
}

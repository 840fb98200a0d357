/* Reading the pseudo-operations that make words of data, and keeping the pools of literals. */
#include "frontends/assembler/assembly.h"

#include <stdlib.h>
#include <string.h>

enum { USUAL_TEXT_WORDS = 10, TEXT_WORD_LIMIT = 64, BCD_COUNT_COLUMN = 12 };

void read_data(Assembly *assembly, Statement *statement)
{
    int size = 0;
    parse_field(assembly, statement, statement->opcode->variant, tail_of(statement));
    EACH (subfield, statement->subfields)
        size += (*subfield)->datum.size;
    place_statement(assembly, statement, STATEMENT_DATA, size);
}

Word pack_characters(Assembly *assembly, Statement *statement, const char *text)
{
    size_t length = strnlen(text, CHARACTERS_PER_WORD);
    for (size_t i = 0; i < length; i++)
        if (bcd_from_char(text[i]) == BCD_NONE)
            complain(assembly, statement, WHOLE_LINE, "the machine has no character '%c'", text[i]);
    return bcd_pack(text, length);
}

static void place_text(Assembly *assembly, Statement *statement, int count, const char *text)
{
    statement->subfields = (Exprs){0};
    if (count > TEXT_WORD_LIMIT)
        complain(assembly, statement, 0, "a card does not hold %d words of text", count);
    for (int i = 0; i < count && !statement->has_failed; i++) {
        Datum datum = datum_of_word(pack_characters(assembly, statement, text));
        PUSH(assembly->arena, statement->subfields,
             NEW(assembly->arena, Expr, EXPR_DATA, .datum = datum));
        text += strnlen(text, CHARACTERS_PER_WORD);
    }
    place_statement(assembly, statement, STATEMENT_TEXT, (int)statement->subfields.count);
}

void read_bci(Assembly *assembly, Statement *statement)
{
    const char *tail = tail_of(statement);
    size_t length = strcspn(tail, ", ");
    int count = USUAL_TEXT_WORDS;
    if (tail[length] != ',')
        complain(assembly, statement, 0, "BCI needs a count of words, a comma and the text");
    else if (length > 0 && parse_field(assembly, statement, GRAMMAR_EXPRESSIONS,
                                       arena_string(assembly->arena, tail, length))
                                   .subfields.count > 0)
        count = evaluate_now(assembly, statement, statement->subfields.items[0]);
    place_text(assembly, statement, count, tail + length + (tail[length] != '\0'));
}

/* The count is one column, and the text starts in the next. */
void read_bcd(Assembly *assembly, Statement *statement)
{
    const Line *line = statement->line;
    int blanks = line->column - BCD_COUNT_COLUMN - 1;
    if (blanks >= 0 || !*line->tail) {
        place_text(assembly, statement, USUAL_TEXT_WORDS,
                   arena_printf(assembly->arena, "%*s%s", MAXIMUM(blanks, 0), "", line->tail));
        return;
    }
    if (*line->tail < '0' || *line->tail > '9')
        complain(assembly, statement, 0, "column 12 of BCD is a digit or a blank");
    place_text(assembly, statement, *line->tail - '0', line->tail + 1);
}

void read_vfd(Assembly *assembly, Statement *statement)
{
    enum { WIDTH_LIMIT = 864 };
    size_t width = 0;
    parse_field(assembly, statement, GRAMMAR_PACKED, continued_field(assembly, statement, false));
    EACH (subfield, statement->subfields) {
        if ((*subfield)->width > WIDTH_LIMIT)
            complain(assembly, statement, (*subfield)->offset, "a subfield has at most %d bits",
                     WIDTH_LIMIT);
        width += (*subfield)->width;
    }
    /* Wide subfields make many words from little text, so they count as generated characters. */
    if (statement->has_failed || !spend(assembly, statement, 0, width / 2))
        width = statement->subfields.count = 0;
    place_statement(assembly, statement, STATEMENT_PACKED, (int)((width + 35) / 36));
}

/* A pair of words goes at an even offset. */
Literal *pool_literal(Assembly *assembly, Datum datum, bool is_shared)
{
    Pool *pool = assembly->pool;
    void **slot =
        table_slot(assembly->arena, &pool->by_value, &datum.words, datum.size * sizeof(Word));
    if (*slot && is_shared)
        return *slot;
    pool->has_pairs |= datum.size == 2;
    pool->size += datum.size == 2 && pool->size % 2 != 0;
    Literal *literal = NEW(assembly->arena, Literal, datum, pool, pool->size);
    pool->size += datum.size;
    PUSH(assembly->arena, pool->literals, literal);
    if (!*slot)
        *slot = literal;
    return literal;
}

void read_lit(Assembly *assembly, Statement *statement)
{
    parse_field(assembly, statement, GRAMMAR_LITERALS, tail_of(statement));
    EACH (subfield, statement->subfields)
        pool_literal(assembly, (*subfield)->datum, false);
}

static void place_pool(Assembly *assembly, Statement *statement)
{
    assembly->pool->alignment = add_marker(assembly, statement);
    assembly->pool->statement = statement;
    statement->pool = assembly->pool;
    place_statement(assembly, statement, STATEMENT_POOL, 0);
}

static void close_pool(Assembly *assembly)
{
    Pool *pool = assembly->pool;
    pool->statement->size = pool->size;
    if (pool->has_pairs && operation_is_on_model(OP_DFAD, assembly->module->model))
        pool->alignment->kind = STATEMENT_EVEN;
    assembly->pool = NEW(assembly->arena, Pool, .size = 0);
}

/* LORG places the pool and leaves it open; LITORG also starts a new one. */
void read_pool_origin(Assembly *assembly, Statement *statement)
{
    if (assembly->pool->statement) {
        caution(assembly, statement, WHOLE_LINE, "an earlier LORG has placed these literals");
        place_statement(assembly, statement, STATEMENT_PLACE, 0);
    } else {
        place_pool(assembly, statement);
    }
    if (statement->opcode->variant)
        close_pool(assembly);
}

static int compare_literals(const void *left, const void *right)
{
    Word a = (*(Literal *const *)left)->datum.words.high;
    Word b = (*(Literal *const *)right)->datum.words.high;
    return (a > b) - (a < b);
}

void place_last_pool(Assembly *assembly)
{
    Pool *pool = assembly->pool;
    if (assembly->language == FAP) {
        SORT(pool->literals, compare_literals);
        EACH (literal, pool->literals)
            (*literal)->offset = (int)(literal - pool->literals.items);
    }
    if (!pool->statement && pool->size > 0)
        place_pool(assembly, add_statement(assembly, assembly->end, "*LORG", ""));
    if (pool->statement)
        close_pool(assembly);
}

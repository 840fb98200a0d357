/* From the clauses of an elementary entry to its picture. The older clauses, SIZE and its kin, are
 * first spelt as a PICTURE. */
#include "frontends/cobol/program.h"

#include <string.h>

/* USAGE and CLASS on a group apply to all that is in it. */
static const DataClause *inherited(const Data *data, ClauseKind kind)
{
    for (; data; data = (const Data *)data->item.parent)
        if (data->entry->clauses[kind])
            return data->entry->clauses[kind];
    return NULL;
}

static int choice_of(const DataClause *clause)
{
    return clause ? clause->choice : 0;
}

static int number_in(const DataClause *clause)
{
    return clause && clause->word.text ? integer_of(clause->word) : 0;
}

static const char *repeated(Arena *arena, char symbol, int count)
{
    return count > 0 ? arena_printf(arena, "%c(%d)", symbol, count) : "";
}

static const char *spell_number(Program *program, const Entry *entry)
{
    enum { ENOUGH = DIGIT_LIMIT + 2 };
    Arena *arena = program->arena;
    const DataClause *editing = entry->clauses[CLAUSE_EDITING],
                     *point = entry->clauses[CLAUSE_POINT];
    int size = MINIMUM(number_in(entry->clauses[CLAUSE_SIZE]), ENOUGH);
    int scale = choice_of(point) * MINIMUM(number_in(point), ENOUGH);
    int suppressed = editing ? size - number_in(editing) : 0;
    const char *symbols = entry->clauses[CLAUSE_SIGNED] && !editing ? "S" : "";
    if (scale > size)
        symbols = arena_printf(arena, "%sV%s", symbols, repeated(arena, 'P', scale - size));
    for (int i = 0; i < size; i++)
        symbols = arena_printf(arena, "%s%s%c", symbols, size - i == scale ? "V" : "",
                               i < suppressed ? choice_of(editing) : '9');
    return arena_printf(arena, "%s%s", symbols, repeated(arena, 'P', -scale));
}

static const char *spell_picture(Program *program, const Data *data)
{
    const Entry *entry = data->entry;
    const DataClause *class = inherited(data, CLAUSE_CLASS);
    bool is_numeric = choice_of(class) == DECLARED_NUMERIC || entry->clauses[CLAUSE_EDITING] ||
                      (!class && (entry->clauses[CLAUSE_SIGNED] || entry->clauses[CLAUSE_POINT] ||
                                  choice_of(inherited(data, CLAUSE_USAGE)) == USAGE_BINARY));
    if (is_numeric)
        return spell_number(program, entry);
    return repeated(program->arena, choice_of(class) == DECLARED_ALPHABETIC ? 'A' : 'X',
                    number_in(entry->clauses[CLAUSE_SIZE]));
}

/* What later compilers took, and IBM's did not; or NULL. */
static const char *extension_in(const Picture *picture)
{
    if (picture->form != FORM_EDITED)
        return NULL;
    const char *symbols = picture->symbols, *point = strchr(symbols, '.');
    char floating = picture_floating_symbol(symbols);
    if (strchr(symbols, '/'))
        return "/ in a picture";
    if (floating && point && strchr(point, floating))
        return "a symbol that floats past the point";
    if (strchr(symbols, '$') && (*symbols != '$' || (floating && floating != '$')))
        return "a sign before a $, or a floating sign after one,";
    return NULL;
}

static bool read_picture(Program *program, Data *data)
{
    const DataClause *clause = data->entry->clauses[CLAUSE_PICTURE];
    const DataClause *size = data->entry->clauses[CLAUSE_SIZE];
    Picture *picture = &data->item.picture;
    if (!clause && number_in(size) == 0) {
        complain_at(program, data->item.named.position, "this item needs a PICTURE or a SIZE");
        return false;
    }
    Position position = clause ? clause->word.position : size->position;
    const char *fault = picture_parse(
        program->arena, clause ? clause->word.text : spell_picture(program, data), picture);
    if (!fault && picture->digits > COBOL_DIGIT_LIMIT)
        fault = "it has more than 18 digits";
    if (!fault && picture->is_record_mark && data->file)
        extension_at(program, position, "a record mark in the file section");
    if (fault)
        complain_at(program, position, "this picture is wrong: %s", fault);
    else if (extension_in(picture))
        extension_at(program, position, extension_in(picture));
    else if (clause && size && number_in(size) != picture->size)
        report_warning(program->compilation->diagnostics, size->position,
                       "the picture has %d characters, and overrules this", picture->size);
    return !fault;
}

static bool refuse(Program *program, const DataClause *clause, const char *message)
{
    complain_at(program, clause->position, "%s", message);
    return false;
}

/* SYNCHRONIZED alone puts a number at the right, and text at the left. */
static Alignment alignment_of(Program *program, const Data *data, Usage usage)
{
    const DataClause *clause = data->entry->clauses[CLAUSE_SYNCHRONIZED];
    if (!clause || clause->choice != ALIGN_PACKED)
        return choice_of(clause);
    extension_at(program, clause->position, "SYNCHRONIZED without LEFT or RIGHT");
    return usage == USAGE_DISPLAY ? ALIGN_LEFT : ALIGN_RIGHT;
}

bool describe_item(Program *program, Data *data)
{
    const DataClause *const *clauses = data->entry->clauses;
    const DataClause *usage_clause = inherited(data, CLAUSE_USAGE);
    Picture *picture = &data->item.picture;
    Usage usage = choice_of(usage_clause);
    data->item.alignment = alignment_of(program, data, usage);
    if (usage == USAGE_SINGLE || usage == USAGE_DOUBLE) {
        *picture = picture_floating(usage == USAGE_DOUBLE);
        return !clauses[CLAUSE_PICTURE] ||
               refuse(program, clauses[CLAUSE_PICTURE], "a floating-point item has no picture");
    }
    if (!read_picture(program, data))
        return false;
    if (usage == USAGE_BINARY && picture->form != FORM_DECIMAL)
        return refuse(program, usage_clause,
                      "a COMPUTATIONAL item's picture has only S, 9, V and P");
    if (usage == USAGE_BINARY)
        picture_make_binary(picture, data->item.alignment == ALIGN_RIGHT);
    if (clauses[CLAUSE_BLANK_WHEN_ZERO]) {
        if (picture->form == FORM_DECIMAL)
            picture_make_edited(program->arena, picture);
        picture->is_blank_when_zero = true;
        if (picture->form != FORM_EDITED)
            return refuse(program, clauses[CLAUSE_BLANK_WHEN_ZERO],
                          "only a number that is displayed can be blank when zero");
    }
    picture->is_right_justified =
        choice_of(clauses[CLAUSE_JUSTIFIED]) && picture->form == FORM_TEXT;
    return true;
}

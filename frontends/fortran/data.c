/* What is worked out at compile time and laid down as words: DATA, and the tables of NAMELIST. */
#include "frontends/fortran/scope.h"

#include <stdlib.h>
#include <string.h>

enum { OCTAL_DIGIT_LIMIT = 12 };

typedef struct LoopValue LoopValue;
struct LoopValue {
    const char *name;
    int64_t value;
    const LoopValue *outer;
};

typedef struct {
    Scope *scope;
    ExprList values;
    bool is_whole; /* the list is a declaration, so its subscripts are bounds */
    size_t next;   /* the value in hand */
    int64_t used;  /* how many of its repetitions */
    int stored;    /* words, in all */
    bool is_short; /* the values have run out */
} Filler;

/* Integer arithmetic on constants and on the variables of the enclosing implied DOs. */
static bool evaluate(Scope *scope, const Expr *expr, const LoopValue *loops, int64_t *value)
{
    int64_t left, right;
    if (constant_integer(expr, value)) {
        *value %= CORE_SIZE * 2L;
        return true;
    }
    for (const LoopValue *loop = loops; loop && expr->kind == EXPR_NAME; loop = loop->outer) {
        if (strcmp(loop->name, expr->text) == 0) {
            *value = loop->value;
            return true;
        }
    }
    if (expr->kind != EXPR_ADD && expr->kind != EXPR_SUBTRACT && expr->kind != EXPR_MULTIPLY)
        return error_at(scope, expr->position,
                        "DATA needs an integer constant here, or the variable of an implied DO");
    if (!evaluate(scope, expr->left, loops, &left) || !evaluate(scope, expr->right, loops, &right))
        return false;
    *value = expr->kind == EXPR_ADD        ? left + right
             : expr->kind == EXPR_SUBTRACT ? left - right
                                           : left * right;
    *value %= (int64_t)CORE_SIZE * CORE_SIZE;
    return true;
}

static const Expr *take_value(Filler *filler)
{
    while (filler->next < filler->values.count) {
        const Expr *value = filler->values.items[filler->next];
        bool is_repeated = value->kind == EXPR_REPEAT;
        if (filler->used++ < (is_repeated ? (int64_t)value->left->value.high : 1))
            return is_repeated ? value->right : value;
        filler->next++;
        filler->used = 0;
    }
    filler->is_short = true;
    return NULL;
}

/* O-17 has been parsed as a subtraction. */
static IrExpression *named_constant(Scope *scope, const Expr *value, IrType type)
{
    bool is_negative = value->kind == EXPR_SUBTRACT;
    const char *text =
        is_negative ? arena_printf(scope->arena, "%s%s", value->left->text, value->right->text)
                    : value->text;
    size_t digits = strspn(text + 1, "01234567");
    if (strcmp(text, "T") == 0 || strcmp(text, "F") == 0)
        return ir_constant(scope->unit, IR_LOGICAL, (WordPair){.high = *text == 'T'});
    if (*text == 'O' && digits > 0 && digits <= OCTAL_DIGIT_LIMIT && !text[1 + digits])
        return ir_constant(
            scope->unit, type,
            (WordPair){.high = strtoull(text + 1, NULL, 8) | (is_negative ? SIGN_BIT : 0)});
    return error_at(scope, value->position,
                    "%s is not a constant; an octal one is O and up to twelve digits", text);
}

/* IBM's compiler does not convert: it warns, and lays the constant's first word down as it is. */
static IrExpression *constant_for(Filler *filler, const Expr *value, const Name *name)
{
    Scope *scope = filler->scope;
    IrExpression *constant = value->kind == EXPR_NAME || value->kind == EXPR_SUBTRACT
                                 ? named_constant(scope, value, name->type)
                                 : lower_value(scope, value);
    bool are_both_floating = constant &&
                             (constant->type == IR_REAL || constant->type == IR_DOUBLE) &&
                             (name->type == IR_REAL || name->type == IR_DOUBLE);
    if (constant && constant->type != name->type && !are_both_floating && filler->used == 1 &&
        constant->constant.high != 0)
        report_warning(scope->compilation->diagnostics, value->position,
                       "%s is %s, and gets the bits of this %s constant without conversion",
                       name->text, type_name(name->type), type_name(constant->type));
    return constant;
}

static bool store(Filler *filler, const Expr *item, IrObject *object, IrDatum datum)
{
    if (++filler->stored > 2 * CORE_SIZE)
        return error_at(filler->scope, item->position, "this DATA is more than core can hold");
    if (datum.offset < 0 || datum.offset >= object->size) {
        report_warning(filler->scope->compilation->diagnostics, item->position,
                       "this DATA reaches outside %s, and the rest is left out", item->text);
        return false;
    }
    PUSH(filler->scope->arena, object->data, datum);
    return true;
}

/* Gives the number of words that it filled, or 0 if it could not. Text runs on as far as it goes.
 */
static int fill_element(Filler *filler, const Expr *item, const Name *name, IrPlace place)
{
    const Expr *value = take_value(filler);
    if (!value)
        return 0;
    int words = ir_type_size(name->type);
    bool is_text = value->kind == EXPR_TEXT;
    size_t length = is_text ? strlen(value->text) : 0;
    const IrExpression *constant = is_text ? NULL : constant_for(filler, value, name);
    if (!is_text && !constant)
        return 0;
    words = MAXIMUM(words, (int)words_for_characters(length));
    for (int i = 0; i < words; i++) {
        size_t at = MINIMUM((size_t)i * CHARACTERS_PER_WORD, length);
        Word word = is_text  ? bcd_pack(value->text + at, length - at)
                    : i == 0 ? constant->constant.high
                             : constant->constant.low;
        if (!store(filler, item, place.object, (IrDatum){place.offset + i, word, NULL, is_text}))
            return 0;
    }
    return words;
}

static bool fill_array(Filler *filler, const Expr *item, Name *name)
{
    IrPlace start = place_of(filler->scope, name);
    int size = ir_type_size(name->type);
    for (int at = 0; at < words_in(name);) {
        int words = fill_element(filler, item, name, ir_place_after(start, at));
        if (words == 0)
            return false;
        at += (words + size - 1) / size * size;
    }
    return true;
}

static bool fill_variable(Filler *filler, const Expr *item, const LoopValue *loops)
{
    Scope *scope = filler->scope;
    Name *name = name_in_role(scope, item, ROLE_VARIABLE);
    if (!name)
        return false;
    if (name->is_dummy)
        return error_at(scope, item->position, "%s is a dummy argument, so it cannot be in DATA",
                        name->text);
    if (item->kind == EXPR_NAME || filler->is_whole)
        return fill_array(filler, item, name);
    if (!has_subscripts_for(scope, name, item))
        return false;
    int64_t elements = 0;
    for (size_t i = item->items.count; i-- > 0;) {
        int64_t subscript;
        if (!evaluate(scope, item->items.items[i], loops, &subscript))
            return false;
        elements = elements * name->bounds[i].size + subscript - 1;
        elements = MAXIMUM(MINIMUM(elements, CORE_SIZE * 2L), -CORE_SIZE * 2L);
    }
    int offset = (int)elements * ir_type_size(name->type);
    return fill_element(filler, item, name, ir_place_after(place_of(scope, name), offset)) > 0;
}

static bool fill_items(Filler *filler, ExprList items, const LoopValue *loops);

static bool fill_loop(Filler *filler, const Expr *group, const LoopValue *outer)
{
    Scope *scope = filler->scope;
    const LoopControl *control = group->loop;
    LoopValue loop = {control->variable->text, .outer = outer};
    int64_t last, step = 1;
    if (!evaluate(scope, control->first, outer, &loop.value) ||
        !evaluate(scope, control->last, outer, &last) ||
        (control->step && !evaluate(scope, control->step, outer, &step)))
        return false;
    if (step < 1)
        return error_at(scope, control->step->position, "the step of a DO must be positive");
    do {
        if (!fill_items(filler, group->items, &loop))
            return false;
    } while ((loop.value += step) <= last);
    return true;
}

static bool fill_items(Filler *filler, ExprList items, const LoopValue *loops)
{
    EACH (item, items) {
        if ((*item)->loop ? fill_loop(filler, *item, loops) : fill_variable(filler, *item, loops))
            continue;
        if (filler->is_short)
            report_warning(filler->scope->compilation->diagnostics, (*item)->position,
                           "the constants run out at %s", (*item)->text);
        filler->is_short = false;
        return false;
    }
    return true;
}

void initialize_data(Scope *scope, const Statement *statement)
{
    EACH (clause, statement->clauses) {
        if (clause->values.count == 0)
            continue;
        Filler filler = {scope, clause->values, .is_whole = statement->kind == STATEMENT_TYPE};
        const Expr *spare = fill_items(&filler, clause->items, NULL) ? take_value(&filler) : NULL;
        if (spare)
            report_warning(scope->compilation->diagnostics, spare->position,
                           "there are more constants than variables");
    }
}

static void append_word(Scope *scope, IrObject *table, IrDatum datum)
{
    datum.offset = table->size++;
    PUSH(scope->arena, table->data, datum);
}

/* A member is its name; then its address, type and number of elements; then every bound but the
 * last. A minus sign says that a bound follows. */
static void append_member(Scope *scope, IrObject *table, Name *name)
{
    IrPlace place = place_of(scope, name);
    int elements = name->rank ? words_in(name) / ir_type_size(name->type) : 0;
    Word word = word_make(0, elements, value_type(name->type), place.offset);
    append_word(scope, table, (IrDatum){.word = bcd_from_long_name(name->text), .is_text = true});
    append_word(scope, table,
                (IrDatum){.word = word | (name->rank > 1 ? SIGN_BIT : 0), place.object});
    for (int i = 0; i < name->rank - 1; i++)
        append_word(scope, table,
                    (IrDatum){.word = name->bounds[i].size | (i < name->rank - 2 ? SIGN_BIT : 0)});
}

IrObject *namelist_table(Scope *scope, Name *namelist)
{
    if (namelist->place.object)
        return namelist->place.object;
    IrObject *table = namelist->place.object = ir_object(scope->unit, namelist->text, IR_LOCAL, 0);
    append_word(scope, table,
                (IrDatum){.word = bcd_from_long_name(namelist->text), .is_text = true});
    EACH (member, namelist->members) {
        Name *name = name_in_role(scope, *member, ROLE_VARIABLE);
        if (name && name->is_dummy)
            error_at(scope, (*member)->position,
                     "%s is a dummy argument, so it cannot be in a NAMELIST", name->text);
        else if (name)
            append_member(scope, table, name);
    }
    append_word(scope, table, (IrDatum){0});
    return table;
}

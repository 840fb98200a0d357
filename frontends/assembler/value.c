/* The values of expressions and of names.
 *
 * A name that EQU or the like defines is worked out when it is wanted, once in each pass, so that
 * definitions may come in any order. */
#include "frontends/assembler/assembly.h"

#include <stdlib.h>
#include <string.h>

enum { DEPTH_LIMIT = 4000, FORMULA_SIZE_LIMIT = 64, NO_WORD = -1 };

typedef struct {
    Assembly *assembly;
    Statement *statement;
    int word;  /* of the statement, or NO_WORD for an expression that is in none */
    Word ones; /* the complement of nothing; zero unless the expression is Boolean */
} Context;

static Value value_of(const Context *context, Expr *expr);

static int64_t operate(Arithmetic operation, int64_t a, int64_t b)
{
    __int128 result = operation == EXPRESSION_ADD        ? a + b
                      : operation == EXPRESSION_SUBTRACT ? a - b
                      : operation == EXPRESSION_MULTIPLY ? (__int128)a * b
                                                         : a / (b ? b : 1);
    return (int64_t)(result % ((int64_t)WORD_MASK + 1));
}

static Field field_of_operation(Arena *arena, Arithmetic operation, Field a, Field b)
{
    if (operation == EXPRESSION_ADD && field_is_constant(a) && !field_is_constant(b))
        return field_of_operation(arena, operation, b, a);
    if (operation > EXPRESSION_SUBTRACT || !field_is_constant(b) || (a.formula && b.offset))
        return field_formula(arena, operation, a, b);
    a.offset = (int)(operate(operation, a.offset, b.offset) % CORE_SIZE);
    return a;
}

static bool is_zero(Value value)
{
    return value.number == 0 && value.commons == 0 && field_is_constant(value.field);
}

static void find_movement(Value *result, Arithmetic operation, Value a, Value b)
{
    enum { MOVEMENT_LIMIT = 1 << 10 };
    result->is_opaque = a.is_opaque || b.is_opaque;
    if (operation <= EXPRESSION_SUBTRACT) {
        result->moves = (int)operate(operation, a.moves, b.moves);
        result->commons = (int)operate(operation, a.commons, b.commons);
    } else if (operation == EXPRESSION_MULTIPLY && (value_is_absolute(a) || value_is_absolute(b))) {
        int factor = (int)((value_is_absolute(a) ? a : b).number % CORE_SIZE);
        result->moves = (a.moves + b.moves) * factor;
        result->commons = (a.commons + b.commons) * factor;
    } else {
        result->is_opaque = !value_is_absolute(a) || !value_is_absolute(b);
    }
    if (abs(result->moves) > MOVEMENT_LIMIT || abs(result->commons) > MOVEMENT_LIMIT)
        *result = (Value){result->number, .is_opaque = true};
}

/* MAP leaves even B-A to the loader, which may delete a section between them. FAP's cannot. */
static Value combine(Assembly *assembly, Arithmetic operation, Value a, Value b)
{
    if (operation == EXPRESSION_MULTIPLY && (is_zero(a) || is_zero(b)))
        return value_of_number(0);
    Value result = value_of_number(operate(operation, a.number, b.number));
    Field constant = result.field;
    find_movement(&result, operation, a, b);
    bool is_constant = assembly->language == FAP
                           ? result.moves == 0
                           : field_is_constant(a.field) && field_is_constant(b.field);
    result.field =
        is_constant ? constant : field_of_operation(assembly->arena, operation, a.field, b.field);
    return result;
}

Value value_plus(Assembly *assembly, Value value, int64_t addend)
{
    return addend ? combine(assembly, EXPRESSION_ADD, value, value_of_number(addend)) : value;
}

static Value value_of_arithmetic(const Context *context, Expr *expr)
{
    Value left = value_of(context, expr->left), right = value_of(context, expr->right);
    Value result = combine(context->assembly, expr->operation, left, right);
    const Formula *formula = result.field.formula;
    if (!formula || (formula->size <= FORMULA_SIZE_LIMIT && formula->cells < FORMULA_CELL_LIMIT))
        return result;
    complain(context->assembly, context->statement, expr->offset,
             "this expression is too complex for the loader");
    return value_of_number(0);
}

/* The slash is "and not", and a plain "not" if nothing stands before it. */
static Value value_of_logic(const Context *context, Expr *expr)
{
    Expr *first = expr->left;
    bool negates = expr->operation == EXPRESSION_DIVIDE;
    if (negates && first->kind == EXPR_ARITHMETIC && first->operation == EXPRESSION_MULTIPLY &&
        first->right->kind == EXPR_MISSING)
        first = first->left;
    Value left = value_of(context, first), right = value_of(context, expr->right);
    Word a = negates && first->kind == EXPR_MISSING ? context->ones : (Word)left.number;
    Word b = right.number;
    Word results[] = {a | b, a ^ b, a & b, a & ~b};
    Value result = value_of_number((int64_t)results[expr->operation]);
    result.side = left.side | right.side;
    bool is_masked = expr->operation == EXPRESSION_MULTIPLY && (is_zero(left) || is_zero(right));
    result.is_opaque = !is_masked && (!value_is_absolute(left) || !value_is_absolute(right));
    return result;
}

/* A name's value has 15 bits, and a Boolean one's 18. */
static Value cut_to_address(Value value)
{
    if (!field_is_constant(value.field))
        return value;
    value.number &= ADDRESS_MASK;
    value.field = field_number((int)value.number);
    return value;
}

static Value value_of_extreme(Assembly *assembly, Statement *statement)
{
    Value extreme = {0};
    EACH (subfield, statement->subfields) {
        Value value = cut_to_address(evaluate(assembly, statement, *subfield));
        if (subfield == statement->subfields.items ||
            (statement->kind == STATEMENT_MAX ? value.number > extreme.number
                                              : value.number < extreme.number))
            extreme = value;
    }
    return extreme;
}

Value value_of_definition(Assembly *assembly, Statement *statement)
{
    Value value;
    switch (statement->kind) {
    case STATEMENT_EQU:
    case STATEMENT_SET:
        return cut_to_address(evaluate(assembly, statement, statement->subfields.items[0]));
    case STATEMENT_BOOL:
    case STATEMENT_LBOOL:
        value = evaluate_boolean(assembly, statement, statement->subfields.items[0], BOOLEAN_MASK);
        value = value_of_number(value.number & BOOLEAN_MASK);
        value.side = statement->kind == STATEMENT_LBOOL ? SIDE_LEFT : SIDE_RIGHT;
        return value;
    case STATEMENT_MAX:
    case STATEMENT_MIN:
        return value_of_extreme(assembly, statement);
    case STATEMENT_COMMON:
        value = value_of_number(statement->setting);
        value.commons = !assembly->module->is_absolute;
        return value;
    case STATEMENT_BES:
        return cut_to_address(
            value_plus(assembly, location_of(assembly, statement), statement->size));
    default:
        return location_of(assembly, statement);
    }
}

Value value_of_name(Assembly *assembly, Name *name)
{
    Statement *statement = name->statement;
    if (!statement || name->kind == NAME_FILE || name->pass == assembly->pass)
        return name->value;
    if (name->is_being_evaluated) {
        complain(assembly, statement, WHOLE_LINE, "%s is defined in terms of itself", name->text);
        return value_of_number(0);
    }
    name->is_being_evaluated = true;
    name->value = value_of_definition(assembly, statement);
    name->is_being_evaluated = false;
    /* A label that this pass has yet to reach must be asked again when it has. */
    if (statement->pass == assembly->pass || statement->kind >= STATEMENT_EQU)
        name->pass = assembly->pass;
    return name->value;
}

static Name *resolve(const Context *context, Expr *expr)
{
    Assembly *assembly = context->assembly;
    Name *name = find_name(assembly, context->statement->scope, expr->text);
    const char *bare = expr->text + (*expr->text == '$');
    if (!name && assembly->language == MAP)
        name = find_stray_name(assembly, context->statement, expr);
    if (name)
        return name;
    if (!strchr(bare, '$') && strlen(bare) >= NAME_SIZE)
        complain(assembly, context->statement, expr->offset,
                 "the name %s has more than six characters", bare);
    else if (assembly->language == MAP && !assembly->has_absolute_cards && !strchr(bare, '$'))
        return external_name(assembly, bare);
    else if (!assembly->has_ended)
        complain(assembly, context->statement, expr->offset,
                 "phase error: %s must be defined before this card", expr->text);
    else
        complain(assembly, context->statement, expr->offset, "%s is undefined", expr->text);
    return NULL;
}

static Value value_of_reference(const Context *context, Expr *expr)
{
    Assembly *assembly = context->assembly;
    Name *name = expr->name ? expr->name : resolve(context, expr);
    if (!name)
        return value_of_number(0);

    if (assembly->is_final && !expr->is_noted)
        PUSH(assembly->arena, name->references,
             (load_location(context->statement) + MAXIMUM(context->word, 0)) & ADDRESS_MASK);
    expr->is_noted = assembly->is_final;
    Value value = value_of_name(assembly, name);
    return assembly->language == FAP && !context->ones ? cut_to_address(value) : value;
}

/* The loader knows where the word is going, even if that is in another deck's copy of a section. */
static Value value_of_star(const Context *context)
{
    Statement *statement = context->statement;
    if (statement->kind == STATEMENT_ORG || statement->kind == STATEMENT_LOC)
        return location_of(context->assembly, statement->marker);
    bool is_own_word = context->word != NO_WORD && statement->kind != STATEMENT_PACKED &&
                       !statement->origin->is_displaced &&
                       !field_is_constant(statement->origin->place.field);
    if (!is_own_word)
        return value_plus(context->assembly, location_of(context->assembly, statement),
                          MAXIMUM(context->word, 0));
    Value value = statement->origin->place;
    value.number += statement->offset + context->word;
    value.field = field_here(0);
    return value;
}

static Value value_of_leaf(const Context *context, Expr *expr)
{
    Assembly *assembly = context->assembly;
    switch (expr->kind) {
    case EXPR_NUMBER:
        if (assembly->language == MAP && !context->ones && expr->number >= CORE_SIZE &&
            context->statement->kind != STATEMENT_PACKED)
            complain(assembly, context->statement, expr->offset, "a number here is at most %d",
                     ADDRESS_MASK);
        return value_of_number(expr->number);
    case EXPR_NAME:
        return value_of_reference(context, expr);
    case EXPR_HERE:
        return value_of_star(context);
    case EXPR_LITERAL:
        if (expr->literal->pool->statement)
            return value_plus(assembly, location_of(assembly, expr->literal->pool->statement),
                              expr->literal->offset);
        complain(assembly, context->statement, expr->offset, "a literal has no place yet");
        return value_of_number(0);
    default:
        return value_of_number(0);
    }
}

static Value value_of(const Context *context, Expr *expr)
{
    Assembly *assembly = context->assembly;
    if (assembly->depth == DEPTH_LIMIT) {
        complain(assembly, context->statement, expr->offset,
                 "this expression and its definitions are nested too deeply");
        return value_of_number(0);
    }
    assembly->depth++;
    Value value = expr->kind != EXPR_ARITHMETIC ? value_of_leaf(context, expr)
                  : context->ones               ? value_of_logic(context, expr)
                                                : value_of_arithmetic(context, expr);
    assembly->depth--;
    return value;
}

Value evaluate(Assembly *assembly, Statement *statement, Expr *expr)
{
    return evaluate_in_word(assembly, statement, expr, NO_WORD);
}

Value evaluate_in_word(Assembly *assembly, Statement *statement, Expr *expr, int index)
{
    Value value = value_of(&(Context){assembly, statement, index, 0}, expr);
    if (assembly->language == MAP || (!value.is_opaque && value.moves >= 0 && value.commons >= 0 &&
                                      value.moves + value.commons <= 1))
        return value;
    complain(assembly, statement, expr->offset, "this is neither absolute nor simply relocatable");
    return value_of_number(0);
}

static Value require_absolute(Assembly *assembly, Statement *statement, const Expr *expr,
                              Value value)
{
    if (!value_is_absolute(value))
        complain(assembly, statement, expr->offset,
                 value.field.symbol && value.field.symbol->is_external
                     ? "%s is undefined, and an external name will not do here"
                     : "this must not depend on where the program is loaded",
                 value.field.symbol ? value.field.symbol->name : "");
    return value;
}

Value evaluate_boolean(Assembly *assembly, Statement *statement, Expr *expr, Word ones)
{
    Value value = require_absolute(assembly, statement, expr,
                                   value_of(&(Context){assembly, statement, NO_WORD, ones}, expr));
    Value result = value_of_number(value.number);
    result.side = value.side;
    return result;
}

int64_t evaluate_absolute(Assembly *assembly, Statement *statement, Expr *expr)
{
    return require_absolute(assembly, statement, expr, evaluate(assembly, statement, expr)).number;
}

/* MAP has not located anything yet, so a name that is not SET only tells whether it has been seen.
 */
static int64_t reading_value(Assembly *assembly, Statement *statement, const Expr *expr, int depth)
{
    if (depth == DEPTH_LIMIT)
        complain(assembly, statement, expr->offset, "this expression is nested too deeply");
    else if (expr->kind == EXPR_ARITHMETIC)
        return operate(expr->operation, reading_value(assembly, statement, expr->left, depth + 1),
                       reading_value(assembly, statement, expr->right, depth + 1));
    else if (expr->kind == EXPR_NAME)
        return expr->name ? expr->name->statement->subfields.items[0]->number
                          : find_name(assembly, statement->scope, expr->text) ||
                                table_find_name(&assembly->spellings, expr->text);
    return expr->kind == EXPR_NUMBER ? expr->number : 0;
}

int evaluate_now(Assembly *assembly, Statement *statement, Expr *expr)
{
    if (assembly->language == MAP)
        return (int)(reading_value(assembly, statement, expr, 0) & ADDRESS_MASK);
    statement->origin = assembly->origin;
    statement->offset = assembly->offset;
    return (int)(evaluate(assembly, statement, expr).number & ADDRESS_MASK);
}

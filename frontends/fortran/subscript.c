/* Variables and array elements. An element's address is taken apart into a constant and a sum of
 * terms, which is the form that index registers want. What does not fit that form is worked out
 * beforehand into a temporary, which does. */
#include "frontends/fortran/scope.h"

#include <string.h>

/* One step of the subscript in hand is `scale` * `stride` words. */
typedef struct {
    Scope *scope;
    IrPlace *place;
    int scale;
    IrCell stride;
    int64_t constant;
    bool has_variable;
} Subscript;

bool constant_integer(const Expr *expr, int64_t *value)
{
    if (expr->kind == EXPR_NEGATE && constant_integer(expr->left, value)) {
        *value = -*value;
        return true;
    }
    if (expr->kind != EXPR_CONSTANT || expr->type != IR_INTEGER)
        return false;
    *value = word_to_integer(expr->value.high);
    return true;
}

bool has_rank_for(Scope *scope, const Name *array, const Expr *element)
{
    size_t count = element->items.count;
    if (array->rank == 0)
        return error_at(scope, element->position, "%s is not an array", array->text);
    if ((int)count != array->rank)
        return error_at(scope, element->position, "%s has %d dimension%s, but %zu subscript%s",
                        array->text, array->rank, array->rank == 1 ? "" : "s", count,
                        count == 1 ? "" : "s");
    return true;
}

bool has_subscripts_for(Scope *scope, const Name *array, const Expr *element)
{
    if (element->items.count != 1 || array->rank <= 1)
        return has_rank_for(scope, array, element);
    use_extension(scope->compilation, element->position, "one subscript in place of several");
    return true;
}

/* The cell that holds the product of the adjustable ones among an array's first bounds. */
static IrCell stride_of(Scope *scope, const Name *array, int bound_count)
{
    Stride wanted = {0};
    for (int i = 0; i < bound_count; i++)
        if (array->bounds[i].variable)
            PUSH(scope->arena, wanted.factors, array->bounds[i].variable);
    if (wanted.factors.count == 0)
        return (IrCell){0};
    EACH (stride, scope->strides)
        if (stride->factors.count == wanted.factors.count &&
            memcmp(stride->factors.items, wanted.factors.items,
                   wanted.factors.count * sizeof(Name *)) == 0)
            return (IrCell){.object = stride->cell};
    wanted.cell = ir_object(scope->unit, NULL, IR_LOCAL, 1);
    PUSH(scope->arena, scope->strides, wanted);
    return (IrCell){.object = wanted.cell};
}

static bool entry_lists(const IrEntry *entry, const Name *name)
{
    EACH (parameter, entry->parameters)
        if (*parameter == name->place.object)
            return true;
    return false;
}

void compute_strides(Scope *scope, const IrEntry *entry)
{
    IrUnit *unit = scope->unit;
    EACH (stride, scope->strides) {
        IrExpression *product = NULL;
        bool is_renewed = false;
        EACH (factor, stride->factors) {
            IrExpression *bound = ir_load(unit, IR_INTEGER, place_of(scope, *factor));
            product = product ? ir_binary(unit, IR_MULTIPLY, IR_INTEGER, product, bound) : bound;
            is_renewed |= (*factor)->is_shared || entry_lists(entry, *factor);
        }
        if (is_renewed)
            ir_store(unit, ir_place(stride->cell), product);
    }
}

IrExpression *element_count(Scope *scope, const Name *array, int words_each)
{
    IrUnit *unit = scope->unit;
    IrExpression *count =
        ir_integer(unit, (int64_t)words_in(array) / ir_type_size(array->type) * words_each);
    IrCell stride = stride_of(scope, array, array->rank);
    if (!stride.object)
        return count;
    return ir_binary(unit, IR_MULTIPLY, IR_INTEGER,
                     ir_load(unit, IR_INTEGER, ir_cell_place(stride)), count);
}

static bool is_multiple(const Expr *expr)
{
    return expr->kind == EXPR_NAME ||
           (expr->kind == EXPR_MULTIPLY && expr->left->kind == EXPR_CONSTANT &&
            expr->right->kind == EXPR_NAME);
}

/* c, v, c*v, and either of the last two plus or minus c. */
static bool is_ibm_form(const Expr *expr)
{
    if (expr->has_plus)
        return false;
    if (expr->kind == EXPR_ADD || expr->kind == EXPR_SUBTRACT)
        return is_multiple(expr->left) && expr->right->kind == EXPR_CONSTANT;
    return is_multiple(expr) || (expr->kind == EXPR_CONSTANT && expr->value.high != 0);
}

/* Whether each operand is an integer, so that the sum can be taken apart. */
static bool is_integer_sum(Scope *scope, const Expr *expr)
{
    if (expr->kind == EXPR_ADD || expr->kind == EXPR_SUBTRACT || expr->kind == EXPR_MULTIPLY)
        return is_integer_sum(scope, expr->left) && is_integer_sum(scope, expr->right);
    return expr->kind == EXPR_NAME ? name_of(scope, expr)->type == IR_INTEGER
                                   : expr->kind == EXPR_CONSTANT && expr->type == IR_INTEGER;
}

static IrExpression *lower_subscript(Scope *scope, const Expr *expr)
{
    IrExpression *value = lower_value(scope, expr);
    if (!value || value->type == IR_INTEGER)
        return value;
    if (value->type != IR_REAL && value->type != IR_DOUBLE)
        return error_at(scope, expr->position, "a subscript cannot be %s", type_name(value->type));
    use_extension(scope->compilation, expr->position, "a real subscript");
    return ir_convert(scope->unit, IR_INTEGER, value);
}

static bool add_value(Subscript *subscript, IrExpression *value, int64_t factor)
{
    Scope *scope = subscript->scope;
    if (value && (value->op != IR_LOAD || value->place.index.count > 0))
        value = into_temporary(scope, value);
    if (!value)
        return false;
    ir_add_term(scope->unit, &subscript->place->index,
                (IrTerm){(int)(factor * subscript->scale % CORE_SIZE), ir_place_cell(value->place),
                         subscript->stride});
    subscript->has_variable = true;
    return true;
}

static bool add_sum(Subscript *subscript, const Expr *expr, int64_t factor)
{
    int64_t constant;
    if (constant_integer(expr, &constant)) {
        subscript->constant += constant % CORE_SIZE * factor;
        return true;
    }
    if (expr->kind == EXPR_ADD || expr->kind == EXPR_SUBTRACT)
        return add_sum(subscript, expr->left, factor) &&
               add_sum(subscript, expr->right, expr->kind == EXPR_ADD ? factor : -factor);
    if (expr->kind == EXPR_MULTIPLY && constant_integer(expr->left, &constant))
        return add_sum(subscript, expr->right, constant * factor % CORE_SIZE);
    return add_value(subscript, lower_subscript(subscript->scope, expr), factor);
}

static bool add_subscript(Subscript *subscript, Name *array, int dimension, const Expr *expr)
{
    Scope *scope = subscript->scope;
    IrPlace *place = subscript->place;
    if (!is_ibm_form(expr))
        use_extension(scope->compilation, expr->position, "this form of subscript");
    if (is_integer_sum(scope, expr) && !needs_check(scope, array, dimension, expr)
            ? !add_sum(subscript, expr, 1)
            : !add_value(subscript,
                         check_subscript(scope, array, dimension, lower_subscript(scope, expr)), 1))
        return false;

    /* In I+2 the variable may be negative and the element still exist. */
    place->index.may_be_negative |= subscript->has_variable && subscript->constant > 1;
    int words = (int)((subscript->constant - 1) * subscript->scale % CORE_SIZE);
    if (subscript->stride.object)
        ir_add_term(scope->unit, &place->index, (IrTerm){words, .variable = subscript->stride});
    else
        place->offset += words;
    return true;
}

static IrExpression *find_binding(const Scope *scope, const char *name)
{
    EACH (binding, scope->bindings)
        if (strcmp(binding->name, name) == 0)
            return binding->value;
    return NULL;
}

bool is_reference(Scope *scope, const Expr *expr)
{
    return expr->kind == EXPR_NAME || (expr->kind == EXPR_APPLY && name_of(scope, expr)->rank > 0);
}

static void check_declaration(Scope *scope, Name *name, const Expr *use)
{
    if (scope->is_explicit && !name->is_typed)
        error_at(scope, use->position, "%s has no type, and IMPLICIT NONE gives it none",
                 name->text);
    name->is_typed |= scope->is_explicit;
    if (name->declaration > use->position.card) {
        use_extension(scope->compilation, use->position, "using a name before its declaration");
        name->declaration = NULL;
    }
    if (scope->is_defining && use->kind == EXPR_APPLY)
        use_extension(scope->compilation, use->position, "a subscript in a statement function");
}

IrExpression *lower_reference(Scope *scope, const Expr *expr)
{
    IrExpression *bound = expr->kind == EXPR_NAME ? find_binding(scope, expr->text) : NULL;
    if (bound)
        return bound;
    Name *name = name_in_role(scope, expr, ROLE_VARIABLE);
    if (!name || (expr->kind == EXPR_APPLY && !has_subscripts_for(scope, name, expr)))
        return NULL;
    check_declaration(scope, name, expr);
    IrPlace place = place_of(scope, name);
    int scale = ir_type_size(name->type);
    bool is_sound = true;
    for (int i = 0; i < (int)expr->items.count; i++) {
        Subscript subscript = {scope, &place, scale, .stride = stride_of(scope, name, i)};
        is_sound &= add_subscript(&subscript, name,
                                  (int)expr->items.count < name->rank ? ALL_DIMENSIONS : i,
                                  expr->items.items[i]);
        scale = scale * name->bounds[i].size % CORE_SIZE;
    }
    if (is_sound && expr->kind == EXPR_APPLY)
        check_element(scope, name, place);
    return is_sound ? ir_load(scope->unit, type_on_card(scope, name), place) : NULL;
}

IrExpression *lower_use(Scope *scope, const Expr *expr)
{
    IrExpression *value = lower_reference(scope, expr);
    if (value && !find_binding(scope, expr->text))
        check_is_set(scope, name_of(scope, expr), value->place, NULL);
    return value;
}

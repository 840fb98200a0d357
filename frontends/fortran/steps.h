/* The arithmetic of one statement, as IBM's compiler saw it: a list of steps, each an operator with
 * two operands. What is already on the list decides the order and the precision of what follows. */
#pragma once

#include "frontends/fortran/scope.h"

/* A sign is carried beside its value for as long as can be, and so costs nothing in a product. */
typedef struct {
    IrExpression *value; /* NULL after an error */
    bool is_negated;
    int number;       /* of the step or function that gives it, counting from 1; or 0 */
    const Name *name; /* of a variable or an array */
} Term;

IrExpression *value_of(Scope *scope, Term term);
/* Whether IBM's code has the term in its registers, having just worked it out. */
bool is_latest(const Scope *scope, Term term);
Term function_result(Scope *scope, IrExpression *value);
Term take_step(Scope *scope, IrOperator op, Position position, Term left, Term right);
/* The term in a form that can be used more than once. */
Term saved(Scope *scope, Term term);

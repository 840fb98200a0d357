/* Instruction selection as a table. A rule says: with the left operand here and the right one in
 * core, these instructions leave the result there. */
#pragma once

#include "backend/codegen/generator.h"

typedef enum {
    WITH_NUMBER,   /* `value` itself; also for an instruction without an address */
    WITH_SKIP,     /* the instruction's own location plus `value` */
    WITH_OPERAND,  /* word `value` of the right operand */
    WITH_LEFT,     /* word `value` of the left one, if the rule takes that in core */
    WITH_PLACES,   /* the right operand itself, a constant */
    WITH_SCRATCH,  /* scratch word `value` */
    WITH_SPARE,    /* word `value` of those that no rule uses, for moves and substitutes */
    WITH_CONSTANT, /* a word that holds `value` */
} StepOperand;

typedef struct {
    Operation operation;
    StepOperand operand;
    int64_t value;
} Step;

enum { STEP_LIMIT = 12, SCRATCH_WORDS = 4, SPARE_WORDS = 2 };

typedef struct {
    IrOperator op;
    IrType operand_type, result_type;
    Where from, to;
    Step steps[STEP_LIMIT]; /* up to the first OP_NONE */
} Rule;

typedef struct {
    const Rule *items;
    size_t count;
} Rules;

extern const Rules rules;

/* What sets one family of machines apart for the code generator, beyond the instruction table. */
#pragma once

#include "backend/codegen/rules.h"

/* Steps that do the work of an instruction. WITH_OPERAND is that instruction's own operand. */
typedef struct {
    Operation operation;
    Step steps[STEP_LIMIT];
} Substitute;

struct Family {
    bool has_indicators;
    bool links_in_core; /* calls are by TSL, which leaves the way back in the callee's first word */

    /* The steps that move a one-word value, or load either kind; the operand is the value in core.
     */
    const Step (*moves)[IN_PAIR + 1][STEP_LIMIT];
    const Substitute *substitutes; /* for what the rules use and it lacks; the last is empty */
};

const Family *family_of(Model model);

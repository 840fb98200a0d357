/* The code generator: from a unit of IR to symbolic code with IBM's linkage. */
#pragma once

#include "backend/ir.h"
#include "backend/symbolic.h"

typedef struct {
    Model model;
    bool has_seven_registers;
    bool is_unoptimized;
} Target;

/* The module lives in the unit's arena. The unit gains the objects that the code needs. */
Module *generate_code(IrUnit *unit, Target target);

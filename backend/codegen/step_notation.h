/* Shorthand for the tables of steps. */
#pragma once

#include "backend/codegen/rules.h"

#define A WITH_LEFT, 0
#define A_LOW WITH_LEFT, 1
#define B WITH_OPERAND, 0
#define B_LOW WITH_OPERAND, 1
#define T(n) WITH_SCRATCH, n
#define SPARE(n) WITH_SPARE, n
#define BY(n) WITH_NUMBER, n
#define PLACES WITH_PLACES, 0
#define SKIP(n) WITH_SKIP, n
#define NONE BY(0)
#define ZERO WITH_CONSTANT, 0

/* clang-format off */
#define XCA {OP_XCA, NONE}
#define XCL {OP_XCL, NONE}
#define CLEAR_AC {OP_PXA, NONE}
/* clang-format on */

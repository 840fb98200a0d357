/* The rules for every target. Where several fit, the cheapest that the target can do is taken.
 *
 * A sequence of floating-point instructions decides the last bits of its result, so those for
 * conversions and for double precision on the 7090 do the steps that IBM's compilers do. */
#include "backend/codegen/step_notation.h"

/* Zeros whose characteristics put the binary point 27, 35 and 54 places along. */
#define POINT_27 WITH_CONSTANT, 0233000000000
#define POINT_35 WITH_CONSTANT, 0243000000000
#define POINT_54 WITH_CONSTANT, 0266000000000

/* clang-format off */
#define CHS {OP_CHS, NONE}
#define SSP {OP_SSP, NONE}
#define SIGN_TO_AC {OP_LLS, BY(0)}
#define SIGN_TO_MQ {OP_LRS, BY(0)}
#define WHOLE_PART {OP_UFA, POINT_27}, {OP_FAD, POINT_27}
#define LARGER_TO_AC {OP_LDQ, B}, {OP_TLQ, SKIP(2)}, XCA

/* The high 27 bits and the low 8 each get a characteristic, and are added. */
#define FLOAT \
    {OP_LRS, BY(8)}, {OP_ORA, POINT_35}, {OP_STO, T(0)}, \
    {OP_CLA, WITH_CONSTANT, 0466000000}, {OP_LLS, BY(8)}, {OP_FAD, T(0)}

#define ADD_IN_PARTS(operation) \
    {OP_STQ, T(0)}, {operation, B}, {OP_STO, T(1)}, XCA, \
    {OP_FAD, T(0)}, {operation, B_LOW}, {OP_FAD, T(1)}

#define ADD_FROM_CORE(operation) \
    {OP_CLA, A}, {operation, B}, {OP_STO, T(1)}, XCA, \
    {OP_FAD, A_LOW}, {operation, B_LOW}, {OP_FAD, T(1)}

#define ADD_COMPLEX(operation) \
    {OP_STQ, T(0)}, {operation, B}, {OP_STO, T(1)}, \
    {OP_CLA, T(0)}, {operation, B_LOW}, XCA, {OP_CLA, T(1)}

/* Leaves the high word of the quotient in T(1), its low word in the MQ and the remainder in the AC. */
#define DIVIDE_LONG \
    {OP_STQ, T(0)}, {OP_LRS, BY(35)}, {OP_DVP, B}, {OP_STQ, T(1)}, {OP_LDQ, T(0)}, {OP_DVP, B}

#define INTEGER IR_INTEGER, IR_INTEGER
#define REAL IR_REAL, IR_REAL
#define WIDENED IR_REAL, IR_DOUBLE
#define DOUBLE IR_DOUBLE, IR_DOUBLE
#define COMPLEX IR_COMPLEX, IR_COMPLEX
#define BITS IR_BITS, IR_BITS
#define LONG IR_LONG, IR_LONG
#define LENGTHENED IR_INTEGER, IR_LONG
#define SHORTENED IR_LONG, IR_INTEGER

/* What works on the sign and the order of words is the same for integers and reals. */
#define WORD_RULES(types) \
    {IR_NEGATE,        types, IN_CORE, IN_AC, {{OP_CLS, A}}}, \
    {IR_NEGATE,        types, IN_AC,   IN_AC, {CHS}}, \
    {IR_ABSOLUTE,      types, IN_AC,   IN_AC, {SSP}}, \
    {IR_POSITIVE_PART, types, IN_AC,   IN_AC, {{OP_TPL, SKIP(2)}, CLEAR_AC}}, \
    {IR_COPY_SIGN,     types, IN_AC,   IN_AC, {{OP_LDQ, B}, SIGN_TO_AC}}, \
    {IR_MAXIMUM,       types, IN_AC,   IN_AC, {LARGER_TO_AC}}, \
    {IR_MINIMUM,       types, IN_AC,   IN_MQ, {LARGER_TO_AC}}

static const Rule table[] = {
    {IR_ADD,       INTEGER, IN_AC, IN_AC, {{OP_ADD, B}}},
    {IR_SUBTRACT,  INTEGER, IN_AC, IN_AC, {{OP_SUB, B}}},
    {IR_MULTIPLY,  INTEGER, IN_MQ, IN_MQ, {{OP_MPY, B}}},
    {IR_DIVIDE,    INTEGER, IN_MQ, IN_MQ, {CLEAR_AC, SIGN_TO_AC, {OP_DVP, B}}},
    {IR_REMAINDER, INTEGER, IN_MQ, IN_AC, {CLEAR_AC, SIGN_TO_AC, {OP_DVP, B}}},
    {IR_PLUS_ZERO, INTEGER, IN_AC, IN_AC, {{OP_TNZ, SKIP(2)}, SSP}},
    {IR_SHIFT_LEFT,  INTEGER, IN_AC, IN_MQ, {{OP_ALS, PLACES}, XCA}},
    {IR_SHIFT_RIGHT, INTEGER, IN_AC, IN_AC, {{OP_ARS, PLACES}}},
    WORD_RULES(INTEGER),

    {IR_CONVERT,   LENGTHENED, IN_AC,   IN_PAIR, {{OP_LRS, BY(35)}}},
    {IR_CONVERT,   LENGTHENED, IN_MQ,   IN_PAIR, {CLEAR_AC, SIGN_TO_AC}},
    {IR_MULTIPLY,  LENGTHENED, IN_MQ,   IN_PAIR, {{OP_MPY, B}}},
    {IR_CONVERT,   SHORTENED,  IN_PAIR, IN_MQ,   {{0}}},
    {IR_DIVIDE,    SHORTENED,  IN_PAIR, IN_MQ,   {{OP_DVP, B}}},
    {IR_REMAINDER, SHORTENED,  IN_PAIR, IN_AC,   {DIVIDE_LONG}},
    {IR_DIVIDE,    LONG,       IN_PAIR, IN_PAIR, {DIVIDE_LONG, {OP_CLA, T(1)}}},
    {IR_NEGATE,    LONG,       IN_PAIR, IN_PAIR, {CHS, SIGN_TO_MQ}},
    {IR_ABSOLUTE,  LONG,       IN_PAIR, IN_PAIR, {SSP, SIGN_TO_MQ}},
    {IR_MULTIPLY,  LONG,       IN_PAIR, IN_PAIR,
        {{OP_STO, T(0)}, {OP_MPY, B}, {OP_STO, T(1)}, {OP_STQ, T(2)},
         {OP_LDQ, T(0)}, {OP_MPY, B}, XCA, {OP_ADD, T(1)}, {OP_LDQ, T(2)}}},

    {IR_AND,          BITS, IN_LOGICAL_AC, IN_LOGICAL_AC, {{OP_ANA, B}}},
    {IR_OR,           BITS, IN_LOGICAL_AC, IN_LOGICAL_AC, {{OP_ORA, B}}},
    {IR_EXCLUSIVE_OR, BITS, IN_LOGICAL_AC, IN_LOGICAL_AC, {{OP_ERA, B}}},
    {IR_SHIFT_LEFT,   BITS, IN_LOGICAL_AC, IN_LOGICAL_AC, {{OP_ALS, PLACES}}},
    {IR_SHIFT_RIGHT,  BITS, IN_LOGICAL_AC, IN_LOGICAL_AC, {{OP_ARS, PLACES}}},

    {IR_ADD,        REAL,    IN_AC, IN_AC,   {{OP_FAD, B}}},
    {IR_SUBTRACT,   REAL,    IN_AC, IN_AC,   {{OP_FSB, B}}},
    {IR_MULTIPLY,   REAL,    IN_MQ, IN_AC,   {{OP_FMP, B}}},
    {IR_DIVIDE,     REAL,    IN_AC, IN_MQ,   {{OP_FDP, B}}},
    {IR_ADD,        WIDENED, IN_AC, IN_PAIR, {{OP_FAD, B}}},
    {IR_SUBTRACT,   WIDENED, IN_AC, IN_PAIR, {{OP_FSB, B}}},
    {IR_MULTIPLY,   WIDENED, IN_MQ, IN_PAIR, {{OP_FMP, B}}},
    {IR_WHOLE_PART, REAL,    IN_AC, IN_AC,   {WHOLE_PART}},
    {IR_REMAINDER,  REAL,    IN_AC, IN_AC,
        {{OP_STO, T(0)}, CHS, {OP_FDP, B}, XCA, WHOLE_PART, XCA, {OP_FMP, B}, {OP_FAD, T(0)},
         {OP_TNZ, SKIP(2)}, SSP}},
    WORD_RULES(REAL),

    {IR_AND,        REAL, IN_LOGICAL_AC, IN_LOGICAL_AC, {{OP_ANA, B}}},
    {IR_OR,         REAL, IN_LOGICAL_AC, IN_LOGICAL_AC, {{OP_ORA, B}}},
    {IR_COMPLEMENT, REAL, IN_LOGICAL_AC, IN_MQ,         {{OP_COM, NONE}, XCL}},
    {IR_UNSIGNED,   REAL, IN_LOGICAL_AC, IN_AC,         {{0}}},

    {IR_ADD,      DOUBLE, IN_PAIR, IN_PAIR, {{OP_DFAD, B}}},
    {IR_SUBTRACT, DOUBLE, IN_PAIR, IN_PAIR, {{OP_DFSB, B}}},
    {IR_MULTIPLY, DOUBLE, IN_PAIR, IN_PAIR, {{OP_DFMP, B}}},
    {IR_DIVIDE,   DOUBLE, IN_PAIR, IN_PAIR, {{OP_DFDP, B}}},
    {IR_ADD,      DOUBLE, IN_PAIR, IN_PAIR, {ADD_IN_PARTS(OP_FAD)}},
    {IR_SUBTRACT, DOUBLE, IN_PAIR, IN_PAIR, {ADD_IN_PARTS(OP_FSB)}},
    {IR_ADD,      DOUBLE, IN_CORE, IN_PAIR, {ADD_FROM_CORE(OP_FAD)}},
    {IR_SUBTRACT, DOUBLE, IN_CORE, IN_PAIR, {ADD_FROM_CORE(OP_FSB)}},
    {IR_MULTIPLY, DOUBLE, IN_CORE, IN_PAIR,
        {{OP_LDQ, A_LOW}, {OP_FMP, B}, {OP_STO, T(1)},
         {OP_LDQ, B}, {OP_FMP, A}, {OP_STQ, T(2)}, {OP_STO, T(3)},
         {OP_LDQ, B_LOW}, {OP_FMP, A}, {OP_FAD, T(1)}, {OP_FAD, T(2)}, {OP_FAD, T(3)}}},
    {IR_MULTIPLY, DOUBLE, IN_PAIR, IN_PAIR,
        {{OP_STO, T(0)}, {OP_FMP, B}, {OP_STO, T(1)},
         {OP_LDQ, B}, {OP_FMP, T(0)}, {OP_STQ, T(2)}, {OP_STO, T(3)},
         {OP_LDQ, B_LOW}, {OP_FMP, T(0)}, {OP_FAD, T(1)}, {OP_FAD, T(2)}, {OP_FAD, T(3)}}},
    {IR_DIVIDE,   DOUBLE, IN_PAIR, IN_PAIR,
        {{OP_STQ, T(0)}, {OP_FDP, B}, {OP_STO, T(1)}, {OP_STQ, T(2)},
         {OP_FMP, B_LOW}, CHS, {OP_FAD, T(1)}, {OP_FAD, T(0)}, {OP_FDP, B}, XCA, {OP_FAD, T(2)}}},
    {IR_DIVIDE,   DOUBLE, IN_CORE, IN_PAIR,
        {{OP_CLA, A}, {OP_FDP, B}, {OP_STO, T(1)}, {OP_STQ, T(2)},
         {OP_FMP, B_LOW}, CHS, {OP_FAD, T(1)}, {OP_FAD, A_LOW}, {OP_FDP, B}, XCA, {OP_FAD, T(2)}}},
    {IR_NEGATE,    DOUBLE, IN_PAIR, IN_PAIR, {CHS, SIGN_TO_MQ}},
    {IR_ABSOLUTE,  DOUBLE, IN_PAIR, IN_PAIR, {SSP, SIGN_TO_MQ}},
    {IR_COPY_SIGN, DOUBLE, IN_PAIR, IN_PAIR,
        {{OP_STQ, T(0)}, {OP_LDQ, B}, SIGN_TO_AC, {OP_LDQ, T(0)}, SIGN_TO_MQ}},
    /* The low words are compared only if the high ones are equal. */
    {IR_MAXIMUM, DOUBLE, IN_PAIR, IN_PAIR,
        {{OP_CAS, B}, {OP_TRA, SKIP(7)}, {OP_TRA, SKIP(3)}, {OP_LDQ, B_LOW}, {OP_TRA, SKIP(3)},
         {OP_CLA, B_LOW}, {OP_TLQ, SKIP(-3)}, {OP_CLA, B}}},
    {IR_MINIMUM, DOUBLE, IN_PAIR, IN_PAIR,
        {{OP_CAS, B}, {OP_TRA, SKIP(5)}, {OP_TRA, SKIP(2)}, {OP_TRA, SKIP(5)},
         {OP_CLA, B_LOW}, {OP_TLQ, SKIP(2)}, {OP_LDQ, B_LOW}, {OP_CLA, B}}},

    {IR_ADD,       COMPLEX, IN_PAIR, IN_PAIR, {ADD_COMPLEX(OP_FAD)}},
    {IR_SUBTRACT,  COMPLEX, IN_PAIR, IN_PAIR, {ADD_COMPLEX(OP_FSB)}},
    {IR_NEGATE,    COMPLEX, IN_PAIR, IN_PAIR, {CHS, XCA, CHS, XCA}},
    {IR_CONJUGATE, COMPLEX, IN_PAIR, IN_PAIR, {XCA, CHS, XCA}},
    {IR_MAKE_COMPLEX,   IR_REAL,    IR_COMPLEX, IN_AC,   IN_PAIR, {{OP_LDQ, B}}},
    {IR_IMAGINARY_PART, IR_COMPLEX, IR_REAL,    IN_PAIR, IN_MQ,   {{0}}},

    {IR_CONVERT, IR_INTEGER, IR_REAL,    IN_AC,   IN_AC,   {FLOAT}},
    {IR_CONVERT, IR_INTEGER, IR_DOUBLE,  IN_AC,   IN_PAIR, {FLOAT}},
    {IR_CONVERT, IR_REAL,    IR_DOUBLE,  IN_AC,   IN_PAIR, {{OP_LDQ, ZERO}}},
    {IR_CONVERT, IR_REAL,    IR_COMPLEX, IN_AC,   IN_PAIR, {{OP_LDQ, ZERO}}},
    {IR_CONVERT, IR_DOUBLE,  IR_REAL,    IN_PAIR, IN_AC,   {{0}}},
    {IR_CONVERT, IR_COMPLEX, IR_REAL,    IN_PAIR, IN_AC,   {{0}}},
    {IR_CONVERT, IR_REAL,    IR_INTEGER, IN_AC,   IN_MQ,
        {{OP_UFA, POINT_54}, {OP_RQL, BY(8)}, {OP_LRS, BY(8)}}},
    {IR_CONVERT, IR_DOUBLE,  IR_INTEGER, IN_PAIR, IN_MQ,
        {{OP_STQ, T(0)}, {OP_UFA, POINT_54}, {OP_STO, T(1)}, XCA, {OP_UFA, T(0)}, XCA,
         {OP_RQL, BY(8)}, {OP_CLA, T(1)}, {OP_LRS, BY(8)}}},
};
/* clang-format on */

const Rules rules = {table, COUNT_OF(table)};

/* The descriptions of the two families. A substitute leaves the same bits as the instruction that
 * it stands for, so a program computes the same numbers on either. */
#include "backend/codegen/targets.h"

#include "backend/codegen/step_notation.h"

/* clang-format off */
#define LOADS_AND_STORES \
    [IN_CORE][IN_AC] = {{OP_CLA, A}}, \
    [IN_CORE][IN_MQ] = {{OP_LDQ, A}}, \
    [IN_CORE][IN_LOGICAL_AC] = {{OP_CAL, A}}, \
    [IN_CORE][IN_PAIR] = {{OP_CLA, A}, {OP_LDQ, A_LOW}}, \
    [IN_AC][IN_CORE] = {{OP_STO, A}}, \
    [IN_MQ][IN_CORE] = {{OP_STQ, A}}, \
    [IN_LOGICAL_AC][IN_CORE] = {{OP_SLW, A}}, \
    [IN_PAIR][IN_CORE] = {{OP_STO, A}, {OP_STQ, A_LOW}}

static const Step moves_of_7090[IN_PAIR + 1][IN_PAIR + 1][STEP_LIMIT] = {
    LOADS_AND_STORES,
    [IN_AC][IN_MQ] = {XCA},
    [IN_AC][IN_LOGICAL_AC] = {XCA, XCL},
    [IN_MQ][IN_AC] = {XCA},
    [IN_MQ][IN_LOGICAL_AC] = {XCL},
    [IN_LOGICAL_AC][IN_AC] = {XCL, XCA},
    [IN_LOGICAL_AC][IN_MQ] = {XCL},
};

static const Step moves_of_7040[IN_PAIR + 1][IN_PAIR + 1][STEP_LIMIT] = {
    LOADS_AND_STORES,
    [IN_AC][IN_MQ] = {{OP_LRS, BY(35)}},
    [IN_AC][IN_LOGICAL_AC] = {{OP_STO, SPARE(0)}, {OP_CAL, SPARE(0)}},
    [IN_MQ][IN_AC] = {{OP_STQ, SPARE(0)}, {OP_CLA, SPARE(0)}},
    [IN_MQ][IN_LOGICAL_AC] = {{OP_STQ, SPARE(0)}, {OP_CAL, SPARE(0)}},
    [IN_LOGICAL_AC][IN_AC] = {{OP_SLW, SPARE(0)}, {OP_CLA, SPARE(0)}},
    [IN_LOGICAL_AC][IN_MQ] = {{OP_LGR, BY(36)}},
};

static const Substitute substitutes_of_7040[] = {
    {OP_XCA, {{OP_STQ, SPARE(0)}, {OP_LRS, BY(35)}, {OP_CLA, SPARE(0)}}},
    {OP_XCL, {{OP_STQ, SPARE(0)}, {OP_LGR, BY(36)}, {OP_CAL, SPARE(0)}}},
    {OP_TLQ, {{OP_STQ, SPARE(0)}, {OP_CAS, SPARE(0)}, {OP_TRA, B}, {OP_TRA, SKIP(1)}}},
    {OP_ERA, {{OP_SLW, SPARE(0)}, {OP_ANA, B}, {OP_COM, NONE}, {OP_SLW, SPARE(1)},
              {OP_CAL, SPARE(0)}, {OP_ORA, B}, {OP_ANA, SPARE(1)}}},
    {0},
};
/* clang-format on */

const Family *family_of(Model model)
{
    static const Substitute none[] = {{0}};
    static const Family of_7090 = {.has_indicators = true, .moves = moves_of_7090, none},
                        of_7040 = {.links_in_core = true, moves_of_7040, substitutes_of_7040};
    return model_is_7040(model) ? &of_7040 : &of_7090;
}

/* The rules for bitwise operations, shifts and the sense indicators. */
#include "emulator/translator/emitter.h"

/* The variant is the host's instruction. */
RULE(combine)
{
    emit(e, variant, AC, core_at(e->y));
    if (variant == XOR)
        emit_with(e, AND, AC, WORD_MASK);
    if (variant != OR)
        emit_with(e, MOV, AC_SIGN, 0);
}

RULE(complement)
{
    emit_with(e, XOR, AC, ACCUMULATOR_MASK);
}

/* Shifts */

/* The variant of a shift is the number of the MQ's bits that take part. */
enum { AC_ALONE = 0, ARITHMETIC = 35, LOGICAL = 36 };

/* The count, and what it lacks of the width. They are immediates, or RCX and RDX. */
typedef struct {
    Operand count, rest;
} Shift;

/* A shift by more than the width takes the slow path. */
static Shift find_shift(Emitter *e, unsigned width)
{
    if (e->y.kind == IMMEDIATE) {
        unsigned count = e->y.value & 0377;
        if (count > width)
            slow_path_if(e, ALWAYS);
        return (Shift){immediate(count), immediate(width - count)};
    }
    emit_from(e, AND, RCX, Y, 0377);
    emit_with(e, MOV, RDX, width);
    emit(e, SUB, RDX, RCX);
    slow_path_if(e, IF_BELOW);
    return (Shift){RCX, RDX};
}

static Word mask_of(unsigned width)
{
    return ((Word)1 << width) - 1;
}

/* to = (to SHIFT count) | (from OPPOSITE-SHIFT rest) */
static void shift_from(Emitter *e, Mnemonic direction, Operand to, Operand from, Shift shift)
{
    emit(e, MOV, RAX, from);
    emit(e, direction == SHL ? SHR : SHL, RAX, shift.rest);
    emit(e, direction, to, shift.count);
    emit(e, OR, to, RAX);
}

/* A one that passes into P turns the overflow indicator on. LGL 36 brings one from the MQ. */
static void check_left_shift(Emitter *e, Shift shift, unsigned variant)
{
    emit_from(e, AND, RDI, AC, MAGNITUDE_MASK);
    if (variant == LOGICAL)
        shift_from(e, SHL, RDI, MQ, (Shift){immediate(1), immediate(SIGN_POSITION)});
    emit(e, SHR, RDI, shift.rest);
    emit(e, TEST, RDI, RDI);
    signal_overflow_if(e, IF_NOT_ZERO);
}

RULE(shift_left)
{
    Shift shift = find_shift(e, MAXIMUM(variant, ARITHMETIC));
    check_left_shift(e, shift, variant);
    if (variant == ARITHMETIC) {
        emit_from(e, AND, AC_SIGN, MQ, SIGN_BIT);
        emit(e, XOR, MQ, AC_SIGN);
    }
    if (variant == AC_ALONE) {
        emit(e, SHL, AC, shift.count);
    } else {
        shift_from(e, SHL, AC, MQ, shift);
        emit(e, SHL, MQ, shift.count);
        emit_with(e, AND, MQ, mask_of(variant));
    }
    emit_with(e, AND, AC, ACCUMULATOR_MASK);
    if (variant == ARITHMETIC)
        emit(e, OR, MQ, AC_SIGN);
}

RULE(shift_right)
{
    Shift shift = find_shift(e, variant == AC_ALONE ? 63 : variant);
    if (variant == ARITHMETIC)
        emit_with(e, AND, MQ, MAGNITUDE_MASK);
    if (variant != AC_ALONE) {
        shift_from(e, SHR, MQ, AC, shift);
        emit_with(e, AND, MQ, mask_of(variant));
    }
    if (variant == ARITHMETIC)
        emit(e, OR, MQ, AC_SIGN);
    emit(e, SHR, AC, shift.count);
}

RULE(rotate)
{
    shift_from(e, SHL, MQ, MQ, find_shift(e, LOGICAL));
    emit_with(e, AND, MQ, WORD_MASK);
}

/* The sense indicators */

/* A variant says where the mask comes from, and what is done with it. */
enum { FROM_STORAGE, FROM_AC, RIGHT_MASK, LEFT_MASK, SOURCES = 3 };
enum { LOAD = 0, SET = 4, RESET = 8, INVERT = 12, ARE_ON = 0, ARE_OFF = 4 };

static void load_mask(Emitter *e, unsigned variant)
{
    Word half = e->site->word & word_make(0, 0, 7, ADDRESS_MASK);
    unsigned source = variant & SOURCES;
    if (source == FROM_STORAGE)
        emit(e, MOV, RAX, core_at(e->y));
    else if (source == FROM_AC)
        emit_from(e, AND, RAX, AC, WORD_MASK);
    else
        emit_with(e, MOV, RAX, source == LEFT_MASK ? half << DECREMENT_SHIFT : half);
}

RULE(change_indicators)
{
    static const Mnemonic mnemonics[] = {[LOAD] = MOV, [SET] = OR, [RESET] = AND, [INVERT] = XOR};
    unsigned action = variant & ~SOURCES;
    load_mask(e, variant);
    if (action == RESET)
        x86_unary(e->code, NOT, RAX);
    emit(e, mnemonics[action], IN_MACHINE(indicators), RAX);
}

RULE(test_indicators)
{
    load_mask(e, variant);
    emit(e, MOV, RCX, IN_MACHINE(indicators));
    if (!(variant & ARE_OFF))
        x86_unary(e->code, NOT, RCX);
    emit(e, TEST, RAX, RCX);
    if (e->site->rule.flow == FLOW_SKIP)
        skip_if(e, IF_ZERO, 1);
    else
        transfer_if(e, IF_ZERO);
}

RULE(place_indicators)
{
    emit(e, MOV, AC, IN_MACHINE(indicators));
    emit_with(e, MOV, AC_SIGN, 0);
}

const Rule logic_rules[OPERATION_COUNT] = {
    [OP_ANA] = {combine, AND},
    [OP_ORA] = {combine, OR},
    [OP_ERA] = {combine, XOR},
    [OP_COM] = {complement},

    [OP_ALS] = {shift_left, AC_ALONE},
    [OP_LLS] = {shift_left, ARITHMETIC},
    [OP_LGL] = {shift_left, LOGICAL},
    [OP_ARS] = {shift_right, AC_ALONE},
    [OP_LRS] = {shift_right, ARITHMETIC},
    [OP_LGR] = {shift_right, LOGICAL},
    [OP_RQL] = {rotate},

    [OP_PIA] = {place_indicators},
    [OP_LDI] = {change_indicators, LOAD | FROM_STORAGE},
    [OP_PAI] = {change_indicators, LOAD | FROM_AC},
    [OP_OSI] = {change_indicators, SET | FROM_STORAGE},
    [OP_OAI] = {change_indicators, SET | FROM_AC},
    [OP_SIR] = {change_indicators, SET | RIGHT_MASK},
    [OP_SIL] = {change_indicators, SET | LEFT_MASK},
    [OP_RIS] = {change_indicators, RESET | FROM_STORAGE},
    [OP_RIA] = {change_indicators, RESET | FROM_AC},
    [OP_RIR] = {change_indicators, RESET | RIGHT_MASK},
    [OP_RIL] = {change_indicators, RESET | LEFT_MASK},
    [OP_IIS] = {change_indicators, INVERT | FROM_STORAGE},
    [OP_IIA] = {change_indicators, INVERT | FROM_AC},
    [OP_IIR] = {change_indicators, INVERT | RIGHT_MASK},
    [OP_IIL] = {change_indicators, INVERT | LEFT_MASK},
    [OP_ONT] = {test_indicators, ARE_ON | FROM_STORAGE, FLOW_SKIP},
    [OP_TIO] = {test_indicators, ARE_ON | FROM_AC, FLOW_BRANCH},
    [OP_RNT] = {test_indicators, ARE_ON | RIGHT_MASK, FLOW_SKIP},
    [OP_LNT] = {test_indicators, ARE_ON | LEFT_MASK, FLOW_SKIP},
    [OP_OFT] = {test_indicators, ARE_OFF | FROM_STORAGE, FLOW_SKIP},
    [OP_TIF] = {test_indicators, ARE_OFF | FROM_AC, FLOW_BRANCH},
    [OP_RFT] = {test_indicators, ARE_OFF | RIGHT_MASK, FLOW_SKIP},
    [OP_LFT] = {test_indicators, ARE_OFF | LEFT_MASK, FLOW_SKIP},
};

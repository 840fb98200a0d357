/* The rules for floating point, in the host's integers. They give the bits that common/floating.h
 * gives, and leave every spill and divide check to it.
 *
 * One rotation takes a word apart: "turned", it has its fraction at the left of the register, its
 * characteristic in the last byte, and its sign next to that. A result is worked out in three
 * registers, and the AC and MQ are not touched until it is known to be in range. */
#include "emulator/translator/emitter.h"

#define FRACTION RAX       /* of 54 bits */
#define CHARACTERISTIC RSI /* plus HEADROOM, until it is delivered */
#define SIGN RDI           /* as in a turned word, among other bits */

enum {
    LONG_FRACTION_BITS = 2 * FRACTION_BITS,
    HEADROOM = 64 - LONG_FRACTION_BITS,
    TURNED_SIGN = SIGN_BIT >> FRACTION_BITS,
};

/* A variant has these, and the treatment of the operand's sign. */
enum { UNNORMAL = 4, DOUBLE = 8 };

static void turn(Emitter *e, Operand to, Operand word)
{
    x86_rotate_right(e->code, to, word, FRACTION_BITS);
}

static void turn_back(Emitter *e, Operand to, Operand turned)
{
    x86_rotate_right(e->code, to, turned, 64 - FRACTION_BITS);
}

/* Results */

static void deliver_sign(Emitter *e)
{
    emit_with(e, AND, SIGN, TURNED_SIGN);
    turn_back(e, AC_SIGN, SIGN);
}

/* RCX is how far the fraction is to go left in its register: HEADROOM, and as many places again as
 * it is to be normalized. Then binds `done`. */
static void deliver(Emitter *e, Label done)
{
    emit(e, SHL, FRACTION, RCX);
    emit(e, SUB, CHARACTERISTIC, RCX);
    emit(e, LEA, RCX, memory(CHARACTERISTIC, -FRACTION_BITS, 8));
    emit_with(e, CMP, RCX, CHARACTERISTIC_MASK - FRACTION_BITS);
    slow_path_if(e, IF_ABOVE);
    deliver_sign(e);
    if (!e->site->mq_is_dead) {
        x86_rotate_right(e->code, MQ, FRACTION, HEADROOM);
        emit_with(e, AND, MQ, FRACTION_MASK);
        emit(e, OR, RCX, SIGN);
        turn_back(e, RCX, RCX);
        emit(e, OR, MQ, RCX);
    }
    emit_with(e, SHR, FRACTION, 64 - FRACTION_BITS);
    emit_with(e, SHL, CHARACTERISTIC, FRACTION_BITS);
    emit(e, LEA, AC, sum_of(FRACTION, CHARACTERISTIC, 0));
    land(e, done);
    e->ac_is_short = true;
}

/* Ends a rare case. The AC gets only a sign, and the MQ a sign and `low`. */
static void end_with_zero(Emitter *e, Operand low, Label done)
{
    deliver_sign(e);
    emit_with(e, MOV, AC, 0);
    emit(e, MOV, MQ, low);
    emit(e, OR, MQ, AC_SIGN);
    end_rare_case(e, done);
}

/* Addition */

/* What the 7094 leaves in its indicators, given the operand's magnitude and sign in RDX and R8. */
static void leave_trace_of_addition(Emitter *e)
{
    load_ac_word(e, RDI);
    emit(e, LEA, RAX, sum_of(RDX, R8, 0));
    emit_from(e, OR, RCX, RDX, FRACTION_MASK);
    emit(e, SUB, RCX, AC);
    x86_move_if(e->code, IF_NOT_BELOW, RDI, RAX);

    /* RCX has the operand's characteristic less the AC's, to the left of a fraction. */
    emit_with(e, ADD, RCX, (Word)0100 << FRACTION_BITS);
    emit_with(e, CMP, RCX, (Word)0200 << FRACTION_BITS);
    Label done = x86_label(e->code);
    begin_rare_case(e, IF_NOT_BELOW);
    Label ac_is_greater = jump_ahead_if(e, IF_LESS);
    emit_with(e, BT, RDX, FRACTION_BITS - 1);
    x86_jump_if(e->code, opposite(IF_CARRY), done);
    emit_with(e, SHR, RDI, FRACTION_BITS);
    emit_with(e, SHL, RDI, FRACTION_BITS);
    emit_from(e, AND, RCX, MQ, FRACTION_MASK);
    emit(e, OR, RDI, RCX);
    x86_jump_if(e->code, ALWAYS, done);
    land(e, ac_is_greater);
    emit_with(e, BT, AC, FRACTION_BITS - 1);
    x86_move_if(e->code, IF_CARRY, RDI, IN_MACHINE(indicators));
    end_rare_case(e, done);
    land(e, done);
    emit(e, MOV, IN_MACHINE(indicators), RDI);
}

/* Leaves the AC in RAX and the operand in RDX, each with its characteristic at the left, then its
 * fraction, and its sign last. So they compare as their magnitudes do. */
static void fetch_addends(Emitter *e, unsigned variant)
{
    static const Mnemonic on_sign[] = {[SIGN_INVERTED] = XOR, [SIGN_PLUS] = AND, [SIGN_MINUS] = OR};
    unsigned treatment = variant & SIGN_VARIANTS;
    if (!e->ac_is_short) {
        emit_with(e, CMP, AC, MAGNITUDE_MASK);
        slow_path_if(e, IF_ABOVE);
        e->ac_is_short = true;
    }
    Operand low = variant & DOUBLE ? second_of_pair(e) : immediate(0);
    if (variant & DOUBLE) {
        fetch_signed(e, RDX, R8, variant);
        leave_trace_of_addition(e);
    }
    x86_rotate_right(e->code, RDX, core_at(e->y), SIGN_POSITION);
    if (treatment != AS_IT_IS)
        emit_with(e, on_sign[treatment], RDX, treatment == SIGN_PLUS ? ~(Word)1 : 1);
    load_ac_word(e, RAX);
    x86_rotate_right(e->code, RAX, RAX, SIGN_POSITION);
    for (int i = 0; i < 2 && variant & DOUBLE; i++) {
        emit_from(e, AND, RCX, i ? low : MQ, FRACTION_MASK);
        emit(e, LEA, i ? RDX : RAX, element(memory(i ? RDX : RAX, 0, 4), RCX));
    }
}

/* Makes the greater addend the result so far, and shifts the lesser's fraction, in RDX, to match.
 * RCX is the difference of the turned words: the shift, and a sign if their signs differ. */
static void align_addends(Emitter *e)
{
    emit(e, MOV, RCX, RAX);
    emit(e, CMP, RAX, RDX);
    x86_move_if(e->code, IF_BELOW, RAX, RDX);
    x86_move_if(e->code, IF_BELOW, RDX, RCX);
    x86_rotate_right(e->code, FRACTION, RAX, 64 - 8);
    x86_rotate_right(e->code, RDX, RDX, 64 - 8);
    emit(e, MOV, SIGN, FRACTION);
    emit(e, MOV, RCX, FRACTION);
    emit(e, SUB, RCX, RDX);
    emit_with(e, SHR, FRACTION, HEADROOM);
    emit_with(e, SHR, RDX, HEADROOM);
    emit_with(e, TEST, low_byte(RCX), CHARACTERISTIC_MASK & ~63);
    begin_rare_case(e, IF_NOT_ZERO);
    emit_with(e, MOV, RDX, 0);
    end_rare_case_here(e);
    emit(e, SHR, RDX, RCX);
    emit(e, MOV, CHARACTERISTIC, low_byte(SIGN));
    emit_with(e, ADD, CHARACTERISTIC, HEADROOM);
}

/* The sum is zero, or the greater addend was not normal. The sign is then the lesser's, or the AC's
 * if their characteristics are equal. */
static void correct_sum_if(Emitter *e, Condition condition, unsigned variant, Label done)
{
    Label is_positive = x86_label(e->code);
    begin_rare_case(e, condition);
    emit(e, XOR, SIGN, RCX);
    turn(e, RDX, AC_SIGN);
    emit_with(e, TEST, low_byte(RCX), CHARACTERISTIC_MASK);
    x86_move_if(e->code, IF_ZERO, SIGN, RDX);
    x86_unary(e->code, NEG, FRACTION);
    x86_jump_if(e->code, variant & UNNORMAL ? ALWAYS : IF_NOT_ZERO, is_positive);
    end_with_zero(e, FRACTION, done);
    land(e, is_positive);
}

/* Neither the order of the addends nor their signs can be predicted, so there is no branch on them.
 * A carry into a 55th bit shortens the last shift by one, and so the sum's last bit is lost. */
RULE(add)
{
    Label done = x86_label(e->code);
    fetch_addends(e, variant);
    align_addends(e);
    emit(e, MOV, R8, RDX);
    x86_unary(e->code, NEG, R8);
    emit_with(e, TEST, RCX, TURNED_SIGN);
    x86_move_if(e->code, IF_NOT_ZERO, RDX, R8);
    emit(e, ADD, FRACTION, RDX);
    correct_sum_if(e, IF_NOT_GREATER, variant, done);
    if (variant & UNNORMAL) {
        emit_from(e, SHR, RDX, FRACTION, LONG_FRACTION_BITS);
        emit_with(e, MOV, RCX, HEADROOM);
        emit(e, SUB, RCX, RDX);
    } else {
        emit(e, LZCNT, RCX, FRACTION);
    }
    deliver(e, done);
}

/* A carry out of the fraction takes the slow path, and so does a fraction of zero. */
RULE(round_ac)
{
    emit_from(e, SHR, RAX, MQ, FRACTION_BITS - 1);
    emit_with(e, AND, RAX, 1);
    emit(e, ADD, RAX, AC);
    emit_with(e, TEST, RAX, FRACTION_MASK);
    slow_path_if(e, IF_ZERO);
    emit(e, MOV, AC, RAX);
}

/* Multiplication */

/* From the turned factors in RAX and RDX it makes the product's sign and characteristic, and leaves
 * their fractions in their places. */
static void take_factors_apart(Emitter *e)
{
    emit(e, MOV, SIGN, RAX);
    emit(e, XOR, SIGN, RDX);
    emit(e, MOV, CHARACTERISTIC, low_byte(RAX));
    emit(e, MOV, RCX, low_byte(RDX));
    emit(e, LEA, CHARACTERISTIC, sum_of(CHARACTERISTIC, RCX, HEADROOM - CHARACTERISTIC_BIAS));
    emit_with(e, SHR, RAX, 64 - FRACTION_BITS);
    emit_with(e, SHR, RDX, 64 - FRACTION_BITS);
}

/* A product is normalized by one place at most, and is zero if that leaves nothing in the AC. */
static void deliver_product(Emitter *e, unsigned variant, Label done)
{
    if (variant & UNNORMAL) {
        emit_with(e, MOV, RCX, HEADROOM);
    } else {
        Label is_not_zero = x86_label(e->code);
        emit(e, LZCNT, RCX, FRACTION);
        emit_with(e, CMP, RCX, HEADROOM + 1);
        begin_rare_case(e, IF_ABOVE);
        emit_with(e, MOV, RCX, HEADROOM + 1);
        emit(e, LEA, RDX, sum_of(FRACTION, FRACTION, 0));
        emit_with(e, CMP, RDX, FRACTION_MASK);
        x86_jump_if(e->code, IF_ABOVE, is_not_zero);
        end_with_zero(e, RDX, done);
        land(e, is_not_zero);
    }
    deliver(e, done);
}

RULE(multiply)
{
    Label done = x86_label(e->code);
    turn(e, RAX, MQ);
    turn(e, RDX, core_at(e->y));
    if (variant & UNNORMAL)
        emit_from(e, AND, R8, core_at(e->y), MAGNITUDE_MASK);
    take_factors_apart(e);
    if (variant & UNNORMAL) {
        emit(e, TEST, R8, R8);
        begin_rare_case(e, IF_ZERO);
        end_with_zero(e, R8, done);
    }
    emit(e, IMUL, FRACTION, RDX);
    deliver_product(e, variant, done);
}

/* Of the factors whose high fraction is zero, only a true zero is common. */
static void multiply_by_zero(Emitter *e, Operand high, Operand low, Label done)
{
    emit_with(e, TEST, high, FRACTION_MASK);
    begin_rare_case(e, IF_ZERO);
    emit_from(e, AND, RCX, low, FRACTION_MASK);
    emit(e, OR, RCX, high);
    slow_path_if(e, IF_NOT_ZERO);
    emit(e, MOV, RDX, core_at(e->y));
    emit(e, MOV, IN_MACHINE(indicators), RDX);
    emit(e, XOR, RDX, AC_SIGN);
    turn(e, SIGN, RDX);
    end_with_zero(e, RCX, done);
}

/* (A + B) * (C + D) is taken as AC + BC + AD, and BC is left in the indicators. */
RULE(multiply_double)
{
    Label done = x86_label(e->code);
    Operand low = second_of_pair(e);
    load_ac_word(e, RAX);
    emit_from(e, AND, RDX, core_at(e->y), MAGNITUDE_MASK);
    multiply_by_zero(e, AC, MQ, done);
    multiply_by_zero(e, RDX, low, done);
    emit_from(e, AND, R8, low, FRACTION_MASK);
    turn(e, RAX, RAX);
    turn(e, RDX, core_at(e->y));
    take_factors_apart(e);

    emit(e, IMUL, R8, RAX);
    emit_with(e, SHR, R8, FRACTION_BITS);
    emit_from(e, AND, RCX, MQ, FRACTION_MASK);
    emit(e, IMUL, RCX, RDX);
    emit_with(e, SHR, RCX, FRACTION_BITS);
    emit(e, MOV, IN_MACHINE(indicators), RCX);
    emit(e, IMUL, FRACTION, RDX);
    emit(e, ADD, FRACTION, RCX);
    emit(e, ADD, FRACTION, R8);
    deliver_product(e, variant, done);
}

/* Division */

/* The quotient goes to the MQ, and the remainder to the AC. A dividend that is not below the
 * divisor is first halved. */
RULE(divide)
{
    Label done = x86_label(e->code);
    fetch_signed(e, RDX, RDI, AS_IT_IS);
    emit(e, XOR, RDI, AC_SIGN);
    emit_from(e, AND, R8, RDX, FRACTION_MASK);
    emit_from(e, AND, RAX, AC, FRACTION_MASK);
    emit(e, LEA, RCX, sum_of(R8, R8, 0));
    emit(e, CMP, RAX, RCX);
    slow_path_if(e, IF_NOT_BELOW);
    emit(e, TEST, RAX, RAX);
    begin_rare_case(e, IF_ZERO);
    emit_with(e, MOV, AC, 0);
    emit_with(e, MOV, AC_SIGN, 0);
    emit(e, MOV, MQ, RDI);
    end_rare_case(e, done);

    emit_with(e, MOV, RCX, 0);
    emit(e, CMP, RAX, R8);
    x86_set_if(e->code, IF_NOT_BELOW, RCX);
    emit_with(e, SHL, RAX, FRACTION_BITS);
    emit(e, SHR, RAX, RCX);

    turn(e, CHARACTERISTIC, AC);
    emit(e, MOV, CHARACTERISTIC, low_byte(CHARACTERISTIC));
    emit(e, ADD, RCX, CHARACTERISTIC);
    emit_with(e, SHR, RDX, FRACTION_BITS);
    emit(e, LEA, CHARACTERISTIC, memory(RCX, CHARACTERISTIC_BIAS, 8));
    emit(e, SUB, CHARACTERISTIC, RDX);
    emit_with(e, CMP, CHARACTERISTIC, CHARACTERISTIC_MASK);
    slow_path_if(e, IF_ABOVE);
    emit_with(e, SUB, RCX, FRACTION_BITS);
    slow_path_if(e, IF_BELOW);

    emit_with(e, MOV, RDX, 0);
    x86_unary(e->code, DIV, R8);
    emit_from(e, SHL, AC, RCX, FRACTION_BITS);
    emit(e, OR, AC, RDX);
    turn_back(e, MQ, CHARACTERISTIC);
    emit(e, OR, MQ, RDI);
    emit(e, OR, MQ, RAX);
    land(e, done);
    e->ac_is_short = true;
}

const Rule floating_rules[OPERATION_COUNT] = {
    [OP_FAD] = {add, AS_IT_IS},
    [OP_FSB] = {add, SIGN_INVERTED},
    [OP_FAM] = {add, SIGN_PLUS},
    [OP_FSM] = {add, SIGN_MINUS},
    [OP_UFA] = {add, UNNORMAL | AS_IT_IS},
    [OP_UFS] = {add, UNNORMAL | SIGN_INVERTED},
    [OP_UAM] = {add, UNNORMAL | SIGN_PLUS},
    [OP_USM] = {add, UNNORMAL | SIGN_MINUS},
    [OP_DFAD] = {add, DOUBLE | AS_IT_IS},
    [OP_DFSB] = {add, DOUBLE | SIGN_INVERTED},
    [OP_DFAM] = {add, DOUBLE | SIGN_PLUS},
    [OP_DFSM] = {add, DOUBLE | SIGN_MINUS},
    [OP_DUFA] = {add, DOUBLE | UNNORMAL | AS_IT_IS},
    [OP_DUFS] = {add, DOUBLE | UNNORMAL | SIGN_INVERTED},
    [OP_DUAM] = {add, DOUBLE | UNNORMAL | SIGN_PLUS},
    [OP_DUSM] = {add, DOUBLE | UNNORMAL | SIGN_MINUS},
    [OP_FRN] = {round_ac},
    [OP_FMP] = {multiply},
    [OP_UFM] = {multiply, UNNORMAL},
    [OP_DFMP] = {multiply_double},
    [OP_DUFM] = {multiply_double, UNNORMAL},
    [OP_FDH] = {divide},
    [OP_FDP] = {divide},
};

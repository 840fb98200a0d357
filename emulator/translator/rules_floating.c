/* The rules for floating point, in the host's integers. They give the bits that common/floating.h
 * gives, and leave every spill and divide check to it.
 *
 * A result is worked out in three registers, and the AC and MQ are not touched until it is known to
 * be in range. */
#include "emulator/translator/emitter.h"

#define FRACTION RAX /* of 54 bits */
#define CHARACTERISTIC RSI
#define SIGN RDI

enum { LONG_FRACTION_BITS = 2 * FRACTION_BITS };
#define LONG_FRACTION_MASK (((Word)1 << LONG_FRACTION_BITS) - 1)

/* A variant has these, and the treatment of the operand's sign. */
enum { UNNORMAL = 4, DOUBLE = 8 };

static void load_characteristic(Emitter *e, Operand to, Operand word)
{
    emit_from(e, SHR, to, word, FRACTION_BITS);
    emit_with(e, AND, to, CHARACTERISTIC_MASK);
}

/* Puts a word's fraction to the right of a number. It spoils RCX. */
static void append_fraction(Emitter *e, Operand number, Operand word)
{
    emit_from(e, AND, RCX, word, FRACTION_MASK);
    emit_with(e, SHL, number, FRACTION_BITS);
    emit(e, OR, number, RCX);
}

/* Results */

static void deliver(Emitter *e)
{
    emit(e, LEA, RCX, memory(CHARACTERISTIC, -FRACTION_BITS, 8));
    emit_with(e, CMP, RCX, CHARACTERISTIC_MASK - FRACTION_BITS);
    slow_path_if(e, IF_ABOVE);
    emit(e, MOV, AC_SIGN, SIGN);
    emit_from(e, SHR, AC, FRACTION, FRACTION_BITS);
    emit_with(e, SHL, CHARACTERISTIC, FRACTION_BITS);
    emit(e, OR, AC, CHARACTERISTIC);
    emit_from(e, AND, MQ, FRACTION, FRACTION_MASK);
    emit_with(e, SHL, RCX, FRACTION_BITS);
    emit(e, OR, RCX, SIGN);
    emit(e, OR, MQ, RCX);
}

/* The AC gets only a sign, and the MQ a sign and `low`. */
static void deliver_zero(Emitter *e, Operand low)
{
    emit_with(e, MOV, AC, 0);
    emit(e, MOV, AC_SIGN, SIGN);
    emit(e, MOV, MQ, low);
    emit(e, OR, MQ, SIGN);
}

static void deliver_zero_if(Emitter *e, Condition condition, Operand low, Label done)
{
    begin_rare_case(e, condition);
    deliver_zero(e, low);
    end_rare_case(e, done);
}

/* The fraction is not zero. It may have carried into a 55th bit, and then its last is lost. */
static void normalize(Emitter *e)
{
    emit(e, LZCNT, RCX, FRACTION);
    emit(e, SHL, FRACTION, RCX);
    emit_with(e, SHR, FRACTION, 64 - LONG_FRACTION_BITS);
    emit_with(e, ADD, CHARACTERISTIC, 64 - LONG_FRACTION_BITS);
    emit(e, SUB, CHARACTERISTIC, RCX);
}

/* Addition */

/* What the 7094 leaves in its indicators, given the operand's magnitude and sign in RDX and R8. */
static void leave_trace_of_addition(Emitter *e)
{
    emit_with(e, CMP, AC, MAGNITUDE_MASK);
    slow_path_if(e, IF_ABOVE);
    emit(e, MOV, RDI, AC);
    emit(e, OR, RDI, AC_SIGN);
    emit(e, LEA, RAX, element(memory(RDX, 0, 1), R8));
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
    append_fraction(e, RDI, MQ);
    x86_jump_if(e->code, ALWAYS, done);
    land(e, ac_is_greater);
    emit_with(e, BT, AC, FRACTION_BITS - 1);
    x86_move_if(e->code, IF_CARRY, RDI, IN_MACHINE(indicators));
    end_rare_case(e, done);
    land(e, done);
    emit(e, MOV, IN_MACHINE(indicators), RDI);
}

/* Leaves the AC in RAX and the operand in RDX, each as a characteristic and a long fraction, and
 * the operand's sign in R8. */
static void fetch_addends(Emitter *e, unsigned variant)
{
    fetch_signed(e, RDX, R8, variant);
    if (variant & DOUBLE) {
        Operand low = second_of_pair(e);
        leave_trace_of_addition(e);
        append_fraction(e, RDX, low);
        emit(e, MOV, RAX, AC);
        append_fraction(e, RAX, MQ);
    } else {
        emit_with(e, SHL, RDX, FRACTION_BITS);
        emit_from(e, SHL, RAX, AC, FRACTION_BITS);
    }
}

/* Makes the greater addend the result so far, and shifts the lesser's fraction, in RDX, to match.
 */
static void align_addends(Emitter *e)
{
    emit(e, MOV, RCX, RAX);
    emit(e, MOV, SIGN, AC_SIGN);
    emit(e, CMP, RAX, RDX);
    x86_move_if(e->code, IF_NOT_ABOVE, RAX, RDX);
    x86_move_if(e->code, IF_NOT_ABOVE, RDX, RCX);
    x86_move_if(e->code, IF_NOT_ABOVE, SIGN, R8);
    emit_from(e, SHR, CHARACTERISTIC, RAX, LONG_FRACTION_BITS);
    emit_with(e, CMP, CHARACTERISTIC, CHARACTERISTIC_MASK);
    slow_path_if(e, IF_ABOVE);
    emit_from(e, OR, RCX, RAX, LONG_FRACTION_MASK);
    emit(e, SUB, RCX, RDX);
    emit_with(e, SHR, RCX, LONG_FRACTION_BITS);
    emit_with(e, AND, FRACTION, LONG_FRACTION_MASK);
    emit_with(e, AND, RDX, LONG_FRACTION_MASK);
    emit_with(e, CMP, RCX, 63);
    x86_move_if(e->code, IF_ABOVE, RDX, immediate(0));
    emit(e, SHR, RDX, RCX);
}

RULE(add)
{
    Label done = x86_label(e->code);
    fetch_addends(e, variant);
    align_addends(e);
    emit(e, MOV, RCX, FRACTION);
    emit(e, SUB, RCX, RDX);
    emit(e, ADD, FRACTION, RDX);
    emit(e, XOR, R8, AC_SIGN);
    x86_move_if(e->code, IF_NOT_ZERO, FRACTION, RCX);

    /* The sum is zero, or the greater was not normal: the sign is the lesser's. */
    emit(e, TEST, FRACTION, FRACTION);
    Label is_positive = x86_label(e->code);
    begin_rare_case(e, IF_NOT_GREATER);
    emit(e, XOR, SIGN, R8);
    x86_unary(e->code, NEG, FRACTION);
    x86_jump_if(e->code, variant & UNNORMAL ? ALWAYS : IF_NOT_ZERO, is_positive);
    deliver_zero(e, FRACTION);
    end_rare_case(e, done);
    land(e, is_positive);

    if (variant & UNNORMAL) {
        emit_from(e, SHR, RCX, FRACTION, LONG_FRACTION_BITS);
        emit(e, SHR, FRACTION, RCX);
        emit(e, ADD, CHARACTERISTIC, RCX);
    } else {
        normalize(e);
    }
    deliver(e);
    land(e, done);
}

/* Multiplication */

/* Sets the characteristic for a product of `factor` and the word in RDX, which it spoils. */
static void add_characteristics(Emitter *e, Operand factor)
{
    load_characteristic(e, CHARACTERISTIC, factor);
    load_characteristic(e, RDX, RDX);
    emit(e, LEA, CHARACTERISTIC, element(memory(CHARACTERISTIC, -CHARACTERISTIC_BIAS, 1), RDX));
}

/* A product is normalized by one place at most. */
static void deliver_product(Emitter *e, unsigned variant, Label done)
{
    if (!(variant & UNNORMAL)) {
        emit_from(e, SHR, RCX, FRACTION, LONG_FRACTION_BITS - 1);
        emit_with(e, XOR, RCX, 1);
        emit(e, SHL, FRACTION, RCX);
        emit(e, SUB, CHARACTERISTIC, RCX);
        emit_with(e, CMP, FRACTION, FRACTION_MASK);
        deliver_zero_if(e, IF_NOT_ABOVE, FRACTION, done);
    }
    deliver(e);
    land(e, done);
}

RULE(multiply)
{
    Label done = x86_label(e->code);
    emit(e, MOV, RDX, core_at(e->y));
    emit(e, MOV, SIGN, MQ);
    emit(e, XOR, SIGN, RDX);
    emit_with(e, AND, SIGN, SIGN_BIT);
    if (variant & UNNORMAL) {
        emit_with(e, TEST, RDX, MAGNITUDE_MASK);
        deliver_zero_if(e, IF_ZERO, immediate(0), done);
    }
    emit_from(e, AND, FRACTION, MQ, FRACTION_MASK);
    emit_from(e, AND, RCX, RDX, FRACTION_MASK);
    emit(e, IMUL, FRACTION, RCX);
    add_characteristics(e, MQ);
    deliver_product(e, variant, done);
}

/* Of the factors whose high fraction is zero, only a true zero is common. */
static void multiply_by_zero_if(Emitter *e, Condition condition, Operand high, Operand low,
                                Label done)
{
    begin_rare_case(e, condition);
    emit_from(e, AND, RCX, low, FRACTION_MASK);
    emit(e, OR, RCX, high);
    slow_path_if(e, IF_NOT_ZERO);
    emit(e, MOV, RCX, core_at(e->y));
    emit(e, MOV, IN_MACHINE(indicators), RCX);
    deliver_zero(e, immediate(0));
    end_rare_case(e, done);
}

/* (A + B) * (C + D) is taken as AC + BC + AD, and BC is left in the indicators. */
RULE(multiply_double)
{
    Label done = x86_label(e->code);
    Operand low = second_of_pair(e);
    fetch_signed(e, RDX, SIGN, AS_IT_IS);
    emit(e, XOR, SIGN, AC_SIGN);
    emit_from(e, AND, FRACTION, AC, FRACTION_MASK);
    multiply_by_zero_if(e, IF_ZERO, AC, MQ, done);
    emit_from(e, AND, R8, RDX, FRACTION_MASK);
    multiply_by_zero_if(e, IF_ZERO, RDX, low, done);
    emit_from(e, AND, RCX, low, FRACTION_MASK);
    add_characteristics(e, AC);

    emit(e, IMUL, RCX, FRACTION);
    emit_with(e, SHR, RCX, FRACTION_BITS);
    emit_from(e, AND, RDX, MQ, FRACTION_MASK);
    emit(e, IMUL, RDX, R8);
    emit_with(e, SHR, RDX, FRACTION_BITS);
    emit(e, MOV, IN_MACHINE(indicators), RDX);
    emit(e, IMUL, FRACTION, R8);
    emit(e, ADD, FRACTION, RCX);
    emit(e, ADD, FRACTION, RDX);
    deliver_product(e, variant, done);
}

/* Division */

/* Takes the operand's magnitude in RDX. Leaves the AC's fraction in RAX and the divisor in R8, and
 * compares the first with zero. */
static void begin_division(Emitter *e)
{
    emit(e, XOR, SIGN, AC_SIGN);
    emit_from(e, AND, R8, RDX, FRACTION_MASK);
    emit_from(e, AND, RAX, AC, FRACTION_MASK);
    emit_from(e, SHL, RCX, R8, 1);
    emit(e, CMP, RAX, RCX);
    slow_path_if(e, IF_NOT_BELOW);
    emit(e, TEST, RAX, RAX);
}

/* Sets RCX to 1 if the AC's fraction is not below the divisor, and so must be halved. */
static void find_halving(Emitter *e)
{
    emit_with(e, MOV, RCX, 0);
    emit(e, CMP, RAX, R8);
    x86_set_if(e->code, IF_NOT_BELOW, RCX);
}

/* Takes the operand's magnitude in RDX and the halving in RCX. Leaves the AC's new characteristic
 * in RCX. */
static void subtract_characteristics(Emitter *e)
{
    load_characteristic(e, CHARACTERISTIC, AC);
    emit(e, ADD, RCX, CHARACTERISTIC);
    emit_with(e, SHR, RDX, FRACTION_BITS);
    emit(e, LEA, CHARACTERISTIC, memory(RCX, CHARACTERISTIC_BIAS, 8));
    emit(e, SUB, CHARACTERISTIC, RDX);
}

static void divide_rax(Emitter *e, Operand divisor)
{
    emit_with(e, MOV, RDX, 0);
    x86_unary(e->code, DIV, divisor);
}

RULE(divide)
{
    Label done = x86_label(e->code);
    fetch_signed(e, RDX, SIGN, AS_IT_IS);
    begin_division(e);
    begin_rare_case(e, IF_ZERO);
    deliver_zero(e, RAX);
    emit_with(e, MOV, AC_SIGN, 0);
    end_rare_case(e, done);

    find_halving(e);
    emit_with(e, SHL, RAX, FRACTION_BITS);
    emit(e, SHR, RAX, RCX);
    subtract_characteristics(e);
    emit_with(e, CMP, CHARACTERISTIC, CHARACTERISTIC_MASK);
    slow_path_if(e, IF_ABOVE);
    emit_with(e, SUB, RCX, FRACTION_BITS);
    slow_path_if(e, IF_BELOW);
    divide_rax(e, R8);
    emit_from(e, SHL, AC, RCX, FRACTION_BITS);
    emit(e, OR, AC, RDX);
    emit_from(e, SHL, MQ, CHARACTERISTIC, FRACTION_BITS);
    emit(e, OR, MQ, SIGN);
    emit(e, OR, MQ, RAX);
    land(e, done);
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
    [OP_FMP] = {multiply},
    [OP_UFM] = {multiply, UNNORMAL},
    [OP_DFMP] = {multiply_double},
    [OP_DUFM] = {multiply_double, UNNORMAL},
    [OP_FDH] = {divide},
    [OP_FDP] = {divide},
};

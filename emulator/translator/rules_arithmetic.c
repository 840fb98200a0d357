/* The rules for fixed-point arithmetic. */
#include "emulator/translator/emitter.h"

/* The bits of a host register that lie to the left of a magnitude. */
enum { SPARE_BITS = 64 - SIGN_POSITION };

/* Adds RDX. A sum that stays below P cannot have carried into it. */
static void add_to_magnitude(Emitter *e)
{
    emit(e, ADD, AC, RDX);
    emit_with(e, CMP, AC, MAGNITUDE_MASK);
    begin_rare_case(e, IF_ABOVE);
    emit(e, MOV, RAX, AC);
    emit(e, SUB, RAX, RDX);
    emit(e, XOR, RAX, AC);
    emit_with(e, BT, RAX, SIGN_POSITION);
    signal_overflow_if(e, IF_CARRY);
    emit_with(e, AND, AC, ACCUMULATOR_MASK);
    end_rare_case_here(e);
}

/* Which way a difference falls is hard to predict, so there is no branch on that. */
RULE(add)
{
    fetch_signed(e, RDX, RDI, variant);
    emit(e, CMP, RDI, AC_SIGN);
    Label unlike_signs = jump_ahead_if(e, IF_NOT_EQUAL);
    add_to_magnitude(e);
    Label done = jump_ahead_if(e, ALWAYS);
    land(e, unlike_signs);
    emit(e, MOV, RAX, RDX);
    emit(e, SUB, RAX, AC);
    emit(e, SUB, AC, RDX);
    x86_move_if(e->code, IF_BELOW, AC, RAX);
    x86_move_if(e->code, IF_BELOW, AC_SIGN, RDI);
    land(e, done);
}

RULE(add_logical)
{
    emit_from(e, AND, RAX, AC, WORD_MASK);
    emit(e, ADD, RAX, core_at(e->y));
    emit_from(e, SHR, RCX, RAX, SIGN_POSITION + 1);
    emit(e, ADD, RAX, RCX);
    emit_with(e, AND, RAX, WORD_MASK);
    emit_with(e, AND, AC, Q_BIT);
    emit(e, OR, AC, RAX);
}

RULE(round_ac)
{
    emit_from(e, SHR, RDX, MQ, SIGN_POSITION - 1);
    emit_with(e, AND, RDX, 1);
    add_to_magnitude(e);
}

/* Multiplies the operand by the MQ's last `steps` bits, and leaves its magnitude in RCX. With one
 * factor at the left of its register, the host parts the product where the machine does. */
static void multiply_by_last(Emitter *e, unsigned steps)
{
    fetch_signed(e, RCX, AC_SIGN, AS_IT_IS);
    emit_from(e, SHL, RAX, MQ, 64 - steps);
    x86_unary(e->code, MUL, RCX);
    emit_with(e, AND, MQ, SIGN_BIT);
    emit(e, XOR, AC_SIGN, MQ);
    emit(e, MOV, AC, RDX);
    emit_from(e, SHR, MQ, RAX, SPARE_BITS);
    emit(e, OR, MQ, AC_SIGN);
}

enum { TRUNCATED, ROUNDED };

RULE(multiply)
{
    multiply_by_last(e, SIGN_POSITION);
    if (variant == ROUNDED)
        round_ac(e, 0);
}

/* IBM's compiler forms its subscripts with this. The bits of the MQ that were not used stay to the
 * right of the product, unless the operand is zero. */
RULE(multiply_variable_length)
{
    unsigned steps = word_decrement(e->site->word) & 077;
    if (steps == 0 || steps > SIGN_POSITION) {
        slow_path_if(e, ALWAYS);
        return;
    }
    emit_from(e, AND, RDI, MQ, MAGNITUDE_MASK);
    emit_with(e, SHR, RDI, steps);
    multiply_by_last(e, steps);
    emit(e, TEST, RCX, RCX);
    x86_move_if(e->code, IF_ZERO, RDI, RCX);
    emit(e, OR, MQ, RDI);
}

RULE(divide)
{
    fetch_signed(e, RCX, RDI, AS_IT_IS);
    emit(e, CMP, AC, RCX);
    slow_path_if(e, IF_NOT_BELOW);
    emit_from(e, SHR, RDX, AC, SPARE_BITS);
    emit_from(e, SHL, RAX, AC, SIGN_POSITION);
    emit_with(e, AND, MQ, MAGNITUDE_MASK);
    emit(e, OR, RAX, MQ);
    x86_unary(e->code, DIV, RCX);
    emit(e, MOV, AC, RDX);
    emit(e, XOR, RDI, AC_SIGN);
    emit(e, MOV, MQ, RAX);
    emit(e, OR, MQ, RDI);
}

RULE(set_sign)
{
    emit_with(e, variant == SIGN_INVERTED ? XOR : MOV, AC_SIGN,
              variant == SIGN_PLUS ? 0 : SIGN_BIT);
}

RULE(clear_magnitude)
{
    emit_with(e, MOV, AC, 0);
}

const Rule arithmetic_rules[OPERATION_COUNT] = {
    [OP_ADD] = {add, AS_IT_IS},
    [OP_SUB] = {add, SIGN_INVERTED},
    [OP_ADM] = {add, SIGN_PLUS},
    [OP_SBM] = {add, SIGN_MINUS},
    [OP_ACL] = {add_logical},
    [OP_RND] = {round_ac},
    [OP_MPY] = {multiply, TRUNCATED},
    [OP_MPR] = {multiply, ROUNDED},
    [OP_VLM] = {multiply_variable_length},
    [OP_DVH] = {divide},
    [OP_DVP] = {divide},
    [OP_CHS] = {set_sign, SIGN_INVERTED},
    [OP_SSP] = {set_sign, SIGN_PLUS},
    [OP_SSM] = {set_sign, SIGN_MINUS},
    [OP_CLM] = {clear_magnitude},
};

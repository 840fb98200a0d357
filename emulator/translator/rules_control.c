/* The rules for transfers and skips. Where a variant is not explained, it is the Condition. */
#include "emulator/translator/emitter.h"

RULE(do_nothing)
{
}

RULE(transfer)
{
    transfer_if(e, ALWAYS);
}

RULE(transfer_on_magnitude)
{
    emit(e, TEST, AC, AC);
    transfer_if(e, variant);
}

RULE(transfer_on_sign)
{
    emit(e, TEST, AC_SIGN, AC_SIGN);
    transfer_if(e, variant);
}

RULE(transfer_on_mq_plus)
{
    emit_with(e, TEST, MQ, SIGN_BIT);
    transfer_if(e, IF_ZERO);
}

static void test_and_turn_off(Emitter *e, Operand indicator)
{
    emit_with(e, CMP, indicator, false);
    emit_with(e, MOV, indicator, false);
}

RULE(transfer_on_overflow)
{
    test_and_turn_off(e, IN_MACHINE(ac_overflow));
    transfer_if(e, variant);
}

/* The word that XEC would execute now is translated in its place, behind a guard. */
RULE(execute)
{
    const Site *site = e->site;
    Site executed = site_executed_by(e->machine, site);
    emit_from(e, CMP, RAX, core_at(e->y), executed.word);
    mismatch_if(e, IF_NOT_EQUAL);
    slow_path_if_late(e);
    emit_in_place(e, &executed);
    e->site = site;
}

/* Index registers */

RULE(call)
{
    set_index(e, immediate(address_complement(e->site->location)));
    transfer_if(e, ALWAYS);
}

RULE(increase_index)
{
    Operand index = index_value(e, RAX);
    emit(e, ADD, index, decrement_value(e, RCX));
    emit_with(e, AND, index, ADDRESS_MASK);
    set_index(e, index);
    if (e->site->rule.flow == FLOW_BRANCH) {
        emit_with(e, CMP, Y, e->site->location + 1);
        transfer_if(e, IF_NOT_EQUAL);
    } else if (e->site->rule.flow == FLOW_JUMP) {
        transfer_if(e, ALWAYS);
    }
}

RULE(transfer_on_index)
{
    Operand index = take_index(e, RAX);
    emit(e, CMP, index, decrement_value(e, RCX));
    transfer_if(e, variant);
}

/* TIX transfers if it can count down, and TNX if it cannot. */
RULE(count_down)
{
    Operand index = take_index(e, RAX), decrement = decrement_value(e, RCX);
    emit(e, CMP, index, decrement);
    if (variant == IF_NOT_ABOVE)
        transfer_if(e, IF_NOT_ABOVE);
    Label no_room = variant == IF_ABOVE ? jump_ahead_if(e, IF_NOT_ABOVE) : x86_label(e->code);
    emit(e, SUB, index, decrement);
    set_index(e, index);
    if (variant == IF_ABOVE)
        transfer_if(e, ALWAYS);
    land(e, no_room);
}

/* Comparisons */

/* Puts numbers in their algebraic order, with minus zero below plus zero. It spoils RCX. */
static void rank(Emitter *e, Operand magnitude, Operand sign)
{
    emit_from(e, SHR, RCX, sign, SIGN_POSITION);
    x86_unary(e->code, NEG, RCX);
    emit(e, XOR, magnitude, RCX);
}

static void compare_ac_with(Emitter *e, Operand word)
{
    emit(e, MOV, RAX, AC);
    rank(e, RAX, AC_SIGN);
    emit_from(e, AND, RDX, word, MAGNITUDE_MASK);
    rank(e, RDX, word);
    emit(e, CMP, RAX, RDX);
}

RULE(transfer_on_low_mq)
{
    compare_ac_with(e, MQ);
    transfer_if(e, IF_GREATER);
}

enum { ALGEBRAIC, LOGICAL };

RULE(compare)
{
    if (variant == ALGEBRAIC)
        compare_ac_with(e, core_at(e->y));
    else
        emit(e, CMP, AC, core_at(e->y));
    skip_if(e, IF_LESS, 2);
    skip_if(e, IF_EQUAL, 1);
}

RULE(test_storage)
{
    emit_from(e, AND, RAX, core_at(e->y), MAGNITUDE_MASK);
    skip_if(e, variant, 1);
}

/* The variant is the bit's position. */
RULE(test_bit)
{
    emit_with(e, BT, AC, variant);
    skip_if(e, IF_CARRY, 1);
}

RULE(test_divide_check)
{
    test_and_turn_off(e, IN_MACHINE(divide_check));
    skip_if(e, IF_ZERO, 1);
}

/* Channels */

/* Nothing in a channel changes until the time is up, and so these tests need no help before then,
 * unless they have an indicator to turn off. */
RULE(test_channel)
{
    Operation operation = e->site->operation;
    Operand channel = memory(MACHINE, offsetof(Machine, io.channels), sizeof(uint64_t));
    channel.value += (operation - OP_TCOA) % CHANNEL_COUNT * sizeof(Channel);
    slow_path_if_late(e);
    emit(e, LEA, RAX, channel);
    if (operation < OP_TRCA) {
        emit_with(e, CMP, MEMBER(RAX, Channel, phase), PHASE_IDLE);
        transfer_if(e, operation < OP_TCNA ? IF_NOT_EQUAL : IF_EQUAL);
    } else {
        emit(e, MOV, RCX, MEMBER(RAX, Channel, redundancy));
        emit(e, OR, RCX, MEMBER(RAX, Channel, end_of_file));
        slow_path_if(e, IF_NOT_ZERO);
    }
}

const Rule control_rules[OPERATION_COUNT] = {
    [OP_NOP] = {do_nothing},
    [OP_XEC] = {execute},
    [OP_TRA] = {transfer, .flow = FLOW_JUMP},
    [OP_TTR] = {transfer, .flow = FLOW_JUMP},
    [OP_TZE] = {transfer_on_magnitude, IF_ZERO, FLOW_BRANCH},
    [OP_TNZ] = {transfer_on_magnitude, IF_NOT_ZERO, FLOW_BRANCH},
    [OP_TPL] = {transfer_on_sign, IF_ZERO, FLOW_BRANCH},
    [OP_TMI] = {transfer_on_sign, IF_NOT_ZERO, FLOW_BRANCH},
    [OP_TOV] = {transfer_on_overflow, IF_NOT_ZERO, FLOW_BRANCH},
    [OP_TNO] = {transfer_on_overflow, IF_ZERO, FLOW_BRANCH},
    [OP_TQP] = {transfer_on_mq_plus, .flow = FLOW_BRANCH},
    [OP_TLQ] = {transfer_on_low_mq, .flow = FLOW_BRANCH},

    [OP_TSX] = {call, .flow = FLOW_AWAY},
    [OP_TXI] = {increase_index, .flow = FLOW_JUMP},
    [OP_TXH] = {transfer_on_index, IF_ABOVE, FLOW_BRANCH},
    [OP_TXL] = {transfer_on_index, IF_NOT_ABOVE, FLOW_BRANCH},
    [OP_TIX] = {count_down, IF_ABOVE, FLOW_BRANCH},
    [OP_TNX] = {count_down, IF_NOT_ABOVE, FLOW_BRANCH},

    [OP_CAS] = {compare, ALGEBRAIC, FLOW_COMPARE},
    [OP_LAS] = {compare, LOGICAL, FLOW_COMPARE},
    [OP_ZET] = {test_storage, IF_ZERO, FLOW_SKIP},
    [OP_NZT] = {test_storage, IF_NOT_ZERO, FLOW_SKIP},
    [OP_LBT] = {test_bit, 0, FLOW_SKIP},
    [OP_PBT] = {test_bit, SIGN_POSITION, FLOW_SKIP},
    [OP_DCT] = {test_divide_check, IF_ZERO, FLOW_SKIP},

    [OP_TCOA... OP_TEFH] = {test_channel, .flow = FLOW_BRANCH},
};

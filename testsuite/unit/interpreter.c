/* What the interpreter must get right beyond single instructions: it keeps each word decoded, and
 * programs change their own words. */
#include "testsuite/unit/program.h"

#define MACHINE_TEST(name, model)                                                                  \
    static void name##_on(Machine *machine);                                                       \
    TEST(name)                                                                                     \
    {                                                                                              \
        Arena arena = {0};                                                                         \
        name##_on(machine_create(&arena, model));                                                  \
        arena_free(&arena);                                                                        \
    }                                                                                              \
    static void name##_on(Machine *machine)

/* Runs the word at 0101 twice, with the one at 0103 in between. It halts at 0105 unless one of them
 * leads elsewhere. */
static Stop run_twice(Machine *machine, Word victim, Word change)
{
    PUT(machine, 0201, 1, 010);
    return RUN(machine, IX(AXT, 2, 1, 0), victim, IX(TNX, 0105, 1, 1), change, I(TRA, 0101),
               I(HPR, 0));
}

MACHINE_TEST(a_stored_word_is_obeyed, MODEL_7094)
{
    machine->mq = I(SUB, 0202);
    assert_halts_at(run_twice(machine, I(ADD, 0201), I(STQ, 0101)), 0105);
    assert_int_equal(accumulator_word(machine->ac), SIGN_BIT | 7);
}

MACHINE_TEST(a_stored_address_is_obeyed, MODEL_7094)
{
    machine_set_index(machine, 2, 0202);
    assert_halts_at(run_twice(machine, I(ADD, 0201), IX(SXA, 0101, 2, 0)), 0105);
    assert_int_equal(accumulator_word(machine->ac), 011);
}

MACHINE_TEST(a_stored_address_can_change_the_operation, MODEL_7094)
{
    machine_set_index(machine, 2, word_address(I(CHS, 0)));
    assert_halts_at(run_twice(machine, I(SSP, 0), IX(SXA, 0101, 2, 0)), 0105);
    assert_int_equal(machine->ac.sign, SIGN_BIT);
}

MACHINE_TEST(a_step_can_become_a_transfer, MODEL_7094)
{
    machine_set_index(machine, 2, 0300);
    assert_halts_at(run_twice(machine, IX(TXI, 0102, 4, 1), IX(SXA, 0101, 2, 0)), 0300);
    assert_int_equal(machine->index[4], 2);
}

MACHINE_TEST(a_stored_decrement_is_obeyed, MODEL_7094)
{
    machine_set_index(machine, 2, 010);
    assert_halts_at(run_twice(machine, IX(TXI, 0102, 4, 1), IX(SXD, 0101, 2, 0)), 0105);
    assert_int_equal(machine->index[4], 011);
}

MACHINE_TEST(a_stored_decrement_can_change_the_operation, MODEL_7094)
{
    machine_set_index(machine, 2, word_decrement(I(SUB, 0)));
    assert_halts_at(run_twice(machine, I(ADD, 0201), IX(SXD, 0101, 2, 0)), 0105);
    assert_int_equal(machine->ac.magnitude, 0);
}

MACHINE_TEST(the_next_word_can_be_changed, MODEL_7094)
{
    assert_halts_at(RUN(machine, I(NOP, 0), I(STZ, 0102), I(TRA, 0300)), 0102);
}

MACHINE_TEST(the_floating_point_trap_can_return, MODEL_7090)
{
    PUT(machine, FLOATING_TRAP_LOCATION, I(CLM, 0), I(TRA, 0) | INDIRECT_FLAG);
    PUT(machine, 0200, 0377400000000);
    assert_halts_at(RUN(machine, I(CLA, 0200), I(FAD, 0200), I(HPR, 0)), 0102);
    assert_int_equal(machine->core[0], word_make(0, SPILL_OVERFLOW | SPILL_AC, 0, 0102));
    assert_int_equal(machine->ac.magnitude, 0);
}

MACHINE_TEST(the_counter_wraps_round, MODEL_7094)
{
    PUT(machine, ADDRESS_MASK, I(ZET, 0200));
    assert_halts_at(RUN(machine, I(TRA, ADDRESS_MASK)), 1);
}

MACHINE_TEST(no_loop_outlasts_the_deadline, MODEL_7094)
{
    const Word loops[] = {I(TRA, START), I(TTR, START), I(XEC, START)};
    for (size_t i = 0; i < COUNT_OF(loops); i++) {
        PUT(machine, START, loops[i]);
        machine->instruction_counter = START;
        machine->deadline = machine->cycles + 1000;
        assert_int_equal(machine_run(machine).reason, STOP_DEADLINE);
        assert_int_equal(machine->instruction_counter, START);
    }
}

MACHINE_TEST(a_7090_refuses_the_instructions_of_the_7094, MODEL_7090)
{
    PUT(machine, 0200, I(DLD, 0));
    Stop stop = RUN(machine, I(XEC, 0200));
    assert_int_equal(stop.reason, STOP_ILLEGAL);
    assert_int_equal(stop.location, START);
    assert_int_equal(stop.word, I(DLD, 0));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_stored_word_is_obeyed),
        cmocka_unit_test(a_stored_address_is_obeyed),
        cmocka_unit_test(a_stored_address_can_change_the_operation),
        cmocka_unit_test(a_step_can_become_a_transfer),
        cmocka_unit_test(a_stored_decrement_is_obeyed),
        cmocka_unit_test(a_stored_decrement_can_change_the_operation),
        cmocka_unit_test(the_next_word_can_be_changed),
        cmocka_unit_test(the_floating_point_trap_can_return),
        cmocka_unit_test(the_counter_wraps_round),
        cmocka_unit_test(no_loop_outlasts_the_deadline),
        cmocka_unit_test(a_7090_refuses_the_instructions_of_the_7094),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

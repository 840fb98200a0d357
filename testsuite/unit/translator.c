/* The translator against the interpreter. On a host that has no translator the comparisons still
 * run, but what they say of translated code is not asked. */
#include "emulator/translator/x86.h"
#include "testsuite/unit/program.h"
#include "testsuite/unit/twins.h"

#include <stdlib.h>

enum { OPERAND = 0200 };

static const TranslatorSettings eager = {.threshold = 1, .code_size = 1 << 17};

/* X7090_EFFORT multiplies the number of trials. */
static unsigned trials(unsigned usual)
{
    const char *effort = getenv("X7090_EFFORT");
    return usual * (effort ? strtoul(effort, NULL, 10) : 1);
}

static void expect_translated_share(uint64_t translated, uint64_t all, unsigned percent)
{
    if (x86_is_host())
        assert_in_range(translated, all / 100 * percent, all);
}

TEST(random_programs_do_the_same)
{
    uint64_t all = 0, translated = 0;
    for (unsigned seed = 0; seed < trials(1000); seed++) {
        Twins twins;
        Choices choices = {.state = seed};
        twins_open(&twins, &choices, seed % 8 ? MODEL_7094 : MODEL_7090,
                   (TranslatorSettings){1 + seed % 5, eager.code_size});
        const char *difference = twins_try_program(&twins);
        if (difference)
            fail_msg("with seed %u the engines differ in %s", seed, difference);
        all += twins.translated->instructions;
        translated += translator_counts(twins.translated).instructions;
        twins_close(&twins);
    }
    expect_translated_share(translated, all, 50);
}

static void try_operands(Twins *twins, Word word)
{
    store_in_both(twins, START, word);
    for (Address location = START + 1; location <= START + 3; location++)
        store_in_both(twins, location, transfer_to(START));
    for (unsigned trial = 0; trial < trials(2000); trial++) {
        Word operand = choose_datum(twins->choices);
        store_in_both(twins, OPERAND, operand);
        store_in_both(twins, OPERAND + 1, choose_datum(twins->choices));
        set_registers(twins, START);
        Address count = instructions[instruction_decode(word)].form == FORM_SHIFT ? trial % 80 : 0;
        machine_set_index(twins->plain, 1, -count);
        machine_set_index(twins->translated, 1, -count);
        Machine *plain = twins->plain;
        unsigned long long ac = plain->ac.magnitude, sign = plain->ac.sign, mq = plain->mq;
        twins_run(twins, 1);
        const char *difference = twins_difference(twins, false);
        if (difference || plain->core[OPERAND] != twins->translated->core[OPERAND])
            fail_msg("%s of %012llo, with AC %c%llo and MQ %012llo: the engines differ in %s",
                     instruction_disassemble(word, (char[DISASSEMBLY_SIZE]){0}),
                     (unsigned long long)operand, sign ? '-' : '+', ac, mq,
                     difference ? difference : "core");
    }
}

TEST(each_operation_does_the_same_with_awkward_operands)
{
    for (Operation operation = OP_CLA; operation < OP_RDS; operation++) {
        InstructionForm form = instructions[operation].form;
        if (!form_is_indexed(form))
            continue;
        Twins twins;
        Choices choices = {.state = operation};
        twins_open(&twins, &choices, MODEL_7094, eager);
        try_operands(&twins,
                     instructions[operation].bits | word_make(0, form == FORM_LENGTH ? 15 : 0, 1,
                                                              form == FORM_SHIFT ? 0 : OPERAND));
        twins_close(&twins);
    }
}

/* Runs the program for some hundred thousand instructions, and tells what the translator did. */
static TranslatorCounts run_loop(const Word *program, size_t length, TranslatorSettings settings)
{
    Twins twins;
    Choices choices = {.state = 1};
    twins_open(&twins, &choices, MODEL_7094, settings);
    for (size_t i = 0; i < length; i++)
        store_in_both(&twins, START + i, program[i]);
    set_registers(&twins, START);
    twins_run(&twins, 1000000);
    assert_int_equal(twins.plain->stop.reason, STOP_DEADLINE);
    assert_null(twins_difference(&twins, true));
    TranslatorCounts counts = translator_counts(twins.translated);
    if (counts.regions > 0)
        expect_translated_share(counts.instructions, twins.translated->instructions, 98);
    twins_close(&twins);
    return counts;
}

TEST(plugged_fields_become_variables)
{
    const Word program[] = {
        IX(TXI, START + 1, 1, 1), IX(SXA, START + 4, 1, 0), IX(SXA, START + 5, 1, 0),
        IX(SXD, START + 6, 1, 0), IX(CLA, 0, 0, 0),         IX(ADD, 0, 0, 0),
        IX(TXI, START, 2, 0),
    };
    assert_int_equal(run_loop(program, COUNT_OF(program), USUAL_TRANSLATOR).regions,
                     x86_is_host() ? 2 : 0);
}

TEST(the_interpreter_serves_when_there_is_no_memory_for_code)
{
    const Word program[] = {IX(TXI, START, 1, 1)};
    TranslatorSettings impossible = {.threshold = 1, .code_size = SIZE_MAX / 2};
    assert_int_equal(run_loop(program, COUNT_OF(program), impossible).regions, 0);
}

static unsigned count_mappings(const char *permissions)
{
    FILE *maps = fopen("/proc/self/maps", "r");
    assert_non_null(maps);
    unsigned count = 0;
    for (char line[400]; fgets(line, sizeof line, maps);)
        count += strstr(line, permissions) != NULL;
    fclose(maps);
    return count;
}

TEST(code_comes_only_when_hot_and_is_never_writable)
{
    if (!x86_is_host())
        skip();
    Twins twins;
    Choices choices = {.state = 1};
    unsigned executable = count_mappings(" r-xp "), both = count_mappings(" rwxp ");
    twins_open(&twins, &choices, MODEL_7094, USUAL_TRANSLATOR);
    store_in_both(&twins, START, IX(TXI, START, 1, 1));
    set_registers(&twins, START);
    twins_run(&twins, 100);
    assert_int_equal(count_mappings(" r-xp "), executable);
    twins_run(&twins, 1000);
    assert_int_equal(count_mappings(" r-xp "), executable + 1);
    assert_int_equal(count_mappings(" rwxp "), both);
    twins_close(&twins);
    assert_int_equal(count_mappings(" r-xp "), executable);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_operation_does_the_same_with_awkward_operands),
        cmocka_unit_test(random_programs_do_the_same),
        cmocka_unit_test(plugged_fields_become_variables),
        cmocka_unit_test(the_interpreter_serves_when_there_is_no_memory_for_code),
        cmocka_unit_test(code_comes_only_when_hot_and_is_never_writable),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Small programs in machine words, for the tests of the emulator. They start at 0100. */
#pragma once

#include "emulator/machine.h"

#include "testsuite/unit/unit.h"

enum { START = 0100, CYCLE_LIMIT = 100000000 };

#define I(mnemonic, address) (instructions[OP_##mnemonic].bits + (address))
#define IX(mnemonic, address, tag, decrement)                                                      \
    (instructions[OP_##mnemonic].bits | word_make(0, decrement, tag, address))

#define PUT(machine, origin, ...)                                                                  \
    put_words(machine, origin, (Word[]){__VA_ARGS__}, COUNT_OF(((Word[]){__VA_ARGS__})))
#define RUN(machine, ...) (PUT(machine, START, __VA_ARGS__), run_from_start(machine))

static inline void put_words(Machine *machine, Address origin, const Word *words, size_t count)
{
    for (size_t i = 0; i < count; i++)
        machine_store(machine, origin + i, words[i]);
}

static inline Stop run_from_start(Machine *machine)
{
    machine->instruction_counter = START;
    machine->deadline = machine->cycles + CYCLE_LIMIT;
    return machine_run(machine);
}

#define assert_halts_at(stop, address)                                                             \
    do {                                                                                           \
        Stop stopped = (stop);                                                                     \
        assert_int_equal(stopped.reason, STOP_HALT);                                               \
        assert_int_equal(stopped.location, address);                                               \
    } while (0)

/* Two machines that run the same made-up program, one with a translator and one without, and are
 * compared whenever they stop. The unit test and the fuzz target differ only in where the choices
 * that make the program come from.
 *
 * The program is a few dozen instructions that refer to each other and to the data after them. So
 * it loops, calls, traps and stores into itself. */
#pragma once

#include "emulator/translator/translator.h"

#include <stdio.h>
#include <string.h>

/* Bytes while they last, and then a generator that they have stirred. */
typedef struct {
    const uint8_t *bytes;
    size_t count;
    uint64_t state;
} Choices;

static inline uint64_t choose_bits(Choices *choices)
{
    uint64_t bits = choices->state += 0x9E3779B97F4A7C15;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
    return bits ^ bits >> 31;
}

static inline unsigned choose(Choices *choices, unsigned count)
{
    if (choices->count == 0)
        return choose_bits(choices) % count;
    choices->count--;
    choices->state += *choices->bytes;
    return *choices->bytes++ % count;
}

static inline bool one_in(Choices *choices, unsigned count)
{
    return choose(choices, count) == count - 1;
}

#define CHOOSE_FROM(choices, ...)                                                                  \
    ((const Word[]){__VA_ARGS__}[choose(choices, COUNT_OF(((const Word[]){__VA_ARGS__})))])

/* Mostly a floating-point number, and often one at the edge of some rule. */
static inline Word choose_datum(Choices *choices)
{
    Word bits = choose_bits(choices) & WORD_MASK, sign = bits & SIGN_BIT;
    Word fraction = bits & FRACTION_MASK, half = (FRACTION_MASK + 1) / 2;
    Word any = float_characteristic(bits);
    if (one_in(choices, 4))
        return CHOOSE_FROM(choices, sign, sign | 1, sign | MAGNITUDE_MASK, bits, bits & 0700077,
                           sign | word_magnitude(bits) >> any % 35);
    Word characteristic =
        CHOOSE_FROM(choices, 0200, 0201, 0170 + any % 16, 0170 + any % 16, 0233, any, any % 060,
                    0377 - any % 3, 0100 + any % 3, 0300 + any % 3);
    return sign | characteristic << FRACTION_BITS |
           CHOOSE_FROM(choices, half | fraction, half | fraction, half | fraction, half, half + 1,
                       FRACTION_MASK, fraction >> any % 27, 0);
}

enum { DATA_WORDS = 16 };

typedef struct {
    Arena arena;
    Machine *plain, *translated;
    Choices *choices;
    Address origin;
    unsigned length;
    bool is_numerical; /* like compiled arithmetic, in which one result feeds the next */
} Twins;

static inline Address choose_location(Twins *twins)
{
    return twins->origin + choose(twins->choices, twins->length);
}

static inline bool is_transfer(Operation operation)
{
    return instructions[operation].mnemonic[0] == 'T';
}

/* Few programs would come round a second time if all operations were as likely. */
static inline Operation choose_operation(Choices *choices, bool is_numerical)
{
    if (is_numerical && !one_in(choices, 8))
        return CHOOSE_FROM(choices, OP_CLA, OP_LDQ, OP_STO, OP_STQ, OP_XCA, OP_FAD, OP_FSB, OP_UFA,
                           OP_FMP, OP_FDP, OP_MPY, OP_DFAD, OP_CHS, OP_TXI);
    if (one_in(choices, 4))
        return CHOOSE_FROM(choices, OP_CLA, OP_CAL, OP_LDQ, OP_STO, OP_SXA, OP_SXD, OP_STA, OP_AXT,
                           OP_TXI, OP_TIX, OP_FAD, OP_FMP, OP_DLD, OP_XCA, OP_XEC);
    if (one_in(choices, 32))
        return OP_TCOA + choose(choices, OP_RCHA - OP_TCOA);
    Operation operation = 1 + choose(choices, OP_RDS - 1);
    bool disturbs = operation == OP_ETM || operation == OP_ESNT || operation == OP_HTR;
    return disturbs && !one_in(choices, 4) ? OP_LTM : operation;
}

static inline Word choose_instruction(Twins *twins, Address location)
{
    Choices *choices = twins->choices;
    Operation operation = choose_operation(choices, twins->is_numerical);
    InstructionForm form = instructions[operation].form;
    Word word = instructions[operation].bits;
    unsigned tag = form <= FORM_REGISTER || one_in(choices, 4) ? choose(choices, TAG_COUNT) : 0;
    if (form >= FORM_SENSE)
        return word + word_make(0, 0, one_in(choices, 8) ? tag : 0, form >= FORM_LIGHT);

    Address address = twins->origin + twins->length + choose(choices, DATA_WORDS);
    if (operation == OP_TXI && one_in(choices, 2))
        address = location + 1;
    else if (is_transfer(operation) || operation == OP_XEC || one_in(choices, 5))
        address = choose_location(twins);
    else if (form == FORM_SHIFT || operation == OP_AXT)
        address = CHOOSE_FROM(choices, 0, 1, 6, 35, 36, choose(choices, 80), address);
    Address decrement = 0;
    if (form == FORM_DECREMENT)
        decrement = CHOOSE_FROM(choices, 0, 1, 2, ADDRESS_MASK, address);
    else if (form == FORM_LENGTH || form == FORM_CONVERT)
        decrement = choose(choices, 64);
    return word | word_make(0, decrement, tag, address) | (one_in(choices, 12) ? INDIRECT_FLAG : 0);
}

static inline void store_in_both(Twins *twins, Address address, Word word)
{
    machine_store(twins->plain, address, word);
    machine_store(twins->translated, address, word);
}

static inline Word transfer_to(Address address)
{
    return word_with_address(instructions[OP_TRA].bits, address);
}

static inline void load_program(Twins *twins)
{
    Choices *choices = twins->choices;
    twins->is_numerical = one_in(choices, 4);
    twins->length = one_in(choices, 32) ? 400 : 1 + choose(choices, 40);
    twins->origin = one_in(choices, 16) ? CORE_SIZE - twins->length : 0100;
    Address end = twins->origin + twins->length;
    store_in_both(twins, TRANSFER_TRAP_LOCATION, instructions[OP_LTM].bits);
    store_in_both(twins, STR_TRAP_LOCATION, transfer_to(choose_location(twins)));
    store_in_both(twins, FLOATING_TRAP_LOCATION, transfer_to(0) | INDIRECT_FLAG);
    for (Address location = twins->origin; location < end - 1; location++)
        store_in_both(twins, location, choose_instruction(twins, location));
    store_in_both(twins, end - 1, transfer_to(twins->origin));
    for (Address location = end; location < end + DATA_WORDS; location++)
        store_in_both(twins, location,
                      one_in(choices, 6) ? choose_instruction(twins, 0) : choose_datum(choices));
}

/* An attendant who has no cards, and keeps nothing that he is given. */
#define IGNORED __attribute__((unused))

static void ignore_complaint(void *context IGNORED, const char *message IGNORED)
{
}
static const Card *read_no_card(void *context IGNORED)
{
    return NULL;
}
static bool drop_card(void *context IGNORED, const uint16_t *punches IGNORED)
{
    return true;
}
static bool drop_line(void *context IGNORED, const uint8_t *codes IGNORED, size_t length IGNORED)
{
    return true;
}

static const Attendant idle_attendant = {NULL, ignore_complaint, read_no_card, drop_card,
                                         .print_line = drop_line};

static inline void twins_open(Twins *twins, Choices *choices, Model model,
                              TranslatorSettings settings)
{
    *twins = (Twins){.choices = choices};
    bool keeps_history = one_in(choices, 2), has_timer = one_in(choices, 8);
    bool has_seven_registers = model == MODEL_7094 && one_in(choices, 2);
    for (int i = 0; i < 2; i++) {
        Machine *machine = machine_create(&twins->arena, model);
        machine->io.attendant = &idle_attendant;
        machine->io.channels[1].end_of_file = machine->io.channels[2].redundancy = true;
        machine->keeps_history = keeps_history;
        machine_use_own_speed(machine);
        machine_set_multiple_tag_mode(machine, !has_seven_registers);
        if (has_timer)
            machine_install_timer(machine);
        *(i ? &twins->translated : &twins->plain) = machine;
    }
    translator_attach(twins->translated, settings);
}

static inline void twins_close(Twins *twins)
{
    translator_detach(twins->translated);
    arena_free(&twins->arena);
}

/* The name of a part of the state in which they differ, or NULL. */
static inline const char *twins_difference(const Twins *twins, bool looks_at_core)
{
#define PART(member)                                                                               \
    {                                                                                              \
#member, offsetof(Machine, member), sizeof twins->plain->member                            \
    }
    static const struct {
        const char *name;
        size_t offset, size;
    } parts[] = {
        /* clang-format off */
        PART(instructions), PART(cycles), PART(instruction_counter), PART(ac), PART(mq),
        PART(indicators), PART(index), PART(hidden_index), PART(ac_overflow), PART(mq_overflow),
        PART(divide_check), PART(multiple_tag_mode), PART(floating_trap_mode),
        PART(transfer_trap_mode), PART(select_trap_mode), PART(copy_trap_mode), PART(address_mask),
        PART(sense_lights), PART(stop), PART(history), PART(history_count), PART(core),
        /* clang-format on */
    };
#undef PART
    for (size_t i = 0; i < COUNT_OF(parts) - !looks_at_core; i++)
        if (memcmp((const char *)twins->plain + parts[i].offset,
                   (const char *)twins->translated + parts[i].offset, parts[i].size) != 0)
            return parts[i].name;
    return NULL;
}

static inline void set_registers(Twins *twins, Address start)
{
    Choices *choices = twins->choices;
    Accumulator ac = accumulator_from_word(choose_datum(choices));
    ac.magnitude |= one_in(choices, 8) ? choose(choices, 4) * P_BIT : 0;
    Word mq = choose_datum(choices);
    unsigned tag = choose(choices, TAG_COUNT), index = choose(choices, 4);
    for (int i = 0; i < 2; i++) {
        Machine *machine = i ? twins->translated : twins->plain;
        machine->instruction_counter = start;
        machine->ac = ac;
        machine->mq = mq;
        machine->ac_overflow = machine->divide_check = false;
        machine_set_index(machine, tag, index);
    }
}

static inline void twins_run(Twins *twins, uint64_t cycles)
{
    twins->plain->deadline = twins->translated->deadline = twins->plain->cycles + cycles;
    machine_run(twins->plain);
    machine_run(twins->translated);
}

/* Between runs the program is meddled with, as the runtime and the channels would. */
static inline const char *twins_try_program(Twins *twins)
{
    enum { RUNS = 60 };
    Choices *choices = twins->choices;
    const char *difference = NULL;
    load_program(twins);
    for (int run = 1; run <= RUNS && !difference; run++) {
        if (twins->plain->stop.reason != STOP_DEADLINE || one_in(choices, 2))
            set_registers(twins, choose_location(twins) & ADDRESS_MASK);
        Address location = choose_location(twins);
        if (one_in(choices, 8))
            store_in_both(twins, location, choose_instruction(twins, location));
        store_in_both(twins, twins->origin + twins->length + choose(choices, DATA_WORDS),
                      choose_datum(choices));
        twins_run(twins, one_in(choices, 64) ? 20000 : 1 + choose(choices, 250));
        difference = twins_difference(twins, run == RUNS);
    }
    return difference;
}

/* The interpreter. Each word of core is decoded when it is first executed, into a handler and its
 * fields; a store into the word forgets that, or patches the field that it changed. Each handler
 * ends in its own jump to the next, so the host predicts each of those jumps by itself.
 *
 * The handlers are made from the instruction table, and their bodies are in operations_*.h. */
#include "emulator/device.h"
#include "emulator/operations_7040.h"
#include "emulator/operations_control.h"
#include "emulator/operations_logic.h"

static Decoded decode_directly(Model model, Word word)
{
    Operation operation = instruction_decode_for(model, word);
    unsigned handler = !operation_is_on_model(operation, model) ? HANDLER_ILLEGAL
                       : operation_is_input_output(operation)   ? HANDLER_INPUT_OUTPUT
                                                                : operation;
    return (Decoded){handler, word_tag(word), .address = word_address(word), word_decrement(word)};
}

bool is_plain_channel_test(const Machine *machine, Word word)
{
    Operation operation = instruction_decode(word);
    return operation >= OP_TCOA && operation <= OP_TEFH &&
           !instruction_is_indirect(operation, word) && word_tag(word) == 0 &&
           machine->address_mask == ADDRESS_MASK && machine->io.attendant;
}

static unsigned choose_handler(const Machine *machine, Address location, Decoded decoded)
{
    Word word = machine->core[location];
    if (word_is_sense_instruction(word) && (decoded.tag != 0 || decoded.handler == HANDLER_ILLEGAL))
        return HANDLER_RESOLVE;
    if (decoded.handler == HANDLER_INPUT_OUTPUT)
        return is_plain_channel_test(machine, word) ? HANDLER_CHANNEL_TEST : HANDLER_RESOLVE;
    if (decoded.handler == OP_TXI && decoded.address == location + 1)
        return HANDLER_STEP;
    if (decoded.handler == HANDLER_ILLEGAL || !form_is_indexed(instructions[decoded.handler].form))
        return decoded.handler;
    if (instruction_is_indirect(decoded.handler, word) || machine->address_mask != ADDRESS_MASK)
        return HANDLER_RESOLVE;
    return decoded.handler + (decoded.tag ? FIRST_INDEXED_HANDLER : 0);
}

/* Under storage nullification, the instructions that are not indexed lose a bit too. */
static void nullify_fields(Decoded *decoded, Address mask)
{
    decoded->depends_on_address = true;
    if (decoded->handler >= OPERATION_COUNT || instructions[decoded->handler].form > FORM_REGISTER)
        return;
    decoded->address &= mask;
    decoded->decrement &= mask;
}

static void decode(Machine *machine, Address location)
{
    Word word = machine->core[location];
    Decoded decoded = decode_directly(machine->model, word);
    decoded.handler = choose_handler(machine, location, decoded);
    decoded.depends_on_address = decoded.handler == HANDLER_STEP || word_is_sense_instruction(word);
    if (decoded.handler == HANDLER_CHANNEL_TEST)
        decoded.decrement = instruction_decode(word);
    if (UNLIKELY(machine->address_mask != ADDRESS_MASK))
        nullify_fields(&decoded, machine->address_mask);
    machine->decoded[location] = decoded;
    machine->marks[location] |= MARK_EXECUTED | MARK_DECODED;
}

/* The instruction that a word amounts to at this moment, with no tag. The select trap takes
 * any sense instruction that it does not know for one of the 704's. */
static Word resolve(const Machine *machine, Word word)
{
    Address address = machine_effective_address(machine, word);
    if (instruction_is_indirect(instruction_decode_for(machine->model, word), word))
        address = machine_effective_address(machine, machine->core[address]);
    bool is_for_704 = word_is_sense_instruction(word) && machine->select_trap_mode &&
                      instruction_decode(word_with_address(word, address)) == OP_NONE;
    if (is_for_704)
        return instructions[OP_RTT].bits;
    return word_with_address(word & ~word_make(0, 0, 7, 0), address);
}

ALWAYS_INLINE Address indexed_address(const Processor *cpu)
{
    return (cpu->current->address - cpu->machine->index[cpu->current->tag]) & ADDRESS_MASK;
}

ALWAYS_INLINE void count_instruction(Processor *cpu, unsigned cycles)
{
    cpu->instructions++;
    cpu->cycles += cycles == 1 ? cpu->machine->least_cycles : cycles;
}

/* The target is known without being loaded, so the host need not wait for it. */
ALWAYS_INLINE void step_index(Processor *cpu)
{
    count_instruction(cpu, instructions[OP_TXI].cycles);
    set_index(cpu, index_value(cpu) + cpu->current->decrement);
    if (UNLIKELY(cpu->machine->transfer_trap_mode))
        transfer_if(cpu, true, cpu->current->address);
    else
        cpu->next = cpu->current + 1;
}

/* Where `current` lies in core, which under XEC is not where the instruction counter points. */
ALWAYS_INLINE Address current_location(const Processor *cpu)
{
    return (Address)(cpu->current - cpu->machine->decoded);
}

ALWAYS_INLINE void stop_at_illegal(Processor *cpu, Address word_location)
{
    stop(cpu, STOP_ILLEGAL, instruction_counter(cpu));
    cpu->machine->stop.word = fetch(cpu, word_location);
}

/* The scheduler carries these out, since they may have to wait. */
ALWAYS_INLINE void hand_over(Processor *cpu, Word word)
{
    Operation operation = instruction_decode(word);
    cpu->machine->io.held = (HeldInstruction){operation, word_address(word), own_location(cpu)};
    count_instruction(cpu, instructions[operation].cycles);
    stop(cpu, STOP_DEADLINE, instruction_counter(cpu));
}

/* Programs poll their channels all the time. Until the next event nothing in a channel can change,
 * so a test that resets no indicator needs no help. False if this one does. */
ALWAYS_INLINE bool test_channel(Processor *cpu)
{
    Operation operation = cpu->current->decrement;
    const Channel *channel = &cpu->machine->io.channels[(operation - OP_TCOA) % CHANNEL_COUNT];
    bool tests_indicator = operation >= OP_TRCA;
    if (cpu->cycles + instructions[OP_TCOA].cycles >= cpu->machine->pause ||
        (tests_indicator && (channel->redundancy || channel->end_of_file)))
        return false;
    count_instruction(cpu, instructions[OP_TCOA].cycles);
    transfer_if(cpu, !tests_indicator && (channel->phase != PHASE_IDLE) == (operation < OP_TCNA),
                cpu->current->address);
    return true;
}

ALWAYS_INLINE Processor enter(Machine *machine)
{
    for (int slot = CORE_SIZE; slot < STOP_SLOT; slot++)
        machine->decoded[slot].handler = HANDLER_WRAP;
    machine->decoded[STOP_SLOT].handler = HANDLER_STOP;
    renew_attention(machine);
    return (Processor){.machine = machine,
                       .next = &machine->decoded[machine->instruction_counter & ADDRESS_MASK],
                       .ac = machine->ac,
                       .mq = machine->mq,
                       .instructions = machine->instructions,
                       .cycles = machine->cycles};
}

ALWAYS_INLINE Stop leave(const Processor *cpu)
{
    Machine *machine = cpu->machine;
    machine->ac = cpu->ac;
    machine->mq = cpu->mq;
    machine->instructions = cpu->instructions;
    machine->cycles = cpu->cycles;
    return machine->stop;
}

#define DISPATCH() goto *handlers[cpu.current->handler]
#define DISPATCH_NEXT() goto *successors[(cpu.current = cpu.next++)->handler]
#define HANDLE(mnemonic, cycle_count, address)                                                     \
    count_instruction(&cpu, cycle_count);                                                          \
    execute_##mnemonic(&cpu, address);                                                             \
    if (OP_##mnemonic == OP_XEC)                                                                   \
        DISPATCH();                                                                                \
    DISPATCH_NEXT()

/* NOLINTNEXTLINE(readability-function-size): the table makes it long, not the text. */
static Stop execute(Machine *machine, const Decoded *only)
{
    static const void *const handlers[HANDLER_COUNT] = {
        [OP_NONE] = &&undecoded,
        [HANDLER_RESOLVE] = &&unresolved,
        [HANDLER_ILLEGAL] = &&illegal,
        [HANDLER_WRAP] = &&past_core,
        [HANDLER_STOP] = &&stopped,
        [HANDLER_STEP] = &&step,
        [HANDLER_INPUT_OUTPUT] = &&input_output,
        [HANDLER_CHANNEL_TEST] = &&channel_test,
#define INSTRUCTION(mnemonic, ...)                                                                 \
    [OP_##mnemonic] = &&plain_##mnemonic,                                                          \
    [FIRST_INDEXED_HANDLER + OP_##mnemonic] = &&indexed_##mnemonic,
#define IO_INSTRUCTION(...)
#include "common/instructions.def"
    };
    static const void *const after_one[HANDLER_COUNT] = {[0 ... HANDLER_COUNT - 1] = &&stepped};
    const void *const *successors = only ? after_one : handlers;
    Processor cpu = enter(machine);
    Decoded resolved;
    Word word = 0;
    cpu.current = only ? only : cpu.next++;
    DISPATCH();

#define INSTRUCTION(mnemonic, code, form, models, cycle_count)                                     \
    indexed_##mnemonic : if (form_is_indexed(FORM_##form))                                         \
    {                                                                                              \
        HANDLE(mnemonic, cycle_count, indexed_address(&cpu));                                      \
    }                                                                                              \
    plain_##mnemonic : HANDLE(mnemonic, cycle_count, cpu.current->address);
#define IO_INSTRUCTION(...)
#include "common/instructions.def"

step:
    step_index(&cpu);
    DISPATCH_NEXT();

undecoded:
    decode(machine, current_location(&cpu));
    DISPATCH();

channel_test:
    if (test_channel(&cpu))
        DISPATCH_NEXT();

unresolved:
    word = resolve(machine, fetch(&cpu, current_location(&cpu)));
    resolved = decode_directly(machine->model, word);
    if (resolved.handler == HANDLER_ILLEGAL ||
        (resolved.handler == HANDLER_INPUT_OUTPUT && !machine->io.attendant))
        goto illegal;
    cpu.cycles += (word & INDIRECT_FLAG) == INDIRECT_FLAG;
    cpu.current = &resolved;
    DISPATCH();

input_output:
    hand_over(&cpu, word);
    DISPATCH_NEXT();

illegal:
    stop_at_illegal(&cpu, current_location(&cpu));
    DISPATCH_NEXT();

past_core:
    jump_in_time(&cpu, current_location(&cpu) & ADDRESS_MASK);
    DISPATCH_NEXT();

stepped:
    if (current_location(&cpu) != STOP_SLOT) {
        Address next = current_location(&cpu) & ADDRESS_MASK;
        stop_at(&cpu, STOP_DEADLINE, next, next);
        machine->has_only_stepped = true;
    }

stopped:
    return leave(&cpu);
}

Stop interpret(Machine *machine)
{
    return execute(machine, NULL);
}

Stop interpret_one(Machine *machine, Address location)
{
    machine->pause = 0;
    return execute(machine, &machine->decoded[location]);
}

Stop interpret_next(Machine *machine)
{
    return execute(machine, &machine->decoded[machine->instruction_counter++]);
}

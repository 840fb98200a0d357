/* The code that all regions share. To C it is one function, by the System V calling convention. */
#include "emulator/translator/gateway.h"

static const unsigned callee_saved[] = {3, 5, 12, 13, 14, 15};

static void move_register(Assembler *code, Operand host, Operand home, bool is_entering)
{
    x86(code, MOV, is_entering ? host : home, is_entering ? home : host);
}

static void move_index_registers(Assembler *code, bool is_entering)
{
    for (unsigned tag = 1; tag < TAG_COUNT; tag *= 2)
        move_register(code, INDEX_REGISTER(tag), element(IN_MACHINE(index[0]), immediate(tag)),
                      is_entering);
}

static void move_registers(Assembler *code, bool is_entering)
{
    move_register(code, AC, IN_MACHINE(ac.magnitude), is_entering);
    move_register(code, AC_SIGN, IN_MACHINE(ac.sign), is_entering);
    move_register(code, MQ, IN_MACHINE(mq), is_entering);
    move_register(code, CLOCK, IN_FRAME(clock), is_entering);
}

/* A subroutine that brings Machine.index up to date, with the ORs of multiple tag mode. */
static void assemble_index_saving(Assembler *code)
{
    Label done = x86_label(code);
    move_index_registers(code, false);
    x86(code, CMP, IN_MACHINE(multiple_tag_mode), immediate(false));
    x86_jump_if(code, IF_EQUAL, done);
    for (unsigned tag = 1; tag < TAG_COUNT; tag++) {
        if (__builtin_popcount(tag) == 1)
            continue;
        for (unsigned left = tag; left; left &= left - 1)
            x86(code, left == tag ? MOV : OR, RCX, INDEX_REGISTER(left & -left));
        x86(code, MOV, element(IN_MACHINE(index[0]), immediate(tag)), RCX);
    }
    x86_bind(code, done);
    x86_return(code);
}

static void assemble_indexing(Assembler *code, Label save_indexes)
{
    x86_call(code, save_indexes);
    x86(code, SHR, RAX, immediate(TAG_SHIFT));
    x86(code, AND, RAX, immediate(TAG_COUNT - 1));
    x86(code, SUB, Y, element(IN_MACHINE(index[0]), RAX));
    x86_return(code);
}

static void assemble_entrance(Assembler *code)
{
    for (size_t i = 0; i < COUNT_OF(callee_saved); i++)
        x86_push(code, REGISTER(callee_saved[i]));
    x86(code, MOV, FRAME, RDI);
    x86(code, MOV, MACHINE, IN_FRAME(machine));
    move_registers(code, true);
    move_index_registers(code, true);
    x86_jump_through(code, RSI);
}

static void assemble_departure(Assembler *code, Departure departure, Label save_indexes)
{
    x86(code, MOV, IN_FRAME(address), Y);
    x86(code, MOV, IN_FRAME(location), RDI);
    x86(code, MOV, IN_FRAME(resumption), RDX);
    move_registers(code, false);
    x86_call(code, save_indexes);
    for (size_t i = COUNT_OF(callee_saved); i-- > 0;)
        x86_pop(code, REGISTER(callee_saved[i]));
    x86(code, MOV, RAX, immediate(departure));
    x86_return(code);
}

static Label label_here(Assembler *code)
{
    Label label = x86_label(code);
    x86_bind(code, label);
    return label;
}

bool gateway_build(Gateway *gateway, Assembler *code, CodeSpace *space)
{
    x86_begin(code);
    Label save_indexes = label_here(code);
    assemble_index_saving(code);
    Label index_by_tag = label_here(code);
    assemble_indexing(code, save_indexes);
    Label enter = label_here(code);
    assemble_entrance(code);
    Label departures[DEPARTURE_COUNT];
    for (Departure departure = 0; departure < DEPARTURE_COUNT; departure++) {
        departures[departure] = label_here(code);
        assemble_departure(code, departure, save_indexes);
    }

    const uint8_t *origin = code_space_add(space, code);
    if (!origin)
        return false;
    gateway->enter = (__typeof__(gateway->enter))x86_address(code, origin, enter);
    gateway->index_by_tag = x86_address(code, origin, index_by_tag);
    for (Departure departure = 0; departure < DEPARTURE_COUNT; departure++)
        gateway->departures[departure] = x86_address(code, origin, departures[departure]);
    return true;
}

/* What the rules share. A rule emits the code of one instruction, whose address has been worked out
 * and whose time has been counted before it is called.
 *
 * A rule need only deal with the usual case. For any other it goes to the slow path, where the
 * interpreter executes the whole instruction. It must do so before it has changed anything that
 * would make a difference to that. */
#pragma once

#include "emulator/translator/region.h"

struct Emitter {
    Assembler *code;
    const Machine *machine;
    const Region *region;
    Label departures[DEPARTURE_COUNT], index_by_tag;
    Clock uncounted;  /* the time that has passed since CLOCK was last advanced */
    bool ac_is_short; /* Q and P are known to be off. A rule that leaves them so may say it. */

    const Site *site;
    Operand y;                         /* its address: an immediate, or Y */
    Label slow_paths[DEPARTURE_COUNT]; /* 0 until they are wanted */
};

/* What a variant says of the operand's sign. */
enum { AS_IT_IS = 0, SIGN_INVERTED = 1, SIGN_PLUS = 2, SIGN_MINUS = 3, SIGN_VARIANTS = 3 };

enum { SIGN_POSITION = 35 };

#define RULE(name)                                                                                 \
    static void name(Emitter *e __attribute__((unused)), unsigned variant __attribute__((unused)))

static inline void emit(Emitter *e, Mnemonic mnemonic, Operand to, Operand from)
{
    if (to.kind == IN_REGISTER && to.base == AC.base && mnemonic != CMP && mnemonic != TEST)
        e->ac_is_short = false;
    x86(e->code, mnemonic, to, from);
}

static inline void emit_with(Emitter *e, Mnemonic mnemonic, Operand to, uint64_t number)
{
    emit(e, mnemonic, to, immediate(number));
}

/* to = from OPERATION number */
static inline void emit_from(Emitter *e, Mnemonic mnemonic, Operand to, Operand from,
                             uint64_t number)
{
    emit(e, MOV, to, from);
    emit_with(e, mnemonic, to, number);
}

static inline Operand core_at(Operand address)
{
    return element(IN_MACHINE(core[0]), address);
}

/* emitter.c: the flow of control */

/* Gives the label of what follows, for `land` to bind. */
Label jump_ahead_if(Emitter *e, Condition condition);
void land(Emitter *e, Label label);
/* What is emitted between these two lies out of line, and is executed if the condition holds. Then
 * it goes on at `sequel`. */
void begin_rare_case(Emitter *e, Condition condition);
void end_rare_case(Emitter *e, Label sequel);
/* The same, for a case that goes on where it began. */
void end_rare_case_here(Emitter *e);
void slow_path_if(Emitter *e, Condition condition);
/* The slow path, for a case that may have become the usual one. */
void mismatch_if(Emitter *e, Condition condition);
/* For an instruction that does otherwise when the time is up. It spoils RAX. */
void slow_path_if_late(Emitter *e);
void transfer_if(Emitter *e, Condition condition);
void skip_if(Emitter *e, Condition condition, unsigned words);
/* Counts the time of an instruction, and emits it. */
void emit_in_place(Emitter *e, const Site *site);

/* operands.c */

/* Sets `e->y`. */
void find_address(Emitter *e);
bool site_has_modal_tag(const Site *site);
/* The value of the instruction's tag. It is put in `spare` unless it is in a register already. */
Operand index_value(Emitter *e, Operand spare);
/* The same, for any use but indexing, which leaves the OR of several registers in each of them. */
Operand take_index(Emitter *e, Operand spare);
/* The value, of 15 bits, is an immediate or in a register. */
void set_index(Emitter *e, Operand value);
Operand decrement_value(Emitter *e, Operand spare);
/* Fetches the word at y, and parts its sign from its magnitude. */
void fetch_signed(Emitter *e, Operand magnitude, Operand sign, unsigned variant);
void load_ac_word(Emitter *e, Operand to);
/* The address of the second word of a pair, for the double-precision instructions. */
Operand second_of_pair(Emitter *e);
/* Must come before a store. `fixed_marks` are those of the fields that it will change. */
void check_store(Emitter *e, Operand address, unsigned fixed_marks);
/* Turns the indicator on. It spoils RAX. */
void signal_overflow_if(Emitter *e, Condition condition);

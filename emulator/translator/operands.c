/* How translated code comes by an instruction's address, index, decrement and operand. */
#include "emulator/translator/emitter.h"

static bool names_several(unsigned tag)
{
    return __builtin_popcount(tag) > 1;
}

/* Tags 1, 2 and 4 mean the same in both tag modes. Code for the others needs a guard. */
bool site_has_modal_tag(const Site *site)
{
    return instructions[site->operation].form <= FORM_SHIFT && names_several(word_tag(site->word));
}

static bool is_in_machine(const Emitter *e, unsigned tag)
{
    return names_several(tag) && !e->machine->multiple_tag_mode;
}

Operand index_value(Emitter *e, Operand spare)
{
    unsigned tag = word_tag(e->site->word);
    if (tag == 0)
        emit_with(e, MOV, spare, 0);
    else if (!names_several(tag))
        return INDEX_REGISTER(tag);
    else if (is_in_machine(e, tag))
        emit(e, MOV, spare, element(IN_MACHINE(index[0]), immediate(tag)));
    else
        for (unsigned left = tag; left; left &= left - 1)
            emit(e, left == tag ? MOV : OR, spare, INDEX_REGISTER(left & -left));
    return spare;
}

void set_index(Emitter *e, Operand value)
{
    unsigned tag = word_tag(e->site->word);
    if (is_in_machine(e, tag))
        emit(e, MOV, element(IN_MACHINE(index[0]), immediate(tag)), value);
    else
        for (unsigned left = tag; left; left &= left - 1)
            emit(e, MOV, INDEX_REGISTER(left & -left), value);
}

Operand take_index(Emitter *e, Operand spare)
{
    Operand value = index_value(e, spare);
    if (site_has_modal_tag(e->site) && e->machine->multiple_tag_mode)
        set_index(e, value);
    return value;
}

static Operand own_word(const Emitter *e)
{
    return core_at(immediate(e->site->location));
}

Operand decrement_value(Emitter *e, Operand spare)
{
    if (!e->site->has_variable_decrement)
        return immediate(word_decrement(e->site->word));
    emit_from(e, SHR, spare, own_word(e), DECREMENT_SHIFT);
    emit_with(e, AND, spare, ADDRESS_MASK);
    return spare;
}

static void follow_indirect_address(Emitter *e)
{
    emit(e, MOV, Y, core_at(e->y));
    emit_with(e, TEST, Y, word_make(0, 0, 7, 0));
    begin_rare_case(e, IF_NOT_ZERO);
    emit(e, MOV, RAX, Y);
    x86_call(e->code, e->index_by_tag);
    end_rare_case_here(e);
    emit_with(e, AND, Y, ADDRESS_MASK);
    e->y = Y;
}

void find_address(Emitter *e)
{
    const Site *site = e->site;
    e->y = immediate(word_address(site->word));
    if (site->has_variable_address || site_is_indexed(site)) {
        emit(e, MOV, Y, site->has_variable_address ? own_word(e) : e->y);
        if (site_is_indexed(site))
            emit(e, SUB, Y, index_value(e, RAX));
        emit_with(e, AND, Y, ADDRESS_MASK);
        e->y = Y;
    }
    if (site_is_indirect(site))
        follow_indirect_address(e);
}

void fetch_signed(Emitter *e, Operand magnitude, Operand sign, unsigned variant)
{
    unsigned treatment = variant & SIGN_VARIANTS;
    emit(e, MOV, magnitude, core_at(e->y));
    if (treatment == SIGN_PLUS || treatment == SIGN_MINUS)
        emit_with(e, MOV, sign, treatment == SIGN_MINUS ? SIGN_BIT : 0);
    else
        emit_from(e, AND, sign, magnitude, SIGN_BIT);
    if (treatment == SIGN_INVERTED)
        emit_with(e, XOR, sign, SIGN_BIT);
    emit_with(e, AND, magnitude, MAGNITUDE_MASK);
}

void load_ac_word(Emitter *e, Operand to)
{
    if (e->ac_is_short) {
        emit(e, LEA, to, sum_of(AC, AC_SIGN, 0));
    } else {
        emit_from(e, AND, to, AC, MAGNITUDE_MASK);
        emit(e, OR, to, AC_SIGN);
    }
}

Operand second_of_pair(Emitter *e)
{
    if (e->y.kind != IMMEDIATE) {
        emit_with(e, TEST, Y, 1);
        slow_path_if(e, IF_NOT_ZERO);
    } else if (e->y.value % 2 != 0) {
        slow_path_if(e, ALWAYS);
    }
    Operand second = core_at(e->y);
    second.value += sizeof(Word);
    return second;
}

/* A word that the interpreter has decoded takes the slow path too, where that is forgotten. */
void check_store(Emitter *e, Operand address, unsigned fixed_marks)
{
    emit_with(e, TEST, element(IN_MACHINE(marks[0]), address), fixed_marks | MARK_DECODED);
    slow_path_if(e, IF_NOT_ZERO);
}

void signal_overflow_if(Emitter *e, Condition condition)
{
    x86_set_if(e->code, condition, RAX);
    emit(e, OR, IN_MACHINE(ac_overflow), RAX);
}

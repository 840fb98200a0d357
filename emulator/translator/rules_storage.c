/* The rules for loads, stores and the index registers. */
#include "emulator/translator/emitter.h"

/* Loads */

RULE(load_ac)
{
    fetch_signed(e, AC, AC_SIGN, variant);
    e->ac_is_short = true;
}

RULE(load_logical)
{
    emit(e, MOV, AC, core_at(e->y));
    emit_with(e, MOV, AC_SIGN, 0);
}

RULE(load_mq)
{
    emit(e, MOV, MQ, core_at(e->y));
}

RULE(load_double)
{
    emit(e, MOV, MQ, second_of_pair(e));
    load_ac(e, AS_IT_IS);
}

RULE(exchange)
{
    if (e->site->ac_is_dead) {
        load_ac_word(e, MQ);
        return;
    }
    load_ac_word(e, RAX);
    emit_from(e, AND, AC, MQ, MAGNITUDE_MASK);
    emit_from(e, AND, AC_SIGN, MQ, SIGN_BIT);
    emit(e, MOV, MQ, RAX);
    e->ac_is_short = true;
}

RULE(exchange_logical)
{
    emit_from(e, AND, RAX, AC, WORD_MASK);
    emit(e, MOV, AC, MQ);
    emit_with(e, MOV, AC_SIGN, 0);
    emit(e, MOV, MQ, RAX);
}

/* Stores */

static void store(Emitter *e, Operand word)
{
    check_store(e, e->y, FIXED_MARKS);
    emit(e, MOV, core_at(e->y), word);
}

/* `bits` has none outside the mask. */
static void store_field(Emitter *e, Operand bits, Word mask)
{
    check_store(e, e->y,
                mask == ADDRESS_MASK                       ? FIXED_ADDRESS
                : mask == word_make(0, ADDRESS_MASK, 0, 0) ? FIXED_DECREMENT
                                                           : FIXED_MARKS);
    emit_from(e, AND, RCX, core_at(e->y), ~mask);
    emit(e, OR, RCX, bits);
    emit(e, MOV, core_at(e->y), RCX);
}

RULE(store_ac)
{
    load_ac_word(e, RAX);
    store(e, RAX);
}

RULE(store_logical)
{
    emit_from(e, AND, RAX, AC, WORD_MASK);
    store(e, RAX);
}

RULE(store_mq)
{
    store(e, MQ);
}

RULE(store_zero)
{
    store(e, immediate(0));
}

RULE(store_indicators)
{
    emit(e, MOV, RAX, IN_MACHINE(indicators));
    store(e, RAX);
}

RULE(store_double)
{
    emit_from(e, ADD, RDX, e->y, 1);
    emit_with(e, AND, RDX, ADDRESS_MASK);
    check_store(e, RDX, FIXED_MARKS);
    store_ac(e, 0);
    emit(e, MOV, core_at(RDX), MQ);
}

/* The variant is the host's instruction. */
RULE(combine_to_storage)
{
    emit_from(e, AND, RAX, AC, WORD_MASK);
    emit(e, variant, RAX, core_at(e->y));
    store(e, RAX);
}

enum { ADDRESS_PART, DECREMENT_PART, TAG_PART, PREFIX_PART, LEFT_HALF };

RULE(store_part)
{
    const Word masks[] = {[ADDRESS_PART] = ADDRESS_MASK,
                          [DECREMENT_PART] = word_make(0, ADDRESS_MASK, 0, 0),
                          [TAG_PART] = word_make(0, 0, 7, 0),
                          [PREFIX_PART] = word_make(7, 0, 0, 0),
                          [LEFT_HALF] = word_make(7, ADDRESS_MASK, 0, 0)};
    emit_from(e, AND, RAX, variant == LEFT_HALF ? MQ : AC, masks[variant]);
    store_field(e, RAX, masks[variant]);
}

RULE(store_location)
{
    store_field(e, immediate(e->site->location + 1), ADDRESS_MASK);
}

/* Index registers */

enum { IN_ADDRESS = 0, IN_DECREMENT = 1, COMPLEMENTED = 2 };

static void set_index_from(Emitter *e, Operand word, unsigned variant)
{
    emit(e, MOV, RAX, word);
    if (variant & IN_DECREMENT)
        emit_with(e, SHR, RAX, DECREMENT_SHIFT);
    if (variant & COMPLEMENTED)
        x86_unary(e->code, NEG, RAX);
    emit_with(e, AND, RAX, ADDRESS_MASK);
    set_index(e, RAX);
}

RULE(address_to_index)
{
    if (variant & COMPLEMENTED)
        set_index_from(e, e->y, variant);
    else
        set_index(e, e->y);
}

RULE(load_index)
{
    set_index_from(e, core_at(e->y), variant);
}

RULE(place_in_index)
{
    set_index_from(e, AC, variant);
}

static void load_index_field(Emitter *e, Operand to, unsigned variant)
{
    emit(e, MOV, to, take_index(e, to));
    if (variant & COMPLEMENTED) {
        x86_unary(e->code, NEG, to);
        emit_with(e, AND, to, ADDRESS_MASK);
    }
    if (variant & IN_DECREMENT)
        emit_with(e, SHL, to, DECREMENT_SHIFT);
}

RULE(store_index)
{
    load_index_field(e, RAX, variant);
    store_field(e, RAX, (Word)ADDRESS_MASK << (variant & IN_DECREMENT ? DECREMENT_SHIFT : 0));
}

RULE(place_index)
{
    load_index_field(e, AC, variant);
    emit_with(e, MOV, AC_SIGN, 0);
}

const Rule storage_rules[OPERATION_COUNT] = {
    [OP_CLA] = {load_ac, AS_IT_IS},
    [OP_CLS] = {load_ac, SIGN_INVERTED},
    [OP_CAL] = {load_logical},
    [OP_LDQ] = {load_mq},
    [OP_DLD] = {load_double},
    [OP_XCA] = {exchange},
    [OP_XCL] = {exchange_logical},

    [OP_STO] = {store_ac},
    [OP_SLW] = {store_logical},
    [OP_STQ] = {store_mq},
    [OP_STZ] = {store_zero},
    [OP_STI] = {store_indicators},
    [OP_DST] = {store_double},
    [OP_ANS] = {combine_to_storage, AND},
    [OP_ORS] = {combine_to_storage, OR},
    [OP_STA] = {store_part, ADDRESS_PART},
    [OP_STD] = {store_part, DECREMENT_PART},
    [OP_STT] = {store_part, TAG_PART},
    [OP_STP] = {store_part, PREFIX_PART},
    [OP_SLQ] = {store_part, LEFT_HALF},
    [OP_STL] = {store_location},

    [OP_AXT] = {address_to_index},
    [OP_AXC] = {address_to_index, COMPLEMENTED},
    [OP_LXA] = {load_index, IN_ADDRESS},
    [OP_LXD] = {load_index, IN_DECREMENT},
    [OP_LAC] = {load_index, IN_ADDRESS | COMPLEMENTED},
    [OP_LDC] = {load_index, IN_DECREMENT | COMPLEMENTED},
    [OP_PAX] = {place_in_index, IN_ADDRESS},
    [OP_PDX] = {place_in_index, IN_DECREMENT},
    [OP_PAC] = {place_in_index, IN_ADDRESS | COMPLEMENTED},
    [OP_PDC] = {place_in_index, IN_DECREMENT | COMPLEMENTED},
    [OP_SXA] = {store_index, IN_ADDRESS},
    [OP_SXD] = {store_index, IN_DECREMENT},
    [OP_SCA] = {store_index, IN_ADDRESS | COMPLEMENTED},
    [OP_SCD] = {store_index, IN_DECREMENT | COMPLEMENTED},
    [OP_PXA] = {place_index, IN_ADDRESS},
    [OP_PXD] = {place_index, IN_DECREMENT},
    [OP_PCA] = {place_index, IN_ADDRESS | COMPLEMENTED},
    [OP_PCD] = {place_index, IN_DECREMENT | COMPLEMENTED},
};

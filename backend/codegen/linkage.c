/* IBJOB's linkage: calls, and the entries and epilogue that MAP's SAVE lays out.
 *
 *     name    TXI  prologue,,**    the decrement is the number of an alternate return
 *             AXT  **,r            for each index register that is used, 4 last
 *             LDI  indicators
 *             TRA  1,4
 *
 * Only what the routine can change is saved. The prologue fills those words in, tells SYSLOC and
 * the linkage director where the call came from, and plugs in the addresses of the arguments. It
 * follows the body, which it must know.
 *
 * The 7040 calls by TSL, which leaves the way back in a word before the TXI. There is no LDI, and
 * the return is through that word. The prologue points register 4 at the call, as TSX would have.
 */
#include "backend/codegen/targets.h"

#include <stdlib.h>
#include <string.h>

/* PXA leaves 2^15 - index in the AC. Taking the PXA itself away, with the array's address in it,
 * leaves a negative number whose last 15 bits are the element's address. */
static Field argument_address(Generator *gen, IrPlace argument, Field site)
{
    if (argument.index.count == 0)
        return address_for_site(gen, argument, site);
    emit_at(gen, OP_PXA, argument);
    emit(gen, either_of(gen, OP_SBM, OP_SUB), field_here(-1), 0);
    emit(gen, OP_STA, field_symbol(site.symbol, site.offset), 0);
    return field_number(0);
}

static CallSequence *prepare_sequence(Generator *gen, const IrCall *call, Symbol *start)
{
    CallSequence *sequence =
        NEW(gen->arena, CallSequence, .identifier = gen->card ? gen->card->number % CORE_SIZE : 0);
    sequence->callee = address_for_site(gen, ir_place(call->callee), (Field){.symbol = start});
    EACH (argument, call->arguments) {
        int first = call->is_bare ? 1 : CALL_FIRST_ARGUMENT;
        Field site = {start, .offset = first + (int)sequence->arguments.count};
        PUSH(gen->arena, sequence->arguments, argument_address(gen, *argument, site));
    }
    return sequence;
}

static bool has_argument_bits(const IrCall *call)
{
    EACH (bits, call->argument_bits)
        if (*bits)
            return true;
    return false;
}

/* For what MAP's CALL cannot say. */
static void spell_out_call(Generator *gen, const IrCall *call, const CallSequence *sequence)
{
    int count = (int)sequence->arguments.count, returns = (int)sequence->error_returns.count;
    if (gen->link && !call->is_bare)
        emit(gen, OP_TSL, sequence->callee, 0);
    else
        emit(gen, OP_TSX, sequence->callee, LINK_REGISTER);
    if (!call->is_bare) {
        emit_full(gen, OP_TXI, field_here(2 + count + returns), 0, field_number(count));
        emit_full(gen, OP_NONE, field_number(sequence->identifier), 0,
                  field_symbol(gen->module->director, 0));
    }
    for (int i = 0; i < count; i++) {
        Word bits = call->argument_bits.count ? call->argument_bits.items[i] : 0;
        emit_item(gen, (Item){ITEM_INSTRUCTION, OP_NONE, word_with_decrement(bits, 0),
                              sequence->arguments.items[i],
                              .decrement = field_number((int)word_decrement(bits))});
    }
    while (returns-- > 0)
        emit(gen, OP_TRA, sequence->error_returns.items[returns], 0);
}

void emit_call(Generator *gen, const IrCall *call, IrBlock *const *alternates, size_t count)
{
    Symbol *start = module_symbol(gen->module, NULL);
    CallSequence *sequence = prepare_sequence(gen, call, start);
    for (size_t i = 0; i < count; i++)
        PUSH(gen->arena, sequence->error_returns, block_field(gen, alternates[i]));
    if (call->operand)
        evaluate_into(gen, call->operand, natural_place(call->operand->type));

    /* Only the index of the result has to outlive the call. */
    if (call->result.index.count == 0)
        gen->needed.count = 0;
    release_register(gen, LINK_REGISTER);
    emit_label(gen, start);
    if (call->is_bare || has_argument_bits(call))
        spell_out_call(gen, call, sequence);
    else
        emit_item(gen, (Item){ITEM_CALL, .call = sequence});
    gen->changes_indicators = gen->makes_calls = true;
    forget_contents(gen);
    if (call->result.object)
        store_result(gen, call->result_type, call->result);
    if (!call->is_library)
        forget_shared_indexes(gen);
}

static Field external_field(Generator *gen, const char *name)
{
    return field_symbol(object_symbol(gen, ir_external(gen->unit, name)), 0);
}

/* The number is in the AC. */
void emit_pause(Generator *gen)
{
    if (target_has(gen, OP_HTR))
        emit(gen, OP_HTR, field_here(1), 0);
    else
        emit(gen, OP_TSL, external_field(gen, "PAUSE."), 0);
}

/* .FRET. checks the number against the call that SYSLOC points to, and puts it before the epilogue.
 */
static void emit_alternate_return(Generator *gen, const IrExpression *number)
{
    Field director = field_symbol(gen->module->director, 0);
    gen->has_alternate_returns = true;
    emit(gen, OP_LXA, director, LINK_REGISTER);
    emit(gen, OP_SXA, external_field(gen, "SYSLOC"), LINK_REGISTER);
    emit(gen, OP_TSX, external_field(gen, ".FRET."), LINK_REGISTER);
    if (number->op == IR_CONSTANT)
        emit(gen, OP_AXT, field_number((int)word_address(number->constant.high)), LINK_REGISTER);
    else
        emit_tagged(gen, OP_LXA, number->place, LINK_REGISTER);
    emit_full(gen, OP_TXI, field_symbol(gen->epilogue, 0), 0, director);
}

void emit_return(Generator *gen, const IrExit *exit)
{
    if (exit->kind == IR_RETURN_NTH) {
        emit_alternate_return(gen, exit->value);
        return;
    }
    if (exit->value)
        evaluate_into(gen, exit->value, natural_place(exit->value->type));
    emit(gen, OP_TRA, field_symbol(gen->epilogue, 0), 0);
}

static const unsigned saved_registers[] = {7, 6, 5, 3, 2, 1, 4};

/* An instruction that names the word after the call. */
static void emit_at_return(Generator *gen, Operation operation)
{
    if (!gen->link) {
        emit(gen, operation, field_number(1), LINK_REGISTER);
        return;
    }
    emit(gen, operation, field_symbol(gen->link, 0), 0);
    LAST(gen->module->items).bits |= INDIRECT_FLAG;
}

/* Return n lies n words before the end of the calling sequence, which the call's TXI points to. */
static void emit_computed_exit(Generator *gen)
{
    emit(gen, OP_CAL, field_symbol(gen->epilogue, -1), 0);
    emit(gen, OP_ARS, field_number(DECREMENT_SHIFT), 0);
    emit_bare(gen, OP_CHS);
    emit_at_return(gen, either_of(gen, OP_ADM, OP_ADD));
    emit(gen, OP_STA, field_here(1), 0);
    emit(gen, OP_TRA, field_number(0), 0);
}

static void emit_epilogue(Generator *gen, Symbol *indicators)
{
    emit_label(gen, gen->epilogue);
    for (size_t i = 0; i < COUNT_OF(saved_registers); i++)
        if (gen->is_register_saved[saved_registers[i]])
            emit(gen, OP_AXT, field_number(0), saved_registers[i]);
    if (indicators)
        emit(gen, OP_LDI, field_symbol(indicators, 0), 0);
    if (gen->has_alternate_returns)
        emit_computed_exit(gen);
    else
        emit_at_return(gen, OP_TRA);
    if (indicators) {
        emit_label(gen, indicators);
        emit_bare(gen, OP_NONE);
    }
}

static void save_registers(Generator *gen)
{
    int slot = 0;
    for (size_t i = 0; i < COUNT_OF(saved_registers); i++)
        if (gen->is_register_saved[saved_registers[i]])
            emit(gen, OP_SXA, field_symbol(gen->epilogue, slot++), saved_registers[i]);
}

static void emit_saving(Generator *gen, Symbol *indicators)
{
    if (indicators)
        emit(gen, OP_STI, field_symbol(indicators, 0), 0);
    if (gen->has_alternate_returns)
        emit(gen, OP_SXD, field_symbol(gen->epilogue, -1), 0);
    if (gen->link) {
        save_registers(gen);
        emit(gen, OP_LAC, field_symbol(gen->link, 0), LINK_REGISTER);
        emit_full(gen, OP_TXI, field_here(1), LINK_REGISTER, field_number(1));
    }
    if (gen->makes_calls)
        emit(gen, OP_SXA, external_field(gen, "SYSLOC"), LINK_REGISTER);
    emit(gen, OP_SXA, field_symbol(gen->module->director, 0), LINK_REGISTER);
    if (!gen->link)
        save_registers(gen);
}

static int compare_plugs(const void *left, const void *right)
{
    const Plug *a = left, *b = right;
    if (a->offset != b->offset)
        return a->offset - b->offset;
    if (a->site.symbol != b->site.symbol)
        return a->site.symbol->id < b->site.symbol->id ? -1 : 1;
    return a->site.offset - b->site.offset;
}

/* The plugs are in the order of their offsets, so each address is reached from the one before. */
static void emit_plugs(Generator *gen, const IrObject *parameter, int position)
{
    bool is_loaded = false;
    int offset = 0;
    for (unsigned tag = 1; tag < REGISTER_LIMIT; tag++) {
        if (gen->based[tag] == parameter) {
            emit(gen, OP_CAL, field_number(CALL_FIRST_ARGUMENT + position), LINK_REGISTER);
            emit(gen, OP_PAC, field_number(0), tag);
            is_loaded = true;
        }
    }
    EACH (plug, gen->plugs) {
        if (plug->parameter != parameter)
            continue;
        if (!is_loaded)
            emit(gen, OP_CAL, field_number(CALL_FIRST_ARGUMENT + position), LINK_REGISTER);
        if (plug->offset != offset)
            emit_with_integer(gen, OP_ADD, (plug->offset - offset) & ADDRESS_MASK);
        emit(gen, OP_STA, plug->site, 0);
        is_loaded = true;
        offset = plug->offset;
    }
}

/* The first entry's link word serves them all. */
static void emit_link_word(Generator *gen, bool is_first)
{
    if (!gen->link)
        return;
    if (is_first)
        emit_label(gen, gen->link);
    emit_bare(gen, OP_TRA);
    if (!is_first) {
        emit(gen, OP_CAL, field_here(-1), 0);
        emit(gen, OP_STA, field_symbol(gen->link, 0), 0);
    }
}

/* A routine may be called by the name of its deck, which is the address of this word. IBLDR even
 * puts it in the place of an entry of the same name, so it must not lead to the entry. */
void emit_deck_entry(Generator *gen)
{
    gen->prologue = module_symbol(gen->module, "IN.");
    if (gen->family->links_in_core)
        gen->link = module_symbol(gen->module, "LINK.");
    emit_link_word(gen, false);
    emit(gen, OP_TRA, field_symbol(gen->prologue, 0), 0);
}

static void emit_entry(Generator *gen, const IrEntry *entry, Symbol *indicators)
{
    bool is_first = entry == gen->unit->entries.items;
    Symbol *symbol = module_symbol(gen->module, entry->name);
    if (entry->name)
        PUSH(gen->arena, gen->module->sections, {entry->name, .start = symbol});
    gen->card = entry->card;
    emit_label(gen, symbol);
    emit_link_word(gen, is_first);
    if (is_first) {
        gen->module->start = symbol;
        symbol->is_referenced = true;
        emit(gen, OP_TXI, field_symbol(gen->prologue, 0), 0);
        emit_epilogue(gen, indicators);
        emit_label(gen, gen->prologue);
    }
    emit_saving(gen, indicators);
    for (size_t i = 0; i < entry->parameters.count; i++)
        emit_plugs(gen, entry->parameters.items[i], (int)i);
    emit(gen, OP_TRA, block_field(gen, entry->block), 0);
}

void emit_entries(Generator *gen)
{
    bool saves_indicators = gen->changes_indicators && gen->family->has_indicators;
    Symbol *indicators = saves_indicators ? module_symbol(gen->module, "SI.") : NULL;
    gen->is_register_used[LINK_REGISTER] |= gen->makes_calls || gen->link;
    if (!gen->target.is_unoptimized && gen->unit->entries.count == 1)
        assign_base_registers(gen);
    memcpy(gen->is_register_saved, gen->is_register_used, sizeof gen->is_register_saved);
    SORT(gen->plugs, compare_plugs);
    EACH (entry, gen->unit->entries)
        emit_entry(gen, entry, indicators);
    emit_label(gen, gen->module->director);
    emit_item(gen, (Item){.kind = ITEM_DIRECTOR});
}

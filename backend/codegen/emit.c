/* Appending items to the module, and turning places into address fields.
 *
 * The machine has no base register, so a parameter is reached as IBM's compiler reaches it: each
 * instruction that names it is left with an empty address, which the prologue fills in. */
#include "backend/codegen/generator.h"

#include "common/names_7040.h"

/* Double precision was an option of the 7040, so compiled code does without it. */
bool target_has(const Generator *gen, Operation operation)
{
    bool is_double = operation >= OP_DFAD && operation <= OP_DFDP;
    return is_double ? gen->target.model == MODEL_7094
                     : operation_is_on_model(operation, gen->target.model);
}

Operation either_of(const Generator *gen, Operation preferred, Operation other)
{
    return target_has(gen, preferred) ? preferred : other;
}

void emit_item(Generator *gen, Item item)
{
    item.card = gen->card;
    PUSH(gen->arena, gen->module->items, item);
}

void emit_label(Generator *gen, Symbol *symbol)
{
    emit_item(gen, (Item){ITEM_LABEL, .address.symbol = symbol});
}

void emit_full(Generator *gen, Operation operation, Field address, unsigned tag, Field decrement)
{
    gen->is_register_used[tag] = true;
    gen->changes_indicators |= operation >= OP_DFAD && operation <= OP_DFDP;
    note_instruction(gen, operation);
    emit_item(gen, (Item){ITEM_INSTRUCTION, operation,
                          instructions[operation].bits | word_make(0, 0, tag, 0),
                          .address = address, .decrement = decrement});
}

void emit(Generator *gen, Operation operation, Field address, unsigned tag)
{
    emit_full(gen, operation, address, tag, field_number(0));
}

void emit_bare(Generator *gen, Operation operation)
{
    emit(gen, operation, field_number(0), 0);
}

Symbol *object_symbol(Generator *gen, const IrObject *object)
{
    while (gen->object_symbols.count <= object->id)
        PUSH(gen->arena, gen->object_symbols, NULL);
    Symbol **symbol = &gen->object_symbols.items[object->id];
    if (!*symbol) {
        bool is_renamed = object->storage == IR_EXTERNAL && model_is_7040(gen->target.model);
        *symbol = module_symbol(gen->module,
                                is_renamed ? name_on_7040(gen->arena, object->name) : object->name);
        (*symbol)->is_external = object->storage == IR_EXTERNAL;
    }
    return *symbol;
}

Field block_field(Generator *gen, const IrBlock *block)
{
    return field_symbol(gen->block_symbols[block->id], 0);
}

Field address_for_site(Generator *gen, IrPlace place, Field site)
{
    if (!place.object)
        return field_number(place.offset);
    if (place.object->storage != IR_PARAMETER)
        return field_symbol(object_symbol(gen, place.object), place.offset);
    PUSH(gen->arena, gen->plugs,
         {place.object, place.offset % CORE_SIZE, field_symbol(site.symbol, site.offset)});
    return field_number(0);
}

void emit_tagged(Generator *gen, Operation operation, IrPlace place, unsigned tag)
{
    Field site = {0};
    if (place.object->storage == IR_PARAMETER) {
        site.symbol = module_symbol(gen->module, NULL);
        emit_label(gen, site.symbol);
    }
    emit(gen, operation, address_for_site(gen, place, site), tag);
}

void emit_at(Generator *gen, Operation operation, IrPlace place)
{
    unsigned tag = index_register(gen, place.index);
    PlantedIndex *planted = find_planted(gen->plan, place.index);
    if (!planted) {
        emit_tagged(gen, operation, place, tag);
        return;
    }
    PUSH(gen->arena, planted->sites,
         {{place.object, .offset = place.offset}, module_symbol(gen->module, NULL)});
    emit_label(gen, LAST(planted->sites).instruction);
    emit(gen, operation, field_number(0), tag);
}

void emit_with_integer(Generator *gen, Operation operation, int64_t value)
{
    WordPair constant = {.high = word_from_integer(value)};
    emit_tagged(gen, operation, ir_place(ir_constant_object(gen->unit, IR_INTEGER, constant)), 0);
}

IrObject *nth_cell(Generator *gen, Cells *cells, size_t n, int size)
{
    while (cells->count <= n) {
        PUSH(gen->arena, *cells, ir_object(gen->unit, NULL, IR_LOCAL, size));
        LAST(*cells)->holds_doubles = size == 2;
    }
    return cells->items[n];
}

/* What separately compiled programs share. A CONTRL area is a control section, so the loader keeps
 * one of each name. That of data is the data itself. That of a procedure is two words:
 *
 *     TXI  entry,0,0     to the procedure of the deck whose section is kept
 *     TXI  back,0,0      to just after the DO that is under way, or zero if there is none
 *
 * Each is an entry of its deck that never returns, so decks may pass control back and forth. */
#include "frontends/comtran/program.h"

#include <string.h>

enum { TXI = 1, AREA_ENTRY = 0, AREA_RETURN, AREA_SIZE };

IrObject *ct_control_area(Program *program, const char *name)
{
    IrObject *area = ir_object(program->unit, name, IR_COMMON, AREA_SIZE);
    PUSH(program->arena, area->data, {.offset = AREA_RETURN});
    return area;
}

static IrDatum jump_to(Program *program, IrBlock *block)
{
    const char *name = arena_printf(program->arena, ".%zu", program->private_entries.count);
    IrObject *stand_in = ir_external(program->unit, name);
    PUSH(program->arena, program->private_entries, stand_in);
    PUSH(program->arena, program->unit->entries,
         {stand_in->name, program->unit->current_card, .block = block});
    return (IrDatum){0, word_make(TXI, 0, 0, 0), .base = stand_in};
}

static IrObject *word_holding(Program *program, IrDatum datum)
{
    IrObject *word = ir_object(program->unit, NULL, IR_LOCAL, 1);
    PUSH(program->arena, word->data, datum);
    return word;
}

static void leave_by(Program *program, IrObject *word)
{
    ir_call_without_return(program->unit, (IrCall){word, .is_bare = true});
}

void ct_enter_control_area(Program *program, const Procedure *procedure)
{
    if (!procedure->control_area)
        return;
    IrBlock *body = ir_block(program->unit);
    PUSH(program->arena, procedure->control_area->data, jump_to(program, body));
    leave_by(program, procedure->control_area);
    ir_begin(program->unit, body);
}

void ct_leave_control_area(Program *program, const Procedure *procedure)
{
    if (!procedure->control_area)
        return;
    IrUnit *unit = program->unit;
    IrPlace back = ir_place_after(ir_place(procedure->control_area), AREA_RETURN);
    IrObject *copy = word_holding(program, (IrDatum){0});
    IrBlock *next = ir_block(unit);
    copy->is_exposed = true;
    builder_branch(&program->builder, ir_load(unit, IR_INTEGER, back), (Outcomes){.equal = next});
    ir_store(unit, ir_place(copy), ir_load(unit, IR_INTEGER, back));
    ir_store(unit, back, ir_integer(unit, 0));
    leave_by(program, copy);
    ir_begin(unit, next);
}

void ct_perform(Program *program, Procedure *procedure)
{
    IrUnit *unit = program->unit;
    if (!procedure->control_area) {
        builder_perform(&program->builder, procedure->block, procedure->end);
        return;
    }
    IrBlock *back = ir_block(unit);
    ir_store(unit, ir_place_after(ir_place(procedure->control_area), AREA_RETURN),
             ir_load(unit, IR_INTEGER, ir_place(word_holding(program, jump_to(program, back)))));
    ir_jump(unit, procedure->block);
    ir_begin(unit, back);
}

static void share(Program *program, IrObject *object, const File *file, const char *suffix)
{
    const char *name = arena_printf(program->arena, "%s-%s", file->named.text, suffix);
    object->name = arena_printf(program->arena, "%s", NAME_OF(bcd_from_long_name(name)));
    object->storage = IR_COMMON;
}

/* To the loader, files of one name are one file. So must be what the decks know of it. */
void ct_share_file(Program *program, File *file)
{
    if (program->control_names.count > 0) {
        share(program, file->records.state.object, file, "STATE");
        share(program, file->records.tables[file->direction], file, "TABLE");
    }
}

/* An object's symbol has the very string that the object has for its name. */
Symbol *ct_symbol_of(const Module *module, const IrObject *object)
{
    EACH (symbol, module->symbols)
        if ((*symbol)->name == object->name &&
            (*symbol)->is_external == (object->storage == IR_EXTERNAL))
            return *symbol;
    return NULL;
}

static Field rebound(Arena *arena, Field field, const Table *bindings)
{
    if (field.formula)
        return field_formula(arena, field.formula->operation,
                             rebound(arena, field.formula->left, bindings),
                             rebound(arena, field.formula->right, bindings));
    const Field *new = table_find(bindings, &field.symbol, sizeof field.symbol);
    return new ? field_symbol(new->symbol, new->offset + field.offset) : field;
}

void ct_bind(Program *program, Table *bindings, Symbol *old, Field new)
{
    *table_slot(program->arena, bindings, &old, sizeof old) =
        arena_copy(program->arena, &new, sizeof new);
    old->is_referenced = old->is_external = false;
}

void ct_rebind(Module *module, const Table *bindings)
{
    EACH (item, module->items) {
        item->address = rebound(module->arena, item->address, bindings);
        item->decrement = rebound(module->arena, item->decrement, bindings);
    }
}

/* The code generator reaches a section's text by an origin, so that any deck can preset a block of
 * FORTRAN's. The text of a CONTRL area must go with the section. It has no gaps. */
static void drop_origins(Module *module)
{
    size_t kept = 0;
    EACH (item, module->items)
        if (item->kind != ITEM_ORIGIN)
            module->items.items[kept++] = *item;
    module->items.count = kept;
}

void ct_link_control_areas(Program *program, Module *module)
{
    drop_origins(module);
    Table bindings = {0};
    size_t kept = 0;
    EACH (section, module->sections) {
        Symbol *stand_in = NULL;
        EACH (object, program->private_entries)
            if (section->name == (*object)->name)
                stand_in = ct_symbol_of(module, *object);
        if (stand_in)
            ct_bind(program, &bindings, stand_in, field_symbol(section->start, 0));
        else
            module->sections.items[kept++] = *section;
    }
    module->sections.count = kept;
    ct_rebind(module, &bindings);
}

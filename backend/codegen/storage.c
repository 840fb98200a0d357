/* Laying out a unit's objects after its code: locals, then labelled common, then blank common.
 * The 7094 needs doubles at even addresses, and only the loader can know which those are. */
#include "backend/codegen/generator.h"

#include <string.h>

static void emit_reserve(Generator *gen, int count)
{
    if (count > 0)
        emit_item(gen, (Item){ITEM_RESERVE, .address = field_number(count)});
}

static void emit_datum(Generator *gen, const IrDatum *datum)
{
    Word word = datum->word;
    if (!datum->base) {
        emit_item(gen, (Item){datum->is_text ? ITEM_TEXT : ITEM_OCTAL, .bits = word});
        return;
    }
    emit_item(gen,
              (Item){ITEM_INSTRUCTION, OP_NONE, word_make(word_prefix(word), 0, word_tag(word), 0),
                     field_symbol(object_symbol(gen, datum->base), (int)word_address(word)),
                     .decrement = field_number((int)word_decrement(word))});
}

/* Text for a control section must be reached by an origin, or it is lost if the section is. */
static void skip_to(Generator *gen, const IrObject *object, int from, int to, bool is_first_text)
{
    if (object->storage == IR_COMMON && (is_first_text || from != to))
        emit_item(gen,
                  (Item){ITEM_ORIGIN, .address = field_symbol(object_symbol(gen, object), to)});
    else
        emit_reserve(gen, to - from);
}

static void emit_object(Generator *gen, const IrObject *object)
{
    emit_label(gen, object_symbol(gen, object));
    if (object->data.count == 0 || object->size > CORE_SIZE) {
        emit_reserve(gen, object->size);
        return;
    }
    const IrDatum **by_offset = NEW_ARRAY(gen->arena, const IrDatum *, object->size);
    EACH (datum, object->data)
        by_offset[datum->offset] = datum;
    int filled = 0;
    for (int offset = 0; offset < object->size; offset++) {
        if (by_offset[offset]) {
            skip_to(gen, object, filled, offset, filled == 0);
            emit_datum(gen, by_offset[offset]);
            filled = offset + 1;
        }
    }
    skip_to(gen, object, filled, object->size, false);
}

static bool needs_even_address(const Generator *gen, const IrObject *object)
{
    return gen->target.model == MODEL_7094 && object->holds_doubles;
}

static void emit_locals(Generator *gen, bool are_aligned)
{
    bool is_even = false;
    EACH (each, gen->unit->objects) {
        const IrObject *object = *each;
        if (object->storage != IR_LOCAL || needs_even_address(gen, object) != are_aligned)
            continue;
        if (are_aligned && !is_even)
            emit_item(gen, (Item){.kind = ITEM_EVEN});
        emit_object(gen, object);
        is_even = object->size % 2 == 0;
    }
}

static void emit_commons(Generator *gen, bool is_blank)
{
    EACH (each, gen->unit->objects) {
        const IrObject *object = *each;
        if (object->storage != IR_COMMON ||
            (strcmp(object->name, IR_BLANK_COMMON) == 0) != is_blank)
            continue;
        /* Another deck may keep doubles in a block that this one sees as single words. */
        if (gen->target.model == MODEL_7094 && !is_blank)
            emit_item(gen, (Item){.kind = ITEM_EVEN});
        Section section = {object->name, object_symbol(gen, object),
                           module_symbol(gen->module, NULL)};
        section.start->name = is_blank ? "COM." : object->name;
        section.start->is_referenced = section.end->is_referenced = true;
        emit_object(gen, object);
        emit_label(gen, section.end);
        PUSH(gen->arena, gen->module->sections, section);
    }
}

/* The first word of an entry in the file dictionary repeats what the $FILE card says of the mode,
 * the use and the block. */
static void declare_file(Generator *gen, const IrObject *object)
{
    enum { BINARY_SHIFT = 29, USE_SHIFT = 27, NO_CONVERSION = 2, NO_POOL = 1, NAME_WORDS = 3 };
    static const struct {
        const char *option;
        Word code;
    } uses[] = {[IR_INPUT_FILE] = {"INPUT", 0},
                [IR_OUTPUT_FILE] = {"OUTPUT", 1},
                [IR_CHECKPOINT_FILE] = {"CKPT", 3}};
    const IrFile *file = object->file;
    const char *options =
        arena_printf(gen->arena, "%s,%s,%s,BLK=%d", file->options, uses[file->use].option,
                     file->is_binary ? "BIN" : "BCD", file->block_size);
    ModuleFile entry = {object_symbol(gen, object), .name = file->name, options, file->label,
                        arena_printf(gen->arena, "%s,%s", file->name, options)};
    entry.entry[0] = word_make(file->use == IR_CHECKPOINT_FILE ? NO_POOL : 0, NO_CONVERSION, 0,
                               file->block_size) |
                     (Word)file->is_binary << BINARY_SHIFT | uses[file->use].code << USE_SHIFT;
    const char *name = file->name;
    for (int i = FILE_ENTRY_WORDS - NAME_WORDS; i < FILE_ENTRY_WORDS; i++) {
        size_t length = strnlen(name, CHARACTERS_PER_WORD);
        entry.entry[i] = bcd_pack(name, length);
        name += length;
    }
    entry.symbol->is_referenced = true;
    entry.symbol->file = gen->module->files.count + 1;
    PUSH(gen->arena, gen->module->files, entry);
}

void emit_storage(Generator *gen)
{
    gen->card = NULL;
    EACH (object, gen->unit->objects)
        if ((*object)->file)
            declare_file(gen, *object);
    emit_locals(gen, false);
    emit_locals(gen, true);
    emit_commons(gen, false);
    emit_commons(gen, true);
}

/* Laying a module's items end to end. */
#include "backend/symbolic.h"

Symbol *module_symbol(Module *module, const char *name)
{
    Symbol *symbol = NEW(module->arena, Symbol, .name = name, .id = module->symbols.count);
    PUSH(module->arena, module->symbols, symbol);
    return symbol;
}

/* A symbol plus an offset may take an operation and a cell of its own. */
static Formula cost_of(Field field)
{
    int cost = !field_is_constant(field) && field.offset != 0;
    return field.formula ? *field.formula : (Formula){.size = cost, .cells = cost};
}

Field field_formula(Arena *arena, Arithmetic operation, Field left, Field right)
{
    Formula a = cost_of(left), b = cost_of(right);
    int cells = MAXIMUM(MAXIMUM(a.cells, 1), b.cells + (a.cells > 0));
    return (Field){.formula =
                       NEW(arena, Formula, operation, left, right, a.size + b.size + 1, cells)};
}

static int packed_size(const PackedFields *fields)
{
    unsigned width = 0;
    EACH (field, *fields)
        width += field->width;
    return (int)(width + 35) / 36;
}

int item_size(const Item *item)
{
    switch (item->kind) {
    case ITEM_INSTRUCTION:
    case ITEM_OCTAL:
    case ITEM_TEXT:
        return 1;
    case ITEM_PACKED:
        return packed_size(item->packed);
    case ITEM_CALL:
        return CALL_FIRST_ARGUMENT +
               (int)(item->call->arguments.count + item->call->error_returns.count);
    case ITEM_DIRECTOR:
        return DIRECTOR_SIZE;
    case ITEM_RESERVE:
        return item->address.offset;
    default:
        return 0;
    }
}

void module_locate(Module *module)
{
    enum { LOCATION_LIMIT = 1 << 30 };
    int location = 0;
    EACH (item, module->items) {
        if (item->kind == ITEM_ORIGIN)
            location = item->address.symbol->location + item->address.offset;
        if (item->kind == ITEM_LABEL)
            item->address.symbol->location = location;
        item->location = location;
        location = MINIMUM(location + item_size(item), LOCATION_LIMIT);
        module->length = MAXIMUM(module->length, location);
    }
}

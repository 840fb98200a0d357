/* Laying a module's items end to end. */
#include "backend/symbolic.h"

Symbol *module_symbol(Module *module, const char *name)
{
    Symbol *symbol = NEW(module->arena, Symbol, .name = name, .id = module->symbols.count);
    PUSH(module->arena, module->symbols, symbol);
    return symbol;
}

int item_size(const Item *item)
{
    switch (item->kind) {
    case ITEM_INSTRUCTION:
    case ITEM_OCTAL:
    case ITEM_TEXT:
        return 1;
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

/* Plugging an argument's address into an instruction costs two cycles at every call. If the routine
 * has left an index register unused, that can point to the argument instead, and the instructions
 * that have no tag of their own can take it. The busiest arguments get the registers. */
#include "backend/codegen/generator.h"

/* Saving, loading and restoring the register costs as much as plugging two instructions. */
enum { FEWEST_SITES = 3 };

/* By plug: the instruction, if a tag would index it. */
static Item **find_indexable_sites(Generator *gen)
{
    Module *module = gen->module;
    Item **labelled = NEW_ARRAY(gen->arena, Item *, module->symbols.count);
    EACH (item, module->items)
        if (item->kind == ITEM_LABEL && item != &LAST(module->items))
            labelled[item->address.symbol->id] = item + 1;
    Item **sites = NEW_ARRAY(gen->arena, Item *, gen->plugs.count);
    EACH (plug, gen->plugs) {
        Item *item = labelled[plug->site.symbol->id];
        if (item && plug->site.offset == 0 && item->kind == ITEM_INSTRUCTION &&
            instructions[item->operation].form == FORM_STORAGE && word_tag(item->bits) == 0)
            sites[plug - gen->plugs.items] = item;
    }
    return sites;
}

static const IrObject *busiest_parameter(const Generator *gen, Item *const *sites)
{
    int *counts = NEW_ARRAY(gen->arena, int, gen->unit->objects.count);
    const IrObject *busiest = NULL;
    EACH (plug, gen->plugs) {
        const Item *site = sites[plug - gen->plugs.items];
        int count = counts[plug->parameter->id] += site && word_tag(site->bits) == 0;
        if (count >= FEWEST_SITES && (!busiest || count > counts[busiest->id]))
            busiest = plug->parameter;
    }
    return busiest;
}

void assign_base_registers(Generator *gen)
{
    if (gen->plugs.count < FEWEST_SITES)
        return;
    Item **sites = find_indexable_sites(gen);
    for (unsigned tag = 1; tag < REGISTER_LIMIT; tag++) {
        if (tag == LINK_REGISTER || !register_exists(gen, tag) || gen->is_register_used[tag])
            continue;
        gen->based[tag] = busiest_parameter(gen, sites);
        gen->is_register_used[tag] = gen->based[tag] != NULL;
        EACH (plug, gen->plugs) {
            Item *site = sites[plug - gen->plugs.items];
            if (site && plug->parameter == gen->based[tag]) {
                site->bits |= word_make(0, 0, tag, 0);
                site->address = field_number(plug->offset);
            }
        }
    }
    size_t kept = 0;
    for (size_t i = 0; i < gen->plugs.count; i++) {
        if (sites[i] && word_tag(sites[i]->bits) != 0)
            gen->plugs.items[i].site.symbol->is_referenced = false;
        else
            gen->plugs.items[kept++] = gen->plugs.items[i];
    }
    gen->plugs.count = kept;
}

/* From data entries to trees of items. An entry is part of the last one that has a lower level. */
#include "frontends/comtran/program.h"

#include <string.h>

enum { LEVEL_COLUMN = 23, TYPE_COLUMN = 25, QUANTITY_COLUMN = 31, JUSTIFICATION_COLUMN = 37 };

static Position column_of(const DataEntry *entry, int column)
{
    return (Position){entry->name.position.card, column};
}

static Data *record_of(Data *data)
{
    while (data->item.parent)
        data = (Data *)data->item.parent;
    return data;
}

static Data *group_for(Data *last, const DataEntry *entry)
{
    if (entry->type == TYPE_RECORD || entry->type == TYPE_LABEL)
        return NULL;
    int level = entry->level ? entry->level : last ? last->entry->level : 0;
    while (last && (last->entry->level >= level || last->entry->level == 0))
        last = (Data *)last->item.parent;
    return last;
}

static void declare_condition(Program *program, const DataEntry *entry, Data *last)
{
    const Data *variable = group_for(last, entry);
    Position position = entry->name.position;
    Condition *condition =
        NEW(program->arena, Condition,
            {entry->name.text, position, NAMES_CONDITION, variable ? &variable->item.named : NULL},
            .entry = entry);
    names_add(&program->names, &condition->named);
    if (entry->quantity)
        ct_error(program, column_of(entry, QUANTITY_COLUMN), 38, "a condition has no quantity");
    else if (!variable)
        ct_error(program, position, 37, "a condition must follow its variable, at a lower level");
    else if (!entry->name.text || !entry->constant.text)
        ct_error(program, position, 37, "a condition needs a name, and a value in quotes");
    else if (!variable->is_faulty &&
             (!picture_is_numeric(&variable->item.picture) ||
              ct_constant_of(program, entry->constant, &variable->item.picture, &condition->value)))
        condition->variable = variable;
}

static void take_format(Program *program, Data *data)
{
    const DataEntry *entry = data->entry;
    DataItem *item = &data->item;
    item->picture =
        picture_text(entry->constant.text ? MAXIMUM((int)strlen(entry->constant.text), 1) : 1);
    if (entry->pictorial.text && !ct_picture_of(program, entry, &item->picture)) {
        item->picture = picture_text(1);
        data->is_faulty = true;
    }
    item->picture.is_record_mark = entry->type == TYPE_RCDMRK;
    item->alignment = entry->justification == 'L'   ? ALIGN_LEFT
                      : entry->justification == 'R' ? ALIGN_RIGHT
                                                    : ALIGN_PACKED;
    item->occurs = entry->quantity;
    if (entry->quantity && (entry->type == TYPE_RECORD || entry->type == TYPE_LABEL)) {
        ct_error(program, column_of(entry, QUANTITY_COLUMN), 103, "a record has no quantity");
        item->occurs = 0;
    } else if (entry->count.text && !entry->quantity) {
        ct_warning(program, column_of(entry, QUANTITY_COLUMN), 44,
                   "the greatest quantity belongs in columns 31-35, and is taken to be 1");
        item->occurs = 1;
    }
}

static bool has_format(const DataEntry *entry)
{
    return entry->pictorial.text || entry->constant.text || entry->type == TYPE_RCDMRK;
}

static void redefine(Program *program, Data *data, Data *old, Position position)
{
    data->is_overlaid = true;
    if (old->entry->level != data->entry->level)
        ct_error(program, column_of(data->entry, LEVEL_COLUMN), 81,
                 "this entry must have level %02d, like the one that it redefines",
                 old->entry->level);
    else if (!data->item.parent && !old->item.parent)
        ct_share_area(old, data);
    else if (record_of(old) != record_of(data))
        ct_error(program, position, 81, "%s is part of other data than the entry that redefines it",
                 ct_spell(program, &old->item.named));
    else
        data->item.redefined = &old->item;
}

/* Of several that have the name, it is the latest. */
static Data *redefined_by(Program *program, const DataEntry *entry)
{
    if (entry->subject.count == 0) {
        ct_error(program, column_of(entry, TYPE_COLUMN), 41,
                 "the name of what is redefined belongs in the description, from column 38");
        return NULL;
    }
    const Token *name = entry->subject.items;
    for (size_t i = program->data.count; entry->subject.count == 1 && i-- > 0;)
        if (ct_token_is(&program->data.items[i]->entry->name, name->text))
            return program->data.items[i];
    EACH (later, program->text.entries) {
        if (entry->subject.count == 1 && ct_token_is(&later->name, name->text)) {
            ct_error(program, name->position, later->type == TYPE_COND ? 45 : 40,
                     later->type == TYPE_COND ? "%s is a condition, and has no storage"
                                              : "%s must be described before it is redefined",
                     name->text);
            return NULL;
        }
    }
    return ct_find_data(program, entry->subject, 46);
}

static Data *declare_item(Program *program, const DataEntry *entry, Data *last)
{
    Data *data = NEW(program->arena, Data,
                     .item.named = {entry->name.text, entry->name.position, .kind = NAMES_DATA},
                     .entry = entry, .is_faulty = entry->is_faulty);
    Data *group = group_for(last, entry);
    if (group) {
        if (has_format(group->entry) && group->item.members.count == 0)
            ct_error(program, column_of(entry, LEVEL_COLUMN), 36,
                     "%s has a format of its own, so it can have no parts",
                     ct_spell(program, &group->item.named));
        item_add_member(program->arena, &group->item, &data->item);
        data->is_overlaid = group->is_overlaid;
    }
    if (entry->type == TYPE_RECORD && !entry->name.text)
        ct_error(program, entry->name.position, 197, "a record needs a name, in columns 7-22");
    take_format(program, data);
    names_add(&program->names, &data->item.named);
    PUSH(program->arena, program->data, data);
    return data;
}

static void take_count(Program *program, Data *data)
{
    const Token *name = &data->entry->count;
    const Data *count = ct_find_data(program, ct_simple_name(name), 46);
    if (!count)
        return;
    if (data->entry->type == TYPE_RECORD)
        ct_error(program, name->position, 103, "a record has no quantity");
    else if (count->item.members.count > 0 || !picture_is_numeric(&count->item.picture))
        ct_error(program, name->position, 102, "%s is not numeric", name->text);
    else
        data->item.count = &count->item;
}

/* A group starts where its first part does, so that two of one form have one length. */
static void finish_item(Program *program, Data *data)
{
    DataItem *item = &data->item;
    if (item->members.count > 0) {
        const DataItem *first = *item->members.items;
        if (item->alignment == ALIGN_RIGHT)
            ct_warning(program, column_of(data->entry, JUSTIFICATION_COLUMN), 39,
                       "only a field that has a format can be right justified");
        bool starts_word = item->alignment == ALIGN_LEFT || first->alignment != ALIGN_PACKED ||
                           first->picture.fills_words;
        item->alignment = starts_word ? ALIGN_LEFT : ALIGN_PACKED;
        item->picture = picture_text(1);
    } else if (!has_format(data->entry) && !data->is_faulty) {
        ct_error(program, item->named.position, 42,
                 "%s has no length: it needs parts, or a description in columns 38-71",
                 ct_spell(program, &item->named));
        data->is_faulty = true;
    }
}

void ct_declare_data(Program *program)
{
    Data *last = NULL, *old = NULL;
    const DataEntry *redef = NULL;
    EACH (entry, program->text.entries) {
        if (entry->type == TYPE_REDEF) {
            redef = entry;
            old = redefined_by(program, entry);
        }
        if (entry->type == TYPE_COND) {
            declare_condition(program, entry, last);
        } else if (entry->type != TYPE_REDEF || entry->level) {
            last = declare_item(program, entry, last);
            if (redef && old && !last->is_faulty)
                redefine(program, last, old, redef->subject.items->position);
            redef = NULL;
        }
        if (entry->type == TYPE_LABEL && program->label)
            ct_share_area(program->label, last);
        else if (entry->type == TYPE_LABEL)
            program->label = last;
    }
    if (redef)
        ct_error(program, column_of(redef, TYPE_COLUMN), 42, "no entry follows this REDEF");
    for (size_t i = program->data.count; i-- > 0;)
        finish_item(program, program->data.items[i]);
}

void ct_resolve_counts(Program *program)
{
    EACH (data, program->data)
        if ((*data)->entry->count.text)
            take_count(program, *data);
}

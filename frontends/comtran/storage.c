/* Areas, and what they hold at the start. Each item that is part of no other starts a word, in an
 * area of its own unless REDEF or a file makes it share one. */
#include "frontends/comtran/program.h"

#include <string.h>

/* IOCS takes a block of fewer words for noise, so a short record is written with blanks. */
enum { SHORTEST_RECORD = 3 * CHARACTERS_PER_WORD };
enum { LABEL_SIZE = LABEL_WORDS * CHARACTERS_PER_WORD };

Data *ct_area_of(Data *data)
{
    while (data->shares)
        data = data->shares;
    return data;
}

void ct_share_area(Data *a, Data *b)
{
    a = ct_area_of(a);
    b = ct_area_of(b);
    if (a != b) {
        b->shares = a;
        a->control_name = a->control_name ? a->control_name : b->control_name;
    }
}

static void preset_number(Program *program, const Data *data)
{
    Token constant = data->entry->constant;
    const Picture *picture = &data->item.picture;
    Number number;
    if (!ct_constant_of(program, constant, picture, &number))
        return;
    if (picture->form == FORM_DECIMAL) {
        size_t digits = strspn(constant.text, " 0123456789");
        if ((int)strlen(constant.text) != picture->size)
            ct_error(program, constant.position, 51,
                     "an external constant must have just the %d digits of its pictorial",
                     picture->size);
        else if ((int)digits < picture->size - 1 ||
                 strchr("+-.", constant.text[picture->size - 1]) ||
                 (picture->overpunch == OVERPUNCH_ALWAYS && (int)digits == picture->size))
            ct_error(program, constant.position, 58,
                     "an external constant has only digits, and the overpunch of its pictorial");
        item_preset(&data->item, field_string(program->arena, constant.text));
        return;
    }
    const uint8_t *codes = number_encode(&program->builder, number, picture);
    if (!codes) {
        ct_error(program, constant.position, 53, "this field cannot hold a floating constant");
        return;
    }
    if (!picture_is_floating(picture) && !number_fits(&program->builder, number, picture))
        ct_warning(program, constant.position, 51, "this has more digits than its pictorial");
    item_preset(&data->item, field_literal(codes, picture->size));
}

static bool follows_varying_field(const DataItem *item)
{
    if (!item->parent)
        return false;
    for (DataItem **other = item->parent->members.items; *other != item; other++)
        if ((*other)->varies)
            return true;
    return follows_varying_field(item->parent);
}

static void preset(Program *program, const Data *data)
{
    Token constant = data->entry->constant;
    const Picture *picture = &data->item.picture;
    if (data->is_overlaid || follows_varying_field(&data->item)) {
        ct_error(program, constant.position, 43, "a constant cannot %s",
                 data->is_overlaid ? "be part of a redefinition"
                                   : "follow a field whose length varies");
    } else if (picture->form == FORM_EDITED) {
        ct_error(program, constant.position, 57, "an edited field cannot have a constant");
    } else if (picture->form != FORM_TEXT && picture->form != FORM_SCIENTIFIC) {
        preset_number(program, data);
    } else {
        if ((int)strlen(constant.text) > picture->size)
            ct_warning(program, constant.position, 59,
                       "this is longer than its pictorial, and is cut to %d characters",
                       picture->size);
        item_preset(&data->item, field_string(program->arena, constant.text));
    }
}

/* A record needs a word before it, for its control word. */
static bool lay_out(Program *program)
{
    EACH (each, program->data)
        if ((*each)->entry->type == TYPE_RECORD || ct_area_of(*each)->control_name)
            ct_area_of(*each)->area_start = RECORD_START;
    int total = 0;
    EACH (each, program->data) {
        Data *data = *each, *area = ct_area_of(data);
        if (data->item.parent)
            continue;
        int end = item_lay_out(&data->item, area->area_start);
        if (data->entry->type == TYPE_LABEL && end - area->area_start > LABEL_SIZE)
            ct_error(program, data->item.named.position, 0, "a label has at most %d characters",
                     LABEL_SIZE);
        if (data->entry->type == TYPE_LABEL)
            end = MAXIMUM(end, area->area_start + LABEL_SIZE);
        if (area->area_start)
            end = MAXIMUM(end, RECORD_START + SHORTEST_RECORD);
        total += MAXIMUM(end - area->area_end, 0);
        area->area_end = MAXIMUM(area->area_end, end);
        if (total > SIZE_LIMIT) {
            ct_error(program, data->item.named.position, 0, "the data outgrows core here");
            return false;
        }
    }
    return true;
}

static void place(Program *program, Data *data)
{
    Data *area = ct_area_of(data);
    if (!area->item.object) {
        const char *name = area->control_name ? area->control_name : area->item.named.text;
        area->item.object =
            item_storage(&program->builder,
                         arena_printf(program->arena, "%s", name ? name : "AREA"), area->area_end);
        if (area->control_name)
            area->item.object->storage = IR_COMMON;
    }
    item_place(&data->item, area->item.object);
    if (!data->is_overlaid)
        item_clear(&program->builder, &data->item);
}

bool ct_allot_storage(Program *program)
{
    if (!lay_out(program))
        return false;
    EACH (data, program->data)
        if (!(*data)->item.parent)
            place(program, *data);
    EACH (each, program->data) {
        Data *data = *each;
        if (data->item.count && !item_has_fixed_place(data->item.count)) {
            ct_error(program, data->entry->count.position, 105,
                     "%s is in a table, or follows a field whose length varies",
                     data->entry->count.text);
            data->item.count = NULL;
        }
        if (data->entry->constant.text && !data->is_faulty && data->item.members.count == 0)
            preset(program, data);
    }
    return true;
}

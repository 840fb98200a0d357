/* The layout of records, and the way from an item to its characters.
 *
 * Offsets are worked out with every table at its greatest length. Where a count makes a table
 * shorter, the room that it leaves, its slack, is taken off as the program runs. */
#include "frontends/commercial/item.h"

#include <string.h>

void item_add_member(Arena *arena, DataItem *group, DataItem *member)
{
    member->parent = group;
    member->named.within = &group->named;
    PUSH(arena, group->members, member);
}

static int to_word_boundary(int characters)
{
    return CHARACTERS_PER_WORD * (int)words_for_characters(characters);
}

static bool starts_word(const DataItem *item)
{
    return item->alignment != ALIGN_PACKED || item->picture.fills_words ||
           (item->members.count > 0 && starts_word(item->members.items[0]));
}

static bool holds_aligned_item(const DataItem *item)
{
    EACH (member, item->members)
        if (holds_aligned_item(*member))
            return true;
    return starts_word(item);
}

int item_extent(const DataItem *item)
{
    return (int)MINIMUM((int64_t)item->stride * MAXIMUM(item->occurs, 1), SIZE_LIMIT + 1);
}

int item_lay_out(DataItem *item, int start)
{
    bool has_whole_words = item->occurs && holds_aligned_item(item);
    item->start = item->offset =
        has_whole_words || starts_word(item) ? to_word_boundary(start) : start;
    int end = item->start;
    item->varies = item->count;
    EACH (each, item->members) {
        DataItem *member = *each;
        int member_end = item_lay_out(member, member->redefined ? member->redefined->start : end);
        end = MAXIMUM(end, member_end);
        item->varies |= member->varies && !member->redefined;
    }
    if (item->members.count > 0)
        item->picture = picture_text(end - item->start);
    item->stride = item->picture.size;
    if (item->alignment == ALIGN_RIGHT && item->members.count == 0) {
        item->stride = to_word_boundary(item->stride);
        item->offset += item->stride - item->picture.size;
    }
    if (has_whole_words)
        item->stride = to_word_boundary(item->stride);
    return MINIMUM(item->start + item_extent(item), SIZE_LIMIT + 1);
}

IrObject *item_storage(Builder *builder, const char *name, int characters)
{
    IrObject *object =
        ir_object(builder->unit, name, IR_LOCAL, (int)words_for_characters(characters));
    for (int i = 0; i < object->size; i++)
        PUSH(builder->arena, object->data, {i, BLANK_WORD, .is_text = true});
    return object;
}

void item_place(DataItem *item, IrObject *object)
{
    item->object = object;
    EACH (member, item->members)
        item_place(*member, object);
}

static void preset_at(const DataItem *item, DataField constant, int offset)
{
    int size = item->picture.size, margin = 0;
    if (item->picture.is_right_justified && !constant.is_repeated)
        margin = MAXIMUM(size - constant.picture.size, 0);
    for (int i = 0; i < size; i++) {
        size_t word = (offset + i) / CHARACTERS_PER_WORD;
        if (word >= item->object->data.count)
            return;
        IrDatum *datum = &item->object->data.items[word];
        datum->word = bcd_replace(datum->word, offset + i,
                                  i < margin ? BCD_BLANK : field_code(constant, i - margin));
        datum->is_text &= item->picture.form != FORM_BINARY && !item->picture.fills_words;
    }
}

static void preset_within(const DataItem *item, const DataItem *outer, DataField constant,
                          int offset)
{
    if (!outer) {
        preset_at(item, constant, offset);
        return;
    }
    for (int i = 0; i < MAXIMUM(outer->occurs, 1) && offset <= SIZE_LIMIT; i++) {
        preset_within(item, outer->parent, constant, offset);
        offset += outer->stride;
    }
}

void item_preset(const DataItem *item, DataField constant)
{
    preset_within(item, item, constant, item->offset);
}

void item_clear(Builder *builder, const DataItem *item)
{
    EACH (member, item->members)
        if (!(*member)->redefined)
            item_clear(builder, *member);
    if (item->picture.is_record_mark)
        item_preset(item, field_repeated(builder->arena, RECORD_MARK));
    else if (item->picture.form >= FORM_DECIMAL && item->picture.form <= FORM_DOUBLE)
        item_preset(item, field_repeated(builder->arena, 0));
}

DataItems item_tables(Arena *arena, const DataItem *item)
{
    DataItems tables = item->parent ? item_tables(arena, item->parent) : (DataItems){0};
    if (item->occurs)
        PUSH(arena, tables, (DataItem *)item);
    return tables;
}

static bool comes_before(const DataItem *other, const DataItem *item)
{
    return other->start < item->start && !other->redefined;
}

bool item_has_fixed_place(const DataItem *item)
{
    if (item->parent)
        EACH (other, item->parent->members)
            if ((*other)->varies && comes_before(*other, item))
                return false;
    return !item->occurs && (!item->parent || item_has_fixed_place(item->parent));
}

static IrExpression *slack_of(Builder *builder, const DataItem *item);

/* In one occurrence of a group, before one of its members or, if that is NULL, in all. */
static IrExpression *slack_within(Builder *builder, const DataItem *group, const DataItem *member)
{
    IrExpression *slack = NULL;
    EACH (other, group->members)
        if ((*other)->varies && (member ? comes_before(*other, member) : !(*other)->redefined))
            slack = builder_add(builder, slack, slack_of(builder, *other));
    return slack;
}

static IrExpression *times_stride(Builder *builder, IrExpression *n, const DataItem *table)
{
    IrUnit *unit = builder->unit;
    IrExpression *slack = slack_within(builder, table, NULL);
    if (!slack)
        return builder_times(builder, n, table->stride);
    return ir_binary(unit, IR_MULTIPLY, IR_INTEGER, n,
                     builder_subtract(builder, ir_integer(unit, table->stride), slack));
}

/* A count is taken to be within its bounds, so that no move can run out of the record. */
static IrExpression *slack_of(Builder *builder, const DataItem *item)
{
    IrUnit *unit = builder->unit;
    IrExpression *n = ir_integer(unit, MAXIMUM(item->occurs, 1));
    if (item->count) {
        Number count = number_load(builder, item_field(builder, item->count, NULL));
        IrExpression *present =
            ir_unary(unit, IR_POSITIVE_PART, IR_INTEGER, number_to_integer(builder, count));
        n = ir_binary(unit, IR_MINIMUM, IR_INTEGER, present, n);
    }
    return builder_keep(builder, builder_subtract(builder, ir_integer(unit, item_extent(item)),
                                                  times_stride(builder, n, item)));
}

/* A stride of whole words goes to an index register. */
static void subscript(Builder *builder, DataField *field, const DataItem *table, IrExpression *n)
{
    IrUnit *unit = builder->unit;
    bool has_fixed_stride = true;
    EACH (member, table->members)
        has_fixed_stride &= !(*member)->varies;
    int64_t constant = n->op == IR_CONSTANT ? word_to_integer(n->constant.high) : 0;
    if (has_fixed_stride && constant >= 1 && constant <= table->occurs) {
        field->offset += (int)(constant - 1) * table->stride;
    } else if (has_fixed_stride && n->op != IR_CONSTANT &&
               table->stride % CHARACTERS_PER_WORD == 0) {
        n = builder_keep(builder, builder_subtract(builder, n, ir_integer(unit, 1)));
        ir_add_term(
            unit, &field->index,
            (IrTerm){table->stride / CHARACTERS_PER_WORD, .variable = ir_place_cell(n->place)});
    } else {
        n = builder_subtract(builder, n, ir_integer(unit, 1));
        field->shift = builder_add(builder, field->shift, times_stride(builder, n, table));
    }
}

DataField item_field(Builder *builder, const DataItem *item, IrExpression *const *subscripts)
{
    DataField field = {item->picture, item->object, .offset = item->offset};
    if (subscripts) {
        DataItems tables = item_tables(builder->arena, item);
        EACH (table, tables)
            subscript(builder, &field, *table, *subscripts++);
    }
    for (const DataItem *inner = item; inner->parent; inner = inner->parent)
        field.shift =
            builder_subtract(builder, field.shift, slack_within(builder, inner->parent, inner));
    if (field.shift)
        field.shift = builder_keep(builder, field.shift);
    IrExpression *slack = slack_within(builder, item, NULL);
    if (slack)
        field.length =
            builder_subtract(builder, ir_integer(builder->unit, item->picture.size), slack);
    return field;
}

static bool can_correspond(const DataItem *item, bool takes_redefinitions)
{
    return item->named.text && !item->occurs && (takes_redefinitions || !item->redefined);
}

static void find_pairs(Arena *arena, const DataItem *from, const DataItem *to,
                       bool takes_redefinitions, ItemPairs *pairs)
{
    EACH (a, from->members) {
        EACH (b, to->members) {
            if (!can_correspond(*a, takes_redefinitions) ||
                !can_correspond(*b, takes_redefinitions) ||
                strcmp((*a)->named.text, (*b)->named.text) != 0)
                continue;
            if ((*a)->members.count > 0 && (*b)->members.count > 0)
                find_pairs(arena, *a, *b, takes_redefinitions, pairs);
            else
                PUSH(arena, *pairs, {*a, *b});
        }
    }
}

ItemPairs items_corresponding(Arena *arena, const DataItem *from, const DataItem *to,
                              bool takes_redefinitions)
{
    ItemPairs pairs = {0};
    find_pairs(arena, from, to, takes_redefinitions, &pairs);
    return pairs;
}

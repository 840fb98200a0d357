/* The data division: entries become trees by their levels, and the trees get storage and values. */
#include "frontends/cobol/program.h"

#include <string.h>

enum { LAST_LEVEL = 49, SUBSCRIPT_LIMIT = 3, TALLY_DIGITS = 10 };

typedef VECTOR(Data *) DataList;

/* Some entries that follow each other, up to the next FD or section. */
typedef struct {
    Program *program;
    CobolFile *file;
    DataItems records;
    DataList all, renamings;
    Data *latest;
} Stretch;

static Data *data_of(DataItem *item)
{
    return (Data *)item;
}

static Data *new_data(Program *program, const Entry *entry, CobolFile *file, const Named *within)
{
    Named named = {entry->name.text, entry->name.position, NAMES_DATA, within};
    Data *data = NEW(program->arena, Data, {named, .picture = picture_text(1)}, entry, file,
                     .is_faulty = entry->is_faulty, .serial = ++program->data_count);
    names_add(&program->names, &data->item.named);
    return data;
}

static void declare_condition(Stretch *stretch, const Entry *entry)
{
    Program *program = stretch->program;
    const DataClause *values = entry->clauses[CLAUSE_VALUE];
    if (!stretch->latest) {
        complain_at(program, entry->position, "a condition must follow the item that it tests");
        return;
    }
    if (!values && !entry->is_faulty)
        complain_at(program, entry->name.position, "a condition needs a VALUE");
    if (values && (values->values.count > 1 || values->values.items->last))
        extension_at(program, values->position, "a condition of several values");
    if (item_tables(program->arena, &stretch->latest->item).count > 0)
        extension_at(program, entry->position, "a condition in a table");
    Named named = {entry->name.text, entry->name.position, NAMES_CONDITION,
                   &stretch->latest->item.named};
    names_add(&program->names, &NEW(program->arena, ConditionName, named, stretch->latest,
                                    .values = values ? values->values : (Ranges){0})
                                    ->named);
}

/* The object is the nearest earlier item of that name in the same group. */
static void find_redefined(Program *program, Data *data, DataItems siblings)
{
    const DataClause *clause = data->entry->clauses[CLAUSE_REDEFINES];
    if (!clause)
        return;
    const char *name = clause->items.first->name.items->text;
    for (size_t i = siblings.count; i-- > 0;) {
        const DataItem *other = siblings.items[i];
        if (other->named.text && strcmp(other->named.text, name) == 0) {
            data->item.redefined = other->redefined ? other->redefined : other;
            return;
        }
        if (!other->redefined && data->item.parent)
            break;
    }
    complain_at(program, clause->items.first->position,
                "%s is not the item before this one at its level", name);
}

static void read_occurs(Program *program, Data *data)
{
    const DataClause *clause = data->entry->clauses[CLAUSE_OCCURS];
    if (!clause)
        return;
    data->item.occurs = MINIMUM(integer_of(clause->word), SIZE_LIMIT + 1);
    if (data->item.occurs == 0)
        complain_at(program, clause->word.position, "an item must occur at least once");
    if (!data->item.parent)
        extension_at(program, clause->position, "OCCURS at level 01 or 77");
    if (item_tables(program->arena, &data->item).count == SUBSCRIPT_LIMIT + 1)
        extension_at(program, clause->position, "a table of more than three dimensions");
}

static void declare_item(Stretch *stretch, const Entry *entry)
{
    Program *program = stretch->program;
    bool is_record = entry->level == 1 || entry->level == LEVEL_ALONE;
    Data *group = is_record ? NULL : stretch->latest;
    while (group && group->entry->level >= entry->level)
        group = data_of(group->item.parent);
    if (!is_record && !group)
        complain_at(program, entry->position, "this item is in no record of level 01");
    if (entry->level == LEVEL_ALONE && stretch->file)
        complain_at(program, entry->position, "level 77 cannot be in the file section");

    Data *data =
        new_data(program, entry, stretch->file, stretch->file ? &stretch->file->named : NULL);
    data->item.parent = group ? &group->item : NULL;
    find_redefined(program, data, group ? group->item.members : stretch->records);
    if (group)
        item_add_member(program->arena, &group->item, &data->item);
    else
        PUSH(program->arena, stretch->records, &data->item);
    read_occurs(program, data);
    PUSH(program->arena, stretch->all, data);
    stretch->latest = data;
}

static void declare_entry(Stretch *stretch, const Entry *entry)
{
    Program *program = stretch->program;
    if (entry->level == LEVEL_CONDITION) {
        declare_condition(stretch, entry);
    } else if (entry->level == LEVEL_RENAMES && stretch->records.count > 0) {
        PUSH(program->arena, stretch->renamings,
             new_data(program, entry, stretch->file, &LAST(stretch->records)->named));
    } else if (entry->level == LEVEL_ALONE || (entry->level >= 1 && entry->level <= LAST_LEVEL)) {
        if (entry->clauses[CLAUSE_RENAMES])
            complain_at(program, entry->position, "RENAMES needs level 66");
        declare_item(stretch, entry);
    } else {
        complain_at(program, entry->position, "a level is 01 to 49, 77, 88, or 66 after a record");
    }
}

static void describe(Program *program, Data *data)
{
    static const ClauseKind elementary[] = {CLAUSE_PICTURE, CLAUSE_BLANK_WHEN_ZERO, CLAUSE_EDITING};
    if (data->item.members.count == 0) {
        data->is_faulty = data->is_faulty || !describe_item(program, data);
        if (data->is_faulty)
            data->item.picture = picture_text(1);
        return;
    }
    for (size_t i = 0; i < COUNT_OF(elementary); i++)
        if (data->entry->clauses[elementary[i]])
            complain_at(program, data->entry->clauses[elementary[i]]->position,
                        "this clause is for an elementary item, and this one has items in it");
    if (data->entry->clauses[CLAUSE_SYNCHRONIZED])
        data->item.alignment = ALIGN_LEFT;
}

/* What a clause names is looked for first in its own file or record, which may be a copy. */
static const Data *find_near(Program *program, const Expr *name, const Named *home)
{
    QualifiedName within = {0};
    EACH (qualifier, name->name)
        PUSH(program->arena, within, *qualifier);
    if (home && home->text)
        PUSH(program->arena, within, {.text = home->text});
    Named *found;
    return names_match(&program->names, within, NAMES_DATA, &found) == 1 ? (const Data *)found
                                                                         : find_data(program, name);
}

static void find_count(Program *program, Data *table)
{
    const DataClause *clause = table->entry->clauses[CLAUSE_OCCURS];
    const Expr *name = clause ? clause->items.first : NULL;
    if (!name)
        return;
    const Data *count = find_near(program, name, table->file ? &table->file->named : NULL);
    if (count && !count->is_faulty)
        table->item.count = &count->item;
}

static void check_layout(Program *program, Data *data)
{
    DataItem *item = &data->item;
    const DataItem *count = item->count;
    if (count && (!item_has_fixed_place(count) || count->picture.scale != 0 || !count->object ||
                  (count->picture.form != FORM_DECIMAL && count->picture.form != FORM_BINARY))) {
        complain_at(program, data->entry->clauses[CLAUSE_OCCURS]->items.first->position,
                    "a count must be an integer that is in no table and follows none that varies");
        item->count = NULL;
    }
    if (!item->redefined || data->is_faulty || ((const Data *)item->redefined)->is_faulty ||
        item_extent(item) <= item_extent(item->redefined))
        return;
    Position position = data->entry->clauses[CLAUSE_REDEFINES]->position;
    if (item->parent)
        complain_at(program, position, "this has %d characters, and what it redefines has only %d",
                    item_extent(item), item_extent(item->redefined));
    else
        extension_at(program, position, "a redefinition that is longer than its object");
}

static IrObject *allocate(Program *program, const Named *named, int size, int *total)
{
    if (*total <= SIZE_LIMIT && *total + size > SIZE_LIMIT)
        complain_at(program, named->position, "with this the data is too big for core");
    *total = MINIMUM(*total + size, SIZE_LIMIT + 1);
    IrObject *object = item_storage(program->builder, NULL, *total > SIZE_LIMIT ? 1 : size);
    object->size = (int)words_for_characters(size);
    PUSH(program->arena, program->records, {named->text ? named->text : "FILLER", object->size});
    return object;
}

/* The records of a file share their storage, as do a record and its redefinitions. */
static void place_records(Stretch *stretch, int *total)
{
    Program *program = stretch->program;
    CobolFile *file = stretch->file;
    int *ends = NEW_ARRAY(program->arena, int, stretch->records.count + 1), file_end = 0;
    for (size_t i = 0; i < stretch->records.count; i++) {
        DataItem *record = stretch->records.items[i];
        size_t owner = i;
        while (record->redefined && stretch->records.items[owner] != record->redefined)
            owner--;
        int end = item_lay_out(record, file ? RECORD_START : 0);
        ends[owner] = MAXIMUM(ends[owner], end);
        file_end = MAXIMUM(file_end, end);
    }
    if (file && file_end > 0) {
        file->io.area = allocate(program, &file->named, file_end, total);
        file->records = stretch->records;
    }
    for (size_t i = 0; i < stretch->records.count; i++) {
        DataItem *record = stretch->records.items[i];
        item_place(record, file                ? file->io.area
                           : record->redefined ? record->redefined->object
                                               : allocate(program, &record->named, ends[i], total));
        if (!file && !record->redefined && *total <= SIZE_LIMIT)
            item_clear(program->builder, record);
    }
}

static void resolve_renaming(Program *program, Data *data)
{
    const DataClause *clause = data->entry->clauses[CLAUSE_RENAMES];
    const Named *record = data->item.named.within;
    const Data *first = clause ? find_near(program, clause->items.first, record) : NULL;
    const Data *last =
        first && clause->items.last ? find_near(program, clause->items.last, record) : first;
    if (!clause && !data->is_faulty)
        complain_at(program, data->item.named.position, "level 66 needs RENAMES");
    data->is_faulty = true;
    if (!first || !last || first->is_faulty || last->is_faulty)
        return;
    const DataItem *from = &first->item, *to = &last->item;
    int size = to->offset + to->picture.size - from->offset;
    if (!from->object || from->object != to->object || to->offset < from->offset ||
        !item_has_fixed_place(from) || !item_has_fixed_place(to)) {
        complain_at(program, clause->position,
                    "RENAMES takes items of one record, in their order, that are in no table");
        return;
    }
    data->is_faulty = false;
    data->item.picture = first == last ? from->picture : picture_text(size);
    data->item.object = from->object;
    data->item.offset = from->offset;
}

static const char *unusual_value(const Data *data)
{
    if (data->item.members.count > 0)
        return "VALUE on a group";
    for (const DataItem *item = &data->item; item; item = item->parent)
        if (item->occurs || item->redefined)
            return "VALUE in a table or a redefinition";
    return data->file ? "VALUE in the file section" : NULL;
}

static void preset_number(Program *program, const Data *data, Operand value)
{
    const Picture *picture = &data->item.picture;
    Number number = number_of(program, value);
    if (number_is_floating(number) && picture->form == FORM_SINGLE)
        number = floating_literal(program, value.expr, false);
    const uint8_t *codes = number_encode(program->builder, number, picture);
    if (!picture_is_floating(picture) && picture->form != FORM_SCIENTIFIC &&
        !number_fits(program->builder, number, picture))
        report_warning(program->compilation->diagnostics, value.expr->position,
                       "the picture has no room for all of this value");
    if (codes)
        item_preset(&data->item, field_literal(codes, picture->size));
    else if (item_has_fixed_place(&data->item))
        PUSH(program->arena, program->late_values, {data, value.expr});
    else
        complain_at(program, value.expr->position, "an edited item in a table cannot have a VALUE");
}

static void preset(Program *program, Data *data)
{
    const DataClause *clause = data->entry->clauses[CLAUSE_VALUE];
    if (!clause || data->is_faulty)
        return;
    if (clause->values.count > 1 || clause->values.items->last)
        complain_at(program, clause->position, "only a condition can have several values");
    if (unusual_value(data))
        extension_at(program, clause->position, unusual_value(data));
    const Picture *picture = &data->item.picture;
    Operand value = operand_of(program, clause->values.items->first);
    Position position = value.expr->position;
    if (value.category == IS_FAULTY)
        return;
    if (picture_is_numeric(picture) &&
        (value.category == IS_NUMERIC || value.category == IS_ZERO)) {
        preset_number(program, data, value);
    } else if (picture->form == FORM_BINARY || picture_is_floating(picture)) {
        complain_at(program, position, "the VALUE of a computational item must be a number");
    } else {
        if (picture_is_numeric(picture) && value.expr->kind == EXPR_TEXT)
            extension_at(program, position, "a quoted VALUE for a number");
        if (value.field.picture.size > picture->size && !value.field.is_repeated)
            report_warning(program->compilation->diagnostics, position,
                           "the item has room for only %d of these characters", picture->size);
        item_preset(&data->item, value.field);
    }
}

/* Takes the entries from number `first` on, and gives the number of the first that is left. */
static size_t declare_stretch(Stretch *stretch, size_t first)
{
    const Ast *ast = stretch->program->ast;
    size_t i = first;
    for (; i < ast->entries.count && ast->entries.items[i]->level != LEVEL_FD &&
           (ast->entries.items[i]->section == IN_FILE_SECTION) == (stretch->file != NULL);
         i++)
        declare_entry(stretch, ast->entries.items[i]);
    return i;
}

typedef VECTOR(Stretch) Stretches;

/* A file that renames this one gets a copy of its records. */
static size_t declare_description(Program *program, size_t at, Stretches *stretches)
{
    const Entry *entry = program->ast->entries.items[at];
    CobolFile *file = entry->name.text ? file_named(program, entry->name) : NULL;
    if (entry->section != IN_FILE_SECTION)
        complain_at(program, entry->position, "an FD belongs in the FILE SECTION");
    if (file && (file->description || file->select->renamed.text))
        complain_at(program, entry->name.position, "%s is already described", file->named.text);
    if (!file || file->description || file->select->renamed.text)
        file = NEW(program->arena, CobolFile, .named.text = entry->name.text);
    file->description = entry;
    PUSH(program->arena, *stretches, {program, .file = file});
    size_t end = declare_stretch(&LAST(*stretches), at + 1);
    EACH (other, program->files) {
        const char *renamed = (*other)->select->renamed.text;
        if (!renamed || !file->select || strcmp(renamed, file->named.text) != 0)
            continue;
        (*other)->description = entry;
        PUSH(program->arena, *stretches, {program, .file = *other});
        declare_stretch(&LAST(*stretches), at + 1);
    }
    return end;
}

static void declare_tally(Program *program)
{
    Data *tally = NEW(program->arena, Data,
                      {{"TALLY", .kind = NAMES_DATA},
                       .picture = picture_decimal(TALLY_DIGITS, 0, OVERPUNCH_NEVER)},
                      .entry = NEW_ARRAY(program->arena, Entry, 1));
    picture_make_binary(&tally->item.picture, true);
    tally->item.object = builder_cell(program->builder).object;
    if (!names_match(&program->names, unqualified(program, (Lexeme){.text = "TALLY"}), ~0U, NULL))
        names_add(&program->names, &tally->item.named);
    program->tally = tally;
}

static void give_up_on(Program *program, Data *data)
{
    (void)program;
    data->is_faulty = true;
}

static void each_item(Stretches stretches, void (*visit)(Program *program, Data *data))
{
    EACH (stretch, stretches)
        EACH (data, stretch->all)
            visit(stretch->program, *data);
}

void declare_data(Program *program)
{
    Stretches stretches = {0};
    for (size_t i = 0; i < program->ast->entries.count;) {
        const Entry *entry = program->ast->entries.items[i];
        if (entry->level == LEVEL_FD) {
            i = declare_description(program, i, &stretches);
            continue;
        }
        if (entry->section == IN_FILE_SECTION)
            complain_at(program, entry->position, "a record in the file section must follow an FD");
        CobolFile *none =
            entry->section == IN_FILE_SECTION ? NEW_ARRAY(program->arena, CobolFile, 1) : NULL;
        PUSH(program->arena, stretches, {program, .file = none});
        i = declare_stretch(&LAST(stretches), i);
    }
    declare_tally(program);
    each_item(stretches, describe);
    each_item(stretches, find_count);
    int total = 0;
    EACH (stretch, stretches)
        place_records(stretch, &total);
    each_item(stretches, check_layout);
    EACH (stretch, stretches)
        EACH (data, stretch->renamings)
            resolve_renaming(program, *data);
    each_item(stretches, total <= SIZE_LIMIT ? preset : give_up_on);
}

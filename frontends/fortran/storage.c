/* COMMON and EQUIVALENCE. Both say that one name lies so many words after another, so both join
 * names into trees; a common block is a nameless root that its members hang from. Each tree then
 * becomes one object. */
#include "frontends/fortran/scope.h"

enum { OFFSET_LIMIT = 1 << 28 };

typedef struct {
    Name *name, *block;
} CommonMember;

typedef VECTOR(CommonMember) CommonMembers;

/* Gives the root, and makes the name hang straight from it. */
static Name *root_of(Name *name)
{
    Name *root = name;
    int64_t offset = 0;
    for (; root->leader; root = root->leader)
        offset += root->offset;
    if (root != name) {
        name->leader = root;
        name->offset = (int)MAXIMUM(MINIMUM(offset, OFFSET_LIMIT), -OFFSET_LIMIT);
    }
    return root;
}

static bool is_block(const Name *root)
{
    return root->role == ROLE_NONE;
}

static Name *common_block(Scope *scope, const Expr *name)
{
    const char *text = name ? short_name(scope, name->text) : IR_BLANK_COMMON;
    void **slot = table_name_slot(scope->arena, &scope->block_table, text);
    if (*slot)
        return *slot;
    const Name *entry = name ? table_find_name(&scope->name_table, name->text) : NULL;
    if (entry && (entry->is_result || entry->role == ROLE_ENTRY))
        error_at(scope, name->position, "a common block cannot have the name of an entry");
    Name *block = *slot =
        NEW(scope->arena, Name, text, .place.object = ir_object(scope->unit, text, IR_COMMON, 0));
    PUSH(scope->arena, scope->blocks, block);
    return block;
}

static Name *sharable_name(Scope *scope, const Expr *item, const char *statement)
{
    Name *name = name_in_role(scope, item, ROLE_VARIABLE);
    if (name && name->is_dummy)
        return error_at(scope, item->position, "%s is a dummy argument, so it cannot be in %s",
                        name->text, statement);
    return name;
}

static void add_to_common(Scope *scope, const Clause *clause, CommonMembers *members)
{
    Name *block = common_block(scope, clause->name);
    EACH (item, clause->items) {
        Name *name = sharable_name(scope, *item, "COMMON");
        if (name && (name->is_in_common || name->is_result))
            name = error_at(scope, (*item)->position,
                            name->is_result ? "%s is a function, so it cannot be in COMMON"
                                            : "%s is in COMMON already",
                            name->text);
        if (name) {
            name->is_in_common = true;
            PUSH(scope->arena, *members, {name, block});
        }
    }
}

/* Puts the name at the end of the block, and with it all that has been joined to it. */
static void append_to_block(Scope *scope, Name *name, Name *block)
{
    Name *root = root_of(name);
    if (is_block(root))
        return;
    int start = 0, end = words_in(root);
    EACH (each, scope->names) {
        if ((*each)->leader && root_of(*each) == root) {
            start = MINIMUM(start, (*each)->offset);
            end = MAXIMUM(end, (*each)->offset + words_in(*each));
        }
    }
    IrObject *object = block->place.object;
    root->leader = block;
    root->offset = object->size - start;
    object->size = MINIMUM(object->size + end - start, OFFSET_LIMIT);
}

/* A single subscript counts elements, whatever the array's rank. */
static bool offset_of_item(Scope *scope, const Name *name, const Expr *item, int *offset)
{
    if (item->items.count > 1 && !has_rank_for(scope, name, item))
        return false;
    int64_t elements = 0, stride = 1;
    for (size_t i = 0; i < item->items.count; i++) {
        int64_t subscript;
        if (!constant_integer(item->items.items[i], &subscript) || subscript < -COUNT_LIMIT ||
            subscript > COUNT_LIMIT)
            return error_at(scope, item->items.items[i]->position,
                            "a subscript in EQUIVALENCE must be an integer constant up to 32767");
        elements += (subscript - 1) * stride;
        stride = MINIMUM(stride * name->bounds[i].size, CORE_SIZE);
    }
    *offset = (int)(elements % OFFSET_LIMIT) * ir_type_size(name->type);
    return true;
}

/* Says that `name` lies `distance` words after `other`. */
static void join(Scope *scope, Position position, Name *name, Name *other, int distance)
{
    Name *root = root_of(name), *other_root = root_of(other);
    int root_distance = distance - name->offset + other->offset;
    if (root == other_root) {
        if (root_distance != 0)
            error_at(scope, position, "this contradicts where %s and %s have been put already",
                     other->text, name->text);
    } else if (is_block(root) && is_block(other_root)) {
        error_at(scope, position, "%s and %s are in different common blocks", other->text,
                 name->text);
    } else if (is_block(root)) {
        other_root->leader = root;
        other_root->offset = -root_distance;
    } else {
        root->leader = other_root;
        root->offset = root_distance;
    }
}

static void add_equivalence(Scope *scope, const Clause *clause)
{
    Name *first = NULL;
    int first_offset = 0;
    if (clause->items.count == 1)
        use_extension(scope->compilation, clause->items.items[0]->position,
                      "an EQUIVALENCE of one name");
    EACH (item, clause->items) {
        Name *name = sharable_name(scope, *item, "EQUIVALENCE");
        int offset = 0;
        if (!name || !offset_of_item(scope, name, *item, &offset))
            continue;
        if (first) {
            join(scope, (*item)->position, name, first, first_offset - offset);
        } else {
            first = name;
            first_offset = offset;
        }
    }
}

/* A root's place says where in the object the root lies, which is not at 0 if a name precedes it.
 */
static void make_room_before_root(Scope *scope, Name *name)
{
    Name *root = root_of(name);
    place_of(scope, root);
    if (name->offset >= 0)
        return;
    if (is_block(root)) {
        error_at(scope, name->position, "EQUIVALENCE puts %s before the start of its common block",
                 name->text);
        name->offset = 0;
    } else {
        root->place.offset = MAXIMUM(root->place.offset, -name->offset);
    }
}

static void settle(Name *name)
{
    if (name->leader)
        name->place = ir_place_after(name->leader->place, name->offset);
    IrObject *object = name->place.object;
    object->size = MAXIMUM(object->size, name->place.offset + words_in(name));
    object->holds_doubles |= ir_type_size(name->type) == 2;
}

static void add_equivalences(Scope *scope)
{
    EACH (statement, scope->statements)
        EACH (clause, (*statement)->clauses)
            if ((*statement)->kind == STATEMENT_EQUIVALENCE)
                add_equivalence(scope, clause);
}

/* In FORTRAN II it is COMMON that gives way. Each set of equivalent names that has a member in it
 * comes first, whole, in the order of the EQUIVALENCE statements. */
static void put_equivalences_first(Scope *scope, CommonMembers members)
{
    add_equivalences(scope);
    EACH (statement, scope->statements) {
        if ((*statement)->kind != STATEMENT_EQUIVALENCE)
            continue;
        EACH (clause, (*statement)->clauses) {
            const Name *root = root_of(name_of(scope, clause->items.items[0]));
            EACH (member, members)
                if (root_of(member->name) == root)
                    append_to_block(scope, member->name, member->block);
        }
    }
}

void allocate_storage(Scope *scope)
{
    bool is_fortran_ii = scope->compilation->dialect == DIALECT_FORTRAN_II;
    CommonMembers members = {0};
    EACH (statement, scope->statements)
        EACH (clause, (*statement)->clauses)
            if ((*statement)->kind == STATEMENT_COMMON)
                add_to_common(scope, clause, &members);
    if (is_fortran_ii)
        put_equivalences_first(scope, members);
    EACH (member, members)
        append_to_block(scope, member->name, member->block);
    if (!is_fortran_ii)
        add_equivalences(scope);

    /* A function has one value, by whichever of its names it is set. */
    EACH (name, scope->names)
        if ((*name)->is_result && scope->result)
            join(scope, (*name)->position, *name, scope->result, 0);

    EACH (name, scope->names)
        if ((*name)->leader)
            make_room_before_root(scope, *name);
    EACH (name, scope->names)
        if ((*name)->leader || (*name)->place.object)
            settle(*name);
}

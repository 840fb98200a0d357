/* Buffer pools: $POOL and $GROUP cards, and sharing out the core that the program leaves free.
 *
 * A file that no card names is a group of its own with one buffer, and shares a pool with the other
 * such files of its block size. */
#include "driver/program/program.h"

enum { COUNT_LIMIT = 999, BLOCK_SIZE_LIMIT = 9999, INTERNAL_SHARES = 8 };

typedef struct {
    unsigned block_size, buffer_count; /* 0 if the card gives none */
    Position position;
    bool is_from_card;
    unsigned least_count, shares;
    PoolDescription description;
} Pool;

typedef struct {
    unsigned open_count, buffer_count; /* 0 if the card gives none */
    Position position;
    VECTOR(ProgramFile *) files;
    Pool *pool;
} Group;

typedef struct {
    Program *program;
    Arena *arena;
    Diagnostics *diagnostics;
    VECTOR(Pool *) pools;
    VECTOR(Group *) groups;
    Pool **pool_of; /* by file */
    Group **group_of;
} Planner;

static ProgramFile *file_named(Planner *planner, CardField field)
{
    ProgramFile *file = find_file(planner->program, field.text);
    if (!file && !fortran_unit_in(field.text, "UNIT"))
        report_warning(planner->diagnostics, field.position, "the program has no such file");
    return file && file->description.block ? file : NULL;
}

static bool take_count(Planner *planner, CardField field, const char *key, unsigned most,
                       unsigned *count)
{
    const char *value = value_for_key(field, key);
    if (value)
        take_number(planner->diagnostics, field, value, 1, most, count);
    return value != NULL;
}

/* The file's number, or -1 if the field is to be passed over. */
static long take_member(Planner *planner, CardField field, const char *options)
{
    if (*field.text && !is_quoted(field))
        report_error(planner->diagnostics, field.position,
                     "%s or a file's name in quotes is needed here", options);
    ProgramFile *file = is_quoted(field) ? file_named(planner, field) : NULL;
    if (file && file->has_own_pool)
        report_warning(planner->diagnostics, field.position, "this file's NOPOOL is ignored");
    return file ? file - planner->program->files.items : -1;
}

static void read_pool(Planner *planner, const ControlCard *control)
{
    Pool *pool =
        NEW(planner->arena, Pool, .position = AT_CARD(control->card), .is_from_card = true);
    PUSH(planner->arena, planner->pools, pool);
    EACH (field, control->operands) {
        if (take_count(planner, *field, "BLOCK", BLOCK_SIZE_LIMIT, &pool->block_size) ||
            take_count(planner, *field, "BLK", BLOCK_SIZE_LIMIT, &pool->block_size) ||
            take_count(planner, *field, "BUFCT", COUNT_LIMIT, &pool->buffer_count))
            continue;
        long file = take_member(planner, *field, "BLOCK=, BUFCT=");
        if (file >= 0 && planner->pool_of[file])
            report_error(planner->diagnostics, field->position, "this file is in a pool already");
        else if (file >= 0)
            planner->pool_of[file] = pool;
    }
}

static Group *add_group(Planner *planner, Position position)
{
    PUSH(planner->arena, planner->groups, NEW(planner->arena, Group, .position = position));
    return LAST(planner->groups);
}

static void add_member(Planner *planner, Group *group, size_t file)
{
    planner->group_of[file] = group;
    PUSH(planner->arena, group->files, &planner->program->files.items[file]);
}

static void read_group(Planner *planner, const ControlCard *control)
{
    Group *group = add_group(planner, AT_CARD(control->card));
    EACH (field, control->operands) {
        if (take_count(planner, *field, "OPNCT", COUNT_LIMIT, &group->open_count) ||
            take_count(planner, *field, "BUFCT", COUNT_LIMIT, &group->buffer_count))
            continue;
        long file = take_member(planner, *field, "OPNCT=, BUFCT=");
        if (file >= 0 && planner->group_of[file])
            report_error(planner->diagnostics, field->position, "this file is in a group already");
        else if (file >= 0)
            add_member(planner, group, file);
    }
}

static Pool *pool_of_size(Planner *planner, unsigned size)
{
    EACH (pool, planner->pools)
        if (!(*pool)->is_from_card && (*pool)->block_size == size)
            return *pool;
    PUSH(planner->arena, planner->pools, NEW(planner->arena, Pool, .block_size = size));
    return LAST(planner->pools);
}

/* The whole of a group goes into the pool of any of its files. A pool that has an internal file
 * is given more of the free core. */
static void put_in_pool(Planner *planner, Group *group)
{
    GroupDescription description = {.open_count =
                                        group->open_count ? group->open_count : group->files.count};
    unsigned size = 0;
    bool has_internal_file = false;
    EACH (file, group->files) {
        Pool *pool = planner->pool_of[*file - planner->program->files.items];
        if (pool && group->pool && pool != group->pool)
            report_error(planner->diagnostics, group->position,
                         "the files of this group are in two pools");
        group->pool = pool ? pool : group->pool;
        size = MAXIMUM(size, (*file)->block_size);
        has_internal_file |= (*file)->description.is_internal;
        PUSH(planner->arena, description.file_blocks, (*file)->description.block);
    }
    description.buffer_count = group->buffer_count ? group->buffer_count : description.open_count;
    if (description.buffer_count < description.open_count)
        report_error(planner->diagnostics, group->position,
                     "this group has fewer buffers than open files");
    Pool *pool = group->pool ? group->pool : pool_of_size(planner, size);
    pool->description.buffer_size =
        pool->block_size ? pool->block_size : MAXIMUM(pool->description.buffer_size, size);
    pool->least_count += description.buffer_count;
    pool->shares = MAXIMUM(pool->shares, has_internal_file ? INTERNAL_SHARES : 1);
    PUSH(planner->arena, pool->description.groups, description);
}

static unsigned words_needed(const Pool *pool)
{
    return pool->description.groups.count +
           pool_length(pool->description.buffer_size,
                       MAXIMUM(pool->buffer_count, pool->least_count));
}

/* The groups' control words lie just before the pool. */
static Address place_pool(Planner *planner, Pool *pool, Address address, unsigned extra_words)
{
    PoolDescription *description = &pool->description;
    if (pool->buffer_count && pool->buffer_count < pool->least_count)
        report_error(planner->diagnostics, pool->position,
                     "this pool has %u buffers, and its files need %u", pool->buffer_count,
                     pool->least_count);
    description->buffer_count =
        pool->buffer_count
            ? pool->buffer_count
            : pool->least_count + extra_words / (BUFFER_HEAD_WORDS + description->buffer_size);
    EACH (group, description->groups)
        group->control_word = address++;
    description->address = address;
    PUSH(planner->arena, planner->program->setup.pools, *description);
    return address + pool_length(description->buffer_size, description->buffer_count);
}

static void share_out_core(Planner *planner)
{
    const Image *image = planner->program->image;
    uint64_t needed = 0, free = image->common_origin - image->end;
    unsigned shares = 0;
    EACH (pool, planner->pools) {
        needed += (*pool)->least_count ? words_needed(*pool) : 0;
        shares += (*pool)->buffer_count ? 0 : (*pool)->shares;
    }
    if (needed > free) {
        report_error(
            planner->diagnostics, NOWHERE,
            "the program is too big for core: its buffers need %llu words, and it leaves %llu",
            (unsigned long long)needed, (unsigned long long)free);
        return;
    }
    Address address = image->end;
    EACH (pool, planner->pools)
        if ((*pool)->least_count)
            address = place_pool(planner, *pool, address,
                                 (free - needed) * (*pool)->shares / MAXIMUM(shares, 1));
}

void plan_pools(Program *program)
{
    Arena *arena = program->job->arena;
    Planner planner = {program, arena, program->job->diagnostics,
                       .pool_of = NEW_ARRAY(arena, Pool *, program->files.count),
                       .group_of = NEW_ARRAY(arena, Group *, program->files.count)};
    EACH (card, program->step->loader_cards) {
        if (has_keyword(&card->control, "$POOL"))
            read_pool(&planner, &card->control);
        else if (has_keyword(&card->control, "$GROUP"))
            read_group(&planner, &card->control);
    }
    for (size_t i = 0; i < program->files.count; i++) {
        const ProgramFile *file = &program->files.items[i];
        if (!planner.group_of[i] && file->description.block &&
            file->description.usage != USAGE_CHECKPOINT &&
            (!file->has_own_pool || planner.pool_of[i]))
            add_member(&planner, add_group(&planner, file->position), i);
    }
    EACH (group, planner.groups)
        if ((*group)->files.count > 0)
            put_in_pool(&planner, *group);
    share_out_core(&planner);
}

/* Aliasing, the shape of the flow of control, and the lives of loops' variables. */
#include "backend/ir_analysis.h"

/* A search for a use of a loop's variable gives up after this many blocks. */
enum { SEARCH_LIMIT = 64 };

static bool is_shared(const IrObject *object)
{
    return !object || ir_cell_is_shared((IrCell){(IrObject *)object, 0});
}

/* Its address is known only at run time, or to the loader. */
static bool may_lie_anywhere(const IrObject *object)
{
    return !object || object->storage == IR_PARAMETER || object->storage == IR_EXTERNAL;
}

static bool is_one_value(IrAccess access)
{
    return access.kind != IR_PASSES && access.place.index.count == 0;
}

bool ir_accesses_overlap(IrAccess a, IrAccess b)
{
    const IrObject *first = a.place.object, *second = b.place.object;
    if (first != second)
        return is_shared(first) && is_shared(second) &&
               (may_lie_anywhere(first) || may_lie_anywhere(second));
    return !is_one_value(a) || !is_one_value(b) ||
           (a.place.offset < b.place.offset + ir_type_size(b.type) &&
            b.place.offset < a.place.offset + ir_type_size(a.type));
}

bool ir_access_changes_load(IrAccess access, IrAccess load)
{
    if (access.kind == IR_READS)
        return false;
    EACH (term, load.place.index)
        if (ir_access_changes_cell(access, term->variable) ||
            ir_access_changes_cell(access, term->stride))
            return true;
    return ir_accesses_overlap(access, load);
}

static bool call_can_reach(const IrCall *call, const IrObject *object)
{
    bool is_the_programs_own = object && !object->is_exposed && object->storage != IR_EXTERNAL &&
                               object->storage != IR_FILE;
    return is_shared(object) && !(call->is_library && is_the_programs_own);
}

bool ir_call_changes_load(const IrCall *call, IrAccess load)
{
    EACH (term, load.place.index)
        if (call_can_reach(call, term->variable.object) ||
            (term->stride.object && call_can_reach(call, term->stride.object)))
            return true;
    return call_can_reach(call, load.place.object);
}

bool ir_indexes_equal(IrIndex a, IrIndex b)
{
    if (a.count != b.count)
        return false;
    for (size_t i = 0; i < a.count; i++)
        if (a.items[i].scale != b.items[i].scale ||
            !ir_cells_equal(a.items[i].variable, b.items[i].variable) ||
            !ir_cells_equal(a.items[i].stride, b.items[i].stride))
            return false;
    return true;
}

bool ir_places_equal(IrPlace a, IrPlace b)
{
    return a.object == b.object && a.offset == b.offset &&
           a.index.may_be_negative == b.index.may_be_negative && ir_indexes_equal(a.index, b.index);
}

bool ir_index_uses(IrIndex index, IrCell cell)
{
    EACH (term, index)
        if (ir_cells_equal(term->variable, cell) || ir_cells_equal(term->stride, cell))
            return true;
    return false;
}

bool ir_loop_encloses(const IrLoop *outer, const IrLoop *inner)
{
    while (inner && inner != outer)
        inner = inner->parent;
    return inner == outer;
}

int ir_trip_count(const IrLoop *loop)
{
    if (loop->first->op != IR_CONSTANT || loop->last->op != IR_CONSTANT ||
        loop->step->op != IR_CONSTANT)
        return 0;
    int first = (int)word_address(loop->first->constant.high);
    int last = (int)word_address(loop->last->constant.high);
    int step = (int)word_address(loop->step->constant.high);
    if (step == 0 || last + step > CORE_SIZE)
        return 0;
    return last < first ? 1 : (last - first) / step + 1;
}

/* The flow of control */

static void note_side_entry(IrFacts *facts, const IrLoop *from, const IrBlock *target)
{
    for (const IrLoop *loop = target->loop; loop && !ir_loop_encloses(loop, from);
         loop = loop->parent)
        facts->loops[loop->id].has_side_entry = true;
}

static void note_block(IrFacts *facts, IrBlock *block)
{
    const IrExit *exit = &block->exit;
    if (exit->kind == IR_REPEAT_LOOP)
        facts->loops[exit->loop->id].end = facts->positions[block->id] + 1;
    if (exit->kind != IR_ENTER_LOOP) {
        EACH (target, exit->targets)
            note_side_entry(facts, block->loop, *target);
        return;
    }
    IrLoopFacts *loop = &facts->loops[exit->loop->id];
    loop->loop = exit->loop;
    loop->entry = block;
    loop->first = facts->positions[exit->targets.items[0]->id];
    if (block->loop)
        facts->loops[block->loop->id].has_inner_loop = true;
}

static void find_continuations(const IrUnit *unit, IrFacts *facts)
{
    bool *is_joined = NEW_ARRAY(unit->arena, bool, unit->block_count);
    EACH (entry, unit->entries)
        is_joined[entry->block->id] = true;
    EACH (block, unit->blocks) {
        const IrExit *exit = &(*block)->exit;
        bool is_plain = exit->kind == IR_JUMP || exit->kind == IR_BRANCH;
        EACH (target, exit->targets) {
            bool is_next = block != &LAST(unit->blocks) && *target == block[1];
            (is_plain && is_next ? facts->continues : is_joined)[(*target)->id] = true;
        }
    }
    for (size_t i = 0; i < unit->block_count; i++)
        facts->continues[i] &= !is_joined[i];
}

/* The lives of variables */

typedef struct {
    const IrBlock *block;
    bool *is_read_outside; /* by object: somewhere that no loop on it encloses */
} ReadSurvey;

static void note_read(ReadSurvey *survey, const IrObject *object)
{
    const IrLoop *loop = survey->block->loop;
    while (loop && loop->variable.object != object)
        loop = loop->parent;
    if (object && !loop)
        survey->is_read_outside[object->id] = true;
}

static void note_reads(void *context, IrAccess access)
{
    if (access.kind != IR_WRITES)
        note_read(context, access.place.object);
    EACH (term, access.place.index) {
        note_read(context, term->variable.object);
        note_read(context, term->stride.object);
    }
}

typedef struct {
    const IrUnit *unit;
    IrCell variable;
    enum { NOT_MET, IS_READ, IS_SET } fate; /* on the path in hand */
    const IrBlock *seen[SEARCH_LIMIT];
    size_t seen_count;
} Search;

static void note_fate(void *context, IrAccess access)
{
    Search *search = context;
    bool is_variable = access.place.object == search->variable.object;
    if (search->fate == NOT_MET &&
        (is_variable || ir_index_uses(access.place.index, search->variable)))
        search->fate = is_variable && access.kind == IR_WRITES ? IS_SET : IS_READ;
}

/* Storage is static, so a return leads on to the next call. */
static bool is_read_from(Search *search, const IrBlock *block)
{
    for (size_t i = 0; i < search->seen_count; i++)
        if (search->seen[i] == block)
            return false;
    if (search->seen_count == SEARCH_LIMIT || block->statements.count > SEARCH_LIMIT)
        return true;
    search->seen[search->seen_count++] = block;
    search->fate = NOT_MET;
    ir_visit_block(block, note_fate, search);
    const IrExit *exit = &block->exit;
    if (search->fate != NOT_MET)
        return search->fate == IS_READ;
    if (exit->kind == IR_ENTER_LOOP && ir_cells_equal(exit->loop->variable, search->variable))
        return false;
    EACH (target, exit->targets)
        if (is_read_from(search, *target))
            return true;
    if (exit->kind == IR_RETURN || exit->kind == IR_RETURN_NTH)
        EACH (entry, search->unit->entries)
            if (is_read_from(search, entry->block))
                return true;
    return false;
}

static bool is_read_after(const IrUnit *unit, const IrLoopFacts *facts)
{
    Search search = {unit, .variable = facts->loop->variable};
    for (size_t i = facts->first; i < facts->end; i++) {
        const IrExit *exit = &unit->blocks.items[i]->exit;
        if (exit->kind == IR_RETURN || exit->kind == IR_RETURN_NTH)
            return true;
        EACH (target, exit->targets)
            if (!ir_loop_encloses(facts->loop, (*target)->loop) && is_read_from(&search, *target))
                return true;
    }
    return false;
}

static bool is_within_loop_on(const IrLoop *loop, IrCell variable)
{
    while (loop && !ir_cells_equal(loop->variable, variable))
        loop = loop->parent;
    return loop != NULL;
}

static void find_live_variables(const IrUnit *unit, IrFacts *facts)
{
    ReadSurvey survey = {.is_read_outside = NEW_ARRAY(unit->arena, bool, unit->objects.count)};
    EACH (block, unit->blocks) {
        survey.block = *block;
        ir_visit_block(*block, note_reads, &survey);
    }
    for (IrLoopFacts *loop = facts->loops; loop < facts->loops + unit->loop_count; loop++) {
        IrCell variable = loop->loop->variable;
        loop->is_variable_live =
            ir_cell_is_shared(variable) || variable.object->size > 1 ||
            is_within_loop_on(loop->loop->parent, variable) ||
            (survey.is_read_outside[variable.object->id] && is_read_after(unit, loop));
    }
}

IrFacts ir_analyze(const IrUnit *unit)
{
    IrFacts facts = {NEW_ARRAY(unit->arena, size_t, unit->block_count),
                     NEW_ARRAY(unit->arena, bool, unit->block_count),
                     NEW_ARRAY(unit->arena, IrLoopFacts, unit->loop_count)};
    EACH (block, unit->blocks)
        facts.positions[(*block)->id] = block - unit->blocks.items;
    EACH (block, unit->blocks)
        note_block(&facts, *block);
    EACH (entry, unit->entries)
        note_side_entry(&facts, NULL, entry->block);
    find_continuations(unit, &facts);
    if (unit->loop_count > 0)
        find_live_variables(unit, &facts);
    return facts;
}

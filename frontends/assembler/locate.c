/* The second stage: giving each statement its location.
 *
 * In MAP a size or an origin may depend on a name that is defined further on. A pass then uses the
 * location that the last pass found, and passes are repeated until nothing moves. */
#include "frontends/assembler/assembly.h"

enum { PASS_LIMIT = 16, OFFSET_LIMIT = 1 << 24 };

int load_location(const Statement *statement)
{
    if (!statement->origin)
        return 0;
    Value place = statement->origin->place;
    int location = (int)place.number + statement->offset;
    return value_is_relative(place) ? location : location & ADDRESS_MASK;
}

static Value relative_value(Symbol *symbol, int location)
{
    symbol->location = location;
    return (Value){location, .moves = 1, .field = field_symbol(symbol, 0)};
}

static Value advance(Assembly *assembly, Value value, int offset)
{
    value = value_plus(assembly, value, offset);
    return field_is_constant(value.field) ? value_of_number(value.number & ADDRESS_MASK) : value;
}

Value location_of(Assembly *assembly, Statement *statement)
{
    const Origin *origin = statement->origin;
    assembly->has_looked_ahead |= statement->pass != assembly->pass;
    if (!origin)
        return value_of_number(0);
    if (origin->is_displaced || !value_is_relative(origin->place))
        return advance(assembly, origin->named, statement->offset);
    if (!statement->symbol) {
        const char *name = statement->line->name;
        statement->symbol = module_symbol(assembly->module, *name ? name : NULL);
    }
    return relative_value(statement->symbol, load_location(statement));
}

static Value start_of_program(Assembly *assembly)
{
    if (assembly->module->is_absolute)
        return value_of_number(0);
    if (!assembly->first_word)
        assembly->first_word = module_symbol(assembly->module, NULL);
    return relative_value(assembly->first_word, 0);
}

static Value end_of_program(Assembly *assembly)
{
    return value_plus(assembly, start_of_program(assembly), assembly->highest);
}

static void start_at(Assembly *assembly, Value place, Value named, bool is_displaced)
{
    assembly->origin = NEW(assembly->arena, Origin, place, named, is_displaced);
    assembly->offset = 0;
}

static Value present_place(Assembly *assembly)
{
    return advance(assembly, assembly->origin->place, assembly->offset);
}

/* In a relocatable FAP program a plain number counts from the end of the transfer vector. */
static Value origin_named(Assembly *assembly, Statement *statement)
{
    Value value = evaluate(assembly, statement, statement->subfields.items[0]);
    if (!value_is_absolute(value))
        return value;
    if (assembly->language == FAP && !assembly->module->is_absolute)
        return value_plus(assembly, start_of_program(assembly),
                          assembly->transfer_vector.end.number + value.number);
    return value_of_number(value.number & ADDRESS_MASK);
}

static void change_origin(Assembly *assembly, Statement *statement)
{
    bool is_blank = statement->subfields.items[0]->kind == EXPR_MISSING;
    bool is_loc = statement->kind == STATEMENT_LOC;
    Value named = is_loc && is_blank ? present_place(assembly) : origin_named(assembly, statement);
    start_at(assembly, is_loc ? present_place(assembly) : named, named, is_loc && !is_blank);
}

/* Relative locations do not count the word that the loader may add at MAP's EVEN. */
static int even_filler(const Assembly *assembly)
{
    const Origin *origin = assembly->origin;
    if (assembly->language == MAP && !value_is_absolute(origin->place))
        return 0;
    return (int)(origin->named.number + assembly->offset) & 1;
}

static void settle(Assembly *assembly, Statement *statement)
{
    const Origin *old = statement->origin, *origin = assembly->origin;
    bool is_same =
        old && old->place.moves == origin->place.moves &&
        old->place.number + statement->offset == origin->place.number + assembly->offset &&
        old->named.number + statement->offset == origin->named.number + assembly->offset;
    if (!is_same && !assembly->moved)
        assembly->moved = statement;
    statement->origin = origin;
    statement->offset = assembly->offset;
    statement->pass = assembly->pass;
}

static void reserve(Assembly *assembly, Statement *statement)
{
    int size =
        (int)(evaluate_absolute(assembly, statement, statement->subfields.items[0]) % CORE_SIZE);
    if (size != statement->size && !assembly->moved)
        assembly->moved = statement;
    statement->size = size;
}

void locate_statement(Assembly *assembly, Statement *statement)
{
    StatementKind kind = statement->kind;
    if (kind == STATEMENT_ORG || kind == STATEMENT_LOC)
        change_origin(assembly, statement);
    if (kind == STATEMENT_POOL && assembly->language == FAP) {
        Value highest = end_of_program(assembly);
        start_at(assembly, highest, highest, false);
    }
    settle(assembly, statement);
    if (kind == STATEMENT_BSS || kind == STATEMENT_BES)
        reserve(assembly, statement);
    else if (kind == STATEMENT_EVEN)
        statement->size = even_filler(assembly);
    if (statement->name && (kind >= STATEMENT_EQU || assembly->is_final))
        value_of_name(assembly, statement->name);
    assembly->offset =
        MAXIMUM(MINIMUM(assembly->offset + statement->size, OFFSET_LIMIT), -OFFSET_LIMIT);
    Value place = assembly->origin->place;
    if (value_is_relative(place))
        assembly->highest = MAXIMUM(assembly->highest, (int)place.number + assembly->offset);
    else if (assembly->module->is_absolute)
        assembly->highest =
            MAXIMUM(assembly->highest, (load_location(statement) + statement->size) & ADDRESS_MASK);
}

void begin_locating(Assembly *assembly)
{
    assembly->pass++;
    assembly->has_looked_ahead = false;
    assembly->moved = NULL;
    assembly->highest = 0;
    Value start = start_of_program(assembly);
    start_at(assembly, start, start, false);
}

/* Each counter starts where the last one stopped, unless it has a BEGIN. It does not follow that
 * one into another deck. */
static Value start_of_counter(Assembly *assembly, const Counter *counter)
{
    if (counter->begin)
        return origin_named(assembly, counter->begin);
    Value place = present_place(assembly);
    bool must_be_relative = counter == &assembly->blank_common && !assembly->module->is_absolute;
    return place.is_opaque || (must_be_relative && !value_is_relative(place))
               ? end_of_program(assembly)
               : place;
}

static void make_pass(Assembly *assembly)
{
    begin_locating(assembly);
    EACH (each, assembly->counters) {
        Counter *counter = *each;
        counter->start = start_of_counter(assembly, counter);
        start_at(assembly, counter->start, counter->start, false);
        EACH (statement, counter->statements)
            locate_statement(assembly, *statement);
        counter->end = present_place(assembly);
    }
}

void locate_all(Assembly *assembly)
{
    int count = 0;
    assembly->is_quiet = true;
    do
        make_pass(assembly);
    while (assembly->has_looked_ahead && assembly->moved && ++count < PASS_LIMIT);
    assembly->is_quiet = false;
    if (count == PASS_LIMIT) {
        complain(assembly, assembly->moved, WHOLE_LINE,
                 "phase error: this depends on a location that depends on it");
        assembly->is_abandoned = true;
        return;
    }
    /* Now that nothing moves, one more pass reports the errors. */
    assembly->is_final = true;
    make_pass(assembly);
}

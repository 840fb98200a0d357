/* The third stage: from statements to the module's items, in the order of the source. An origin
 * goes in wherever a statement's words do not follow those before. */
#include "frontends/assembler/assembly.h"

/* Where the loader will put the next word. */
typedef struct {
    const Origin *origin;
    int location;
} Cursor;

void add_item(Assembly *assembly, const Statement *statement, Item item)
{
    item.card = statement->line->card;
    item.location = load_location(statement) + (int)(assembly->words.count - statement->first_word);
    item.is_outside = !value_is_relative(statement->origin->place);
    PUSH(assembly->arena, assembly->module->items, item);
}

static Movement movement_of(Value value)
{
    if (field_is_constant(value.field))
        return value.commons ? MOVES_WITH_NAME : MOVES_NOT;
    if (value_is_relative(value))
        return MOVES_WITH_DECK;
    return value.field.formula || value.field.offset ? MOVES_BY_FORMULA : MOVES_WITH_NAME;
}

void record_word(Assembly *assembly, const Statement *statement, Word bits, Value decrement,
                 Value address)
{
    int location = load_location(statement) + (int)(assembly->words.count - statement->first_word);
    PUSH(assembly->arena, assembly->words,
         {bits | word_make(0, decrement.number, 0, address.number), location & ADDRESS_MASK,
          movement_of(decrement), movement_of(address)});
}

void emit_constant(Assembly *assembly, const Statement *statement, ItemKind kind, Word word)
{
    add_item(assembly, statement, (Item){kind, .bits = word});
    record_word(assembly, statement, word, (Value){0}, (Value){0});
}

static void emit_datum(Assembly *assembly, const Statement *statement, Datum datum)
{
    ItemKind kind = statement->kind == STATEMENT_TEXT ? ITEM_TEXT : ITEM_OCTAL;
    emit_constant(assembly, statement, kind, datum.words.high);
    if (datum.size == 2)
        emit_constant(assembly, statement, kind, datum.words.low);
}

static void emit_data(Assembly *assembly, Statement *statement)
{
    EACH (subfield, statement->subfields)
        emit_datum(assembly, statement, (*subfield)->datum);
}

static void emit_pool(Assembly *assembly, Statement *statement)
{
    EACH (literal, statement->pool->literals) {
        if ((int)(assembly->words.count - statement->first_word) < (*literal)->offset)
            emit_constant(assembly, statement, ITEM_OCTAL, 0);
        emit_datum(assembly, statement, (*literal)->datum);
    }
}

static void emit_director(Assembly *assembly, Statement *statement)
{
    add_item(assembly, statement, (Item){.kind = ITEM_DIRECTOR});
    record_word(assembly, statement, 0, (Value){0}, (Value){0});
    record_word(assembly, statement, bcd_from_name(assembly->module->name), (Value){0}, (Value){0});
}

/* FAP's cards hold the name, which its loader replaces with a transfer. Ours has that done. */
static void emit_transfer(Assembly *assembly, Statement *statement)
{
    add_item(assembly, statement,
             (Item){ITEM_INSTRUCTION, OP_TTR, instructions[OP_TTR].bits,
                    .address = external_name(assembly, statement->text)->value.field});
    record_word(assembly, statement, bcd_from_name(statement->text), (Value){0}, (Value){0});
}

static void emit_reserve(Assembly *assembly, Statement *statement)
{
    if (statement->size != 0)
        add_item(assembly, statement,
                 (Item){ITEM_RESERVE, .address = field_number(statement->size)});
}

static void emit_even(Assembly *assembly, Statement *statement)
{
    if (statement->size > 0)
        emit_constant(assembly, statement, ITEM_OCTAL, instructions[OP_AXT].bits);
    else if (assembly->language == MAP && value_is_relative(statement->origin->place))
        add_item(assembly, statement, (Item){.kind = ITEM_EVEN});
}

static void emit_transfer_card(Assembly *assembly, Statement *statement)
{
    statement->setting =
        (int)(evaluate(assembly, statement, statement->subfields.items[0]).number & ADDRESS_MASK);
}

static Reader *const emitters[STATEMENT_KIND_COUNT] = {
    [STATEMENT_INSTRUCTION] = emit_instruction,
    [STATEMENT_DATA] = emit_data,
    [STATEMENT_TEXT] = emit_data,
    [STATEMENT_PACKED] = emit_packed,
    [STATEMENT_CALL] = emit_call_sequence,
    [STATEMENT_DIRECTOR] = emit_director,
    [STATEMENT_POOL] = emit_pool,
    [STATEMENT_TRANSFER] = emit_transfer,
    [STATEMENT_BSS] = emit_reserve,
    [STATEMENT_BES] = emit_reserve,
    [STATEMENT_EVEN] = emit_even,
    [STATEMENT_TCD] = emit_transfer_card,
    [STATEMENT_END] = emit_transfer_card,
};

static bool is_at(Cursor cursor, const Statement *statement)
{
    Value place = statement->origin->place;
    if (!cursor.origin)
        return value_is_relative(place) && load_location(statement) == 0;
    Value last = cursor.origin->place;
    return cursor.location == load_location(statement) && last.moves == place.moves &&
           (cursor.origin == statement->origin || !(last.is_opaque || place.is_opaque));
}

static void move_to(Assembly *assembly, Cursor *cursor, const Statement *statement)
{
    Value place = statement->origin->place;
    bool is_relative = value_is_relative(place);
    if (is_relative && statement->kind != STATEMENT_ORG) {
        if (!is_at(*cursor, statement))
            add_item(assembly, statement,
                     (Item){ITEM_RESUME, .address = field_number(load_location(statement))});
    } else if (statement->kind == STATEMENT_ORG || !is_at(*cursor, statement)) {
        Field origin = value_is_absolute(place)
                           ? field_number(load_location(statement))
                           : value_plus(assembly, place, statement->offset).field;
        add_item(assembly, statement, (Item){ITEM_ORIGIN, .address = origin});
    }
    *cursor = (Cursor){statement->origin, load_location(statement) + statement->size};
}

static void emit_statement(Assembly *assembly, Cursor *cursor, Statement *statement)
{
    statement->first_word = assembly->words.count;
    if (statement->pass != assembly->pass)
        return;
    bool is_label = statement->symbol && statement->kind < STATEMENT_EQU &&
                    value_is_relative(statement->origin->place);
    if (is_label || statement->size != 0 || statement->kind == STATEMENT_ORG ||
        statement->kind == STATEMENT_EVEN)
        move_to(assembly, cursor, statement);
    if (is_label)
        add_item(assembly, statement, (Item){ITEM_LABEL, .address.symbol = statement->symbol});
    if (emitters[statement->kind])
        emitters[statement->kind](assembly, statement);
    statement->word_count = (int)(assembly->words.count - statement->first_word);
}

/* The deck builder takes every relative location to be in the deck. */
static bool check_locations(Assembly *assembly)
{
    EACH (each, assembly->statements) {
        Statement *statement = *each;
        if (statement->pass != assembly->pass || !value_is_relative(statement->origin->place))
            continue;
        int first = load_location(statement), last = first + statement->size;
        if (MINIMUM(first, last) < 0 || MAXIMUM(first, last) >= CORE_SIZE) {
            complain(assembly, statement, WHOLE_LINE,
                     MINIMUM(first, last) < 0 ? "this lies before the start of the deck"
                                              : "the program outgrows core here");
            return false;
        }
    }
    return true;
}

/* Growing these two by doubling would touch more memory than all the rest. */
static void make_room(Assembly *assembly)
{
    Module *module = assembly->module;
    EACH (each, assembly->statements) {
        const Statement *statement = *each;
        bool is_reserve = statement->kind == STATEMENT_BSS || statement->kind == STATEMENT_BES;
        size_t words = is_reserve ? 0 : statement->size;
        assembly->words.capacity += words;
        module->items.capacity +=
            words + (statement->symbol != NULL) + (words == 0 && statement->origin);
    }
    assembly->words.items = NEW_ARRAY(assembly->arena, AssembledWord, ++assembly->words.capacity);
    module->items.items = NEW_ARRAY(assembly->arena, Item, ++module->items.capacity);
}

void emit_module(Assembly *assembly)
{
    if (!check_locations(assembly))
        return;
    assembly->module->length = assembly->module->is_absolute ? 0 : assembly->highest;
    make_room(assembly);
    Cursor cursor = {0};
    EACH (statement, assembly->statements)
        emit_statement(assembly, &cursor, *statement);
    make_sections(assembly);
}

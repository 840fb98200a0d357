/* Putting fields together into words: instructions, orders for disks and Hypertape, and CALL. */
#include "frontends/assembler/assembly.h"

enum { ADDRESS, TAG, DECREMENT, CONDITION }; /* an instruction's subfields */
enum { CONDITION_SHIFT = 30 };

void emit_word(Assembly *assembly, const Statement *statement, Operation operation, Word bits,
               Value decrement, Value address)
{
    add_item(
        assembly, statement,
        (Item){ITEM_INSTRUCTION, operation, bits, address.field, .decrement = decrement.field});
    record_word(assembly, statement, bits, decrement, address);
}

static Expr *subfield(const Statement *statement, unsigned index)
{
    return index < statement->subfields.count ? statement->subfields.items[index] : NULL;
}

static Word absolute_subfield(Assembly *assembly, Statement *statement, unsigned index)
{
    Expr *expr = subfield(statement, index);
    return expr ? (Word)evaluate_absolute(assembly, statement, expr) : 0;
}

/* False if the subfield is to be left out. FAP assembles whatever it is given. */
static bool is_wanted(Assembly *assembly, Statement *statement, unsigned index, Need need)
{
    static const char *const names[] = {"address", "tag", "decrement"};
    const Expr *expr = subfield(statement, index);
    bool is_given = expr && (expr->kind != EXPR_MISSING || statement->subfields.count > 1);
    if (!is_given && need == REQUIRED && !statement->line->is_altered)
        caution(assembly, statement, WHOLE_LINE, "%s lacks its %s", statement->line->operation,
                names[index]);
    if (!is_given || expr->kind == EXPR_MISSING)
        return false;
    if (need == FORBIDDEN && assembly->language == MAP) {
        if (evaluate(assembly, statement, subfield(statement, index)).number != 0)
            caution(assembly, statement, expr->offset, "%s has no %s, so this is ignored",
                    statement->line->operation, names[index]);
        return false;
    }
    return true;
}

/* A field that shares its place with the operation's own bits cannot be left to the loader. MAP
 * adds it to them, and FAP ORs it in. */
static Value field_value(Assembly *assembly, Statement *statement, unsigned index, Need need,
                         Address mask, Address own_bits)
{
    if (!is_wanted(assembly, statement, index, need))
        return value_of_number(own_bits);
    if (mask == ADDRESS_MASK && own_bits == 0)
        return evaluate_in_word(assembly, statement, subfield(statement, index), 0);
    Word number = absolute_subfield(assembly, statement, index) & ADDRESS_MASK;
    if (number > mask)
        complain(assembly, statement, subfield(statement, index)->offset, "this is at most %u",
                 mask);
    return value_of_number(
        (int64_t)(assembly->language == MAP ? number + own_bits : number | own_bits) &
        ADDRESS_MASK);
}

static void emit_plain(Assembly *assembly, Statement *statement, Word bits)
{
    const Shape *shape = &statement->opcode->shape;
    Value address =
        field_value(assembly, statement, ADDRESS, shape->address, ADDRESS_MASK, word_address(bits));
    if (is_wanted(assembly, statement, TAG, shape->tag))
        bits |= word_make(0, 0, absolute_subfield(assembly, statement, TAG) & 7, 0);
    Address mask = assembly->language == FAP ? ADDRESS_MASK : shape->decrement_mask;
    Value decrement = field_value(assembly, statement, DECREMENT, shape->decrement, mask, 0);
    if (shape->layout == LAYOUT_CONDITION)
        bits |= (absolute_subfield(assembly, statement, CONDITION) & 7) << CONDITION_SHIFT;
    if (word_decrement(bits) && !field_is_constant(decrement.field))
        complain(assembly, statement, subfield(statement, DECREMENT)->offset,
                 "the decrement of %s cannot be relocated", statement->line->operation);
    emit_word(assembly, statement, statement->opcode->operation, word_with_address(bits, 0),
              decrement, address);
}

static void emit_mask(Assembly *assembly, Statement *statement, Word bits)
{
    Value mask = {0};
    if (is_wanted(assembly, statement, ADDRESS, REQUIRED))
        mask = evaluate_boolean(assembly, statement, subfield(statement, ADDRESS), BOOLEAN_MASK);
    if (statement->opcode->shape.layout == LAYOUT_SIDED && mask.side == SIDE_LEFT)
        bits |= SIGN_BIT;
    emit_constant(assembly, statement, ITEM_OCTAL, bits | (mask.number & BOOLEAN_MASK));
}

Word tape_digits(Word number, int count)
{
    Word digits = 0;
    for (int i = 0; i < count; i++, number /= 10)
        digits |= (Word)bcd_to_tape(number % 10) << 6 * i;
    return digits;
}

/* The record is two characters, not a number. */
static void emit_disk_order(Assembly *assembly, Statement *statement, Word order)
{
    Word track = tape_digits(absolute_subfield(assembly, statement, 1), 4);
    Word record = 0;
    for (int i = 0; i < 2; i++) {
        unsigned code = bcd_from_char_or_blank(statement->text[i]);
        record = record << 6 | (code ? code : bcd_to_tape(code));
    }
    emit_constant(assembly, statement, ITEM_OCTAL,
                  order | tape_digits(absolute_subfield(assembly, statement, 0), 2) << 12 |
                      track >> 12);
    emit_constant(assembly, statement, ITEM_OCTAL,
                  (track & 07777) << 24 | record << 12 | tape_digits(0, 2));
}

/* An order that names a unit is given twice in its word. */
static void emit_hypertape_order(Assembly *assembly, Statement *statement, Word order)
{
    if (statement->opcode->shape.address == REQUIRED) {
        order |= tape_digits(absolute_subfield(assembly, statement, ADDRESS), 1) << 18;
        order |= order >> 18;
    } else {
        order |= tape_digits(0, 4);
    }
    emit_constant(assembly, statement, ITEM_OCTAL, order);
}

void emit_instruction(Assembly *assembly, Statement *statement)
{
    const Opcode *opcode = statement->opcode;
    Word bits = opcode->bits | (statement->is_indirect ? opcode->shape.indirect : 0);
    if (statement->is_indirect && !opcode->shape.indirect)
        caution(assembly, statement, WHOLE_LINE, "this cannot be indirect, so its star is ignored");
    switch (opcode->shape.layout) {
    case LAYOUT_PLAIN:
    case LAYOUT_CONDITION:
        emit_plain(assembly, statement, bits);
        break;
    case LAYOUT_MASK:
    case LAYOUT_SIDED:
        emit_mask(assembly, statement, bits);
        break;
    case LAYOUT_DISK:
        emit_disk_order(assembly, statement, bits);
        break;
    case LAYOUT_HYPERTAPE:
        emit_hypertape_order(assembly, statement, bits);
        break;
    }
}

void emit_call_sequence(Assembly *assembly, Statement *statement)
{
    Arena *arena = assembly->arena;
    Expr **subfields = statement->subfields.items, *identifier = subfields[CALL_IDENTIFIER];
    int argument_count = (int)statement->argument_count, last = statement->size - 1;
    CallSequence *call = NEW(arena, CallSequence, .identifier = statement->number & ADDRESS_MASK);
    if (identifier->kind != EXPR_MISSING)
        call->identifier = (int)(evaluate_absolute(assembly, statement, identifier) & ADDRESS_MASK);
    add_item(assembly, statement, (Item){ITEM_CALL, .call = call});

    Value callee = evaluate_in_word(assembly, statement, subfields[CALL_CALLEE], 0);
    Value start = statement->origin->named;
    start.number += statement->offset + statement->size;
    call->callee = callee.field;
    record_word(assembly, statement, call_instruction(assembly->module->model), (Value){0}, callee);
    record_word(assembly, statement, instructions[OP_TXI].bits, value_of_number(argument_count),
                start);
    record_word(assembly, statement, 0, location_of(assembly, assembly->director),
                value_of_number(call->identifier));
    /* The error returns stand in the opposite order to that in which they are written. */
    call->error_returns.count = last + 1 - CALL_FIRST_ARGUMENT - argument_count;
    call->error_returns.items = NEW_ARRAY(arena, Field, call->error_returns.count);
    for (int word = CALL_FIRST_ARGUMENT; word <= last; word++) {
        bool is_argument = word - CALL_FIRST_ARGUMENT < argument_count;
        int index = is_argument ? word - CALL_FIRST_ARGUMENT : argument_count + last - word;
        Value value =
            evaluate_in_word(assembly, statement, subfields[CALL_ARGUMENTS + index], word);
        if (is_argument)
            PUSH(arena, call->arguments, value.field);
        else
            call->error_returns.items[last - word] = value.field;
        record_word(assembly, statement, is_argument ? 0 : instructions[OP_TRA].bits, (Value){0},
                    value);
    }
}

/* Looking at characters: comparisons, tests of class, and examination. */
#include "frontends/commercial/field.h"

enum { CODE_COUNT = 64 };

/* The order of the 705, which commercial machines kept. Codes that have no graphic come last. */
static const uint8_t commercial_order[CODE_COUNT] = {
    060, 033, 034, 035, 020, 053, 054, 040, 061, 073, 074, 013, 014, 032, 021, 022,
    023, 024, 025, 026, 027, 030, 031, 052, 041, 042, 043, 044, 045, 046, 047, 050,
    051, 072, 062, 063, 064, 065, 066, 067, 070, 071, 000, 001, 002, 003, 004, 005,
    006, 007, 010, 011, 012, 015, 016, 017, 036, 037, 055, 056, 057, 075, 076, 077,
};

unsigned collation_lowest(Collation collation)
{
    return collation == COLLATE_BINARY ? 0 : BCD_BLANK;
}

unsigned collation_highest(Collation collation)
{
    return bcd_from_char(collation == COLLATE_BINARY ? '(' : '9');
}

static IrPlace ranks_of(Builder *builder, Collation collation)
{
    Word ranks[CODE_COUNT];
    for (unsigned rank = 0; rank < CODE_COUNT; rank++)
        ranks[collation == COLLATE_BINARY ? rank : commercial_order[rank]] = rank;
    return ir_place(builder_constant(builder, ranks, CODE_COUNT, false));
}

/* Gives zero if they are equal, or NULL if it cannot be done in one word. */
static IrExpression *differ_in_line(Builder *builder, DataField left, DataField right)
{
    int size = left.picture.size, at = left.offset % CHARACTERS_PER_WORD;
    if (right.codes && (right.is_repeated || right.picture.size < size))
        right = field_spell_out(builder->arena, right, size);
    if (size > CHARACTERS_PER_WORD || right.picture.size != size ||
        !field_has_fixed_position(left) || !field_has_fixed_position(right))
        return NULL;
    at = MINIMUM(at, CHARACTERS_PER_WORD - size);
    return ir_binary(builder->unit, IR_EXCLUSIVE_OR, IR_BITS, field_fetch(builder, left, at),
                     field_fetch(builder, right, at));
}

static IrExpression *compare_by_call(Builder *builder, DataField left, DataField right,
                                     Collation collation)
{
    unsigned padding = BCD_BLANK;
    if (right.is_repeated && right.picture.size == 1) {
        padding = *right.codes;
        right = field_literal(right.codes, 0);
    } else if (right.is_repeated) {
        right = field_spell_out(builder->arena, right, left.picture.size);
    }
    IrCall call = support_call(builder, "C.COMP", field_padding(builder, padding));
    field_pass(builder, &call, left);
    field_pass(builder, &call, right);
    support_pass(builder, &call, ranks_of(builder, collation));
    return support_result(builder, call, IR_INTEGER);
}

void field_compare(Builder *builder, DataField left, DataField right, Collation collation,
                   Outcomes to)
{
    if (left.codes && (!right.codes || (left.is_repeated && !right.is_repeated))) {
        /* NOLINTNEXTLINE(readability-suspicious-call-argument): the outcomes change places too. */
        field_compare(builder, right, left, collation, (Outcomes){to.greater, to.equal, to.less});
        return;
    }
    IrExpression *difference = to.less == to.greater ? differ_in_line(builder, left, right) : NULL;
    builder_branch(builder,
                   difference ? difference : compare_by_call(builder, left, right, collation), to);
}

/* The bits of C.TEST's table. */
enum { DIGITS = 1, LETTERS = 2, SIGNED_DIGITS = 4 };

static IrExpression *is_all(Builder *builder, DataField field, Word kind)
{
    IrCall call =
        support_call(builder, "C.TEST", field_padding(builder, kind == LETTERS ? BCD_BLANK : 0));
    field_pass(builder, &call, field);
    support_pass_word(builder, &call, kind);
    return support_result(builder, call, IR_INTEGER);
}

void field_test_class(Builder *builder, DataField field, CharacterClass class, IrBlock *if_true,
                      IrBlock *if_false)
{
    Outcomes to = {if_true, if_false, if_true};
    if (class == CLASS_ALPHABETIC || field.length) {
        builder_branch(builder, is_all(builder, field, class == CLASS_NUMERIC ? DIGITS : LETTERS),
                       to);
        return;
    }
    int last = field.picture.size - 1;
    if (last > 0)
        builder_branch(builder, is_all(builder, field_part(field, 0, last), DIGITS),
                       (Outcomes){.equal = if_false});
    builder_branch(builder, is_all(builder, field_part(field, last, 1), SIGNED_DIGITS), to);
}

IrExpression *field_examine(Builder *builder, DataField field, Examination examination)
{
    IrCall call = support_call(builder, "C.EXAM", NULL);
    field_pass(builder, &call, field);
    support_pass_word(builder, &call, word_make(0, examination.which, 0, examination.sought));
    support_pass_word(
        builder, &call,
        (examination.replaces ? 0 : SIGN_BIT) |
            word_make(0, field.picture.overpunch == OVERPUNCH_NEVER, 0, examination.replacement));
    return support_result(builder, call, IR_INTEGER);
}

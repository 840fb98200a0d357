/* VFD: subfields of any width, packed from the left and running on from word to word. */
#include "frontends/assembler/assembly.h"

#include <string.h>

enum { WORD_BITS = 36 };

typedef struct {
    Word bits;
    Value decrement, address;
} PackedWord;

/* A VFD is made both into words and into the loader's fields. The words serve unless a field that
 * the loader must work out is neither an address nor a decrement. */
typedef struct {
    Assembly *assembly;
    Statement *statement;
    VECTOR(PackedWord) words;
    PackedFields fields;
    unsigned width; /* so far */
    bool needs_fields;
} Packer;

static void pack_bits(Packer *packer, unsigned width, Word bits)
{
    while (width > 0) {
        unsigned room = WORD_BITS - packer->width % WORD_BITS, taken = MINIMUM(width, room);
        if (room == WORD_BITS)
            PUSH(packer->assembly->arena, packer->words, {0});
        width -= taken;
        Word part = width < WORD_BITS ? bits >> width & (((Word)1 << taken) - 1) : 0;
        LAST(packer->words).bits |= part << (room - taken);
        packer->width += taken;
    }
}

static void pack_constant(Packer *packer, unsigned width, Word bits)
{
    pack_bits(packer, width, bits);
    while (width > 0) {
        unsigned taken = (width - 1) % PACKED_WIDTH_LIMIT + 1;
        width -= taken;
        Word part = width < WORD_BITS ? bits >> width & (((Word)1 << taken) - 1) : 0;
        PUSH(packer->assembly->arena, packer->fields, {taken, .bits = part});
    }
}

static void pack_relocatable(Packer *packer, const Expr *subfield, Value value)
{
    enum { FIELD_BITS = 15 };
    unsigned width = MINIMUM(subfield->width, FIELD_BITS);
    pack_constant(packer, subfield->width - width, 0);
    bool is_aligned = width == FIELD_BITS && (packer->width + width) % (WORD_BITS / 2) == 0;
    pack_bits(packer, width, is_aligned ? 0 : value.number & ADDRESS_MASK);
    PUSH(packer->assembly->arena, packer->fields, {width, .value = value.field});
    if (is_aligned && packer->width % WORD_BITS == 0)
        LAST(packer->words).address = value;
    else if (is_aligned)
        LAST(packer->words).decrement = value;
    else if (packer->assembly->language == FAP)
        complain(packer->assembly, packer->statement, subfield->offset,
                 "a relocatable subfield must fill an address or a decrement");
    packer->needs_fields |= !is_aligned;
}

/* Characters stand at the right of their field, with blanks before them. */
static void pack_characters_in(Packer *packer, const Expr *subfield)
{
    int count = (int)(subfield->width + 5) / 6, length = (int)strlen(subfield->characters);
    for (int i = length - count; i < length; i++) {
        Word word =
            i < 0 ? BLANK_WORD
                  : pack_characters(packer->assembly, packer->statement, subfield->characters + i);
        pack_constant(packer, i == length - count ? (subfield->width + 5) % 6 + 1 : 6, word >> 30);
    }
}

/* In MAP a minus before an octal number sets the sign bit, as it does in OCT. */
static Word boolean_subfield(Packer *packer, Expr *expr)
{
    Word ones = packer->assembly->language == MAP ? BOOLEAN_MASK : WORD_MASK;
    Word bits = evaluate_boolean(packer->assembly, packer->statement, expr, ones).number;
    bool is_signed = packer->assembly->language == MAP && expr->kind == EXPR_ARITHMETIC &&
                     expr->operation == EXPRESSION_SUBTRACT && expr->left->kind == EXPR_MISSING;
    return is_signed ? bits | SIGN_BIT : bits;
}

static Packer pack(Assembly *assembly, Statement *statement)
{
    enum { MAP_VALUE_MASK = 03777777 };
    Packer packer = {assembly, statement, .width = 0};
    EACH (each, statement->subfields) {
        const Expr *subfield = *each;
        if (!subfield->value) {
            pack_characters_in(&packer, subfield);
        } else if (subfield->is_boolean) {
            pack_constant(&packer, subfield->width, boolean_subfield(&packer, subfield->value));
        } else if (subfield->width > 0) {
            Value value = evaluate_in_word(assembly, statement, subfield->value,
                                           (int)packer.width / WORD_BITS);
            if (field_is_constant(value.field) && value.commons == 0)
                pack_constant(&packer, subfield->width,
                              value.number &
                                  (assembly->language == MAP ? MAP_VALUE_MASK : WORD_MASK));
            else
                pack_relocatable(&packer, subfield, value);
        }
    }
    return packer;
}

void emit_packed(Assembly *assembly, Statement *statement)
{
    Packer packer = pack(assembly, statement);
    if (packer.needs_fields)
        add_item(assembly, statement,
                 (Item){ITEM_PACKED, .packed = arena_copy(assembly->arena, &packer.fields,
                                                          sizeof packer.fields)});
    EACH (word, packer.words) {
        if (packer.needs_fields)
            record_word(assembly, statement, word->bits, word->decrement, word->address);
        else
            emit_word(assembly, statement, OP_NONE, word->bits, word->decrement, word->address);
    }
}

Word first_packed_word(Assembly *assembly, Statement *statement)
{
    statement->kind = STATEMENT_PACKED;
    Packer packer = pack(assembly, statement);
    statement->kind = STATEMENT_NOTHING;
    if (packer.width != WORD_BITS)
        complain(assembly, statement, 0, "these subfields must make one word, of 36 bits");
    EACH (field, packer.fields)
        if (!field_is_constant(field->value))
            complain(assembly, statement, 0,
                     "these subfields must be constants that are defined already");
    return packer.words.count ? packer.words.items[0].bits : 0;
}

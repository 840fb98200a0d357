/* From symbolic code to a deck: making the control dictionary, and choosing for each field the
 * shortest form that the loader will get right.
 *
 * The loader may delete a control section or open a gap at an EVEN, and it moves a relative address
 * by what it did before that address. So a symbol in a section is always written as its dictionary
 * entry plus an offset, and a symbol plus an offset is written as one relative address only if no
 * section or EVEN lies between the two.
 *
 * A 7040 deck has fewer forms to choose from: no entry for the word's own location, no sign in a
 * short expression, and no entry as the right operand in a long one. */
#include "backend/deck.h"

#include <stdlib.h>
#include <string.h>

enum { ENTRY_BITS = 5 };

typedef struct {
    Arena *arena;
    const Module *module;
    Deck *deck;
    size_t real_end;      /* the number after the last real or EVEN entry */
    unsigned *entry_of;   /* by symbol; 0 if it has none */
    int *segment_of;      /* by location; equal numbers mean that nothing can come between */
    unsigned *section_at; /* by location; the entry that covers it, or 0 */
    VECTOR(TextWord) long_expressions; /* that belong after the word being written */
    const Item *item;                  /* that is being written */
    int word_in_item;
    const Card *inexpressible; /* the source of a field that has no form in a 7040 deck */
} Builder;

typedef struct {
    Relocation relocation;
    Address value;
} EncodedField;

static int compare_extents(const void *left, const void *right)
{
    const Extent *a = left, *b = right;
    return a->size != b->size ? b->size - a->size : strcmp(a->name, b->name);
}

void report_largest_arrays(Diagnostics *diagnostics, Extents arrays)
{
    enum { SHOWN = 5 };
    const char *list = "";
    SORT(arrays, compare_extents);
    /* An array in common is listed by every routine that declares it. */
    for (size_t i = 0, shown = 0; i < arrays.count && shown < SHOWN; i++)
        if (i == 0 || compare_extents(&arrays.items[i - 1], &arrays.items[i]) != 0)
            list = arena_printf(diagnostics->arena, "%s%s%s (%d words)", list, shown++ ? ", " : "",
                                arrays.items[i].name, arrays.items[i].size);
    if (arrays.count > 0)
        report_note(diagnostics, NOWHERE, "the largest arrays are %s", list);
}

/* At one location an EVEN comes first, so that its gap lies before whatever starts there. */
static int compare_entries(const void *left, const void *right)
{
    const DictionaryEntry *a = left, *b = right;
    if (a->location != b->location)
        return (int)a->location - (int)b->location;
    if (a->kind != b->kind)
        return a->kind == ENTRY_EVEN ? -1 : 1;
    return a->length != b->length ? (int)a->length - (int)b->length
                                  : (a->name > b->name) - (a->name < b->name);
}

static void enter_real_entries(Builder *builder)
{
    Deck *deck = builder->deck;
    size_t first = deck->dictionary.count;
    EACH (section, builder->module->sections) {
        int start = section->start->location;
        int length = section->end ? section->end->location - start : 0;
        PUSH(builder->arena, deck->dictionary,
             {ENTRY_REAL, bcd_from_name(section->name), start, length, false});
    }
    EACH (item, builder->module->items)
        if (item->kind == ITEM_EVEN)
            PUSH(builder->arena, deck->dictionary, {ENTRY_EVEN, .location = item->location});
    builder->real_end = deck->dictionary.count;
    qsort(deck->dictionary.items + first, builder->real_end - first, sizeof(DictionaryEntry),
          compare_entries);
}

static void map_locations(Builder *builder)
{
    size_t size = builder->deck->length + 1;
    builder->segment_of = NEW_ARRAY(builder->arena, int, size);
    builder->section_at = NEW_ARRAY(builder->arena, unsigned, size);
    for (unsigned number = FIRST_ENTRY; number < builder->real_end; number++) {
        DictionaryEntry entry = builder->deck->dictionary.items[number];
        if (entry.kind == ENTRY_EVEN || entry.length > 0)
            builder->segment_of[entry.location] =
                builder->segment_of[entry.location + entry.length] = 1;
        for (Address i = 0; entry.kind == ENTRY_REAL && i < MAXIMUM(entry.length, 1); i++)
            builder->section_at[entry.location + i] = number;
    }
    for (size_t i = 1; i < size; i++)
        builder->segment_of[i] += builder->segment_of[i - 1];
}

/* Virtual entries are made in the order of their first use. */
static unsigned entry_of(Builder *builder, const Symbol *symbol)
{
    if (!symbol->is_external)
        return builder->section_at[symbol->location];
    if (!builder->entry_of[symbol->id]) {
        builder->entry_of[symbol->id] = builder->deck->dictionary.count;
        PUSH(builder->arena, builder->deck->dictionary,
             {ENTRY_VIRTUAL, .name = bcd_from_name(symbol->name)});
    }
    return builder->entry_of[symbol->id];
}

/* A 7040 deck has its external names first, and so its size is known before the text is made. */
static void begin_dictionary(Builder *builder)
{
    Deck *deck = builder->deck;
    for (int i = 0; i < FIRST_ENTRY; i++)
        PUSH(builder->arena, deck->dictionary, {0});
    EACH (symbol, builder->module->symbols)
        if (deck->is_for_7040 && (*symbol)->is_external && (*symbol)->is_referenced &&
            !(*symbol)->file)
            entry_of(builder, *symbol);
    enter_real_entries(builder);
    if (deck->is_for_7040)
        deck->entry_bits = MINIMUM(64 - __builtin_clzll(deck->dictionary.count - 1), SHORT_BITS);
}

static void note_inexpressible(Builder *builder)
{
    builder->inexpressible = builder->item->card ? builder->item->card : builder->module->card;
}

static Symbol symbol_for_here(Builder *builder)
{
    const Item *item = builder->item;
    if (item->is_outside && !builder->deck->is_absolute)
        note_inexpressible(builder);
    return (Symbol){.location = item->location + builder->word_in_item,
                    .is_absolute = item->is_outside};
}

/* A field that is no formula, as something that the loader knows plus a number. */
typedef struct {
    EncodedField base;
    int offset;
} Sum;

static Sum sum_of(Builder *builder, Field field)
{
    int offset = field.offset % CORE_SIZE;
    if (field.is_here && !builder->deck->is_for_7040)
        return (Sum){{RELOCATION_ENTRY, ENTRY_OF_HERE}, offset};
    Symbol here = field.is_here ? symbol_for_here(builder) : (Symbol){0};
    const Symbol *symbol = field.is_here ? &here : field.symbol;
    if (!symbol || symbol->is_absolute)
        return (Sum){{RELOCATION_CONSTANT, 0}, offset + (symbol ? symbol->location : 0)};
    if (symbol->file)
        return (Sum){{RELOCATION_ENTRY, FIRST_FILE_ENTRY + symbol->file}, offset};
    int location = symbol->is_external ? 0 : symbol->location;
    unsigned entry = entry_of(builder, symbol);
    if (entry)
        return (Sum){{RELOCATION_ENTRY, entry},
                     location - (int)builder->deck->dictionary.items[entry].location + offset};
    int target = location + offset;
    if (target < 0 || target > (int)builder->deck->length ||
        builder->segment_of[target] != builder->segment_of[location])
        return (Sum){{RELOCATION_RELATIVE, location}, offset};
    return (Sum){{RELOCATION_RELATIVE, target}, 0};
}

static EncodedField add_operation(Builder *builder, unsigned cell, Arithmetic operation,
                                  EncodedField left, EncodedField right)
{
    PUSH(builder->arena, builder->long_expressions,
         {word_group(right.relocation, left.relocation),
          word_make(operation, right.value, cell, left.value)});
    return (EncodedField){RELOCATION_EXPRESSION, cell % RESULT_CELL};
}

static EncodedField add_sum(Builder *builder, unsigned cell, Sum sum)
{
    return add_operation(builder, cell, sum.offset < 0 ? EXPRESSION_SUBTRACT : EXPRESSION_ADD,
                         sum.base, (EncodedField){RELOCATION_CONSTANT, abs(sum.offset)});
}

/* Gives an operand of a long expression. If that takes operations, the last leaves its result in
 * `cell`, and the others use the cells from `spare` up. */
static EncodedField encode_operand(Builder *builder, Field field, unsigned cell, unsigned spare)
{
    if (field.formula) {
        EncodedField left = encode_operand(builder, field.formula->left, spare, spare);
        spare += left.relocation == RELOCATION_EXPRESSION;
        EncodedField right = encode_operand(builder, field.formula->right, spare, spare);
        if (right.relocation == RELOCATION_ENTRY && builder->deck->is_for_7040) {
            if (spare >= RESULT_CELL)
                note_inexpressible(builder);
            right = add_sum(builder, spare, (Sum){right, 0});
        }
        return add_operation(builder, cell, field.formula->operation, left, right);
    }
    Sum sum = sum_of(builder, field);
    if (sum.base.relocation == RELOCATION_CONSTANT && sum.offset >= 0)
        return (EncodedField){RELOCATION_CONSTANT, sum.offset};
    return sum.offset == 0 ? sum.base : add_sum(builder, cell, sum);
}

static EncodedField encode_sum(Builder *builder, Sum sum)
{
    unsigned entry = sum.base.value, addend = abs(sum.offset);
    if (sum.base.relocation == RELOCATION_CONSTANT)
        return (EncodedField){RELOCATION_CONSTANT, sum.offset & ADDRESS_MASK};
    const Deck *deck = builder->deck;
    unsigned addend_bits = SHORT_BITS - deck->entry_bits;
    if (sum.base.relocation == RELOCATION_ENTRY && !(deck->is_for_7040 && sum.offset < 0) &&
        !(entry >> deck->entry_bits || addend >> addend_bits))
        return (EncodedField){RELOCATION_EXPRESSION,
                              (sum.offset < 0 ? SHORT_SIGN : 0) | entry << addend_bits | addend};
    return addend == 0 ? sum.base : add_sum(builder, RESULT_CELL, sum);
}

static EncodedField encode(Builder *builder, Field field)
{
    return field.formula ? encode_operand(builder, field, RESULT_CELL, 0)
                         : encode_sum(builder, sum_of(builder, field));
}

static void write(Builder *builder, uint8_t group, Word word)
{
    PUSH(builder->arena, builder->deck->text, {group, word});
    EACH (operation, builder->long_expressions)
        PUSH(builder->arena, builder->deck->text, *operation);
    builder->long_expressions.count = 0;
}

static void write_word(Builder *builder, Word bits, Field decrement, Field address)
{
    EncodedField d = encode(builder, decrement);
    EncodedField a = encode(builder, address);
    write(builder, word_group(d.relocation, a.relocation),
          bits | word_make(0, d.value, 0, a.value));
    builder->word_in_item++;
}

static void write_constant(Builder *builder, Word word)
{
    write(builder, word_group(RELOCATION_CONSTANT, RELOCATION_CONSTANT), word);
}

static void write_call(Builder *builder, const Item *item)
{
    const CallSequence *call = item->call;
    const Field none = {0};
    EncodedField callee = sum_of(builder, call->callee).base;
    if (call->callee.symbol && callee.relocation == RELOCATION_ENTRY && !call->callee.symbol->file)
        builder->deck->dictionary.items[callee.value].is_called = true;
    if (!builder->deck->is_for_7040)
        write(builder, GROUP_CALL, 0);
    write_word(builder, call_instruction(builder->module->model), none, call->callee);
    write_word(builder, instructions[OP_TXI].bits, field_number((int)call->arguments.count),
               field_here(item_size(item) - 1));
    write_word(builder, 0, (Field){.symbol = builder->module->director},
               field_number(call->identifier));
    EACH (argument, call->arguments)
        write_word(builder, 0, none, *argument);
    for (size_t i = call->error_returns.count; i-- > 0;)
        write_word(builder, instructions[OP_TRA].bits, none, call->error_returns.items[i]);
}

static void write_packed(Builder *builder, const PackedFields *fields)
{
    EACH (field, *fields) {
        EncodedField value = encode(builder, field->value);
        Word last = field == &LAST(*fields) ? SIGN_BIT : 0;
        write(builder, GROUP_VFD | value.relocation,
              last | (Word)field->width << PACKED_WIDTH_LIMIT | field->bits | value.value);
    }
}

static void write_location(Builder *builder, unsigned prefix, int field)
{
    write(builder, GROUP_LOCATION, word_make(prefix, 0, 0, field));
}

static void write_expression_origin(Builder *builder, Field origin, int location)
{
    EncodedField encoded = encode(builder, origin);
    if (encoded.relocation != RELOCATION_EXPRESSION)
        encoded = add_sum(builder, RESULT_CELL, (Sum){encoded, 0});
    const Module *module = builder->module;
    if (!builder->deck->is_for_7040)
        write(builder, GROUP_LOCATION, word_make(EXPRESSION_ORIGIN, location, 0, encoded.value));
    else
        write_location(builder,
                       builder->item->is_outside           ? OUTSIDE_ORIGIN
                       : module->start || module->assembly ? EXPRESSION_ORIGIN
                                                           : BLOCK_DATA_ORIGIN,
                       (int)encoded.value);
}

/* Text that is reached by way of a section's name goes into whichever copy the loader keeps. */
static bool is_origin_in_section(Builder *builder, const Item *item)
{
    unsigned entry = builder->section_at[item->location];
    return builder->deck->dictionary.items[entry].length > 0 && item->address.symbol &&
           entry == entry_of(builder, item->address.symbol);
}

static void write_origin(Builder *builder, const Item *item)
{
    if (field_is_constant(item->address))
        write_location(builder, ABSOLUTE_ORIGIN, item->address.offset);
    else if (item->is_outside || is_origin_in_section(builder, item))
        write_expression_origin(builder, item->address, item->location);
    else
        write_location(builder, RELATIVE_ORIGIN, item->location);
}

static void write_even(Builder *builder, const Item *item)
{
    const DictionaryEntry *entries = builder->deck->dictionary.items;
    unsigned number = FIRST_ENTRY;
    while (entries[number].kind != ENTRY_EVEN || (int)entries[number].location != item->location)
        number++;
    write_location(builder, SKIP_TO_EVEN, builder->deck->is_for_7040 ? 0 : (int)number);
}

static void write_item(Builder *builder, const Item *item)
{
    builder->item = item;
    builder->word_in_item = 0;
    switch (item->kind) {
    case ITEM_LABEL:
        break;
    case ITEM_INSTRUCTION:
        write_word(builder, item->bits, item->decrement, item->address);
        break;
    case ITEM_OCTAL:
    case ITEM_TEXT:
        write_constant(builder, item->bits);
        break;
    case ITEM_PACKED:
        write_packed(builder, item->packed);
        break;
    case ITEM_CALL:
        write_call(builder, item);
        break;
    case ITEM_DIRECTOR:
        write_constant(builder, 0);
        write_constant(builder, bcd_from_name(builder->module->name));
        break;
    case ITEM_RESERVE:
        write_location(builder, SKIP_WORDS, item->address.offset);
        break;
    case ITEM_ORIGIN:
        write_origin(builder, item);
        break;
    case ITEM_RESUME:
        write_location(builder, RELATIVE_ORIGIN, item->address.offset);
        break;
    case ITEM_EVEN:
        write_even(builder, item);
        break;
    }
}

static void mark_source(Builder *builder, const Item *item)
{
    Deck *deck = builder->deck;
    if (item_size(item) > 0 && item->is_outside == deck->is_absolute &&
        (deck->source_marks.count == 0 || LAST(deck->source_marks).card != item->card))
        PUSH(builder->arena, deck->source_marks, {item->location, item->card});
}

/* A card that ends in a comma goes on to a $ETC card. */
static void add_file_card(Deck *deck, Arena *arena, const char *keyword, const char *field)
{
    enum { FIELD_WIDTH = 57 };
    for (size_t length; *field; field += length, keyword = "$ETC") {
        length = strlen(field);
        const char *comma = length > FIELD_WIDTH ? memrchr(field, ',', FIELD_WIDTH) : NULL;
        length = comma ? (size_t)(comma + 1 - field) : length;
        Card card = card_from_text(
            arena_printf(arena, "%-6s %-7s %.*s", keyword, deck->name, (int)length, field));
        card.file = deck->card->file;
        card.number = deck->card->number;
        PUSH(arena, deck->file_cards, card);
    }
}

static void enter_files(Deck *deck, const Module *module)
{
    Arena *arena = module->arena;
    EACH (file, module->files) {
        add_file_card(deck, arena, "$FILE",
                      arena_printf(arena, "'%-6s',%s", file->name, file->options));
        if (file->label)
            add_file_card(deck, arena, "$LABEL",
                          arena_printf(arena, "'%-6s',%s", file->name, file->label));
        Word last_mark = file == &LAST(module->files) ? SIGN_BIT >> 1 : 0;
        for (int i = 0; i < FILE_ENTRY_WORDS; i++)
            PUSH(arena, deck->file_dictionary, file->entry[i] | (i == 0 ? last_mark : 0));
    }
}

Deck *deck_from_module(const Module *module, Diagnostics *diagnostics)
{
    Arena *arena = module->arena;
    Deck *deck =
        NEW(arena, Deck, .card = module->card, .is_for_7094 = module->model == MODEL_7094,
            .is_for_7040 = model_is_7040(module->model), .is_absolute = module->is_absolute,
            .length = module->length, .entry_bits = ENTRY_BITS,
            .start = module->start ? module->start->location : 0);
    snprintf(deck->name, sizeof deck->name, "%s", module->name);
    deck->arrays = module->arrays;
    if (module->length >= CORE_SIZE) {
        report_error(diagnostics, AT_CARD(module->card),
                     "%s is too big for core: it needs %d words, and the machine has %d",
                     module->name, module->length, CORE_SIZE);
        report_largest_arrays(diagnostics, deck->arrays);
        return NULL;
    }

    Builder builder = {arena, module, deck,
                       .entry_of = NEW_ARRAY(arena, unsigned, module->symbols.count)};
    enter_files(deck, module);
    begin_dictionary(&builder);
    map_locations(&builder);
    EACH (item, module->items) {
        mark_source(&builder, item);
        write_item(&builder, item);
    }
    write(&builder, GROUP_END, deck->start);
    if (builder.inexpressible) {
        report_error(diagnostics, AT_CARD(builder.inexpressible),
                     "an address on this card has no form in a 7040 deck");
        return NULL;
    }
    if (deck->dictionary.count <= FIRST_FILE_ENTRY)
        return deck;
    report_error(
        diagnostics, AT_CARD(module->card),
        "%s has more than the %d sections, entry points and external names that a deck can hold",
        module->name, FIRST_FILE_ENTRY - FIRST_ENTRY);
    return NULL;
}

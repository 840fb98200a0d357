/* The loader's last pass: relocating a deck's text into core. */
#include "backend/loader_state.h"

typedef struct {
    Image *image;
    LoadedDeck *loaded;
    const Deck *deck;
    Diagnostics *diagnostics;
    size_t next;      /* in the text */
    bool is_absolute; /* `location` is an address, not a relative location */
    Address location;
    size_t absolute_link, named_link; /* of that address, and of the entry last named */
    Word packed;                      /* the VFD fields of an unfinished word, from the right */
    unsigned packed_bits;
    bool has_failed;
} TextLoader;

static void fail(TextLoader *loader, const char *fault)
{
    if (!loader->has_failed)
        report_error(loader->diagnostics, AT_CARD(loader->deck->card),
                     "deck %s: word %zu of its text %s", loader->deck->name, loader->next, fault);
    loader->has_failed = true;
}

static TextWord take(TextLoader *loader)
{
    if (loader->next < loader->deck->text.count)
        return loader->deck->text.items[loader->next++];
    fail(loader, "is the last, and does not end it");
    return (TextWord){.group = GROUP_END};
}

/* A location beyond the deck moves as far as the end of the deck did. */
static Address relocate(const TextLoader *loader, Address location)
{
    const Address *addresses = loader->loaded->addresses;
    Address length = loader->deck->length;
    if (location <= length)
        return addresses[location] & ADDRESS_MASK;
    return (addresses[length] + location - length) & ADDRESS_MASK;
}

static Address here(const TextLoader *loader)
{
    return loader->is_absolute ? loader->location : relocate(loader, loader->location);
}

static void report_undefined(TextLoader *loader, Word name)
{
    const Card *card = loaded_source_at(loader->loaded, here(loader));
    if (card)
        report_error(loader->diagnostics, AT_CARD(card),
                     "undefined external %s: no deck defines it, nor does the library",
                     NAME_OF(name));
    else
        report_error(loader->diagnostics, AT_CARD(loader->deck->card),
                     "undefined external %s, named at relative location %05o of deck %s",
                     NAME_OF(name), loader->location, loader->deck->name);
}

static Address entry_address(TextLoader *loader, unsigned number)
{
    if (number == ENTRY_OF_HERE)
        return loader->deck->is_for_7040 ? loader->loaded->origin : here(loader);
    const DeckRequest *request = loader->loaded->request;
    if (number > FIRST_FILE_ENTRY && number - FIRST_FILE_ENTRY <= request->file_blocks.count)
        return request->file_blocks.items[number - FIRST_FILE_ENTRY - 1];
    if (number >= loader->deck->dictionary.count) {
        fail(loader, "names an entry that its dictionaries lack");
        return 0;
    }
    Binding *binding = &loader->loaded->bindings[number];
    if (!binding->is_defined && !binding->is_used)
        report_undefined(loader, loader->deck->dictionary.items[number].name);
    binding->is_used = true;
    loader->named_link = binding->link;
    return binding->address;
}

static Address simple_value(TextLoader *loader, Relocation relocation, Address field)
{
    return relocation == RELOCATION_RELATIVE ? relocate(loader, field)
           : relocation == RELOCATION_ENTRY  ? entry_address(loader, field)
                                             : field;
}

static int64_t operate(unsigned operation, int64_t a, int64_t b)
{
    switch (operation) {
    case EXPRESSION_ADD:
        return a + b;
    case EXPRESSION_SUBTRACT:
        return a - b;
    case EXPRESSION_MULTIPLY:
        return (int64_t)((uint64_t)a * (uint64_t)b);
    default:
        return b == 0 ? a : a / b;
    }
}

static int64_t operand(TextLoader *loader, const int64_t *cells, Relocation relocation,
                       Address field)
{
    if (relocation != RELOCATION_EXPRESSION)
        return simple_value(loader, relocation, field);
    if (field >= RESULT_CELL)
        fail(loader, "names a cell that expressions do not have");
    return cells[field % RESULT_CELL];
}

static Address long_expression(TextLoader *loader)
{
    int64_t cells[RESULT_CELL] = {0};
    for (;;) {
        TextWord step = take(loader);
        if (step.group < GROUP_WORD || word_prefix(step.word) > EXPRESSION_DIVIDE) {
            fail(loader, "should be an operation of an expression");
            return 0;
        }
        int64_t a = operand(loader, cells, step.group & 3, word_address(step.word));
        int64_t b = operand(loader, cells, step.group >> 2 & 3, word_decrement(step.word));
        int64_t result = operate(word_prefix(step.word), a, b) % (int64_t)SIGN_BIT;
        if (word_tag(step.word) == RESULT_CELL)
            return result & ADDRESS_MASK;
        cells[word_tag(step.word)] = result;
    }
}

static Address field_value(TextLoader *loader, Relocation relocation, Address field)
{
    if (relocation != RELOCATION_EXPRESSION)
        return simple_value(loader, relocation, field);
    if (field == 0)
        return long_expression(loader);
    unsigned addend_bits = SHORT_BITS - loader->deck->entry_bits;
    Address base = entry_address(loader, (field & ~SHORT_SIGN) >> addend_bits);
    Address addend = field & ((1U << addend_bits) - 1);
    return (field & SHORT_SIGN ? base - addend : base + addend) & ADDRESS_MASK;
}

static Word *word_in(const TextLoader *loader, size_t link_number, Address address)
{
    const Link *link = &loader->image->overlays.links.items[link_number];
    if (link->words && address >= link->origin && address < link->end)
        return &link->words[address - link->origin];
    return &loader->image->core[address & ADDRESS_MASK];
}

static void report_overlap(TextLoader *loader)
{
    report_error(loader->diagnostics, AT_CARD(loader->deck->card),
                 "deck %s would load a word at %05o, and the system has all core below %05o",
                 loader->deck->name, loader->location, loader->image->origin);
    loader->has_failed = true;
}

static void store(TextLoader *loader, Word word)
{
    if (!loader->is_absolute && loader->location >= loader->deck->length)
        fail(loader, "lies beyond the length of the deck");
    else if (loader->is_absolute && loader->location < loader->image->origin)
        report_overlap(loader);
    else if (loader->is_absolute)
        *word_in(loader, loader->absolute_link, here(loader)) = word;
    else if (!loader->loaded->is_dropped[loader->location])
        *word_in(loader, loader->loaded->links[loader->location], here(loader)) = word;
    loader->location = (loader->location + 1) & ADDRESS_MASK;
}

static void load_word(TextLoader *loader, TextWord text)
{
    Address decrement = field_value(loader, text.group >> 2 & 3, word_decrement(text.word));
    Address address = field_value(loader, text.group & 3, word_address(text.word));
    store(loader, word_with_address(word_with_decrement(text.word, decrement), address));
}

static void pack_bit(TextLoader *loader, unsigned bit)
{
    loader->packed = loader->packed << 1 | bit;
    if (++loader->packed_bits == 36) {
        store(loader, loader->packed);
        loader->packed = loader->packed_bits = 0;
    }
}

static void load_variable_field(TextLoader *loader, TextWord text)
{
    Relocation relocation = text.group & 3;
    Word value = relocation == RELOCATION_CONSTANT
                     ? text.word & 07777777777
                     : field_value(loader, relocation, word_address(text.word));
    for (unsigned width = text.word >> 30 & 037; width-- > 0;)
        pack_bit(loader, value >> width & 1);
    while (word_is_negative(text.word) && loader->packed_bits > 0)
        pack_bit(loader, 0);
}

/* The text of a 7040 deck does not name the entry. */
static unsigned even_entry_here(const TextLoader *loader)
{
    const Deck *deck = loader->deck;
    unsigned number = FIRST_ENTRY;
    while (number < deck->dictionary.count &&
           (deck->dictionary.items[number].kind != ENTRY_EVEN ||
            deck->dictionary.items[number].location != loader->location))
        number++;
    return number;
}

static void fill_even_gap(TextLoader *loader, unsigned number)
{
    if (number >= loader->deck->dictionary.count) {
        fail(loader, "names an EVEN that its dictionary lacks");
        return;
    }
    const Binding *even = &loader->loaded->bindings[number];
    if (even->has_gap)
        *word_in(loader, even->link, even->address - 1) = instructions[OP_AXT].bits;
}

static void change_location(TextLoader *loader, Word word)
{
    Address field = word_address(word);
    unsigned prefix = word_prefix(word);
    bool is_for_7040 = loader->deck->is_for_7040;
    if (is_for_7040 && (prefix == OUTSIDE_ORIGIN || prefix == BLOCK_DATA_ORIGIN))
        prefix = EXPRESSION_ORIGIN;
    switch (prefix) {
    case ABSOLUTE_ORIGIN:
    case RELATIVE_ORIGIN:
        loader->location = field;
        loader->is_absolute = prefix == ABSOLUTE_ORIGIN;
        loader->absolute_link = loader->loaded->link;
        break;
    case SKIP_WORDS:
        loader->location = (loader->location + field) & ADDRESS_MASK;
        break;
    case SKIP_TO_EVEN:
        fill_even_gap(loader, is_for_7040 ? even_entry_here(loader) : field);
        break;
    case EXPRESSION_ORIGIN:
        loader->named_link = loader->loaded->link;
        loader->location = field_value(loader, RELOCATION_EXPRESSION, field);
        loader->absolute_link = loader->named_link;
        loader->is_absolute = true;
        break;
    default:
        fail(loader, "is no known change of location");
    }
}

void load_text(Image *image, LoadedDeck *loaded, Diagnostics *diagnostics)
{
    TextLoader loader = {image, loaded, loaded->deck, .diagnostics = diagnostics};
    while (!loader.has_failed) {
        TextWord text = take(&loader);
        if (text.group >= GROUP_WORD)
            load_word(&loader, text);
        else if (text.group == GROUP_LOCATION)
            change_location(&loader, text.word);
        else if ((text.group & ~3) == GROUP_VFD)
            load_variable_field(&loader, text);
        else if (text.group == GROUP_END)
            return;
        else if (text.group != GROUP_CALL)
            fail(&loader, "has an illegal control group");
    }
}

/* The control dictionary of a 7040 deck, to its words and back. Each entry is a name and a word of
 * fields, and the sign of the last word is minus. docs/7040.md has the layout. */
#include "backend/deck_cards.h"

enum { MINUS = 4, RELATIVE = 0, RELATIVE_WITH_BREAKS = 2, FILE_PREFIX = 2 };

static const unsigned prefixes[] = {[ENTRY_VIRTUAL] = 0, [ENTRY_REAL] = 1, [ENTRY_EVEN] = 3};

void make_7040_dictionary(const Deck *deck, Word *words)
{
    size_t count = deck->dictionary.count;
    words[0] = deck->is_absolute
                   ? word_make(ABSOLUTE_PREFACE_PREFIX, (int64_t)count, 0, deck->start)
                   : word_make(RELATIVE, MAXIMUM(deck->length, 1) - 1, 0, deck->start);
    words[1] = deck->entry_bits;
    words[2] = bcd_from_name(deck->name);
    words[3] = word_make(0, deck->length, 0, 0);
    for (size_t i = FIRST_ENTRY; i < count; i++) {
        const DictionaryEntry *entry = &deck->dictionary.items[i];
        words[2 * i] = entry->name;
        words[2 * i + 1] = word_make(prefixes[entry->kind], entry->length, 0, entry->location);
    }
    words[2 * count - 1] |= SIGN_BIT;
}

static const char *take_entry(Arena *arena, Deck *deck, Word name, Word fields)
{
    unsigned prefix = word_prefix(fields) & ~MINUS;
    if (prefix == FILE_PREFIX)
        return "it declares a file, and the 7040's file control blocks are not known here";
    EntryKind kind = ENTRY_REAL;
    while (kind < ENTRY_VIRTUAL && prefixes[kind] != prefix)
        kind++;
    DictionaryEntry entry = {kind, .name = name};
    if (kind != ENTRY_VIRTUAL)
        entry.location = word_address(fields);
    if (kind == ENTRY_REAL)
        entry.length = word_decrement(fields);
    PUSH(arena, deck->dictionary, entry);
    return NULL;
}

const char *take_7040_dictionary(Arena *arena, Deck *deck, const Word *words, size_t count)
{
    unsigned prefix = word_prefix(words[0]);
    if (!word_is_negative(words[2 * count - 1]))
        return "the last card of its control dictionary is missing";
    if (prefix & RELATIVE_WITH_BREAKS)
        return "it has TCD breaks, and only a program of one storage load can be run";
    deck->is_absolute = prefix == ABSOLUTE_PREFACE_PREFIX;
    deck->start = word_address(words[0]);
    deck->entry_bits = word_address(words[1]);
    deck->length = deck->is_absolute ? 0 : word_decrement(words[3]);
    if ((prefix != RELATIVE && !deck->is_absolute) || deck->entry_bits > SHORT_BITS)
        return "its preface is not that of a 7040 deck";
    bcd_to_name(words[2], deck->name);
    for (size_t i = 0; i < FIRST_ENTRY; i++)
        PUSH(arena, deck->dictionary, {0});
    const char *fault = NULL;
    for (size_t i = FIRST_ENTRY; i < count && !fault; i++)
        fault = take_entry(arena, deck, words[2 * i], words[2 * i + 1]);
    return fault;
}

/* The cards that came before IBJOB's: absolute ones, and those of FORTRAN II's BSS loader, which
 * FAP punches for a relocatable program. docs/assemblers.md has their layouts. */
#include "frontends/assembler/assembly.h"

#include "backend/deck_cards.h"

#include <string.h>

enum {
    RELOCATION_WORDS = 2,
    RELOCATION_BITS = 36 * RELOCATION_WORDS,
    BINARY_MARK = 0500, /* the punches in rows 7 and 9, as a decrement */
    RELOCATABLE_PREFIX = 2,
    PROGRAM_PREFIX = 4,
};

typedef struct {
    const Assembly *assembly;
    CardList *cards;
    const char *label;
    unsigned serial;
    bool is_full, is_suspended;
    unsigned prefix;

    /* The card in hand */
    Word words[CARD_WORDS];
    unsigned count;
    Address origin;
    Wide relocation;
    unsigned relocation_length;
} Punch;

static void punch_card(Punch *punch, const Word words[CARD_WORDS])
{
    Arena *arena = punch->assembly->arena;
    const char *label = arena_printf(arena, "%-4.4s%04u", punch->label, punch->serial++ % 10000);
    if (!punch->is_suspended)
        PUSH(arena, *punch->cards, card_from_words(arena, words, label));
}

/* `count` is what the first word says, and `length` is how many words follow the checksum. */
static void punch_summed(Punch *punch, unsigned prefix, unsigned count, Address address,
                         const Word *body, size_t length)
{
    Word words[CARD_WORDS] = {word_make(prefix, BINARY_MARK | count, 0, address)};
    words[1] = card_checksum(words[0], body, length);
    memcpy(words + CARD_HEAD_WORDS, body, length * sizeof *body);
    punch_card(punch, words);
}

static void finish_card(Punch *punch)
{
    if (punch->count == 0)
        return;
    if (punch->is_full) {
        punch_card(punch, punch->words);
    } else if (punch->assembly->module->is_absolute) {
        punch_summed(punch, punch->prefix, punch->count, punch->origin, punch->words, punch->count);
    } else {
        Wide bits = punch->relocation << (RELOCATION_BITS - punch->relocation_length);
        Word body[CARD_BODY_WORDS] = {(Word)(bits >> 36), (Word)bits & WORD_MASK};
        memcpy(body + RELOCATION_WORDS, punch->words, punch->count * sizeof *body);
        punch_summed(punch, RELOCATABLE_PREFIX, punch->count, punch->origin, body,
                     RELOCATION_WORDS + punch->count);
    }
    memset(punch->words, 0, sizeof punch->words);
    punch->relocation = punch->relocation_length = punch->count = 0;
}

/* The loader takes a field below the program's length to be in the program, and any other to be in
 * common. The bits are 10 where that is right, and 11 where it is wrong. */
static void add_relocation(Punch *punch, Movement movement, Address field)
{
    bool is_right = ((int)field < punch->assembly->highest) == (movement == MOVES_WITH_DECK);
    unsigned length = movement == MOVES_NOT ? 1 : 2;
    punch->relocation = punch->relocation << length | (movement == MOVES_NOT ? 0
                                                       : is_right            ? 2
                                                                             : 3);
    punch->relocation_length += length;
}

static bool has_room(const Punch *punch, const AssembledWord *word)
{
    unsigned bits = 2 + (word->decrement != MOVES_NOT) + (word->address != MOVES_NOT);
    if (word->location != punch->origin + punch->count)
        return false;
    if (punch->assembly->module->is_absolute)
        return punch->count < (punch->is_full ? CARD_WORDS : CARD_BODY_WORDS);
    return punch->count < CARD_BODY_WORDS - RELOCATION_WORDS &&
           punch->relocation_length + bits <= RELOCATION_BITS;
}

static void punch_word(Punch *punch, const AssembledWord *word)
{
    if (!has_room(punch, word))
        finish_card(punch);
    if (punch->count == 0)
        punch->origin = word->location;
    punch->words[punch->count++] = word->word;
    add_relocation(punch, word->decrement, word_decrement(word->word));
    add_relocation(punch, word->address, word_address(word->word));
}

static void punch_transfer(Punch *punch, Address address)
{
    finish_card(punch);
    punch_card(punch, (Word[CARD_WORDS]){word_make(0, BINARY_MARK, 0, address)});
}

/* Entries that do not fit on one program card go on to others. */
static void punch_program_cards(Punch *punch)
{
    const Assembly *assembly = punch->assembly;
    VECTOR(Word) body = {0};
    int vector_length = 0;
    EACH (statement, assembly->transfer_vector.statements)
        vector_length += (*statement)->kind == STATEMENT_TRANSFER;
    PUSH(assembly->arena, body, word_make(0, vector_length, 0, assembly->highest));
    PUSH(assembly->arena, body, assembly->has_common ? assembly->common_counter : 0);
    /* The entry points are in the order of their statements, if there are any. */
    bool has_entries = false;
    EACH (each, assembly->statements)
        has_entries |= (*each)->kind == STATEMENT_ENTRY;
    const Section *section = assembly->module->sections.items;
    EACH (each, assembly->statements) {
        bool is_implied = *each == assembly->end && !has_entries;
        if ((*each)->kind != STATEMENT_ENTRY && !is_implied)
            continue;
        PUSH(assembly->arena, body,
             is_main_entry(section->name) ? 0 : bcd_from_name(section->name));
        PUSH(assembly->arena, body,
             section++->start->location | (is_secondary_entry(assembly, *each) ? SIGN_BIT : 0));
    }
    for (size_t at = 0; at < body.count; at += CARD_BODY_WORDS) {
        size_t count = MINIMUM(CARD_BODY_WORDS, body.count - at);
        punch_summed(punch, PROGRAM_PREFIX, count, 0, body.items + at, count);
    }
}

static void change_format(Punch *punch, const Statement *statement)
{
    int variant = statement->opcode->variant;
    finish_card(punch);
    if (variant == CARDS_SUSPENDED || variant == CARDS_RESUMED) {
        punch->is_suspended = variant == CARDS_SUSPENDED;
    } else if (variant == CARDS_LABELLED) {
        const char *tail = tail_of(statement);
        punch->label = arena_string(punch->assembly->arena, tail, strcspn(tail, ", "));
    } else {
        punch->is_full = variant == CARDS_FULL;
        punch->prefix = statement->setting & 7;
    }
}

bool assembly_has_own_cards(const Assembly *assembly)
{
    return assembly->has_absolute_cards || assembly->language == FAP;
}

void assembly_punch(const Assembly *assembly, CardList *cards)
{
    Punch punch = {assembly, cards, .label = assembly->module->name};
    bool is_absolute = assembly->has_absolute_cards;

    if (!is_absolute)
        punch_program_cards(&punch);
    EACH (each, assembly->statements) {
        const Statement *statement = *each;
        if (statement->kind == STATEMENT_CARD_FORMAT)
            change_format(&punch, statement);
        else if (statement->kind == STATEMENT_TCD && is_absolute)
            punch_transfer(&punch, statement->setting);
        else if (statement->kind == STATEMENT_ORG)
            finish_card(&punch);
        for (int i = 0; i < statement->word_count; i++)
            punch_word(&punch, &assembly->words.items[statement->first_word + i]);
    }
    finish_card(&punch);
    bool has_start = assembly->end->subfields.items[0]->kind != EXPR_MISSING;
    if (is_absolute && (has_start || assembly->language == MAP))
        punch_transfer(&punch, assembly->end->setting);
}

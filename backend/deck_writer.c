/* Punching a deck. */
#include "backend/deck_cards.h"

#include <string.h>

typedef struct {
    Arena *arena;
    const Deck *deck;
    CardList *cards;
    unsigned serial; /* within the deck */
    DeckPart part;
    size_t sequence; /* within the part */
} Punch;

static const char *next_label(Punch *punch)
{
    return arena_printf(punch->arena, "%-4.4s%04u", punch->deck->name, punch->serial++ % 10000);
}

static void punch_text(Punch *punch, const char *text)
{
    const char *line = arena_printf(punch->arena, "%-72.72s%s", text, next_label(punch));
    PUSH(punch->arena, *punch->cards, card_from_text(line));
}

static void punch_control(Punch *punch, const char *keyword)
{
    punch_text(punch, arena_printf(punch->arena, "%-6s %s", keyword, punch->deck->name));
}

static void begin_part(Punch *punch, DeckPart part)
{
    punch_control(punch, part_headers[part]);
    punch->part = part;
    punch->sequence = 0;
}

static void punch_binary(Punch *punch, const Word *body, size_t count)
{
    Word words[CARD_WORDS] = {
        card_description(form_of(punch->deck)->codes[punch->part], count, punch->sequence++)};
    words[1] = card_checksum(words[0], body, count);
    memcpy(words + CARD_HEAD_WORDS, body, count * sizeof *body);
    PUSH(punch->arena, *punch->cards, card_from_words(punch->arena, words, next_label(punch)));
}

static void punch_words(Punch *punch, const Word *words, size_t count, size_t per_card)
{
    for (size_t at = 0; at < count; at += per_card)
        punch_binary(punch, words + at, MINIMUM(per_card, count - at));
}

static void punch_text_part(Punch *punch)
{
    const Deck *deck = punch->deck;
    begin_part(punch, PART_TEXT);
    for (size_t at = 0; at < deck->text.count; at += TEXT_WORDS_PER_CARD) {
        size_t count = MINIMUM(TEXT_WORDS_PER_CARD, deck->text.count - at);
        Word body[CARD_BODY_WORDS] = {0};
        for (size_t n = 0; n < count; n++) {
            body[n / GROUPS_PER_WORD] |= (Word)deck->text.items[at + n].group << group_shift(n);
            body[GROUP_WORDS + n] = deck->text.items[at + n].word;
        }
        /* A 7040 deck marks its first text card, and has no data word for the end. */
        if (deck->is_for_7040 && at == 0)
            body[0] |= SIGN_BIT;
        if (deck->is_for_7040 && at + count == deck->text.count)
            body[GROUP_WORDS + --count] = 0;
        punch_binary(punch, body, GROUP_WORDS + count);
    }
}

static void make_7090_dictionary(const Deck *deck, Word *words)
{
    words[0] =
        word_make(deck->is_absolute ? ABSOLUTE_PREFACE_PREFIX : 0, deck->length, 0, deck->start);
    words[1] = word_make(0, deck->is_for_7094 ? PREFACE_7094 : 0, 0, deck->entry_bits);
    words[2] = bcd_from_name(deck->name);
    words[3] = word_make(0, deck->length, 0, 0);
    for (size_t i = FIRST_ENTRY; i < deck->dictionary.count; i++) {
        const DictionaryEntry *entry = &deck->dictionary.items[i];
        words[2 * i] = entry->name;
        words[2 * i + 1] = word_make(entry->kind, entry->length, entry->is_called, entry->location);
    }
}

static void punch_control_dictionary(Punch *punch)
{
    const Deck *deck = punch->deck;
    Word *words = NEW_ARRAY(punch->arena, Word, 2 * deck->dictionary.count);
    (deck->is_for_7040 ? make_7040_dictionary : make_7090_dictionary)(deck, words);
    begin_part(punch, PART_CONTROL);
    punch_words(punch, words, 2 * deck->dictionary.count, CARD_BODY_WORDS);
}

/* A 7040 deck holds a file as its control block, whose layout is in a manual that we lack. */
bool deck_suits_cards(const Deck *deck, Diagnostics *diagnostics)
{
    if (!deck->is_for_7040 || deck->file_dictionary.count == 0)
        return true;
    report_error(diagnostics, AT_CARD(deck->card),
                 "%s declares a file, so it cannot be written as a 7040 deck; it can be run from "
                 "its source",
                 deck->name);
    return false;
}

void deck_punch(Arena *arena, const Deck *deck, CardList *cards)
{
    Punch punch = {.arena = arena, .deck = deck, .cards = cards};
    punch_control(&punch, "$IBLDR");
    EACH (card, deck->file_cards)
        punch_text(&punch, card->text);
    if (deck->file_dictionary.count > 0) {
        begin_part(&punch, PART_FILES);
        punch_words(&punch, deck->file_dictionary.items, deck->file_dictionary.count,
                    FILE_WORDS_PER_CARD);
    }
    if (deck->is_for_7040)
        punch_control_dictionary(&punch);
    punch_text_part(&punch);
    if (!deck->is_for_7040)
        punch_control_dictionary(&punch);
    punch_control(&punch, "$DKEND");
}

/* Reading a deck from its cards, with every check that the cards allow. What the text means is the
 * loader's business. */
#include "backend/deck_cards.h"

#include <string.h>

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    Deck *deck;
    DeckPart part; /* 0 before the first */
    size_t sequence;
    bool has_part[PART_LIMIT];
    VECTOR(Word) control;
} Reader;

static bool PRINTF_LIKE(3) fail(Reader *reader, const Card *card, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report_error(reader->diagnostics, AT_CARD(card), "deck %s: %s", reader->deck->name,
                 arena_vprintf(reader->arena, format, arguments));
    va_end(arguments);
    return false;
}

static char *deck_name_on(const Card *card, char name[NAME_SIZE])
{
    enum { NAME_INDEX = 7 };
    int length = card->length - NAME_INDEX;
    return bcd_to_name(length > 0 ? bcd_pack(card->text + NAME_INDEX, length) : BLANK_WORD, name);
}

static bool read_text(Reader *reader, const Card *card, const Word *body, size_t count)
{
    if (count < GROUP_WORDS)
        return fail(reader, card, "this text card is too short for its control groups");
    for (size_t n = 0; n < TEXT_WORDS_PER_CARD; n++) {
        uint8_t group = body[n / GROUPS_PER_WORD] >> group_shift(n) & 037;
        bool needs_word = group != GROUP_END || !reader->deck->is_for_7040;
        if (group == 0 || n + needs_word > count - GROUP_WORDS)
            break;
        PUSH(reader->arena, reader->deck->text, {group, body[GROUP_WORDS + n]});
    }
    return true;
}

static bool check_description(Reader *reader, const Card *card, Word description, size_t count)
{
    Word expected = card_description(form_of(reader->deck)->codes[reader->part], count,
                                     word_address(description));
    if (reader->part == 0 || (description & ~CARD_UNCHECKED_BIT) != expected)
        return fail(reader, card, "card out of order: this one does not belong after %s",
                    reader->part ? part_headers[reader->part] : "$IBLDR");
    if (word_address(description) != reader->sequence)
        return fail(reader, card, "card out of order: this is %s card %u, where %zu should be",
                    part_headers[reader->part], word_address(description), reader->sequence);
    reader->sequence++;
    return true;
}

static bool read_binary(Reader *reader, const Card *card)
{
    Word description = card_word(card, 0), checksum = card_word(card, 1);
    size_t count = (description & CARD_COUNT_FIELD) >> DECREMENT_SHIFT;
    if (count > CARD_BODY_WORDS)
        return fail(reader, card, "this card claims %zu words, which is more than fit", count);
    Word body[CARD_BODY_WORDS];
    for (int i = 0; i < CARD_BODY_WORDS; i++)
        body[i] = card_word(card, CARD_HEAD_WORDS + i);
    Word sum = card_checksum(description, body, count);
    if (checksum != sum && checksum != 0 && !(description & CARD_UNCHECKED_BIT))
        return fail(reader, card, "bad checksum: the card says %012llo, its words give %012llo",
                    (unsigned long long)checksum, (unsigned long long)sum);
    if (!check_description(reader, card, description, count))
        return false;

    if (reader->part == PART_TEXT)
        return read_text(reader, card, body, count);
    for (size_t i = 0; i < count; i++) {
        if (reader->part == PART_CONTROL)
            PUSH(reader->arena, reader->control, body[i]);
        else if (reader->part == PART_FILES)
            PUSH(reader->arena, reader->deck->file_dictionary, body[i]);
    }
    return true;
}

static bool begin_part(Reader *reader, const Card *card, DeckPart part)
{
    char name[NAME_SIZE];
    const unsigned *ranks = form_of(reader->deck)->ranks;
    if (ranks[part] <= ranks[reader->part])
        return fail(reader, card, "card out of order: %s cannot follow %s", part_headers[part],
                    part_headers[reader->part]);
    if (!reader->deck->is_for_7040 && strcmp(deck_name_on(card, name), reader->deck->name) != 0)
        return fail(reader, card, "this card belongs to deck %s", name);
    reader->part = part;
    reader->has_part[part] = true;
    reader->sequence = 0;
    return true;
}

static bool read_card(Reader *reader, const Card *card)
{
    if (card->kind == CARD_BINARY)
        return read_binary(reader, card);
    for (DeckPart part = PART_FILES; part < PART_LIMIT; part++)
        if (card_starts_with(card, part_headers[part]))
            return begin_part(reader, card, part);
    bool is_file_card = card_starts_with(card, "$FILE") || card_starts_with(card, "$LABEL") ||
                        card_starts_with(card, "$ETC");
    if (!is_file_card || reader->part != 0)
        return fail(reader, card, "card out of order: this one has no place before $DKEND");
    PUSH(reader->arena, reader->deck->file_cards, *card);
    return true;
}

static bool read_control_dictionary(Reader *reader, const Card *last)
{
    Deck *deck = reader->deck;
    const Word *words = reader->control.items;
    if (reader->control.count / 2 < FIRST_ENTRY || reader->control.count % 2 != 0)
        return fail(reader, last, "its control dictionary is missing or incomplete");
    if (deck->is_for_7040) {
        const char *fault =
            take_7040_dictionary(reader->arena, deck, words, reader->control.count / 2);
        return !fault || fail(reader, last, "%s", fault);
    }
    deck->is_absolute = word_prefix(words[0]) == ABSOLUTE_PREFACE_PREFIX;
    deck->length = word_decrement(words[0]);
    deck->start = word_address(words[0]);
    deck->is_for_7094 = word_decrement(words[1]) == PREFACE_7094;
    deck->entry_bits = word_address(words[1]);
    if (deck->entry_bits > SHORT_BITS)
        return fail(reader, last, "its preface is not that of a 7090 deck");
    for (size_t i = 0; i < reader->control.count / 2; i++) {
        Word fields = words[2 * i + 1];
        DictionaryEntry entry = {(EntryKind)word_prefix(fields), words[2 * i], word_address(fields),
                                 word_decrement(fields), word_tag(fields) != 0};
        if (i >= FIRST_ENTRY && entry.kind > ENTRY_VIRTUAL)
            return fail(reader, last, "entry %zu of its control dictionary is of no known kind", i);
        PUSH(reader->arena, deck->dictionary, i < FIRST_ENTRY ? (DictionaryEntry){0} : entry);
    }
    return true;
}

static bool finish(Reader *reader, const Card *last)
{
    Deck *deck = reader->deck;
    if (deck->is_for_7040 && !reader->has_part[PART_TEXT])
        PUSH(reader->arena, deck->text, {.group = GROUP_END});
    if (deck->text.count == 0 || LAST(deck->text).group != GROUP_END)
        return fail(reader, last,
                    reader->has_part[PART_TEXT] ? "its last text card is missing"
                                                : "it has no $TEXT card");
    return read_control_dictionary(reader, last);
}

static bool is_beyond_deck(const Card *card)
{
    static const char *const openers[] = {"$IB", "$JOB", "$EXECUTE", "$DATA", "$ENTRY"};
    for (size_t i = 0; i < COUNT_OF(openers); i++)
        if (card_starts_with(card, openers[i]))
            return true;
    return card->kind == CARD_END_OF_FILE;
}

static bool is_for_7040(Cards cards)
{
    return cards.count > 2 && card_starts_with(&cards.items[1], part_headers[PART_CONTROL]) &&
           cards.items[2].kind == CARD_BINARY &&
           (card_word(&cards.items[2], 0) &
            ~(CARD_UNCHECKED_BIT | CARD_COUNT_FIELD | ADDRESS_MASK)) ==
               card_description(form_of_7040.codes[PART_CONTROL], 0, 0);
}

Deck *deck_read(Arena *arena, Cards *cards, Diagnostics *diagnostics)
{
    const Card *card = cards->items, *end = cards->items + cards->count;
    Reader reader = {arena, diagnostics,
                     .deck = NEW(arena, Deck, .card = card, .is_for_7040 = is_for_7040(*cards))};
    deck_name_on(card, reader.deck->name);
    bool is_sound = true;
    for (card++; card < end && !card_starts_with(card, "$DKEND") && !is_beyond_deck(card); card++)
        is_sound = is_sound && read_card(&reader, card);
    if (card < end && !is_beyond_deck(card))
        is_sound = is_sound && finish(&reader, card);
    else
        is_sound = is_sound && fail(&reader, card - 1, "its $DKEND card is missing");
    card += card < end && !is_beyond_deck(card);
    *cards = (Cards){card, end - card};
    return is_sound ? reader.deck : NULL;
}

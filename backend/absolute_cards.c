/* A card's first word has the count of its words and their address, and its second is the checksum.
 * A card of no words is the transfer card, and its address is the program's start. */
#include "backend/absolute_cards.h"

#include "backend/deck_cards.h"

#define ABSOLUTE_PUNCHES ((Word)0000500000000)

static size_t word_count(const Card *card)
{
    return (card_word(card, 0) & CARD_COUNT_FIELD) >> DECREMENT_SHIFT;
}

bool is_absolute_card(const Card *card)
{
    return card->kind == CARD_BINARY && word_count(card) <= CARD_BODY_WORDS &&
           (card_word(card, 0) & ~(CARD_COUNT_FIELD | CARD_UNCHECKED_BIT | ADDRESS_MASK)) ==
               ABSOLUTE_PUNCHES;
}

/* NULL, or what is wrong with the card. */
static const char *take_card(Arena *arena, Deck *deck, const Card *card, bool is_last)
{
    Word description = card_word(card, 0), checksum = card_word(card, 1), body[CARD_BODY_WORDS];
    if (!is_absolute_card(card))
        return "this is no absolute card";
    size_t count = word_count(card);
    for (size_t i = 0; i < count; i++)
        body[i] = card_word(card, CARD_HEAD_WORDS + (int)i);
    if (checksum != 0 && !(description & CARD_UNCHECKED_BIT) &&
        checksum != card_checksum(description, body, count))
        return "bad checksum";
    if ((count == 0) != is_last)
        return is_last ? "the transfer card is missing after this one"
                       : "cards follow this transfer card";
    deck->start = word_address(description);
    PUSH(arena, deck->text,
         {is_last ? GROUP_END : GROUP_LOCATION, word_make(ABSOLUTE_ORIGIN, 0, 0, deck->start)});
    for (size_t i = 0; i < count; i++)
        PUSH(arena, deck->text, {GROUP_WORD, body[i]});
    return NULL;
}

Deck *deck_from_absolute_cards(Arena *arena, Cards cards, Diagnostics *diagnostics)
{
    Deck *deck = NEW(arena, Deck, "ABS", cards.items, .is_absolute = true);
    for (int i = 0; i < FIRST_ENTRY; i++)
        PUSH(arena, deck->dictionary, {0});
    EACH (card, cards) {
        const char *fault = take_card(arena, deck, card, card == &LAST(cards));
        if (fault) {
            report_error(diagnostics, AT_CARD(card), "%s", fault);
            return NULL;
        }
    }
    return deck;
}

/* Reading and punching cards. A card is given as the record that it would be on the system's input
 * tape: its columns, and then a look-ahead word that tells the mode of the next. */
#include "runtime/state.h"

#include <errno.h>
#include <string.h>

enum { BINARY_RECORD_SIZE = 28 * CHARACTERS_PER_WORD };

static const uint8_t text_before_binary[] = {011, 011, 07, 07}, text_before_text[] = {0, 0, 0, 0};

void open_feed(CardFeed *feed, CardSource source)
{
    feed->source = source;
    feed->reader = (CardReader){.stream = source.stream, .card.file = source.stream_name};
}

static const Card *listed_card(const CardFeed *feed, size_t index)
{
    return index < feed->source.cards.count ? &feed->source.cards.items[index] : NULL;
}

static const Card *take_new_card(Runtime *runtime, CardFeed *feed)
{
    if (!feed->source.stream)
        return listed_card(feed, feed->read_count);
    if (runtime->environment->is_interactive)
        printer_flush(runtime->environment->output);
    const Card *card = card_reader_next(&feed->reader);
    if (!card && ferror(feed->source.stream) && errno != EINTR)
        fault(runtime, "cannot read %s: %s", feed->source.stream_name, strerror(errno));
    return card;
}

static const Card *next_card(Runtime *runtime, CardFeed *feed)
{
    if (feed->position == feed->read_count) {
        const Card *card = take_new_card(runtime, feed);
        if (!card)
            return NULL;
        size_t slot = feed->read_count++ % REMEMBERED_CARDS;
        feed->recent[slot].card = *card;
        feed->recent[slot].card.text =
            memcpy(feed->recent[slot].text, card->text, card->length + 1);
    }
    return &feed->recent[feed->position++ % REMEMBERED_CARDS].card;
}

static void warn_of_lost_characters(Runtime *runtime, const Card *card)
{
    for (int i = 0; i < card->length && i < CARD_COLUMNS; i++)
        if (bcd_from_char(card->text[i]) == BCD_NONE)
            warn(runtime, (Position){card, i + 1},
                 "the 7090 has no such character; it is read as a blank");
    if (card->length > CARD_COLUMNS)
        warn(runtime, (Position){card, CARD_COLUMNS + 1},
             "a card has 80 columns; the rest of this line is not read");
}

static Record record_of_card(uint8_t *codes, const Card *card, bool binary_follows)
{
    static const uint8_t after_binary[2][8] = {{0, 0, 0, 0, 0, 1, 0, 0}, {0, 0, 0, 1, 0, 5, 0, 4}};
    if (card->kind == CARD_BINARY) {
        for (size_t i = 0; i < CARD_IMAGE_SIZE; i++)
            codes[i] = card->punches[i / 2] >> (i % 2 ? 0 : 6) & 077;
        memcpy(codes + CARD_IMAGE_SIZE, after_binary[binary_follows], sizeof *after_binary);
        return (Record){codes, BINARY_RECORD_SIZE, true, .card = card};
    }
    memset(codes, BCD_BLANK, INPUT_RECORD_SIZE);
    for (int i = 0; i < card->length && i < CARD_COLUMNS; i++)
        codes[i] = bcd_from_char_or_blank(card->text[i]);
    if (binary_follows)
        memcpy(codes + CARD_COLUMNS, text_before_binary, sizeof text_before_binary);
    return (Record){codes, INPUT_RECORD_SIZE, false, .card = card};
}

TapeStatus read_card(Runtime *runtime, CardFeed *feed, Record *record)
{
    const Card *card = next_card(runtime, feed);
    if (!card || card->kind == CARD_END_OF_FILE)
        return runtime->status == FAULTED ? TAPE_FAILED : TAPE_MARK;
    const Card *next = listed_card(feed, feed->position);
    warn_of_lost_characters(runtime, card);
    *record = record_of_card(runtime->devices.codes, card, next && next->kind == CARD_BINARY);
    return TAPE_RECORD;
}

TapeStatus backspace_cards(Runtime *runtime, CardFeed *feed, const Unit *unit)
{
    if (feed->read_count - feed->position == REMEMBERED_CARDS) {
        fault(runtime, "%s can be backspaced by at most %d cards", unit->name, REMEMBERED_CARDS);
        return TAPE_FAILED;
    }
    if (feed->position == 0)
        return TAPE_END;
    const Card *passed = &feed->recent[--feed->position % REMEMBERED_CARDS].card;
    return passed->kind == CARD_END_OF_FILE ? TAPE_MARK : TAPE_RECORD;
}

static bool punch_binary(Runtime *runtime, Record record, FILE *punch)
{
    uint16_t punches[CARD_COLUMNS] = {0};
    if (record.length > BINARY_RECORD_SIZE)
        return fault(runtime, "a binary card has 28 words, and this record has %zu",
                     words_for_characters(record.length));
    if (punch && !runtime->environment->punches_binary)
        return fault(runtime, "binary cards can be punched only into a file that ends in .cbn");
    for (size_t i = 0; i < record.length && i < CARD_IMAGE_SIZE; i++)
        punches[i / 2] |= record.codes[i] << (i % 2 ? 0 : 6);
    if (punch)
        card_write_binary(&(Card){CARD_BINARY, .text = "", .punches = punches}, punch);
    return true;
}

static bool ends_in_look_ahead(Record record)
{
    const uint8_t *tail = record.codes + CARD_COLUMNS;
    return record.length == INPUT_RECORD_SIZE &&
           (memcmp(tail, text_before_text, sizeof text_before_text) == 0 ||
            memcmp(tail, text_before_binary, sizeof text_before_binary) == 0);
}

static bool punch_text(Runtime *runtime, Record record, FILE *punch)
{
    char text[CARD_COLUMNS + 1] = "";
    if (ends_in_look_ahead(record))
        record.length = CARD_COLUMNS;
    while (record.length > 0 && record.codes[record.length - 1] == BCD_BLANK)
        record.length--;
    if (record.length > CARD_COLUMNS)
        return fault(runtime, "a card has 80 columns, and this record has %zu characters",
                     record.length);
    for (size_t i = 0; i < record.length; i++)
        text[i] = bcd_to_char(record.codes[i]);
    Card card = card_from_text(text);
    if (punch && runtime->environment->punches_binary)
        card_write_binary(&card, punch);
    else if (punch)
        fprintf(punch, "%s\n", text);
    return true;
}

bool punch_card(Runtime *runtime, Record record)
{
    FILE *punch = runtime->environment->punch;
    if (!(record.is_binary ? punch_binary : punch_text)(runtime, record, punch))
        return false;
    runtime->devices.unsaved_cards += !punch;
    return !punch || !ferror(punch) ||
           fault(runtime, "cannot write the punched cards: %s", strerror(errno));
}

/* The 711 card reader and the 721 punch. A card passes 9 edge first, and each row is two words:
 * columns 1-36 and columns 37-72. */
#include "emulator/device.h"

#include "common/bcd.h"

#include <string.h>

enum { HALF_ROW = 36, HALF_ROW_TIME = 400 };

enum { READER_CYCLE = 240000, READER_LEAD = 75000, READER_ROW = 11600, READER_END = 7500 };
enum { PUNCH_CYCLE = 600000, PUNCH_LEAD = 70000, PUNCH_ROW = 42000 };

void columns_from_rows(const Word rows[ROW_IMAGE_WORDS], uint16_t punches[CARD_COLUMNS])
{
    memset(punches, 0, CARD_COLUMNS * sizeof *punches);
    for (int column = 0; column < 2 * HALF_ROW; column++)
        for (int row = 0; row < CARD_ROWS; row++)
            if (rows[2 * row + column / HALF_ROW] & SIGN_BIT >> column % HALF_ROW)
                punches[column] |= 1 << row;
}

static void rows_from_card(const Card *card, Word rows[ROW_IMAGE_WORDS])
{
    memset(rows, 0, ROW_IMAGE_WORDS * sizeof *rows);
    for (int column = 0; column < 2 * HALF_ROW; column++) {
        unsigned punches =
            card->punches ? card->punches[column]
                          : bcd_to_punches(bcd_from_char_or_blank(card_column(card, column + 1)));
        for (int row = 0; row < CARD_ROWS; row++)
            if (punches >> row & 1)
                rows[2 * row + column / HALF_ROW] |= SIGN_BIT >> column % HALF_ROW;
    }
}

Microseconds clutch_time(const Machine *machine, uint64_t ready, Microseconds least)
{
    uint64_t cycles = ready > machine->cycles ? ready - machine->cycles : 0;
    return MAXIMUM(cycles * machine->cycle_nanoseconds / 1000, least);
}

/* The reader */

static Microseconds reader_lead_time(Machine *machine, const Channel *channel)
{
    (void)channel;
    return clutch_time(machine, machine->io.reader_ready, READER_LEAD);
}

/* A card of row binary may well have 7 and 8 in its first column, but has more besides. */
static bool is_end_of_file(const Card *card)
{
    for (int column = 1; card->punches && column < CARD_COLUMNS; column++)
        if (card->punches[column])
            return false;
    return card->kind == CARD_END_OF_FILE;
}

static bool imitates_load_key(const Channel *channel)
{
    return channel->address == 0 && channel->count == 3;
}

/* An empty hopper is an end of file, once, to any program that is not calling for its successor. */
static bool feed_card(Machine *machine, Channel *channel)
{
    InputOutput *io = &machine->io;
    const Card *card = io->attendant->read_card(io->attendant->context);
    bool had_run_out = io->reader_has_run_out;
    io->reader_has_run_out = !card;
    if (!card && (had_run_out || imitates_load_key(channel)))
        return device_fault(machine, "the card reader is selected, but has no more cards");
    if (!card || is_end_of_file(card))
        return false;
    rows_from_card(card, channel->rows);
    channel->length = ROW_IMAGE_WORDS;
    io->reader_ready = cycles_from_now(machine, READER_CYCLE);
    return true;
}

static Microseconds reader_word_time(const Machine *machine, const Channel *channel)
{
    (void)machine;
    return channel->position == ROW_IMAGE_WORDS ? READER_END
           : channel->position % 2              ? HALF_ROW_TIME
                                                : READER_ROW;
}

static bool is_reading(const Channel *channel)
{
    return !channel->is_writing;
}

static Word give_row(const Channel *channel)
{
    return channel->rows[channel->position];
}

static void stack_card(Machine *machine, Channel *channel)
{
    (void)machine;
    (void)channel;
}

const Device reader_device = {reader_lead_time, feed_card, reader_word_time,
                              is_reading,       give_row,  .end_record = stack_card};

/* The punch */

static Microseconds punch_lead_time(Machine *machine, const Channel *channel)
{
    (void)channel;
    return clutch_time(machine, machine->io.punch_ready, PUNCH_LEAD);
}

static bool feed_blank_card(Machine *machine, Channel *channel)
{
    memset(channel->rows, 0, sizeof channel->rows);
    channel->length = ROW_IMAGE_WORDS;
    machine->io.punch_ready = cycles_from_now(machine, PUNCH_CYCLE);
    return true;
}

static Microseconds punch_word_time(const Machine *machine, const Channel *channel)
{
    (void)machine;
    return channel->position % 2 ? HALF_ROW_TIME : PUNCH_ROW;
}

static void take_row(Machine *machine, Channel *channel, Word word)
{
    (void)machine;
    channel->rows[channel->position] = word;
}

static void deliver_card(Machine *machine, Channel *channel)
{
    const Attendant *attendant = machine->io.attendant;
    uint16_t punches[CARD_COLUMNS];
    columns_from_rows(channel->rows, punches);
    machine->io.has_fault |= !attendant->punch_card(attendant->context, punches);
}

const Device punch_device = {punch_lead_time, feed_blank_card,  punch_word_time,
                             is_reading,      .take = take_row, .end_record = deliver_card};

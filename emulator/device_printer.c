/* The 716 printer. It takes a line as the rows of a card, for 72 of its 120 type wheels. Selected
 * for reading, it also gives back the echo of the digits that the wheels have turned to.
 *
 * What the sense hubs do depends on how its panel is wired. This is the panel of IBM's printer
 * test, with the carriage tape that goes with it; in ordinary use it agrees with SHARE's second. */
#include "emulator/device.h"

#include "common/bcd.h"

#include <string.h>

enum { PRINT_CYCLE = 400000, PRINT_LEAD = 58000, PRINT_ROW = 13000, HALF_ROW_TIME = 400 };
enum { PRINT_COLUMNS = 72, FORM_LINES = 66, OVERFLOW_LINE = 61 };

/* The carriage */

#define HUB(number) (1U << (number))
#define LINE(number) ((Wide)1 << ((number)-1))
#define SELECTIVE_STOPS                                                                            \
    (LINE(8) | LINE(10) | LINE(13) | LINE(17) | LINE(22) | LINE(28) | LINE(35) | LINE(59))

/* An extra space is taken in the next cycle, and is single or double as that cycle's is. */
enum { SUPPRESS_SPACE = 1, EXTRA_SPACE = 2 };

typedef struct {
    unsigned hubs;
    Wide stops; /* the lines to which it skips; if none, it spaces */
    unsigned manner;
} Wiring;

/* These take effect when hub 2 is pulsed as well. */
static const Wiring wirings[] = {
    {HUB(6), LINE(7), 0},
    {HUB(6) | HUB(7), LINE(13), 0},
    {HUB(6) | HUB(8), LINE(19), 0},
    {HUB(6) | HUB(8) | HUB(10), LINE(25), 0},
    {HUB(10), LINE(31), 0},
    {HUB(7) | HUB(10), LINE(37), 0},
    {HUB(8) | HUB(10), LINE(43), 0},
    {HUB(7) | HUB(8) | HUB(10), LINE(49), 0},
    {HUB(6) | HUB(10), LINE(55), 0},
    {HUB(7), 0, EXTRA_SPACE},
    {HUB(6) | HUB(7) | HUB(8), 0, SUPPRESS_SPACE},
    {HUB(7) | HUB(8), 0, SUPPRESS_SPACE | EXTRA_SPACE},
    {HUB(6) | HUB(7) | HUB(10), SELECTIVE_STOPS, 0},
    {HUB(8), SELECTIVE_STOPS, 0},
    {HUB(6) | HUB(7) | HUB(8) | HUB(10), SELECTIVE_STOPS, SUPPRESS_SPACE | EXTRA_SPACE},
};

static Wiring wiring_of(unsigned hubs)
{
    unsigned selectors = hubs & (HUB(6) | HUB(7) | HUB(8) | HUB(10));
    if (hubs & HUB(1))
        return (Wiring){.stops = LINE(1)};
    Wiring wiring = {0};
    for (size_t i = 0; hubs & HUB(2) && i < COUNT_OF(wirings); i++)
        if (wirings[i].hubs == selectors)
            wiring = wirings[i];
    if (hubs & HUB(9))
        wiring.manner |= SUPPRESS_SPACE;
    return wiring;
}

static void feed_line(LinePrinter *printer)
{
    printer->line = (printer->line + 1) % FORM_LINES;
    printer->advance++;
}

static void move_paper(LinePrinter *printer, Wide stops)
{
    for (int lines = printer->hubs & HUB(3) ? 2 : 1; !stops && lines > 0; lines--) {
        feed_line(printer);
        printer->has_overflowed |= printer->line + 1 == OVERFLOW_LINE;
    }
    if (!stops)
        return;
    do {
        feed_line(printer);
        if (printer->line == 0) {
            printer->has_ejected = true;
            printer->advance = 0;
        }
    } while (!(stops >> printer->line & 1));
    printer->has_overflowed = false;
}

bool printer_senses(const Machine *machine)
{
    return machine->io.printer.has_overflowed;
}

/* The text */

static void pass_on(Machine *machine, const uint8_t *text, size_t length)
{
    const Attendant *attendant = machine->io.attendant;
    machine->io.has_fault |= !attendant->print_line(attendant->context, text, length);
}

void printer_pass_on_line(Machine *machine)
{
    LinePrinter *printer = &machine->io.printer;
    if (printer->has_text)
        pass_on(machine, printer->text, sizeof printer->text);
    printer->has_text = false;
}

/* Puts the movement of the paper into carriage control, and blank lines where that is not enough.
 */
static void begin_line(Machine *machine, LinePrinter *printer)
{
    printer_pass_on_line(machine);
    memset(printer->text, BCD_BLANK, sizeof printer->text);
    printer->text[0] = bcd_from_char(printer->has_ejected ? '1' : printer->advance ? ' ' : '+');
    for (unsigned lines = printer->advance + printer->has_ejected; lines > 1; lines--) {
        pass_on(machine, printer->text, 1);
        printer->text[0] = BCD_BLANK;
    }
    printer->advance = 0;
    printer->has_ejected = false;
    printer->has_text = true;
}

/* Hub 9 sends the first 48 columns to the last 48 wheels. */
static void strike(Machine *machine, LinePrinter *printer, const Channel *channel)
{
    enum { NO_GRAPHIC = 077 };
    uint16_t punches[CARD_COLUMNS];
    int first = printer->hubs & HUB(9) ? PRINT_COLUMNS : 0;
    columns_from_rows(channel->rows, punches);
    if (!printer->has_text || printer->advance || printer->has_ejected || first == 0)
        begin_line(machine, printer);
    for (int column = 0; column < MINIMUM(TYPE_WHEELS - first, PRINT_COLUMNS); column++) {
        int code = bcd_from_punches(punches[column]);
        printer->text[1 + first + column] = code == BCD_NONE ? NO_GRAPHIC : code;
    }
}

static bool is_blank(const Channel *channel)
{
    Word punches = 0;
    for (int i = 0; i < ROW_IMAGE_WORDS; i++)
        punches |= channel->rows[i];
    return punches == 0;
}

/* Hubs 5 and 10 together keep it from printing. */
static void print(Machine *machine, Channel *channel)
{
    LinePrinter *printer = &machine->io.printer;
    Wiring wiring = wiring_of(printer->hubs);
    if ((printer->hubs & (HUB(2) | HUB(5) | HUB(10))) == (HUB(5) | HUB(10)))
        return;
    if (printer->owes_space && !wiring.stops)
        move_paper(printer, 0);
    if (!(wiring.manner & SUPPRESS_SPACE))
        move_paper(printer, wiring.stops);
    printer->owes_space = wiring.manner & EXTRA_SPACE;
    if (!is_blank(channel))
        strike(machine, printer, channel);
}

/* The exchange of words */

/* Rows are numbered as they come, so row 9 is 0. */
#define ROW(digit) (1 << (9 - (digit)))
enum { ROW_11 = ROW(-1), ROW_12 = ROW(-2), ECHO = 1 << CARD_ROWS, ECHO_WORDS = 46 };

/* The pairs of words in a cycle with echoes. */
static const uint16_t echo_cycle[ECHO_WORDS / 2] = {
    ROW(9),        ROW(8),
    ROW(7),        ROW(6),
    ROW(5),        ROW(4),
    ROW(3),        ROW(2),
    ROW(1),        ECHO | ROW(8) | ROW(4),
    ROW(0),        ECHO | ROW(8) | ROW(3),
    ROW_11,        ECHO | ROW(9),
    ROW_12,        ECHO | ROW(8),
    ECHO | ROW(7), ECHO | ROW(6),
    ECHO | ROW(5), ECHO | ROW(4),
    ECHO | ROW(3), ECHO | ROW(2),
    ECHO | ROW(1),
};

/* In binary it takes only row 1, and so prints a 1 for each bit. */
static unsigned rows_in_turn(const Channel *channel)
{
    size_t pair = channel->position / 2;
    return !channel->is_writing ? echo_cycle[pair] : channel->is_binary ? ROW(1) : 1U << pair;
}

static Microseconds lead_time(Machine *machine, const Channel *channel)
{
    (void)channel;
    return clutch_time(machine, machine->io.printer_ready, PRINT_LEAD);
}

static bool begin_cycle(Machine *machine, Channel *channel)
{
    memset(channel->rows, 0, sizeof channel->rows);
    channel->length = !channel->is_writing ? ECHO_WORDS : channel->is_binary ? 2 : ROW_IMAGE_WORDS;
    machine->io.printer_ready = cycles_from_now(machine, PRINT_CYCLE);
    return true;
}

static Microseconds word_time(const Machine *machine, const Channel *channel)
{
    (void)machine;
    return channel->position % 2 ? HALF_ROW_TIME : PRINT_ROW;
}

static bool gives_echo(const Channel *channel)
{
    return rows_in_turn(channel) & ECHO;
}

static Word half_row(const Channel *channel, unsigned row_bit)
{
    return channel->rows[2 * __builtin_ctz(row_bit) + channel->position % 2];
}

/* A wheel that has turned to 8-3 or 8-4 answers for that pair, and not for either digit. */
static Word give_echo(const Channel *channel)
{
    unsigned rows = rows_in_turn(channel) & ~ECHO, last = rows & (rows - 1);
    Word eight = half_row(channel, ROW(8));
    Word pairs = eight & (half_row(channel, ROW(3)) | half_row(channel, ROW(4)));
    if (last)
        return eight & half_row(channel, last);
    return half_row(channel, rows) & ~(rows & (ROW(8) | ROW(4) | ROW(3)) ? pairs : 0);
}

static void take(Machine *machine, Channel *channel, Word word)
{
    (void)machine;
    channel->rows[2 * __builtin_ctz(rows_in_turn(channel)) + channel->position % 2] = word;
}

/* Double spacing holds for as long as the printer stays selected. */
static void end_cycle(Machine *machine, Channel *channel)
{
    print(machine, channel);
    machine->io.printer.hubs &= HUB(3);
}

const Device printer_device = {
    lead_time, begin_cycle, word_time, gives_echo, give_echo, take, .end_record = end_cycle};

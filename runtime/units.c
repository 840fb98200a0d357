/* Reading, writing and positioning each kind of unit. */
#include "runtime/state.h"

#include "common/bcd.h"
#include "runtime/system_units.h"

#include <errno.h>
#include <string.h>

/* A shorter record would be taken for noise on the tape. */
enum { SHORTEST_RECORD = 3 * CHARACTERS_PER_WORD };

static UnitKind kind_of(const Runtime *runtime, const Unit *unit)
{
    if (unit->kind != UNIT_ON_DRIVE || runtime->machine->drives.drive[unit->drive].tape)
        return unit->kind;
    if (unit->drive == SYSPP1)
        return runtime->environment->punch ? UNIT_PUNCH : UNIT_ON_DRIVE;
    return unit->drive == SYSIN1   ? UNIT_READER
           : unit->drive == SYSOU1 ? UNIT_PRINTER
                                   : UNIT_ON_DRIVE;
}

/* Cards */

static void open_feed(CardFeed *feed, CardSource source)
{
    feed->source = source;
    feed->reader = (CardReader){.stream = source.stream, .card.file = source.stream_name};
}

static CardFeed *feed_of(Runtime *runtime, const Unit *unit)
{
    bool has_own_cards = unit->kind == UNIT_READER && runtime->environment->reader;
    return has_own_cards ? &runtime->units.reader : &runtime->units.input;
}

static const Card *take_new_card(Runtime *runtime, CardFeed *feed)
{
    if (!feed->source.stream)
        return feed->read_count < feed->source.cards.count
                   ? &feed->source.cards.items[feed->read_count]
                   : NULL;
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
        if (!card || card->kind == CARD_END_OF_FILE)
            return NULL;
        size_t slot = feed->read_count++ % REMEMBERED_CARDS;
        feed->recent[slot].card = *card;
        feed->recent[slot].card.text =
            memcpy(feed->recent[slot].text, card->text, card->length + 1);
    }
    return &feed->recent[feed->position++ % REMEMBERED_CARDS].card;
}

static bool read_card(Runtime *runtime, const Unit *unit, Record *record)
{
    const Card *card = next_card(runtime, feed_of(runtime, unit));
    if (!card) {
        runtime->status = runtime->status == RUNNING ? ENDED : runtime->status;
        return false;
    }
    uint8_t *codes = runtime->units.codes;
    memset(codes, BCD_BLANK, INPUT_RECORD_SIZE);
    for (int i = 0; i < card->length && i < CARD_COLUMNS; i++) {
        if (bcd_from_char(card->text[i]) == BCD_NONE)
            warn(runtime, (Position){card, i + 1},
                 "the 7090 has no such character; it is read as a blank");
        codes[i] = bcd_from_char_or_blank(card->text[i]);
    }
    if (card->length > CARD_COLUMNS)
        warn(runtime, (Position){card, CARD_COLUMNS + 1},
             "a card has 80 columns; the rest of this line is not read");
    *record = (Record){codes, INPUT_RECORD_SIZE, card->kind == CARD_BINARY, card};
    return true;
}

static bool backspace_cards(Runtime *runtime, const Unit *unit)
{
    CardFeed *feed = feed_of(runtime, unit);
    if (feed->read_count - feed->position == REMEMBERED_CARDS)
        return fault(runtime, "%s can be backspaced by at most %d cards", unit->name,
                     REMEMBERED_CARDS);
    feed->position -= feed->position > 0;
    return true;
}

static bool punch_card(Runtime *runtime, Record record)
{
    FILE *punch = runtime->environment->punch;
    char text[CARD_COLUMNS + 1] = "";
    while (record.length > 0 && record.codes[record.length - 1] == BCD_BLANK)
        record.length--;
    if (record.length > CARD_COLUMNS)
        return fault(runtime, "a card has 80 columns, and this record has %zu characters",
                     record.length);
    for (size_t i = 0; i < record.length; i++)
        text[i] = bcd_to_char(record.codes[i]);
    Card card = card_from_text(text);
    if (!punch)
        runtime->units.unsaved_cards++;
    else if (runtime->environment->punches_binary)
        card_write_binary(&card, punch);
    else
        fprintf(punch, "%s\n", text);
    return !punch || !ferror(punch) ||
           fault(runtime, "cannot write the punched cards: %s", strerror(errno));
}

/* Tapes */

static Tape *tape_of(Runtime *runtime, const Unit *unit)
{
    Drives *drives = &runtime->machine->drives;
    if (!drives->drive[unit->drive].tape &&
        !drives_mount(drives, unit->drive, NULL, TAPE_FORMAT_P7B))
        fault(runtime, "cannot make a scratch tape for %s: %s", unit->name, strerror(errno));
    return drives->drive[unit->drive].tape;
}

static bool fault_on_tape(Runtime *runtime, const Unit *unit)
{
    const Drive *drive = &runtime->machine->drives.drive[unit->drive];
    return fault(runtime, "%s (%s): %s", unit->name, drive->path ? drive->path : "a scratch tape",
                 tape_error(drive->tape));
}

static bool read_tape(Runtime *runtime, const Unit *unit, Record *record)
{
    Tape *tape = tape_of(runtime, unit);
    TapeRecord read;
    if (!tape)
        return false;
    TapeStatus status = tape_read(tape, &read);
    if (status == TAPE_FAILED)
        return fault_on_tape(runtime, unit);
    if (status == TAPE_MARK && unit->drive == SYSIN1)
        runtime->status = ENDED;
    else if (status != TAPE_RECORD)
        fault(runtime,
              status == TAPE_MARK ? "end of file on %s"
                                  : "end of file on %s: the tape is blank from here on",
              unit->name);
    if (status != TAPE_RECORD)
        return false;
    *record = (Record){runtime->units.codes, MINIMUM(read.length, sizeof runtime->units.codes),
                       .is_binary = read.is_binary};
    for (size_t i = 0; i < record->length; i++)
        runtime->units.codes[i] =
            read.is_binary ? read.characters[i] : bcd_from_tape(read.characters[i]);
    return true;
}

static bool write_tape(Runtime *runtime, const Unit *unit, Record record)
{
    Units *units = &runtime->units;
    Tape *tape = tape_of(runtime, unit);
    if (!tape)
        return false;
    if (units->mode[unit->drive] == (record.is_binary ? MODE_BCD : MODE_BINARY))
        return fault(runtime,
                     "%s is written both with and without a format, and not rewound between",
                     unit->name);
    units->mode[unit->drive] = record.is_binary ? MODE_BINARY : MODE_BCD;
    units->is_being_written[unit->drive] = true;
    units->unsaved_cards += unit->drive == SYSPP1 && !runtime->machine->drives.drive[SYSPP1].path;

    size_t length =
        MAXIMUM(words_for_characters(record.length) * CHARACTERS_PER_WORD, SHORTEST_RECORD);
    uint8_t padding = record.is_binary ? 0 : BCD_BLANK;
    for (size_t i = 0; i < length; i++) {
        uint8_t code = i < record.length ? record.codes[i] : padding;
        units->codes[i] = record.is_binary ? code : bcd_to_tape(code);
    }
    return tape_write(tape, (TapeRecord){units->codes, length, record.is_binary}) ||
           fault_on_tape(runtime, unit);
}

static bool write_mark(Runtime *runtime, const Unit *unit)
{
    Tape *tape = tape_of(runtime, unit);
    runtime->units.is_being_written[unit->drive] = false;
    runtime->units.mode[unit->drive] = MODE_UNSET;
    return tape && (tape_write_mark(tape) || fault_on_tape(runtime, unit));
}

static bool backspace_tape(Runtime *runtime, const Unit *unit, bool *passed_binary)
{
    Tape *tape = tape_of(runtime, unit);
    TapeRecord record;
    if (!tape || (runtime->units.is_being_written[unit->drive] &&
                  !(write_mark(runtime, unit) && tape_backspace(tape) == TAPE_MARK)))
        return false;
    TapeStatus status = tape_backspace(tape);
    if (status == TAPE_RECORD && (status = tape_read(tape, &record)) == TAPE_RECORD) {
        *passed_binary = record.is_binary;
        status = tape_backspace(tape);
    }
    return status != TAPE_FAILED || fault_on_tape(runtime, unit);
}

/* Any unit */

void units_open(Runtime *runtime)
{
    open_feed(&runtime->units.input, runtime->environment->input);
    if (runtime->environment->reader)
        open_feed(&runtime->units.reader, *runtime->environment->reader);
}

void units_close(Runtime *runtime)
{
    for (DriveNumber drive = 0; drive < DRIVE_COUNT; drive++)
        if (runtime->units.is_being_written[drive])
            write_mark(runtime, &(Unit){UNIT_ON_DRIVE, drive, "a tape"});
    printer_flush(runtime->environment->output);
    printer_flush(runtime->environment->online);
    runtime->location = 0;
    runtime->warning_count = 0;
    if (runtime->units.unsaved_cards > 0)
        warn(runtime, NOWHERE, "%zu cards were punched; --punch=FILE would keep them",
             runtime->units.unsaved_cards);
}

bool unit_read(Runtime *runtime, const Unit *unit, bool is_binary, Record *record)
{
    UnitKind kind = kind_of(runtime, unit);
    if (kind != UNIT_READER && kind != UNIT_ON_DRIVE)
        return fault(runtime, "%s is for output, and cannot be read", unit->name);
    if (!(kind == UNIT_READER ? read_card : read_tape)(runtime, unit, record))
        return false;
    if (record->is_binary == is_binary && (kind != UNIT_READER || !is_binary))
        return true;
    return fault(runtime,
                 is_binary ? "the record on %s must be read with a format"
                           : "the record on %s is binary, and cannot be read with a format",
                 unit->name);
}

bool unit_write(Runtime *runtime, const Unit *unit, Record record)
{
    UnitKind kind = kind_of(runtime, unit);
    if (kind == UNIT_ON_DRIVE)
        return write_tape(runtime, unit, record);
    if (kind == UNIT_READER)
        return fault(runtime, "%s is for input, and cannot be written", unit->name);
    if (record.is_binary)
        return fault(runtime, "%s must be written with a format", unit->name);
    if (kind == UNIT_PUNCH)
        return punch_card(runtime, record);
    Printer *printer =
        unit->kind == UNIT_PRINTER ? runtime->environment->online : runtime->environment->output;
    return printer_print(printer, record.codes, record.length) ||
           fault(runtime, "cannot write the print-out: %s", strerror(errno));
}

bool unit_rewind(Runtime *runtime, const Unit *unit)
{
    if (kind_of(runtime, unit) != UNIT_ON_DRIVE) {
        warn(runtime, NOWHERE, "%s belongs to the system, and is not rewound", unit->name);
        return true;
    }
    if (runtime->units.is_being_written[unit->drive] && !write_mark(runtime, unit))
        return false;
    if (unit->drive == SYSPP1)
        runtime->units.unsaved_cards = 0;
    if (runtime->machine->drives.drive[unit->drive].tape)
        tape_rewind(tape_of(runtime, unit));
    return true;
}

bool unit_end_file(Runtime *runtime, const Unit *unit)
{
    return kind_of(runtime, unit) != UNIT_ON_DRIVE || write_mark(runtime, unit);
}

bool unit_backspace(Runtime *runtime, const Unit *unit, bool *passed_binary)
{
    UnitKind kind = kind_of(runtime, unit);
    *passed_binary = false;
    if (kind == UNIT_ON_DRIVE)
        return backspace_tape(runtime, unit, passed_binary);
    return kind == UNIT_READER
               ? backspace_cards(runtime, unit)
               : fault(runtime, "%s is for output, and cannot be backspaced", unit->name);
}

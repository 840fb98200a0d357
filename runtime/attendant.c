/* The program's own channel commands. The runtime attends the machine's devices, so that they are
 * the very ones that FORTRAN and IOCS use: the same reels at the same positions, and the same
 * streams. */
#include "runtime/state.h"

/* A fault is laid to the last instruction that the channels were given. */
static Runtime *attending(void *context)
{
    Runtime *runtime = context;
    runtime->location = runtime->machine->io.held.location;
    return runtime;
}

static void complain(void *context, const char *message)
{
    fault(attending(context), "%s", message);
}

static const Card *feed_card(void *context)
{
    Unit reader = named_unit_on(ONLINE_READER);
    Record record;
    return device_read(attending(context), &reader, &record) == TAPE_RECORD ? record.card : NULL;
}

static bool take_card(void *context, const uint16_t punches[CARD_COLUMNS])
{
    Runtime *runtime = attending(context);
    uint8_t codes[CARD_IMAGE_SIZE];
    bool is_text = !runtime->environment->punches_binary;
    for (size_t i = 0; i < CARD_COLUMNS; i++) {
        is_text = is_text && bcd_from_punches(punches[i]) != BCD_NONE;
        codes[i] = (uint8_t)bcd_from_punches(punches[i]);
    }
    for (size_t i = 0; !is_text && i < CARD_IMAGE_SIZE; i++)
        codes[i] = punches[i / 2] >> (i % 2 ? 0 : 6) & 077;
    return punch_card(
        runtime, (Record){codes, is_text ? CARD_COLUMNS : CARD_IMAGE_SIZE, .is_binary = !is_text});
}

static bool take_line(void *context, const uint8_t *codes, size_t length)
{
    Unit printer = named_unit_on(ONLINE_PRINTER);
    return device_write(attending(context), &printer, (Record){codes, .length = length});
}

static Supply supply(void *context, DriveNumber drive)
{
    Unit unit = named_unit_on(drive);
    if (device_kind(context, &unit) != UNIT_ON_DRIVE)
        return SUPPLY_STREAM;
    return device_tape(attending(context), &unit) ? SUPPLY_REEL : SUPPLY_NOTHING;
}

static TapeStatus give_record(void *context, DriveNumber drive, TapeRecord *given)
{
    Runtime *runtime = attending(context);
    Unit unit = named_unit_on(drive);
    Record record;
    TapeStatus status = device_read(runtime, &unit, &record);
    if (status != TAPE_RECORD)
        return status;
    for (size_t i = 0; !record.is_binary && i < record.length; i++)
        runtime->devices.codes[i] = bcd_to_tape(record.codes[i]);
    *given = (TapeRecord){runtime->devices.codes, record.length, record.is_binary};
    return status;
}

static bool take_record(void *context, DriveNumber drive, TapeRecord taken)
{
    Runtime *runtime = attending(context);
    Unit unit = named_unit_on(drive);
    Record record = {runtime->devices.codes, MINIMUM(taken.length, RECORD_SIZE_LIMIT),
                     .is_binary = taken.is_binary};
    for (size_t i = 0; i < record.length; i++)
        runtime->devices.codes[i] =
            taken.is_binary ? taken.characters[i] : bcd_from_tape(taken.characters[i]);
    return device_write(runtime, &unit, record);
}

Attendant runtime_attendant(Runtime *runtime)
{
    return (Attendant){runtime,   complain, feed_card,   take_card,
                       take_line, supply,   give_record, take_record};
}

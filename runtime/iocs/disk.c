/* A disk module, for Random IOCS. Its image is a tape, with a binary record for each of the disk's:
 * the track, the record's address, and its words. So sequential IOCS can load or list a disk, and
 * the tools for tapes serve for it too. */
#include "runtime/iocs/control_words.h"

#include <string.h>

enum { PLACE_WORDS = 2, TRACK_LIMIT = 10000, TRACK_WORDS = 466 };

typedef struct {
    size_t length; /* with the place */
    Word words[];
} DiskRecord;

struct Disk {
    Unit unit;
    Table by_place;
    VECTOR(DiskRecord *) records;
    unsigned words_on_track[TRACK_LIMIT];
    bool is_changed;
};

/* NULL, after a fault, if the track cannot hold it. */
static DiskRecord *add_record(Runtime *runtime, Disk *disk, DiskPlace place, size_t length)
{
    if (place.track >= TRACK_LIMIT || disk->words_on_track[place.track] + length > TRACK_WORDS) {
        fault(runtime, "PERSISTENT ERROR: %s has no room for record %s on track %llu",
              disk->unit.name, NAME_OF(place.address), (unsigned long long)place.track);
        return NULL;
    }
    DiskRecord *record =
        arena_allocate(&runtime->arena, sizeof *record + (PLACE_WORDS + length) * sizeof(Word));
    record->length = PLACE_WORDS + length;
    memcpy(record->words, &place, sizeof place);
    disk->words_on_track[place.track] += length;
    *table_slot(&runtime->arena, &disk->by_place, &place, sizeof place) = record;
    PUSH(&runtime->arena, disk->records, record);
    return record;
}

static bool load_disk(Runtime *runtime, Disk *disk)
{
    Record read;
    device_rewind(runtime, &disk->unit);
    while (device_read(runtime, &disk->unit, &read) == TAPE_RECORD) {
        size_t length = words_for_characters(read.length);
        if (!read.is_binary || length <= PLACE_WORDS)
            return fault(runtime, "%s holds no disk's image: its record %zu is %s", disk->unit.name,
                         disk->records.count + 1, read.is_binary ? "too short" : "not binary");
        DiskPlace place = {word_in_record(read, 0), word_in_record(read, 1)};
        DiskRecord *record = add_record(runtime, disk, place, length - PLACE_WORDS);
        if (!record)
            return false;
        for (size_t i = PLACE_WORDS; i < length; i++)
            record->words[i] = word_in_record(read, i);
    }
    device_rewind(runtime, &disk->unit);
    return runtime->status == RUNNING;
}

static Disk *disk_on(Runtime *runtime, DriveNumber drive)
{
    Disk **disk = &runtime->iocs.disks[drive];
    if (*disk)
        return *disk;
    *disk = NEW_ARRAY(&runtime->arena, Disk, 1);
    (*disk)->unit = named_unit_on(drive);
    return load_disk(runtime, *disk) ? *disk : NULL;
}

bool disk_read(Runtime *runtime, DriveNumber drive, DiskPlace place, Address buffer, size_t length)
{
    const Disk *disk = disk_on(runtime, drive);
    const DiskRecord *record = disk ? table_find(&disk->by_place, &place, sizeof place) : NULL;
    for (size_t i = 0; record && i < length && PLACE_WORDS + i < record->length; i++)
        machine_store(runtime->machine, buffer + i, record->words[PLACE_WORDS + i]);
    return record != NULL;
}

/* A record keeps the length that it was made with, as the track's format would see to. */
bool disk_write(Runtime *runtime, DriveNumber drive, DiskPlace place, Address buffer, size_t length)
{
    Disk *disk = disk_on(runtime, drive);
    DiskRecord *record = disk ? table_find(&disk->by_place, &place, sizeof place) : NULL;
    if (!disk || (!record && !(record = add_record(runtime, disk, place, length))))
        return false;
    for (size_t i = 0; i < length && PLACE_WORDS + i < record->length; i++)
        record->words[PLACE_WORDS + i] = machine_fetch(runtime->machine, buffer + i);
    disk->is_changed = true;
    return true;
}

static void save_disk(Runtime *runtime, const Disk *disk)
{
    device_rewind(runtime, &disk->unit);
    EACH (record, disk->records)
        if (!device_write(runtime, &disk->unit,
                          record_of_words(runtime, (*record)->words, (*record)->length, true)))
            return;
    device_write_mark(runtime, &disk->unit);
    device_rewind(runtime, &disk->unit);
}

void save_disks(Runtime *runtime)
{
    for (Disk **disk = runtime->iocs.disks; disk < runtime->iocs.disks + DRIVE_COUNT; disk++) {
        if (*disk && (*disk)->is_changed) {
            save_disk(runtime, *disk);
            (*disk)->is_changed = false;
        }
    }
}

/* Making a file's control block, and telling from one what its name and its unit are. */
#include "runtime/iocs/control_words.h"

#include <string.h>

enum { REASON_SIZE = 300 };

static bool is_file_block(const Runtime *runtime, Address block)
{
    Word extent = region_word(runtime, REGION_FILE_BLOCKS);
    Address offset = block - word_address(extent);
    if (offset < word_decrement(extent))
        return offset % FILE_BLOCK_SIZE == 0 && block + FILE_BLOCK_SIZE <= CORE_SIZE;
    EACH (description, runtime->environment->files->files)
        if (description->block == block)
            return true;
    return false;
}

Address file_at(Runtime *runtime, Address block)
{
    if (is_file_block(runtime, block))
        return block;
    fault(runtime, "this call names %05o as a file, but there is no file block there", block);
    return 0;
}

/* The block of a labelled file has the label's identification in place of the name. */
FileName file_name(const Runtime *runtime, Address file)
{
    FileName name = {""};
    EACH (description, runtime->environment->files->files)
        if (description->block == file)
            strncat(name.text, description->name, FILE_NAME_LENGTH);
    if (*name.text)
        return name;
    for (size_t i = 0; i < FILE_NAME_LENGTH; i++) {
        Word word = machine_fetch(runtime->machine, file + FILE_NAME + i / CHARACTERS_PER_WORD);
        name.text[i] = bcd_to_char(bcd_get(&word, i % CHARACTERS_PER_WORD));
    }
    for (size_t i = FILE_NAME_LENGTH; i > 0 && name.text[i - 1] == ' '; i--)
        name.text[i - 1] = '\0';
    return name;
}

bool fault_on_file(Runtime *runtime, Address file, const char *message, const char *format, ...)
{
    char reason[REASON_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(reason, sizeof reason, format, arguments);
    va_end(arguments);
    return fault(runtime, "file %s: %s: %s", file_name(runtime, file).text, message, reason);
}

void take_exit(Runtime *runtime, Address file, Address exit, const char *event)
{
    if (exit)
        return_to(runtime, exit);
    else
        fault_on_file(runtime, file, event, "the call gives no exit for that");
}

bool iocs_unit_of_file(Runtime *runtime, Address block, Unit *unit)
{
    if (!is_file_block(runtime, block))
        return fault(runtime, "the unit's word has been overwritten");
    DriveNumber device = device_of_unit_block(get(runtime, block, FILE_UNIT));
    if (device == NO_DRIVE)
        return fault_on_file(runtime, block, "NOT AVAILABLE FOR INITIALIZATION", "it has no unit");
    *unit = unit_on(device);
    strcpy(stpcpy(unit->name, "file "), file_name(runtime, block).text);
    return true;
}

static void store_label(Machine *machine, Address file, const LabelDescription *label)
{
    int padding = *label->serial ? 5 - (int)strlen(label->serial) : 0;
    store_characters(machine, file + FILE_SERIAL, 1, " %.*s%s", padding, "0000", label->serial);
    store_characters(machine, file + FILE_REEL, 1, " %04u", label->reel);
    store_characters(machine, file + FILE_RETENTION, 1, "  %04u", label->days);
    store_characters(machine, file + FILE_NAME, FILE_NAME_WORDS, "%s", label->identification);
}

void make_file_block(Runtime *runtime, const FileDescription *description)
{
    Address file = description->block;
    set(runtime, file, FILE_UNIT, unit_block_of(description->primary));
    set(runtime, file, FILE_OTHER_UNIT, unit_block_of(description->secondary));
    set(runtime, file, FILE_IS_MIXED, description->is_mixed);
    set(runtime, file, FILE_CHECKPOINTS, description->checkpoints);
    set(runtime, file, FILE_IS_BINARY, description->is_binary);
    set(runtime, file, FILE_USAGE, description->usage);
    set(runtime, file, FILE_IS_LABELLED, description->label != NULL);
    set(runtime, file, FILE_HAS_SEQUENCE, description->has_sequence);
    set(runtime, file, FILE_HAS_CHECKSUM, description->has_checksum);
    set(runtime, file, FILE_HAS_MANY_REELS, description->has_many_reels);
    set(runtime, file, FILE_IS_HIGH_DENSITY, !description->is_low_density);
    set(runtime, file, FILE_LABEL_ROUTINE, description->label_routine);
    set(runtime, file, FILE_IS_ON_SYSTEM_UNIT, is_system_stream(description->primary));
    set(runtime, file, FILE_IS_SYSTEM_INPUT, description->primary == SYSIN1);
    set(runtime, file, FILE_IS_DEFERRED, description->is_deferred);
    set(runtime, file, FILE_IS_INTERNAL, description->is_internal);
    if (description->label)
        store_label(runtime->machine, file, description->label);
    else
        store_characters(runtime->machine, file + FILE_NAME, FILE_NAME_WORDS, "%s",
                         description->name);
}

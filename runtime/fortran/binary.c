/* Records without a format. A logical record is one or more blocks of a control word and up to 255
 * data words. The control word's decrement counts the data; its address is 0, but in the last block
 * it counts the blocks. */
#include "runtime/state.h"

#include "common/bcd.h"

static Word word_of_record(Record record, size_t index)
{
    Word word = 0;
    for (size_t i = 0; i < CHARACTERS_PER_WORD; i++)
        word = word << 6 | record.codes[index * CHARACTERS_PER_WORD + i];
    return word;
}

static bool take_block(Runtime *runtime, const Unit *unit, Record record, BinaryTransfer *binary)
{
    size_t words = MINIMUM(record.length / CHARACTERS_PER_WORD, COUNT_OF(binary->words));
    for (size_t i = 0; i < words; i++)
        binary->words[i] = word_of_record(record, i);
    binary->next = 0;
    binary->count = word_decrement(binary->words[0]);
    return binary->count < words ||
           fault(runtime, "the record on %s was not written by FORTRAN", unit->name);
}

static bool read_block(Runtime *runtime)
{
    Record record;
    return read_record(runtime, true, &record) &&
           take_block(runtime, &runtime->transfer.unit, record, &runtime->transfer.binary);
}

static bool is_last_block(const BinaryTransfer *binary)
{
    return word_address(binary->words[0]) != 0;
}

static bool write_block(Runtime *runtime, bool is_last)
{
    BinaryTransfer *binary = &runtime->transfer.binary;
    uint8_t codes[COUNT_OF(binary->words) * CHARACTERS_PER_WORD];
    Record record = {codes, (1 + binary->next) * CHARACTERS_PER_WORD, .is_binary = true};
    binary->block_count++;
    binary->words[0] = word_make(0, (int64_t)binary->next, 0, is_last ? binary->block_count : 0);
    binary->next = 0;
    for (size_t i = 0; i < record.length; i++)
        codes[i] = bcd_get(binary->words, i);
    return unit_write(runtime, &runtime->transfer.unit, record);
}

bool binary_begin(Runtime *runtime)
{
    Transfer *transfer = &runtime->transfer;
    transfer->binary.next = transfer->binary.block_count = 0;
    return !transfer->is_input || read_block(runtime);
}

bool binary_word(Runtime *runtime, Word *word)
{
    Transfer *transfer = &runtime->transfer;
    BinaryTransfer *binary = &transfer->binary;
    if (!transfer->is_input) {
        if (binary->next == BLOCK_DATA_WORDS && !write_block(runtime, false))
            return false;
        binary->words[++binary->next] = *word;
        return true;
    }
    while (binary->next == binary->count) {
        if (is_last_block(binary))
            return !catches_error(runtime) &&
                   fault(runtime, "the list is longer than the record on %s", transfer->unit.name);
        if (!read_block(runtime))
            return false;
    }
    *word = binary->words[++binary->next];
    return true;
}

bool binary_end(Runtime *runtime)
{
    Transfer *transfer = &runtime->transfer;
    if (!transfer->is_input)
        return write_block(runtime, true);
    while (!is_last_block(&transfer->binary))
        if (!read_block(runtime))
            return false;
    return true;
}

bool backspace_logical_record(Runtime *runtime, const Unit *unit)
{
    BinaryTransfer last = {0};
    Record record;
    bool is_binary;
    if (!unit_backspace(runtime, unit, &is_binary))
        return false;
    if (!is_binary)
        return true;
    if (!unit_read(runtime, unit, true, &record) || !take_block(runtime, unit, record, &last))
        return false;
    for (Address blocks = MAXIMUM(word_address(last.words[0]), 1); blocks > 0; blocks--)
        if (!unit_backspace(runtime, unit, &is_binary))
            return false;
    return true;
}

/* The line that a READ or WRITE is working on, with or without a format. */
#include "runtime/state.h"

#include "common/bcd.h"

#include <string.h>

static bool read_line(Runtime *runtime)
{
    Line *line = &runtime->transfer.line;
    Record record;
    if (!read_record(runtime, false, &record))
        return false;
    line->length = MINIMUM(record.length, LINE_LIMIT);
    line->card = record.card;
    memcpy(line->codes, record.codes, line->length);
    return true;
}

static bool write_line(Runtime *runtime)
{
    Line *line = &runtime->transfer.line;
    Record record = {line->codes, .length = line->length};
    bool is_written = unit_write(runtime, &runtime->transfer.unit, record);
    memset(line->codes, BCD_BLANK, line->length);
    line->length = 0;
    return is_written;
}

bool next_line(Runtime *runtime)
{
    runtime->transfer.line.column = 0;
    return runtime->transfer.is_input ? read_line(runtime) : write_line(runtime);
}

bool begin_lines(Runtime *runtime)
{
    Line *line = &runtime->transfer.line;
    line->column = line->length = 0;
    memset(line->codes, BCD_BLANK, sizeof line->codes);
    return !runtime->transfer.is_input || read_line(runtime);
}

bool catches_error(Runtime *runtime)
{
    runtime->transfer.mishap = runtime->transfer.caught & MISHAP_ERROR;
    return runtime->transfer.mishap != NO_MISHAP;
}

uint8_t *take_columns(Runtime *runtime, int width)
{
    Transfer *transfer = &runtime->transfer;
    Line *line = &transfer->line;
    size_t end = line->column + width;
    if (transfer->is_input && end > line->length) {
        if (!catches_error(runtime))
            fault(runtime, "the format reads to column %zu, and the record on %s has only %zu", end,
                  transfer->unit.name, line->length);
        return NULL;
    }
    if (end > LINE_LIMIT) {
        fault(runtime, "the format writes to column %zu, and a record can have only %d", end,
              LINE_LIMIT);
        return NULL;
    }
    line->length = MAXIMUM(line->length, end);
    line->column = end;
    return &line->codes[end - width];
}

bool put_text(Runtime *runtime, const char *text)
{
    uint8_t *columns = take_columns(runtime, (int)strlen(text));
    for (size_t i = 0; columns && text[i]; i++)
        columns[i] = bcd_from_char_or_blank(text[i]);
    return columns != NULL;
}

bool put_field(Runtime *runtime, Edit edit, WordPair value)
{
    uint8_t *columns = take_columns(runtime, edit.width);
    if (columns)
        edit_output(edit, value, &runtime->transfer.powers, columns);
    return columns != NULL;
}

static bool read_field(Runtime *runtime, Edit edit, WordPair *value)
{
    const Line *line = &runtime->transfer.line;
    const uint8_t *columns = take_columns(runtime, edit.width);
    InputFlaw flaw = {0};
    if (!columns)
        return false;
    *value = edit_input(edit, columns, &flaw);
    if (!flaw.problem)
        return true;
    if (catches_error(runtime))
        return false;
    int column = (int)(columns - line->codes) + flaw.offset + 1;
    warn(runtime, (Position){line->card, column}, "column %d, in the %c field: %s; %s", column,
         edit.letter, flaw.problem, flaw.remedy);
    return !model_is_7040(runtime->machine->model) ||
           fault(runtime, "the library of the %s does not go on after bad data",
                 model_name(runtime->machine->model));
}

bool transfer_field(Runtime *runtime, Edit edit, WordPair *value)
{
    return runtime->transfer.is_input ? read_field(runtime, edit, value)
                                      : put_field(runtime, edit, *value);
}

bool put_value(Runtime *runtime, Edit edit, ValueType type, Address address)
{
    WordPair value = fetch_item(runtime, address, value_words(type));
    if (type != VALUE_COMPLEX)
        return put_field(runtime, edit, value);
    return put_text(runtime, "(") && put_field(runtime, edit, (WordPair){.high = value.high}) &&
           put_text(runtime, ",") && put_field(runtime, edit, (WordPair){.high = value.low}) &&
           put_text(runtime, ")");
}

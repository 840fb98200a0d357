/* Obeying a format. It is read from core as the list goes along, so it may have been read in or
 * built by the program, and an H field that is read into changes it in place. */
#include "runtime/state.h"

#include "common/bcd.h"

static bool copy_text(Runtime *runtime, FormatItem item)
{
    FormattedTransfer *format = &runtime->transfer.formatted;
    for (size_t at = item.text; at < item.text + item.width; at++) {
        uint8_t *column = take_columns(runtime, 1);
        uint8_t code = bcd_get(format->scanner.words, at);
        Address address = format->address + at / CHARACTERS_PER_WORD;
        if (!column)
            return false;
        if (!runtime->transfer.is_input)
            *column = code;
        else if (item.kind == FORMAT_TEXT)
            machine_store(runtime->machine, address,
                          bcd_replace(machine_fetch(runtime->machine, address), at, *column));
        at += item.kind == FORMAT_QUOTED && code == bcd_get(format->scanner.words, item.text - 1);
    }
    return true;
}

static bool open_group(Runtime *runtime, FormatItem item)
{
    FormattedTransfer *format = &runtime->transfer.formatted;
    if (format->depth == FORMAT_DEPTH_LIMIT)
        return fault(runtime, "the format's groups are nested too deeply");
    if (format->depth == 1)
        format->reversion = item.start;
    format->groups[format->depth++] = (OpenGroup){format->scanner.at, item.count - 1};
    return true;
}

static void close_group(FormattedTransfer *format)
{
    OpenGroup *group = &format->groups[format->depth - 1];
    if (group->repeats_left-- > 0)
        format->scanner.at = group->start;
    else
        format->depth--;
}

static bool obey(Runtime *runtime, FormatItem item)
{
    FormattedTransfer *format = &runtime->transfer.formatted;
    Line *line = &runtime->transfer.line;
    switch (item.kind) {
    case FORMAT_OPEN:
        return open_group(runtime, item);
    case FORMAT_SLASH:
        for (int i = 0; i < item.count; i++)
            if (!next_line(runtime))
                return false;
        return true;
    case FORMAT_TEXT:
    case FORMAT_QUOTED:
        return copy_text(runtime, item);
    case FORMAT_SKIP:
        line->column += item.width;
        if (!runtime->transfer.is_input)
            line->length = MAXIMUM(line->length, MINIMUM(line->column, LINE_LIMIT));
        return true;
    case FORMAT_TAB:
        line->column = item.width - 1;
        return true;
    case FORMAT_SCALE:
        format->scale = item.count;
        return true;
    case FORMAT_ERROR:
        return fault(runtime, "at character %zu of the format: %s", item.start + 1, item.error);
    default:
        return true;
    }
}

/* Goes on to the next field, or to the last parenthesis, which leaves no field in hand. */
static bool advance(Runtime *runtime)
{
    enum { STEP_LIMIT = 1000000 };
    FormattedTransfer *format = &runtime->transfer.formatted;
    for (int steps = 0; format->field.count == 0; steps++) {
        FormatItem item = format_next(&format->scanner);
        if (steps == STEP_LIMIT)
            return fault(runtime, "the format repeats a million items that are not fields");
        if (item.kind == FORMAT_FIELD)
            format->field = item;
        else if (item.kind == FORMAT_CLOSE && format->depth == 1)
            break;
        else if (item.kind == FORMAT_CLOSE)
            close_group(format);
        else if (!obey(runtime, item))
            return false;
    }
    return true;
}

bool formatted_begin(Runtime *runtime, Address address)
{
    FormattedTransfer *format = &runtime->transfer.formatted;
    format->address = address;
    format->scanner =
        (FormatScanner){&runtime->machine->core[address],
                        .length = (size_t)(CORE_SIZE - address) * CHARACTERS_PER_WORD};
    FormatItem first = format_next(&format->scanner);
    if (first.kind != FORMAT_OPEN || first.has_count)
        return fault(runtime, "the format does not start with a parenthesis");
    format->depth = 1;
    format->reversion = format->scanner.at;
    format->has_met_field = false;
    format->field.count = format->scale = 0;
    return begin_lines(runtime);
}

bool formatted_next_field(Runtime *runtime, Edit *edit)
{
    FormattedTransfer *format = &runtime->transfer.formatted;
    while (advance(runtime)) {
        if (format->field.count > 0) {
            format->field.count--;
            format->has_met_field = true;
            *edit = (Edit){format->field.letter, format->field.width, format->field.decimals,
                           .scale = format->scale};
            return true;
        }
        if (!format->has_met_field)
            return fault(runtime, "the format has no field for the items of the list");
        format->has_met_field = false;
        format->scanner.at = format->reversion;
        if (!next_line(runtime))
            return false;
    }
    return false;
}

bool formatted_end(Runtime *runtime)
{
    return advance(runtime) && (runtime->transfer.is_input || next_line(runtime));
}

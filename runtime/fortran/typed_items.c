/* Items whose type the call tells, as IBM's calls never do. That allows lists without a format, the
 * G field, and the whole of a double in an F, E or A field. */
#include "runtime/state.h"

#include "common/bcd.h"

enum { EXPONENT_WIDTH = 4 };

/* The exponent that an E field would print, rounding and all. */
static int printed_exponent(Runtime *runtime, Edit edit, WordPair value)
{
    uint8_t last[EXPONENT_WIDTH - 1];
    edit_output((Edit){'E', COUNT_OF(last), edit.decimals, .is_double = edit.is_double}, value,
                &runtime->transfer.powers, last);
    if (last[1] == BCD_BLANK)
        return 1;
    return (last[0] == BCD_BLANK ? 1 : -1) * (last[1] * 10 + last[2]);
}

/* G shows so many significant digits, without an exponent if they can do without one. */
static bool put_general(Runtime *runtime, Edit edit, WordPair value)
{
    int exponent = printed_exponent(runtime, edit, value);
    if (exponent < 0 || exponent > edit.decimals || edit.width <= EXPONENT_WIDTH) {
        edit.letter = edit.is_double ? 'D' : 'E';
        return put_field(runtime, edit, value);
    }
    Edit fixed = {'F', edit.width - EXPONENT_WIDTH, edit.decimals - exponent,
                  .is_double = edit.is_double};
    return put_field(runtime, fixed, value) && put_text(runtime, "    ");
}

static bool transfer_long_text(Runtime *runtime, Edit edit, WordPair *value)
{
    WordPair first = {.high = value->high}, second = {.high = value->low};
    int rest = MINIMUM(edit.width - CHARACTERS_PER_WORD, CHARACTERS_PER_WORD);
    if (rest <= 0 && runtime->transfer.is_input)
        second.high = BLANK_WORD;
    bool is_done =
        transfer_field(runtime, (Edit){'A', .width = edit.width - MAXIMUM(rest, 0)}, &first) &&
        (rest <= 0 || transfer_field(runtime, (Edit){'A', .width = rest}, &second));
    *value = (WordPair){first.high, second.high};
    return is_done;
}

static bool formatted_value(Runtime *runtime, ValueType type, WordPair *value)
{
    Edit edit;
    if (!formatted_next_field(runtime, &edit))
        return false;
    edit.is_double = type == VALUE_DOUBLE;
    if (edit.letter == 'A' && edit.is_double)
        return transfer_long_text(runtime, edit, value);
    if (edit.letter == 'G' && (type == VALUE_INTEGER || type == VALUE_LOGICAL))
        edit.letter = type == VALUE_INTEGER ? 'I' : 'L';
    return edit.letter == 'G' && !runtime->transfer.is_input ? put_general(runtime, edit, *value)
                                                             : transfer_field(runtime, edit, value);
}

static bool transfer_element(Runtime *runtime, Address address, ValueType type)
{
    if (type == VALUE_COMPLEX)
        return transfer_element(runtime, address, VALUE_REAL) &&
               transfer_element(runtime, address + 1, VALUE_REAL);
    int words = value_words(type);
    WordPair value = fetch_item(runtime, address, words);
    if (!(runtime->transfer.kind == FORMATTED ? formatted_value(runtime, type, &value)
                                              : transfer_item(runtime, &value, words)))
        return false;
    if (runtime->transfer.is_input)
        store_item(runtime, address, words, value);
    return true;
}

/* Lists without a format */

/* Gives the number of elements that it has dealt with, or 0. */
static int read_listed(Runtime *runtime, Address address, ValueType type, int room)
{
    FreeInput *input = &runtime->transfer.free;
    if (input->constant.repeats_left == 0 && !input->has_met_slash) {
        char next = free_peek_item(runtime);
        input->has_met_slash = next == '/';
        if (!next || (next != '/' && !free_take_constant(runtime)))
            return 0;
    }
    return input->has_met_slash ? room : free_store(runtime, address, type, room);
}

/* Each line starts with a blank for its carriage control. */
static bool make_room(Runtime *runtime, int width)
{
    const Line *line = &runtime->transfer.line;
    return (line->column + width <= LINE_LIMIT || next_line(runtime)) &&
           (line->column > 0 || put_text(runtime, " "));
}

static bool write_listed(Runtime *runtime, Address address, ValueType type)
{
    static const Edit edits[] = {
        [VALUE_INTEGER] = {'I', .width = 13},
        [VALUE_REAL] = {'G', 16, .decimals = 8},
        [VALUE_LOGICAL] = {'L', .width = 2},
        [VALUE_DOUBLE] = {'G', 24, 16, .is_double = true},
        [VALUE_COMPLEX] = {'E', 15, .decimals = 8},
    };
    Edit edit = edits[type];
    if (!make_room(runtime,
                   type == VALUE_COMPLEX ? 2 * edit.width + (int)sizeof "(,)" : edit.width))
        return false;
    if (edit.letter == 'G')
        return put_general(runtime, edit, fetch_item(runtime, address, value_words(type)));
    return (type != VALUE_COMPLEX || put_text(runtime, " ")) &&
           put_value(runtime, edit, type, address);
}

static bool write_listed_text(Runtime *runtime, Address address, int length)
{
    for (int i = 0; i < length; i++) {
        Word word = machine_fetch(runtime->machine, address + i / CHARACTERS_PER_WORD);
        uint8_t *column = make_room(runtime, 1) ? take_columns(runtime, 1) : NULL;
        if (!column)
            return false;
        *column = bcd_get(&word, i % CHARACTERS_PER_WORD);
    }
    return true;
}

bool transfer_typed(Runtime *runtime, Address address, int count, ValueType type)
{
    const Transfer *transfer = &runtime->transfer;
    bool is_listed = transfer->kind == LISTED;
    if (type > VALUE_TEXT || (type == VALUE_TEXT && (!is_listed || transfer->is_input)))
        return fault(runtime, "an item of type %u cannot be read or written here", type);
    if (type == VALUE_TEXT)
        return write_listed_text(runtime, address, count);
    for (int done; count > 0; count -= done, address += done * value_words(type)) {
        done = !is_listed           ? transfer_element(runtime, address, type)
               : transfer->is_input ? read_listed(runtime, address, type, count)
                                    : write_listed(runtime, address, type);
        if (done == 0)
            return false;
    }
    return true;
}

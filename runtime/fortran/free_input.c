/* Input without a format, for NAMELIST and for lists. Constants are parted by commas, blanks or the
 * ends of lines. n*c stands for n of them, and nothing between two commas leaves an item alone. */
#include "runtime/state.h"

#include "common/bcd.h"

#include <ctype.h>
#include <string.h>

char line_character(const Line *line, size_t column)
{
    return (char)(column < line->length ? bcd_to_char(line->codes[column]) : ' ');
}

bool fail_in_data(Runtime *runtime, size_t column, const char *problem)
{
    const Transfer *transfer = &runtime->transfer;
    const Card *card = transfer->line.card;
    if (catches_error(runtime))
        return false;
    if (card && card->file)
        return fault(runtime, "in the data at %s:%d:%zu: %s", card->file, card->number, column + 1,
                     problem);
    return fault(runtime, "in column %zu of the record on %s: %s", column + 1, transfer->unit.name,
                 problem);
}

char free_peek(Runtime *runtime)
{
    Line *line = &runtime->transfer.line;
    while (line_character(line, line->column) == ' ')
        if (++line->column >= line->length && !next_line(runtime))
            return '\0';
    return line_character(line, line->column);
}

char free_peek_item(Runtime *runtime)
{
    FreeInput *input = &runtime->transfer.free;
    char next = free_peek(runtime);
    bool is_separator = next == ',' && input->follows_constant;
    input->follows_constant = false;
    runtime->transfer.line.column += is_separator;
    return (char)(is_separator ? free_peek(runtime) : next);
}

/* A number and this mark after it, as in 3* and 6H. 0 if they are not there. */
static int take_count(Line *line, char mark)
{
    size_t end = line->column;
    int count = 0;
    for (; isdigit(line_character(line, end)); end++)
        count = MINIMUM(count * 10 + line->codes[end], CORE_SIZE);
    if (count == 0 || line_character(line, end) != mark)
        return 0;
    line->column = end + 1;
    return count;
}

static void take_character(Line *line, FreeConstant *constant)
{
    if (constant->length < LINE_LIMIT)
        constant->codes[constant->length++] = line->codes[line->column];
    line->column++;
}

/* The library writes a blank for the plus of an exponent, and must read what it writes. */
static bool is_at_blank_sign(const Line *line)
{
    size_t at = line->column;
    return at >= 2 && line_character(line, at) == ' ' && isdigit(line_character(line, at + 1)) &&
           strchr("ED", line_character(line, at - 1)) && !isalpha(line_character(line, at - 2));
}

static void take_plain(Line *line, FreeConstant *constant)
{
    while (!strchr(" ,/$)", line_character(line, line->column)) || is_at_blank_sign(line))
        take_character(line, constant);
}

static bool take_complex(Runtime *runtime, FreeConstant *constant)
{
    Line *line = &runtime->transfer.line;
    line->column++;
    for (const char *closer = ",)"; *closer; closer++) {
        constant->real_length = constant->length;
        if (!free_peek(runtime))
            return false;
        take_plain(line, constant);
        char next = free_peek(runtime);
        if (next != *closer)
            return next && fail_in_data(runtime, line->column,
                                        "a complex constant is two numbers in parentheses");
        line->column++;
    }
    return true;
}

static bool take_quoted(Runtime *runtime, FreeConstant *constant)
{
    Line *line = &runtime->transfer.line;
    for (line->column++; line->column < line->length; take_character(line, constant))
        if (line_character(line, line->column) == '\'' &&
            line_character(line, ++line->column) != '\'')
            return true;
    return fail_in_data(runtime, constant->column, "this text has no closing quote");
}

bool free_take_constant(Runtime *runtime)
{
    Line *line = &runtime->transfer.line;
    FreeConstant *constant = &runtime->transfer.free.constant;
    int repeats = take_count(line, '*');
    *constant =
        (FreeConstant){CONSTANT_TEXT, .repeats_left = MAXIMUM(repeats, 1), .column = line->column};
    runtime->transfer.free.follows_constant = true;

    int hollerith = take_count(line, 'H');
    char first = line_character(line, line->column);
    if (hollerith) {
        while (hollerith-- > 0 && line->column < line->length)
            take_character(line, constant);
        return true;
    }
    if (first == '\'')
        return take_quoted(runtime, constant);
    if (first == ')' || first == '$')
        return fail_in_data(runtime, line->column, "this character has no meaning here");
    constant->kind = first == '(' ? CONSTANT_COMPLEX : CONSTANT_PLAIN;
    if (constant->kind == CONSTANT_COMPLEX)
        return take_complex(runtime, constant);
    take_plain(line, constant);
    constant->kind = constant->length ? CONSTANT_PLAIN : CONSTANT_NULL;
    return true;
}

/* An integer may be written as a real number, and loses its fraction. */
static Word whole_part(WordPair value)
{
    int shift = (int)(word_magnitude(value.high) >> FRACTION_BITS) - 128 - DOUBLE_PRECISION;
    Word fraction = (value.high & FRACTION_MASK) << FRACTION_BITS | (value.low & FRACTION_MASK);
    return (value.high & SIGN_BIT) | (shift <= -DOUBLE_PRECISION ? 0 : fraction >> -shift);
}

static bool convert(Runtime *runtime, const uint8_t *codes, int length, ValueType type,
                    WordPair *value)
{
    const Word least_beyond_integers = 0244400000000;
    bool has_digit = false, has_point = length > 1 && bcd_to_char(codes[0]) == '.';
    for (int i = 0; i < length; i++)
        has_digit |= codes[i] < 10;
    InputFlaw flaw = {0};
    if (type == VALUE_LOGICAL)
        *value = edit_input((Edit){'L', .width = length - has_point}, codes + has_point, &flaw);
    else if (has_digit)
        *value = edit_input((Edit){type == VALUE_REAL ? 'E' : 'D', .width = length}, codes, &flaw);
    else
        flaw.problem = "a number is needed here";
    if (!flaw.problem && type == VALUE_INTEGER) {
        if (word_magnitude(value->high) < least_beyond_integers)
            value->high = whole_part(*value);
        else
            flaw.problem = "this integer is too great";
    }
    return !flaw.problem ||
           fail_in_data(runtime, runtime->transfer.free.constant.column + flaw.offset,
                        flaw.problem);
}

/* Text runs on from element to element, as in DATA. */
static int store_text(Runtime *runtime, Address address, ValueType type, int room)
{
    const FreeConstant *constant = &runtime->transfer.free.constant;
    int each = value_words(type) * CHARACTERS_PER_WORD;
    int elements = MINIMUM(MAXIMUM((constant->length + each - 1) / each, 1), room);
    Word word = 0;
    for (int i = 0; i < elements * each; i++) {
        word = bcd_replace(word, i, i < constant->length ? constant->codes[i] : BCD_BLANK);
        machine_store(runtime->machine, address + i / CHARACTERS_PER_WORD, word);
    }
    return elements;
}

static bool convert_constant(Runtime *runtime, ValueType type, WordPair *value)
{
    const FreeConstant *constant = &runtime->transfer.free.constant;
    if (constant->kind == CONSTANT_PLAIN) {
        bool is_complex = type == VALUE_COMPLEX;
        if (!convert(runtime, constant->codes, constant->length, is_complex ? VALUE_REAL : type,
                     value))
            return false;
        value->low = is_complex ? 0 : value->low;
        return true;
    }
    WordPair imaginary = {0};
    int split = constant->real_length;
    if (type != VALUE_COMPLEX)
        return fail_in_data(runtime, constant->column, "this is complex, and its variable is not");
    if (!convert(runtime, constant->codes, split, VALUE_REAL, value) ||
        !convert(runtime, constant->codes + split, constant->length - split, VALUE_REAL,
                 &imaginary))
        return false;
    value->low = imaginary.high;
    return true;
}

int free_store(Runtime *runtime, Address address, ValueType type, int room)
{
    FreeConstant *constant = &runtime->transfer.free.constant;
    WordPair value = {0};
    constant->repeats_left--;
    if (constant->kind == CONSTANT_NULL)
        return 1;
    if (constant->kind == CONSTANT_TEXT)
        return store_text(runtime, address, type, room);
    if (!convert_constant(runtime, type, &value))
        return 0;
    store_item(runtime, address, value_words(type), value);
    return 1;
}

/* Input fields. Blanks are zeros wherever they stand, and a numeric field that is all blank is
 * minus zero, by which programs told a missing value. */
#include "runtime/fortran/edit.h"

#include "common/bcd.h"

typedef struct {
    const uint8_t *columns;
    int at, width;
    InputFlaw *flaw;
} Reader;

static char peek(const Reader *reader)
{
    return (char)(reader->at < reader->width ? bcd_to_char(reader->columns[reader->at]) : '\0');
}

static void complain(Reader *reader, const char *problem, const char *remedy)
{
    if (!reader->flaw->problem)
        *reader->flaw = (InputFlaw){problem, remedy, reader->at < reader->width ? reader->at : 0};
}

static void skip_blanks(Reader *reader)
{
    while (peek(reader) == ' ')
        reader->at++;
}

static Word take_sign(Reader *reader)
{
    skip_blanks(reader);
    char first = peek(reader);
    reader->at += first == '+' || first == '-';
    return first == '-' ? SIGN_BIT : 0;
}

static unsigned take_digit(Reader *reader, unsigned base)
{
    unsigned code = reader->columns[reader->at];
    if (code >= base && code != BCD_BLANK)
        complain(reader,
                 peek(reader) == 'O' ? "this is the letter O" : "this character is no digit",
                 "it is taken for a zero");
    reader->at++;
    return code < base ? code : 0;
}

static Word take_whole_number(Reader *reader, unsigned base, Word mask)
{
    Word sign = take_sign(reader), number = 0;
    while (peek(reader))
        number = (number * base + take_digit(reader, base)) & mask;
    return sign | number;
}

static bool starts_exponent(char character)
{
    return character == 'E' || character == 'D' || character == '+' || character == '-';
}

static int take_exponent(Reader *reader)
{
    enum { EXPONENT_LIMIT = 9999 };
    reader->at += peek(reader) == 'E' || peek(reader) == 'D';
    int64_t exponent = word_to_integer(take_whole_number(reader, 10, MAGNITUDE_MASK));
    return (int)(exponent > EXPONENT_LIMIT    ? EXPONENT_LIMIT
                 : exponent < -EXPONENT_LIMIT ? -EXPONENT_LIMIT
                                              : exponent);
}

/* An F field can have no exponent, and only an F field heeds the scale factor. */
static WordPair take_real(Reader *reader, Edit edit)
{
    Word sign = take_sign(reader);
    Decimal number = {0};
    bool has_point = false;
    while (peek(reader) && (edit.letter == 'F' || !starts_exponent(peek(reader)))) {
        if (peek(reader) == '.' && !has_point) {
            has_point = true;
            reader->at++;
        } else {
            decimal_append(&number, take_digit(reader, 10), has_point);
        }
    }
    number.exponent += edit.letter == 'F' ? -edit.scale : take_exponent(reader);
    number.exponent -= has_point ? 0 : edit.decimals;
    Converted real = decimal_to_float(
        number, edit.letter == 'D' || edit.is_double ? DOUBLE_PRECISION : SINGLE_PRECISION);
    if (real.range == TOO_GREAT)
        complain(reader, "this number is too great", "it is taken for 1.7E38");
    else if (real.range == TOO_SMALL)
        complain(reader, "this number is too small", "it is taken for zero");
    return (WordPair){sign | real.value.high, sign | real.value.low};
}

static Word take_logical(Reader *reader)
{
    skip_blanks(reader);
    char first = peek(reader);
    if (first && first != 'T' && first != 'F')
        complain(reader, "this is neither T nor F", "it is taken for F");
    return first == 'T';
}

static Word take_text(const Reader *reader)
{
    Word text = BLANK_WORD;
    int first = reader->width > CHARACTERS_PER_WORD ? reader->width - CHARACTERS_PER_WORD : 0;
    for (int i = first; i < reader->width; i++)
        text = bcd_replace(text, i - first, reader->columns[i]);
    return text;
}

WordPair edit_input(Edit edit, const uint8_t *columns, InputFlaw *flaw)
{
    Reader reader = {columns, 0, edit.width, flaw};
    if (edit.letter == 'A')
        return (WordPair){.high = take_text(&reader)};
    if (edit.letter == 'L')
        return (WordPair){.high = take_logical(&reader)};
    if (edit.letter == 'O')
        return (WordPair){.high = take_whole_number(&reader, 8, WORD_MASK)};
    skip_blanks(&reader);
    if (!peek(&reader))
        return (WordPair){SIGN_BIT, SIGN_BIT};
    if (edit.letter == 'I')
        return (WordPair){.high = take_whole_number(&reader, 10, MAGNITUDE_MASK)};
    return take_real(&reader, edit);
}

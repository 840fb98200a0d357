/* Output fields. Each is built from the right, and what does not fit on the left is lost without a
 * sign, as it was in 1965. */
#include "runtime/fortran/edit.h"

#include "common/bcd.h"
#include "common/floating.h"

#include <stdlib.h>
#include <string.h>

/* IBM's digits are wrong from the tenth decimal on. Such fields get the number's true digits. */
enum { IBM_DECIMAL_LIMIT = 9, EXPONENT_WIDTH = 4, DIGIT_LIMIT = 200 };

typedef struct {
    uint8_t *start, *at; /* the next character goes before `at` */
} Field;

static void put_code(Field *field, unsigned code)
{
    if (field->at > field->start)
        *--field->at = (uint8_t)code;
}

static void put(Field *field, char character)
{
    put_code(field, bcd_from_char_or_blank(character));
}

static void put_blanks(Field *field, int count)
{
    field->at -= MINIMUM(count, field->at - field->start);
}

static void put_digits(Field *field, Wide number, unsigned base, int least)
{
    for (; number > UINT64_MAX; number /= base, least--)
        put_code(field, number % base);
    for (uint64_t rest = (uint64_t)number; rest > 0 || least > 0; rest /= base, least--)
        put_code(field, rest % base);
}

static void put_sign(Field *field, Word value)
{
    if (word_is_negative(value))
        put(field, '-');
}

static void put_octal(Field *field, Word value, int width)
{
    enum { WORD_DIGITS = 12 };
    put_digits(field, width < WORD_DIGITS ? word_magnitude(value) : value, 8,
               width < WORD_DIGITS ? 1 : WORD_DIGITS);
    put_sign(field, width < WORD_DIGITS ? value : 0);
}

/* Half a unit of the last place. A single-precision field has it to 35 binary places only, which
 * sends an exact tie down at some numbers of decimals. */
static Fixed rounded(Fixed y, int decimals, bool is_coarse)
{
    const Wide one = (Wide)1 << FIXED_PLACES, grain = one >> SINGLE_PLACES;
    Wide half = one / 2;
    for (int i = 0; i < decimals && half > 0; i++)
        half /= 10;
    y.fraction += is_coarse ? (half + grain / 2) & ~(grain - 1) : half;
    return (Fixed){y.whole + (y.fraction >> FIXED_PLACES), y.fraction & (one - 1)};
}

static void put_fixed(Field *field, Fixed y, int decimals)
{
    uint8_t digits[DIGIT_LIMIT];
    int count = MINIMUM(decimals, DIGIT_LIMIT);
    for (int i = 0; i < count; i++) {
        y.fraction *= 10;
        digits[i] = (uint8_t)(y.fraction >> FIXED_PLACES);
        y.fraction &= ((Wide)1 << FIXED_PLACES) - 1;
    }
    while (count > 0)
        put_code(field, digits[--count]);
    put(field, '.');
    put_digits(field, y.whole, 10, 1);
}

static bool is_coarse(Edit edit)
{
    return edit.letter != 'D' && !edit.is_double && edit.decimals <= IBM_DECIMAL_LIMIT;
}

/* The magnitude divided by 10^exponent, and rounded for the field. */
static Fixed digits_of(Edit edit, WordPair value, int exponent, PowersOfTen *powers)
{
    int places = edit.letter == 'D' ? DOUBLE_PRECISION : FIXED_PLACES;
    return rounded(is_coarse(edit) ? scale_single(value.high, exponent, powers)
                                   : scale_double(value, exponent, places, powers),
                   edit.decimals, is_coarse(edit));
}

static bool has_more_digits(Wide whole, int count)
{
    for (; count > 0 && whole > 0; count--)
        whole /= 10;
    return whole > 0;
}

static void put_e(Field *field, Edit edit, WordPair value, PowersOfTen *powers)
{
    int exponent =
        decimal_exponent(value, is_coarse(edit) ? SINGLE_PRECISION : DOUBLE_PRECISION, powers) -
        edit.scale;
    Fixed y = digits_of(edit, value, exponent, powers);
    if (has_more_digits(y.whole, abs(edit.scale)))
        y = digits_of(edit, value, ++exponent, powers);
    put_digits(field, abs(exponent) % 100, 10, 2);
    put(field, exponent < 0 ? '-' : ' ');
    put(field, edit.letter == 'D' ? 'D' : 'E');
    put_fixed(field, y, edit.decimals);
}

static void put_real(Field *field, Edit edit, WordPair value, PowersOfTen *powers)
{
    if (edit.letter != 'D' && !edit.is_double)
        value.low = 0;
    if (((value.high | value.low) & FRACTION_MASK) == 0) {
        put_blanks(field, edit.decimals + (edit.letter == 'F' ? 0 : EXPONENT_WIDTH));
        put_fixed(field, (Fixed){0}, 0);
    } else if (edit.letter == 'F') {
        put_fixed(field, digits_of(edit, value, -edit.scale, powers), edit.decimals);
    } else {
        put_e(field, edit, value, powers);
    }
    put_sign(field, value.high);
}

void edit_output(Edit edit, WordPair value, PowersOfTen *powers, uint8_t *columns)
{
    Field field = {columns, columns + edit.width};
    memset(columns, BCD_BLANK, edit.width);
    switch (edit.letter) {
    case 'I':
        put_digits(&field, word_magnitude(value.high), 10, 1);
        put_sign(&field, value.high);
        break;
    case 'O':
        put_octal(&field, value.high, edit.width);
        break;
    case 'L':
        put(&field, word_magnitude(value.high) ? 'T' : 'F');
        break;
    case 'A':
        for (int i = MINIMUM(edit.width, CHARACTERS_PER_WORD); i-- > 0;)
            put_code(&field, bcd_get(&value.high, i));
        break;
    default:
        put_real(&field, edit, value, powers);
    }
}

/* Numbers as words: the subfields of DEC and OCT, and literals.
 *
 * A decimal number is an integer, or floating if it has a point or an E, or fixed if it has a B,
 * which names the bit that its binary point follows. MAP doubles the letter for a pair of words.
 * MAP rounds a floating number and FAP cuts it; both cut a fixed one. */
#include "frontends/assembler/assembly.h"

#include "common/decimal.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { MAGNITUDE_BITS = 35, EXPONENT_LIMIT = 99 };

typedef struct {
    Decimal number;
    bool is_negative, is_floating, is_fixed, is_pair;
    int point; /* after B */
} Written;

static Datum fail(Syntax *syntax, int offset, const char *message)
{
    complain(syntax->assembly, syntax->statement, offset, "%s", message);
    return (Datum){.size = 1};
}

static bool take_sign(const char **text)
{
    bool is_negative = **text == '-';
    *text += is_negative || **text == '+';
    return is_negative;
}

int64_t number_from_text(Syntax *syntax, int offset, const char *text)
{
    char *end;
    Word number = strtoull(text, &end, syntax->is_octal ? 8 : 10);
    if (*end)
        return (int64_t)fail(syntax, offset, "this number is octal, and has no 8 or 9").words.high;
    if (number > WORD_MASK)
        return (int64_t)fail(syntax, offset, "this number does not fit in a word").words.high;
    return (int64_t)number;
}

Datum datum_from_octal(Syntax *syntax, int offset, const char *text)
{
    Word sign = take_sign(&text) ? SIGN_BIT : 0;
    if (text[strspn(text, "01234567")])
        return fail(syntax, offset, "an octal number has only the digits 0 to 7");
    Word number = strtoull(text, NULL, 8);
    if (number > WORD_MASK)
        return fail(syntax, offset, "an octal number has at most twelve digits");
    return datum_of_word(sign | number);
}

static int take_exponent(const char **text)
{
    int sign = take_sign(text) ? -1 : 1, value = 0;
    for (; isdigit((unsigned char)**text); ++*text)
        value = MINIMUM(value * 10 + **text - '0', 10 * EXPONENT_LIMIT);
    return sign * value;
}

static bool scan_decimal(const char *text, Written *written)
{
    written->is_negative = take_sign(&text);
    for (; isdigit((unsigned char)*text) || (*text == '.' && !written->is_floating); text++) {
        if (*text == '.')
            written->is_floating = true;
        else
            decimal_append(&written->number, *text - '0', written->is_floating);
    }
    for (bool has_exponent = false;
         (*text == 'E' && !has_exponent) || (*text == 'B' && !written->is_fixed);) {
        char letter = *text++;
        written->is_pair |= *text == letter;
        text += *text == letter;
        if (letter == 'E') {
            written->is_floating = has_exponent = true;
            written->number.exponent += take_exponent(&text);
        } else {
            written->is_fixed = true;
            written->point = take_exponent(&text);
        }
    }
    return !*text;
}

/* The whole part of number * 2^shift, by long division of its decimal digits. False if that takes
 * more than `bits` bits. */
static bool scale_exactly(Decimal number, int shift, int bits, Wide *result)
{
    enum { DIGIT_LIMIT = 512 };
    uint8_t digits[DIGIT_LIMIT] = {0}; /* the least first */
    int count = MAXIMUM(number.exponent, 0);
    for (; number.digits; number.digits /= 10)
        digits[count++] = number.digits % 10;
    for (; shift > 0; shift--) {
        int carry = 0;
        for (int i = 0; i < count || carry; i++, carry /= 10) {
            carry += 2 * digits[i];
            digits[i] = carry % 10;
            count = MAXIMUM(count, i + 1);
        }
    }
    for (; shift < 0; shift++)
        for (int i = count - 1, rest = 0; i >= 0; i--) {
            rest = rest % 2 * 10 + digits[i];
            digits[i] = rest / 2;
        }
    *result = 0;
    for (int i = count - 1; i >= MAXIMUM(-number.exponent, 0) && !(*result >> bits); i--)
        *result = *result * 10 + digits[i];
    return !(*result >> bits);
}

static bool make_fixed(Written written, WordPair *words)
{
    enum { POINT_LIMIT = 300 };
    int bits = written.is_pair ? 2 * MAGNITUDE_BITS : MAGNITUDE_BITS;
    int point = written.is_fixed ? written.point : bits;
    Wide whole;
    if (abs(point) > POINT_LIMIT || !scale_exactly(written.number, bits - point, bits, &whole))
        return false;
    *words = (WordPair){(Word)(whole >> (bits - MAGNITUDE_BITS)), (Word)whole & MAGNITUDE_MASK};
    return true;
}

/* FAP multiplies or divides the digits by a power of ten that it has rounded to a single word. */
static Binary cut_to_binary(Decimal number)
{
    enum { DIGIT_BITS = 62 };
    Binary power = decimal_to_binary((Decimal){1, 1, abs(number.exponent)}, SINGLE_PRECISION);
    Binary digits = decimal_to_binary((Decimal){number.digits, number.digit_count, 0}, DIGIT_BITS);
    bool divides = number.exponent < 0;
    Wide fraction =
        divides ? digits.fraction / power.fraction : (Wide)digits.fraction * power.fraction;
    int exponent = digits.exponent + (divides ? -power.exponent : power.exponent);
    for (; fraction >> SINGLE_PRECISION; fraction >>= 1)
        exponent++;
    return (Binary){(Word)fraction, exponent};
}

static bool make_floating(Written written, Languages language, WordPair *words)
{
    Converted converted =
        decimal_to_float(written.number, written.is_pair ? DOUBLE_PRECISION : SINGLE_PRECISION);
    if (language == FAP && converted.range == IN_RANGE && written.number.digits)
        converted = binary_to_float(cut_to_binary(written.number), SINGLE_PRECISION);
    *words = converted.value;
    return converted.range == IN_RANGE;
}

Datum datum_from_decimal(Syntax *syntax, int offset, const char *text)
{
    Languages language = syntax->assembly->language;
    Written written = {0};
    WordPair words;
    if (!scan_decimal(text, &written))
        return fail(syntax, offset, "this is no decimal number");
    if (written.is_pair && language == FAP)
        return fail(syntax, offset, "FAP has no numbers of two words");
    /* FAP gathers the digits in one word, and drops those that do not fit. */
    if (language == FAP && written.is_floating)
        for (; written.number.digits > MAGNITUDE_MASK; written.number.digits /= 10)
            written.number.exponent++;
    bool is_floating = written.is_floating && !written.is_fixed;
    if (abs(written.number.exponent) > EXPONENT_LIMIT ||
        !(is_floating ? make_floating(written, language, &words) : make_fixed(written, &words)))
        return fail(syntax, offset, "this number is out of the machine's range");
    Word sign = written.is_negative ? SIGN_BIT : 0;
    return (Datum){{sign | words.high, written.is_pair ? sign | words.low : 0},
                   1 + written.is_pair};
}

Datum datum_from_literal(Syntax *syntax, int offset, const char *text)
{
    if (!*text)
        return fail(syntax, offset, "a literal is = and a number, =O and digits, or =H and text");
    if (*text == 'O')
        return datum_from_octal(syntax, offset, text + 1);
    if (*text != 'H')
        return datum_from_decimal(syntax, offset, text);
    return datum_of_word(pack_characters(syntax->assembly, syntax->statement, text + 1));
}

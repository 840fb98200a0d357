/* One list of graphics gives the tables in both directions; tape codes and punches follow rules. */
#include "common/bcd.h"

#include <string.h>

/* clang-format off */
#define GRAPHICS(X) \
    X(000, '0') X(001, '1') X(002, '2') X(003, '3') X(004, '4') X(005, '5') X(006, '6') \
    X(007, '7') X(010, '8') X(011, '9') X(012, '^') X(013, '=') X(014, '\'') \
    X(020, '+') X(021, 'A') X(022, 'B') X(023, 'C') X(024, 'D') X(025, 'E') X(026, 'F') \
    X(027, 'G') X(030, 'H') X(031, 'I') X(032, '?') X(033, '.') X(034, ')') \
    X(040, '-') X(041, 'J') X(042, 'K') X(043, 'L') X(044, 'M') X(045, 'N') X(046, 'O') \
    X(047, 'P') X(050, 'Q') X(051, 'R') X(052, '!') X(053, '$') X(054, '*') \
    X(060, ' ') X(061, '/') X(062, 'S') X(063, 'T') X(064, 'U') X(065, 'V') X(066, 'W') \
    X(067, 'X') X(070, 'Y') X(071, 'Z') X(072, '|') X(073, ',') X(074, '(')
#define COMMERCIAL_GRAPHICS(X) X(013, '#') X(014, '@') X(020, '&') X(074, '%')
/* clang-format on */

#define BY_CODE(code, graphic) [code] = (graphic),
#define BY_GRAPHIC(code, graphic) [graphic] = (code) + 1,
static const char graphics[64] = {GRAPHICS(BY_CODE)};
static const uint8_t codes_plus_one[256] = {GRAPHICS(BY_GRAPHIC) COMMERCIAL_GRAPHICS(BY_GRAPHIC)};

int bcd_from_char(char character)
{
    bool is_lower = character >= 'a' && character <= 'z';
    return codes_plus_one[(unsigned char)(is_lower ? character - 'a' + 'A' : character)] - 1;
}

uint8_t bcd_from_char_or_blank(char character)
{
    int code = bcd_from_char(character);
    return code == BCD_NONE ? BCD_BLANK : (uint8_t)code;
}

char bcd_to_char(unsigned code)
{
    return (char)(graphics[code & 077] ? graphics[code & 077] : '~');
}

/* With even parity a zero would leave no bit on the tape, so it is written as 12. The zones 01 and
 * 11 change places. */
static uint8_t swap_zones(unsigned code)
{
    return code & 020 ? code ^ 040 : code;
}

uint8_t bcd_to_tape(unsigned code)
{
    return code == 0 ? 012 : swap_zones(code);
}

uint8_t bcd_from_tape(unsigned tape_code)
{
    return tape_code == 012 ? 0 : swap_zones(tape_code);
}

uint16_t bcd_to_punches(unsigned code)
{
    enum { ROW_12 = 04000, ROW_11 = 02000, ROW_0 = 01000, ROW_8 = 2 };
    static const uint16_t zone_rows[] = {0, ROW_12, ROW_11, ROW_0};
    unsigned zone = zone_rows[code >> 4];
    unsigned digit = code & 017;
    if (code == BCD_BLANK)
        return 0;
    if (digit == 0)
        return zone ? zone : ROW_0;
    if (digit == 10 && zone > ROW_0)
        return zone | ROW_0;
    return zone | (digit < 10 ? ROW_0 >> digit : ROW_8 | ROW_0 >> (digit - 8));
}

int bcd_from_punches(unsigned column)
{
    if (column == 0)
        return BCD_BLANK;
    for (int code = 0; code < 64; code++)
        if (bcd_to_punches(code) == column)
            return code;
    return BCD_NONE;
}

Word bcd_pack(const char *text, size_t length)
{
    Word word = 0;
    for (size_t i = 0; i < CHARACTERS_PER_WORD; i++)
        word = word << 6 | (i < length ? bcd_from_char_or_blank(text[i]) : BCD_BLANK);
    return word;
}

Word bcd_from_name(const char *name)
{
    return bcd_pack(name, strlen(name));
}

Word bcd_from_long_name(const char *name)
{
    static const char digits[] = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";
    const size_t base = sizeof digits - 1;
    if (strlen(name) < NAME_SIZE && !strchr(name, '_'))
        return bcd_from_name(name);
    uint32_t hash = 2166136261U;
    for (const char *character = name; *character; character++)
        hash = (hash ^ (uint8_t)*character) * 16777619U;
    char text[] = {name[0],
                   (char)(name[1] == '_' ? '.' : name[1]),
                   '.',
                   digits[hash % base],
                   digits[hash / base % base],
                   digits[hash / base / base % base]};
    return bcd_pack(text, sizeof text);
}

char *bcd_to_name(Word word, char name[NAME_SIZE])
{
    size_t length = CHARACTERS_PER_WORD;
    while (length > 0 && bcd_get(&word, length - 1) == BCD_BLANK)
        length--;
    for (size_t i = 0; i < length; i++)
        name[i] = bcd_to_char(bcd_get(&word, i));
    name[length] = '\0';
    return name;
}

/* Reading a picture: its counts are expanded, its symbols tell its form, and each form has rules.
 */
#include "frontends/commercial/picture.h"

#include "common/bcd.h"

#include <ctype.h>
#include <string.h>

static const char *expand(Arena *arena, const char *text, const char **symbols)
{
    VECTOR(char) expanded = {0};
    while (*text) {
        char symbol = *text++;
        long count = 1;
        if (symbol == '(' || symbol == ')')
            return "a count must follow a symbol, in one pair of parentheses";
        if (*text == '(') {
            for (count = 0; isdigit((unsigned char)*++text);)
                count = MINIMUM(10 * count + *text - '0', SIZE_LIMIT + 1);
            if (*text++ != ')' || count == 0)
                return "a count must be a whole number above zero, in parentheses";
        }
        if (expanded.count + count > SIZE_LIMIT)
            return "the item is too big for core";
        while (count-- > 0)
            PUSH(arena, expanded, symbol);
    }
    PUSH(arena, expanded, '\0');
    *symbols = expanded.items;
    return NULL;
}

static bool has_only(const char *symbols, const char *allowed)
{
    return symbols[strspn(symbols, allowed)] == '\0';
}

static int count_of(const char *symbols, const char *wanted)
{
    int count = 0;
    for (; *symbols; symbols++)
        count += strchr(wanted, *symbols) != NULL;
    return count;
}

char picture_floating_symbol(const char *symbols)
{
    for (const char *symbol = "$+-"; *symbol; symbol++)
        if (strchr(symbols, *symbol) != strrchr(symbols, *symbol))
            return *symbol;
    return 0;
}

/* Reduces the symbols to 9 for each digit, P, and V for either kind of point. */
static const char *skeleton_of(Arena *arena, const char *symbols)
{
    char floating = picture_floating_symbol(symbols);
    char *skeleton = arena_allocate(arena, strlen(symbols) + 1), *end = skeleton;
    for (const char *at = symbols; *at; at++) {
        if (strchr("9Z*", *at) || (*at == floating && at != strchr(symbols, floating)))
            *end++ = '9';
        else if (strchr("PV.", *at))
            *end++ = *at == 'P' ? 'P' : 'V';
    }
    return skeleton;
}

static const char *find_scale(Arena *arena, const char *symbols, Picture *picture)
{
    const char *skeleton = skeleton_of(arena, symbols), *point = strchr(skeleton, 'V');
    int scaling = count_of(skeleton, "P");
    picture->digits = count_of(skeleton, "9");
    if (picture->digits == 0)
        return "it has no place for a digit";
    if (picture->digits + scaling > DIGIT_LIMIT)
        return "it has too many digits";
    if (count_of(skeleton, "V") > 1)
        return "it has more than one decimal point";
    const char *first = skeleton + (*skeleton == 'V');
    const char *after_digits = skeleton + strspn(skeleton, "9");
    if (scaling == 0)
        picture->scale = point ? (int)strlen(point + 1) : 0;
    else if (has_only(first + strspn(first, "P"), "9"))
        picture->scale = scaling + picture->digits;
    else if ((int)strspn(after_digits, "P") == scaling && has_only(after_digits + scaling, "V"))
        picture->scale = -scaling;
    else
        return "P must stand between the digits and the decimal point";
    return NULL;
}

static const char *check_signs(const char *symbols, char floating)
{
    const char *last = symbols + strlen(symbols) - 1;
    int signs = floating == '+' || floating == '-';
    for (const char *at = symbols; *at; at++) {
        bool is_pair = strcmp(at, "CR") == 0 || strcmp(at, "DB") == 0;
        if (is_pair)
            return signs ? "it has more than one sign" : NULL;
        if (strchr("CRD", *at))
            return "CR or DB must come last";
        if (*at == floating || !strchr("+-", *at))
            continue;
        if (at != symbols && at != last && !(at == symbols + 1 && *symbols == '$'))
            return "a sign must come first or last";
        if (signs++)
            return "it has more than one sign";
    }
    return NULL;
}

static const char *parse_edited(Arena *arena, const char *symbols, Picture *picture)
{
    char floating = picture_floating_symbol(symbols);
    const char leading[] = {'Z', '*', floating, '\0'}, *nine = strchr(symbols, '9');
    const char *dollar = strchr(symbols, '$');
    bool has_stars = strchr(symbols, '*'), has_zs = strchr(symbols, 'Z');
    *picture = (Picture){FORM_EDITED, (int)strlen(symbols) - count_of(symbols, "VP"),
                         .is_blank_when_zero = !nine && !has_stars, .symbols = symbols};
    if (picture->size > EDITED_LIMIT)
        return "an edited item has at most 132 characters";
    if (has_stars + has_zs + (floating != 0) > 1)
        return "it may have only one of Z, * and a floating symbol";
    if (nine && strpbrk(nine, leading))
        return "a zero cannot be suppressed to the right of a 9";
    if (dollar && floating != '$' && dollar > symbols + (strchr("+-", *symbols) != NULL))
        return "a single $ must come first";
    if (floating && strchr(symbols, floating) > symbols + strcspn(symbols, ".V"))
        return "a floating symbol must start before the decimal point";
    if (count_of(symbols, "$") > 1 && floating == '$' && count_of(symbols, "+-") > 1)
        return "only one symbol can float";
    const char *fault = check_signs(symbols, floating);
    return fault ? fault : find_scale(arena, symbols, picture);
}

static const char *parse_scientific(Arena *arena, const char *symbols, Picture *picture)
{
    const char *exponent = strchr(symbols, 'E');
    const char *mantissa = arena_string(arena, symbols, exponent - symbols);
    *picture = (Picture){FORM_SCIENTIFIC, (int)strlen(symbols) - count_of(symbols, "VE"),
                         .symbols = symbols};
    bool is_right = strspn(mantissa, "+-") <= 1 &&
                    has_only(mantissa + strspn(mantissa, "+-"), "9.V") &&
                    (strcmp(exponent, "E+99") == 0 || strcmp(exponent, "E-99") == 0);
    return is_right ? find_scale(arena, mantissa, picture)
                    : "a scientific picture is a sign, 9s with a point, E, a sign and 99";
}

const char *picture_parse(Arena *arena, const char *text, Picture *picture)
{
    const char *symbols, *fault = expand(arena, text, &symbols);
    *picture = picture_text(1);
    if (fault)
        return fault;
    size_t known = strspn(symbols, "AXJS9VPZ*$+-,.B0/CRDE");
    if (symbols[known])
        return arena_printf(arena, "'%c' is no symbol of a picture", symbols[known]);
    picture->is_record_mark = strcmp(symbols, "J") == 0;
    if (picture->is_record_mark)
        return NULL;
    if (strpbrk(symbols, "AXJ")) {
        picture->size = (int)strlen(symbols);
        picture->is_alphabetic = has_only(symbols, "A");
        return has_only(symbols, "AX9") ? NULL : "only A, X and 9 can be mixed in text";
    }
    if (has_only(symbols + (*symbols == 'S'), "9VP")) {
        *picture = picture_decimal(count_of(symbols, "9"), 0,
                                   *symbols == 'S' ? OVERPUNCH_ALWAYS : OVERPUNCH_NEVER);
        return find_scale(arena, symbols, picture);
    }
    if (strchr(symbols, 'S'))
        return "S must come first, and only before 9, V and P";
    return (strchr(symbols, 'E') ? parse_scientific : parse_edited)(arena, symbols, picture);
}

Picture picture_text(int size)
{
    return (Picture){FORM_TEXT, .size = size};
}

Picture picture_decimal(int digits, int scale, Overpunch overpunch)
{
    return (Picture){FORM_DECIMAL, digits, digits, scale, .overpunch = overpunch};
}

Picture picture_floating(bool is_double)
{
    return (Picture){is_double ? FORM_DOUBLE : FORM_SINGLE, (1 + is_double) * CHARACTERS_PER_WORD,
                     .fills_words = true};
}

void picture_make_binary(Picture *picture, bool fills_words)
{
    /* A digit is 3.322 bits. */
    int bits = picture->digits * 3322 / 1000 + 2, size = (bits + 5) / 6;
    picture->form = FORM_BINARY;
    picture->fills_words = fills_words;
    picture->size = fills_words ? CHARACTERS_PER_WORD * (int)words_for_characters(size) : size;
}

void picture_make_edited(Arena *arena, Picture *picture)
{
    picture->form = FORM_EDITED;
    picture->symbols = memset(arena_allocate(arena, picture->digits + 1), '9', picture->digits);
}

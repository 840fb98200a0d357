/* Pictorials, which are put in the symbols of picture.h, and the values of numbers as written. */
#include "frontends/comtran/program.h"

#include <stdlib.h>
#include <string.h>

enum { PICTORIAL_LIMIT = 30, SCIENTIFIC_DIGITS = 16, NUMBER_LIMIT = 30 };

/* A sign that is punched over the last 8 or 9 makes it a letter (J 02.05.05). */
static Overpunch take_overpunch(char *symbols)
{
    char *last = symbols + strlen(symbols) - 1;
    while (last > symbols && strchr("SV", *last))
        last--;
    if (!strchr("HIQR", *last))
        return OVERPUNCH_NEVER;
    Overpunch overpunch = strchr("HI", *last) ? OVERPUNCH_ALWAYS : OVERPUNCH_MINUS;
    *last = strchr("HQ", *last) ? '8' : '9';
    return overpunch;
}

/* Suppression ends at the first 9 or point, and $ floats if an 8 follows it (F 80). */
static void translate(char *symbols)
{
    bool is_counting = false, is_significant = false, floats = strstr(symbols, "$8");
    for (char *at = symbols; *at; at++) {
        is_counting = *at == '(' || (is_counting && *at != ')');
        if (is_counting)
            continue;
        is_significant |= strchr("9.V", *at) != NULL;
        if (strchr("8*", *at) && is_significant)
            *at = '9';
        else if (*at == '8')
            *at = floats ? '$' : 'Z';
        else if (strchr("SF", *at))
            *at = *at == 'S' ? 'P' : 'E';
    }
}

static int number_for(const char *pictorial, const char *fault)
{
    const char *open = strrchr(pictorial, '(');
    return open && !strchr(open, ')')  ? 133
           : strstr(pictorial, "(0)")  ? 60
           : strstr(fault, "too big")  ? 34
           : strstr(fault, "too many") ? 35
                                       : 33;
}

static bool parse_pictorial(Program *program, Token pictorial, Picture *picture)
{
    char *symbols = arena_string(program->arena, pictorial.text, strlen(pictorial.text));
    Overpunch overpunch = take_overpunch(symbols);
    size_t known = strspn(symbols, "AX*V.S$,+-F()0123456789");
    for (size_t i = 0, depth = 0; i < known; i++) {
        depth += (symbols[i] == '(') - (symbols[i] == ')');
        if (depth == 0 && symbols[i] >= '0' && symbols[i] < '8')
            known = i;
    }
    if (symbols[known]) {
        pictorial.position.column += (int)known;
        ct_error(program, pictorial.position, 185, "%c is no format character",
                 pictorial.text[known]);
        return false;
    }
    translate(symbols);
    const char *fault = picture_parse(program->arena, symbols, picture);
    if (!fault && picture->form == FORM_SCIENTIFIC && picture->digits > SCIENTIFIC_DIGITS)
        fault = "it has too many digits";
    if (!fault && overpunch && (strpbrk(symbols, "+-") || !picture_is_numeric(picture)))
        fault = "it cannot also have an overpunched sign";
    if (fault) {
        ct_error(program, pictorial.position, number_for(pictorial.text, fault),
                 "this pictorial is wrong: %s",
                 strstr(fault, "P must") ? "S must stand between the digits and the point"
                 : strstr(fault, "Z")    ? "it cannot have both 8 and *"
                 : strstr(fault, " E,")  ? "it must be like +9.99F+99"
                                         : fault);
        return false;
    }
    picture->overpunch = overpunch;
    picture->is_blank_when_zero = false;
    return true;
}

bool ct_picture_of(Program *program, const DataEntry *entry, Picture *picture)
{
    Token pictorial = entry->pictorial;
    bool is_internal = entry->mode == 'I';
    if (strlen(pictorial.text) > PICTORIAL_LIMIT) {
        ct_error(program, pictorial.position, 100, "a pictorial has at most %d characters",
                 PICTORIAL_LIMIT);
        return false;
    }
    if (ct_token_is(&pictorial, "F") || ct_token_is(&pictorial, "FF") ||
        (is_internal && strchr(pictorial.text, 'F'))) {
        if (!is_internal)
            ct_warning(program, pictorial.position, 32, "floating point needs I in column 36");
        *picture = picture_floating(strstr(pictorial.text, "FF"));
        return true;
    }
    if (!parse_pictorial(program, pictorial, picture))
        return false;
    if (is_internal && picture->form == FORM_DECIMAL)
        picture_make_binary(picture, entry->justification == 'R');
    else if (is_internal)
        ct_warning(program, pictorial.position, 32,
                   "an internal field has only 9, V and S, so this one is taken to be external");
    if (entry->is_blank_when_zero && picture->form == FORM_DECIMAL)
        picture_make_edited(program->arena, picture);
    if (entry->is_blank_when_zero && picture->form != FORM_EDITED)
        ct_error(program, pictorial.position, 33, "only an edited field can be BLANK WHEN ZERO");
    picture->is_blank_when_zero = entry->is_blank_when_zero;
    return true;
}

static bool floating_number(Program *program, const char *text, bool is_negative, Position position,
                            Number *number)
{
    const char *suffix = strchr(text, 'F') + 1;
    bool is_double = *suffix == 'F';
    char *end;
    (void)strtol(suffix + is_double, &end, 10);
    if (*end || end == suffix + is_double) {
        ct_error(program, position, 53, "an exponent must follow the F, and nothing else");
        return false;
    }
    Decimal magnitude = number_spelt(text);
    *number = number_floating_constant(&program->builder, magnitude, is_negative, is_double);
    if (!number->value)
        ct_error(program, position, 55, "this is too great for floating point");
    else if (magnitude.digits != 0 && word_magnitude(number->value->constant.high) == 0)
        ct_warning(program, position, 56, "this is too small for floating point, and becomes zero");
    return number->value;
}

bool ct_number_of(Program *program, const char *text, bool is_negative, Position position,
                  Number *number)
{
    size_t length = strspn(text, "0123456789."), points = strchr(text, '.') != NULL;
    if (length <= points || length > NUMBER_LIMIT || strchr(text, '.') != strrchr(text, '.') ||
        (text[length] && text[length] != 'F')) {
        ct_error(program, position, length > NUMBER_LIMIT ? 52 : 67,
                 length > NUMBER_LIMIT ? "this number is too long" : "this is not a number");
        return false;
    }
    if (text[length] == 'F')
        return floating_number(program, text, is_negative, position, number);
    Decimal decimal = number_spelt(text);
    if (decimal.digit_count > DIGIT_LIMIT || -decimal.exponent > DIGIT_LIMIT) {
        ct_error(program, position, 52, "a number has at most %d digits", DIGIT_LIMIT);
        return false;
    }
    *number = number_constant(&program->builder, decimal.digits, -decimal.exponent,
                              is_negative && decimal.digits != 0);
    return true;
}

/* Its sign may lead, trail, or be punched over the last digit. Without a point, its digits are
 * those that the field holds (F 81). */
bool ct_constant_of(Program *program, Token constant, const Picture *picture, Number *number)
{
    const char *text = constant.text + strspn(constant.text, " ");
    bool is_negative = *text == '-';
    text += *text == '-' || *text == '+';
    size_t length = strlen(text);
    char *digits = arena_string(program->arena, text, length), *last = digits + length - !!length;
    if (*last == '-' || *last == '+') {
        is_negative = *last == '-';
        *last = '\0';
    } else if (*last >= 'A' && *last <= 'R' && picture->overpunch) {
        is_negative = *last >= 'J';
        *last = (char)(*last - (is_negative ? 'J' : 'A') + '1');
    }
    if (!ct_number_of(program, digits, is_negative, constant.position, number))
        return false;
    if (!strpbrk(digits, ".F"))
        number->scale = picture->scale;
    return true;
}

/* From a picture to the pattern that C.EDIT obeys, which support/edit.map describes. */
#include "frontends/commercial/scaling.h"

#include <string.h>

enum { CELLS, SIZE, ZONES, ZEROS, FILL, FLOATS, BLANKS, HEADING_SIZE };

#define DIGIT_CELL SIGN_BIT

static Word pair(char plus, char minus)
{
    return word_make(0, bcd_from_char(minus), 0, bcd_from_char(plus));
}

/* What a symbol shows of itself. */
static Word cell_of(const char *symbols, const char *at)
{
    bool is_in_debit = *at == 'B' && at > symbols && at[-1] == 'D';
    if (is_in_debit || strchr("CRD-", *at))
        return pair(' ', *at);
    if (*at == '+')
        return pair('+', '-');
    return *at == 'B' ? pair(' ', ' ') : pair(*at, *at);
}

/* Zeros, and what is inserted among them, are suppressed from the first Z, * or floating symbol up
 * to a 9 or the point, or else to the last digit. */
static Words pattern_of(Arena *arena, const Picture *picture)
{
    const char *symbols = picture->symbols;
    char floating = picture_floating_symbol(symbols);
    const char *sign = floating ? strchr(symbols, floating) : NULL;
    Word cells[EDITED_LIMIT];
    int size = 0, first = 0, last = 0, stop = 0;
    for (const char *at = symbols; *at; at++) {
        if (!stop && strchr("9.V", *at))
            stop = size + 1;
        if (strchr("VP", *at))
            continue;
        bool is_suppressed = strchr("Z*", *at) || *at == floating;
        cells[size++] = at == sign                    ? pair(' ', ' ')
                        : is_suppressed || *at == '9' ? DIGIT_CELL
                                                      : cell_of(symbols, at);
        first = is_suppressed && !first ? size : first;
        last = is_suppressed ? size : last;
    }
    int count = first ? (stop ? stop : last + 1) - first : 0;

    const Word heading[HEADING_SIZE] = {
        [CELLS] = word_make(0, 0, 1, HEADING_SIZE + size),
        [SIZE] = word_make(0, (int64_t)words_for_characters(size), 0, size),
        [ZONES] = picture->overpunch == OVERPUNCH_NEVER    ? 0
                  : picture->overpunch == OVERPUNCH_ALWAYS ? pair('+', '-')
                                                           : pair('0', '-'),
        [ZEROS] = count > 0 ? word_make(0, count, 0, first) : 0,
        [FILL] = bcd_from_char(strchr(symbols, '*') ? '*' : ' '),
        [FLOATS] = sign ? cell_of(symbols, sign) : 0,
        [BLANKS] = picture->is_blank_when_zero,
    };
    Words pattern = {0};
    for (int i = 0; i < HEADING_SIZE + size; i++)
        PUSH(arena, pattern, i < HEADING_SIZE ? heading[i] : cells[HEADING_SIZE + size - 1 - i]);
    return pattern;
}

void edit_into(Builder *builder, IrExpression *value, DataField target)
{
    Picture picture = target.picture;
    if (picture.form == FORM_DECIMAL)
        picture_make_edited(builder->arena, &picture);
    Words words = pattern_of(builder->arena, &picture);
    IrObject *pattern = builder_constant(builder, words.items, words.count, false);
    pattern->data.items[CELLS].base = pattern;

    IrCall call = support_call(builder, "C.EDIT", value);
    field_pass(builder, &call, target);
    support_pass(builder, &call, ir_place(pattern));
    ir_call(builder->unit, call);
}

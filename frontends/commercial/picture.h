/* A picture says what form an item has in core. The symbols are COBOL's. Commercial Translator's
 * map onto them one for one: 8 is Z, S is P, F is E, and $888 is $$$$. */
#pragma once

#include "common/arena.h"

#include <stdbool.h>

enum {
    DIGIT_LIMIT = 20,   /* scaling positions included */
    EDITED_LIMIT = 132, /* characters */
    SIZE_LIMIT = 32767 * 6,
    RECORD_MARK = 072,
};

typedef enum {
    FORM_TEXT,
    FORM_DECIMAL, /* a character to a digit */
    FORM_BINARY,  /* the first bit is the sign */
    FORM_SINGLE,
    FORM_DOUBLE,
    FORM_EDITED,
    FORM_SCIENTIFIC,
} Form;

/* When the last digit of a decimal or edited item carries the sign as a zone. */
typedef enum { OVERPUNCH_NEVER, OVERPUNCH_MINUS, OVERPUNCH_ALWAYS } Overpunch;

typedef struct {
    Form form;
    int size;   /* in characters */
    int digits; /* that are stored; of a scientific item, in its mantissa */
    int scale;  /* the value is those digits over 10 to this power */
    Overpunch overpunch;
    bool fills_words;        /* a binary item is an IR_INTEGER or an IR_LONG */
    bool is_alphabetic;      /* its symbols are all A */
    bool is_record_mark;     /* it is J */
    bool is_right_justified; /* text that is moved to it is cut or padded on the left */
    bool is_blank_when_zero; /* also set by parsing, if it has Z or floats but has no 9 */
    const char *symbols;     /* of an edited or scientific item, without counts, V and P as given */
} Picture;

/* Takes a string such as "S9(5)V99" or "$$,$$9.99CR". Returns NULL, or what is wrong with it.
 * A picture of digits alone is decimal until picture_make_binary or picture_make_edited. */
const char *picture_parse(Arena *arena, const char *text, Picture *picture);

Picture picture_text(int size);
Picture picture_decimal(int digits, int scale, Overpunch overpunch);
Picture picture_floating(bool is_double);
/* Gives it the fewest characters that hold its digits and a sign, or else whole words. */
void picture_make_binary(Picture *picture, bool fills_words);
void picture_make_edited(Arena *arena, Picture *picture);

/* Whether it has a value. An edited item has, though a language may refuse to read it. */
static inline bool picture_is_numeric(const Picture *picture)
{
    return picture->form != FORM_TEXT;
}

static inline bool picture_is_floating(const Picture *picture)
{
    return picture->form == FORM_SINGLE || picture->form == FORM_DOUBLE;
}

/* The symbol that floats in an edited picture, or 0. */
char picture_floating_symbol(const char *symbols);

/* The conversion of one field, between a value and its characters, which are core codes. */
#pragma once

#include "common/decimal.h"

typedef struct {
    char letter;
    int width, decimals, scale;
    bool is_double; /* so the low word counts, in any field and not only in a D field */
} Edit;

enum { POWER_LIMIT = 99 };

/* Powers of ten, rounded as the library's table has them, and kept once they have been needed. A
 * zeroed one is empty. */
typedef struct {
    Binary single[2 * POWER_LIMIT + 1], twofold[2 * POWER_LIMIT + 1];
} PowersOfTen;

void edit_output(Edit edit, WordPair value, PowersOfTen *powers, uint8_t *columns);

/* Something wrong in a field. Reading goes on, as it did under IBM's library. */
typedef struct {
    const char *problem; /* NULL if all is well */
    const char *remedy;  /* what is read instead */
    int offset;
} InputFlaw;

WordPair edit_input(Edit edit, const uint8_t *columns, InputFlaw *flaw);

/* edit_scaling.c */

/* Binary places: of a Fixed, and of the word from which IBM's library took a real's decimals. */
enum { FIXED_PLACES = 120, SINGLE_PLACES = 35 };

/* A number with its binary point fixed, so that decimal digits can be taken from both sides. */
typedef struct {
    Wide whole, fraction;
} Fixed;

/* The least e for which the magnitude is below 10^e. It must not be zero. */
int decimal_exponent(WordPair value, Precision precision, PowersOfTen *powers);
/* The magnitude divided by 10^e, with the errors that IBM's library makes. */
Fixed scale_single(Word value, int e, PowersOfTen *powers);
Fixed scale_double(WordPair value, int e, int places, PowersOfTen *powers);

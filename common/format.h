/* The scanner of FORMAT specifications. A format lies in core as its own text, in BCD, so the
 * compiler that checks one and the runtime that obeys it read it in the same way. */
#pragma once

#include "common/word.h"

enum { FORMAT_NUMBER_LIMIT = 32767, FORMAT_DEPTH_LIMIT = 10 };

/* Text may stand between apostrophes, or between asterisks as CDC had it, or between two of this
 * code, which has no graphic and to which a compiler can turn the " that BCD lacks. */
enum { FORMAT_DOUBLE_QUOTE = 015 };

typedef enum {
    FORMAT_OPEN,   /* count( */
    FORMAT_CLOSE,  /* ) */
    FORMAT_COMMA,  /* , */
    FORMAT_SLASH,  /* count/ */
    FORMAT_FIELD,  /* count letter width.decimals, for I F E D G O A L */
    FORMAT_TEXT,   /* width H and `width` characters, from `text` on */
    FORMAT_QUOTED, /* `width` characters between quotes, from `text` on, inner quotes doubled */
    FORMAT_SKIP,   /* width X */
    FORMAT_TAB,    /* T width */
    FORMAT_SCALE,  /* count P, where the count may be zero or negative */
    FORMAT_ERROR,
} FormatKind;

typedef struct {
    FormatKind kind;
    size_t start; /* the index of its first character, or of the one in error */
    bool has_sign, has_count, has_decimals;
    int count; /* 1 if none is given */
    char letter;
    int width, decimals;
    size_t text;
    const char *error;
} FormatItem;

typedef struct {
    const Word *words;
    size_t length; /* in characters */
    size_t at;
} FormatScanner;

FormatItem format_next(FormatScanner *scanner);

/* Errors and warnings are collected in a list, and printed by whoever owns the list. */
#pragma once

#include "common/card.h"

/* A column of 0 means the card as a whole, and no card means no place at all. */
typedef struct {
    const Card *card;
    int column;
} Position;

#define NOWHERE ((Position){0})
#define AT_CARD(the_card) ((Position){.card = (the_card)})

typedef enum { SEVERITY_NOTE, SEVERITY_WARNING, SEVERITY_ERROR } Severity;

typedef struct {
    Severity severity;
    Position position;
    const char *message;
} Diagnostic;

/* Set `arena`, and zero the rest. */
typedef struct {
    Arena *arena;
    VECTOR(Diagnostic) list;
    size_t error_count;
} Diagnostics;

void report_list(Diagnostics *diagnostics, Severity severity, Position position, const char *format,
                 va_list arguments);
void report_error(Diagnostics *diagnostics, Position position, const char *format, ...)
    PRINTF_LIKE(3);
void report_warning(Diagnostics *diagnostics, Position position, const char *format, ...)
    PRINTF_LIKE(3);
/* A note belongs to the error or warning before it. */
void report_note(Diagnostics *diagnostics, Position position, const char *format, ...)
    PRINTF_LIKE(3);

/* Puts the diagnostics from index `first` on in the order of their cards, for a compiler that finds
 * them in several passes. */
void diagnostics_sort(Diagnostics *diagnostics, size_t first);

/* Prints `file:line:column: severity: message`, the card and a caret. */
void diagnostic_print(const Diagnostic *diagnostic, FILE *out);
/* Prints the list and empties it. The count of errors stays. */
void diagnostics_flush(Diagnostics *diagnostics, FILE *out);

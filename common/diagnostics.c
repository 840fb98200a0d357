/* Collecting, ordering and printing diagnostics. */
#include "common/diagnostics.h"

#include <stdlib.h>
#include <string.h>

void report_list(Diagnostics *diagnostics, Severity severity, Position position, const char *format,
                 va_list arguments)
{
    const char *message = arena_vprintf(diagnostics->arena, format, arguments);
    PUSH(diagnostics->arena, diagnostics->list, {severity, position, message});
    diagnostics->error_count += severity == SEVERITY_ERROR;
}

#define DEFINE_REPORTER(name, severity)                                                            \
    void name(Diagnostics *diagnostics, Position position, const char *format, ...)                \
    {                                                                                              \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        report_list(diagnostics, severity, position, format, arguments);                           \
        va_end(arguments);                                                                         \
    }

DEFINE_REPORTER(report_error, SEVERITY_ERROR)
DEFINE_REPORTER(report_warning, SEVERITY_WARNING)
DEFINE_REPORTER(report_note, SEVERITY_NOTE)

typedef struct {
    int card_number; /* a note has that of its error */
    size_t order;
    Diagnostic diagnostic;
} SortKey;

static int compare_keys(const void *left, const void *right)
{
    const SortKey *a = left, *b = right;
    if (a->card_number != b->card_number)
        return a->card_number < b->card_number ? -1 : 1;
    return a->order < b->order ? -1 : 1;
}

void diagnostics_sort(Diagnostics *diagnostics, size_t first)
{
    VECTOR(SortKey) keys = {0};
    int card_number = 0;
    for (size_t i = first; i < diagnostics->list.count; i++) {
        Diagnostic diagnostic = diagnostics->list.items[i];
        if (diagnostic.severity != SEVERITY_NOTE && diagnostic.position.card)
            card_number = diagnostic.position.card->number;
        PUSH(diagnostics->arena, keys, {card_number, i, diagnostic});
    }
    SORT(keys, compare_keys);
    EACH (key, keys)
        diagnostics->list.items[first++] = key->diagnostic;
}

/* Control characters in a user's text must not reach the terminal. */
static void print_as_text(const char *text, FILE *out)
{
    for (; *text; text++)
        putc((unsigned char)*text < ' ' || *text == 0x7f ? '?' : *text, out);
}

static void print_place(Position position, FILE *out)
{
    if (!position.card || !position.card->file) {
        fputs("x7090", out);
        return;
    }
    print_as_text(position.card->file, out);
    fprintf(out, ":%d", position.card->number);
    if (position.column)
        fprintf(out, ":%d", position.column);
}

void diagnostic_print(const Diagnostic *diagnostic, FILE *out)
{
    static const char *const severities[] = {"note", "warning", "error"};
    Position position = diagnostic->position;
    print_place(position, out);
    fprintf(out, ": %s: ", severities[diagnostic->severity]);
    print_as_text(diagnostic->message, out);
    putc('\n', out);
    if (!position.card || position.card->length == 0)
        return;
    print_as_text(position.card->text, out);
    putc('\n', out);
    if (position.column)
        fprintf(out, "%*s\n", position.column, "^");
}

void diagnostics_flush(Diagnostics *diagnostics, FILE *out)
{
    EACH (diagnostic, diagnostics->list)
        diagnostic_print(diagnostic, out);
    diagnostics->list.count = 0;
    fflush(out);
}

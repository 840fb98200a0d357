/* Each deck's linkage director holds index register 4 as it was at the last entry, which is the way
 * back to the caller. */
#include "driver/trace.h"

#include <string.h>

enum { TRACE_LIMIT = 20, MESSAGE_SIZE = 600 };

/* The director is the cell before the deck's name. */
static bool find_caller(const Tracer *tracer, const LoadedDeck *loaded, Address *caller)
{
    const Word *core = tracer->machine->core;
    Word name = bcd_from_name(loaded->deck->name);
    for (Address at = loaded->origin; at + 1 < loaded->end; at++) {
        *caller = address_complement(word_address(core[at]));
        if (core[at + 1] == name && core[at] <= ADDRESS_MASK && word_is_call(core[*caller]))
            return true;
    }
    return false;
}

/* A support deck has no director. It saves register 4 with an SXA, and the word that counts is one
 * that leads back to a call from outside. */
static bool find_caller_of_support(const Tracer *tracer, const LoadedDeck *loaded, Address *caller)
{
    const Word *core = tracer->machine->core;
    for (Address at = loaded->origin; at < loaded->end; at++) {
        Address call = address_complement(word_address(core[word_address(core[at])]));
        if (instruction_decode(core[at]) == OP_SXA && word_tag(core[at]) == 4 &&
            instruction_decode(core[call]) == OP_TSX &&
            image_deck_at(tracer->image, call) != loaded &&
            image_deck_at(tracer->image, word_address(core[call])) == loaded) {
            *caller = call;
            return true;
        }
    }
    return false;
}

/* The user did not write the support decks, so what happens in them is laid to their caller. */
static Address outside_support(const Tracer *tracer, Address location)
{
    for (int depth = 0; depth < TRACE_LIMIT; depth++) {
        const LoadedDeck *loaded = image_deck_at(tracer->image, location);
        if (!loaded || strncmp(loaded->deck->name, "C..", 3) != 0 ||
            !find_caller_of_support(tracer, loaded, &location))
            break;
    }
    return location;
}

/* A calling sequence carries the number of its statement, for when the source is not at hand. */
static void print_at(const Tracer *tracer, Severity severity, const char *message, Address location)
{
    const LoadedDeck *loaded = image_deck_at(tracer->image, location);
    const Card *card = image_source_at(tracer->image, location);
    char text[MESSAGE_SIZE];
    int length = snprintf(text, sizeof text, "%.500s", message);
    if (loaded && !card) {
        bool is_call = instruction_decode(machine_fetch(tracer->machine, location + 1)) == OP_TXI &&
                       word_is_call(machine_fetch(tracer->machine, location));
        length += snprintf(text + length, sizeof text - length, " (deck %s, location %05o",
                           loaded->deck->name, location);
        snprintf(text + length, sizeof text - length, is_call ? ", statement %u)" : ")",
                 word_address(machine_fetch(tracer->machine, location + 2)));
    }
    diagnostic_print(&(Diagnostic){severity, AT_CARD(card), text}, tracer->out);
}

void print_with_trace(void *context, const Diagnostic *diagnostic, Address location)
{
    const Tracer *tracer = context;
    location = outside_support(tracer, location);
    print_at(tracer, diagnostic->severity, diagnostic->message, location);
    if (diagnostic->position.card)
        diagnostic_print(&(Diagnostic){SEVERITY_NOTE, diagnostic->position, "this is the data"},
                         tracer->out);
    const LoadedDeck *loaded = image_deck_at(tracer->image, location);
    for (int depth = 0; loaded && depth < TRACE_LIMIT && find_caller(tracer, loaded, &location);
         depth++) {
        loaded = image_deck_at(tracer->image, location);
        if (loaded)
            print_at(tracer, SEVERITY_NOTE, "called from here", location);
    }
}

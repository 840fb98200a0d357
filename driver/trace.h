/* Run-time faults and warnings, told in terms of the source: the statement, and the calls that led
 * to it. */
#pragma once

#include "backend/loader.h"
#include "emulator/machine.h"

typedef struct {
    const Image *image;
    const Machine *machine;
    FILE *out;
} Tracer;

/* Serves as an Environment's `report`, with a Tracer for its context. */
void print_with_trace(void *context, const Diagnostic *diagnostic, Address location);

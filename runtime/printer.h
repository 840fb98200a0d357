/* A line printer on a host stream. The first character of a line is its carriage control. */
#pragma once

#include "common/word.h"

#include <stdio.h>

/* Set `stream` and `is_raw`, and zero the rest. */
typedef struct {
    FILE *stream;
    bool is_raw;       /* keep the carriage control, and do not obey it */
    bool line_is_open; /* its newline is held back, in case the next line overprints it */
} Printer;

/* Takes character codes. False, with errno, if the stream has failed. */
bool printer_print(Printer *printer, const uint8_t *codes, size_t length);
/* Ends the open line and passes everything on. */
void printer_flush(Printer *printer);

/* Carriage control becomes what a terminal or a modern printer understands. */
#include "runtime/printer.h"

#include "common/bcd.h"

static void obey(Printer *printer, char control)
{
    if (printer->line_is_open)
        putc_unlocked(control == '+' ? '\r' : '\n', printer->stream);
    if (control == '0' || control == '-' || control == '1')
        fputs_unlocked(control == '0' ? "\n" : control == '-' ? "\n\n" : "\f", printer->stream);
    printer->line_is_open = true;
}

bool printer_print(Printer *printer, const uint8_t *codes, size_t length)
{
    while (length > 0 && codes[length - 1] == BCD_BLANK)
        length--;
    if (!printer->is_raw)
        obey(printer, (char)(length ? bcd_to_char(codes[0]) : ' '));
    /* Print-out went by way of a BCD tape, on which code 12 is a zero. */
    for (size_t i = !printer->is_raw; i < length; i++)
        putc_unlocked(bcd_to_char(bcd_from_tape(bcd_to_tape(codes[i]))), printer->stream);
    if (printer->is_raw)
        putc_unlocked('\n', printer->stream);
    return !ferror_unlocked(printer->stream);
}

void printer_flush(Printer *printer)
{
    if (printer->line_is_open)
        putc_unlocked('\n', printer->stream);
    printer->line_is_open = false;
    fflush(printer->stream);
}

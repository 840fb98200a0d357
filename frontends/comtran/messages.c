/* Diagnostics, which end with the number that IBM's message for the same condition had. */
#include "frontends/comtran/program.h"

void ct_number_message(Program *program, size_t index, int number)
{
    if (number == 0 || index >= program->diagnostics->list.count)
        return;
    Diagnostic *diagnostic = &program->diagnostics->list.items[index];
    diagnostic->message =
        arena_printf(program->arena, "%s [message %d]", diagnostic->message, number);
}

void ct_error(Program *program, Position position, int number, const char *format, ...)
{
    size_t index = program->diagnostics->list.count;
    va_list arguments;
    va_start(arguments, format);
    report_list(program->diagnostics, SEVERITY_ERROR, position, format, arguments);
    va_end(arguments);
    ct_number_message(program, index, number);
}

void ct_warning(Program *program, Position position, int number, const char *format, ...)
{
    size_t index = program->diagnostics->list.count;
    va_list arguments;
    va_start(arguments, format);
    report_list(program->diagnostics, SEVERITY_WARNING, position, format, arguments);
    va_end(arguments);
    ct_number_message(program, index, number);
}

/* IBSYS's cards about units. Those that move a unit function to another drive take effect as the
 * steps are loaded, and those that move a tape become orders to be obeyed when the job runs.
 *
 * The system's input, output and punch stay the host's streams wherever they are attached. */
#include "driver/program/program.h"

typedef struct {
    Job *job;
    DriveNumber attached; /* by the last $ATTACH */
    TapeOrders orders;
} Reader;

/* NO_FUNCTION after an error, and for a stream. */
static int function_in(Reader *reader, CardField field)
{
    int function = unit_function_named(field.text);
    if (function == NO_FUNCTION)
        report_error(reader->job->diagnostics, field.position,
                     "a unit function such as SYSUT1 is needed here");
    else if (is_system_stream(reader->job->units.functions.drive[function]))
        return NO_FUNCTION;
    return function;
}

static void read_attach(Reader *reader, const ControlCard *control)
{
    CardField field = first_operand(control);
    bool is_tenth = *field.text && field.text[1] == '0' && !field.text[2]; /* as IBM wrote it */
    const char *name =
        is_tenth ? arena_printf(reader->job->arena, "%c10", *field.text) : field.text;
    reader->attached = is_unit_designation(name) && *name
                           ? drive_of_designation(reader->job, name, "", 0)
                           : NO_DRIVE;
    if (reader->attached == NO_DRIVE)
        report_error(reader->job->diagnostics, field.position, "a unit such as B3 is needed here");
}

static void read_as(Reader *reader, const ControlCard *control)
{
    int function = function_in(reader, first_operand(control));
    if (reader->attached == DRIVE_UNCHOSEN)
        report_error(reader->job->diagnostics, AT_CARD(control->card),
                     "$AS must follow an $ATTACH card");
    else if (function != NO_FUNCTION && reader->attached != NO_DRIVE)
        reader->job->units.functions.drive[function] = reader->attached;
}

static void read_switch(Reader *reader, const ControlCard *control)
{
    UnitTable *units = &reader->job->units;
    if (control->operands.count != 2) {
        report_error(reader->job->diagnostics, AT_CARD(control->card),
                     "two unit functions are needed here");
        return;
    }
    int first = function_in(reader, control->operands.items[0]);
    int second = function_in(reader, control->operands.items[1]);
    if (first == NO_FUNCTION || second == NO_FUNCTION)
        return;
    DriveNumber drive = drive_of_function(units, first);
    units->functions.drive[first] = drive_of_function(units, second);
    units->functions.drive[second] = drive;
}

static void read_release(Reader *reader, const ControlCard *control)
{
    int function = function_in(reader, first_operand(control));
    if (function != NO_FUNCTION)
        reader->job->units.functions.drive[function] = DRIVE_UNCHOSEN;
}

static void read_restore(Reader *reader, const ControlCard *control)
{
    (void)control;
    unit_functions_reset(&reader->job->units.functions);
}

static void read_tape_order(Reader *reader, const ControlCard *control)
{
    int function = function_in(reader, first_operand(control));
    DriveNumber drive =
        function == NO_FUNCTION ? NO_DRIVE : drive_of_function(&reader->job->units, function);
    if (drive != NO_DRIVE)
        PUSH(reader->job->arena, reader->orders,
             {drive, has_keyword(control, "$ENDFILE"), control->card});
}

TapeOrders obey_system_cards(Job *job, ControlCards cards)
{
    static const struct {
        const char *keyword;
        void (*read)(Reader *reader, const ControlCard *control);
    } kinds[] = {{"$ATTACH", read_attach},     {"$AS", read_as},
                 {"$SWITCH", read_switch},     {"$RELEASE", read_release},
                 {"$RESTORE", read_restore},   {"$JOB", read_restore},
                 {"$REWIND", read_tape_order}, {"$REMOVE", read_tape_order},
                 {"$ENDFILE", read_tape_order}};
    Reader reader = {job, .attached = DRIVE_UNCHOSEN};
    EACH (control, cards)
        for (size_t i = 0; i < COUNT_OF(kinds); i++)
            if (has_keyword(control, kinds[i].keyword))
                kinds[i].read(&reader, control);
    return reader.orders;
}

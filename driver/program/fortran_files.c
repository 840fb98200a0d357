/* FORTRAN's units as files. A $FILE card for UNITnn moves unit nn; and a routine in MAP may take
 * the file block from .UNnn. and give it to IOCS, in which case the unit needs buffers. */
#include "driver/program/program.h"

static bool names_external(const Program *program, const char *name)
{
    return program_has_entry(program, ENTRY_VIRTUAL, name);
}

/* As IBM's library describes it, and open, as it is once FORTRAN has used it. */
static void give_file_block(Program *program, int unit)
{
    static const unsigned block_sizes[FORTRAN_UNIT_COUNT] = {256, 256, 256, 256, 14, 115, 28, 256};
    enum { INPUT_UNIT = 5, OUTPUT_UNIT, PUNCH_UNIT };
    Job *job = program->job;
    const char *name = arena_printf(job->arena, "UNIT%02d", unit);
    if (!find_file(program, name)) {
        DriveNumber drive = drive_of_fortran_unit(&job->units, unit);
        PUSH(job->arena, program->files,
             {{name, .primary = drive, .secondary = drive,
               .usage = unit == OUTPUT_UNIT || unit == PUNCH_UNIT ? USAGE_OUTPUT : USAGE_INPUT,
               .is_binary = unit < INPUT_UNIT || unit > PUNCH_UNIT},
              .block_size = block_sizes[unit - 1]});
    }
    FileDescription *file = &find_file(program, name)->description;
    if (!file->block) {
        file->block = fortran_file_block(unit);
        file->starts_open = file->primary != NO_DRIVE;
    }
}

void assign_fortran_units(Program *program)
{
    bool uses_iocs = false;
    const char *const routines[] = {".READ", ".WRITE", ".OPEN", ".CLOSE", ".BSR", ".BSF"};
    for (size_t i = 0; i < COUNT_OF(routines); i++)
        uses_iocs |= names_external(program, routines[i]);
    for (int unit = 1; uses_iocs && unit <= FORTRAN_UNIT_COUNT; unit++)
        if (names_external(program, ".FVIO.") ||
            names_external(program, arena_printf(program->job->arena, ".UN%02d.", unit)))
            give_file_block(program, unit);

    for (int unit = 1; unit <= FORTRAN_UNIT_LIMIT; unit++)
        program->unit_drives[unit] = unit < FORTRAN_UNIT_COUNT
                                         ? drive_of_fortran_unit(&program->job->units, unit)
                                         : DRIVE_UNCHOSEN;
    EACH (file, program->files) {
        int unit = fortran_unit_in(file->description.name, "UNIT");
        if (unit && !file->description.is_internal)
            program->unit_drives[unit] = file->description.primary;
    }
}

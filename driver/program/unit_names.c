/* The ways in which cards and the command line name a unit, and the drive that each stands for. */
#include "driver/program/program.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

int fortran_unit_in(const char *text, const char *prefix)
{
    size_t length = strlen(prefix);
    if (strncasecmp(text, prefix, length) != 0)
        return 0;
    size_t digits = strspn(text + length, "0123456789");
    bool is_number = digits <= 2 && digits > (length > 0) && !text[length + digits];
    return is_number ? (int)strtol(text + length, NULL, 10) : 0;
}

/* RDA, PRA and PUA, on whichever channel. */
static DriveNumber card_equipment_named(const char *name)
{
    static const char *const kinds[] = {"RD", "PR", "PU"};
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (strlen(name) == 3 && strncmp(name, kinds[i], 2) == 0 && name[2] >= 'A' &&
            name[2] <= 'H')
            return ONLINE_READER + (DriveNumber)i;
    return NO_DRIVE;
}

/* A drive that is named outright is given to nobody else afterwards. */
DriveNumber drive_named(Job *job, const char *name)
{
    int function = unit_function_named(name);
    if (function != NO_FUNCTION)
        return drive_of_function(&job->units, function);
    DriveNumber drive = drive_from_name(name);
    if (drive == NO_DRIVE)
        return card_equipment_named(name);
    job->units.is_spoken_for[drive] = true;
    return drive;
}

static bool is_model(const char *text)
{
    static const char *const models[] = {"", "II", "IV", "V", "VI", "R"};
    for (size_t i = 0; i < COUNT_OF(models); i++)
        if (strcmp(text, models[i]) == 0)
            return true;
    return false;
}

/* A channel, perhaps a place on it in brackets, and perhaps a model or the R that ends a
 * reservation. The place is 0 if there is none. */
static bool parse_symbolic_unit(const char *text, int *place)
{
    bool has_place = text[0] && text[1] == '(' && isdigit(text[2]) && text[3] == ')';
    *place = !has_place ? 0 : text[2] == '0' ? DRIVES_PER_CHANNEL : text[2] - '0';
    return isupper(text[0]) && is_model(text + (has_place ? 4 : 1));
}

/* A channel, D for a disk, N for a drum or H for a Hypertape, and digits. */
static bool is_module(const char *text)
{
    return text[0] >= 'A' && text[0] <= 'H' && text[1] && strchr("DNH", text[1]) &&
           isdigit(text[2]) && !text[2 + strspn(text + 2, "0123456789/")] &&
           strlen(text) <= sizeof "XD00/0";
}

bool is_unit_designation(const char *text)
{
    return unit_function_named(text) != NO_FUNCTION || drive_from_name(text) != NO_DRIVE ||
           card_equipment_named(text) != NO_DRIVE || is_model(text) || is_module(text) ||
           parse_symbolic_unit(text, &(int){0}) || strcmp(text, "INT") == 0 ||
           strcmp(text, "NONE") == 0 || strcmp(text, "*") == 0;
}

/* The drive at this place among those of the channel that are not the system's; or, for place 0,
 * the first that is free. */
static DriveNumber drive_on_channel(const UnitTable *units, char channel, int place)
{
    for (DriveNumber drive = DRIVE(channel, 1); drive <= DRIVE(channel, DRIVES_PER_CHANNEL);
         drive++)
        if (place == 0 ? !*units->owner[drive]
                       : strcmp(units->owner[drive], SYSTEM_OWNER) != 0 && --place == 0)
            return drive;
    return NO_DRIVE;
}

/* Channels J to Q are those that last from step to step, so they are known by their letter alone.
 */
DriveNumber drive_of_designation(Job *job, const char *text, const char *file, unsigned cylinder)
{
    DriveNumber named = drive_named(job, text), preferred = NO_DRIVE;
    if (named != NO_DRIVE)
        return named;
    int place;
    bool is_symbolic = parse_symbolic_unit(text, &place);
    const char *owner = arena_printf(job->arena, "%.3s %s", text, file);
    if (is_module(text))
        owner = arena_printf(job->arena, "%s from %u", text, cylinder);
    else if (is_symbolic && (place > 0 || (*text >= 'J' && *text <= 'Q')))
        owner = arena_printf(job->arena, "%c(%d)", *text, place);
    if (is_symbolic && *text < 'A' + CHANNEL_COUNT)
        preferred = drive_on_channel(&job->units, *text, place);
    return claim_drive(&job->units, owner, preferred);
}

static FileBinding *binding_named(const Job *job, const char *name)
{
    EACH (binding, job->bindings)
        if (strcasecmp(binding->mount->unit, name) == 0)
            return binding;
    return NULL;
}

static bool is_bound(const Job *job, DriveNumber drive)
{
    EACH (binding, job->bindings)
        if (binding->drive == drive)
            return true;
    return false;
}

/* A file that the command line names keeps its drive, so that other files on that unit see its
 * tape. It gets another if its own is a stream, or has been taken for another such file. */
static void bind_file(Job *job, ProgramFile *file, const Mount *mount)
{
    FileDescription *description = &file->description;
    if (!binding_named(job, description->name)) {
        DriveNumber drive = description->primary;
        if (drive == NO_DRIVE || is_system_stream(drive) || is_bound(job, drive))
            drive = claim_drive(&job->units, arena_printf(job->arena, "= %s", description->name),
                                NO_DRIVE);
        PUSH(job->arena, job->bindings, {mount, drive});
    }
    description->primary = description->secondary = binding_named(job, description->name)->drive;
}

void apply_file_bindings(Program *program)
{
    Job *job = program->job;
    EACH (mount, job->options->mounts) {
        EACH (file, program->files)
            if (strcasecmp(mount->unit, file->description.name) == 0 &&
                !file->description.is_internal)
                bind_file(job, file, mount);
    }
}

DriveNumber drive_of_mount_name(Job *job, const Program *first, const char *name)
{
    const FileBinding *binding = binding_named(job, name);
    int unit = fortran_unit_in(name, "") + fortran_unit_in(name, "UNIT");
    int function = unit_function_named(name);
    if (binding)
        return binding->drive;
    if (unit)
        return first->unit_drives[unit] == DRIVE_UNCHOSEN ? drive_of_fortran_unit(&job->units, unit)
                                                          : first->unit_drives[unit];
    if (function != NO_FUNCTION && first->functions.drive[function] != DRIVE_UNCHOSEN)
        return first->functions.drive[function];
    char *capitals = arena_string(job->arena, name, strlen(name));
    for (char *letter = capitals; *letter; letter++)
        *letter = (char)toupper((unsigned char)*letter);
    bool is_definite =
        function != NO_FUNCTION || drive_from_name(name) != NO_DRIVE ||
        (is_unit_designation(capitals) && (strchr(name, '(') || is_module(capitals)));
    return is_definite ? drive_of_designation(job, capitals, "", 0) : NO_DRIVE;
}

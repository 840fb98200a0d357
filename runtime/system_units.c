/* IBSYS's names for units, and the drives that they have on the machine that x7090 presents. */
#include "runtime/system_units.h"

#include <string.h>
#include <strings.h>

const char unit_function_names[UNIT_FUNCTION_COUNT][sizeof "UT1"] = {
    "LB1", "LB2", "LB3", "LB4", "CRD", "PRT", "PCH", "OU1", "OU2", "IN1", "IN2", "PP1",
    "PP2", "CK1", "CK2", "UT1", "UT2", "UT3", "UT4", "UT5", "UT6", "UT7", "UT8", "UT9"};

static const struct {
    const char *name;
    DriveNumber drive;
} standard_drives[] = {
    {"LB1", DRIVE('A', 1)}, {"CRD", ONLINE_READER}, {"PRT", ONLINE_PRINTER}, {"PCH", ONLINE_PUNCH},
    {"OU1", SYSOU1},        {"OU2", SYSOU1},        {"IN1", SYSIN1},         {"IN2", SYSIN1},
    {"PP1", SYSPP1},        {"PP2", SYSPP1},        {"UT1", DRIVE('A', 5)},  {"UT2", DRIVE('A', 7)},
    {"UT3", DRIVE('A', 6)}, {"UT4", DRIVE('A', 9)}, {"CK2", DRIVE('A', 10)},
};

int unit_function_named(const char *name)
{
    const char *short_name = strncasecmp(name, "SYS", 3) == 0 ? name + 3 : name;
    const char *const first_of_kind[] = {"IN1", "OU1", "PP1"};
    for (size_t i = 0; i < COUNT_OF(first_of_kind); i++)
        if (strlen(short_name) == 2 && strncasecmp(short_name, first_of_kind[i], 2) == 0)
            short_name = first_of_kind[i];
    for (int function = 0; function < UNIT_FUNCTION_COUNT; function++)
        if (strcasecmp(short_name, unit_function_names[function]) == 0)
            return function;
    return NO_FUNCTION;
}

void unit_functions_reset(UnitFunctions *functions)
{
    for (int function = 0; function < UNIT_FUNCTION_COUNT; function++)
        functions->drive[function] = DRIVE_UNCHOSEN;
    for (size_t i = 0; i < COUNT_OF(standard_drives); i++)
        functions->drive[unit_function_named(standard_drives[i].name)] = standard_drives[i].drive;
}

DriveNumber drive_of_unit_name(const char *name)
{
    UnitFunctions standard;
    unit_functions_reset(&standard);
    int function = unit_function_named(name);
    DriveNumber drive = function == NO_FUNCTION ? drive_from_name(name) : standard.drive[function];
    return drive >= 0 && drive < DRIVE_COUNT ? drive : NO_DRIVE;
}

void unit_table_reset(UnitTable *table)
{
    *table = (UnitTable){0};
    unit_functions_reset(&table->functions);
    for (size_t i = 0; i < COUNT_OF(standard_drives); i++)
        if (standard_drives[i].drive < DRIVE_COUNT)
            strcpy(table->owner[standard_drives[i].drive], SYSTEM_OWNER);
}

/* Spare drives are taken from the far end, where a program that names its drives does not go. */
DriveNumber claim_drive(UnitTable *table, const char *owner, DriveNumber preferred)
{
    DriveNumber chosen = NO_DRIVE;
    for (DriveNumber drive = 0; drive < DRIVE_COUNT; drive++) {
        if (strcmp(table->owner[drive], owner) == 0)
            return drive;
        if (!*table->owner[drive] && !table->is_spoken_for[drive])
            chosen = drive;
    }
    if (preferred != NO_DRIVE && !*table->owner[preferred])
        chosen = preferred;
    if (chosen != NO_DRIVE)
        snprintf(table->owner[chosen], OWNER_SIZE, "%s", owner);
    return chosen;
}

DriveNumber drive_of_function(UnitTable *table, int function)
{
    DriveNumber *drive = &table->functions.drive[function];
    if (*drive == DRIVE_UNCHOSEN)
        *drive = claim_drive(table, unit_function_names[function], NO_DRIVE);
    return *drive;
}

DriveNumber drive_of_fortran_unit(UnitTable *table, int unit)
{
    static const char *const functions[] = {"UT1", "UT2", "UT3", "UT4", "IN1", "OU1", "PP1"};
    if (unit <= (int)COUNT_OF(functions))
        return drive_of_function(table, unit_function_named(functions[unit - 1]));
    char owner[OWNER_SIZE];
    snprintf(owner, sizeof owner, "unit %d", unit);
    return claim_drive(table, owner, unit == FORTRAN_UNIT_COUNT ? DRIVE('B', 1) : NO_DRIVE);
}

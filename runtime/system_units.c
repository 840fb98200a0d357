/* IBSYS's names for units, and the drives that they have on the machine that x7090 presents. */
#include "runtime/system_units.h"

#include <string.h>
#include <strings.h>

static const struct {
    const char *name;
    DriveNumber drive;
} system_units[] = {
    {"IN1", SYSIN1},        {"IN", SYSIN1},         {"OU1", SYSOU1},         {"OU", SYSOU1},
    {"PP1", SYSPP1},        {"PP", SYSPP1},         {"UT1", DRIVE('A', 5)},  {"UT2", DRIVE('A', 7)},
    {"UT3", DRIVE('A', 6)}, {"UT4", DRIVE('A', 9)}, {"CK2", DRIVE('A', 10)},
};

DriveNumber drive_of_unit_name(const char *name)
{
    const char *short_name = strncasecmp(name, "SYS", 3) == 0 ? name + 3 : name;
    for (size_t i = 0; i < COUNT_OF(system_units); i++)
        if (strcasecmp(short_name, system_units[i].name) == 0)
            return system_units[i].drive;
    return drive_from_name(name);
}

void assign_default_drives(Environment *environment)
{
    static const char *const names[FORTRAN_UNIT_COUNT] = {"UT1", "UT2", "UT3", "UT4",
                                                          "IN1", "OU1", "PP1", "B1"};
    for (int unit = 1; unit <= FORTRAN_UNIT_COUNT; unit++)
        environment->unit_drives[unit] = drive_of_unit_name(names[unit - 1]);
}

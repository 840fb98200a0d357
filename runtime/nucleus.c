/* The words of the nucleus, of IOEX and of IBJOB that a program may look at, at IBM's addresses:
 * the date, the table of unit functions, the unit control blocks, and a few ways into the system.
 */
#include "runtime/state.h"

#include <string.h>

enum {
    SYSDAT = NUCLEUS + 1,
    SYSCUR,
    SYSUNI = NUCLEUS + 7,
    SYSCOR = NUCLEUS + 16,
    TRAPX = IOEX + 26,
    TRAPS,
    JCOR = SYSLOC + 2,
    JDATE,
    JLDAT,
    SYSDSB = SYSLOC + 9,
    SYSZRO = SYSLOC + 37,
    UNIT_BLOCK_SIZE = 4,
    CARD_DEVICE_COUNT = DEVICE_COUNT - DRIVE_COUNT,
};

_Static_assert(DRIVE_BLOCKS + DRIVE_COUNT * UNIT_BLOCK_SIZE <= IOEX, "the blocks must fit");
_Static_assert(CALLBACK + 1 + CALLBACK_WORD_LIMIT + CALLBACK_RETURNS <= SYSLOC, "calls must fit");

/* A word that names an entry is a transfer to it. */
static const struct {
    const char *name;
    Address address;
    const char *entry;
} words[] = {
    {"SYSTRA", NUCLEUS, NULL},      {"SYSDAT", SYSDAT, NULL},
    {"SYSCUR", SYSCUR, NULL},       {"SYSRET", NUCLEUS + 3, "EXIT"},
    {"SYSKEY", NUCLEUS + 4, NULL},  {"SYSSWS", NUCLEUS + 5, NULL},
    {"SYSUNI", SYSUNI, NULL},       {"SYSDMP", NUCLEUS + 13, "SYSDMP"},
    {"SYSCOR", SYSCOR, NULL},       {"SYSACC", NUCLEUS + 18, NULL},
    {"SYSGET", NUCLEUS + 26, NULL}, {"SYSJOB", NUCLEUS + 27, NULL},
    {".MWR", IOEX + 4, ".MWR"},     {".ENBSW", IOEX + 6, NULL},
    {".PAWS", IOEX + 7, ".PAUSE"},  {".PAUSE", IOEX + 8, ".PAUSE"},
    {".STOP", IOEX + 9, ".STOP"},   {".STOPD", IOEX + 17, ".STOP"},
    {".CHXAC", IOEX + 18, NULL},    {".TRAPX", TRAPX, NULL},
    {".TRAPS", TRAPS, NULL},        {".CHPSW", IOEX + 31, NULL},
    {".TRPSW", IOEX + 32, NULL},    {"SYSLOC", SYSLOC, NULL},
    {"SYSFAZ", SYSLOC + 1, NULL},   {".JCOR", JCOR, NULL},
    {".JDATE", JDATE, NULL},        {".JLDAT", JLDAT, NULL},
    {".JLIN", SYSLOC + 7, NULL},    {"SYSDSB", SYSDSB, NULL},
    {"SYSZRO", SYSZRO, NULL},
};

/* The name of a unit function stands for its place in the table, and not for an address. */
bool nucleus_find(const char *name, Address *address)
{
    bool may_be_function = strlen(name) == CHARACTERS_PER_WORD && strncmp(name, "SYS", 3) == 0;
    if (may_be_function && unit_function_named(name) != NO_FUNCTION) {
        *address = unit_function_named(name);
        return true;
    }
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (strcmp(words[i].name, name) == 0) {
            *address = words[i].address;
            return true;
        }
    }
    return false;
}

Address unit_block_of(DriveNumber device)
{
    if (device >= DRIVE_COUNT)
        return CARD_EQUIPMENT_BLOCKS + (device - DRIVE_COUNT) * UNIT_BLOCK_SIZE;
    return device < 0 ? 0 : DRIVE_BLOCKS + device * UNIT_BLOCK_SIZE;
}

DriveNumber device_of_unit_block(Address block)
{
    Address device = block >= CARD_EQUIPMENT_BLOCKS
                         ? DRIVE_COUNT + (block - CARD_EQUIPMENT_BLOCKS) / UNIT_BLOCK_SIZE
                         : (block - DRIVE_BLOCKS) / UNIT_BLOCK_SIZE;
    return device < DEVICE_COUNT && unit_block_of((DriveNumber)device) == block
               ? (DriveNumber)device
               : NO_DRIVE;
}

/* As a select instruction has it; for a tape, in BCD. */
static Address select_address(DriveNumber device)
{
    static const Address card_equipment[CARD_DEVICE_COUNT] = {01321, 01361, 01341};
    if (device >= DRIVE_COUNT)
        return card_equipment[device - DRIVE_COUNT];
    return (device / DRIVES_PER_CHANNEL + 1) << 9 | 0200 | (device % DRIVES_PER_CHANNEL + 1);
}

static void install_units(Runtime *runtime)
{
    Machine *machine = runtime->machine;
    const Environment *environment = runtime->environment;
    for (DriveNumber device = 0; device < DEVICE_COUNT; device++)
        machine_store(machine, unit_block_of(device), word_make(0, select_address(device), 0, 0));
    for (int function = 0; function < UNIT_FUNCTION_COUNT; function++)
        machine_store(machine, UNIT_FUNCTION_TABLE + function,
                      unit_block_of(environment->functions.drive[function]));
    for (int unit = 1; unit <= FORTRAN_UNIT_COUNT; unit++)
        machine_store(machine, fortran_file_block(unit),
                      unit_block_of(environment->unit_drives[unit]));
    machine_store(machine, SYSUNI, word_make(0, UNIT_FUNCTION_COUNT, 0, UNIT_FUNCTION_TABLE));
}

void store_characters(Machine *machine, Address address, size_t word_count, const char *format, ...)
{
    char text[CARD_LINE_LIMIT];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    for (size_t i = 0, length = strlen(text); i < word_count; i++) {
        size_t first = MINIMUM(i * CHARACTERS_PER_WORD, length);
        machine_store(machine, address + i, bcd_pack(text + first, length - first));
    }
}

void install_nucleus(Runtime *runtime)
{
    Machine *machine = runtime->machine;
    Date date = runtime->environment->date;
    Word free_core = word_make(0, PROGRAM_ORIGIN, 0, ADDRESS_MASK);
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (words[i].entry)
            machine_store(machine, words[i].address, transfer_to_entry(words[i].entry));
    store_characters(machine, SYSCUR, 1,
                     runtime->environment->files->is_full_iocs ? "IOCS" : "IBJOB");
    store_characters(machine, SYSDAT, 1, "%02d%02d%02d", date.month, date.day, date.year);
    store_characters(machine, JDATE, 1, "%02d %03d", date.year, day_of_year(date));
    store_characters(machine, JLDAT, 2, "%02d/%02d/%02d", date.month, date.day, date.year);
    machine_store(machine, SYSCOR, free_core);
    machine_store(machine, JCOR, free_core);
    machine_store(machine, TRAPX, TRAPS);
    machine_store(machine, SYSDSB, instructions[OP_ENB].bits | SYSZRO);
    install_units(runtime);
}

/* The tables of commands and flags, and the help that is made from them. */
#include "driver/flags.h"

enum {
    RUN = 1 << COMMAND_RUN,
    COMPILE = 1 << COMMAND_COMPILE,
    EXPORT = 1 << COMMAND_EXPORT,
    BOOT = 1 << COMMAND_BOOT,
    BUILD = RUN | COMPILE | EXPORT,
    ALL = (1 << COMMAND_COUNT) - 1,
};

#define SETS(name) .presence = offsetof(Options, name)
#define TEXT(name) TAKES_TEXT, .member = offsetof(Options, name)
#define TEXTS(name) TAKES_TEXTS, .member = offsetof(Options, name)
#define COUNT(name) TAKES_COUNT, .member = offsetof(Options, name)
#define CHOICE(name, first) TAKES_CHOICE, offsetof(Options, name), .base = (first)
#define MOUNT(kind) TAKES_MOUNT, offsetof(Options, mounts), .base = (kind)

/* clang-format off */
const CommandHelp command_help[COMMAND_COUNT] = {
    [COMMAND_RUN] = {"run", "FILE...", "Compile, load and run",
        "x7090 run prog.f < data"},
    [COMMAND_COMPILE] = {"compile", "FILE... -o DECK", "Make IBJOB object decks, in column binary",
        "x7090 compile sub.f -o sub.cbn"},
    [COMMAND_EXPORT] = {"export", "FILE... -o JOB", "Make a whole job for a real IBSYS, as cards or as a tape",
        "x7090 export prog.f --reader=data -o job.cbn"},
    [COMMAND_BOOT] = {"boot", "UNIT", "Press LOAD on the bare machine; UNIT is a tape (a1) or reader",
        "x7090 boot reader --reader=deck.cbn --tape=a1=scratch.p7b"},
};

static const Flag table[] = {
    {"output", 'o', "FILE", COMPILE | EXPORT,
        "Where to write; - is standard output", TEXT(output)},
    {"emit", 0, "deck|map|words|cards", COMPILE,
        "IBJOB decks, MAP assembly, absolute words, or FAP's own cards", CHOICE(emit, EMIT_DECK)},
    {"model", 0, "709|7090|7094|7040|7044", ALL,
        "The machine to compile for and to emulate", CHOICE(model, MODEL_709), SETS(has_model)},
    {"dialect", 0, "extended|ibm|fortran2", BUILD,
        "ibm refuses the extensions; fortran2 gives FORTRAN II's meanings", CHOICE(dialect, DIALECT_EXTENDED)},
    {"check", 0, NULL, RUN | COMPILE,
        "Stop at a bad subscript, an unset variable or a wrong argument", SETS(adds_checks)},
    {"zero-core", 0, NULL, RUN,
        "Clear storage before the program starts", SETS(zeroes_core)},
    {"optimize", 'O', "0|1", BUILD,
        "0 turns the optimiser off", CHOICE(optimization, 0)},
    {"engine", 0, "interpreter", ALL,
        "How instructions are executed", CHOICE(engine, ENGINE_INTERPRETER)},
    {"ibsys", 0, "FOLDER", RUN,
        "Run on IBM's system instead, from ASYS1.BIN and ASYS8.BIN there", TEXT(ibsys)},
    {"listing", 0, "FILE", RUN | COMPILE,
        "Write the assembly listing; with --ibsys, all that IBSYS prints", TEXT(listing)},
    {"library", 'l', "FILE", RUN | EXPORT,
        "Decks to search for undefined names", TEXTS(libraries)},

    {"carriage", 0, "obey|raw", RUN | BOOT,
        "raw keeps column 1 of printed lines", CHOICE(carriage, CARRIAGE_OBEYED)},
    {"online", 0, "FILE", RUN | BOOT,
        "Where the on-line printer (PRINT) goes", TEXT(online)},
    {"reader", 0, "FILE", RUN | EXPORT | BOOT,
        "Cards to read; - is standard input", TEXT(reader)},
    {"punch", 0, "FILE", RUN | BOOT,
        "Where punched cards go; .cbn is column binary", TEXT(punch)},
    {"tape", 0, "UNIT=FILE", ALL,
        "Mount an image on 2, a5, sysut1 or a named file", MOUNT(MOUNT_TAPE)},
    {"text", 0, "UNIT=FILE", BUILD | BOOT,
        "Likewise a text file, a line to a record", MOUNT(MOUNT_TEXT)},
    {"reel", 0, "UNIT=FILE", RUN,
        "An image for the unit's next reel", MOUNT(MOUNT_FURTHER_REEL)},
    {"reel-size", 0, "N", RUN,
        "IOCS finds the end of a reel after N records", COUNT(reel_size)},
    {"tape-format", 0, "p7b|simh", RUN | EXPORT | BOOT,
        "The format of new images", CHOICE(tape_format, TAPE_FORMAT_P7B)},
    {"restart", 0, "UNIT[,N]", RUN,
        "Go on from the last checkpoint, or the Nth", TEXT(restart)},

    {"read-only", 0, "UNIT=FILE", BOOT,
        "Mount an image that cannot be written", MOUNT(MOUNT_READ_ONLY_TAPE)},
    {"keys", 0, "OCTAL", BOOT,
        "Set the 36 entry keys", TEXT(keys)},
    {"switches", 0, "N,N...", BOOT | RUN,
        "Put these sense switches down", TEXT(switches)},
    {"start", 0, "N", BOOT,
        "Press START after each of the first N halts", COUNT(start_count)},
    {"console", 0, "FILE", BOOT,
        "The operator's commands for each stop; - is standard input", TEXT(console)},
    {"timer", 0, NULL, BOOT,
        "Fit the interval timer, which counts in word 5", SETS(has_timer)},

    {"map", 0, "[FILE]", RUN,
        "Write the storage map, by default to standard error", TEXT(storage_map), SETS(shows_storage_map)},
    {"stats", 0, NULL, RUN | BOOT,
        "Count instructions and cycles", SETS(shows_statistics)},
    {"max-cycles", 0, "N", RUN | BOOT,
        "Stop a program that runs longer than this", COUNT(cycle_limit)},
    {"help", 'h', NULL, ALL,
        "Show this", SETS(wants_help)},
};
/* clang-format on */

const Flags flags = {table, COUNT_OF(table)};

void print_help(void)
{
    puts("Usage: x7090 COMMAND [OPTION]... FILE...\n"
         "Compile and run programs for the IBM 7090 and 7094.\n");
    for (size_t i = 0; i < COUNT_OF(command_help); i++)
        printf("  %-9s %s\n", command_help[i].name, command_help[i].summary);
    puts("\nA FILE is a source, an object deck, or a whole job with $ cards.\n"
         "'x7090 COMMAND --help' lists a command's options; 'x7090 --version' gives the version.\n"
         "The exit status is 0 for a normal end, 1 for a fault in the input, 2 for a wrong call\n"
         "and 3 for a fault at run time.");
}

static void print_flag(Arena *arena, const Flag *flag)
{
    enum { HELP_COLUMN = 30 };
    const char *operand = !flag->operand ? ""
                          : flag_may_lack_operand(flag)
                              ? arena_printf(arena, "[=%s", flag->operand + 1)
                              : arena_printf(arena, "=%s", flag->operand);
    const char *letter = flag->letter ? arena_printf(arena, "-%c,", flag->letter) : "";
    int width = printf("  %3s --%s%s", letter, flag->name, operand);
    if (width >= HELP_COLUMN - 1)
        printf("\n%*s%s\n", HELP_COLUMN, "", flag->help);
    else
        printf("%*s%s\n", HELP_COLUMN - width, "", flag->help);
}

void print_command_help(Arena *arena, CommandKind command)
{
    const CommandHelp *help = &command_help[command];
    printf("Usage: x7090 %s [OPTION]... %s\n%s.\n\n", help->name, help->operands, help->summary);
    EACH (flag, flags)
        if (flag_suits(flag, command))
            print_flag(arena, flag);
    printf("\nExample: %s\n", help->example);
}

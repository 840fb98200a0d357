/* One table of flags serves both the parser and --help. */
#include "driver/options.h"

#include <errno.h>
#include <getopt.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define VERSION "0.1.0"

enum {
    RUN = 1 << COMMAND_RUN,
    COMPILE = 1 << COMMAND_COMPILE,
    EXPORT = 1 << COMMAND_EXPORT,
    ALL = RUN | COMPILE | EXPORT,
};

static const struct {
    const char *name, *operands, *summary, *example;
} commands[COMMAND_COUNT] = {
    {"run", "FILE...", "Compile, load and run", "x7090 run prog.f < data"},
    {"compile", "FILE... -o DECK", "Make IBJOB object decks, in column binary",
     "x7090 compile sub.f -o sub.cbn"},
    {"export", "FILE... -o JOB", "Make a whole job for a real IBSYS, as cards or as a tape",
     "x7090 export prog.f --reader=data -o job.cbn"},
};

typedef enum {
    FLAG_OUTPUT,
    FLAG_EMIT,
    FLAG_MODEL,
    FLAG_DIALECT,
    FLAG_OPTIMIZE,
    FLAG_ENGINE,
    FLAG_CARRIAGE,
    FLAG_ONLINE,
    FLAG_READER,
    FLAG_PUNCH,
    FLAG_TAPE,
    FLAG_TAPE_FORMAT,
    FLAG_MAP,
    FLAG_STATS,
    FLAG_MAX_CYCLES,
    FLAG_HELP,
    FLAG_COUNT
} Flag;

/* An operand of words between bars is a choice, and one in brackets may be left out. */
static const struct {
    char letter;
    const char *name, *operand;
    unsigned commands;
    const char *help;
} flags[FLAG_COUNT] = {
    [FLAG_OUTPUT] = {'o', "output", "FILE", COMPILE | EXPORT,
                     "Where to write; - is standard output"},
    [FLAG_EMIT] = {0, "emit", "deck|map", COMPILE, "Write object decks, or MAP assembly"},
    [FLAG_MODEL] = {0, "model", "709|7090|7094", ALL, "The machine to compile for and to emulate"},
    [FLAG_DIALECT] = {0, "dialect", "extended|ibm", ALL, "ibm refuses the extensions"},
    [FLAG_OPTIMIZE] = {'O', "optimize", "0", ALL, "No optimiser"},
    [FLAG_ENGINE] = {0, "engine", "interpreter", ALL, "How instructions are executed"},
    [FLAG_CARRIAGE] = {0, "carriage", "obey|raw", RUN, "raw keeps column 1 of printed lines"},
    [FLAG_ONLINE] = {0, "online", "FILE", RUN, "Where the on-line printer (PRINT) goes"},
    [FLAG_READER] = {0, "reader", "FILE", RUN | EXPORT, "Cards to read; - is standard input"},
    [FLAG_PUNCH] = {0, "punch", "FILE", RUN, "Where punched cards go; .cbn is column binary"},
    [FLAG_TAPE] = {0, "tape", "UNIT=FILE", RUN, "Mount an image on 1-8, a5 or sysut1, say"},
    [FLAG_TAPE_FORMAT] = {0, "tape-format", "p7b|simh", RUN | EXPORT, "The format of new images"},
    [FLAG_MAP] = {0, "map", "[FILE]", RUN, "Write the storage map, by default to standard error"},
    [FLAG_STATS] = {0, "stats", NULL, RUN, "Count instructions and cycles"},
    [FLAG_MAX_CYCLES] = {0, "max-cycles", "N", RUN, "Stop a program that runs longer than this"},
    [FLAG_HELP] = {'h', "help", NULL, ALL, "Show this"},
};

ExitStatus complain_of_call(const char *format, ...)
{
    Arena arena = {0};
    Diagnostics diagnostics = {.arena = &arena};
    va_list arguments;
    va_start(arguments, format);
    report_list(&diagnostics, SEVERITY_ERROR, NOWHERE, format, arguments);
    va_end(arguments);
    diagnostics_flush(&diagnostics, stderr);
    fputs("Try 'x7090 --help'.\n", stderr);
    arena_free(&arena);
    return EXIT_BAD_CALL;
}

bool has_extension(const char *path, const char *extension)
{
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, extension) == 0;
}

static bool is_optional(const char *operand)
{
    return operand && *operand == '[';
}

static void print_help(void)
{
    puts("Usage: x7090 COMMAND [OPTION]... FILE...\n"
         "Compile and run programs for the IBM 7090 and 7094.\n");
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        printf("  %-9s %s\n", commands[i].name, commands[i].summary);
    puts("\nA FILE is a FORTRAN IV source, an object deck, or a whole job with $ cards.\n"
         "'x7090 COMMAND --help' lists a command's options; 'x7090 --version' gives the version.\n"
         "The exit status is 0 for a normal end, 1 for a fault in the input, 2 for a wrong call\n"
         "and 3 for a fault at run time.");
}

static void print_command_help(Arena *arena, CommandKind command)
{
    printf("Usage: x7090 %s [OPTION]... %s\n%s.\n\n", commands[command].name,
           commands[command].operands, commands[command].summary);
    for (Flag flag = 0; flag < FLAG_COUNT; flag++) {
        const char *operand = flags[flag].operand;
        if (!(flags[flag].commands >> command & 1))
            continue;
        const char *tail = !operand               ? ""
                           : is_optional(operand) ? arena_printf(arena, "[=%s", operand + 1)
                                                  : arena_printf(arena, "=%s", operand);
        printf("  %3s --%-22s %s\n",
               flags[flag].letter ? arena_printf(arena, "-%c,", flags[flag].letter) : "",
               arena_printf(arena, "%s%s", flags[flag].name, tail), flags[flag].help);
    }
    printf("\nExample: %s\n", commands[command].example);
}

/* The number of the word among those between bars, or -1. */
static int choice_of(const char *choices, const char *word)
{
    for (int choice = 0; *choices; choice++) {
        size_t length = strcspn(choices, "|");
        if (length == strlen(word) && strncmp(choices, word, length) == 0)
            return choice;
        choices += length + (choices[length] == '|');
    }
    return -1;
}

static bool take_mount(Arena *arena, Options *options, const char *operand)
{
    const char *equals = strchr(operand, '=');
    if (equals)
        PUSH(arena, options->mounts, {arena_string(arena, operand, equals - operand), equals + 1});
    return equals && equals[1];
}

static bool take_count(const char *operand, uint64_t *count)
{
    char *end;
    errno = 0;
    *count = strtoull(operand, &end, 10);
    return *operand >= '1' && *operand <= '9' && !*end && errno == 0;
}

static bool take_flag(Arena *arena, Options *options, Flag flag, const char *operand)
{
    const char **const paths[FLAG_COUNT] = {[FLAG_OUTPUT] = &options->output,
                                            [FLAG_ONLINE] = &options->online,
                                            [FLAG_READER] = &options->reader,
                                            [FLAG_PUNCH] = &options->punch,
                                            [FLAG_MAP] = &options->storage_map};
    options->shows_storage_map |= flag == FLAG_MAP;
    options->shows_statistics |= flag == FLAG_STATS;
    options->has_model |= flag == FLAG_MODEL;
    if (!operand)
        return true;
    if (paths[flag])
        return *(*paths[flag] = operand) != '\0';
    int choice = choice_of(flags[flag].operand, operand);
    switch (flag) {
    case FLAG_TAPE:
        return take_mount(arena, options, operand);
    case FLAG_MAX_CYCLES:
        return take_count(operand, &options->cycle_limit);
    case FLAG_EMIT:
        options->emit = choice;
        break;
    case FLAG_MODEL:
        options->model = choice;
        break;
    case FLAG_DIALECT:
        options->dialect = choice;
        break;
    case FLAG_CARRIAGE:
        options->has_raw_carriage = choice == 1;
        break;
    case FLAG_TAPE_FORMAT:
        options->tape_format = TAPE_FORMAT_P7B + choice;
        break;
    default:
        break;
    }
    return choice >= 0;
}

enum { FIRST_FLAG_CODE = 256 };

static Flag flag_of_code(int code)
{
    Flag flag = 0;
    while (flag < FLAG_COUNT && code != flags[flag].letter && code != FIRST_FLAG_CODE + (int)flag)
        flag++;
    return flag;
}

static ExitStatus parse_flags(Arena *arena, int count, char **arguments, Options *options,
                              bool *wants_help)
{
    struct option table[FLAG_COUNT + 1] = {{0}};
    for (Flag flag = 0; flag < FLAG_COUNT; flag++)
        table[flag] = (struct option){flags[flag].name,
                                      !flags[flag].operand               ? no_argument
                                      : is_optional(flags[flag].operand) ? optional_argument
                                                                         : required_argument,
                                      NULL, FIRST_FLAG_CODE + (int)flag};
    for (int code; (code = getopt_long(count, arguments, ":ho:O:", table, NULL)) != -1;) {
        Flag flag = flag_of_code(code);
        if (code == '?' && optopt > 0 && optopt < FIRST_FLAG_CODE)
            return complain_of_call("there is no option '-%c'", optopt);
        if (flag == FLAG_COUNT)
            return complain_of_call(code == ':' ? "'%s' needs a value" : "there is no option '%s'",
                                    arguments[optind - 1]);
        if (!(flags[flag].commands >> options->command & 1))
            return complain_of_call("'%s' does not take --%s", arguments[0], flags[flag].name);
        if (!take_flag(arena, options, flag, optarg))
            return complain_of_call("--%s takes %s, not '%s'", flags[flag].name,
                                    flags[flag].operand, optarg);
        *wants_help |= flag == FLAG_HELP;
    }
    for (int i = optind; i < count; i++)
        PUSH(arena, options->files, arguments[i]);
    return EXIT_NORMAL;
}

static bool parse_command(Arena *arena, int count, char **arguments, Options *options,
                          ExitStatus *status)
{
    bool wants_help = false;
    *status = parse_flags(arena, count, arguments, options, &wants_help);
    if (*status != EXIT_NORMAL)
        return false;
    if (wants_help)
        print_command_help(arena, options->command);
    else if (options->files.count == 0)
        *status = complain_of_call("'%s' needs at least one file", arguments[0]);
    else if (options->command != COMMAND_RUN && !options->output && options->emit != EMIT_MAP)
        *status = complain_of_call("'%s' needs -o FILE", arguments[0]);
    return !wants_help && *status == EXIT_NORMAL;
}

bool parse_options(Arena *arena, int count, char **arguments, Options *options, ExitStatus *status)
{
    *options = (Options){0};
    *status = EXIT_NORMAL;
    const char *first = count > 1 ? arguments[1] : NULL;
    for (; first && options->command < COMMAND_COUNT; options->command++)
        if (strcmp(first, commands[options->command].name) == 0)
            return parse_command(arena, count - 1, arguments + 1, options, status);
    if (!first)
        *status = complain_of_call("a command is needed");
    else if (choice_of("--help|-h|help", first) >= 0)
        print_help();
    else if (strcmp(first, "--version") == 0)
        puts("x7090 " VERSION);
    else
        *status = complain_of_call("there is no command '%s'", first);
    return false;
}

/* Taking the command line apart, by the tables of flags.c. */
#include "driver/flags.h"

#include <errno.h>
#include <getopt.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define VERSION "0.1.0"

/* What getopt gives for the first flag, if it has no letter. */
enum { FIRST_FLAG_CODE = 256 };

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

static bool take_mount(Arena *arena, Mounts *mounts, MountKind kind, const char *operand)
{
    const char *equals = strchr(operand, '=');
    if (equals)
        PUSH(arena, *mounts,
             {arena_string(arena, operand, equals - operand), equals + 1, .kind = kind,
              .is_read_only = kind == MOUNT_READ_ONLY_TAPE});
    return equals && equals[1];
}

static bool take_count(const char *operand, uint64_t *count)
{
    char *end;
    errno = 0;
    *count = strtoull(operand, &end, 10);
    return *operand >= '1' && *operand <= '9' && !*end && errno == 0;
}

static bool take_flag(Arena *arena, Options *options, const Flag *flag, const char *operand)
{
    void *member = (char *)options + flag->member;
    if (flag->presence)
        *(bool *)((char *)options + flag->presence) = true;
    switch (operand ? flag->kind : TAKES_NOTHING) {
    case TAKES_TEXT:
        *(const char **)member = operand;
        return *operand != '\0';
    case TAKES_TEXTS:
        PUSH(arena, *(Texts *)member, operand);
        return *operand != '\0';
    case TAKES_COUNT:
        return take_count(operand, member);
    case TAKES_CHOICE:
        *(int *)member = flag->base + choice_of(flag->operand, operand);
        return *(int *)member >= flag->base;
    case TAKES_MOUNT:
        return take_mount(arena, member, flag->base, operand);
    default:
        return true;
    }
}

static int code_of(const Flag *flag)
{
    return flag->letter ? flag->letter : FIRST_FLAG_CODE + (int)(flag - flags.items);
}

static const Flag *flag_of_code(int code)
{
    EACH (flag, flags)
        if (code_of(flag) == code)
            return flag;
    return NULL;
}

typedef struct {
    const char *letters;
    struct option *names;
} GetoptTables;

static GetoptTables getopt_tables(Arena *arena)
{
    GetoptTables tables = {":", NEW_ARRAY(arena, struct option, flags.count + 1)};
    EACH (flag, flags) {
        int operand = !flag->operand                ? no_argument
                      : flag_may_lack_operand(flag) ? optional_argument
                                                    : required_argument;
        tables.names[flag - flags.items] =
            (struct option){flag->name, operand, NULL, code_of(flag)};
        if (flag->letter)
            tables.letters = arena_printf(arena, "%s%c%s", tables.letters, flag->letter,
                                          flag->operand ? ":" : "");
    }
    return tables;
}

static ExitStatus parse_flags(Arena *arena, int count, char **arguments, Options *options)
{
    GetoptTables tables = getopt_tables(arena);
    for (int code;
         (code = getopt_long(count, arguments, tables.letters, tables.names, NULL)) != -1;) {
        const Flag *flag = flag_of_code(code);
        if (code == '?' && optopt > 0 && optopt < FIRST_FLAG_CODE)
            return complain_of_call("there is no option '-%c'", optopt);
        if (!flag)
            return complain_of_call(code == ':' ? "'%s' needs a value" : "there is no option '%s'",
                                    arguments[optind - 1]);
        if (!flag_suits(flag, options->command))
            return complain_of_call("'%s' does not take --%s", arguments[0], flag->name);
        if (!take_flag(arena, options, flag, optarg))
            return complain_of_call("--%s takes %s, not '%s'", flag->name, flag->operand, optarg);
    }
    for (int i = optind; i < count; i++)
        PUSH(arena, options->files, arguments[i]);
    return EXIT_NORMAL;
}

static bool parse_command(Arena *arena, int count, char **arguments, Options *options,
                          ExitStatus *status)
{
    *status = parse_flags(arena, count, arguments, options);
    if (*status != EXIT_NORMAL)
        return false;
    bool needs_output = options->command == COMMAND_EXPORT ||
                        (options->command == COMMAND_COMPILE &&
                         (options->emit == EMIT_DECK || options->emit == EMIT_CARDS));
    if (options->wants_help)
        print_command_help(arena, options->command);
    else if (options->files.count == 0)
        *status = complain_of_call("'%s' needs %s", arguments[0],
                                   command_help[options->command].operands);
    else if (needs_output && !options->output)
        *status = complain_of_call("'%s' needs -o FILE", arguments[0]);
    else if (options->command == COMMAND_RUN && options->listing && !options->ibsys)
        *status = complain_of_call("'run' takes --listing only with --ibsys");
    else if (options->has_model && model_is_7040(options->model) &&
             (options->ibsys || options->command == COMMAND_EXPORT ||
              options->command == COMMAND_BOOT))
        *status =
            complain_of_call("a program for the %s can only be compiled, or run without --ibsys",
                             model_name(options->model));
    return !options->wants_help && *status == EXIT_NORMAL;
}

bool parse_options(Arena *arena, int count, char **arguments, Options *options, ExitStatus *status)
{
    *options = (Options){.optimization = 1};
    *status = EXIT_NORMAL;
    const char *first = count > 1 ? arguments[1] : NULL;
    for (; first && options->command < COMMAND_COUNT; options->command++)
        if (strcmp(first, command_help[options->command].name) == 0)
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

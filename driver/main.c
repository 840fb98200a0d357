/* x7090's entry point. */
#include "driver/command_boot.h"
#include "driver/commands.h"

#include <signal.h>

static ExitStatus perform(Arena *arena, const Options *options)
{
    static ExitStatus (*const commands[COMMAND_COUNT])(Job *, const Options *) = {
        [COMMAND_RUN] = command_run,
        [COMMAND_COMPILE] = command_compile,
        [COMMAND_EXPORT] = command_export};
    Diagnostics diagnostics = {.arena = arena};
    Job job = {arena, .diagnostics = &diagnostics};
    ExitStatus status = options->command == COMMAND_BOOT ? command_boot(&job, options)
                        : options->ibsys                 ? command_run_on_ibsys(&job, options)
                        : job_prepare(&job, options)     ? commands[options->command](&job, options)
                                                         : EXIT_BAD_INPUT;
    diagnostics_flush(&diagnostics, stderr);
    return status;
}

int main(int count, char **arguments)
{
    /* A closed pipe or a size limit is then a failed write, which leaves no file half made. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    setvbuf(stderr, NULL, _IOLBF, 0);

    Arena arena = {0};
    Options options;
    ExitStatus status;
    if (parse_options(&arena, count, arguments, &options, &status))
        status = perform(&arena, &options);
    arena_free(&arena);
    return (int)status;
}

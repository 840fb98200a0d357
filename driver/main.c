/* x7090's entry point. */
#include "driver/command_boot.h"
#include "driver/commands.h"

#include <signal.h>

static ExitStatus perform(Job *job, const Options *options)
{
    if (options->command == COMMAND_BOOT)
        return command_boot(job, options);
    if (options->ibsys)
        return command_run_on_ibsys(job, options);
    if (!job_prepare(job, options))
        return EXIT_BAD_INPUT;
    switch (options->command) {
    case COMMAND_COMPILE:
        return command_compile(job, options);
    case COMMAND_EXPORT:
        return command_export(job, options);
    default:
        return (job_needs_bare_machine(job) ? command_run_absolute : command_run)(job, options);
    }
}

int main(int count, char **arguments)
{
    /* A closed pipe or a size limit is then a failed write, which leaves no file half made. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    setvbuf(stderr, NULL, _IOLBF, 0);

    Arena arena = {0};
    Diagnostics diagnostics = {.arena = &arena};
    Options options;
    ExitStatus status;
    if (parse_options(&arena, count, arguments, &options, &status))
        status = perform(&(Job){&arena, .diagnostics = &diagnostics}, &options);
    diagnostics_flush(&diagnostics, stderr);
    arena_free(&arena);
    return (int)status;
}

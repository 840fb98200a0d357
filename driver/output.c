/* Writing the commands' files, and saying so if that fails. */
#include "driver/commands.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

static bool check_written(Job *job, bool is_written, const char *path)
{
    if (!is_written)
        report_error(job->diagnostics, NOWHERE, "cannot write '%s': %s", path, strerror(errno));
    return is_written;
}

bool open_output(Job *job, OutputFile *output, const char *path)
{
    return check_written(job, output_open(output, path), path);
}

bool commit_output(Job *job, OutputFile *output, const char *path)
{
    return check_written(job, output_commit(output), path);
}

bool write_binary_cards(Job *job, Cards cards, const char *path)
{
    OutputFile output;
    if (!open_output(job, &output, path))
        return false;
    if (isatty(fileno(output.stream))) {
        report_error(job->diagnostics, NOWHERE, "binary cards are not written to a terminal");
        output_abandon(&output);
        return false;
    }
    EACH (card, cards)
        card_write_binary(card, output.stream);
    return commit_output(job, &output, path);
}

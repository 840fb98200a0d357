/* x7090 compile: the job's decks, as cards or as MAP. */
#include "driver/commands.h"

static bool write_map(Job *job, const char *path)
{
    OutputFile output;
    EACH (step, job->steps)
        EACH (input, step->inputs)
            if (input->deck)
                report_error(job->diagnostics, AT_CARD(input->deck->card),
                             "an object deck cannot be written as MAP");
    if (job->diagnostics->error_count > 0 || !open_output(job, &output, path))
        return false;
    EACH (step, job->steps)
        EACH (module, step->modules)
            module_print_map(*module, output.stream);
    return commit_output(job, &output, path);
}

static bool write_decks(Job *job, const char *path)
{
    CardList cards = {0};
    EACH (step, job->steps)
        EACH (deck, step->decks)
            deck_punch(job->arena, *deck, &cards);
    return write_binary_cards(job, CARDS_OF(cards), path);
}

ExitStatus command_compile(Job *job, const Options *options)
{
    bool is_written = options->emit == EMIT_MAP
                          ? write_map(job, options->output ? options->output : "-")
                          : write_decks(job, options->output);
    return is_written ? EXIT_NORMAL : EXIT_BAD_INPUT;
}

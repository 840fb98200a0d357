/* x7090 run: loading each step, giving it its files, and running it. */
#include "driver/commands.h"

#include "driver/trace.h"
#include "runtime/runtime.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

/* What lasts from one step to the next. */
typedef struct {
    Job *job;
    const Options *options;
    Printer output, online;
    OutputFile online_file, punch_file;
    CardSource reader;
    Drives drives;
    uint64_t instructions, cycles;
} Run;

static volatile sig_atomic_t is_interrupted;

static void note_interruption(int number)
{
    is_interrupted = number;
}

/* The machine stops at its next chance, so that the print-out and the tapes are whole. A second
 * signal ends the process at once. */
static void catch_interruptions(void)
{
    struct sigaction action = {.sa_handler = note_interruption, .sa_flags = SA_RESETHAND};
    sigaction(SIGINT, &action, NULL);
    action.sa_flags = 0;
    sigaction(SIGTERM, &action, NULL);
}

Image *load_step(Job *job, const Step *step)
{
    LoadRequest request = {step->decks.items, step->decks.count, PROGRAM_ORIGIN,
                           .find_in_library = runtime_find};
    if (step->entry_card && *step->entry.text) {
        request.start_name = bcd_from_name(step->entry.text);
        request.start_position = step->entry.position;
    }
    return load(job->arena, &request, job->diagnostics);
}

/* 0 if the text is not this prefix and the number of a FORTRAN unit. */
static int unit_number_in(const char *text, const char *prefix)
{
    size_t length = strlen(prefix);
    bool is_unit = strncmp(text, prefix, length) == 0 && text[length] >= '1' &&
                   text[length] <= '0' + FORTRAN_UNIT_COUNT && !text[length + 1];
    return is_unit ? text[length] - '0' : 0;
}

/* Of two cards for one file the first counts. A unit such as A(1) or B leaves the choice of a drive
 * to the loader, and the file keeps its own. */
static void obey_file_cards(Job *job, const Step *step, Environment *environment)
{
    for (size_t i = step->file_cards.count; i-- > 0;) {
        const ControlCard *card = &step->file_cards.items[i];
        int unit = unit_number_in(first_operand(card).text, "UNIT0");
        const char *name = card->operands.count > 1 ? card->operands.items[1].text : "";
        if (!unit)
            report_warning(job->diagnostics, first_operand(card).position,
                           "the program has no such file");
        else if (strcmp(name, "NONE") == 0 || drive_of_unit_name(name) != NO_DRIVE)
            environment->unit_drives[unit] = drive_of_unit_name(name);
    }
}

static ExitStatus mount_tapes(Run *run)
{
    Environment first = {0};
    Diagnostics ignored = {.arena = run->job->arena};
    assign_default_drives(&first);
    obey_file_cards(&(Job){run->job->arena, .diagnostics = &ignored}, run->job->steps.items,
                    &first);
    EACH (mount, run->options->mounts) {
        int unit = unit_number_in(mount->unit, "");
        DriveNumber drive = unit ? first.unit_drives[unit] : drive_of_unit_name(mount->unit);
        if (drive == NO_DRIVE)
            return complain_of_call("there is no tape unit '%s'", mount->unit);
        if (run->drives.drive[drive].tape)
            return complain_of_call("two tapes are given for unit '%s'", mount->unit);
        if (!drives_mount(&run->drives, drive, mount->path, run->options->tape_format)) {
            report_error(run->job->diagnostics, NOWHERE, "cannot mount '%s': %s", mount->path,
                         strerror(errno));
            return EXIT_BAD_INPUT;
        }
    }
    return EXIT_NORMAL;
}

static ExitStatus open_files(Run *run)
{
    const Options *options = run->options;
    Job *job = run->job;
    ExitStatus status = mount_tapes(run);
    if (status != EXIT_NORMAL)
        return status;
    bool are_open = (!options->reader || read_cards(job->arena, job->diagnostics, options->reader,
                                                    &run->reader.cards)) &&
                    (!options->online || open_output(job, &run->online_file, options->online)) &&
                    (!options->punch || open_output(job, &run->punch_file, options->punch));
    run->output = (Printer){stdout, .is_raw = options->carriage == CARRIAGE_RAW};
    run->online = (Printer){run->online_file.stream, .is_raw = options->carriage == CARRIAGE_RAW};
    return are_open ? EXIT_NORMAL : EXIT_BAD_INPUT;
}

/* What a run wrote before a fault is kept; nothing is if it never began. */
static void close_files(Run *run, bool has_run)
{
    OutputFile *files[] = {&run->online_file, &run->punch_file, &(OutputFile){.stream = stdout}};
    const char *paths[] = {run->options->online, run->options->punch, "standard output"};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        if (has_run && files[i]->stream)
            commit_output(run->job, files[i], paths[i]);
        output_abandon(files[i]);
    }
    drives_unmount_all(&run->drives, run->job->diagnostics);
}

static Environment environment_for(Run *run, const Step *step)
{
    const Options *options = run->options;
    bool has_own_online = run->online.stream && run->online.stream != stdout;
    Environment environment = {
        .output = &run->output,
        .online = has_own_online ? &run->online : &run->output,
        .input = step->has_data    ? (CardSource){.cards = step->data}
                 : options->reader ? run->reader
                                   : (CardSource){.stream = stdin, .stream_name = "<stdin>"},
        .reader = step->has_data && options->reader ? &run->reader : NULL,
        .is_interactive = isatty(STDIN_FILENO),
        .punch = run->punch_file.stream,
        .punches_binary = options->punch && has_extension(options->punch, ".cbn"),
        .cycle_limit = options->cycle_limit,
        .interruption = &is_interrupted,
        .report = print_with_trace,
    };
    assign_default_drives(&environment);
    obey_file_cards(run->job, step, &environment);
    return environment;
}

static bool run_step(Run *run, const Step *step, const Image *image)
{
    Arena arena = {0};
    Machine *machine =
        machine_create(&arena, run->options->has_model ? run->options->model : MODEL_7094);
    Environment environment = environment_for(run, step);
    environment.context = &(Tracer){image, machine, stderr};
    diagnostics_flush(run->job->diagnostics, stderr);

    memcpy(machine->core, image->core, sizeof machine->core);
    machine->drives = run->drives;
    bool has_ended = runtime_run(machine, image->start, &environment);
    run->drives = machine->drives;
    run->instructions += machine->instructions;
    run->cycles += machine->cycles;
    arena_free(&arena);
    return has_ended;
}

static bool write_storage_maps(Job *job, Image *const *images, const char *path)
{
    OutputFile output = {.stream = stderr};
    if (path && !open_output(job, &output, path))
        return false;
    for (size_t i = 0; i < job->steps.count; i++)
        if (images[i])
            image_print_map(images[i], output.stream);
    return !path || commit_output(job, &output, path);
}

ExitStatus command_run(Job *job, const Options *options)
{
    Image **images = NEW_ARRAY(job->arena, Image *, job->steps.count);
    for (size_t i = 0; i < job->steps.count; i++)
        if (!job->steps.items[i].is_not_run)
            images[i] = load_step(job, &job->steps.items[i]);
    if (job->diagnostics->error_count > 0 ||
        (options->shows_storage_map && !write_storage_maps(job, images, options->storage_map)))
        return EXIT_BAD_INPUT;

    Run run = {job, .options = options};
    ExitStatus status = open_files(&run);
    bool can_run = status == EXIT_NORMAL;
    catch_interruptions();
    for (size_t i = 0; status == EXIT_NORMAL && i < job->steps.count; i++)
        if (images[i] && !run_step(&run, &job->steps.items[i], images[i]))
            status = EXIT_RUN_FAULT;
    close_files(&run, can_run);
    if (can_run && options->shows_statistics)
        fprintf(stderr, "instructions: %llu\ncycles: %llu\n", (unsigned long long)run.instructions,
                (unsigned long long)run.cycles);
    return can_run && job->diagnostics->error_count > 0 ? EXIT_RUN_FAULT : status;
}

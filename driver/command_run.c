/* x7090 run: loading each step, giving it its files, and running it. A step that fails ends its
 * job, and the next $JOB goes on. */
#include "driver/commands.h"

#include "driver/interruption.h"
#include "driver/mounts.h"
#include "driver/operator/console.h"
#include "driver/trace.h"
#include "emulator/translator/translator.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* What lasts from one step to the next. */
typedef struct {
    Job *job;
    const Options *options;
    VECTOR(Program *) programs;  /* of the steps that are reached */
    const Program *first, *last; /* of those that are run */
    TapeOrders last_orders;
    Printer output, online;
    OutputFile online_file, punch_file;
    CardSource reader;
    TapeRoom tapes;
    bool switches[SENSE_SWITCHES + 1];
    const volatile sig_atomic_t *interruption;
    uint64_t instructions, cycles;
} Run;

static bool job_has_errors(const Job *job, size_t number)
{
    EACH (step, job->steps)
        if (step->job_number == number && step->has_errors)
            return true;
    return false;
}

/* A job that has an error in any of its steps is not begun. */
static void load_steps(Run *run)
{
    Job *job = run->job;
    reserve_named_drives(job);
    Program **programs = NEW_ARRAY(job->arena, Program *, job->steps.count);
    for (size_t i = 0; i < job->steps.count; i++) {
        Step *step = &job->steps.items[i];
        if (!step->has_errors && !(programs[i] = load_step(job, step)))
            step->has_errors = true;
    }
    for (size_t i = 0; i < job->steps.count; i++) {
        if (!programs[i] || job_has_errors(job, job->steps.items[i].job_number))
            continue;
        PUSH(job->arena, run->programs, programs[i]);
        if (programs[i]->step->is_not_run)
            continue;
        run->first = run->first ? run->first : programs[i];
        run->last = programs[i];
    }
    run->last_orders = obey_system_cards(job, job->system_cards);
}

/* --restart=UNIT,N is for the first step that is run. */
static ExitStatus take_restart(Run *run)
{
    const char *text = run->options->restart, *comma = strchrnul(text, ',');
    Restart restart = {.drive =
                           drive_of_mount_name(run->job, run->first,
                                               arena_string(run->job->arena, text, comma - text))};
    char *end = NULL;
    if (*comma)
        restart.number = (unsigned)strtoul(comma + 1, &end, 10);
    if (restart.drive == NO_DRIVE || is_system_stream(restart.drive) ||
        (end && (*end || restart.number == 0)))
        return complain_of_call(
            "--restart takes a tape unit and perhaps a checkpoint's number, not '%s'", text);
    EACH (program, run->programs)
        if (*program == run->first)
            (*program)->restart = arena_copy(run->job->arena, &restart, sizeof restart);
    return EXIT_NORMAL;
}

static ExitStatus open_files(Run *run)
{
    const Options *options = run->options;
    Job *job = run->job;
    ExitStatus status =
        mount_all(job, run->first ? run->first : run->programs.items[0], &run->tapes);
    if (status == EXIT_NORMAL && options->restart && run->first)
        status = take_restart(run);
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
    unmount_all(run->job, &run->tapes);
    OutputFile *files[] = {&run->online_file, &run->punch_file, &(OutputFile){.stream = stdout}};
    const char *paths[] = {run->options->online, run->options->punch, "standard output"};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        if (has_run && files[i]->stream)
            commit_output(run->job, files[i], paths[i]);
        output_abandon(files[i]);
    }
}

static Environment environment_for(Run *run, const Program *program)
{
    const Step *step = program->step;
    const Options *options = run->options;
    bool has_own_online = run->online.stream && run->online.stream != stdout;
    Environment environment = environment_of(program, &run->tapes.shelf);
    environment.output = &run->output;
    environment.online = has_own_online ? &run->online : &run->output;
    if (!step->has_data)
        environment.input =
            options->reader ? run->reader : (CardSource){.stream = stdin, .stream_name = "<stdin>"};
    environment.reader = step->has_data && options->reader ? &run->reader : NULL;
    environment.is_interactive = isatty(STDIN_FILENO);
    environment.punch = run->punch_file.stream;
    environment.punches_binary = options->punch && has_extension(options->punch, ".cbn");
    environment.is_last_step = program == run->last;
    environment.cycle_limit = options->cycle_limit;
    environment.interruption = run->interruption;
    environment.report = print_with_trace;
    return environment;
}

static bool run_step(Run *run, const Program *program)
{
    const Image *image = program->image;
    Arena arena = {0};
    Machine *machine =
        machine_create(&arena, run->options->has_model ? run->options->model : MODEL_7094);
    Environment environment = environment_for(run, program);
    environment.context = &(Tracer){image, machine, stderr};
    diagnostics_flush(run->job->diagnostics, stderr);

    memcpy(machine->core, image->core, sizeof machine->core);
    memcpy(machine->sense_switches, run->switches, sizeof run->switches);
    machine->drives = run->tapes.drives;
    if (run->options->engine != ENGINE_INTERPRETER)
        translator_attach(machine, USUAL_TRANSLATOR);
    bool has_ended = runtime_run(machine, image->start, &environment);
    translator_detach(machine);
    run->tapes.drives = machine->drives;
    run->instructions += machine->instructions;
    run->cycles += machine->cycles;
    arena_free(&arena);
    return has_ended;
}

static bool run_steps(Run *run)
{
    const Step *failed = NULL;
    run->interruption = catch_interruptions();
    EACH (each, run->programs) {
        const Step *step = (*each)->step;
        if (failed && (*run->interruption || failed->job_number == step->job_number))
            continue;
        obey_tape_orders(run->job, &run->tapes, (*each)->tape_orders);
        if (!step->is_not_run && !run_step(run, *each))
            failed = step;
    }
    if (!failed || failed->job_number != run->job->job_number)
        obey_tape_orders(run->job, &run->tapes, run->last_orders);
    return !failed;
}

static bool write_listings(Run *run, const char *path)
{
    OutputFile output = {.stream = stderr};
    if (path && !open_output(run->job, &output, path))
        return false;
    EACH (program, run->programs)
        if ((*program)->image && (*program)->step->kind != STEP_RESTART)
            print_listings(*program, output.stream);
    return !path || commit_output(run->job, &output, path);
}

ExitStatus command_run(Job *job, const Options *options)
{
    Run run = {job, .options = options};
    if (options->switches && !read_switches(options->switches, run.switches))
        return complain_of_call("--switches takes numbers from 1 to 6, not '%s'",
                                options->switches);
    load_steps(&run);
    size_t input_errors = job->diagnostics->error_count;
    if (run.programs.count == 0 || (input_errors > 0 && job->job_number == 0) ||
        (options->shows_storage_map && !write_listings(&run, options->storage_map)))
        return EXIT_BAD_INPUT;

    ExitStatus status = open_files(&run);
    bool has_ended = status == EXIT_NORMAL && run_steps(&run);
    close_files(&run, status == EXIT_NORMAL);
    if (status != EXIT_NORMAL)
        return status;
    if (options->shows_statistics)
        fprintf(stderr, "instructions: %llu\ncycles: %llu\n", (unsigned long long)run.instructions,
                (unsigned long long)run.cycles);
    if (!has_ended || job->diagnostics->error_count > input_errors)
        return EXIT_RUN_FAULT;
    return input_errors > 0 ? EXIT_BAD_INPUT : EXIT_NORMAL;
}

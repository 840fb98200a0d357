/* A job, through the monitor and the loader to a short run, so that IOCS meets wild calls too.
 * Seeds: iocs/val/[a-z]*.job fuzz/seeds/[a-z]*.job */
#include "driver/mounts.h"
#include "testsuite/fuzz/fuzz.h"

#include <string.h>

static void ignore(void *context, const Diagnostic *diagnostic, Address location)
{
    (void)context;
    (void)diagnostic;
    (void)location;
}

static void run_briefly(Program *program, TapeRoom *room, FILE *nowhere)
{
    Printer printer = {.stream = nowhere};
    Environment environment = environment_of(program, &room->shelf);
    environment.output = environment.online = &printer;
    environment.cycle_limit = 5000;
    environment.report = ignore;
    Machine *machine = machine_create(program->job->arena, MODEL_7094);
    memcpy(machine->core, program->image->core, sizeof machine->core);
    machine->drives = room->drives;
    runtime_run(machine, program->image->start, &environment);
    room->drives = machine->drives;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    Arena arena = {0};
    Diagnostics diagnostics = {.arena = &arena};
    Job job = {&arena, &diagnostics, &(Options){.shows_storage_map = true}, .date = {1, 1, 65}};
    TapeRoom room = {.shelf = {&arena, .reel_size = size % 2 ? 0 : 5}};
    FILE *nowhere = fopen("/dev/null", "w");
    CardList cards = cards_from_bytes(&arena, "fuzz", bytes, size);
    unit_table_reset(&job.units);
    job_add_cards(&job, "fuzz", CARDS_OF(cards));
    EACH (step, job.steps) {
        build_step(&job, step);
        Program *program = step->has_errors ? NULL : load_step(&job, step);
        if (!program || !program->image)
            continue;
        if (step->kind != STEP_RESTART)
            print_listings(program, nowhere);
        obey_tape_orders(&job, &room, program->tape_orders);
        run_briefly(program, &room, nowhere);
    }
    unmount_all(&job, &room);
    diagnostics_flush(&diagnostics, nowhere);
    fclose(nowhere);
    arena_free(&arena);
    return 0;
}

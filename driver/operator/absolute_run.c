/* x7090 run, for an absolute program that needs the core where the system would be. It gets the
 * bare machine, as if its cards had loaded themselves, and a halt is its normal end. */
#include "driver/command_boot.h"

#include "driver/operator/machine_room.h"

#include <string.h>

static bool is_self_contained(const Deck *deck)
{
    EACH (entry, deck->dictionary)
        if (entry->kind == ENTRY_VIRTUAL)
            return false;
    return deck->is_absolute;
}

static bool find_nothing(void *library, Word name, Address *address)
{
    (void)library;
    (void)name;
    (void)address;
    return false;
}

static Image *load_above(Job *job, Address origin, Diagnostics *diagnostics)
{
    LoadRequest request = {origin, .find_in_library = find_nothing};
    EACH (deck, job->steps.items->decks)
        PUSH(job->arena, request.decks, {.deck = *deck});
    return load(job->arena, &request, diagnostics);
}

bool job_needs_bare_machine(Job *job)
{
    if (job->steps.count != 1 || job->steps.items->kind != STEP_LOADED ||
        job->diagnostics->error_count > 0 || job->steps.items->decks.count == 0)
        return false;
    EACH (deck, job->steps.items->decks)
        if (!is_self_contained(*deck))
            return false;
    return !load_above(job, PROGRAM_ORIGIN, &(Diagnostics){.arena = job->arena});
}

static bool fill_reader(MachineRoom *room, const Step *step)
{
    room->hopper = step->data;
    if (room->options->reader)
        return room_load_hopper(room, room->options->reader);
    return step->has_data || !standard_input_is_file() || room_load_hopper(room, "-");
}

ExitStatus command_run_absolute(Job *job, const Options *options)
{
    const Image *image = load_above(job, 0, job->diagnostics);
    if (!image)
        return EXIT_BAD_INPUT;
    MachineRoom room;
    ExitStatus status = room_open(&room, job, options);
    if (status == EXIT_NORMAL && !fill_reader(&room, job->steps.items))
        status = EXIT_BAD_INPUT;
    if (status == EXIT_NORMAL) {
        memcpy(room.machine->core, image->core, sizeof room.machine->core);
        room.machine->instruction_counter = image->start;
        room_run(&room);
        status = room_report_stop(&room) ? EXIT_NORMAL : EXIT_RUN_FAULT;
    }
    return room_close(&room, status);
}

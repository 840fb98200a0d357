/* From a step to a program that is ready to run. */
#include "driver/program/program.h"

#include <string.h>

/* IBLDR's last phase lies from here up, so no STR is left there. */
enum { LOADER_REMAINS = 077014 };

static void take_restart(Program *program)
{
    CardFields fields = program->step->restart;
    CardField unit = fields.count > 0 ? fields.items[0] : (CardField){.text = "SYSCK2"};
    Restart *restart = program->restart = NEW(program->job->arena, Restart, 0);
    restart->drive = drive_named(program->job, unit.text);
    if (restart->drive == NO_DRIVE || is_system_stream(restart->drive))
        report_error(program->job->diagnostics, unit.position, "there is no such tape unit");
    if (fields.count > 1)
        take_number(program->job->diagnostics, fields.items[1], fields.items[1].text, 1, 99999,
                    &restart->number);
    program->image =
        NEW(program->job->arena, Image, .core = NEW_ARRAY(program->job->arena, Word, CORE_SIZE));
}

bool deck_has_entry(const Deck *deck, EntryKind kind, const char *name)
{
    for (size_t i = FIRST_ENTRY; i < deck->dictionary.count; i++)
        if (deck->dictionary.items[i].kind == kind &&
            deck->dictionary.items[i].name == bcd_from_name(name))
            return true;
    return false;
}

bool program_has_entry(const Program *program, EntryKind kind, const char *name)
{
    EACH (request, program->request.decks)
        if (deck_has_entry(request->deck, kind, name))
            return true;
    return false;
}

static void find_label_routine(Program *program, ProgramFile *file)
{
    if (!image_find(program->image, file->label_routine, &file->description.label_routine))
        report_error(program->job->diagnostics, file->position,
                     "no deck defines %s, which is to be this file's label routine",
                     NAME_OF(file->label_routine));
}

static bool runs_on_7040(const Program *program)
{
    const Options *options = program->job->options;
    return options->has_model && model_is_7040(options->model);
}

static const char *family_name(bool is_7040)
{
    return is_7040 ? "7040" : "7090";
}

/* The two families link their routines differently, so one program cannot have decks of both. */
static void check_family(const Program *program)
{
    Diagnostics *diagnostics = program->job->diagnostics;
    const Deck *stranger = NULL, *native = NULL;
    EACH (request, program->request.decks) {
        const Deck **kind =
            request->deck->is_for_7040 == runs_on_7040(program) ? &native : &stranger;
        *kind = *kind ? *kind : request->deck;
    }
    if (stranger)
        report_error(
            diagnostics, AT_CARD(stranger->card),
            "deck %s is for the %s, and cannot be loaded for the %s; --model chooses the machine",
            stranger->name, family_name(stranger->is_for_7040),
            family_name(!stranger->is_for_7040));
    if (stranger && native)
        report_note(diagnostics, AT_CARD(native->card),
                    "deck %s is for the %s, and decks for the two cannot be mixed", native->name,
                    family_name(native->is_for_7040));
    if (runs_on_7040(program) && program->request.links.count > program->link_entries.count)
        report_error(diagnostics, program->request.links.items->position,
                     "the 7040's loader has no $ORIGIN card; it has $CHAIN and $LINK");
}

static bool find_in_runtime(void *context, Word name, Address *address)
{
    const Program *program = context;
    if (!program->is_chain && (name == bcd_from_name("CHAIN") || name == bcd_from_name("CHNXIT")))
        return false;
    return (runs_on_7040(program) ? runtime_find_on_7040 : runtime_find)(NULL, name, address);
}

static void load_program(Program *program)
{
    Job *job = program->job;
    const Step *step = program->step;
    LoadRequest *request = &program->request;
    request->origin = program->setup.is_full_iocs
                          ? FULL_IOCS_END
                          : PROGRAM_ORIGIN + program->setup.block_count * FILE_BLOCK_SIZE;
    request->zeroed_from = job->options->zeroes_core   ? 0
                           : job->options->adds_checks ? CORE_SIZE
                                                       : LOADER_REMAINS;
    request->allows_bad_flow = step->allows_bad_flow;
    request->find_in_library = find_in_runtime;
    request->library = program;
    if (step->entry_card && *step->entry.text) {
        request->start_name = bcd_from_name(step->entry.text);
        request->start_position = step->entry.position;
    }
    program->image = load(job->arena, request, job->diagnostics);
    if (!program->image)
        return;
    find_link_starts(program);
    plan_pools(program);
    EACH (file, program->files) {
        if (file->label_routine)
            find_label_routine(program, file);
        if (file->description.block)
            PUSH(job->arena, program->setup.files, file->description);
    }
}

Program *load_step(Job *job, const Step *step)
{
    size_t old_errors = job->diagnostics->error_count;
    Program *program = NEW(job->arena, Program, job, step, .date = step->date,
                           .tape_orders = obey_system_cards(job, step->system_cards));
    read_loader_cards(program);
    read_chain_cards(program);
    search_libraries(program);
    check_family(program);
    if (step->kind == STEP_FULL_IOCS)
        read_full_iocs_cards(program);
    else
        read_file_cards(program);
    apply_file_bindings(program);
    assign_fortran_units(program);
    program->functions = job->units.functions;
    if (step->kind == STEP_RESTART)
        take_restart(program);
    else if (job->diagnostics->error_count == old_errors &&
             (!step->is_not_run || (job->options->shows_storage_map && step->decks.count > 0)))
        load_program(program);
    return job->diagnostics->error_count > old_errors ? NULL : program;
}

Environment environment_of(const Program *program, Shelf *shelf)
{
    Environment environment = {.input.cards = program->step->data,
                               .unit_table = &program->job->units,
                               .functions = program->functions,
                               .shelf = shelf,
                               .date = program->date,
                               .files = &program->setup,
                               .overlays = &program->image->overlays,
                               .restart = program->restart};
    memcpy(environment.unit_drives, program->unit_drives, sizeof environment.unit_drives);
    return environment;
}

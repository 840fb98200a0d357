/* The loop that runs a program: start the machine, see why it stopped, deal with that. */
#include "runtime/state.h"

#include <string.h>

/* The machine is stopped this often to pass on what it has printed and to look for a signal. */
enum { SLICE_CYCLES = 50000000, MESSAGE_SIZE = 400, CALLBACK_DEPTH_LIMIT = 8 };

static void report(Runtime *runtime, Severity severity, Position position, const char *format,
                   va_list arguments)
{
    const Environment *environment = runtime->environment;
    char message[MESSAGE_SIZE];
    vsnprintf(message, sizeof message, format, arguments);
    printer_flush(environment->output);
    printer_flush(environment->online);
    environment->report(environment->context, &(Diagnostic){severity, position, message},
                        runtime->location);
}

bool fault(Runtime *runtime, const char *format, ...)
{
    if (runtime->status == FAULTED)
        return false;
    runtime->status = FAULTED;
    va_list arguments;
    va_start(arguments, format);
    report(runtime, SEVERITY_ERROR, NOWHERE, format, arguments);
    va_end(arguments);
    return false;
}

void warn(Runtime *runtime, Position position, const char *format, ...)
{
    for (size_t i = 0; i < runtime->warning_count; i++)
        if (runtime->warned[i] == runtime->location)
            return;
    if (runtime->warning_count == WARNING_LIMIT)
        return;
    runtime->warned[runtime->warning_count++] = runtime->location;
    va_list arguments;
    va_start(arguments, format);
    report(runtime, SEVERITY_WARNING, position, format, arguments);
    va_end(arguments);
}

void library_error(Runtime *runtime, const char *error, const char *remedy)
{
    if (model_is_7040(runtime->machine->model))
        fault(runtime, "%s", error);
    else
        warn(runtime, NOWHERE, "%s; %s", error, remedy);
}

void warn_at_end(Runtime *runtime, const char *format, ...)
{
    runtime->location = 0;
    va_list arguments;
    va_start(arguments, format);
    report(runtime, SEVERITY_WARNING, NOWHERE, format, arguments);
    va_end(arguments);
}

static const LibraryEntry *entry_at(const Runtime *runtime, Address location)
{
    return location - FIRST_STUB < STUB_LIMIT ? runtime->entries[location - FIRST_STUB] : NULL;
}

static Address stored_trap_origin(const Machine *machine)
{
    return (word_address(machine->core[0]) - 1) & ADDRESS_MASK;
}

static void call_library(Runtime *runtime, const LibraryEntry *entry, Address call)
{
    Machine *machine = runtime->machine;
    runtime->location = call;
    machine->instruction_counter = runtime->location + 1;
    entry->routine(runtime, entry->data);
}

/* Where a program has gone astray, the last call that it made is the best clue there is. */
static void fault_astray(Runtime *runtime, Address location, const char *what)
{
    Machine *machine = runtime->machine;
    Address caller = address_complement(machine->index[4]);
    bool has_caller = word_is_call(machine->core[caller]);
    runtime->location = location;
    if (location < PROGRAM_ORIGIN && has_caller)
        runtime->location = caller;
    fault(runtime, "the program has jumped to %05o, %s", location, what);
}

static void serve_refusal(Runtime *runtime, Stop stop)
{
    Machine *machine = runtime->machine;
    const LibraryEntry *entry = entry_at(runtime, stop.location);
    Operation operation = instruction_decode_for(machine->model, stop.word);
    Address link = take_stub_link(machine, stop.location);
    if (link && entry_at(runtime, stop.location - 1)) {
        call_library(runtime, entry_at(runtime, stop.location - 1), link - 1);
    } else if (entry) {
        call_library(runtime, entry, address_complement(machine->index[4]));
    } else if (stop.location == FLOATING_TRAP_LOCATION) {
        runtime->location = stored_trap_origin(machine);
        serve_floating_trap(runtime);
    } else if (stop.location == STR_TRAP_LOCATION) {
        fault_astray(runtime, stored_trap_origin(machine), "a word that was never set");
    } else if (serve_transfer_vector(runtime, stop.location)) {
        return;
    } else if (stop.word == 0) {
        fault_astray(runtime, stop.location, "which holds zero");
    } else if (operation_is_input_output(operation) && model_is_7040(machine->model)) {
        fault(runtime, "%s cannot be obeyed: the channels of the %s are not emulated",
              instructions[operation].mnemonic, model_name(machine->model));
    } else if (operation != OP_NONE) {
        fault(runtime, "the %s has no %s instruction", model_name(machine->model),
              instructions[operation].mnemonic);
    } else {
        fault(runtime, "the word %012llo at %05o is no instruction", (unsigned long long)stop.word,
              stop.location);
    }
}

/* A halt that goes on at the next word is a PAUSE, and there is always an operator to press START.
 */
static void serve_halt(Runtime *runtime, Stop stop)
{
    Machine *machine = runtime->machine;
    if (machine->instruction_counter == ((stop.location + 1) & ADDRESS_MASK))
        warn(runtime, NOWHERE, "PAUSE %llo; the program goes on",
             (unsigned long long)machine->ac.magnitude);
    else if (stop.word == 0)
        fault_astray(runtime, stop.location, "which holds zero");
    else
        fault(runtime, "the machine has halted at %05o, on %s", stop.location,
              instruction_disassemble(stop.word, (char[DISASSEMBLY_SIZE]){0}));
}

static void begin_slice(Runtime *runtime)
{
    const Environment *environment = runtime->environment;
    Machine *machine = runtime->machine;
    uint64_t limit = environment->cycle_limit ? environment->cycle_limit : UINT64_MAX;
    machine->deadline = MINIMUM(machine->cycles + SLICE_CYCLES, limit);
    fflush(environment->output->stream);
    if (machine->cycles >= limit)
        fault(runtime, "the program is still running after %llu cycles", (unsigned long long)limit);
}

static void serve(Runtime *runtime, Stop stop)
{
    runtime->location = stop.location;
    switch (stop.reason) {
    case STOP_ILLEGAL:
        serve_refusal(runtime, stop);
        break;
    case STOP_HALT:
        serve_halt(runtime, stop);
        break;
    case STOP_DIVIDE_CHECK:
        fault(runtime, "the machine has halted on a divide check");
        break;
    case STOP_DEVICE: /* the attendant has said why */
    case STOP_DEADLINE:
        break;
    }
    /* A routine that returns to itself, or a halt that does, passes no transfer. */
    runtime->machine->cycles +=
        stop.reason == STOP_ILLEGAL && entry_at(runtime, runtime->machine->instruction_counter);
    const volatile sig_atomic_t *interruption = runtime->environment->interruption;
    if (interruption && *interruption)
        fault(runtime, "the program has been interrupted");
    else if (runtime->status == RUNNING && runtime->machine->cycles >= runtime->machine->deadline)
        begin_slice(runtime);
}

static int run_until_return(Runtime *runtime, Address first_return)
{
    while (runtime->status == RUNNING) {
        Stop stop = machine_run(runtime->machine);
        if (stop.reason == STOP_ILLEGAL && stop.location - first_return < CALLBACK_RETURNS)
            return (int)(stop.location - first_return) + 1;
        serve(runtime, stop);
    }
    return 0;
}

/* The routine may call the library and so be called back in its turn, from the same place. */
int call_program(Runtime *runtime, Callback callback)
{
    Machine *machine = runtime->machine;
    Address location = runtime->location, counter = machine->instruction_counter;
    Address index[TAG_COUNT];
    Word outer[1 + CALLBACK_WORD_LIMIT + CALLBACK_RETURNS];
    if (runtime->callback_depth == CALLBACK_DEPTH_LIMIT)
        return fault(runtime, "the routine at %05o and IOCS call each other without end",
                     callback.routine);
    memcpy(index, machine->index, sizeof index);
    memcpy(outer, &machine->core[CALLBACK], sizeof outer);

    machine_store(machine, CALLBACK,
                  instructions[OP_TSX].bits | word_make(0, 0, callback.tag, callback.routine));
    for (size_t i = 0; i < callback.count + CALLBACK_RETURNS; i++)
        machine_store(machine, CALLBACK + 1 + i,
                      i < callback.count ? callback.words[i] : STUB_WORD);
    machine_set_index(machine, 2, callback.index_2);
    machine->instruction_counter = CALLBACK;
    runtime->callback_depth++;
    int taken = run_until_return(runtime, CALLBACK + 1 + callback.count);
    runtime->callback_depth--;

    for (size_t i = 0; i < callback.count; i++)
        callback.words[i] = machine_fetch(machine, CALLBACK + 1 + i);
    for (size_t i = 0; i < COUNT_OF(outer); i++)
        machine_store(machine, CALLBACK + i, outer[i]);
    for (unsigned tag = 1; tag < TAG_COUNT; tag *= 2)
        machine_set_index(machine, tag, index[tag]);
    runtime->location = location;
    machine->instruction_counter = counter;
    return taken;
}

static const Environment *completed(Arena *arena, Environment environment)
{
    if (!environment.unit_table)
        unit_table_reset(environment.unit_table = NEW_ARRAY(arena, UnitTable, 1));
    if (!environment.shelf)
        environment.shelf = NEW(arena, Shelf, .arena = arena);
    if (!environment.files)
        environment.files = NEW_ARRAY(arena, FileSetup, 1);
    if (!environment.overlays)
        environment.overlays = NEW_ARRAY(arena, Overlays, 1);
    return arena_copy(arena, &environment, sizeof environment);
}

bool runtime_run(Machine *machine, Address start, const Environment *environment)
{
    Runtime runtime = {machine, .status = RUNNING, .message_control = BCD_BLANK};
    runtime.environment = completed(&runtime.arena, *environment);
    Attendant attendant = runtime_attendant(&runtime);
    machine->io.attendant = &attendant;
    devices_open(&runtime);
    install_library(&runtime, start);
    install_nucleus(&runtime);
    install_transfer_vector(&runtime);
    if (machine->model == MODEL_7094)
        machine_set_multiple_tag_mode(machine, runtime.environment->files->is_full_iocs);
    machine->instruction_counter = PROGRAM_CALL;
    iocs_start(&runtime);
    begin_slice(&runtime);
    while (runtime.status == RUNNING)
        serve(&runtime, machine_run(machine));
    iocs_close_files(&runtime);
    units_close(&runtime);
    iocs_rewind_files(&runtime);
    devices_close(&runtime);
    machine->io.attendant = NULL;
    arena_free(&runtime.arena);
    return runtime.status == ENDED;
}

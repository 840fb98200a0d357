/* The loop that runs a program: start the machine, see why it stopped, deal with that. */
#include "runtime/state.h"

/* The machine is stopped this often to pass on what it has printed and to look for a signal. */
enum { SLICE_CYCLES = 50000000, MESSAGE_SIZE = 400 };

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

static Address stored_trap_origin(const Machine *machine)
{
    return (word_address(machine->core[0]) - 1) & ADDRESS_MASK;
}

static void call_library(Runtime *runtime, const LibraryEntry *entry)
{
    Machine *machine = runtime->machine;
    runtime->location = address_complement(machine->index[4]);
    machine->instruction_counter = runtime->location + 1;
    entry->routine(runtime, entry->data);
}

/* Where a program has gone astray, the last call that it made is the best clue there is. */
static void fault_astray(Runtime *runtime, Address location, const char *what)
{
    Machine *machine = runtime->machine;
    Address caller = address_complement(machine->index[4]);
    bool has_caller = instruction_decode(machine->core[caller]) == OP_TSX;
    runtime->location = location;
    if (location < PROGRAM_ORIGIN && has_caller)
        runtime->location = caller;
    fault(runtime, "the program has jumped to %05o, %s", location, what);
}

static void serve_refusal(Runtime *runtime, Stop stop)
{
    Machine *machine = runtime->machine;
    const LibraryEntry *entry = entry_at(stop.location);
    Operation operation = instruction_decode(stop.word);
    if (entry) {
        call_library(runtime, entry);
    } else if (stop.location == FLOATING_TRAP_LOCATION) {
        runtime->location = stored_trap_origin(machine);
        serve_floating_trap(runtime);
    } else if (stop.location == STR_TRAP_LOCATION) {
        fault_astray(runtime, stored_trap_origin(machine), "a word that was never set");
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
    default:
        break;
    }
    /* A routine that returns to itself, or a halt that does, passes no transfer. */
    runtime->machine->cycles +=
        stop.reason == STOP_ILLEGAL && entry_at(runtime->machine->instruction_counter);
    const volatile sig_atomic_t *interruption = runtime->environment->interruption;
    if (interruption && *interruption)
        fault(runtime, "the program has been interrupted");
    else if (runtime->status == RUNNING && runtime->machine->cycles >= runtime->machine->deadline)
        begin_slice(runtime);
}

bool runtime_run(Machine *machine, Address start, const Environment *environment)
{
    Runtime runtime = {machine, environment, .status = RUNNING};
    units_open(&runtime);
    install_library(machine, start);
    if (machine->model == MODEL_7094)
        machine_set_multiple_tag_mode(machine, false);
    machine->instruction_counter = PROGRAM_CALL;
    begin_slice(&runtime);
    while (runtime.status == RUNNING)
        serve(&runtime, machine_run(machine));
    units_close(&runtime);
    return runtime.status == ENDED;
}

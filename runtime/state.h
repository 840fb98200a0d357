/* What the runtime's routines share: the state of a run, and the ways to take arguments, give
 * results and complain. */
#pragma once

#include "runtime/fortran/transfer.h"
#include "runtime/runtime.h"
#include "runtime/units.h"

/* The layout of core below the program. */
enum {
    FIRST_STUB = 01000,
    FIRST_CELL = 02000, /* of the library's data */
    SYSLOC = 02652,
    PROGRAM_CALL = 02700,
    FIRST_FILE_BLOCK = 02100,
    FILE_BLOCK_SIZE = 12,
};

enum { WARNING_LIMIT = 20 };

struct Runtime {
    Machine *machine;
    const Environment *environment;
    enum { RUNNING, ENDED, FAULTED } status;
    Address location; /* of the call or the trap that is being served */
    Address warned[WARNING_LIMIT];
    size_t warning_count;
    bool has_overflowed;

    Units units;
    Transfer transfer;
};

/* A routine is given the `data` of its entry, by which one function can serve several names. */
typedef struct {
    const char *name;
    void (*routine)(Runtime *runtime, const void *data);
    const void *data;
} LibraryEntry;

/* Each part of the library has a list of entries that ends in one without a name. */
extern const LibraryEntry system_entries[], transfer_entries[], indicator_entries[], dump_entries[],
    function_entries[], power_entries[];

/* library.c */
void install_library(Machine *machine, Address start);
const LibraryEntry *entry_at(Address location);
/* The number of the FORTRAN unit whose word, such as .UN05., holds this; or 0. */
int unit_of_word(Word word);
Word word_of_unit(int unit);

/* Ends the run. Only the first fault is reported. Returns false, for the caller to pass on. */
bool fault(Runtime *runtime, const char *format, ...) PRINTF_LIKE(2);
/* Each place in the program is warned of once. */
void warn(Runtime *runtime, Position position, const char *format, ...) PRINTF_LIKE(3);

/* traps.c */
void serve_floating_trap(Runtime *runtime);
/* The result as the trap would have left it, for arithmetic that the library does itself. */
WordPair settle_result(Runtime *runtime, FloatResult result);

/* Arguments count from 0. */
static inline Word call_word(const Runtime *runtime, int offset)
{
    return machine_fetch(runtime->machine, runtime->location + offset);
}

static inline int argument_count(const Runtime *runtime)
{
    return (int)word_decrement(call_word(runtime, 1));
}

static inline Address argument_address(const Runtime *runtime, int n)
{
    return machine_effective_address(runtime->machine, call_word(runtime, 3 + n));
}

static inline Word argument(const Runtime *runtime, int n)
{
    return machine_fetch(runtime->machine, argument_address(runtime, n));
}

static inline WordPair argument_pair(const Runtime *runtime, int n)
{
    return (WordPair){argument(runtime, n),
                      machine_fetch(runtime->machine, argument_address(runtime, n) + 1)};
}

static inline void set_argument(Runtime *runtime, int n, Word value)
{
    machine_store(runtime->machine, argument_address(runtime, n), value);
}

static inline void set_result(Runtime *runtime, WordPair result)
{
    runtime->machine->ac = accumulator_from_word(result.high);
    runtime->machine->mq = result.low;
}

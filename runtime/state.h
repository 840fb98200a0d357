/* What the runtime's routines share: the state of a run, and the ways to take arguments, give
 * results and complain. */
#pragma once

#include "runtime/fortran/checks.h"
#include "runtime/fortran/transfer.h"
#include "runtime/iocs/iocs.h"
#include "runtime/runtime.h"
#include "runtime/units.h"

/* The layout of core below the program. Those that programs may know by number are as IBM had them.
 */
enum {
    NUCLEUS = 0100,
    UNIT_FUNCTION_TABLE = 0140,
    DRIVE_BLOCKS = 0200,
    IOEX = 0702,
    CARD_EQUIPMENT_BLOCKS = 0760,
    FIRST_STUB = 01000,
    FIRST_CELL = 02000, /* of the library's data */
    FIRST_FORTRAN_BLOCK = 02100,
    LIBRARY_IOCS_ORIGIN = 02400,
    CALLBACK = 02530, /* where the runtime calls the program */
    SYSLOC = 02652,
    PROGRAM_CALL = 02720,
};

/* Operation 0001 is on no model. */
#define STUB_WORD ((Word)0000100000000)

enum { WARNING_LIMIT = 20, STUB_LIMIT = FIRST_CELL - FIRST_STUB };

typedef struct LibraryEntry LibraryEntry;

/* The main link as it was when it called CHAIN. */
typedef struct {
    Address way_back; /* 0 while the main link is in control */
    Address index[TAG_COUNT];
    Word indicators;
} ChainCall;

struct Runtime {
    Machine *machine;
    const Environment *environment;
    Arena arena;
    enum { RUNNING, ENDED, FAULTED } status;
    Address location; /* of the call or the trap that is being served */
    Address warned[WARNING_LIMIT];
    size_t warning_count;
    bool has_overflowed, has_underflowed;     /* the second only on a 7040 */
    unsigned overflow_count, underflow_count; /* likewise */
    const LibraryEntry *entries[STUB_LIMIT];
    unsigned callback_depth;
    uint8_t message_control; /* the carriage control that .MWR has left for its next line */

    Devices devices;
    DriveUse drive_uses[DRIVE_COUNT];
    Iocs iocs;
    bool read_may_end; /* the READ in hand has an END= */
    Transfer transfer;
    Checks checks;
    ChainCall chain;
};

/* A routine is given the `data` of its entry, by which one function can serve several names. */
struct LibraryEntry {
    const char *name;
    void (*routine)(Runtime *runtime, const void *data);
    const void *data;
};

/* Each part of the library has a list of entries that ends in one without a name. */
extern const LibraryEntry system_entries[], transfer_entries[], indicator_entries[], dump_entries[],
    function_entries[], power_entries[], iocs_entries[], later_entries[], check_entries[],
    chain_entries[], entries_of_7040[];

/* library.c */
void install_call(Machine *machine, Address start);
void install_library(Runtime *runtime, Address start);
/* A transfer to the routine of this name. */
Word transfer_to_entry(const char *name);
/* The number of the FORTRAN unit whose word, such as .UN05., holds this; or 0. */
int unit_of_word(Word word);
Word word_of_unit(int unit);

/* nucleus.c */
void install_nucleus(Runtime *runtime);
bool nucleus_find(const char *name, Address *address);
/* Fills the words with the text, and blanks after it. */
void store_characters(Machine *machine, Address address, size_t word_count, const char *format, ...)
    PRINTF_LIKE(4);
Address unit_block_of(DriveNumber device);
/* NO_DRIVE if that is no unit control block. */
DriveNumber device_of_unit_block(Address block);

/* system_7040.c. Where the routine before the refused word is to return, if TSL has just called it;
 * or else 0. */
Address take_stub_link(Machine *machine, Address refused);

/* attendant.c */
Attendant runtime_attendant(Runtime *runtime);

/* overlay.c */
void install_transfer_vector(Runtime *runtime);
/* False if the location is no word of the vector. */
bool serve_transfer_vector(Runtime *runtime, Address location);

enum { CALLBACK_WORD_LIMIT = 72, CALLBACK_RETURNS = 3 };

/* A TSX to a routine of the program, the words after it, and then its returns. */
typedef struct {
    Address routine;
    unsigned tag;
    Address index_2;
    Word *words; /* these come back as the routine has left them */
    size_t count;
} Callback;

/* Runs the routine, and gives the return that it took, from 1; or 0 if the run has ended. The index
 * registers are kept. */
int call_program(Runtime *runtime, Callback callback);

/* Ends the run. Only the first fault is reported. Returns false, for the caller to pass on. */
bool fault(Runtime *runtime, const char *format, ...) PRINTF_LIKE(2);
/* Each place in the program is warned of once. */
void warn(Runtime *runtime, Position position, const char *format, ...) PRINTF_LIKE(3);
/* The 7090's library goes on after an error, in the way that `remedy` tells. The 7040's stops. */
void library_error(Runtime *runtime, const char *error, const char *remedy);
/* Of the run as a whole, so with no place. */
void warn_at_end(Runtime *runtime, const char *format, ...) PRINTF_LIKE(2);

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

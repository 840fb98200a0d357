/* A machine: core, the processor's registers and the operator's console. It runs until something
 * stops it, and whoever owns it then decides what the stop means. The runtime's library routines,
 * for one, are words that the processor refuses. */
#pragma once

#include "common/floating.h"
#include "common/instruction.h"
#include "emulator/channel.h"

typedef enum {
    STOP_HALT,         /* HTR or HPR */
    STOP_DIVIDE_CHECK, /* by one of the divide-or-halt instructions */
    STOP_ILLEGAL,      /* the word is no instruction of this model */
    STOP_DEADLINE,
    STOP_DEVICE, /* the attendant has been told why */
} StopReason;

/* The instruction counter is left where START would go on. */
typedef struct {
    StopReason reason;
    Address location;
    Word word; /* differs from the word at `location` if that is an XEC */
} Stop;

/* What the interpreter has made of a word of core. Zero means that it has not looked yet. */
typedef struct {
    uint16_t handler;
    uint8_t tag;
    bool depends_on_address; /* the choice of the handler does */
    uint16_t address, decrement;
} Decoded;

/* The words past the end of core that a skip can reach, and one that ends the interpreter's loop.
 */
enum { WRAP_SLOTS = 3, STOP_SLOT = CORE_SIZE + WRAP_SLOTS, TAG_COUNT = 8 };

/* What is known of a word as an instruction. Translated code relies on a FIXED part, and on no
 * VARYING one, which the program has been seen to store into. */
enum {
    FIXED_ADDRESS = 1,
    FIXED_DECREMENT = 2,
    FIXED_OPERATION = 4, /* the prefix and the tag */
    FIXED_MARKS = FIXED_ADDRESS | FIXED_DECREMENT | FIXED_OPERATION,
    VARYING_PER_FIXED = 8,
    VARYING_ADDRESS = FIXED_ADDRESS * VARYING_PER_FIXED,
    VARYING_DECREMENT = FIXED_DECREMENT * VARYING_PER_FIXED,
    VARYING_OPERATION = FIXED_OPERATION * VARYING_PER_FIXED,
    VARYING_MARKS = FIXED_MARKS * VARYING_PER_FIXED,
    MARK_EXECUTED = 64,
    MARK_DECODED = 128, /* without it, the word has no handler */
};

typedef struct Translator Translator;

/* Where the traps go. Each stores its origin in location 0. */
enum { TRANSFER_TRAP_LOCATION = 1, STR_TRAP_LOCATION = 2, FLOATING_TRAP_LOCATION = 010 };

typedef struct {
    uint16_t from, to;
} Jump;

enum { HISTORY_SIZE = 8 };

typedef struct {
    Arena *arena;
    Model model;
    Accumulator ac;
    Word mq, indicators;
    Address instruction_counter;
    /* By tag: the value that it subtracts. Change it through machine_set_index. */
    Address index[TAG_COUNT];
    Address hidden_index[TAG_COUNT]; /* registers 3, 5, 6 and 7 while in multiple tag mode */
    bool is_plain_tag[TAG_COUNT];    /* it names one register, which has all 15 bits */

    bool ac_overflow, mq_overflow, divide_check;
    bool multiple_tag_mode, floating_trap_mode, transfer_trap_mode;
    bool select_trap_mode, copy_trap_mode;
    Address address_mask; /* loses its first bit under storage nullification */

    Word keys;
    bool sense_switches[SENSE_SWITCHES + 1], sense_lights[SENSE_LIGHTS + 1]; /* from 1 */

    uint64_t instructions, cycles;
    uint64_t deadline;  /* it stops at the first transfer after this many cycles */
    uint64_t pause;     /* the scheduler's: the deadline, or a channel's next event if sooner */
    uint64_t attention; /* the interpreter's: the cycle from which transfers take the slow path */
    unsigned cycle_nanoseconds;
    unsigned least_cycles; /* that an instruction takes */
    Stop stop;
    Drives drives;
    InputOutput io;

    bool keeps_history;         /* which costs some speed */
    Jump history[HISTORY_SIZE]; /* a ring of the last transfers, without immediate repeats */
    unsigned history_count;
    Jump last_jump;

    Translator *translator; /* NULL leaves everything to the interpreter */
    unsigned hot_threshold; /* unless it is 0, the interpreter stops at a word that is this hot */
    bool has_only_stepped;  /* the interpreter was asked for one step, and met no other stop */
    uint8_t heat[CORE_SIZE], marks[CORE_SIZE];

    Word core[CORE_SIZE]; /* change it through machine_store */
    Decoded decoded[STOP_SLOT + 1];
} Machine;

/* A machine as it is after CLEAR. */
Machine *machine_create(Arena *arena, Model model);
/* Whatever stops the processor, but for the deadline, the channels first finish their work. */
Stop machine_run(Machine *machine);
/* Executes one instruction, and gives STOP_DEADLINE if nothing stopped it. */
Stop machine_step(Machine *machine);

/* The operator's keys. RESET leaves core, the switches and the tapes as they are. LOAD resets, and
 * reads three words from a tape or, for NO_DRIVE, from the card reader. */
void machine_press_reset(Machine *machine);
void machine_press_load(Machine *machine, DriveNumber drive);
/* Makes time pass as on the model itself. Otherwise every model has the 7094's speed. */
void machine_use_own_speed(Machine *machine);
/* The interval timer counts sixtieths of a second in word 5. */
void machine_install_timer(Machine *machine);

static inline Word machine_fetch(const Machine *machine, Address address)
{
    return machine->core[address & ADDRESS_MASK];
}

void translator_notice_store(Machine *machine, Address address, unsigned fixed_marks);

/* Comes before each store. `fixed_marks` are those of the parts that it will change. */
ALWAYS_INLINE void machine_announce_store(Machine *machine, Address address, unsigned fixed_marks)
{
    if (UNLIKELY(machine->marks[address] & fixed_marks))
        translator_notice_store(machine, address, fixed_marks);
}

/* Counts an arrival at a word, and tells whether it is hot. */
ALWAYS_INLINE bool machine_warm(Machine *machine, Address location, unsigned threshold)
{
    return machine->heat[location] >= threshold || ++machine->heat[location] >= threshold;
}

static inline void machine_store(Machine *machine, Address address, Word word)
{
    machine_announce_store(machine, address & ADDRESS_MASK, FIXED_MARKS);
    machine->core[address & ADDRESS_MASK] = word;
    machine->decoded[address & ADDRESS_MASK].handler = 0;
}

void machine_set_multiple_index(Machine *machine, unsigned tag, Address value);
void machine_set_multiple_tag_mode(Machine *machine, bool is_on);
void machine_set_nullification(Machine *machine, bool is_on);

ALWAYS_INLINE void machine_set_index(Machine *machine, unsigned tag, Address value)
{
    if (UNLIKELY(!machine->is_plain_tag[tag]))
        machine_set_multiple_index(machine, tag, value & machine->address_mask);
    else
        machine->index[tag] = value & ADDRESS_MASK;
}

ALWAYS_INLINE bool test_and_reset(bool *indicator)
{
    bool was_on = *indicator;
    *indicator = false;
    return was_on;
}

/* The address of a word, indexed by its tag. */
static inline Address machine_effective_address(const Machine *machine, Word word)
{
    return (word_address(word) - machine->index[word_tag(word)]) & machine->address_mask;
}

/* What the channels, the devices and the scheduler know of each other. */
#pragma once

#include "emulator/machine.h"

typedef unsigned Microseconds;

/* A device gives and takes records of words. */
struct Device {
    /* The time from now to the first word of the next record. */
    Microseconds (*lead_time)(Machine *machine, const Channel *channel);
    /* Sets the channel's length. False at an end of file, and after a fault. */
    bool (*begin_record)(Machine *machine, Channel *channel);
    /* The time from the word before the channel's position to that one, or to the record's end. */
    Microseconds (*word_time)(const Machine *machine, const Channel *channel);
    /* Whether the word at the channel's position goes to core. */
    bool (*gives_word)(const Channel *channel);
    Word (*give)(const Channel *channel);
    void (*take)(Machine *machine, Channel *channel, Word word);
    void (*end_record)(Machine *machine, Channel *channel);
    /* Its records may have any length, and it holds the channel to the end of one. */
    bool is_tape;
};

extern const Device tape_device, reader_device, punch_device, printer_device;

static inline uint64_t cycles_from_now(const Machine *machine, Microseconds time)
{
    return machine->cycles + (uint64_t)time * 1000 / machine->cycle_nanoseconds;
}

static inline unsigned channel_number(const Machine *machine, const Channel *channel)
{
    return (unsigned)(channel - machine->io.channels);
}

/* The bits of ENB's operand. */
#define COMMAND_TRAP_BIT(number) ((Word)1 << (number)) /* it also enables the end-of-file trap */
#define REDUNDANCY_TRAP_BIT(number) ((Word)1 << ((number) + DECREMENT_SHIFT))
#define TIMER_TRAP_BIT ((Word)0400000)

/* Tells the attendant, and stops the machine. Returns false. */
bool device_fault(Machine *machine, const char *format, ...) PRINTF_LIKE(2);

/* channel.c */
void channel_select(Machine *machine, Channel *channel, const Device *device);
void channel_occupy(Machine *machine, Channel *channel, Microseconds time);
void channel_load(Machine *machine, Channel *channel, Address location);
/* Starts the channel on a command that is not in core, as the LOAD keys do. */
void channel_start(Machine *machine, Channel *channel, Word command);
void channel_reset(Machine *machine, Channel *channel);
Word channel_registers(const Channel *channel);
/* Does all that was due by now. */
void channel_catch_up(Machine *machine, Channel *channel);
/* When the processor must next pause for it. */
uint64_t channel_next_event(const Machine *machine, const Channel *channel);

/* device_tape.c. These are false if the drive is not to be had. */
bool tape_drive_is_ready(Machine *machine, DriveNumber drive, bool is_writing);
void tape_drive_move(Machine *machine, Channel *channel, Operation operation);

/* device_cards.c */
void columns_from_rows(const Word rows[ROW_IMAGE_WORDS], uint16_t punches[CARD_COLUMNS]);
/* The lead time of a machine with a clutch, which cannot start a cycle before `ready`. */
Microseconds clutch_time(const Machine *machine, uint64_t ready, Microseconds least);

/* device_printer.c */
bool printer_senses(const Machine *machine);
void printer_pass_on_line(Machine *machine);

/* input_output.c. Tries the held instruction, and returns 0 or the cycle at which to try again. */
uint64_t try_held_instruction(Machine *machine);

/* interpreter.c. Each runs until a stop, an instruction for `held`, or a transfer after `pause`. */
Stop interpret(Machine *machine);
/* Executes just the word at `location`, as if an XEC had called for it. */
Stop interpret_one(Machine *machine, Address location);
/* Does the first step of `interpret`, for the translator. */
Stop interpret_next(Machine *machine);
/* Whether it is a test of a channel that the processor may answer without the scheduler. */
bool is_plain_channel_test(const Machine *machine, Word word);

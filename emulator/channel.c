/* The 7607 data channel. Two things go on in it at once. The device works through gaps, words and
 * ends of records by the clock, which is the channel's `phase`; the commands wait for one or
 * another of those, which is its `need`.
 *
 * A channel does nothing until it is asked to catch up, and then does each thing as of the moment
 * when it was due. So the processor need not pause for every word. */
#include "emulator/device.h"

#include <stdarg.h>

/* How many of a tape's words may be moved late, when nothing looks at the channel. */
enum { TAPE_BATCH = 32 };

bool device_fault(Machine *machine, const char *format, ...)
{
    char message[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    if (!machine->io.has_fault)
        machine->io.attendant->complain(machine->io.attendant->context, message);
    machine->io.has_fault = true;
    return false;
}

static void schedule(Machine *machine, Channel *channel, Phase phase, Microseconds time)
{
    channel->phase = phase;
    channel->due = cycles_from_now(machine, time);
    machine->io.busy_channels |= 1U << channel_number(machine, channel);
}

void channel_occupy(Machine *machine, Channel *channel, Microseconds time)
{
    channel->need = AWAITS_NOTHING;
    schedule(machine, channel, PHASE_COASTING, time);
}

static void clear_registers(Channel *channel)
{
    channel->command = IOCD;
    channel->count = channel->address = channel->location = 0;
    channel->skips_storing = channel->has_data = channel->wants_command_trap = false;
}

static void await_record(Machine *machine, Channel *channel)
{
    channel->position = 0;
    schedule(machine, channel, PHASE_GAP, channel->device->lead_time(machine, channel));
}

void channel_select(Machine *machine, Channel *channel, const Device *device)
{
    clear_registers(channel);
    channel->device = device;
    channel->need = AWAITS_RESET_AND_LOAD;
    await_record(machine, channel);
}

static void go_idle(Machine *machine, Channel *channel)
{
    channel->phase = PHASE_IDLE;
    machine->io.busy_channels &= ~(1U << channel_number(machine, channel));
}

void channel_reset(Machine *machine, Channel *channel)
{
    clear_registers(channel);
    channel->need = AWAITS_NOTHING;
    channel->end_of_file = channel->redundancy = false;
    channel->beginning_of_tape = channel->end_of_tape = false;
    if (channel->phase == PHASE_GAP)
        go_idle(machine, channel);
}

Word channel_registers(const Channel *channel)
{
    return word_make(channel->command, channel->location,
                     channel->skips_storing ? COMMAND_NO_STORE_TAG : 0, channel->address);
}

/* Commands */

static void take_command(const Machine *machine, Channel *channel, Word word)
{
    bool is_indirect = word_tag(word) & COMMAND_INDIRECT_TAG;
    channel->command = word_prefix(word);
    channel->count = word_decrement(word);
    channel->skips_storing = word_tag(word) & COMMAND_NO_STORE_TAG;
    channel->address = word_address(is_indirect ? machine_fetch(machine, word) : word);
}

static void fetch_command(const Machine *machine, Channel *channel, Address location)
{
    channel->location = (location + 1) & ADDRESS_MASK;
    take_command(machine, channel, machine_fetch(machine, location));
}

static void count_word(Channel *channel)
{
    channel->address = (channel->address + 1) & ADDRESS_MASK;
    channel->count--;
}

/* Only a channel that is selected for reading can go without core. */
static bool bypasses_core(const Channel *channel)
{
    return channel->skips_storing && !channel->is_writing;
}

static void fetch_data(const Machine *machine, Channel *channel)
{
    channel->data = bypasses_core(channel) ? 0 : machine_fetch(machine, channel->address);
    channel->has_data = true;
    count_word(channel);
}

static void fetch_ahead(const Machine *machine, Channel *channel)
{
    if (channel->need == AWAITS_WORD && !channel->has_data && channel->phase != PHASE_RECORD_END &&
        !bypasses_core(channel) && !channel->device->gives_word(channel))
        fetch_data(machine, channel);
}

/* Follows the commands until one has something to wait for. */
static void obey(Machine *machine, Channel *channel)
{
    static const Need when_counted_out[CHANNEL_COMMAND_COUNT] = {
        [IOCD] = AWAITS_NOTHING, [IORP] = AWAITS_RECORD_END, [IORT] = AWAITS_RECORD_END,
        [IOCT] = AWAITS_LOAD,    [IOST] = AWAITS_LOAD,
    };
    for (unsigned followed = 0; followed <= CORE_SIZE; followed++) {
        ChannelCommand command = channel->command;
        if (command == TCH) {
            fetch_command(machine, channel, channel->address);
        } else if (channel->count == 0 && (command == IOCP || command == IOSP)) {
            fetch_command(machine, channel, channel->location);
        } else {
            channel->need = channel->count > 0 ? AWAITS_WORD : when_counted_out[command];
            fetch_ahead(machine, channel);
            return;
        }
    }
    channel->need = AWAITS_NOTHING;
    device_fault(machine, "the commands of channel %c go round at %05o and move no data",
                 'A' + channel_number(machine, channel), channel->location);
}

void channel_load(Machine *machine, Channel *channel, Address location)
{
    fetch_command(machine, channel, location);
    channel->has_data = false;
    if (channel->phase != PHASE_IDLE && channel->phase != PHASE_COASTING)
        obey(machine, channel);
}

void channel_start(Machine *machine, Channel *channel, Word command)
{
    take_command(machine, channel, command);
    obey(machine, channel);
}

/* The device's part */

/* A command that ends in T has until the device's next move to be followed by an LCH. */
static bool stays_connected(Channel *channel)
{
    channel->wants_command_trap |= channel->need == AWAITS_LOAD;
    if (channel->need == AWAITS_LOAD || channel->need == AWAITS_RESET_AND_LOAD)
        channel->need = AWAITS_NOTHING;
    return channel->need != AWAITS_NOTHING;
}

/* What is left of the record passes unused. A tape that is being written simply ends it. */
static void abandon_record(Machine *machine, Channel *channel)
{
    const Device *device = channel->device;
    bool lets_go = !device->is_tape && channel->need == AWAITS_NOTHING;
    Microseconds time = device->word_time(machine, channel);
    if (device->is_tape && !channel->is_writing) {
        time *= channel->length - channel->position;
    } else if (!device->is_tape && !lets_go) {
        while (channel->position++ < channel->length)
            time += device->word_time(machine, channel);
    }
    schedule(machine, channel, PHASE_RECORD_END, lets_go ? 0 : time);
}

static void move_word(Machine *machine, Channel *channel)
{
    const Device *device = channel->device;
    if (!stays_connected(channel) || channel->need == AWAITS_RECORD_END) {
        abandon_record(machine, channel);
        return;
    }
    if (device->gives_word(channel)) {
        if (!bypasses_core(channel))
            machine_store(machine, channel->address, device->give(channel));
        count_word(channel);
    } else {
        if (!channel->has_data)
            fetch_data(machine, channel);
        device->take(machine, channel, channel->data);
        channel->has_data = false;
    }
    bool is_last = ++channel->position == channel->length;
    schedule(machine, channel, is_last ? PHASE_RECORD_END : PHASE_DATA,
             device->word_time(machine, channel));
    obey(machine, channel);
}

static void begin_record(Machine *machine, Channel *channel)
{
    if (channel->device->begin_record(machine, channel)) {
        channel->phase = PHASE_DATA;
        return;
    }
    channel->end_of_file |= !machine->io.has_fault;
    channel->need = AWAITS_NOTHING;
    go_idle(machine, channel);
}

/* The commands with R in their names end with the record, and in reading so do those with S. */
static void signal_record_end(Machine *machine, Channel *channel)
{
    ChannelCommand command = channel->command;
    bool is_reading = !channel->is_writing;
    if (command == IORT || (command == IOST && is_reading)) {
        channel->need = AWAITS_LOAD;
    } else if (command == IORP || (command == IOSP && is_reading)) {
        fetch_command(machine, channel, channel->location);
        obey(machine, channel);
    }
}

static void end_record(Machine *machine, Channel *channel)
{
    enum { LOAD_WINDOW = 100 };
    channel->device->end_record(machine, channel);
    if (channel->redundancy &&
        machine->io.enabled_traps & REDUNDANCY_TRAP_BIT(channel_number(machine, channel)))
        channel->need = AWAITS_NOTHING;
    channel->position = 0;
    schedule(machine, channel, PHASE_BETWEEN, LOAD_WINDOW);
    if (stays_connected(channel))
        signal_record_end(machine, channel);
}

static void go_on_or_disconnect(Machine *machine, Channel *channel)
{
    if (!stays_connected(channel)) {
        go_idle(machine, channel);
        return;
    }
    await_record(machine, channel);
    fetch_ahead(machine, channel);
}

void channel_catch_up(Machine *machine, Channel *channel)
{
    static void (*const steps[])(Machine *, Channel *) = {
        [PHASE_GAP] = begin_record,      [PHASE_DATA] = move_word,
        [PHASE_RECORD_END] = end_record, [PHASE_BETWEEN] = go_on_or_disconnect,
        [PHASE_COASTING] = go_idle,
    };
    uint64_t now = machine->cycles;
    while (channel->phase != PHASE_IDLE && channel->due <= now) {
        machine->cycles = channel->due;
        steps[channel->phase](machine, channel);
    }
    machine->cycles = now;
}

uint64_t channel_next_event(const Machine *machine, const Channel *channel)
{
    if (channel->phase != PHASE_DATA || channel->need != AWAITS_WORD || !channel->device->is_tape)
        return channel->due;
    size_t words = MINIMUM(channel->count + channel->has_data, channel->length - channel->position);
    uint64_t word_cycles =
        cycles_from_now(machine, channel->device->word_time(machine, channel)) - machine->cycles;
    return channel->due + (MINIMUM(words, TAPE_BATCH) - 1) * word_cycles;
}

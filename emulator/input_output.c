/* The instructions that speak to the channels. Each is a function that returns 0 when it is done,
 * or else the cycle at which it is worth trying again; the processor stands still meanwhile.
 *
 * There is one reader, one punch and one printer, and every channel can reach them. */
#include "emulator/device.h"

enum { DONE = 0, UNIT_MASK = (1 << CHANNEL_SHIFT) - 1, TAPE_NUMBER_MASK = 017 };

/* An instruction, with the channel that it names. That is NULL if there is none. */
typedef struct {
    Machine *machine;
    Operation operation;
    Address address, location;
    Channel *channel;
} Order;

typedef uint64_t Action(const Order *order);

/* The instruction after this one is safe from traps. */
static void delay_traps(Machine *machine)
{
    machine->io.trap_delay = machine->instructions + 1;
}

static uint64_t wait_for_channel(const Order *order)
{
    return channel_next_event(order->machine, order->channel);
}

/* What the 704's instructions come to when they are not trapped. */
static uint64_t signal_check(const Order *order)
{
    order->machine->io.check = true;
    return DONE;
}

/* Selects */

static uint64_t refuse_select(const Order *order)
{
    device_fault(order->machine, "%s %o selects no unit that the machine has",
                 instructions[order->operation].mnemonic, order->address);
    return DONE;
}

static uint64_t select_tape(const Order *order, unsigned number)
{
    Machine *machine = order->machine;
    Channel *channel = order->channel;
    Operation operation = order->operation;
    DriveNumber drive = DRIVE('A' + channel_number(machine, channel), number);
    bool needs_reel = operation != OP_SDN;
    if (needs_reel &&
        !tape_drive_is_ready(machine, drive, operation == OP_WRS || operation == OP_WEF))
        return DONE;
    if (machine->drives.drive[drive].ready > machine->cycles)
        return machine->drives.drive[drive].ready;
    channel->drive = drive;
    channel->is_binary = order->address & SELECT_BINARY;
    if (operation == OP_RDS || operation == OP_WRS)
        channel_select(machine, channel, &tape_device);
    else
        tape_drive_move(machine, channel, operation);
    return DONE;
}

static uint64_t select_unit(const Order *order)
{
    static const struct {
        Operation operation;
        Address unit;
        const Device *device;
    } card_machines[] = {
        {OP_RDS, SELECT_READER, &reader_device},          {OP_WRS, SELECT_PUNCH, &punch_device},
        {OP_RDS, SELECT_PRINTER, &printer_device},        {OP_WRS, SELECT_PRINTER, &printer_device},
        {OP_WRS, SELECT_PRINTER_BINARY, &printer_device},
    };
    Channel *channel = order->channel;
    Address unit = order->address & UNIT_MASK, number = unit & TAPE_NUMBER_MASK;
    if (!channel)
        return order->address == unit ? signal_check(order) : refuse_select(order);
    if (channel->phase != PHASE_IDLE)
        return wait_for_channel(order);
    delay_traps(order->machine);
    channel->is_writing = order->operation == OP_WRS;
    channel->is_binary = unit == SELECT_PRINTER_BINARY;
    if (((unit - number) & ~SELECT_BINARY) == SELECT_TAPE && number >= 1 &&
        number <= DRIVES_PER_CHANNEL)
        return select_tape(order, number);
    for (size_t i = 0; i < COUNT_OF(card_machines); i++) {
        if (card_machines[i].operation == order->operation && card_machines[i].unit == unit) {
            if (card_machines[i].device == &printer_device)
                order->machine->io.printer.hubs = 0;
            channel_select(order->machine, channel, card_machines[i].device);
            return DONE;
        }
    }
    return refuse_select(order);
}

/* The channel's registers */

static bool is_selected(const Channel *channel)
{
    return channel->phase != PHASE_IDLE && channel->phase != PHASE_COASTING;
}

static uint64_t reset_and_load(const Order *order)
{
    if (is_selected(order->channel) && order->channel->need == AWAITS_NOTHING)
        return wait_for_channel(order);
    order->machine->io.check |= !is_selected(order->channel);
    channel_load(order->machine, order->channel, order->address);
    return DONE;
}

static uint64_t load(const Order *order)
{
    Need need = is_selected(order->channel) ? order->channel->need : AWAITS_NOTHING;
    if (need == AWAITS_WORD || need == AWAITS_RECORD_END)
        return wait_for_channel(order);
    if (need == AWAITS_LOAD)
        channel_load(order->machine, order->channel, order->address);
    else
        order->machine->io.check = true;
    return DONE;
}

static uint64_t store_registers(const Order *order)
{
    machine_store(order->machine, order->address, channel_registers(order->channel));
    return DONE;
}

static uint64_t reset(const Order *order)
{
    channel_reset(order->machine, order->channel);
    return DONE;
}

/* Tests */

static uint64_t transfer_if(const Order *order, bool condition)
{
    Machine *machine = order->machine;
    if (machine->transfer_trap_mode)
        machine_store(machine, 0, word_with_address(machine->core[0], order->location));
    if (condition)
        machine->instruction_counter =
            machine->transfer_trap_mode ? TRANSFER_TRAP_LOCATION : order->address;
    return DONE;
}

static uint64_t skip_if(const Order *order, bool condition)
{
    Machine *machine = order->machine;
    machine->instruction_counter = (machine->instruction_counter + condition) & ADDRESS_MASK;
    return DONE;
}

/* An indicator that is enabled to trap cannot be tested. */
static bool test_unless_enabled(const Order *order, bool *indicator, Word trap_bit)
{
    return !(order->machine->io.enabled_traps & trap_bit) && test_and_reset(indicator);
}

static uint64_t test_in_operation(const Order *order)
{
    return transfer_if(order, order->channel->phase != PHASE_IDLE);
}

static uint64_t test_not_in_operation(const Order *order)
{
    return transfer_if(order, order->channel->phase == PHASE_IDLE);
}

static uint64_t test_redundancy(const Order *order)
{
    Word bit = REDUNDANCY_TRAP_BIT(channel_number(order->machine, order->channel));
    return transfer_if(order, test_unless_enabled(order, &order->channel->redundancy, bit));
}

static uint64_t test_end_of_file(const Order *order)
{
    Word bit = COMMAND_TRAP_BIT(channel_number(order->machine, order->channel));
    return transfer_if(order, test_unless_enabled(order, &order->channel->end_of_file, bit));
}

static uint64_t test_beginning_of_tape(const Order *order)
{
    return skip_if(order, !test_and_reset(&order->channel->beginning_of_tape));
}

static uint64_t test_end_of_tape(const Order *order)
{
    return skip_if(order, !test_and_reset(&order->channel->end_of_tape));
}

static uint64_t test_check(const Order *order)
{
    return skip_if(order, !test_and_reset(&order->machine->io.check));
}

static uint64_t test_printer(const Order *order)
{
    return skip_if(order, printer_senses(order->machine));
}

/* The rest */

static uint64_t pulse_printer(const Order *order)
{
    order->machine->io.printer.hubs |= 1U << (order->address & 017);
    return DONE;
}

static uint64_t do_nothing(const Order *order)
{
    (void)order;
    return DONE;
}

static uint64_t restore_traps(const Order *order)
{
    order->machine->io.traps_are_inhibited = false;
    delay_traps(order->machine);
    return DONE;
}

static uint64_t enable_traps(const Order *order)
{
    order->machine->io.enabled_traps = machine_fetch(order->machine, order->address);
    return restore_traps(order);
}

/* The traps by which a 709 runs programs for the 704. They use the first words of the upper half of
 * core, which storage nullification hides from such a program. */
typedef enum { NOT_TRAPPED, SELECT_TRAP, COPY_TRAP } CompatibilityTrap;

static bool springs_trap(Machine *machine, CompatibilityTrap trap)
{
    enum { ORIGIN = CORE_SIZE / 2 };
    if (!(trap == SELECT_TRAP ? machine->select_trap_mode
                              : trap == COPY_TRAP && machine->copy_trap_mode))
        return false;
    machine_store(machine, ORIGIN,
                  word_with_address(machine->core[ORIGIN], machine->instruction_counter));
    machine->instruction_counter = ORIGIN + trap;
    machine->select_trap_mode = machine->copy_trap_mode = false;
    machine_set_nullification(machine, false);
    return true;
}

/* An instruction with a code for each channel is here as channel A's. */
static const struct {
    Action *act;
    CompatibilityTrap trap;
} actions[OPERATION_COUNT] = {
    [OP_RDS] = {select_unit, SELECT_TRAP},
    [OP_WRS] = {select_unit, SELECT_TRAP},
    [OP_BSR] = {select_unit, SELECT_TRAP},
    [OP_BSF] = {select_unit, SELECT_TRAP},
    [OP_WEF] = {select_unit, SELECT_TRAP},
    [OP_REW] = {select_unit, SELECT_TRAP},
    [OP_RUN] = {select_unit, SELECT_TRAP},
    [OP_SDN] = {select_unit, SELECT_TRAP},
    [OP_ENB] = {enable_traps, NOT_TRAPPED},
    [OP_RCT] = {restore_traps, NOT_TRAPPED},
    [OP_IOT] = {test_check, NOT_TRAPPED},
    [OP_BTT] = {test_beginning_of_tape, SELECT_TRAP},
    [OP_ETT] = {test_end_of_tape, SELECT_TRAP},
    [OP_RDC] = {reset, SELECT_TRAP},
    [OP_SPT] = {test_printer, SELECT_TRAP},
    [OP_SPU] = {do_nothing, SELECT_TRAP},
    [OP_SPR] = {pulse_printer, SELECT_TRAP},
    [OP_RTT] = {do_nothing, SELECT_TRAP},
    [OP_CPY] = {signal_check, COPY_TRAP},
    [OP_CAD] = {signal_check, COPY_TRAP},
    [OP_LDA] = {signal_check, COPY_TRAP},
    [OP_TCOA] = {test_in_operation, NOT_TRAPPED},
    [OP_TCNA] = {test_not_in_operation, NOT_TRAPPED},
    [OP_TRCA] = {test_redundancy, NOT_TRAPPED},
    [OP_TEFA] = {test_end_of_file, NOT_TRAPPED},
    [OP_RCHA] = {reset_and_load, NOT_TRAPPED},
    [OP_LCHA] = {load, NOT_TRAPPED},
    [OP_SCHA] = {store_registers, NOT_TRAPPED},
};

uint64_t try_held_instruction(Machine *machine)
{
    HeldInstruction held = machine->io.held;
    unsigned number = held.operation >= OP_TCOA ? (held.operation - OP_TCOA) % CHANNEL_COUNT
                                                : (held.address >> CHANNEL_SHIFT & 017) - 1;
    Order order = {machine, held.operation - (held.operation >= OP_TCOA ? number : 0), held.address,
                   held.location, number < CHANNEL_COUNT ? &machine->io.channels[number] : NULL};
    /* These two make their skip even when they are trapped. */
    if (order.operation == OP_BTT || order.operation == OP_ETT) {
        actions[order.operation].act(&order);
        springs_trap(machine, SELECT_TRAP);
        return DONE;
    }
    return springs_trap(machine, actions[order.operation].trap)
               ? DONE
               : actions[order.operation].act(&order);
}

void machine_press_load(Machine *machine, DriveNumber drive)
{
    machine_press_reset(machine);
    machine->io.has_fault = false;
    Channel *channel = &machine->io.channels[drive == NO_DRIVE ? 0 : drive / DRIVES_PER_CHANNEL];
    if (drive != NO_DRIVE && !tape_drive_is_ready(machine, drive, false))
        return;
    channel->drive = drive;
    channel->is_binary = true;
    channel_select(machine, channel, drive == NO_DRIVE ? &reader_device : &tape_device);

    /* The keys do what a program would: RCH to IOCT 0,,3; then LCH 0; then TRA 1. */
    channel_start(machine, channel, word_make(IOCT, 3, 0, 0));
    machine->io.held = (HeldInstruction){OP_LCHA + channel_number(machine, channel), .address = 0};
    machine->instruction_counter = 1;
}

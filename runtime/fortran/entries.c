/* The entries of FORTRAN's input and output library. */
#include "runtime/state.h"

typedef struct {
    TransferKind form;
    bool is_input;
    UnitKind kind; /* only for UNIT_ON_DRIVE does the call name a unit */
} Beginning;

typedef struct {
    int words; /* in each item */
} ItemSize;

static bool open_transfer(Runtime *runtime, const Beginning *beginning)
{
    static const Unit online_units[] = {[UNIT_READER] = {UNIT_READER, 0, "the card reader"},
                                        [UNIT_PRINTER] = {UNIT_PRINTER, 0, "the on-line printer"},
                                        [UNIT_PUNCH] = {UNIT_PUNCH, 0, "the card punch"}};
    Transfer *transfer = &runtime->transfer;
    if (transfer->kind != NO_TRANSFER)
        return fault(runtime, "input or output has begun within the list of another statement");
    transfer->unit = online_units[beginning->kind];
    transfer->kind = beginning->form;
    transfer->is_input = beginning->is_input;
    transfer->free.constant.repeats_left = 0;
    transfer->free.follows_constant = transfer->free.has_met_slash = false;
    return beginning->kind != UNIT_ON_DRIVE ||
           fortran_unit(runtime, argument(runtime, 0), &transfer->unit);
}

static void begin(Runtime *runtime, const void *data)
{
    const Beginning *beginning = data;
    if (!open_transfer(runtime, beginning))
        return;
    if (beginning->form == BINARY)
        binary_begin(runtime);
    else if (beginning->form == LISTED)
        begin_lines(runtime);
    else
        formatted_begin(runtime, argument_address(runtime, beginning->kind == UNIT_ON_DRIVE));
}

/* With no list, one call does the whole statement. */
static void namelist(Runtime *runtime, const void *data)
{
    const Beginning *beginning = data;
    if (open_transfer(runtime, beginning) && begin_lines(runtime))
        (beginning->is_input ? namelist_read : namelist_write)(runtime,
                                                               argument_address(runtime, 1));
    runtime->transfer.kind = NO_TRANSFER;
}

bool read_record(Runtime *runtime, bool is_binary, Record *record)
{
    Transfer *transfer = &runtime->transfer;
    runtime->read_may_end = transfer->caught & MISHAP_END;
    bool is_read = unit_read(runtime, &transfer->unit, is_binary, record);
    runtime->read_may_end = false;
    if (!is_read && runtime->status == RUNNING)
        transfer->mishap = MISHAP_END;
    return is_read;
}

bool transfer_item(Runtime *runtime, WordPair *value, int words)
{
    Edit edit;
    switch (runtime->transfer.kind) {
    case FORMATTED:
        return formatted_next_field(runtime, &edit) && transfer_field(runtime, edit, value);
    case BINARY:
        return binary_word(runtime, &value->high) &&
               (words == 1 || binary_word(runtime, &value->low));
    default:
        return fault(runtime, "an item is read or written outside any READ or WRITE");
    }
}

static void item_in_registers(Runtime *runtime, const void *data)
{
    WordPair value = {accumulator_word(runtime->machine->ac), runtime->machine->mq};
    if (transfer_item(runtime, &value, ((const ItemSize *)data)->words))
        set_result(runtime, value);
}

WordPair fetch_item(const Runtime *runtime, Address address, int words)
{
    return (WordPair){machine_fetch(runtime->machine, address),
                      words == 2 ? machine_fetch(runtime->machine, address + 1) : 0};
}

void store_item(Runtime *runtime, Address address, int words, WordPair value)
{
    machine_store(runtime->machine, address, value.high);
    if (words == 2)
        machine_store(runtime->machine, address + 1, value.low);
}

static void whole_array(Runtime *runtime, const void *data)
{
    int words = ((const ItemSize *)data)->words;
    Address address = argument_address(runtime, 0);
    for (Address count = word_address(argument(runtime, 1)); count > 0; count--, address += words) {
        WordPair value = fetch_item(runtime, address, words);
        if (!transfer_item(runtime, &value, words))
            return;
        if (runtime->transfer.is_input)
            store_item(runtime, address, words, value);
    }
}

static void end(Runtime *runtime, const void *unused)
{
    (void)unused;
    if (runtime->transfer.kind == FORMATTED)
        formatted_end(runtime);
    else if (runtime->transfer.kind == BINARY)
        binary_end(runtime);
    else if (runtime->transfer.kind == LISTED && !runtime->transfer.is_input)
        next_line(runtime);
    runtime->transfer.kind = NO_TRANSFER;
}

static void catch_mishaps(Runtime *runtime, const void *unused)
{
    (void)unused;
    runtime->transfer.caught = word_address(argument(runtime, 0));
}

/* A mishap ends the statement, by the alternate return that has its number. */
static void take_exit(Runtime *runtime)
{
    Transfer *transfer = &runtime->transfer;
    if (transfer->mishap)
        runtime->machine->instruction_counter =
            (word_address(call_word(runtime, 1)) - transfer->mishap) & ADDRESS_MASK;
    transfer->kind = NO_TRANSFER;
    transfer->caught = transfer->mishap = NO_MISHAP;
}

/* Address, count, type. */
static void typed_item(Runtime *runtime, const void *unused)
{
    (void)unused;
    if (runtime->transfer.mishap ||
        !transfer_typed(runtime, argument_address(runtime, 0), word_address(argument(runtime, 1)),
                        word_address(argument(runtime, 2))))
        take_exit(runtime);
}

static void end_with_exits(Runtime *runtime, const void *unused)
{
    if (!runtime->transfer.mishap)
        end(runtime, unused);
    take_exit(runtime);
}

typedef struct {
    bool (*move)(Runtime *runtime, const Unit *unit);
} Movement;

static void position(Runtime *runtime, const void *data)
{
    Unit unit;
    if (fortran_unit(runtime, argument(runtime, 0), &unit))
        ((const Movement *)data)->move(runtime, &unit);
}

static void variable_unit(Runtime *runtime, const void *unused)
{
    (void)unused;
    int64_t number = word_to_integer(argument(runtime, 0));
    if (number >= 1 && number <= FORTRAN_UNIT_LIMIT)
        set_argument(runtime, 1, word_of_unit((int)number));
    else
        fault(runtime, "there is no unit %lld; the units are 1 to 99", (long long)number);
}

static const ItemSize single = {1}, pair = {2};

const LibraryEntry transfer_entries[] = {
    {".FCNV.", item_in_registers, &pair},
    {".FBLT.", item_in_registers, &single},
    {".FBDT.", item_in_registers, &pair},
    {".FRDD.", begin, &(const Beginning){FORMATTED, .is_input = true}},
    {".FWRD.", begin, &(const Beginning){FORMATTED, .is_input = false}},
    {".FRDB.", begin, &(const Beginning){BINARY, .is_input = true}},
    {".FWRB.", begin, &(const Beginning){BINARY, .is_input = false}},
    {".FRCD.", begin, &(const Beginning){FORMATTED, .is_input = true, .kind = UNIT_READER}},
    {".FPRN.", begin, &(const Beginning){FORMATTED, .kind = UNIT_PRINTER}},
    {".FPUN.", begin, &(const Beginning){FORMATTED, .kind = UNIT_PUNCH}},
    {".FRDU.", namelist, &(const Beginning){LISTED, .is_input = true}},
    {".FWRU.", namelist, &(const Beginning){LISTED, .is_input = false}},
    {".FRTN.", end, NULL},
    {".FFIL.", end, NULL},
    {".FRLR.", end, NULL},
    {".FWLR.", end, NULL},
    {".FSLI.", whole_array, &single},
    {".FSLO.", whole_array, &single},
    {".FSDI.", whole_array, &pair},
    {".FSDO.", whole_array, &pair},
    {".FBLI.", whole_array, &single},
    {".FBLO.", whole_array, &single},
    {".FBDI.", whole_array, &pair},
    {".FBDO.", whole_array, &pair},
    {".FVIO.", variable_unit, NULL},
    {".FRWT.", position, &(const Movement){unit_rewind}},
    {".FEFT.", position, &(const Movement){unit_end_file}},
    {".FBST.", position, &(const Movement){backspace_logical_record}},

    /* These are not IBM's. */
    {".FRDL.", begin, &(const Beginning){LISTED, .is_input = true}},
    {".FWRL.", begin, &(const Beginning){LISTED, .is_input = false}},
    {".FCAT.", catch_mishaps, NULL},
    {".FITM.", typed_item, NULL},
    {".FEND.", end_with_exits, NULL},
    {0},
};

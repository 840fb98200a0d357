/* The library's names and where they lie in core: a stub for each routine, and the few words of
 * data that compiled code expects to find. */
#include "runtime/state.h"

#include "common/bcd.h"

#include <string.h>

/* Operation 0001 is on no model. */
#define STUB_WORD ((Word)0000100000000)

enum { STUBS_PER_LIST = 0100 };

static const LibraryEntry *const lists[] = {system_entries, transfer_entries, indicator_entries,
                                            dump_entries,   function_entries, power_entries};

_Static_assert(FIRST_STUB + COUNT_OF(lists) * STUBS_PER_LIST <= FIRST_CELL, "the stubs must fit");

#define FILE_BLOCK(unit) (FIRST_FILE_BLOCK + ((unit)-1) * FILE_BLOCK_SIZE)

static const struct {
    const char *name;
    Word word;
} cells[] = {
    {"E.1", 0},
    {"E.2", 0},
    {"E.3", 0},
    {"E.4", 0},
    {"CC.1", 0233000000000},
    {"CC.2", 0243000000000},
    {"CC.3", 0000466000000},
    {"CC.4", 0266000000000},
    {".UN01.", FILE_BLOCK(1)},
    {".UN02.", FILE_BLOCK(2)},
    {".UN03.", FILE_BLOCK(3)},
    {".UN04.", FILE_BLOCK(4)},
    {".UN05.", FILE_BLOCK(5)},
    {".UN06.", FILE_BLOCK(6)},
    {".UN07.", FILE_BLOCK(7)},
    {".UN08.", FILE_BLOCK(8)},
};

Word word_of_unit(int unit)
{
    return FILE_BLOCK(unit);
}

int unit_of_word(Word word)
{
    for (int unit = 1; unit <= FORTRAN_UNIT_COUNT; unit++)
        if (word_address(word) == word_of_unit(unit))
            return unit;
    return 0;
}

const LibraryEntry *entry_at(Address location)
{
    size_t list = (location - FIRST_STUB) / STUBS_PER_LIST;
    if (location < FIRST_STUB || list >= COUNT_OF(lists))
        return NULL;
    const LibraryEntry *entry = lists[list];
    for (size_t n = location % STUBS_PER_LIST; n > 0 && entry->name; n--)
        entry++;
    return entry->name ? entry : NULL;
}

static Address stub_named(const char *name)
{
    for (size_t list = 0; list < COUNT_OF(lists); list++)
        for (size_t n = 0; lists[list][n].name; n++)
            if (strcmp(lists[list][n].name, name) == 0)
                return FIRST_STUB + list * STUBS_PER_LIST + n;
    return 0;
}

bool runtime_find(void *unused, Word name, Address *address)
{
    (void)unused;
    const char *text = NAME_OF(name);
    *address = strcmp(text, "SYSLOC") == 0 ? SYSLOC : stub_named(text);
    for (size_t i = 0; !*address && i < COUNT_OF(cells); i++)
        if (strcmp(cells[i].name, text) == 0)
            *address = FIRST_CELL + i;
    return *address != 0;
}

/* The program is called like any subroutine, and a return from it is an exit. */
static void install_call(Machine *machine, Address start)
{
    const Word call[] = {
        instructions[OP_TSX].bits | word_make(0, 0, 4, start),
        instructions[OP_TXI].bits | (PROGRAM_CALL + 3),
        0,
        instructions[OP_TRA].bits | stub_named("EXIT"),
    };
    for (size_t i = 0; i < COUNT_OF(call); i++)
        machine_store(machine, PROGRAM_CALL + i, call[i]);
}

void install_library(Machine *machine, Address start)
{
    for (size_t list = 0; list < COUNT_OF(lists); list++)
        for (size_t n = 0; lists[list][n].name; n++)
            machine_store(machine, FIRST_STUB + list * STUBS_PER_LIST + n, STUB_WORD);
    for (size_t i = 0; i < COUNT_OF(cells); i++)
        machine_store(machine, FIRST_CELL + i, cells[i].word);
    machine_store(machine, STR_TRAP_LOCATION, STUB_WORD);
    machine_store(machine, FLOATING_TRAP_LOCATION, STUB_WORD);
    install_call(machine, start);
}

/* The library's names and where they lie in core: a stub for each routine, and the few words of
 * data that compiled code expects to find. */
#include "runtime/state.h"

#include "common/names_7040.h"

#include <assert.h>
#include <string.h>

static const LibraryEntry *const lists[] = {system_entries, transfer_entries, indicator_entries,
                                            dump_entries,   function_entries, power_entries,
                                            iocs_entries,   later_entries,    check_entries,
                                            chain_entries,  entries_of_7040};

/* IBM's units have a file block each. The others are told apart by a word each. */
#define FILE_BLOCK(unit) (FIRST_FORTRAN_BLOCK + ((unit)-1) * FILE_BLOCK_SIZE)
enum { FIRST_EXTRA_UNIT = FORTRAN_UNIT_COUNT + 1, EXTRA_UNITS = FILE_BLOCK(FIRST_EXTRA_UNIT) };

_Static_assert(EXTRA_UNITS + FORTRAN_UNIT_LIMIT - FIRST_EXTRA_UNIT < LIBRARY_IOCS_ORIGIN,
               "the units must fit");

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

Address fortran_file_block(int unit)
{
    return unit < FIRST_EXTRA_UNIT ? FILE_BLOCK(unit) : EXTRA_UNITS + unit - FIRST_EXTRA_UNIT;
}

Word word_of_unit(int unit)
{
    return fortran_file_block(unit);
}

int unit_of_word(Word word)
{
    int block = (int)word_address(word);
    int unit = block >= EXTRA_UNITS ? FIRST_EXTRA_UNIT + block - EXTRA_UNITS
                                    : 1 + (block - FIRST_FORTRAN_BLOCK) / FILE_BLOCK_SIZE;
    return unit >= 1 && unit <= FORTRAN_UNIT_LIMIT && word_of_unit(unit) == (Word)block ? unit : 0;
}

static Address stub_named(const char *name)
{
    Address stub = FIRST_STUB;
    for (size_t list = 0; list < COUNT_OF(lists); list++)
        for (const LibraryEntry *entry = lists[list]; entry->name; entry++, stub++)
            if (strcmp(entry->name, name) == 0)
                return stub;
    return 0;
}

Word transfer_to_entry(const char *name)
{
    return instructions[OP_TRA].bits | stub_named(name);
}

static bool is_only_on_7040(const char *name)
{
    for (const LibraryEntry *entry = entries_of_7040; entry->name; entry++)
        if (strcmp(entry->name, name) == 0)
            return true;
    return false;
}

bool runtime_find_on_7040(void *unused, Word name, Address *address)
{
    if (!is_only_on_7040(NAME_OF(name)))
        return runtime_find(unused, name_on_7090(name), address);
    *address = stub_named(NAME_OF(name));
    return true;
}

bool runtime_find(void *unused, Word name, Address *address)
{
    (void)unused;
    const char *text = NAME_OF(name);
    if (nucleus_find(text, address) || iocs_find(text, address))
        return true;
    *address = is_only_on_7040(text) ? 0 : stub_named(text);
    for (size_t i = 0; !*address && i < COUNT_OF(cells); i++)
        if (strcmp(cells[i].name, text) == 0)
            *address = FIRST_CELL + i;
    return *address != 0;
}

bool runtime_replaces_deck(Word name)
{
    static const char decks[] =
        " XIT FXEM FOUT FCNV FIOB FIOS FIOH FWRD FWRB FRDD FRDB FPRN FPUN FWRU FWRO FRDU FIOU UN01"
        " UN02 UN03 UN04 UN05 UN06 UN07 UN08 FLOG FXPF FSCN FSQR FTNH FATN FXP1 FXP2 FXP3 FBST FEFT"
        " FRWT FDMP FSLDI FSLBI FSLI FSLDO FSLBO FSLO FRET FCAB FCXP FCAS FCLG FCSC FCSQ FDXP FDLG"
        " FDMD FDSC FDSQ FDAT FDX1 FDX2 FTNC FASC FSCH FERF FGAM FDAS FVIO FRCD FDVCHK FSLITE"
        " FOVERF FSSWTH .RAND ";
    char word[NAME_SIZE + 2];
    snprintf(word, sizeof word, " %s ", NAME_OF(name));
    return strstr(decks, word) != NULL;
}

/* The program is called like any subroutine, and a return from it is an exit. On a 7040 only one
 * that starts with a word for the link is called by TSL. */
void install_call(Machine *machine, Address start)
{
    Word first = machine_fetch(machine, start);
    bool has_link_word = first == 0 || first == instructions[OP_TRA].bits;
    const Word call[] = {
        call_instruction(has_link_word ? machine->model : MODEL_7090) | start,
        instructions[OP_TXI].bits | (PROGRAM_CALL + 3),
        0,
        transfer_to_entry("EXIT"),
    };
    for (size_t i = 0; i < COUNT_OF(call); i++)
        machine_store(machine, PROGRAM_CALL + i, call[i]);
}

void install_library(Runtime *runtime, Address start)
{
    Machine *machine = runtime->machine;
    size_t count = 0;
    for (size_t list = 0; list < COUNT_OF(lists); list++) {
        for (const LibraryEntry *entry = lists[list]; entry->name; entry++, count++) {
            assert(count + 1 < STUB_LIMIT);
            runtime->entries[count] = entry;
            machine_store(machine, FIRST_STUB + count, STUB_WORD);
        }
    }
    machine_store(machine, FIRST_STUB + count, STUB_WORD); /* for a TSL to the last */
    for (size_t i = 0; i < COUNT_OF(cells); i++)
        machine_store(machine, FIRST_CELL + i, cells[i].word);
    machine_store(machine, STR_TRAP_LOCATION, STUB_WORD);
    machine_store(machine, FLOATING_TRAP_LOCATION, STUB_WORD);
    install_call(machine, start);
}

/* DUMP and PDUMP. Their arguments come in threes: two words that bound a stretch of core, and its
 * form. With none, all of core is dumped in octal. DUMP then ends the run. */
#include "runtime/state.h"

#include "common/bcd.h"
#include "runtime/system_units.h"

#include <string.h>

enum { OCTAL, FLOATING, INTEGER, WITH_MNEMONICS };
enum { WORDS_PER_LINE = 8, ADDRESS_WIDTH = 6, WORD_WIDTH = 15 };

typedef struct {
    Runtime *runtime;
    uint8_t codes[LINE_LIMIT];
    size_t length;
} DumpLine;

static void put_right(DumpLine *line, int width, const char *text)
{
    for (int i = (int)strlen(text); i < width; i++)
        line->codes[line->length++] = BCD_BLANK;
    while (*text)
        line->codes[line->length++] = bcd_from_char_or_blank(*text++);
}

static void put_word(DumpLine *line, Word word, int form)
{
    static const Edit edits[] = {[OCTAL] = {'O', .width = WORD_WIDTH},
                                 [FLOATING] = {'E', WORD_WIDTH, .decimals = 7},
                                 [INTEGER] = {'I', .width = WORD_WIDTH}};
    if (form == WITH_MNEMONICS) {
        put_right(line, WORD_WIDTH, instructions[instruction_decode(word)].mnemonic);
        return;
    }
    edit_output(edits[form], (WordPair){.high = word}, &line->runtime->transfer.powers,
                line->codes + line->length);
    line->length += WORD_WIDTH;
}

static bool print_words(Runtime *runtime, const char *margin, Address first, Address last, int form)
{
    DumpLine line = {.runtime = runtime};
    put_right(&line, ADDRESS_WIDTH, margin);
    for (Address address = first; address <= last; address++)
        put_word(&line, runtime->machine->core[address], form);
    return unit_write(runtime, &(Unit){UNIT_ON_DRIVE, SYSOU1, "the system's output"},
                      (Record){line.codes, .length = line.length});
}

static void dump_range(Runtime *runtime, Address from, Address to, int form)
{
    Address start = MINIMUM(from, to), end = MAXIMUM(from, to);
    for (Address first = start; first <= end && runtime->status == RUNNING;
         first += WORDS_PER_LINE) {
        Address last = MINIMUM(first + WORDS_PER_LINE - 1, end);
        char margin[ADDRESS_WIDTH + 1];
        snprintf(margin, sizeof margin, "%c%05o", first == start ? '1' : ' ', first & ADDRESS_MASK);
        print_words(runtime, margin, first, last, form == WITH_MNEMONICS ? OCTAL : form);
        if (form == WITH_MNEMONICS)
            print_words(runtime, "", first, last, form);
    }
}

static void dump(Runtime *runtime, const void *ends_run)
{
    int count = argument_count(runtime);
    if (count < 2)
        dump_range(runtime, 0, ADDRESS_MASK, OCTAL);
    for (int n = 0; n + 1 < count; n += 3) {
        Word form = n + 2 < count ? argument(runtime, n + 2) : OCTAL;
        dump_range(runtime, argument_address(runtime, n), argument_address(runtime, n + 1),
                   form <= WITH_MNEMONICS ? (int)form : OCTAL);
    }
    if (*(const bool *)ends_run && runtime->status == RUNNING)
        runtime->status = ENDED;
}

const LibraryEntry dump_entries[] = {
    {"DUMP", dump, &(const bool){true}},
    {"PDUMP", dump, &(const bool){false}},
    {0},
};

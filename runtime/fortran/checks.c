/* The checks that a program compiled with --check calls. Each ends the run if it fails. */
#include "runtime/state.h"

#include "common/bcd.h"

#include <string.h>

enum { TEXT_SIZE = 100 };

typedef struct {
    char characters[TEXT_SIZE];
} Text;

/* The characters from index `start` up to a blank. */
static Text text_at(const Runtime *runtime, Address address, size_t start)
{
    Text text = {""};
    for (size_t i = 0; i + 1 < TEXT_SIZE; i++) {
        Word word = machine_fetch(runtime->machine, address + (start + i) / CHARACTERS_PER_WORD);
        unsigned code = bcd_get(&word, (start + i) % CHARACTERS_PER_WORD);
        if (code == BCD_BLANK)
            break;
        text.characters[i] = bcd_to_char(code);
    }
    return text;
}

#define NAME_ARGUMENT(runtime, n) (text_at(runtime, argument_address(runtime, n), 0).characters)

/* Subscript, bound, name. */
static void check_subscript(Runtime *runtime, const void *unused)
{
    (void)unused;
    long long subscript = word_to_integer(argument(runtime, 0));
    long long bound = word_to_integer(argument(runtime, 1));
    if (subscript < 1)
        fault(runtime, "a subscript of %s is %lld, which is below 1", NAME_ARGUMENT(runtime, 2),
              subscript);
    else if (subscript > bound)
        fault(runtime, "a subscript of %s is %lld, which is above its bound of %lld",
              NAME_ARGUMENT(runtime, 2), subscript, bound);
}

/* Array, words. */
static void note_array(Runtime *runtime, const void *unused)
{
    (void)unused;
    uint16_t *last_word = runtime->checks.last_word;
    Address first = argument_address(runtime, 0);
    Address last = MINIMUM(first + word_address(argument(runtime, 1)) - 1, ADDRESS_MASK);
    if (last_word[first] != last || last_word[last] != last)
        for (Address address = first; address <= last; address++)
            last_word[address] = (uint16_t)last;
}

/* Element, dummy array, name. */
static void check_element(Runtime *runtime, const void *unused)
{
    (void)unused;
    Address first = argument_address(runtime, 1), last = runtime->checks.last_word[first];
    Address offset = (argument_address(runtime, 0) - first) & ADDRESS_MASK;
    if (last && first + offset > last)
        fault(runtime,
              "this subscript is out of bounds: it reaches word %u of %s, and the array that was "
              "passed has %u",
              offset + 1, NAME_ARGUMENT(runtime, 2), last - first + 1);
}

/* Variable, name; and for a whole array, its elements and the words in each. The loader leaves an
 * STR in every word that has no value. */
static void check_is_set(Runtime *runtime, const void *unused)
{
    (void)unused;
    const Word unset = instructions[OP_STR].bits;
    if (argument_count(runtime) == 2) {
        if (argument(runtime, 0) == unset)
            fault(runtime, "%s is used, but has never been set", NAME_ARGUMENT(runtime, 1));
        return;
    }
    Address address = argument_address(runtime, 0), words = word_address(argument(runtime, 3));
    for (Address i = 0; i < word_address(argument(runtime, 2)); i++)
        if (machine_fetch(runtime->machine, address + i * words) == unset)
            fault(runtime, "element %u of %s is used, but has never been set", i + 1,
                  NAME_ARGUMENT(runtime, 1));
}

static void check_do_parameter(Runtime *runtime, const void *unused)
{
    (void)unused;
    long long value = word_to_integer(argument(runtime, 0));
    if (value < 0 || value > ADDRESS_MASK)
        fault(runtime, "a parameter of this DO is %lld, and an index register holds 0 to 32767",
              value);
}

static void note_call(Runtime *runtime, const void *unused)
{
    (void)unused;
    runtime->checks.signature = argument_address(runtime, 0);
    runtime->checks.call = runtime->location;
}

static const char *kind_of(char letter)
{
    static const char letters[] = {'I', 'R', 'D', 'C', 'L', LETTER_PROCEDURE, LETTER_SUBROUTINE, 0};
    static const char *const kinds[] = {"integer", "real",        "double precision", "complex",
                                        "logical", "a procedure", "a subroutine",     "text"};
    return kinds[strchrnul(letters, letter) - letters];
}

static bool agree(char given, char taken)
{
    return given == taken || given == LETTER_ANY || taken == LETTER_ANY ||
           (given == LETTER_TEXT && taken != LETTER_PROCEDURE);
}

/* A function may be called for its effects alone. */
static void compare_signatures(Runtime *runtime, const char *name, const char *given,
                               const char *taken)
{
    size_t count = strlen(given + 1), wanted = strlen(taken + 1);
    if (count != wanted)
        fault(runtime, "%s takes %zu argument%s, and is given %zu", name, wanted,
              wanted == 1 ? "" : "s", count);
    else if (*given != LETTER_SUBROUTINE && !agree(*given, *taken))
        fault(runtime, "%s is %s, and its caller takes it for %s", name, kind_of(*taken),
              kind_of(*given));
    for (size_t i = 1; count == wanted && i <= count; i++)
        if (!agree(given[i], taken[i]))
            fault(runtime, "argument %zu of %s should be %s, and is %s", i, name, kind_of(taken[i]),
                  kind_of(given[i]));
}

/* A caller that was compiled without --check has announced nothing, or another call. The blame
 * goes to the call. */
static void check_entry(Runtime *runtime, const void *unused)
{
    (void)unused;
    Address call = runtime->checks.signature, entry = argument_address(runtime, 0);
    Text called = text_at(runtime, call, 0), name = text_at(runtime, entry, 0);
    runtime->checks.signature = 0;
    if (!call ||
        (*called.characters != LETTER_ANY && strcmp(called.characters, name.characters) != 0))
        return;
    Text given = text_at(runtime, call, strlen(called.characters) + 1);
    Text taken = text_at(runtime, entry, strlen(name.characters) + 1);
    runtime->location = runtime->checks.call;
    compare_signatures(runtime, name.characters, given.characters, taken.characters);
}

const LibraryEntry check_entries[] = {
    {".CSUB.", check_subscript, NULL},    {".CARR.", note_array, NULL},
    {".CELT.", check_element, NULL},      {".CSET.", check_is_set, NULL},
    {".CLIM.", check_do_parameter, NULL}, {".CALL.", note_call, NULL},
    {".CENT.", check_entry, NULL},        {0},
};

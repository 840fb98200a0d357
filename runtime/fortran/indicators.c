/* The subroutines that look at the console and the indicators. Each test gives 1 for on and 2 for
 * off. */
#include "runtime/state.h"

static void give_state(Runtime *runtime, int n, bool is_on)
{
    set_argument(runtime, n, is_on ? 1 : 2);
}

static void give_and_reset(Runtime *runtime, int n, bool *indicator)
{
    give_state(runtime, n, *indicator);
    *indicator = false;
}

static bool take_number(Runtime *runtime, const char *what, int64_t lowest, int64_t highest,
                        int64_t *number)
{
    *number = word_to_integer(argument(runtime, 0));
    return (*number >= lowest && *number <= highest) ||
           fault(runtime, "there is no sense %s %lld", what, (long long)*number);
}

static void set_light(Runtime *runtime, const void *unused)
{
    (void)unused;
    int64_t number;
    if (!take_number(runtime, "light", 0, SENSE_LIGHTS, &number))
        return;
    for (int light = 1; light <= SENSE_LIGHTS; light++)
        if (number == 0 || number == light)
            runtime->machine->sense_lights[light] = number != 0;
}

static void test_light(Runtime *runtime, const void *unused)
{
    (void)unused;
    int64_t number;
    if (take_number(runtime, "light", 1, SENSE_LIGHTS, &number))
        give_and_reset(runtime, 1, &runtime->machine->sense_lights[number]);
}

static void test_switch(Runtime *runtime, const void *unused)
{
    (void)unused;
    int64_t number;
    if (take_number(runtime, "switch", 1, SENSE_SWITCHES, &number))
        give_state(runtime, 1, runtime->machine->sense_switches[number]);
}

static void test_overflow(Runtime *runtime, const void *unused)
{
    (void)unused;
    enum { UNDERFLOW = 3 };
    give_and_reset(runtime, 0, &runtime->has_overflowed);
    if (test_and_reset(&runtime->has_underflowed))
        set_argument(runtime, 0, UNDERFLOW);
}

static void test_divide_check(Runtime *runtime, const void *unused)
{
    (void)unused;
    give_and_reset(runtime, 0, &runtime->machine->divide_check);
}

const LibraryEntry indicator_entries[] = {
    {"SLITE", set_light, NULL},         {"SLITET", test_light, NULL},
    {"SSWTCH", test_switch, NULL},      {"OVERFL", test_overflow, NULL},
    {"DVCHK", test_divide_check, NULL}, {0},
};

/* The signal handler, and the one variable that it has to share. */
#include "driver/interruption.h"

#include <stddef.h>

static volatile sig_atomic_t is_interrupted;

static void note_interruption(int number)
{
    is_interrupted = number;
}

const volatile sig_atomic_t *catch_interruptions(void)
{
    struct sigaction action = {.sa_handler = note_interruption, .sa_flags = SA_RESETHAND};
    is_interrupted = 0;
    sigaction(SIGINT, &action, NULL);
    action.sa_flags = 0;
    sigaction(SIGTERM, &action, NULL);
    return &is_interrupted;
}

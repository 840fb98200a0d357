/* Interrupting a run. */
#pragma once

#include <signal.h>

/* From now on SIGINT and SIGTERM only set the flag that this returns. The machine stops at its next
 * chance, so that the print-out and the tapes are whole. A second SIGINT ends the process at once.
 */
const volatile sig_atomic_t *catch_interruptions(void);

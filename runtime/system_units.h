/* The drives whose tapes x7090 replaces with host streams. */
#pragma once

#include "runtime/runtime.h"

enum { SYSIN1 = DRIVE('A', 3), SYSOU1 = DRIVE('A', 4), SYSPP1 = DRIVE('A', 8) };

/* The commands that run IBM's software on the bare machine. Their job has no decks: it only lends
 * them its arena and its diagnostics. */
#pragma once

#include "driver/job.h"

ExitStatus command_boot(Job *job, const Options *options);
ExitStatus command_run_on_ibsys(Job *job, const Options *options);

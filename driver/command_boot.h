/* The commands that use the bare machine. */
#pragma once

#include "driver/monitor/job.h"

/* The job of these two has no decks: it only lends them its arena and its diagnostics. */
ExitStatus command_boot(Job *job, const Options *options);
ExitStatus command_run_on_ibsys(Job *job, const Options *options);

/* Whether a job is one absolute program that leaves no room for the system. */
bool job_needs_bare_machine(Job *job);
ExitStatus command_run_absolute(Job *job, const Options *options);

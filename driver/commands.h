/* The commands. Each is given a job whose decks are ready, and adds its own errors to the job's. */
#pragma once

#include "common/file.h"
#include "driver/program/program.h"

ExitStatus command_run(Job *job, const Options *options);
ExitStatus command_compile(Job *job, const Options *options);
ExitStatus command_export(Job *job, const Options *options);

/* output_open and output_commit, with their failures reported. */
bool open_output(Job *job, OutputFile *output, const char *path);
bool commit_output(Job *job, OutputFile *output, const char *path);
bool write_binary_cards(Job *job, Cards cards, const char *path);

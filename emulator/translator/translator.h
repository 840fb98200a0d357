/* The translator turns the hot parts of a program into x86-64 code. A machine that has one does
 * what it would do without, to the bit and to the cycle, only sooner. docs/translator.md explains
 * the design. */
#pragma once

#include "emulator/machine.h"

typedef struct {
    unsigned threshold; /* the arrivals at a word that make it hot, from 1 to 255 */
    size_t code_size;   /* when this many bytes are full, all translations are thrown away */
} TranslatorSettings;

#define USUAL_TRANSLATOR ((TranslatorSettings){.threshold = 200, .code_size = 16 << 20})

typedef struct {
    uint64_t regions;      /* that were translated */
    uint64_t instructions; /* that were executed in them */
} TranslatorCounts;

/* The machine's speed and `keeps_history` must not change after this. On a host that cannot run the
 * code, or will not, the interpreter does all the work. */
void translator_attach(Machine *machine, TranslatorSettings settings);
/* Gives back the translator's memory, if the machine has one. */
void translator_detach(Machine *machine);
TranslatorCounts translator_counts(const Machine *machine);

/* Does what `interpret` does. */
Stop translator_run(Machine *machine);

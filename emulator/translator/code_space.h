/* The host's memory for translated code. A page is writable only while code is put into it, and is
 * not executable for that time. */
#pragma once

#include "emulator/translator/x86.h"

typedef struct {
    uint8_t *start;
    size_t size, used;
} CodeSpace;

/* False if the host refuses. */
bool code_space_open(CodeSpace *space, size_t size);
void code_space_close(CodeSpace *space);
bool code_space_has_room(const CodeSpace *space, const Assembler *code);
/* Gives the origin of the code. After NULL, which means that the host has refused, nothing in the
 * space may be run. */
const uint8_t *code_space_add(CodeSpace *space, const Assembler *code);

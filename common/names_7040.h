/* The names that the 7040's library has for things that the 7090's has too. The code generator
 * goes one way, and the runtime the other. Each gives back any other name as it is. */
#pragma once

#include "common/arena.h"
#include "common/bcd.h"

const char *name_on_7040(Arena *arena, const char *name);
Word name_on_7090(Word name);

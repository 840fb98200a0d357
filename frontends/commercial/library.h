/* The library that COPY and INCLUDE draw on is the folder of the source, with a file to a member.
 */
#pragma once

#include "common/diagnostics.h"

/* Tries each of the extensions, which end with NULL, on the name in lower case and then as it is.
 */
bool library_member(Arena *arena, const Card *source, const char *name,
                    const char *const *extensions, Cards *cards);

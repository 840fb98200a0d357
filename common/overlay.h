/* Overlays, as the loader hands them to the runtime.
 *
 * The links form a tree whose root, link 0, is always in core. A call of a routine in a lower link
 * goes to a word of the transfer vector instead, which stands for that link and that routine. */
#pragma once

#include "common/arena.h"
#include "common/word.h"

typedef struct {
    size_t parent;
    Address origin, end;
    Word *words; /* as first loaded; none for link 0 */
    bool is_in_core;
    Address start; /* of a chain's dependent link */
} Link;

typedef struct {
    size_t link;
    Address address;
} LinkEntry;

typedef struct {
    VECTOR(Link) links;
    Address vector;
    VECTOR(LinkEntry) entries; /* one for each word of the vector */
} Overlays;

/* Whether `upper` is `lower` or one of its ancestors, and so in core whenever `lower` is. */
static inline bool link_leads_to(const Overlays *overlays, size_t upper, size_t lower)
{
    while (lower > upper)
        lower = overlays->links.items[lower].parent;
    return lower == upper;
}

/* Names that need be unique only with the names of what contains them. */
#pragma once

#include "common/diagnostics.h"
#include "common/table.h"

/* The first member of whatever it names. */
typedef struct Named Named;
struct Named {
    const char *text; /* NULL if it has no name, like FILLER */
    Position position;
    unsigned kind; /* a bit of the front end's choosing */
    const Named *within;
};

typedef struct {
    const char *text;
    Position position;
} Qualifier;

/* A name, and then some of those that contain it, from the inside out. */
typedef VECTOR(Qualifier) QualifiedName;

/* Set the first two, and zero the rest. */
typedef struct {
    Diagnostics *diagnostics;
    const char *connective; /* for messages: " OF ", or NULL for outermost first, with blanks */
    Table by_text;
    VECTOR(const Named *) all;
    size_t suggestions;
} Names;

void names_add(Names *names, Named *named);
/* How many of the `kinds` it could be. `found` gets one of them, and may be NULL. */
size_t names_match(const Names *names, QualifiedName name, unsigned kinds, Named **found);
/* The one that it must be. Otherwise NULL, with an error that lists the candidates. `what` is the
 * kind of thing that was wanted, as in "a file". */
Named *names_find(Names *names, QualifiedName name, unsigned kinds, const char *what);
/* With all its qualifiers. */
const char *names_spell(const Names *names, const Named *named);

/* The languages that x7090 knows, and how a source is told to be in one. */
#pragma once

#include "frontends/frontend.h"

typedef struct {
    const char *keyword;    /* of the $ card that heads its source in a job, or NULL */
    const char *system;     /* that $EXECUTE names to get it */
    const char *extensions; /* of its plain files, each followed by a blank */
    FrontEnd *front_end;
} Language;

/* These two give NULL if there is none. */
const Language *language_of_keyword(const char *keyword);
const Language *language_of_system(const char *system);
/* A plain file is FORTRAN unless its extension says otherwise. */
const Language *language_of_path(const char *path);

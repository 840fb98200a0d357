/* The table of languages. */
#include "driver/monitor/languages.h"

#include "frontends/assembler/assembler.h"
#include "frontends/cobol/cobol.h"
#include "frontends/comtran/comtran.h"

#include <string.h>

static const Language table[] = {
    {"$IBFTC", "IBJOB", ".f .for .ftn ", fortran_compile},
    {"$IBCBC", "IBJOB", ".cob .cbl .cobol ", cobol_compile},
    {"$IBMAP", "IBJOB", ".map ", map_assemble},
    {NULL, "IBSFAP", ".fap ", fap_assemble},
    {NULL, "FORTRAN", "", fortran_compile},
    {"$CMPLE", "CT", ".ct ", comtran_compile},
};

static const struct {
    const Language *items;
    size_t count;
} languages = {table, COUNT_OF(table)};

const Language *language_of_keyword(const char *keyword)
{
    EACH (language, languages)
        if (language->keyword && strcmp(language->keyword, keyword) == 0)
            return language;
    return NULL;
}

const Language *language_of_system(const char *system)
{
    EACH (language, languages)
        if (strcmp(language->system, system) == 0)
            return language;
    return NULL;
}

const Language *language_of_path(const char *path)
{
    const char *extension = strrchr(path, '.');
    EACH (language, languages) {
        const char *match = extension ? strcasestr(language->extensions, extension) : NULL;
        if (match && match[strlen(extension)] == ' ')
            return language;
    }
    return table;
}

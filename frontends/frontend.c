/* What the compilers share: the options of a $ card, and the judging of extensions. */
#include "frontends/frontend.h"

#include <string.h>

static bool is_among(const char *word, const char *words)
{
    for (size_t length; *words; words += length + 1) {
        length = strcspn(words, " ");
        if (length == strlen(word) && strncmp(words, word, length) == 0)
            return true;
    }
    return false;
}

Target target_of(const Compilation *compilation, const char *others)
{
    static const char without_effect[] =
        "M90 XR3 XR4 XR5 XR6 LIST NOLIST FULIST DECK NODECK REF NOREF DD SDD NODD ";
    Target target = {.model = MODEL_7090};
    EACH (option, compilation->options) {
        if (is_among(option->text, "M94 M94/2 "))
            target.model = MODEL_7094;
        else if (is_among(option->text, "XR7 "))
            target.has_seven_registers = true;
        else if (*option->text && !is_among(option->text, without_effect) &&
                 !is_among(option->text, others))
            report_warning(compilation->diagnostics, option->position,
                           "this option is unknown, and is ignored");
    }
    const Model *model = compilation->model;
    if (model)
        target = (Target){*model, .has_seven_registers = *model == MODEL_7094};
    target.is_unoptimized = compilation->is_unoptimized;
    return target;
}

bool has_option(const Compilation *compilation, const char *name)
{
    EACH (option, compilation->options)
        if (strcmp(option->text, name) == 0)
            return true;
    return false;
}

void use_extension(const Compilation *compilation, Position position, const char *what)
{
    if (compilation->dialect == DIALECT_IBM)
        report_error(compilation->diagnostics, position,
                     "%s is an extension, which IBM's compiler did not take", what);
}

void use_runtime(const Compilation *compilation, Position position, const char *what)
{
    if (compilation->is_for_export)
        report_warning(compilation->diagnostics, position, "IBM's library cannot run %s", what);
}

/* x7090 compile: the job's decks, in the form that --emit chooses, and their listing. */
#include "driver/commands.h"

#include "frontends/assembler/assembler.h"

#include <stdlib.h>

static bool is_any(const Module *module)
{
    return module != NULL;
}

static bool is_self_contained(const Module *module)
{
    return module->assembly && assembly_is_self_contained(module->assembly);
}

static bool has_own_cards(const Module *module)
{
    return module->assembly && assembly_has_own_cards(module->assembly);
}

static void print_words(const Module *module, FILE *out)
{
    assembly_print_words(module->assembly, out);
}

/* The forms that are made from a module, which an object deck does not have. */
static const struct {
    const char *name;
    bool (*suits)(const Module *module);
    const char *need;
    void (*print)(const Module *module, FILE *out); /* NULL for cards */
} forms[] = {
    [EMIT_MAP] = {"MAP", is_any, "", module_print_map},
    [EMIT_WORDS] = {"words", is_self_contained, "an absolute assembly with no external names",
                    print_words},
    [EMIT_CARDS] = {"an assembler's own cards", has_own_cards, "FAP, or MAP with ABSMOD", NULL},
};

static bool check_form(Job *job, int emit)
{
    EACH (step, job->steps) {
        EACH (input, step->inputs)
            if (input->deck)
                report_error(job->diagnostics, AT_CARD(input->deck->card),
                             "an object deck cannot be written as %s", forms[emit].name);
        EACH (module, step->modules)
            if (!forms[emit].suits(*module))
                report_error(job->diagnostics, AT_CARD((*module)->card),
                             "%s cannot be written as %s: that needs %s", (*module)->name,
                             forms[emit].name, forms[emit].need);
    }
    return job->diagnostics->error_count == 0;
}

static bool write_text(Job *job, int emit, const char *path)
{
    OutputFile output;
    if (!open_output(job, &output, path))
        return false;
    EACH (step, job->steps)
        EACH (module, step->modules)
            forms[emit].print(*module, output.stream);
    return commit_output(job, &output, path);
}

static bool write_cards(Job *job, int emit, const char *path)
{
    CardList cards = {0};
    EACH (step, job->steps) {
        if (emit != EMIT_DECK) {
            EACH (module, step->modules)
                assembly_punch((*module)->assembly, &cards);
            continue;
        }
        EACH (deck, step->decks) {
            if (!deck_suits_cards(*deck, job->diagnostics))
                return false;
            deck_punch(job->arena, *deck, &cards);
        }
    }
    return write_binary_cards(job, CARDS_OF(cards), path);
}

/* A compiler's listing is that of its code, printed as MAP and assembled. NULL after errors. */
static const Module *reassembled(Job *job, const Module *module)
{
    char *text;
    size_t size;
    FILE *stream = open_memstream(&text, &size);
    if (!stream)
        abort();
    module_print_map(module, stream);
    fclose(stream);
    CardList cards = cards_from_bytes(job->arena, module->name, (const uint8_t *)text, size);
    free(text);
    Cards source = {cards.items + 1, cards.count - 1}; /* without its $IBMAP card */
    Module *assembled = map_assemble(&(Compilation){job->arena, job->diagnostics, source,
                                                    module->name, .model = &module->model})
                            .modules.items[0];
    if (assembled)
        assembled->source_listing = module->source_listing;
    return assembled;
}

static bool write_listing(Job *job, const char *path)
{
    VECTOR(const Module *) modules = {0};
    EACH (step, job->steps)
        EACH (module, step->modules)
            PUSH(job->arena, modules, (*module)->assembly ? *module : reassembled(job, *module));
    OutputFile output;
    if (job->diagnostics->error_count > 0 || !open_output(job, &output, path))
        return false;
    EACH (module, modules) {
        if (module > modules.items)
            putc('\f', output.stream);
        if ((*module)->source_listing)
            fprintf(output.stream, "%s\f", (*module)->source_listing);
        assembly_list((*module)->assembly, output.stream);
    }
    return commit_output(job, &output, path);
}

ExitStatus command_compile(Job *job, const Options *options)
{
    int emit = options->emit;
    const char *path = options->output ? options->output : "-";
    bool is_written =
        (emit == EMIT_DECK || check_form(job, emit)) &&
        (!options->listing || write_listing(job, options->listing)) &&
        (forms[emit].print ? write_text(job, emit, path) : write_cards(job, emit, path));
    return is_written ? EXIT_NORMAL : EXIT_BAD_INPUT;
}

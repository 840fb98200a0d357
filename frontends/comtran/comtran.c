/* A compilation from end to end. Every stage runs whatever errors came before, so that all are
 * reported at once; only the code generator needs a sound program. */
#include "frontends/comtran/comtran.h"

#include "frontends/comtran/program.h"

#include <string.h>

static void parse(Program *program)
{
    ct_expand_copies(program);
    ct_expand_inclusions(program);
    EACH (sentence, program->text.sentences)
        if (sentence->kind == SENTENCE_CLAUSES)
            ct_parse(program, sentence);
}

static void translate(Program *program)
{
    ct_declare_data(program);
    ct_declare_procedures(program);
    ct_define_synonyms(program);
    ct_resolve_counts(program);
    ct_read_environment(program);
    ct_check_synonyms(program);
    if (!ct_allot_storage(program))
        return;
    ct_declare_files(program);
    ct_lower_procedures(program);
}

static Module *generate(Program *program, Target target)
{
    Module *module = generate_code(program->unit, target);
    ct_link_control_areas(program, module);
    ct_link_crypt(program, module);
    EACH (data, program->data)
        if (!(*data)->item.parent && (*data)->item.named.text)
            PUSH(
                program->arena, module->arrays,
                {(*data)->item.named.text, (int)words_for_characters(item_extent(&(*data)->item))});
    return module;
}

/* A deck that has no $CMPLE card is called after its file. */
static const char *deck_name(const Compilation *compilation, const Card *first)
{
    if (compilation->deck_name)
        return compilation->deck_name;
    const char *path = first && first->file ? first->file : "", *slash = strrchr(path, '/');
    const char *base = slash ? slash + 1 : path;
    size_t length = strspn(base, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789");
    Word name = bcd_pack(base, MINIMUM(length, CHARACTERS_PER_WORD));
    return length > 0 && *base > '9' ? arena_printf(compilation->arena, "%s", NAME_OF(name))
                                     : "MAIN";
}

Compiled comtran_compile(const Compilation *compilation)
{
    Arena *arena = compilation->arena;
    Diagnostics *diagnostics = compilation->diagnostics;
    size_t first = diagnostics->list.count;
    const Card *card = compilation->cards.count > 0 ? compilation->cards.items : NULL;
    Program program = {compilation,
                       arena,
                       diagnostics,
                       ct_scanner_new(),
                       .old_error_count = diagnostics->error_count,
                       .names.diagnostics = diagnostics,
                       .unit =
                           NEW(arena, IrUnit, arena, deck_name(compilation, card), .card = card)};
    program.builder = (Builder){arena, .unit = program.unit};
    Target target = target_of(compilation, "DICT LOAD LOGIC FILES MAP NOGO ");
    Compiled compiled = {.data = ct_read_source(&program), .is_data_announced = true};
    parse(&program);
    translate(&program);
    Module *module = ct_has_errors(&program) ? NULL : generate(&program, target);
    ct_scanner_free(program.scanner);
    diagnostics_sort(diagnostics, first);
    if (module && !ct_has_errors(&program)) {
        module->source_listing = ct_listing(&program, first);
        PUSH(arena, compiled.modules, module);
    }
    return compiled;
}

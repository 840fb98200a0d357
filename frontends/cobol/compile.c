/* The COBOL front end's main line. One source is one program, and makes one module. */
#include "frontends/cobol/cobol.h"

#include "frontends/cobol/program.h"

#include <ctype.h>

void complain_at(Program *program, Position position, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report_list(program->compilation->diagnostics, SEVERITY_ERROR, position, format, arguments);
    va_end(arguments);
}

void extension_at(Program *program, Position position, const char *what)
{
    use_extension(program->compilation, position, what);
}

QualifiedName unqualified(Program *program, Lexeme name)
{
    QualifiedName qualified = {0};
    PUSH(program->arena, qualified, name);
    return qualified;
}

void define_cobol_name(Program *program, Named *named, unsigned rivals)
{
    QualifiedName name = unqualified(program, (Lexeme){named->text, named->position});
    if (named->within)
        PUSH(program->arena, name, {.text = named->within->text});
    Named *rival;
    if (names_match(&program->names, name, rivals, &rival) > 0 && rival->within == named->within) {
        complain_at(program, named->position, "%s is already defined", named->text);
        report_note(program->compilation->diagnostics, rival->position, "here");
    } else {
        names_add(&program->names, named);
    }
}

/* The first six letters and digits of PROGRAM-ID, from its first letter on. */
static const char *default_deck_name(Arena *arena, const char *identifier)
{
    char *name = arena_allocate(arena, NAME_SIZE);
    for (size_t length = 0; identifier && *identifier && length < NAME_SIZE - 1; identifier++)
        if (length ? isalnum((unsigned char)*identifier) : isalpha((unsigned char)*identifier))
            name[length++] = *identifier;
    return *name ? name : "COBOL";
}

Compiled cobol_compile(const Compilation *compilation)
{
    Arena *arena = compilation->arena;
    Diagnostics *diagnostics = compilation->diagnostics;
    size_t first_diagnostic = diagnostics->list.count;
    Target target = target_of(compilation, "BINSEQ COMSEQ TIGHT INLINE IOEND READON ");
    const Ast *ast = parse_cobol(compilation);
    const char *name =
        compilation->deck_name ? compilation->deck_name : default_deck_name(arena, ast->name);
    IrUnit *unit = NEW(arena, IrUnit, arena, name, .card = compilation->cards.items);
    Program program = {compilation,
                       arena,
                       unit,
                       NEW(arena, Builder, arena, .unit = unit),
                       ast,
                       {diagnostics, .connective = " OF "},
                       .collation =
                           has_option(compilation, "BINSEQ") ? COLLATE_BINARY : COLLATE_COMMERCIAL};
    declare_special_names(&program);
    declare_files(&program);
    declare_data(&program);
    complete_files(&program);
    compile_procedures(&program);
    diagnostics_sort(diagnostics, first_diagnostic);

    Compiled compiled = {0};
    if (diagnostics->error_count == 0) {
        PUSH(arena, compiled.modules, generate_code(unit, target));
        LAST(compiled.modules)->arrays = program.records;
    }
    return compiled;
}

/* The FORTRAN front end's main line: cutting the source into program units, and making a module of
 * each. */
#include "frontends/fortran/scope.h"
#include "frontends/fortran/syntax.h"

static bool is_heading(StatementKind kind)
{
    return kind >= STATEMENT_PROGRAM && kind <= STATEMENT_BLOCK_DATA;
}

static bool is_entry(StatementKind kind)
{
    return kind == STATEMENT_SUBROUTINE || kind == STATEMENT_FUNCTION || kind == STATEMENT_ENTRY;
}

/* An entry's own block comes last, when it is known which strides the body needs. */
typedef struct {
    const Statement *statement; /* NULL for a main program */
    IrBlock *body;
} Entrance;

static void add_entry(Scope *scope, Entrance entrance)
{
    IrUnit *unit = scope->unit;
    const Statement *statement = entrance.statement;
    IrEntry entry = {statement ? short_name(scope, statement->target->text) : IR_MAIN_ENTRY,
                     statement ? statement->position.card : unit->card, .block = entrance.body};
    if (statement)
        EACH (dummy, statement->target->items)
            if ((*dummy)->kind == EXPR_NAME)
                PUSH(scope->arena, entry.parameters,
                     place_of(scope, name_of(scope, *dummy)).object);
    if (statement && (scope->strides.count > 0 || scope->compilation->adds_checks)) {
        unit->current_card = entry.card;
        entry.block = ir_block(unit);
        ir_begin(unit, entry.block);
        check_entry(scope, statement->target);
        compute_strides(scope, &entry);
        ir_jump(unit, entrance.body);
    }
    PUSH(scope->arena, unit->entries, entry);
}

static void lower_body(Scope *scope)
{
    VECTOR(Entrance) entrances = {0};
    EACH (each, scope->statements) {
        const Statement *statement = *each;
        if (is_entry(statement->kind) || each == scope->statements.items) {
            if (scope->open_dos.count > 0)
                error_at(scope, statement->position, "an ENTRY cannot be in the range of a DO");
            PUSH(scope->arena, entrances,
                 {is_entry(statement->kind) ? statement : NULL, ir_block(scope->unit)});
            ir_begin(scope->unit, LAST(entrances).body);
        }
        lower_statement(scope, statement);
    }
    check_jumps_into_loops(scope);
    EACH (entrance, entrances)
        add_entry(scope, *entrance);
}

static void check_block_data(Scope *scope)
{
    EACH (statement, scope->statements)
        if ((*statement)->kind > STATEMENT_DATA && (*statement)->kind != STATEMENT_END)
            error_at(scope, (*statement)->position, "BLOCK DATA can hold only declarations");
}

static Extents list_arrays(Scope *scope)
{
    Extents arrays = {0};
    EACH (each, scope->names) {
        Name *name = *each;
        const IrObject *object = name->place.object;
        if (name->rank == 0 || !object || name->is_dummy)
            continue;
        const char *home = object->storage != IR_COMMON ? scope->unit->name
                           : object->name[0] == '/'
                               ? "blank common"
                               : arena_printf(scope->arena, "common /%s/", object->name);
        PUSH(scope->arena, arrays,
             {arena_printf(scope->arena, "%s in %s", name->text, home), words_in(name)});
    }
    return arrays;
}

static const char *default_deck_name(Scope *scope)
{
    const Statement *first = scope->statements.items[0];
    if (first->kind == STATEMENT_BLOCK_DATA)
        return "BLOCK."; /* not BLOCK, which IBLDR would take for a common block of that name */
    return is_heading(first->kind) ? short_name(scope, first->target->text) : "MAIN";
}

/* NULL once there has been any error: the IR of a faulty unit is not whole. */
static Module *compile_unit(const Syntax *syntax, StatementList statements, const char *deck_name,
                            Target target)
{
    const Compilation *compilation = syntax->compilation;
    Arena *arena = syntax->arena;
    const Statement *first = statements.items[0];
    IrUnit *unit = NEW(arena, IrUnit, arena, .card = first->position.card);
    Scope scope = {compilation,
                   arena,
                   unit,
                   statements,
                   is_heading(first->kind) ? first->kind : STATEMENT_PROGRAM,
                   .has_sizes = syntax->has_sizes,
                   .stretch = 1};
    unit->name = deck_name ? deck_name : default_deck_name(&scope);
    declare_names(&scope);
    declare_labels(&scope);
    allocate_storage(&scope);
    EACH (statement, statements)
        initialize_data(&scope, *statement);
    if (scope.kind == STATEMENT_BLOCK_DATA)
        check_block_data(&scope);
    else
        lower_body(&scope);
    if (compilation->diagnostics->error_count > 0)
        return NULL;
    Module *module = generate_code(unit, target);
    module->arrays = list_arrays(&scope);
    return module;
}

/* A heading that comes too soon is kept in `pending`, and starts the next unit. */
static StatementList parse_unit(Syntax *syntax, Statement **pending)
{
    StatementList statements = {0};
    Statement *next = *pending ? *pending : parse_next_statement(syntax, true);
    do {
        PUSH(syntax->arena, statements, next);
        *pending = NULL;
        if (next->kind == STATEMENT_END)
            return statements;
        *pending = next = parse_next_statement(syntax, false);
    } while (next && !is_heading(next->kind));

    Position position = next ? next->position : LAST(statements)->position;
    report_error(syntax->compilation->diagnostics, position,
                 next ? "the program unit before this one has no END"
                      : "the program unit has no END after this");
    PUSH(syntax->arena, statements,
         NEW(syntax->arena, Statement, STATEMENT_END, .position = position));
    return statements;
}

/* Whether any of the cards that are left is a statement. Data may well look like an assignment,
 * an F card or a SAVE. */
static bool holds_program_unit(const Syntax *syntax)
{
    Diagnostics ignored = {.arena = syntax->arena};
    Compilation quiet = *syntax->compilation;
    quiet.diagnostics = &ignored;
    Syntax trial = {&quiet, syntax->arena, .cards = syntax->cards};
    for (const Statement *statement; (statement = parse_next_statement(&trial, true));)
        if (statement->kind != STATEMENT_FAULTY && statement->kind != STATEMENT_ASSIGNMENT &&
            statement->kind != STATEMENT_HINT && statement->kind != STATEMENT_EXTERNAL)
            return true;
    return false;
}

static void free_unit(Syntax *syntax)
{
    arena_free(syntax->arena);
    syntax->raw = syntax->squeezed = (SourceText){0};
    syntax->texts = (ExprList){0};
}

Compiled fortran_compile(const Compilation *given)
{
    Compiled compiled = {0};
    Compilation *compilation = arena_copy(given->arena, given, sizeof *given);
    Syntax syntax = {compilation, compilation->arena, .cards = compilation->cards};
    size_t first_diagnostic = compilation->diagnostics->list.count;
    const char *deck_name = compilation->deck_name;
    Target target = target_of(compilation, "");
    if (read_monitor_cards(&syntax, &compiled) && compilation->dialect == DIALECT_EXTENDED)
        compilation->dialect = DIALECT_FORTRAN_II;
    Arena unit_arena = {0};
    if (compilation->consume)
        syntax.arena = &unit_arena;
    for (Statement *pending = NULL; pending || has_next_statement(&syntax); deck_name = NULL) {
        StatementList statements = parse_unit(&syntax, &pending);
        Module *module = compile_unit(&syntax, statements, deck_name, target);
        const Card *after_end = LAST(statements)->position.card + 1;
        if (!compilation->consume)
            PUSH(compilation->arena, compiled.modules, module);
        else if (module)
            compilation->consume(compilation->step, module);
        if (compilation->consume && !pending)
            free_unit(&syntax);

        /* Published programs often have their data straight after the last END. */
        if (!pending && !compilation->deck_name && !compiled.is_data_announced &&
            syntax.cards.count > 0 && !holds_program_unit(&syntax)) {
            compiled.data = (Cards){after_end, &LAST(compilation->cards) + 1 - after_end};
            break;
        }
    }
    arena_free(&unit_arena);
    diagnostics_sort(compilation->diagnostics, first_diagnostic);
    return compiled;
}

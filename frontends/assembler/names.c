/* Names, and the two ways of keeping like names apart.
 *
 * MAP's QUAL sections nest, and a name is sought outwards. FAP has one table, in which a name is
 * filled out to six characters with zeros on the left, and the first of those is its heading. */
#include "frontends/assembler/assembly.h"

#include <string.h>

static const char *headed(char key[NAME_SIZE], char heading, const char *text, size_t length)
{
    size_t room = CHARACTERS_PER_WORD - length;
    memset(key, '0', room);
    memcpy(key + room, text, length + 1);
    if (room > 0)
        key[0] = heading;
    return key;
}

static const char *headings_of(const Scope *scope)
{
    return scope->headings ? scope->headings : "0";
}

static Name *find_headed(Assembly *assembly, const Scope *scope, const char *text)
{
    const char *dollar = strrchr(text, '$'), *bare = dollar ? dollar + 1 : text;
    char key[NAME_SIZE], heading = (char)(!dollar         ? *headings_of(scope)
                                          : dollar > text ? *text
                                                          : '0');
    if (strlen(bare) >= NAME_SIZE || bare - text > 2)
        return NULL;
    return table_find_name(&assembly->program.names, headed(key, heading, bare, strlen(bare)));
}

static Name *find_within(const Scope *scope, const char *text)
{
    for (const char *dollar; scope && (dollar = strchr(text, '$')); text = dollar + 1)
        scope = table_find(&scope->inner, text, dollar - text);
    return scope ? table_find_name(&scope->names, text) : NULL;
}

Name *find_name(Assembly *assembly, const Scope *scope, const char *text)
{
    if (assembly->language == FAP)
        return find_headed(assembly, scope, text);
    if (*text == '$')
        return find_within(&assembly->program, text + 1);
    Name *name = NULL;
    for (; scope && !name; scope = scope->outer)
        name = find_within(scope, text);
    return name;
}

static bool is_qualified_by(const Name *name, const char *qualifiers, const char *end)
{
    const char *start = end - 1;
    while (start > qualifiers && start[-1] != '$')
        start--;
    size_t length = end - 1 - start;
    const Scope *scope = name->scope;
    while (scope->outer &&
           (strlen(scope->name) != length || strncmp(scope->name, start, length) != 0))
        scope = scope->outer;
    return scope->outer || length == 0;
}

Name *find_stray_name(Assembly *assembly, Statement *statement, const Expr *reference)
{
    const char *text = reference->text, *dollar = strrchr(text, '$'),
               *bare = dollar ? dollar + 1 : text;
    Name *first = table_find_name(&assembly->spellings, bare);
    for (Name *name = first; name; name = name->namesake)
        if (dollar ? is_qualified_by(name, text, bare) : !first->namesake)
            return name;
    first = first ? first : table_find_name(&assembly->program.names, bare);
    if (first && assembly->is_final && !reference->is_noted)
        caution(assembly, statement, reference->offset,
                "%s is not qualified well enough, so its first definition is taken", text);
    return first;
}

/* Only the first few need be kept: they are there for a reference that lacks its qualifiers. */
static void add_spelling(Assembly *assembly, Name *name)
{
    enum { NAMESAKE_LIMIT = 64 };
    Name **slot = (Name **)table_name_slot(assembly->arena, &assembly->spellings, name->text);
    for (int count = 0; *slot && count < NAMESAKE_LIMIT; count++)
        slot = &(*slot)->namesake;
    if (!*slot)
        *slot = name;
}

static void enter(Assembly *assembly, Statement *statement, Table *table, const char *key,
                  Name *name)
{
    Name **slot = (Name **)table_name_slot(assembly->arena, table, key), *old = *slot;
    /* A name in the range of a DUP stands for the first copy. */
    if (old && old->kind == NAME_DEFINED && old->statement->line == statement->line)
        return;
    if (old && old->kind != NAME_SYSTEM && !(old->kind == NAME_SET && name->kind == NAME_SET)) {
        bool is_first_error = !statement->has_failed;
        complain(assembly, statement, WHOLE_LINE, "%s is defined twice", name->text);
        if (is_first_error && old->statement)
            note_statement(assembly, old->statement, "this is the first definition");
        return;
    }
    if (old)
        old->is_superseded = true;
    *slot = name;
}

static void check_spelling(Assembly *assembly, Statement *statement, const char *text)
{
    const char *wrong = text + strspn(text, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.()");
    if (*wrong)
        caution(assembly, statement, WHOLE_LINE, "nothing can refer to %s, which has a '%c' in it",
                text, *wrong);
}

Name *define_name(Assembly *assembly, Statement *statement, const char *text, NameKind kind)
{
    Name *name = NEW(assembly->arena, Name, kind, text, .statement = statement);
    size_t length = strlen(text);
    if (length >= NAME_SIZE) {
        complain(assembly, statement, WHOLE_LINE, "the name %s has more than six characters", text);
        return name;
    }
    check_spelling(assembly, statement, text);
    PUSH(assembly->arena, assembly->names, name);
    if (kind == NAME_SET)
        *table_name_slot(assembly->arena, &assembly->set_names, text) = name;
    if (assembly->language == MAP) {
        Scope *scope = kind == NAME_SET ? &assembly->program : statement->scope;
        name->scope = scope;
        enter(assembly, statement, &scope->names, text, name);
        if (scope->outer)
            add_spelling(assembly, name);
        return name;
    }
    const char *headings = length < CHARACTERS_PER_WORD ? headings_of(statement->scope) : "0";
    for (char key[NAME_SIZE]; *headings; headings++)
        enter(assembly, statement, &assembly->program.names, headed(key, *headings, text, length),
              name);
    return name;
}

Name *external_name(Assembly *assembly, const char *text)
{
    void **slot = table_name_slot(assembly->arena, &assembly->externals, text);
    if (!*slot) {
        Symbol *symbol = module_symbol(assembly->module, text);
        symbol->is_external = true;
        *slot = NEW(assembly->arena, Name, NAME_EXTERNAL, text,
                    .value = {.is_opaque = true, .field = field_symbol(symbol, 0)});
        PUSH(assembly->arena, assembly->names, *slot);
    }
    return *slot;
}

/* A SET name is bound now, to its present value. Any other must wait for all to be defined. */
Expr *name_expression(Assembly *assembly, Statement *statement, int offset, const char *text)
{
    Expr *expr = NEW(assembly->arena, Expr, EXPR_NAME, offset,
                     .text = arena_string(assembly->arena, text, strlen(text)));
    if (assembly->language == FAP && *text == '$' && !assembly->module->is_absolute)
        need_transfer(assembly, statement, expr->text + 1);
    const char *dollar = strrchr(text, '$');
    bool may_be_set = table_find_name(&assembly->set_names, dollar ? dollar + 1 : text);
    Name *name = may_be_set ? find_name(assembly, statement->scope, text) : NULL;
    if (name && name->kind == NAME_SET)
        expr->name = name;
    return expr;
}

void read_qual(Assembly *assembly, Statement *statement)
{
    enum { DEPTH_LIMIT = 100 };
    Arena *arena = assembly->arena;
    Scope *scope = NEW(arena, Scope, field_of(assembly, statement), assembly->scope,
                       .depth = assembly->scope->depth + 1, .first = statement);
    place_statement(assembly, statement, STATEMENT_PLACE, 0);
    if (!*scope->name || scope->depth > DEPTH_LIMIT) {
        complain(assembly, statement, 0,
                 *scope->name ? "QUAL sections are nested too deeply" : "QUAL needs a name");
        return;
    }
    void **slot = table_name_slot(arena, &assembly->scope->inner, scope->name);
    *slot = *slot ? *slot : scope;
    slot = table_name_slot(arena, &assembly->sections, scope->name);
    *slot = *slot ? *slot : scope;
    assembly->scope = scope;
}

/* ENDQ also ends any sections within the one that it names. */
void read_endq(Assembly *assembly, Statement *statement)
{
    const char *name = field_of(assembly, statement);
    Scope *ended = assembly->scope;
    place_statement(assembly, statement, STATEMENT_PLACE, 0);
    while (ended->outer && *name && strcmp(ended->name, name) != 0)
        ended = ended->outer;
    if (!ended->outer) {
        complain(assembly, statement, 0, "no such QUAL section is open");
        return;
    }
    for (; assembly->scope != ended->outer; assembly->scope = assembly->scope->outer)
        assembly->scope->last = statement;
}

/* HED has its first heading in column 1. */
void read_head(Assembly *assembly, Statement *statement)
{
    const char *first = statement->opcode->variant ? statement->line->name : "";
    char *rest = arena_printf(assembly->arena, "%s,%s", first, field_of(assembly, statement));
    char *headings = arena_allocate(assembly->arena, strlen(rest) + 1);
    for (size_t count = 0; rest;) {
        const char *heading = strsep(&rest, ",");
        if (strlen(heading) > 1)
            complain(assembly, statement, WHOLE_LINE, "a heading is one character");
        else if (*heading && !strchr(headings, *heading))
            headings[count++] = *heading;
    }
    assembly->scope = NEW(assembly->arena, Scope, .headings = *headings ? headings : NULL);
}

/* MAP keeps these in a section of their own, called S.S. */
void define_system_name(Assembly *assembly, const char *text, Address address)
{
    Arena *arena = assembly->arena;
    Name *name = NEW(arena, Name, NAME_SYSTEM, text, .value = value_of_number(address));
    char key[NAME_SIZE];
    if (assembly->language == FAP) {
        void **slot =
            table_name_slot(arena, &assembly->program.names, headed(key, '0', text, strlen(text)));
        *slot = *slot ? *slot : name;
        return;
    }
    Scope **system = (Scope **)table_name_slot(arena, &assembly->program.inner, "S.S");
    if (!*system)
        *system = NEW(arena, Scope, "S.S", .outer = &assembly->program);
    name->scope = *system;
    *table_name_slot(arena, &(*system)->names, text) = name;
    add_spelling(assembly, name);
}

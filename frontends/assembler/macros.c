/* Macros. A definition keeps its lines as they were split; a call makes all the lines of its
 * expansion at once, IRP included, and these are then read like any others. */
#include "frontends/assembler/assembly.h"

#include <stdlib.h>
#include <string.h>

#define DELIMITERS " +-*/,()=$'"

enum { PARAMETER_LIMIT = 63 };

struct Macro {
    Texts parameters; /* those of CREATE come last */
    size_t written_count;
    bool takes_name; /* the first parameter stands for the name field of the call */
    enum { CREATES_BY_DEFAULT, CREATES_ALWAYS, CREATES_NEVER } creation;
    Lines body;
};

typedef struct {
    Assembly *assembly;
    Statement *call;
    const Macro *macro;
    const char *arguments[PARAMETER_LIMIT];
    Lines lines;
    VECTOR(char) text; /* being put together */
} Expansion;

static void add_parameters(Assembly *assembly, Statement *statement, Macro *macro, const char *list)
{
    for (size_t length; *(list += strspn(list, DELIMITERS)); list += length) {
        length = strcspn(list, DELIMITERS);
        if (macro->parameters.count < PARAMETER_LIMIT)
            PUSH(assembly->arena, macro->parameters, arena_string(assembly->arena, list, length));
        else
            complain(assembly, statement, WHOLE_LINE, "a macro has at most %d parameters",
                     PARAMETER_LIMIT);
    }
}

/* FAP's END names its macro in either field, and MAP's ENDM in the variable field. */
static bool ends_macro(Assembly *assembly, Statement *statement, const char *name, int *depth)
{
    const Line *line = statement->line;
    *depth += line_is(assembly, line, read_macro);
    if (!line_is(assembly, line, assembly->language == MAP ? read_endm : read_end))
        return false;
    const char *field = tail_of(statement);
    const char *ended = assembly->language == FAP && *line->name
                            ? line->name
                            : arena_string(assembly->arena, field, strcspn(field, ", "));
    return --*depth < 0 || strcmp(ended, name) == 0;
}

static bool read_body(Assembly *assembly, Macro *macro, const char *name)
{
    int depth = 0;
    for (const Line *line; (line = take_line(assembly));) {
        Statement *statement = list_line(assembly, line);
        if (ends_macro(assembly, statement, name, &depth)) {
            const char *field = field_of(assembly, statement);
            macro->creation = strstr(field, ",NOCRS") ? CREATES_NEVER
                              : strstr(field, ",CRS") ? CREATES_ALWAYS
                                                      : CREATES_BY_DEFAULT;
            return true;
        }
        if (depth == 0 && line_is(assembly, line, read_create))
            add_parameters(assembly, statement, macro, field_of(assembly, statement));
        else if (line->operation)
            PUSH(assembly->arena, macro->body, line);
    }
    return false;
}

void read_macro(Assembly *assembly, Statement *statement)
{
    Macro *macro = NEW(assembly->arena, Macro, .written_count = 0);
    const char *name = statement->line->name;
    Statement *heading = statement;
    if (assembly->language == FAP && !*name) {
        /* The next card is a model of the call. */
        const Line *model = take_line(assembly);
        if (model && model->operation) {
            heading = list_line(assembly, model);
            heading->opcode = statement->opcode;
            name = model->operation;
            macro->takes_name = *model->name;
            add_parameters(assembly, heading, macro, model->name);
        }
    }
    if (!*name)
        needs_name(assembly, statement);
    add_parameters(assembly, heading, macro, continued_field(assembly, heading, false));
    macro->written_count = macro->parameters.count;
    if (!read_body(assembly, macro, name)) {
        complain(assembly, statement, WHOLE_LINE, "this macro's definition has no end");
        assembly->is_abandoned = true;
    } else if (*name) {
        if (statement->opcode->variant) /* MIT's MACRON */
            macro->creation = CREATES_NEVER;
        define_opcode(assembly, name, (Opcode){read_macro_call, .macro = macro});
    }
}

static int parameter_named(const Macro *macro, const char *text, size_t length)
{
    EACH (parameter, macro->parameters)
        if (**parameter == *text && strncmp(*parameter, text, length) == 0 && !(*parameter)[length])
            return (int)(parameter - macro->parameters.items);
    return -1;
}

static void append(Expansion *expansion, const char *text, size_t length)
{
    if (spend(expansion->assembly, expansion->call, 0, length))
        for (size_t i = 0; i < length; i++)
            PUSH(expansion->assembly->arena, expansion->text, text[i]);
}

/* An apostrophe next to a parameter joins it to its neighbour, and disappears. */
static const char *substitute(Expansion *expansion, const char *text, bool *is_altered)
{
    const char *copied = text;
    expansion->text.count = 0;
    for (const char *at = text; *(at += strspn(at, DELIMITERS));) {
        size_t length = strcspn(at, DELIMITERS);
        int index = parameter_named(expansion->macro, at, length);
        if (index >= 0) {
            append(expansion, copied, at - copied - (at > copied && at[-1] == '\''));
            append(expansion, expansion->arguments[index], strlen(expansion->arguments[index]));
            copied = at + length + (at[length] == '\'');
        }
        at += length;
    }
    if (copied == text)
        return text;
    *is_altered = true;
    append(expansion, copied, strlen(copied));
    return expansion->text.count ? arena_string(expansion->assembly->arena, expansion->text.items,
                                                expansion->text.count)
                                 : "";
}

static void expand_line(Expansion *expansion, const Line *model)
{
    Arena *arena = expansion->assembly->arena;
    Line *line = arena_copy(arena, model, sizeof *model);
    line->caller = expansion->call->line;
    line->depth = line->caller->depth + 1;
    line->name = substitute(expansion, model->name, &line->is_altered);
    line->operation = substitute(expansion, model->operation, &line->is_altered);
    line->tail = substitute(expansion, model->tail, &line->is_altered);

    /* An argument in the operation field may be a whole instruction. */
    const char *end = line->operation + (*line->operation != '\0');
    end += strcspn(end, " ,(");
    if (*end) {
        line->tail = arena_printf(arena, "%s%s", end + (*end == ',' ? 1 : strspn(end, " ")),
                                  line->has_field && *line->tail == ',' ? line->tail : "");
        line->operation = arena_string(arena, line->operation, end - line->operation);
        line->has_field = true;
    }
    PUSH(arena, expansion->lines, line);
}

/* The parameter that an IRP repeats over. One that names none is for an inner definition. */
static int repeated_parameter(const Expansion *expansion, const Line *line)
{
    if (!line->has_field || !line_is(expansion->assembly, line, read_irp))
        return -1;
    return parameter_named(expansion->macro, line->tail, strcspn(line->tail, " "));
}

static size_t end_of_repetition(const Expansion *expansion, size_t at, size_t end)
{
    for (int depth = 0; at < end; at++) {
        const Line *line = expansion->macro->body.items[at];
        if (line_is(expansion->assembly, line, read_irp))
            depth += line->has_field && *line->tail ? 1 : -1;
        if (depth == 0)
            break;
    }
    return at;
}

static void expand_lines(Expansion *expansion, size_t at, size_t end, int depth)
{
    Assembly *assembly = expansion->assembly;
    for (; at < end && !assembly->is_abandoned; at++) {
        const Line *model = expansion->macro->body.items[at];
        int index = depth < PARAMETER_LIMIT ? repeated_parameter(expansion, model) : -1;
        if (index < 0) {
            expand_line(expansion, model);
            if (expansion->lines.count > assembly->spare_lines)
                spend(assembly, expansion->call, expansion->lines.count, 0);
            continue;
        }
        size_t last = end_of_repetition(expansion, at, end);
        const char *list = expansion->arguments[index];
        Texts items = split_arguments(assembly->arena, list);
        spend(assembly, expansion->call, 0, strlen(list) + (items.count + 1) * (last - at));
        EACH (item, items) {
            expansion->arguments[index] = *item;
            expand_lines(expansion, at + 1, last, depth + 1);
        }
        expansion->arguments[index] = list;
        at = last;
    }
}

static const char *create_symbol(Assembly *assembly)
{
    return arena_printf(assembly->arena, "..%0*d", assembly->language == MAP ? 4 : 3,
                        ++assembly->created_count);
}

static void call_macro(Assembly *assembly, Statement *statement, const Macro *macro,
                       const char *field)
{
    Expansion expansion = {assembly, statement, macro, .lines = {0}};
    Texts given = split_arguments(assembly->arena, field);
    bool creates = macro->creation == CREATES_ALWAYS ||
                   (macro->creation == CREATES_BY_DEFAULT && assembly->creates_symbols);
    if (macro->takes_name)
        expansion.arguments[0] = statement->line->name;
    else
        place_statement(assembly, statement, STATEMENT_PLACE, 0);
    for (size_t i = macro->takes_name, n = 0; i < macro->parameters.count; i++, n++) {
        bool is_written = i < macro->written_count;
        expansion.arguments[i] = is_written && n < given.count ? given.items[n]
                                 : creates || !is_written      ? create_symbol(assembly)
                                                               : "";
    }
    expand_lines(&expansion, 0, macro->body.count, 0);
    push_lines(assembly, statement, expansion.lines, 1);
}

void read_macro_call(Assembly *assembly, Statement *statement)
{
    call_macro(assembly, statement, statement->opcode->macro,
               continued_field(assembly, statement, true));
}

void read_mac(Assembly *assembly, Statement *statement)
{
    const char *field = continued_field(assembly, statement, true);
    size_t length = strcspn(field, ",(");
    const Opcode *opcode = find_opcode(assembly, field, length);
    if (opcode && opcode->macro)
        call_macro(assembly, statement, opcode->macro, field + length + (field[length] == ','));
    else
        complain(assembly, statement, 0, "%.*s is no macro", (int)length, field);
}

void read_creation(Assembly *assembly, Statement *statement)
{
    const char *field = field_of(assembly, statement);
    assembly->creates_symbols = statement->opcode->variant;
    if (assembly->creates_symbols && *field)
        assembly->created_count = (int)(strtoul(field + strspn(field, "."), NULL, 10) % CORE_SIZE);
}

/* These three are dealt with as a macro is defined or expanded, so any that is read is a stray. */

void read_endm(Assembly *assembly, Statement *statement)
{
    complain(assembly, statement, WHOLE_LINE, "no macro is being defined");
}

void read_irp(Assembly *assembly, Statement *statement)
{
    complain(assembly, statement, WHOLE_LINE, "IRP must name a parameter of the macro it is in");
}

void read_create(Assembly *assembly, Statement *statement)
{
    complain(assembly, statement, WHOLE_LINE, "CREATE belongs in a macro's definition");
}

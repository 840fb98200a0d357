/* The pseudo-operations that skip, repeat or put off lines. */
#include "frontends/assembler/assembly.h"

#include <string.h>

void read_dup(Assembly *assembly, Statement *statement)
{
    int length =
        evaluate_now(assembly, statement, read_operand(assembly, statement, GRAMMAR_EXPRESSIONS));
    Exprs subfields = statement->subfields;
    int count = subfields.count > 1 ? evaluate_now(assembly, statement, subfields.items[1]) : 0;
    place_statement(assembly, statement, STATEMENT_PLACE, 0);
    Lines range = {0};
    for (const Line *line; (int)range.count < length && (line = take_line(assembly));)
        PUSH(assembly->arena, range, line);
    if ((int)range.count < length) {
        complain(assembly, statement, 0, "there are not %d cards after this one", length);
        assembly->is_abandoned = true;
    }
    push_lines(assembly, statement, range, assembly->language == FAP ? MAXIMUM(count, 1) : count);
}

static void skip_line(Assembly *assembly)
{
    assembly->line_count += take_line(assembly) != NULL;
}

static int64_t side_of(Assembly *assembly, Statement *statement, Expr *side)
{
    return side->kind == EXPR_DATA ? (int64_t)side->datum.words.high
                                   : evaluate_now(assembly, statement, side);
}

void read_map_condition(Assembly *assembly, Statement *statement)
{
    Syntax syntax = parse_field(assembly, statement, GRAMMAR_CONDITION, tail_of(statement));
    if (syntax.subfields.count == 0)
        return;
    int64_t left = side_of(assembly, statement, syntax.subfields.items[0]);
    int64_t right = side_of(assembly, statement, syntax.subfields.items[1]);
    bool truth = ((left > right) - (left < right) == syntax.relation) == statement->opcode->variant;
    if (assembly->join != JOIN_NONE)
        truth = assembly->join == JOIN_AND ? assembly->truth && truth : assembly->truth || truth;
    assembly->join = syntax.join;
    assembly->truth = truth;
    if (syntax.join == JOIN_NONE && !truth)
        skip_line(assembly);
}

/* IFF p,a,b keeps the next card if p's being other than zero agrees with a's being like b. */
void read_fap_condition(Assembly *assembly, Statement *statement)
{
    char *rest = arena_printf(assembly->arena, "%s", field_of(assembly, statement));
    const char *number = strsep(&rest, ","), *a = strsep(&rest, ","), *b = strsep(&rest, ",");
    if (parse_field(assembly, statement, GRAMMAR_EXPRESSIONS, number).subfields.count == 0)
        return;
    bool are_alike = strncmp(a ? a : "", b ? b : "", CHARACTERS_PER_WORD) == 0;
    if ((evaluate_now(assembly, statement, statement->subfields.items[0]) != 0) != are_alike)
        skip_line(assembly);
}

static void unname_next_line(Assembly *assembly, Statement *statement)
{
    Line *line = arena_copy(assembly->arena, take_line(assembly), sizeof *line);
    Lines lines = {0};
    line->name = "";
    PUSH(assembly->arena, lines, line);
    push_lines(assembly, statement, lines, 1);
}

/* Within a macro, GOTO skips no further than the end of the expansion. With BLANK, the name only
 * marks the card and is not defined. */
void read_goto(Assembly *assembly, Statement *statement)
{
    const char *option, *name = split_address(assembly, statement, &option);
    while (!(statement->line->caller && is_frame_done(assembly))) {
        const Line *line = peek_line(assembly);
        if (!line) {
            complain(assembly, statement, 0, "no card after this one is named %s", name);
            assembly->is_abandoned = true;
            return;
        }
        if (*line->name && strcmp(line->name, name) == 0) {
            if (strcmp(option, "BLANK") == 0)
                unname_next_line(assembly, statement);
            return;
        }
        skip_line(assembly);
    }
}

void release_remote_lines(Assembly *assembly, Statement *statement)
{
    push_lines(assembly, statement, assembly->remote, 1);
    assembly->remote = (Lines){0};
}

void read_remote(Assembly *assembly, Statement *statement)
{
    if (*tail_of(statement) == '*') {
        release_remote_lines(assembly, statement);
        return;
    }
    for (const Line *line; (line = take_line(assembly));) {
        list_line(assembly, line);
        if (line_is(assembly, line, read_remote))
            return;
        PUSH(assembly->arena, assembly->remote, line);
    }
    complain(assembly, statement, WHOLE_LINE, "no second RMT ends this remote sequence");
    assembly->is_abandoned = true;
}

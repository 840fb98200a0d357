/* Where lines come from: the source, and over it a stack of the macros and DUPs that are being
 * read. Also the splitting of cards into fields, and of fields at commas.
 */
#include "frontends/assembler/assembly.h"

#include <string.h>

enum {
    NAME_COLUMNS = 6,
    OPERATION_COLUMN = 8,
    FIRST_FIELD_COLUMN = 12, /* text that starts here or later follows a blank operation */
    NESTING_LIMIT = 1000,
    BASIC_LINE_LIMIT = 200000,
    LINES_PER_CARD = 20,
    CHARACTERS_PER_LINE = 100,
};

static int skip_blanks(const char *text, int at)
{
    while (text[at] == ' ')
        at++;
    return at;
}

static char *canonical_text(Arena *arena, const Card *card)
{
    int length = trimmed_length(card->text, MINIMUM(card->length, LAST_COLUMN));
    char *text = arena_string(arena, card->text, length);
    for (int i = 0; i < length; i++) {
        if (text[i] == ' ' || (text[i] >= 'A' && text[i] <= 'Z'))
            continue;
        int code = bcd_from_char(text[i]);
        text[i] = (char)(code == BCD_NONE ? text[i] : bcd_to_char(code));
    }
    return text;
}

/* A name that runs on through column 7 is taken whole, so that it is refused as too long. */
static const char *take_name(Arena *arena, const char *text, int *at)
{
    int end = (int)strnlen(text, NAME_COLUMNS), length = 0;
    if (end == NAME_COLUMNS && text[end - 1] != ' ')
        end += (int)strcspn(text + end, " ");
    *at = end + (text[end] != '\0');
    if (skip_blanks(text, 0) >= end)
        return "";
    char *name = arena_allocate(arena, end + 1);
    for (int i = 0; i < end; i++)
        if (text[i] != ' ')
            name[length++] = text[i];
    return name;
}

/* An operation that starts late, as it does after a tab, lets the variable field start as late. */
static const Line *split_card(Arena *arena, const Card *card)
{
    Line *line = NEW(arena, Line, .name = "", .tail = "", .column = 1, .card = card);
    if (*card->text == '*')
        return line;
    const char *text = canonical_text(arena, card);
    int at;
    line->name = take_name(arena, text, &at);
    int start = at = skip_blanks(text, at), last_column = FIELD_COLUMN;
    if (start + 1 < FIRST_FIELD_COLUMN && text[start]) {
        at += 1 + (int)strcspn(text + at + 1, " ,(");
        last_column += MAXIMUM(start + 1 - OPERATION_COLUMN, 0);
    }
    line->operation = arena_string(arena, text + start, at - start);
    at = at > start && text[at] == ',' ? at + 1 : skip_blanks(text, at);
    line->tail = text + at;
    line->column = at + 1;
    line->has_field = line->column <= last_column;
    return line;
}

bool card_is_end(const Card *card)
{
    Arena arena = {0};
    const Line *line = strcasestr(card->text, " END") ? split_card(&arena, card) : NULL;
    bool is_end = line && line->operation && strcmp(line->operation, "END") == 0;
    arena_free(&arena);
    return is_end;
}

static size_t line_limit(const Assembly *assembly)
{
    return BASIC_LINE_LIMIT + LINES_PER_CARD * assembly->cards.count;
}

void open_source(Assembly *assembly)
{
    assembly->spare_lines = line_limit(assembly);
    assembly->spare_characters = CHARACTERS_PER_LINE * assembly->spare_lines;
}

bool is_frame_done(const Assembly *assembly)
{
    if (assembly->frames.count == 0)
        return true;
    const Frame *frame = &LAST(assembly->frames);
    return frame->next == frame->lines.count && frame->repeats == 0;
}

const Line *peek_line(Assembly *assembly)
{
    while (assembly->frames.count > 0 && is_frame_done(assembly))
        assembly->frames.count--;
    if (assembly->is_abandoned)
        return NULL;
    if (assembly->frames.count > 0) {
        const Frame *frame = &LAST(assembly->frames);
        return frame->lines.items[frame->next % frame->lines.count];
    }
    if (assembly->end || assembly->cards_read == assembly->cards.count)
        return NULL;
    if (!assembly->next_card)
        assembly->next_card =
            split_card(assembly->arena, &assembly->cards.items[assembly->cards_read]);
    return assembly->next_card;
}

const Line *take_line(Assembly *assembly)
{
    const Line *line = peek_line(assembly);
    if (line && assembly->frames.count == 0) {
        assembly->next_card = NULL;
        assembly->cards_read++;
    } else if (line) {
        Frame *frame = &LAST(assembly->frames);
        frame->repeats -= frame->next == frame->lines.count;
        frame->next = frame->next % frame->lines.count + 1;
    }
    return line;
}

bool spend(Assembly *assembly, Statement *statement, size_t lines, size_t characters)
{
    if (lines <= assembly->spare_lines && characters <= assembly->spare_characters) {
        assembly->spare_lines -= lines;
        assembly->spare_characters -= characters;
        return !assembly->is_abandoned;
    }
    size_t limit = line_limit(assembly);
    bool has_many_lines = lines > assembly->spare_lines;
    complain(assembly, statement, WHOLE_LINE,
             "macros and DUP generate more than the limit of %zu %s",
             has_many_lines ? limit : limit * CHARACTERS_PER_LINE,
             has_many_lines ? "lines" : "characters");
    assembly->is_abandoned = true;
    return false;
}

void push_lines(Assembly *assembly, Statement *statement, Lines lines, int count)
{
    size_t characters = 0;
    EACH (line, lines)
        characters += strlen((*line)->tail);
    if (lines.count == 0 || count == 0 ||
        !spend(assembly, statement, lines.count * count, characters * count))
        return;
    if (assembly->frames.count == NESTING_LIMIT || statement->line->depth == NESTING_LIMIT) {
        complain(assembly, statement, WHOLE_LINE,
                 "macros and DUP are nested deeper than the limit of %d", NESTING_LIMIT);
        assembly->is_abandoned = true;
    }
    PUSH(assembly->arena, assembly->frames, {lines, .repeats = count - 1});
}

const char *tail_of(const Statement *statement)
{
    return statement->line->has_field ? statement->line->tail : "";
}

const char *field_of(Assembly *assembly, const Statement *statement)
{
    const char *tail = tail_of(statement);
    return arena_string(assembly->arena, tail, strcspn(tail, " "));
}

const char *split_address(Assembly *assembly, const Statement *statement, const char **rest)
{
    const char *tail = tail_of(statement);
    size_t length = strncmp(tail, "=H", 2) == 0 ? strnlen(tail, 2 + CHARACTERS_PER_WORD) : 0;
    length += strcspn(tail + length, ", ");
    const char *after = tail + length + (tail[length] == ',');
    *rest = arena_string(assembly->arena, after, strcspn(after, " "));
    return arena_string(assembly->arena, tail, length);
}

/* A blank ends a field, unless it is in the parentheses of a macro's argument or, where there are
 * none such, in a literal. */
static size_t field_length(const char *tail, bool has_brackets, int *depth)
{
    size_t length = 0;
    for (; tail[length] && (tail[length] != ' ' || *depth > 0); length++) {
        if (has_brackets)
            *depth += (tail[length] == '(') - (tail[length] == ')' && *depth > 0);
        else if (tail[length] == '=' && tail[length + 1] == 'H')
            length += 1 + strnlen(tail + length + 2, CHARACTERS_PER_WORD);
    }
    return length;
}

/* Conditions may stand between the cards of a list, which are then the only ones to end in a comma.
 */
static const Line *take_continuation(Assembly *assembly, bool is_expected)
{
    for (const Line *line; (line = peek_line(assembly));) {
        if (line_is(assembly, line, read_etc))
            return list_line(assembly, take_line(assembly))->line;
        if (!is_expected || !(line_is(assembly, line, read_map_condition) ||
                              line_is(assembly, line, read_fap_condition)))
            break;
        obey_line(assembly, take_line(assembly));
    }
    return NULL;
}

const char *continued_field(Assembly *assembly, Statement *statement, bool has_brackets)
{
    VECTOR(char) field = {0};
    int depth = 0;
    for (const Line *line = statement->line; line;) {
        const char *tail = line->has_field ? line->tail : "";
        size_t length = field_length(tail, has_brackets, &depth);
        /* A list that is still open goes on from its last comma, and the rest is a remark. */
        if (depth > 0 && line_is(assembly, peek_line(assembly), read_etc))
            length = strcspn(tail, " ");
        for (size_t i = 0; i < length; i++)
            PUSH(assembly->arena, field, tail[i]);
        char last = (char)(field.count ? LAST(field) : ',');
        line = take_continuation(assembly, last == ',' && !has_brackets);
        if (line && last == '$')
            field.count--;
        else if (line && last != ',' && statement->opcode->read == read_vfd && *line->tail != ',')
            PUSH(assembly->arena, field, ',');
    }
    PUSH(assembly->arena, field, '\0');
    return field.items;
}

static const char *closing_bracket(const char *text)
{
    for (int depth = 0; *text && (depth += (*text == '(') - (*text == ')')) > 0;)
        text++;
    return text;
}

Texts split_arguments(Arena *arena, const char *field)
{
    Texts arguments = {0};
    for (bool has_more = *field; has_more;) {
        bool is_bracketed = *field == '(';
        const char *end = is_bracketed ? closing_bracket(field) : field + strcspn(field, ",(");
        PUSH(arena, arguments,
             arena_string(arena, field + is_bracketed, end - field - is_bracketed));
        end += is_bracketed && *end;
        has_more = *end;
        field = end + (*end == ',');
    }
    return arguments;
}

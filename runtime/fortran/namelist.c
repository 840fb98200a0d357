/* NAMELIST, by the table that IBM's compiler lays down:
 *
 *     BCI  1,group
 *     BCI  1,member                   and so on, up to a word of zeros
 *     PZE  address,type,elements      MZE if a bound follows; a scalar has 0 elements
 *     PZE  bound                      likewise; the last bound is left out
 *
 * Input is $GROUP A=1, B(2)=3*4. $END, with & for $ if one likes. BCD has one code for & and +. */
#include "runtime/state.h"

#include "common/bcd.h"

#include <ctype.h>
#include <string.h>

enum { RANK_LIMIT = 7 };

typedef struct {
    Word name;
    Address address;
    ValueType type;
    int elements, rank;
    int bounds[RANK_LIMIT];
} Member;

/* `at` is the word before the member, and is moved to its last word. False at the table's end. */
static bool next_member(const Runtime *runtime, Address *at, Member *member)
{
    const Machine *machine = runtime->machine;
    Word name = machine_fetch(machine, ++*at), word = machine_fetch(machine, ++*at);
    *member = (Member){name, word_address(word), MINIMUM(word_tag(word), VALUE_COMPLEX),
                       MAXIMUM(word_decrement(word), 1), .rank = 1};
    int last_bound = member->elements;
    for (; word_is_negative(word) && member->rank < RANK_LIMIT; member->rank++) {
        word = machine_fetch(machine, ++*at);
        member->bounds[member->rank - 1] = MAXIMUM(word_address(word), 1);
        last_bound /= member->bounds[member->rank - 1];
    }
    member->bounds[member->rank - 1] = last_bound;
    return name != 0 && *at < CORE_SIZE;
}

static Address element_address(const Member *member, int element)
{
    return member->address + element * value_words(member->type);
}

/* Input */

static Word take_name(Line *line)
{
    char name[LINE_LIMIT + 1];
    size_t length = 0;
    for (; isalnum(line_character(line, line->column)); line->column++)
        name[length++] = line_character(line, line->column);
    name[length] = '\0';
    return bcd_from_long_name(name);
}

static bool find_group(Runtime *runtime, Word group)
{
    Line *line = &runtime->transfer.line;
    do {
        char mark = free_peek(runtime);
        line->column++;
        if (!mark)
            return false;
        if (line->column == 1 && mark != '$' && mark != '+')
            mark = line_character(line, line->column++);
        if ((mark == '$' || mark == '+') && take_name(line) == group)
            return true;
    } while (next_line(runtime));
    return false;
}

static bool is_at_end(const Line *line)
{
    char mark = line_character(line, line->column), next = line_character(line, line->column + 1);
    return mark == '$' || mark == '/' || (mark == '+' && (next == ' ' || next == 'E'));
}

/* A name could also be a logical constant, so what follows it must tell. */
static bool is_name_at(const Line *line, size_t at)
{
    if (!isalpha(line_character(line, at)))
        return false;
    while (isalnum(line_character(line, at)))
        at++;
    while (at < line->length && line_character(line, at) == ' ')
        at++;
    return line_character(line, at) == '=' || line_character(line, at) == '(';
}

/* IBM's library ignored column 1, but data is often typed there. So only the carriage control that
 * the library itself writes is passed over. */
static bool find_item(Runtime *runtime)
{
    Line *line = &runtime->transfer.line;
    char next = free_peek_item(runtime);
    if (next == '0' && line->column == 0 && (is_name_at(line, 1) || line_character(line, 1) == '$'))
        line->column++;
    return next != '\0';
}

/* A single subscript counts elements, whatever the rank. */
static bool take_subscripts(Runtime *runtime, const Member *member, int *element)
{
    Line *line = &runtime->transfer.line;
    int stride = 1;
    for (int rank = 0; line_character(line, line->column++) != ')'; rank++) {
        int subscript = 0;
        for (; isdigit(free_peek(runtime)); line->column++)
            subscript = MINIMUM(subscript * 10 + line->codes[line->column], CORE_SIZE);
        char next = line_character(line, line->column);
        if (next == ' ')
            return false;
        bool is_alone = rank == 0 && next == ')', is_last = rank + 1 == member->rank;
        if (!is_alone && next != (is_last ? ')' : ','))
            return fail_in_data(runtime, line->column, "these subscripts do not suit the array");
        if (subscript < 1 || subscript > (is_alone ? member->elements : member->bounds[rank]))
            return fail_in_data(runtime, line->column - 1, "this subscript is out of bounds");
        *element += (subscript - 1) * stride;
        stride *= is_alone ? 1 : member->bounds[rank];
    }
    return true;
}

static bool take_target(Runtime *runtime, Address table, Member *member, int *element)
{
    Line *line = &runtime->transfer.line;
    size_t start = line->column;
    Word name = take_name(line);
    do {
        if (!next_member(runtime, &table, member))
            return fail_in_data(runtime, start, "this name is not in the NAMELIST");
    } while (member->name != name);
    *element = 0;
    if (free_peek(runtime) == '(' && !take_subscripts(runtime, member, element))
        return false;
    char next = free_peek(runtime);
    return next && (next == '=' ? ++line->column
                                : fail_in_data(runtime, line->column, "an = is needed here"));
}

static bool take_values(Runtime *runtime, const Member *member, int *element)
{
    const FreeConstant *constant = &runtime->transfer.free.constant;
    if (!free_take_constant(runtime))
        return false;
    while (constant->repeats_left > 0) {
        int room = member->elements - *element;
        if (room <= 0)
            return constant->kind == CONSTANT_NULL ||
                   fail_in_data(runtime, constant->column,
                                member->name ? "there are more constants than elements"
                                             : "a name and an = are needed here");
        int filled = free_store(runtime, element_address(member, *element), member->type, room);
        if (filled == 0)
            return false;
        *element += filled;
    }
    return true;
}

bool namelist_read(Runtime *runtime, Address table)
{
    const Line *line = &runtime->transfer.line;
    Member member = {0};
    int element = 0;
    if (!find_group(runtime, machine_fetch(runtime->machine, table)))
        return false;
    while (find_item(runtime) && !is_at_end(line))
        if (!(is_name_at(line, line->column) ? take_target(runtime, table, &member, &element)
                                             : take_values(runtime, &member, &element)))
            return false;
    if (runtime->status == ENDED)
        warn(runtime, NOWHERE, "the input has ended before the $ that closes the NAMELIST");
    return is_at_end(line);
}

/* Output, laid out as IBM's library had it */

static const struct {
    Edit edit;
    int per_line;
    const char *indent, *separator;
} layouts[] = {
    [VALUE_INTEGER] = {{'I', .width = 14}, 7, " ", ", "},
    [VALUE_REAL] = {{'E', 19, .decimals = 8}, 5, "  ", ",  "},
    [VALUE_LOGICAL] = {{'L', .width = 5}, 17, " ", ", "},
    [VALUE_DOUBLE] = {{'D', 27, .decimals = 16}, 4, " ", ", "},
    [VALUE_COMPLEX] = {{'E', 19, .decimals = 8}, 2, "  ", ",  "},
};

static bool write_member(Runtime *runtime, const Member *member)
{
    char heading[sizeof "0NAMELY =   "];
    snprintf(heading, sizeof heading, "0%-6s =   ", NAME_OF(member->name));
    __typeof__(*layouts) layout = layouts[member->type];
    for (int i = 0; i < member->elements; i++) {
        if (i % layout.per_line == 0) {
            put_text(runtime, heading);
            put_text(runtime, layout.indent);
            memset(heading, ' ', strlen(heading));
        }
        put_value(runtime, layout.edit, member->type, element_address(member, i));
        bool ends_line = (i + 1) % layout.per_line == 0 || i + 1 == member->elements;
        put_text(runtime, ends_line ? "," : layout.separator);
        if (ends_line && !next_line(runtime))
            return false;
    }
    return true;
}

bool namelist_write(Runtime *runtime, Address table)
{
    put_text(runtime, "1$");
    put_text(runtime, NAME_OF(machine_fetch(runtime->machine, table)));
    bool is_written = next_line(runtime);
    for (Member member; is_written && next_member(runtime, &table, &member);)
        is_written = write_member(runtime, &member);
    return is_written && put_text(runtime, "0$ END") && next_line(runtime);
}

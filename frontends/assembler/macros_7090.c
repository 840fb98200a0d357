/* The 7094's own instructions, as MAP has a 7090 do them. E.1 to E.4 are cells of the library. */
#include "frontends/assembler/assembly.h"

#include <string.h>

/* In a pattern @ and # are the two words of the operand, & is the tag, and % stands for the letters
 * that tell like operations apart. */
#define ADDITION "STQ E.1;F% @;STO E.2;XCA;FAD E.1;F% #;FAD E.2"
#define DIVISION "STQ E.1;FD% @;STO E.2;STQ E.3;FMP #;CHS;FAD E.2;FAD E.1;FD% @;XCA;FAD E.3"

static const struct {
    Operation operation;
    int hidden_lines; /* of IBM's macro in its plain form, which count in a later CALL's number */
    const char *letters, *pattern;
} macros_for_7090[] = {
    {OP_DLD, 21, "", "CLA @;LDQ #"},
    {OP_DST, 21, "", "STO @;STQ #"},
    {OP_DFAD, 26, "AD", ADDITION},
    {OP_DFSB, 26, "SB", ADDITION},
    {OP_DFAM, 26, "AM", ADDITION},
    {OP_DFSM, 26, "SM", ADDITION},
    {OP_DFMP, 30, "",
     "STO E.1;FMP @;STO E.2;LDQ @;FMP E.1;STQ E.3;STO E.4;LDQ #;FMP E.1;FAD E.2;FAD E.3;FAD E.4"},
    {OP_DFDP, 30, "P", DIVISION},
    {OP_DFDH, 30, "H", DIVISION},
    {OP_PCA, 5, "A", "PX% ,&;P%C ,&;PX% ,&;P%C ,&"},
    {OP_PCD, 5, "D", "PX% ,&;P%C ,&;PX% ,&;P%C ,&"},
    {OP_SCA, 5, "A", "SXA *+1,&;AXC **,&;SX% @;LXA *-2,&"},
    {OP_SCD, 5, "D", "SXA *+1,&;AXC **,&;SX% @;LXA *-2,&"},
};

typedef struct {
    const char *first, *second, *tag;
} Operand;

static const char *fill_pattern(Arena *arena, size_t index, Operand operand)
{
    const char *text = "";
    for (const char *at = macros_for_7090[index].pattern; *at;) {
        int length = (int)strcspn(at, "@#&%");
        const char *filling = at[length] == '@'   ? operand.first
                              : at[length] == '#' ? operand.second
                              : at[length] == '&' ? operand.tag
                              : at[length] == '%' ? macros_for_7090[index].letters
                                                  : "";
        text = arena_printf(arena, "%s%.*s%s", text, length, at, filling);
        at += length + (at[length] != '\0');
    }
    return text;
}

static int count_of(const char *text)
{
    int count = 1;
    for (; *text; text++)
        count += *text == ';';
    return count;
}

/* A program may plant the address of ** in the first word, so the rest must take it from there. */
static void generate_planted(Assembly *assembly, Statement *statement, size_t index,
                             const char *tag)
{
    Arena *arena = assembly->arena;
    Operation operation = macros_for_7090[index].operation;
    const char *first = operation == OP_DLD ? "CLA" : "STO",
               *second = operation == OP_DLD ? "LDQ" : "STQ";
    bool is_move = operation == OP_DLD || operation == OP_DST;
    if (is_move && *tag) {
        generate(assembly, statement, "%s ,%s;TXI *+1,%s,-1;%s* *-2;TXI *+1,%s,1", first, tag, tag,
                 second, tag);
    } else if (is_move) {
        generate(assembly, statement, "%s 0;SXA *+3,4;LAC *-2,4;%s 1,4;AXT ,4", first, second);
    } else {
        const char *body = fill_pattern(arena, index, (Operand){"0,4", "1,4", ""});
        generate(assembly, statement, "AXT ,0;SXA *+%d,4;LAC *-2,4;%s;AXT ,4", count_of(body) + 2,
                 body);
    }
}

/* The effective address is found in the accumulator and left, complemented, in register 4. */
static void generate_found(Assembly *assembly, Statement *statement, size_t index,
                           const char *field)
{
    const char *body = fill_pattern(assembly->arena, index, (Operand){"0,4", "1,4", ""});
    bool restores = macros_for_7090[index].operation != OP_DLD;
    generate(assembly, statement,
             "NOP %s;STO E.1;%s *-2;STA *+2;STT *+1;PXA ,0;SUB *-1;SXA *+%d,4;PAC 0,4;%s%s;AXT ,4",
             field, statement->is_indirect ? "CLA*" : "CLA", count_of(body) + 2 + restores,
             restores ? "CLA E.1;" : "", body);
}

void read_7094_macro(Assembly *assembly, Statement *statement)
{
    Arena *arena = assembly->arena;
    size_t index = 0;
    while (index < COUNT_OF(macros_for_7090) &&
           macros_for_7090[index].operation != statement->opcode->operation)
        index++;
    const char *tag, *address = split_address(assembly, statement, &tag);
    Operand operand = {arena_printf(arena, "%s,%s", address, tag),
                       arena_printf(arena, "%s+1,%s", address, tag), tag};
    bool takes_pair = statement->opcode->shape.indirect, is_planted = strcmp(address, "**") == 0;
    Operation operation = statement->opcode->operation;
    place_statement(assembly, statement, STATEMENT_PLACE, 0);
    if (index == COUNT_OF(macros_for_7090))
        complain(assembly, statement, WHOLE_LINE, "a 7090 cannot do %s: say M94 on the $IBMAP card",
                 statement->line->operation);
    else if (takes_pair && (statement->is_indirect ||
                            (is_planted && *tag && operation != OP_DLD && operation != OP_DST)))
        generate_found(assembly, statement, index, operand.first);
    else if (takes_pair && is_planted)
        generate_planted(assembly, statement, index, tag);
    else
        generate(assembly, statement, "%s", fill_pattern(arena, index, operand));
    if (index < COUNT_OF(macros_for_7090))
        assembly->line_count += macros_for_7090[index].hidden_lines;
}

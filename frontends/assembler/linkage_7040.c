/* What the 7040's MAP has of its own: SAVE and RETURN for a routine that TSL calls, EXTERN, and the
 * names of the instructions that work on a sign in storage.
 *
 *     name    TRA  **              TSL stores the way back here
 *             TXI  entry,,**       the decrement is the number of an error return
 *             AXT  **,r            RETURN comes here
 *             TRA* name
 *     entry   SXA  ...             and then register 4 points to the call, as on the 7090 */
#include "frontends/assembler/assembly.h"

#include <string.h>

enum { HEAD_WORDS = 2, ERROR_RETURN_WORDS = 7 };

void generate_7040_save(Assembly *assembly, Statement *statement, Saving saving)
{
    unsigned registers = saving.registers | 1U << 4;
    int first_axt = HEAD_WORDS + saving.has_error_returns * ERROR_RETURN_WORDS;
    int exit = first_axt + __builtin_popcount(registers), here = exit + 1;
    if (saving.saves_indicators || saving.disables_traps || registers & ~026U)
        complain(assembly, statement, 0, "a 7040's SAVE takes only E and the registers 1, 2 and 4");
    generate(assembly, statement, "TRA **;TXI *+%d,,0", here - 1);
    if (saving.has_error_returns)
        generate(assembly, statement,
                 "LDC *-1,4;SXD *+4,4;LXA *-4,4;SXA *+1,4;LXA **,4;TXI *+1,4,**;SXA *+%d,4",
                 exit - (first_axt - 1));
    for (int tag = 1; tag <= 4; tag *= 2)
        if (registers >> tag & 1)
            generate(assembly, statement, "AXT **,%d", tag);
    if (saving.has_error_returns)
        generate(assembly, statement, "TRA **;SXD *-%d,0", here++ - 1);
    else
        generate(assembly, statement, "TRA* *-%d", exit);
    for (int tag = 1, axt = first_axt; tag <= 4; tag *= 2)
        if (registers >> tag & 1)
            generate(assembly, statement, "SXA *-%d,%d", here++ - axt++, tag);
    generate(assembly, statement, "LAC *-%d,4;TXI *+1,4,1;SXA S.SLOC,4", here);
    if (statement->opcode->variant) {
        assembly->needs_director = true;
        generate(assembly, statement, "SXA " DIRECTOR_NAME ",4");
    }
}

static void read_external_names(Assembly *assembly, Statement *statement)
{
    char *rest = arena_printf(assembly->arena, "%s", continued_field(assembly, statement, false));
    while (rest) {
        const char *name = strsep(&rest, ",");
        if (!*name || strlen(name) >= NAME_SIZE)
            complain(assembly, statement, 0, "EXTERN takes names of one to six characters");
        else
            external_name(assembly, name);
    }
}

void define_7040_operations(Assembly *assembly)
{
    static const struct {
        const char *name;
        Operation like;
        unsigned position;
    } on_signs[] = {{"MSM", OP_SAC, POSITION_MINUS},
                    {"MSP", OP_SAC, POSITION_PLUS},
                    {"MIT", OP_CCS, POSITION_MINUS},
                    {"PLT", OP_CCS, POSITION_PLUS}};
    for (size_t i = 0; i < COUNT_OF(on_signs); i++)
        define_opcode(assembly, on_signs[i].name,
                      storage_opcode(assembly, instructions[on_signs[i].like].bits |
                                                   word_make(0, on_signs[i].position, 0, 0)));
    define_opcode(assembly, "EXTERN", (Opcode){.read = read_external_names});
}

/* The table of pseudo-operations, and the readers of those that define names and place words. */
#include "frontends/assembler/assembly.h"

#include <string.h>

/* For a statement of one expression, whose kind is the variant. */
static void read_expression(Assembly *assembly, Statement *statement)
{
    read_operand(assembly, statement, GRAMMAR_EXPRESSIONS);
    place_statement(assembly, statement, statement->opcode->variant, 0);
}

static void read_origin(Assembly *assembly, Statement *statement)
{
    statement->marker = add_marker(assembly, statement);
    read_expression(assembly, statement);
}

static void read_definition(Assembly *assembly, Statement *statement)
{
    StatementKind kind = statement->opcode->variant;
    bool is_boolean = kind == STATEMENT_BOOL || kind == STATEMENT_LBOOL;
    read_operand(assembly, statement, is_boolean ? GRAMMAR_BOOLEANS : GRAMMAR_EXPRESSIONS);
    if (!*statement->line->name)
        caution(assembly, statement, WHOLE_LINE, "this defines nothing, since it has no name");
    place_statement(assembly, statement, kind, 0);
}

/* FAP's SET is an EQU that may be repeated. MAP's is worked out at once. */
static void read_set(Assembly *assembly, Statement *statement)
{
    Expr *operand = read_operand(assembly, statement, GRAMMAR_EXPRESSIONS);
    if (!needs_name(assembly, statement))
        return;
    if (assembly->language == MAP)
        *operand = (Expr){EXPR_NUMBER, .number = evaluate_now(assembly, statement, operand)};
    place_statement(assembly, statement, STATEMENT_SET, 0);
}

static void read_null(Assembly *assembly, Statement *statement)
{
    place_statement(assembly, statement, STATEMENT_PLACE, 0);
}

static void read_even(Assembly *assembly, Statement *statement)
{
    bool has_effect =
        assembly->language == FAP || operation_is_on_model(OP_DFAD, assembly->module->model);
    place_statement(assembly, statement, has_effect ? STATEMENT_EVEN : STATEMENT_PLACE, 0);
}

static void read_use(Assembly *assembly, Statement *statement)
{
    const char *name = field_of(assembly, statement);
    Counter *counter =
        strcmp(name, "PREVIOUS") == 0 ? assembly->previous_counter : counter_named(assembly, name);
    assembly->previous_counter = assembly->counter;
    assembly->counter = counter;
    place_statement(assembly, statement, STATEMENT_PLACE, 0);
}

static void read_begin(Assembly *assembly, Statement *statement)
{
    const char *field = field_of(assembly, statement), *comma = strchr(field, ',');
    if (!comma) {
        complain(assembly, statement, 0, "BEGIN needs a location counter, a comma and an origin");
        return;
    }
    Counter *counter = counter_named(assembly, arena_string(assembly->arena, field, comma - field));
    if (counter->begin)
        complain(assembly, statement, 0, "this location counter has a BEGIN already");
    if (parse_field(assembly, statement, GRAMMAR_EXPRESSIONS, comma + 1).subfields.count == 0)
        return;
    counter->begin = statement;
    place_statement(assembly, statement, STATEMENT_BEGIN, 0);
}

static void read_map_common(Assembly *assembly, Statement *statement)
{
    Counter *counter = assembly->counter;
    read_operand(assembly, statement, GRAMMAR_EXPRESSIONS);
    assembly->counter = &assembly->blank_common;
    place_statement(assembly, statement, STATEMENT_BSS, 0);
    assembly->counter = counter;
}

static void read_fap_common(Assembly *assembly, Statement *statement)
{
    Expr *count = read_operand(assembly, statement, GRAMMAR_EXPRESSIONS);
    statement->setting = assembly->common_counter;
    assembly->common_counter =
        (assembly->common_counter - evaluate_now(assembly, statement, count)) & ADDRESS_MASK;
    assembly->has_common = true;
    place_statement(assembly, statement, STATEMENT_COMMON, 0);
}

static void read_card_format(Assembly *assembly, Statement *statement)
{
    Module *module = assembly->module;
    statement->kind = STATEMENT_CARD_FORMAT;
    if (statement->opcode->variant == CARDS_PREFIXED)
        statement->setting = evaluate_now(assembly, statement,
                                          read_operand(assembly, statement, GRAMMAR_EXPRESSIONS));
    if (assembly->language == MAP || module->is_absolute ||
        statement->opcode->variant == CARDS_LABELLED)
        return;
    if (assembly->counter->statements.count > 0 && assembly->highest > 0)
        complain(assembly, statement, WHOLE_LINE, "%s must come before the program's first word",
                 statement->line->operation);
    module->is_absolute = assembly->has_absolute_cards = true;
    begin_locating(assembly);
}

static void read_listing_control(Assembly *assembly, Statement *statement)
{
    (void)assembly;
    statement->kind = STATEMENT_LISTING;
}

static void read_remark(Assembly *assembly, Statement *statement)
{
    (void)assembly;
    (void)statement;
}

static void read_keep(Assembly *assembly, Statement *statement)
{
    continued_field(assembly, statement, true);
}

static void read_sst(Assembly *assembly, Statement *statement)
{
    bool is_for_fortran = strcmp(field_of(assembly, statement), "FORTRAN") == 0;
    define_system_names(assembly, NAMES_OF_SST | (is_for_fortran ? NAMES_OF_FORTRAN : 0));
}

static void read_mnote(Assembly *assembly, Statement *statement)
{
    const char *tail = tail_of(statement), *comma = strchr(tail, ',');
    const char *text = comma ? comma + 1 : tail;
    if (comma && *tail >= '2' && *tail <= '9')
        complain(assembly, statement, WHOLE_LINE, "%s", text);
    else
        caution(assembly, statement, WHOLE_LINE, "%s", text);
}

static void read_update(Assembly *assembly, Statement *statement)
{
    complain(assembly, statement, WHOLE_LINE,
             "%s is for updating a source tape, which x7090 does not do",
             statement->line->operation);
}

void read_etc(Assembly *assembly, Statement *statement)
{
    complain(assembly, statement, WHOLE_LINE, "the card before this one cannot be continued");
}

void read_end(Assembly *assembly, Statement *statement)
{
    assembly->frames.count = 0;
    assembly->end = statement;
    read_operand(assembly, statement, GRAMMAR_EXPRESSIONS);
    place_statement(assembly, statement, STATEMENT_END, 0);
}

static const struct {
    const char *names;
    Languages languages;
    Reader *read;
    int variant;
} directives[] = {
    /* Data */
    {"DEC", BOTH, read_data, GRAMMAR_DECIMAL_DATA},
    {"OCT", BOTH, read_data, GRAMMAR_OCTAL_DATA},
    {"BCI", BOTH, read_bci, 0},
    {"BCD", FAP, read_bcd, 0},
    {"VFD", BOTH, read_vfd, 0},
    {"ETC", BOTH, read_etc, 0},
    {"LIT", MAP, read_lit, 0},
    {"LORG", MAP, read_pool_origin, false},
    {"LITORG", MAP, read_pool_origin, true},

    /* Locations */
    {"BSS", BOTH, read_expression, STATEMENT_BSS},
    {"BES", BOTH, read_expression, STATEMENT_BES},
    {"ORG", BOTH, read_origin, STATEMENT_ORG},
    {"LOC", BOTH, read_origin, STATEMENT_LOC},
    {"EVEN", BOTH, read_even, 0},
    {"NULL", BOTH, read_null, 0},
    {"USE", MAP, read_use, 0},
    {"BEGIN", MAP, read_begin, 0},
    {"COMMON", MAP, read_map_common, 0},
    {"COMMON", FAP, read_fap_common, 0},
    {"END", BOTH, read_end, 0},

    /* Names */
    {"EQU SYN", BOTH, read_definition, STATEMENT_EQU},
    {"BOOL", BOTH, read_definition, STATEMENT_BOOL},
    {"RBOOL", MAP, read_definition, STATEMENT_BOOL},
    {"LBOOL", MAP, read_definition, STATEMENT_LBOOL},
    {"MAX", BOTH, read_definition, STATEMENT_MAX},
    {"MIN", BOTH, read_definition, STATEMENT_MIN},
    {"SET", BOTH, read_set, 0},
    {"QUAL", MAP, read_qual, 0},
    {"ENDQ", MAP, read_endq, 0},
    {"HEAD", FAP, read_head, false},
    {"HED", FAP, read_head, true},
    {"SST", FAP, read_sst, 0},

    /* Operations */
    {"OPD", BOTH, read_opd, GRAMMAR_OCTAL_DATA},
    {"OPVFD", BOTH, read_opd, GRAMMAR_PACKED},
    {"OPSYN", BOTH, read_opsyn, 0},
    {"PURGE", MAP, read_purge, 0},
    {"TAPENO", FAP, read_tapeno, 0},

    /* Macros and conditions */
    {"MACRO", BOTH, read_macro, 0},
    {"MOP", FAP, read_macro, 0},
    {"MACRON", FAP, read_macro, true},
    {"ENDM", MAP, read_endm, 0},
    {"MAC", FAP, read_mac, 0},
    {"IRP", BOTH, read_irp, 0},
    {"CREATE", MAP, read_create, 0},
    {"NOCRS", BOTH, read_creation, false},
    {"ORGCRS", BOTH, read_creation, true},
    {"MNOTE", MAP, read_mnote, 0},
    {"DUP", BOTH, read_dup, 0},
    {"IFT", MAP, read_map_condition, true},
    {"IFF", MAP, read_map_condition, false},
    {"IFF", FAP, read_fap_condition, 0},
    {"GOTO", MAP, read_goto, 0},
    {"RMT", FAP, read_remote, 0},

    /* Linkage */
    {"ENTRY", BOTH, read_section, STATEMENT_ENTRY},
    {"CONTRL", MAP, read_section, STATEMENT_CONTRL},
    {"CALL", MAP, read_map_call, 0},
    {"CALL", FAP, read_fap_call, 0},
    {"SAVE", MAP, read_save, true},
    {"SAVEN", MAP, read_save, false},
    {"RETURN", MAP, read_return, 0},
    {"LDIR", MAP, read_ldir, 0},
    {"EXTERN", FAP, read_extern, 0},
    {"LINK", FAP, read_link, true},
    {"NOLNK", FAP, read_link, false},
    {"FILE", MAP, read_file, 0},
    {"LABEL", MAP, read_label, 0},

    /* Cards and the listing */
    {"ABS", BOTH, read_card_format, CARDS_ABSOLUTE},
    {"FUL", BOTH, read_card_format, CARDS_FULL},
    {"9LP", FAP, read_card_format, CARDS_PREFIXED},
    {"PUNCH", MAP, read_card_format, CARDS_RESUMED},
    {"UNPNCH", MAP, read_card_format, CARDS_SUSPENDED},
    {"TCD", BOTH, read_expression, STATEMENT_TCD},
    {"LIST", BOTH, read_listing_control, LISTING_RESUME},
    {"UNLIST", BOTH, read_listing_control, LISTING_SUSPEND},
    {"DETAIL", BOTH, read_listing_control, LISTING_DETAIL},
    {"TITLE", BOTH, read_listing_control, LISTING_BRIEF},
    {"EJECT", BOTH, read_listing_control, LISTING_EJECT},
    {"SKP", FAP, read_listing_control, LISTING_EJECT},
    {"SPACE", BOTH, read_listing_control, LISTING_SPACE},
    {"SPC", FAP, read_listing_control, LISTING_SPACE},
    {"TTL", BOTH, read_listing_control, LISTING_TITLE},
    {"PMC", BOTH, read_listing_control, LISTING_MACROS},
    {"PCC", BOTH, read_listing_control, LISTING_CONTROLS},
    {"PCG", MAP, read_listing_control, LISTING_GROUPS},
    {"REF", FAP, read_listing_control, LISTING_NO_REFERENCES},
    {"LBL", BOTH, read_card_format, CARDS_LABELLED},
    {"REM INDEX", BOTH, read_remark, 0},
    {"KEEP", MAP, read_keep, 0},
    {"COUNT 704 709 7090 PRINT MMACRO SYMREF", FAP, read_remark, 0},
    {"UPDATE NUMBER DELETE IGNORE SKIPTO ENDUP ENDFIL REWIND UNLOAD SKPFIL UMC IFEOF", FAP,
     read_update, 0},
};

void define_directives(Assembly *assembly)
{
    for (size_t i = 0; i < COUNT_OF(directives); i++)
        if (directives[i].languages & assembly->language)
            define_opcode(assembly, directives[i].names,
                          (Opcode){directives[i].read, .variant = directives[i].variant});
}

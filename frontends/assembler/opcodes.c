/* The operations that make instructions: the machine's own, from its table, and the other names
 * that the assemblers have for words. Also the pseudo-operations that add to them. */
#include "frontends/assembler/assembly.h"

#include <stdlib.h>
#include <string.h>

#define CODE(operation) ((Word)(operation) << OPERATION_SHIFT)
#define COMMAND_INDIRECT ((Word)COMMAND_INDIRECT_TAG << TAG_SHIFT)
#define BIT_19 ((Word)COMMAND_NO_STORE_TAG << TAG_SHIFT)

enum { CHANNELS = 8, CHANNEL_FIELD = 017 << CHANNEL_SHIFT };

/* The first of these are the machine's forms. */
enum {
    SHAPE_FREE = FORM_PRINTER + 1,
    SHAPE_PREFIX,
    SHAPE_TAG_ONLY,
    SHAPE_NO_TAG,
    SHAPE_COMMAND,
    SHAPE_ADDRESS_COMMAND,
    SHAPE_BARE_COMMAND,
    SHAPE_CONDITION,
    SHAPE_SIDED,
    SHAPE_DISK,
    SHAPE_HYPERTAPE,
    SHAPE_HYPERTAPE_UNIT,
};

static const Shape shapes[] = {
    [FORM_DECREMENT] = {LAYOUT_PLAIN, REQUIRED, OPTIONAL, OPTIONAL, ADDRESS_MASK, 0},
    [FORM_REGISTER] = {LAYOUT_PLAIN, REQUIRED, REQUIRED, UNEXPECTED, 077, 0},
    [FORM_STORAGE] = {LAYOUT_PLAIN, REQUIRED, OPTIONAL, UNEXPECTED, 077, INDIRECT_FLAG},
    [FORM_LENGTH] = {LAYOUT_PLAIN, REQUIRED, OPTIONAL, REQUIRED, 077, INDIRECT_FLAG},
    [FORM_SHIFT] = {LAYOUT_PLAIN, REQUIRED, OPTIONAL, UNEXPECTED, 077, 0},
    [FORM_CONVERT] = {LAYOUT_PLAIN, REQUIRED, OPTIONAL, REQUIRED, 0377, 0},
    [FORM_MASK] = {.layout = LAYOUT_MASK},
    [FORM_BARE] = {LAYOUT_PLAIN, OPTIONAL, OPTIONAL, UNEXPECTED, 077, 0},
    [FORM_SENSE] = {LAYOUT_PLAIN, FORBIDDEN, OPTIONAL, UNEXPECTED, 077, 0},
    [FORM_LIGHT... FORM_PRINTER] = {LAYOUT_PLAIN, REQUIRED, OPTIONAL, UNEXPECTED, 077, 0},
    [SHAPE_FREE] = {LAYOUT_PLAIN, OPTIONAL, OPTIONAL, UNEXPECTED, 077, INDIRECT_FLAG},
    [SHAPE_PREFIX] = {LAYOUT_PLAIN, OPTIONAL, OPTIONAL, OPTIONAL, ADDRESS_MASK, INDIRECT_FLAG},
    [SHAPE_TAG_ONLY] = {LAYOUT_PLAIN, OPTIONAL, OPTIONAL, UNEXPECTED, 077, 0},
    [SHAPE_NO_TAG] = {LAYOUT_PLAIN, OPTIONAL, FORBIDDEN, OPTIONAL, ADDRESS_MASK, 0},
    [SHAPE_COMMAND] = {LAYOUT_PLAIN, REQUIRED, FORBIDDEN, OPTIONAL, ADDRESS_MASK, COMMAND_INDIRECT},
    [SHAPE_ADDRESS_COMMAND] = {LAYOUT_PLAIN, REQUIRED, FORBIDDEN, FORBIDDEN, 0, COMMAND_INDIRECT},
    [SHAPE_BARE_COMMAND] = {LAYOUT_PLAIN, OPTIONAL, FORBIDDEN, FORBIDDEN, 0, 0},
    [SHAPE_CONDITION] = {LAYOUT_CONDITION, OPTIONAL, FORBIDDEN, OPTIONAL, 07777, COMMAND_INDIRECT},
    [SHAPE_SIDED] = {.layout = LAYOUT_SIDED},
    [SHAPE_DISK] = {.layout = LAYOUT_DISK},
    [SHAPE_HYPERTAPE] = {.layout = LAYOUT_HYPERTAPE, .address = FORBIDDEN},
    [SHAPE_HYPERTAPE_UNIT] = {.layout = LAYOUT_HYPERTAPE, .address = REQUIRED},
};

/* Names beyond the machine's table. The word is that of `like`, if there is one, with `bits`. A
 * name that the table has too is here because the assemblers give it another shape. */
static const struct {
    const char *names;
    Languages languages;
    int shape;
    Operation like;
    Word bits;
} other_names[] = {
    {" PZE ZERO *** ...", BOTH, SHAPE_PREFIX, OP_NONE, 0},
    {"PON ONE", BOTH, SHAPE_PREFIX, OP_NONE, CODE(01000)},
    {"PTW TWO", BOTH, SHAPE_PREFIX, OP_NONE, CODE(02000)},
    {"PTH THREE", BOTH, SHAPE_PREFIX, OP_NONE, CODE(03000)},
    {"MZE FOR FOUR", BOTH, SHAPE_PREFIX, OP_NONE, CODE(04000)},
    {"MON FVE FIVE STR", BOTH, SHAPE_PREFIX, OP_NONE, CODE(05000)},
    {"MTW SIX", BOTH, SHAPE_PREFIX, OP_NONE, CODE(06000)},
    {"MTH SVN SEVEN", BOTH, SHAPE_PREFIX, OP_NONE, CODE(07000)},

    /* Extended mnemonics */
    {"PSE", BOTH, FORM_SHIFT, OP_NONE, CODE(00760)},
    {"MSE", BOTH, FORM_SHIFT, OP_NONE, CODE(04760)},
    {"BRA", BOTH, SHAPE_NO_TAG, OP_TXL, 0},
    {"BRN", BOTH, SHAPE_NO_TAG, OP_TXH, 0},
    {"ZAC", BOTH, SHAPE_NO_TAG, OP_PXD, 0},
    {"ZSA", BOTH, SHAPE_NO_TAG, OP_SXA, 0},
    {"ZSD", BOTH, SHAPE_NO_TAG, OP_SXD, 0},
    {"SIB", MAP, SHAPE_SIDED, OP_SIR, 0},
    {"RIB", MAP, SHAPE_SIDED, OP_RIR, 0},
    {"IIB", MAP, SHAPE_SIDED, OP_IIR, 0},
    {"BNT", MAP, SHAPE_SIDED, OP_RNT, 0},
    {"BFT", MAP, SHAPE_SIDED, OP_RFT, 0},
    {"XIT", FAP, FORM_STORAGE, OP_TTR, 0},
    {"NTR", FAP, SHAPE_PREFIX, OP_TXI, 0},

    /* The 704's */
    {"BST", FAP, FORM_SHIFT, OP_BSR, SELECT_TAPE},
    {"RDR", FAP, FORM_SHIFT, OP_RDS, 0300},
    {"WDR", FAP, FORM_SHIFT, OP_WRS, 0300},
    {"WTS", FAP, FORM_SHIFT, OP_WRS, 0320},
    {"WTV", FAP, FORM_BARE, OP_WRS, 0030},
    {"IOD", FAP, FORM_BARE, OP_WRS, 0333},
    {"CFF", FAP, FORM_SENSE, OP_CLM, 0030},
    {"ETT", FAP, FORM_SENSE, OP_ETT, 0011},
    {"RDC", FAP, FORM_BARE, OP_RDC, 0},
    {"SDN", FAP, FORM_SHIFT, OP_SDN, SELECT_TAPE},

    /* Special features */
    {"EAXM", FAP, FORM_SENSE, OP_LMTM, 0},
    {"LAXM", FAP, FORM_SENSE, OP_EMTM, 0},
    {"DRS", FAP, FORM_SHIFT, OP_NONE, CODE(00775)},
    {"TRS", FAP, FORM_SHIFT, OP_NONE, CODE(04775)},
    {"ECA", FAP, FORM_STORAGE, OP_NONE, CODE(00561)},
    {"ECQ", FAP, FORM_STORAGE, OP_NONE, CODE(04561)},
    {"ELD", FAP, FORM_STORAGE, OP_NONE, CODE(00670)},
    {"EAD", FAP, FORM_STORAGE, OP_NONE, CODE(00671)},
    {"ESB", FAP, FORM_STORAGE, OP_NONE, CODE(04671)},
    {"EDP", FAP, FORM_STORAGE, OP_NONE, CODE(00672)},
    {"EUA", FAP, FORM_STORAGE, OP_NONE, CODE(04672)},
    {"EMP", FAP, FORM_STORAGE, OP_NONE, CODE(00673)},
    {"EST", FAP, FORM_STORAGE, OP_NONE, CODE(04673)},
    {"ESM", FAP, FORM_SENSE, OP_NONE, CODE(04761) | 0140},
    {"TSM", FAP, FORM_SENSE, OP_NONE, CODE(04761) | 0141},
    {"SCO", MAP, FORM_BARE, OP_NONE, CODE(00760) | 0013},
    {"SCF", MAP, FORM_BARE, OP_NONE, CODE(04760) | 0013},
    {"VCAS", MAP, FORM_STORAGE, OP_NONE, CODE(00341)},
    {"VLAS", MAP, FORM_STORAGE, OP_NONE, CODE(04341)},

    /* MIT's, and those of the machine that CTSS ran on */
    {"PAR", FAP, SHAPE_PREFIX, OP_TXH, 0},
    {"BLK", FAP, SHAPE_PREFIX, OP_TIX, 0},
    {"TIA", FAP, FORM_STORAGE, OP_NONE, CODE(00101)},
    {"TIB", FAP, FORM_STORAGE, OP_NONE, CODE(04101)},
    {"LRI", FAP, FORM_STORAGE, OP_NONE, CODE(00562)},
    {"LPI", FAP, FORM_STORAGE, OP_NONE, CODE(04564)},
    {"SRI", FAP, FORM_STORAGE, OP_NONE, CODE(04601)},
    {"SPI", FAP, FORM_STORAGE, OP_NONE, CODE(04604)},
    {"SEA", FAP, FORM_SENSE, OP_NONE, CODE(04761) | 0041},
    {"SEB", FAP, FORM_SENSE, OP_NONE, CODE(04761) | 0042},
    {"IFT", FAP, FORM_SENSE, OP_NONE, CODE(04761) | 0043},
    {"EFT", FAP, FORM_SENSE, OP_NONE, CODE(04761) | 0044},
    {"EFA", FAP, FORM_BARE, OP_NOP, 0},

    /* Commands of the 7909 channel */
    {"WTR", BOTH, SHAPE_COMMAND, OP_NONE, 0},
    {"XMT", BOTH, SHAPE_COMMAND, OP_NONE, BIT_19},
    {"LIPT", BOTH, SHAPE_COMMAND, OP_NONE, CODE(01000) | BIT_19},
    {"CTL", BOTH, SHAPE_ADDRESS_COMMAND, OP_NONE, CODE(02000)},
    {"CTLR", BOTH, SHAPE_ADDRESS_COMMAND, OP_NONE, CODE(02000) | BIT_19},
    {"CTLN", BOTH, SHAPE_ADDRESS_COMMAND, OP_NONE, CODE(02200)},
    {"CTLRN", BOTH, SHAPE_ADDRESS_COMMAND, OP_NONE, CODE(02200) | BIT_19},
    {"CTLW", BOTH, SHAPE_ADDRESS_COMMAND, OP_NONE, CODE(02400)},
    {"SNS", BOTH, SHAPE_BARE_COMMAND, OP_NONE, CODE(02400) | BIT_19},
    {"CTLWN", BOTH, SHAPE_ADDRESS_COMMAND, OP_NONE, CODE(02600)},
    {"LAR", BOTH, SHAPE_ADDRESS_COMMAND, OP_NONE, CODE(03000)},
    {"SAR", BOTH, SHAPE_ADDRESS_COMMAND, OP_NONE, CODE(03000) | BIT_19},
    {"TWT", BOTH, SHAPE_ADDRESS_COMMAND, OP_NONE, CODE(03400)},
    {"CPYP", BOTH, SHAPE_COMMAND, OP_NONE, CODE(04000)},
    {"CPYD", BOTH, SHAPE_COMMAND, OP_NONE, CODE(05000)},
    {"TCM", BOTH, SHAPE_CONDITION, OP_NONE, CODE(05000) | BIT_19},
    {"LIP", BOTH, SHAPE_BARE_COMMAND, OP_NONE, CODE(06000) | BIT_19},
    {"TDC", BOTH, SHAPE_ADDRESS_COMMAND, OP_NONE, CODE(06400)},
    {"LCC", BOTH, SHAPE_ADDRESS_COMMAND, OP_NONE, CODE(06400) | BIT_19},
    {"SMS", BOTH, SHAPE_ADDRESS_COMMAND, OP_NONE, CODE(07000)},
    {"ICC", BOTH, SHAPE_CONDITION, OP_NONE, CODE(07000) | BIT_19},
};

/* Orders are known by two decimal digits. */
static const struct {
    int shape;
    const char *orders;
} device_orders[] = {
    {SHAPE_DISK, "DNOP00 DREL04 DEBM08 DSBM09 DSEK80 DVSR82 DWRF83 DVTN84 DVCY85 DWRC86 DSAI87 "
                 "DVTA88 DVHA89 "},
    {SHAPE_HYPERTAPE, "HNOP00 HEOS01 HRLF02 HRLN03 HCLN05 HCCR28 HRWD30 HRUN31 HERG32 HWTM33 "
                      "HBSR34 HBSF35 HSKR36 HSKF37 HCHC38 HUNL39 HFPN42 "},
    {SHAPE_HYPERTAPE_UNIT, "HSEL06 HSBR07 "},
};

/* Instructions whose code counts through the channels in pairs, as RCHA's does. */
static const struct {
    const char *stem;
    Languages languages;
    int shape;
    Operation like;
    Word bits;
} channel_pairs[] = {
    {"RSC", BOTH, FORM_STORAGE, OP_RCHA, 0},
    {"STC", BOTH, SHAPE_FREE, OP_LCHA, 0},
    {"SCD", BOTH, FORM_STORAGE, OP_NONE, CODE(00644)},
    {"SSL", FAP, FORM_STORAGE, OP_NONE, CODE(00660)},
    {"PSL", FAP, FORM_STORAGE, OP_NONE, CODE(00664)},
};

void define_opcode(Assembly *assembly, const char *names, Opcode opcode)
{
    Opcode *defined = arena_copy(assembly->arena, &opcode, sizeof opcode);
    do {
        size_t length = strcspn(names, " ");
        *table_slot(assembly->arena,
                    assembly->line_count ? &assembly->opcodes : &assembly->built_in, names,
                    length) = defined;
        names += length;
    } while (*names++);
}

const Opcode *find_opcode(const Assembly *assembly, const char *name, size_t length)
{
    const Opcode *opcode = table_find(&assembly->opcodes, name, length);
    return opcode ? opcode : table_find(&assembly->built_in, name, length);
}

bool line_is(const Assembly *assembly, const Line *line, Reader *reader)
{
    const Opcode *opcode = line && line->operation
                               ? find_opcode(assembly, line->operation, strlen(line->operation))
                               : NULL;
    return opcode && opcode->read == reader;
}

static Opcode instruction_opcode(const Assembly *assembly, int shape, Word bits)
{
    Opcode opcode = {read_instruction, .bits = bits, .shape = shapes[shape]};
    if (assembly->language == FAP && shape == SHAPE_PREFIX)
        opcode.shape.indirect = COMMAND_INDIRECT;
    return opcode;
}

Opcode storage_opcode(const Assembly *assembly, Word bits)
{
    return instruction_opcode(assembly, FORM_STORAGE, bits);
}

static void define(Assembly *assembly, const char *names, int shape, Word bits)
{
    define_opcode(assembly, names, instruction_opcode(assembly, shape, bits));
}

static void define_for_channel(Assembly *assembly, const char *stem, int channel, int shape,
                               Word bits)
{
    char name[] = {stem[0], stem[1], stem[2], (char)('A' + channel), '\0'};
    define(assembly, name, shape, bits);
}

/* PXA and its like move nothing to or from storage, so they need no address. */
static int shape_of_operation(Operation operation)
{
    bool is_register_move = operation >= OP_PAX && operation <= OP_PCD;
    return is_register_move ? SHAPE_TAG_ONLY : (int)instructions[operation].form;
}

static void define_table(Assembly *assembly)
{
    Model model = assembly->module->model;
    bool has_macros = assembly->language == MAP && model < MODEL_7094;
    for (Operation operation = OP_NONE; operation < OPERATION_COUNT; operation++) {
        const Instruction *instruction = &instructions[operation];
        if (operation && !operation_is_on_model(operation, MODEL_7094) && !model_is_7040(model))
            continue;
        Opcode opcode =
            instruction_opcode(assembly, shape_of_operation(operation), instruction->bits);
        opcode.operation = operation;
        if (has_macros && !operation_is_on_model(operation, MODEL_7090) &&
            instruction->form != FORM_SENSE)
            opcode.read = read_7094_macro;
        define_opcode(assembly, instruction->mnemonic, opcode);
    }
}

/* MAP spaces and rewinds a tape by its binary address. FAP also has each stem by itself, for the
 * 704, which had no channels. */
static void define_channel_mnemonics(Assembly *assembly)
{
    for (const ChannelMnemonic *each = channel_mnemonics; each->stem; each++) {
        Word bits = word_with_address(instructions[each->operation].bits, each->address);
        int shape = each->highest_operand ? FORM_SHIFT : FORM_SENSE;
        if (assembly->language == MAP &&
            strcmp(each->stem, instructions[each->operation].mnemonic) == 0 &&
            each->address == SELECT_TAPE)
            bits |= SELECT_BINARY;
        for (int channel = 0; channel < CHANNELS; channel++)
            define_for_channel(assembly, each->stem, channel, shape,
                               bits | (channel + 1) << CHANNEL_SHIFT);
        if (assembly->language == FAP)
            define(assembly, each->stem, shape, bits);
    }
    for (int channel = 0; channel < CHANNELS; channel++) {
        define_for_channel(assembly, "RIC", channel, FORM_SENSE,
                           CODE(00760) | 0350 | (channel + 1) << CHANNEL_SHIFT);
        Word step = CODE(channel / 2) | (channel % 2 ? SIGN_BIT : 0);
        for (size_t i = 0; i < COUNT_OF(channel_pairs); i++)
            if (channel_pairs[i].languages & assembly->language)
                define_for_channel(assembly, channel_pairs[i].stem, channel, channel_pairs[i].shape,
                                   instructions[channel_pairs[i].like].bits |
                                       channel_pairs[i].bits | step);
    }
}

static void define_commands_and_orders(Assembly *assembly)
{
    enum { ORDER_NAME_LENGTH = 4, ORDER_LENGTH = 7 };
    for (ChannelCommand command = 0; command < CHANNEL_COMMAND_COUNT; command++) {
        const char *name = channel_command_names[command];
        define(assembly, name, SHAPE_COMMAND, word_make(command, 0, 0, 0));
        if (command != TCH)
            define(assembly, arena_printf(assembly->arena, "%sN", name), SHAPE_COMMAND,
                   word_make(command, 0, COMMAND_NO_STORE_TAG, 0));
    }
    for (size_t i = 0; i < COUNT_OF(device_orders); i++)
        for (const char *at = device_orders[i].orders; *at; at += ORDER_LENGTH)
            define(assembly, arena_string(assembly->arena, at, ORDER_NAME_LENGTH),
                   device_orders[i].shape,
                   CODE(tape_digits(strtoul(at + ORDER_NAME_LENGTH, NULL, 10), 2)));
}

void define_machine_opcodes(Assembly *assembly)
{
    define_table(assembly);
    define_channel_mnemonics(assembly);
    define_commands_and_orders(assembly);
    for (size_t i = 0; i < COUNT_OF(other_names); i++)
        if (other_names[i].languages & assembly->language)
            define(assembly, other_names[i].names, other_names[i].shape,
                   instructions[other_names[i].like].bits | other_names[i].bits);
}

/* The third subfield of a disk order is text, so the expressions stop before it. MAP fills it
 * out with blanks after, and FAP with zeros before. */
static const char *take_disk_record(Assembly *assembly, Statement *statement)
{
    const char *field = field_of(assembly, statement), *comma = strchr(field, ',');
    comma = comma ? strchr(comma + 1, ',') : NULL;
    const char *record = comma ? comma + 1 : "00";
    const char *zeros = assembly->language == FAP ? &"00"[strnlen(record, 2)] : "";
    statement->text = arena_printf(assembly->arena, "%s%-2s", zeros, record);
    return comma ? arena_string(assembly->arena, field, comma - field) : field;
}

/* IBM took a late field for a remark, but where an address is due it is more likely a slip. */
static const char *instruction_field(Assembly *assembly, Statement *statement)
{
    const Line *line = statement->line;
    if (line->has_field || !*line->tail || line->column > FIELD_COLUMN + 2 || assembly->is_strict ||
        statement->opcode->shape.address != REQUIRED)
        return tail_of(statement);
    caution(assembly, statement, 0,
            "IBM's assembler would ignore a field that starts after column 16");
    return line->tail;
}

void read_instruction(Assembly *assembly, Statement *statement)
{
    Layout layout = statement->opcode->shape.layout;
    bool is_boolean = layout == LAYOUT_MASK || layout == LAYOUT_SIDED;
    const Card *card = statement->line->card;
    if (card->length == 0 && !statement->is_generated)
        caution(assembly, statement, WHOLE_LINE, "a blank card makes a word of zeros");
    parse_field(assembly, statement, is_boolean ? GRAMMAR_BOOLEANS : GRAMMAR_EXPRESSIONS,
                layout == LAYOUT_DISK ? take_disk_record(assembly, statement)
                                      : instruction_field(assembly, statement));
    place_statement(assembly, statement, STATEMENT_INSTRUCTION, layout == LAYOUT_DISK ? 2 : 1);
}

/* MAP's OPD is kkiiffmmoooo: the kind, whether it may be indirect, the need for each field, a sign
 * or a tag, and the code. */
static Opcode map_opcode(Assembly *assembly, Statement *statement, Word word)
{
    enum { FIRST_KIND = 040, COMMAND_KIND = 042, SENSE_KIND = 046 };
    static const int kinds[] = {FORM_DECREMENT, SHAPE_PREFIX, SHAPE_COMMAND, FORM_STORAGE,
                                FORM_CONVERT,   FORM_MASK,    FORM_SENSE};
    unsigned kind = word >> 30, modifier = word_tag(word);
    if (kind - FIRST_KIND >= COUNT_OF(kinds)) {
        complain(assembly, statement, 0, "the kind of an operation is from 40 to 46, not %o", kind);
        kind = FIRST_KIND;
    }
    Word bits = kind == SENSE_KIND
                    ? CODE(00760) | (modifier & 1 ? SIGN_BIT : 0) | word_address(word)
                : kind == COMMAND_KIND ? CODE(word & 07777) | (modifier & 2 ? BIT_19 : 0)
                                       : CODE(word & 07777);
    Opcode opcode = instruction_opcode(assembly, kinds[kind - FIRST_KIND], bits);
    opcode.shape.indirect = !(word >> 24 & 1)      ? 0
                            : kind == COMMAND_KIND ? COMMAND_INDIRECT
                                                   : INDIRECT_FLAG;
    opcode.shape.address = word >> 22 & 3;
    opcode.shape.tag = word >> 20 & 3;
    opcode.shape.decrement = word >> 18 & 3;
    return opcode;
}

/* FAP's is the instruction itself, with flags in octal digits 5 to 8. */
static Opcode fap_opcode(Assembly *assembly, Word word)
{
    enum { IS_INDIRECT = 06000, IS_COMMAND = 040, IS_SILENT = 020, IS_BOOLEAN = 01 };
    unsigned flags = word >> 12 & 07777;
    Word bits = word & 0777700007777;
    if (flags & IS_COMMAND)
        return instruction_opcode(assembly, SHAPE_COMMAND, bits | (flags & IS_SILENT ? BIT_19 : 0));
    return instruction_opcode(assembly,
                              flags & IS_BOOLEAN    ? FORM_MASK
                              : flags & IS_INDIRECT ? SHAPE_FREE
                                                    : FORM_BARE,
                              bits);
}

void read_opd(Assembly *assembly, Statement *statement)
{
    Grammar grammar = statement->opcode->variant;
    parse_field(assembly, statement, grammar, continued_field(assembly, statement, false));
    if (!needs_name(assembly, statement) || statement->has_failed)
        return;
    Word word = grammar == GRAMMAR_PACKED ? first_packed_word(assembly, statement)
                                          : statement->subfields.items[0]->datum.words.high;
    define_opcode(assembly, statement->line->name,
                  assembly->language == MAP ? map_opcode(assembly, statement, word)
                                            : fap_opcode(assembly, word));
}

void read_opsyn(Assembly *assembly, Statement *statement)
{
    const char *old = field_of(assembly, statement);
    const Opcode *opcode = find_opcode(assembly, old, strlen(old));
    if (!opcode)
        complain(assembly, statement, 0, "%s is no operation", old);
    else if (needs_name(assembly, statement))
        define_opcode(assembly, statement->line->name, *opcode);
}

void read_purge(Assembly *assembly, Statement *statement)
{
    Texts names = split_arguments(assembly->arena, field_of(assembly, statement));
    EACH (name, names) {
        const Opcode *opcode = find_opcode(assembly, *name, strlen(*name));
        if (opcode && opcode->macro)
            *table_name_slot(assembly->arena, &assembly->opcodes, *name) = NULL;
        else
            caution(assembly, statement, 0, "%s is no macro", *name);
    }
}

/* The letter takes the place of a channel's. What selects a tape gets its whole address. */
static void define_tape_letter(Assembly *assembly, char letter, int channel, Address address)
{
    static const char stems[] =
        "RTD RTB WTD WTB BSR BSF WEF REW RUN SDL SDH RCD RPR WPU WPD WPR WPB "
        "BTT ETT RDC RIC SPT SPU SPR TCO TCN TRC TEF RCH LCH SCH RSC STC SCD ";
    for (const char *stem = stems; *stem; stem += 4) {
        char name[] = {stem[0], stem[1], stem[2], (char)('A' + channel), '\0'};
        Opcode opcode = *(const Opcode *)table_find_name(&assembly->built_in, name);
        if ((word_address(opcode.bits) & 0700) == SELECT_TAPE) {
            opcode.bits = (opcode.bits & ~(Word)CHANNEL_FIELD) | address;
            opcode.shape.address = OPTIONAL;
        }
        name[3] = letter;
        define_opcode(assembly, name, opcode);
    }
}

void read_tapeno(Assembly *assembly, Statement *statement)
{
    enum { HIGHEST_UNIT = 10 };
    const char *field = field_of(assembly, statement), *name = statement->line->name;
    char *suffix = NULL;
    int channel = *field - 'A';
    unsigned long unit = channel >= 0 && channel < CHANNELS ? strtoul(field + 1, &suffix, 10) : 0;
    if (strlen(name) != 1 || !suffix || unit > HIGHEST_UNIT || suffix[strspn(suffix, "BHL")]) {
        complain(assembly, statement, 0,
                 "TAPENO needs a name of one letter, and a tape such as A3B");
        return;
    }
    Address address = (channel + 1) << CHANNEL_SHIFT | SELECT_TAPE | unit |
                      (strpbrk(suffix, "BH") ? SELECT_BINARY : 0);
    define_tape_letter(assembly, *name, channel, address);
    PUSH(assembly->arena, statement->subfields,
         NEW(assembly->arena, Expr, EXPR_NUMBER, .number = address));
    place_statement(assembly, statement, STATEMENT_SET, 0);
}

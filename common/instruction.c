/* The instruction table as data, with a decoder and a disassembler built on it. */
#include "common/instruction.h"

#include <stdio.h>

enum {
    ON_7094 = 1 << MODEL_7094,
    ON_7090 = 1 << MODEL_709 | 1 << MODEL_7090 | ON_7094,
    ON_7040 = 1 << MODEL_7040 | 1 << MODEL_7044,
    ON_DUAL = ON_7094 | ON_7040,
    ON_ALL = ON_7090 | ON_7040,
    CODE_MASK = 07777,
    CODE_COUNT = CODE_MASK + 1,
    LAST_CHANNEL = 8,
    PUNCH_HUBS = 2,
    PRINTER_HUBS = 10,
};

#define SENSE(code, address) ((code) + (address)*CODE_COUNT)

const Instruction instructions[OPERATION_COUNT] = {
    [OP_NONE] = {.mnemonic = "PZE", .form = FORM_DECREMENT},
#define INSTRUCTION(mnemonic, code, form, models, cycles)                                          \
    [OP_##mnemonic] = {#mnemonic,                                                                  \
                       (Word)((code)&CODE_MASK) << OPERATION_SHIFT | (code) / CODE_COUNT,          \
                       FORM_##form, ON_##models, cycles},
#include "common/instructions.def"
};

const ChannelMnemonic channel_mnemonics[] = {
    {"RTD", OP_RDS, SELECT_TAPE, 10},
    {"RTB", OP_RDS, SELECT_TAPE | SELECT_BINARY, 10},
    {"RCD", OP_RDS, SELECT_READER, 0},
    {"RPR", OP_RDS, SELECT_PRINTER, 0},
    {"WTD", OP_WRS, SELECT_TAPE, 10},
    {"WTB", OP_WRS, SELECT_TAPE | SELECT_BINARY, 10},
    {"WPU", OP_WRS, SELECT_PUNCH, 0},
    {"WPD", OP_WRS, SELECT_PRINTER, 0},
    {"WPR", OP_WRS, SELECT_PRINTER, 0},
    {"WPB", OP_WRS, SELECT_PRINTER_BINARY, 0},
    {"BSR", OP_BSR, SELECT_TAPE, 10},
    {"BSF", OP_BSF, SELECT_TAPE, 10},
    {"WEF", OP_WEF, SELECT_TAPE, 10},
    {"REW", OP_REW, SELECT_TAPE, 10},
    {"RUN", OP_RUN, SELECT_TAPE, 10},
    {"SDL", OP_SDN, SELECT_TAPE, 10},
    {"SDH", OP_SDN, SELECT_TAPE | SELECT_BINARY, 10},
    {"BTT", OP_BTT, 0, 0},
    {"ETT", OP_ETT, 0, 0},
    {"RDC", OP_RDC, 0352, 0},
    {"SPT", OP_SPT, 0360, 0},
    {"SPU", OP_SPU, 0340, PUNCH_HUBS},
    {"SPR", OP_SPR, 0360, PRINTER_HUBS},
    {0},
};

const char *const channel_command_names[CHANNEL_COMMAND_COUNT] = {"IOCD", "TCH",  "IORP", "IORT",
                                                                  "IOCP", "IOCT", "IOSP", "IOST"};

static Operation decode_code(unsigned code)
{
    /* Sense instructions all share two codes, so each is given a spare place beyond the rest. */
    static const uint16_t by_code[CODE_COUNT + OPERATION_COUNT] = {
#define INSTRUCTION(mnemonic, code, form, ...)                                                     \
    [FORM_##form >= FORM_SENSE ? CODE_COUNT + OP_##mnemonic : (code)] = OP_##mnemonic,
#include "common/instructions.def"
    };
    return by_code[code];
}

static bool is_within(Word number, unsigned highest)
{
    return highest ? number >= 1 && number <= highest : number == 0;
}

static Operation decode_sense(Word bits)
{
    static const unsigned highest[] = {[FORM_LIGHT] = SENSE_LIGHTS,
                                       [FORM_SWITCH] = SENSE_SWITCHES,
                                       [FORM_PUNCH] = PUNCH_HUBS,
                                       [FORM_PRINTER] = PRINTER_HUBS};
    for (Operation operation = OP_CLM; operation <= OP_RTT; operation++) {
        InstructionForm form = instructions[operation].form;
        Word excess = bits - instructions[operation].bits;
        if (form >= FORM_SENSE && is_within(excess % (1 << CHANNEL_SHIFT), highest[form]) &&
            is_within(excess >> CHANNEL_SHIFT, form >= FORM_CHANNEL ? LAST_CHANNEL : 0))
            return operation;
    }
    return OP_NONE;
}

Operation instruction_decode(Word word)
{
    unsigned code = word >> OPERATION_SHIFT;
    if (code & 03000)
        return decode_code(code & 07000);
    if (word_is_sense_instruction(word))
        return decode_sense((Word)code << OPERATION_SHIFT | word_address(word));
    if (decode_code(code) != OP_NONE)
        return decode_code(code);
    /* The count of a convert instruction takes the last two bits of the code. */
    Operation convert = decode_code(code & ~3U);
    return instructions[convert].form == FORM_CONVERT ? convert : OP_NONE;
}

Operation instruction_decode_for(Model model, Word word)
{
    Operation operation = instruction_decode(word);
    return operation == OP_STR && model_is_7040(model) ? decode_code(word >> OPERATION_SHIFT)
                                                       : operation;
}

bool word_is_call(Word word)
{
    Operation operation = instruction_decode_for(MODEL_7040, word);
    return operation == OP_TSX || operation == OP_TSL;
}

static unsigned third_field(Word word, InstructionForm form, bool is_indirect)
{
    if (form == FORM_DECREMENT)
        return word_decrement(word);
    if (form == FORM_CONVERT)
        return word_decrement(word) & 0377;
    return form == FORM_LENGTH && !is_indirect ? word_decrement(word) & 077 : 0;
}

static bool disassemble_with_channel(Word word, Operation operation, char text[DISASSEMBLY_SIZE])
{
    unsigned channel = word_address(word) >> CHANNEL_SHIFT;
    if (!is_within(channel, LAST_CHANNEL) || word_tag(word) != 0)
        return false;
    for (const ChannelMnemonic *name = channel_mnemonics; name->stem; name++) {
        unsigned operand = word_address(word) % (1 << CHANNEL_SHIFT) - name->address;
        if (name->operation == operation && is_within(operand, name->highest_operand)) {
            int length = snprintf(text, DISASSEMBLY_SIZE, "%s%c", name->stem, 'A' + channel - 1);
            if (operand)
                snprintf(text + length, DISASSEMBLY_SIZE - length, " %o", operand);
            return true;
        }
    }
    return false;
}

char *instruction_disassemble(Word word, char text[DISASSEMBLY_SIZE])
{
    Operation operation = instruction_decode(word);
    if (disassemble_with_channel(word, operation, text))
        return text;
    const Instruction *instruction = &instructions[operation];
    InstructionForm form = instruction->form;
    bool is_indirect = form == FORM_STORAGE && (word & INDIRECT_FLAG) == INDIRECT_FLAG;
    const char *mnemonic =
        operation == OP_NONE && word_is_negative(word) ? "MZE" : instruction->mnemonic;
    unsigned address = form == FORM_MASK ? word & 0777777 : word_address(word - instruction->bits);
    unsigned tag = form == FORM_MASK ? 0 : word_tag(word);
    unsigned third = third_field(word, form, is_indirect);

    int length = snprintf(text, DISASSEMBLY_SIZE, "%s%s", mnemonic, is_indirect ? "*" : "");
    if (address || tag || third || (form != FORM_BARE && form != FORM_SENSE))
        length += snprintf(text + length, DISASSEMBLY_SIZE - length, " %o", address);
    if (tag || third)
        length += snprintf(text + length, DISASSEMBLY_SIZE - length, ",%o", tag);
    if (third)
        snprintf(text + length, DISASSEMBLY_SIZE - length, ",%o", third);
    return text;
}

const char *model_name(Model model)
{
    static const char *const names[] = {"709", "7090", "7094", "7040", "7044"};
    return names[model];
}

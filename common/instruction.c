/* The instruction table as data, with a decoder and a disassembler built on it. */
#include "common/instruction.h"

#include <stdio.h>

enum {
    ON_7094 = 1 << MODEL_7094,
    ON_ALL = 1 << MODEL_709 | 1 << MODEL_7090 | ON_7094,
    CODE_MASK = 07777,
    CODE_COUNT = CODE_MASK + 1,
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

static Operation decode_code(unsigned code)
{
    /* Sense instructions all share two codes, so each is given a spare place beyond the rest. */
    static const uint8_t by_code[CODE_COUNT + OPERATION_COUNT] = {
#define INSTRUCTION(mnemonic, code, form, ...)                                                     \
    [FORM_##form >= FORM_SENSE ? CODE_COUNT + OP_##mnemonic : (code)] = OP_##mnemonic,
#include "common/instructions.def"
    };
    return by_code[code];
}

static Operation decode_sense(Word bits)
{
    for (Operation operation = OP_CLM; operation < OPERATION_COUNT; operation++) {
        const Instruction *instruction = &instructions[operation];
        Word number = bits - instruction->bits;
        Word highest = instruction->form == FORM_LIGHT    ? SENSE_LIGHTS
                       : instruction->form == FORM_SWITCH ? SENSE_SWITCHES
                                                          : 0;
        if (number <= highest && (number > 0 || highest == 0))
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

static unsigned third_field(Word word, InstructionForm form, bool is_indirect)
{
    if (form == FORM_DECREMENT)
        return word_decrement(word);
    if (form == FORM_CONVERT)
        return word_decrement(word) & 0377;
    return form == FORM_LENGTH && !is_indirect ? word_decrement(word) & 077 : 0;
}

char *instruction_disassemble(Word word, char text[DISASSEMBLY_SIZE])
{
    Operation operation = instruction_decode(word);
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
    static const char *const names[] = {"709", "7090", "7094"};
    return names[model];
}

/* Operations, and the way from an operation to its bits and back. The table is instructions.def. */
#pragma once

#include "common/word.h"

typedef enum { MODEL_709, MODEL_7090, MODEL_7094 } Model;

typedef enum {
    OP_NONE,
#define INSTRUCTION(mnemonic, ...) OP_##mnemonic,
#include "common/instructions.def"
    OPERATION_COUNT
} Operation;

typedef enum {
    FORM_DECREMENT, /* a prefix, with address, tag and decrement; the tag does not index */
    FORM_REGISTER,  /* the tag names a register, and does not index */
    FORM_STORAGE,   /* the address may be indexed and indirect */
    FORM_LENGTH,    /* likewise, with a count in bits 12-17 */
    FORM_SHIFT,     /* the indexed address is a number */
    FORM_CONVERT,   /* a table's address, and a count in bits 10-17 */
    FORM_MASK,      /* an 18-bit mask in place of tag and address */
    FORM_BARE,      /* no field matters */
    FORM_SENSE,     /* the indexed address is part of the operation */
    FORM_LIGHT,     /* likewise, plus the number of a sense light */
    FORM_SWITCH,    /* likewise, plus the number of a sense switch */
} InstructionForm;

typedef struct {
    const char *mnemonic;
    Word bits;
    InstructionForm form;
    unsigned models; /* a bit for each Model */
    unsigned cycles;
} Instruction;

#define INDIRECT_FLAG ((Word)0000060000000)

enum { OPERATION_SHIFT = 24, SENSE_LIGHTS = 4, SENSE_SWITCHES = 6 };

extern const Instruction instructions[OPERATION_COUNT];

static inline bool operation_has_decrement(unsigned operation)
{
    return operation >= OP_TXI && operation <= OP_STR;
}

static inline bool word_is_sense_instruction(Word word)
{
    return word_magnitude(word) >> OPERATION_SHIFT == 0760;
}

static inline bool operation_is_on_model(Operation operation, Model model)
{
    return instructions[operation].models >> model & 1;
}

/* OP_NONE if no model has it. A sense instruction is told by its address as it stands. */
Operation instruction_decode(Word word);

enum { DISASSEMBLY_SIZE = 32 };
/* As MAP would have it, but with fields in octal. Returns `text`. */
char *instruction_disassemble(Word word, char text[DISASSEMBLY_SIZE]);

const char *model_name(Model model);

/* Operations, and the way from an operation to its bits and back. The table is instructions.def. */
#pragma once

#include "common/word.h"

typedef enum { MODEL_709, MODEL_7090, MODEL_7094, MODEL_7040, MODEL_7044 } Model;

/* The 7044 differs from the 7040 only in speed. */
static inline bool model_is_7040(Model model)
{
    return model >= MODEL_7040;
}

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
    FORM_CHANNEL,   /* likewise, plus a channel's number, from 1, times 01000 */
    FORM_PUNCH,     /* likewise, plus a channel and the number of a hub on the punch's panel */
    FORM_PRINTER,   /* likewise for the printer */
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

/* The 7040's character instructions name a position from 0 to 5, or else one of the signs. */
enum { POSITION_MINUS = 6, POSITION_PLUS = 7 };

/* The address of a select instruction: a channel's number, from 1, and then one of these. A tape
 * adds its own number, from 1 to 10. */
enum {
    CHANNEL_SHIFT = 9,
    SELECT_TAPE = 0200,
    SELECT_BINARY = 0020, /* added to a tape's; under SDN it means high density */
    SELECT_READER = 0321,
    SELECT_PUNCH = 0341,
    SELECT_PRINTER = 0361,
    SELECT_PRINTER_BINARY = 0362,
};

extern const Instruction instructions[OPERATION_COUNT];

/* Another name for an instruction whose address holds a channel. The channel's letter follows the
 * stem: RTBA 5 is RDS 1225. */
typedef struct {
    const char *stem;
    Operation operation;
    Address address;
    unsigned highest_operand; /* zero if it takes none */
} ChannelMnemonic;

/* The last has no stem. */
extern const ChannelMnemonic channel_mnemonics[];

/* Channel commands by their prefix. The first bit of the tag makes one indirect; the second, which
 * adds N to its name, keeps it from storing what it reads. */
typedef enum {
    IOCD,
    TCH,
    IORP,
    IORT,
    IOCP,
    IOCT,
    IOSP,
    IOST,
    CHANNEL_COMMAND_COUNT
} ChannelCommand;
enum { COMMAND_INDIRECT_TAG = 4, COMMAND_NO_STORE_TAG = 2 };
extern const char *const channel_command_names[CHANNEL_COMMAND_COUNT];

static inline bool operation_is_input_output(Operation operation)
{
    return operation >= OP_RDS;
}

static inline bool operation_has_decrement(unsigned operation)
{
    return operation >= OP_TXI && operation <= OP_STR;
}

static inline bool form_is_indexed(InstructionForm form)
{
    return form == FORM_STORAGE || form == FORM_LENGTH || form == FORM_SHIFT;
}

static inline bool instruction_is_indirect(Operation operation, Word word)
{
    InstructionForm form = instructions[operation].form;
    return (form == FORM_STORAGE || form == FORM_LENGTH) && (word & INDIRECT_FLAG) == INDIRECT_FLAG;
}

static inline bool word_is_sense_instruction(Word word)
{
    return word_magnitude(word) >> OPERATION_SHIFT == 0760;
}

static inline bool operation_is_on_model(Operation operation, Model model)
{
    return instructions[operation].models >> model & 1;
}

/* How a CALL begins, but for the address. */
static inline Word call_instruction(Model model)
{
    return model_is_7040(model) ? instructions[OP_TSL].bits
                                : instructions[OP_TSX].bits | word_make(0, 0, 4, 0);
}

/* As a 7094 reads the word; OP_NONE if it has no such thing. A sense instruction is told by its
 * address as it stands. */
Operation instruction_decode(Word word);
/* A 7040 has instructions of its own where the others have only STR. The result may still be an
 * operation that the model lacks. */
Operation instruction_decode_for(Model model, Word word);
/* TSX, or the 7040's TSL. */
bool word_is_call(Word word);

enum { DISASSEMBLY_SIZE = 32 };
/* As MAP would have it, but with fields in octal. Returns `text`. */
char *instruction_disassemble(Word word, char text[DISASSEMBLY_SIZE]);

const char *model_name(Model model);

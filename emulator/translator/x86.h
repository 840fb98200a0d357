/* An assembler for the thirty or so x86-64 instructions that translated code is made of. It takes
 * operands as values, keeps rare paths apart from the common ones, and resolves labels at the end.
 * The first operand gives an instruction its width, which for a register is 64 bits. */
#pragma once

#include "common/arena.h"

#include <stdbool.h>
#include <stdint.h>

typedef unsigned Label;

typedef struct {
    enum { IN_REGISTER, IN_MEMORY, IMMEDIATE, AT_LABEL } kind : 8;
    uint8_t base;         /* the register's number */
    uint8_t index, scale; /* no index if the scale is 0 */
    uint8_t size;         /* in bytes */
    int64_t value;        /* the number, the displacement or the label */
} Operand;

#define REGISTER(number) ((Operand){IN_REGISTER, number, .size = 8})
#define RAX REGISTER(0)
#define RCX REGISTER(1)
#define RDX REGISTER(2)
#define RBX REGISTER(3)
#define RBP REGISTER(5)
#define RSI REGISTER(6)
#define RDI REGISTER(7)
#define R8 REGISTER(8)

/* One that is too wide for its instruction is read from a pool of literals after the code. */
static inline Operand immediate(uint64_t value)
{
    return (Operand){IMMEDIATE, .value = (int64_t)value};
}

static inline Operand memory(Operand base, int64_t displacement, unsigned size)
{
    return (Operand){IN_MEMORY, base.base, .size = size, .value = displacement};
}

/* An element of the array that begins with `first`. The subscript is a register or an immediate. */
static inline Operand element(Operand first, Operand subscript)
{
    if (subscript.kind == IMMEDIATE) {
        first.value += subscript.value * first.size;
    } else {
        first.index = subscript.base;
        first.scale = first.size;
    }
    return first;
}

/* For LEA. */
static inline Operand sum_of(Operand a, Operand b, int64_t number)
{
    return element(memory(a, number, 1), b);
}

static inline Operand low_byte(Operand reg)
{
    reg.size = 1;
    return reg;
}

static inline Operand at_label(Label label)
{
    return (Operand){AT_LABEL, .size = 8, .value = label};
}

/* Each has the number by which the host tells it from the others of its group. MOV extends a narrow
 * source with zeros. A shift by a register is BMI2's, and leaves the flags alone. */
typedef enum {
    ADD = 0,
    OR = 1,
    AND = 4,
    SUB = 5,
    XOR = 6,
    CMP = 7,
    SHL = 014,
    SHR = 015,
    MOV,
    TEST,
    LEA,
    IMUL,
    LZCNT,
    BT,
} Mnemonic;

typedef enum { NOT = 2, NEG = 3, MUL = 4, DIV = 6 } UnaryMnemonic;

typedef enum {
    IF_BELOW = 2,
    IF_CARRY = IF_BELOW,
    IF_NOT_BELOW,
    IF_EQUAL,
    IF_ZERO = IF_EQUAL,
    IF_NOT_EQUAL,
    IF_NOT_ZERO = IF_NOT_EQUAL,
    IF_NOT_ABOVE,
    IF_ABOVE,
    IF_NEGATIVE,
    IF_NOT_NEGATIVE,
    IF_LESS = 12,
    IF_NOT_LESS,
    IF_NOT_GREATER,
    IF_GREATER,
    ALWAYS,
} Condition;

static inline Condition opposite(Condition condition)
{
    return condition ^ 1;
}

/* The sections are laid out in this order. */
typedef enum { COMMON_PATH, RARE_PATH, LITERALS, SECTION_COUNT, ELSEWHERE } Section;

typedef struct {
    Section section;
    size_t offset; /* for ELSEWHERE, the address itself */
} Place;

typedef struct {
    Place place;
    Label label;
} Reference;

typedef struct {
    uint64_t value;
    Label label;
} Literal;

typedef struct {
    Arena *arena;
    Section section; /* where the next instruction goes */
    VECTOR(uint8_t) bytes[SECTION_COUNT];
    VECTOR(Place) labels;
    VECTOR(Reference) references;
    VECTOR(Literal) literals;
} Assembler;

/* Empties the assembler, which keeps its memory. */
void x86_begin(Assembler *code);
size_t x86_size(const Assembler *code);
/* Writes the code where it is to run, which must be within 2 GB of all that it refers to. */
void x86_link(const Assembler *code, uint8_t *origin);
const uint8_t *x86_address(const Assembler *code, const uint8_t *origin, Label label);

Label x86_label(Assembler *code);
Label x86_label_elsewhere(Assembler *code, const uint8_t *address);
void x86_bind(Assembler *code, Label label);

void x86(Assembler *code, Mnemonic mnemonic, Operand to, Operand from);
void x86_unary(Assembler *code, UnaryMnemonic mnemonic, Operand operand);
/* BMI2's, which keeps its source and the flags. */
void x86_rotate_right(Assembler *code, Operand to, Operand from, unsigned count);
void x86_move_if(Assembler *code, Condition condition, Operand to, Operand from);
/* Sets only the low byte, of RAX, RCX or RDX. */
void x86_set_if(Assembler *code, Condition condition, Operand to);
void x86_jump_if(Assembler *code, Condition condition, Label label);
void x86_jump_through(Assembler *code, Operand pointer);
void x86_call(Assembler *code, Label label);
void x86_return(Assembler *code);
void x86_push(Assembler *code, Operand from);
void x86_pop(Assembler *code, Operand to);

/* Whether this is an x86-64 with BMI2 and LZCNT, as all have been since about 2013. */
bool x86_is_host(void);

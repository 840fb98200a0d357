/* The encoding of x86-64 instructions. Nearly all have one shape: prefixes, an opcode, and a ModRM
 * byte that names a register and an operand. Every jump and reference takes 32 bits, so nothing
 * moves once it is assembled. */
#include "emulator/translator/x86.h"

#include <string.h>

#ifdef __x86_64__
#include <cpuid.h>
#endif

enum {
    REX = 0x40,
    REX_WIDE = 0x08,
    ESCAPE = 0x0F00, /* of an opcode of two bytes */
    NEEDS_SIB = 4,   /* as a base; as an index it means none */
    NEEDS_DISPLACEMENT = 5,
};

/* Sections and labels */

void x86_begin(Assembler *code)
{
    for (Section section = 0; section < SECTION_COUNT; section++)
        code->bytes[section].count = 0;
    code->labels.count = code->references.count = code->literals.count = 0;
    code->section = COMMON_PATH;
}

static void put(Assembler *code, uint64_t value, unsigned size)
{
    for (; size > 0; size--, value >>= 8)
        PUSH(code->arena, code->bytes[code->section], (uint8_t)value);
}

static Place here(const Assembler *code)
{
    return (Place){code->section, code->bytes[code->section].count};
}

Label x86_label_elsewhere(Assembler *code, const uint8_t *address)
{
    PUSH(code->arena, code->labels, (Place){ELSEWHERE, (size_t)address});
    return code->labels.count - 1;
}

Label x86_label(Assembler *code)
{
    return x86_label_elsewhere(code, NULL);
}

void x86_bind(Assembler *code, Label label)
{
    code->labels.items[label] = here(code);
}

/* The distance counts from the end of these four bytes, so they must end their instruction. */
static void put_reference(Assembler *code, Label label)
{
    PUSH(code->arena, code->references, (Reference){here(code), label});
    put(code, 0, 4);
}

static Operand literal(Assembler *code, uint64_t value)
{
    EACH (known, code->literals)
        if (known->value == value)
            return at_label(known->label);
    Section section = code->section;
    Label label = x86_label(code);
    code->section = LITERALS;
    x86_bind(code, label);
    put(code, value, sizeof value);
    code->section = section;
    PUSH(code->arena, code->literals, (Literal){value, label});
    return at_label(label);
}

static size_t offset_of(const Assembler *code, Place place)
{
    size_t offset = place.offset;
    for (Section section = 0; section < place.section; section++)
        offset += (code->bytes[section].count + 7) & ~(size_t)7;
    return offset;
}

size_t x86_size(const Assembler *code)
{
    return offset_of(code, (Place){SECTION_COUNT, 0});
}

const uint8_t *x86_address(const Assembler *code, const uint8_t *origin, Label label)
{
    Place place = code->labels.items[label];
    return place.section == ELSEWHERE ? (const uint8_t *)place.offset
                                      : origin + offset_of(code, place);
}

void x86_link(const Assembler *code, uint8_t *origin)
{
    for (Section section = 0; section < SECTION_COUNT; section++)
        if (code->bytes[section].count > 0)
            memcpy(origin + offset_of(code, (Place){section, 0}), code->bytes[section].items,
                   code->bytes[section].count);
    EACH (reference, code->references) {
        uint8_t *field = origin + offset_of(code, reference->place);
        int32_t distance = x86_address(code, origin, reference->label) - (field + sizeof distance);
        memcpy(field, &distance, sizeof distance);
    }
}

/* Operands */

static bool fits_byte(int64_t value)
{
    return value == (int8_t)value;
}

static bool fits_32_bits(int64_t value)
{
    return value == (int32_t)value;
}

/* The fourth bits of the three register numbers, as REX holds them. */
static unsigned extension(unsigned reg, Operand operand)
{
    return reg >> 3 << 2 | operand.index >> 3 << 1 | operand.base >> 3;
}

static void put_modrm(Assembler *code, unsigned reg, Operand operand)
{
    unsigned middle = (reg & 7) << 3, base = operand.base & 7;
    if (operand.kind == IN_REGISTER) {
        put(code, 0300 | middle | base, 1);
    } else if (operand.kind == AT_LABEL) {
        put(code, middle | NEEDS_DISPLACEMENT, 1);
        put_reference(code, operand.value);
    } else {
        bool is_near = fits_byte(operand.value), has_sib = operand.scale || base == NEEDS_SIB;
        bool is_bare = operand.value == 0 && base != NEEDS_DISPLACEMENT;
        unsigned mode = is_bare ? 0 : is_near ? 0100 : 0200;
        put(code, mode | middle | (has_sib ? NEEDS_SIB : base), 1);
        if (operand.scale)
            put(code, __builtin_ctz(operand.scale) << 6 | (operand.index & 7) << 3 | base, 1);
        else if (has_sib)
            put(code, NEEDS_SIB << 3 | base, 1);
        put(code, operand.value, is_bare ? 0 : is_near ? 1 : 4);
    }
}

/* `reg` is a register's number, or more of the opcode. */
static void encode(Assembler *code, unsigned size, unsigned opcode, unsigned reg, Operand operand)
{
    unsigned rex = (size == 8 ? REX_WIDE : 0) | extension(reg, operand);
    bool is_new_byte = operand.kind == IN_REGISTER && operand.size == 1 && operand.base >= 4;
    if (rex || is_new_byte)
        put(code, REX | rex, 1);
    if (opcode >= ESCAPE)
        put(code, ESCAPE >> 8, 1);
    put(code, opcode, 1);
    put_modrm(code, reg, operand);
}

/* For an opcode whose last bit is off if it works on a byte. */
static void encode_sized(Assembler *code, unsigned opcode, unsigned reg, Operand operand)
{
    encode(code, operand.size, opcode - (operand.size == 1), reg, operand);
}

static void encode_in_opcode(Assembler *code, unsigned rex, unsigned opcode, Operand reg)
{
    if (rex | extension(0, reg))
        put(code, REX | rex | extension(0, reg), 1);
    put(code, opcode | (reg.base & 7), 1);
}

/* Each has the number of its opcode map, the code of its prefix, and its opcode. */
typedef enum { VEX_SHLX = 0x21F7, VEX_SHRX = 0x23F7, VEX_RORX = 0x33F0 } VexOpcode;

/* A VEX prefix holds its register numbers inverted. */
static void encode_vex(Assembler *code, VexOpcode opcode, Operand to, Operand from, unsigned third)
{
    put(code, 0xC4, 1);
    put(code, (~extension(to.base, from) & 7) << 5 | opcode >> 12, 1);
    put(code, 0x80 | (~third & 15) << 3 | (opcode >> 8 & 3), 1);
    put(code, opcode, 1);
    put_modrm(code, to.base, from);
}

/* Instructions */

static void move(Assembler *code, Operand to, Operand from)
{
    if (from.kind == IMMEDIATE && to.kind == IN_REGISTER) {
        bool is_wide = from.value != (uint32_t)from.value;
        encode_in_opcode(code, is_wide ? REX_WIDE : 0, 0xB8, to);
        put(code, from.value, is_wide ? 8 : 4);
    } else if (from.kind == IMMEDIATE) {
        encode_sized(code, 0xC7, 0, to);
        put(code, from.value, MINIMUM(to.size, 4));
    } else if (to.kind != IN_REGISTER) {
        encode_sized(code, 0x89, from.base, to);
    } else if (from.kind != IN_REGISTER || from.base != to.base || from.size != to.size) {
        encode(code, from.size, from.size == 1 ? ESCAPE | 0xB6 : 0x8B, to.base, from);
    }
}

static void calculate(Assembler *code, Mnemonic mnemonic, Operand to, Operand from)
{
    if (from.kind == IMMEDIATE) {
        bool is_short = to.size == 1 || fits_byte(from.value);
        encode(code, to.size, to.size == 1 ? 0x80 : is_short ? 0x83 : 0x81, mnemonic, to);
        put(code, from.value, is_short ? 1 : 4);
    } else if (to.kind == IN_REGISTER) {
        encode_sized(code, mnemonic << 3 | 3, to.base, from);
    } else {
        encode_sized(code, mnemonic << 3 | 1, from.base, to);
    }
}

static void test(Assembler *code, Operand left, Operand right)
{
    if (right.kind == IMMEDIATE) {
        encode_sized(code, 0xF7, 0, left);
        put(code, right.value, MINIMUM(left.size, 4));
    } else {
        encode_sized(code, 0x85, left.base, right);
    }
}

static void shift(Assembler *code, Mnemonic mnemonic, Operand to, Operand count)
{
    if (count.kind == IMMEDIATE) {
        encode_sized(code, 0xC1, mnemonic & 7, to);
        put(code, count.value, 1);
    } else {
        encode_vex(code, mnemonic == SHL ? VEX_SHLX : VEX_SHRX, to, to, count.base);
    }
}

void x86_rotate_right(Assembler *code, Operand to, Operand from, unsigned count)
{
    encode_vex(code, VEX_RORX, to, from, 0);
    put(code, count, 1);
}

void x86(Assembler *code, Mnemonic mnemonic, Operand to, Operand from)
{
    if (mnemonic != MOV && from.kind == IMMEDIATE && !fits_32_bits(from.value))
        from = literal(code, from.value);
    switch (mnemonic) {
    case MOV:
        move(code, to, from);
        break;
    case TEST:
        test(code, to, from);
        break;
    case SHL:
    case SHR:
        shift(code, mnemonic, to, from);
        break;
    case LEA:
        encode(code, 8, 0x8D, to.base, from);
        break;
    case IMUL:
        encode(code, 8, ESCAPE | 0xAF, to.base, from);
        break;
    case LZCNT:
        put(code, 0xF3, 1);
        encode(code, 8, ESCAPE | 0xBD, to.base, from);
        break;
    case BT:
        encode(code, 8, ESCAPE | 0xBA, 4, to);
        put(code, from.value, 1);
        break;
    default:
        calculate(code, mnemonic, to, from);
    }
}

void x86_unary(Assembler *code, UnaryMnemonic mnemonic, Operand operand)
{
    encode_sized(code, 0xF7, mnemonic, operand);
}

void x86_move_if(Assembler *code, Condition condition, Operand to, Operand from)
{
    encode(code, 8, ESCAPE | 0x40 | condition, to.base,
           from.kind == IMMEDIATE ? literal(code, from.value) : from);
}

void x86_set_if(Assembler *code, Condition condition, Operand to)
{
    encode(code, 1, ESCAPE | 0x90 | condition, 0, to);
}

void x86_jump_if(Assembler *code, Condition condition, Label label)
{
    if (condition != ALWAYS)
        put(code, ESCAPE >> 8, 1);
    put(code, condition == ALWAYS ? 0xE9 : 0x80 | condition, 1);
    put_reference(code, label);
}

void x86_jump_through(Assembler *code, Operand pointer)
{
    encode(code, 4, 0xFF, 4, pointer);
}

void x86_call(Assembler *code, Label label)
{
    put(code, 0xE8, 1);
    put_reference(code, label);
}

void x86_return(Assembler *code)
{
    put(code, 0xC3, 1);
}

void x86_push(Assembler *code, Operand from)
{
    encode_in_opcode(code, 0, 0x50, from);
}

void x86_pop(Assembler *code, Operand to)
{
    encode_in_opcode(code, 0, 0x58, to);
}

bool x86_is_host(void)
{
#ifdef __x86_64__
    unsigned a, b, c, d;
    return __get_cpuid_count(7, 0, &a, &b, &c, &d) && b & bit_BMI2 &&
           __get_cpuid(0x80000001, &a, &b, &c, &d) && c & bit_LZCNT;
#else
    return false;
#endif
}

/* The way into translated code and out of it, and where that code keeps the machine's registers.
 * All regions keep them in the same places, so one passes to another by a plain jump. */
#pragma once

#include "emulator/machine.h"
#include "emulator/translator/code_space.h"

#define MACHINE RBX
#define FRAME RBP
#define AC REGISTER(9) /* its magnitude, with Q and P */
#define AC_SIGN REGISTER(10)
#define MQ REGISTER(11)
#define CLOCK REGISTER(12)
/* Index registers 1, 2 and 4. The 7094's other four stay in the Machine. */
#define INDEX_REGISTER(tag) REGISTER(13 + (tag) / 2)
/* An address that is known only at run time. RAX, RCX, RDX, RDI and R8 are free for any use. */
#define Y RSI

#define MEMBER(base, Type, member) memory(base, offsetof(Type, member), sizeof((Type *)0)->member)
#define IN_MACHINE(member) MEMBER(MACHINE, Machine, member)
#define IN_FRAME(member) MEMBER(FRAME, Frame, member)

/* The clock holds both counts, so that one addition advances them and tests the time as well. Its
 * low bits count instructions. The rest count cycles up from below zero, and reach zero when the
 * time is up. */
typedef int64_t Clock;
#define CLOCK_CYCLE ((Clock)1 << 22)

typedef enum {
    LEFT_UNTRANSLATED, /* there is no code for `address` */
    LEFT_ON_TIME,      /* the time was up at a transfer to `address` */
    LEFT_FOR_STEP,     /* the interpreter is to execute the word at `location` */
    LEFT_ON_MISMATCH,  /* likewise, because a guard has failed */
    DEPARTURE_COUNT
} Departure;

/* What translated code shares with its caller. */
typedef struct {
    Machine *machine;
    Clock clock;
    uint64_t address;                  /* Y. For a step that stores, it is where. */
    uint64_t location;                 /* RDI */
    const uint8_t *resumption;         /* RDX: the code for what follows the step, or NULL */
    const uint8_t *entries[CORE_SIZE]; /* the code for each location, or the way out */
} Frame;

typedef struct {
    Departure (*enter)(Frame *frame, const uint8_t *code);
    const uint8_t *departures[DEPARTURE_COUNT];
    /* A subroutine: subtracts from Y the index that the word in RAX names. It spoils RAX and RCX.
     */
    const uint8_t *index_by_tag;
} Gateway;

/* False if the host refuses. */
bool gateway_build(Gateway *gateway, Assembler *code, CodeSpace *space);

/* A region is what is translated at one time: the words that can be reached from a hot one, through
 * branches and loops, as far as they have ever been executed and have no code yet. */
#pragma once

#include "emulator/translator/gateway.h"

/* Where an instruction can go on. */
typedef enum {
    FLOW_NEXT,
    FLOW_SKIP,    /* at the next word or the one after */
    FLOW_COMPARE, /* at any of the next three */
    FLOW_BRANCH,  /* at the next word or at its address */
    FLOW_JUMP,    /* at its address */
    FLOW_AWAY,    /* somewhere that is no business of this region */
} Flow;

typedef struct Emitter Emitter;

/* How an operation is translated. Operations that differ in little share a function. */
typedef struct {
    void (*emit)(Emitter *emitter, unsigned variant); /* NULL leaves it to the interpreter */
    unsigned variant;
    Flow flow;
} Rule;

extern const Rule storage_rules[OPERATION_COUNT], arithmetic_rules[OPERATION_COUNT],
    floating_rules[OPERATION_COUNT], logic_rules[OPERATION_COUNT], control_rules[OPERATION_COUNT];

/* A word of the region. Each of its bits is treated in one of three ways. A variable field is read
 * from core whenever it is needed. Guarded bits are compared with core before each execution. The
 * rest are fixed: a store into them ends the region's life. */
typedef struct {
    Address location;
    Word word;
    Operation operation;
    Rule rule;
    bool has_variable_address, has_variable_decrement;
    Word guarded_bits;
    unsigned fixed_marks;
    bool ac_is_dead, mq_is_dead; /* it is overwritten before anything can see what this leaves */
    bool is_entry;
    Label label; /* of an entry */
} Site;

enum {
    REGION_LIMIT = 256,
    /* From here on a skip could run past the end of core, and that is left to the interpreter. */
    FIRST_UNTRANSLATED = CORE_SIZE - WRAP_SLOTS,
};

typedef struct {
    Site sites[REGION_LIMIT]; /* by rising location */
    size_t count;
    uint8_t places[CORE_SIZE]; /* in `sites`, by location; rubbish for a word that is not there */
} Region;

void region_build(Region *region, const Frame *frame, const Gateway *gateway, Address start);
/* NULL if the word is not in the region. */
const Site *region_site(const Region *region, Address location);

/* What an XEC would execute with the machine as it stands, as if that stood in its place. */
Site site_executed_by(const Machine *machine, const Site *site);
bool site_is_indexed(const Site *site);
bool site_is_indirect(const Site *site);
bool site_can_fall_through(const Site *site);

/* emitter.c. Assembles the region, and gives each of its entries a label. */
void region_emit(Region *region, const Machine *machine, const Gateway *gateway, Assembler *code);

/* The commands and their flags, as the tables that serve both the parser and --help. */
#pragma once

#include "driver/options.h"

typedef struct {
    const char *name, *operands, *summary, *example;
} CommandHelp;

extern const CommandHelp command_help[COMMAND_COUNT];

/* What a flag does with its operand, and so the type of its member of Options. */
typedef enum {
    TAKES_NOTHING,
    TAKES_TEXT,   /* const char * */
    TAKES_TEXTS,  /* Texts, for a flag that may be repeated */
    TAKES_COUNT,  /* uint64_t, above 0 */
    TAKES_CHOICE, /* an enum: `base` plus the number of the word among those between bars */
    TAKES_MOUNT,  /* Mounts; `base` is the MountKind */
} FlagKind;

/* Members are given by their offsets in Options, where 0 means none. */
typedef struct {
    const char *name;
    char letter;
    const char *operand; /* in brackets if it may be left out */
    unsigned commands;   /* a bit for each */
    const char *help;
    FlagKind kind;
    size_t member;
    int base;
    size_t presence; /* a bool, which is set if the flag is given */
} Flag;

typedef struct {
    const Flag *items;
    size_t count;
} Flags;

extern const Flags flags;

static inline bool flag_suits(const Flag *flag, CommandKind command)
{
    return flag->commands >> command & 1;
}

static inline bool flag_may_lack_operand(const Flag *flag)
{
    return flag->operand && *flag->operand == '[';
}

void print_help(void);
void print_command_help(Arena *arena, CommandKind command);

/* The console's commands. One table serves both to obey them and to list them. */
#include "driver/operator/console.h"

#include "runtime/runtime.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool read_octal(const char *text, Word highest, Word *value)
{
    *value = strtoull(text, NULL, 8);
    return *text && !text[strspn(text, "01234567")] && *value <= highest;
}

bool console_load(MachineRoom *room, const char *unit)
{
    bool is_reader = strcasecmp(unit, "reader") == 0;
    if (!is_reader && drive_from_name(unit) == NO_DRIVE)
        return false;
    machine_press_load(room->machine, is_reader ? NO_DRIVE : drive_from_name(unit));
    return true;
}

bool console_set_keys(MachineRoom *room, const char *octal)
{
    Word keys;
    if (!read_octal(octal, WORD_MASK, &keys))
        return false;
    room->machine->keys = keys;
    return true;
}

bool read_switches(const char *list, bool switches[SENSE_SWITCHES + 1])
{
    if (list[strspn(list, "123456, ")])
        return false;
    for (int number = 1; number <= SENSE_SWITCHES; number++)
        switches[number] = strchr(list, '0' + number);
    return true;
}

bool console_set_switches(MachineRoom *room, const char *list)
{
    return read_switches(list, room->machine->sense_switches);
}

/* Divides a copy of the text at its first blanks. */
static const char *first_word(Arena *arena, const char *text, const char **rest)
{
    size_t length = strcspn(text, " ");
    *rest = text + length + strspn(text + length, " ");
    return arena_string(arena, text, length);
}

static bool start(MachineRoom *room, const char *operand)
{
    Word address;
    if (!read_octal(operand, ADDRESS_MASK, &address))
        return !*operand;
    room->machine->io.held.operation = OP_NONE;
    room->machine->instruction_counter = address;
    return true;
}

static bool reset(MachineRoom *room, const char *operand)
{
    if (!*operand)
        machine_press_reset(room->machine);
    return !*operand;
}

static bool mount_reel(MachineRoom *room, const char *operands, bool is_read_only)
{
    const char *path;
    DriveNumber drive = drive_of_unit_name(first_word(room->job->arena, operands, &path));
    return drive != NO_DRIVE && (*path || !is_read_only) &&
           room_mount(room, drive, *path ? path : NULL, is_read_only);
}

static bool mount(MachineRoom *room, const char *operands)
{
    return mount_reel(room, operands, false);
}

static bool mount_read_only(MachineRoom *room, const char *operands)
{
    return mount_reel(room, operands, true);
}

static bool fill_reader(MachineRoom *room, const char *path)
{
    if (strcmp(path, "punch") != 0)
        return *path && room_load_hopper(room, path);
    room->hopper = CARDS_OF(room->stacker);
    room->stacker = (CardList){0};
    return true;
}

static void show_numbers(const char *title, const bool *are_on, int count)
{
    fprintf(stderr, "  %s ", title);
    for (int number = 1; number <= count; number++)
        fputc(are_on[number] ? '0' + number : '.', stderr);
}

static void show_registers(const Machine *machine)
{
    fprintf(stderr, "IC %05o  AC %c%013llo  MQ %012llo  SI %012llo\n", machine->instruction_counter,
            machine->ac.sign ? '-' : '+', (unsigned long long)machine->ac.magnitude,
            (unsigned long long)machine->mq, (unsigned long long)machine->indicators);
    for (unsigned tag = 1; tag < TAG_COUNT; tag = machine->multiple_tag_mode ? 2 * tag : tag + 1)
        fprintf(stderr, "XR%u %05o  ", tag, machine->index[tag]);
    fprintf(stderr, "keys %012llo", (unsigned long long)machine->keys);
    show_numbers("switches", machine->sense_switches, SENSE_SWITCHES);
    show_numbers("lights", machine->sense_lights, SENSE_LIGHTS);
    fputc('\n', stderr);
}

static bool show(MachineRoom *room, const char *operands)
{
    const char *rest;
    Word first, last;
    if (!*operands) {
        show_registers(room->machine);
        return true;
    }
    const char *start_text = first_word(room->job->arena, operands, &rest);
    if (!read_octal(start_text, ADDRESS_MASK, &first) ||
        !read_octal(*rest ? rest : start_text, ADDRESS_MASK, &last))
        return false;
    for (Address address = first; address <= last; address++) {
        Word word = machine_fetch(room->machine, address);
        fprintf(stderr, "%05o %012llo  %s\n", address, (unsigned long long)word,
                instruction_disassemble(word, (char[DISASSEMBLY_SIZE]){0}));
    }
    return true;
}

static bool store(MachineRoom *room, const char *operands)
{
    const char *rest;
    Word address, word;
    if (!read_octal(first_word(room->job->arena, operands, &rest), ADDRESS_MASK, &address) ||
        !read_octal(rest, WORD_MASK, &word))
        return false;
    machine_store(room->machine, address, word);
    return true;
}

static bool take_nothing(MachineRoom *room, const char *operand)
{
    (void)room;
    return !*operand;
}

static bool help(MachineRoom *room, const char *operand);

static const struct {
    const char *name, *operands, *summary;
    bool (*obey)(MachineRoom *room, const char *operands);
    ConsoleOutcome outcome;
} commands[] = {
    {"start", "[ADDRESS]", "Press START", start, CONSOLE_STARTS},
    {"load", "UNIT|reader", "Press LOAD", console_load, CONSOLE_STARTS},
    {"reset", "", "Press RESET", reset, CONSOLE_WAITS},
    {"keys", "WORD", "Set the entry keys", console_set_keys, CONSOLE_WAITS},
    {"switches", "[1,2...]", "Put these switches down, and the rest up", console_set_switches,
     CONSOLE_WAITS},
    {"mount", "UNIT [FILE]", "Mount an image, or a scratch reel", mount, CONSOLE_WAITS},
    {"read-only", "UNIT FILE", "Mount one that cannot be written", mount_read_only, CONSOLE_WAITS},
    {"reader", "FILE|punch", "Put these cards in the reader", fill_reader, CONSOLE_WAITS},
    {"show", "[FIRST [LAST]]", "Show the registers, or words of core", show, CONSOLE_WAITS},
    {"store", "ADDRESS WORD", "Change a word of core", store, CONSOLE_WAITS},
    {"help", "", "Show this", help, CONSOLE_WAITS},
    {"quit", "", "Save the files and leave", take_nothing, CONSOLE_QUITS},
};

static bool help(MachineRoom *room, const char *operand)
{
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        fprintf(stderr, "%-9s %-15s %s\n", commands[i].name, commands[i].operands,
                commands[i].summary);
    fputs("Addresses and words are in octal.\n", stderr);
    return take_nothing(room, operand);
}

ConsoleOutcome console_obey(MachineRoom *room, const Card *line)
{
    Diagnostics *diagnostics = room->job->diagnostics;
    const char *operands, *text = line->text + strspn(line->text, " ");
    const char *name = first_word(room->job->arena, text, &operands);
    size_t earlier_errors = diagnostics->error_count;
    if (!*name || *name == '#')
        return CONSOLE_WAITS;
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (strcasecmp(name, commands[i].name) != 0)
            continue;
        if (commands[i].obey(room, arena_string(room->job->arena, operands, strlen(operands))))
            return commands[i].outcome;
        if (diagnostics->error_count == earlier_errors)
            report_error(diagnostics, AT_CARD(line), "'%s' takes %s", commands[i].name,
                         *commands[i].operands ? commands[i].operands : "nothing");
        return CONSOLE_FAILS;
    }
    report_error(diagnostics, AT_CARD(line), "there is no such command; 'help' lists them");
    return CONSOLE_FAILS;
}

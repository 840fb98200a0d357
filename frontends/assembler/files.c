/* FILE and LABEL. Most of FILE's options are for the loader, and pass on to a $FILE card unread.
 * Those that the program itself depends on also go into the file dictionary, so that the loader can
 * hold a later $FILE card against them. */
#include "frontends/assembler/assembly.h"

#include <stdlib.h>
#include <string.h>

enum { FILE_NAME_WORDS = 3, NAME_IN_ENTRY = 2, BCD_BLOCK = 14, BINARY_BLOCK = 256 };

#define MIXED_MODE SIGN_BIT
#define NO_POOL ((Word)0100000000000)
#define BINARY_MODE ((Word)0004000000000)
#define USAGE(number) ((Word)(number) << 27)
#define CONVERSION(number) word_make(0, number, 0, 0)

static const struct {
    const char *name; /* one that ends in = takes a block size */
    Word mask, bits;
    bool is_for_card;
} options[] = {
    {"BCD", MIXED_MODE | BINARY_MODE, 0, true},
    {"BIN", MIXED_MODE | BINARY_MODE, BINARY_MODE, true},
    {"MXBCD", MIXED_MODE | BINARY_MODE, MIXED_MODE, true},
    {"MXBIN", MIXED_MODE | BINARY_MODE, MIXED_MODE | BINARY_MODE, true},
    {"INPUT", USAGE(3), USAGE(0), true},
    {"OUTPUT", USAGE(3), USAGE(1), true},
    {"INOUT", USAGE(3), USAGE(2), true},
    {"CKPT", USAGE(3), USAGE(3) | NO_POOL, true},
    {"CHECKPOINT", USAGE(3), USAGE(3) | NO_POOL, true},
    {"NOPOOL", 0, NO_POOL, false},
    {"HYPER", 0, 04000000, true},
    {"REQHCV", 03000000, 01000000, false},
    {"NOHCVN", 03000000, 02000000, false},
    {"OPTHCV", 03000000, 03000000, false},
    {"BLK=", 0777777, 0, true},
    {"BLOCK=", 0777777, 0, true},
    {"MIN=", 0777777, 0100000, false},
    {"MULTI=", 0777777, 0200000, false},
};

typedef struct {
    Assembly *assembly;
    Statement *statement;
    ModuleFile *file;
    bool has_size, card_has_size;
} Declaration;

static Word block_size(Declaration *declaration, const char *digits)
{
    char *end;
    unsigned long size = strtoul(digits, &end, 10);
    if (*end || end == digits || size > ADDRESS_MASK)
        complain(declaration->assembly, declaration->statement, WHOLE_LINE,
                 "'%s' is no size for a block", digits);
    return size & ADDRESS_MASK;
}

/* True if the option belongs on the $FILE card. */
static bool take_option(Declaration *declaration, const char *option)
{
    Word *entry = declaration->file->entry;
    if (strncmp(option, "NSLBL=", strlen("NSLBL=")) == 0) {
        entry[1] =
            pack_characters(declaration->assembly, declaration->statement, strchr(option, '=') + 1);
        return false;
    }
    size_t length = strcspn(option, "=");
    length += option[length] == '=';
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        if (strlen(options[i].name) != length || strncmp(options[i].name, option, length) != 0)
            continue;
        entry[0] = (entry[0] & ~options[i].mask) | options[i].bits;
        if (option[length - 1] == '=') {
            entry[0] |= block_size(declaration, option + length);
            declaration->has_size = true;
            declaration->card_has_size |= options[i].is_for_card;
        }
        return options[i].is_for_card;
    }
    return true;
}

static void take_options(Declaration *declaration, char *rest)
{
    Arena *arena = declaration->assembly->arena;
    ModuleFile *file = declaration->file;
    file->entry[0] = CONVERSION(2);
    file->options = rest ? strsep(&rest, ",") : "";
    while (rest && spend(declaration->assembly, declaration->statement, 0, strlen(file->options))) {
        const char *option = strsep(&rest, ",");
        if (take_option(declaration, option))
            file->options = arena_printf(arena, "%s,%s", file->options, option);
    }
    if (!declaration->has_size && (file->entry[0] & USAGE(3)) != USAGE(3))
        file->entry[0] |= file->entry[0] & BINARY_MODE ? BINARY_BLOCK : BCD_BLOCK;
    if (!declaration->card_has_size)
        file->options =
            arena_printf(arena, "%s,BLK=%u", file->options, word_address(file->entry[0]));
}

void read_file(Assembly *assembly, Statement *statement)
{
    enum { FILE_LIMIT = 1000 };
    Module *module = assembly->module;
    ModuleFile file = {.declaration = continued_field(assembly, statement, false)};
    char *rest = arena_printf(assembly->arena, "%s", file.declaration);
    file.name = strsep(&rest, ",");
    if (!needs_name(assembly, statement))
        return;
    file.name = *file.name ? file.name : statement->line->name;
    if (strlen(file.name) > FILE_NAME_WORDS * CHARACTERS_PER_WORD || strchr(file.name, '\''))
        complain(assembly, statement, 0, "a file's name is up to 18 characters, and has no quotes");
    if (module->files.count == FILE_LIMIT)
        complain(assembly, statement, WHOLE_LINE, "a deck has at most %d files", FILE_LIMIT);
    for (size_t i = 0; i < FILE_NAME_WORDS; i++)
        file.entry[NAME_IN_ENTRY + i] = pack_characters(
            assembly, statement, file.name + strnlen(file.name, i * CHARACTERS_PER_WORD));
    take_options(&(Declaration){assembly, statement, .file = &file}, rest);
    file.symbol = module_symbol(module, statement->line->name);
    file.symbol->file = module->files.count + 1;
    PUSH(assembly->arena, module->files, file);
    define_name(assembly, statement, statement->line->name, NAME_FILE)->value =
        (Value){.is_opaque = true, .field = field_symbol(file.symbol, 0)};
}

/* The identification comes last, and may have blanks in it. */
void read_label(Assembly *assembly, Statement *statement)
{
    enum { NUMBERS = 3, IDENTIFICATION_LENGTH = 18 };
    const char *tail = tail_of(statement), *name = *tail == ',' ? statement->line->name : tail;
    size_t length = strcspn(name, ", ");
    ModuleFile *labelled = NULL;
    EACH (file, assembly->module->files)
        if (length == 0 || (strlen(file->name) == length && strncmp(file->name, name, length) == 0))
            labelled = file;
    const char *start = tail + strcspn(tail, ", "), *end;
    if (!labelled || *start != ',') {
        complain(assembly, statement, 0,
                 "LABEL needs the name of a file that a FILE before it declares, and a comma");
        return;
    }
    int commas = 0;
    for (end = ++start; *end && *end != ' ' && commas < NUMBERS; end++)
        commas += *end == ',';
    if (commas == NUMBERS)
        end += strnlen(end, IDENTIFICATION_LENGTH);
    while (end > start && end[-1] == ' ')
        end--;
    labelled->label = arena_string(assembly->arena, start, end - start);
}

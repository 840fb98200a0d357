/* Printing a module as MAP source, with each card of the original as a remark above its code. */
#include "backend/symbolic.h"

#include "common/table.h"

#include <string.h>

enum { LAST_COLUMN = 72, FIELD_COLUMN = 16, FIELD_WIDTH = LAST_COLUMN - FIELD_COLUMN + 1 };

/* The name of relative location 0, for a module whose items are not in order. */
#define ORIGIN_NAME ".0"

typedef struct {
    Arena arena;
    const Module *module;
    FILE *out;
    const char **names; /* by symbol */
    const char *label;  /* waiting for the next line */
    const Card *card;   /* the last that was shown */
} Printer;

static bool claim(Printer *printer, Table *taken, const char *name)
{
    void **slot = table_name_slot(&printer->arena, taken, name);
    bool is_free = !*slot && strlen(name) < NAME_SIZE;
    *slot = taken;
    return is_free;
}

/* Externals must keep their names. Any other symbol that clashes or has none gets a number. */
static void name_symbols(Printer *printer)
{
    Table taken = {0};
    unsigned number = 0;
    claim(printer, &taken, ORIGIN_NAME);
    printer->names = NEW_ARRAY(&printer->arena, const char *, printer->module->symbols.count);
    EACH (symbol, printer->module->symbols)
        if ((*symbol)->is_external && claim(printer, &taken, (*symbol)->name))
            printer->names[(*symbol)->id] = (*symbol)->name;
    EACH (symbol, printer->module->symbols) {
        const char *name = (*symbol)->name;
        if ((*symbol)->is_external || (!name && !(*symbol)->is_referenced))
            continue;
        while (!name || !claim(printer, &taken, name))
            name = arena_printf(&printer->arena, ".%u", ++number);
        printer->names[(*symbol)->id] = name;
    }
}

static const char *name_of(const Printer *printer, const Symbol *symbol)
{
    return printer->names[symbol->id];
}

static const char *field_text(Printer *printer, Field field);

static const char *operand_text(Printer *printer, Field field)
{
    bool is_compound =
        field.formula || (field_is_constant(field) ? field.offset < 0 : field.offset);
    const char *text = field_text(printer, field);
    return is_compound ? arena_printf(&printer->arena, "(%s)", text) : text;
}

static const char *field_text(Printer *printer, Field field)
{
    if (field.formula)
        return arena_printf(&printer->arena, "%s%c%s", operand_text(printer, field.formula->left),
                            "+-*/"[field.formula->operation],
                            operand_text(printer, field.formula->right));
    const char *base = field.symbol ? name_of(printer, field.symbol) : field.is_here ? "*" : NULL;
    int offset = field.offset % CORE_SIZE;
    if (!base)
        return arena_printf(&printer->arena, "%d", offset);
    return offset ? arena_printf(&printer->arena, "%s%+d", base, offset) : base;
}

static void print_line(Printer *printer, const char *operation, const char *operands)
{
    const char *label = printer->label ? printer->label : "";
    if (*operands)
        fprintf(printer->out, "%-6s %-7s %s\n", label, operation, operands);
    else
        fprintf(printer->out, "%-6s %s\n", label, operation);
    printer->label = NULL;
}

static void flush_label(Printer *printer)
{
    if (printer->label)
        print_line(printer, "NULL", "");
}

/* The mnemonic and its usual fields may not say all that an assembler has put in the word. Any word
 * can be said with a prefix. */
static Item in_printable_form(const Printer *printer, Item item)
{
    const Instruction *instruction = &instructions[item.operation];
    InstructionForm form = instruction->form;
    bool has_decrement = !field_is_constant(item.decrement) || item.decrement.offset != 0;
    bool is_bare = field_is_constant(item.address) &&
                   (item.bits | (Word)item.address.offset) == instruction->bits;
    bool is_plain = form == FORM_STORAGE || form == FORM_REGISTER || form == FORM_SHIFT ||
                    ((form == FORM_BARE || form == FORM_SENSE) && is_bare);
    bool is_known = operation_is_on_model(item.operation, printer->module->model);
    if (item.operation != OP_NONE && is_known &&
        (form == FORM_DECREMENT || (is_plain && !has_decrement)))
        return item;
    item.operation = OP_NONE;
    item.address.offset |= (int)word_address(item.bits);
    item.decrement.offset |= (int)word_decrement(item.bits);
    return item;
}

static void print_instruction(Printer *printer, const Item *item)
{
    static const char *const prefixes[] = {"PZE", "PON", "PTW", "PTH", "MZE", "MON", "MTW", "MTH"};
    const Instruction *instruction = &instructions[item->operation];
    bool is_prefix = item->operation == OP_NONE;
    bool is_indirect = instruction->form == FORM_STORAGE && item->bits & INDIRECT_FLAG;
    const char *operation =
        arena_printf(&printer->arena, "%s%s",
                     is_prefix ? prefixes[word_prefix(item->bits)] : instruction->mnemonic,
                     is_indirect ? "*" : "");
    const char *address = field_text(printer, item->address);
    const char *decrement = field_text(printer, item->decrement);
    unsigned tag = word_tag(item->bits);
    if (strcmp(address, "0") == 0 && instruction->form != FORM_SHIFT)
        address = "**";

    if (instruction->form == FORM_BARE || instruction->form == FORM_SENSE)
        address = "";
    else if (is_prefix ? strcmp(decrement, "0") != 0 : instruction->form == FORM_DECREMENT)
        address = arena_printf(&printer->arena, "%s,%u,%s", address, tag, decrement);
    else if (tag || instruction->form == FORM_REGISTER)
        address = arena_printf(&printer->arena, "%s,%u", address, tag);
    print_line(printer, operation, address);
}

typedef VECTOR(const char *) Subfields;

/* A list goes on to an ETC card after any comma. */
static void print_list(Printer *printer, const char *operation, Subfields parts)
{
    const char *line = "";
    EACH (part, parts) {
        if (*line && strlen(line) + strlen(*part) >= FIELD_WIDTH - 1) {
            print_line(printer, operation, line);
            operation = "ETC";
            line = "";
        }
        line =
            arena_printf(&printer->arena, "%s%s%s", line, *part, part == &LAST(parts) ? "" : ",");
    }
    print_line(printer, operation, line);
}

static void print_packed(Printer *printer, const PackedFields *fields)
{
    Arena *arena = &printer->arena;
    Subfields parts = {0};
    EACH (field, *fields)
        PUSH(arena, parts,
             field_is_constant(field->value)
                 ? arena_printf(arena, "O%u/%llo", field->width, (unsigned long long)field->bits)
                 : arena_printf(arena, "%u/%s", field->width, field_text(printer, field->value)));
    print_list(printer, "VFD", parts);
}

static void print_file(Printer *printer, const ModuleFile *file)
{
    Arena *arena = &printer->arena;
    Subfields parts = {0};
    char *rest = arena_printf(arena, "%s", file->declaration);
    while (rest)
        PUSH(arena, parts, strsep(&rest, ","));
    printer->label = name_of(printer, file->symbol);
    print_list(printer, "FILE", parts);
    if (file->label)
        print_line(printer, "LABEL", arena_printf(arena, "%s,%s", file->name, file->label));
}

static void print_call(Printer *printer, const CallSequence *call)
{
    Arena *arena = &printer->arena;
    Subfields parts = {0};
    const char *lead = field_text(printer, call->callee);
    /* IBM's CALL takes no number for the name of a subroutine. */
    if (strcmp(lead, "0") == 0)
        lead = "**";
    EACH (argument, call->arguments) {
        bool is_first = argument == call->arguments.items;
        if (!is_first)
            PUSH(arena, parts, lead);
        lead = arena_printf(arena, "%s%s%s", is_first ? lead : "", is_first ? "(" : "",
                            field_text(printer, *argument));
    }
    lead = arena_printf(arena, "%s%s", lead, call->arguments.count ? ")" : "");
    EACH (error_return, call->error_returns) {
        bool follows_list = error_return == call->error_returns.items && call->arguments.count;
        if (!follows_list)
            PUSH(arena, parts, lead);
        lead = arena_printf(arena, "%s%s", follows_list ? lead : "",
                            field_text(printer, *error_return));
    }
    PUSH(arena, parts, arena_printf(arena, "%s'%d'", lead, call->identifier));
    print_list(printer, "CALL", parts);
}

/* Text with a character that a card cannot be trusted to carry is given in octal. */
static void print_word(Printer *printer, const Item *item)
{
    char text[NAME_SIZE];
    if (item->kind == ITEM_TEXT && !strpbrk(bcd_to_name(item->bits, text), "~^|?!"))
        print_line(printer, "BCI", arena_printf(&printer->arena, "1,%s", text));
    else
        print_line(printer, "OCT",
                   arena_printf(&printer->arena, "%012llo", (unsigned long long)item->bits));
}

/* A compiler's blank common is last in its module, as the location counter // is in MAP. */
static bool is_under_own_counter(const Printer *printer, const Section *section)
{
    return strcmp(section->name, "//") == 0 && !printer->module->assembly;
}

static void print_label(Printer *printer, const Symbol *symbol)
{
    if (!name_of(printer, symbol))
        return;
    flush_label(printer);
    EACH (section, printer->module->sections)
        if (section->start == symbol && is_under_own_counter(printer, section))
            print_line(printer, "USE", "//");
    printer->label = name_of(printer, symbol);
}

static void print_source(Printer *printer, const Card *card)
{
    if (!card || card == printer->card)
        return;
    printer->card = card;
    putc('*', printer->out);
    int end = trimmed_length(card->text, MINIMUM(card->length, LAST_COLUMN - 1));
    for (int i = 0; i < end; i++)
        putc(bcd_to_char(bcd_from_char_or_blank(card->text[i])), printer->out);
    putc('\n', printer->out);
}

static void print_resume(Printer *printer, int location)
{
    print_line(printer, "ORG", arena_printf(&printer->arena, ORIGIN_NAME "+%d", location));
}

static void print_item(Printer *printer, const Item *item)
{
    if (item->kind != ITEM_LABEL)
        print_source(printer, item->card);
    if (item->kind == ITEM_ORIGIN || item->kind == ITEM_RESUME || item->kind == ITEM_EVEN)
        flush_label(printer);
    switch (item->kind) {
    case ITEM_LABEL:
        print_label(printer, item->address.symbol);
        break;
    case ITEM_INSTRUCTION: {
        Item printable = in_printable_form(printer, *item);
        print_instruction(printer, &printable);
        break;
    }
    case ITEM_OCTAL:
    case ITEM_TEXT:
        print_word(printer, item);
        break;
    case ITEM_PACKED:
        print_packed(printer, item->packed);
        break;
    case ITEM_RESUME:
        print_resume(printer, item->address.offset);
        break;
    case ITEM_CALL:
        print_call(printer, item->call);
        break;
    case ITEM_DIRECTOR:
        print_line(printer, "LDIR", "");
        break;
    case ITEM_RESERVE:
    case ITEM_ORIGIN:
        print_line(printer, item->kind == ITEM_ORIGIN ? "ORG" : "BSS",
                   field_text(printer, item->address));
        break;
    case ITEM_EVEN:
        print_line(printer, "EVEN", "");
        break;
    }
}

static void print_section(Printer *printer, const Section *section)
{
    const char *start = name_of(printer, section->start);
    printer->label = is_under_own_counter(printer, section) ? NULL : section->name;
    if (is_under_own_counter(printer, section))
        print_line(printer, "CONTRL", "//");
    else if (section->end)
        print_line(printer, "CONTRL",
                   arena_printf(&printer->arena, "%s,%s", start, name_of(printer, section->end)));
    else
        print_line(printer, "ENTRY", start);
}

/* An assembler may name a place without putting a label among the items. */
static void print_stray_symbols(Printer *printer)
{
    const Module *module = printer->module;
    bool *is_placed = NEW_ARRAY(&printer->arena, bool, module->symbols.count);
    EACH (item, module->items)
        if (item->kind == ITEM_LABEL)
            is_placed[item->address.symbol->id] = true;
    EACH (each, module->symbols) {
        const Symbol *symbol = *each;
        if (is_placed[symbol->id] || symbol->is_external || symbol->file || !symbol->is_referenced)
            continue;
        if (!symbol->is_absolute && symbol->location > 0)
            print_resume(printer, symbol->location);
        printer->label = name_of(printer, symbol);
        if (symbol->is_absolute)
            print_line(printer, "EQU", field_text(printer, field_number(symbol->location)));
        else if (symbol->location == 0)
            print_line(printer, "EQU", ORIGIN_NAME);
        flush_label(printer);
    }
}

/* The 7040's MAP has no option for the machine, and must be told of external names. */
static void print_heading(Printer *printer)
{
    const Module *module = printer->module;
    if (!model_is_7040(module->model)) {
        fprintf(printer->out, "$IBMAP %-7s %s%s\n", module->name,
                module->model == MODEL_7094 ? "M94" : "M90", module->is_absolute ? ",SYSMOD" : "");
        return;
    }
    fprintf(printer->out, "$IBMAP %-7s %s\n", module->name,
            module->is_absolute ? "SYSMOD" : "RELMOD");
    EACH (symbol, module->symbols)
        if ((*symbol)->is_external && (*symbol)->is_referenced)
            print_line(printer, "EXTERN", (*symbol)->name);
}

void module_print_map(const Module *module, FILE *out)
{
    Printer printer = {.module = module, .out = out};
    name_symbols(&printer);
    print_heading(&printer);
    if (module->assembly) {
        printer.label = ORIGIN_NAME;
        flush_label(&printer);
    }
    EACH (file, module->files)
        print_file(&printer, file);
    EACH (section, module->sections)
        print_section(&printer, section);
    EACH (item, module->items)
        print_item(&printer, item);
    flush_label(&printer);
    if (module->assembly)
        print_stray_symbols(&printer);
    print_line(&printer, "END", module->start ? name_of(&printer, module->start) : "");
    arena_free(&printer.arena);
}

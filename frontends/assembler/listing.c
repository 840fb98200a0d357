/* The listing: each line beside its location and its words in octal, then the control dictionary
 * and the table of references. */
#include "frontends/assembler/assembly.h"

#include <stdlib.h>
#include <string.h>

enum {
    PAGE_LINES = 58,
    OCTAL_WIDTH = 16,
    MARGIN_WIDTH = 33, /* of the location, the word and its control group */
    REFERENCES_PER_LINE = 14,
};

typedef struct {
    const Assembly *assembly;
    Arena arena;
    FILE *out;
    int page, room; /* the lines that are left on it */
    const char *title;
    bool is_suspended, is_brief, shows_macros, shows_controls, hides_groups, hides_references;
} Lister;

static void PRINTF_LIKE(2) print_line(Lister *lister, const char *format, ...)
{
    if (lister->room <= 0) {
        lister->page++;
        fprintf(lister->out, "%s%-8s %-90s PAGE %d\n\n", lister->page > 1 ? "\f" : "",
                lister->assembly->module->name, lister->title, lister->page);
        lister->room = PAGE_LINES - 2;
    }
    va_list arguments;
    va_start(arguments, format);
    char *text = arena_vprintf(&lister->arena, format, arguments);
    va_end(arguments);
    int length = trimmed_length(text, (int)strlen(text));
    for (int i = 0; i < length; i++)
        putc(text[i] == FOREIGN_CHARACTER ? '?' : text[i], lister->out);
    putc('\n', lister->out);
    lister->room--;
}

/* An instruction's word is parted into its fields. FAP shows the sign bit as a sign. */
static const char *octal_text(Lister *lister, const Statement *statement, Word word)
{
    Arena *arena = &lister->arena;
    bool is_signed = lister->assembly->language == FAP;
    bool is_parted =
        statement->kind == STATEMENT_CALL ||
        (statement->kind == STATEMENT_INSTRUCTION && statement->opcode->shape.layout < LAYOUT_DISK);
    if (!is_parted)
        return arena_printf(arena, " %012llo", (unsigned long long)word);
    char sign = is_signed && word_is_negative(word) ? '-' : ' ';
    Word shown = is_signed ? word_magnitude(word) : word;
    bool has_decrement = statement->kind == STATEMENT_CALL
                             ? instruction_decode(word) != OP_TSX
                             : statement->opcode->shape.decrement_mask == ADDRESS_MASK;
    if (has_decrement)
        return arena_printf(arena, "%c%o %05o %o %05o", sign, word_prefix(shown),
                            word_decrement(word), word_tag(word), word_address(word));
    return arena_printf(arena, "%c%04o %02o %o %05o", sign, (unsigned)(shown >> OPERATION_SHIFT),
                        word_decrement(word) & 077, word_tag(word), word_address(word));
}

static const char *word_margin(Lister *lister, const Statement *statement, int index)
{
    static const char *const bits[] = {"00", "01", "10", "11"};
    const AssembledWord *word = &lister->assembly->words.items[statement->first_word + index];
    bool shows_group = !lister->hides_groups && !lister->assembly->has_absolute_cards;
    return arena_printf(&lister->arena, "%05o %-*s  %s%s%s", word->location, OCTAL_WIDTH,
                        octal_text(lister, statement, word->word), shows_group ? "1" : "",
                        shows_group ? bits[word->decrement] : "",
                        shows_group ? bits[word->address] : "");
}

/* A statement that makes no word shows its location, or at the right the value that it gives. */
static const char *wordless_margin(Lister *lister, const Statement *statement)
{
    Arena *arena = &lister->arena;
    StatementKind kind = statement->kind;
    if (kind == STATEMENT_END || kind == STATEMENT_TCD)
        return arena_printf(arena, "%17s%05o", "", statement->setting);
    if (kind == STATEMENT_BOOL || kind == STATEMENT_LBOOL)
        return statement->name
                   ? arena_printf(arena, "%16s%06o", "", (unsigned)statement->name->value.number)
                   : "";
    if (statement->name &&
        (kind >= STATEMENT_EQU || kind == STATEMENT_LOC || kind == STATEMENT_BES))
        return arena_printf(arena, "%17s%05o", "",
                            (unsigned)statement->name->value.number & ADDRESS_MASK);
    bool has_place = statement->origin && kind < STATEMENT_EQU;
    return has_place ? arena_printf(arena, "%05o", load_location(statement)) : "";
}

static bool is_from_source(const Statement *statement)
{
    return !statement->line->caller && !statement->is_generated;
}

static const char *source_text(Lister *lister, const Statement *statement)
{
    const Line *line = statement->line;
    if (is_from_source(statement))
        return arena_printf(&lister->arena, "%5d  %.*s", line->card->number, CARD_COLUMNS,
                            line->card->text);
    return arena_printf(&lister->arena, "%5s  %-6s %-7s %s", "", line->name, line->operation,
                        line->has_field ? line->tail : "");
}

/* Such a control takes ON or OFF, and with neither it changes over. */
static bool switched(const Statement *statement, bool is_on)
{
    const char *tail = tail_of(statement);
    return strncmp(tail, "ON", 2) == 0 || (strncmp(tail, "OFF", 3) != 0 && !is_on);
}

static void obey_control(Lister *lister, const Statement *statement)
{
    int control = statement->opcode->variant;
    long lines = strtol(tail_of(statement), NULL, 10);
    switch (control) {
    case LISTING_SUSPEND:
    case LISTING_RESUME:
        lister->is_suspended = control == LISTING_SUSPEND;
        break;
    case LISTING_BRIEF:
    case LISTING_DETAIL:
        lister->is_brief = control == LISTING_BRIEF;
        break;
    case LISTING_TITLE:
        lister->title = statement->line->tail;
        /* fall through */
    case LISTING_EJECT:
        lister->room = lister->is_suspended ? lister->room : 0;
        break;
    case LISTING_SPACE:
        for (long i = 0; i < MAXIMUM(lines, 1) && lister->room > 0 && !lister->is_suspended; i++)
            print_line(lister, " ");
        break;
    case LISTING_MACROS:
        lister->shows_macros = switched(statement, lister->shows_macros);
        break;
    case LISTING_CONTROLS:
        lister->shows_controls = switched(statement, lister->shows_controls);
        break;
    case LISTING_GROUPS:
        lister->hides_groups = !switched(statement, !lister->hides_groups);
        break;
    default:
        lister->hides_references = true;
    }
}

/* Generated lines are shown for their words, unless PMC asks for them all. */
static void list_statement(Lister *lister, const Statement *statement)
{
    if (statement->kind == STATEMENT_LISTING) {
        obey_control(lister, statement);
        if (!lister->shows_controls)
            return;
    }
    bool is_wanted =
        is_from_source(statement) ||
        (statement->word_count > 0 && (!lister->is_brief || !statement->line->caller)) ||
        (lister->shows_macros && !statement->is_generated);
    if (lister->is_suspended || !is_wanted)
        return;
    const char *margin = statement->word_count ? word_margin(lister, statement, 0)
                                               : wordless_margin(lister, statement);
    print_line(lister, " %-*s%s", MARGIN_WIDTH - 2, margin, source_text(lister, statement));
    for (int i = 1;
         i < statement->word_count && (!lister->is_brief || statement->kind == STATEMENT_POOL); i++)
        print_line(lister, " %s", word_margin(lister, statement, i));
}

static void list_dictionary(Lister *lister)
{
    const Module *module = lister->assembly->module;
    lister->title = "CONTROL DICTIONARY";
    lister->room = 0;
    print_line(lister, " %-6s  DECK     LENGTH %05o, START %05o, FOR THE %s", module->name,
               module->length, module->start ? module->start->location : 0,
               model_name(module->model));
    EACH (section, module->sections)
        print_line(lister, " %-6s  REAL     LENGTH %05o, AT %05o", section->name,
                   section->end ? section->end->location - section->start->location : 0,
                   section->start->location);
    EACH (symbol, module->symbols)
        if ((*symbol)->is_external || (*symbol)->file)
            print_line(lister, " %-6s  %s", (*symbol)->name, (*symbol)->file ? "FILE" : "VIRTUAL");
}

typedef struct {
    const char *text; /* qualified, or headed */
    const Name *name;
    size_t order;
} Entry;

static int compare_entries(const void *left, const void *right)
{
    const Entry *a = left, *b = right;
    int order = strcmp(a->name->text, b->name->text);
    order = order ? order : strcmp(a->text, b->text);
    return order ? order : a->order < b->order ? -1 : 1;
}

static const char *full_name(Lister *lister, const Name *name)
{
    const char *text = name->text;
    const Scope *scope = name->statement ? name->statement->scope : NULL;
    if (scope && scope->headings && strlen(text) < CHARACTERS_PER_WORD)
        return arena_printf(&lister->arena, "%c$%s", *scope->headings, text);
    for (; scope && scope->outer && name->kind != NAME_SET; scope = scope->outer)
        text = arena_printf(&lister->arena, "%s$%s", scope->name, text);
    return text;
}

static void list_name(Lister *lister, const Entry *entry)
{
    const Name *name = entry->name;
    Arena *arena = &lister->arena;
    const char *value = name->kind == NAME_EXTERNAL ? "VIRTUAL"
                        : name->kind == NAME_FILE
                            ? "FILE"
                            : arena_printf(arena, "%05o", (unsigned)name->value.number & 0777777);
    const char *line = arena_printf(arena, " %-14s %7s ", entry->text, value);
    for (size_t i = 0; i < name->references.count; i++) {
        if (i > 0 && i % REFERENCES_PER_LINE == 0) {
            print_line(lister, "%s", line);
            line = arena_printf(arena, "%24s", "");
        }
        line = arena_printf(arena, "%s %05o", line, name->references.items[i]);
    }
    print_line(lister, "%s", line);
}

/* A value of SET that nothing used is left out, unless it is the last. */
static void list_references(Lister *lister)
{
    VECTOR(Entry) entries = {0};
    EACH (name, lister->assembly->names)
        if (!(*name)->is_superseded || (*name)->references.count > 0)
            PUSH(&lister->arena, entries, {full_name(lister, *name), *name, entries.count});
    SORT(entries, compare_entries);
    lister->title = "SYMBOL REFERENCE DATA";
    lister->room = 0;
    print_line(lister, " %-14s %7s  %s", "SYMBOL", "VALUE", "REFERENCES");
    EACH (entry, entries)
        list_name(lister, entry);
}

void assembly_list(const Assembly *assembly, FILE *out)
{
    Lister lister = {assembly, .out = out, .title = "ASSEMBLED TEXT",
                     .hides_references = assembly->omits_references};
    EACH (statement, assembly->statements)
        list_statement(&lister, *statement);
    if (!assembly->has_absolute_cards)
        list_dictionary(&lister);
    if (!lister.hides_references)
        list_references(&lister);
    arena_free(&lister.arena);
}

bool assembly_is_self_contained(const Assembly *assembly)
{
    return assembly->module->is_absolute && assembly->externals.count == 0 &&
           assembly->module->files.count == 0;
}

/* Of two words at one address, the later is the one that core would keep. */
void assembly_print_words(const Assembly *assembly, FILE *out)
{
    Arena arena = {0};
    const Word **core = NEW_ARRAY(&arena, const Word *, CORE_SIZE);
    EACH (word, assembly->words)
        core[word->location] = &word->word;
    for (Address address = 0; address < CORE_SIZE; address++)
        if (core[address])
            fprintf(out, "%05o %012llo\n", address, (unsigned long long)*core[address]);
    arena_free(&arena);
}

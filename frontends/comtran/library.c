/* COPY and INCLUDE, which put entries and sentences into the program before it is looked at
 * further (F 58, 76). What the part of the source after *LIBRARY lacks is sought in a file of its
 * own. */
#include "frontends/commercial/library.h"
#include "frontends/comtran/program.h"

#include <string.h>

/* Copies of copies can double at each step. */
enum { ENTRY_LIMIT = 50000, INCLUSION_LIMIT = 200, LEVEL_LIMIT = 99 };

static void read_member(Program *program, const Token *name)
{
    static const char *const extensions[] = {".ct", NULL};
    void **slot = table_name_slot(program->arena, &program->members_sought, name->text);
    Cards cards;
    if (*slot)
        return;
    *slot = program;
    if (library_member(program->arena, name->position.card, name->text, extensions, &cards))
        ct_read_library(program, cards);
}

/* The latest of that name, or NULL. */
static const DataEntry *entry_named(DataEntries entries, const Token *name)
{
    for (size_t i = entries.count; i-- > 0;)
        if (ct_token_is(&entries.items[i].name, name->text))
            return &entries.items[i];
    return NULL;
}

/* A REDEF card has no level, and goes with the entry after it. */
static size_t extent_of(DataEntries entries, const DataEntry *first)
{
    size_t count = 1;
    for (const DataEntry *next = first + 1; next < entries.items + entries.count; next++) {
        if (next->level > first->level)
            count = next - first + 1;
        else if (next->level > 0)
            break;
    }
    return count;
}

static bool copy(Program *program, const DataEntry *order, DataEntries from, DataEntries *into)
{
    const DataEntry *original =
        order->subject.count == 1 ? entry_named(from, order->subject.items) : NULL;
    if (!original) {
        ct_error(program,
                 order->subject.count ? order->subject.items->position : order->name.position, 110,
                 "COPY needs the simple name of %s",
                 order->is_from_library ? "an entry of the library" : "an earlier entry");
        return false;
    }
    size_t count = extent_of(from, original);
    int shift = order->level ? order->level - original->level : 0;
    for (size_t i = 0; i < count; i++) {
        DataEntry entry = original[i];
        entry.level += entry.level ? shift : 0;
        if (entry.level > LEVEL_LIMIT || into->count == ENTRY_LIMIT) {
            ct_error(program, order->name.position, 201, "this copy is too deep or too long");
            return false;
        }
        if (i == 0) {
            entry.name = order->name;
            entry.quantity = order->quantity ? order->quantity : entry.quantity;
        }
        PUSH(program->arena, *into, entry);
    }
    return true;
}

static void expand_entries(Program *program, DataEntries *entries)
{
    DataEntries expanded = {0};
    EACH (entry, *entries) {
        DataEntries from = entry->is_from_library && entries != &program->library.entries
                               ? program->library.entries
                               : expanded;
        if (entry->type != TYPE_COPY)
            PUSH(program->arena, expanded, *entry);
        else if (!copy(program, entry, from, &expanded))
            PUSH(program->arena, expanded, {entry->name, entry->level, .is_faulty = true});
    }
    *entries = expanded;
}

void ct_expand_copies(Program *program)
{
    EACH (entry, program->text.entries)
        if (entry->is_from_library && entry->subject.count == 1 &&
            !entry_named(program->library.entries, entry->subject.items))
            read_member(program, entry->subject.items);
    expand_entries(program, &program->library.entries);
    expand_entries(program, &program->text.entries);
}

typedef struct {
    Program *program;
    Sentences appended; /* for the end of the program */
    int count;
} Includer;

typedef struct {
    bool is_here;
    const Token *name;
    Table new_names;
} Inclusion;

/* INCLUDE [HERE] name [AS name] [WITH new FOR old, ...] */
static bool read_inclusion(Program *program, const Sentence *sentence, Inclusion *inclusion)
{
    Specification card = {.type = *sentence->tokens.items, .options = sentence->tokens};
    OptionReader reader = {program, &card, .next = 1, .format_error = 122};
    inclusion->is_here = ct_accept(&reader, "HERE");
    inclusion->name = ct_expect(&reader, TOKEN_WORD, 122, "the name of a procedure");
    if (ct_accept(&reader, "AS")) {
        const Token *name = ct_expect(&reader, TOKEN_WORD, 122, "a name");
        if (name)
            *table_name_slot(program->arena, &inclusion->new_names, inclusion->name->text) =
                (void *)name;
    }
    for (bool has_more = ct_accept(&reader, "WITH"); has_more; has_more = ct_has_option(&reader)) {
        const Token *new = ct_expect(&reader, TOKEN_WORD, 122, "a name");
        if (!ct_accept(&reader, "FOR"))
            ct_reject_option(&reader, 122);
        const Token *old = ct_expect(&reader, TOKEN_WORD, 122, "a name");
        if (old)
            *table_name_slot(program->arena, &inclusion->new_names, old->text) = (void *)new;
    }
    if (ct_has_option(&reader))
        ct_reject_option(&reader, 122);
    return !reader.has_failed;
}

static Token renamed(const Inclusion *inclusion, Token token)
{
    const Token *new =
        token.kind == TOKEN_WORD ? table_find_name(&inclusion->new_names, token.text) : NULL;
    if (new)
        token.text = new->text;
    return token;
}

/* A sentence, or a section with its END. There are none if the library lacks it. */
static Sentences library_procedure(Program *program, const Inclusion *inclusion)
{
    Sentences sentences = {0};
    int depth = 0;
    EACH (original, program->library.sentences) {
        if (sentences.count == 0 && !ct_token_is(&original->name, inclusion->name->text))
            continue;
        Sentence sentence = *original;
        sentence.name = renamed(inclusion, sentence.name);
        sentence.tokens = (Tokens){0};
        EACH (token, original->tokens)
            PUSH(program->arena, sentence.tokens, renamed(inclusion, *token));
        PUSH(program->arena, sentences, sentence);
        depth +=
            ct_token_is(sentence.tokens.items, "BEGIN") - ct_token_is(sentence.tokens.items, "END");
        if (depth <= 0)
            break;
    }
    return sentences;
}

static void include_all(Includer *includer, Sentences sentences, Sentences *into);

static void include(Includer *includer, const Sentence *order, Sentences *into)
{
    Program *program = includer->program;
    Inclusion inclusion = {0};
    PUSH(program->arena, *into,
         {order->name, order->position, order->number, .kind = SENTENCE_CLAUSES});
    if (!read_inclusion(program, order, &inclusion))
        return;
    Sentences sentences = library_procedure(program, &inclusion), included = {0};
    if (sentences.count == 0) {
        read_member(program, inclusion.name);
        sentences = library_procedure(program, &inclusion);
    }
    if (sentences.count == 0)
        ct_error(program, inclusion.name->position, 110,
                 "%s is neither after *LIBRARY nor in a .ct file of that name beside the source",
                 inclusion.name->text);
    else if (includer->count++ == INCLUSION_LIMIT)
        ct_error(program, order->position, 110,
                 "there are more than %d inclusions; does a procedure include itself?",
                 INCLUSION_LIMIT);
    else if (includer->count <= INCLUSION_LIMIT)
        include_all(includer, sentences, &included);
    EACH (sentence, included)
        PUSH(program->arena, *(inclusion.is_here ? into : &includer->appended), *sentence);
}

static void include_all(Includer *includer, Sentences sentences, Sentences *into)
{
    EACH (sentence, sentences) {
        if (ct_token_is(sentence->tokens.items, "INCLUDE"))
            include(includer, sentence, into);
        else
            PUSH(includer->program->arena, *into, *sentence);
    }
}

void ct_expand_inclusions(Program *program)
{
    Includer includer = {.program = program};
    Sentences expanded = {0};
    include_all(&includer, program->text.sentences, &expanded);
    EACH (sentence, includer.appended)
        PUSH(program->arena, expanded, *sentence);
    program->text.sentences = expanded;
}

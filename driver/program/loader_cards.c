/* The loader's cards that are about decks and sections: $NAME, $USE, $OMIT, $SIZE, $ORIGIN and
 * $INCLUDE. They become the loader's request. */
#include "driver/program/program.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    Program *program;
    Arena *arena;
    Diagnostics *diagnostics;
    Table origins; /* of LinkRequest, by symbol: the first link that has it */
} Reader;

/* Splits `deck(name)`, and gives the name. */
static const char *take_qualifier(Reader *reader, CardField field, const char *text, Word *deck)
{
    const char *open = strchr(text, '(');
    size_t length = strlen(text);
    *deck = 0;
    if (!open || open == text || text[length - 1] != ')' || is_quoted(field))
        return text;
    take_name(reader->diagnostics, field, arena_string(reader->arena, text, open - text), deck);
    return arena_string(reader->arena, open + 1, text + length - open - 2);
}

static bool take_qualified_name(Reader *reader, CardField field, QualifiedName *name)
{
    name->position = field.position;
    return take_name(reader->diagnostics, field,
                     take_qualifier(reader, field, field.text, &name->deck), &name->name);
}

static bool is_mentioned(const Program *program, Word name)
{
    EACH (request, program->request.decks)
        EACH (entry, request->deck->dictionary)
            if (entry->name == name)
                return true;
    return false;
}

Deck *deck_with_own_dictionary(Arena *arena, const Deck *deck)
{
    Deck *copy = arena_copy(arena, deck, sizeof *copy);
    copy->dictionary.items =
        arena_copy(arena, copy->dictionary.items, copy->dictionary.count * sizeof(DictionaryEntry));
    return copy;
}

/* Entries are matched in the decks as they came, so that two names can change places. */
static bool rename_section(Reader *reader, QualifiedName old, Word new_name)
{
    bool is_found = false;
    const DeckList *originals = &reader->program->step->decks;
    for (size_t n = 0; n < originals->count; n++) {
        const Deck *original = originals->items[n];
        DeckRequest *request = &reader->program->request.decks.items[n];
        for (size_t i = FIRST_ENTRY; i < original->dictionary.count; i++) {
            if (original->dictionary.items[i].name != old.name ||
                (old.deck && old.deck != bcd_from_name(original->name)))
                continue;
            Deck *copy = deck_with_own_dictionary(reader->arena, request->deck);
            copy->dictionary.items[i].name = new_name;
            request->deck = copy;
            is_found = true;
        }
    }
    return is_found;
}

/* A file's name is quoted, even within the brackets that follow a deck's. */
static bool names_file(CardField field)
{
    const Card *card = field.position.card;
    int column = field.position.column;
    while (card_column(card, column) != '=' && card_column(card, column) != '\'' &&
           column < CARD_COLUMNS)
        column++;
    return card_column(card, column) == '\'';
}

static void read_name(Reader *reader, CardField field)
{
    const char *equals = strchr(field.text, '=');
    if (!equals) {
        report_error(reader->diagnostics, field.position, "old=new is needed here");
        return;
    }
    CardField left = {arena_string(reader->arena, field.text, equals - field.text), field.position};
    QualifiedName old;
    Word new_name;
    if (names_file(field)) {
        const char *name = take_qualifier(reader, left, left.text, &old.deck);
        PUSH(reader->arena, reader->program->file_renamings,
             {old.deck, name, equals + 1, field.position, false});
    } else if (take_qualified_name(reader, left, &old) &&
               take_name(reader->diagnostics, field, equals + 1, &new_name) &&
               !rename_section(reader, old, new_name)) {
        report_error(reader->diagnostics, field.position, "%s is in no deck%s", NAME_OF(old.name),
                     old.deck ? " of that name" : "");
    }
}

static void read_use(Reader *reader, CardField field)
{
    QualifiedName name;
    if (!take_qualified_name(reader, field, &name))
        return;
    if (name.deck)
        PUSH(reader->arena, reader->program->request.used, name);
    else
        report_error(reader->diagnostics, field.position, "deck(name) is needed here");
}

static void read_omit(Reader *reader, CardField field)
{
    QualifiedName name;
    if (!take_qualified_name(reader, field, &name))
        return;
    if (name.deck || is_mentioned(reader->program, name.name))
        PUSH(reader->arena, reader->program->request.omitted, name);
    else
        report_error(reader->diagnostics, field.position, "%s is in no deck", NAME_OF(name.name));
}

static void read_size(Reader *reader, CardField field)
{
    const char *size = value_for_key(field, "//");
    if (size)
        take_number(reader->diagnostics, field, size, 0, ADDRESS_MASK,
                    &reader->program->request.least_common_length);
    else
        report_error(reader->diagnostics, field.position, "//=words is needed here");
}

static bool has_deck(const Program *program, Word name)
{
    EACH (request, program->request.decks)
        if (bcd_from_name(request->deck->name) == name)
            return true;
    return library_find(&program->job->library, name) != NULL;
}

/* The runtime takes no core, so there is nothing to move for a deck of IBM's library. */
static void read_include(Reader *reader, CardField field)
{
    Program *program = reader->program;
    Word name;
    if (program->request.links.count == 0)
        report_error(reader->diagnostics, field.position, "$INCLUDE must follow an $ORIGIN card");
    else if (take_name(reader->diagnostics, field, field.text, &name) &&
             (!runtime_replaces_deck(name) || has_deck(program, name) ||
              is_mentioned(program, name)))
        PUSH(reader->arena, LAST(program->request.links).included, {0, name, field.position});
}

/* The links are kept in the host's memory, so the unit and REW change nothing. */
static void read_origin_option(Reader *reader, CardField field, LinkRequest *link)
{
    const char *text = field.text;
    bool is_octal = *text == 'O' && text[1] && !text[1 + strspn(text + 1, "01234567")];
    unsigned long octal = is_octal ? strtoul(text + 1, NULL, 8) : 0;
    if (is_octal && octal < CORE_SIZE)
        link->origin = octal;
    else if (*text >= '0' && *text <= '9')
        take_number(reader->diagnostics, field, text, 1, ADDRESS_MASK, &link->origin);
    else if (*text && unit_function_named(text) == NO_FUNCTION && strcmp(text, "REW") != 0 &&
             strcmp(text, "NOREW") != 0)
        report_error(reader->diagnostics, field.position,
                     "an address, a unit such as SYSUT2, REW or NOREW is needed here");
}

/* A new symbol is the end of the link in hand. */
static void read_origin(Reader *reader, const LoaderCard *card)
{
    Program *program = reader->program;
    CardField symbol = first_operand(&card->control);
    if (!take_name(reader->diagnostics, symbol, symbol.text, &(Word){0}))
        return;
    if (program->request.links.count == LINK_LIMIT) {
        report_error(reader->diagnostics, symbol.position, "there are more than %d links",
                     LINK_LIMIT);
        return;
    }
    const LinkRequest *sibling = table_find_name(&reader->origins, symbol.text);
    LinkRequest link = {sibling ? sibling->parent : program->request.links.count,
                        sibling ? sibling->origin : 0, .position = symbol.position};
    for (size_t i = 1; i < card->control.operands.count; i++)
        read_origin_option(reader, card->control.operands.items[i], &link);
    if (!sibling)
        *table_name_slot(reader->arena, &reader->origins, symbol.text) =
            arena_copy(reader->arena, &link, sizeof link);
    PUSH(reader->arena, program->request.links, link);
    for (size_t n = decks_before(program->step, card); n < program->request.decks.count; n++)
        program->request.decks.items[n].link = program->request.links.count;
}

static void read_fields(Reader *reader, const ControlCard *control, const char *keyword,
                        void (*read)(Reader *reader, CardField field))
{
    if (!has_keyword(control, keyword))
        return;
    CardFields fields = operands_of(reader->arena, control);
    if (fields.count == 0)
        read(reader, first_operand(control));
    EACH (field, fields)
        read(reader, *field);
}

size_t decks_before(const Step *step, const LoaderCard *card)
{
    size_t count = 0;
    for (size_t i = 0; i < card->input_count; i++)
        count += step->inputs.items[i].deck_count;
    return count;
}

/* The other cards speak of sections by their new names. */
void read_loader_cards(Program *program)
{
    Reader reader = {program, program->job->arena, .diagnostics = program->job->diagnostics};
    EACH (deck, program->step->decks)
        PUSH(reader.arena, program->request.decks, {.deck = *deck});
    EACH (card, program->step->loader_cards)
        read_fields(&reader, &card->control, "$NAME", read_name);
    EACH (card, program->step->loader_cards) {
        if (has_keyword(&card->control, "$ORIGIN"))
            read_origin(&reader, card);
        read_fields(&reader, &card->control, "$USE", read_use);
        read_fields(&reader, &card->control, "$OMIT", read_omit);
        read_fields(&reader, &card->control, "$SIZE", read_size);
        read_fields(&reader, &card->control, "$INCLUDE", read_include);
    }
}

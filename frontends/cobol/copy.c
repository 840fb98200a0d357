/* COPY name [FROM LIBRARY] [REPLACING word BY word ...].
 *
 * The library is the folder of the source. Without FROM LIBRARY, a data entry may also copy an
 * earlier entry of the same program. An entry that copies keeps its own level and name. */
#include "frontends/cobol/parser.h"
#include "frontends/commercial/library.h"

#include <string.h>

enum { NESTING_LIMIT = 8, TOKEN_LIMIT = 1000000 };

typedef struct {
    CobolSyntax *syntax;
    Tokens result;
    bool has_given_up;
} Copier;

static void copy_tokens(Copier *copier, Tokens tokens, int depth);

static bool read_member(CobolSyntax *syntax, Lexeme name, Tokens *tokens)
{
    static const char *const extensions[] = {".cpy", ".cob", ".cbl", "", NULL};
    Cards cards;
    if (!library_member(syntax->arena, name.position.card, name.text, extensions, &cards))
        return false;
    *tokens = scan_cobol(syntax, cards);
    return true;
}

static int level_at(Tokens tokens, size_t index)
{
    int level = tokens.items && index < tokens.count ? integer_of(tokens.items[index].lexeme) : 0;
    return level == LEVEL_ALONE || level == LEVEL_RENAMES ? 1 : level;
}

static bool find_earlier_entry(const Copier *copier, Lexeme name, Tokens *tokens)
{
    Tokens earlier = copier->result;
    earlier.count -= 2;
    size_t first = 0;
    while (first < earlier.count &&
           !(token_starts_entry(earlier, first) && token_is_word(earlier, first + 1, name.text)))
        first++;
    if (first == earlier.count)
        return false;
    size_t end = first + 1;
    for (; end < earlier.count; end++)
        if (token_is(earlier, end - 1, '.') &&
            !(token_is(earlier, end, INTEGER) && level_at(earlier, end) > level_at(earlier, first)))
            break;
    *tokens = (Tokens){earlier.items + first, end - first, end - first};
    return true;
}

/* Its levels go down as far as the entry that copies it is below its first. */
static Tokens adapted(Copier *copier, Tokens text, Tokens replacements, bool is_entry)
{
    Arena *arena = copier->syntax->arena;
    bool has_head =
        is_entry && text.count >= 2 && token_starts_entry(text, 0) && token_is(text, 1, NAME);
    int deeper =
        has_head ? level_at(copier->result, copier->result.count - 2) - level_at(text, 0) : 0;
    Tokens result = {0};
    for (size_t i = has_head ? 2 : 0; text.items && i < text.count; i++) {
        Token token = text.items[i];
        if (token.kind == INTEGER && token_starts_entry(text, i) &&
            level_at(text, i) < LEVEL_RENAMES && level_at(text, i) > 1)
            token.lexeme.text = arena_printf(arena, "%d", level_at(text, i) + deeper);
        for (size_t r = 0; r < replacements.count; r += 3)
            if (token_is_word(text, i, replacements.items[r].lexeme.text))
                token = replacements.items[r + 2];
        PUSH(arena, result, token);
    }
    return result;
}

/* Gives the index of the first token that is no part of the COPY. */
static size_t copy_member(Copier *copier, Tokens tokens, size_t at, int depth)
{
    CobolSyntax *syntax = copier->syntax;
    Diagnostics *diagnostics = syntax->compilation->diagnostics;
    Lexeme name = tokens.items[at + 1].lexeme;
    use_extension(syntax->compilation, tokens.items[at].lexeme.position, "COPY");
    bool is_in_library =
        token_is_word(tokens, at + 2, "FROM") && token_is_word(tokens, at + 3, "LIBRARY");
    at += is_in_library ? 4 : 2;
    Tokens replacements = {0}, text = {0};
    if (token_is_word(tokens, at, "REPLACING"))
        for (replacements.items = &tokens.items[++at];
             token_is_word(tokens, at + 1, "BY") && at + 2 < tokens.count; at += 3)
            replacements.count += 3;

    bool is_entry = token_starts_entry(copier->result, copier->result.count - 2);
    if (depth == NESTING_LIMIT || copier->result.count > TOKEN_LIMIT) {
        report_error(diagnostics, name.position, "%s copies itself, or copies too much", name.text);
        copier->has_given_up = true;
    } else if ((is_in_library || !is_entry || !find_earlier_entry(copier, name, &text)) &&
               !read_member(syntax, name, &text)) {
        report_error(diagnostics, name.position,
                     "there is no file %s to copy beside the source, with or without .cpy, .cob or "
                     ".cbl",
                     name.text);
    }
    copy_tokens(copier, adapted(copier, text, replacements, is_entry), depth + 1);
    return at +
           (token_is(tokens, at, '.') && token_is(copier->result, copier->result.count - 1, '.'));
}

static void copy_tokens(Copier *copier, Tokens tokens, int depth)
{
    for (size_t i = 0; i < tokens.count && !(copier->has_given_up && depth > 0);) {
        if (token_is_word(tokens, i, "COPY") &&
            (token_is(tokens, i + 1, NAME) || token_is(tokens, i + 1, TEXT)))
            i = copy_member(copier, tokens, i, depth);
        else
            PUSH(copier->syntax->arena, copier->result, tokens.items[i++]);
    }
}

Tokens expand_copies(CobolSyntax *syntax, Tokens tokens)
{
    Copier copier = {.syntax = syntax};
    copy_tokens(&copier, tokens, 0);
    return copier.result;
}

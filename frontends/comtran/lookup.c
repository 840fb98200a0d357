/* What a name means. A synonym from CALL stands for its old name, wherever that could stand. The
 * name of a sentence is sought in the sections around the reference first. */
#include "frontends/comtran/program.h"

/* Turns it inside out, as names.h wants it. */
static QualifiedName qualified(Program *program, Tokens name)
{
    QualifiedName result = {0};
    for (size_t i = name.count; i-- > 0;) {
        const Token *token = &name.items[i];
        const QualifiedName *old = table_find_name(&program->synonyms, token->text);
        if (!old) {
            PUSH(program->arena, result, {token->text, token->position});
            continue;
        }
        EACH (qualifier, *old)
            PUSH(program->arena, result, {qualifier->text, token->position});
    }
    return result;
}

static void define_synonym(Program *program, Tokens old, const Token *new)
{
    enum { QUALIFIER_LIMIT = 100 };
    QualifiedName meaning = qualified(program, old);
    void **slot = table_name_slot(program->arena, &program->synonyms, new->text);
    if (*slot || table_find_name(&program->names.by_text, new->text))
        ct_error(program, new->position, 166, "the name %s is in use already", new->text);
    else if (meaning.count <= QUALIFIER_LIMIT)
        *slot = arena_copy(program->arena, &meaning, sizeof meaning);
}

void ct_define_synonyms(Program *program)
{
    EACH (sentence, program->text.sentences)
        for (size_t i = 0; sentence->kind == SENTENCE_CALL && i < sentence->names.count; i++)
            define_synonym(program, sentence->names.items[i]->name,
                           sentence->results.items[i]->name.items);
}

void ct_check_synonyms(Program *program)
{
    EACH (sentence, program->text.sentences)
        if (sentence->kind == SENTENCE_CALL)
            EACH (old, sentence->names)
                ct_find(program, (*old)->name, ~0U, 0);
}

Named *ct_match(Program *program, Tokens name, unsigned kinds)
{
    QualifiedName sought = qualified(program, name);
    Named *found = NULL;
    for (const Procedure *section = kinds == NAMES_PROCEDURE ? program->here : NULL; section;
         section = section->section) {
        if (section->sentence->kind != SENTENCE_BEGIN || !section->named.text)
            continue;
        PUSH(program->arena, sought, {.text = section->named.text});
        if (names_match(&program->names, sought, kinds, &found) == 1)
            return found;
        sought.count--;
    }
    return names_match(&program->names, sought, kinds, &found) == 1 ? found : NULL;
}

Named *ct_find(Program *program, Tokens name, unsigned kind, int number)
{
    Named *found = ct_match(program, name, kind);
    if (found)
        return found;
    QualifiedName sought = qualified(program, name);
    if (!sought.items)
        return NULL;
    if (names_match(&program->names, sought, kind, NULL) > 1)
        number = 166;
    else if (names_match(&program->names, sought, ~0U, NULL) == 0)
        number = table_find_name(&program->names.by_text, sought.items->text) ? 101
                 : number == 46                                               ? 41
                                                                              : 108;
    size_t index = program->diagnostics->list.count;
    names_find(&program->names, sought, kind,
               kind == NAMES_DATA        ? "the name of data"
               : kind == NAMES_CONDITION ? "a condition"
               : kind == NAMES_PROCEDURE ? "a sentence or a section"
               : kind == NAMES_FILE      ? "a file"
                                         : "what is wanted here");
    ct_number_message(program, index, number);
    return NULL;
}

Data *ct_find_data(Program *program, Tokens name, int number)
{
    Data *data = (Data *)ct_find(program, name, NAMES_DATA, number);
    return data && !data->is_faulty ? data : NULL;
}

Procedure *ct_find_procedure(Program *program, Tokens name, int number)
{
    Procedure *procedure = (Procedure *)ct_find(program, name, NAMES_PROCEDURE, number);
    if (procedure)
        procedure->is_referenced = true;
    return procedure;
}

const char *ct_spell(Program *program, const Named *named)
{
    return named->text ? names_spell(&program->names, named) : "this entry";
}

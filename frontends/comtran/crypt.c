/* CRYPT, the machine's own language among the sentences (J 02.08).
 *
 * All of a program's CRYPT is rewritten as one MAP routine, which is assembled and put at the end
 * of the compiled deck. The sentences call it at one gate, with the number of the place to go to.
 * It returns the number of the procedure to go on at, with the index registers as they were. Names
 * of the program become symbols that start with a period, as no name in CRYPT can. */
#include "frontends/assembler/assembler.h"
#include "frontends/comtran/program.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { LABEL_END = 6, OPERATION = 8, OPERATION_END = 14, VARIABLE_FIELD = 16, LAST_COLUMN = 72 };

/* The address of a subscripted field, which is worked out at the gate. */
typedef struct {
    const Data *data;
    Expr *reference;
    IrObject *cell;
} SymbolicRegister;

struct Crypt {
    CardList cards;
    VECTOR(const Card *) originals; /* one for each of those */
    Table labels;
    VECTOR(Procedure *) procedures; /* of the labels */
    VECTOR(const char *) entries;
    VECTOR(IrBlock *) exits;
    VECTOR(IrPlace) places; /* for which .D0, .D1 and so on stand */
    VECTOR(SymbolicRegister) registers;
    IrBlock *gate;
    IrPlace number;
    IrObject *routine;
};

static bool is_remark(const Card *card)
{
    return card_column(card, 1) == '*' ||
           (int)strspn(card->text, " ") >= MINIMUM(card->length, LAST_COLUMN);
}

/* Digits in columns 1-6 are the card's serial number. */
static Token label_on(Program *program, const Card *card)
{
    Token label = ct_squeeze(program, card, 1, LABEL_END);
    if (!label.text[strspn(label.text, "0123456789")])
        label.text = "";
    return label;
}

void ct_declare_crypt(Program *program, const Sentence *sentence)
{
    if (!program->crypt)
        program->crypt = NEW(program->arena, Crypt, .gate = ir_block(program->unit),
                             .number = builder_cell(&program->builder));
    EACH (card, sentence->crypt) {
        Token label = label_on(program, card);
        if (is_remark(card) || !*label.text)
            continue;
        void **slot = table_name_slot(program->arena, &program->crypt->labels, label.text);
        if (*label.text == '.' || *slot) {
            ct_error(program, label.position, *slot ? 166 : 54,
                     *slot ? "there is a label %s already" : "%s cannot start with a period",
                     label.text);
            continue;
        }
        *slot = ct_new_procedure(program, label, NULL);
        PUSH(program->arena, program->crypt->procedures, *slot);
    }
}

static void add_card(Program *program, const char *label, const char *operation, const char *field)
{
    const Card *original = program->unit->current_card;
    Card card =
        card_from_text(arena_printf(program->arena, "%-6s %-7s %s", label, operation, field));
    card.file = original->file;
    card.number = original->number;
    if (card.length > LAST_COLUMN)
        ct_error(program, (Position){original, VARIABLE_FIELD}, 0,
                 "this variable field is too long");
    PUSH(program->arena, program->crypt->cards, card);
    PUSH(program->arena, program->crypt->originals, original);
}

static const char *symbol_named(Program *program, char kind, size_t number)
{
    return arena_printf(program->arena, ".%c%zu", kind, number);
}

static const char *exit_to(Program *program, IrBlock *block)
{
    PUSH(program->arena, program->crypt->exits, block);
    return symbol_named(program, 'P', program->crypt->exits.count - 1);
}

static const char *symbol_for(Program *program, IrPlace place)
{
    place.object->is_exposed = true;
    PUSH(program->arena, program->crypt->places, place);
    return symbol_named(program, 'D', program->crypt->places.count - 1);
}

/* The subscripts are read by the parser of sentences, as those of a target of SET. */
static const char *register_for(Program *program, const Data *data, Position start, int last)
{
    Scan scan = {0};
    PUSH(program->arena, scan.tokens, {TOKEN_WORD, "SET", start});
    ct_scan(program, &scan, start.card, start.column, last);
    Sentence sentence = {.tokens = scan.tokens};
    if (!scan.is_faulty)
        ct_parse(program, &sentence);
    if (sentence.performed.count > 0)
        ct_error(program, start, 71, "a subscript in CRYPT cannot refer to a function");
    if (sentence.clauses.count == 0 || sentence.performed.count > 0)
        return "0";
    IrObject *cell = ir_object(program->unit, arena_printf(program->arena, "SR"), IR_LOCAL, 1);
    PUSH(program->arena, program->crypt->registers,
         {data, sentence.clauses.items[0]->targets.items[0], cell});
    return symbol_for(program, ir_place(cell));
}

static int closing_column(const Card *card, int column)
{
    for (int depth = 0; column < LAST_COLUMN; column++) {
        depth += (card_column(card, column) == '(') - (card_column(card, column) == ')');
        if (depth == 0)
            break;
    }
    return column;
}

/* `*end` is the column after the name, and is moved past its subscripts. */
static const char *rewrite_name(Program *program, Token name, int *end, bool *is_indirect)
{
    const Compilation *compilation = program->compilation;
    Tokens simple = ct_simple_name(&name);
    if (!isupper((unsigned char)*name.text) || table_find_name(&program->crypt->labels, name.text))
        return name.text;
    const Data *data = (Data *)ct_match(program, simple, NAMES_DATA);
    if (data && card_column(name.position.card, *end) == '(') {
        *end = closing_column(name.position.card, *end) + 1;
        *is_indirect = true;
        return register_for(program, data, name.position, *end - 1);
    }
    if (data)
        return symbol_for(program, ir_place_after(ir_place(data->item.object),
                                                  data->item.offset / CHARACTERS_PER_WORD));
    if (ct_match(program, simple, NAMES_PROCEDURE))
        return exit_to(program, ct_find_procedure(program, simple, 0)->block);
    if (!table_find_name(&program->names.by_text, name.text) && strlen(name.text) < NAME_SIZE &&
        compilation->step_defines && compilation->step_defines(compilation->step, name.text))
        return name.text;
    ct_find(program, simple, NAMES_DATA | NAMES_PROCEDURE, 191);
    return "0";
}

static bool is_in_name(char character)
{
    return isalnum((unsigned char)character) || character == '.';
}

/* A blank ends the field, unless it is within parentheses. */
static const char *rewrite_field(Program *program, const Card *card, bool *is_indirect)
{
    const char *field = "";
    int column = ct_squeeze(program, card, OPERATION_END + 1, VARIABLE_FIELD).position.column;
    for (int depth = 0; column <= LAST_COLUMN && (depth > 0 || card_column(card, column) != ' ');) {
        int end = column + 1;
        while (end <= LAST_COLUMN && is_in_name(card_column(card, column)) &&
               is_in_name(card_column(card, end)))
            end++;
        Token token = ct_squeeze(program, card, column, end - 1);
        depth += (*token.text == '(') - (*token.text == ')');
        field = arena_printf(program->arena, "%s%s", field,
                             rewrite_name(program, token, &end, is_indirect));
        column = end;
    }
    return field;
}

static bool is_forbidden(const Token *operation)
{
    static const char *const names[] = {"HEAD", "VFD",  "DEC",   "DUP",   "ORG",   "SYN", "END",
                                        "CALL", "SAVE", "ENTRY", "MACRO", "BEGIN", "USE", "FILE"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (ct_token_is(operation, names[i]))
            return true;
    return false;
}

static void rewrite_card(Program *program, const Card *card)
{
    Token operation = ct_squeeze(program, card, OPERATION, OPERATION_END);
    const char *field = card->length < VARIABLE_FIELD ? "" : card->text + VARIABLE_FIELD - 1;
    bool is_indirect = false;
    program->unit->current_card = card;
    if (card_column(card, OPERATION - 1) != ' ' || card_column(card, OPERATION) == ' ') {
        ct_error(program, (Position){card, OPERATION}, 115,
                 "wrong columns: in CRYPT a label is in 1-6, the operation starts in 8, and the "
                 "variable field in 16");
        return;
    }
    if (is_forbidden(&operation)) {
        ct_error(program, operation.position, ct_token_is(&operation, "VFD") ? 151 : 115,
                 "%s is no operation of CRYPT", operation.text);
        return;
    }
    if (ct_token_is(&operation, "BCI") || ct_token_is(&operation, "OCT"))
        field = arena_printf(program->arena, "%.*s", LAST_COLUMN - VARIABLE_FIELD + 1, field);
    else
        field = rewrite_field(program, card, &is_indirect);
    if (is_indirect && strchr(operation.text, '*'))
        ct_error(program, operation.position, 115, "a subscripted name is indirect already");
    else
        add_card(program, label_on(program, card).text,
                 arena_printf(program->arena, "%s%s", operation.text, is_indirect ? "*" : ""),
                 field);
}

static void enter_at(Program *program, const char *label)
{
    Crypt *crypt = program->crypt;
    ir_store(program->unit, crypt->number,
             ir_integer(program->unit, (int64_t)crypt->entries.count));
    ir_jump(program->unit, crypt->gate);
    PUSH(program->arena, crypt->entries, label);
}

void ct_lower_crypt(Program *program, const Sentence *sentence)
{
    const char *start = symbol_named(program, 'E', program->crypt->entries.count);
    IrBlock *after = ir_block(program->unit);
    enter_at(program, start);
    add_card(program, start, "BSS", "0");
    EACH (card, sentence->crypt)
        if (!is_remark(card))
            rewrite_card(program, card);
    add_card(program, "", "TRA", exit_to(program, after));
    ir_begin(program->unit, after);
}

static void load_register(Program *program, const SymbolicRegister *symbolic)
{
    builder_start(&program->builder, symbolic->reference->position.card);
    Operand element = ct_data_operand(program, symbolic->data, symbolic->reference);
    if (element.kind == OPERAND_FAULTY)
        return;
    IrCall descriptor = {0};
    field_pass(&program->builder, &descriptor, element.field);
    ir_store(program->unit, ir_place(symbolic->cell),
             ir_load(program->unit, IR_INTEGER, *descriptor.arguments.items));
}

static void add_gate(Program *program)
{
    static const char *const cards[][3] = {
        {".OUT", "PXA", "0,4"}, {".X1", "AXT", "**,1"}, {".X2", "AXT", "**,2"},
        {".X4", "AXT", "**,4"}, {"", "TRA", "1,4"},     {".GATE", "SXA", ".X4,4"},
        {"", "SXA", ".X2,2"},   {"", "SXA", ".X1,1"},   {"", "PAC", "0,4"},
        {"", "TRA", "*+1,4"},
    };
    const Crypt *crypt = program->crypt;
    for (size_t i = 0; i < crypt->exits.count; i++) {
        add_card(program, symbol_named(program, 'P', i), "AXT",
                 arena_printf(program->arena, "%zu,4", i));
        add_card(program, "", "TRA", ".OUT");
    }
    for (size_t i = 0; i < COUNT_OF(cards); i++)
        add_card(program, cards[i][0], cards[i][1], cards[i][2]);
    EACH (entry, crypt->entries)
        add_card(program, "", "TRA", *entry);
    add_card(program, "", "END", "");
}

void ct_finish_crypt(Program *program)
{
    Crypt *crypt = program->crypt;
    IrUnit *unit = program->unit;
    if (!crypt)
        return;
    EACH (label, crypt->procedures) {
        if ((*label)->is_referenced) {
            ir_begin(unit, (*label)->block);
            enter_at(program, (*label)->named.text);
        }
    }
    ir_begin(unit, crypt->gate);
    EACH (symbolic, crypt->registers)
        load_register(program, symbolic);
    IrCall call =
        support_call(&program->builder, ".GATE", ir_load(unit, IR_INTEGER, crypt->number));
    crypt->routine = call.callee;
    IrExit exit = {IR_SWITCH, .value = support_result(&program->builder, call, IR_INTEGER)};
    EACH (block, crypt->exits)
        PUSH(program->arena, exit.targets, *block);
    ir_exit(unit, exit);
    add_gate(program);
}

static const Card *original_of(const Crypt *crypt, const Card *card)
{
    bool is_ours = card >= crypt->cards.items && card < crypt->cards.items + crypt->cards.count;
    return is_ours ? crypt->originals.items[card - crypt->cards.items] : card;
}

/* NULL after errors. */
static Module *assemble(Program *program, Model model)
{
    const Crypt *crypt = program->crypt;
    size_t first = program->diagnostics->list.count;
    Compiled compiled = map_assemble(&(Compilation){
        program->arena, program->diagnostics, CARDS_OF(crypt->cards), "CRYPT", .model = &model});
    for (size_t i = first; i < program->diagnostics->list.count; i++) {
        Position *position = &program->diagnostics->list.items[i].position;
        *position = (Position){original_of(crypt, position->card),
                               MINIMUM(position->column, VARIABLE_FIELD)};
        if (position->column < VARIABLE_FIELD &&
            program->diagnostics->list.items[i].severity == SEVERITY_ERROR)
            ct_number_message(program, i, 115);
    }
    Module *routine = *compiled.modules.items;
    for (size_t i = 0; routine && i < routine->items.count; i++) {
        Item *item = &routine->items.items[i];
        item->card = original_of(crypt, item->card);
        if (item->kind > ITEM_TEXT && (item->kind != ITEM_RESERVE || item->address.offset < 0)) {
            ct_error(program, AT_CARD(item->card), 115, "this is no operation of CRYPT");
            return NULL;
        }
    }
    return routine;
}

/* What an external of the routine stands for in the program, if anything. */
static Field meaning_of(const Program *program, const Module *module, const Symbol *external)
{
    char *end;
    size_t number =
        strncmp(external->name, ".D", 2) == 0 ? strtoul(external->name + 2, &end, 10) : SIZE_MAX;
    if (number < program->crypt->places.count && !*end) {
        IrPlace place = program->crypt->places.items[number];
        return field_symbol(ct_symbol_of(module, place.object), place.offset);
    }
    EACH (symbol, module->symbols)
        if ((*symbol)->is_external && strcmp((*symbol)->name, external->name) == 0)
            return field_symbol(*symbol, 0);
    return (Field){0};
}

void ct_link_crypt(Program *program, Module *module)
{
    Module *routine = program->crypt ? assemble(program, module->model) : NULL;
    if (!routine)
        return;
    Table bindings = {0};
    Symbol *stand_in = ct_symbol_of(module, program->crypt->routine);
    EACH (each, routine->symbols) {
        Symbol *symbol = *each;
        Field meaning = symbol->is_external ? meaning_of(program, module, symbol) : (Field){0};
        if (meaning.symbol) {
            ct_bind(program, &bindings, symbol, meaning);
            continue;
        }
        if (stand_in && symbol->name && strcmp(symbol->name, ".GATE") == 0)
            ct_bind(program, &bindings, stand_in, field_symbol(symbol, 0));
        symbol->location += symbol->is_external || symbol->is_absolute ? 0 : module->length;
        symbol->id = module->symbols.count;
        PUSH(program->arena, module->symbols, symbol);
    }
    EACH (item, routine->items) {
        item->location += module->length;
        PUSH(program->arena, module->items, *item);
    }
    module->length += routine->length;
    ct_rebind(module, &bindings);
}

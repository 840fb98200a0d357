/* Calls out of a program, and the ways into it.
 *
 * There is no linkage section. An entry point copies its first arguments into the items that it
 * receives, and a return copies the items that it provides into the rest. */
#include "frontends/cobol/program.h"

#include <string.h>

static bool is_external_name(Program *program, Lexeme name)
{
    size_t length = strspn(name.text, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789.");
    if (name.text[length] || length >= NAME_SIZE)
        complain_at(program, name.position,
                    "a routine's name is up to six letters, digits and periods");
    return !name.text[length] && length < NAME_SIZE;
}

static EntryPoint *find_entry_point(Program *program, Lexeme name)
{
    EACH (entry, program->entry_points)
        if (strcmp(entry->statement->word.text, name.text) == 0)
            return entry;
    return NULL;
}

void declare_entry_points(Program *program)
{
    EACH (each, program->ast->statements) {
        const Sentence *statement = *each;
        if (statement->verb != DO_ENTRY || !is_external_name(program, statement->word))
            continue;
        if (find_entry_point(program, statement->word)) {
            complain_at(program, statement->word.position,
                        "there is already an entry of this name");
            continue;
        }
        size_t count = statement->targets.count + statement->sources.count;
        EntryPoint entry = {statement, ir_block(program->unit),
                            NEW_ARRAY(program->arena, Argument, count + 1)};
        for (size_t i = 0; i < count; i++)
            entry.arguments[i] = argument_new(program->builder);
        PUSH(program->arena, program->entry_points, entry);
    }
}

/* Gives the values that take editing, the first time that the program is entered. */
static void set_up(Program *program)
{
    if (program->late_values.count == 0)
        return;
    if (!program->set_up) {
        program->setting_up = ir_block(program->unit);
        program->set_up = junction_new(program->builder);
    }
    builder_perform(program->builder, program->setting_up, program->set_up);
}

static void compile_setting_up(Program *program)
{
    Builder *builder = program->builder;
    IrUnit *unit = program->unit;
    IrPlace is_done = builder_cell(builder);
    IrBlock *done = ir_block(unit);
    ir_begin(unit, program->setting_up);
    builder_branch(builder, ir_load(unit, IR_INTEGER, is_done), (Outcomes){done, NULL, done});
    ir_store(unit, is_done, ir_integer(unit, 1));
    EACH (late, program->late_values) {
        builder_start(builder, late->value->position.card);
        number_store(builder, number_of(program, operand_of(program, late->value)),
                     item_field(builder, &late->data->item, NULL), (Storing){0});
    }
    ir_begin(unit, done);
    junction_place(builder, program->set_up, done);
}

/* A source that came without a $ card and has no entry point is the main program, wherever it is.
 */
void compile_entrances(Program *program, IrBlock *start)
{
    IrUnit *unit = program->unit;
    bool is_main = !program->compilation->deck_name && program->entry_points.count == 0;
    IrEntry main = {is_main ? IR_MAIN_ENTRY : NULL, unit->card, .block = ir_block(unit)};
    builder_start(program->builder, unit->card);
    ir_begin(unit, main.block);
    set_up(program);
    ir_jump(unit, start);
    if (program->set_up)
        compile_setting_up(program);
    PUSH(program->arena, unit->entries, main);
    EACH (entry, program->entry_points)
        PUSH(program->arena, unit->entries,
             {entry->statement->word.text, entry->statement->position.card, .block = entry->start});
}

/* Control that comes from the sentence before goes past. */
void compile_entry_point(Program *program, const Sentence *statement)
{
    Builder *builder = program->builder;
    EntryPoint *entry = find_entry_point(program, statement->word);
    if (!entry || entry->statement != statement)
        return;
    IrBlock *beyond = ir_block(program->unit);
    ir_jump(program->unit, beyond);
    ir_begin(program->unit, entry->start);
    set_up(program);
    program->files_checked = 0;
    size_t received = statement->targets.count;
    for (size_t i = 0; i < received + statement->sources.count; i++) {
        Operand item = item_operand(program, i < received ? statement->targets.items[i]
                                                          : statement->sources.items[i - received]);
        if (item.category == IS_FAULTY)
            continue;
        argument_take(builder, entry->arguments[i], (int)i, item.field.picture.size);
        if (i < received)
            argument_read(builder, entry->arguments[i],
                          field_part(item.field, 0, item.field.picture.size));
    }
    ir_begin(program->unit, beyond);
    program->files_checked = 0;
}

void compile_return_via(Program *program, const Sentence *statement)
{
    Builder *builder = program->builder;
    IrUnit *unit = program->unit;
    const EntryPoint *entry = find_entry_point(program, statement->word);
    if (!entry) {
        complain_at(program, statement->word.position,
                    "this program has no entry point of this name");
        return;
    }
    const Argument *argument = entry->arguments + entry->statement->targets.count;
    if (program->compilation->diagnostics->error_count == 0) {
        EACH (provided, entry->statement->sources) {
            Operand item = item_operand(program, *provided);
            if (item.category != IS_FAULTY)
                argument_write(builder, *argument, item.field);
            argument++;
        }
    }
    if (statement->value) {
        IrBlock *normal = ir_block(unit);
        IrExpression *way = builder_keep(builder, integer_operand(program, statement->value));
        builder_branch(builder, way, (Outcomes){normal, normal, NULL});
        ir_exit(unit, (IrExit){IR_RETURN_NTH, .value = way});
        ir_begin(unit, normal);
    }
    ir_exit(unit, (IrExit){.kind = IR_RETURN});
}

/* An argument's word has the position of the item's first character in its decrement. */
static void add_argument(Program *program, IrCall *call, const Expr *expr)
{
    Operand operand = item_operand(program, expr);
    if (operand.category == IS_FAULTY)
        return;
    if (operand.field.shift)
        complain_at(program, expr->position,
                    "an argument must keep its position in the word, whatever its subscripts are");
    ir_add_argument(program->unit, call, field_place(operand.field),
                    word_make(0, operand.field.offset % CHARACTERS_PER_WORD, 0, 0));
}

void compile_linkage_call(Program *program, const Sentence *statement)
{
    IrUnit *unit = program->unit;
    is_external_name(program, statement->word);
    if (find_entry_point(program, statement->word))
        complain_at(program, statement->word.position, "a program cannot call its own entry point");
    IrCall *call = NEW(program->arena, IrCall, .callee = ir_external(unit, statement->word.text));
    EACH (argument, statement->sources)
        add_argument(program, call, *argument);
    IrExit exit = {IR_CALL_AND_JUMP, .call = call};
    PUSH(program->arena, exit.targets, ir_block(unit));
    EACH (name, statement->targets) {
        const Procedure *procedure = find_procedure(program, *name);
        if (procedure)
            PUSH(program->arena, exit.targets, procedure->start);
    }
    ir_exit(unit, exit);
    ir_begin(unit, *exit.targets.items);
}

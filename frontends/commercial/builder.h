/* What COBOL and Commercial Translator share. A front end reads its own language, and leaves to
 * this folder what data looks like and what is done to it. Everything here makes IR.
 *
 *   picture.h       the form of one item, and its editing
 *   names.h         qualified names
 *   item.h          records: layout, subscripts, initial values, corresponding items
 *   field.h         characters in core: moving, comparing, examining
 *   number.h        numbers: loading, storing, and moves between any two forms
 *   calculation.h   arithmetic and numeric comparison
 *   records.h       files of records, and lines for the printers
 *   support.h       the MAP routines that the code calls
 *   library.h       the files that COPY and INCLUDE read
 *
 * Nothing here judges a program: the front end refuses what its language forbids before it asks.
 * This header has the state of one unit, and the kinds of control flow that both languages need. */
#pragma once

#include "backend/ir.h"

typedef VECTOR(Word) Words;

/* Set the first two, and zero the rest. */
typedef struct {
    Arena *arena;
    IrUnit *unit;
    VECTOR(IrObject *) temporaries;
    size_t temporaries_in_use;
    Table constants, descriptors, file_names;
} Builder;

/* Starts a statement of the source. Temporaries, and so any Number or DataField, end here. */
void builder_start(Builder *builder, const Card *card);
IrPlace builder_temporary(Builder *builder, int words);
/* The value as it is now, in a form that costs nothing to use again. */
IrExpression *builder_keep(Builder *builder, IrExpression *value);
/* An integer that starts as zero, and outlasts the statement. */
IrPlace builder_cell(Builder *builder);
/* Words that never change. The same words give the same object. */
IrObject *builder_constant(Builder *builder, const Word *words, size_t count, bool is_text);

/* Integer expressions, with constants folded. NULL stands for zero. */
IrExpression *builder_add(Builder *builder, IrExpression *a, IrExpression *b);
IrExpression *builder_subtract(Builder *builder, IrExpression *a, IrExpression *b);
IrExpression *builder_times(Builder *builder, IrExpression *a, int factor);

/* Calls on support routines. `operand` goes in the AC and MQ, and may be NULL. */
IrCall support_call(Builder *builder, const char *name, IrExpression *operand);
void support_pass(Builder *builder, IrCall *call, IrPlace place);
void support_pass_word(Builder *builder, IrCall *call, Word word);
/* Makes the call, in place of ir_call, and gives what it leaves in the AC and MQ. */
IrExpression *support_result(Builder *builder, IrCall call, IrType type);

/* Where a comparison goes. */
typedef struct {
    IrBlock *less, *equal, *greater;
} Outcomes;

/* A relation is the set of outcomes for which it holds. */
enum { IS_LESS = 1, IS_EQUAL = 2, IS_GREATER = 4, IS_ANYTHING = 7 };

typedef struct {
    IrBlock *if_true, *if_false;
} Exits;

static inline Outcomes outcomes_of(int relation, Exits exits)
{
    return (Outcomes){relation & IS_LESS ? exits.if_true : exits.if_false,
                      relation & IS_EQUAL ? exits.if_true : exits.if_false,
                      relation & IS_GREATER ? exits.if_true : exits.if_false};
}

/* Goes by the sign of the value. Building goes on in place of each outcome that is NULL. */
void builder_branch(Builder *builder, IrExpression *value, Outcomes to);
/* Goes to the nth target, counting from 1, and goes on if there is none such. */
void builder_select(Builder *builder, IrExpression *n, IrBlock *const *targets, size_t count);

/* Ends the run with a fault at the present card. Capitals in the message need apostrophes. */
void builder_fail(Builder *builder, const char *message);
/* Ends the run normally. Files that are open get closed. */
void builder_stop(Builder *builder);

/* A jump that the program can aim elsewhere: an altered GO TO, or the end of a range that can be
 * performed. It may be aimed before it is placed, and costs nothing if it never is. */
typedef struct {
    IrBlock *block;
    IrPlace cell;
} Junction;

Junction *junction_new(Builder *builder);
/* Lays it out here. It leads to `otherwise` while it is not aimed. */
void junction_place(Builder *builder, Junction *junction, IrBlock *otherwise);
/* A target of NULL takes the aim off. */
void junction_aim(Builder *builder, Junction *junction, IrBlock *target);
/* Runs from `first` until `end` is reached, and then goes on here. */
void builder_perform(Builder *builder, IrBlock *first, Junction *end);

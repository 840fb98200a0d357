/* A field is some characters in core, or a constant, with the picture that says what they mean.
 * What is here treats them as characters alone; number.h goes by the picture. */
#pragma once

#include "common/bcd.h"
#include "frontends/commercial/builder.h"
#include "frontends/commercial/picture.h"

typedef struct {
    Picture picture; /* its size is the greatest that the field can have */
    IrObject *object;
    int offset;           /* in characters */
    IrIndex index;        /* words to be added to that */
    IrExpression *shift;  /* characters to be added to that, or NULL */
    IrExpression *length; /* NULL unless it varies */
    const uint8_t *codes; /* of a constant, which has no object */
    bool is_repeated;     /* a constant that is as long as whatever it meets */
} DataField;

DataField field_literal(const uint8_t *codes, int size);
/* The same, from the host's characters. */
DataField field_string(Arena *arena, const char *text);
DataField field_repeated(Arena *arena, unsigned code);
DataField field_temporary(Builder *builder, Picture picture);
/* `size` of its characters from number `first` on, as text. */
DataField field_part(DataField field, int first, int size);
IrExpression *field_length(Builder *builder, DataField field);

/* From the left, cut or padded with blanks; from the right if the target's picture says so. */
void field_move(Builder *builder, DataField source, DataField target);
/* A new field that holds the others end to end. */
DataField field_join(Builder *builder, const DataField *fields, size_t count);

typedef enum { COLLATE_BINARY, COLLATE_COMMERCIAL } Collation;

/* The codes that LOW-VALUE and HIGH-VALUE stand for. */
unsigned collation_lowest(Collation collation);
unsigned collation_highest(Collation collation);
/* The shorter is padded with blanks. */
void field_compare(Builder *builder, DataField left, DataField right, Collation collation,
                   Outcomes to);

/* Letters and blanks; or digits, the last of which may carry a sign. */
typedef enum { CLASS_ALPHABETIC, CLASS_NUMERIC } CharacterClass;

void field_test_class(Builder *builder, DataField field, CharacterClass class, IrBlock *if_true,
                      IrBlock *if_false);

typedef struct {
    enum { SEEK_ALL, SEEK_LEADING, SEEK_FIRST, SEEK_UNTIL_FIRST } which;
    unsigned sought, replacement;
    bool replaces;
} Examination;

/* Gives the number of characters that were chosen. */
IrExpression *field_examine(Builder *builder, DataField field, Examination examination);

/* For the rest of this folder, and for a front end's own calls */

static inline bool field_has_fixed_position(DataField field)
{
    return !field.shift && !field.length;
}

/* Character n of a constant, which goes on with blanks or with itself. */
unsigned field_code(DataField constant, int n);
DataField field_spell_out(Arena *arena, DataField constant, int size);
/* Six of one character, as bits. */
IrExpression *field_padding(Builder *builder, unsigned code);
/* The word that holds its first character, if its position in that is fixed. */
IrPlace field_place(DataField field);
/* Passes its descriptor to a support routine. */
void field_pass(Builder *builder, IrCall *call, DataField field);

/* An argument of the CALL that entered the program, as a field of some size. It must be taken up
 * before the program calls anything else, and stays good until the next entry. */
typedef struct {
    IrPlace descriptor;
} Argument;

Argument argument_new(Builder *builder);
void argument_take(Builder *builder, Argument argument, int number, int size);
void argument_read(Builder *builder, Argument argument, DataField target);
void argument_write(Builder *builder, Argument argument, DataField source);

/* These two are for a field of at most six characters at a fixed position. In the bits, its first
 * character stands at position `at`. What is fetched is zero around it. */
IrExpression *field_fetch(Builder *builder, DataField field, int at);
void field_deposit(Builder *builder, DataField field, IrExpression *bits, int at);

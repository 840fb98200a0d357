/* The codes that compiled FORTRAN passes to its library. */
#pragma once

/* All but the last are IBM's codes, from the table of a NAMELIST. */
typedef enum {
    VALUE_INTEGER,
    VALUE_REAL,
    VALUE_LOGICAL,
    VALUE_DOUBLE,
    VALUE_COMPLEX,
    VALUE_TEXT,
} ValueType;

static inline int value_words(ValueType type)
{
    return type == VALUE_DOUBLE || type == VALUE_COMPLEX ? 2 : 1;
}

/* What can cut a READ short. Each is a bit in the argument of .FCAT., which says what the program
 * catches, and the number of the alternate return that is then taken. */
typedef enum { NO_MISHAP, MISHAP_END, MISHAP_ERROR } Mishap;

/* --check compares what a call passes with what the entry takes by their signatures: the name, a
 * blank, a letter for the result, one for each argument, and a blank. A type's letter is its
 * initial. */
enum {
    LETTER_SUBROUTINE = 'S',
    LETTER_PROCEDURE = 'P',
    LETTER_TEXT = 'H',
    LETTER_ANY = '*', /* also the name of a procedure that is itself an argument */
};

/* MAP and FAP. Both are front ends like any other, and give modules. A module that they made also
 * has its `assembly`, from which come the things that only an assembler has to offer. */
#pragma once

#include "frontends/frontend.h"

typedef struct Assembly Assembly;

FrontEnd map_assemble, fap_assemble;

/* The listing, with a form feed before each page but the first. */
void assembly_list(const Assembly *assembly, FILE *out);

/* Whether IBM's assembler would have punched anything but an IBJOB deck. */
bool assembly_has_own_cards(const Assembly *assembly);
/* Appends those cards: absolute ones, or FAP's relocatable ones. */
void assembly_punch(const Assembly *assembly, CardList *cards);

/* Whether it is an absolute program that names nothing outside itself. */
bool assembly_is_self_contained(const Assembly *assembly);
/* Prints the address and the octal of each word of such a program, by rising address. */
void assembly_print_words(const Assembly *assembly, FILE *out);

/* The support routines, which are MAP in support/ and are loaded as library decks.
 *
 * Each is called by a bare TSX with register 4, and keeps registers 1 and 2. They speak of:
 *
 *   a pointer      PZE word,,position, where the first character of a word is position 0
 *   a descriptor   two words, a pointer and a length; a field is passed by its descriptor's address
 *   a long         IR_LONG, in the AC and MQ
 *
 * They use no sense indicator and no instruction that the 7040 lacks. */
#pragma once

typedef struct SupportSource {
    const char *name, *text;
} SupportSource;

/* Ends with an empty row. The name of every entry in them starts with "C.". */
extern const SupportSource support_sources[];

/* What the checks of --check remember from one call to the next. */
#pragma once

#include "common/word.h"

typedef struct {
    Address signature, call; /* of the call that is about to be made; 0 if none is announced */
    uint16_t last_word[CORE_SIZE]; /* of the array that each word lies in, if one has been passed */
} Checks;

/* The input chooses a machine program, which must do the same translated as interpreted. */
#include "testsuite/fuzz/fuzz.h"
#include "testsuite/unit/twins.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    Choices choices = {bytes, size, .state = 0};
    Twins twins;
    twins_open(&twins, &choices, one_in(&choices, 8) ? MODEL_7090 : MODEL_7094,
               (TranslatorSettings){1 + choose(&choices, 4), 1 << 17});
    const char *difference = twins_try_program(&twins);
    if (difference) {
        fprintf(stderr, "the engines differ in %s\n", difference);
        abort();
    }
    twins_close(&twins);
    return 0;
}

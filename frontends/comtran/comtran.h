/* Commercial Translator. docs/comtran.md describes the language, and program.h the compiler. */
#pragma once

#include "frontends/frontend.h"

FrontEnd comtran_compile;

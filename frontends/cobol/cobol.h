/* The COBOL front end. docs/cobol.md describes the language, and program.h the parts. */
#pragma once

#include "frontends/frontend.h"

FrontEnd cobol_compile;

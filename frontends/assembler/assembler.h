/* MAP and FAP. Both are front ends like any other, and give a module; these are the further things
 * that can be had from a module that they made. */
#pragma once

#include "frontends/frontend.h"

typedef struct Assembly Assembly;

FrontEnd map_assemble, fap_assemble;

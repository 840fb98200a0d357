/* IBSYS's input tape, as an off-line card-to-tape machine made it. */
#pragma once

#include "common/card.h"
#include "common/tape.h"

/* False if the tape has failed. */
bool write_cards_to_tape(Tape *tape, Cards cards);

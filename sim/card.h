/* The simulated DAQ card: 8 multiplexed inputs of 12 bits and ±10 V, and 4 + 4 digital lines. */
#pragma once

#include "sim/rig.h"

/* Serves one connection to the card's socket until it closes. */
void card_serve(Rig *rig, int descriptor);

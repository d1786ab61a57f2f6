/* Orders to the simulator: one line of words in, one line of JSON out. */
#pragma once

#include "sim/rig.h"

#include <stdio.h>

/* Serves one connection to the control socket until it closes. */
void orders_serve(Rig *rig, int descriptor);

void orders_print_help(FILE *output);

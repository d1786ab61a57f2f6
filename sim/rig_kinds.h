/* The rigs beside the inverters. */
#pragma once

#include "sim/equipment.h"

extern const Kind si48_kind;
extern const Kind dc_motor_kind;

#include "sim/rig_kinds.h"

const Kind *const rig_kinds[] = {&si48_kind, &dc_motor_kind, NULL};

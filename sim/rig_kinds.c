#include "sim/equipment.h"

const Kind *const rig_kinds[] = {NULL};

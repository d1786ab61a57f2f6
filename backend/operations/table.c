#include "backend/operations/table.h"

const Operation *const operation_sections[] = {
    station_operations, scope_operations, workbench_operations,
    alarms_operations,  rigs_operations,  NULL,
};

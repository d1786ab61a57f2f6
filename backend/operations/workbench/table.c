#include "backend/operations/table.h"

const Operation workbench_operations[] = {
    {0},
};

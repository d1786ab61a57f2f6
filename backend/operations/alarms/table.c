#include "backend/operations/table.h"

const Operation alarms_operations[] = {
    {0},
};

#include "backend/operations/table.h"

const Operation scope_operations[] = {
    {0},
};

#include "backend/operations/table.h"

const Operation rigs_operations[] = {
    {0},
};

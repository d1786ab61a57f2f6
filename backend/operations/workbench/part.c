#include "backend/server/part.h"

const Part workbench_part = {0};

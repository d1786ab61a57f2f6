#include "backend/store/schema.h"

const char workbench_tables[] = "";

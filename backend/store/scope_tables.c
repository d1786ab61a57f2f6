#include "backend/store/schema.h"

const char scope_tables[] = "";

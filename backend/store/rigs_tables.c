#include "backend/store/schema.h"

const char rigs_tables[] = "";

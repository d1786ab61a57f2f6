#include "backend/store/schema.h"

const char alarms_tables[] = "";

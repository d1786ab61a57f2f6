#include "backend/server/part.h"

const Part scope_part = {0};

#include "backend/server/part.h"

const Part alarms_part = {0};

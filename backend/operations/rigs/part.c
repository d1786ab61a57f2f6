#include "backend/server/part.h"

const Part rigs_part = {0};

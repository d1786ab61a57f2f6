#include "cgi-bin/api/routes.h"

const Route workbench_routes[] = {
    {0},
};

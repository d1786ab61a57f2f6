#include "cgi-bin/api/routes.h"

const Route rigs_routes[] = {
    {0},
};

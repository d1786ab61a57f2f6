#include "cgi-bin/api/routes.h"

const Route scope_routes[] = {
    {0},
};

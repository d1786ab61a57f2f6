#include "cgi-bin/api/routes.h"

const Route alarms_routes[] = {
    {0},
};

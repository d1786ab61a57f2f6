/* The serial line between a master and one bus, paced at the baud rate. */
#pragma once

#include "sim/outlet.h"
#include "sim/rig.h"

typedef struct {
    Rig *rig;
    Bus *bus;
    Outlet outlet;
    uint64_t chance;
    Nanos quiet_from; /* the end of the last reply */
} Wire;

/* The body of a Wire's thread. */
void *wire_run(void *context);

/* The serial line between a master and the simulated drive, paced at the baud rate. */
#pragma once

#include "sim/outlet.h"
#include "sim/rig.h"

typedef struct {
    Rig *rig;
    Outlet outlet;
    int baud;
    uint64_t chance;
    Nanos quiet_from; /* the end of the last reply */
} Wire;

/* The body of a Wire's thread. */
void *wire_run(void *context);

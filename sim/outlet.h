/* Where a master plugs in: a pseudo-terminal behind a symbolic link, or a TCP port on loopback. */
#pragma once

#include "lib/error.h"

typedef struct {
    const char *link_path; /* NULL for TCP */
    int tcp_port;          /* 0 picks a free one, which is then written here */
    int listener;
    int descriptor; /* -1 while nothing is plugged in */
    int far_end;    /* held open, so that the terminal does not hang up between masters */
} Outlet;

bool outlet_open(Outlet *outlet, Error *error);

/* Makes the terminal, or waits a moment for a connection. False if there is nothing to serve. */
bool outlet_plug(Outlet *outlet);

/* Whether the master has set its end to this rate. It is taken to have, if it has set none. */
bool outlet_is_at_baud(const Outlet *outlet, int baud);

/* As a USB adapter that is pulled: the terminal and its link disappear. */
void outlet_unplug(Outlet *outlet);

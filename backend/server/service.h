/* Living under systemd. Without it, these do nothing. */
#pragma once

#include "lib/clock.h"

/* The listening socket that systemd has opened, or -1. */
int service_socket(void);

void service_announce_ready(void);
void service_announce_stopping(void);

/* Tells the watchdog that the main loop is alive. */
void service_show_life(void);

/* The stand's eight analog signals, as the voltages at the card's terminals. */
#pragma once

#include "sim/inverter.h"

/* `time_s` is on the clock of the mains and the PWM carrier. `ahead_s` is how far that lies from
 * the moment which `inverter` describes. */
double signal_at(const Inverter *inverter, unsigned channel, double time_s, double ahead_s);

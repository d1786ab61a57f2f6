/* What a template needs to draw a device's meters, since ClearSilver has no real numbers. */
#pragma once

#include "lib/json.h"

/* One entry for each value of the device: its description, with the reading as text, its quality,
 * the needle's angle and the scale's labels. */
json_t *meters_describe(const json_t *description, const json_t *state);

/* The devices by link, each with the meters of its first few values: [{link, devices}]. */
json_t *meters_overview(const json_t *station, const json_t *state);

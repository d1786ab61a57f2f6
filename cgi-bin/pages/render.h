/* Fills ClearSilver templates from JSON, with every variable escaped for HTML.
 *
 * Arrays are numbered from 0, flags are 1 or 0, and null is left out. Templates can call
 * utc(seconds) and size(bytes). */
#pragma once

#include "lib/json.h"

/* Once, before any thread renders. */
void render_init(void);

/* Renders FOLDER/NAME.cs. */
bool render(const char *folder, const char *name, const json_t *data, Buffer *html, Error *error);

/* Leads calls that check a password through the throttle. */
#pragma once

#include "backend/server/call.h"

/* For a step to return. The call goes on with `step` on the store's lane when its turn comes,
 * and holds the gate until it ends; it sets `password_was_right`. */
bool gate_enter(Call *call, const char *name, Step *step);

void gate_leave(Server *server, bool password_was_right);

/* Admits the next call, and refuses those that have waited too long. */
void gate_advance(Server *server, Nanos now);

/* The captures that have ended and are still in memory. Only the main loop uses it. */
#pragma once

#include "backend/scope/capture.h"

typedef struct {
    TAILQ_HEAD(, Capture) captures; /* the longest unused first */
    size_t size;
    size_t limit;
    Nanos life;
} Shelf;

void shelf_init(Shelf *shelf, size_t limit, Nanos life);

/* Takes over a reference. Room is made at the cost of the login that holds the most, so one user's
 * stream of captures does not push out everyone else's. */
void shelf_add(Shelf *shelf, Capture *capture, Nanos now);

/* Counts as a use. NULL if it is not here. */
Capture *shelf_find(Shelf *shelf, const char *id, Nanos now);
void shelf_remove(Shelf *shelf, Capture *capture);

/* Removes what has lain unused for its life. */
void shelf_expire(Shelf *shelf, Nanos now);

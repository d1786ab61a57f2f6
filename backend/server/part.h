/* A subject that lives on the main loop beside the equipment. Any function may be NULL. */
#pragma once

#include "backend/server/server.h"

typedef struct {
    /* Only checks its sections of the configuration, for --check and before `open`. */
    bool (*check)(const Station *station, Error *error);

    /* Before the loop and the hardware run; it may use the database directly. */
    bool (*open)(Server *server, Error *error);

    /* After each piece of news from the hardware, and at least every 50 ms. */
    void (*tick)(Server *server, Instant now);

    /* Adds to the state that every viewer gets with every frame, so it must be small. */
    void (*add_state)(Server *server, json_t *state, Instant now);

    /* The equipment has stopped: fail parked calls and close handles, so that the loop can end. */
    void (*stop)(Server *server);

    /* Also called when `open` failed or never ran. */
    void (*free)(Server *server);
} Part;

extern const Part scope_part, workbench_part, alarms_part, rigs_part;

/* Each calls that function of every part. */
bool parts_check(const Station *station, Error *error);
bool parts_open(Server *server, Error *error);
void parts_tick(Server *server, Instant now);
void parts_add_state(Server *server, json_t *state, Instant now);
void parts_stop(Server *server);
void parts_free(Server *server);

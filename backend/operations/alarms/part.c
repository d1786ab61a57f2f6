#include "backend/server/part.h"

#include "backend/supervision/supervision.h"
#include "lib/memory.h"

#include <stdlib.h>

static bool check(const Station *station, Error *error)
{
    SupervisionSettings settings;

    return supervision_read_settings(&settings, &station->file, error);
}

static bool open_part(Server *server, Error *error)
{
    server->supervision = allocate(1, sizeof(Supervision));
    server->supervision->station = server->station;
    server->supervision->store = &server->store;
    server->supervision->last_message = &server->last_message;
    return supervision_open(server->supervision, server->loop, error);
}

static void tick(Server *server, Instant now)
{
    Subscriber *subscriber;

    /* Revoking a token ends its pushes at once. */
    TAILQ_FOREACH (subscriber, &server->supervision->subscribers.all, entry) {
        if (logins_by_id(&server->access.logins, subscriber->login) == NULL) {
            subscriber->unwanted = true;
        }
    }
    supervision_tick(server->supervision, now);
}

static void add_state(Server *server, json_t *state, Instant now)
{
    (void)now;
    json_object_set_new(state, "alarms", alarms_summary(&server->supervision->alarms));
}

static void stop(Server *server)
{
    supervision_stop(server->supervision);
}

static void free_part(Server *server)
{
    if (server->supervision != NULL) {
        supervision_free(server->supervision);
        free(server->supervision);
    }
}

const Part alarms_part = {check, open_part, tick, add_state, stop, free_part};

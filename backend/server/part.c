#include "backend/server/part.h"

#include "lib/memory.h"

static const Part *const parts[] = {&scope_part, &workbench_part, &alarms_part, &rigs_part};

bool parts_check(const Station *station, Error *error)
{
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        if (parts[i]->check != NULL && !parts[i]->check(station, error)) {
            return false;
        }
    }
    return true;
}

bool parts_open(Server *server, Error *error)
{
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        if (parts[i]->open != NULL && !parts[i]->open(server, error)) {
            return false;
        }
    }
    return true;
}

void parts_tick(Server *server, Instant now)
{
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        if (parts[i]->tick != NULL) {
            parts[i]->tick(server, now);
        }
    }
}

void parts_add_state(Server *server, json_t *state, Instant now)
{
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        if (parts[i]->add_state != NULL) {
            parts[i]->add_state(server, state, now);
        }
    }
}

void parts_stop(Server *server)
{
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        if (parts[i]->stop != NULL) {
            parts[i]->stop(server);
        }
    }
}

void parts_free(Server *server)
{
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        if (parts[i]->free != NULL) {
            parts[i]->free(server);
        }
    }
}

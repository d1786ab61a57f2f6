/* Who controls a device, and who waits for it. Pure: time is an argument. */
#pragma once

#include "lib/clock.h"
#include "lib/settings.h"

#define LEASE_DURATION SECONDS(3)

enum {
    LEASE_QUEUE_LIMIT = 64
};

/* A holder or a waiter. Both lapse unless they are renewed. */
typedef struct {
    int64_t login;
    char user[NAME_SIZE];
    Nanos since;
    Nanos expires;
} Claim;

typedef struct {
    Claim claims[1 + LEASE_QUEUE_LIMIT]; /* the holder, then the queue */
    size_t count;
    Nanos turn;    /* how long a holder may keep others waiting; 0 for ever */
    Nanos warning; /* the least notice before a turn ends */
} Lease;

/* 0 for the holder, 1 for the first waiter, and -1 for a login with no claim. */
int lease_place(const Lease *lease, int64_t login);

/* The holder's login, or 0. */
int64_t lease_holder(const Lease *lease);

/* Takes the device, joins the queue or renews. Returns the place, or -1 if the queue is full. */
int lease_claim(Lease *lease, int64_t login, const char *user, Nanos now);

/* Makes `login` the holder at once. The holder before it does not join the queue. */
void lease_seize(Lease *lease, int64_t login, const char *user, Nanos now);

void lease_release(Lease *lease, int64_t login, Nanos now);

/* Drops the claims that have lapsed, and a holder whose turn is over. */
void lease_expire(Lease *lease, Nanos now);

/* When the holder's turn ends, or 0 while nobody waits. */
Nanos lease_turn_end(const Lease *lease);

/* When the waiter at `place` gets the device at the latest, or 0 if turns have no end. */
Nanos lease_turn_start(const Lease *lease, size_t place);

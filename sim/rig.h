/* The whole simulated stand. Every thread works on it under its lock. */
#pragma once

#include "lib/clock.h"
#include "lib/json.h"
#include "sim/slave.h"

#include <pthread.h>

enum {
    INPUT_REMOTE = 1 << 0,
    INPUT_LOCAL_ON = 1 << 1,
    INPUT_LOCAL_LEFT = 1 << 2,
    TAP_LIMIT = 8,
};

/* How the serial line misbehaves. */
typedef struct {
    bool silent;
    bool echo;
    bool unplugged;
    double noise; /* the share of exchanges that are damaged */
} Mischief;

typedef struct {
    uint64_t requests;
    uint64_t replies;
    uint64_t short_pauses; /* requests that came less than two characters after a reply */
} WireCounts;

typedef struct {
    pthread_mutex_t lock;
    Nanos time; /* how far the model has been computed */

    Slave drive;
    bool contactor;
    unsigned inputs;
    unsigned outputs;
    double coil_s[2]; /* for how long each relay has been energised */

    Mischief mischief;
    WireCounts counts;
    bool has_digital_lines;
    bool overrun_due;
    int taps[TAP_LIMIT]; /* sockets that follow the wire */
    size_t tap_count;
} Rig;

void rig_init(Rig *rig);

/* Locking also brings the model up to the present. */
void rig_lock(Rig *rig);
void rig_unlock(Rig *rig);

/* With the lock held: tells the taps of an event, with the monotonic time. Takes over `event`. */
void rig_report(Rig *rig, Nanos time, json_t *event);

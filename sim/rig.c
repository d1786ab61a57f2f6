#include "sim/rig.h"

#include <sys/socket.h>
#include <unistd.h>

#define STEP MILLISECONDS(1)
#define RELAY_DELAY_S 0.010

void rig_init(Rig *rig)
{
    *rig = (Rig){
        .time = clock_mono(),
        .contactor = true,
        .inputs = INPUT_REMOTE,
        .has_digital_lines = true,
    };
    pthread_mutex_init(&rig->lock, NULL);
    slave_init(&rig->drive, &micromaster3, 0);
}

/* Relay 1 closes the contactor, which then holds itself. Relay 2 breaks its coil, and wins. */
static void step_contactor(Rig *rig, double step_s)
{
    for (unsigned relay = 0; relay < 2; relay++) {
        rig->coil_s[relay] = rig->outputs >> relay & 1 ? rig->coil_s[relay] + step_s : 0;
    }
    rig->contactor =
        (rig->contactor || rig->coil_s[0] >= RELAY_DELAY_S) && rig->coil_s[1] < RELAY_DELAY_S;
}

static void step(Rig *rig, double step_s)
{
    Inverter *inverter = &rig->drive.inverter;

    step_contactor(rig, step_s);
    inverter->mains = rig->contactor;
    inverter->local = !(rig->inputs & INPUT_REMOTE);
    inverter->local_on = rig->inputs & INPUT_LOCAL_ON;
    inverter->local_left = rig->inputs & INPUT_LOCAL_LEFT;
    inverter_step(inverter, step_s);
}

void rig_lock(Rig *rig)
{
    pthread_mutex_lock(&rig->lock);
    for (Nanos now = clock_mono(); rig->time + STEP <= now; rig->time += STEP) {
        step(rig, nanos_to_s(STEP));
    }
}

void rig_unlock(Rig *rig)
{
    pthread_mutex_unlock(&rig->lock);
}

void rig_report(Rig *rig, Nanos time, json_t *event)
{
    Buffer line = {0};

    json_object_set_new(event, "time", json_rounded(nanos_to_s(time), 6));
    json_write(&line, event);
    buffer_add_text(&line, "\n");
    for (size_t i = rig->tap_count; i-- > 0;) {
        if (send(rig->taps[i], line.data, line.size, MSG_DONTWAIT | MSG_NOSIGNAL) !=
            (ssize_t)line.size) {
            close(rig->taps[i]);
            rig->taps[i] = rig->taps[--rig->tap_count];
        }
    }
    buffer_free(&line);
    json_decref(event);
}

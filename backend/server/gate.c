#include "backend/server/gate.h"

static bool refuse(Call *call)
{
    /* In a flood these come faster than a disk could record them. */
    call->quiet =
        !access_charge(&call->server->access, NULL, &call->caller.network, true, clock_mono());
    return CALL_FAIL(call, ERROR_TOO_OFTEN,
                     "Too many passwords are being tried at once. Try again in a few seconds.");
}

static bool pass(Call *call)
{
    call->in_gate = true;
    return call_continue(call, LANE_STORE, call->after_gate);
}

bool gate_enter(Call *call, const char *name, Step *step)
{
    Throttle *throttle = &call->server->access.throttle;
    Call *dropped = throttle_join(throttle, call, &call->caller.network, name, call->now.mono);

    call->after_gate = step;
    if (dropped == call) {
        return refuse(call);
    }
    if (dropped != NULL) {
        call_run(dropped, refuse);
    }

    Call *admitted = throttle_admit(throttle, call->now.mono);
    if (admitted == call) {
        return pass(call);
    }
    if (admitted != NULL) {
        call_run(admitted, pass);
    }
    return call_park(call);
}

void gate_leave(Server *server, bool password_was_right)
{
    Nanos now = clock_mono();

    throttle_finish(&server->access.throttle, password_was_right, now);
    gate_advance(server, now);
}

void gate_advance(Server *server, Nanos now)
{
    Throttle *throttle = &server->access.throttle;
    Call *call;

    while ((call = throttle_drop_overdue(throttle, now)) != NULL) {
        call_run(call, refuse);
    }
    call = throttle_admit(throttle, now);
    if (call != NULL) {
        call_run(call, pass);
    }
}

#include "backend/control/control.h"

#include <math.h>

static void follow_lease(Control *control, const char *why)
{
    int64_t holder = lease_holder(&control->lease);

    if (control->holder.login != 0 && control->holder.login != holder) {
        device_revoke(control->device);
        if (control->on_turn_end != NULL) {
            control->on_turn_end(control->listener, control, why);
        }
    }
    control->holder = holder != 0 ? control->lease.claims[0] : (Claim){0};
    if (holder == 0) {
        return;
    }
    if (holder != control->last_holder) {
        device_hand_over(control->device);
        control->last_holder = holder;
    }
    device_permit(control->device, control->holder.expires);
}

void control_tick(Control *control, Nanos now)
{
    lease_expire(&control->lease, now);
    if (lease_holder(&control->lease) != control->holder.login) {
        follow_lease(control, now >= control->holder.expires ? "not renewed" : "time was up");
    }
}

int control_claim(Control *control, int64_t login, const char *user, Nanos now)
{
    control_tick(control, now);

    int place = lease_claim(&control->lease, login, user, now);
    follow_lease(control, "");
    return place;
}

void control_seize(Control *control, int64_t login, const char *user, Nanos now)
{
    control_tick(control, now);
    lease_seize(&control->lease, login, user, now);
    follow_lease(control, "taken over");
}

void control_release(Control *control, int64_t login, const char *why, Nanos now)
{
    control_tick(control, now);
    if (lease_place(&control->lease, login) >= 0) {
        lease_release(&control->lease, login, now);
        follow_lease(control, why);
    }
}

int control_place(Control *control, int64_t login, Nanos now)
{
    control_tick(control, now);
    return lease_place(&control->lease, login);
}

static json_t *seconds_until(Nanos moment, Nanos now)
{
    return moment != 0 ? json_integer((json_int_t)ceil(nanos_to_s(moment - now))) : json_null();
}

json_t *control_state(const Control *control, Nanos now)
{
    const Lease *lease = &control->lease;
    Nanos turn_end = lease_turn_end(lease);
    json_t *queue = json_array();
    json_t *holder = json_null();

    for (size_t place = 0; place < lease->count; place++) {
        const Claim *claim = &lease->claims[place];
        json_t *entry =
            json_pack("{s:I, s:s}", "login", (json_int_t)claim->login, "user", claim->user);

        if (place == 0) {
            holder = entry;
        } else {
            json_object_set_new(entry, "wait", seconds_until(lease_turn_start(lease, place), now));
            json_array_append_new(queue, entry);
        }
    }
    return json_pack("{s:o, s:o, s:o, s:b}", "holder", holder, "queue", queue, "time_left",
                     seconds_until(turn_end, now), "ending",
                     turn_end != 0 && turn_end - now <= lease->warning);
}

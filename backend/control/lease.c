#include "backend/control/lease.h"

#include "lib/memory.h"
#include "lib/text.h"

#include <string.h>
#include <sys/param.h>

int lease_place(const Lease *lease, int64_t login)
{
    for (size_t i = 0; i < lease->count; i++) {
        if (lease->claims[i].login == login) {
            return (int)i;
        }
    }
    return -1;
}

int64_t lease_holder(const Lease *lease)
{
    return lease->count > 0 ? lease->claims[0].login : 0;
}

static Claim new_claim(int64_t login, const char *user, Nanos now)
{
    Claim claim = {.login = login, .since = now, .expires = now + LEASE_DURATION};

    text_copy(claim.user, sizeof claim.user, user);
    return claim;
}

int lease_claim(Lease *lease, int64_t login, const char *user, Nanos now)
{
    int place = lease_place(lease, login);

    if (place >= 0) {
        lease->claims[place].expires = now + LEASE_DURATION;
    } else if (lease->count < COUNT_OF(lease->claims)) {
        place = (int)lease->count++;
        lease->claims[place] = new_claim(login, user, now);
    }
    return place;
}

static void remove_claim(Lease *lease, size_t place, Nanos now)
{
    lease->count--;
    memmove(&lease->claims[place], &lease->claims[place + 1],
            (lease->count - place) * sizeof(Claim));
    if (place == 0) {
        lease->claims[0].since = now;
    }
}

void lease_release(Lease *lease, int64_t login, Nanos now)
{
    int place = lease_place(lease, login);

    if (place >= 0) {
        remove_claim(lease, (size_t)place, now);
    }
}

void lease_seize(Lease *lease, int64_t login, const char *user, Nanos now)
{
    if (lease_holder(lease) != login) {
        lease_release(lease, login, now);
    }
    lease->claims[0] = new_claim(login, user, now);
    lease->count = MAX(lease->count, 1);
}

void lease_expire(Lease *lease, Nanos now)
{
    for (size_t place = lease->count; place-- > 0;) {
        if (now >= lease->claims[place].expires) {
            remove_claim(lease, place, now);
        }
    }

    Nanos turn_end = lease_turn_end(lease);
    if (turn_end != 0 && now >= turn_end) {
        remove_claim(lease, 0, now);
    }
}

Nanos lease_turn_end(const Lease *lease)
{
    if (lease->count < 2 || lease->turn == 0) {
        return 0;
    }
    return MAX(lease->claims[0].since + lease->turn, lease->claims[1].since + lease->warning);
}

Nanos lease_turn_start(const Lease *lease, size_t place)
{
    return lease_turn_end(lease) + (Nanos)(place - 1) * lease->turn;
}

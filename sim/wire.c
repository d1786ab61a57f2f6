#include "sim/wire.h"

#include "lib/text.h"
#include "lib/thread.h"
#include "sim/modbus/framing.h"
#include "sim/random.h"

#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#define IDLE_CHECK MILLISECONDS(20)

/* A real drive gives up on a frame sooner, but emulated UARTs and networks stall. */
#define FRAME_GAP_LIMIT MILLISECONDS(100)

/* All units of a bus speak one protocol. */
static const Kind *kind_of(const Wire *wire)
{
    return wire->bus->units[0].kind;
}

static Nanos wire_time(const Wire *wire, size_t characters)
{
    return SECONDS(characters) * kind_of(wire)->character_bits / wire->bus->baud;
}

static bool read_byte(Wire *wire, uint8_t *byte, Nanos patience)
{
    struct pollfd port = {.fd = wire->outlet.descriptor, .events = POLLIN};

    if (clock_poll_until(&port, 1, clock_mono() + patience) <= 0) {
        return false;
    }
    if (read(port.fd, byte, 1) != 1) {
        outlet_unplug(&wire->outlet);
        return false;
    }
    return true;
}

static Nanos patience_for(const Wire *wire, const Burst *request)
{
    if (request->size > 0) {
        return kind_of(wire)->framed_by_silence && !wire->has_gateway
                   ? kind_of(wire)->pause(wire->bus->baud)
                   : FRAME_GAP_LIMIT;
    }
    if (wire->late_reply.size > 0) {
        return MIN(MAX(wire->late_reply.start - clock_mono(), 0), IDLE_CHECK);
    }
    return IDLE_CHECK;
}

static bool read_request(Wire *wire, Burst *request)
{
    int (*judge)(const uint8_t *, size_t) = wire->has_gateway ? tcp_judge : kind_of(wire)->judge;
    int verdict = 0;

    for (request->size = 0; verdict == 0 && request->size < WIRE_FRAME_LIMIT;) {
        if (!read_byte(wire, &request->bytes[request->size], patience_for(wire, request))) {
            return false;
        }
        if (request->size++ == 0) {
            request->start = clock_mono();
        }
        verdict = judge(request->bytes, request->size);
    }
    return verdict > 0 && outlet_is_at_baud(&wire->outlet, wire->bus->baud);
}

/* A byte can be read when its last bit has arrived. On a fast line a few come together, as they do
 * from a UART's FIFO. */
static void send_paced(Wire *wire, const Burst *burst)
{
    size_t batch = wire->has_gateway ? burst->size : 1 + (size_t)wire->bus->baud / 12000;

    for (size_t at = 0; at < burst->size; at += batch) {
        size_t size = MIN(batch, burst->size - at);

        clock_sleep_until(burst->start + wire_time(wire, at + size));
        wire->quiet_from = clock_mono();
        if (write(wire->outlet.descriptor, &burst->bytes[at], size) != (ssize_t)size) {
            return;
        }
    }
}

static size_t pick(Wire *wire, size_t count)
{
    return (size_t)(random_next(&wire->chance) * (double)count);
}

static void flip_a_bit(Wire *wire, Burst *burst)
{
    burst->bytes[pick(wire, burst->size)] ^= (uint8_t)(1 << pick(wire, 8));
}

/* A flipped bit, a reply that breaks off, or stray bytes that look like a telegram's start. */
static void damage_reply(Wire *wire, Burst *reply)
{
    size_t kind = pick(wire, 3);

    if (kind == 0) {
        flip_a_bit(wire, reply);
    } else if (kind == 1) {
        reply->size = pick(wire, reply->size);
    } else {
        memmove(reply->bytes + STRAY_BYTES, reply->bytes, reply->size);
        reply->bytes[0] = 0xFF;
        reply->bytes[1] = 0x02;
        reply->bytes[2] = (uint8_t)(0x80 + pick(wire, 0x80));
        reply->size += STRAY_BYTES;
    }
}

static void add_remarks(const Bus *bus, const Burst *request, json_t *event)
{
    for (const Unit *unit = bus->units; unit < bus->units + bus->unit_count; unit++) {
        if (unit->kind->remarks != NULL) {
            json_object_update_new(event, unit->kind->remarks(unit->self, request->bytes));
        }
    }
}

static void report(Wire *wire, const Burst *request, const Burst *reply)
{
    char request_text[3 * sizeof request->bytes];
    char reply_text[3 * sizeof reply->bytes];

    if (wire->rig->tap_count > 0) {
        text_hex(request_text, sizeof request_text, request->bytes, request->size);
        text_hex(reply_text, sizeof reply_text, reply->bytes, reply->size);

        json_t *event = json_pack("{s:s, s:s, s:s}", "bus", wire->bus->name, "request",
                                  request_text, "reply", reply_text);
        json_object_set_new(event, "quiet_from", json_rounded(nanos_to_s(wire->quiet_from), 6));
        add_remarks(wire->bus, request, event);
        rig_report(wire->rig, request->start, event);
    }
}

/* Uses up one of a count, if any is left. */
static bool is_due(int *count)
{
    if (*count <= 0) {
        return false;
    }
    --*count;
    return true;
}

static bool misses_early_request(const Wire *wire, const Unit *unit)
{
    return unit->kind->deaf_in_pause ||
           (unit->kind->framed_by_silence && unit != wire->last_speaker);
}

/* With the lock held. Everyone hears a request, and one at most answers. */
static void deliver(Wire *wire, Burst heard, bool too_soon, Burst *reply)
{
    Bus *bus = wire->bus;

    if (bus->mischief.silent || wire->late_reply.size > 0 ||
        is_due(&bus->mischief.requests_to_lose)) {
        return;
    }
    heard.bytes[heard.size / 2] ^= is_due(&bus->mischief.requests_to_damage) ? 0x10 : 0;
    for (Unit *unit = bus->units; unit < bus->units + bus->unit_count; unit++) {
        if (!too_soon || !misses_early_request(wire, unit)) {
            reply->size = unit->kind->respond(unit->self, heard.bytes, heard.size, reply->bytes);
        }
        if (reply->size > 0) {
            wire->last_speaker = unit;
            return;
        }
    }
}

/* With the lock held. */
static void spoil(Wire *wire, bool noisy, Burst *reply)
{
    Mischief *mischief = &wire->bus->mischief;

    if (is_due(&mischief->replies_to_lose)) {
        reply->size = 0;
    } else if (is_due(&mischief->replies_to_damage)) {
        reply->bytes[reply->size / 2] ^= 0x10;
    } else if (is_due(&mischief->replies_to_delay)) {
        reply->start += nanos_from_s(mischief->delay_s);
    } else if (noisy) {
        damage_reply(wire, reply);
    }
}

static void answer(Wire *wire, const Burst *request, bool too_soon, Burst *reply)
{
    Bus *bus = wire->bus;
    Burst heard = *request;

    rig_lock(wire->rig);

    bool noisy = random_next(&wire->chance) < bus->mischief.noise;
    if (noisy && pick(wire, 4) == 0) {
        flip_a_bit(wire, &heard);
    }
    deliver(wire, heard, too_soon, reply);
    bus->counts.requests++;
    bus->counts.replies += reply->size > 0;
    bus->counts.characters += request->size + reply->size;
    bus->counts.short_pauses += too_soon;
    report(wire, request, reply);

    if (reply->size > 0) {
        spoil(wire, noisy, reply);
    }
    rig_unlock(wire->rig);
}

static Mischief current_mischief(Wire *wire)
{
    rig_lock(wire->rig);
    Mischief mischief = wire->bus->mischief;
    rig_unlock(wire->rig);
    return mischief;
}

static void exchange(Wire *wire, const Burst *received)
{
    Nanos pause = kind_of(wire)->pause(wire->bus->baud);
    bool too_soon = received->start - wire->quiet_from < pause && !wire->has_gateway;
    Burst request = *received;

    if (wire->has_gateway) {
        request.size = tcp_to_rtu(received->bytes, received->size, request.bytes);
    } else if (current_mischief(wire).echo) {
        send_paced(wire, &request);
    }

    Nanos request_end = request.start + wire_time(wire, request.size);
    Burst reply = {.start = request_end + pause};

    clock_sleep_until(request_end);
    answer(wire, &request, too_soon, &reply);
    if (wire->has_gateway) {
        reply.size = rtu_to_tcp(reply.bytes, reply.size, received->bytes);
    }
    if (reply.start > request_end + pause) {
        wire->late_reply = reply;
    } else {
        send_paced(wire, &reply);
    }
}

void *wire_run(void *context)
{
    Wire *wire = context;

    clock_request_precision();
    thread_request_priority();
    for (;;) {
        bool unplugged = current_mischief(wire).unplugged;
        Burst request;

        if (unplugged) {
            outlet_unplug(&wire->outlet);
        }
        if (unplugged || !outlet_plug(&wire->outlet)) {
            wire->late_reply.size = 0;
            clock_sleep_until(clock_mono() + IDLE_CHECK);
        } else if (wire->late_reply.size > 0 && clock_mono() >= wire->late_reply.start) {
            send_paced(wire, &wire->late_reply);
            wire->late_reply.size = 0;
        } else if (read_request(wire, &request)) {
            exchange(wire, &request);
        }
    }
    return NULL;
}

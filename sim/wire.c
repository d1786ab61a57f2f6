#include "sim/wire.h"

#include "lib/text.h"
#include "lib/thread.h"
#include "sim/random.h"

#include <string.h>
#include <unistd.h>

#define IDLE_CHECK MILLISECONDS(20)

/* A real drive gives up on a frame sooner, but emulated UARTs and networks stall. */
#define FRAME_GAP_LIMIT MILLISECONDS(100)

enum {
    BITS_PER_CHARACTER = 11,
    STRAY_BYTES = 3,
};

typedef struct {
    uint8_t bytes[USS_MAX_SIZE + STRAY_BYTES];
    size_t size;
    Nanos start;
} Burst;

static Nanos wire_time(const Wire *wire, size_t characters)
{
    return SECONDS(characters * BITS_PER_CHARACTER) / wire->baud;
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

/* Reads STX, LGE and as many bytes as LGE says. */
static bool read_request(Wire *wire, Burst *request)
{
    if (!read_byte(wire, &request->bytes[0], IDLE_CHECK) || request->bytes[0] != USS_STX) {
        return false;
    }
    request->start = clock_mono();
    for (request->size = 1; request->size < 2 || request->size < request->bytes[1] + 2U;) {
        if (!read_byte(wire, &request->bytes[request->size++], FRAME_GAP_LIMIT)) {
            return false;
        }
    }
    return true;
}

/* A byte can be read when its last bit has arrived. */
static void send_paced(Wire *wire, const Burst *burst)
{
    for (size_t i = 0; i < burst->size; i++) {
        clock_sleep_until(burst->start + wire_time(wire, i + 1));
        wire->quiet_from = clock_mono();
        if (write(wire->outlet.descriptor, &burst->bytes[i], 1) != 1) {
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
        reply->bytes[1] = USS_STX;
        reply->bytes[2] = (uint8_t)(0x80 + pick(wire, 0x80));
        reply->size += STRAY_BYTES;
    }
}

static void report(Wire *wire, const Burst *request, const Burst *reply)
{
    char request_text[3 * sizeof request->bytes];
    char reply_text[3 * sizeof reply->bytes];

    if (wire->rig->tap_count > 0) {
        text_hex(request_text, sizeof request_text, request->bytes, request->size);
        text_hex(reply_text, sizeof reply_text, reply->bytes, reply->size);
        rig_report(wire->rig, request->start,
                   json_pack("{s:s, s:s}", "request", request_text, "reply", reply_text));
    }
}

static void answer(Wire *wire, const Burst *request, const Mischief *mischief, Burst *reply)
{
    Rig *rig = wire->rig;
    bool noisy = random_next(&wire->chance) < mischief->noise;
    bool hits_request = noisy && pick(wire, 4) == 0;
    Burst heard = *request;

    if (hits_request) {
        flip_a_bit(wire, &heard);
    }
    rig_lock(rig);
    reply->size =
        mischief->silent ? 0 : slave_respond(&rig->drive, heard.bytes, heard.size, reply->bytes);
    rig->counts.requests++;
    rig->counts.replies += reply->size > 0;
    report(wire, request, reply);
    rig_unlock(rig);
    if (noisy && reply->size > 0) {
        damage_reply(wire, reply);
    }
}

static void exchange(Wire *wire, const Burst *request)
{
    Rig *rig = wire->rig;
    Nanos request_end = request->start + wire_time(wire, request->size);
    Burst reply = {.start = request_end + wire_time(wire, USS_PAUSE_CHARACTERS)};

    rig_lock(rig);
    Mischief mischief = rig->mischief;
    rig->counts.short_pauses +=
        request->start - wire->quiet_from < wire_time(wire, USS_PAUSE_CHARACTERS);
    rig_unlock(rig);

    if (mischief.echo) {
        send_paced(wire, request);
    }
    clock_sleep_until(request_end);
    answer(wire, request, &mischief, &reply);
    send_paced(wire, &reply);
}

void *wire_run(void *context)
{
    Wire *wire = context;

    clock_request_precision();
    thread_request_priority();
    for (;;) {
        Burst request;

        rig_lock(wire->rig);
        bool unplugged = wire->rig->mischief.unplugged;
        rig_unlock(wire->rig);

        if (unplugged) {
            outlet_unplug(&wire->outlet);
        }
        if (unplugged || !outlet_plug(&wire->outlet)) {
            clock_sleep_until(clock_mono() + IDLE_CHECK);
        } else if (read_request(wire, &request)) {
            exchange(wire, &request);
        }
    }
    return NULL;
}

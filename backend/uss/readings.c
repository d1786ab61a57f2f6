/* The parameter channel carries one task at a time, so the meters are read in turn, and the
 * settings that matter now and then. */
#include "backend/uss/drive.h"

#include "lib/uss/words.h"

#include <math.h>
#include <string.h>

#define SETTING_INTERVAL SECONDS(5)
#define TROUBLE_INTERVAL SECONDS(1)

/* USS puts no bound on how long a reply may lag. A task is dropped once both have passed. */
#define TASK_PATIENCE SECONDS(1)
enum {
    TASK_TELEGRAMS = 20
};

#define ABSOLUTE_FULL_SCALE_HZ (USS_FULL_SCALE * 0.01)
#define HIGHEST_UNVERIFIED_REFERENCE_HZ 400.0

static const size_t meter_values[READING_COUNT] = {
    [READING_SETPOINT] = VALUE_SETPOINT,
    [READING_CURRENT] = VALUE_CURRENT,
    [READING_SPEED] = VALUE_SPEED,
    [READING_DC_VOLTAGE] = VALUE_DC_VOLTAGE,
    [READING_OUTPUT_VOLTAGE] = VALUE_OUTPUT_VOLTAGE,
};

static bool is_meter(ReadingId id)
{
    return id >= READING_SETPOINT;
}

static bool is_offered(const Drive *drive, ReadingId id)
{
    return drive->profile.readings[id].parameter >= 0 && drive->settings.layout.pkw_words > 0;
}

void readings_forget(Drive *drive)
{
    for (size_t i = 0; i < READING_COUNT; i++) {
        drive->readings[i] = (Reading){.raw = NAN};
    }
    drive->channel = (Channel){0};
}

double readings_value(const Drive *drive, ReadingId id)
{
    const ReadingSpec *spec = &drive->profile.readings[id];
    bool fine = spec->fine_factor > 0 &&
                drive->readings[READING_SCALING].raw == drive->profile.fine_scaling;

    return drive->readings[id].raw * (fine ? spec->fine_factor : spec->factor);
}

double readings_full_scale_hz(const Drive *drive)
{
    double reported_hz = readings_value(drive, READING_REFERENCE);

    if (drive->readings[READING_SCALING].raw == drive->profile.absolute_scaling) {
        return ABSOLUTE_FULL_SCALE_HZ;
    }
    if (drive->profile.readings[READING_REFERENCE].verified) {
        return reported_hz >= 1 && isfinite(reported_hz) ? reported_hz
                                                         : drive->settings.reference_hz;
    }
    /* A reading that may be wrong is followed only where that makes the motor slower. */
    if (reported_hz > drive->settings.reference_hz &&
        reported_hz <= HIGHEST_UNVERIFIED_REFERENCE_HZ) {
        return reported_hz;
    }
    return drive->settings.reference_hz;
}

static bool is_due(const Device *device, ReadingId id, Instant now)
{
    const Drive *drive = device->self;
    Nanos asked_at = drive->readings[id].asked_at;
    Nanos interval = SETTING_INTERVAL;

    if (!is_offered(drive, id)) {
        return false;
    }
    if (is_meter(id)) {
        return id != READING_SETPOINT || !drive_is_commanded(device);
    }
    if (id == READING_FAULT || id == READING_WARNING) {
        if (!(drive->status_word & (id == READING_FAULT ? STATUS_FAULT : STATUS_WARNING))) {
            return false;
        }
        interval = TROUBLE_INTERVAL;
    }
    return asked_at == 0 || now.mono - asked_at >= interval;
}

/* The due reading that has waited longest, or READING_COUNT. */
static ReadingId choose(const Device *device, Instant now)
{
    const Drive *drive = device->self;
    ReadingId chosen = READING_COUNT;

    for (ReadingId id = 0; id < READING_COUNT; id++) {
        if (is_due(device, id, now) &&
            (chosen == READING_COUNT ||
             drive->readings[id].asked_at < drive->readings[chosen].asked_at)) {
            chosen = id;
        }
    }
    return chosen;
}

bool readings_are_settled(const Device *device, Instant now)
{
    const Drive *drive = device->self;
    ReadingId next = choose(device, now);

    return next == READING_COUNT || drive->readings[next].asked_at != 0 || drive->channel.gave_up;
}

Pkw readings_task(Device *device, Instant now)
{
    Drive *drive = device->self;
    Channel *channel = &drive->channel;

    if (channel->busy) {
        return channel->task;
    }

    ReadingId id = choose(device, now);
    if (id == READING_COUNT) {
        return (Pkw){.code = TASK_NONE};
    }

    const ReadingSpec *spec = &drive->profile.readings[id];
    *channel = (Channel){.busy = true, .reading = id, .deadline = now.mono + TASK_PATIENCE};
    channel->task = (Pkw){
        .code = spec->index >= 0 ? TASK_READ_ELEMENT : TASK_READ,
        .number = spec->parameter,
        .index = spec->index >= 0 ? spec->index : 0,
    };
    return channel->task;
}

static double number_in(const Pkw *reply, NumberForm form)
{
    bool is_double = pkw_is_double(PKW_REPLY, reply->code);
    float real;

    if (form == NUMBER_FLOAT && is_double) {
        memcpy(&real, &reply->value, sizeof real);
        return real;
    }
    if (form == NUMBER_UNSIGNED) {
        return reply->value;
    }
    return is_double ? (int32_t)reply->value : (int16_t)reply->value;
}

static void take_answer(Device *device, ReadingId id, const Pkw *reply, Instant now)
{
    Drive *drive = device->self;
    NumberForm form = drive->profile.readings[id].form;

    drive->readings[id].raw = pkw_is_refusal(reply) ? NAN : number_in(reply, form);
    if (is_meter(id) && isfinite(drive->readings[id].raw)) {
        device_record(device, meter_values[id], fabs(readings_value(drive, id)), now);
    }
}

void readings_absorb(Device *device, const Pkw *reply, Instant now)
{
    Drive *drive = device->self;
    Channel *channel = &drive->channel;

    /* The number of the last trouble must not label the next. */
    if (!(drive->status_word & STATUS_FAULT)) {
        drive->readings[READING_FAULT] = (Reading){.raw = NAN};
    }
    if (!(drive->status_word & STATUS_WARNING)) {
        drive->readings[READING_WARNING] = (Reading){.raw = NAN};
    }
    if (!channel->busy) {
        return;
    }
    if (pkw_answers(&channel->task, reply)) {
        take_answer(device, channel->reading, reply, now);
    } else if (++channel->telegrams < TASK_TELEGRAMS || now.mono < channel->deadline) {
        return;
    } else {
        channel->gave_up = true;
    }
    drive->readings[channel->reading].asked_at = now.mono;
    channel->busy = false;
}

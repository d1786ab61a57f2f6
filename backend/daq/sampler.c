#include "backend/daq/sampler.h"

#include "lib/log.h"
#include "lib/memory.h"
#include "lib/text.h"

#include <string.h>

#define PICTURE_INTERVAL MILLISECONDS(120)
#define RETRY_INTERVAL SECONDS(1)
#define STALL_LIMIT SECONDS(2)

/* Bounds the time away from the digital lines. */
enum {
    READS_PER_STEP = 16
};

void daq_report(Daq *daq, const char *problem)
{
    pthread_mutex_lock(&daq->lock);
    bool is_news = !text_is_empty(problem) && !text_equal(problem, daq->status.problem);
    text_copy(daq->status.problem, sizeof daq->status.problem, problem);
    if (is_news) {
        daq->status.mains = MAINS_UNKNOWN;
    }
    pthread_mutex_unlock(&daq->lock);

    if (is_news) {
        log_line("card: %s", problem);
    }
}

Sampler sampler_for(Daq *daq, Card *card)
{
    return (Sampler){.daq = daq, .card = card, .stream.descriptor = -1};
}

static void stop_stream(Sampler *sampler)
{
    if (sampler->stream.descriptor >= 0) {
        sampler->card->calls->stop(sampler->card, &sampler->stream);
    }
}

static bool start_stream(Sampler *sampler, const StreamRequest *request, Error *error)
{
    int available = sampler->card->facts.analog_count;
    Stream stream;

    for (size_t i = 0; i < request->input_count; i++) {
        if (request->inputs[i].number >= available) {
            return FAIL(error, ERROR_UNAVAILABLE,
                        "The card has %d analog inputs, counted from 0, and no input %d.",
                        available, request->inputs[i].number);
        }
    }
    if (!sampler->card->calls->start(sampler->card, request, &stream, error)) {
        return false;
    }
    sampler->stream = stream;
    sampler->fed_at = clock_mono();
    return true;
}

static void start_live_view(Sampler *sampler, Instant now)
{
    const DaqSetup *setup = &sampler->daq->setup;
    StreamRequest request = {
        .input_count = setup->channel_count,
        .scan = nanos_from_s(1 / setup->live_rate_hz),
    };
    Error error = {0};

    for (size_t i = 0; i < setup->channel_count; i++) {
        request.inputs[i] = setup->channels[i].input;
    }
    if (start_stream(sampler, &request, &error)) {
        live_view_begin(&sampler->view, setup, &sampler->stream);
    } else {
        sampler->retry_at = now.mono + RETRY_INTERVAL;
    }
    daq_report(sampler->daq, error.message);
}

static Mains judge_mains(const DaqSetup *setup, const Level *levels)
{
    int channel = daq_setup_find(setup, setup->mains_channel);

    if (channel < 0) {
        return MAINS_UNKNOWN;
    }
    return levels[channel].rms > setup->mains_threshold_v ? MAINS_ON : MAINS_OFF;
}

static void publish_picture(Sampler *sampler, Instant now)
{
    Daq *daq = sampler->daq;
    Level levels[TRACE_LIMIT] = {0};
    unsigned clipped = 0;
    Record picture;

    if (now.mono < sampler->picture_due || !live_view_picture(&sampler->view, &picture)) {
        return;
    }
    sampler->picture_due = now.mono + PICTURE_INTERVAL;
    for (size_t i = 0; i < picture.trace_count; i++) {
        clipped |= (unsigned)trace_is_clipped(&picture.traces[i], picture.length) << i;
        levels[i] = live_view_level(&sampler->view, i);
    }

    pthread_mutex_lock(&daq->lock);
    record_free(&daq->picture);
    daq->picture = picture;
    daq->status.picture_serial++;
    daq->status.picture_taken = now;
    daq->status.clipped = clipped;
    daq->status.mains = judge_mains(&daq->setup, levels);
    memcpy(daq->status.levels, levels, sizeof levels);
    pthread_mutex_unlock(&daq->lock);
}

static void count_samples(Sampler *sampler, long scans)
{
    DaqStatus *status = &sampler->daq->status;

    pthread_mutex_lock(&sampler->daq->lock);
    if (scans < 0) {
        status->overruns++;
    } else {
        status->samples += (uint64_t)scans * sampler->stream.input_count;
    }
    pthread_mutex_unlock(&sampler->daq->lock);
}

static void drain(Sampler *sampler, Instant now)
{
    uint16_t counts[16384];
    long scans = 1;

    for (int i = 0; i < READS_PER_STEP && scans > 0; i++) {
        scans = stream_read(&sampler->stream, counts, COUNT_OF(counts));
        count_samples(sampler, scans);
        if (scans > 0) {
            sampler->fed_at = now.mono;
            live_view_add(&sampler->view, counts, (size_t)scans);
        }
    }
    if (scans < 0 || now.mono - sampler->fed_at > STALL_LIMIT + 2 * sampler->stream.scan) {
        stop_stream(sampler);
    } else if (sampler->fed_at == now.mono) {
        publish_picture(sampler, now);
    }
}

void sampler_step(Sampler *sampler, Instant now)
{
    if (sampler->stream.descriptor >= 0) {
        drain(sampler, now);
    } else if (sampler->daq->setup.channel_count > 0 && now.mono >= sampler->retry_at) {
        start_live_view(sampler, now);
    }
}

void sampler_end(Sampler *sampler)
{
    stop_stream(sampler);
    live_view_free(&sampler->view);
}

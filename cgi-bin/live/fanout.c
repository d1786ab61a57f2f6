#include "cgi-bin/live/fanout.h"

#include <string.h>

/* A turn is one batch, and smaller ones cost more for each stream. States are sent in the lull
 * after a bus cycle. Waveforms are larger and come at any time, so fewer of them go in a turn. */
enum {
    TURN_MS = 8,
    WAVEFORM_WEIGHT = 4,
    HEAD_START_MS = 4, /* of those who take every cycle, whose frame is still on its way */
};

/* The frames that go out in one batch. */
typedef struct {
    Write writes[BATCH_LIMIT];
    Stream *streams[BATCH_LIMIT];
    Progress *progress[BATCH_LIMIT];
    size_t count;
} Offers;

void fanout_init(Fanout *fanout, uv_loop_t *loop)
{
    *fanout = (Fanout){0};
    TAILQ_INIT(&fanout->streams);
    TAILQ_INIT(&fanout->waiting);
    uv_timer_init(loop, &fanout->turn);
    fanout->turn.data = fanout;
    batcher_init(&fanout->batcher);
}

void fanout_add(Fanout *fanout, Stream *stream)
{
    stream->states = (Progress){fanout->states[stream->pace].number, .taken = -1};
    stream->waveforms = (Progress){fanout->waveforms.number, .taken = -1};
    TAILQ_INSERT_TAIL(&fanout->streams, stream, entry);
}

static void stop_waiting(Fanout *fanout, Stream *stream)
{
    if (stream->is_waiting) {
        TAILQ_REMOVE(&fanout->waiting, stream, waiting_entry);
        stream->is_waiting = false;
    }
}

void fanout_remove(Fanout *fanout, Stream *stream)
{
    stop_waiting(fanout, stream);
    TAILQ_REMOVE(&fanout->streams, stream, entry);
}

static void send_offers(const Fanout *fanout, Offers *offers)
{
    batcher_write(&fanout->batcher, offers->writes, offers->count);
    for (size_t i = 0; i < offers->count; i++) {
        stream_note_write(offers->streams[i], offers->progress[i], &offers->writes[i]);
    }
    offers->count = 0;
}

static void encode(Edition *edition, const Event *event, const Stream *stream)
{
    Buffer words = {0};

    edition->request_id = stream->request_id;
    buffer_free(&edition->records);
    json_add_in_words(&words, buffer_text(&event->text), event->text.size, stream->language);
    stream_encode(edition->request_id, words.data, words.size, &edition->records);
    buffer_free(&words);
}

/* A viewer who is behind skips the frame. A change is of use only after the frame before. */
static void offer(const Fanout *fanout, Offers *offers, Stream *stream, Progress *progress,
                  Frame *frame)
{
    bool can_change = stream->takes_changes && frame->change.text.size > 0 &&
                      progress->taken == frame->number - 1;
    Event *event = can_change ? &frame->change : &frame->whole;
    Edition *edition = &event->editions[language_number(stream->language)];
    bool is_new = progress->offered != frame->number;

    progress->offered = frame->number;
    if (!is_new || !stream_flush(stream)) {
        return;
    }
    /* Apache numbers every request 1, so this encodes once for each language. */
    if (edition->records.size == 0 || edition->request_id != stream->request_id) {
        send_offers(fanout, offers); /* which may hold the old records */
        encode(edition, event, stream);
    }
    offers->streams[offers->count] = stream;
    offers->progress[offers->count] = progress;
    offers->writes[offers->count++] = (Write){stream->descriptor, &edition->records};
}

/* Waveforms go in a batch of their own, since they must not follow half a state. */
static void serve(Fanout *fanout, Stream *const *streams, size_t count)
{
    Offers offers = {.count = 0};

    for (size_t i = 0; i < count; i++) {
        offer(fanout, &offers, streams[i], &streams[i]->states, &fanout->states[streams[i]->pace]);
    }
    send_offers(fanout, &offers);
    for (size_t i = 0; i < count; i++) {
        if (streams[i]->takes_waveforms) {
            offer(fanout, &offers, streams[i], &streams[i]->waveforms, &fanout->waveforms);
        }
    }
    send_offers(fanout, &offers);
    for (size_t i = 0; i < count; i++) {
        if (streams[i]->is_gone) {
            fanout->on_gone(fanout->owner, streams[i]);
        }
    }
}

static void on_turn(uv_timer_t *turn)
{
    Fanout *fanout = turn->data;
    Stream *streams[BATCH_LIMIT];
    size_t count = 0;

    for (size_t weight = 0; weight < BATCH_LIMIT && !TAILQ_EMPTY(&fanout->waiting); count++) {
        streams[count] = TAILQ_FIRST(&fanout->waiting);
        stop_waiting(fanout, streams[count]);
        weight += streams[count]->takes_waveforms ? WAVEFORM_WEIGHT : 1;
    }
    serve(fanout, streams, count);
    if (TAILQ_EMPTY(&fanout->waiting)) {
        uv_timer_stop(turn);
    }
}

static void wait_for_turn(Fanout *fanout, Stream *stream)
{
    if (!stream->is_waiting) {
        TAILQ_INSERT_TAIL(&fanout->waiting, stream, waiting_entry);
        stream->is_waiting = true;
    }
    if (!uv_is_active((uv_handle_t *)&fanout->turn)) {
        uv_timer_start(&fanout->turn, on_turn, HEAD_START_MS, TURN_MS);
    }
}

static void event_free(Event *event)
{
    buffer_free(&event->text);
    for (size_t i = 0; i < LANGUAGE_LIMIT; i++) {
        buffer_free(&event->editions[i].records);
    }
}

static void publish(Fanout *fanout, Frame *frame)
{
    Stream *eager[BATCH_LIMIT];
    size_t count = 0;

    event_free(&frame->change);
    frame->change = frame->next_change;
    frame->next_change = (Event){0};
    frame->number++;
    TAILQ_FOREACH_SAFE (stream, &fanout->streams, entry) {
        bool is_wanted = frame == &fanout->states[stream->pace] ||
                         (frame == &fanout->waveforms && stream->takes_waveforms);

        if (is_wanted && stream->pace == PACE_CYCLE) {
            eager[count++] = stream;
        } else if (is_wanted) {
            wait_for_turn(fanout, stream);
        }
        if (count == BATCH_LIMIT) {
            serve(fanout, eager, count);
            count = 0;
        }
    }
    serve(fanout, eager, count);
}

/* Makes `event` anew, if the line has that prefix. */
static bool read_event(Event *event, const char *name, const char *prefix, const char *line,
                       size_t size)
{
    size_t length = strlen(prefix);

    if (size <= length || memcmp(line, prefix, length) != 0) {
        return false;
    }
    event_free(event);
    buffer_format(&event->text, "event: %s\ndata: ", name);
    buffer_add(&event->text, line + length, size - length - 1);
    buffer_add_text(&event->text, "\n\n");
    return true;
}

bool fanout_take(Fanout *fanout, const char *line, size_t size)
{
    for (Pace pace = 0; pace < PACE_COUNT; pace++) {
        Frame *frame = &fanout->states[pace];

        if (read_event(&frame->next_change, "change", change_event_prefixes[pace], line, size)) {
            return true;
        }
        if (read_event(&frame->whole, "state", state_event_prefixes[pace], line, size)) {
            publish(fanout, frame);
            return true;
        }
    }
    if (read_event(&fanout->waveforms.whole, "waveforms", WAVEFORMS_EVENT_PREFIX, line, size)) {
        publish(fanout, &fanout->waveforms);
        return true;
    }
    return false;
}

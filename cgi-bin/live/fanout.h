/* Passes the newest frames on to the streams that want them. Those at PACE_CYCLE get theirs at
 * once. The others are served in turns, since each wakes a thread in Apache, and all of them at
 * once would keep a STOP waiting for a processor. It lives on the loop's thread. */
#pragma once

#include "cgi-bin/live/stream.h"

#include "lib/language.h"

#include <uv.h>

/* An event in one language as FastCGI output, once a stream has needed that. */
typedef struct {
    Buffer records;
    int request_id;
} Edition;

typedef struct {
    Buffer text; /* its messages are still packed */
    Edition editions[LANGUAGE_LIMIT];
} Event;

typedef struct {
    int64_t number;
    Event whole;
    Event change;      /* from the frame before; may be empty */
    Event next_change; /* whose frame is still to come */
} Frame;

typedef struct Fanout {
    TAILQ_HEAD(, Stream) streams;
    TAILQ_HEAD(, Stream) waiting; /* for their turn */
    Frame states[PACE_COUNT];
    Frame waveforms;
    uv_timer_t turn;
    Batcher batcher;
    void (*on_gone)(void *owner, Stream *stream); /* must remove the stream */
    void *owner;
} Fanout;

/* The owner then sets `on_gone` and `owner`. */
void fanout_init(Fanout *fanout, uv_loop_t *loop);

/* The stream gets the frames that come from now on. */
void fanout_add(Fanout *fanout, Stream *stream);
void fanout_remove(Fanout *fanout, Stream *stream);

/* Takes a line from the backend, if it is part of a frame. */
bool fanout_take(Fanout *fanout, const char *line, size_t size);

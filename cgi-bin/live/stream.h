/* One viewer's connection from Apache, after libfcgi has read its request. libfcgi can only write
 * by blocking, so the records of the response are framed here. */
#pragma once

#include "cgi-bin/common/response.h"
#include "cgi-bin/live/batch.h"
#include "lib/live_events.h"
#include "lib/queue.h"

/* The numbers of the last frame that a stream was offered, and of the last that it took. */
typedef struct {
    int64_t offered;
    int64_t taken;
} Progress;

typedef struct Stream {
    int descriptor;
    int request_id;  /* FastCGI's */
    json_t *opening; /* the request to the backend, until it is sent */
    int64_t ticket;  /* that request's id */
    int64_t viewer;  /* the backend's name for the stream; 0 until it is granted */
    const Language *language;
    Pace pace;
    bool takes_changes;
    bool takes_waveforms;
    Progress states;
    Progress waveforms;
    bool is_waiting;
    bool is_gone;
    Buffer unsent;
    TAILQ_ENTRY(Stream) entry;
    TAILQ_ENTRY(Stream) waiting_entry;
} Stream;

/* Takes over the descriptor and `opening`. */
Stream *stream_create(int descriptor, int request_id, json_t *opening);

/* Adds `bytes` to `records` as FastCGI output. */
void stream_encode(int request_id, const char *bytes, size_t size, Buffer *records);

/* Sends what is left of earlier output. False while the viewer is behind, or if it has gone. */
bool stream_flush(Stream *stream);

/* Takes what came of writing the frame on offer, and keeps the rest of one that was begun. */
void stream_note_write(Stream *stream, Progress *progress, const Write *write);

void stream_send_text(Stream *stream, const char *text);
void stream_send_response(Stream *stream, const Response *response);

/* Ends the response, as far as the viewer takes it, and frees the stream. */
void stream_close(Stream *stream);

/* The open live streams. A peer gets each frame once, however many viewers it serves, and only
 * while it serves at least one. */
#pragma once

#include "backend/access/bucket.h"
#include "backend/access/network.h"
#include "backend/server/peer.h"

typedef struct Viewer {
    int64_t id;
    int64_t login; /* 0 for a visitor who is not logged in */
    Peer *peer;
    char address[NETWORK_TEXT_SIZE];
    double since_s;
    uint64_t bytes_before; /* `Viewers.bytes` when it came */
    TAILQ_ENTRY(Viewer) entry;
} Viewer;

typedef struct {
    TAILQ_HEAD(, Viewer) all;
    size_t count;
    uint64_t bytes;       /* of all frames so far, each counted once */
    uint64_t bytes_total; /* ... and once for each viewer */
    size_t frame_size;    /* of the last */
    Nanos sent_at;
    Bucket pace;
} Viewers;

void viewers_init(Viewers *viewers);
Viewer *viewers_add(Viewers *viewers, Peer *peer, int64_t login, const char *address, double now_s);
Viewer *viewers_find(Viewers *viewers, int64_t id);

size_t viewers_anonymous_at(const Viewers *viewers, const char *address);

/* For a stream that has gone by itself. */
void viewers_remove(Viewers *viewers, Viewer *viewer);
void viewers_forget_peer(Viewers *viewers, const Peer *peer);

/* These tell the peer to end the streams, and why. */
void viewers_end(Viewers *viewers, Viewer *viewer, const char *why);
void viewers_end_login(Viewers *viewers, int64_t login, const char *why);

/* Whether a frame should go out now: for news, or as a sign of life. */
bool viewers_want_frame(Viewers *viewers, bool has_news, Nanos now);

/* Takes over `state`. A peer that is behind skips the frame. */
void viewers_send_frame(Viewers *viewers, Peers *peers, json_t *state);

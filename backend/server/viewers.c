#include "backend/server/viewers.h"

#include "backend/access/secrets.h"
#include "lib/memory.h"
#include "lib/protocol.h"
#include "lib/text.h"

#include <stdlib.h>
#include <sys/param.h>

#define HEARTBEAT MILLISECONDS(90)

/* Every cycle of a bus at 19200 baud, and no more than a screen can show. A station with many
 * devices has large frames, and sends fewer. */
enum {
    FRAMES_PER_SECOND = 60,
    BYTES_PER_SECOND = 250000,
    FRAME_BURST = 4,
};

void viewers_init(Viewers *viewers)
{
    *viewers = (Viewers){0};
    TAILQ_INIT(&viewers->all);
}

Viewer *viewers_add(Viewers *viewers, Peer *peer, int64_t login, const char *address, double now_s)
{
    Viewer *viewer = allocate(1, sizeof *viewer);

    viewer->id = random_id();
    viewer->login = login;
    viewer->peer = peer;
    viewer->since_s = now_s;
    viewer->bytes_before = viewers->bytes;
    text_copy(viewer->address, sizeof viewer->address, address);
    TAILQ_INSERT_TAIL(&viewers->all, viewer, entry);
    viewers->count++;
    peer->viewer_count++;
    return viewer;
}

Viewer *viewers_find(Viewers *viewers, int64_t id)
{
    Viewer *viewer;

    TAILQ_FOREACH (viewer, &viewers->all, entry) {
        if (viewer->id == id) {
            break;
        }
    }
    return viewer;
}

size_t viewers_anonymous_at(const Viewers *viewers, const char *address)
{
    const Viewer *viewer;
    size_t count = 0;

    TAILQ_FOREACH (viewer, &viewers->all, entry) {
        count += viewer->login == 0 && text_equal(viewer->address, address);
    }
    return count;
}

void viewers_remove(Viewers *viewers, Viewer *viewer)
{
    TAILQ_REMOVE(&viewers->all, viewer, entry);
    viewers->count--;
    viewer->peer->viewer_count--;
    free(viewer);
}

void viewers_forget_peer(Viewers *viewers, const Peer *peer)
{
    for (Viewer *viewer = TAILQ_FIRST(&viewers->all); viewer != NULL && peer->viewer_count > 0;) {
        Viewer *next = TAILQ_NEXT(viewer, entry);

        if (viewer->peer == peer) {
            viewers_remove(viewers, viewer);
        }
        viewer = next;
    }
}

void viewers_end(Viewers *viewers, Viewer *viewer, const char *why)
{
    peer_send(viewer->peer, json_pack("{s:s, s:I, s:{s:s}}", "event", "ended", "viewer",
                                      (json_int_t)viewer->id, "data", "reason", why));
    viewers_remove(viewers, viewer);
}

void viewers_end_login(Viewers *viewers, int64_t login, const char *why)
{
    for (Viewer *viewer = TAILQ_FIRST(&viewers->all); viewer != NULL;) {
        Viewer *next = TAILQ_NEXT(viewer, entry);

        if (viewer->login == login) {
            viewers_end(viewers, viewer, why);
        }
        viewer = next;
    }
}

bool viewers_want_frame(Viewers *viewers, bool has_news, Nanos now)
{
    int rate_hz = (int)MIN(FRAMES_PER_SECOND, 4 + BYTES_PER_SECOND / (viewers->frame_size + 1));

    if (viewers->count == 0 || (!has_news && now - viewers->sent_at < HEARTBEAT) ||
        !bucket_take(&viewers->pace, rate_hz, FRAME_BURST, now)) {
        return false;
    }
    viewers->sent_at = now;
    return true;
}

void viewers_send_frame(Viewers *viewers, Peers *peers, json_t *state)
{
    Buffer line = {0};
    Peer *peer;

    buffer_add_text(&line, STATE_EVENT_PREFIX);
    json_write(&line, state);
    buffer_add_text(&line, "}\n");
    viewers->frame_size = line.size;
    viewers->bytes += line.size;
    viewers->bytes_total += line.size * viewers->count;
    LIST_FOREACH (peer, &peers->all, entry) {
        if (peer->viewer_count > 0 && !line_stream_is_behind(&peer->stream)) {
            line_stream_write(&peer->stream, line.data, line.size);
        }
    }
    buffer_free(&line);
    json_decref(state);
}

/* The backend's lines in drivelab-live, and what a viewer gets of them. */
#include "tests/fuzz/fuzz.h"

#include "cgi-bin/live/fanout.h"
#include "lib/text.h"

#include <fastcgi.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
    VIEWERS = 2,
    INPUT_LIMIT = 4096, /* so that no socket fills */
};

/* Adds the contents of the FastCGI records that have come. */
static void read_records(int descriptor, Buffer *text)
{
    static char contents[FCGI_MAX_LENGTH];
    FCGI_Header header;

    while (read(descriptor, &header, sizeof header) > 0) {
        size_t size = (size_t)header.contentLengthB1 << 8 | header.contentLengthB0;

        REQUIRE(header.version == FCGI_VERSION_1 && header.type == FCGI_STDOUT && size > 0);
        REQUIRE(read(descriptor, contents, size) == (ssize_t)size);
        buffer_add(text, contents, size);
    }
}

static void require_whole_events(int descriptor)
{
    Buffer text = {0};

    read_records(descriptor, &text);
    if (text.size > 0) {
        REQUIRE(text_starts_with(text.data, "event: "));
        REQUIRE(strcmp(text.data + text.size - 2, "\n\n") == 0);
    }
    buffer_free(&text);
}

/* One viewer takes whole states, and the other changes and waveforms. Both stay for all inputs. */
static void seat_viewers(Fanout *fanout, int descriptors[VIEWERS])
{
    fanout_init(fanout, uv_default_loop());
    for (int i = 0; i < VIEWERS; i++) {
        int ends[2];

        REQUIRE(socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, ends) == 0);

        Stream *stream = stream_create(ends[0], 1, NULL);
        stream->takes_changes = i > 0;
        stream->takes_waveforms = i > 0;
        fanout_add(fanout, stream);
        descriptors[i] = ends[1];
    }
}

void fuzz_live(Input input)
{
    static Fanout fanout;
    static int viewers[VIEWERS];

    if (TAILQ_EMPTY(&fanout.streams)) {
        seat_viewers(&fanout, viewers);
    }
    for (Input lines = take_bytes(&input, INPUT_LIMIT); lines.size > 0;) {
        char *line = take_line(&lines);

        fanout_take(&fanout, line, strlen(line));
        free(line);
        for (int i = 0; i < VIEWERS; i++) {
            require_whole_events(viewers[i]);
        }
    }
}

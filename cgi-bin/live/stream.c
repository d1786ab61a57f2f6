#include "cgi-bin/live/stream.h"

#include "lib/memory.h"

#include <fastcgi.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/socket.h>
#include <unistd.h>

/* Small, so that a slow viewer skips frames instead of getting old ones. */
enum {
    SEND_BUFFER_SIZE = 32 * 1024
};

Stream *stream_create(int descriptor, int request_id, json_t *opening)
{
    Stream *stream = allocate(1, sizeof *stream);
    int size = SEND_BUFFER_SIZE;

    setsockopt(descriptor, SOL_SOCKET, SO_SNDBUF, &size, sizeof size);
    fcntl(descriptor, F_SETFL, O_NONBLOCK);
    stream->descriptor = descriptor;
    stream->request_id = request_id;
    stream->opening = opening;
    return stream;
}

static void add_record(Buffer *records, int type, int request_id, const void *bytes, size_t size)
{
    FCGI_Header header = {
        .version = FCGI_VERSION_1,
        .type = (unsigned char)type,
        .requestIdB1 = (unsigned char)(request_id >> 8),
        .requestIdB0 = (unsigned char)request_id,
        .contentLengthB1 = (unsigned char)(size >> 8),
        .contentLengthB0 = (unsigned char)size,
    };

    buffer_add(records, &header, sizeof header);
    buffer_add(records, bytes, size);
}

void stream_encode(int request_id, const char *bytes, size_t size, Buffer *records)
{
    for (size_t at = 0; at < size; at += FCGI_MAX_LENGTH) {
        add_record(records, FCGI_STDOUT, request_id, bytes + at, MIN(size - at, FCGI_MAX_LENGTH));
    }
}

bool stream_flush(Stream *stream)
{
    ssize_t sent = stream->unsent.size > 0 ? write_alone(stream->descriptor, &stream->unsent) : 0;

    buffer_drop(&stream->unsent, sent > 0 ? (size_t)sent : 0);
    if (stream->unsent.size == 0) {
        buffer_free(&stream->unsent);
    }
    stream->is_gone |= sent < 0;
    return stream->unsent.size == 0 && !stream->is_gone;
}

void stream_note_write(Stream *stream, Progress *progress, const Write *write)
{
    stream->is_gone |= write->sent < 0;
    if (write->sent <= 0) {
        return;
    }
    progress->taken = progress->offered;
    if ((size_t)write->sent < write->bytes->size) {
        buffer_add(&stream->unsent, write->bytes->data + write->sent,
                   write->bytes->size - (size_t)write->sent);
    }
}

void stream_send_text(Stream *stream, const char *text)
{
    stream_encode(stream->request_id, text, strlen(text), &stream->unsent);
    stream_flush(stream);
}

void stream_send_response(Stream *stream, const Response *response)
{
    Buffer text = {0};

    response_write_head(response, &text);
    buffer_add_text(&text, buffer_text(&response->body));
    stream_send_text(stream, text.data);
    buffer_free(&text);
}

void stream_close(Stream *stream)
{
    FCGI_EndRequestBody end = {.protocolStatus = FCGI_REQUEST_COMPLETE};

    add_record(&stream->unsent, FCGI_STDOUT, stream->request_id, "", 0);
    add_record(&stream->unsent, FCGI_END_REQUEST, stream->request_id, &end, sizeof end);
    stream_flush(stream);
    close(stream->descriptor);
    buffer_free(&stream->unsent);
    json_decref(stream->opening);
    free(stream);
}

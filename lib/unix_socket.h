/* Unix stream sockets by path. These return a blocking, close-on-exec descriptor, or -1. */
#pragma once

#include "lib/error.h"

#include <stddef.h>

int unix_socket_connect(const char *path, Error *error);

/* Replaces a socket file that was left behind, but not one that is being served. The socket is
 * open to its owner and group. */
int unix_socket_listen(const char *path, Error *error);

/* Makes reads and writes on a socket give up after `timeout_ms`. */
void socket_set_timeout(int descriptor, int timeout_ms);

/* Move exactly `size` bytes. Sending never raises SIGPIPE. */
bool socket_send_all(int descriptor, const void *bytes, size_t size);
bool socket_receive_all(int descriptor, void *bytes, size_t size);

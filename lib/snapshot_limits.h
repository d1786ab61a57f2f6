/* The largest snapshot file that can be imported. In Base64 it must fit a line of the socket. */
#pragma once

enum {
    SNAPSHOT_FILE_LIMIT = 700 * 1024
};

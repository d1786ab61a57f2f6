/* Writes to many sockets in one system call. Each write wakes a thread in Apache, which would
 * otherwise take the processor away between one write and the next. */
#pragma once

#include "lib/buffer.h"

#include <linux/aio_abi.h>
#include <sys/types.h>

enum {
    BATCH_LIMIT = 256
};

typedef struct {
    int descriptor; /* does not block */
    const Buffer *bytes;
    ssize_t sent; /* 0 if the socket is full, -1 if it has failed */
} Write;

typedef struct {
    aio_context_t kernel; /* 0 if it offers none, and each write is then a call of its own */
} Batcher;

void batcher_init(Batcher *batcher);

/* Sets `sent` in each of at most BATCH_LIMIT writes. SIGPIPE must be ignored. */
void batcher_write(const Batcher *batcher, Write *writes, size_t count);

/* Returns what `sent` would be. */
ssize_t write_alone(int descriptor, const Buffer *bytes);

/* Linux's io_submit() writes to a socket before it returns, so nothing here is asynchronous. */
#include "cgi-bin/live/batch.h"

#include "lib/log.h"

#include <errno.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

void batcher_init(Batcher *batcher)
{
    batcher->kernel = 0;
    if (syscall(SYS_io_setup, BATCH_LIMIT, &batcher->kernel) != 0) {
        log_line("cannot write in batches, so a crowd will cost more: %s", strerror(errno));
    }
}

static ssize_t sent_of(int64_t count_or_error)
{
    if (count_or_error >= 0) {
        return (ssize_t)count_or_error;
    }
    return count_or_error == -EAGAIN ? 0 : -1;
}

ssize_t write_alone(int descriptor, const Buffer *bytes)
{
    ssize_t count = write(descriptor, bytes->data, bytes->size);

    return sent_of(count >= 0 ? count : -errno);
}

/* Returns how many the kernel has taken, from the first on. */
static size_t submit(const Batcher *batcher, const Write *writes, size_t count)
{
    struct iocb requests[BATCH_LIMIT];
    struct iocb *list[BATCH_LIMIT];

    for (size_t i = 0; i < count; i++) {
        requests[i] = (struct iocb){
            .aio_data = i,
            .aio_lio_opcode = IOCB_CMD_PWRITE,
            .aio_fildes = (uint32_t)writes[i].descriptor,
            .aio_buf = (uintptr_t)writes[i].bytes->data,
            .aio_nbytes = writes[i].bytes->size,
        };
        list[i] = &requests[i];
    }

    long taken = syscall(SYS_io_submit, batcher->kernel, (long)count, list);
    return taken > 0 ? (size_t)taken : 0;
}

static void collect(const Batcher *batcher, Write *writes, size_t count)
{
    struct io_event results[BATCH_LIMIT];

    for (long left = (long)count; left > 0;) {
        long found = syscall(SYS_io_getevents, batcher->kernel, left, left, results, NULL);

        if (found < 0 && errno != EINTR) {
            log_line("cannot learn what was written: %s", strerror(errno));
            exit(EXIT_FAILURE);
        }
        for (long i = 0; i < found; i++) {
            writes[results[i].data].sent = sent_of(results[i].res);
            left--;
        }
    }
}

void batcher_write(const Batcher *batcher, Write *writes, size_t count)
{
    size_t taken = batcher->kernel != 0 && count > 1 ? submit(batcher, writes, count) : 0;

    collect(batcher, writes, taken);
    for (size_t i = taken; i < count; i++) {
        writes[i].sent = write_alone(writes[i].descriptor, writes[i].bytes);
    }
}

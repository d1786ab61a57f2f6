#include "tests/unit/unit.h"

#include "cgi-bin/live/batch.h"

#include <signal.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
    FULL = 3,
    GONE = 5,
    LONG = 7,
    SOCKETS = 10,
};

static void assert_writes_what_each_socket_takes(const Batcher *batcher)
{
    Buffer word = {.data = "word", .size = 4};
    Buffer book = {.data = allocate(1, 1 << 24), .size = 1 << 24};
    Write writes[SOCKETS];
    int ends[SOCKETS][2];
    char heard[8];

    signal(SIGPIPE, SIG_IGN);
    for (size_t i = 0; i < SOCKETS; i++) {
        assert_int_equal(socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, ends[i]), 0);
        writes[i] = (Write){ends[i][0], i == LONG ? &book : &word, .sent = 99};
    }
    while (write_alone(ends[FULL][0], &book) > 0) {
    }
    shutdown(ends[GONE][1], SHUT_RDWR);

    batcher_write(batcher, writes, SOCKETS);
    assert_int_equal(writes[FULL].sent, 0);
    assert_int_equal(writes[GONE].sent, -1);
    assert_in_range(writes[LONG].sent, 100, book.size - 1);
    for (size_t i = 0; i < SOCKETS; i++) {
        if (i != FULL && i != GONE && i != LONG) {
            assert_int_equal(writes[i].sent, word.size);
            assert_int_equal(read(ends[i][1], heard, sizeof heard), word.size);
            assert_memory_equal(heard, word.data, word.size);
        }
        close(ends[i][0]);
        close(ends[i][1]);
    }
    buffer_free(&book);
}

TEST(a_full_or_closed_socket_does_not_hold_up_its_batch)
{
    Batcher batcher;

    batcher_init(&batcher);
    assert_writes_what_each_socket_takes(&batcher);
}

TEST(all_is_written_where_the_kernel_refuses_batches)
{
    assert_writes_what_each_socket_takes(&(Batcher){.kernel = 0});
    assert_writes_what_each_socket_takes(&(Batcher){.kernel = 1});
}

TEST_GROUP(batch)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_full_or_closed_socket_does_not_hold_up_its_batch),
        cmocka_unit_test(all_is_written_where_the_kernel_refuses_batches),
    };

    return cmocka_run_group_tests_name("batch", tests, NULL, NULL);
}

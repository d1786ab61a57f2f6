#include "tests/unit/unit.h"

#include "backend/link/receiver.h"
#include "backend/link/schedule.h"
#include "lib/uss/telegram.h"

#define REQUEST "02 0C 00 10 89 00 00 00 00 0C 7E 00 00 E5"
#define REPLY "02 0C 00 10 89 00 00 00 00 13 31 00 00 B5"
#define OTHER_REQUEST "02 0C 00 00 00 00 00 00 00 04 7E 00 00 74"

/* Two flipped bits in one column leave the sum good. */
#define DISGUISED_ECHO "02 0C 00 10 89 00 00 00 01 0C 7F 00 00 E5"

static size_t find(const void *rules, const uint8_t *bytes, size_t size, size_t *start)
{
    (void)rules;
    return uss_find((UssLayout){3, 2}, bytes, size, start);
}

/* Feeds what comes back in pieces of `step` bytes. A reply must be REPLY. */
static Outcome run(Receiver *receiver, const char *request, const char *heard, size_t step)
{
    Exchange exchange = {.find = find};
    uint8_t bytes[FRAME_LIMIT];
    size_t size = from_hex(heard, bytes);

    exchange.request.size = from_hex(request, exchange.request.bytes);
    receiver_begin(receiver, &exchange);
    for (size_t at = 0; at < size; at += step) {
        if (receiver_take(receiver, &exchange, bytes + at, at + step < size ? step : size - at)) {
            assert_int_equal(exchange.reply.size, from_hex(REPLY, bytes));
            assert_memory_equal(exchange.reply.bytes, bytes, exchange.reply.size);
            return exchange.outcome;
        }
    }
    receiver_give_up(receiver, &exchange);
    return exchange.outcome;
}

TEST(the_reply_is_found_however_the_bytes_arrive)
{
    for (size_t step = 1; step <= 32; step++) {
        Receiver plain = {0};
        Receiver echoing = {0};

        assert_int_equal(run(&plain, REQUEST, "FF 02 02 " REPLY, step), OUTCOME_ANSWERED);
        assert_false(receiver_expects_echo(&plain));
        assert_int_equal(run(&echoing, REQUEST, REQUEST " 00 " REPLY, step), OUTCOME_ANSWERED);
        assert_true(receiver_expects_echo(&echoing));
    }
}

TEST(an_echo_alone_is_silence)
{
    Receiver receiver = {0};

    assert_int_equal(run(&receiver, REQUEST, REQUEST, 1), OUTCOME_SILENT);
    assert_int_equal(run(&receiver, REQUEST, REQUEST " 02 0C 00", 1), OUTCOME_DAMAGED);
}

TEST(a_damaged_or_late_echo_does_not_pass_for_a_reply)
{
    Receiver receiver = {0};

    run(&receiver, OTHER_REQUEST, OTHER_REQUEST, 1);
    assert_int_equal(run(&receiver, REQUEST, DISGUISED_ECHO " " REPLY, 1), OUTCOME_ANSWERED);
    assert_int_equal(run(&receiver, REQUEST, REQUEST " " OTHER_REQUEST, 1), OUTCOME_SILENT);
}

TEST(an_echo_that_ends_is_forgotten)
{
    Receiver receiver = {0};
    int misses = 0;

    run(&receiver, REQUEST, REQUEST " " REPLY, 1);
    while (misses < 10 && run(&receiver, REQUEST, REPLY, 1) != OUTCOME_ANSWERED) {
        misses++;
    }
    assert_in_range(misses, 1, 4);
}

TEST(a_stop_goes_first_and_a_silent_node_costs_little)
{
    Need needs[] = {NEED_TURN, NEED_RARELY, NEED_TURN, NEED_RARELY};
    int turns[4] = {0};
    Schedule schedule = {0};

    for (int i = 0; i < 620; i++) {
        turns[schedule_next(&schedule, needs, 4)]++;
    }
    assert_memory_equal(turns, ((int[]){300, 10, 300, 10}), sizeof turns);
    needs[0] = NEED_RETRY;
    needs[3] = NEED_STOP;
    assert_int_equal(schedule_next(&schedule, needs, 4), 3);
}

TEST(stops_take_turns_and_moving_nodes_go_first)
{
    Need needs[] = {NEED_STOP, NEED_STOP, NEED_STOP_FIRST, NEED_STOP_FIRST};
    int turns[4] = {0};
    Schedule schedule = {0};

    for (int i = 0; i < 10; i++) {
        turns[schedule_next(&schedule, needs, 4)]++;
    }
    assert_memory_equal(turns, ((int[]){0, 0, 5, 5}), sizeof turns);
    needs[2] = NEED_TURN;
    needs[3] = NEED_TURN;
    for (int i = 0; i < 10; i++) {
        turns[schedule_next(&schedule, needs, 4)]++;
    }
    assert_memory_equal(turns, ((int[]){5, 5, 5, 5}), sizeof turns);
}

TEST(a_character_has_start_parity_and_stop_bits)
{
    PortSettings even = {.baud = 9600, .parity = PARITY_EVEN, .stop_bits = 1};
    PortSettings none = {.baud = 1200, .parity = PARITY_NONE, .stop_bits = 1};

    assert_near(1 / nanos_to_s(32 * port_character_time(&even)), 27.27, 0.005);
    assert_near(nanos_to_s(port_character_time(&none)), 1 / 120.0, 1e-9);
}

int test_link(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_reply_is_found_however_the_bytes_arrive),
        cmocka_unit_test(an_echo_alone_is_silence),
        cmocka_unit_test(a_damaged_or_late_echo_does_not_pass_for_a_reply),
        cmocka_unit_test(an_echo_that_ends_is_forgotten),
        cmocka_unit_test(a_stop_goes_first_and_a_silent_node_costs_little),
        cmocka_unit_test(stops_take_turns_and_moving_nodes_go_first),
        cmocka_unit_test(a_character_has_start_parity_and_stop_bits),
    };

    return cmocka_run_group_tests_name("link", tests, NULL, NULL);
}

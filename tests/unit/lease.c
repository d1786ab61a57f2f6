#include "tests/unit/unit.h"

#include "backend/control/lease.h"

/* Everyone who has a claim renews it each second. */
static void pass_time(Lease *lease, int from_s, int to_s)
{
    for (int second = from_s; second <= to_s; second++) {
        lease_expire(lease, SECONDS(second));
        for (size_t i = 0; i < lease->count; i++) {
            lease_claim(lease, lease->claims[i].login, "", SECONDS(second));
        }
    }
}

TEST(a_lease_lapses_after_exactly_three_seconds)
{
    Lease lease = {0};

    assert_int_equal(lease_claim(&lease, 7, "ann", SECONDS(1)), 0);
    lease_expire(&lease, SECONDS(4) - 1);
    assert_int_equal(lease_holder(&lease), 7);
    lease_expire(&lease, SECONDS(4));
    assert_int_equal(lease_holder(&lease), 0);
}

TEST(a_turn_ends_only_when_someone_waits_and_after_a_warning)
{
    Lease lease = {.turn = SECONDS(60), .warning = SECONDS(10)};

    lease_claim(&lease, 1, "ann", 0);
    pass_time(&lease, 1, 500);
    assert_int_equal(lease_claim(&lease, 2, "bob", SECONDS(500)), 1);
    assert_int_equal(lease_claim(&lease, 3, "cy", SECONDS(500)), 2);
    assert_int_equal(lease_turn_start(&lease, 2), SECONDS(570));
    pass_time(&lease, 501, 509);
    assert_int_equal(lease_holder(&lease), 1);
    pass_time(&lease, 510, 569);
    assert_int_equal(lease_holder(&lease), 2);
    assert_int_equal(lease_place(&lease, 1), -1);
    pass_time(&lease, 570, 900);
    assert_int_equal(lease_holder(&lease), 3);
}

TEST(a_waiter_who_has_left_gets_no_turn)
{
    Lease lease = {.turn = SECONDS(60)};

    lease_claim(&lease, 1, "ann", 0);
    lease_claim(&lease, 2, "bob", 0);
    lease_claim(&lease, 3, "cy", SECONDS(2));
    lease_expire(&lease, SECONDS(3));
    assert_int_equal(lease_holder(&lease), 3);
    assert_int_equal(lease.count, 1);
}

TEST(taking_over_keeps_the_queue_which_has_a_limit)
{
    Lease lease = {0};

    for (int login = 1; login <= 1 + LEASE_QUEUE_LIMIT; login++) {
        assert_int_equal(lease_claim(&lease, login, "guest", 0), login - 1);
    }
    assert_int_equal(lease_claim(&lease, 99, "guest", 0), -1);
    lease_seize(&lease, 3, "teacher", 0);
    assert_int_equal(lease_holder(&lease), 3);
    assert_int_equal(lease_place(&lease, 1), -1);
    assert_int_equal(lease_place(&lease, 4), 2);
}

int test_lease(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_lease_lapses_after_exactly_three_seconds),
        cmocka_unit_test(a_turn_ends_only_when_someone_waits_and_after_a_warning),
        cmocka_unit_test(a_waiter_who_has_left_gets_no_turn),
        cmocka_unit_test(taking_over_keeps_the_queue_which_has_a_limit),
    };

    return cmocka_run_group_tests_name("lease", tests, NULL, NULL);
}

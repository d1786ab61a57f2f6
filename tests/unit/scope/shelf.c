#include "tests/unit/unit.h"

#include "backend/scope/shelf.h"
#include "backend/scope/shipments.h"
#include "tests/unit/scope/groups.h"

static Capture *shelve(Shelf *shelf, int64_t login, Nanos now)
{
    Capture *capture = capture_create(login, "", "", 0);

    shelf_add(shelf, capture, now);
    return capture;
}

TEST(a_flood_of_captures_pushes_out_only_its_own)
{
    Shelf shelf;

    shelf_init(&shelf, 100000, SECONDS(60));

    Capture *quiet = capture_hold(shelve(&shelf, 1, 0));
    Capture *first = capture_hold(shelve(&shelf, 2, 0));
    for (int i = 0; i < 100; i++) {
        shelve(&shelf, 2, 0);
        assert_true(shelf.size <= 100000);
    }
    assert_null(shelf_find(&shelf, first->id, 0));
    assert_ptr_equal(shelf_find(&shelf, quiet->id, SECONDS(30)), quiet);

    shelf_expire(&shelf, SECONDS(89));
    assert_int_equal(shelf.size, capture_size(quiet));
    shelf_expire(&shelf, SECONDS(90));
    assert_int_equal(shelf.size, 0);
    capture_release(quiet);
    capture_release(first);
}

TEST(an_abandoned_shipment_gives_up_its_place)
{
    Shipments shipments = {0};
    Error error;

    for (int i = 0; i < SHIPMENT_LIMIT; i++) {
        assert_non_null(shipments_open(&shipments, false, &(Buffer){0}, SECONDS(100), &error));
    }
    assert_null(shipments_open(&shipments, false, &(Buffer){0}, SECONDS(101), &error));
    assert_int_equal(error.code, ERROR_UNAVAILABLE);

    const char *busy = shipments.places[0].ticket;
    assert_null(shipments_find(&shipments, busy, true, SECONDS(109), &error));
    assert_non_null(shipments_find(&shipments, busy, false, SECONDS(109), &error));
    assert_ptr_equal(shipments_open(&shipments, false, &(Buffer){0}, SECONDS(111), &error),
                     &shipments.places[1]);
}

int test_shelf(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_flood_of_captures_pushes_out_only_its_own),
        cmocka_unit_test(an_abandoned_shipment_gives_up_its_place),
    };

    return cmocka_run_group_tests_name("shelf", tests, NULL, NULL);
}

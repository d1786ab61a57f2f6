/* Scans of a drive that leaves one task unanswered. */
#include "tests/unit/workbench/groups.h"

#include "backend/parameters/talk.h"
#include "tests/unit/bench_top.h"

#include <limits.h>
#include <sched.h>

typedef struct {
    BenchTop bench;
    Pkw ignored;
    atomic_int times; /* how often it is still to be ignored */
    atomic_bool ending;
    pthread_t bus;
    Progress progress;
    Error error;
    Talk talk;
} Scene;

static void *run_bus(void *context)
{
    Scene *scene = context;
    Slave *slave = &scene->bench.slave;

    while (!scene->ending) {
        bench_cycle(&scene->bench);
        if (slave->task_age == 0) {
            bool ignores = slave->task.code == scene->ignored.code &&
                           slave->task.number == scene->ignored.number && scene->times > 0;

            scene->times -= ignores;
            slave->lag = ignores ? INT_MAX : 1;
        } else if (slave->task_age > SECONDS(6) / CYCLE) {
            /* By now the station has given up, and is asking again. */
            slave->task = (Pkw){TASK_NONE};
        }
        sched_yield();
    }
    return NULL;
}

static void scene_open(Scene *scene, const Family *family)
{
    bench_build(&scene->bench, family, "");
    bench_run(&scene->bench, 5);
    scene->bench.slave.lag = 1;
    scene->talk = talk_begin(catalog_create(scene->bench.device, &scene->error), &scene->progress,
                             &scene->error);
    assert_int_equal(pthread_create(&scene->bus, NULL, run_bus, scene), 0);
}

static void scene_close(Scene *scene)
{
    scene->ending = true;
    pthread_join(scene->bus, NULL);
    catalog_free(scene->talk.catalog);
    bench_close(&scene->bench);
}

TEST(a_scan_with_a_hole_names_it_and_is_not_complete)
{
    static Scene scene = {.ignored = {TASK_READ, 41}, .times = INT_MAX};

    scene_open(&scene, &micromaster3);

    Catalog *catalog = scene.talk.catalog;
    assert_false(talk_scan(&scene.talk, 0, catalog->drive->profile.last_parameter));
    assert_contains(scene.error.message, "did not answer for P041.");
    assert_false(catalog_is_complete(catalog));

    scene.times = 1;
    assert_true(talk_scan(&scene.talk, 0, catalog->drive->profile.last_parameter));
    assert_int_equal(scene.times, 0);
    assert_true(catalog_is_complete(catalog));
    scene_close(&scene);
}

TEST(an_array_that_was_not_counted_is_counted_later)
{
    static Scene scene = {.ignored = {TASK_COUNT_ELEMENTS, 2010}, .times = INT_MAX};
    ParameterSet wanted = {0};
    ParameterSet fresh = {0};

    scene_open(&scene, &micromaster4);
    catalog_remove(scene.talk.catalog, 2010);
    set_put(&wanted, (Parameter){parameter_unknown(2010)});
    assert_false(talk_read_known(&scene.talk, &wanted, &fresh));
    assert_contains(scene.error.message, "did not answer for P2010.");

    scene.times = 0;
    assert_true(talk_read_known(&scene.talk, &wanted, &fresh));
    assert_int_equal(fresh.items[0].info.length, 2);
    set_free(&wanted);
    set_free(&fresh);
    scene_close(&scene);
}

int test_scan(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_scan_with_a_hole_names_it_and_is_not_complete),
        cmocka_unit_test(an_array_that_was_not_counted_is_counted_later),
    };

    return cmocka_run_group_tests_name("scan", tests, NULL, NULL);
}

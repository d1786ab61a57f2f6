#include "backend/store/store.h"

#include "lib/log.h"
#include "lib/memory.h"
#include "lib/text.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

/* A disk that hangs must not use up the memory. */
enum {
    BATCH_LIMIT = 20000
};

typedef struct {
    const char *sql;
    json_t *values;
} Statement;

struct Batch {
    Job job;
    Store *store;
    Statement *statements;
    size_t count;
    Error error;
};

bool store_open(Store *store, uv_loop_t *loop, const char *folder, Error *error)
{
    char path[PATH_MAX];

    *store = (Store){0};
    worker_init(&store->worker, loop);
    if (mkdir(folder, 0750) != 0 && errno != EEXIST) {
        return FAIL(error, ERROR_UNAVAILABLE, "cannot make the state folder %s: %s", folder,
                    strerror(errno));
    }
    text_format(path, sizeof path, "%s/drivelab.db", folder);
    store->database = database_open(path, error);
    return store->database != NULL;
}

void store_close(Store *store)
{
    database_close(store->database);
}

static bool run_statements(void *context)
{
    Batch *batch = context;
    bool ok = true;

    for (size_t i = 0; ok && i < batch->count; i++) {
        ok = database_run(batch->store->database, batch->statements[i].sql,
                          json_incref(batch->statements[i].values), &batch->error);
    }
    return ok;
}

static void write_batch(void *context)
{
    Batch *batch = context;

    database_transact(batch->store->database, run_statements, batch, &batch->error);
}

static void flush(Store *store)
{
    Batch *batch = store->gathering;

    store->gathering = NULL;
    if (batch != NULL) {
        worker_submit(&store->worker, &batch->job);
    }
}

static void finish_batch(void *context)
{
    Batch *batch = context;
    Store *store = batch->store;

    if (batch->error.code != ERROR_NONE && !text_equal(store->failure, batch->error.message)) {
        log_line("records are being lost. %s", batch->error.message);
    }
    text_copy(store->failure, sizeof store->failure, batch->error.message);
    store->failures += batch->error.code != ERROR_NONE;
    for (size_t i = 0; i < batch->count; i++) {
        json_decref(batch->statements[i].values);
    }
    free(batch->statements);
    free(batch);
    store->batches--;
    flush(store);
}

void store_later(Store *store, const char *sql, json_t *values)
{
    if (store->gathering == NULL) {
        store->gathering = allocate(1, sizeof(Batch));
        store->gathering->store = store;
        store->gathering->job = (Job){write_batch, finish_batch, store->gathering};
        store->batches++;
    }

    Batch *batch = store->gathering;
    if (batch->count == BATCH_LIMIT) {
        json_decref(values);
        return;
    }
    batch->statements = reallocate(batch->statements, batch->count + 1, sizeof(Statement));
    batch->statements[batch->count++] = (Statement){sql, values};

    /* While an earlier batch is on its way, this one goes on gathering. */
    if (store->batches == 1) {
        flush(store);
    }
}

void store_submit(Store *store, Job *job)
{
    flush(store);
    worker_submit(&store->worker, job);
}

bool store_remember(Database *database, const char *key, json_t *value, Error *error)
{
    Buffer text = {0};

    if (value == NULL) {
        return database_run(database, "DELETE FROM settings WHERE key = :key",
                            json_pack("{s:s}", "key", key), error);
    }
    json_write(&text, value);
    json_decref(value);

    bool ok = database_run(database, "REPLACE INTO settings VALUES (:key, :value)",
                           json_pack("{s:s, s:s}", "key", key, "value", text.data), error);
    buffer_free(&text);
    return ok;
}

json_t *store_recall(Database *database, const char *key)
{
    Error absent;
    json_t *row = database_row(database, "SELECT value FROM settings WHERE key = :key",
                               json_pack("{s:s}", "key", key), "", &absent);
    json_t *value = json_incref(json_object_get(row, "value"));

    json_decref(row);
    return value;
}

/* The database with its worker. Writes that nobody waits for are gathered into one transaction. */
#pragma once

#include "backend/store/database.h"
#include "backend/store/worker.h"

typedef struct Batch Batch;

typedef struct {
    Database *database; /* only for jobs of `worker`, once the loop runs */
    Worker worker;
    Batch *gathering;
    int batches;                      /* gathering or on their way */
    char failure[ERROR_MESSAGE_SIZE]; /* of the last batch; empty if it was written */
    uint64_t failures;                /* batches that were lost */
} Store;

/* Makes the folder if it is missing. */
bool store_open(Store *store, uv_loop_t *loop, const char *folder, Error *error);
void store_close(Store *store);

/* Runs a statement soon, and before any job that is submitted later. `sql` must be static.
 * Takes over `values`. A failure is logged. Only the loop's thread calls it. */
void store_later(Store *store, const char *sql, json_t *values);

/* Submits a job behind everything that store_later() has taken. */
void store_submit(Store *store, Job *job);

/* Small named settings that administrators change from pages. NULL removes one. Takes `value`. */
bool store_remember(Database *database, const char *key, json_t *value, Error *error);

/* The setting as a new reference, or NULL. */
json_t *store_recall(Database *database, const char *key);

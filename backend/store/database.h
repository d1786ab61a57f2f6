/* SQLite, spoken in JSON. One thread at a time uses a Database.
 *
 * Values reach a statement only as bound parameters: ":name" takes the member "name" of
 * `values`, or NULL if there is none. Every function takes over `values`, which may be NULL.
 * Columns declared BOOLEAN or JSON TEXT come back as such. */
#pragma once

#include "lib/json.h"

#include <sqlite3.h>

typedef sqlite3 Database;

/* Opens or creates the file, and brings its schema up to `steps`. `pragmas` override the usual
 * ones. */
Database *database_open(const char *path, const char *const *steps, const char *pragmas,
                        Error *error);
void database_close(Database *database);

bool database_run(Database *database, const char *sql, json_t *values, Error *error);

/* The rows as an array of objects, or NULL. */
json_t *database_rows(Database *database, const char *sql, json_t *values, Error *error);

/* Lends `take` one row at a time, for when there are too many to hold. */
typedef void RowTaker(void *context, json_t *row);
bool database_each(Database *database, const char *sql, json_t *values, RowTaker *take,
                   void *context, Error *error);

/* The first row, or NULL. If there is none, the error is ERROR_NOT_FOUND with `absent`. */
json_t *database_row(Database *database, const char *sql, json_t *values, const char *absent,
                     Error *error);

/* The answer to a query of one count or id, with 0 for NULL. -1 on failure. */
int64_t database_number(Database *database, const char *sql, Error *error);

/* Runs `work` in a transaction, which is rolled back if it fails. */
bool database_transact(Database *database, bool (*work)(void *context), void *context,
                       Error *error);

/* Fills `error` from SQLite's last failure, and returns false. */
bool database_failed(Database *database, Error *error);

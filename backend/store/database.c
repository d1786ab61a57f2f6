#include "backend/store/database.h"

#include "backend/store/schema.h"
#include "lib/language.h"
#include "lib/text.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

bool database_failed(Database *database, Error *error)
{
    /* SQLite's own words are "disk I/O error", whatever the cause. */
    if (sqlite3_errcode(database) == SQLITE_IOERR && sqlite3_system_errno(database) != 0) {
        return FAIL(error, ERROR_UNAVAILABLE, "The database failed: %s.",
                    strerror(sqlite3_system_errno(database)));
    }
    return FAIL(error, ERROR_UNAVAILABLE, "The database failed: %s.", sqlite3_errmsg(database));
}

static int bind_value(sqlite3_stmt *statement, int index, const json_t *value)
{
    Buffer text = {0};

    switch (value != NULL ? json_typeof(value) : JSON_NULL) {
    case JSON_NULL:
        return sqlite3_bind_null(statement, index);
    case JSON_TRUE:
    case JSON_FALSE:
        return sqlite3_bind_int(statement, index, json_is_true(value));
    case JSON_INTEGER:
        return sqlite3_bind_int64(statement, index, json_integer_value(value));
    case JSON_REAL:
        return sqlite3_bind_double(statement, index, json_real_value(value));
    case JSON_STRING:
        return sqlite3_bind_text(statement, index, json_string_value(value), -1, SQLITE_STATIC);
    default:
        json_write_packed(&text, value);
        return sqlite3_bind_text(statement, index, text.data, -1, free);
    }
}

static json_t *read_text(sqlite3_stmt *statement, int column)
{
    const char *text = (const char *)sqlite3_column_text(statement, column);

    if (text_equal(sqlite3_column_decltype(statement, column), "JSON TEXT")) {
        return json_loads(text, JSON_DECODE_ANY, NULL);
    }
    return json_string(text);
}

static json_t *read_column(sqlite3_stmt *statement, int column)
{
    const void *bytes;

    switch (sqlite3_column_type(statement, column)) {
    case SQLITE_INTEGER:
        if (text_equal(sqlite3_column_decltype(statement, column), "BOOLEAN")) {
            return json_boolean(sqlite3_column_int(statement, column));
        }
        return json_integer(sqlite3_column_int64(statement, column));
    case SQLITE_FLOAT:
        return json_real(sqlite3_column_double(statement, column));
    case SQLITE_TEXT:
        return read_text(statement, column);
    case SQLITE_BLOB:
        bytes = sqlite3_column_blob(statement, column);
        return json_from_bytes(bytes, (size_t)sqlite3_column_bytes(statement, column));
    default:
        return json_null();
    }
}

static json_t *read_row(sqlite3_stmt *statement)
{
    json_t *row = json_object();

    for (int column = 0; column < sqlite3_column_count(statement); column++) {
        json_object_set_new(row, sqlite3_column_name(statement, column),
                            read_column(statement, column));
    }
    return row;
}

bool database_each(Database *database, const char *sql, json_t *values, RowTaker *take,
                   void *context, Error *error)
{
    sqlite3_stmt *statement = NULL;
    int status = sqlite3_prepare_v2(database, sql, -1, &statement, NULL);

    for (int i = 1; status == SQLITE_OK && i <= sqlite3_bind_parameter_count(statement); i++) {
        const char *name = sqlite3_bind_parameter_name(statement, i) + 1;

        status = bind_value(statement, i, json_object_get(values, name));
    }
    while (status == SQLITE_OK || status == SQLITE_ROW) {
        status = sqlite3_step(statement);
        if (status == SQLITE_ROW) {
            json_t *row = read_row(statement);

            take(context, row);
            json_decref(row);
        }
    }
    if (status != SQLITE_DONE) {
        database_failed(database, error);
    }
    sqlite3_finalize(statement);
    json_decref(values);
    return status == SQLITE_DONE;
}

static void append_row(void *rows, json_t *row)
{
    json_array_append(rows, row);
}

json_t *database_rows(Database *database, const char *sql, json_t *values, Error *error)
{
    json_t *rows = json_array();

    if (!database_each(database, sql, values, append_row, rows, error)) {
        json_decref(rows);
        return NULL;
    }
    return rows;
}

bool database_run(Database *database, const char *sql, json_t *values, Error *error)
{
    json_t *rows = database_rows(database, sql, values, error);
    bool ok = rows != NULL;

    json_decref(rows);
    return ok;
}

json_t *database_row(Database *database, const char *sql, json_t *values, const char *absent,
                     Error *error)
{
    json_t *rows = database_rows(database, sql, values, error);
    json_t *row = json_incref(json_array_get(rows, 0));

    if (rows != NULL && row == NULL) {
        error_set(error, ERROR_NOT_FOUND, "%s", absent);
    }
    json_decref(rows);
    return row;
}

int64_t database_number(Database *database, const char *sql, Error *error)
{
    json_t *row = database_row(database, sql, NULL, "", error);
    int64_t number =
        row != NULL ? json_integer_value(json_object_iter_value(json_object_iter(row))) : -1;

    json_decref(row);
    return number;
}

bool database_transact(Database *database, bool (*work)(void *context), void *context, Error *error)
{
    bool ok = database_run(database, "BEGIN", NULL, error) && work(context) &&
              database_run(database, "COMMIT", NULL, error);

    if (!sqlite3_get_autocommit(database)) {
        sqlite3_exec(database, "ROLLBACK", NULL, NULL, NULL);
    }
    return ok;
}

/* SQL's in_words(text, language), for searching in stored messages. */
static void put_in_words(sqlite3_context *context, int count, sqlite3_value **values)
{
    const char *text = (const char *)sqlite3_value_text(values[0]);
    const char *code = (const char *)sqlite3_value_text(values[1]);
    Buffer words = {0};

    (void)count;
    message_put_in_words(&words, text != NULL ? text : "", language_find(code));
    sqlite3_result_text(context, words.data, -1, free);
}

/* This pragma always writes, which would keep a database on a full disk from opening. */
static bool prepare_if_new(Database *database)
{
    return database_number(database, "PRAGMA page_count", IGNORE_ERROR) > 0 ||
           sqlite3_exec(database, "PRAGMA auto_vacuum = INCREMENTAL", NULL, NULL, NULL) ==
               SQLITE_OK;
}

Database *database_open(const char *path, const char *const *steps, const char *pragmas,
                        Error *error)
{
    /* With FULL, a change that was confirmed survives a power cut too. */
    static const char *const usual = "PRAGMA journal_mode = WAL;"
                                     "PRAGMA synchronous = FULL;"
                                     "PRAGMA journal_size_limit = 4194304;"
                                     "PRAGMA cache_size = -256;"
                                     "PRAGMA foreign_keys = ON;";
    Database *database = NULL;

    /* SQLite would make it readable by all, password hashes included. */
    int descriptor = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    if (descriptor >= 0) {
        close(descriptor);
    }

    bool opened = sqlite3_open(path, &database) == SQLITE_OK &&
                  sqlite3_busy_timeout(database, 2000) == SQLITE_OK &&
                  sqlite3_create_function(database, "in_words", 2, SQLITE_UTF8, NULL, put_in_words,
                                          NULL, NULL) == SQLITE_OK &&
                  prepare_if_new(database) &&
                  sqlite3_exec(database, usual, NULL, NULL, NULL) == SQLITE_OK &&
                  sqlite3_exec(database, pragmas, NULL, NULL, NULL) == SQLITE_OK;
    if (opened ? schema_migrate(database, steps, error) : database_failed(database, error)) {
        return database;
    }
    error_set(error, error->code, "%s: %s", path, error->message);
    sqlite3_close(database);
    return NULL;
}

void database_close(Database *database)
{
    sqlite3_close(database);
}

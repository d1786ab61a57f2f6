/* The audit log: who did what, from where, and what came of it. */
#pragma once

#include "backend/store/store.h"

/* Each rank has its own cap, so a flood of one cannot push out the others. */
typedef enum {
    AUDIT_STRANGER, /* not logged in */
    AUDIT_USER,
    AUDIT_STAFF, /* operators and administrators */
} AuditRank;

enum {
    AUDIT_ROWS_PER_RANK = 100000,
    AUDIT_PAGE_ROWS = 100,
};

/* The entries that trends mark, as an SQL condition. An index of the schema is made from it. */
#define AUDIT_IS_COMMAND                                                                  \
    "status = 200 AND action IN ('device.command', 'device.control_word', 'control.end'," \
    " 'stand.mains', 'stand.output')"

/* Texts may be NULL. */
typedef struct {
    double unix_s;
    AuditRank rank;
    const char *user;
    const char *address;
    const char *action;
    const char *target;
    const json_t *old_values; /* objects */
    const json_t *new_values;
    int status; /* 200, or the code of the refusal */
    const char *detail;
} AuditEntry;

/* On the loop. */
void audit_record(Store *store, const AuditEntry *entry);
void audit_trim(Store *store);

/* On the store's worker. `filter` may have text, refused, from, to and before. Newest first. */
json_t *audit_search(Database *database, const json_t *filter, Error *error);
bool audit_export(Database *database, const json_t *filter, Buffer *csv, Error *error);

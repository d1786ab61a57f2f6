/* The oscilloscope's state, and its handlers. */
#pragma once

#include "backend/scope/queue.h"
#include "backend/scope/selection.h"
#include "backend/scope/shelf.h"
#include "backend/scope/shipments.h"
#include "backend/server/call.h"

typedef struct {
    int disk_mb;
    int memory_mb;
    Nanos keep;
    Nanos armed_turn;
    Nanos long_turn;
} ScopeSettings;

typedef struct Scope {
    ScopeSettings settings;
    Queue queue;
    Shelf shelf;
    Shipments shipments;
    Worker analyst; /* measurements and files, so that drawing does not wait behind them */
} Scope;

/* take.c */
Step scope_take, scope_cancel, scope_describe, scope_overview;
void scope_on_end(void *scope, Order *order, const Error *error);
void scope_release_waiters(Scope *scope, Nanos now);

/* Whether the caller's account took it, or may act for any. */
bool scope_may_change(const Call *call, const Capture *capture);

/* read.c */
Step scope_view, scope_scatter, scope_measure, scope_spectrum, scope_power;

/* files.c */
Step scope_export_csv, scope_export_mat, scope_download, scope_import;
Weight scope_weigh_download(const Call *call);

/* saved.c */
Step scope_save, scope_delete, scope_list;

/* Which operation of the backend each request of the API stands for. */
#pragma once

#include "lib/json.h"

typedef enum {
    ROUTE_JSON,    /* the body, if any, is the arguments */
    ROUTE_UPLOAD,  /* the body is a file, and the query has the other arguments */
    ROUTE_SAMPLES, /* a sample file, made here from the backend's counts */
    ROUTE_STREAM,  /* served by the live program */
} RouteKind;

typedef struct {
    const char *method;
    const char *pattern;
    const char *operation;
    int status; /* on success; 0 for 200 */
    RouteKind kind;
    size_t upload_limit; /* 0 for UPLOAD_LIMIT */
} Route;

#define API "/api/v1"

/* By subject. Each ends with a zeroed row, and the first route that matches is taken. */
extern const Route station_routes[], scope_routes[], workbench_routes[], alarms_routes[],
    rigs_routes[];

/* Adds the path's variable parts to `parts`. On a 405, `allowed` gets the methods that exist. */
const Route *routes_find(const char *method, const char *path, json_t *parts, Buffer *allowed,
                         Error *error);

/* The table, for --routes. */
json_t *routes_describe(void);

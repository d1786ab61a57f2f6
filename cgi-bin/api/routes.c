#include "cgi-bin/api/routes.h"

#include "cgi-bin/common/http.h"
#include "lib/memory.h"
#include "lib/text.h"

static const Route *const sections[] = {station_routes, scope_routes, workbench_routes,
                                        alarms_routes, rigs_routes};

/* Steps through all sections. `section` starts at 0 and `route` at NULL. */
static const Route *next_route(size_t *section, const Route *route)
{
    route = route != NULL ? route + 1 : sections[0];
    while (route->method == NULL && *section + 1 < COUNT_OF(sections)) {
        route = sections[++*section];
    }
    return route->method != NULL ? route : NULL;
}

const Route *routes_find(const char *method, const char *path, json_t *parts, Buffer *allowed,
                         Error *error)
{
    size_t section = 0;

    for (const Route *route = NULL; (route = next_route(&section, route)) != NULL;) {
        bool is_method = text_equal(route->method, method);

        if (!http_match_path(route->pattern, path, is_method ? parts : NULL)) {
            continue;
        }
        if (is_method) {
            buffer_free(allowed);
            return route;
        }
        buffer_format(allowed, "%s%s", allowed->size > 0 ? ", " : "", route->method);
    }
    if (allowed->size > 0) {
        error_set(error, ERROR_WRONG_METHOD, "This address takes %s.", allowed->data);
    } else {
        error_set(error, ERROR_NOT_FOUND, "The API has no such address.");
    }
    return NULL;
}

json_t *routes_describe(void)
{
    json_t *rows = json_array();
    size_t section = 0;

    for (const Route *route = NULL; (route = next_route(&section, route)) != NULL;) {
        json_array_append_new(rows, json_pack("{s:s, s:s, s:s, s:i, s:b}", "method", route->method,
                                              "path", route->pattern, "operation", route->operation,
                                              "status", route->status != 0 ? route->status : 200,
                                              "upload", route->kind == ROUTE_UPLOAD));
    }
    return rows;
}

#include "cgi-bin/api/routes.h"

#include "cgi-bin/common/http.h"
#include "lib/memory.h"
#include "lib/text.h"

#define API "/api/v1"

static const Route routes[] = {
    {"POST", API "/login", "login"},
    {"POST", API "/logout", "logout"},
    {"GET", API "/session", "session.get"},
    {"PUT", API "/session/password", "password.change"},

    {"GET", API "/station", "station.get"},
    {"GET", API "/state", "state.get"},
    {"GET", API "/live", "live.open", .kind = ROUTE_STREAM},
    {"GET", "/samples/{channel}.csv", "samples.get", .kind = ROUTE_SAMPLES},

    {"GET", API "/devices", "device.list"},
    {"GET", API "/devices/{device}", "device.get"},
    {"GET", API "/devices/{device}/words", "device.words"},
    {"PUT", API "/devices/{device}/control", "control.take"},
    {"DELETE", API "/devices/{device}/control", "control.release"},
    {"POST", API "/devices/{device}/take-over", "control.take_over"},
    {"POST", API "/devices/{device}/commands", "device.command"},
    {"PUT", API "/devices/{device}/control-word", "device.control_word"},

    {"PUT", API "/stand/mains", "stand.mains"},
    {"PUT", API "/stand/outputs/{number}", "stand.output"},
    {"PUT", API "/links/{link}/enabled", "link.switch"},
    {"PATCH", API "/links/{link}", "link.configure"},
    {"PUT", API "/maintenance", "maintenance.begin"},
    {"DELETE", API "/maintenance", "maintenance.end"},
    {"PUT", API "/samples/paused", "samples.pause"},

    {"GET", API "/accounts", "account.list"},
    {"POST", API "/accounts", "account.add", 201},
    {"PATCH", API "/accounts/{name}", "account.edit"},
    {"DELETE", API "/accounts/{name}", "account.delete"},
    {"PUT", API "/accounts/{name}/password", "account.reset"},
    {"POST", API "/class-lists", "account.import", .kind = ROUTE_UPLOAD},
    {"GET", API "/tokens", "token.list"},
    {"POST", API "/tokens", "token.add", 201},
    {"DELETE", API "/tokens/{id}", "token.delete"},

    {"GET", API "/clients", "client.list"},
    {"DELETE", API "/clients", "client.kick_all"},
    {"DELETE", API "/clients/{id}", "client.kick"},
    {"GET", API "/bans", "ban.list"},
    {"POST", API "/bans", "ban.add", 201},
    {"DELETE", API "/bans", "ban.remove"},
    {"GET", API "/messages", "message.list"},
    {"POST", API "/messages", "message.send", 201},
    {"POST", API "/announcements", "message.announce", 201},
    {"GET", API "/audit", "audit.list"},
    {"GET", API "/audit.csv", "audit.export"},
};

const Route *routes_find(const char *method, const char *path, json_t *parts, Buffer *allowed,
                         Error *error)
{
    for (size_t i = 0; i < COUNT_OF(routes); i++) {
        if (text_equal(routes[i].method, method) &&
            http_match_path(routes[i].pattern, path, parts)) {
            return &routes[i];
        }
    }
    for (size_t i = 0; i < COUNT_OF(routes); i++) {
        if (http_match_path(routes[i].pattern, path, parts)) {
            buffer_format(allowed, "%s%s", allowed->size > 0 ? ", " : "", routes[i].method);
        }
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

    for (size_t i = 0; i < COUNT_OF(routes); i++) {
        json_array_append_new(rows,
                              json_pack("{s:s, s:s, s:s, s:i, s:b}", "method", routes[i].method,
                                        "path", routes[i].pattern, "operation", routes[i].operation,
                                        "status", routes[i].status != 0 ? routes[i].status : 200,
                                        "upload", routes[i].kind == ROUTE_UPLOAD));
    }
    return rows;
}

#include "cgi-bin/api/routes.h"

const Route alarms_routes[] = {
    {"GET", API "/rules", "rule.list"},
    {"POST", API "/rules", "rule.add", 201},
    {"PUT", API "/rules/{name}", "rule.edit"},
    {"DELETE", API "/rules/{name}", "rule.delete"},
    {"POST", API "/rule-checks", "rule.check"},
    {"GET", API "/inputs", "input.list"},
    {"PUT", API "/inputs/{name}", "input.set"},
    {"DELETE", API "/inputs/{name}", "input.clear"},
    {"POST", API "/inputs/{name}/reset", "counter.reset"},

    {"GET", API "/alarms", "alarm.list"},
    {"GET", API "/alarms/history", "alarm.history"},
    {"POST", API "/alarms/acknowledgements", "alarm.acknowledge"},
    {"PUT", API "/alarms/{id}/shelf", "alarm.shelve"},
    {"GET", API "/destinations", "destination.list"},
    {"PUT", API "/destinations/{name}", "destination.set"},
    {"DELETE", API "/destinations/{name}", "destination.delete"},
    {"POST", API "/destinations/{name}/test", "destination.test", 202},
    {"GET", API "/outbox", "outbox.list"},

    {"GET", API "/trend", "trend.get"},
    {"GET", API "/trend.csv", "trend.export"},

    {"GET", API "/remotes", "remote.list"},
    {"PUT", API "/remotes/{number}", "remote.set"},
    {"DELETE", API "/remotes/{number}", "remote.delete"},
    {"POST", API "/registrations", "remote.register"},
    {"POST", API "/pushes", "remote.push"},
    {"GET", API "/fleet", "fleet.get"},
    {"GET", "/metrics", "metrics.get"},
    {0},
};

#include "cgi-bin/api/routes.h"

const Route rigs_routes[] = {
    {"PUT", API "/devices/{device}/settings/{command}", "device.setting"},
    {"PUT", API "/devices/{device}/setup/{command}", "device.setup"},

    {"POST", API "/curves", "experiment.import", .kind = ROUTE_UPLOAD},
    {"POST", API "/devices/{device}/experiment/check", "experiment.check"},
    {"POST", API "/devices/{device}/experiment", "experiment.start", 201},
    {"GET", API "/devices/{device}/experiment", "experiment.get"},
    {"DELETE", API "/devices/{device}/experiment", "experiment.abort"},

    {"GET", API "/runs", "run.list"},
    {"GET", API "/runs/{id}.csv", "run.csv"},
    {"GET", API "/runs/{id}.mat", "run.mat"},
    {"GET", API "/runs/{id}", "run.get"},
    {"DELETE", API "/runs/{id}", "run.delete"},
    {0},
};

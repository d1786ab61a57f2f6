#include "cgi-bin/api/routes.h"

#include "lib/snapshot_limits.h"

#define DEVICE API "/devices/{device}"

const Route workbench_routes[] = {
    {"GET", DEVICE "/parameters", "parameter.list"},
    {"GET", DEVICE "/parameters/{number}", "parameter.read"},
    {"PUT", DEVICE "/parameters/{number}", "parameter.write"},
    {"POST", DEVICE "/scan", "parameter.scan", 202},
    {"POST", DEVICE "/read-all", "parameter.read_all", 202},
    {"GET", DEVICE "/job", "job.get"},
    {"DELETE", DEVICE "/job", "job.cancel"},
    {"GET", DEVICE "/faults", "fault.list"},
    {"GET", DEVICE "/groups", "group.list"},
    {"POST", DEVICE "/groups", "group.save", 201},
    {"DELETE", API "/groups/{id}", "group.delete"},

    {"POST", DEVICE "/snapshots", "snapshot.take", 202},
    {"POST", DEVICE "/snapshot-files", "snapshot.import", 201, ROUTE_UPLOAD, SNAPSHOT_FILE_LIMIT},
    {"POST", DEVICE "/comparison", "snapshot.preview", 202},
    {"POST", DEVICE "/restore", "snapshot.restore", 202},
    {"GET", API "/snapshots", "snapshot.list"},
    {"GET", API "/snapshots/{id}", "snapshot.get"},
    {"DELETE", API "/snapshots/{id}", "snapshot.delete"},
    {"GET", API "/snapshots/{id}/file", "snapshot.export"},
    {"GET", API "/snapshots/{a}/differences/{b}", "snapshot.compare"},

    {"GET", DEVICE "/link", "link.diagnose"},
    {"GET", DEVICE "/traffic", "traffic.list"},
    {"GET", DEVICE "/traffic.csv", "traffic.export"},
    {"POST", DEVICE "/telegrams", "telegram.send"},
    {"POST", API "/search", "search.start", 202},
    {"GET", API "/search", "search.get"},
    {"DELETE", API "/search", "search.cancel"},
    {0},
};

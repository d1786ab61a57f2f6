#include "cgi-bin/api/routes.h"

#include "lib/protocol.h"

const Route scope_routes[] = {
    {"GET", API "/scope", "scope.get"},
    {"POST", API "/captures", "capture.take"},
    {"GET", API "/captures/{capture}.csv", "capture.csv"},
    {"GET", API "/captures/{capture}.mat", "capture.mat"},
    {"GET", API "/captures/{capture}", "capture.get"},
    {"POST", API "/captures/{capture}/cancel", "capture.cancel"},
    {"GET", API "/captures/{capture}/view", "capture.view"},
    {"GET", API "/captures/{capture}/xy", "capture.xy"},
    {"GET", API "/captures/{capture}/measurements", "capture.measure"},
    {"GET", API "/captures/{capture}/spectrum", "capture.spectrum"},
    {"GET", API "/captures/{capture}/power", "capture.power"},
    {"GET", API "/saved-captures", "capture.list"},
    {"PUT", API "/saved-captures/{capture}", "capture.save"},
    {"DELETE", API "/saved-captures/{capture}", "capture.delete"},
    {"POST", API "/references", "capture.import", .kind = ROUTE_UPLOAD,
     .upload_limit = PIECE_LIMIT},
    {"GET", API "/downloads/{ticket}", "download.read"},
    {0},
};

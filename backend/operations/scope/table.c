/* The rights table: the oscilloscope. Whoever may watch may read a capture whose id they know. */
#include "backend/operations/table.h"

#include "backend/analysis/spectrum.h"
#include "backend/operations/scope/scope.h"

static const char *const modes[] = {"single", "normal", "auto", NULL};
static const char *const slopes[] = {"rising", "falling", NULL};
static const char *const separators[] = {"comma", "semicolon", NULL};
static const char *const value_kinds[] = {"units", "counts", NULL};

/* clang-format off */
#define CAPTURE               NAME("capture")
#define NUMBER(key, min, max) {key, ARG_NUMBER, OPTIONAL, min, max}
#define CHOICE(key, names)    {key, ARG_CHOICE, OPTIONAL, .choices = (names)}
#define LIST(key, need)       {key, ARG_LIST, need, 1, CAPTURE_CHANNEL_LIMIT}
#define CHANNEL(key)          TEXT(key, REQUIRED, 64)
#define WIDTH                 {"width", ARG_INTEGER, OPTIONAL, 1, 4096}
#define FUNDAMENTAL           NUMBER("fundamental", 1e-6, 1e6)
#define SELECTION             CAPTURE, LIST("channels", OPTIONAL), LIST("multipliers", OPTIONAL), \
                              NUMBER("from", -1e12, 1e12), NUMBER("to", -1e12, 1e12)

const Operation scope_operations[] = {
    {"scope.get", ROLE_ANONYMOUS, PASSIVE,
        ARGUMENTS({"capture", ARG_NAME, OPTIONAL, .max = 64}), scope_overview},
    {"capture.get", ROLE_ANONYMOUS, PASSIVE, ARGUMENTS(CAPTURE), scope_describe},
    {"capture.view", ROLE_ANONYMOUS, 0, ARGUMENTS(SELECTION, WIDTH), scope_view},
    {"capture.xy", ROLE_ANONYMOUS, 0,
        ARGUMENTS(SELECTION, CHANNEL("x"), CHANNEL("y")), scope_scatter},
    {"capture.measure", ROLE_ANONYMOUS, 0, ARGUMENTS(SELECTION, FUNDAMENTAL), scope_measure},
    {"capture.spectrum", ROLE_ANONYMOUS, 0,
        ARGUMENTS(SELECTION, WIDTH, CHOICE("window", window_names), NUMBER("up_to", 1e-6, 1e9)),
        scope_spectrum},
    {"capture.power", ROLE_ANONYMOUS, 0,
        ARGUMENTS(SELECTION, CHANNEL("voltage"), CHANNEL("current"), FUNDAMENTAL,
                  FLAG("deskew", OPTIONAL)),
        scope_power},
    {"capture.csv", ROLE_ANONYMOUS, 0,
        ARGUMENTS(SELECTION, CHOICE("values", value_kinds), CHOICE("separator", separators),
                  FLAG("notes", OPTIONAL)),
        scope_export_csv},
    {"capture.mat", ROLE_ANONYMOUS, 0,
        ARGUMENTS(SELECTION, CHOICE("values", value_kinds)), scope_export_mat},
    {"download.read", ROLE_ANONYMOUS, PASSIVE,
        ARGUMENTS(NAME("ticket"), {"offset", ARG_INTEGER, REQUIRED, 0, 1e9}),
        scope_download, scope_weigh_download},

    {"capture.take", ROLE_VIEWER, 0,
        ARGUMENTS(LIST("channels", REQUIRED), {"rate", ARG_NUMBER, REQUIRED, 1, 142858},
                  {"samples", ARG_INTEGER, REQUIRED, 2, CAPTURE_SAMPLE_LIMIT},
                  CHOICE("mode", modes), {"trigger", ARG_NAME, OPTIONAL, .max = 64},
                  NUMBER("level", -1e9, 1e9), CHOICE("slope", slopes), NUMBER("hysteresis", 0, 1e9),
                  CHOICE("event", drive_event_names), {"device", ARG_DEVICE, OPTIONAL},
                  NUMBER("pretrigger", 0, 1), NUMBER("timeout", 0.1, 3600), FLAG("wait", OPTIONAL)),
        scope_take},
    {"capture.cancel", ROLE_VIEWER, CHANGES, ARGUMENTS(CAPTURE), scope_cancel},
    {"capture.import", ROLE_VIEWER, 0,
        ARGUMENTS({"file", ARG_FILE, OPTIONAL, .max = PIECE_LIMIT}, CODE_PAGE,
                  TEXT("name", OPTIONAL, 80), {"ticket", ARG_NAME, OPTIONAL, .max = 64},
                  FLAG("more", OPTIONAL)),
        scope_import},
    {"capture.list", ROLE_VIEWER, 0,
        ARGUMENTS(TEXT("text", OPTIONAL, 100), ID("before", OPTIONAL)), scope_list},
    {"capture.save", ROLE_VIEWER, CHANGES,
        ARGUMENTS(CAPTURE, TEXT("name", REQUIRED, 80), TEXT("note", OPTIONAL, 500)), scope_save},
    {"capture.delete", ROLE_VIEWER, CHANGES, ARGUMENTS(CAPTURE), scope_delete},
    {0},
};
/* clang-format on */

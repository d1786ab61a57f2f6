/* The rights table: rules, alarms, history and other stations. */
#include "backend/operations/alarms/handlers.h"

#include "backend/history/trend.h"
#include "backend/operations/table.h"

static const char *const level_names[] = {"on", "off", NULL};

/* clang-format off */
#define DAY_S                  86400
#define NUMBER(key, min, max)  {key, ARG_NUMBER, OPTIONAL, min, max}
#define CHOICE(key, names)     {key, ARG_CHOICE, OPTIONAL, .choices = (names)}
#define SECRET(key, need)      {key, ARG_SECRET, need, .max = 500}
#define URL(key)               TEXT(key, REQUIRED, 500)
#define SIGNAL(key)            TEXT(key, REQUIRED, SIGNAL_NAME_SIZE - 1)
#define CONDITION              TEXT("when", REQUIRED, EXPRESSION_CHARACTERS)
#define SLOT                   {"number", ARG_INTEGER, REQUIRED, 0, REMOTE_LIMIT - 1}
#define PACE                   NUMBER("dead_band", 0, 1e12), NUMBER("interval", 0.05, 60)
#define RANGE                  {"values", ARG_LIST, REQUIRED, 1, TREND_VALUE_LIMIT}, TIME("from"), \
                               TIME("to"), NUMBER("last", 1, 1e9)
#define RULE \
    TEXT("name", REQUIRED, 64), CONDITION, TEXT("message", OPTIONAL, 200), \
    CHOICE("alarm", priority_names), FLAG("notice", OPTIONAL), \
    {"send_to", ARG_LIST, OPTIONAL, 0, 8}, {"stop", ARG_DEVICE, OPTIONAL}, \
    {"output", ARG_INTEGER, OPTIONAL, 1, DIGITAL_LINE_LIMIT}, CHOICE("output_level", level_names), \
    NUMBER("output_delay", 0, 7 * DAY_S), NUMBER("output_time", 0, 7 * DAY_S), \
    FLAG("output_follows", OPTIONAL)

const Operation alarms_operations[] = {
    {"rule.list", ROLE_ANONYMOUS, PASSIVE, NULL, rule_list},
    {"input.list", ROLE_ANONYMOUS, PASSIVE, NULL, input_list},
    {"alarm.list", ROLE_ANONYMOUS, PASSIVE, NULL, alarm_list},
    {"alarm.history", ROLE_ANONYMOUS, PASSIVE, ARGUMENTS(ID("before", OPTIONAL)), alarm_history},
    {"trend.get", ROLE_ANONYMOUS, PASSIVE, ARGUMENTS(RANGE), trend_get},
    {"trend.export", ROLE_ANONYMOUS, 0,
        ARGUMENTS(RANGE, {"step", ARG_INTEGER, OPTIONAL, 1, 366 * DAY_S}), trend_export},
    {"metrics.get", ROLE_ANONYMOUS, PASSIVE, NULL, metrics_get},
    /* Its key, which this station made, is the proof. */
    {"remote.push", ROLE_ANONYMOUS, PASSIVE | ENTRANCE,
        ARGUMENTS(SECRET("key", REQUIRED), {"epoch", ARG_INTEGER, REQUIRED, 1, 1e16},
                  ID("sequence", REQUIRED), NUMBER("value", -1e300, 1e300)),
        remote_push, remote_weigh_push},

    {"fleet.get", ROLE_VIEWER, PASSIVE, NULL, fleet_get},
    {"remote.register", ROLE_VIEWER, 0,
        ARGUMENTS(SIGNAL("value"), URL("reply_to"), SECRET("key", REQUIRED), PACE),
        remote_register},

    {"alarm.acknowledge", ROLE_GUEST, CHANGES,
        ARGUMENTS({"ids", ARG_LIST, REQUIRED, 1, 1000}), alarm_acknowledge},

    {"alarm.shelve", ROLE_OPERATOR, CHANGES,
        ARGUMENTS({"id", ARG_INTEGER, REQUIRED, 1, 1e16},
                  {"seconds", ARG_NUMBER, REQUIRED, 0, DAY_S}),
        alarm_shelve},
    {"rule.check", ROLE_OPERATOR, PASSIVE, ARGUMENTS(CONDITION), rule_check},
    {"rule.add", ROLE_OPERATOR, CHANGES, ARGUMENTS(RULE), rule_add},
    {"rule.edit", ROLE_OPERATOR, CHANGES, ARGUMENTS(RULE), rule_edit},
    {"rule.delete", ROLE_OPERATOR, CHANGES, ARGUMENTS(SIGNAL("name")), rule_delete},
    {"input.set", ROLE_OPERATOR, CHANGES,
        ARGUMENTS(SIGNAL("name"), TEXT("label", OPTIONAL, 64), TEXT("unit", OPTIONAL, 16),
                  NUMBER("high", -1e12, 1e12), NUMBER("low", -1e12, 1e12),
                  NUMBER("hysteresis", 0, 1e12), NUMBER("delay", 0, DAY_S),
                  CHOICE("alarm", priority_names), NUMBER("dead_band", 0, 1e12),
                  CHOICE("edges", edge_names), NUMBER("scale", 1e-9, 1e9)),
        input_set},
    {"input.clear", ROLE_OPERATOR, CHANGES, ARGUMENTS(SIGNAL("name")), input_clear},
    {"counter.reset", ROLE_OPERATOR, CHANGES, ARGUMENTS(SIGNAL("name")), input_reset_counter},
    {"destination.list", ROLE_OPERATOR, PASSIVE, NULL, destination_list},

    {"destination.set", ROLE_ADMINISTRATOR, CHANGES,
        ARGUMENTS(NAME("name"), URL("address"), SECRET("token", OPTIONAL),
                  TEXT("body", OPTIONAL, 500), CHOICE("alarms", priority_names)),
        destination_set},
    {"destination.delete", ROLE_ADMINISTRATOR, CHANGES, ARGUMENTS(NAME("name")),
        destination_delete},
    {"destination.test", ROLE_ADMINISTRATOR, CHANGES, ARGUMENTS(NAME("name")), destination_test},
    {"outbox.list", ROLE_ADMINISTRATOR, PASSIVE, NULL, outbox_list},
    {"remote.list", ROLE_ADMINISTRATOR, PASSIVE, NULL, remote_list},
    {"remote.set", ROLE_ADMINISTRATOR, CHANGES,
        ARGUMENTS(SLOT, URL("station"), SECRET("token", OPTIONAL), SIGNAL("value"),
                  URL("reply_to"), PACE, NUMBER("renew", 0.5, 50)),
        remote_set},
    {"remote.delete", ROLE_ADMINISTRATOR, CHANGES, ARGUMENTS(SLOT), remote_delete},
    {0},
};
/* clang-format on */

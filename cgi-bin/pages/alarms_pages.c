#include "cgi-bin/pages/site.h"

/* clang-format off */
static const Page pages[] = {
    {"trends", "trends", "Trends", MENU_TRENDS, "trend.get", {{"known", "input.list"}}},
    {"alarms", "alarms", "Alarms", MENU_ALARMS, "alarm.list",
        {{"standing", "alarm.list"}, {"log", "alarm.history"}}},
    {"rules", "rules", "Rules", MENU_ALARMS, "rule.add",
        {{"book", "rule.list"}, {"known", "input.list"}, {"places", "destination.list"}}},
    {"inputs", "inputs", "Inputs and limits", MENU_ALARMS, "input.set", {{"known", "input.list"}}},
    {"outbox", "outbox", "Outbox", MENU_ALARMS, "outbox.list",
        {{"places", "destination.list"}, {"post", "outbox.list"}}},
    {"stations", "stations", "Station links", MENU_ALARMS, "remote.list",
        {{"ties", "remote.list"}}},
    {"fleet", "fleet", "Fleet", MENU_ALARMS, "fleet.get", {{"fleet", "fleet.get"}}},
    {0},
};
/* clang-format on */

static const Form forms[] = {
    {"alarm.acknowledge", "Acknowledged."},
    {"alarm.shelve", "The shelf has been changed."},
    {"rule.add", "The rule has been added, and is in force."},
    {"rule.edit", "The rule has been changed."},
    {"rule.delete", "The rule has been deleted."},
    {"input.set", "The input has been saved."},
    {"input.clear", "The input has its defaults again."},
    {"counter.reset", "The counter is at 0."},
    {"destination.set", "The destination has been saved."},
    {"destination.delete", "The destination has been deleted."},
    {"destination.test", "A test is in the outbox. Its result appears below."},
    {"remote.set", "The link has been saved."},
    {"remote.delete", "The link has been removed."},
    {0},
};

const Section alarms_section = {pages, forms};

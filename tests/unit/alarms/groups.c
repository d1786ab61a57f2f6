#include "tests/unit/unit.h"

#include "tests/unit/alarms/groups.h"

int test_alarms(void)
{
    return test_rule_language() + test_rule_timing() + test_registration() + test_history() +
           test_alarm_book();
}

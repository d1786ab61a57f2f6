#include "tests/unit/unit.h"

int test_alarms(void)
{
    return 0;
}

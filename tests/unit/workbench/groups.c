#include "tests/unit/unit.h"

int test_workbench(void)
{
    return 0;
}

#include "tests/unit/unit.h"

int test_rigs(void)
{
    return 0;
}

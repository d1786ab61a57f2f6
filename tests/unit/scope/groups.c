#include "tests/unit/unit.h"

int test_scope(void)
{
    return 0;
}

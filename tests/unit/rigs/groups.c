#include "tests/unit/rigs/rig_bench.h"

int test_rigs(void)
{
    return test_si48_frames() + test_supply() + test_dc_motor() + test_experiments() +
           test_curve_files();
}

/* Seeded chance, so that a run can be repeated. The state must not start at 0. */
#pragma once

#include <stdint.h>

/* From 0 up to, but not including, 1. */
static inline double random_next(uint64_t *state)
{
    *state ^= *state << 13;
    *state ^= *state >> 7;
    *state ^= *state << 17;
    return (double)(*state >> 11) / (double)(1ULL << 53);
}

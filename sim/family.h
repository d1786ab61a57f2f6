/* What sets one family of simulated drives apart. It is written down apart from the station's
 * profiles on purpose, so that a mistake in one shows against the other. */
#pragma once

#include "lib/uss/telegram.h"
#include "sim/inverter.h"

enum {
    READ_ONLY = 1 << 0,
    ONLY_AT_REST = 1 << 1,
};

/* Values are in the parameter's unit. */
typedef struct {
    int number;
    double step; /* what one count of the raw value stands for */
    double value;
    double min;
    double max;
    Quantity quantity;
    unsigned traits;
} ParameterSpec;

typedef struct {
    const char *name;
    UssLayout layout;
    TroubleNumbers troubles;
    const ParameterSpec *parameters;
    size_t parameter_count;
    bool (*means_left)(uint16_t control);
    uint16_t (*own_status_bits)(const Inverter *inverter);
} Family;

extern const Family micromaster3;

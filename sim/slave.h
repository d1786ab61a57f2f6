/* A simulated drive as a USS node. */
#pragma once

#include "lib/uss/pkw.h"
#include "sim/family.h"

typedef struct {
    const Family *family;
    int address;
    Inverter inverter;
    double *values; /* one for each of the family's parameters */

    int lag; /* how many telegrams pass before a new task is done */
    Pkw task;
    int task_age;
    Pkw answer;
} Slave;

void slave_init(Slave *slave, const Family *family, int address);
void slave_free(Slave *slave);

/* Takes one whole telegram. Returns the size of the reply, which is 0 for silence. */
size_t slave_respond(Slave *slave, const uint8_t *request, size_t size,
                     uint8_t reply[USS_MAX_SIZE]);

/* As from the keypad. False if there is no such setting, or the value is outside its limits. */
bool slave_set(Slave *slave, int number, double value);

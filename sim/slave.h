/* A simulated drive as a USS node. */
#pragma once

#include "sim/parameters.h"

typedef struct {
    const Family *family;
    int address;
    UssLayout layout;
    Inverter inverter;
    Memory memory;
    bool was_dead;

    int lag; /* how many telegrams pass before a new task is done */
    Pkw task;
    int task_age;
    Pkw answer;
} Slave;

void slave_init(Slave *slave, const Family *family, int address);
void slave_free(Slave *slave);
void slave_step(Slave *slave, double step_s);

/* Takes one whole telegram. Returns the size of the reply, which is 0 for silence. */
size_t slave_respond(Slave *slave, const uint8_t *request, size_t size,
                     uint8_t reply[USS_MAX_SIZE]);

/* As from the keypad. False if there is no such setting, or the value is outside its limits. */
bool slave_set(Slave *slave, int number, double value);

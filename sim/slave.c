#include "sim/slave.h"

#include "lib/memory.h"
#include "lib/uss/words.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    NO_SUCH_PARAMETER = 0,
    IS_READ_ONLY = 1,
    OUTSIDE_LIMITS = 2,
    NOT_IN_THIS_STATE = 17,
    NOT_IMPLEMENTED = 106,
};

static const ParameterSpec *find(const Slave *slave, int number)
{
    for (size_t i = 0; i < slave->family->parameter_count; i++) {
        if (slave->family->parameters[i].number == number) {
            return &slave->family->parameters[i];
        }
    }
    return NULL;
}

static double value_of(const Slave *slave, const ParameterSpec *spec)
{
    if (spec->quantity != QUANTITY_NONE) {
        return inverter_quantity(&slave->inverter, spec->quantity);
    }
    return slave->values[spec - slave->family->parameters];
}

static void store(Slave *slave, const ParameterSpec *spec, double value)
{
    slave->values[spec - slave->family->parameters] = value;
    if (spec->quantity < QUANTITY_SETPOINT_HZ) {
        slave->inverter.settings[spec->quantity] = value;
    }
}

void slave_init(Slave *slave, const Family *family, int address)
{
    *slave = (Slave){.family = family, .address = address};
    slave->values = allocate(family->parameter_count, sizeof(double));
    inverter_init(&slave->inverter, family->troubles);
    for (size_t i = 0; i < family->parameter_count; i++) {
        store(slave, &family->parameters[i], family->parameters[i].value);
    }
}

void slave_free(Slave *slave)
{
    free(slave->values);
}

bool slave_set(Slave *slave, int number, double value)
{
    const ParameterSpec *spec = find(slave, number);

    if (spec == NULL || (spec->traits & READ_ONLY) || value < spec->min - 1e-9 ||
        value > spec->max + 1e-9) {
        return false;
    }
    store(slave, spec, value);
    return true;
}

static Pkw answer_with(Pkw task, PkwReply code, uint32_t value)
{
    task.code = (int)code;
    task.value = value;
    return task;
}

static Pkw carry_out(Slave *slave, Pkw task)
{
    const ParameterSpec *spec = find(slave, task.number);

    if (task.code == TASK_NONE) {
        return (Pkw){0};
    }
    if (task.code != TASK_READ && task.code != TASK_WRITE_WORD) {
        return answer_with(task, REPLY_REFUSED, NOT_IMPLEMENTED);
    }
    if (spec == NULL) {
        return answer_with(task, REPLY_REFUSED, NO_SUCH_PARAMETER);
    }
    if (task.code == TASK_WRITE_WORD) {
        if ((spec->traits & ONLY_AT_REST) && inverter_is_running(&slave->inverter)) {
            return answer_with(task, REPLY_REFUSED, NOT_IN_THIS_STATE);
        }
        if (!slave_set(slave, task.number, task.value * spec->step)) {
            return answer_with(task, REPLY_REFUSED,
                               spec->traits & READ_ONLY ? IS_READ_ONLY : OUTSIDE_LIMITS);
        }
    }
    return answer_with(task, REPLY_WORD, (uint32_t)lround(value_of(slave, spec) / spec->step));
}

/* Until a new task is done, the answer to the old one is repeated. */
static void work_on(Slave *slave, const Pkw *task)
{
    const Pkw *old = &slave->task;
    bool is_same = task->code == old->code && task->number == old->number &&
                   task->index == old->index && task->value == old->value;

    slave->task_age = is_same ? slave->task_age + 1 : 0;
    slave->task = *task;
    if (slave->task_age >= slave->lag) {
        slave->answer = carry_out(slave, *task);
    }
}

static void take_process_data(Slave *slave, const UssTelegram *request)
{
    Inverter *inverter = &slave->inverter;
    double share = (double)(int16_t)request->pzd[1] / USS_FULL_SCALE;

    inverter_hear(inverter);
    if (request->pzd_count >= 2 && (request->pzd[0] & CONTROL_VALID)) {
        inverter_command(inverter, request->pzd[0],
                         slave->family->means_left(request->pzd[0]) != (share < 0),
                         fabs(share) * inverter->settings[QUANTITY_REFERENCE_HZ]);
    }
}

size_t slave_respond(Slave *slave, const uint8_t *request, size_t size, uint8_t reply[USS_MAX_SIZE])
{
    const Inverter *inverter = &slave->inverter;
    UssLayout layout = slave->family->layout;
    UssTelegram telegram;
    Pkw task;

    if (!inverter_is_alive(inverter) || !uss_decode(layout, request, size, &telegram) ||
        (telegram.node != slave->address && !telegram.broadcast)) {
        return 0;
    }
    if (telegram.mirror) {
        memcpy(reply, request, size);
        return size;
    }
    take_process_data(slave, &telegram);
    if (telegram.broadcast) {
        return 0;
    }
    if (pkw_unpack(layout, PKW_REQUEST, &telegram, &task)) {
        work_on(slave, &task);
    }

    double share = fabs(inverter->frequency_hz) / inverter->settings[QUANTITY_REFERENCE_HZ];
    telegram = (UssTelegram){.node = slave->address, .pzd_count = layout.pzd_words};
    telegram.pzd[0] = inverter_status(inverter) | slave->family->own_status_bits(inverter);
    telegram.pzd[1] = (uint16_t)fmin(round(share * USS_FULL_SCALE), INT16_MAX);
    pkw_pack(layout, PKW_REPLY, &slave->answer, &telegram);
    return uss_encode(&telegram, reply);
}

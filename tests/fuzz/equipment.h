/* Simulated equipment on a line that damages what it answers. The equipment keeps a conversation
 * going, and a damaged reply gets a good checksum, or a driver would hardly ever see one. */
#pragma once

#include "tests/fuzz/fuzz.h"

#include "backend/equipment/station/station.h"
#include "sim/equipment.h"

/* An input has any number of these in a row: four bytes, and then `mask` after its size. */
typedef struct {
    int replies_before; /* that pass untouched */
    int replies;
    size_t size; /* that each is cut or padded to, without its checksum; 0 leaves that */
    size_t offset;
    Input mask; /* of the bits to flip; without any, the reply is lost */
} Damage;

typedef struct {
    const Kind *kind;
    void *self;
    Damage damage;
    Input further_damage;
    int replies_left; /* then it falls silent, so that every conversation ends */
} Equipment;

/* Every kind in turn: the USS drives, the Modbus drives, and the other rigs. */
const Kind *kind_numbered(size_t number);

/* The first kind that speaks this driver's protocol. */
const Kind *kind_for(const Driver *driver);

void kind_free_unit(const Kind *kind, void *self);

/* Gives `content` the length byte, the marks and the checksum of that kind's protocol. */
Frame kind_seal(const Kind *kind, Frame content);

Equipment equipment_create(const Kind *kind, Input damage);
void equipment_free(Equipment *equipment);

/* Fills in the reply and the outcome. Returns whether the reply was damaged. */
bool equipment_answer(Equipment *equipment, Exchange *exchange);

/* configuration.c: the station of one device with a shipped profile. It is never started. */
void read_station_of(Station *station, const char *type, const char *keys);

/* drivers.c: starts the device, against simulated equipment of its protocol. */
void converse_briefly(Device *device);

/* The packets between the station and the DC motor's PLC: five bytes each way, of which the last
 * is the sum of the others. Bytes in, bytes out. */
#pragma once

#include "lib/clock.h"

#include <stdbool.h>
#include <stddef.h>

enum {
    PLC_PACKET_SIZE = 5,
    PLC_CYCLE_MS = 20,
    PLC_WATCHDOG_MS = 500,
    PLC_LEAST_PERIOD_US = 50,
    PLC_LEAST_PERIOD_MS = 2,
};

typedef enum {
    PLC_NOP = 0,
    PLC_WIDTH = 1,
    PLC_PERIOD = 2,    /* its option is 1 for milliseconds */
    PLC_DIRECTION = 3, /* its option is 1 for left */
    PLC_STOP = 4,      /* width 0; also the only way to clear the watchdog */
    PLC_ADDRESS_FIRST = 10,
    PLC_ADDRESS_LAST = 11,
} PlcCommand;

typedef struct {
    uint8_t command;
    uint16_t word;
    uint8_t option;
} PlcRequest;

typedef struct {
    uint8_t command; /* that it answers */
    bool encoder_error;
    bool left; /* the direction line */
    bool watchdog;
    uint16_t count;   /* rises while the motor turns right, and wraps around */
    uint8_t clock_ms; /* when the count was latched; wraps around too */
} PlcReply;

void plc_encode_request(PlcRequest request, uint8_t bytes[PLC_PACKET_SIZE]);
void plc_encode_reply(PlcReply reply, uint8_t bytes[PLC_PACKET_SIZE]);

/* False for a bad sum, and for a packet of the other side. */
bool plc_decode_request(const uint8_t bytes[PLC_PACKET_SIZE], PlcRequest *request);
bool plc_decode_reply(const uint8_t bytes[PLC_PACKET_SIZE], PlcReply *reply);

/* Finds the first reply to `command` among noise. Returns its size and sets `start`, or 0. */
size_t plc_find_reply(uint8_t command, const uint8_t *bytes, size_t size, size_t *start);

/* How long the PC/PPI cable takes to turn around. */
Nanos plc_turnaround(int baud);

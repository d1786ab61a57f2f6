/* The SI48 frame: FF 01, function, data, a 16-bit sum, FF 03. Every FF in between is sent twice
 * and counted once. Bytes in, bytes out. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    SI48_MARK = 0xFF,
    SI48_START = 0x01,
    SI48_END = 0x03,
    SI48_MAX_DATA = 256, /* with the function, as many FFs as the sum can hold */
    SI48_OVERHEAD = 7,
    SI48_MAX_SIZE = 4 + 2 * (SI48_MAX_DATA + 3),
};

/* Functions. The low four bits of DT and PM say which setting or measurement is meant. */
enum {
    SI48_STX = 0x02,
    SI48_HDS = 0x04,
    SI48_ENQ = 0x05,
    SI48_ACK = 0x06,
    SI48_NAK = 0x15,
    SI48_DT = 0x80,
    SI48_PM = 0xF0,
    SI48_BLK = 0xF6,
};

typedef enum {
    HIGH_BYTE_FIRST,
    LOW_BYTE_FIRST,
} ByteOrder;

typedef struct {
    uint8_t function;
    uint8_t data[SI48_MAX_DATA];
    size_t size;
} Si48Frame;

/* Returns the size on the wire. */
size_t si48_encode(const Si48Frame *frame, ByteOrder sum_order, uint8_t bytes[SI48_MAX_SIZE]);

/* Reads the frame that `bytes` start with. Returns its size on the wire, or 0 if it is damaged or
 * not yet whole. */
size_t si48_decode(const uint8_t *bytes, size_t size, ByteOrder sum_order, Si48Frame *frame);

/* Finds the first sound frame among noise. Returns its size and sets `start`, or returns 0. */
size_t si48_find(const uint8_t *bytes, size_t size, ByteOrder sum_order, size_t *start);

uint16_t si48_get_word(const uint8_t bytes[2], ByteOrder order);
void si48_put_word(uint8_t bytes[2], ByteOrder order, uint16_t word);

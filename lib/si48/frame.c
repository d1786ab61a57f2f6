#include "lib/si48/frame.h"

#include <string.h>

/* What lies between the marks, with every FF once: function, data and sum. */
typedef struct {
    uint8_t bytes[1 + SI48_MAX_DATA + 2];
    size_t size;
} Body;

uint16_t si48_get_word(const uint8_t bytes[2], ByteOrder order)
{
    size_t high = order == HIGH_BYTE_FIRST ? 0 : 1;

    return (uint16_t)(bytes[high] << 8 | bytes[1 - high]);
}

void si48_put_word(uint8_t bytes[2], ByteOrder order, uint16_t word)
{
    size_t high = order == HIGH_BYTE_FIRST ? 0 : 1;

    bytes[high] = (uint8_t)(word >> 8);
    bytes[1 - high] = (uint8_t)word;
}

static uint16_t sum_of(const Si48Frame *frame)
{
    unsigned sum = frame->function;

    for (size_t i = 0; i < frame->size; i++) {
        sum += frame->data[i];
    }
    return (uint16_t)sum;
}

size_t si48_encode(const Si48Frame *frame, ByteOrder sum_order, uint8_t bytes[SI48_MAX_SIZE])
{
    Body body = {{frame->function}, 1 + frame->size + 2};
    size_t size = 0;

    memcpy(body.bytes + 1, frame->data, frame->size);
    si48_put_word(body.bytes + 1 + frame->size, sum_order, sum_of(frame));

    bytes[size++] = SI48_MARK;
    bytes[size++] = SI48_START;
    for (size_t i = 0; i < body.size; i++) {
        if (body.bytes[i] == SI48_MARK) {
            bytes[size++] = SI48_MARK;
        }
        bytes[size++] = body.bytes[i];
    }
    bytes[size++] = SI48_MARK;
    bytes[size++] = SI48_END;
    return size;
}

/* Returns the size up to and including the end mark, or 0. */
static size_t read_body(const uint8_t *bytes, size_t size, Body *body)
{
    if (size < SI48_OVERHEAD || bytes[0] != SI48_MARK || bytes[1] != SI48_START) {
        return 0;
    }
    body->size = 0;
    for (size_t at = 2; at + 1 < size; at++) {
        if (bytes[at] == SI48_MARK && bytes[at + 1] != SI48_MARK) {
            return bytes[at + 1] == SI48_END ? at + 2 : 0;
        }
        if (body->size == sizeof body->bytes) {
            return 0;
        }
        body->bytes[body->size++] = bytes[at];
        at += bytes[at] == SI48_MARK;
    }
    return 0;
}

size_t si48_decode(const uint8_t *bytes, size_t size, ByteOrder sum_order, Si48Frame *frame)
{
    Body body;
    size_t wire_size = read_body(bytes, size, &body);

    if (wire_size == 0 || body.size < 3) {
        return 0;
    }
    frame->function = body.bytes[0];
    frame->size = body.size - 3;
    memcpy(frame->data, body.bytes + 1, frame->size);
    return si48_get_word(body.bytes + 1 + frame->size, sum_order) == sum_of(frame) ? wire_size : 0;
}

/* Noise that ends in FF makes a start mark look like a doubled FF, so every offset is tried. */
size_t si48_find(const uint8_t *bytes, size_t size, ByteOrder sum_order, size_t *start)
{
    Si48Frame frame;

    for (*start = 0; *start < size; ++*start) {
        size_t found = si48_decode(bytes + *start, size - *start, sum_order, &frame);

        if (found > 0) {
            return found;
        }
    }
    return 0;
}

#include "lib/plc/packet.h"

#include "lib/memory.h"

/* The first byte of a reply. */
enum {
    REPLY_COMMAND = 0x0F,
    REPLY_ENCODER_ERROR = 0x10,
    REPLY_LEFT = 0x20,
    REPLY_WATCHDOG = 0x40,
    REPLY_MARK = 0x80,
};

static uint8_t sum_of(const uint8_t *bytes)
{
    return (uint8_t)(bytes[0] + bytes[1] + bytes[2] + bytes[3]);
}

static void pack(uint8_t *bytes, unsigned first, uint16_t word, uint8_t last)
{
    bytes[0] = (uint8_t)first;
    bytes[1] = (uint8_t)(word >> 8);
    bytes[2] = (uint8_t)word;
    bytes[3] = last;
    bytes[4] = sum_of(bytes);
}

static uint16_t word_of(const uint8_t *bytes)
{
    return (uint16_t)(bytes[1] << 8 | bytes[2]);
}

void plc_encode_request(PlcRequest request, uint8_t bytes[PLC_PACKET_SIZE])
{
    pack(bytes, request.command, request.word, request.option);
}

void plc_encode_reply(PlcReply reply, uint8_t bytes[PLC_PACKET_SIZE])
{
    unsigned status = REPLY_MARK | (reply.command & REPLY_COMMAND);

    status |= reply.encoder_error ? REPLY_ENCODER_ERROR : 0;
    status |= reply.left ? REPLY_LEFT : 0;
    status |= reply.watchdog ? REPLY_WATCHDOG : 0;
    pack(bytes, status, reply.count, reply.clock_ms);
}

bool plc_decode_request(const uint8_t bytes[PLC_PACKET_SIZE], PlcRequest *request)
{
    *request = (PlcRequest){bytes[0], word_of(bytes), bytes[3]};
    return bytes[0] <= REPLY_COMMAND && bytes[4] == sum_of(bytes);
}

bool plc_decode_reply(const uint8_t bytes[PLC_PACKET_SIZE], PlcReply *reply)
{
    *reply = (PlcReply){
        .command = bytes[0] & REPLY_COMMAND,
        .encoder_error = bytes[0] & REPLY_ENCODER_ERROR,
        .left = bytes[0] & REPLY_LEFT,
        .watchdog = bytes[0] & REPLY_WATCHDOG,
        .count = word_of(bytes),
        .clock_ms = bytes[3],
    };
    return (bytes[0] & REPLY_MARK) && bytes[4] == sum_of(bytes);
}

size_t plc_find_reply(uint8_t command, const uint8_t *bytes, size_t size, size_t *start)
{
    PlcReply reply;

    for (*start = 0; *start + PLC_PACKET_SIZE <= size; ++*start) {
        if (plc_decode_reply(bytes + *start, &reply) && reply.command == command) {
            return PLC_PACKET_SIZE;
        }
    }
    return 0;
}

Nanos plc_turnaround(int baud)
{
    static const struct {
        int least_baud;
        int wait_us;
    } waits[] = {{38400, 500}, {19200, 1000}, {9600, 2000}, {4800, 4000}, {2400, 7000}, {0, 14000}};
    size_t row = 0;

    while (row + 1 < COUNT_OF(waits) && baud < waits[row].least_baud) {
        row++;
    }
    return MICROSECONDS(waits[row].wait_us);
}

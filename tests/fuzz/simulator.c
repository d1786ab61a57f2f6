/* The simulator: a bus from its command line, orders, and the requests of a master. */
#include "tests/fuzz/equipment.h"

#include "lib/card_wire.h"
#include "lib/unix_socket.h"
#include "sim/card.h"
#include "sim/modbus/framing.h"
#include "sim/orders.h"

#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum {
    ORDER_COUNT = 2,
    CARD_REQUEST_LIMIT = 16, /* so that no socket fills */
};

static void give_order(Rig *rig, const char *order)
{
    char reply[4096];
    int ends[2];

    REQUIRE(socketpair(AF_UNIX, SOCK_STREAM, 0, ends) == 0);
    REQUIRE(socket_send_all(ends[0], order, strnlen(order, 200)));
    shutdown(ends[0], SHUT_WR);
    orders_serve(rig, ends[1]);
    close(ends[1]);
    while (rig->tap_count > 0) {
        close(rig->taps[--rig->tap_count].descriptor);
    }

    ssize_t size = read(ends[0], reply, sizeof reply);
    if (!text_is_empty(order)) {
        require_json(json_loadb(reply, (size_t)size, 0, NULL));
    }
    close(ends[0]);
}

static void send_request(const Unit *unit, Input bytes)
{
    Frame content = {.size = bytes.size};
    uint8_t reply[WIRE_FRAME_LIMIT];

    tcp_judge(bytes.bytes, bytes.size);
    memcpy(content.bytes, bytes.bytes, bytes.size);

    Frame request = kind_seal(unit->kind, content);
    for (size_t size = 1; size <= request.size; size++) {
        int verdict = unit->kind->judge(request.bytes, size);

        if (verdict > 0) {
            REQUIRE(unit->kind->respond(unit->self, request.bytes, size, reply) <= sizeof reply);
        }
        if (verdict != 0) {
            break;
        }
    }
}

static void use_bus(Rig *rig, Input input)
{
    const Bus *bus = &rig->buses[rig->bus_count - 1];
    const Unit *unit = &bus->units[0];

    for (int i = 0; i < ORDER_COUNT; i++) {
        char *order = take_line(&input);

        give_order(rig, order);
        free(order);
    }
    for (Input bytes; (bytes = take_bytes(&input, take_byte(&input))).size > 0;) {
        send_request(unit, bytes);
        unit->kind->step(unit->self, 0.001);
    }
    require_json(unit->kind->state(unit->self));
}

static void build_stand(Rig *rig)
{
    rig_init(rig);
    rig->time += SECONDS(3600); /* so that the real clock does not move the model */
    REQUIRE(rig_add_bus(rig, "stand=micromaster3", IGNORE_ERROR));
}

static void free_units(const Rig *rig)
{
    for (const Bus *bus = rig->buses; bus < rig->buses + rig->bus_count; bus++) {
        for (size_t i = 0; i < bus->unit_count; i++) {
            kind_free_unit(bus->units[i].kind, bus->units[i].self);
        }
    }
}

/* The bus and two orders, each on a line. Then requests without checksums, each after its size. */
void fuzz_simulator(Input input)
{
    char *text = take_line(&input);
    Error error = {0};
    Rig rig;

    build_stand(&rig);
    if (accepted(rig_add_bus(&rig, text, &error), &error)) {
        use_bus(&rig, input);
    }
    free_units(&rig);
    free(text);
}

/* Each request has a reply, until one begins a stream. No scan is shorter than its conversions. */
static void check_card_replies(int descriptor, Input requests)
{
    CardRequest request;
    CardReply reply;

    for (bool streams = false; !streams && requests.size >= sizeof request;) {
        memcpy(&request, take_bytes(&requests, sizeof request).bytes, sizeof request);
        REQUIRE(socket_receive_all(descriptor, &reply, sizeof reply));
        REQUIRE(reply.scan_ns == 0 ||
                reply.scan_ns >= (uint64_t)request.channel_count * reply.convert_ns);
        streams = request.operation == CARD_STREAM && reply.scan_ns != 0;
    }
}

void fuzz_card(Input input)
{
    Input requests = take_bytes(&input, CARD_REQUEST_LIMIT * sizeof(CardRequest));
    int ends[2];
    Rig rig;

    build_stand(&rig);
    REQUIRE(socketpair(AF_UNIX, SOCK_STREAM, 0, ends) == 0);
    REQUIRE(socket_send_all(ends[0], requests.bytes, requests.size));
    shutdown(ends[0], SHUT_WR);
    card_serve(&rig, ends[1]);
    shutdown(ends[1], SHUT_WR);
    check_card_replies(ends[0], requests);
    close(ends[0]);
    close(ends[1]);
    free_units(&rig);
}

#include "backend/scope/shipments.h"

#include "lib/text.h"

#include <sodium.h>

#define LIFE SECONDS(60)
#define LIFE_WHEN_CROWDED SECONDS(10)
#define BUSY "Too many large files are on their way. Try again in a moment."

enum {
    TOTAL_LIMIT = 2 * SHIPMENT_FILE_LIMIT
};

static void close_unused_since(Shipments *shipments, Nanos since)
{
    for (size_t i = 0; i < SHIPMENT_LIMIT; i++) {
        if (shipments->places[i].used_at <= since) {
            shipment_close(&shipments->places[i]);
        }
    }
}

static bool has_room(const Shipments *shipments, size_t size)
{
    for (size_t i = 0; i < SHIPMENT_LIMIT; i++) {
        size += shipments->places[i].bytes.size;
    }
    return size <= TOTAL_LIMIT;
}

static Shipment *find_place(Shipments *shipments, size_t size)
{
    for (size_t i = 0; i < SHIPMENT_LIMIT; i++) {
        if (text_is_empty(shipments->places[i].ticket)) {
            return has_room(shipments, size) ? &shipments->places[i] : NULL;
        }
    }
    return NULL;
}

Shipment *shipments_open(Shipments *shipments, bool is_upload, Buffer *bytes, Nanos now,
                         Error *error)
{
    uint8_t ticket[TICKET_SIZE / 2];

    if (find_place(shipments, bytes->size) == NULL) {
        close_unused_since(shipments, now - LIFE_WHEN_CROWDED);
    }

    Shipment *shipment = find_place(shipments, bytes->size);
    if (shipment == NULL) {
        error_set(error, ERROR_UNAVAILABLE, BUSY);
        return NULL;
    }
    *shipment = (Shipment){.is_upload = is_upload, .bytes = *bytes, .used_at = now};
    *bytes = (Buffer){0};
    randombytes_buf(ticket, sizeof ticket);
    sodium_bin2hex(shipment->ticket, sizeof shipment->ticket, ticket, sizeof ticket);
    return shipment;
}

Shipment *shipments_find(Shipments *shipments, const char *ticket, bool is_upload, Nanos now,
                         Error *error)
{
    for (size_t i = 0; i < SHIPMENT_LIMIT && !text_is_empty(ticket); i++) {
        Shipment *shipment = &shipments->places[i];

        if (text_equal(shipment->ticket, ticket) && shipment->is_upload == is_upload) {
            shipment->used_at = now;
            return shipment;
        }
    }
    error_set(error, ERROR_NOT_FOUND, "That transfer has ended, or was too slow. Start it again.");
    return NULL;
}

bool shipments_append(Shipments *shipments, Shipment *upload, const Buffer *piece, Error *error)
{
    if (upload->bytes.size + piece->size > SHIPMENT_FILE_LIMIT) {
        error_set(error, ERROR_TOO_LARGE, "The file is larger than the limit of %d MB.",
                  SHIPMENT_FILE_LIMIT >> 20);
    } else if (!has_room(shipments, piece->size)) {
        error_set(error, ERROR_UNAVAILABLE, BUSY);
    } else {
        buffer_add(&upload->bytes, piece->data, piece->size);
        return true;
    }
    shipment_close(upload);
    return false;
}

void shipment_close(Shipment *shipment)
{
    buffer_free(&shipment->bytes);
    *shipment = (Shipment){0};
}

void shipments_expire(Shipments *shipments, Nanos now)
{
    close_unused_since(shipments, now - LIFE);
}

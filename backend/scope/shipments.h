/* Files that are too large for one message, on their way in or out a piece at a time. So the main
 * loop never spends long on one, and there are never many. Only the main loop uses it. */
#pragma once

#include "lib/buffer.h"
#include "lib/clock.h"

enum {
    SHIPMENT_LIMIT = 8,
    SHIPMENT_FILE_LIMIT = 96 * 1024 * 1024,
    TICKET_SIZE = 33,
};

typedef struct {
    char ticket[TICKET_SIZE]; /* cannot be guessed; empty while the place is free */
    bool is_upload;
    Buffer bytes;
    Nanos used_at;
} Shipment;

/* Zero it. */
typedef struct {
    Shipment places[SHIPMENT_LIMIT];
} Shipments;

/* Takes over `bytes` on success. NULL if there is no room. */
Shipment *shipments_open(Shipments *shipments, bool is_upload, Buffer *bytes, Nanos now,
                         Error *error);

/* Counts as a use. */
Shipment *shipments_find(Shipments *shipments, const char *ticket, bool is_upload, Nanos now,
                         Error *error);

/* Adds to an upload, or refuses and closes it. */
bool shipments_append(Shipments *shipments, Shipment *upload, const Buffer *piece, Error *error);

void shipment_close(Shipment *shipment);

/* Closes those that have been given up. */
void shipments_expire(Shipments *shipments, Nanos now);

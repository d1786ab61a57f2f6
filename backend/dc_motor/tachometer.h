/* Speed from the encoder's count and the PLC's clock, both of which wrap around. */
#pragma once

#include "lib/plc/packet.h"

/* Zero it and set the first two fields. */
typedef struct {
    int counts_per_turn;
    double top_rpm;

    PlcReply last;
    Nanos last_at; /* 0 if there is no count to compare with */

    bool is_known; /* whether the last reply gave the two figures below */
    double rpm;    /* negative to the left */
    double interval_s;
} Tachometer;

void tachometer_take(Tachometer *tachometer, const PlcReply *reply, Nanos now);
void tachometer_forget(Tachometer *tachometer);

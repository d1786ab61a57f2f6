/* The bits of the control and status words that all USS drives share. */
#pragma once

enum {
    CONTROL_ON = 1 << 0,
    CONTROL_NO_OFF2 = 1 << 1,
    CONTROL_NO_OFF3 = 1 << 2,
    CONTROL_OPERATION = 1 << 3,
    CONTROL_RAMP = 1 << 4,
    CONTROL_RAMP_MOVING = 1 << 5,
    CONTROL_SETPOINT = 1 << 6,
    CONTROL_ACKNOWLEDGE = 1 << 7,
    CONTROL_JOG_RIGHT = 1 << 8,
    CONTROL_JOG_LEFT = 1 << 9,
    CONTROL_VALID = 1 << 10,

    CONTROL_NO_OFFS = CONTROL_NO_OFF2 | CONTROL_NO_OFF3,
    CONTROL_ENABLES =
        CONTROL_NO_OFFS | CONTROL_OPERATION | CONTROL_RAMP | CONTROL_RAMP_MOVING | CONTROL_SETPOINT,
    CONTROL_JOGS = CONTROL_JOG_RIGHT | CONTROL_JOG_LEFT,
};

enum {
    STATUS_READY_TO_SWITCH_ON = 1 << 0,
    STATUS_READY = 1 << 1,
    STATUS_RUNNING = 1 << 2,
    STATUS_FAULT = 1 << 3,
    STATUS_NO_OFF2 = 1 << 4,
    STATUS_NO_OFF3 = 1 << 5,
    STATUS_INHIBIT = 1 << 6,
    STATUS_WARNING = 1 << 7,
    STATUS_REMOTE = 1 << 9,
};

/* A setpoint or actual value of 100 % of the reference frequency. */
enum {
    USS_FULL_SCALE = 0x4000
};

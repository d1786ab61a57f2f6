/* A 1.5 kW, 380 V cage induction motor (3.4 A and 1420 rpm at 50 Hz) with a load. */
#pragma once

typedef struct {
    double load; /* the load's torque at rated speed, as a share of the rated torque */
    double speed_rpm;
    double torque_nm;
    double current_a;
    double lag_rad; /* of the current behind the phase voltage */
    double power_w;
} Motor;

/* Steps must be a few milliseconds at most. With no voltage the motor coasts. */
void motor_step(Motor *motor, double frequency_hz, double voltage_v, double step_s);

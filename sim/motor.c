#include "sim/motor.h"

#include <math.h>

#define RATED_V 380.0
#define RATED_HZ 50.0
#define RATED_RPM 1420.0
#define RATED_TORQUE_NM 10.09
#define RATED_SLIP_RPM 80.0
#define RPM_PER_HZ 30.0

/* 3.4 A at a power factor of 0.8. */
#define RATED_ACTIVE_A 2.72
#define MAGNETISING_A 2.04

#define BREAKDOWN_SLIP_RPM 400.0
#define INERTIA_KG_M2 0.03
#define FRICTION_SHARE 0.25

/* Kloss's formula, as a share of the breakdown torque. */
static double kloss(double slip_rpm)
{
    double ratio = slip_rpm / BREAKDOWN_SLIP_RPM;

    return 2 * ratio / (1 + ratio * ratio);
}

/* Dry friction, softened around standstill, and a part that grows with speed. */
static double load_torque_nm(const Motor *motor)
{
    double friction = FRICTION_SHARE * tanh(motor->speed_rpm / 5);

    return motor->load * RATED_TORQUE_NM *
           (friction + (1 - FRICTION_SHARE) * motor->speed_rpm / RATED_RPM);
}

void motor_step(Motor *motor, double frequency_hz, double voltage_v, double step_s)
{
    double flux = fmin(voltage_v / RATED_V * RATED_HZ / fmax(fabs(frequency_hz), 0.01), 1);
    double slip_rpm = frequency_hz * RPM_PER_HZ - motor->speed_rpm;
    double torque_share = kloss(slip_rpm) / kloss(RATED_SLIP_RPM);
    double active_a = RATED_ACTIVE_A * flux * torque_share * copysign(1, frequency_hz);
    double reactive_a = MAGNETISING_A * flux;

    /* Past the rated slip, leakage draws more and more current that makes no torque. */
    reactive_a += fabs(active_a) * fmax(fabs(slip_rpm) - RATED_SLIP_RPM, 0) / BREAKDOWN_SLIP_RPM;

    motor->torque_nm = RATED_TORQUE_NM * flux * flux * torque_share;
    motor->current_a = hypot(active_a, reactive_a);
    motor->lag_rad = atan2(reactive_a, active_a);
    motor->power_w = sqrt(3) * voltage_v * active_a;
    motor->speed_rpm +=
        (motor->torque_nm - load_torque_nm(motor)) / INERTIA_KG_M2 * step_s * 60 / (2 * M_PI);
}

#include "sim/signals.h"

#include <math.h>

#define TURN (2 * M_PI)
#define MAINS_HZ 50.0
#define MAINS_PEAK_V (220 * M_SQRT2)
#define CARRIER_HZ 4000.0
#define FILTER_HZ 500.0
#define PULSE_OVERSHOOT_V 9.0
#define STANDBY_W 25.0

/* The bridge conducts for about 30 degrees around the peak of each line-to-line voltage. */
#define CONDUCTION_RAD (TURN / 12)

/* What the sensors divide by. */
#define MAINS_V_PER_V 35.35
#define PWM_V_PER_V 100.0
#define RAIL_V_PER_V 3.0

enum {
    U_MAINS,
    I_INPUT,
    I_INPUT_RFI,
    U_PWM,
    U_PWM_RC,
    I_MOTOR,
    DC_PLUS15,
    DC_MINUS15,
};

static double fraction(double number)
{
    return number - floor(number);
}

/* From -1 to 1. */
static double triangle(double cycles)
{
    return 4 * fabs(fraction(cycles) - 0.5) - 1;
}

/* Two pulses each half period, at 60 and 120 degrees, of a height that carries the power. */
static double bridge_current(const Inverter *inverter, double mains_rad)
{
    double watts_per_ampere =
        3 * MAINS_PEAK_V * sin(TURN / 6) * 4 * CONDUCTION_RAD / TURN * 2 / M_PI;
    double height_a = (fmax(inverter->motor.power_w, 0) + STANDBY_W) / watts_per_ampere;
    double off_centre = fabs(fabs(fmod(mains_rad, M_PI) - M_PI / 2) - TURN / 12);

    if (off_centre > CONDUCTION_RAD / 2) {
        return 0;
    }
    return (mains_rad < M_PI ? 1 : -1) * height_a * cos(off_centre / CONDUCTION_RAD * M_PI);
}

static double mains_signal(const Inverter *inverter, unsigned channel, double time_s)
{
    double mains_rad = TURN * fraction(time_s * MAINS_HZ);
    double switching = inverter_is_running(inverter) ? triangle(time_s * CARRIER_HZ) : 0;

    if (!inverter->mains) {
        return 0;
    }
    if (channel == U_MAINS) {
        return MAINS_PEAK_V * sin(mains_rad) / MAINS_V_PER_V;
    }
    /* The filter keeps the switching noise in, and its capacitors draw a current of their own. */
    return bridge_current(inverter, mains_rad) +
           (channel == I_INPUT ? 0.12 * switching : 0.1 * cos(mains_rad));
}

/* Two legs compared with the carrier. The third harmonic lets 380 V out of the DC link. */
static double pwm_voltage(const Inverter *inverter, double phase_rad, double time_s)
{
    double pulse_v = inverter->dc_v + PULSE_OVERSHOOT_V;
    double depth = inverter->output_v * M_SQRT2 / sqrt(3) / (pulse_v / 2);
    double common = sin(3 * phase_rad) / 6;
    double carrier = triangle(time_s * CARRIER_HZ);
    int first = depth * (sin(phase_rad) + common) > carrier;
    int second = depth * (sin(phase_rad - TURN / 3) + common) > carrier;

    return (first - second) * pulse_v;
}

static double motor_signal(const Inverter *inverter, unsigned channel, double time_s,
                           double ahead_s)
{
    double hz = inverter->frequency_hz;
    double phase_rad = inverter->phase_rad + TURN * hz * ahead_s;
    double line_rad = phase_rad + TURN / 12;
    double ripple = triangle(2 * time_s * CARRIER_HZ) * inverter->output_v / 380;

    if (channel == U_PWM) {
        return pwm_voltage(inverter, phase_rad, time_s) / PWM_V_PER_V;
    }
    if (channel == U_PWM_RC) {
        double peak_v = inverter->output_v * M_SQRT2 / hypot(1, hz / FILTER_HZ);

        return (peak_v * sin(line_rad - atan(hz / FILTER_HZ)) + 14 * ripple * sin(line_rad)) /
               PWM_V_PER_V;
    }
    return inverter->motor.current_a * M_SQRT2 *
               sin(phase_rad - copysign(1, hz) * inverter->motor.lag_rad) +
           0.18 * ripple;
}

double signal_at(const Inverter *inverter, unsigned channel, double time_s, double ahead_s)
{
    if (channel <= I_INPUT_RFI) {
        return mains_signal(inverter, channel, time_s);
    }
    if (channel <= I_MOTOR) {
        return motor_signal(inverter, channel, time_s, ahead_s);
    }
    return (channel == DC_PLUS15 ? 15.02 : -14.97) / RAIL_V_PER_V;
}

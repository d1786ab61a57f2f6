#include "sim/orders.h"

#include "lib/memory.h"
#include "lib/text.h"
#include "lib/unix_socket.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    Rig *rig;
    int descriptor;
    double numbers[2]; /* on and off are 1 and 0 */
} Order;

static bool set_silence(const Order *order)
{
    order->rig->mischief.silent = order->numbers[0] != 0;
    return true;
}

static bool set_echo(const Order *order)
{
    order->rig->mischief.echo = order->numbers[0] != 0;
    return true;
}

static bool set_cable(const Order *order)
{
    order->rig->mischief.unplugged = order->numbers[0] == 0;
    return true;
}

static bool set_noise(const Order *order)
{
    order->rig->mischief.noise = order->numbers[0];
    return true;
}

static bool set_lag(const Order *order)
{
    order->rig->drive.lag = (int)order->numbers[0];
    return true;
}

static bool trip(const Order *order)
{
    inverter_trip(&order->rig->drive.inverter, (int)order->numbers[0]);
    return true;
}

static bool warn(const Order *order)
{
    order->rig->drive.inverter.forced_warning = (int)order->numbers[0];
    return true;
}

static bool set_load(const Order *order)
{
    order->rig->drive.inverter.motor.load = fmin(order->numbers[0], 5);
    return true;
}

static bool set_mains(const Order *order)
{
    order->rig->contactor = order->numbers[0] != 0;
    return true;
}

static bool set_input(const Order *order)
{
    if (order->numbers[0] < 1 || order->numbers[0] > 4) {
        return false;
    }

    unsigned bit = 1U << ((int)order->numbers[0] - 1);
    order->rig->inputs =
        order->numbers[1] != 0 ? order->rig->inputs | bit : order->rig->inputs & ~bit;
    return true;
}

static bool set_local(const Order *order)
{
    return set_input(&(Order){order->rig, .numbers = {1, order->numbers[0] == 0}});
}

static bool set_parameter(const Order *order)
{
    return slave_set(&order->rig->drive, (int)order->numbers[0], order->numbers[1]);
}

static bool overrun(const Order *order)
{
    order->rig->overrun_due = true;
    return true;
}

static bool tap(const Order *order)
{
    Rig *rig = order->rig;

    if (rig->tap_count == TAP_LIMIT) {
        return false;
    }
    rig->taps[rig->tap_count++] = dup(order->descriptor);
    return true;
}

static const struct {
    const char *name;
    int number_count;
    const char *synopsis;
    const char *summary;
    bool (*carry_out)(const Order *order);
} orders[] = {
    {"status", 0, "", "only show the state"},
    {"silence", 1, "on|off", "the drive neither hears nor answers", set_silence},
    {"cable", 1, "on|off", "plug the adapter in, or pull it", set_cable},
    {"echo", 1, "on|off", "the adapter returns each request", set_echo},
    {"noise", 1, "SHARE", "damage this share of the exchanges", set_noise},
    {"lag", 1, "TELEGRAMS", "answer parameter tasks this late", set_lag},
    {"trip", 1, "FAULT", "trip with this fault number", trip},
    {"warn", 1, "NUMBER", "raise this warning; 0 clears it", warn},
    {"local", 1, "on|off", "turn the local/remote switch", set_local},
    {"input", 2, "1-4 on|off", "set a digital input", set_input},
    {"mains", 1, "on|off", "press the contactor's wired buttons", set_mains},
    {"load", 1, "SHARE", "load the motor; 1 is its rated torque", set_load},
    {"set", 2, "PARAMETER VALUE", "set a parameter, as at the keypad", set_parameter},
    {"overrun", 0, "", "make the card lose samples", overrun},
    {"tap", 0, "", "follow every telegram and output", tap},
};

void orders_print_help(FILE *output)
{
    for (size_t i = 0; i < COUNT_OF(orders); i++) {
        fprintf(output, "  %-8s%-17s%s\n", orders[i].name, orders[i].synopsis, orders[i].summary);
    }
}

static json_t *state_of(const Rig *rig)
{
    static const char *const states[] = {"inhibited", "ready", "running", "quick_stop", "fault"};
    const Inverter *inverter = &rig->drive.inverter;

    return json_pack("{s:s, s:o, s:o, s:i, s:b, s:i, s:i, s:I, s:I, s:I, s:f}", "state",
                     inverter_is_alive(inverter) ? states[inverter->state] : "dead", "frequency",
                     json_rounded(inverter->frequency_hz, 2), "speed",
                     json_rounded(inverter->motor.speed_rpm, 1), "last_fault", inverter->faults[0],
                     "mains", rig->contactor, "inputs", (int)rig->inputs, "outputs",
                     (int)rig->outputs, "requests", (json_int_t)rig->counts.requests, "replies",
                     (json_int_t)rig->counts.replies, "short_pauses",
                     (json_int_t)rig->counts.short_pauses, "time", nanos_to_s(clock_mono()));
}

static bool read_numbers(char *words, int count, Order *order)
{
    for (int i = 0; i < count; i++) {
        const char *word = strsep(&words, " ");
        bool flag;

        if (word != NULL && text_to_flag(word, &flag)) {
            order->numbers[i] = flag;
        } else if (word == NULL || !text_to_number(word, &order->numbers[i]) ||
                   order->numbers[i] < 0 || order->numbers[i] > 1e6) {
            return false;
        }
    }
    return words == NULL;
}

static json_t *obey(Order *order, char *words)
{
    const char *name = strsep(&words, " ");

    for (size_t i = 0; i < COUNT_OF(orders); i++) {
        if (!text_equal(orders[i].name, name)) {
            continue;
        }
        if (!read_numbers(words, orders[i].number_count, order) ||
            (orders[i].carry_out != NULL && !orders[i].carry_out(order))) {
            return json_pack("{s:o}", "error",
                             json_sprintf("refused; write: %s %s", name, orders[i].synopsis));
        }
        return state_of(order->rig);
    }
    return json_pack("{s:s}", "error", "there is no such order; see drivelab-sim --help");
}

void orders_serve(Rig *rig, int descriptor)
{
    FILE *input = fdopen(dup(descriptor), "r");
    char line[256];

    while (fgets(line, sizeof line, input) != NULL) {
        Buffer text = {0};

        rig_lock(rig);
        json_t *reply = obey(&(Order){rig, descriptor}, text_trim(line));
        rig_unlock(rig);

        json_write(&text, reply);
        buffer_add_text(&text, "\n");
        socket_send_all(descriptor, text.data, text.size);
        buffer_free(&text);
        json_decref(reply);
    }
    fclose(input);
}

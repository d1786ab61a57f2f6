/* Real cards, through Comedilib. Subdevices, ranges and resolution are found at run time. */
#include "backend/daq/card.h"

#include "lib/memory.h"
#include "lib/text.h"

#include <comedilib.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/param.h>

/* comedi_command_test() mends one stage of a command each time, and there are five. */
enum {
    COMMAND_TEST_ROUNDS = 6
};

/* Slower scans would otherwise sit in the card's FIFO until it is half full. */
#define WAKE_EACH_SCAN_FROM MILLISECONDS(1)

typedef struct {
    int subdevice; /* -1 for none */
    unsigned first_line;
} Lines;

typedef struct {
    Card card;
    comedi_t *device;
    int analog;
    Lines inputs;
    Lines outputs;
} ComediCard;

static const char *last_problem(void)
{
    return comedi_strerror(comedi_errno());
}

static bool choose_ranges(const ComediCard *self, const StreamRequest *request, unsigned *list,
                          Stream *stream, Error *error)
{
    static const unsigned references[] = {AREF_GROUND, AREF_COMMON, AREF_DIFF};
    unsigned analog = (unsigned)self->analog;

    for (size_t i = 0; i < request->input_count; i++) {
        const CardInput *input = &request->inputs[i];
        unsigned number = (unsigned)input->number;
        int index = comedi_find_range(self->device, analog, number, UNIT_volt, -input->range_v,
                                      input->range_v);
        const comedi_range *range =
            index < 0 ? NULL : comedi_get_range(self->device, analog, number, (unsigned)index);

        if (range == NULL) {
            return FAIL(error, ERROR_UNAVAILABLE,
                        "Input %u of the card has no range of ±%g V. Lower the channel's range.",
                        number, input->range_v);
        }
        stream->min_v[i] = range->min;
        stream->max_v[i] = range->max;
        list[i] = CR_PACK(number, (unsigned)index, references[input->reference]);
    }
    return true;
}

static bool build_command(const ComediCard *self, const StreamRequest *request, unsigned *list,
                          comedi_cmd *command, Error *error)
{
    unsigned count = (unsigned)request->input_count;
    int verdict = -1;

    if (comedi_get_cmd_generic_timed(self->device, (unsigned)self->analog, command, count,
                                     (unsigned)request->scan) < 0) {
        return FAIL(error, ERROR_DEVICE_REFUSED, "The card cannot stream: %s.", last_problem());
    }
    command->chanlist = list;
    command->chanlist_len = count;
    command->stop_src = TRIG_NONE;
    command->stop_arg = 0;
    if (request->scan >= WAKE_EACH_SCAN_FROM) {
        command->flags |= TRIG_WAKE_EOS;
    }
    for (int round = 0; round < COMMAND_TEST_ROUNDS && verdict != 0; round++) {
        verdict = comedi_command_test(self->device, command);
    }
    if (verdict != 0) {
        return FAIL(error, ERROR_DEVICE_REFUSED,
                    "The card refuses this rate or order of channels (command test %d).", verdict);
    }
    return true;
}

static void note_format(const ComediCard *self, const comedi_cmd *command, Stream *stream)
{
    unsigned analog = (unsigned)self->analog;
    lsampl_t max_count = comedi_get_maxdata(self->device, analog, CR_CHAN(command->chanlist[0]));

    while (max_count >> stream->shift > UINT16_MAX) {
        stream->shift++;
    }
    stream->max_count = (uint16_t)(max_count >> stream->shift);
    stream->wide = (comedi_get_subdevice_flags(self->device, analog) & SDF_LSAMPL) != 0;
    stream->descriptor = comedi_fileno(self->device);
    stream->convert = command->convert_src == TRIG_TIMER ? command->convert_arg : 0;
    stream->scan = command->scan_begin_src == TRIG_TIMER ? command->scan_begin_arg
                                                         : stream->convert * command->chanlist_len;
}

static bool start(Card *card, const StreamRequest *request, Stream *stream, Error *error)
{
    ComediCard *self = (ComediCard *)card;
    unsigned list[TRACE_LIMIT] = {0};
    comedi_cmd command;

    *stream = (Stream){.input_count = request->input_count};
    if (!choose_ranges(self, request, list, stream, error) ||
        !build_command(self, request, list, &command, error)) {
        return false;
    }
    note_format(self, &command, stream);
    if (stream->scan == 0) {
        return FAIL(error, ERROR_DEVICE_REFUSED, "The card has no timer to pace its samples.");
    }
    if (comedi_command(self->device, &command) < 0) {
        return FAIL(error, ERROR_UNAVAILABLE, "The card did not start: %s.", last_problem());
    }
    return true;
}

static void stop(Card *card, Stream *stream)
{
    const ComediCard *self = (ComediCard *)card;

    comedi_cancel(self->device, (unsigned)self->analog);
    stream->descriptor = -1;
}

static unsigned mask_of(int count)
{
    return (1U << count) - 1;
}

static bool read_inputs(Card *card, unsigned *levels)
{
    const ComediCard *self = (ComediCard *)card;
    bool ok = comedi_dio_bitfield2(self->device, (unsigned)self->inputs.subdevice, 0, levels,
                                   self->inputs.first_line) >= 0;

    *levels &= mask_of(card->facts.input_count);
    return ok;
}

static bool write_outputs(Card *card, unsigned levels)
{
    const ComediCard *self = (ComediCard *)card;

    return comedi_dio_bitfield2(self->device, (unsigned)self->outputs.subdevice,
                                mask_of(card->facts.output_count), &levels,
                                self->outputs.first_line) >= 0;
}

static void close_card(Card *card)
{
    ComediCard *self = (ComediCard *)card;

    comedi_close(self->device);
    free(self);
}

static int count_lines(const ComediCard *self, int subdevice)
{
    return subdevice < 0 ? 0 : MAX(comedi_get_n_channels(self->device, (unsigned)subdevice), 0);
}

/* Of a two-way port the first lines become inputs and the next ones outputs. Ports of 16 lines
 * or more turn a byte at a time. */
static void share_two_way_port(ComediCard *self, int subdevice)
{
    int half = MIN(count_lines(self, subdevice) / 2, DIGITAL_LINE_LIMIT);

    self->inputs = (Lines){subdevice, 0};
    self->outputs = (Lines){subdevice, (unsigned)half};
    self->card.facts.input_count = half;
    self->card.facts.output_count = half;
    write_outputs(&self->card, 0);
    for (int line = 0; line < 2 * half; line++) {
        comedi_dio_config(self->device, (unsigned)subdevice, (unsigned)line,
                          line < half ? COMEDI_INPUT : COMEDI_OUTPUT);
    }
}

static void find_digital_lines(ComediCard *self)
{
    int two_way = comedi_find_subdevice_by_type(self->device, COMEDI_SUBD_DIO, 0);
    CardFacts *facts = &self->card.facts;

    self->inputs.subdevice = comedi_find_subdevice_by_type(self->device, COMEDI_SUBD_DI, 0);
    self->outputs.subdevice = comedi_find_subdevice_by_type(self->device, COMEDI_SUBD_DO, 0);
    facts->input_count = MIN(count_lines(self, self->inputs.subdevice), DIGITAL_LINE_LIMIT);
    facts->output_count = MIN(count_lines(self, self->outputs.subdevice), DIGITAL_LINE_LIMIT);
    if (facts->input_count == 0 && facts->output_count == 0 && two_way >= 0) {
        share_two_way_port(self, two_way);
    }
}

Card *card_open_comedi(const char *path, Error *error)
{
    static const CardCalls calls = {start, stop, read_inputs, write_outputs, close_card};
    comedi_t *device = comedi_open(path);

    if (device == NULL) {
        error_set(error, ERROR_UNAVAILABLE, "Cannot open the card %s: %s.%s", path, last_problem(),
                  comedi_errno() == EACCES ? " Add the backend's user to the iocard group." : "");
        return NULL;
    }
    fcntl(comedi_fileno(device), F_SETFL, O_NONBLOCK);
    fcntl(comedi_fileno(device), F_SETFD, FD_CLOEXEC);

    ComediCard *self = allocate(1, sizeof *self);
    self->card.calls = &calls;
    self->device = device;
    self->analog = comedi_get_read_subdevice(device);
    self->card.facts.analog_count = count_lines(self, self->analog);
    text_copy(self->card.facts.name, sizeof self->card.facts.name, comedi_get_board_name(device));
    if (self->analog >= 0) {
        int largest = comedi_get_max_buffer_size(device, (unsigned)self->analog);

        comedi_set_buffer_size(device, (unsigned)self->analog, (unsigned)MAX(largest, 0));
    }
    find_digital_lines(self);
    return &self->card;
}
